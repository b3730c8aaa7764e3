//! Floats as decimal figures, and back.
//!
//! Those of `core` take 40 KB of flash. Writing here is exact, and so is reading, up to 15 figures.

use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

/// The exact figures of a float's size, with no zero at either end.
pub(crate) struct Figures {
    /// From 0 to 9 each.
    figures: Vec<u8>,
    /// How many stand before the point. It may be more than there are, or below zero.
    point: i32,
}

impl Figures {
    /// `number` must be finite.
    pub(crate) fn of(number: f64) -> Self {
        let bits = number.to_bits();
        let (fraction, biased) = (bits & ((1 << 52) - 1), (bits >> 52 & 0x7FF) as i32);
        let whole = fraction | u64::from(biased != 0) << 52;
        let zeros = whole.trailing_zeros().min(52);
        let (mut carry, exponent) = (whole >> zeros, biased.max(1) - 1075 + zeros as i32);
        // It is `carry * 2^exponent`, and `2^-n` is `5^n / 10^n`. The figures run backwards here.
        let (base, mut left) = (
            if exponent < 0 { 5_u32 } else { 2 },
            exponent.unsigned_abs(),
        );
        let mut figures = Vec::with_capacity(56);
        loop {
            while carry > 0 {
                figures.push((carry % 10) as u8);
                carry /= 10;
            }
            if left == 0 || figures.is_empty() {
                break;
            }
            let step = left.min(12);
            let (factor, mut rest) = (base.pow(step), 0);
            for figure in &mut figures {
                rest += u32::from(*figure) * factor;
                (*figure, rest) = ((rest % 10) as u8, rest / 10);
            }
            (carry, left) = (rest.into(), left - step);
        }
        figures.reverse();
        let point = figures.len() as i32 + exponent.min(0);
        Self { figures, point }.trimmed()
    }

    /// With only its first `count` figures. A tie goes to the even one.
    pub(crate) fn rounded(mut self, count: i32) -> Self {
        let Ok(count) = usize::try_from(count) else {
            self.figures.clear();
            return self.trimmed();
        };
        let rises = match self.figures.split_at_checked(count) {
            Some((kept, [5])) => kept.last().is_some_and(|last| last % 2 == 1),
            Some((_, [next, ..])) => *next >= 5,
            _ => false,
        };
        self.figures.truncate(count);
        if rises {
            while self.figures.pop_if(|last| *last == 9).is_some() {}
            match self.figures.last_mut() {
                Some(last) => *last += 1,
                None => {
                    self.figures.push(1);
                    self.point += 1;
                }
            }
        }
        self.trimmed()
    }

    /// Without an exponent, and with at least this many decimals.
    fn plain(&self, decimals: usize) -> String {
        let end = (self.point + decimals as i32).max(self.figures.len() as i32);
        let mut text = String::new();
        for at in (self.point - 1).min(0)..end {
            if at == self.point {
                text.push('.');
            }
            let figure = usize::try_from(at).ok().and_then(|at| self.figures.get(at));
            text.push(char::from(b'0' + figure.unwrap_or(&0)));
        }
        text
    }

    /// As a label shows it: with an exponent only if it is tiny or huge.
    pub(crate) fn shown(mut self) -> String {
        if (-8..=18).contains(&self.point) {
            return self.plain(0);
        }
        let exponent = core::mem::replace(&mut self.point, 1) - 1;
        format!("{}e{exponent}", self.plain(0))
    }

    fn trimmed(mut self) -> Self {
        while self.figures.pop_if(|last| *last == 0).is_some() {}
        if self.figures.is_empty() {
            self.point = 1;
        }
        self
    }
}

/// What `format!("{number:.decimals$}")` gives.
pub fn fixed(number: f64, decimals: usize) -> String {
    let mut text = if number.is_nan() {
        return "NaN".into();
    } else if number.is_infinite() {
        "inf".into()
    } else {
        let scaled = number.abs() * 10_f64.powi(decimals as i32);
        let is_clear = decimals < 10 && scaled < 1e9 && (scaled - scaled.round()).abs() < 0.499;
        // Away from a tie, the few figures of the scaled number do.
        let mut figures = Figures::of(if is_clear { scaled.round() } else { number });
        figures.point -= if is_clear { decimals as i32 } else { 0 };
        let count = figures.point + decimals as i32;
        figures.rounded(count).plain(decimals)
    };
    if number.is_sign_negative() {
        text.insert(0, '-');
    }
    text
}

/// The float that `text` spells. In firmware, one with more than 15 figures or an exponent beyond
/// 22 may be off in its last few bits.
pub fn parse(text: &str) -> Option<f64> {
    if linked(Feature::Desktop) {
        return text.parse().ok();
    }
    let size = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (figures, mut exponent) = match size.bytes().position(|byte| byte | 0x20 == b'e') {
        Some(at) => (
            &size[..at],
            size[at + 1..].parse::<i64>().ok()?.clamp(-9999, 9999),
        ),
        None => (size, 0),
    };
    let (mut whole, mut has_point, mut has_figure) = (0_u64, false, false);
    for byte in figures.bytes() {
        match byte {
            b'.' if !has_point => has_point = true,
            b'0'..=b'9' if whole < 10_u64.pow(18) => {
                whole = 10 * whole + u64::from(byte - b'0');
                exponent -= i64::from(has_point);
            }
            b'0'..=b'9' => exponent += i64::from(!has_point),
            _ => return None,
        }
        has_figure |= byte != b'.';
    }
    while whole != 0 && whole % 10 == 0 {
        (whole, exponent) = (whole / 10, exponent + 1);
    }
    let mut number = whole as f64;
    while exponent != 0 {
        // Powers of ten up to this one are exact.
        let step = exponent.clamp(-22, 22);
        let scale = 10_f64.powi(step.abs() as i32);
        number = if step < 0 {
            number / scale
        } else {
            number * scale
        };
        exponent -= step;
    }
    has_figure.then_some(if text.starts_with('-') {
        -number
    } else {
        number
    })
}

/// A number such as `21.50`, without sign or exponent, as a count of its last figure, and its decimals.
pub fn units(figures: &str) -> Option<(i32, usize)> {
    let (whole, decimals) = figures.split_once('.').unwrap_or((figures, ""));
    let mut units = 0_i32;
    for figure in whole.bytes().chain(decimals.bytes()) {
        units = units
            .checked_mul(10)?
            .checked_add(char::from(figure).to_digit(10)? as i32)?;
    }
    Some((units, decimals.len()))
}

/// The `f64` with the same shortest decimal form, so that 21.6 does not become 21.600000381.
pub(crate) fn widened(number: f32) -> f64 {
    let exact = f64::from(number);
    let least = if number.is_normal() { 6 } else { 1 };
    let forms = (least..=9).take_while(|_| number.is_finite() && number != 0.0);
    // Of two forms that are equally near, the larger counts.
    let nudged = exact.abs().next_up();
    let mut forms = forms.filter_map(|count| parse(&Figures::of(nudged).rounded(count).shown()));
    let found = forms.find(|form| *form as f32 == number.abs());
    found.map_or(exact, |size| size.copysign(exact))
}

#[cfg(test)]
mod tests {
    use fascia_portable::{Features, with_features};

    use super::*;

    fn numbers() -> impl Iterator<Item = f64> {
        let mut random = fastrand::Rng::with_seed(1);
        let edges = [
            0.0,
            -0.0,
            0.5,
            1.5,
            2.5,
            0.125,
            9.995,
            999.5,
            0.04,
            1e22,
            5e-324,
            f64::MAX,
        ];
        edges
            .into_iter()
            .chain((0..3000).map(move |at| match at % 3 {
                0 => f64::from_bits(random.u64(..)),
                1 => f64::from(random.i32(-99999..99999)) / 10_f64.powi(random.i32(0..6)),
                _ => f64::from(random.i32(-999..999)) / 16.0,
            }))
    }

    #[test]
    fn writes_what_core_writes() {
        for number in numbers().chain([f64::NAN, f64::INFINITY, f64::NEG_INFINITY]) {
            for decimals in [0, 1, 2, 3, 17] {
                assert_eq!(fixed(number, decimals), format!("{number:.decimals$}"));
            }
        }
    }

    #[test]
    fn widens_by_the_shortest_form() {
        for number in numbers()
            .map(|number| number as f32)
            .filter(|number| !number.is_nan())
        {
            assert_eq!(widened(number), number.to_string().parse::<f64>().unwrap());
        }
    }

    #[test]
    fn firmware_reads_what_core_reads() {
        let written = numbers().filter(|number| (1e-7..1e15).contains(&number.abs()));
        let odd = [
            "", ".", "-", "1.", ".5", "+2", "1e", "e1", "1e+3", "1.2.3", "1e999", "0e999", "é",
        ];
        for text in written
            .map(|number| format!("{number:.14e}"))
            .chain(odd.map(String::from))
        {
            let read = with_features(Features::default(), || parse(&text));
            assert_eq!(read, text.parse().ok(), "{text}");
        }
    }
}
