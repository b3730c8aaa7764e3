//! Nodes, their properties and their actions.

use alloc::borrow::Cow;
use fascia_portable::prelude::*;

use fascia_portable::Arc;

use crate::compiled::{Pack, pack, pack_fields};
use crate::{Kind, Prop, Rows, Span, Template};

/// One element of a screen. Two are equal if they say the same, wherever they were written.
#[derive(Debug, Clone)]
pub struct Node {
    /// What it is.
    pub kind: Kind,
    /// The properties that it was given, in the order of [`Prop`].
    pub properties: Rows<Property>,
    /// The actions of each of its `on_...` properties.
    pub handlers: Rows<(Prop, Vec<Action>)>,
    /// What it holds. For a chart, its series.
    pub children: Box<[Arc<Node>]>,
    /// The `else` of an `If`.
    pub otherwise: Box<[Arc<Node>]>,
    /// Its name in the source.
    pub span: Span,
}

/// A property with its value.
#[derive(Debug, Clone)]
pub struct Property {
    /// Which one.
    pub prop: Prop,
    /// Its value.
    pub value: Template,
    /// Where the value was written.
    pub span: Span,
}

/// Something that a touch sets off.
#[derive(Debug, Clone)]
pub struct Action {
    /// What it does.
    pub kind: ActionKind,
    /// Its arguments, in the order that [`ActionKind`] gives. Optional ones may be missing.
    pub args: Vec<Template>,
    /// The `then` and the `else` of an `If`.
    pub branches: Vec<Arc<[Action]>>,
    /// Its name in the source.
    pub span: Span,
}

macro_rules! actions {
    ($($(#[doc = $doc:literal])* $kind:ident $needed:literal ($($name:ident: $type:ident),*),)*) => {
        /// What an action does.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum ActionKind {
            $($(#[doc = $doc])* $kind,)*
        }

        impl ActionKind {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$kind,)*];

            /// Its name in a file.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => stringify!($kind),)*
                }
            }

            /// What it does, in Markdown.
#[cfg(feature = "std")]
            pub(crate) const fn doc(self) -> &'static str {
                match self {
                    $(Self::$kind => concat!($($doc),*),)*
                }
            }

            /// How many arguments it needs.
            const fn needed(self) -> usize {
                match self {
                    $(Self::$kind => $needed,)*
                }
            }

            /// Its parameters, and how many of them it needs.
#[cfg(feature = "std")]
            pub(crate) const fn parameters(self) -> (&'static [(&'static str, crate::Type)], usize) {
                match self {
                    $(Self::$kind => (&[$((stringify!($name), crate::Type::$type)),*], $needed),)*
                }
            }
        }
    };
}

actions! {
    /// `Set(name, value)` changes the state. The name is a [`StatePath`](crate::StatePath).
    Set 2 (name: Place, value: Any),
    /// `Push(name, value, max)` appends to a list, and keeps the last `max` items if that is given.
    Push 2 (name: Place, value: Any, max: Count),
    /// `Remove(name, index)` takes an item out of a list. Without an index, `name` is the item.
    Remove 1 (name: Place, index: Number),
    /// `If(when, then, else)` runs one of two lists of actions.
    If 2 (when: Bool, then: Actions, else: Actions),
    /// `Emit(name, value)` sends the program an event, with a value if one is given.
    Emit 1 (name: Text, value: Any),
    /// `Go(screen)` shows another screen.
    Go 1 (screen: Text),
    /// `Back` returns to the screen before.
    Back 0 (),
    /// `Theme(name)` changes the theme.
    Theme 1 (name: Text),
    /// `Language(name)` changes the language.
    Language 1 (name: Text),
    /// `Rotate(degrees)` turns the picture.
    Rotate 1 (degrees: Count),
    /// `Backlight(percent)` sets the brightness.
    Backlight 1 (percent: Count),
    /// `AutoDim(seconds, percent)` dims the backlight after a time without a touch.
    AutoDim 2 (seconds: Count, percent: Count),
    /// `Contrast(percent)` sets the contrast.
    Contrast 1 (percent: Count),
    /// `Beep(ms)` sounds the buzzer.
    Beep 1 (ms: Count),
    /// `Output(pin, on)` sets a digital output.
    Output 2 (pin: Count, on: Bool),
    /// `Pwm(hertz, percent)` sets the PWM output.
    Pwm 2 (hertz: Count, percent: Number),
    /// `Sleep` powers the panel down.
    Sleep 0 (),
    /// `Wake` wakes it.
    Wake 0 (),
    /// `ScreenSaver(seconds)` starts the screen saver after a time without a touch.
    ScreenSaver 1 (seconds: Count),
}

pack_fields! {
    Node { kind, properties, handlers, children, otherwise, span }
    Property { prop, value, span }
}

pack! {
    for Action {
        |reader| {
            let kind = reader.choice(ActionKind::ALL)?;
            let (args, (branches, span)) = Pack::unpack(reader)?;
            let action = Self { kind, args, branches, span };
            (action.args.len() + usize::from(kind == ActionKind::If) >= kind.needed()).then_some(action)
        },
        |action, writer| {
            (action.kind as u8).pack(writer);
            action.args.pack(writer);
            action.branches.pack(writer);
            action.span.pack(writer);
        },
    }
}

impl Action {
    /// It and every action in its branches.
    pub fn flattened(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        core::iter::from_fn(move || {
            let action = waiting.pop()?;
            waiting.extend(action.branches.iter().flat_map(|branch| branch.iter()));
            Some(action)
        })
    }
}

impl Node {
    /// What follows the name of a loop's index to make a third name: the item's index in the list
    /// that the loop filters or sorts.
    pub const SOURCE_MARK: char = '@';

    /// One property, if it was given.
    #[inline]
    pub fn get(&self, prop: Prop) -> Option<Cow<'_, Property>> {
        self.properties.get(prop)
    }

    /// The value of a property that is constant text.
    pub fn text(&self, prop: Prop) -> Option<&str> {
        self.properties.text(prop)
    }

    /// Whether it has the property, and an expression gives that its value.
    pub fn is_computed(&self, prop: Prop) -> bool {
        self.get(prop)
            .is_some_and(|own| own.value.constant().is_none())
    }

    /// Gives it a property that it lacks.
    #[cfg(feature = "std")]
    pub(crate) fn add(&mut self, prop: Prop, value: impl Into<Template>) {
        let (value, span) = (value.into(), self.span.clone());
        let properties = self.properties.to_mut();
        properties.push(Property { prop, value, span });
        properties.sort_by_key(|property| property.prop);
    }

    /// Its children, and then those of its `else`.
    pub fn all_children(&self) -> impl DoubleEndedIterator<Item = &Arc<Self>> {
        self.children.iter().chain(&self.otherwise)
    }

    /// The actions of an `on_...` property.
    pub fn actions(&self, prop: Prop) -> Cow<'_, [Action]> {
        match self.handlers.get(prop) {
            Some(Cow::Borrowed((_, actions))) => Cow::Borrowed(actions),
            Some(Cow::Owned((_, actions))) => Cow::Owned(actions),
            None => Cow::Borrowed(&[]),
        }
    }

    /// The actions of all its `on_...` properties, with those in their branches.
    pub fn all_actions(&self) -> Vec<Action> {
        let mut all = Vec::new();
        for handler in &self.handlers {
            all.extend(handler.1.iter().flat_map(Action::flattened).cloned());
        }
        all
    }

    /// For a `For`: the names under which its key and its children read the item and the index.
    /// They never hide a name of the state or of another loop.
    pub fn loop_names(&self) -> (&str, &str) {
        (
            self.text(Prop::As).unwrap_or("item"),
            self.text(Prop::IndexAs).unwrap_or("index"),
        )
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
            && self.properties == other.properties
            && self.handlers == other.handlers
            && self.children == other.children
            && self.otherwise == other.otherwise
    }
}

impl PartialEq for Property {
    fn eq(&self, other: &Self) -> bool {
        self.prop == other.prop && self.value == other.value
    }
}

impl PartialEq for Action {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.args == other.args && self.branches == other.branches
    }
}
