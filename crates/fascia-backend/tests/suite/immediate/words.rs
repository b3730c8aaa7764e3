//! Proportional text, whose true widths the back end does not know.

use fascia_display::{Align, Color, Field, Item, Rect, Shape, SourceId};
use fascia_sim::{GlyphWidths, Quirks};
use fastrand::Rng;

use super::{Bench, MODELS, options, plate};

/// A text that hangs in 90 pixels from `x` on.
fn hung(bench: &Bench, (x, y): (i32, i32), font: &str, align: Align, text: &str) -> Item {
    let mut item = bench.text(x, y, font, text, Color::BLACK);
    let Shape::Text(text) = &mut item.shape else {
        unreachable!()
    };
    (text.align, item.rect.width) = (align, 90);
    item
}

/// The commands for the last of `texts`, once the panel has the settings for it.
#[track_caller]
fn check(model: &str, font: &str, align: Align, texts: [&str; 2], expected: &[&str]) {
    for glyph_widths in [
        GlyphWidths::Wider,
        GlyphWidths::Narrower,
        GlyphWidths::Seeded(7),
    ] {
        let quirks = Quirks {
            glyph_widths,
            ..Quirks::default()
        };
        let mut bench = Bench::with(options(model), quirks);
        let other = bench.text(0, 46, font, "A line that stays", Color::BLACK);
        for text in texts.into_iter().cycle().take(8) {
            bench.show([hung(&bench, (10, 4), font, align, text), other.clone()]);
        }
        assert_eq!(bench.sent(), expected);
        bench.assert_fresh();
    }
}

#[test]
fn changed_text_overwrites_the_old_with_spaces_for_what_is_in_doubt() {
    use Align::{Center, Left, Right};
    check(
        "kit320f",
        "swiss38",
        Left,
        ["1251", "1253"],
        &[r#"ESC Z L 10,4 "1253 " (text)"#],
    );
    check(
        "kit320f",
        "chicago",
        Right,
        ["81 %", "80 %"],
        &[r#"ESC Z R 99,4 " 80 %" (text)"#],
    );
    check(
        "edip128",
        "geneva",
        Center,
        ["21.5", "21.6"],
        &[r#"ESC Z C 55,4 " 21.6 " (text)"#],
    );
    check(
        "edip128",
        "geneva",
        Left,
        ["9", "10"],
        &[r#"ESC Z L 10,4 "10" (text)"#],
    );
    check(
        "edip128",
        "geneva",
        Left,
        ["12", "21"],
        &[r#"ESC Z L 10,4 "21" (text)"#],
    );
    let wiped = ["ESC R L 10,4 74,15 (clear)", r#"ESC Z L 10,4 "Ok" (text)"#];
    check("edip128", "geneva", Left, ["Door is open", "Ok"], &wiped);
}

/// A text on the right whose first word is a value.
fn reading(bench: &Bench, y: i32, font: &str, text: &str) -> Item {
    let mut item = hung(bench, (30, y), font, Align::Right, text);
    let Shape::Text(shape) = &mut item.shape else {
        unreachable!()
    };
    shape.fields.push(Field {
        range: 0..text.find(' ').unwrap(),
        source: SourceId(0),
        number: None,
    });
    item
}

#[test]
fn a_value_on_the_right_changes_without_its_unit() {
    let mut bench = Bench::new("edip128");
    let plain = |bench: &Bench, text| hung(bench, (30, 4), "chicago", Align::Right, text);
    let other = bench.text(0, 46, "chicago", "A line that stays", Color::BLACK);
    for text in ["15.8 A", "15.9 A"].into_iter().cycle().take(8) {
        bench.show([reading(&bench, 4, "chicago", text), other.clone()]);
    }
    assert_eq!(bench.sent(), [r#"ESC Z R 107,4 " 15.9" (text)"#]);
    let mut whole = Bench::new("edip128");
    whole.show([plain(&whole, "15.9 A"), other]);
    assert_eq!(bench.rig.picture(), whole.rig.picture());
}

#[test]
fn changing_values_leave_nothing_and_spare_their_units() {
    for seed in 0..40 {
        let mut random = Rng::with_seed(seed);
        let model = ["edip128", "edip240", "ediptft32", "kit320f"][seed as usize % 4];
        let mut quirks = Quirks::unknowns(seed);
        quirks.esc.wide_kit_spaces = random.bool();
        let mut bench = Bench::with(options(model), quirks);
        bench.rig.label = format!("seed {seed}");
        let rows = [(0, ["geneva", "chicago"][random.usize(..2)]), (20, "swiss")];
        let unit = ["%", "kW", "km/h"][random.usize(..3)];
        for step in 0..9 {
            let items = rows.map(|(y, font)| {
                let value = random.i32(-9..120);
                reading(&bench, y, font, &format!("{value} {unit}"))
            });
            bench.show(items);
            if step % 4 == 0 && step > 0 {
                bench.assert_fresh();
            }
        }
    }
}

#[test]
fn changing_texts_leave_nothing_and_harm_no_neighbour() {
    for seed in 0..50 {
        let mut random = Rng::with_seed(seed);
        let model = MODELS[seed as usize % MODELS.len()];
        let mut quirks = Quirks::unknowns(seed);
        quirks.esc.wide_kit_spaces = random.bool();
        let mut bench = Bench::with(options(model), quirks);
        bench.rig.label = format!("seed {seed}");
        let fonts = ["geneva", "chicago", "swiss", "bigzif", "6x8", "7x12"];
        let mut places: Vec<_> = (0..3)
            .map(|row| {
                let align = [Align::Left, Align::Center, Align::Right][random.usize(..3)];
                (
                    (random.i32(0..30), 20 * row),
                    fonts[random.usize(..6)],
                    align,
                    String::from("12.5"),
                )
            })
            .collect();
        let post = Item::new(
            Rect::new(random.i32(0..100), 0, 2, 30),
            Shape::Plate(plate(Color::BLACK, 0)),
        );
        for step in 0..9 {
            let ((x, _), font, _, text) = &mut places[random.usize(..3)];
            let letters = if *font == "bigzif" {
                "0123.-"
            } else {
                "0147 .Wil"
            };
            for _ in 0..random.u8(1..3) {
                if text.len() > 1 && random.u8(..4) > 0 {
                    text.remove(random.usize(..text.len()));
                }
                if random.u8(..4) > 0 {
                    text.insert(
                        random.usize(..=text.len()),
                        random.choice(letters.chars().collect::<Vec<_>>()).unwrap(),
                    );
                }
            }
            *x += [0, 0, 0, -3, 4][random.usize(..5)];
            let texts = places
                .iter()
                .map(|(at, font, align, text)| hung(&bench, *at, font, *align, text));
            let items: Vec<Item> = texts.chain([post.clone()]).collect();
            bench.show(items);
            if step % 4 == 0 && step > 0 {
                bench.assert_fresh();
            }
        }
    }
}

#[test]
fn a_space_is_as_wide_as_the_layout_takes_it() {
    for model in ["edip128", "plugl128", "elabel20"] {
        for font in ["geneva", "chicago", "swiss"] {
            let [mut whole, mut apart] = [(); 2].map(|()| Bench::new(model));
            let last = whole.metrics.width(whole.font(font), "1  1 ");
            let mono = whole.text(0, 40, "7x12", "a b", Color::BLACK);
            whole.show([whole.text(0, 0, font, "1  1 2", Color::BLACK), mono.clone()]);
            apart.show([
                apart.text(0, 0, font, "1  1", Color::BLACK),
                apart.text(last, 0, font, "2", Color::BLACK),
                apart.text(0, 40, "7x12", "a", Color::BLACK),
                apart.text(14, 40, "7x12", "b", Color::BLACK),
            ]);
            assert_eq!(whole.rig.picture(), apart.rig.picture(), "{model}, {font}");
        }
    }
}
