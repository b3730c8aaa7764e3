//! One row of a `Table`, which the loader has made a grid with the table's `bind`.

use fascia_doc::{Prop, Value};

use super::{Context, Operation, Painter, Reaction, Widget};
use crate::layout::Spot;

const AREA: u16 = 1;

/// A row that can be selected, with the value that stands for it.
pub(super) struct TableRow(Option<Value>);

impl TableRow {
    pub fn new(context: &mut Context) -> Self {
        Self(
            context
                .reader
                .convert(Prop::Value, |value| Ok(value.clone())),
        )
    }

    pub fn is_selected(context: &mut Context) -> bool {
        Self::new(context).0.is_some_and(|own| own == context.value)
    }
}

impl Widget for TableRow {
    fn paint(&self, painter: &mut Painter) {
        painter.area(AREA, painter.rect);
    }

    fn press(&self, _: u16, _: &Spot) -> Reaction {
        self.0.clone().map_or(Reaction::None, Reaction::Change)
    }

    fn operation(&self) -> Operation {
        Operation::Press(AREA)
    }
}
