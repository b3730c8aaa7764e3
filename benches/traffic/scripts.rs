//! The steps of the workloads that have no script file. Their data is seeded.

use fastrand::Rng;

/// To the settings and back, twenty times.
pub fn screens() -> String {
    r#"Go("settings"), Back, "#.repeat(20)
}

/// To the light theme and back, ten times.
pub fn themes() -> String {
    r#"Theme("light"), Wait(1000), Theme("dark"), Wait(1000), "#.repeat(10)
}

/// Ten times across, each in half a second.
pub fn animation() -> String {
    r#"Set({"right": true, "level": 80}), Wait(600), Set({"right": false, "level": 20}), Wait(600), "#
        .repeat(5)
}

/// 1,000 windows of 100 samples of a random walk, each one sample further.
pub fn chart() -> String {
    let mut random = Rng::with_seed(3);
    let wander = |level: &f64| Some(level + 2.0 * random.f64() - 1.0);
    let samples = std::iter::successors(Some(50.0), wander).take(1099);
    let samples: Vec<String> = samples.map(|sample| format!("{sample:.2}")).collect();
    let step = |window: &[String]| format!(r#"Set({{"trend": [{}]}}), "#, window.join(", "));
    samples.windows(100).map(step).collect()
}

/// Fifty new prices. With every tenth comes another product, and so another QR code.
pub fn prices() -> String {
    let mut random = Rng::with_seed(4);
    let names = ["Robusta beans", "Green tea", "Cocoa", "Chai", "Espresso"];
    let step = |step: usize| {
        let price = f64::from(random.u32(20..100)) / 10.0 - 0.01;
        let mut values = format!(r#""price": {price:.2}, "per_kilo": {:.2}"#, 2.0 * price);
        if step % 10 == 9 {
            let (name, number) = (names[step / 10], random.u32(1000..10_000));
            values += &format!(r#", "name": "{name}", "link": "HTTPS://EXAMPLE.COM/{number}""#);
        }
        format!("Set({{{values}}}), ")
    };
    (0..50).map(step).collect()
}

/// 200 ticks of a filling machine: a count that rises, tanks that drain, and now and then a stop.
pub fn machine() -> String {
    let mut random = Rng::with_seed(5);
    let (mut batch, mut levels) = (1248, [82, 57, 14]);
    let step = |step: usize| {
        batch += random.u32(1..4);
        let mut values = format!(r#""batch": {batch}, "running": {}"#, step % 50 != 25);
        for (tank, level) in levels.iter_mut().enumerate() {
            *level = if *level < 5 { 100 } else { *level } - random.u32(0..2);
            values += &format!(r#", "tanks[{tank}].level": {level}"#);
        }
        format!("Set({{{values}}}), ")
    };
    (0..200).map(step).collect()
}

/// 200 seconds of a pump whose readings wander, while its tank drains.
pub fn pump() -> String {
    let mut random = Rng::with_seed(6);
    let (mut flow, mut pressure, mut speed) = (42.0, 3.2, 1450);
    let step = |seconds: usize| {
        flow += random.f64() - 0.5;
        pressure += (random.f64() - 0.5) / 20.0;
        speed += random.i32(-4..=4);
        let level = 64 - seconds / 5;
        format!(
            r#"Set({{"seconds": {seconds}, "flow": {flow:.1}, "pressure": {pressure:.2}, "speed": {speed}, "level": {level}}}), "#
        )
    };
    (1..=200).map(step).collect()
}

/// 200 seconds of a charging point: three currents that jitter, their power, and its sum.
pub fn charger() -> String {
    let mut random = Rng::with_seed(7);
    let mut energy = 0.0;
    let step = |seconds: usize| {
        let phases = [(); 3].map(|()| f64::from(random.i32(156..=162)) / 10.0);
        let power = phases.iter().sum::<f64>() * 0.23;
        energy += power / 3600.0;
        let charge = 35 + seconds / 80;
        format!(
            r#"Set({{"seconds": {seconds}, "energy": {energy:.3}, "power": {power:.2}, "charge": {charge}, "phases": {phases:?}}}), "#
        )
    };
    (1..=200).map(step).collect()
}
