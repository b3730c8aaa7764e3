//! What an object's own opacity and animations, and those of its ancestors, do to its items.

use fascia_display::{Item, Point, Rect, Shape, Track};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::tween::{Channel, Tween, to_point};
use super::{FrameClock, NodeAnimation};
use crate::MotionMode;
use crate::graphics::REACH;

/// The sum of offsets and the product of opacities, gathered from an object up to the root.
///
/// A panel runs one motion of each kind on an item. The innermost is taken; the rest stand still.
#[derive(Debug)]
pub(crate) struct CombinedPose {
    offset: Point,
    /// The opacity of the item itself, and that at the start of `fade`.
    opacity: [f64; 2],
    slide: Option<Box<Tween>>,
    fade: Option<Box<Tween>>,
    animated: bool,
    /// Whether it has faded out, and the panel should keep its items in order to fade them in.
    parked: bool,
    /// The outermost object that is made to slide or fade on the panel.
    convoy: Option<u64>,
    /// Where its items are cut off, once they are posed.
    pub clip: Option<Rect>,
}

impl CombinedPose {
    pub const AT_REST: Self = Self {
        offset: Point::new(0, 0),
        opacity: [1.0; 2],
        slide: None,
        fade: None,
        animated: false,
        parked: false,
        convoy: None,
        clip: None,
    };

    pub fn is_animated(&self) -> bool {
        self.animated
    }

    pub fn is_parked(&self) -> bool {
        linked(Feature::Motion) && self.parked
    }

    /// Makes it part of an object that is made to slide or fade on the panel.
    pub fn group_with(&mut self, identity: u64) {
        self.convoy = Some(identity);
    }

    /// Where items are kept. Those that move together stay whole for a screen's length beyond each edge.
    pub fn range(&self, screen: Rect) -> Rect {
        screen.inset(self.convoy.map_or(0, |_| -screen.width.max(screen.height)))
    }

    /// Cuts it off at `window`, which moves with the objects that are added from here on.
    pub fn clip_to(&mut self, window: Option<Rect>) {
        self.clip = self
            .clip
            .into_iter()
            .chain(window)
            .reduce(Rect::intersection);
    }

    /// Adds an object with this opacity of its own.
    pub fn add(&mut self, opacity: f64, animation: Option<&NodeAnimation>, clock: FrameClock) {
        let animation = animation.filter(|_| linked(Feature::Motion));
        if opacity != 1.0
            && animation.is_none_or(|animation| animation.once(Channel::Opacity).is_none())
        {
            self.opacity = self.opacity.map(|product| product * opacity);
            self.parked |= opacity == 0.0
                && clock.mode == MotionMode::Panel
                && animation.is_some_and(|animation| animation.declared.transition.is_some());
        }
        let Some(animation) = animation else { return };
        for tween in &animation.tweens {
            let chosen = match tween.channel {
                Channel::Offset => &mut self.slide,
                Channel::Opacity => &mut self.fade,
                Channel::Color(_) | Channel::Value(_) => continue,
            };
            self.animated = true;
            let [end, start] = if !animation.runs_on_panel(tween.channel, clock) {
                [tween.at(clock.now); 2]
            } else if chosen.is_none() {
                *chosen = Some(Box::new(*tween));
                [tween.to, tween.from]
            } else {
                [tween.rest(); 2]
            };
            if tween.channel == Channel::Offset {
                let by = to_point(end);
                self.clip = self.clip.map(|clip| clip.translate(by.x, by.y));
                self.offset.x = self.offset.x.saturating_add(by.x);
                self.offset.y = self.offset.y.saturating_add(by.y);
            } else {
                self.opacity = [self.opacity[0] * end[0], self.opacity[1] * start[0]];
            }
        }
    }

    /// Poses an item, and tells whether any of it can be seen or touched.
    pub fn apply(&self, item: &mut Item, screen: Rect) -> bool {
        let own = f64::from(item.opacity);
        let [opacity, start_opacity] = self.opacity.map(|factor| (own * factor).round() as u8);
        item.opacity = opacity;
        if !self.parked {
            item.rect = item.rect.translate(self.offset.x, self.offset.y);
        }
        let reach = Rect::from_edges(-REACH, -REACH, REACH, REACH);
        let mut swept = item.rect;
        if let Some(tween) = self.slide.as_ref().filter(|_| linked(Feature::Motion)) {
            let (from, to) = (to_point(tween.from), to_point(tween.to));
            let from = Point::new(from.x - to.x, from.y - to.y);
            let start = item.rect.translate(from.x, from.y);
            if reach.covers(start) {
                swept = swept.union(start);
                item.motions.push(tween.motion(Track::Offset(from)));
            }
        }
        if let Some(tween) = self.fade.as_ref().filter(|_| linked(Feature::Motion))
            && start_opacity != opacity
        {
            item.motions
                .push(tween.motion(Track::Opacity(start_opacity)));
        }
        if self.parked {
            item.motions.clear();
            swept = item.rect;
        }
        item.parked = self.parked || item.motions.is_empty() && !swept.intersects(screen);
        item.convoy = self.convoy;
        let shows =
            self.parked || opacity.max(start_opacity) > 0 || self.animated && item.is_live();
        if !shows || !swept.intersects(self.range(screen)) {
            return false;
        }
        if reach.covers(item.rect) {
            return true;
        }
        item.rect = item.rect.intersection(reach);
        let can_be_cut = !matches!(
            item.shape,
            Shape::Picture(_) | Shape::Path(_) | Shape::Series(_) | Shape::Gauge(_)
        );
        can_be_cut && item.rect.intersects(screen)
    }
}

/// Takes an item's motions and touches away, and tells whether anything of it is left to draw.
pub(super) fn still(item: &mut Item) -> bool {
    item.motions.clear();
    item.parked = false;
    match &mut item.shape {
        Shape::Button(button) => (button.live, button.pressed) = (false, false),
        Shape::Bar(bar) => bar.live = false,
        _ => {}
    }
    !item.is_live()
}
