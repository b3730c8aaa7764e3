//! Bar graphs and buttons.

use tiny_skia::{Pixmap, Point};

use super::{GroupTransform, Renderer, plain_box};
use crate::unitfts::state::{
    Bar, BarForm, Bounds, Button, ButtonForm, Contour, Faces, Figure, Hollow, Pose, Pressing,
    RingSector,
};

/// How a disabled button looks until `#CBG` says otherwise.
const GREYING: ([i32; 3], i32) = ([-30; 3], 0);

/// As in the vendor's own styles.
const FACTORY_PRESSING: Pressing = Pressing {
    offset: (0, 0),
    scale: 110,
    angle: 0,
};

impl Renderer<'_> {
    pub(super) fn bar(&mut self, view: GroupTransform, bar: &Bar) {
        let (bounds, share) = (bar.bounds, bar.share());
        if !self.reaches(view, bounds, 8) {
            return;
        }
        let outline = |contour| Figure::Outline {
            contours: vec![contour],
            closed: true,
            bounds,
        };
        let track = match bar.form {
            BarForm::Box { radius } => plain_box(bounds, radius),
            BarForm::Triangle { tip } => {
                let corners = [(0.0, tip), (1.0, 0.0), (1.0, 1.0)];
                outline(corners.map(|(x, y)| bounds.at(x, y)).into())
            }
            BarForm::Arc(ring) => outline(ring.contour()),
        };
        let whole = track.contours(0.0);
        let band = if let BarForm::Arc(ring) = bar.form {
            let sweep = ring.sweep * share;
            let start = ring.start + if bar.forward { ring.sweep - sweep } else { 0.0 };
            RingSector {
                start,
                sweep,
                ..ring
            }
            .contour()
        } else {
            let (length, width) = ((bounds.width as f32 * share).round(), bounds.width as f32);
            let edge = if bar.forward { length } else { width - length };
            cut(&whole[0], edge, bar.forward)
        };
        self.fill(view, bar.track_style, bounds, &whole);
        if share > 0.0 {
            self.fill(view, bar.band_style, bounds, &[band]);
        }
        self.outline(view, bar.track_style, &track);
    }

    pub(super) fn button(&mut self, mut view: GroupTransform, button: &Button, enabled: bool) {
        let (state, bounds) = (usize::from(button.down), button.bounds);
        if !enabled {
            let (tint, opacity) = view.styles.greying.unwrap_or(GREYING);
            view = self.faded(view, tint, 100 + opacity);
        }
        if let ButtonForm::Icon { faces, .. } = &button.form {
            return self.picture(view, &faces[state].0, faces[state].1);
        }
        let Some(style) = view.styles.button.get(&button.style) else {
            return;
        };
        let quirks = self.panel.quirks();
        let factory = quirks.factory_styles_show.then_some(FACTORY_PRESSING);
        let middle = bounds.anchor(5, quirks);
        if let Some(pressing) = style.pressing.or(factory).filter(|_| button.down) {
            let mut pose = Pose::at((middle.0 + pressing.offset.0, middle.1 + pressing.offset.1));
            (pose.scale, pose.angle) = ((pressing.scale, pressing.scale), pressing.angle);
            view.transform = view
                .transform
                .pre_concat(pose.transform(middle, (0.0, 0.0)));
        }
        match (&style.faces, &button.form) {
            (Some(Faces::Drawn { styles, .. }), ButtonForm::Ellipse) => {
                self.figure(
                    view,
                    styles[state],
                    &Figure::Ellipse {
                        bounds,
                        ring: Hollow::default(),
                    },
                );
            }
            (Some(Faces::Drawn { styles, radius }), _) => {
                self.figure(view, styles[state], &plain_box(bounds, *radius));
            }
            (
                Some(Faces::Pictures {
                    pictures,
                    repeat_middle,
                }),
                _,
            ) => {
                let wider = repeat_middle
                    .then(|| stretched(&pictures[state], bounds))
                    .flatten();
                self.picture(view, wider.as_ref().unwrap_or(&pictures[state]), bounds);
            }
            (None, _) => {}
        }
        let (label, text_style) = (&button.labels[state], style.text.unwrap_or_default()[state]);
        if let Some(font) = view.styles.text.get(&text_style) {
            let (x, y) = self.panel.text_bounds(font, label).anchor(5, quirks);
            let (dx, dy) = style.text_offset;
            self.text(
                view.moved(middle.0 - x + dx, middle.1 - y + dy),
                text_style,
                label,
            );
        }
    }
}

/// The part of a convex contour on one side of an upright line.
fn cut(contour: &[Point], x: f32, keep_left: bool) -> Contour {
    let is_kept = |point: Point| {
        if keep_left {
            point.x <= x
        } else {
            point.x >= x
        }
    };
    let mut part = Contour::new();
    for (&from, &to) in contour.iter().zip(contour.iter().cycle().skip(1)) {
        if is_kept(from) {
            part.push(from);
        }
        if is_kept(from) != is_kept(to) {
            let y = from.y + (to.y - from.y) * (x - from.x) / (to.x - from.x);
            part.push(Point::from_xy(x, y));
        }
    }
    part
}

/// A picture enlarged by repeating its middle row and column, up to the size of any screen.
fn stretched(picture: &Pixmap, bounds: Bounds) -> Option<Pixmap> {
    let [width, height] = [bounds.width, bounds.height].map(|size| size.unsigned_abs().min(512));
    let mut large = Pixmap::new(width, height)?;
    let source =
        |at: u32, own: u32, size: u32| (at + own).saturating_sub(size).max(at.min(own / 2));
    for (index, pixel) in (0..).zip(large.pixels_mut()) {
        let x = source(index % width, picture.width(), width);
        *pixel = picture.pixel(x, source(index / width, picture.height(), height))?;
    }
    Some(large)
}
