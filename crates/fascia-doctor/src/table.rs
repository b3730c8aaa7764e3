//! Every assumption, with its probe.

use fascia_panel::Assumption;
use fascia_panel::Family::{self, Edip, Edip240, Edip320, EdipTft, Elabel, Kit, Plug, UniTfts};

use crate::AssumptionTest;
use crate::assumption::Probe::{Ask, Finger, Impossible, Packets, Person, Sketch};
use crate::probes::{
    fingers, glyphs, groups, link, motion, pictures, pixels, senses, shapes, strings,
};

const ALL: &[Family] = &Family::ALL;
const OBJECTS: &[Family] = &[UniTfts];
const ESC: &[Family] = &[Edip, Plug, Elabel, Kit, Edip240, Edip320, EdipTft];
const ESC_WITH_TOUCH: &[Family] = &[Edip, Plug, Kit, Edip240, Edip320, EdipTft];
const WITH_KEYS: &[Family] = &[Edip, Plug];

/// Those for which a reading has to be chosen.
pub(crate) const MEASURED: &[Assumption] = &[
    Assumption::GlyphWidths,
    Assumption::FontCharacters,
    Assumption::FontSizes,
    Assumption::Anchors,
    Assumption::PointsArePixelCentres,
    Assumption::GradientDirection,
    Assumption::UprightBars,
    Assumption::FaintButtonsTakeTouches,
    Assumption::TouchesTurn,
    Assumption::RotationIsClockwise,
    Assumption::IdentityNamesTheModel,
];

macro_rules! table {
    ($($name:ident, $families:expr, $probe:expr,
       $statement:literal, $consequence:literal, $method:literal;)*) => {
        &[$(AssumptionTest {
            assumption: Assumption::$name,
            name: Assumption::$name.name(),
            families: $families,
            statement: $statement,
            consequence: $consequence,
            method: $method,
            probe: $probe,
        }),*]
    };
}

/// What Fascia relies on beyond the manuals.
pub static ASSUMPTIONS: &[AssumptionTest] = table! {
    // Name, families, probe; the statement; what breaks if it is false; how it is tested.
    GlyphWidths, ALL, Ask(glyphs::widths),
    "A proportional glyph is within a pixel of its estimate; on a KIT, within a tenth of its height",
    "Text overflows or leaves remains",
    "Measures every glyph";

    FontCharacters, &[UniTfts, Kit], Ask(glyphs::presence),
    "The `ascii_` fonts have all of ASCII, the `unicode_` fonts Latin-1, and a KIT's proportional fonts ß and °",
    "Characters are missing from texts",
    "Checks that each character has a width";

    FontSizes, OBJECTS, Ask(glyphs::object_sizes),
    "A font's name gives its line height, and a monospaced font's cell",
    "Text sits too high or too low, or overflows",
    "Reads the size of a text in each font";

    LineHeights, &[Edip, Plug, Elabel, Edip240, Edip320, EdipTft], Sketch(glyphs::line_heights),
    "Geneva10 stays within 12 rows, Chicago14 within 16 and Swiss30B within 30",
    "Descenders are left behind when a text changes",
    "Draws descenders, and looks beneath the line";

    Anchors, OBJECTS, Ask(shapes::anchors),
    "The corner anchors lie on an object's own corner pixels",
    "Gauges and right-aligned text are a pixel off",
    "Places a box by three anchors, and reads its edges";

    FramesLieInside, OBJECTS, Ask(shapes::frames),
    "The frame of `#GRR` is filled, and lies inside its box",
    "Borders are missing or too far out",
    "Reads pixels across a frame";

    OutlinesLieInside, OBJECTS, Ask(shapes::outlines),
    "A style's line lies inside a box",
    "The borders of buttons and bars are too far out",
    "Reads pixels across an outline";

    PointsArePixelCentres, OBJECTS, Ask(shapes::points),
    "The points of `#GPL` and `#GPF` are the centres of pixels",
    "Paths and charts are blurred, and half a pixel off",
    "Reads pixels on and beside thin lines";

    AddedPointsLieOnScreen, OBJECTS, Ask(shapes::added_points),
    "`#GPA` on a line that has been moved takes points of the screen",
    "The newest end of a rolling chart is misplaced",
    "Moves a line, adds a point, and reads a pixel";

    GradientDirection, OBJECTS, Ask(shapes::gradients),
    "A gradient at 0 degrees starts on the left, and one at 90 at the bottom",
    "Gradients are reversed",
    "Reads both ends of each";

    UprightBars, OBJECTS, Ask(shapes::upright_bars),
    "An angle of 90 turns a bar anticlockwise about its anchor",
    "Vertical bars are misplaced, and fill downwards",
    "Reads both ends of a quarter-full bar";

    GaugeAngles, OBJECTS, Ask(shapes::gauges),
    "An arc from 315 to 225 degrees is open at the bottom, and fills from the left",
    "Gauges are upside down or run backwards",
    "Reads four sides of a quarter-full gauge";

    BarsTakeNewCalculations, OBJECTS, Ask(shapes::bar_calculations),
    "A second `#IVA` replaces a bar's first",
    "A bar shows another widget's value",
    "Gives a bar two calculations, and reads its value";

    RangesSkipGaps, OBJECTS, Ask(groups::ranges),
    "A range of ids acts on all its objects, also after an id that is not in use",
    "Some objects do not move, change or go",
    "Moves a range with a gap, and reads pixels";

    LayersCloseUp, OBJECTS, Ask(groups::layers),
    "Layers are counted without the objects that were deleted",
    "Overlapping objects are in the wrong order",
    "Deletes one of four objects, and restacks a fifth";

    ObjectsWaitOffScreen, OBJECTS, Ask(groups::waiting),
    "An object that is moved 999 pixels up does not show, and comes back as it was",
    "Screens show through one another, or come back empty",
    "Moves a box away and back, and reads pixels";

    DisabledButtonsKeepColours, OBJECTS, Ask(groups::greying),
    "After `#CBG0`, a disabled button looks like one that is up",
    "Buttons under a dialog or a menu turn grey",
    "Disables a button, and reads a pixel";

    StylesCanBeSwapped, OBJECTS, Ask(groups::restyling),
    "`#OCS` redraws a placed object in another style",
    "Colours do not change",
    "Gives a box another style, and reads a pixel";

    GroupsStartOnTop, OBJECTS, Ask(groups::on_top),
    "A new group lies above every other object",
    "The order is wrong after a slide or fade",
    "Groups a covered box, and reads a pixel";

    GroupOpacity, OBJECTS, Ask(groups::opacity),
    "A group's opacity applies to its members",
    "Containers do not fade",
    "Reads the pixels of a group at 50%";

    MembersMove, OBJECTS, Ask(groups::members_move),
    "`#OPR` moves one member of a group",
    "The content of a container that has slid stays behind",
    "Moves a member, and reads pixels";

    GroupsTakeFreeAnchors, OBJECTS, Ask(groups::free_anchor),
    "After `#OAS`, a group is placed by that point",
    "Containers slide to the wrong place",
    "Moves a group, and reads its edges";

    Appearing, OBJECTS, Ask(motion::appearing),
    "An animation of type 1 runs from its actions' values to the object's own",
    "What should fade in fades out",
    "Reads a pixel after a fade";

    PingPongTime, OBJECTS, Ask(motion::ping_pong),
    "The time of a ping-pong animation is that of one way",
    "Such loops run twice as fast",
    "Reads a pixel and the panel's timer during a fade";

    OnceAnimations, OBJECTS, Ask(motion::once),
    "An animation of type 4 runs once to its actions' values, and stays there",
    "What should fade out comes back",
    "Reads a pixel after a fade";

    PositionAnimations, OBJECTS, Ask(motion::position),
    "A position action gives the place of an object's anchor on the screen",
    "Slides start or end in the wrong place",
    "Reads pixels after a slide";

    AnimationsCanBeDeleted, OBJECTS, Ask(motion::deleting),
    "`#AOD` stops an animation, and the object then takes new values",
    "What has stopped blinking or sliding goes on",
    "Deletes a loop, and reads a pixel three times";

    TimedBarValues, OBJECTS, Ask(motion::gliding),
    "`#IVS` with a time ends on its value",
    "Bars and gauges with a transition show old values",
    "Reads both ends of a bar afterwards";

    ColourShift, OBJECTS, Ask(motion::color_shift),
    "A colour shift of 100% is half a channel's range",
    "A colour transition starts from the wrong colour",
    "Reads a pixel after a shift of 50%";

    Escapes, OBJECTS, Ask(strings::escapes),
    "A backslash makes a vertical bar or a backslash in a string literal",
    "Texts with these characters break their line or show extra backslashes",
    "Compares the sizes of monospaced texts";

    FractionsAreRounded, OBJECTS, Ask(strings::fractions),
    "`%f` rounds a value of up to six figures, and does not cut it off",
    "A number's last figure is one too low",
    "Reads back twelve formatted texts";

    DecimalsAreTrimmed, OBJECTS, Ask(strings::trimmed_decimals),
    "`%g` leaves out zeros at the end, and a bare point",
    "Numbers end in zeros that the layout has no room for",
    "Reads back three formatted texts";

    ChangedTextsStay, OBJECTS, Ask(strings::made_static),
    "`#SSC` ends the calculation of a self-updating text",
    "A label whose number gives way to a text of symbols alone may show a stale number",
    "Changes the text, then its register, and reads it back";

    TextsTakeNewCalculations, OBJECTS, Ask(strings::triggers),
    "After `#SAC`, a self-updating text changes whenever that calculation does",
    "A label with several numbers shows old ones",
    "Changes its second number, and reads it back";

    FourBitTransparency, OBJECTS, Ask(pictures::transparency),
    "Index 0 of a 4-bit picture is transparent",
    "Pictures have black boxes behind them",
    "Reads a pixel through a hole";

    LargeCompressedPictures, OBJECTS, Ask(pictures::large),
    "`#PIP` takes a compressed picture as large as the screen",
    "Large pictures are missing",
    "Reads the corners of one";

    CopiesKeepTransparency, OBJECTS, Ask(pictures::copies),
    "`#XHI` copies a picture with its transparency, as an object that can be moved",
    "The second use of a picture is missing or has a black box",
    "Reads a pixel through a hole in a copy";

    FaintButtonsTakeTouches, OBJECTS, Finger(fingers::faint_buttons),
    "A button at 1% opacity takes touches, and does not show",
    "Switches, checkboxes, drop-downs and swipes do not work, or look veiled",
    "A finger taps one, and a pixel under it is read";

    LiftedFingersCountZero, OBJECTS, Finger(fingers::finger_count),
    "`touchA()` is 0 once the finger has lifted",
    "Sliders are released half a second late",
    "A finger taps a slider";

    SlidersCanBeDisabled, OBJECTS, Finger(fingers::disabling),
    "`#TCE` also silences sliders",
    "Sliders under a dialog or menu may take touches",
    "A finger taps a disabled slider";

    TouchesPassThrough, OBJECTS, Finger(fingers::passing_through),
    "An object that takes no touches does not keep them from those beneath",
    "Buttons with an icon or a text on top do not work",
    "A finger taps a covered button";

    BackingFillsCells, ESC, Sketch(pixels::backing),
    "Text with a backing paints exactly its cells",
    "Changed characters leave remains",
    "Measures two spaces in a hard copy";

    LinesAreAlike, ESC, Sketch(pixels::lines),
    "A line is within a pixel of the ideal one, and the same wherever and however it is drawn",
    "Charts and paths leave stray pixels",
    "Compares three lines in a hard copy";

    PasteReplaces, ESC, Sketch(pixels::pasting),
    "A paste overwrites its whole rectangle, also where that overlaps its source",
    "Scrolled lists and charts smear",
    "Pastes over the source, and reads a hard copy";

    BarsAreSolid, ESC_WITH_TOUCH, Sketch(pixels::solid_bars),
    "A bar graph of type 0, in the pattern that Fascia chooses, is solid",
    "Bars are patterned",
    "Measures a half-full bar in a hard copy";

    BitmapsZoom, &[Edip, Plug, Edip240, EdipTft], Sketch(pixels::bitmap_zoom),
    "The picture zoom applies to pictures that the host sends",
    "QR codes are too small",
    "Measures an enlarged pixel in a hard copy";

    SetBitsAreInk, &[EdipTft], Sketch(pixels::set_bits),
    "The set bits of a G16 picture of one bit take the foreground colour",
    "Icons and drawn text are negatives",
    "Draws half a row, and reads a hard copy";

    PaletteRecolours, &[Kit], Sketch(pixels::palette),
    "A change of the palette reaches pixels that are already drawn",
    "Some changes of colour do not show",
    "Changes a filled area's entry, and reads a hard copy";

    // The last sketch, as only its band has the bottom edge of a colour panel's screen.
    TextIsClipped, ESC, Sketch(pixels::clipped_text),
    "Text is cut off at the right and bottom edges",
    "Overflowing text is missing, or leaves remains elsewhere",
    "Draws across both edges, and reads a hard copy";

    RemovedKeysStayQuiet, WITH_KEYS, Finger(fingers::removed_keys),
    "A key that is removed under a finger draws nothing when the finger lifts",
    "An inverted box stays after a button has changed the screen",
    "A finger holds a key while it is removed";

    NoTouchMacros, WITH_KEYS, Impossible,
    "A panel whose project is the one that it was delivered with holds no touch, port or bit macros, which would run in place of a report",
    "Buttons and inputs run a stored project's macros",
    "A panel does not list its macros";

    TouchesTurn, &[UniTfts, Edip, Plug, EdipTft], Finger(fingers::turning),
    "Touches turn with the picture",
    "Touches miss on a rotated screen",
    "A finger taps a mark on the turned screen";

    RotationIsClockwise, &[UniTfts, Edip, Plug, Elabel, EdipTft], Person(senses::rotation),
    "A rotation of 90 degrees turns the picture clockwise",
    "90 and 270 are swapped",
    "Asks where a square is";

    BeepLength, OBJECTS, Person(senses::beep),
    "A whole note lasts a second",
    "Beeps are too long or too short",
    "Asks whether a tone lasts as long as a square shows";

    PowerDownWaits, &[Elabel], Person(senses::power_down),
    "Powering down waits for the end of a refresh, and keeps the picture's memory",
    "The picture is unfinished, or partly blank after a wake-up",
    "Asks whether two squares show";

    IdentityNamesTheModel, ALL, Ask(link::identity),
    "The version string names the model; on a uniTFTs, the size tells it",
    "The model is not detected, so `--panel` is needed",
    "Reads it";

    RestartClearsSettings, &[UniTfts, Edip, Plug, Elabel, Edip240, Edip320, EdipTft], Impossible,
    "A restart clears the packet size",
    "A restart goes unnoticed, and the screen stays blank",
    "A restart may drop a USB port, and runs the stored project";

    ZerosBetweenPackets, &[UniTfts, Edip, Plug, Edip240, Edip320, EdipTft], Packets(link::zeros),
    "Zero bytes between packets are ignored",
    "Recovery from noise takes longer",
    "Sends a request behind some";
};
