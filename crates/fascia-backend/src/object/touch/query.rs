//! What the back end asks the panel, all through one register. The size of an answer tells its
//! kind, so that a late one is never taken for another.

use fascia_display::Point;
use fascia_portable::prelude::*;
use fascia_wire::unitfts::register;
use fascia_wire::{Encoded, Reply};

use crate::object::capabilities::REGISTERS;

pub const ANSWER_REGISTER: u8 = REGISTERS;
/// The least answers of each kind.
const PLACES: i32 = 1 << 10;
const MEMORIES: i32 = 1 << 21;

#[derive(Clone, Copy)]
pub enum Query {
    Fingers,
    Place,
    Memory,
}

#[derive(Clone, Copy, PartialEq)]
pub enum QueryResult {
    /// How many are on the screen.
    Fingers(i32),
    /// Where the last finger is or was, in the panel's coordinates.
    Place(Point),
    /// The bytes that are free for objects.
    Memory(usize),
}

impl Query {
    pub fn ask(self, commands: &mut Vec<Encoded>) {
        commands.push(match self {
            Self::Fingers => register::count_fingers(ANSWER_REGISTER),
            Self::Place => register::locate_finger(ANSWER_REGISTER, PLACES),
            Self::Memory => register::measure_memory(ANSWER_REGISTER, MEMORIES),
        });
        commands.push(register::ask(ANSWER_REGISTER));
    }
}

impl QueryResult {
    pub fn of(reply: &Reply) -> Option<Self> {
        let &Reply::Integer { register, value } = reply else {
            return None;
        };
        (register == ANSWER_REGISTER.into()).then(|| match value {
            ..PLACES => Self::Fingers(value),
            PLACES..MEMORIES => Self::Place(Point::new(value / 1024 - 1, value % 1024)),
            _ => Self::Memory(((value - MEMORIES) as usize).saturating_mul(1024)),
        })
    }
}
