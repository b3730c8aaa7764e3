//! One row of a `Table`, which the loader has made a grid with the table's `bind`.

use fascia_doc::{Prop, Value};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::{Context, Operation, Painter, Plain, Reaction, Widget};

const AREA: u16 = 1;

/// A row that can be selected, with the value that stands for it.
pub(super) struct TableRow(Option<Value>);

pub(super) fn build(context: &mut Context) -> Box<dyn Widget> {
    match linked(Feature::List) && context.place.is_some() {
        true => Box::new(TableRow::new(context)),
        false => Box::new(Plain),
    }
}

impl TableRow {
    pub fn new(context: &mut Context) -> Self {
        Self(context.reader.value(Prop::Value))
    }

    pub fn is_selected(context: &mut Context) -> bool {
        Self::new(context).0.is_some_and(|own| own == context.value)
    }
}

impl Widget for TableRow {
    fn paint(&self, painter: &mut Painter) {
        painter.area(AREA, painter.rect);
    }

    fn press(&self, _: u16) -> Reaction {
        self.0.clone().map_or(Reaction::None, Reaction::Change)
    }

    fn operation(&self) -> Operation {
        Operation::Press(AREA)
    }
}
