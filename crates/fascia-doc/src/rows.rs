//! Lists that can stay in flash.

use alloc::borrow::Cow;
use core::fmt;
use core::marker::PhantomData;

use fascia_portable::prelude::*;

#[cfg(feature = "std")]
use crate::compiled::Packer;
use crate::compiled::{BoxedOnPc, Pack, Unpacker, boxed_on_pc};
use crate::{Action, Prop, Property};

/// A list in memory, or in a compiled layout, where each row is unpacked when it is asked for.
#[derive(Clone)]
pub struct Rows<T>(Storage<T>);

#[derive(Clone)]
enum Storage<T> {
    #[cfg(feature = "std")]
    Loaded(Vec<T>),
    /// It stands at their number, which is followed by each row's length and bytes.
    Packed(BoxedOnPc<Unpacker>, PhantomData<T>),
}

/// Values by name, in the order of their names.
pub type Named<T> = Rows<(String, T)>;

/// A row that belongs to a property, and is packed with that first.
pub trait PropRow: Pack + Clone {
    /// The property.
    fn prop(&self) -> Prop;
}

impl PropRow for Property {
    #[inline]
    fn prop(&self) -> Prop {
        self.prop
    }
}

impl PropRow for (Prop, Vec<Action>) {
    #[inline]
    fn prop(&self) -> Prop {
        self.0
    }
}

/// A reader at the start of each packed row.
#[derive(Clone, Default)]
struct Starts {
    reader: Unpacker,
    left: usize,
}

impl Iterator for Starts {
    type Item = Unpacker;

    #[inline]
    fn next(&mut self) -> Option<Unpacker> {
        self.left = self.left.checked_sub(1)?;
        self.reader.row()
    }
}

impl Starts {
    fn of(&(mut reader): &Unpacker) -> Self {
        let left = reader.count().unwrap_or(0);
        Self { reader, left }
    }

    /// A reader at the start of the row for `prop`.
    fn with_prop(mut self, prop: Prop) -> Option<Unpacker> {
        self.find(|row| { *row }.byte() == Some(prop as u8))
    }

    /// A reader at the value of the row for `name`.
    fn after_name(mut self, name: &str) -> Option<Unpacker> {
        self.find_map(|mut row| (row.bytes()? == name.as_bytes()).then_some(row))
    }
}

impl<T> Rows<T> {
    /// Whether it has no row.
    pub fn is_empty(&self) -> bool {
        self.loaded().is_empty() && self.starts().left == 0
    }

    #[inline(always)]
    fn loaded(&self) -> &[T] {
        match &self.0 {
            #[cfg(feature = "std")]
            Storage::Loaded(rows) => rows,
            Storage::Packed(..) => &[],
        }
    }

    #[inline(always)]
    fn packed(&self) -> Option<Starts> {
        match &self.0 {
            #[cfg(feature = "std")]
            Storage::Loaded(_) => None,
            Storage::Packed(reader, _) => Some(Starts::of(reader)),
        }
    }

    #[inline]
    fn starts(&self) -> Starts {
        self.packed().unwrap_or_default()
    }
}

impl<T: Pack + Clone> Rows<T> {
    /// Each row.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self.loaded().iter(), self.starts())
    }

    /// Its rows in memory, to change.
    #[cfg(feature = "std")]
    pub(crate) fn to_mut(&mut self) -> &mut Vec<T> {
        match self.0 {
            Storage::Loaded(ref mut rows) => rows,
            Storage::Packed(..) => {
                *self = Vec::from_iter(self.iter().map(Cow::into_owned)).into();
                self.to_mut()
            }
        }
    }
}

impl<T: PropRow> Rows<T> {
    /// The row for `prop`.
    #[inline]
    pub fn get(&self, prop: Prop) -> Option<Cow<'_, T>> {
        match self.packed() {
            Some(starts) => T::unpack(&mut starts.with_prop(prop)?).map(Cow::Owned),
            None => (self.loaded().iter().find(|row| row.prop() == prop)).map(Cow::Borrowed),
        }
    }

    /// The property of each row, which takes no unpacking.
    pub fn props(&self) -> impl Iterator<Item = Prop> {
        let packed = self.starts().filter_map(|mut row| Prop::unpack(&mut row));
        self.loaded().iter().map(T::prop).chain(packed)
    }

    /// Whether it has a row for `prop`.
    #[inline]
    pub fn has(&self, prop: Prop) -> bool {
        match self.packed() {
            Some(starts) => starts.with_prop(prop).is_some(),
            None => self.loaded().iter().any(|row| row.prop() == prop),
        }
    }
}

impl Rows<Property> {
    /// The value of a property that is constant text.
    pub fn text(&self, prop: Prop) -> Option<&str> {
        let Some(starts) = self.packed() else {
            let property = self.loaded().iter().find(|row| row.prop == prop)?;
            return property.value.constant()?.as_str();
        };
        let mut row = starts.with_prop(prop)?;
        row.byte()?;
        crate::Template::unpack_text(&mut row)
    }
}

impl<T: Pack + Clone> Named<T> {
    /// The value for `name`.
    pub fn find(&self, name: &str) -> Option<Cow<'_, T>> {
        match self.packed() {
            Some(starts) => T::unpack(&mut starts.after_name(name)?).map(Cow::Owned),
            None => Some(Cow::Borrowed(&self.loaded()[self.search(name).ok()?].1)),
        }
    }

    /// The names.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        let packed = self
            .starts()
            .filter_map(|mut row| -> Option<&str> { row.text() });
        let loaded = self.loaded().iter().map(|(name, _)| name.as_str());
        loaded.chain(packed)
    }

    #[cfg(feature = "std")]
    pub(crate) fn insert(&mut self, name: &str, value: T) {
        self.to_mut();
        match self.search(name) {
            Ok(at) => self.to_mut()[at].1 = value,
            Err(at) => self.to_mut().insert(at, (name.into(), value)),
        }
    }

    /// Adds the rows whose names it lacks.
    #[cfg(feature = "std")]
    pub(crate) fn fill(&mut self, more: impl IntoIterator<Item = (String, T)>) {
        let rows = self.to_mut();
        rows.extend(more);
        rows.sort_by(|a, b| a.0.cmp(&b.0));
        rows.dedup_by(|later, first| later.0 == first.0);
    }

    fn search(&self, name: &str) -> Result<usize, usize> {
        (self.loaded()).binary_search_by(|(own, _)| own.as_str().cmp(name))
    }
}

/// The rows of a [`Rows`].
#[derive(Clone)]
pub struct Iter<'a, T>(core::slice::Iter<'a, T>, Starts);

impl<'a, T: Pack + Clone> Iterator for Iter<'a, T> {
    type Item = Cow<'a, T>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self.0.next() {
            Some(row) if cfg!(feature = "std") => Some(Cow::Borrowed(row)),
            _ => T::unpack(&mut self.1.next()?).map(Cow::Owned),
        }
    }
}

impl<'a, T: Pack + Clone> IntoIterator for &'a Rows<T> {
    type Item = Cow<'a, T>;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        #[cfg(feature = "std")]
        return Self(Storage::Loaded(Vec::new()));
        #[cfg(not(feature = "std"))]
        Self(Storage::Packed(Unpacker::default(), PhantomData))
    }
}

#[cfg(feature = "std")]
impl<T> From<Vec<T>> for Rows<T> {
    fn from(rows: Vec<T>) -> Self {
        Self(Storage::Loaded(rows))
    }
}

impl<T: Pack + Clone + PartialEq> PartialEq for Rows<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other)
    }
}

impl<T: Pack + Clone + fmt::Debug> fmt::Debug for Rows<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<T: Pack + Clone> Pack for Rows<T> {
    fn unpack(reader: &mut Unpacker) -> Option<Self> {
        Some(Self(Storage::Packed(
            boxed_on_pc(reader.follow()?),
            PhantomData,
        )))
    }

    #[cfg(feature = "std")]
    fn pack(&self, writer: &mut Packer) {
        writer.share(|writer| {
            writer.number(self.iter().count() as u64);
            for row in self {
                let bytes = writer.apart(|writer| row.pack(writer));
                writer.number(bytes.len() as u64);
                writer.put(&bytes);
            }
        });
    }
}
