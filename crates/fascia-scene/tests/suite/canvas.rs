//! Drawing from a closure, pictures from memory, and `embedded-graphics`.

use embedded_graphics::mock_display::MockDisplay;
use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::pixelcolor::{BinaryColor, Rgb888};
use embedded_graphics::prelude::{Point as At, *};
use embedded_graphics::primitives::{Circle, PrimitiveStyle, Rectangle};
use embedded_graphics::text::Text;
use fascia_display::Shape;
use fascia_scene::widget::{Canvas, Color, Painter, Picture, PixelFormat, Point, Rect};

use crate::rig::Rig;

const RED: Color = Color::rgb(255, 0, 0);
const BLUE: Color = Color::rgb(0, 0, 255);

/// A canvas of 200 by 64 in the corner, which `paint` fills from the state's `n`.
fn sketch(panel: &str, paint: fn(&mut Painter, i32)) -> Rig {
    let source = r#"Ui(widgets: {"Sketch": Widget(properties: {"n": Number})}, state: {"n": 0},
        screens: {"main": Row(align: Start, children: [Sketch(id: "it", n: "{n}")])})"#;
    let mut rig = Rig::on(panel, source);
    let registered = rig.scene.register("Sketch", move |context| {
        let n = context.number("n").unwrap_or(0.0) as i32;
        Canvas::new(move |painter| paint(painter, n)).with_size(200, 64)
    });
    registered.unwrap();
    rig.wait(0);
    rig
}

fn pictures(rig: &Rig) -> Vec<(Rect, Picture)> {
    let items = rig.scene.list().iter();
    let pictures = items.filter_map(|(_, item)| match &item.shape {
        Shape::Picture(picture) => Some((item.rect, picture.clone())),
        _ => None,
    });
    pictures.collect()
}

fn color_at(pictures: &[(Rect, Picture)], at: Point) -> Color {
    let hit = pictures.iter().find(|(rect, _)| rect.contains(at));
    hit.map_or(Color::default(), |(rect, picture)| {
        picture.pixel((at.x - rect.x) as u16, (at.y - rect.y) as u16)
    })
}

/// Two pixels of red beside two of blue, in two rows.
fn flag() -> Picture {
    Picture::from_fn(4, 2, false, |x, _| if x < 2 { RED } else { BLUE })
}

#[test]
fn a_canvas_paints_again_when_what_it_read_changes() {
    let mut rig = sketch("unitfts028", |painter, n| {
        painter.picture(Point::new(n, 3), &flag());
    });
    assert_eq!(rig.find("it").rect, Rect::new(0, 0, 200, 64));
    rig.set("n", 7);
    assert_eq!(pictures(&rig), [(Rect::new(7, 3, 4, 2), flag())]);
    rig.set("n", i32::MAX);
    assert_eq!(pictures(&rig), []);
}

#[test]
fn embedded_graphics_gives_the_pixels_of_its_own_display() {
    fn draw<T: DrawTarget<Color = Rgb888>>(target: &mut T) -> Result<(), T::Error> {
        let far = Rectangle::new(At::new(-5000, 50), Size::new(100_000, 5));
        far.into_styled(PrimitiveStyle::with_fill(Rgb888::GREEN))
            .draw(target)?;
        let ring = PrimitiveStyle::with_stroke(Rgb888::RED, 3);
        Circle::new(At::new(-10, 20), 70)
            .into_styled(ring)
            .draw(target)?;
        let style = MonoTextStyle::new(&FONT_6X10, Rgb888::BLUE);
        Text::new("Fascia", At::new(2, 30), style)
            .draw(target)
            .map(drop)
    }
    let mut expected = MockDisplay::new();
    expected.set_allow_overdraw(true);
    expected.set_allow_out_of_bounds_drawing(true);
    draw(&mut expected).unwrap();
    for (panel, tiles) in [("unitfts028", 3), ("kit320f", 1)] {
        let rig = sketch(panel, |painter, _| {
            let moved = At::new(30, 0);
            let rect = Rect::new(5, 6, 150, 64);
            painter.draw_pixels(rect, |target| draw(&mut target.translated(moved)));
        });
        let pictures = pictures(&rig);
        assert_eq!(pictures.len(), tiles);
        for at in Rect::new(0, 0, 64, 64).points() {
            let own = expected.get_pixel(At::new(at.x, at.y));
            let own = own.map_or(Color::default(), |it| Color::rgb(it.r(), it.g(), it.b()));
            assert_eq!(color_at(&pictures, Point::new(at.x + 35, at.y + 6)), own);
        }
    }
}

#[test]
fn only_the_tiles_that_differ_change() {
    let mut rig = sketch("unitfts028", |painter, n| {
        painter.draw_mono(painter.content, RED, |target| {
            target.clear(BinaryColor::Off)?;
            let dots = [At::new(1, 1), At::new(199, n), At::new(200, 0)];
            target.draw_iter(dots.map(|at| Pixel(at, BinaryColor::On)))
        });
    });
    let before = pictures(&rig);
    rig.set("n", 9);
    let after = pictures(&rig);
    let boxes = [Rect::new(0, 0, 64, 64), Rect::new(192, 0, 8, 64)];
    assert_eq!(Vec::from_iter(after.iter().map(|tile| tile.0)), boxes);
    assert!(before[0] == after[0] && before[1] != after[1]);
    assert_eq!(color_at(&after, Point::new(199, 9)), RED);
    assert!(after[0].1.memory() < 64 * 64 / 8 + 100);
}

#[test]
fn an_image_shows_a_picture_from_the_state_as_its_fit_says() {
    let clear = Color::default();
    let purple = Color::rgb(127, 0, 127);
    for (node, rect, [left, right]) in [
        ("Image(@)", [0, 0, 4, 2], [RED, BLUE]),
        ("Image(@, width: 40)", [0, 0, 40, 20], [RED, BLUE]),
        ("Image(@, width: 8, height: 8)", [0, 2, 8, 4], [RED, BLUE]),
        (
            "Image(@, width: 8, height: 8, fit: Cover)",
            [0, 0, 8, 8],
            [RED, BLUE],
        ),
        (
            "Image(@, width: 1, height: 9, fit: Stretch)",
            [0, 0, 1, 9],
            [purple; 2],
        ),
        (
            "Icon(@, size: 6, color: \"#0000FF\")",
            [0, 0, 12, 6],
            [BLUE; 2],
        ),
        (
            "Image(@, width: 40, radius: 9)",
            [0, 0, 40, 20],
            [Color { r: 255, ..clear }, Color { b: 255, ..clear }],
        ),
    ] {
        let node = node.replace('@', r#"source: "{rows[0].photo}""#);
        let root = format!("Row(align: Start, children: [{node}])");
        let mut rig = Rig::new(r#""rows": [{"photo": ""}]"#, &root);
        rig.scene.set_picture("rows[0].photo", flag()).unwrap();
        rig.wait(0);
        let [(shown, picture)] = &pictures(&rig)[..] else {
            panic!("{node}");
        };
        assert_eq!(
            [shown.x, shown.y, shown.width, shown.height],
            rect,
            "{node}"
        );
        let corners = [0, picture.width() - 1].map(|x| picture.pixel(x, 0));
        assert_eq!(corners, [left, right], "{node}");
        assert_eq!(rig.scene.take_diagnostics(), []);
    }
}

#[test]
fn a_picture_lasts_as_long_as_the_state_names_it() {
    let root = r#"Row(children: [Image(source: "{b}")])"#;
    let mut rig = Rig::new(r#""a": "", "b": """#, root);
    let gray = |level| Picture::from_bytes(1, 1, PixelFormat::Gray, vec![level]).unwrap();
    rig.scene.set_picture("a", gray(1)).unwrap();
    let first = rig.get("a");
    rig.set("b", first.clone());
    rig.scene.set_picture("a", gray(2)).unwrap();
    rig.scene.reload(rig.scene.document().clone()).unwrap();
    assert_eq!(pictures(&rig)[0].1.at(0), Color::rgb(1, 1, 1));
    rig.scene.set_picture("b", gray(3)).unwrap();
    rig.set("b", first);
    assert_eq!(pictures(&rig), []);
    assert!(rig.scene.set_picture("c", gray(4)).is_err());
}

#[cfg(feature = "pictures")]
#[test]
fn a_file_in_memory_is_decoded_or_refused() {
    use fascia_scene::widget::decode_picture;

    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../layouts/assets/");
    let read = |name| std::fs::read(format!("{folder}{name}")).unwrap();
    let file = read("logo.png");
    let width = u16::from_be_bytes([file[18], file[19]]);
    assert_eq!(decode_picture(&file).unwrap().width(), width);
    assert!(decode_picture(&file[..60]).is_err());
    assert!(decode_picture(&read("leaf.svg")).is_err());
}
