//! The outline that shows where the focus is.

use fascia_display::Plate;
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};

use super::{Context, FocusState};

#[derive(Debug, Clone, Copy)]
pub(crate) struct FocusRing {
    pub plate: Plate,
    /// How far its outer edge lies outside what it marks.
    pub outset: i32,
}

impl FocusRing {
    /// The ring of a widget, if it has the focus.
    pub fn new(context: &mut Context) -> Option<Box<Self>> {
        let is_editing = context
            .interaction
            .focus
            .filter(|_| linked(Feature::Keys))?
            == FocusState::Editing;
        let style = context.part("Screen.focus", is_editing);
        Some(Box::new(Self {
            plate: Plate {
                fill: None,
                ..style.plate()
            },
            outset: style.padding()[0],
        }))
    }
}
