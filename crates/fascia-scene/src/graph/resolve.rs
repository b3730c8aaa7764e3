//! Working out the properties of stale objects.

use fascia_display::{Color, Paint};
use fascia_doc::{Diagnostic, Prop, Value, convert};
use rustc_hash::FxHashMap;

use super::structure::Wanted;
use super::{Body, Object, ObjectKey, Role};
use crate::Scene;
use crate::animation::{Animation, Declared};
use crate::identity::{mix, mix_value};
use crate::layout::Flow;
use crate::state::{Names, Row, RowItem, Topic};
use crate::style::{Inherited, Style};
use crate::widgets::{self, Context, Reader};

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
            };
            plain.inside(&self.screen_style())
        });
        let (passes, topics, wanted) = if role.has_box() {
            self.resolve_box(key, inherited)
        } else {
            let (topics, wanted) = self.resolve_structure(key);
            (inherited, topics, Some(wanted))
        };
        let object = &mut self.graph.objects[key];
        self.graph.watchers.replace(key, &object.topics, &topics);
        object.topics = topics;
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
    }

    fn resolve_structure(&mut self, key: ObjectKey) -> (Vec<Topic>, Vec<Wanted>) {
        let object = &self.graph.objects[key];
        let (node, entry) = (&*object.node, object.entry);
        let forced = self.forced.contains_key(&object.identity);
        let names = Names {
            environment: &self.environment,
            objects: &self.graph.objects,
            row: object.scope,
            trial: None,
        };
        let mut reader = Reader::new(node, names, &mut self.problems);
        let children = &self.plan.entries[entry].children[..];
        let (then, otherwise) = children.split_at(node.children.len());
        let mut wanted = Vec::new();
        let shown = match object.role {
            Role::If if reader.flag(Prop::When).unwrap_or(false) != forced => then,
            Role::If => otherwise,
            Role::For => {
                // One row too many shows that the limit is passed.
                let most = object.children.len() + self.graph.room() + 1;
                let rows = rows(&mut reader, object, most);
                let want = |row| Wanted {
                    entry,
                    role: Role::Row,
                    row: Some(row),
                };
                wanted.extend(rows.into_iter().map(want));
                if wanted.is_empty() { otherwise } else { &[] }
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
        inherited: Inherited,
    ) -> (Inherited, Vec<Topic>, Option<Vec<Wanted>>) {
        let graph = &mut self.graph;
        let object = &graph.objects[key];
        let (role, entry, host, identity) =
            (object.role, object.entry, object.host, object.identity);
        let names = Names {
            environment: &self.environment,
            objects: &graph.objects,
            row: object.scope,
            trial: None,
        };
        let within = inherited.flow;
        let mut session = self.fingers.session(identity);
        session.page = self.pages.get(&identity).copied().unwrap_or(0);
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
        };
        let passes = Inherited {
            flow: style.frame.flow,
            ..inside
        };
        style.frame.within = within;
        graph.boxes.set(key, host, style.frame, rigid);

        let object = &mut graph.objects[key];
        for old in std::mem::replace(&mut object.styles, used_styles) {
            graph.styles.release(old);
        }
        if object.animation.is_some() || style.animation != Declared::default() {
            let animation = object
                .animation
                .get_or_insert_with(|| graph.animations.insert(Animation::default()));
            graph.animations[*animation].declared = style.animation;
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

/// The passes of a `For`, each with the hash of its key.
fn rows<'a>(reader: &mut Reader<'a>, object: &'a Object, most: usize) -> Vec<(u64, Row)> {
    let (node, names) = (reader.node, reader.names);
    let Some(each) = node.get(Prop::Each) else {
        return Vec::new();
    };
    let path = each.value.as_path();
    let in_state = path
        .as_ref()
        .and_then(|path| names.locate(path))
        .and_then(|place| {
            let length = names.environment.state.get(&place).ok()?.as_list()?.len();
            Some((place, length))
        });

    let items: Vec<RowItem> = match (in_state, path) {
        (Some((place, length)), Some(path)) => {
            // Of the list itself only the length matters; each row watches its own fields.
            names.watch(&path, &mut reader.topics);
            reader.topics.retain(|topic| *topic != Topic::of(&place));
            reader.topics.push(Topic::of(&place).shape());
            (0..length.min(most))
                .map(|index| RowItem::At(place.clone().join(index.to_string())))
                .collect()
        }
        _ => {
            let computed = |list: &Value| {
                Ok(convert::list(list)?
                    .iter()
                    .take(most)
                    .cloned()
                    .map(RowItem::Computed)
                    .collect())
            };
            reader.convert(Prop::Each, computed).unwrap_or_default()
        }
    };
    let key = node.get(Prop::Key).map(|key| (key, key.value.paths()));
    let mut uses: FxHashMap<u64, u32> = FxHashMap::default();
    let keyed = items.into_iter().enumerate().map(|(index, item)| {
        let row = Row { index, item };
        let Some((key, paths)) = &key else {
            return (index as u64, row);
        };
        let names = Names {
            trial: Some((object, &row)),
            ..names
        };
        paths
            .iter()
            .for_each(|path| names.watch(path, &mut reader.topics));
        let value = reader
            .problems
            .accept(key.value.evaluate(&names), &key.span)
            .unwrap_or_default();
        let hash = mix_value(0, &value);
        let earlier = uses
            .entry(hash)
            .and_modify(|count| *count += 1)
            .or_default();
        if *earlier == 1 {
            let message = format!(
                "duplicate key: more than one item of the list has the key {}",
                value.describe()
            );
            let help =
                "give each item a key of its own; until then these are told apart by their order";
            reader
                .problems
                .add(Diagnostic::error(&key.span, message).with_help(help));
        }
        (mix(hash, *earlier), row)
    });
    keyed.collect()
}
