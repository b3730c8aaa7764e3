//! The widgets. Each is built anew from its node whenever something that it read changes, and
//! then only measures, paints and answers touches.

mod bar;
mod button;
mod context;
mod dialog;
mod dropdown;
mod gauge;
mod input;
mod keyboard;
mod keymap;
mod list;
mod options;
mod painter;
mod radio;
mod reader;
mod ring;
pub(crate) mod scale;
mod stepper;
mod table;
mod tabs;
mod text;
mod toggle;

use fascia_doc::{Key, Kind, Prop, Value};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, Features, linked};

pub(crate) use context::{Context, plain};
pub(crate) use dialog::scrim;
pub(crate) use painter::{Note, Painter, centered, fitted};
pub(crate) use reader::Reader;
pub(crate) use ring::Ring;

use crate::graphics;
use crate::layout::{Flow, Length, Space};

/// Parts from this number up belong to a popup. Part 0 is the node's background.
pub(crate) const POPUP: u16 = 0x8000;

/// The part that follows a finger, and the one that marks the focus. They lie in front of all but popups.
pub(crate) const PAD: u16 = POPUP - 2;
const RING: u16 = POPUP - 1;
const POPUP_RING: u16 = u16::MAX;

/// Items are stacked by this first, and then in the order of the layout.
pub(crate) fn layer(part: u16) -> u16 {
    match part {
        ..PAD => 0,
        PAD | RING | POPUP_RING => part,
        _ => POPUP,
    }
}

/// What a node with a box does. The scene draws its background and border.
pub(crate) trait Widget: fascia_portable::MaybeSend {
    /// The width and height of its content. Only a node without children is asked.
    fn measure(&self, _space: Space) -> (i32, i32) {
        (0, 0)
    }

    /// What [`Self::measure`] gives, if that is the same in any room. While this stays the same,
    /// no layout runs.
    fn rigid_size(&self) -> Option<(i32, i32)> {
        None
    }

    fn paint(&self, _painter: &mut Painter) {}

    /// Paints its open popup, which lies in front of everything.
    fn paint_popup(&self, _painter: &mut Painter) {}

    /// What a finger on one of its parts does.
    fn press(&self, _part: u16) -> Reaction {
        Reaction::None
    }

    /// What the key `Ok` does while it has the focus.
    fn operation(&self) -> Operation {
        Operation::None
    }

    /// What a key does while it is being edited, or has its popup open.
    fn key(&self, _key: Key) -> Reaction {
        Reaction::None
    }

    /// How far below the top of its content the option is that keys change, if it has rows.
    fn edited_row(&self) -> Option<i32> {
        None
    }

    /// What dragging it to a value does.
    fn slide(&self, _value: f64) -> Reaction {
        Reaction::None
    }

    /// The nearest to a dragged value that it takes now.
    fn allowed(&self, value: f64) -> f64 {
        value
    }

    /// The part that tests and scripts know by this name.
    fn part(&self, _name: &str) -> Option<u16> {
        None
    }
}

/// How a widget is operated by keys.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operation {
    /// It is no control.
    None,
    /// `Ok` is a touch on this part.
    Press(u16),
    /// `Ok` starts and ends editing, and the arrows change its value meanwhile.
    Edit,
}

/// How a widget has the focus.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Attention {
    Focused,
    Editing,
}

/// Whether an arrow raises a number.
fn raises(key: Key) -> bool {
    matches!(key, Key::Up | Key::Right)
}

/// Whether an arrow leads to the next of several things.
fn leads_on(key: Key) -> bool {
    matches!(key, Key::Down | Key::Right)
}

/// What a touch asks of the scene.
pub(crate) enum Reaction {
    None,
    /// Give the bound place this value, and close any popup.
    Change(Value),
    /// The same for a finger that stays on a slider.
    Drag(f64),
    /// Show a list from this row on.
    Page(usize),
    /// Turn a list's page.
    Turn {
        forwards: bool,
    },
    /// Show this tab, which no place in the state holds.
    Switch(usize),
    /// Open or change the widget's popup.
    Show(Popup),
    Close,
}

/// An open drop-down or keyboard.
#[derive(Debug, Clone, Default)]
pub(crate) struct Popup {
    /// The page of options, or the keyboard's layer.
    pub page: usize,
    /// What has been typed.
    pub draft: String,
    /// Whether the next figure replaces the draft.
    pub untouched: bool,
    /// Whether the draft was entered, and is no value.
    pub is_refused: bool,
    /// The option or the key that has the focus.
    pub cursor: usize,
}

/// What the user is doing with one widget.
#[derive(Clone, Copy)]
pub(crate) struct Session<'a> {
    /// The part under the finger.
    pub pressed: Option<u16>,
    /// The values of the drag that is under way or has just ended.
    pub dragged: &'a [f64],
    /// Whether the panel does not know that the part is pressed.
    pub is_relayed: bool,
    pub focus: Option<Attention>,
    pub popup: Option<&'a Popup>,
    pub page: usize,
    /// The tab that `check` wants to see.
    pub forced: Option<usize>,
}

/// A box that shows nothing of its own.
pub(crate) struct Plain;

impl Widget for Plain {
    fn rigid_size(&self) -> Option<(i32, i32)> {
        Some((0, 0))
    }
}

/// Each row has some kinds, the features that firmware needs for them, and their widget. Without
/// the first of the features, the widget's code is not linked.
macro_rules! widgets {
    ($context:ident; $($($kind:ident)|+ [$($gate:ident $($also:ident)*)?] $(=> $widget:expr)?,)*) => {
        /// What firmware must link to show a node of this kind.
        pub fn features_for(kind: Kind) -> Features {
            let features: &[Feature] = match kind {
                $($(Kind::$kind)|+ => &[$(Feature::$gate, $(Feature::$also),*)?],)*
            };
            features.iter().copied().collect()
        }

        fn make($context: &mut Context) -> Box<dyn Widget> {
            match $context.reader.node.kind {
                $($(Kind::$kind)|+ if true $(&& linked(Feature::$gate))? => { $(return $widget;)? })*
                _ => {}
            }
            Box::new(Plain)
        }
    };
}

widgets! { context;
    Column | Row | Rect | Spacer | Tab | If [],
    Stack [Stack],
    Table [List Grid For Button Clip],
    For [For],
    After | Every | Idle | Watch [Triggers],
    OnKey [Triggers Keys],
    Grid [Grid] => table::build(context),
    Text [] => boxed(text::Text::new, context),
    Button [Button] => boxed(button::Button::new, context),
    Bar [Bar] => boxed(bar::Bar::new, context),
    Slider [Slider Bar] => boxed(bar::Bar::new, context),
    Gauge [Gauge] => boxed(gauge::Gauge::new, context),
    Switch | Checkbox [Toggle Button] => boxed(toggle::Toggle::new, context),
    Radio [Radio Button] => boxed(radio::Radio::new, context),
    Dropdown [Dropdown Button] => boxed(dropdown::Dropdown::new, context),
    Stepper [Stepper Button] => boxed(stepper::Stepper::new, context),
    Input [Input Button] => boxed(input::Input::new, context),
    List [List Button Clip] => list::build(context),
    Tabs [Tabs Button] => boxed(tabs::Tabs::new, context),
    Dialog [Dialog Button] => boxed(dialog::Dialog::new, context),
    Image | Icon [Image] => graphics::build(context),
    Path | Line | Circle | Arc [Shapes] => graphics::build(context),
    Chart | Series [Chart] => graphics::build(context),
    Qr [Qr] => graphics::build(context),
    Barcode [Barcode] => graphics::build(context),
    Meter [Meter] => graphics::build(context),
    Custom [Custom Button Gestures Pictures Paths Vector],
}

/// What firmware must link for a node or a class that has this property.
pub fn features_for_property(prop: Prop) -> Features {
    use Feature as F;
    let features: &[Feature] = match prop {
        Prop::Left | Prop::Top | Prop::Right | Prop::Bottom => &[F::Floating],
        Prop::Transition => &[F::Motion],
        Prop::Enter | Prop::Exit | Prop::Repeat => &[F::Effects, F::Motion],
        Prop::Clip => &[F::Clip],
        Prop::Scroll | Prop::OnSwipeLeft | Prop::OnSwipeRight => &[F::Gestures],
        Prop::OnSwipeUp | Prop::OnSwipeDown => &[F::Gestures],
        Prop::Autofocus => &[F::Keys],
        Prop::Date => &[F::Dates],
        _ => &[],
    };
    features.iter().copied().collect()
}

/// Out of line, so that the stack never has to hold more than one kind of widget.
#[inline(never)]
fn boxed<W: Widget + 'static>(
    new: impl Fn(&mut Context) -> W,
    context: &mut Context,
) -> Box<dyn Widget> {
    Box::new(new(context))
}

pub(crate) fn build(context: &mut Context) -> Box<dyn Widget> {
    let kind = context.reader.node.kind;
    context.dress(kind.name());
    let frame = &mut context.style.frame;
    frame.flow = match kind {
        Kind::Row => Flow::Row,
        Kind::Grid => Flow::Grid,
        Kind::Stack => Flow::Stack,
        Kind::List => Flow::Pages,
        Kind::Column | Kind::Table | Kind::Tabs | Kind::Tab | Kind::Dialog => Flow::Column,
        _ => Flow::Leaf,
    };
    if matches!(
        kind,
        Kind::Spacer | Kind::List | Kind::Table | Kind::Tabs | Kind::Tab
    ) {
        let axis = usize::from(context.around.flow != Flow::Row);
        frame.grow = frame
            .grow
            .or((frame.size[axis] == Length::Auto).then_some(1.0));
    }
    if kind == Kind::Table && frame.min[1] == Length::Auto {
        frame.min[1] = Length::Pixels(0.0);
    }
    make(context)
}
