//! `#O`: changes to objects that exist.

use super::arguments::{PERCENT, SHORT, TINT};
use super::texts::{check_glyphs, check_text_style};
use super::{RunningCommand, unknown, wrong_kind};
use crate::unitfts::refusal::{Result, argument, unsupported};
use crate::unitfts::render;
use crate::unitfts::state::{Bounds, Id, MAX_ID, Object, ObjectKind, SCREEN, StyleId, Track};
use crate::unitfts::syntax::Arithmetic;

impl RunningCommand<'_> {
    pub fn object_command(&mut self, code: &str) -> Result {
        match code {
            "ODI" => self.delete(),
            "ODP" => {
                let protected = self.flag("the protection")?;
                self.change_each(|object| object.protected = protected)
            }
            "OVI" => {
                let visible = self.flag("the visibility")?;
                self.change_each(|object| object.visible = visible)
            }
            "OPA" | "OPR" => self.change_pose(Track::Position, code == "OPR"),
            "OSA" | "OSR" => self.change_pose(Track::Scale, code == "OSR"),
            "OOA" | "OOR" => self.change_pose(Track::Opacity, code == "OOR"),
            "OCC" => self.change_pose(Track::Tint, false),
            "ORA" | "ORR" => {
                let (angle, kept) = (self.quarter_turns()?, i32::from(code == "ORR"));
                self.change_each(|o| o.pose.angle = (o.pose.angle * kept + angle).rem_euclid(360))
            }
            "OCS" => self.change_style(),
            "OFP" => {
                let frame = Some((self.draw_style()?, self.spot()?));
                self.change_each(|object| object.frame = frame)
            }
            "OAA" => self.set_anchor(),
            "OAS" | "OAO" => self.set_free_anchor(code == "OAS"),
            "OLA" | "OLR" => self.change_layer(code == "OLR"),
            "OUI" => self.set_user_values(Arithmetic::Integer),
            "OUF" => self.set_user_values(Arithmetic::Float),
            "OGA" => self.add_to_group(false),
            "OBG" => self.move_to_background(),
            "OBP" => self.place_background_picture(),
            _ => Err(unknown(code)),
        }
    }

    pub fn change_each(&mut self, mut change: impl FnMut(&mut Object)) -> Result {
        let mut targets = self.targets()?.into_iter();
        targets.try_for_each(|id| self.panel.edit(id).map(&mut change))
    }

    /// Deleting what is not there is no fault: a host cannot always know.
    fn delete(&mut self) -> Result {
        let spans = self.list(|command| command.span("an id", -1..=MAX_ID))?;
        if spans.contains(&(-1..=-1)) {
            (self.panel.background, self.panel.background_color) = (None, 0);
        }
        let ids = self.unprotected(self.existing(spans)?);
        self.panel.objects.remove(&ids);
        Ok(())
    }

    fn unprotected(&self, mut ids: Vec<Id>) -> Vec<Id> {
        ids.retain(|&id| self.panel.objects.find(id).is_some_and(|o| !o.protected));
        ids
    }

    /// Reads the values of one part of a pose.
    pub fn track_values(&mut self, track: Track, relative: bool) -> Result<[i32; 3]> {
        let (names, range): (&[&str], _) = match track {
            Track::Position => (&["x", "y"], SHORT),
            Track::Scale if relative => (&["the width", "the height"], SHORT),
            Track::Scale => (&["the width", "the height"], 0..=10_000),
            Track::Opacity if relative => (&["the opacity"], -100..=100),
            Track::Opacity => (&["the opacity"], PERCENT),
            Track::Tint => (&["red", "green", "blue"], TINT),
        };
        let mut values = [0; 3];
        for (value, name) in values.iter_mut().zip(names) {
            *value = self.integer(name, range.clone())?;
        }
        Ok(values)
    }

    /// What those values make of one object's pose.
    pub fn aim(&self, id: Id, track: Track, values: [i32; 3], relative: bool) -> Result<[i32; 3]> {
        let (panel, [x, y, _]) = (&*self.panel, values);
        let object = panel.objects.get(id)?;
        let (x, y) = match track {
            Track::Position
                if relative && object.parent != SCREEN && panel.quirks().children_ignore_shifts =>
            {
                object.pose.position
            }
            _ if relative => {
                let own = object.pose.get(track);
                return Ok(std::array::from_fn(|i| own[i] + values[i]));
            }
            Track::Position if panel.quirks().children_move_on_screen => {
                panel.localize(object.parent, (x, y))
            }
            Track::Position => {
                let origin = panel.origin(object.parent);
                (origin.0 + x, origin.1 + y)
            }
            _ => return Ok(values),
        };
        Ok([x, y, 0])
    }

    fn change_pose(&mut self, track: Track, relative: bool) -> Result {
        let values = self.track_values(track, relative)?;
        for id in self.targets()? {
            let mut values = self.aim(id, track, values, relative)?;
            if matches!(track, Track::Position) && self.panel.quirks().heights_wrap {
                values[1] = (values[1] + 256).rem_euclid(1024) - 256;
            }
            self.panel.edit(id)?.pose.set(track, values);
        }
        Ok(())
    }

    fn change_style(&mut self) -> Result {
        let style = self.style()?;
        let ids = self.targets()?;
        if self.panel.quirks().objects_keep_first_style {
            return Ok(());
        }
        for id in ids {
            let outcome = self.restyle(id, style);
            self.note(outcome);
        }
        Ok(())
    }

    fn restyle(&mut self, id: Id, new: StyleId) -> Result {
        let (kept, styles) = (self.panel.styles_to_keep(), self.panel.styles.clone());
        let object = self.panel.edit(id)?;
        match &mut object.kind {
            ObjectKind::Shape(style, _) => *style = styles.draw_style(new).map(|_| new)?,
            ObjectKind::Label(label) => {
                label.style = check_text_style(&styles, new).map(|()| new)?
            }
            ObjectKind::Picture(..) => return Err(unsupported("a style for a picture")),
            _ => return Err(wrong_kind(id, "a shape or a text")),
        }
        object.styles = kept;
        check_glyphs(self.panel, self.panel.objects.get(id)?)
    }

    fn set_anchor(&mut self) -> Result {
        let anchor = self.text_anchor()?;
        for id in self.targets()? {
            if anchor > 9 && !matches!(self.panel.objects.get(id)?.kind, ObjectKind::Label(_)) {
                return Err(argument("only a text has anchors above 9"));
            }
            self.panel.in_place(id, |object| object.anchor = anchor);
        }
        Ok(())
    }

    fn set_free_anchor(&mut self, on_screen: bool) -> Result {
        let (x, y) = self.spot()?;
        for id in self.targets()? {
            let object = self.panel.objects.get(id)?;
            if self.panel.quirks().groups_ignore_free_anchor
                && matches!(object.kind, ObjectKind::Group(_))
            {
                continue;
            }
            let Bounds { left, bottom, .. } = self.panel.bounds(object);
            let spot = match on_screen {
                true => self.panel.localize(id, (x, y)),
                false => (left + x, bottom + y),
            };
            self.panel
                .in_place(id, |object| (object.anchor, object.free_anchor) = (0, spot));
        }
        Ok(())
    }

    fn set_user_values(&mut self, mode: Arithmetic) -> Result {
        let first = self.id()?;
        let values = self.list(|command| command.number("the value", mode))?;
        for (id, value) in (first..=Id::MAX).zip(values) {
            self.panel.objects.get_mut(id)?.user_value = value;
        }
        Ok(())
    }

    /// A new colour also wipes what was drawn on the background.
    fn move_to_background(&mut self) -> Result {
        let color = self.integer("the colour", -1..=0xFF_FFFF)?;
        let ids = match self.optional(Self::targets)? {
            None if self.panel.quirks().bare_background_takes_all => {
                self.panel.objects.drawing_order()
            }
            ids => ids.unwrap_or_default(),
        };
        let mut ids = self.unprotected(ids);
        if let Ok(color) = u32::try_from(color) {
            (self.panel.background, self.panel.background_color) = (None, color);
        }
        ids.sort_unstable();
        for id in self.panel.objects.drawing_order() {
            if ids.binary_search(&id).is_ok() {
                render::onto_background(self.panel, |painter| painter.placed(id));
                self.panel.objects.remove(&[id]);
            }
        }
        Ok(())
    }
}
