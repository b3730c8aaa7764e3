//! Rewriting a document with its CSS worked out: each element gets its properties as attributes.
//!
//! What is left holds nothing that resvg would pass over in silence. Each such thing is a warning.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::rc::Rc;

use resvg::usvg::roxmltree::{Document, NS_XML_URI, Node};

use super::css::{self, Declaration, Fuel, StyleSheet};
use super::values::{self, Variables};
use super::{ANIMATED, CURRENT_TEXT, Warnings, limits, shortened};
use crate::Error;

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";
const MAX_STEPS: usize = 50_000_000;
const PAINTS: [&str; 7] = [
    "fill",
    "stroke",
    "color",
    "stop-color",
    "flood-color",
    "lighting-color",
    "background-color",
];
/// Properties that resvg reads only from `style`.
const STYLE_ONLY: [&str; 5] = [
    "font",
    "font-kerning",
    "image-rendering",
    "isolation",
    "mix-blend-mode",
];
/// Properties that have an attribute of the same name, by their first word.
const FAMILIES: &str = "alignment background baseline clip color direction display dominant fill filter flood font \
    letter lighting marker mask opacity overflow paint shape stop stroke text transform unicode visibility word writing";
/// Those that only shapes take from CSS.
const GEOMETRY: [&str; 9] = ["cx", "cy", "r", "rx", "ry", "x", "y", "width", "height"];

/// A document that needs no CSS.
pub(super) struct PlainSvg {
    /// Its root has the colour [`CURRENT_TEXT`].
    pub text: String,
    /// The colour that the root had.
    pub color: Option<String>,
}

pub(super) fn flatten(document: &Document, warnings: &mut Warnings) -> Result<PlainSvg, Error> {
    let styles = document
        .descendants()
        .filter(|node| node.tag_name().name() == "style");
    let css = css::prepared(&String::from_iter(
        styles
            .flat_map(|style| style.children())
            .filter_map(|text| text.text()),
    ));
    let mut writer = CssInliner {
        sheet: StyleSheet::parse(&css, warnings),
        ids: limits::ids(document),
        has_variables: document.input_text().contains("var("),
        fuel: Fuel::new(MAX_STEPS),
        warnings,
        copies: Vec::new(),
        out: PlainSvg {
            text: String::new(),
            color: None,
        },
    };
    writer.element(document.root_element(), InheritedCss::default())?;
    let mut done = 0;
    while let Some((node, scope)) = writer.copies.get(done).cloned() {
        writer.out.text.push_str("<defs>");
        writer.element(node, scope)?;
        writer.out.text.push_str("</defs>");
        done += 1;
    }
    writer.out.text.push_str("</svg>");
    Ok(writer.out)
}

struct CssInliner<'a> {
    sheet: StyleSheet<'a>,
    ids: HashMap<&'a str, Node<'a, 'a>>,
    has_variables: bool,
    fuel: Fuel,
    warnings: &'a mut Warnings,
    /// What a `<use>` shows takes the variables from there, so each gets a copy, at the end.
    copies: Vec<(Node<'a, 'a>, InheritedCss)>,
    out: PlainSvg,
}

/// What an element takes from where it stands.
#[derive(Clone, Default)]
struct InheritedCss {
    variables: Rc<Variables>,
    /// Whether it is never drawn from here, so that nothing in it is worth a warning.
    is_unseen: bool,
    is_copy: bool,
    /// The id of a copy's top element.
    id: Option<String>,
}

type Attributes = BTreeMap<String, String>;

impl<'a> CssInliner<'a> {
    /// Writes an element and all in it, but for the end tag of the root.
    fn element(&mut self, node: Node<'a, 'a>, mut scope: InheritedCss) -> Result<(), Error> {
        let name = node.tag_name().name();
        if !matches!(node.tag_name().namespace(), None | Some(SVG))
            || self.is_left_out(node, &scope)
        {
            return Ok(());
        }
        if !self.fuel.spend(1) {
            return Err(Error::TooLarge {
                what: "steps of work in its styles",
                limit: MAX_STEPS,
            });
        }
        Error::limit(
            self.out.text.len(),
            limits::MAX_EXPANDED_BYTES,
            "bytes once its styles are applied",
        )?;
        let is_template = name == "symbol"
            || node
                .parent()
                .is_some_and(|parent| parent.tag_name().name() == "defs")
                && matches!(name, "g" | "path");
        scope.is_unseen |= self.has_variables && is_template && !scope.is_copy;
        let mut attributes = self.attributes(node, &mut scope);
        if scope.is_copy {
            attributes.remove("id");
            attributes.extend(scope.id.take().map(|id| ("id".into(), id)));
        }
        self.link(name, &mut attributes, &scope);
        let is_root = node.parent_element().is_none() && !scope.is_copy;
        let _ = write!(self.out.text, "<{name}");
        if is_root {
            self.out.color = attributes
                .remove("color")
                .filter(|color| color.starts_with('#'));
            let _ = write!(self.out.text, r#" color="{CURRENT_TEXT}" xmlns="{SVG}""#);
        }
        for (name, value) in attributes {
            let _ = write!(self.out.text, r#" {name}="{}""#, escaped(&value));
        }
        self.out.text.push('>');
        for child in node.children() {
            match child.text().filter(|_| child.is_text()) {
                Some(text) => self.out.text.push_str(&escaped(text)),
                None if child.is_element() => self.element(child, scope.clone())?,
                None => {}
            }
        }
        if !is_root {
            let _ = write!(self.out.text, "</{name}>");
        }
        Ok(())
    }

    fn is_left_out(&mut self, node: Node, scope: &InheritedCss) -> bool {
        let has_stand_in = || {
            node.parent()
                .is_some_and(|parent| parent.tag_name().name() == "switch")
                && node.next_sibling_element().is_some()
        };
        let warning = match node.tag_name().name() {
            "style" | "title" | "desc" | "metadata" => return true,
            "foreignObject" if has_stand_in() || !node.has_children() => return true,
            "foreignObject" => "the HTML in its <foreignObject> is not drawn",
            "flowRoot" => "its flowed text is not drawn; convert that to plain text",
            "meshgradient" | "hatch" => "its mesh gradients and hatches are not drawn",
            "script" => "its script is not run",
            "animate" | "animateMotion" | "animateTransform" | "set" => ANIMATED,
            _ => return false,
        };
        self.warn(scope, warning);
        true
    }

    /// Its own attributes, with what the style sheet and its `style` say on top.
    fn attributes(&mut self, node: Node<'a, 'a>, scope: &mut InheritedCss) -> Attributes {
        let own = node.attributes().filter_map(|attribute| {
            let name = match (attribute.namespace(), attribute.name()) {
                // Browsers take every feature for granted.
                (None, "style" | "class" | "requiredFeatures") => None,
                (None, name) => Some(name),
                (Some(XLINK), "href")
                    if !node
                        .attributes()
                        .any(|other| other.name() == "href" && other.namespace().is_none()) =>
                {
                    Some("href")
                }
                (Some(NS_XML_URI), "space") => Some("xml:space"),
                _ => None,
            };
            Some((name?, attribute.value().into()))
        });
        let mut styled = self.sheet.declarations_for(node, &self.fuel);
        styled.extend(css::declarations(
            node.attribute("style").unwrap_or_default(),
        ));
        styled.sort_by_key(|declaration| declaration.is_important);
        self.define(&styled, scope);
        let is_shape = matches!(
            node.tag_name().name(),
            "rect" | "circle" | "ellipse" | "image"
        );
        let styled = styled
            .iter()
            .map(|own| (own.name.as_str(), values::normalized(&own.name, own.value)))
            .filter(|(name, _)| {
                let is_word = name
                    .bytes()
                    .all(|byte| byte.is_ascii_lowercase() || byte == b'-');
                is_word
                    && FAMILIES
                        .split(' ')
                        .any(|family| name.split('-').next() == Some(family))
                    || STYLE_ONLY.contains(name)
                    || *name == "vector-effect"
                    || is_shape && GEOMETRY.contains(name)
            });
        let (mut attributes, mut faults) = (Attributes::new(), BTreeMap::new());
        for (name, value) in own.chain(styled) {
            let names = match name {
                "marker" => &["marker-start", "marker-mid", "marker-end"][..],
                "background" => &["background-color"],
                _ => &[name],
            };
            match self.resolved(names[0], &value, scope) {
                Ok(value) => {
                    attributes.extend(names.iter().map(|&name| (name.into(), value.clone())))
                }
                Err(fault) => drop(faults.insert(names[0], fault)),
            }
        }
        scope.is_unseen |= attributes
            .get("display")
            .is_some_and(|display| display == "none");
        // As in a browser, another declaration of the same property stands in for one that fails.
        for (_, fault) in faults
            .into_iter()
            .filter(|(name, _)| !attributes.contains_key(*name))
        {
            self.warn(scope, fault);
        }
        let style = STYLE_ONLY.map(|name| {
            attributes
                .remove(name)
                .map(|value| format!("{name}:{value};"))
        });
        let style = String::from_iter(style.into_iter().flatten());
        attributes.extend((!style.is_empty()).then_some(("style".into(), style)));
        attributes
    }

    fn define(&self, declarations: &[Declaration], scope: &mut InheritedCss) {
        let own = Vec::from_iter(
            declarations
                .iter()
                .filter(|own| own.name.starts_with("--") || own.name == "color-scheme"),
        );
        if own.is_empty()
            || !self.fuel.spend(
                scope
                    .variables
                    .iter()
                    .map(|(name, value)| name.len() + value.len())
                    .sum(),
            )
        {
            return;
        }
        let variables = Rc::make_mut(&mut scope.variables);
        variables.extend(own.iter().map(|own| (own.name.clone(), own.value.into())));
        // Children take the values as they are here. One that fails counts as not defined.
        for Declaration { name, .. } in own {
            match variables
                .get(name)
                .map(|value| values::substituted(value, variables, &self.fuel))
            {
                Some(Ok(value)) => variables.insert(name.clone(), value),
                _ => variables.remove(name),
            };
        }
    }

    /// A value as resvg reads it, or else a warning.
    fn resolved(&self, name: &str, value: &str, scope: &InheritedCss) -> Result<String, String> {
        if matches!(name, "href" | "d" | "id") {
            return Ok(value.into());
        }
        let value = values::substituted(value.trim(), &scope.variables, &self.fuel).map_err(
            |variable| {
                format!(
                    "its `{name}` needs `{}`, which it does not define",
                    shortened(&variable)
                )
            },
        )?;
        let resolved = match name {
            _ if value.is_empty() => Some(value.clone()),
            _ if value.contains("url(") && !value.contains('#')
                || value.contains(".svg#")
                || value.contains("calc(") =>
            {
                None
            }
            _ if PAINTS.contains(&name) => values::paint(&value),
            "transform" => values::transform(&value),
            "vector-effect" | "transform-box"
                if matches!(&*value, "non-scaling-stroke" | "fill-box" | "stroke-box") =>
            {
                None
            }
            "clip-path" if value != "none" && !value.starts_with("url(") => None,
            _ => Some(value.clone()),
        };
        resolved.ok_or_else(|| format!("its `{name}: {}` is left out", shortened(&value)))
    }

    /// Points a `<use>` at its copy, and drops a link to anything outside the file.
    fn link(&mut self, name: &str, attributes: &mut Attributes, scope: &InheritedCss) {
        let Some(href) = attributes.get_mut("href").filter(|_| name != "a") else {
            return;
        };
        match href.trim().strip_prefix('#').map(|id| self.ids.get(id)) {
            Some(Some(&target)) if name == "use" && self.has_variables => {
                let id = format!("copy:{}", self.copies.len());
                *href = format!("#{id}");
                self.copies.push((
                    target,
                    InheritedCss {
                        is_copy: true,
                        id: Some(id),
                        ..scope.clone()
                    },
                ));
            }
            Some(_) => {}
            None if href.trim().starts_with("data:") && name != "use" => {}
            None => {
                let warning = format!(
                    "it links to `{}`, which is not opened; embed that in it",
                    shortened(href)
                );
                attributes.remove("href");
                self.warn(scope, warning);
            }
        }
    }

    fn warn(&mut self, scope: &InheritedCss, warning: impl Into<String>) {
        if !scope.is_unseen {
            self.warnings.add(warning);
        }
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
