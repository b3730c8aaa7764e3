//! Screens beyond what the panel holds, and large ones.

use fascia_backend::Shortage;
use fascia_display::PageId;

use super::*;

fn cell(index: i32, color: Color) -> Item {
    plate(Rect::new(index % 30 * 10, index / 30 * 10, 12, 12), color)
}

fn shades(count: i32, blue: u8) -> impl Iterator<Item = Item> {
    (0..count).map(move |index| cell(index, Color::rgb(index as u8, (index / 2) as u8, blue)))
}

#[test]
fn too_many_styles_round_the_colours_and_say_so() {
    let mut screen = Screen::new(shades(99, 0));
    for (count, blue, shortage) in [
        (99, 9, None),
        (250, 9, Some(Shortage::Styles)),
        (100, 9, Some(Shortage::Styles)),
        (90, 9, None),
    ] {
        screen.show(shades(count, blue));
        assert_eq!(screen.rig.backend.shortage(), shortage);
        assert_eq!(screen.rig.picture().pixel(5, 25)[0], 60);
        screen.assert_equals_fresh();
    }
}

#[test]
fn the_cache_gives_way_to_the_styles_of_what_shows() {
    let mut screen = Screen::new([]);
    for page in [0, 1, 0] {
        screen.list.set_page(PageId(page));
        screen.show_keyed((100 * page..).zip(shades(80, page as u8)));
        assert_eq!(screen.rig.backend.shortage(), None);
        screen.assert_equals_fresh();
    }
}

#[test]
fn running_out_of_ids_is_reported_and_recovers() {
    let mut backend = fascia_backend::new(options(Strategy::Diff));
    let mut list = DisplayList::new(320, 240);
    for (count, shortage) in [(33_000, Some(Shortage::Objects)), (32_000, None)] {
        list.set_all((0..count).map(|index| (ItemId(index), cell(index as i32 % 600, RED))));
        let changes = list.take_changes();
        let frame = backend.update(&list, &changes);
        assert!(
            frame
                .iter()
                .all(|command| !command.bytes.starts_with(b"#GRR32767"))
        );
        assert_eq!(backend.shortage(), shortage);
    }
}

#[test]
fn a_large_page_keeps_its_layers() {
    let mut random = fastrand::Rng::with_seed(5);
    let color = |index: u64| [RED, BLUE, Color::WHITE][index as usize % 3];
    let mut items: Vec<(u64, Item)> = (0..400)
        .map(|index| (index, cell(index as i32, color(index))))
        .collect();
    let mut screen = Screen::new([]);
    screen.show_keyed(items.clone());
    for _ in 0..4 {
        for _ in 0..3 {
            items[random.usize(..400)].1.rect.width += 9;
        }
        assert!(screen.show_keyed(items.clone()) < 140, "{}", screen.sent());
        screen.assert_equals_fresh();
        random.shuffle(&mut items);
        screen.show_keyed(items.clone());
    }
}

#[test]
fn endless_text_fits_a_packet() {
    let mut screen = Screen::new([label(0, 0, &"\"'".repeat(5000), 0)]);
    assert!(
        screen
            .rig
            .sent
            .iter()
            .all(|command| command.bytes.len() < 2042)
    );
    screen.assert_equals_fresh();
}
