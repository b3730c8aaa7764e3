//! The names of what Fascia relies on beyond the manuals.

use core::fmt;

macro_rules! assumptions {
    ($($variant:ident = $name:literal,)*) => {
        /// Something that Fascia relies on and that no manual states. `docs/panels.md` says what
        /// each one is. One that is not listed there is no longer relied on, and keeps its name so
        /// that old profiles load.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Assumption {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Assumption {
            /// Every assumption.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// What profiles, the doctor's report and the docs call it.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

assumptions! {
    GlyphWidths = "glyph-widths",
    FontCharacters = "font-characters",
    FontSizes = "font-sizes",
    LineHeights = "line-heights",
    Anchors = "anchors",
    FramesLieInside = "frames-lie-inside",
    OutlinesLieInside = "outlines-lie-inside",
    PointsArePixelCentres = "points-are-pixel-centres",
    AddedPointsLieOnScreen = "added-points-lie-on-screen",
    GradientDirection = "gradient-direction",
    UprightBars = "upright-bars",
    GaugeAngles = "gauge-angles",
    BarsTakeNewCalculations = "bars-take-new-calculations",
    RangesSkipGaps = "ranges-skip-gaps",
    LayersCloseUp = "layers-close-up",
    HidingKeepsObjects = "hiding-keeps-objects",
    ObjectsWaitOffScreen = "objects-wait-off-screen",
    DisabledButtonsKeepColours = "disabled-buttons-keep-colours",
    StylesCanBeSwapped = "styles-can-be-swapped",
    GroupsStartOnTop = "groups-start-on-top",
    GroupOpacity = "group-opacity",
    MembersMove = "members-move",
    GroupsTakeFreeAnchors = "groups-take-free-anchors",
    Appearing = "appearing",
    PingPongTime = "ping-pong-time",
    OnceAnimations = "once-animations",
    PositionAnimations = "position-animations",
    AnimationsCanBeDeleted = "animations-can-be-deleted",
    TimedBarValues = "timed-bar-values",
    ColourShift = "colour-shift",
    Escapes = "escapes",
    FractionsAreRounded = "fractions-are-rounded",
    DecimalsAreTrimmed = "decimals-are-trimmed",
    ChangedTextsStay = "changed-texts-stay",
    TextsTakeNewCalculations = "texts-take-new-calculations",
    OddPictureRows = "odd-picture-rows",
    ShortPalettes = "short-palettes",
    FourBitTransparency = "four-bit-transparency",
    LargeCompressedPictures = "large-compressed-pictures",
    CopiesKeepTransparency = "copies-keep-transparency",
    FoldersAreMade = "folders-are-made",
    SameRotationKeepsObjects = "same-rotation-keeps-objects",
    ClearButtonsTakeTouches = "clear-buttons-take-touches",
    FaintButtonsTakeTouches = "faint-buttons-take-touches",
    LiftedFingersCountZero = "lifted-fingers-count-zero",
    SlidersCanBeDisabled = "sliders-can-be-disabled",
    TouchesPassThrough = "touches-pass-through",
    BackingFillsCells = "backing-fills-cells",
    LinesAreAlike = "lines-are-alike",
    PasteReplaces = "paste-replaces",
    BarsAreSolid = "bars-are-solid",
    BarsCanBeRedefined = "bars-can-be-redefined",
    BitmapsZoom = "bitmaps-zoom",
    PaletteRecolours = "palette-recolours",
    TextIsClipped = "text-is-clipped",
    ClearingKeepsTouchAreas = "clearing-keeps-touch-areas",
    RemovedKeysStayQuiet = "removed-keys-stay-quiet",
    NoTouchMacros = "no-touch-macros",
    TouchesTurn = "touches-turn",
    RotationIsClockwise = "rotation-is-clockwise",
    BeepLength = "beep-length",
    AnalogueFullScale = "analogue-full-scale",
    PowerDownWaits = "power-down-waits",
    IdentityNamesTheModel = "identity-names-the-model",
    PaddingIsHarmless = "padding-is-harmless",
    ScaleShowsInText = "scale-shows-in-text",
    RestartClearsSettings = "restart-clears-settings",
    AnyReplyIsRepeated = "any-reply-is-repeated",
    ZerosBetweenPackets = "zeros-between-packets",
    SetBitsAreInk = "set-bits-are-ink",
}

impl Assumption {
    /// The assumption with this name.
    pub fn find(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|one| one.name() == name)
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
