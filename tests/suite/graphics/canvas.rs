//! A program's own drawing, all the way to the panel.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle};
use fascia::testing::Harness;
use fascia::widget::{Canvas, Picture, PixelFormat};
use fascia::{Layout, Panel};

#[test]
fn pixels_from_the_program_show_and_change_in_both_dialects() {
    let source = r#"Ui(
        widgets: {"Ball": Widget(properties: {"x": Number})},
        state: {"x": 0, "photo": ""},
        screens: {"main": Row(align: Start, children: [Ball(x: "{x}"), Image(source: "{photo}", width: 32)])},
    )"#;
    for panel in [Panel::UNITFTS028, Panel::EDIP128] {
        let mut harness = Harness::new(Layout::parse(source).unwrap(), panel).unwrap();
        let registered = harness.register("Ball", |context| {
            let (x, color) = (context.number("x").unwrap() as i32, context.text_color());
            let ball = Circle::new(Point::new(x, 0), 21);
            let ball = ball.into_styled(PrimitiveStyle::with_fill(BinaryColor::On));
            Canvas::new(move |painter| {
                painter.draw_mono(painter.content, color, |to| ball.draw(to))
            })
        });
        registered.unwrap();
        let stripes = Picture::from_bytes(2, 1, PixelFormat::Gray, vec![0, 255]).unwrap();
        harness.set_picture("photo", stripes).unwrap();
        for x in [0, 30] {
            harness.set("x", x).unwrap();
            let shot = harness.picture();
            let is_ink = |x, y| shot.pixel(x, y) != shot.pixel(1, 60);
            assert_eq!([is_ink(10, 10), is_ink(40, 10)], [x == 0, x == 30]);
            assert_ne!(shot.pixel(70, 8), shot.pixel(90, 8));
        }
    }
}
