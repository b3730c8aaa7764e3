//! What is peculiar to the eDIP240 and the eDIPTFT.

use fascia_backend::Options;
use fascia_display::{Color, Item, Picture, Rect, Shape};
use fascia_panel::{Assumption, Profile};
use fascia_sim::Quirks;
use fastrand::Rng;

use super::{Bench, options, plate};

const CLEAR: Color = Color {
    a: 0,
    ..Color::BLACK
};

/// Colours that RGB565 has exactly, and that lie far apart.
fn color(index: usize) -> Color {
    let level = |digit: usize, middle| [0, middle, 255][digit % 3];
    Color::rgb(
        level(index, 132),
        level(index / 3, 130),
        level(index / 9, 132),
    )
}

/// Shows a picture on a white eDIPTFT and checks every pixel. Returns the depth of each G16 picture
/// that was sent, with whether it was compressed.
#[track_caller]
fn forms(
    bench: &mut Bench,
    size: (u16, u16),
    pixel: impl Fn(u16, u16) -> Color,
) -> Vec<(u8, bool)> {
    bench.show([]);
    let picture = Picture::from_fn(size.0, size.1, false, &pixel);
    let rect = Rect::new(5, 3, size.0.into(), size.1.into());
    bench.show([Item::new(rect, Shape::Picture(picture))]);
    let shown = bench.rig.panel.picture();
    assert_eq!(bench.rig.panel.faults(), []);
    for at in rect.points() {
        let Color { r, g, b, .. } = pixel((at.x - 5) as u16, (at.y - 3) as u16).over(Color::WHITE);
        assert_eq!(shown.pixel(at.x as u32, at.y as u32), [r, g, b], "{at:?}");
    }
    let pictures = bench
        .rig
        .sent
        .iter()
        .filter(|it| it.bytes.starts_with(b"\x1BUL"));
    let forms = pictures.map(|picture| {
        let bytes = &picture.bytes;
        assert!(bytes.len() <= 247);
        (bytes[10], bytes[29 + 2 * usize::from(bytes[13])] >= 0x80)
    });
    forms.collect()
}

/// One of `count` colours, at random.
fn speckle(count: usize) -> impl Fn(u16, u16) -> Color {
    move |x, y| color(Rng::with_seed(u64::from(x) << 16 | u64::from(y)).usize(..count))
}

#[test]
fn a_picture_takes_the_shortest_form() {
    let check = |size, pixel: &dyn Fn(u16, u16) -> Color, expected: &[(u8, bool)]| {
        assert_eq!(forms(&mut Bench::new("ediptft32"), size, pixel), expected);
    };
    let lettering = |x, y| [Color::BLACK, CLEAR][usize::from(speckle(2)(x, y) == Color::BLACK)];
    check((40, 20), &lettering, &[(1, false)]);
    check((20, 16), &speckle(9), &[(4, false)]);
    check((12, 12), &speckle(24), &[(8, false)]);
    check(
        (160, 12),
        &|x, y| {
            if x / 4 == y {
                color(2)
            } else {
                color(usize::from(x > 100 + y) * 6)
            }
        },
        &[(8, true)],
    );
    // Two halves are two fills.
    check((40, 20), &|x, _| color(usize::from(x / 20) * 2), &[]);
}

#[test]
fn a_large_picture_comes_in_tiles_that_fit_a_packet() {
    let mut bench = Bench::new("ediptft43");
    let holes = |x: u16, y: u16| {
        if (x / 7 + y / 5).is_multiple_of(4) {
            CLEAR
        } else {
            speckle(20)(x, y)
        }
    };
    assert!(forms(&mut bench, (301, 23), holes).len() > 20);
}

#[test]
fn a_picture_of_large_squares_is_enlarged_by_the_panel() {
    let mut bench = Bench::new("ediptft32");
    let squares = |x: u16, y: u16| speckle(9)(x / 7, y / 7);
    assert_eq!(forms(&mut bench, (140, 112), squares), [(4, false)]);
    assert_eq!(bench.count_sent("ESC U Z 7 7"), 1);
}

#[test]
fn a_profile_does_without_pictures_of_one_bit() {
    let profile = Profile::default().doubting(Assumption::SetBitsAreInk);
    let options = Options::new(options("ediptft32").metrics.with_profile(profile));
    let mut quirks = Quirks::default();
    quirks.esc.clear_bits_are_ink = true;
    let checkers = |x: u16, y: u16| [Color::BLACK, Color::WHITE][usize::from((x + y) % 2)];
    let forms = forms(&mut Bench::with(options, quirks), (21, 9), checkers);
    assert!(matches!(forms[..], [(4, _)]), "{forms:?}");
}

#[test]
fn a_colour_that_comes_back_is_still_loaded() {
    let mut bench = Bench::new("ediptft32");
    let lamp = |color| {
        [Item::new(
            Rect::new(9, 9, 20, 20),
            Shape::Plate(plate(color, 0)),
        )]
    };
    bench.show(lamp(color(2)));
    // A palette entry and a fill, and then the fill alone.
    assert_eq!(bench.show(lamp(color(6))), 7 + 12);
    assert_eq!(bench.show(lamp(color(2))), 12);
}

#[test]
fn text_stays_right_while_colours_take_each_others_slots() {
    for binds in [false, true] {
        let mut quirks = Quirks::default();
        quirks.esc.colors_bind_when_set = binds;
        let mut bench = Bench::with(options("ediptft32"), quirks);
        for step in 0..40 {
            // The text comes and goes, so that its setting outlives its colour's slot.
            let shade = Color::rgb(0, 0, 8 * (step % 32));
            let text = bench.text(4, 4, "6x8", "A", Color::rgb(4 * step, 0, 0));
            let lamp = Item::new(Rect::new(30, 9, 20, 20), Shape::Plate(plate(shade, 0)));
            bench.show([lamp].into_iter().chain((step % 2 == 0).then_some(text)));
            if step > 30 {
                bench.assert_fresh();
            }
        }
    }
}

#[test]
fn an_edip240_draws_the_characters_that_it_cannot_be_sent() {
    let mut bench = Bench::new("edip240");
    for font in ["4x6", "6x8", "geneva10", "swiss30b"] {
        let mut pictures = Vec::new();
        for text in ["a b", "a@b", "a|b", "a~b", "a\\b", "a&b"] {
            bench.show([bench.text(4, 4, font, text, Color::BLACK)]);
            bench.assert_fresh();
            let picture = bench.rig.panel.picture();
            assert!(!pictures.contains(&picture), "{text} in {font}");
            pictures.push(picture);
        }
    }
}
