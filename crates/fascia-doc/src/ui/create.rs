//! The functions that start a node.

use super::element::{CallBuilder, ron_place};
use super::{Arg, Node, nodes, types};
use crate::syntax::{self, Syntax, SyntaxKind};

macro_rules! creators {
    ($($(#[$doc:meta])* $function:ident($($field:ident: $type:ident),*) -> $kind:ident;)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $function($($field: impl Arg<types::$type>),*) -> nodes::$kind {
            nodes::$kind(CallBuilder::new(stringify!($kind)))$(.$field($field))*
        }
    )*};
}

creators! {
    /// Children from top to bottom.
    column() -> Column;
    /// Children from left to right.
    row() -> Row;
    /// Children in cells, row by row.
    grid() -> Grid;
    /// Children on top of one another.
    stack() -> Stack;
    /// A plain box.
    rect() -> Rect;
    /// Empty space that takes the spare room.
    spacer() -> Spacer;
    /// Children that are there only while a condition holds: RON's `If`.
    when(when: Bool) -> If;
    /// Children that repeat for each item of a list: RON's `For`.
    for_each(each: List) -> For;
    /// Actions that run once, so many milliseconds after it has appeared.
    after(ms: Count, actions: Actions) -> After;
    /// Actions that run every so many milliseconds.
    every(ms: Count, actions: Actions) -> Every;
    /// Actions that run after so many milliseconds without a touch or a key.
    idle(ms: Count, actions: Actions) -> Idle;
    /// Actions that run whenever a value changes.
    watch(value: Any, actions: Actions) -> Watch;
    /// Actions that run when a key is pressed.
    on_key(key: Key, actions: Actions) -> OnKey;
    /// Text.
    text(text: Text) -> Text;
    /// A bar graph.
    bar(value: Number) -> Bar;
    /// A sliding switch for the boolean at `bind`.
    switch(bind: Place) -> Switch;
    /// A box to tick for the boolean at `bind`.
    checkbox(bind: Place) -> Checkbox;
    /// A choice of one, with every option in view.
    radio(bind: Place, options: List) -> Radio;
    /// A choice of one, from a list that opens.
    dropdown(bind: Place, options: List) -> Dropdown;
    /// A slider for the number at `bind`.
    slider(bind: Place) -> Slider;
    /// A minus key and a plus key for the number at `bind`.
    stepper(bind: Place) -> Stepper;
    /// A round bar graph.
    gauge(value: Number) -> Gauge;
    /// The text or number at `bind`, typed on a keyboard on the screen.
    input(bind: Place) -> Input;
    /// Children from top to bottom, a page at a time.
    list() -> List;
    /// A row for each item of a list. Its children are the cells of one row.
    table(each: List, columns: Tracks) -> Table;
    /// Pages under a row of titles. Its children are [`tab`]s.
    tabs() -> Tabs;
    /// One page of [`tabs`].
    tab(title: Text) -> Tab;
    /// A box in front of the screen.
    dialog() -> Dialog;
    /// A picture from a file.
    image(source: File) -> Image;
    /// A symbol from an SVG file, in one colour.
    icon(source: File) -> Icon;
    /// A shape from SVG path data.
    path(data: Text) -> Path;
    /// A straight line.
    line() -> Line;
    /// A circle.
    circle() -> Circle;
    /// A part of a circle.
    arc() -> Arc;
    /// Lines and bars over a rolling window.
    chart() -> Chart;
    /// One line or one set of bars of a [`chart`].
    series(values: Numbers) -> Series;
    /// A QR code.
    qr(text: Text) -> Qr;
    /// A barcode.
    barcode(text: Text) -> Barcode;
    /// A needle over a dial.
    meter(value: Number) -> Meter;
}

/// A key. Give `""` for one that shows only its children.
#[track_caller]
pub fn button(text: impl Arg<types::Text>) -> nodes::Button {
    let mut element = CallBuilder::new("Button");
    let label = text.into_syntax();
    if label.text() != Some("") {
        element.put("text", label);
    }
    nodes::Button(element)
}

/// The component called `name`, in its place: RON's `Use`.
#[track_caller]
pub fn component(name: &str) -> nodes::Use {
    let mut element = CallBuilder::new("Use");
    element.set::<types::Text>("component", name);
    nodes::Use(element)
}

/// The program's own widget called `name`, which [`Ui::widget`](super::Ui::widget) declares.
#[track_caller]
pub fn custom(name: &str) -> nodes::Custom {
    nodes::Custom(CallBuilder::new(name.to_owned()))
}

/// The place in a component's body for the children that it is given.
#[track_caller]
pub fn slot() -> Node {
    CallBuilder::new("Slot").into_node()
}

/// A node written in RON.
#[track_caller]
pub fn ron(text: &str) -> Node {
    let syntax = match syntax::read(&crate::load::inline_source(text, ron_place().file())) {
        Ok(syntax) => syntax,
        Err(error) => Syntax::here(SyntaxKind::Invalid(error.into())),
    };
    Node { syntax, height: 0 }
}
