//! `#T`: buttons, switches and touch areas.

use super::arguments::NATURAL;
use super::pictures::fitted;
use super::texts::check_glyphs;
use super::{RunningCommand, unknown, wrong_kind};
use crate::unitfts::refusal::{Result, argument, missing, unsupported};
use crate::unitfts::state::{Bounds, Button, ButtonForm, Faces, Id, Object, ObjectKind, StyleId};
use crate::unitfts::touch::reply;

impl RunningCommand<'_> {
    pub fn button_command(&mut self, code: &str) -> Result {
        let latches = code.starts_with("TS");
        match code {
            "TBR" | "TSR" => self.place_button(ButtonForm::Box, latches),
            "TBE" | "TSE" => self.place_button(ButtonForm::Ellipse, latches),
            "TBP" | "TSP" => self.place_button(ButtonForm::Picture, latches),
            "TBI" | "TSI" => self.place_icon(latches),
            "TAF" => {
                let (id, position, anchor) = (self.id()?, self.spot()?, self.anchor()?);
                let area = ObjectKind::Area(self.size()?);
                self.place(id, Object::new(area, position, anchor))
            }
            "TCL" => self.change_labels(),
            "TCS" => self.set_states(),
            "TQS" => self.targets()?.into_iter().try_for_each(|id| {
                let state = 1 + u16::from(self.button(id)?.down);
                reply(self.context, b"TQS", [id, state]);
                Ok(())
            }),
            "TCE" => {
                let enabled = self.flag("the activity")?;
                let only_buttons = self.panel.quirks().only_buttons_can_be_disabled;
                self.change_each(|object| {
                    object.enabled =
                        enabled || only_buttons && !matches!(object.kind, ObjectKind::Button(_));
                })
            }
            "TCR" => {
                let events = self.integer("the events", 0..=7)?;
                self.flag("the filter")?;
                self.change_each(|object| object.reports = events)
            }
            "TRA" => self.add_to_group(true),
            "TQR" => self.report_radio_groups(),
            "TID" => match self.integer("the mask", 0..=255)? {
                mask if mask & 64 != 0 => Err(argument("the mask has no bit 64")),
                mask if mask & 62 != 0 => Err(unsupported("moving objects by touch")),
                mask => self.change_each(|object| object.takes_touches = mask != 0),
            },
            // Gestures only start macros, which cannot be defined here.
            "TCG" => {
                self.integer("the time of a double click", 20..=100)?;
                self.integer_or("the time of a long click", 30..=1000, 100)
                    .map(drop)
            }
            _ => Err(unknown(code)),
        }
    }

    fn place_button(&mut self, form: ButtonForm, latches: bool) -> Result {
        let (id, style) = (self.id()?, self.style()?);
        let usual = self.usual_size(style, &form)?;
        let labels = [self.string()?, self.string()?];
        let (position, anchor) = (self.spot()?, self.anchor_or(5)?);
        let (width, height) = self.button_size(usual)?;
        if width == 0 || height == 0 {
            return Err(argument("the button has no size"));
        }
        let button = Button {
            style,
            form,
            bounds: Bounds::of_size(width, height),
            labels,
            latches,
            down: false,
        };
        let object = Object::new(ObjectKind::Button(Box::new(button)), position, anchor);
        let glyphs = check_glyphs(self.panel, &object);
        self.place(id, object).and(glyphs)
    }

    /// Checks that a style suits a form of button, and gives the style's size.
    fn usual_size(&self, id: StyleId, form: &ButtonForm) -> Result<(i32, i32)> {
        let all = &self.panel.styles;
        let style = all.button_style(id)?;
        match (&style.faces, form) {
            (Some(Faces::Pictures { pictures, .. }), ButtonForm::Picture) => {
                let (width, height) = (pictures[0].width() as i32, pictures[0].height() as i32);
                Ok((style.size.0.max(width), style.size.1.max(height)))
            }
            (_, ButtonForm::Picture) => Err(missing(format!("button style {id} has no pictures"))),
            (Some(Faces::Drawn { styles, .. }), _) => {
                all.draw_style(styles[0]).and(all.draw_style(styles[1]))?;
                Ok(style.size)
            }
            _ => Err(missing(format!("button style {id} has no draw styles"))),
        }
    }

    fn place_icon(&mut self, latches: bool) -> Result {
        let (id, position, anchor) = (self.id()?, self.spot()?, self.anchor()?);
        let face = |command: &mut Self| {
            let picture = command.stored_picture("button")?;
            let bounds = fitted(&picture, command.integer_or("the width", NATURAL, 0)?, 0);
            Ok((picture, bounds))
        };
        let up = face(self)?;
        let down = self.optional(face)?.unwrap_or_else(|| up.clone());
        let button = Button {
            style: 0,
            bounds: up.1,
            form: ButtonForm::Icon {
                faces: [up, down],
                clicks: self.has_tune()?,
            },
            labels: Default::default(),
            latches,
            down: false,
        };
        self.place(
            id,
            Object::new(ObjectKind::Button(Box::new(button)), position, anchor),
        )
    }

    fn button(&mut self, id: Id) -> Result<&mut Button> {
        match &mut self.panel.edit(id)?.kind {
            ObjectKind::Button(button) => Ok(button),
            _ => Err(wrong_kind(id, "a button")),
        }
    }

    fn change_labels(&mut self) -> Result {
        let (id, up) = (self.id()?, self.string()?);
        let down = self.optional(Self::string)?.unwrap_or_else(|| up.clone());
        self.panel.objects.charge(id, (up.len() + down.len()) * 2)?;
        self.button(id)?.labels = [up, down];
        check_glyphs(self.panel, self.panel.objects.get(id)?)
    }

    fn set_states(&mut self) -> Result {
        let down = self.integer("the state", 1..=2)? == 2;
        let is_reported = self.panel.quirks().set_states_are_reported;
        for id in self.targets()? {
            self.button(id)?;
            let report = is_reported.then_some(&mut *self.context);
            self.panel.set_button(id, down, report);
        }
        Ok(())
    }

    fn report_radio_groups(&mut self) -> Result {
        for id in self.targets()? {
            if !matches!(&self.panel.objects.get(id)?.kind, ObjectKind::Group(group) if group.is_radio)
            {
                return Err(wrong_kind(id, "a radio group"));
            }
            reply(self.context, b"TQR", [self.panel.chosen(id), id]);
        }
        Ok(())
    }
}
