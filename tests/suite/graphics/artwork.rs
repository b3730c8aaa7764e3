//! Pictures as designers export them.

use fascia::testing::{Harness, Screenshot};
use fascia::{Layout, Panel};

use super::layout_with;

const RED: [u8; 3] = [0xEE, 0x33, 0x33];
const WHITE: [u8; 3] = [255; 3];

/// A file in the top left corner of a white screen, 48 pixels wide.
fn layout(name: &str, content: &[u8], more: &str) -> Layout {
    let image =
        format!(r#"Image(source: "{name}", left: 0, top: 0, width: 48, height: 48, {more})"#);
    let text =
        format!(r##"Ui(screens: {{"main": Row(background: "#FFF", children: [{image}])}})"##);
    layout_with(&text, &[(name, content)])
}

fn picture(layout: &Layout, panel: Panel) -> Screenshot {
    let mut harness = Harness::new(layout.clone(), panel).unwrap();
    harness.verify().unwrap();
    harness.picture()
}

/// The share of dark pixels in a square of 4 pixels.
fn darkness(picture: &Screenshot, [x, y]: [u32; 2]) -> f64 {
    (0..16)
        .filter(|index| picture.pixel(x + index % 4, y + index / 4)[1] < 128)
        .count() as f64
        / 16.0
}

/// A picture has five bits for red and blue, so rounding moves them by up to four levels.
fn is_near(color: [u8; 3], expected: [u8; 3]) -> bool {
    color
        .iter()
        .zip(expected)
        .all(|(own, expected)| own.abs_diff(expected) <= 4)
}

#[test]
fn exported_files_show_as_in_a_browser() {
    let names = [
        "cssvar",
        "figma-mask",
        "figma-roundclip",
        "figma-shadow",
        "hidden-layer",
        "illustrator-switch",
        "text",
        "unused-marker",
        "lightdark",
    ];
    for name in names {
        let content = std::fs::read(format!("tests/suite/graphics/svg/{name}.svg")).unwrap();
        let layout = layout("a.svg", &content, "");
        assert_eq!(layout.check(Panel::UNITFTS028).to_string(), "", "{name}");
        let [color, mono] =
            [Panel::UNITFTS028, Panel::EDIP128].map(|panel| picture(&layout, panel));
        let expected = if name == "lightdark" {
            [218, 232, 252]
        } else {
            RED
        };
        assert!(
            is_near(color.pixel(24, 10), expected) && is_near(color.pixel(1, 1), WHITE),
            "{name}"
        );
        // In one bit, the pale box is its outline.
        let is_pale = darkness(&mono, [22, 9]) == 0.0 && darkness(&mono, [22, 4]) > 0.4;
        assert_eq!(is_pale, name == "lightdark", "{name}");
        assert!(is_pale || darkness(&mono, [22, 9]) > 0.4, "{name}");
        assert_eq!(mono.pixel(1, 1), mono.pixel(100, 60), "{name}");
        // The letter and the shadow are black.
        let is_dark = |index: &u32| color.pixel(index % 48, index / 48)[0] < 170;
        assert_eq!(
            (0..48 * 48).any(|index| is_dark(&index)),
            ["text", "figma-shadow", "lightdark"].contains(&name),
            "{name}"
        );
    }
}

#[test]
fn check_names_a_file_that_is_not_drawn_in_full() {
    let file =
        b"<svg viewBox='0 0 9 9'><circle r='9' fill='var(--brand)'/><image href='b.png'/></svg>";
    let found = layout("a.svg", file, "").check(Panel::EDIP128).to_string();
    for part in [
        "warning: `a.svg` is not drawn in full",
        "`--brand`",
        "`b.png`",
        "ui.ron:1:",
    ] {
        assert!(found.contains(part), "{found}");
    }
}

#[test]
fn an_image_with_a_radius_has_round_corners() {
    let square = b"<svg viewBox='0 0 9 9'><rect width='9' height='9' fill='#e33'/></svg>";
    for (name, content) in [
        ("a.png", &include_bytes!("orange.png")[..]),
        ("a.svg", square),
    ] {
        for more in [
            "radius: 24",
            r##"radius: 99, border: Border(width: 3, color: "#000")"##,
        ] {
            let layout = layout(name, content, more);
            let [color, mono] =
                [Panel::UNITFTS028, Panel::EDIP128].map(|panel| picture(&layout, panel));
            for corner in [[1, 1], [43, 1], [1, 43], [43, 43]] {
                assert_eq!(darkness(&mono, corner), 0.0, "{name}, {more}");
                assert!(
                    is_near(color.pixel(corner[0] + 2, corner[1] + 2), WHITE),
                    "{name}, {more}"
                );
            }
            assert!(
                darkness(&mono, [22, 5]) > 0.1 && color.pixel(24, 6)[2] < 100,
                "{name}, {more}"
            );
        }
    }
}
