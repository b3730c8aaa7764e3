//! Draws a panel's state. Canvases hold their bottom row first, as the panel counts.
//!
//! A [`Renderer`] walks the tree of objects from the bottom layer up, and leaves each kind of object
//! to `shapes`, `text` or `widgets`.

mod glyphs;
mod shapes;
mod text;
mod widgets;

use tiny_skia::{Pixmap, Transform};

use super::state::{
    Bounds, Color, Figure, Hollow, Id, Object, ObjectKind, PanelState, SCREEN, Styles,
};
use crate::Screenshot;

/// What is on the display: the scene, unless updates are held back.
pub fn shown(panel: &PanelState) -> Screenshot {
    panel.held.clone().unwrap_or_else(|| scene(panel))
}

/// What the next refresh would show.
pub fn scene(panel: &PanelState) -> Screenshot {
    let Some(mut canvas) = panel.background.clone().or_else(|| plain_background(panel)) else {
        return blank(panel);
    };
    let mut painter = Renderer::new(panel, &mut canvas);
    if !panel.terminal.on_top {
        painter.terminal();
    }
    for &id in panel.objects.children(SCREEN) {
        painter.placed(id);
    }
    if panel.terminal.on_top {
        painter.terminal();
    }
    let width = canvas.width() as usize;
    let mut rgb = vec![0; width * canvas.height() as usize * 3];
    let rows = canvas.data().chunks_exact(width * 4).rev();
    for (to, from) in rgb.chunks_exact_mut(width * 3).zip(rows) {
        for (to, from) in to.as_chunks_mut().0.iter_mut().zip(from.as_chunks::<4>().0) {
            *to = [from[0], from[1], from[2]];
        }
    }
    Screenshot::from_rgb(canvas.width(), canvas.height(), rgb)
}

pub fn blank(panel: &PanelState) -> Screenshot {
    let (width, height) = panel.size();
    Screenshot::from_rgb(width.unsigned_abs(), height.unsigned_abs(), Vec::new())
}

/// Draws on the background, for good.
pub fn onto_background(panel: &mut PanelState, draw: impl FnOnce(&mut Renderer)) {
    if let Some(mut canvas) = panel.background.take().or_else(|| plain_background(panel)) {
        draw(&mut Renderer::new(panel, &mut canvas));
        panel.background = Some(canvas);
    }
}

fn plain_background(panel: &PanelState) -> Option<Pixmap> {
    let (width, height) = panel.size();
    let mut canvas = Pixmap::new(width.unsigned_abs(), height.unsigned_abs())?;
    let [_, red, green, blue] = panel.background_color.to_be_bytes();
    canvas.fill(tiny_skia::Color::from_rgba8(red, green, blue, 255));
    Some(canvas)
}

/// Draws on one canvas.
pub struct Renderer<'a> {
    panel: &'a PanelState,
    canvas: &'a mut Pixmap,
}

/// What an object and its groups do to all that it draws.
#[derive(Clone, Copy)]
struct GroupTransform<'a> {
    styles: &'a Styles,
    transform: Transform,
    opacity: f32,
    /// What is added to each channel.
    tint: [i32; 3],
    /// The least alpha that shows.
    faintest: f32,
}

impl<'a> Renderer<'a> {
    fn new(panel: &'a PanelState, canvas: &'a mut Pixmap) -> Self {
        Self { panel, canvas }
    }

    /// Draws an object of the panel where it is, with its children.
    pub fn placed(&mut self, id: Id) {
        if let Some(object) = self.panel.objects.find(id) {
            let mut view = self.plain_view();
            view.transform = self.panel.to_screen(object.parent);
            self.draw(object, view);
        }
    }

    /// Draws an object that is in no group.
    pub fn object(&mut self, object: &Object) {
        self.draw(object, self.plain_view());
    }

    fn plain_view(&self) -> GroupTransform<'a> {
        GroupTransform {
            styles: &self.panel.styles,
            transform: Transform::identity(),
            opacity: 1.0,
            tint: [0; 3],
            faintest: if self.panel.quirks().faint_fills_show {
                0.0
            } else {
                4.0
            },
        }
    }

    fn draw(&mut self, object: &Object, outer: GroupTransform) {
        let panel = self.panel;
        let is_group = matches!(object.kind, ObjectKind::Group(_));
        if !(object.visible || is_group && panel.quirks().hidden_groups_show_children) {
            return;
        }
        let is_opaque = is_group && panel.quirks().groups_ignore_opacity;
        let opacity = if is_opaque { 100 } else { object.pose.opacity };
        let view = GroupTransform {
            styles: panel.styles_of(object),
            transform: outer.transform.pre_concat(panel.transform(object)),
            ..self.faded(outer, object.pose.tint, opacity)
        };
        if view.opacity == 0.0 {
            return;
        }
        if let Some((style, margin)) = object.frame {
            self.figure(
                view,
                style,
                &plain_box(panel.bounds(object).grown(margin), 0),
            );
        }
        match &object.kind {
            ObjectKind::Shape(style, figure) => self.figure(view, *style, figure),
            ObjectKind::Label(label) => self.text(view, label.style, &label.text),
            ObjectKind::Picture(picture, bounds) => self.picture(view, picture, *bounds),
            ObjectKind::Bar(bar) => self.bar(view, bar),
            ObjectKind::Button(button) => self.button(view, button, object.enabled),
            ObjectKind::Area(_) => {}
            ObjectKind::Group(group) => {
                for child in group
                    .children
                    .iter()
                    .filter_map(|&id| panel.objects.find(id))
                {
                    self.draw(child, view);
                }
            }
        }
    }

    /// A view with a change of colour and an opacity, both in percent.
    fn faded<'v>(
        &self,
        view: GroupTransform<'v>,
        tint: [i32; 3],
        opacity: i32,
    ) -> GroupTransform<'v> {
        let full = if self.panel.quirks().tints_are_whole {
            2.55
        } else {
            1.275
        };
        GroupTransform {
            opacity: view.opacity * opacity.clamp(0, 100) as f32 / 100.0,
            tint: std::array::from_fn(|i| view.tint[i] + (tint[i] as f32 * full).round() as i32),
            ..view
        }
    }

    /// Whether any of a box, with a margin around it, can land on the canvas. What is magnified
    /// beyond the reach of the rasteriser's arithmetic counts as outside.
    fn reaches(&self, view: GroupTransform, bounds: Bounds, margin: i32) -> bool {
        let area = Bounds::around(bounds.grown((margin, margin)).corners(view.transform));
        let (width, height) = self.panel.size();
        view.transform.is_finite()
            && area.width.max(area.height) < 1 << 20
            && (area.left < width && area.left + area.width > 0)
            && (area.bottom < height && area.bottom + area.height > 0)
    }
}

impl GroupTransform<'_> {
    /// Red, green, blue and alpha, not premultiplied.
    fn rgba(&self, color: Color) -> [u8; 4] {
        let [_, channels @ ..] = color.rgb.to_be_bytes();
        let [red, green, blue] =
            std::array::from_fn(|i| (i32::from(channels[i]) + self.tint[i]).clamp(0, 255) as u8);
        let alpha = self.opacity * color.opacity as f32 * 2.55;
        let alpha = if alpha < self.faintest { 0.0 } else { alpha };
        [red, green, blue, alpha.round() as u8]
    }

    fn moved(self, x: i32, y: i32) -> Self {
        let transform = self.transform.pre_translate(x as f32, y as f32);
        Self { transform, ..self }
    }
}

fn plain_box(bounds: Bounds, radius: i32) -> Figure {
    Figure::Box {
        bounds,
        radius,
        ring: Hollow::default(),
    }
}
