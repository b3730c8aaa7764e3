//! Bytes on the wire, framing included.

use fascia_display::PageId;
use fastrand::Rng;

use super::*;

const TICKS: usize = 200;

/// What a careful person sends for a changed label.
fn careful_label(text: &str) -> usize {
    "#SSC1\"\"\n".len() + text.chars().filter(|c| !"{}".contains(*c)).count()
}

#[track_caller]
fn check_share(sent: usize, careful: usize, limit: f64) {
    let share = sent as f64 / careful as f64;
    println!("{share:.3} of careful, limit {limit}");
    assert!(share <= limit, "{sent} bytes are {share:.3} of {careful}");
}

/// Rows of a name and labels whose numbers change by `step`.
fn check_telemetry(starts: &[i32], per_label: usize, step: fn(&mut Rng, i32) -> i32, limit: f64) {
    let mut random = Rng::with_seed(1);
    let mut values = starts.to_vec();
    let texts = |values: &[i32]| -> Vec<String> {
        let field = |(index, &value): (usize, &i32)| {
            let (decimals, unit) = [(3, "V"), (1, "°C"), (2, "s"), (0, "km/h")][index % 4];
            format!(
                "{{{:.decimals$}}}{unit}",
                f64::from(value) / 10_f64.powi(decimals as i32)
            )
        };
        let fields: Vec<String> = values.iter().enumerate().map(field).collect();
        fields
            .chunks(per_label)
            .map(|fields| fields.join(" "))
            .collect()
    };
    let items = |texts: &[String]| -> Vec<Item> {
        let row = |(row, text): (i32, &String)| {
            [
                label(8, 18 * row, "name", 0),
                label(150, 18 * row, text, 10 * row as u64),
            ]
        };
        (0..).zip(texts).flat_map(row).collect()
    };
    let mut shown = texts(&values);
    let mut screen = Screen::new(items(&shown));
    let (mut sent, mut careful) = (0, 0);
    for _ in 0..TICKS {
        for value in &mut values {
            if random.u8(..4) != 0 {
                *value = step(&mut random, *value);
            }
        }
        let next = texts(&values);
        let changed = next.iter().zip(&shown).filter(|(new, old)| new != old);
        careful += FRAMING + changed.map(|(new, _)| careful_label(new)).sum::<usize>();
        sent += screen.show(items(&next));
        shown = next;
    }
    screen.assert_equals_fresh();
    check_share(sent, careful, limit);
}

#[test]
fn telemetry() {
    let walk = |random: &mut Rng, value| value + random.i32(-3..=3);
    check_telemetry(&[3700, 610, 7100, 88, 4100, 350, 200, 120], 1, walk, 0.42);
    check_telemetry(
        &[-3700, -610, 3, -5, 0, -350, 200, 12, 9, 9, 9, 9],
        1,
        walk,
        0.45,
    );
    check_telemetry(&[3700, 610, 7100, 88, 4100, 350, 200, 120], 2, walk, 0.50);
    check_telemetry(&[900; 8], 1, |random, _| random.i32(100..1000), 0.53);
}

fn check_tanks(starts: &[f64], range: [f64; 2], decimals: usize, limit: f64) {
    let mut random = Rng::with_seed(2);
    let mut values = starts.to_vec();
    let items = |values: &[f64]| -> Vec<Item> {
        let row = |(row, &value): (u64, &f64)| {
            let y = 22 * row as i32;
            let bar = Bar {
                min: range[0],
                max: range[1],
                ..bar(value, Some(row))
            };
            let level = label(250, y, &format!("{{{value:.decimals$}}} l"), row);
            [
                label(0, y, "Tank", 0),
                Item::new(Rect::new(60, y, 180, 18), Shape::Bar(bar)),
                level,
            ]
        };
        (0..).zip(values).flat_map(row).collect()
    };
    let mut screen = Screen::new(items(&values));
    let (mut sent, mut careful) = (0, 0);
    let scale = 10_f64.powi(decimals as i32);
    for _ in 0..TICKS {
        careful += FRAMING;
        for value in &mut values {
            let next = ((*value * scale).round() + f64::from(random.i32(-2..=2))) / scale + 0.0;
            if next != *value && (range[0]..=range[1]).contains(&next) {
                *value = next;
                careful += careful_label(&format!("{next:.decimals$} l"))
                    + format!("#IVS1,{:.0}\n", next * scale).len();
            }
        }
        sent += screen.show(items(&values));
    }
    screen.assert_equals_fresh();
    check_share(sent, careful, limit);
}

#[test]
fn tanks() {
    check_tanks(&[38.0, 66.0, 34.0, 46.0, 37.0, 61.0], [0.0, 100.0], 0, 0.28);
    check_tanks(&[380.0, 660.0, 3400.0, 4600.0], [0.0, 5000.0], 0, 0.30);
    check_tanks(
        &[-38.0, 6.5, 0.0, 46.0, -7.0, 21.3, 5.0, 5.0, 5.0],
        [-40.0, 60.0],
        1,
        0.28,
    );
}

#[derive(Clone, Copy, PartialEq)]
enum Rows {
    Plain,
    Backed,
    Striped,
}

fn check_log(count: u64, keyed: bool, rows: Rows, limit: f64) {
    let line = |number: u64| {
        let event = ["Door closed", "Filter pressure high", "Pump started"]
            [Rng::with_seed(number).usize(..3)];
        format!("{{{:02}:{:02} {event}}}", 8 + number / 60, number % 60)
    };
    let items = |first: u64| {
        let mut items = vec![
            (0, plate(Rect::new(0, 0, 320, 240), Color::rgb(9, 9, 9))),
            (1, label(8, 2, "Events", 0)),
        ];
        for row in 0..count {
            let (key, y) = (
                2 + 2 * if keyed { first + row } else { row },
                24 + 18 * row as i32,
            );
            if rows != Rows::Plain {
                let color = if rows == Rows::Striped && row % 2 == 0 {
                    RED
                } else {
                    BLUE
                };
                items.push((key, plate(Rect::new(4, y, 312, 18), color)));
            }
            items.push((key + 1, label(8, y + 1, &line(first + row), 0)));
        }
        items
    };
    let mut screen = Screen::new([]);
    screen.show_keyed(items(0));
    let (mut sent, mut careful) = (0, 0);
    for first in 1..=TICKS as u64 {
        careful += FRAMING
            + (first..first + count)
                .map(|number| careful_label(&line(number)))
                .sum::<usize>();
        sent += screen.show_keyed(items(first));
    }
    screen.assert_equals_fresh();
    check_share(sent, careful, limit);
}

#[test]
fn log() {
    for keyed in [true, false] {
        for rows in [Rows::Plain, Rows::Backed, Rows::Striped] {
            check_log(8, keyed, rows, 0.30);
            check_log(12, keyed, rows, 0.25);
        }
    }
}

#[test]
fn one_changed_label_is_one_short_command() {
    let rows = |number: u32| {
        (0..14).map(move |row| label(0, 17 * row, &format!("{{{number}.5}} V"), row as u64))
    };
    let mut screen = Screen::new(rows(21));
    for text in ["{21.6} V", "{-300.0} V", "{--} V", "Ready", "{21.7} V"] {
        assert!(
            screen.set(13, label(0, 221, text, 13)) <= 24,
            "{}",
            screen.sent()
        );
    }
    for count in 0..200 {
        assert!(
            screen.set(13, label(0, 221, &format!("{{{count}}} V"), 13)) <= 24,
            "{}",
            screen.sent()
        );
    }
    screen.assert_equals_fresh();
}

#[test]
fn one_changed_label_of_two_numbers_is_short_too() {
    let clock = |row: i32, minute: i32| {
        label(
            0,
            17 * row,
            &format!("{{{:02}}}:{{{:02}}}", minute / 60, minute % 60),
            2 * row as u64,
        )
    };
    let mut screen = Screen::new((0..14).map(|row| clock(row, 650)));
    for (minute, row) in (651..800).flat_map(|minute| [(minute, 0), (minute, 13)]) {
        assert!(
            screen.set(row as u64, clock(row, minute)) <= 24,
            "{}",
            screen.sent()
        );
    }
    screen.assert_equals_fresh();
}

/// An empty panel on which `#SSC` does not end a text's calculation.
fn stubborn_screen() -> Screen {
    let mut quirks = Quirks::default();
    quirks.unitfts.changed_texts_keep_calculating = true;
    Screen {
        rig: Rig::new(fascia_backend::new, options(Strategy::Diff), quirks),
        list: DisplayList::new(320, 240),
    }
}

#[test]
fn a_text_that_left_a_shared_register_no_longer_watches_it() {
    let mut screen = stubborn_screen();
    screen.show([label(0, 0, "{1} l", 0), label(0, 20, "{1} l", 0)]);
    for other in ["{1} l", "{2} l"] {
        screen.show([label(0, 0, "{--} l", 0), label(0, 20, other, 0)]);
        screen.assert_equals_fresh();
    }
}

#[test]
fn an_empty_text_is_sent_as_a_space() {
    let mut screen = Screen::new([label(0, 0, "a", 0)]);
    screen.set(0, label(0, 0, "", 0));
    assert_eq!(screen.sent(), r#"#SSC1" ""#);
}

#[test]
fn a_text_that_left_its_own_register_is_safe_if_it_still_watches_it() {
    let mut screen = stubborn_screen();
    screen.show([label(0, 0, "{0.1}", 0)]);
    screen.show([label(0, 0, "{-0.0}", 0)]);
    for count in 0..30 {
        let counting = |row| label(0, 20 * row, &format!("{{{count}}} litres"), 0);
        screen.show([label(0, 0, "{-0.0}", 0), counting(1), counting(2)]);
    }
    assert!(screen.sent().starts_with("#VRI"));
    screen.assert_equals_fresh();
}

#[test]
fn no_visible_change_sends_nothing() {
    for strategy in [Strategy::Diff, Strategy::Replace, Strategy::Full] {
        let rect = Rect::new(0, 50, 100, 20);
        let key = |pressed| {
            Item::new(
                rect,
                Shape::Button(Button {
                    pressed,
                    ..button(None)
                }),
            )
        };
        let level = |value| Item::new(rect, Shape::Bar(bar(value, None)));
        let mut screen = Screen::with(
            options(strategy),
            [label(0, 0, "{5} V", 1), level(50.0), key(false)],
        );
        assert_eq!(
            screen.show([label(0, 0, "5 V", 0), level(50.01), key(true)]),
            0
        );
    }
    let mut screen = Screen::new([label(0, 0, "a", 0), label(0, 20, "b", 0)]);
    assert_eq!(
        screen.show_keyed([(7, label(0, 20, "b", 0)), (8, label(0, 0, "a", 0))]),
        0
    );
}

#[test]
fn numbers_go_by_sfc_when_the_registers_run_out() {
    let items = |tick: i32| {
        (0..200).map(move |cell| {
            label(
                cell % 8 * 40,
                cell / 8 * 9,
                &format!("{{{}}} litres", tick + 20 * cell),
                cell as u64,
            )
        })
    };
    let mut screen = Screen::new(items(0));
    (1..15).for_each(|tick| _ = screen.show(items(tick)));
    assert!(
        screen.sent().ends_with("#SFC208,3974 #SFC209,3994"),
        "{}",
        screen.sent()
    );
    screen.assert_equals_fresh();
}

#[test]
fn busy_labels_get_short_ids() {
    let items = |tick: usize| {
        (0..12).map(move |row| {
            label(
                0,
                18 * row,
                if row < 10 {
                    "fixed"
                } else {
                    ["on", "off"][tick % 2]
                },
                0,
            )
        })
    };
    let mut screen = Screen::new(items(0));
    (1..=60).for_each(|tick| _ = screen.show(items(tick)));
    assert_eq!(screen.sent(), r#"#SSC1"on" #SSC2"on""#);
}

#[test]
fn a_theme_switch_restyles_by_ranges() {
    let items = |color| (0..12).map(move |row| plate(Rect::new(0, 18 * row, 50, 10), color));
    let mut screen = Screen::new(items(RED));
    screen.show(items(BLUE));
    assert_eq!(screen.sent(), "#CFC2,255 #CLD2 #OCS2,10-21");
}

#[test]
fn returning_to_a_page_is_cheap() {
    let page = |number: u64| {
        let row = move |row: i32| {
            let key = Item::new(
                Rect::new(200, 26 * row, 60, 24),
                Shape::Button(button(None)),
            );
            [
                label(number as i32, 26 * row, "{20.5} bar", row as u64),
                key,
            ]
        };
        (100 * number..).zip((0..9).flat_map(row).chain([noise(120, 0, number)]))
    };
    let mut screen = Screen::new([]);
    for (visit, number) in [1, 2, 3, 1, 3, 2, 1].into_iter().enumerate() {
        screen.list.set_page(PageId(number));
        let bytes = screen.show_keyed(page(number));
        assert!(visit < 3 || bytes <= 50, "{}", screen.sent());
        screen.assert_equals_fresh();
    }
}

#[test]
fn the_display_is_held_only_while_a_change_spans_packets() {
    let items = |word: &'static str| (0..150).map(move |row| label(row, row, word, 0));
    let mut screen = Screen::new(items("a"));
    screen.show(items("b"));
    assert!(!screen.sent().contains("#XCU"));
    screen.show(items("something longer"));
    assert!(screen.sent().starts_with("#XCU0 ") && screen.sent().ends_with(" #XCU3"));
}

#[test]
fn a_number_with_a_comma_or_group_signs_keeps_its_register() {
    for texts in [
        ["{6,2} bar", "{6,3} bar", "{10,0} bar", "{0,9} bar"],
        ["{-0,05}", "{-0,04}", "{-12,30}", "{-1,00}"],
        ["{1.234,5} l", "{1.234,6} l", "{1.000,0} l", "{98.007,1} l"],
    ] {
        let mut screen = Screen::new([label(0, 0, texts[0], 0)]);
        for text in &texts[1..] {
            screen.set(0, label(0, 0, text, 0));
            assert!(screen.sent().starts_with("#VRI") && screen.rig.sent.len() == 1);
            let plain = label(0, 0, &text.replace(['{', '}'], ""), 0);
            assert_eq!(
                screen.rig.picture(),
                Screen::new([plain]).rig.picture(),
                "{text}"
            );
        }
    }
}
