//! A widget of one's own: a compass rose that a finger or the keys can turn.
//!
//! Give it a panel's port, or none to see it in the browser.

use fascia::widget::*;
use fascia::{App, Layout, Settings};

/// The layout, which declares the widget and places it.
pub const LAYOUT: &str = r#"Ui(
    widgets: {"Compass": Widget(properties: {"needle": Color})},
    theme: Theme(extends: "dark", classes: {"Compass": Class(needle: "danger")}),
    state: {"heading": 40},
    screens: {"main": Row(padding: "pad", gap: "gap", children: [
        Compass(id: "rose", bind: "heading", grow: 1),
        Text(text: "{heading:03}°", size: "large", align_self: Center),
    ])},
)"#;

/// A rose whose needle shows a heading, and follows a finger or the keys.
pub struct Compass {
    heading: f32,
    ink: Color,
    needle: Color,
    letters: [Label; 4],
}

impl Compass {
    /// Runs again whenever something that it has read changes.
    pub fn new(context: &mut Context) -> Self {
        let ink = context.text_color();
        Self {
            heading: context.bound().as_f64().unwrap_or(0.0) as f32,
            ink,
            needle: context.color("needle").unwrap_or(ink),
            letters: ["N", "E", "S", "W"].map(|letter| Label::new(context, letter)),
        }
    }
}

impl Widget for Compass {
    fn measure(&self, _: Space) -> (i32, i32) {
        (48, 48)
    }

    fn paint(&self, painter: &mut Painter) {
        let Point { x, y } = painter.content.center();
        let radius = painter.content.width.min(painter.content.height) / 2;
        let at = |degrees: f32, distance: i32| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            let distance = distance as f32;
            [x as f32 + distance * sin, y as f32 - distance * cos]
        };
        let dial = Rect::new(x - radius, y - radius, 2 * radius, 2 * radius);
        painter.border(dial, radius as u16, 1 + radius as u16 / 50, self.ink);

        let side = self.letters[0].size().1 + 4;
        for (degrees, letter) in [0.0, 90.0, 180.0, 270.0].into_iter().zip(&self.letters) {
            let [x, y] = at(degrees, radius - side / 2 - 1).map(|middle| middle.round() as i32);
            let rect = Rect::new(x - side / 2, y - side / 2, side, side);
            painter.text(letter, rect, Align::Center);
        }
        let [left, right] = [-90.0, 90.0].map(|turn| at(self.heading + turn, radius / 8));
        let [tip, tail] = [radius - side, -radius / 4].map(|reach| at(self.heading, reach));
        painter.polygon(&[left, tail, right], self.ink);
        painter.polygon(&[left, tip, right], self.needle);
        painter.drag_area(1, dial);
    }

    fn drag(&self, _: u16, at: Point, content: Rect) -> Reaction {
        let Point { x, y } = content.center();
        turn_to(((at.x - x) as f32).atan2((y - at.y) as f32).to_degrees())
    }

    fn operation(&self) -> Operation {
        Operation::Edit
    }

    fn key(&self, key: Key) -> Reaction {
        let clockwise = matches!(key, Key::Up | Key::Right);
        turn_to(self.heading + if clockwise { 5.0 } else { -5.0 })
    }
}

fn turn_to(degrees: f32) -> Reaction {
    Reaction::Change((degrees.round() as i32).rem_euclid(360).into())
}

fn main() -> fascia::Result<()> {
    let layout = Layout::parse(LAYOUT)?;
    let mut app = match std::env::args().nth(1) {
        Some(port) => App::new(layout, Settings::new().port(port))?,
        None => App::preview(layout, Settings::new())?,
    };
    app.register("Compass", Compass::new)?;
    app.run(|_, _| Ok(()))
}
