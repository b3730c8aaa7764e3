//! What is left of a node while its exit plays.

use core::time::Duration;

use fascia_display::{Item, ItemId, Point, Rect};
use fascia_portable::prelude::*;

use super::pose::still;
use super::tween::{Channel, from_point, scalar, to_point};
use super::{CombinedPose, FrameClock, NodeAnimation};

/// The last items of a removed node. They take no touches and no room in the layout.
pub(crate) struct Ghost {
    pub identity: u64,
    /// The item that lay just beneath it.
    pub above: Option<ItemId>,
    /// Where it is cut off.
    pub clip: Option<Rect>,
    items: Vec<(ItemId, Item)>,
    pub animation: NodeAnimation,
}

impl Ghost {
    /// Starts the exit of a node that showed `items`. `None` if there is nothing to play.
    pub fn new(
        identity: u64,
        mut items: Vec<(ItemId, Item)>,
        above: Option<ItemId>,
        clip: Option<Rect>,
        node: &NodeAnimation,
        clock: FrameClock,
    ) -> Option<Self> {
        let effect = node.declared.exit?;
        items.retain_mut(|(_, item)| still(item));
        // The host's frames hold the current pose already, while the panel's hold the end.
        let running = |channel| {
            node.once(channel)
                .filter(|_| node.runs_on_panel(channel, clock))
        };
        let offset = running(Channel::Offset).map_or([0.0; 4], |tween| tween.at(clock.now));
        let opacity = running(Channel::Opacity)
            .filter(|tween| tween.to[0] > 0.0)
            .map_or(1.0, |tween| (tween.at(clock.now)[0] / tween.to[0]).min(1.0));
        let mut animation = NodeAnimation {
            is_clipped: node.is_clipped,
            ..NodeAnimation::default()
        };
        let (away, timing) = (from_point(effect.offset), effect.timing);
        animation.start(Channel::Offset, offset, away, timing, clock);
        animation.start(
            Channel::Opacity,
            scalar(opacity),
            scalar(effect.opacity),
            timing,
            clock,
        );
        (animation.is_running() && !items.is_empty()).then_some(Self {
            identity,
            above,
            clip,
            items,
            animation,
        })
    }

    /// Its offset, and the factor on its opacity.
    pub(super) fn pose_at(&self, now: Duration) -> (Point, f64) {
        let current = |channel| self.animation.current(channel, now);
        (
            to_point(current(Channel::Offset).unwrap_or_default()),
            current(Channel::Opacity).map_or(1.0, |opacity| opacity[0]),
        )
    }

    pub fn items(&self, screen: Rect, clock: FrameClock) -> impl Iterator<Item = (ItemId, Item)> {
        let mut pose = CombinedPose::AT_REST;
        pose.add(1.0, Some(&self.animation), clock);
        (self.items.iter().cloned())
            .filter_map(move |(id, mut item)| pose.apply(&mut item, screen).then_some((id, item)))
    }
}
