//! The built-in widgets, and what every widget is made with.
//!
//! `build` gives a node the style of its classes and calls its constructor, which reads the node through a
//! `Context`. The widget then only measures, paints into a `Painter` and answers touches. A new
//! one needs a file here and a row in `widgets!`.

mod bar;
mod button;
mod context;
mod custom;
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

use fascia_doc::{Key, Kind, Node, Prop};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, Features, linked};

pub use context::Context;
pub(crate) use context::plain;
pub use custom::Label;
pub(crate) use custom::{Registry, own_property};
pub(crate) use dialog::scrim;
#[cfg(feature = "std")]
pub(crate) use painter::PaintedText;
pub use painter::Painter;
pub(crate) use painter::{aligned, centered, fitted};
pub(crate) use reader::PropertyReader;
pub(crate) use ring::FocusRing;

use crate::graphics;
use crate::layout::{Flow, Length};
pub(crate) use crate::widget::{Operation, Reaction, Widget};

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

/// How a widget has the focus.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FocusState {
    Focused,
    Editing,
}

/// Whether an arrow raises a number.
fn raises(key: Key) -> bool {
    matches!(key, Key::Up | Key::Right)
}

/// Whether an arrow leads to the next of several things.
pub(crate) fn moves_forward(key: Key) -> bool {
    matches!(key, Key::Down | Key::Right)
}

/// An open drop-down or keyboard.
#[derive(Debug, Clone, Default)]
pub struct Popup {
    /// The page of options, or the keyboard's layer.
    pub(crate) page: usize,
    /// What has been typed.
    pub(crate) draft: String,
    /// Whether the next figure replaces the draft.
    pub(crate) untouched: bool,
    /// Whether the draft was entered, and is no value.
    pub(crate) is_refused: bool,
    /// The option or the key that has the focus.
    pub(crate) cursor: usize,
}

/// What the user is doing with one widget.
#[derive(Clone, Copy)]
pub(crate) struct Interaction<'a> {
    /// The part under the finger.
    pub pressed: Option<u16>,
    /// The values of the drag that is under way or has just ended.
    pub dragged: &'a [f64],
    /// Whether the panel does not know that the part is pressed.
    pub is_relayed: bool,
    pub focus: Option<FocusState>,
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
    ($context:ident, $registry:ident; $($($kind:ident)|+ [$($gate:ident $($also:ident)*)?] $(=> $widget:expr)?,)*) => {
        /// What firmware must link to show a node of this kind.
        pub fn features_for(kind: Kind) -> Features {
            let features: &[Feature] = match kind {
                $($(Kind::$kind)|+ => &[$(Feature::$gate, $(Feature::$also),*)?],)*
            };
            features.iter().copied().collect()
        }

        fn make($context: &mut Context, $registry: &mut Registry) -> Box<dyn Widget> {
            match $context.reader.node.kind {
                $($(Kind::$kind)|+ if true $(&& linked(Feature::$gate))? => { $(return $widget;)? })*
                _ => {}
            }
            Box::new(Plain)
        }
    };
}

widgets! { context, registry;
    Column | Row | Rect | Spacer | Tab | If [],
    Stack [Stack],
    Table [List Grid For Button Clip],
    For [For],
    Series [Chart],
    After | Every | Idle | Watch [Triggers],
    OnKey [Triggers Keys],
    Grid [Grid] => table::build(context),
    Text [] => boxed(text::TextWidget::new, context),
    Button [Button] => boxed(button::ButtonWidget::new, context),
    Bar [Bar] => boxed(bar::BarWidget::new, context),
    Slider [Slider Bar] => boxed(bar::BarWidget::new, context),
    Gauge [Gauge] => boxed(gauge::GaugeWidget::new, context),
    Switch | Checkbox [Toggle Button] => boxed(toggle::Toggle::new, context),
    Radio [Radio Button] => boxed(radio::Radio::new, context),
    Dropdown [Dropdown Button] => boxed(dropdown::Dropdown::new, context),
    Stepper [Stepper Button] => boxed(stepper::Stepper::new, context),
    Input [Input Button] => boxed(input::InputWidget::new, context),
    List [List Button Clip] => list::build(context),
    Tabs [Tabs Button] => boxed(tabs::Tabs::new, context),
    Dialog [Dialog Button] => boxed(dialog::Dialog::new, context),
    Image | Icon [Image] => boxed_or_plain(graphics::Image::new, context),
    Path [Shapes] => boxed_or_plain(graphics::PathWidget::new, context),
    Line [Shapes] => boxed(graphics::LineWidget::new, context),
    Circle | Arc [Shapes] => boxed(graphics::CircleWidget::new, context),
    Chart [Chart] => boxed(graphics::Chart::new, context),
    Qr [Qr Pictures] => boxed_or_plain(graphics::Qr::new, context),
    Barcode [Barcode Pictures] => boxed_or_plain(graphics::BarcodeWidget::new, context),
    Meter [Meter] => boxed(graphics::Meter::new, context),
    Custom [Custom Button Gestures Pictures Paths Vector] => registry.build(context),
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

/// The same for a widget that may have nothing to draw, or has reported why it cannot.
#[inline(never)]
fn boxed_or_plain<W: Widget + 'static>(
    new: impl Fn(&mut Context) -> Option<W>,
    context: &mut Context,
) -> Box<dyn Widget> {
    match new(context) {
        Some(widget) => Box::new(widget),
        None => Box::new(Plain),
    }
}

pub(crate) fn build(context: &mut Context, registry: &mut Registry) -> Box<dyn Widget> {
    let node = context.reader.node;
    let kind = node.kind;
    context.apply_classes(class_of(node));
    let layout = &mut context.style.layout;
    layout.flow = match kind {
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
        layout.grow = layout
            .grow
            .or((layout.size[axis] == Length::Auto).then_some(1.0));
    }
    if kind == Kind::Table && layout.min[1] == Length::Auto {
        layout.min[1] = Length::Pixels(0.0);
    }
    make(context, registry)
}

/// The class that a node has by its kind.
pub(crate) fn class_of(node: &Node) -> &str {
    let own =
        (linked(Feature::Custom) && node.kind == Kind::Custom).then(|| node.text(Prop::Widget));
    own.flatten().unwrap_or(node.kind.name())
}
