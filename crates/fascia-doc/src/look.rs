//! What a theme comes to on one panel.

use alloc::borrow::Cow;

use fascia_display::{Color, Paint};
use fascia_portable::prelude::*;

use crate::compiled::pack_fields;
use crate::{Named, Property, Rows, Scope};

/// A theme on one panel: its variants chosen and its names worked out.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Look {
    /// The named colours and gradients.
    pub colors: Named<Paint>,
    /// The named sizes, in pixels.
    pub sizes: Named<f32>,
    /// The classes.
    pub classes: Named<Class>,
}

/// Properties under a name. Their expressions read only `panel`, `screen`, `theme` and `language`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Class {
    /// What always applies.
    pub base: Rows<Property>,
    /// What applies on top while a finger is on the node.
    pub pressed: Rows<Property>,
    /// What applies on top while it is not enabled.
    pub disabled: Rows<Property>,
    /// What applies on top while it is on or chosen.
    pub checked: Rows<Property>,
}

/// Every look that a compiled layout can have.
#[derive(Debug, Clone)]
pub(crate) struct Looks {
    /// Whether the themes read `screen`, and `language`.
    pub(crate) by_screen: bool,
    pub(crate) by_language: bool,
    pub(crate) table: Named<Look>,
}

pack_fields! {
    Look { colors, sizes, classes }
    Class { base, pressed, disabled, checked }
    Looks { by_screen, by_language, table }
}

impl Look {
    /// A named colour or gradient. `black`, `white`, `transparent` and `none` are always there.
    pub fn paint(&self, name: &str) -> Option<Paint> {
        self.colors.find(name).as_deref().copied().or(match name {
            "black" => Some(Paint::Solid(Color::BLACK)),
            "white" => Some(Paint::Solid(Color::WHITE)),
            "transparent" | "none" => Some(Paint::Solid(Color::default())),
            _ => None,
        })
    }

    /// A named colour.
    pub fn color(&self, name: &str) -> Option<Color> {
        self.paint(name).map(Paint::average)
    }

    /// A named size.
    pub fn size(&self, name: &str) -> Option<f32> {
        self.sizes.find(name).as_deref().copied()
    }

    /// A class.
    pub fn class(&self, name: &str) -> Option<Cow<'_, Class>> {
        self.classes.find(name)
    }
}

#[cfg(feature = "std")]
impl Class {
    /// Its base and its three states.
    pub(crate) fn styles(&self) -> [&Rows<Property>; 4] {
        [&self.base, &self.pressed, &self.disabled, &self.checked]
    }

    pub(crate) fn styles_mut(&mut self) -> [&mut Rows<Property>; 4] {
        [
            &mut self.base,
            &mut self.pressed,
            &mut self.disabled,
            &mut self.checked,
        ]
    }
}

impl Looks {
    /// The name in the table for `theme` where `scope` gives the built-in names.
    pub(crate) fn key(&self, theme: &str, scope: &dyn Scope) -> String {
        let read = |name, is_read: bool| {
            is_read
                .then(|| scope.get(name))
                .flatten()
                .unwrap_or_default()
        };
        let panel = read("panel", true);
        let field = |name| panel.get(name).cloned().unwrap_or_default();
        let (screen, language) = (
            read("screen", self.by_screen),
            read("language", self.by_language),
        );
        format!(
            "{theme}\n{}\n{}\n{screen}\n{language}",
            field("name"),
            field("width")
        )
    }
}
