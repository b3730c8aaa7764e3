//! The words that some properties choose from.

/// A set of words that a property chooses from.
pub trait Keyword: Copy + 'static {
    /// Each word and what it means.
    const WORDS: &'static [(KeywordId, Self)];
}

/// A word of any such set, by its number. The loader makes these of the words that a layout writes,
/// so only a word that comes from the state is looked up while running.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct KeywordId(pub(crate) u8);

impl KeywordId {
    const fn named(name: &str) -> Self {
        let mut number = 0;
        while !SPELLINGS[number].eq_ignore_ascii_case(name) {
            number += 1;
        }
        Self(number as u8)
    }

    /// The word that `text` spells, in any letter case and with any `_` or `-`.
    pub(crate) fn find(text: &str) -> Option<Self> {
        let small = |byte: u8| byte.to_ascii_lowercase();
        let letters = || text.bytes().filter(|byte| !b"_-".contains(byte)).map(small);
        let is_it = |word: &&str| letters().eq(word.bytes().map(small));
        Some(Self(SPELLINGS.iter().position(is_it)? as u8))
    }

    pub(crate) fn name(self) -> &'static str {
        SPELLINGS.get(usize::from(self.0)).unwrap_or(&"")
    }
}

macro_rules! keywords {
    ($($(#[$doc:meta])* $name:ident { $($(#[doc = $word_doc:literal])* $word:ident $(or $alias:ident)?,)* })*) => {
        /// A word's number is where it first stands in here.
        pub(crate) const SPELLINGS: &[&str] = &[$($(stringify!($word), $(stringify!($alias),)?)*)*];
        $(
            $(#[$doc])*
            #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
            #[non_exhaustive]
            pub enum $name {
                $($(#[doc = $word_doc])* $word,)*
            }

            #[cfg(feature = "std")]
            impl $name {
                /// Each word, without its other spellings, and its description.
                pub(crate) const DOCS: &'static [(&'static str, &'static str)] =
                    &[$((stringify!($word), concat!($($word_doc),*)),)*];
            }

            impl Keyword for $name {
                const WORDS: &'static [(KeywordId, Self)] = &[$(
                    (KeywordId::named(stringify!($word)), Self::$word),
                    $((KeywordId::named(stringify!($alias)), Self::$word),)?
                )*];
            }
        )*
    };
}

keywords! {
    /// Where children sit across a container's direction.
    Align {
        /// At the left or the top.
        Start or FlexStart,
        /// In the middle.
        Center,
        /// At the right or the bottom.
        End or FlexEnd,
        /// Over the whole width or height.
        Stretch,
        /// With their bottom edges on one line.
        Baseline,
    }
    /// Where children sit along a container's direction.
    Justify {
        /// Together at the start.
        Start or FlexStart,
        /// Together in the middle.
        Center,
        /// Together at the end.
        End or FlexEnd,
        /// A grid's cells share the spare room.
        Stretch,
        /// With the spare room between them.
        SpaceBetween,
        /// With the spare room on both sides of each.
        SpaceAround,
        /// With equal room between them and at the ends.
        SpaceEvenly,
    }
    /// Where text sits in its box.
    TextAlign {
        /// At the left.
        Start or Left,
        /// In the middle.
        Center,
        /// At the right.
        End or Right,
    }
    /// How a picture fills its box.
    Fit {
        /// All of it shows, in its own proportions.
        Contain,
        /// It covers the box, in its own proportions.
        Cover,
        /// It is stretched to the box.
        Stretch or Fill,
    }
    /// Which parts of a path are inside, as in SVG.
    FillRule {
        /// Where the outline winds round at all.
        NonZero,
        /// Where it winds round an odd number of times.
        EvenOdd,
    }
    /// How a series is drawn.
    SeriesKind {
        /// A line through the samples.
        Line,
        /// A bar for each sample.
        Bar or Bars,
    }
    /// The standard of a barcode.
    Symbology {
        /// Any ASCII text.
        Code128,
        /// The 13 figures of a product's number.
        Ean13,
    }
    /// The pace of an animation.
    Easing {
        /// Even.
        Linear,
        /// Starts slowly.
        In,
        /// Ends slowly.
        Out,
        /// Starts and ends slowly.
        InOut,
    }
    /// A key of a panel that is operated without touch.
    Key {
        /// Moves the focus back, or raises a value.
        Up,
        /// Moves the focus on, or lowers a value.
        Down,
        /// Moves the focus back, or lowers a value.
        Left,
        /// Moves the focus on, or raises a value.
        Right,
        /// Presses, or starts and ends editing.
        Ok,
        /// Cancels, closes, or returns to the screen before.
        Back,
    }
    /// The way a gradient runs.
    Direction {
        /// From top to bottom.
        Vertical or Down,
        /// From left to right.
        Horizontal or Right,
    }
}

/// Reads a key's name, in any letter case.
impl core::str::FromStr for Key {
    type Err = crate::ValueError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let names = || Self::WORDS.iter().map(|(word, _)| word.name());
        crate::convert::keyword(&name.into()).map_err(|_| Self::Err::unknown("key", name, names()))
    }
}

impl From<Easing> for fascia_display::Easing {
    fn from(easing: Easing) -> Self {
        match easing {
            Easing::Linear => Self::Linear,
            Easing::In => Self::In,
            Easing::Out => Self::Out,
            Easing::InOut => Self::InOut,
        }
    }
}
