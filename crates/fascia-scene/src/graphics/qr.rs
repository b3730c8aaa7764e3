//! `Qr`.

use core::cell::RefCell;

use fascia_display::{Color, Paint, Picture, Shape};
use fascia_doc::{Prop, ValueError, convert};
use fascia_graphics::QrCode;
use fascia_portable::prelude::*;

use super::{Proportions, at_least, sides};
use crate::layout::Space;
use crate::widgets::{Context, Painter, Widget, centered};

/// In modules, as the standard asks.
const QUIET_ZONE: usize = 4;
/// The pixels of a module where the layout gives no size and the screen has room.
const MODULE: i32 = 3;

pub(crate) struct Qr {
    code: QrCode,
    proportions: Proportions,
    dark: Color,
    light: Color,
    drawn: RefCell<Option<Picture>>,
}

impl Qr {
    pub fn new(context: &mut Context) -> Option<Self> {
        let text = context
            .reader
            // A text that fails would show with a `?`, which in a code nobody would notice.
            .convert(Prop::Text, |text| Ok(text.to_string()))
            .filter(|text| !text.is_empty())?;
        let quiet_zone = context
            .reader
            .convert(Prop::QuietZone, convert::count)
            .unwrap_or(QUIET_ZONE);
        let code = QrCode::new(&text, quiet_zone.min(255) as u8).map_err(|error| {
            let error = ValueError::new(format!("no QR code holds this text: {error}"));
            context.reader.report(Prop::Text, error);
        });
        let code = code.ok()?;
        let modules = i32::from(code.modules());
        // With less than a pixel a module it could not be read, so it overflows instead.
        at_least(context, [modules; 2]);
        let screen = context.environment.target.screen();
        let side = modules * (screen.width.min(screen.height) / modules).clamp(1, MODULE);
        Some(Self {
            code,
            proportions: Proportions::new([side.into(); 2], context),
            dark: context.style.color.map_or(Color::BLACK, Paint::average),
            light: context.plate.fill.map_or(Color::WHITE, Paint::average),
            drawn: RefCell::new(None),
        })
    }
}

impl Widget for Qr {
    fn measure(&self, space: Space) -> (i32, i32) {
        self.proportions.measure(space, true)
    }

    fn paint(&self, painter: &mut Painter) {
        let (width, height) = sides(self.proportions.within(painter.content));
        let side = width.min(height);
        let mut drawn = self.drawn.borrow_mut();
        if drawn.as_ref().map(Picture::width) != Some(side) {
            *drawn = self.code.picture(side, self.dark, self.light);
        }
        if let Some(picture) = drawn.clone() {
            painter.add(
                1,
                centered(painter.content, side.into(), side.into()),
                Shape::Picture(picture),
            );
        }
    }
}
