//! Themes, classes, and the values that have fields.

use super::element::CallBuilder;
use super::{Arg, Easing, types};

macro_rules! builders {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone)]
        #[must_use]
        pub struct $name(pub(super) CallBuilder);
    )*};
}

builders! {
    /// Named colours, sizes and classes.
    Theme,
    /// The part of a theme that applies only on some panels: RON's `When`.
    Variant,
    /// Properties under a name, in a theme.
    Class,
    /// A fill that runs from one colour to another.
    Gradient,
    /// An outline with its colour.
    Border,
    /// How a node's changes are animated.
    Transition,
    /// The far end of an animation whose near end is the node at rest.
    Effect,
}

macro_rules! setters {
    ($($(#[$doc:meta])* $name:ident: $type:ty,)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $name(mut self, value: impl Arg<$type>) -> Self {
            self.0.set(stringify!($name), value);
            self
        }
    )*};
}

macro_rules! definitions {
    () => {
        /// Names a colour or a gradient.
        #[track_caller]
        pub fn color(mut self, name: &str, color: impl Arg<types::Paint>) -> Self {
            self.0.insert("colors", name, color.into_syntax());
            self
        }

        /// Names a size.
        #[track_caller]
        pub fn size(mut self, name: &str, size: impl Arg<types::Size>) -> Self {
            self.0.insert("sizes", name, size.into_syntax());
            self
        }

        /// Adds a class, or adds to an inherited one.
        #[track_caller]
        pub fn class(mut self, name: &str, class: Class) -> Self {
            self.0.insert("classes", name, class.0.into_syntax());
            self
        }
    };
}

impl Theme {
    /// A theme that starts from `base`: `"dark"`, `"light"`, `"mono"` or a RON file.
    #[track_caller]
    pub fn extends(base: &str) -> Self {
        let mut element = CallBuilder::new("Theme");
        element.set::<types::Text>("extends", base);
        Self(element)
    }

    definitions!();

    /// Adds a variant. Later ones win.
    pub fn variant(mut self, variant: Variant) -> Self {
        self.0.append("variants", variant.0.into_syntax());
        self
    }
}

impl Variant {
    /// A variant that applies where a condition such as `"{panel.colors == 2}"` holds.
    #[track_caller]
    pub fn when(condition: impl Arg<types::Bool>) -> Self {
        let mut element = CallBuilder::new("When");
        element.set("when", condition);
        Self(element)
    }

    definitions!();
}

impl Class {
    /// A class that sets nothing.
    #[track_caller]
    pub fn new() -> Self {
        Self(CallBuilder::new("Class"))
    }

    /// What applies on top while a finger is on the node.
    pub fn pressed(self, style: Self) -> Self {
        self.state("pressed", style)
    }

    /// What applies on top while the node is not enabled.
    pub fn disabled(self, style: Self) -> Self {
        self.state("disabled", style)
    }

    /// What applies on top while the node is on or chosen.
    pub fn checked(self, style: Self) -> Self {
        self.state("checked", style)
    }

    /// Sets a property that only some nodes have, such as `"thickness"`, by its name in RON.
    #[track_caller]
    pub fn property(mut self, name: &str, value: impl Arg<types::Any>) -> Self {
        self.0.set(name.to_owned(), value);
        self
    }

    fn state(mut self, name: &'static str, style: Self) -> Self {
        self.0.put(name, style.0.into_syntax());
        self
    }
}

impl Default for Class {
    #[track_caller]
    fn default() -> Self {
        Self::new()
    }
}

impl Gradient {
    /// From one colour at the top to another at the bottom.
    #[track_caller]
    pub fn vertical(top: impl Arg<types::Color>, bottom: impl Arg<types::Color>) -> Self {
        Self(CallBuilder::new("Gradient").arg(top).arg(bottom))
    }

    /// From one colour at the left to another at the right.
    #[track_caller]
    pub fn horizontal(left: impl Arg<types::Color>, right: impl Arg<types::Color>) -> Self {
        Self(
            Self::vertical(left, right)
                .0
                .arg::<types::Text>("Horizontal"),
        )
    }
}

impl Border {
    /// An outline of this width and colour.
    #[track_caller]
    pub fn new(width: impl Arg<types::Size>, color: impl Arg<types::Color>) -> Self {
        Self(CallBuilder::new("Border").arg(width).arg(color))
    }
}

impl Transition {
    /// A transition that takes this many milliseconds.
    #[track_caller]
    pub fn ms(ms: impl Arg<types::Count>) -> Self {
        Self(CallBuilder::new("Transition").arg(ms))
    }

    setters! {
        /// Its pace.
        easing: Easing,
    }
}

impl Effect {
    /// An effect whose one pass takes this many milliseconds.
    #[track_caller]
    pub fn ms(ms: impl Arg<types::Count>) -> Self {
        let mut element = CallBuilder::new("Effect");
        element.set("ms", ms);
        Self(element)
    }

    setters! {
        /// How far to the right.
        dx: types::Size,
        /// How far down.
        dy: types::Size,
        /// The opacity there, from 0 to 1.
        opacity: types::Opacity,
        /// Its pace.
        easing: Easing,
        /// Whether a repeating one runs back and forth.
        ping_pong: types::Bool,
    }
}
