//! Compiled layouts: documents as bytes that can stay in flash.
//!
//! | Bytes | What |
//! |---|---|
//! | 4 | `FSCA` |
//! | 4 | The version: a hash of Fascia's own version and of the tables that the bytes refer to |
//! | 4 | A CRC-32 of all that follows |
//! | 8 | The features that it needs |
//! | 4 | The length of the document's part |
//! | 4 | The offset in that part of the [`Header`], which the document follows |
//! | | The document's part, in the form that `pack` describes |
//! | | The pictures and glyphs, to the end |
//!
//! Loading unpacks the state's defaults and the tree of nodes. Properties, actions, looks and
//! translations stay where they are, as [`Rows`](crate::Rows).

#[cfg(feature = "std")]
mod features;
mod pack;
#[cfg(feature = "std")]
mod specialise;

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, Features, fnv};

#[cfg(feature = "std")]
pub use self::pack::Packer;
pub(crate) use self::pack::{BoxedOnPc, boxed_on_pc, pack, pack_fields};
pub use self::pack::{Pack, Unpacker};
use crate::expr::Builtin;
use crate::schema::SPELLINGS;
use crate::{ActionKind, Document, Kind, Prop};

const MAGIC: [u8; 4] = *b"FSCA";
const CHECKSUM: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);

/// Raise this when the form changes between releases in a way that the tables do not show.
const REVISION: u64 = 2;

const VERSION: u32 = {
    const fn add(hash: u64, text: &str) -> u64 {
        fnv::bytes(hash, text.as_bytes()).rotate_left(7)
    }
    let mut hash = add(REVISION, env!("CARGO_PKG_VERSION"));
    macro_rules! add_names {
        ($($table:ty),*) => {$(
            let mut at = 0;
            while at < <$table>::ALL.len() {
                hash = add(hash, <$table>::ALL[at].name());
                at += 1;
            }
        )*};
    }
    add_names!(Kind, Prop, ActionKind, Feature, Builtin);
    let mut at = 0;
    while at < SPELLINGS.len() {
        hash = add(hash, SPELLINGS[at]);
        at += 1;
    }
    hash as u32
};

/// A compiled layout that was made by this version of Fascia, and is whole.
#[derive(Clone)]
pub struct Compiled {
    features: Features,
    header: Header,
    document: Unpacker,
    media: &'static [u8],
}

/// What a layout was compiled for.
#[derive(Debug, Clone, Default)]
pub struct Header {
    /// The names of the panel models.
    pub panels: Vec<String>,
    /// The rotation that it starts in, in quarter turns clockwise.
    pub quarter_turns: u8,
    /// Whether it can also be shown turned by a quarter from there.
    pub turns: bool,
}

pack_fields!(Header {
    panels,
    quarter_turns,
    turns
});

/// Why bytes are not run as a layout.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// They never were one.
    #[error("this is not a compiled Fascia layout")]
    Foreign,
    /// Another version of Fascia made them.
    #[error("the layout was compiled by another version of Fascia; compile it again")]
    Stale,
    /// They have changed or been cut short.
    #[error("the compiled layout is damaged; compile it again")]
    Damaged,
    /// They use a part of the runtime that this firmware lacks.
    #[error("the layout needs code that this firmware lacks; build the firmware with the layout")]
    NotLinked,
}

impl Compiled {
    /// Checks the bytes that the compiler made.
    pub fn new(bytes: &'static [u8]) -> Result<Self, Refusal> {
        let mut reader = Unpacker::new(bytes, 0);
        if reader.array() != Some(MAGIC) {
            return Err(Refusal::Foreign);
        }
        if reader.array().ok_or(Refusal::Damaged)? != VERSION.to_le_bytes() {
            return Err(Refusal::Stale);
        }
        let compiled = Self::read(reader, bytes).ok_or(Refusal::Damaged)?;
        match compiled.features.0 & !Features::linked().0 {
            0 => Ok(compiled),
            _ => Err(Refusal::NotLinked),
        }
    }

    fn read(mut reader: Unpacker, bytes: &'static [u8]) -> Option<Self> {
        let mut word = || reader.array().map(u32::from_le_bytes);
        if word()? != CHECKSUM.checksum(bytes.get(12..)?) {
            return None;
        }
        let features = Features(u64::from(word()?) | u64::from(word()?) << 32);
        let (length, start) = (word()?, word()?);
        let (part, media) = bytes.get(28..)?.split_at_checked(length as usize)?;
        let mut document = Unpacker::new(part, start);
        Some(Self {
            features,
            header: Header::unpack(&mut document)?,
            document,
            media,
        })
    }

    /// Unpacks its document.
    pub fn document(&self) -> Result<Document, Refusal> {
        let mut document = Document::unpack(&mut { self.document }).ok_or(Refusal::Damaged)?;
        document.media = Some(self.media);
        Ok(document)
    }

    /// The name of its panel model, if it was compiled for only one.
    pub fn panel(&self) -> Option<&str> {
        match &self.header.panels[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// Whether it was compiled for this model in this rotation.
    pub fn suits(&self, panel: &str, quarter_turns: u8) -> bool {
        let header = &self.header;
        header.panels.iter().any(|own| own == panel)
            && (header.turns || header.quarter_turns % 2 == quarter_turns % 2)
    }

    /// The rotation that it starts in, in quarter turns clockwise.
    pub fn quarter_turns(&self) -> u8 {
        self.header.quarter_turns % 4
    }

    /// The parts of the runtime that it needs.
    pub fn features(&self) -> Features {
        self.features
    }

    /// The bytes for a document that [`Document::specialised`] made, with its pictures and glyphs.
    #[cfg(feature = "std")]
    pub fn write(
        document: &Document,
        header: &Header,
        features: Features,
        media: &[u8],
    ) -> Vec<u8> {
        let mut writer = Packer::default();
        let start = writer.share(|writer| {
            header.pack(writer);
            document.pack(writer);
        });
        let part = writer.shared;
        let [length, start] = [part.len(), start].map(|number| (number as u32).to_le_bytes());
        Self::seal(&[&features.0.to_le_bytes()[..], &length, &start, &part, media].concat())
    }

    /// Puts the magic, the version and the checksum before `body`.
    #[cfg(feature = "std")]
    pub fn seal(body: &[u8]) -> Vec<u8> {
        let checksum = CHECKSUM.checksum(body).to_le_bytes();
        [&MAGIC[..], &VERSION.to_le_bytes(), &checksum, body].concat()
    }
}

impl core::fmt::Debug for Compiled {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.header.fmt(f)
    }
}
