//! What does not fit, and what the fonts lack.

use fascia_display::Rect;
use fascia_doc::{Diagnostic, Kind, Prop, Span, limits};
use fascia_panel::Colors;
use fascia_portable::HashSet;
use fascia_portable::prelude::*;

use super::degrade::can_operate;
use crate::Scene;
use crate::graph::{Object, ObjectKey, ObjectRole};
use crate::layout::Flow;
use crate::text::Missing;
use crate::widgets::PaintedText;

/// What follows the first few nodes that overflow only repeats the news.
const OVERFLOWS_PER_VIEW: usize = 3;

#[derive(Default)]
pub(super) struct Findings {
    diagnostics: Vec<Diagnostic>,
    /// A warning for each text that goes as a picture. They are told as one.
    pictures: Vec<Diagnostic>,
    /// The language that shows, unless it is the first.
    pub language: Option<String>,
    /// What has been seen where, and in which language if not in the first.
    seen: HashSet<(Span, Misfit, Option<String>)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Misfit {
    Overflow,
    TooWide,
    TooTall,
    Unreachable,
    Unreadable,
    Cut,
    Glyph { is_lost: bool },
}

impl Findings {
    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.truncate(limits::ERRORS);
        let others = self.pictures.len().saturating_sub(1);
        if let Some(mut first) = self.pictures.into_iter().next() {
            match others {
                0 => {}
                1 => first.message += "; so does 1 more text",
                _ => first.message += &format!("; so do {others} more texts"),
            }
            self.diagnostics.push(first.about_cost());
        }
        self.diagnostics
    }

    pub fn inspect(&mut self, scene: &Scene, top: Option<ObjectKey>, real: bool) {
        let (graph, screen) = (&scene.graph, scene.list.screen());
        let mut overflows = 0;
        for key in graph.subtree(top) {
            let object = &graph.objects[key];
            let (Some(body), Some(placed), Some(layout)) = (
                &object.body,
                graph.boxes.placed(key),
                graph.boxes.layout(key),
            ) else {
                continue;
            };
            let notes = scene.notes(key);
            let kind = object.node.kind;
            let has_plate = body.plate.fill.is_some() || body.plate.border.is_some();
            let solid = has_plate
                || kind == Kind::Button
                || layout.flow == Flow::Leaf && !matches!(kind, Kind::Text | Kind::Spacer);
            let extent = notes.iter().map(|note| note.ink).fold(
                if solid { placed.rect } else { Rect::default() },
                Rect::union,
            );
            let extent = placed
                .clip()
                .map_or(extent, |clip| extent.intersection(clip));
            let overflowing = object.role == ObjectRole::Box
                && !screen.covers(extent)
                && graph.pose(key, scene.clock).is_some();
            if overflowing && real && self.is_new(&object.node.span, Misfit::Overflow) {
                overflows += 1;
                if overflows <= OVERFLOWS_PER_VIEW {
                    let is_listed = graph
                        .ancestry(key)
                        .any(|key| graph.objects[key].node.kind == Kind::List);
                    self.overflow(object, extent, screen, is_listed);
                }
            }
            if placed.view().overflows() && body.place.is_none() {
                self.rows_out_of_reach(scene, object);
            }
            // With few colours, text takes one that can be read.
            let is_exact = scene.target().metrics.model().colors == Colors::True;
            let blends_in =
                (object.for_children.as_ref()).is_some_and(|own| own.ground == Some(own.color));
            if kind == Kind::Text && is_exact && !notes.is_empty() && blends_in {
                self.unreadable(object);
            }
            for note in &notes {
                if let Some(missing) = &note.missing {
                    self.glyph(object, missing);
                }
                if !overflowing {
                    self.text(object, note, placed.rect);
                }
            }
        }
    }

    fn overflow(&mut self, object: &Object, extent: Rect, screen: Rect, is_listed: bool) {
        let edges = [
            (extent.bottom() - screen.bottom(), "bottom"),
            (extent.right() - screen.right(), "right"),
            (-extent.x, "left"),
            (-extent.y, "top"),
        ];
        let (pixels, edge) = edges
            .into_iter()
            .max_by_key(|(pixels, _)| *pixels)
            .unwrap_or(edges[0]);
        let (kind, width, height) = (object.node.kind.name(), screen.width, screen.height);
        let message = format!(
            "this `{kind}` overflows the {width}x{height} screen by {pixels} px at the {edge}"
        );
        let help = match edge {
            "bottom" if !is_listed => "make it or its neighbours smaller, or put them in a `List`",
            "right" | "left" if object.node.kind == Kind::Text => {
                "shorten it, or set `wrap` or `ellipsis`"
            }
            _ => "make it or its neighbours smaller",
        };
        self.misfit(&object.node.span, message, help);
    }

    fn rows_out_of_reach(&mut self, scene: &Scene, list: &Object) {
        let span = &list.node.span;
        if !can_operate(scene.document(), scene.target()) && self.is_new(span, Misfit::Unreachable)
        {
            let model = scene.target().metrics.model().name;
            let message = format!(
                "the later pages of this `List` cannot be reached: the {model} has no touch"
            );
            let help = "let the state choose its rows with `position`, or say `keys: {}` in the layout if the program gives keys";
            self.misfit(span, message, help);
        }
    }

    fn unreadable(&mut self, text: &Object) {
        let span = &text_span(text);
        if self.is_new(span, Misfit::Unreadable) {
            let warning = Diagnostic::warning(span, "this text has the colour of its background");
            self.diagnostics
                .push(warning.with_help("give it another `color`, or hide it with `visible`"));
        }
    }

    fn text(&mut self, object: &Object, note: &PaintedText, rect: Rect) {
        let span = &text_span(object);
        let text: String = note.text.chars().take(40).collect();
        let excess = (note.ink.right() - rect.right()).max(0) + (rect.x - note.ink.x).max(0);
        if excess > 0 && self.is_new(span, Misfit::TooWide) {
            let message = format!("the text {text:?} overflows its box by {excess} px");
            let help = match object.node.kind {
                Kind::Text => "shorten it, widen the box, or set `wrap` or `ellipsis`",
                _ => "shorten it, or widen the box",
            };
            self.misfit(span, message, help);
        }
        // A line has some room of its own beneath its letters.
        let excess = note.ink.bottom() - rect.bottom();
        if excess > 2 + note.ink.height / 8
            && object.node.kind == Kind::Text
            && self.is_new(span, Misfit::TooTall)
        {
            let message = format!("the text {text:?} is {excess} px taller than its box");
            self.misfit(
                span,
                message,
                "give the box more height, or the text a smaller `size`",
            );
        }
        // An ellipsis that the layout asked for is news only in a translation.
        let is_meant = object.node.kind == Kind::Text || object.node.kind == Kind::Input;
        if note.cut && self.is_new(span, Misfit::Cut) && (self.language.is_some() || !is_meant) {
            self.misfit(
                span,
                format!("the text {text:?} is cut short to fit its box"),
                "shorten it, or widen the box",
            );
        }
    }

    fn glyph(
        &mut self,
        object: &Object,
        Missing {
            character,
            shown_as,
        }: &Missing,
    ) {
        let span = &text_span(object);
        // A text that goes as a picture in one language may lack glyphs in another.
        if !self.is_new(
            span,
            Misfit::Glyph {
                is_lost: shown_as.is_some(),
            },
        ) {
            return;
        }
        let language = self
            .language
            .as_ref()
            .map(|name| format!(" (language `{name}`)"))
            .unwrap_or_default();
        let outcome = match shown_as {
            Some(text) => format!("so it shows as {text:?}"),
            None => "so the host draws this text and sends it as a picture".into(),
        };
        let code = u32::from(*character);
        let message =
            format!("the font has no glyph for `{character}` (U+{code:04X}){language}, {outcome}");
        let (list, help) = match shown_as {
            Some(_) => (
                &mut self.diagnostics,
                "list a font that has it in the layout's `fallback_fonts: [...]`",
            ),
            None => (
                &mut self.pictures,
                "it shows correctly, and only takes more bytes",
            ),
        };
        list.push(Diagnostic::warning(span, message).with_help(help));
    }

    fn misfit(&mut self, span: &Span, message: String, help: &str) {
        let message = match &self.language {
            Some(language) => format!("the translation into `{language}` does not fit: {message}"),
            None => message,
        };
        self.diagnostics
            .push(Diagnostic::warning(span, message).with_help(help));
    }

    fn is_new(&mut self, span: &Span, fault: Misfit) -> bool {
        !self.seen.contains(&(span.clone(), fault, None))
            && self
                .seen
                .insert((span.clone(), fault, self.language.clone()))
    }
}

fn text_span(object: &Object) -> Span {
    let texts = [Prop::Text, Prop::Title, Prop::Options, Prop::Placeholder];
    let property = texts.into_iter().find_map(|prop| object.node.get(prop));
    property.map_or(object.node.span.clone(), |property| property.span.clone())
}
