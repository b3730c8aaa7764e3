//! Leaving out of firmware the code that its layout does not use.
//!
//! The runtime asks [`linked`] before it enters optional code. In firmware the answer comes from a
//! constant that the build step writes, so link-time optimisation removes what is never entered.
//! On a PC everything is linked.

macro_rules! features {
    ($($(#[doc = $doc:literal])* $name:ident,)*) => {
        /// A part of the runtime that firmware can do without.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Feature {
            $($(#[doc = $doc])* $name,)*
        }

        impl Feature {
            /// Every feature.
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// Its name.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($name),)*
                }
            }
        }
    };
}

features! {
    /// What only a PC does: reloading, tracing, the strategies other than `Diff`.
    Desktop,

    /// The uniTFTs family.
    UniTfts,
    /// The eDIPs of one bit.
    Edip,
    /// The eDIPTFT family.
    EdipTft,
    /// The eLABEL family.
    Elabel,
    /// The PLUG family.
    Plug,
    /// The KIT family.
    Kit,

    /// `Grid` and `Table`.
    Grid,
    /// `Stack`, and the nodes in front of every screen.
    Stack,
    /// `List` and `Table`.
    List,
    /// `For`.
    For,
    /// `Button`, and the widgets that have keys of their own.
    Button,
    /// `Bar` and `Slider`.
    Bar,
    /// `Slider`.
    Slider,
    /// `Gauge`.
    Gauge,
    /// `Switch` and `Checkbox`.
    Toggle,
    /// `Radio`.
    Radio,
    /// `Dropdown`.
    Dropdown,
    /// `Stepper`.
    Stepper,
    /// `Input`.
    Input,
    /// `Tabs`.
    Tabs,
    /// `Dialog`.
    Dialog,
    /// `Image` and `Icon`.
    Image,
    /// `Path`, `Line`, `Circle` and `Arc`.
    Shapes,
    /// `Chart`.
    Chart,
    /// `Qr`.
    Qr,
    /// `Barcode`.
    Barcode,
    /// `Meter`.
    Meter,
    /// Timers and the other triggers.
    Triggers,
    /// A program's own widgets.
    Custom,

    /// Any animation.
    Motion,
    /// Entrances, exits and loops: the animations other than `transition`.
    Effects,
    /// Keys and the focus.
    Keys,
    /// Swiping and scrolling.
    Gestures,
    /// `clip`, and the edges of a list.
    Clip,
    /// `left`, `top`, `right` and `bottom`.
    Floating,
    /// Gradients.
    Gradient,
    /// The names and functions of CSS for colours.
    CssColors,
    /// The panel's backlight, buzzer, outputs and the like.
    Hardware,
    /// Reading the panel's inputs.
    Inputs,

    /// Pictures among the items.
    Pictures,
    /// Paths among the items.
    Paths,
    /// Turning paths into polygons or pixels.
    Vector,
    /// Text in fonts that the panel lacks.
    HostText,
    /// The Unicode tables, for scripts beyond Latin.
    Unicode,
    /// Compressing pictures with deflate, which takes 300 KB of RAM.
    Deflate,
    /// Keeping pictures in the panel's flash.
    StoredPictures,

    /// Translations.
    Translations,
    /// Numbers with the signs of a language.
    Locale,
    /// Plurals by the rules of a language.
    Plurals,
    /// Dates and times.
    Dates,
    /// The functions on lists.
    ListFunctions,
    /// The functions on text.
    TextFunctions,
    /// Powers, roots and the like.
    MathFunctions,
}

/// A set of features.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Features(pub u64);

const _: () = assert!(Feature::ALL.len() <= 64);

impl Features {
    /// Every feature.
    pub const ALL: Self = Self(u64::MAX);

    /// Whether it has `feature`.
    #[inline(always)]
    pub const fn has(self, feature: Feature) -> bool {
        self.0 & 1 << feature as u8 != 0
    }

    /// Adds `feature`.
    pub const fn insert(&mut self, feature: Feature) {
        self.0 |= 1 << feature as u8;
    }

    /// Its features.
    pub fn iter(self) -> impl Iterator<Item = Feature> {
        let all = Feature::ALL.iter().copied();
        all.filter(move |feature| self.has(*feature))
    }

    /// Those that this program has the code for.
    #[inline(always)]
    pub fn linked() -> Self {
        #[cfg(target_os = "none")]
        return Self(FASCIA_FEATURES);
        #[cfg(not(target_os = "none"))]
        LINKED.get()
    }
}

impl Extend<Feature> for Features {
    fn extend<I: IntoIterator<Item = Feature>>(&mut self, features: I) {
        for feature in features {
            self.insert(feature);
        }
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        let mut set = Self::default();
        set.extend(features);
        set
    }
}

// SAFETY: only `link_features!` defines the symbol, and as a `u64`.
#[cfg(target_os = "none")]
#[allow(unsafe_code)]
unsafe extern "Rust" {
    safe static FASCIA_FEATURES: u64;
}

/// Says which features a firmware has, as the bits of [`Features`]. It must stand there once.
#[macro_export]
macro_rules! link_features {
    ($bits:expr) => {
        #[cfg(target_os = "none")]
        #[unsafe(no_mangle)]
        static FASCIA_FEATURES: u64 = $bits;

        #[cfg(not(target_has_atomic = "ptr"))]
        const _: () = assert!(
            !$crate::Features($bits).has($crate::Feature::Locale)
                && !$crate::Features($bits).has($crate::Feature::Plurals),
            "plurals and the format `n` need atomic operations, which this processor lacks"
        );
    };
}

#[cfg(not(target_os = "none"))]
std::thread_local! {
    static LINKED: core::cell::Cell<Features> = const { core::cell::Cell::new(Features::ALL) };
}

/// Whether this program has the code for `feature`.
#[inline(always)]
pub fn linked(feature: Feature) -> bool {
    Features::linked().has(feature)
}

/// Runs `work` as firmware with only `features` would, which lets a PC try that firmware's runtime.
#[cfg(not(target_os = "none"))]
pub fn with_features<T>(features: Features, work: impl FnOnce() -> T) -> T {
    struct Restore(Features);
    impl Drop for Restore {
        fn drop(&mut self) {
            LINKED.set(self.0);
        }
    }
    let _restore = Restore(LINKED.replace(features));
    work()
}
