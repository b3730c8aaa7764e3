//! The bytes of a compiled layout.
//!
//! A number is LEB128. A text or a list of rows is written once, and is named by its offset.
//! Reading never panics, whatever the bytes.
//!
//! It is no serde format because a row has to be found and read where it lies in flash, without the rest.

use fascia_display::{Color, Paint};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use crate::limits;

/// What a compiled layout can hold.
pub trait Pack: Sized {
    /// Reads one, or `None` if the bytes are not one.
    fn unpack(reader: &mut Unpacker) -> Option<Self>;

    /// Writes it.
    #[cfg(feature = "std")]
    fn pack(&self, writer: &mut Packer);
}

/// What only a compiled layout has. A PC seldom runs one, so there it takes only a pointer's room.
#[cfg(feature = "std")]
pub(crate) type BoxedOnPc<T> = Box<T>;
#[cfg(not(feature = "std"))]
pub(crate) type BoxedOnPc<T> = T;

pub(crate) fn boxed_on_pc<T>(value: T) -> BoxedOnPc<T> {
    BoxedOnPc::from(value)
}

/// A place in a compiled layout.
#[derive(Clone, Copy, Default)]
pub struct Unpacker {
    bytes: &'static [u8],
    at: u32,
    /// How many lists within lists are being read.
    depth: u16,
}

impl Unpacker {
    pub(crate) fn new(bytes: &'static [u8], at: u32) -> Self {
        Self {
            bytes,
            at,
            depth: 0,
        }
    }

    pub(crate) fn take(&mut self, length: usize) -> Option<&'static [u8]> {
        let taken = self.bytes.get(self.at as usize..)?.get(..length)?;
        self.at += length as u32;
        Some(taken)
    }

    pub(crate) fn byte(&mut self) -> Option<u8> {
        let byte = *self.bytes.get(self.at as usize)?;
        self.at += 1;
        Some(byte)
    }

    pub(crate) fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    pub(crate) fn number(&mut self) -> Option<u64> {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7F).checked_shl(shift)?;
            shift += 7;
            if byte < 0x80 {
                return Some(number);
            }
        }
    }

    /// A number of things that each take a byte or more, or an offset.
    pub(crate) fn count(&mut self) -> Option<usize> {
        let count = self.number()?;
        (count <= self.bytes.len() as u64).then_some(count as usize)
    }

    /// Passes over a length and that many bytes, and gives a reader at the first of them.
    pub(crate) fn row(&mut self) -> Option<Self> {
        let length = self.count()?;
        let row = *self;
        self.take(length).map(|_| row)
    }

    /// Reads an offset, and gives a reader there.
    pub(crate) fn follow(&mut self) -> Option<Self> {
        Some(Self::new(self.bytes, self.count()? as u32))
    }

    pub(crate) fn bytes(&mut self) -> Option<&'static [u8]> {
        let mut there = self.follow()?;
        let length = there.count()?;
        there.take(length)
    }

    pub(crate) fn text(&mut self) -> Option<&'static str> {
        core::str::from_utf8(self.bytes()?).ok()
    }

    /// One of `all`, by its position.
    pub(crate) fn choice<T: Copy>(&mut self, all: &[T]) -> Option<T> {
        all.get(usize::from(self.byte()?)).copied()
    }
}

/// Writes a compiled layout.
#[cfg(feature = "std")]
#[derive(Default)]
pub struct Packer {
    /// What offsets point into.
    pub(super) shared: Vec<u8>,
    offsets: fascia_portable::HashMap<Vec<u8>, usize>,
    current: Vec<u8>,
}

#[cfg(feature = "std")]
impl Packer {
    pub(crate) fn put(&mut self, bytes: &[u8]) {
        self.current.extend(bytes);
    }

    pub(crate) fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.current.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.current.push(number as u8);
    }

    /// The bytes that `write` makes, which are not written.
    pub(crate) fn apart(&mut self, write: impl FnOnce(&mut Self)) -> Vec<u8> {
        let outer = core::mem::take(&mut self.current);
        write(self);
        core::mem::replace(&mut self.current, outer)
    }

    /// Writes the offset of what `write` makes, and that itself unless it is there already.
    pub(crate) fn share(&mut self, write: impl FnOnce(&mut Self)) -> usize {
        let bytes = self.apart(write);
        let offset = *self.offsets.entry(bytes).or_insert_with_key(|bytes| {
            self.shared.extend(bytes);
            self.shared.len() - bytes.len()
        });
        self.number(offset as u64);
        offset
    }

    pub(crate) fn text(&mut self, text: &str) {
        self.share(|writer| {
            writer.number(text.len() as u64);
            writer.put(text.as_bytes());
        });
    }

    pub(crate) fn list<T: Pack>(&mut self, items: &[T]) {
        self.number(items.len() as u64);
        for item in items {
            item.pack(self);
        }
    }
}

/// Implements [`Pack`] from one expression that reads and one that writes.
macro_rules! pack {
    ($($([$($generic:tt)*])? for $type:ty { |$reader:ident| $read:expr, |$value:pat_param, $writer:ident| $write:expr $(,)? })*) => {$(
        impl $(<$($generic)*>)? $crate::compiled::Pack for $type {
            fn unpack($reader: &mut $crate::compiled::Unpacker) -> Option<Self> {
                $read
            }

            #[cfg(feature = "std")]
            fn pack(&self, $writer: &mut $crate::compiled::Packer) {
                let $value = self;
                $write;
            }
        }
    )*};
}

/// Implements [`Pack`] for structs, field by field.
macro_rules! pack_fields {
    ($($type:ty { $($field:ident),* $(, ..$rest:expr)? $(,)? })*) => {$(
        $crate::compiled::pack! {
            for $type {
                |reader| Some(Self { $($field: $crate::compiled::Pack::unpack(reader)?,)* $(..$rest)? }),
                |value, writer| { $($crate::compiled::Pack::pack(&value.$field, writer);)* }
            }
        }
    )*};
}

pub(crate) use {pack, pack_fields};

pack! {
    for u8 { |reader| reader.byte(), |byte, writer| writer.put(&[*byte]) }
    for bool { |reader| reader.choice(&[false, true]), |flag, writer| writer.put(&[u8::from(*flag)]) }
    for u32 { |reader| reader.number()?.try_into().ok(), |number, writer| writer.number((*number).into()) }
    for char { |reader| char::from_u32(u32::unpack(reader)?), |sign, writer| writer.number((*sign).into()) }
    for f32 {
        |reader| Some(f32::from_le_bytes(reader.array()?)).filter(|number| number.is_finite()),
        |number, writer| writer.put(&number.to_le_bytes()),
    }
    for String { |reader| reader.text().map(Self::from), |text, writer| writer.text(text) }
    [A: Pack, B: Pack] for (A, B) {
        |reader| Some((A::unpack(reader)?, B::unpack(reader)?)),
        |(a, b), writer| { a.pack(writer); b.pack(writer) },
    }
    [T: Pack] for Option<T> {
        |reader| if bool::unpack(reader)? { T::unpack(reader).map(Some) } else { Some(None) },
        |option, writer| writer.list(option.as_slice()),
    }
    [T: Pack] for Vec<T> { |reader| unpack_list(reader), |items, writer| writer.list(items) }
    [T: Pack] for Box<[T]> { |reader| unpack_list(reader).map(Self::from), |items, writer| writer.list(items) }
    [T: Pack] for Arc<[T]> { |reader| unpack_list(reader).map(Self::from), |items, writer| writer.list(items) }
    [T: Pack] for Arc<T> { |reader| T::unpack(reader).map(Self::new), |item, writer| T::pack(item, writer) }
    [T: Pack, const N: usize] for [T; N] {
        |reader| unpack_list(reader)?.try_into().ok(),
        |items, writer| writer.list(items),
    }
    for Paint {
        |reader| {
            let (kind, from) = (reader.byte()?, Color::unpack(reader)?);
            Some(match kind {
                0 => Self::Solid(from),
                1 => Self::Vertical(from, Color::unpack(reader)?),
                _ => Self::Horizontal(from, Color::unpack(reader)?),
            })
        },
        |paint, writer| match *paint {
            Self::Solid(color) => (0_u8, color).pack(writer),
            Self::Vertical(from, to) => (1_u8, (from, to)).pack(writer),
            Self::Horizontal(from, to) => (2_u8, (from, to)).pack(writer),
        },
    }
}

pack_fields!(Color { r, g, b, a });

/// Every tree recurs through here, so this is where depth is bounded.
fn unpack_list<T: Pack>(reader: &mut Unpacker) -> Option<Vec<T>> {
    let count = reader.count()?;
    if usize::from(reader.depth) > 3 * limits::NODE_DEPTH {
        return None;
    }
    reader.depth += 1;
    let mut items = Vec::with_capacity(count.min(64));
    for _ in 0..count {
        items.push(T::unpack(reader)?);
    }
    reader.depth -= 1;
    Some(items)
}
