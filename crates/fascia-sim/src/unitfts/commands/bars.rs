//! `#I`: bar graphs.

use super::arguments::{NATURAL, POSITIVE, SHORT};
use super::{RunningCommand, unknown, wrong_kind};
use crate::unitfts::refusal::{Result, argument};
use crate::unitfts::state::{AutoUpdate, Bar, BarForm, Bounds, Id, Object, ObjectKind, RingSector};
use crate::unitfts::syntax::Arithmetic;

impl RunningCommand<'_> {
    pub fn bar_command(&mut self, code: &str) -> Result {
        match code {
            "IBR" | "IBT" | "IBA" => self.place_bar(code),
            "IVS" => {
                let (id, value) = (self.bar_id()?, self.integer("the value", SHORT)?);
                let (time, curve) = self.pace()?;
                if time != 0 && self.panel.quirks().timed_values_do_nothing {
                    return Ok(());
                }
                self.panel.set_bar(id, value, time, curve)
            }
            "IVN" => self.change_range(),
            "IVA" => self.follow_calculation(),
            "IVC" => self.set_trigger("a self-updating bar", |kind| {
                matches!(kind, ObjectKind::Bar(_))
            }),
            _ => Err(unknown(code)),
        }
    }

    fn place_bar(&mut self, code: &str) -> Result {
        let (id, band_style, track_style) = (self.id()?, self.draw_style()?, self.draw_style()?);
        let (position, anchor) = (self.spot()?, self.anchor()?);
        let (form, bounds) = self.bar_form(code)?;
        let start = self.integer_or("the start value", SHORT, 0)?;
        let bar = Bar {
            band_style,
            track_style,
            form,
            bounds,
            range: self.range_from(start, 100)?,
            forward: self.flag_or("the direction", true)?,
            value: start,
            shown: start as f32,
            glide: None,
            watch: None,
        };
        let mut object = Object::new(ObjectKind::Bar(Box::new(bar)), position, anchor);
        if code != "IBA" {
            object.pose.angle = self.quarter_turns()?;
        }
        self.place(id, object)
    }

    fn bar_form(&mut self, code: &str) -> Result<(BarForm, Bounds)> {
        if code == "IBA" {
            let radius = self.integer("the radius", POSITIVE)?;
            let thickness = self.integer("the thickness", 1..=radius)? as f32;
            let (start, sweep) = self.angles()?;
            let ring = RingSector {
                radius: radius as f32,
                thickness,
                start,
                sweep,
            };
            let bounds = self.arc_bounds(&ring.contour(), (radius, radius));
            return Ok((BarForm::Arc(ring), bounds));
        }
        let bounds = self.size()?;
        let form = if code == "IBR" {
            let radius = self.integer_or("the radius", NATURAL, 0)?;
            BarForm::Box { radius }
        } else {
            let tip = [0.0, 1.0, 0.5][self.integer_or("the tip", 0..=2, 0)? as usize];
            BarForm::Triangle { tip }
        };
        Ok((form, bounds))
    }

    fn range_from(&mut self, start: i32, default_end: i32) -> Result<(i32, i32)> {
        match self.integer_or("the end value", SHORT, default_end)? {
            end if end == start => Err(argument("the start and end values are equal")),
            end => Ok((start, end)),
        }
    }

    fn pace(&mut self) -> Result<(i32, usize)> {
        let time = self.integer_or("the time", SHORT, 0)?;
        Ok((time, self.integer_or("the curve", 0..=10, 0)? as usize))
    }

    fn bar_id(&mut self) -> Result<Id> {
        let id = self.id()?;
        self.bar(id).map(|_| id)
    }

    fn bar(&mut self, id: Id) -> Result<&mut Bar> {
        match &mut self.panel.edit(id)?.kind {
            ObjectKind::Bar(bar) => Ok(bar),
            _ => Err(wrong_kind(id, "a bar graph")),
        }
    }

    fn change_range(&mut self) -> Result {
        let (id, start) = (self.id()?, self.integer("the start value", SHORT)?);
        let (value, end) = self.bar(id).map(|bar| (bar.value, bar.range.1))?;
        self.bar(id)?.range = self.range_from(start, end)?;
        self.panel.set_bar(id, value, 0, 0)
    }

    fn follow_calculation(&mut self) -> Result {
        let (id, term) = (self.bar_id()?, self.calculation(Arithmetic::Integer)?);
        let (time, curve) = self.pace()?;
        if self.bar(id)?.watch.is_some() && self.panel.quirks().bars_keep_first_calculation {
            return Ok(());
        }
        let last = self
            .panel
            .evaluate(&term, Arithmetic::Integer, self.context)?;
        let trigger = (term, Arithmetic::Integer);
        let watch = AutoUpdate {
            values: vec![trigger.clone()],
            trigger,
            last,
        };
        self.bar(id)?.watch = Some((watch, time, curve));
        self.panel.calculating.insert(id);
        self.panel.set_bar(id, last.integer(), time, curve)
    }
}
