//! Working out the properties of stale objects.

use fascia_display::{Color, Paint};
use fascia_doc::Prop;
use fascia_portable::prelude::*;

use super::structure::Wanted;
use super::{Body, ObjectKey, Role};
use crate::Scene;
use crate::animation::{Animation, Declared};
use crate::layout::Flow;
use crate::state::{Names, Topic};
use crate::style::{Inherited, Style};
use crate::widgets::{self, Context, Reader, Ring};

impl Scene {
    /// Brings every stale object up to date, parents first. It stops if the screen changes.
    pub(crate) fn resolve(&mut self) {
        while !self.screen_changed
            && let Some((_, key)) = self.graph.stale.pop_first()
        {
            if self.graph.objects.contains_key(key) {
                self.resolve_object(key);
            }
        }
    }

    /// The class `Screen`: what lies beneath the root, and what the root inherits.
    pub(crate) fn screen_style(&mut self) -> Style {
        let mut style = Style::default();
        let look = &self.environment.look;
        style.background = look.paint("background");
        style.color = look.paint("text");
        if let Some(class) = look.class("Screen") {
            style.overlay(
                &class.base.properties,
                &self.environment,
                &mut self.problems,
            );
        }
        style
    }

    fn resolve_object(&mut self, key: ObjectKey) {
        let object = &self.graph.objects[key];
        let role = object.role;
        let inherited = object
            .parent
            .and_then(|parent| self.graph.objects[parent].passes.clone());
        let inherited = inherited.unwrap_or_else(|| {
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
            plain.inside(&self.screen_style())
        });
        let (passes, topics, wanted) = if role.has_box() {
            self.resolve_box(key, inherited)
        } else {
            let (topics, wanted) = match role {
                Role::For => self.resolve_loop(key, None),
                _ => self.resolve_structure(key),
            };
            (inherited, topics, Some(wanted))
        };
        self.graph.watch(key, topics);
        let object = &mut self.graph.objects[key];
        if object.passes.as_ref() != Some(&passes) {
            object.passes = Some(passes);
            let depth = object.depth + 1;
            self.graph
                .stale
                .extend(object.children.iter().map(|&child| (depth, child)));
        }
        if let Some(wanted) = wanted {
            self.reconcile(key, wanted);
        }
        if self.graph.objects[key].node.kind == fascia_doc::Kind::List {
            self.follow_view(key);
        }
    }

    fn resolve_structure(&mut self, key: ObjectKey) -> (Vec<Topic>, Vec<Wanted>) {
        let object = &self.graph.objects[key];
        let (node, entry) = (&*object.node, object.entry);
        let forced = self.forced.contains_key(&object.identity);
        let names = Names::at(&self.environment, &self.graph.objects, key);
        let mut reader = Reader::new(node, names, &mut self.problems);
        let children = &self.plan.entries[entry].children[..];
        let (then, otherwise) = children.split_at(node.children.len());
        let mut wanted = Vec::new();
        let shown = match object.role {
            Role::If if reader.flag(Prop::When).unwrap_or(false) != forced => then,
            Role::If => otherwise,
            Role::Root => {
                let screen = self.plan.root(&self.environment.screen);
                wanted.extend(screen.into_iter().chain([entry]).map(|entry| Wanted {
                    entry,
                    role: Role::of(self.plan.entries[entry].node.kind),
                    row: None,
                }));
                &[]
            }
            Role::Trigger => {
                self.triggers.read(object, &mut reader, !self.entrances);
                &[]
            }
            Role::Gate => {
                let bound = node.get(Prop::Bind).is_none() || reader.bound().1.is_truthy();
                let mut holds = |prop| node.get(prop).is_none() || reader.flag(prop) == Some(true);
                if bound & holds(Prop::Open) & holds(Prop::Visible) || forced {
                    wanted.push(Wanted {
                        entry,
                        role: Role::Scrim,
                        row: None,
                    });
                }
                &[]
            }
            _ => then,
        };
        let topics = reader.topics;
        wanted.extend(shown.iter().map(|&child| self.wanted(child)));
        (topics, wanted)
    }

    /// Returns what its children inherit, what it read, and its children if they may differ.
    fn resolve_box(
        &mut self,
        key: ObjectKey,
        mut inherited: Inherited,
    ) -> (Inherited, Vec<Topic>, Option<Vec<Wanted>>) {
        let graph = &mut self.graph;
        let object = &graph.objects[key];
        let (role, entry, host, identity) =
            (object.role, object.entry, object.host, object.identity);
        let names = Names::at(&self.environment, &graph.objects, key);
        inherited.is_clipped &= role == Role::Box;
        let (within, is_clipped) = (inherited.flow, inherited.is_clipped);
        let mut session = self.fingers.session(identity);
        session.page = self.pages.get(&identity).copied().unwrap_or(0);
        session.focus = self.focus.of(identity).filter(|_| role == Role::Box);
        session.forced = self.forced.get(&identity).copied();
        let reader = Reader::new(&object.node, names, &mut self.problems);
        let mut context = Context::new(
            reader,
            inherited,
            session,
            &mut graph.styles,
            &mut self.assets,
        );
        let widget = match role {
            Role::Scrim => widgets::scrim(&mut context),
            _ => widgets::build(&mut context),
        };
        let rigid = widget.rigid_size();
        let id = if role == Role::Box {
            context.reader.string(Prop::Id)
        } else {
            None
        };
        let [autofocus, auto_repeat, clips] = [Prop::Autofocus, Prop::AutoRepeat, Prop::Clip]
            .map(|prop| role == Role::Box && context.reader.flag(prop) == Some(true));
        let ring = Ring::new(&mut context);
        let Context {
            reader,
            mut style,
            inside,
            plate,
            place,
            only_child,
            used_styles,
            ..
        } = context;
        let topics = reader.topics;
        let body = Body {
            widget,
            id,
            place,
            plate,
            opacity: style.opacity.unwrap_or(1.0),
            hidden: style.hidden,
            enabled: inside.enabled,
            autofocus,
            auto_repeat,
            ring,
        };
        let passes = Inherited {
            flow: style.frame.flow,
            is_clipped: inside.is_clipped || clips,
            ..inside
        };
        style.frame.within = within;
        style.frame.clips = clips;
        graph.boxes.set(key, host, style.frame, rigid);

        let object = &mut graph.objects[key];
        for old in core::mem::replace(&mut object.styles, used_styles) {
            graph.styles.release(old);
        }
        if object.animation.is_some() || style.animation != Declared::default() {
            let animation = object
                .animation
                .get_or_insert_with(|| graph.animations.insert(Animation::default()));
            graph.animations[*animation].declared = style.animation;
            graph.animations[*animation].is_clipped = is_clipped;
        }
        let pose = (body.opacity, body.hidden);
        if object
            .body
            .replace(body)
            .is_some_and(|old| (old.opacity, old.hidden) != pose)
        {
            graph.restacked |= !graph.scrims.is_empty();
            graph.repaint_subtree(Some(key));
        }
        graph.repaint(key);

        let children = &self.plan.entries[entry].children;
        let is_complete = self.graph.objects[key].children.len() == children.len();
        let wanted = match (role, only_child) {
            (Role::Scrim, _) => Some(vec![Wanted {
                entry,
                role: Role::Box,
                row: None,
            }]),
            (_, Some(index)) => Some(Vec::from_iter(
                children.get(index).map(|&child| self.wanted(child)),
            )),
            _ if is_complete || passes.flow == Flow::Leaf => None,
            _ => Some(children.iter().map(|&child| self.wanted(child)).collect()),
        };
        (passes, topics, wanted)
    }

    /// The opaque colour beneath every item.
    pub(crate) fn ground(style: &Style) -> Color {
        style
            .background
            .map_or(Color::BLACK, Paint::average)
            .over(Color::BLACK)
    }
}
