//! The operators between two values.

use core::cmp::Ordering;

use fascia_portable::prelude::*;

use super::format::Format;
use crate::{Value, ValueError};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    LessOrEqual,
    GreaterOrEqual,
    Less,
    Greater,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// Each operator's sign and how tightly it binds. A sign comes before any that starts it.
pub(super) const OPERATORS: [(&str, Operator, u8); 13] = [
    ("||", Operator::Or, 1),
    ("&&", Operator::And, 2),
    ("==", Operator::Equal, 3),
    ("!=", Operator::NotEqual, 3),
    ("<=", Operator::LessOrEqual, 4),
    (">=", Operator::GreaterOrEqual, 4),
    ("<", Operator::Less, 4),
    (">", Operator::Greater, 4),
    ("+", Operator::Add, 5),
    ("-", Operator::Subtract, 5),
    ("*", Operator::Multiply, 6),
    ("/", Operator::Divide, 6),
    ("%", Operator::Remainder, 6),
];

impl Operator {
    pub(super) const ALL: [Self; OPERATORS.len()] = {
        let (mut all, mut at) = ([Self::Or; OPERATORS.len()], 0);
        while at < all.len() {
            all[OPERATORS[at].1 as usize] = OPERATORS[at].1;
            at += 1;
        }
        all
    };

    pub(super) fn apply(self, left: &Value, right: &Value) -> Result<Value, ValueError> {
        let order = |test: fn(Ordering) -> bool| match left.compare(right) {
            Some(order) => Ok(test(order).into()),
            // NaN is neither above nor below anything.
            None => self.numbers(left, right).map(|_| false.into()),
        };
        let arithmetic = |whole: fn(i64, i64) -> Option<i64>, real: fn(f64, f64) -> f64| {
            if let (Value::Int(a), Value::Int(b)) = (left, right)
                && let Some(exact) = whole(*a, *b)
            {
                return Ok(Value::Int(exact));
            }
            self.numbers(left, right)
                .map(|(a, b)| Value::Float(real(a, b)))
        };
        match self {
            Self::Or => Ok((left.is_truthy() || right.is_truthy()).into()),
            Self::And => Ok((left.is_truthy() && right.is_truthy()).into()),
            Self::Equal => Ok((left == right).into()),
            Self::NotEqual => Ok((left != right).into()),
            Self::LessOrEqual => order(Ordering::is_le),
            Self::GreaterOrEqual => order(Ordering::is_ge),
            Self::Less => order(Ordering::is_lt),
            Self::Greater => order(Ordering::is_gt),
            Self::Add => match (left, right) {
                (Value::List(a), Value::List(b)) => {
                    let joined: Value = a.iter().chain(b.iter()).collect();
                    joined.check_limits().map(|()| joined)
                }
                (Value::Text(_), _) | (_, Value::Text(_)) => {
                    let mut text = Format::plain(left)?;
                    Format::default()
                        .write(right, &mut text)
                        .map(|()| text.into())
                }
                _ => arithmetic(i64::checked_add, sum),
            },
            Self::Subtract => arithmetic(i64::checked_sub, |a, b| sum(a, -b)),
            Self::Multiply => arithmetic(i64::checked_mul, |a, b| a * b),
            Self::Divide => arithmetic(
                |a, b| a.checked_div(b).filter(|whole| whole * b == a),
                |a, b| a / b,
            ),
            // Never negative, so that `(page - 1) % 3` wraps round.
            Self::Remainder => arithmetic(i64::checked_rem_euclid, |a, b| a.rem_euclid(b)),
        }
    }

    pub(super) fn numbers(self, left: &Value, right: &Value) -> Result<(f64, f64), ValueError> {
        left.as_f64().zip(right.as_f64()).ok_or_else(|| {
            let sign = OPERATORS
                .iter()
                .find(|row| row.1 == self)
                .map_or("", |row| row.0);
            ValueError::new(format!(
                "`{sign}` cannot take {} and {}",
                left.describe(),
                right.describe()
            ))
            .with_help("it takes two numbers; `number(text)` reads one from text")
        })
    }
}

/// `a + b` to fifteen digits of the larger, so that steps of 0.1 add up as they do on paper.
fn sum(a: f64, b: f64) -> f64 {
    let decimals = 14.0 - a.abs().max(b.abs()).log10().floor();
    // Beyond this range a power of ten is not exact.
    if !(0.0..=22.0).contains(&decimals) {
        return a + b;
    }
    let scale = 10_f64.powi(decimals as i32);
    ((a + b) * scale).round() / scale
}
