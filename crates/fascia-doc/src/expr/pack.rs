//! Expressions in a compiled layout: each operation's code, what goes with it, then its arguments.

use fascia_portable::prelude::*;

use super::format::Format;
use super::operator::Operator;
use super::{Builtin, Expr, Op, Template, TemplateForm};
use crate::Value;
#[cfg(feature = "std")]
use crate::compiled::Packer;
use crate::compiled::{Pack, Unpacker, pack};

const LITERAL: u8 = 0;
const FIRST_OPERATOR: u8 = 16;
const FIRST_FUNCTION: u8 = 32;

impl Op {
    pub(super) fn code(&self) -> u8 {
        match self {
            Self::Literal(_) => LITERAL,
            Self::Name(_) => 1,
            Self::Item(_) => 2,
            Self::Rule(_) => 3,
            Self::Format(_) => 4,
            Self::Index => 5,
            Self::Not => 6,
            Self::Negate => 7,
            Self::List => 8,
            Self::Map => 9,
            Self::Join => 10,
            Self::Place(_) => 11,
            Self::Binary(operator) => FIRST_OPERATOR + *operator as u8,
            Self::Call(function) => FIRST_FUNCTION + *function as u8,
        }
    }

    /// Whether it can be evaluated with this many arguments.
    fn takes(&self, count: usize) -> bool {
        match self {
            Self::Literal(_) | Self::Name(_) | Self::Item(_) => count == 0,
            Self::Rule(_) | Self::Format(_) | Self::Not | Self::Negate => count == 1,
            Self::Index | Self::Binary(_) => count == 2,
            Self::Call(function) => function.takes(count),
            Self::List | Self::Map | Self::Join | Self::Place(_) => true,
        }
    }
}

impl Pack for Expr {
    fn unpack(reader: &mut Unpacker) -> Option<Self> {
        let op = match reader.byte()? {
            LITERAL => return Value::unpack(reader).map(Self::literal),
            1 => Op::Name(reader.text()?.into()),
            2 => Op::Item(reader.text()?.into()),
            3 => Op::Rule(reader.text()?.into()),
            4 => Op::Format(Format::unpack(reader)?),
            5 => Op::Index,
            6 => Op::Not,
            7 => Op::Negate,
            8 => Op::List,
            9 => Op::Map,
            10 => Op::Join,
            11 => Op::Place(reader.text()?.into()),
            code @ FIRST_FUNCTION.. => {
                Op::Call(*Builtin::ALL.get(usize::from(code - FIRST_FUNCTION))?)
            }
            code => Op::Binary(*Operator::ALL.get(usize::from(code.checked_sub(FIRST_OPERATOR)?))?),
        };
        let args = Vec::unpack(reader)?;
        op.takes(args.len()).then(|| Self::build(op, args))
    }

    #[cfg(feature = "std")]
    fn pack(&self, writer: &mut Packer) {
        self.op().code().pack(writer);
        match self.op() {
            Op::Literal(value) => return value.pack(writer),
            Op::Name(name) | Op::Item(name) | Op::Rule(name) | Op::Place(name) => writer.text(name),
            Op::Format(format) => format.pack(writer),
            _ => {}
        }
        writer.list(self.args());
    }
}

pack! {
    for Template {
        |reader| match { *reader }.byte()? {
            LITERAL => Some(<(u8, Value)>::unpack(reader)?.1.into()),
            _ => Some(Self(TemplateForm::Bound(Expr::unpack(reader)?))),
        },
        |template, writer| template.expr().pack(writer),
    }
}

impl Template {
    /// Reads one that is constant text, without copying that.
    pub(crate) fn unpack_text(reader: &mut Unpacker) -> Option<&'static str> {
        (reader.array()? == [LITERAL, crate::value::TEXT]).then(|| reader.text())?
    }
}
