//! Working out the properties of stale objects.

use fascia_display::{Color, Paint};
use fascia_doc::{Kind, Prop};
use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature, linked};

use super::structure::WantedChild;
use super::{BoxContent, ObjectKey, ObjectRole};
use crate::Scene;
use crate::animation::AnimationStyle;
use crate::layout::Flow;
use crate::state::{ObjectScope, Topic};
use crate::style::{ComputedStyle, Inherited};
use crate::widgets::{self, Context, FocusRing, PropertyReader};

impl Scene {
    /// Brings every stale object up to date, parents first. It stops if the screen changes.
    pub(crate) fn resolve(&mut self) {
        while !self.screen_changed
            && let Some(key) = self.graph.stale.pop_first()
        {
            if self.graph.objects.contains_key(key) {
                self.resolve_object(key);
            }
        }
    }

    /// The class `Screen`: what lies beneath the root, and what the root inherits.
    pub(crate) fn screen_style(&mut self) -> ComputedStyle {
        let mut style = ComputedStyle::default();
        let look = &self.environment.look;
        style.background = look.paint("background");
        style.color = look.paint("text");
        if let Some(class) = look.class("Screen") {
            style.overlay(&class.base, &self.environment, &mut self.problems);
        }
        style
    }

    /// What the root inherits.
    #[inline(never)]
    fn root_inherited(&mut self) -> Arc<Inherited> {
        let plain = Inherited {
            color: Color::WHITE,
            size: 16,
            font: None,
            bold: false,
            enabled: true,
            ground: None,
            flow: Flow::Column,
            is_clipped: false,
        };
        Arc::new(plain.inside(&self.screen_style()))
    }

    #[inline(never)]
    fn resolve_object(&mut self, key: ObjectKey) {
        let object = &self.graph.objects[key];
        let role = object.role;
        let inherited = object
            .parent
            .and_then(|parent| self.graph.objects[parent].for_children.clone());
        let inherited = inherited.unwrap_or_else(|| self.root_inherited());
        let (for_children, topics, wanted) = if role.has_box() {
            self.resolve_box(key, &inherited)
        } else {
            let (topics, wanted) = match role {
                ObjectRole::For if linked(Feature::For) => self.resolve_loop(key, None),
                _ => self.resolve_structure(key),
            };
            (inherited, topics, Some(wanted))
        };
        self.graph.watch(key, &topics);
        let object = &mut self.graph.objects[key];
        if object.for_children.as_ref() != Some(&for_children) {
            object.for_children = Some(for_children);
            for &child in &object.children {
                self.graph.stale.insert(u64::from(object.depth) + 1, child);
            }
        }
        if let Some(wanted) = wanted {
            self.reconcile(key, wanted);
        }
        let is_list = self.graph.objects[key].node.kind == Kind::List;
        if linked(Feature::List) && linked(Feature::For) && is_list {
            self.follow_view(key);
        }
    }

    #[inline(never)]
    fn resolve_structure(&mut self, key: ObjectKey) -> (Vec<Topic>, Vec<WantedChild>) {
        let object = &self.graph.objects[key];
        let node = &*object.node;
        let forced = self.forced(object.identity).is_some();
        let names = ObjectScope::at(&self.environment, &self.graph.objects, key);
        let mut reader = PropertyReader::new(node, names, &mut self.problems);
        let (then, all) = (
            node.children.len(),
            node.children.len() + node.otherwise.len(),
        );
        let mut wanted = Vec::new();
        let shown = match object.role {
            ObjectRole::If if reader.flag(Prop::When).unwrap_or(false) == forced => then..all,
            ObjectRole::If | ObjectRole::Row => 0..then,
            ObjectRole::Trigger if linked(Feature::Triggers) => {
                self.triggers.read(object, &mut reader, !self.entrances);
                0..0
            }
            ObjectRole::DialogHost if linked(Feature::Dialog) => {
                let bound = !node.properties.has(Prop::Bind) || reader.bound(None).1.is_truthy();
                let mut holds =
                    |prop| !node.properties.has(prop) || reader.flag(prop) == Some(true);
                if bound & holds(Prop::Open) & holds(Prop::Visible) || forced {
                    wanted.push(WantedChild::inside(object, ObjectRole::Scrim));
                }
                0..0
            }
            _ => 0..0,
        };
        let topics = reader.topics;
        if object.role == ObjectRole::Root {
            if let Some(screen) = self.wanted_screen() {
                wanted.push(screen);
            }
            wanted.push(WantedChild::inside(object, ObjectRole::Box));
        } else if !shown.is_empty() {
            wanted = self.wanted_children(key, shown);
        }
        (topics, wanted)
    }

    /// Returns what its children inherit, what it read, and its children if they may differ.
    #[inline(never)]
    fn resolve_box(
        &mut self,
        key: ObjectKey,
        inherited: &Arc<Inherited>,
    ) -> (Arc<Inherited>, Vec<Topic>, Option<Vec<WantedChild>>) {
        let object = &mut self.graph.objects[key];
        let (is_box, identity) = (object.role == ObjectRole::Box, object.identity);
        // Outside a row, a place that is written out never changes.
        let old = object.body.as_mut().filter(|_| object.scope.is_none());
        let known_place = old.and_then(|body| body.place.take());
        let is_clipped = inherited.is_clipped && is_box;
        let mut interaction = self.touches.interaction_with(identity);
        interaction.page = self.pages.get(&identity).copied().unwrap_or(0);
        interaction.focus = self.focus.of(identity).filter(|_| is_box);
        interaction.forced = self.forced(identity);

        let graph = &mut self.graph;
        let object = &graph.objects[key];
        let host = (object.parent.filter(|_| is_box)).and_then(|parent| graph.box_of(parent));
        let names = ObjectScope::at(&self.environment, &graph.objects, key);
        let reader = PropertyReader::new(&object.node, names, &mut self.problems);
        let around = Inherited {
            is_clipped,
            ..Inherited::clone(inherited)
        };
        let mut context = Context::new(
            reader,
            around,
            interaction,
            known_place,
            &mut graph.styles,
            &mut self.assets,
        );
        let widget = match is_box || !linked(Feature::Dialog) {
            true => widgets::build(&mut context, &mut self.registry),
            false => widgets::scrim(&mut context),
        };
        let is_computed = is_box && object.node.text(Prop::Id).is_none();
        let computed_id = is_computed
            .then(|| context.reader.string(Prop::Id))
            .flatten();
        let mut flag = |prop| is_box && context.reader.flag(prop) == Some(true);
        let (autofocus, auto_repeat) = (flag(Prop::Autofocus), flag(Prop::AutoRepeat));
        let clips = linked(Feature::Clip) && flag(Prop::Clip);
        let ring = FocusRing::new(&mut context);
        let Context {
            reader,
            mut style,
            mut inside,
            plate,
            place,
            only_child,
            ..
        } = context;
        let topics = reader.topics;

        (inside.flow, inside.is_clipped) = (style.layout.flow, inside.is_clipped || clips);
        (style.layout.within, style.layout.clips) = (inherited.flow, clips);
        graph
            .boxes
            .set(key, host, style.layout, widget.rigid_size());
        let body = BoxContent {
            widget,
            computed_id: computed_id.map(String::into_boxed_str),
            place,
            plate,
            opacity: style.opacity.unwrap_or(1.0),
            hidden: style.hidden,
            enabled: inside.enabled,
            autofocus,
            auto_repeat,
            ring,
        };
        let object = &mut graph.objects[key];
        let is_leaf = inside.flow == Flow::Leaf;
        let for_children = match &object.for_children {
            // Only the inspector asks what a leaf would pass on.
            _ if is_leaf && !linked(Feature::Desktop) => inherited.clone(),
            Some(old) if **old == inside => old.clone(),
            _ => graph.inherited.intern(inside),
        };
        if linked(Feature::Motion) {
            let declared = style
                .animation
                .map(|declared| *declared)
                .unwrap_or_default();
            if object.animation.is_some() || declared != AnimationStyle::default() {
                let animation = object.animation.get_or_insert_default();
                (animation.declared, animation.is_clipped) = (declared, is_clipped);
            }
        }
        let (pose, count) = ((body.opacity, body.hidden), object.node.children.len());
        let is_complete = object.children.len() == count || is_leaf;
        if (object.body.replace(body)).is_some_and(|old| (old.opacity, old.hidden) != pose) {
            graph.is_order_dirty |= graph.scrims > 0;
            graph.repaint_subtree(Some(key));
        }
        graph.repaint(key);

        let wanted = match only_child {
            _ if !is_box => Some(vec![WantedChild::inside(
                &graph.objects[key],
                ObjectRole::Box,
            )]),
            Some(index) => Some(self.wanted_children(key, index..index + 1)),
            None => (!is_complete).then(|| self.wanted_children(key, 0..count)),
        };
        (for_children, topics, wanted)
    }

    /// What `check` shows of an object whatever the state says.
    fn forced(&self, identity: u64) -> Option<usize> {
        linked(Feature::Desktop).then(|| self.forced.get(&identity).copied())?
    }

    /// The opaque colour beneath every item.
    pub(crate) fn ground(style: &ComputedStyle) -> Color {
        style
            .background
            .map_or(Color::BLACK, Paint::average)
            .over(Color::BLACK)
    }
}
