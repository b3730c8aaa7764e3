//! Fills, outlines and pictures.

use std::borrow::Cow;

use tiny_skia::{
    ColorU8, FillRule, FilterQuality, GradientStop, LineCap, LineJoin, LinearGradient, Paint, Path,
    PathBuilder, Pattern, Pixmap, Point, RadialGradient, Shader, SpreadMode, Stroke, SweepGradient,
    Transform,
};

use super::{GroupTransform, Renderer};
use crate::unitfts::state::{
    Bounds, Color, Contour, Figure, Fill, LineStyle, Spread, StyleId, rounded_box,
};

/// Stands for a factory value that the host has not replaced.
const LEFTOVER: Color = Color::opaque(0xFF_00FF);

impl Renderer<'_> {
    pub(super) fn figure(&mut self, mut view: GroupTransform, style: StyleId, figure: &Figure) {
        if self.panel.quirks().points_are_corners && matches!(figure, Figure::Points { .. }) {
            view.transform = view.transform.pre_translate(-0.5, -0.5);
        }
        let (bounds, line) = (figure.bounds(), self.line(view, style));
        if !self.reaches(view, bounds, line.width * 2 + 1) {
            return;
        }
        if figure.is_closed() {
            self.fill(view, style, bounds, &figure.contours(0.0));
        }
        self.outline(view, style, figure);
    }

    pub(super) fn outline(&mut self, view: GroupTransform, style: StyleId, figure: &Figure) {
        let line = self.line(view, style);
        if line.width == 0 {
            return;
        }
        let straddles = self.panel.quirks().outlines_straddle_edges;
        let inset = if straddles {
            0.0
        } else {
            line.width as f32 / 2.0
        };
        let Some(path) = path(view, &figure.contours(inset), figure.is_closed()) else {
            return;
        };
        let Transform { sx, ky, kx, sy, .. } = view.transform;
        let stroke = Stroke {
            width: line.width as f32 * (sx * sy - kx * ky).abs().sqrt(),
            line_cap: if line.round {
                LineCap::Round
            } else {
                LineCap::Butt
            },
            line_join: if line.round {
                LineJoin::Round
            } else {
                LineJoin::Miter
            },
            ..Stroke::default()
        };
        // The library draws thin strokes as hairlines, which lose their corners.
        if let Some(path) = path.stroke(&stroke, 1.0) {
            let shader = Shader::SolidColor(color(view, line.color));
            self.paint(&path, shader, FillRule::Winding);
        }
    }

    /// A gradient spreads over `bounds`.
    pub(super) fn fill(
        &mut self,
        view: GroupTransform,
        style: StyleId,
        bounds: Bounds,
        edges: &[Contour],
    ) {
        let fill = view.styles.draw.get(&style).and_then(|style| style.fill);
        let shader = match fill {
            Some(Fill::Solid(solid)) => Some(Shader::SolidColor(color(view, solid))),
            Some(Fill::Ramp(ramp, Spread::Linear { angle }))
                if self.panel.quirks().gradients_are_reversed =>
            {
                gradient(view, ramp, Spread::Linear { angle: angle + 180 }, bounds)
            }
            Some(Fill::Ramp(ramp, spread)) => gradient(view, ramp, spread, bounds),
            None if self.panel.quirks().factory_styles_show => {
                Some(Shader::SolidColor(color(view, LEFTOVER)))
            }
            Some(Fill::Empty) | None => None,
        };
        if let (Some(shader), Some(path)) = (shader, path(view, edges, true)) {
            self.paint(&path, shader, FillRule::EvenOdd);
        }
    }

    pub(super) fn block(&mut self, view: GroupTransform, bounds: Bounds, solid: Color) {
        self.shade(view, bounds, Shader::SolidColor(color(view, solid)));
    }

    pub(super) fn picture(&mut self, view: GroupTransform, picture: &Pixmap, bounds: Bounds) {
        if !self.reaches(view, bounds, 0) {
            return;
        }
        let to_screen = view.moved(bounds.left, bounds.bottom).transform.pre_scale(
            bounds.width as f32 / picture.width() as f32,
            bounds.height as f32 / picture.height() as f32,
        );
        let is_scaled = to_screen.get_scale() != (1.0, 1.0);
        let quality = if is_scaled {
            FilterQuality::Bilinear
        } else {
            FilterQuality::Nearest
        };
        let picture = tinted(view, picture);
        let pixels = Pixmap::as_ref(&picture);
        let pattern = Pattern::new(pixels, SpreadMode::Pad, quality, view.opacity, to_screen);
        self.shade(view, bounds, pattern);
    }

    fn shade(&mut self, view: GroupTransform, bounds: Bounds, shader: Shader) {
        if let Some(path) = path(view, &[rounded_box(bounds, 0, 0.0)], true) {
            self.paint(&path, shader, FillRule::Winding);
        }
    }

    fn paint(&mut self, path: &Path, shader: Shader, rule: FillRule) {
        // Upright edges between whole pixels need no smoothing, which is much the slower way.
        let points = path.points();
        let mut edges = points.iter().zip(points.iter().cycle().skip(1));
        let is_crisp = |(a, b): (&Point, &Point)| {
            a.x.fract() == 0.0 && a.y.fract() == 0.0 && (a.x == b.x || a.y == b.y)
        };
        let paint = Paint {
            shader,
            anti_alias: !edges.all(is_crisp),
            ..Paint::default()
        };
        self.canvas
            .fill_path(path, &paint, rule, Transform::identity(), None);
    }

    fn line(&self, view: GroupTransform, style: StyleId) -> LineStyle {
        let leftover = LineStyle {
            color: LEFTOVER,
            width: 2 * i32::from(self.panel.quirks().factory_styles_show),
            round: false,
        };
        let line = view.styles.draw.get(&style).and_then(|style| style.line);
        line.unwrap_or(leftover)
    }
}

/// The path is built on the screen, so that a moved object and a fresh one round alike.
fn path(view: GroupTransform, contours: &[Contour], closed: bool) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for contour in contours {
        for (index, mut point) in contour.iter().copied().enumerate() {
            view.transform.map_point(&mut point);
            match index {
                0 => builder.move_to(point.x, point.y),
                _ => builder.line_to(point.x, point.y),
            }
        }
        if closed {
            builder.close();
        }
    }
    builder.finish()
}

fn color(view: GroupTransform, color: Color) -> tiny_skia::Color {
    let [red, green, blue, alpha] = view.rgba(color);
    tiny_skia::Color::from_rgba8(red, green, blue, alpha)
}

fn gradient(
    view: GroupTransform,
    ramp: StyleId,
    spread: Spread,
    bounds: Bounds,
) -> Option<Shader<'static>> {
    let stop = |&(at, stop): &(i32, Color)| GradientStop::new(at as f32 / 100.0, color(view, stop));
    let stops = view.styles.ramps.get(&ramp)?.iter().map(stop).collect();
    let (width, height) = (bounds.width as f32, bounds.height as f32);
    let (middle, pad, transform) = (bounds.at(0.5, 0.5), SpreadMode::Pad, view.transform);
    let point = |(x, y): (i32, i32)| bounds.at(x as f32 / 100.0, y as f32 / 100.0);
    match spread {
        Spread::Linear { angle } => {
            let (sine, cosine) = (angle as f32).to_radians().sin_cos();
            let reach = (width * cosine.abs() + height * sine.abs()) / 2.0;
            let [x, y] = [cosine, sine].map(|share| (share * reach * 256.0).round() / 256.0);
            let half = Point::from_xy(x, y);
            LinearGradient::new(middle - half, middle + half, stops, pad, transform)
        }
        Spread::Radial { focus } => {
            let (focus, radius) = (point(focus), width.max(height) / 2.0);
            RadialGradient::new(focus, 0.0, focus, radius, stops, pad, transform)
        }
        Spread::Conic { focus, clockwise } => {
            let Point { x, y } = point(focus);
            let turn = if clockwise { -1.0 } else { 1.0 };
            let transform = transform.pre_translate(x, y).pre_scale(1.0, turn);
            SweepGradient::new(Point::zero(), 0.0, 360.0, stops, pad, transform)
        }
    }
}

fn tinted<'p>(view: GroupTransform, picture: &'p Pixmap) -> Cow<'p, Pixmap> {
    let mut picture = Cow::Borrowed(picture);
    if view.tint != [0; 3] {
        for pixel in picture.to_mut().pixels_mut() {
            let own = pixel.demultiply();
            let rgb = u32::from_be_bytes([0, own.red(), own.green(), own.blue()]);
            let [red, green, blue, _] = view.rgba(Color::opaque(rgb));
            *pixel = ColorU8::from_rgba(red, green, blue, own.alpha()).premultiply();
        }
    }
    picture
}
