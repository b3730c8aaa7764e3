//! Layers and groups.

use std::collections::BTreeSet;

use super::arguments::{POSITIVE, SHORT};
use super::{RunningCommand, wrong_kind};
use crate::unitfts::ListOrder;
use crate::unitfts::refusal::{Result, argument};
use crate::unitfts::state::{Bounds, Group, Id, MAX_ID, Object, ObjectKind, apply};

impl RunningCommand<'_> {
    /// Layers count an object's siblings from 1.
    pub fn change_layer(&mut self, relative: bool) -> Result {
        let layer = self.integer("the layer", if relative { SHORT } else { POSITIVE })?;
        let mut ids = self.targets()?;
        match self.panel.quirks().layer_lists {
            ListOrder::FirstToLast => {}
            ListOrder::LastToFirst => ids.reverse(),
            ListOrder::ById => ids.sort_unstable(),
        }
        for id in ids {
            let base = if relative {
                self.panel.objects.layer(id)? as i32
            } else {
                -1
            };
            self.panel
                .objects
                .set_layer(id, (base + layer).max(0) as usize)?;
        }
        Ok(())
    }

    /// The children stay where they are on the screen. A new group lies on top.
    pub fn add_to_group(&mut self, is_radio: bool) -> Result {
        let group = self.integer("the group's id", 1..=MAX_ID)? as Id;
        let children = self.newcomers(group, is_radio)?;
        match self.panel.objects.find(group).map(|object| &object.kind) {
            Some(ObjectKind::Group(_)) => {}
            Some(_) => return Err(wrong_kind(group, "a group")),
            None if children.is_empty() => return Err(argument("a group needs an object")),
            None => self.make_group(group, children[0])?,
        }
        for &child in &children {
            let object = self.panel.objects.get(child)?;
            let position = apply(self.panel.to_screen(object.parent), object.pose.position);
            self.panel.objects.get_mut(child)?.pose.position = self.panel.localize(group, position);
        }
        self.panel.objects.adopt(group, &children)?;
        let panel = &*self.panel;
        let members = panel.objects.children(group).iter();
        let members = members.filter_map(|&id| panel.objects.find(id));
        let around =
            Bounds::around(members.flat_map(|o| panel.bounds(o).corners(panel.transform(o))));
        self.panel.in_place(group, |object| {
            if let ObjectKind::Group(group) = &mut object.kind {
                group.bounds = around;
                group.is_radio |= is_radio;
            }
        });
        Ok(())
    }

    fn make_group(&mut self, group: Id, lowest_child: Id) -> Result {
        self.place(
            group,
            Object::new(ObjectKind::Group(Group::default()), (0, 0), 7),
        )?;
        if self.panel.quirks().groups_take_a_childs_layer {
            let outermost = self.panel.objects.lineage(lowest_child).last();
            let layer = self
                .panel
                .objects
                .layer(outermost.map_or(group, |(id, _)| id))?;
            self.panel.objects.set_layer(group, layer)?;
        }
        Ok(())
    }

    /// The listed objects, each once, in the order in which they are to be stacked.
    fn newcomers(&mut self, group: Id, is_radio: bool) -> Result<Vec<Id>> {
        let (mut children, mut listed) = (self.targets()?, BTreeSet::new());
        children.retain(|&id| listed.insert(id));
        let objects = &self.panel.objects;
        for &id in &children {
            objects.check_adoption(group, id)?;
            if is_radio && !matches!(&objects.get(id)?.kind, ObjectKind::Button(b) if b.latches) {
                return Err(wrong_kind(id, "a switch"));
            }
        }
        if children.len() > 1 && !self.panel.quirks().groups_stack_as_listed {
            children = objects.drawing_order();
            children.retain(|id| listed.contains(id));
        }
        Ok(children)
    }
}
