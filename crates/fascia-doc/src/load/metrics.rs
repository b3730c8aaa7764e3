//! Reading metrics files and profiles.

use std::path::Path;

use super::report::Reporter;
use super::{Loader, inline_source};
use crate::syntax::{Syntax, SyntaxEntry};
use crate::{Diagnostics, Disk, FontAdvances, FontSize, MetricsFile, Span};

const WIDEST_GLYPH: i64 = 255;

impl MetricsFile {
    /// Loads a file of either kind from disk. One of neither is told to be like `expected`.
    pub fn load(path: impl AsRef<Path>, expected: &str) -> Result<Self, Diagnostics> {
        let mut loader = Loader::new(&Disk);
        let syntax = loader.read_syntax(path.as_ref(), &Span::of_file(path.as_ref()));
        loader.finish_metrics(syntax, expected)
    }

    /// The same from its text.
    pub fn parse(text: &str, expected: &str) -> Result<Self, Diagnostics> {
        let mut loader = Loader::new(&Disk);
        let syntax = loader.parse(&inline_source(text, Path::new("<metrics>")));
        loader.finish_metrics(syntax, expected)
    }
}

impl Loader<'_> {
    fn finish_metrics(
        mut self,
        syntax: Option<Syntax>,
        expected: &str,
    ) -> Result<MetricsFile, Diagnostics> {
        let file = syntax.and_then(|syntax| self.metrics(&syntax, expected));
        file.filter(|_| !self.report.has_errors())
            .ok_or_else(|| self.report.finish().into())
    }

    fn metrics(&mut self, syntax: &Syntax, expected: &str) -> Option<MetricsFile> {
        if !self.report.accepts_format(syntax) {
            return None;
        }
        let name = syntax.call().map(|call| &*call.name);
        let name = name.filter(|name| matches!(*name, "FontMetrics" | "Profile"));
        let name = name.unwrap_or(expected);
        let known: &[&str] = match name {
            "Profile" => &[
                "panel", "fonts", "heights", "cells", "refuted", "doubted", "format",
            ],
            _ => &["panel", "fonts", "format"],
        };
        let call = self.report.record(syntax, name, known)?;
        let [refuted, doubted] = ["refuted", "doubted"].map(|field| {
            let name = |item: &Syntax| Some((self.report.text(item)?.into(), item.span.clone()));
            Reporter::items(call.field(field))
                .iter()
                .filter_map(name)
                .collect()
        });
        let fonts = self.report.entries(call.field("fonts"), "font");
        let fonts = fonts.into_iter().map(|font| self.font(font)).collect();
        let Some(panel) = call.field("panel") else {
            let help = "name the model that was measured, such as `panel: \"edip128\"`";
            return self.report.error(&syntax.span, "`panel` is missing", help);
        };
        Some(MetricsFile {
            panel: self.report.text(panel)?.into(),
            span: panel.span.clone(),
            fonts,
            heights: self.font_sizes(call.field("heights")),
            cells: self.font_sizes(call.field("cells")),
            refuted,
            doubted,
        })
    }

    fn font(&mut self, font: &SyntaxEntry) -> FontAdvances {
        let glyphs = self.report.entries(Some(&font.value), "character");
        FontAdvances {
            name: font.key.to_string(),
            span: font.span.clone(),
            advances: (glyphs.into_iter())
                .filter_map(|glyph| self.glyph(glyph))
                .collect(),
        }
    }

    fn font_sizes(&mut self, syntax: Option<&Syntax>) -> Vec<FontSize> {
        let entries = self.report.entries(syntax, "font");
        let size = |entry: &SyntaxEntry| {
            Some(FontSize {
                name: entry.key.to_string(),
                span: entry.span.clone(),
                pixels: self.report.whole(&entry.value, WIDEST_GLYPH)? as u16,
            })
        };
        entries.into_iter().filter_map(size).collect()
    }

    fn glyph(&mut self, glyph: &SyntaxEntry) -> Option<(char, u16)> {
        let advance = self.report.whole(&glyph.value, WIDEST_GLYPH);
        let Ok(character) = glyph.key.parse() else {
            let help = "give each character an entry of its own, such as `\"A\": 7`";
            return (self.report).error(&glyph.span, "expected one character", help);
        };
        Some((character, advance? as u16))
    }
}
