//! `Theme(...)`, in a file, in a layout or built in.
//!
//! A theme is the layers of the one that it extends, its own body, and a layer for each variant. All their
//! names are declared before any value is checked, so a value may use a name that is defined later.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use fascia_display::{Color, Paint};
use fascia_themes::THEMES;

use super::names::LexicalScope;
use super::report::Reporter;
use super::{Loader, inline_source};
use crate::syntax::{Call, Syntax, SyntaxEntry};
use crate::theme::{self, Theme, ThemeLayer};
use crate::{Class, Diagnostic, Kind, Look, MemoryFiles, Prop, Property, Rows, Type, Value, files};

const DEFAULT: &str = "dark";
/// The name of a theme that is written out in the layout's `theme` field.
const INLINE: &str = "custom";
pub(super) const STATES: [&str; 3] = ["pressed", "disabled", "checked"];
const MOST_VARIANTS: usize = 100;

/// What a node shows or does, as against how it looks.
const NOT_STYLE: &[&str] = &[
    "ms",
    "clip",
    "selected",
    "autofocus",
    "auto_repeat",
    "secret",
    "keyboard",
    "date",
    "scroll",
    "id",
    "class",
    "when",
    "each",
    "key",
    "text",
    "title",
    "placeholder",
    "value",
    "values",
    "zones",
    "limits",
    "labels",
    "sample_ms",
    "right_axis",
    "right_min",
    "right_max",
    "symbology",
    "caption",
    "options",
    "open",
    "source",
    "data",
    "enabled",
    "min",
    "max",
    "step",
];

impl Loader<'_> {
    pub(super) fn themes(&mut self, named: &[&SyntaxEntry], first: Option<&Syntax>) {
        for (name, _) in THEMES {
            let theme = self.built_in(name);
            self.add_theme(name, theme);
        }
        for entry in named {
            let theme = self.theme(&entry.value);
            self.add_theme(&entry.key, theme);
        }
        let name = first.map_or(DEFAULT, |first| first.text().unwrap_or(INLINE));
        self.document.theme = name.into();
        match first {
            Some(first)
                if first.text().is_some() && self.document.source.themes.contains_key(name) => {}
            Some(first) => {
                let theme = self.theme(first);
                self.add_theme(name, theme);
            }
            None => {}
        }
        self.document.themes = self.document.source.themes.keys().cloned().collect();
        self.theme_names = Look::default();
        for theme in self.document.source.themes.values() {
            declare_layers(&mut self.theme_names, theme);
        }
    }

    fn add_theme(&mut self, name: &str, theme: Option<Theme>) {
        self.lacks_theme |= theme.is_none();
        self.document
            .source
            .themes
            .insert(name.into(), theme.unwrap_or_default());
    }

    /// A built-in theme, which is read once for the whole program.
    fn built_in(&mut self, name: &str) -> Option<Theme> {
        type Loaded = (Option<Theme>, Vec<Diagnostic>);
        static LOADED: [OnceLock<Loaded>; THEMES.len()] = [const { OnceLock::new() }; THEMES.len()];
        let index = THEMES.iter().position(|(known, _)| *known == name)?;
        let (theme, problems) = LOADED[index].get_or_init(|| {
            let files = MemoryFiles::new();
            let mut loader = Loader::new(&files);
            let source = inline_source(
                THEMES[index].1,
                Path::new(&format!("<built in>/{name}.ron")),
            );
            let theme = loader
                .parse(&source)
                .and_then(|syntax| loader.theme_body(&syntax, None));
            (theme, loader.report.finish())
        });
        problems
            .iter()
            .for_each(|problem| self.report.add(problem.clone()));
        theme.clone()
    }

    /// A theme by its name, by its file or written out.
    fn theme(&mut self, syntax: &Syntax) -> Option<Theme> {
        let Some(name) = syntax.text() else {
            return self.theme_body(syntax, Some(DEFAULT));
        };
        if THEMES.iter().any(|(known, _)| *known == name) {
            return self.built_in(name);
        }
        if !name.contains('.') {
            let mut error =
                crate::ValueError::unknown("theme", name, THEMES.iter().map(|(name, _)| name));
            error.help = error.help.map(|help| {
                if help.ends_with('?') {
                    help
                } else {
                    help + ", or name a .ron file"
                }
            });
            return self.report.fail(error.at(&syntax.span));
        }
        let path = files::resolve(syntax.span.folder(), name);
        if let Some(theme) = self.theme_files.get(&path) {
            return theme.clone();
        }
        let theme = self.inside(&path, &syntax.span, "extends", |loader| {
            let file = loader.read_syntax(&path, &syntax.span)?;
            loader.theme_body(&file, Some(DEFAULT))
        });
        self.theme_files.insert(path, theme.clone());
        theme
    }

    /// `Theme(...)`, which extends `usual_base` unless it names another.
    fn theme_body(&mut self, syntax: &Syntax, usual_base: Option<&str>) -> Option<Theme> {
        if !self.report.accepts_format(syntax) {
            return None;
        }
        let call = self.report.record(
            syntax,
            "Theme",
            &[
                "colors", "sizes", "classes", "extends", "variants", "format",
            ],
        )?;
        let base = match (call.field("extends"), usual_base) {
            (Some(base), _) => self.report.text(base).and_then(|_| self.theme(base)),
            (None, Some(name)) => self.built_in(name),
            (None, None) => Some(Theme::default()),
        };
        self.lacks_theme |= base.is_none();
        let mut theme = base.unwrap_or_default();

        let variants = Reporter::items(call.field("variants"));
        if let Some(extra) = variants.get(MOST_VARIANTS) {
            return self.report.error(
                &extra.span,
                format!("a theme has more than {MOST_VARIANTS} variants"),
                "join some of them",
            );
        }
        let mut bodies = vec![call];
        for variant in variants {
            let body = self
                .report
                .record(variant, "When", &["when", "colors", "sizes", "classes"]);
            if body.is_some_and(|body| body.field("when").is_none()) {
                self.report.error::<()>(
                    &variant.span,
                    "`When` needs `when`",
                    "add a condition such as `when: \"{panel.colors == 2}\"`",
                );
            }
            bodies.extend(body);
        }

        self.theme_names = Look::default();
        declare_layers(&mut self.theme_names, &theme);
        for body in &bodies {
            let mut keys = |field, what| {
                self.report
                    .entries(body.field(field), what)
                    .into_iter()
                    .map(|entry| &*entry.key)
            };
            declare(
                &mut self.theme_names,
                keys("colors", "colour"),
                keys("sizes", "size"),
                keys("classes", "class"),
            );
        }

        for body in bodies {
            theme.layers.push(Arc::new(self.layer(body)));
        }
        self.check_cycles(&theme);
        Some(theme)
    }

    fn layer(&mut self, body: &Call) -> ThemeLayer {
        let when = body
            .field("when")
            .and_then(|when| self.value(Type::Bool, when, &LexicalScope::of_theme()));
        let classes = self.report.entries(body.field("classes"), "class");
        ThemeLayer {
            when: when.map(Into::into),
            colors: self.named_values(body.field("colors"), "colour", Type::Paint),
            sizes: self.named_values(body.field("sizes"), "size", Type::Size),
            classes: classes
                .into_iter()
                .filter_map(|entry| {
                    Some((entry.key.to_string(), self.class(&entry.key, &entry.value)?))
                })
                .collect(),
        }
    }

    fn named_values(
        &mut self,
        map: Option<&Syntax>,
        what: &str,
        kind: Type,
    ) -> BTreeMap<String, theme::ThemeValue> {
        let entries = self
            .report
            .entries(map, what)
            .into_iter()
            .filter_map(|entry| {
                let value = self
                    .value(kind, &entry.value, &LexicalScope::of_theme())?
                    .into();
                Some((
                    entry.key.to_string(),
                    theme::ThemeValue {
                        value,
                        span: entry.value.span.clone(),
                    },
                ))
            });
        entries.collect()
    }

    fn class(&mut self, name: &str, syntax: &Syntax) -> Option<Class> {
        // The class that is named after a widget of the program's may set that widget's properties.
        let own = self
            .document
            .widget(name)
            .map(|widget| widget.properties.clone());
        let own = own.iter().flatten().zip(Prop::OWN);
        let mut types =
            Vec::from_iter(own.map(|((name, kind), prop)| (name.as_str(), *prop, *kind)));
        types.retain(|(.., kind)| *kind != Type::Actions);
        for &(prop, kind) in style_types() {
            if types.iter().all(|(name, ..)| *name != prop.name()) {
                types.push((prop.name(), prop, kind));
            }
        }
        types.sort_by_key(|(_, prop, _)| *prop);
        let base = self.style(syntax, &types, &STATES)?;
        let [pressed, disabled, checked] =
            STATES.map(|state| self.style(syntax.call()?.field(state)?, &types, &[]));
        Some(Class {
            base,
            pressed: pressed.unwrap_or_default(),
            disabled: disabled.unwrap_or_default(),
            checked: checked.unwrap_or_default(),
        })
    }

    fn style(
        &mut self,
        syntax: &Syntax,
        types: &[(&str, Prop, Type)],
        states: &[&str],
    ) -> Option<Rows<Property>> {
        let known: Vec<_> = types
            .iter()
            .map(|(name, ..)| *name)
            .chain(states.iter().copied())
            .collect();
        let name = syntax
            .call()
            .map(|call| &*call.name)
            .filter(|name| *name == "Style")
            .unwrap_or("Class");
        let call = self.report.record(syntax, name, &known)?;
        let properties = types.iter().filter_map(|&(name, prop, kind)| {
            let value = call.field(name)?;
            let word = value.text().or(value.call().map(|call| &*call.name));
            let is_for_text = prop == Prop::Align && matches!(word, Some("Left" | "Right"));
            self.property(
                prop,
                if is_for_text { Type::TextAlign } else { kind },
                value,
                &LexicalScope::of_theme(),
            )
        });
        Some(Vec::from_iter(properties).into())
    }

    /// Reports colours and sizes that are defined by way of themselves, under any one variant.
    fn check_cycles(&mut self, theme: &Theme) {
        for chosen in theme
            .layers
            .iter()
            .filter(|layer| layer.when.is_some())
            .map(Some)
            .chain([None])
        {
            let applies = |layer: &&Arc<ThemeLayer>| {
                layer.when.is_none() || chosen.is_some_and(|chosen| Arc::ptr_eq(chosen, layer))
            };
            let layers: Vec<&ThemeLayer> = theme
                .layers
                .iter()
                .filter(applies)
                .map(|layer| &**layer)
                .collect();
            for (name, entry) in Look::default().define(&layers, &Value::Null) {
                let message =
                    format!("`{name}` leads back to itself, or through too many other names");
                self.report.error::<()>(
                    &entry.span,
                    message,
                    "give it, or a name that it leads to, a value of its own",
                );
            }
        }
    }
}

/// The properties that a class may set, with their types.
pub(super) fn style_types() -> &'static [(Prop, Type)] {
    static TYPES: OnceLock<Vec<(Prop, Type)>> = OnceLock::new();
    TYPES.get_or_init(|| {
        let props = Prop::ALL
            .iter()
            .copied()
            .filter(|prop| !NOT_STYLE.contains(&prop.name()));
        let typed = props
            .filter_map(|prop| Some((prop, Kind::ALL.iter().find_map(|kind| kind.type_of(prop))?)));
        typed
            .filter(|(_, kind)| !matches!(kind, Type::Actions | Type::Place))
            .collect()
    })
}

fn declare_layers(names: &mut Look, theme: &Theme) {
    for ThemeLayer {
        colors,
        sizes,
        classes,
        ..
    } in theme.layers.iter().map(|layer| &**layer)
    {
        declare(names, colors.keys(), sizes.keys(), classes.keys());
    }
}

fn declare<S: Into<String>>(
    names: &mut Look,
    colors: impl Iterator<Item = S>,
    sizes: impl Iterator<Item = S>,
    classes: impl Iterator<Item = S>,
) {
    names
        .colors
        .fill(colors.map(|name| (name.into(), Paint::Solid(Color::BLACK))));
    names.sizes.fill(sizes.map(|name| (name.into(), 0.0)));
    names
        .classes
        .fill(classes.map(|name| (name.into(), Class::default())));
}
