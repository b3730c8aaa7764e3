//! Which of the panel's abilities a profile leaves to the back end.

use core::time::Duration;

use fascia_display::{Point, Rect};
use fascia_panel::Assumption::{self, *};
use fascia_panel::Profile;
use fascia_portable::{Feature, linked};

use crate::Options;
use crate::epg::Forms;

/// How many registers feed objects. The two above them serve questions to the panel.
pub const REGISTERS: u8 = 198;

/// Each ability that rests on an assumption. Without it the back end draws the same in plainer
/// ways.
#[derive(Debug, Clone, Copy)]
pub struct Capabilities {
    /// Texts and bars that follow registers.
    pub registers: bool,
    /// The cache. Without it what leaves the picture is deleted.
    pub cache: bool,
    groups: bool,
    /// Animations. Without them a motion shows its end at once.
    pub animations: bool,
    /// Buttons and sliders that the panel draws. Without them they are boxes and texts, and a clear
    /// control above all else takes the touches.
    pub controls: bool,
    /// `#IBA`. Without it a gauge is two lines.
    pub arcs: bool,
    /// Frames of more than a pixel.
    pub thick_frames: bool,
    /// Lines and polygons where half a pixel matters. Without them small paths are pictures.
    pub fine_lines: bool,
    /// `#GPA`.
    pub appending: bool,
    /// `#OCS`.
    pub restyling: bool,
    /// `#XHI`.
    pub copies: bool,
    /// Ranges that cross free ids.
    pub gaps: bool,
    /// Layers by number. Without them objects are only ever put on top.
    pub layers: bool,
    pub forms: Forms,
    /// How long a slider waits for a finger that has seemingly lifted, but is still counted.
    pub release_timeout: Duration,
    /// By how many quarter turns the touches fail to follow the picture.
    pub touch_rotation: u8,
    profile: Profile,
}

impl Capabilities {
    pub fn of(options: &Options) -> Self {
        let profile = options.metrics.profile();
        let touch_rotation = options.quarter_turns % 4 * u8::from(profile.refutes(TouchesTurn));
        let trusts = |all: &[Assumption]| all.iter().all(|&one| !profile.doubts(one));
        let controls = touch_rotation == 0
            && trusts(&[
                OutlinesLieInside,
                TouchesPassThrough,
                SlidersCanBeDisabled,
                DisabledButtonsKeepColours,
            ]);
        let grouping = [
            GroupsStartOnTop,
            GroupOpacity,
            MembersMove,
            GroupsTakeFreeAnchors,
            Appearing,
            // A member that leaves cannot be deleted alone.
            ObjectsWaitOffScreen,
        ];
        Self {
            registers: trusts(&[
                BarsTakeNewCalculations,
                TextsTakeNewCalculations,
                ChangedTextsStay,
                FractionsAreRounded,
                DecimalsAreTrimmed,
            ]),
            cache: trusts(&[ObjectsWaitOffScreen]),
            groups: controls && trusts(&grouping),
            animations: trusts(&[
                OnceAnimations,
                PositionAnimations,
                TimedBarValues,
                AnimationsCanBeDeleted,
            ]),
            controls,
            arcs: trusts(&[GaugeAngles]),
            thick_frames: trusts(&[FramesLieInside]),
            fine_lines: trusts(&[PointsArePixelCentres]),
            appending: trusts(&[AddedPointsLieOnScreen]),
            restyling: trusts(&[StylesCanBeSwapped]),
            copies: trusts(&[CopiesKeepTransparency]),
            gaps: trusts(&[RangesSkipGaps]),
            layers: trusts(&[LayersCloseUp]),
            forms: Forms {
                holes: trusts(&[FourBitTransparency]),
                large: trusts(&[LargeCompressedPictures]),
            },
            release_timeout: Duration::from_millis(if trusts(&[LiftedFingersCountZero]) {
                500
            } else {
                150
            }),
            touch_rotation,
            profile,
        }
    }

    /// Whether groups may be made. Without them each object plays its own animation.
    #[inline(always)]
    pub fn groups(&self) -> bool {
        linked(Feature::Effects) && self.groups
    }

    /// Where the panel feels a finger that is on this pixel of the `screen`.
    pub fn sensed(&self, at: Point, screen: Rect) -> Point {
        let (right, bottom) = (screen.width - 1, screen.height - 1);
        match self.touch_rotation {
            1 => Point::new(bottom - at.y, at.x),
            2 => Point::new(right - at.x, bottom - at.y),
            3 => Point::new(at.y, right - at.x),
            _ => at,
        }
    }

    /// The pixel that a finger is on, if the panel feels it `at` a place.
    pub fn touched(&self, at: Point, screen: Rect) -> Point {
        let (right, bottom) = (screen.width - 1, screen.height - 1);
        match self.touch_rotation {
            1 => Point::new(at.y, bottom - at.x),
            3 => Point::new(right - at.y, at.x),
            _ => self.sensed(at, screen),
        }
    }

    /// Whether the panel was seen to take the other reading, where no drawing suits both.
    pub fn is_reversed(&self, assumption: Assumption) -> bool {
        self.profile.refutes(assumption)
    }
}

/// Whether there is the code for items that the widgets of `feature` paint. A program's own widgets
/// may paint any.
#[inline(always)]
pub fn draws(feature: Feature) -> bool {
    linked(feature) || linked(Feature::Custom)
}
