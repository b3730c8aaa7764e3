//! The five product screens, and seeded variants of each, against their targets.

use fascia::testing::{Harness, Script};
use fascia::{Layout, Panel};
use fastrand::Rng;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads");
const ICONS: [&str; 9] = [
    "back", "coffee", "drinks", "espresso", "latte", "levels", "night", "options", "tea",
];
const WIDE: [Panel; 2] = [Panel::UNITFTS035, Panel::UNITFTS043];
const ANY: [Panel; 4] = [
    Panel::UNITFTS020,
    Panel::UNITFTS028,
    Panel::UNITFTS035,
    Panel::UNITFTS043,
];

struct Workload {
    layout: String,
    script: String,
    panel: Panel,
    /// Which drawing stands under each name of `ICONS`.
    icons: [&'static str; 9],
}

impl Workload {
    fn edit(&mut self, old: &str, new: impl std::fmt::Display) {
        assert!(self.layout.contains(old), "{old}");
        self.layout = self.layout.replace(old, &new.to_string());
    }

    fn set_steps(&mut self, steps: impl IntoIterator<Item = String>) {
        self.script = format!("[{}]", steps.into_iter().collect::<Vec<_>>().join(", "));
    }

    /// Three rounds of `errands`, each in an order of its own. A `#` stands for the round.
    fn set_tours(&mut self, errands: &[&str], last: &str, random: &mut Rng) {
        let mut steps = Vec::new();
        for round in [1, 2, 0] {
            let mut errands = errands.to_vec();
            random.shuffle(&mut errands);
            steps.extend(
                errands
                    .iter()
                    .map(|errand| errand.replace('#', &round.to_string())),
            );
        }
        steps.push(last.to_owned());
        self.set_steps(steps);
    }

    fn start(&self) -> Harness {
        let icon = |(name, drawing): (&str, &str)| {
            (
                format!("icons/{name}.svg"),
                read(&format!("icons/{drawing}.svg")),
            )
        };
        let mut files: Vec<_> = ICONS.into_iter().zip(self.icons).map(icon).collect();
        files.push(("main.ron".into(), self.layout.clone()));
        let files: Vec<(&str, &[u8])> = (files.iter())
            .map(|(name, text)| (name.as_str(), text.as_bytes()))
            .collect();
        Harness::new(Layout::embedded("main.ron", &files).unwrap(), self.panel).unwrap()
    }
}

fn read(name: &str) -> String {
    std::fs::read_to_string(format!("{FOLDER}/{name}")).unwrap()
}

fn load(name: &str, panel: Panel) -> Workload {
    Workload {
        layout: read(&format!("{name}.ron")),
        script: read(&format!("{name}.script.ron")),
        panel,
        icons: ICONS,
    }
}

/// The workload as it is, then its variants, must keep to the bytes for the first draw and the steps.
fn check(name: &str, panel: Panel, most: [usize; 2], vary: fn(&mut Workload, &mut Rng)) {
    for seed in [None].into_iter().chain(crate::seeds(4).map(Some)) {
        let mut workload = load(name, panel);
        if let Some(mut random) = seed.map(Rng::with_seed) {
            random.shuffle(&mut workload.icons);
            vary(&mut workload, &mut random);
        }
        let mut harness = workload.start();
        let first = harness.take_traffic().bytes();
        harness
            .play(&Script::parse(&workload.script).unwrap())
            .unwrap();
        let steps = harness.take_traffic().bytes();
        let case = format!("{name}, {seed:?}, {}: {first}, {steps}", workload.panel);
        println!("{case}");
        assert!(first <= most[0] && steps <= most[1], "{case}");
        harness.verify().unwrap();
    }
}

fn pick<T: Copy, const N: usize>(choices: [T; N], random: &mut Rng) -> T {
    choices[random.usize(..N)]
}

#[test]
fn coffee() {
    check(
        "coffee",
        Panel::UNITFTS043,
        [4500, 15_000],
        |workload, random| {
            workload.panel = pick(WIDE, random);
            workload.edit("size: 44", format_args!("size: {}", random.u8(36..=52)));
            workload.edit("size: 30", format_args!("size: {}", random.u8(24..=34)));
            // So that the list has a second page on the taller panel too.
            let more = (6..9).map(|id| format!(r#"{{"id": {id}, "name": "Tea, table {id}"}}, "#));
            workload.edit(
                r#""orders": ["#,
                format_args!(r#""orders": [{}"#, String::from_iter(more)),
            );
            workload.edit("Choose", pick(["Auswählen", "Choisir", "Elegir"], random));
            let errands = [
                r#"Set({"done": 1#}), Set({"done": 5#})"#,
                r#"Tap("tea"), Wait(300), Tap("cups/+"), Tap("back"), Wait(300)"#,
                r#"Tap("options"), Wait(300), Tap("grind"), Tap("grind/#"), Tap("drinks"), Wait(300)"#,
                r#"Tap("levels"), Wait(300), Tap("drinks"), Wait(300)"#,
                r#"Tap("orders/next"), Tap("orders/previous")"#,
            ];
            workload.set_tours(
                &errands,
                r#"Tap("night"), Wait(300), Tap("night"), Wait(300)"#,
                random,
            );
        },
    );
}

#[test]
fn counter() {
    check(
        "counter",
        Panel::UNITFTS028,
        [1800, 16_000],
        |workload, random| {
            workload.panel = pick(ANY, random);
            workload.edit("size: 96", format_args!("size: {}", random.u8(64..=110)));
            workload.edit("size: 44", format_args!("size: {}", random.u8(32..=56)));
            let (mut count, period) = (1000 * random.u32(1..9), random.u32(3..9));
            workload.edit("1000", count);
            workload.set_steps((0..200).map(|step| {
                count += random.u32(1..=2);
                format!(
                    r#"Set({{"count": {count}, "jam": {}}})"#,
                    step / period % 2 == 1
                )
            }));
        },
    );
}

#[test]
fn compressor() {
    check(
        "compressor",
        Panel::UNITFTS035,
        [2919, 16_000],
        |workload, random| {
            workload.panel = pick(WIDE, random);
            let words = [
                ["Πίεση", "μπαρ"],
                ["Тиск у баку", "атм"],
                ["Ciśnienie", "barów"],
            ];
            let [title, unit] = pick(words, random);
            workload.edit("Давление", title);
            workload.edit("бар", unit);
            workload.edit(
                "size: 20",
                format_args!("size: {}", pick([16, 20, 26], random)),
            );
            let mut pressure = 6.2;
            workload.set_steps((0..200).map(|_| {
                pressure = (pressure + random.f64() * 0.6 - 0.3_f64).clamp(0.0, 10.0);
                format!(r#"Set({{"p": {pressure:.2}}})"#)
            }));
        },
    );
}

#[test]
fn trend() {
    check(
        "trend",
        Panel::UNITFTS035,
        [1000, 30_000],
        |workload, random| {
            workload.panel = pick(ANY, random);
            workload.edit("120", random.u8(80..=160));
            workload.edit("n * 5", format_args!("n * {}", random.u8(2..9)));
            workload.edit("n * n * 37", format_args!("n * n * {}", random.u8(20..90)));
            workload.edit("{3 + ", format_args!("{{{} + ", random.u8(2..=5)));
        },
    );
}

#[test]
fn setup() {
    check(
        "setup",
        Panel::UNITFTS043,
        [1600, 6000],
        |workload, random| {
            workload.panel = pick(WIDE, random);
            workload.edit("Network", pick(["Netzwerk", "Réseau", "Red"], random));
            workload.edit("Cancel", pick(["Abbrechen", "Annuler", "Cancelar"], random));
            workload.edit("padding: 6", format_args!("padding: {}", random.u8(2..10)));
            let errands = [
                r#"Tap("tabs/1"), Set({"load": 5#}), Tap("tabs/0")"#,
                r#"Tap("mode"), Tap("mode/#")"#,
                r#"Tap("dhcp")"#,
                r#"Tap("name"), Tap("keyboard/q"), Tap("keyboard/shift"), Tap("keyboard/M"), Tap("keyboard/ok")"#,
                r#"Tap("reset"), Tap("cancel")"#,
            ];
            workload.set_tours(&errands, "Wait(1)", random);
        },
    );
}

#[test]
fn showing_anything_again_costs_eighty_bytes() {
    let setup = [
        "tabs/1",
        "tabs/0",
        "mode",
        "mode/0",
        "reset",
        "cancel",
        "name",
        "keyboard/shift",
        "keyboard/shift",
        "keyboard/ok",
    ];
    let coffee = [
        "latte",
        "back",
        "options",
        "grind",
        "grind/0",
        "levels",
        "drinks",
        "orders/next",
        "orders/previous",
    ];
    for (name, taps) in [("setup", &setup[..]), ("coffee", &coffee)] {
        let mut harness = load(name, Panel::UNITFTS043).start();
        for (round, id) in (0..3).flat_map(|round| taps.iter().map(move |id| (round, id))) {
            harness.take_traffic();
            harness.tap(id).unwrap();
            super::check(&mut harness, if round == 0 { usize::MAX } else { 80 });
            harness.verify().unwrap();
        }
    }
}
