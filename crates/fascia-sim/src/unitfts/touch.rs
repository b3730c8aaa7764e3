//! A finger on the screen, and the replies that it causes.

use super::state::{
    Bar, BarForm, ButtonForm, DOWN, DRAG, Faces, Fill, Id, Object, ObjectKind, PanelState, SCREEN,
    Spot, UP, apply,
};
use crate::context::DeviceContext;
use crate::device::FingerPhase;

impl PanelState {
    pub fn touch(&mut self, phase: FingerPhase, spot: Spot, context: &mut DeviceContext) {
        self.backlight.was_touched(self.now);
        self.finger_is_down = phase != FingerPhase::Up || self.quirks().touch_count_sticks;
        if phase != FingerPhase::Up {
            self.finger = spot;
        }
        if phase == FingerPhase::Down {
            self.grabbed = self.object_under(spot);
        }
        let Some(id) = self.grabbed else { return };
        self.grabbed.take_if(|_| phase == FingerPhase::Up);
        let Some(object) = self.objects.find(id) else {
            return;
        };
        if matches!(object.kind, ObjectKind::Button(_)) {
            let (quirks, (_, height)) = (self.quirks(), self.size());
            let is_absent = !object.enabled || apply(self.to_screen(id), (0, 0)).1 >= height;
            if is_absent && quirks.absent_buttons_lose_fingers
                || phase == FingerPhase::Drag && quirks.buttons_report_no_drags
            {
                return;
            }
        }
        context.changed();
        self.last_pressed = id;
        let (event, state) = match phase {
            FingerPhase::Down => (DOWN, 2),
            FingerPhase::Drag => (DRAG, 2 + u16::from(self.quirks().drags_report_three)),
            FingerPhase::Up => (UP, 1),
        };
        let reports = object.reports & event != 0;
        if phase == FingerPhase::Down && self.clicks(object) {
            context.hardware.clicks += 1;
        }
        match &object.kind {
            ObjectKind::Bar(bar) => {
                let value = match phase {
                    FingerPhase::Up => bar.value,
                    _ => value_at(bar, self.localize(id, spot)),
                };
                if self.set_bar(id, value, 0, 0).is_ok() && reports {
                    reply(context, b"TQI", [id, value as u16]);
                }
            }
            ObjectKind::Button(button) if button.latches && phase == FingerPhase::Down => {
                let down = !button.down || self.radio_group(id).is_some();
                self.set_button(id, down, Some(context));
            }
            ObjectKind::Button(button) if button.latches && phase == FingerPhase::Up => {}
            ObjectKind::Button(_) if phase != FingerPhase::Drag => {
                self.set_button(id, phase == FingerPhase::Down, None);
                if reports {
                    reply(context, b"TQS", [id, state]);
                }
            }
            ObjectKind::Area(_) if self.quirks().free_areas_are_silent => {}
            _ if reports => reply(context, b"TQS", [id, state]),
            _ => {}
        }
    }

    /// Presses or releases a button, and reports a change if there is a context to do it in.
    pub fn set_button(&mut self, id: Id, down: bool, report: Option<&mut DeviceContext>) {
        let group = self.radio_group(id).filter(|_| down);
        let rival = group.map(|group| self.chosen(group));
        if let Some(rival) = rival.filter(|&rival| rival != id) {
            self.set_button(rival, false, None);
        }
        let Ok(object) = self.edit(id) else { return };
        let ObjectKind::Button(button) = &mut object.kind else {
            return;
        };
        let changes = std::mem::replace(&mut button.down, down) != down;
        let reports = object.reports & if down { DOWN } else { UP } != 0;
        match (report.filter(|_| changes && reports), group) {
            (Some(context), Some(group)) => reply(context, b"TQR", [id, group]),
            (Some(context), None) => reply(context, b"TQS", [id, 1 + u16::from(down)]),
            (None, _) => {}
        }
    }

    /// The switch of a radio group that is on, or 0.
    pub fn chosen(&self, group: Id) -> Id {
        let is_on = |id: &Id| {
            let kind = self.objects.find(*id).map(|object| &object.kind);
            matches!(kind, Some(ObjectKind::Button(button)) if button.down)
        };
        let children = self.objects.children(group);
        children.iter().copied().find(is_on).unwrap_or(0)
    }

    fn radio_group(&self, id: Id) -> Option<Id> {
        let (group, object) = self.objects.lineage(id).nth(1)?;
        matches!(&object.kind, ObjectKind::Group(group) if group.is_radio).then_some(group)
    }

    fn clicks(&self, object: &Object) -> bool {
        let ObjectKind::Button(button) = &object.kind else {
            return false;
        };
        if let ButtonForm::Icon { clicks, .. } = button.form {
            return clicks;
        }
        let style = self.styles_of(object).button.get(&button.style);
        let clicks = style.and_then(|style| style.clicks);
        clicks.unwrap_or(self.quirks().factory_styles_show)
    }

    fn object_under(&self, spot: Spot) -> Option<Id> {
        let is_live = |object: &Object| object.takes_touches && object.enabled;
        let quirks = self.quirks();
        let mut order = self.objects.drawing_order().into_iter().rev();
        let id = order.find(|&id| {
            self.objects.find(id).is_some_and(|object| {
                let blocks =
                    quirks.objects_block_touches && !matches!(object.kind, ObjectKind::Group(_));
                let counts = match self.is_shown(id) {
                    true => is_live(object) || blocks,
                    false => is_live(object) && quirks.hidden_objects_take_touches,
                };
                let is_missed = match self.fill_opacity(object) {
                    Some(0) => quirks.clear_buttons_ignore_touches,
                    Some(1) => quirks.faint_buttons_ignore_touches,
                    _ => false,
                };
                counts && !is_missed && self.covers(id, object, spot)
            })
        })?;
        self.objects.find(id).filter(|o| is_live(o)).map(|_| id)
    }

    /// That of a button which is filled with one colour.
    fn fill_opacity(&self, object: &Object) -> Option<i32> {
        let (ObjectKind::Button(button), all) = (&object.kind, self.styles_of(object)) else {
            return None;
        };
        let Faces::Drawn { styles, .. } = all.button.get(&button.style)?.faces.as_ref()? else {
            return None;
        };
        match all.draw.get(&styles[0])?.fill? {
            Fill::Solid(color) => Some(color.opacity),
            _ => None,
        }
    }

    fn is_shown(&self, id: Id) -> bool {
        let levels = match self.quirks().hidden_groups_show_children {
            true => 1,
            false => usize::MAX,
        };
        let mut lineage = self.objects.lineage(id).take(levels);
        id != SCREEN && lineage.all(|(_, object)| object.visible)
    }

    fn covers(&self, id: Id, object: &Object, spot: Spot) -> bool {
        let (bounds, (x, y)) = (self.bounds(object), self.localize(id, spot));
        let is_round =
            matches!(&object.kind, ObjectKind::Button(b) if matches!(b.form, ButtonForm::Ellipse));
        let off_centre = |at: i32, size: i32| (2.0 * at as f32 + 1.0) / size as f32 - 1.0;
        let distance = off_centre(x, bounds.width).hypot(off_centre(y, bounds.height));
        let has_size = object.pose.scale.0 > 0 && object.pose.scale.1 > 0;
        has_size && bounds.contains((x, y)) && (!is_round || distance <= 1.0)
    }
}

/// The value that a finger at this pixel of a bar asks for.
fn value_at(bar: &Bar, (x, y): Spot) -> i32 {
    let share = match bar.form {
        BarForm::Arc(ring) => {
            let angle = (y as f32 + 0.5).atan2(x as f32 + 0.5).to_degrees();
            let half_gap = (360.0 - ring.sweep) / 2.0;
            1.0 - ((angle - ring.start + half_gap).rem_euclid(360.0) - half_gap) / ring.sweep
        }
        _ => x as f32 / (bar.bounds.width - 1).max(1) as f32,
    };
    let share = if bar.forward { share } else { 1.0 - share }.clamp(0.0, 1.0);
    bar.range.0 + ((bar.range.1 - bar.range.0) as f32 * share).round() as i32
}

/// Sends a reply of two 16-bit values.
pub fn reply(context: &mut DeviceContext, code: &[u8; 3], values: [u16; 2]) {
    send(context, code, &values.map(u16::to_le_bytes).concat());
}

/// Sends a reply.
pub fn send(context: &mut DeviceContext, code: &[u8; 3], body: &[u8]) {
    context.reply(&[&[0x1B], &code[..], body].concat());
}
