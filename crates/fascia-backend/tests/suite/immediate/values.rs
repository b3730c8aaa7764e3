//! What the panel shows is what the list says: lengths, characters and shades.

use std::collections::BTreeSet;

use fascia_display::{Color, Item, Picture, Rect, Shape};
use fascia_sim::Screenshot;

use super::{Bench, MODELS, bar, plate};

/// How many pixels of a row, from `left` on, are as its first.
fn run(picture: &Screenshot, left: u32, y: u32) -> usize {
    let row = (left..picture.width()).map(|x| picture.pixel(x, y));
    row.take_while(|&pixel| pixel == picture.pixel(left, y))
        .count()
}

#[test]
fn a_bar_with_more_pixels_than_eight_bits_count_is_exact() {
    let mut bench = Bench::new("kit320f");
    for value in [0.4, 1.0, 8.7, 50.0, 81.0, 99.6, 100.0] {
        bench.show([bar(Rect::new(2, 2, 316, 10), value, 0, false)]);
        assert!(value > 79.0 || bench.count_sent("ESC B A") == 1);
        let filled = run(&bench.rig.picture(), 2, 6) as f64;
        assert_eq!(filled, (3.16 * value).round(), "{value}");
    }
}

#[test]
fn a_sign_just_off_the_left_edge_is_not_lost() {
    for (model, font) in MODELS
        .into_iter()
        .zip(["6x8", "geneva"].into_iter().cycle())
    {
        let [cut, whole] = [-2, 0].map(|x| {
            let mut bench = Bench::new(model);
            bench.show([bench.text(x, 4, font, "-12.5", Color::BLACK)]);
            bench.rig.picture()
        });
        assert_eq!(cut, whole, "{model}");
    }
}

#[test]
fn a_line_of_many_narrow_or_foreign_characters_is_whole() {
    for (font, character, count) in [("4x6", "€", 31), ("geneva", "|", 62), ("geneva", ".", 62)] {
        let mut bench = Bench::new("plugl128");
        let text = bench.text(0, 0, font, &character.repeat(count), Color::BLACK);
        let right = text.rect.right() as u32;
        bench.show([text]);
        let picture = bench.rig.picture();
        let is_inked = |x| (0..12).any(|y| picture.pixel(x, y) != picture.pixel(0, 63));
        assert!((right - 3..right).any(is_inked), "{character}");
    }
}

fn fade(color: Color) -> Item {
    let pixel = |x: u16, _| Color {
        a: (x * 255 / 95) as u8,
        ..color
    };
    Item::new(
        Rect::new(0, 0, 96, 32),
        Shape::Picture(Picture::from_fn(96, 32, false, pixel)),
    )
}

/// The mean luma of a square of 16 pixels.
fn shade(picture: &Screenshot, left: u32, top: u32) -> u32 {
    let pixels = (0..256).map(|n| picture.pixel(left + n % 16, top + n / 16));
    pixels
        .map(|[r, g, b]| u32::from(Color::rgb(r, g, b).luma()))
        .sum::<u32>()
        / 256
}

#[test]
fn a_fade_is_mixed_with_what_is_beneath_each_pixel() {
    for model in MODELS {
        let mut bench = Bench::new(model);
        let dark = Item::new(
            Rect::new(0, 20, 96, 20),
            Shape::Plate(plate(Color::BLACK, 0)),
        );
        bench.show([dark.clone(), fade(Color::BLACK)]);
        let picture = bench.rig.picture();
        let shades: Vec<u32> = (0..6).map(|step| shade(&picture, 16 * step, 0)).collect();
        assert!(shades.is_sorted_by(|a, b| a >= b), "{model}: {shades:?}");
        assert!(
            BTreeSet::from_iter(&shades).len() >= 4,
            "{model}: {shades:?}"
        );
        assert_eq!(run(&picture, 0, 26), 96, "{model}: black on black is black");
        bench.show([dark, fade(Color::WHITE)]);
        let picture = bench.rig.picture();
        assert!(
            shade(&picture, 0, 20) + 30 < shade(&picture, 80, 20),
            "{model}"
        );
        assert!(
            run(&picture, 0, 6) >= 96,
            "{model}: white on white is white"
        );
        bench.assert_fresh();
    }
}

#[test]
fn an_evenly_translucent_picture_takes_the_mixed_shade() {
    let mut bench = Bench::new("elabel20");
    let tint = Picture::from_fn(16, 16, false, |_, _| Color {
        a: 85,
        ..Color::BLACK
    });
    let grey = Shape::Plate(plate(Color::rgb(170, 170, 170), 0));
    bench.show([
        Item::new(Rect::new(0, 0, 16, 16), Shape::Picture(tint)),
        Item::new(Rect::new(20, 0, 16, 16), grey),
    ]);
    let picture = bench.rig.picture();
    assert_eq!(shade(&picture, 0, 0), shade(&picture, 20, 0));
}

#[test]
fn the_smooth_edge_of_an_icon_stays_crisp() {
    let pixel = |x: u16, y: u16| {
        let distance = (f32::from(x) - 11.5).hypot(f32::from(y) - 11.5);
        Color {
            a: ((10.5 - distance).clamp(0.0, 1.0) * 255.0) as u8,
            ..Color::BLACK
        }
    };
    let mut bench = Bench::new("elabel20");
    bench.show([Item::new(
        Rect::new(0, 0, 24, 24),
        Shape::Picture(Picture::from_fn(24, 24, false, pixel)),
    )]);
    let picture = bench.rig.picture();
    assert_eq!(
        BTreeSet::from_iter((0..24 * 24).map(|n| picture.pixel(n % 24, n / 24))).len(),
        2
    );
}
