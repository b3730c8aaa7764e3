//! No stream of bytes, touches and pauses may panic or hang a simulator.
//!
//! `FASCIA_SEEDS` sets the number of runs for each model.

use std::time::Duration;

use fascia_panel::{Family, MODELS, Model};
use fascia_sim::{Noise, Options, Quirks, Simulator};
use fastrand::Rng;

use crate::common::{control, data};

const ESC_SAMPLE: &[u8] = b"#DL#ZF4,#ZZ2,2,#ZL5,5,a|~b~\\@\r#GZ3,3,#GV3,#GD0,0,99,60,#RT1,1,40,40,14,\
    #BR1,2,2,90,20,0,100,1,2,#BA1,50,#AB1,#AR1,#AK5,30,60,60,1,2,LOn\r#AP1,1,#AH0,0,99,60,#AD0,0,50,50,3,\
    #CS1,1,20,20,#CK30,30,#UZ2,2,#UC3,3,#UL1,1,\x08\x02ab#UH0,0,9,9,#DO1,#TW0,0,30,30,0,#TP2,2,text\n\
    #VE1,200=-123.45;100=0\r#VS1,#DZ3,1,#DV1,1,#FZ1,2,#RF0,0,9,9,3,#DU#QI0,0,9,9,#EW250,2,ab#X1,";
const UNITFTS_SAMPLE: &[u8] =
    b"#CFC1,$FF0000,100\n#GRR1,1,10,100,1,50,40,5\n#SSP2,1,20,60,5,'a|b'\n\
    #OPA2,30,30\n#OGA3,1-2\n#VRI0,5\n#XCB50\n#OVI1,0\n#ODI1\n";

#[test]
fn random_and_mutated_streams() {
    let seeds = std::env::var("FASCIA_SEEDS").map_or(25, |count| count.parse().unwrap());
    for model in MODELS.iter().filter(|model| {
        !matches!(
            model.name,
            "unitfts020"
                | "unitfts035"
                | "unitfts043"
                | "edip160"
                | "ediptft43"
                | "ediptft57"
                | "ediptft70"
        )
    }) {
        (0..seeds).for_each(|seed| run(model, seed));
    }
}

#[test]
fn the_clock_may_jump_to_its_end() {
    for model in &MODELS {
        let options = Options {
            baud: Some(0),
            ..Options::default()
        };
        let mut panel = Simulator::with_options(model, options);
        panel.write(&data(b"#DZ3,1,#DV1,1,#YL9,"));
        panel.advance(Duration::MAX);
        panel.write(&data(b"#X9,#DL"));
        panel.advance(Duration::MAX);
        panel.finish();
        assert_eq!((panel.now(), panel.bytes_in_flight()), (Duration::MAX, 0));
    }
}

fn run(model: &'static Model, seed: u64) {
    let mut random = Rng::with_seed(seed);
    let options = Options {
        quirks: Quirks::unknowns(seed),
        baud: random.bool().then_some(115_200),
        noise: Noise::cable(seed, 0.002 * f64::from(random.u8(..2)), 0.05),
        ..Options::default()
    };
    let mut panel = Simulator::with_options(model, options);
    for _ in 0..60 {
        let bytes = stream(model, &mut random);
        let (x, y) = (random.i32(-5..130), random.i32(-5..70));
        match random.u8(..20) {
            0..=8 => panel.write_raw(&bytes),
            9 | 10 => bytes
                .chunks(120)
                .for_each(|chunk| panel.write(&data(chunk))),
            11 => panel.write(&bytes),
            12 => panel.write(&control(
                &[pick(b"SRIPDATGCB", &mut random), 1, 7][..random.usize(..4)],
            )),
            13 | 14 => panel.press(x, y),
            15 => panel.drag(x, y),
            16 => panel.finish(),
            17 => panel.wake(),
            _ => panel.advance(Duration::from_millis(random.u64(..3000))),
        }
        let now = panel.now();
        assert!(
            panel.next_event().is_none_or(|time| time > now),
            "{} seed {seed}",
            model.name
        );
    }
    panel.finish();
    let picture = panel.picture();
    assert_eq!(
        picture.width() * picture.height(),
        u32::from(model.width) * u32::from(model.height)
    );
}

fn stream(model: &Model, random: &mut Rng) -> Vec<u8> {
    let sample = if model.family == Family::UniTfts {
        UNITFTS_SAMPLE
    } else {
        ESC_SAMPLE
    };
    match random.u8(..5) {
        0 => (0..random.usize(..100)).map(|_| random.u8(..)).collect(),
        1 | 2 => {
            let mut bytes = sample[random.usize(..sample.len())..].to_vec();
            for _ in 0..random.usize(..12) {
                let index = random.usize(..bytes.len());
                match bytes[index] {
                    b'0'..=b'9' if random.bool() => bytes.insert(index, random.u8(b'0'..=b'9')),
                    b'0'..=b'9' => bytes[index] = random.u8(b'0'..=b'9'),
                    _ => bytes[index] = random.u8(..),
                }
            }
            bytes
        }
        _ => (0..20).flat_map(|_| binary_command(random)).collect(),
    }
}

/// Likely letters, then mostly small arguments, then zeros to end it.
fn binary_command(random: &mut Rng) -> Vec<u8> {
    let mut bytes = vec![
        0x1B,
        pick(b"AABBCDEFGMNPQRSTUVYZ+", random),
        random.u8(b'@'..=b'Z'),
    ];
    bytes.extend(
        (0..random.usize(..12)).map(|_| pick(&[0, 0, 1, 1, 1, 2, 3, 15, 20, 63, 255], random)),
    );
    bytes.extend([0; 12]);
    bytes
}

fn pick(bytes: &[u8], random: &mut Rng) -> u8 {
    bytes[random.usize(..bytes.len())]
}
