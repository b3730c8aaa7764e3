//! What nodes there are, and what each may hold.
//!
//! `table` is the one list of nodes and their properties. A macro here makes [`Kind`] from it, and
//! another in the builder makes the builder's methods.

mod keyword;
mod prop;
mod table;

pub use keyword::{
    Align, Direction, Easing, FillRule, Fit, Justify, Key, Keyword, SeriesKind, Symbology,
    TextAlign,
};
pub(crate) use keyword::{KeywordId, SPELLINGS};
pub use prop::Prop;
#[cfg(feature = "std")]
pub(crate) use table::table;

/// What a property takes. Each has its function in [`convert`](crate::convert).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Type {
    /// Any value.
    Any,
    /// Any value, shown as text.
    Text,
    /// Text that names a node.
    Id,
    /// Names of classes, with spaces between them.
    Class,
    /// A condition.
    Bool,
    /// A number.
    Number,
    /// A whole number from 0.
    Count,
    /// Pixels, or the name of a size.
    Size,
    /// A size, a percentage or `"auto"`.
    Length,
    /// One to four lengths, as in CSS.
    Edges,
    /// A grid's columns or rows.
    Tracks,
    /// A colour.
    Color,
    /// A colour or a gradient.
    Paint,
    /// A width, a colour or both.
    Border,
    /// From 0 to 1, or a percentage.
    Opacity,
    /// `"sans"`, `"mono"` or a font file.
    Font,
    /// A file: see `Document::asset`.
    File,
    /// A list of any values.
    List,
    /// A list of numbers.
    Numbers,
    /// A list of numbers, some of which may be missing.
    Samples,
    /// Text that [`StatePath`](crate::StatePath) reads.
    Place,
    /// A list of actions: see [`Node::actions`](crate::Node::actions).
    Actions,
    /// `Transition(ms, easing)`.
    Transition,
    /// `Effect(dx, dy, opacity, ms, easing, ping_pong)`.
    Effect,
    /// One of [`Align`].
    Align,
    /// One of [`Justify`].
    Justify,
    /// One of [`TextAlign`].
    TextAlign,
    /// One of [`Fit`].
    Fit,
    /// One of [`FillRule`].
    FillRule,
    /// One of [`SeriesKind`].
    SeriesKind,
    /// One of [`Symbology`].
    Symbology,
    /// One of [`Easing`].
    Easing,
    /// One of [`Key`].
    Key,
    /// One of [`Direction`].
    Direction,
}

/// What a node's children are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg(feature = "std")]
pub enum Holds {
    /// It has none.
    Nothing,
    /// Any nodes but the two below.
    Nodes,
    /// Each is a `Tab`.
    Tabs,
    /// Each is a `Series`.
    Series,
}

/// The name, the type and the description of some properties.
type PropertyTable = &'static [(&'static str, Type, &'static str)];

macro_rules! read_table {
    (
        groups { $($group:ident { $($(#[doc = $shared_doc:literal])* $shared:ident: $shared_type:ident,)* })* }
        nodes { $(
            $(#[doc = $doc:literal])* $kind:ident [$($member:ident)*] needs [$($needed:ident)*] holds $holds:ident
            { $($(#[doc = $own_doc:literal])* $own:ident: $own_type:ident,)* }
        )* }
    ) => {
        /// What a node is. Components are expanded at load, so `Use` and `Slot` are not among them.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Kind {
            $($(#[doc = $doc])* $kind,)*
            /// A widget of the program's, which [`Prop::Widget`] names.
            Custom,
        }

        $(const fn $group() -> PropertyTable {
            &[$((stringify!($shared), Type::$shared_type, concat!($($shared_doc),*)),)*]
        })*

        impl Kind {
            /// Every built-in kind.
            pub const ALL: &[Self] = &[$(Self::$kind,)*];

            /// Its name in a file.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => stringify!($kind),)*
                    Self::Custom => "Widget",
                }
            }

            /// What it is, in Markdown.
#[cfg(feature = "std")]
            pub(crate) const fn doc(self) -> &'static str {
                match self {
                    $(Self::$kind => concat!($($doc),*),)*
                    Self::Custom => "A widget whose code is in the program.",
                }
            }

            /// The properties that it cannot do without.
#[cfg(feature = "std")]
            pub(crate) const fn needs(self) -> &'static [&'static str] {
                match self {
                    $(Self::$kind => &[$(stringify!($needed),)*],)*
                    Self::Custom => &[],
                }
            }

#[cfg(feature = "std")]
            pub(crate) const fn holds(self) -> Holds {
                match self {
                    $(Self::$kind => Holds::$holds,)*
                    Self::Custom => Holds::Nothing,
                }
            }

            const fn groups(self) -> &'static [PropertyTable] {
                match self {
                    $(Self::$kind => {
                        const GROUPS: &[PropertyTable] = &[&[$((stringify!($own), Type::$own_type, concat!($($own_doc),*)),)*], $($member(),)*];
                        GROUPS
                    })*
                    Self::Custom => const { &[common(), lettering(), bound()] },
                }
            }
        }
    };
}

table::table!(read_table);

crate::compiled::pack! {
    for Kind {
        |reader| Some(*Self::ALL.get(usize::from(reader.byte()?)).unwrap_or(&Self::Custom)),
        |kind, writer| writer.put(&[*kind as u8]),
    }
}

impl Kind {
    /// The kind with this name in a file.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    /// Whether it takes no room, and only runs actions when their time has come.
    pub fn is_trigger(self) -> bool {
        matches!(
            self,
            Self::After | Self::Every | Self::Idle | Self::Watch | Self::OnKey
        )
    }

    /// The name and the type of each of its properties.
    pub fn properties(self) -> impl Iterator<Item = (&'static str, Type)> {
        self.rows().map(|(name, kind, _)| (name, kind))
    }

    /// The same, each with its description.
    pub(crate) fn rows(self) -> impl Iterator<Item = (&'static str, Type, &'static str)> {
        self.groups().iter().copied().flatten().copied()
    }

    /// The type of one property, if it has it.
    pub fn type_of(self, prop: Prop) -> Option<Type> {
        self.properties()
            .find(|(name, _)| *name == prop.name())
            .map(|(_, kind)| kind)
    }
}
