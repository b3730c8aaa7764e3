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
mod list;
mod options;
mod painter;
mod radio;
mod reader;
pub(crate) mod scale;
mod stepper;
mod tabs;
mod text;
mod toggle;

use fascia_doc::{Kind, Value};

pub(crate) use context::{Context, plain};
pub(crate) use dialog::scrim;
pub(crate) use painter::{Note, Painter, centered};
pub(crate) use reader::Reader;

use crate::graphics;
use crate::layout::{Flow, Length, Space, Spot};

/// Parts from this number up belong to a popup. Part 0 is the node's background.
pub(crate) const POPUP: u16 = 0x8000;

/// What a node with a box does. The scene draws its background and border.
pub(crate) trait Widget: Send {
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
    fn press(&self, _part: u16, _spot: &Spot) -> Reaction {
        Reaction::None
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

/// What a touch asks of the scene.
pub(crate) enum Reaction {
    None,
    /// Give the bound place this value, and close any popup.
    Change(Value),
    /// The same for a finger that stays on a slider.
    Drag(f64),
    /// Show this page.
    Page(usize),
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
}

/// What the user is doing with one widget.
#[derive(Clone, Copy)]
pub(crate) struct Session<'a> {
    /// The part under the finger.
    pub pressed: Option<u16>,
    /// The values of the drag that is under way or has just ended.
    pub dragged: &'a [f64],
    pub popup: Option<&'a Popup>,
    pub page: usize,
    /// The tab that `check` wants to see.
    pub forced: Option<usize>,
}

/// A box that shows nothing of its own.
pub(crate) struct Plain;

impl Widget for Plain {}

pub(crate) fn build(context: &mut Context) -> Box<dyn Widget> {
    let kind = context.reader.node.kind;
    context.dress(kind.name());
    let frame = &mut context.style.frame;
    frame.flow = match kind {
        Kind::Row => Flow::Row,
        Kind::Grid => Flow::Grid,
        Kind::Stack => Flow::Stack,
        Kind::List => Flow::Pages,
        Kind::Column | Kind::Tabs | Kind::Tab | Kind::Dialog => Flow::Column,
        _ => Flow::Leaf,
    };
    if matches!(kind, Kind::Spacer | Kind::List | Kind::Tabs | Kind::Tab) {
        let axis = usize::from(context.around.flow != Flow::Row);
        frame.grow = frame
            .grow
            .or((frame.size[axis] == Length::Auto).then_some(1.0));
    }
    match kind {
        Kind::Column | Kind::Row | Kind::Grid | Kind::Stack | Kind::Tab => Box::new(Plain),
        Kind::Rect | Kind::Spacer => Box::new(Plain),
        Kind::Text => Box::new(text::Text::new(context)),
        Kind::Button => Box::new(button::Button::new(context)),
        Kind::Bar | Kind::Slider => Box::new(bar::Bar::new(context)),
        Kind::Gauge => Box::new(gauge::Gauge::new(context)),
        Kind::Switch | Kind::Checkbox => Box::new(toggle::Toggle::new(context)),
        Kind::Radio => Box::new(radio::Radio::new(context)),
        Kind::Dropdown => Box::new(dropdown::Dropdown::new(context)),
        Kind::Stepper => Box::new(stepper::Stepper::new(context)),
        Kind::Input => Box::new(input::Input::new(context)),
        Kind::List => Box::new(list::List::new(context)),
        Kind::Tabs => Box::new(tabs::Tabs::new(context)),
        Kind::Dialog => Box::new(dialog::Dialog::new(context)),
        _ => graphics::build(context),
    }
}
