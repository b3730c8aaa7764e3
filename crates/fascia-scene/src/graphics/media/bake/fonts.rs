//! Finding and drawing the glyphs that a layout's texts need.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;

use fascia_display::{Color, Picture};
use fascia_doc::variants::{Forecast, OtherValues, Variants};
use fascia_doc::{Diagnostic, Kind, Node, Prop, Span};
use fascia_graphics::{SizedFont, TextPaint, unicode};
use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature};

use super::super::baked::{MONO, RecordKey, SANS, font_number, needs_shaping};
use super::super::drawn::{DrawnFont, FontFile, RequestLog};
use super::super::{FontVariant, HostFont};
use super::Baker;
use super::writer::RecordWriter;
use crate::Scene;
use crate::style::Inherited;
use crate::text::{FontSelector, Label, Overflow};
use crate::widgets::plain;

/// What any text may be cut short or broken with, and what stands for a value that failed.
const MARKS: &str = " .…-?";
/// What a number from the state is written with.
const FIGURES: &str = "0123456789+-.,:";
/// What widgets add to the numbers that they write themselves.
const UNITS: &str = "/<>≤≥e msinhd";
/// In a font for any text, this many characters are kerned in every pair.
const MOST_KERNED: usize = 128;
/// How many of the characters that the layout asks for are tried as one text.
const SAMPLE: usize = 200;

/// The fonts that the host draws in.
#[derive(Default)]
pub(super) struct FontNeeds(BTreeMap<(FontFile, FontVariant), GlyphNeeds>);

/// What one of them has to set.
struct GlyphNeeds {
    font: Arc<DrawnFont>,
    characters: BTreeSet<char>,
    /// Each with whether it runs from the right.
    pieces: BTreeSet<(String, bool)>,
    /// Whether the program can give it words that the layout does not have.
    is_open: bool,
}

/// What the nodes written at one place can say.
#[derive(Default)]
struct NodeTexts {
    known: BTreeSet<String>,
    /// The characters of the texts that the state can give besides.
    more: BTreeSet<char>,
    others: OtherValues,
}

impl FontNeeds {
    /// Adds what one panel needs. Gives the line and column of each node whose text the host draws.
    pub fn add(
        &mut self,
        baker: &mut Baker,
        scene: &mut Scene,
        variants: &Variants,
        log: &RequestLog,
    ) -> BTreeSet<[usize; 2]> {
        #[allow(
            clippy::mutable_key_type,
            reason = "a span's cache of lines is not hashed"
        )]
        let mut by_place: HashMap<&Span, (&Node, NodeTexts)> = HashMap::new();
        for forecast in variants.nodes() {
            let node = &*forecast.node;
            let (_, texts) = by_place
                .entry(&node.span)
                .or_insert((node, NodeTexts::default()));
            texts.add(forecast);
        }
        let mut drawn_by_host = BTreeSet::new();
        for forecast in variants.nodes() {
            let span = &forecast.node.span;
            let (Some((node, mut texts)), Some(seen)) =
                (by_place.remove(span), log.texts.get(span))
            else {
                continue;
            };
            let asked = baker.document.characters().iter().cloned().flatten();
            if texts.others >= OtherValues::NumbersOrText {
                texts.more.extend(asked.filter(|c| !c.is_control()));
            }
            if node.kind == Kind::Input {
                let keys = seen.iter().flat_map(|(_, seen)| seen.iter());
                texts.more.extend(keys.flat_map(|text| text.chars()));
            }
            for (style, seen) in seen {
                let own = Vec::from_iter(seen.iter().chain(&texts.known));
                let characters = own.iter().flat_map(|text| text.chars());
                if !characters
                    .chain(texts.more.iter().copied())
                    .all(unicode::is_plain)
                {
                    baker.need(&[Feature::Unicode]);
                }
                let (mut is_drawn, mut is_whole) = (false, false);
                for text in own {
                    let drawn = self.add_text(baker, scene, node, style, text, &texts);
                    (is_drawn, is_whole) =
                        (is_drawn | drawn.is_some(), is_whole | (drawn == Some(true)));
                }
                let more = Vec::from_iter(texts.more.iter().copied());
                for sample in more.chunks(SAMPLE).map(String::from_iter) {
                    self.add_text(baker, scene, node, style, &sample, &texts);
                }
                drawn_by_host.extend(is_drawn.then(|| [span.line(), span.column()]));
                let is_typed = node.kind == Kind::Input;
                if is_whole && texts.others == OtherValues::Text && !is_typed {
                    warn_of_open_text(baker, node);
                }
            }
        }
        drawn_by_host
    }

    /// If the host draws any of the text, tells whether it draws it all.
    fn add_text(
        &mut self,
        baker: &mut Baker,
        scene: &mut Scene,
        node: &Node,
        style: &Inherited,
        text: &str,
        texts: &NodeTexts,
    ) -> Option<bool> {
        let mut selector = FontSelector {
            metrics: &scene.environment.metrics,
            document: baker.document,
            node,
            assets: &mut scene.assets,
            problems: &mut Default::default(),
        };
        let label = Label::new(plain(text), style, Overflow::FREE, &mut selector);
        let drawn = label.drawn_by_host()?;
        let font = (drawn.font as Arc<dyn std::any::Any + Send + Sync>).downcast::<DrawnFont>();
        let font = font.ok()?;
        let needs =
            (self.0.entry((font.file.clone(), font.key.cut))).or_insert_with(|| GlyphNeeds {
                font,
                characters: MARKS.chars().collect(),
                pieces: BTreeSet::new(),
                is_open: false,
            });
        needs
            .characters
            .extend(drawn.text.chars().chain(texts.more.iter().copied()));
        if !text.chars().all(|c| texts.more.contains(&c)) || texts.known.contains(text) {
            let pieces = drawn.runs.iter().flat_map(|&(run, right_to_left)| {
                unicode::pieces(run).map(move |piece| (piece.into(), right_to_left))
            });
            needs.pieces.extend(pieces);
        }
        let asks = !baker.document.characters().is_empty() || node.kind == Kind::Input;
        needs.is_open |= asks && texts.others >= OtherValues::NumbersOrText;
        Some(drawn.is_whole)
    }

    /// `numbers` has the number of each font file.
    pub fn write(self, baker: &mut Baker, numbers: &BTreeMap<PathBuf, u32>) {
        for ((file, cut), font) in self.0 {
            let file = match file {
                FontFile::Sans => SANS,
                FontFile::Mono => MONO,
                FontFile::Own(path) => numbers[&path],
            };
            font.write(baker, font_number(file, cut), cut.crisp);
            baker.need(&[Feature::HostText, Feature::Pictures]);
        }
    }
}

fn warn_of_open_text(baker: &mut Baker, node: &Node) {
    if baker.document.characters().is_empty() {
        let message = "the host draws this text, so firmware can show in it only figures and the letters that the layout itself gives it";
        let help = "name the others in the layout, as in `characters: \"A-Za-z\"`";
        baker.warn(Diagnostic::warning(&node.span, message).with_help(help));
    }
}

impl NodeTexts {
    fn add(&mut self, forecast: &Forecast) {
        use Kind::*;
        use Prop::{Bind, Labels, Limits, Options, Placeholder, Text, Title, Value};
        let kind = forecast.node.kind;
        let is_shown = |prop: &Prop| match prop {
            Text | Title | Placeholder | Options | Labels | Limits => true,
            Bind => matches!(kind, Dropdown | Input | Stepper | Custom),
            Value => matches!(kind, Gauge | Meter) && forecast.get(Text).is_none(),
            _ => kind == Custom && Prop::OWN.contains(prop),
        };
        let own = forecast
            .properties
            .iter()
            .filter(|(prop, _)| is_shown(prop));
        // Tabs and a chart write the titles of their children.
        let inner = forecast
            .subtree()
            .into_iter()
            .filter(|inner| matches!((kind, inner.node.kind), (Tabs, Tab) | (Chart, Series)));
        let titles = inner.filter_map(|inner| inner.get(Title));
        for outcomes in own.map(|(_, outcomes)| outcomes).chain(titles) {
            self.known.extend(outcomes.texts());
            self.others = self.others.max(outcomes.others);
        }
        if matches!(kind, Chart | Meter | List | Custom) {
            self.more.extend(UNITS.chars().chain(FIGURES.chars()));
        }
        if kind == Custom {
            self.others = self.others.max(OtherValues::NumbersOrText);
        }
        if self.others > OtherValues::None {
            self.more.extend(FIGURES.chars());
        }
    }
}

impl GlyphNeeds {
    fn write(mut self, baker: &mut Baker, number: u32, crisp: bool) {
        let font = &*self.font;
        let line = font.line();
        (baker.writer).insert(
            RecordKey::Font(number),
            RecordWriter::of([line.ascent, line.descent]),
        );
        self.characters
            .retain(|&c| c != '\n' && font.has(c) && !unicode::is_invisible(c));
        let mut alone = BTreeMap::new();
        for &character in &self.characters {
            let text = String::from(character);
            let set = SetPiece::new(&font.pen, &text, false, crisp);
            let record = set.record(baker);
            baker
                .writer
                .insert(RecordKey::Piece(number, &text, false), record);
            alone.insert(character, set);
        }
        let mut kerning = BTreeMap::new();
        for pair @ [left, right] in self.pairs() {
            let together = font.pen.shape(&String::from_iter(pair), false).advance;
            let more = together - alone[&left].advance - alone[&right].advance;
            if more != 0 {
                kerning.insert(pair, more);
                (baker.writer).insert(RecordKey::Kerning(number, pair), RecordWriter::of([more]));
            }
        }
        for (piece, right_to_left) in &self.pieces {
            let (mut joined, mut before) = (SetPiece::default(), None);
            let mut characters = Vec::from_iter(piece.chars().filter(|c| alone.contains_key(c)));
            if *right_to_left {
                characters.reverse();
            }
            for character in characters {
                let pair = before.replace(character).map(|before| [before, character]);
                joined.advance += pair.and_then(|pair| kerning.get(&pair)).unwrap_or(&0);
                joined.append(&alone[&character]);
            }
            let mut whole = SetPiece::new(&font.pen, piece, *right_to_left, crisp);
            // Where the edges of glyphs overlap, their rounded steps may not add up as before.
            let pictures = font
                .pen
                .draw(&font.pen.shape(piece, *right_to_left), ink(crisp));
            if ink(crisp).write(&whole.glyphs) != pictures {
                whole.glyphs = pictures;
            }
            if whole != joined || piece.contains(needs_shaping) || *right_to_left {
                let record = whole.record(baker);
                (baker.writer).insert(RecordKey::Piece(number, piece, *right_to_left), record);
            }
        }
    }

    /// The pairs of characters that may stand side by side within a piece.
    fn pairs(&self) -> BTreeSet<[char; 2]> {
        let joins = |c: &char| {
            self.characters.contains(c) && unicode::pieces(&format!("{c}.")).count() == 1
        };
        let joining = || self.characters.iter().copied().filter(joins);
        let kerned = Vec::from_iter(joining().filter(|_| self.is_open).take(MOST_KERNED));
        let mut pairs = BTreeSet::new();
        pairs.extend(
            kerned
                .iter()
                .flat_map(|&a| kerned.iter().map(move |&b| [a, b])),
        );
        for (piece, _) in self
            .pieces
            .iter()
            .filter(|(_, right_to_left)| !right_to_left)
        {
            pairs.extend(
                piece
                    .chars()
                    .zip(piece.chars().skip(1))
                    .map(<[char; 2]>::from),
            );
            // A word that is cut short ends in a mark, and one before a number may meet its sign.
            pairs.extend(
                piece
                    .chars()
                    .flat_map(|c| ['…', '.', '-'].map(|mark| [c, mark])),
            );
        }
        pairs.retain(|pair| pair.iter().all(joins) && !pair.iter().copied().any(needs_shaping));
        pairs
    }
}

/// A piece of text as stencils, rounded to the steps that show.
#[derive(Default, PartialEq)]
struct SetPiece {
    advance: i32,
    taller_line: Option<fascia_graphics::LineMetrics>,
    glyphs: Vec<fascia_graphics::Positioned>,
}

/// The ink whose pictures are stencils.
fn ink(crisp: bool) -> TextPaint {
    match crisp {
        true => TextPaint::Crisp(Color::BLACK),
        false => TextPaint::Smooth(Color::BLACK),
    }
}

impl SetPiece {
    fn new(pen: &SizedFont, piece: &str, right_to_left: bool, crisp: bool) -> Self {
        let shaped = pen.shape(piece, right_to_left);
        let rounded = |stencil: Picture| stencil.map(|coverage| ink(crisp).color(coverage.a));
        let glyphs = pen.glyphs(&shaped, crisp).into_iter();
        Self {
            advance: shaped.advance,
            taller_line: shaped.taller_line,
            glyphs: glyphs.map(|(at, stencil)| (at, rounded(stencil))).collect(),
        }
    }

    fn append(&mut self, next: &Self) {
        for (mut at, stencil) in next.glyphs.iter().cloned() {
            at.x += self.advance;
            self.glyphs.push((at, stencil));
        }
        self.advance += next.advance;
        let lines = self.taller_line.into_iter().chain(next.taller_line);
        self.taller_line = lines.reduce(|a, b| a.union(b));
    }

    fn record(&self, baker: &mut Baker) -> RecordWriter {
        let taller = self.taller_line.unwrap_or_default();
        let mut record = RecordWriter::of([self.advance, taller.ascent, taller.descent]);
        for (at, stencil) in &self.glyphs {
            record.numbers([at.x, at.y, baker.writer.store(stencil.pack())]);
        }
        record
    }
}
