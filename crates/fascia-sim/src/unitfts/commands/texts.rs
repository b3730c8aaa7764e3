//! `#S`: plain, formatted and self-updating texts.

use std::sync::Arc;

use super::arguments::MAX_TEXT;
use super::{RunningCommand, unknown, wrong_kind};
use crate::unitfts::refusal::{Result, argument, limit, missing, unsupported};
use crate::unitfts::state::{
    AutoUpdate, Fill, Id, Object, ObjectKind, PanelState, StyleId, Styles, TextObject,
};
use crate::unitfts::syntax::printf::PrintfFormat;
use crate::unitfts::syntax::{Arithmetic, BREAK, Expression, RegisterValue, Text, character};

impl RunningCommand<'_> {
    pub fn text_command(&mut self, code: &str) -> Result {
        match code {
            "SSP" | "SFP" | "SAP" => self.place_label(code),
            "SSC" | "SFC" | "SFF" | "SAF" => self.change_label(code),
            "SAC" => self.set_trigger("a self-updating text", |kind| {
                matches!(kind, ObjectKind::Label(_))
            }),
            _ => Err(unknown(code)),
        }
    }

    fn place_label(&mut self, code: &str) -> Result {
        let (id, style) = (self.id()?, self.style()?);
        check_text_style(&self.panel.styles, style)?;
        let (position, anchor) = (self.spot()?, self.text_anchor()?);
        let label = self.label(id, code, style, None)?;
        let object = Object::new(ObjectKind::Label(label), position, anchor);
        let glyphs = check_glyphs(self.panel, &object);
        self.place(id, object).and(glyphs)
    }

    fn change_label(&mut self, code: &str) -> Result {
        let id = self.id()?;
        let ObjectKind::Label(old) = self.panel.objects.get(id)?.kind.clone() else {
            return Err(wrong_kind(id, "a text"));
        };
        if code == "SFC" && (old.format.is_none() || old.watch.is_some()) {
            return Err(wrong_kind(id, "a formatted text"));
        }
        let format = old.format.clone().filter(|_| code == "SFC");
        let mut label = self.label(id, code, old.style, format)?;
        if code == "SSC" && self.panel.quirks().changed_texts_keep_calculating {
            (label.format, label.watch) = (old.format, old.watch);
        }
        self.panel.objects.charge(id, label.text.len() * 2)?;
        self.panel.edit(id)?.kind = ObjectKind::Label(label);
        check_glyphs(self.panel, self.panel.objects.get(id)?)
    }

    /// Reads what a text is to show. The middle letter of the code says of which kind it is.
    fn label(
        &mut self,
        id: Id,
        code: &str,
        style: StyleId,
        known_format: Option<Arc<PrintfFormat>>,
    ) -> Result<TextObject> {
        let mut label = TextObject {
            style,
            text: Text::new(),
            format: None,
            watch: None,
        };
        if code.starts_with("SS") {
            label.text = self.string()?;
            return Ok(label);
        }
        let format = match known_format {
            Some(format) => format,
            None => Arc::new(PrintfFormat::parse(&self.string()?)?),
        };
        let updates_itself = code.starts_with("SA");
        if updates_itself && (self.upcoming() != Some('(') || format.takes_float.is_empty()) {
            return Err(argument("expected a field, and a calculation in brackets"));
        }
        let terms = self.format_terms(&format)?;
        let values = self.panel.evaluate_all(&terms, self.context)?;
        label.text = format.apply(&values, self.panel.quirks()).concat();
        label.format = Some(format);
        if updates_itself {
            self.panel.calculating.insert(id);
            label.watch = Some(Box::new(AutoUpdate {
                trigger: terms[0].clone(),
                last: values[0],
                values: terms,
            }));
        }
        Ok(label)
    }

    /// Reads a format and its values, and gives the text for each set of them.
    pub fn formatted(&mut self) -> Result<Vec<Text>> {
        let format = PrintfFormat::parse(&self.string()?)?;
        let terms = self.format_terms(&format)?;
        let values = self.panel.evaluate_all(&terms, self.context)?;
        Ok(format.apply(&values, self.panel.quirks()))
    }

    /// Reads whole sets of values for a format.
    fn format_terms(&mut self, format: &PrintfFormat) -> Result<Vec<(Expression, Arithmetic)>> {
        let quirks = self.panel.quirks().clone();
        let (mut terms, mut length) = (Vec::new(), 0);
        while !format.takes_float.is_empty() && (terms.is_empty() || self.has_more()) {
            length += format.length();
            if length > MAX_TEXT || terms.len() + format.takes_float.len() > 256 {
                return Err(limit("too many values for one text"));
            }
            for &is_float in &format.takes_float {
                let mode = match is_float {
                    true if quirks.float_formats_divide_integers => Arithmetic::Mixed,
                    true => Arithmetic::Float,
                    false => Arithmetic::Integer,
                };
                let is_literal = !matches!(self.upcoming(), Some('(' | 'R' | 'Q'));
                let mut term = self.term("a value for the format", mode)?;
                if let Expression::Constant(RegisterValue::Integer(value)) = &mut term
                    && quirks.format_integers_are_short
                    && is_literal
                    && !is_float
                {
                    *value = (*value as i16).into();
                }
                terms.push((term, mode));
            }
        }
        Ok(terms)
    }

    /// Changes when a self-updating object is calculated again, but not what it shows.
    pub fn set_trigger(&mut self, wanted: &str, is_wanted: fn(&ObjectKind) -> bool) -> Result {
        let (id, trigger) = (self.id()?, self.calculation(Arithmetic::Mixed)?);
        let last = self
            .panel
            .evaluate(&trigger, Arithmetic::Mixed, self.context)?;
        let kind = &self.panel.objects.get(id)?.kind;
        let fits = is_wanted(kind);
        if fits
            && matches!(kind, ObjectKind::Label(_))
            && self.panel.quirks().texts_keep_first_calculation
        {
            return Ok(());
        }
        let watch = self.panel.watch_mut(id).filter(|_| fits);
        let watch = watch.ok_or_else(|| wrong_kind(id, wanted))?;
        (watch.trigger, watch.last) = ((trigger, Arithmetic::Mixed), last);
        self.panel.calculating.insert(id);
        Ok(())
    }
}

/// Checks that a text style is defined, along with its colour.
pub fn check_text_style(styles: &Styles, id: StyleId) -> Result {
    match styles.text_style(id)?.draw {
        0 => Ok(()),
        draw => styles.draw_style(draw).map(drop),
    }
}

/// Checks that an object's text can be drawn as it is. One that cannot is shown all the same.
pub fn check_glyphs(panel: &PanelState, object: &Object) -> Result {
    let styles = panel.styles_of(object);
    let check = |style: StyleId, text: &Text| {
        let style = styles.text_style(style)?;
        if let Some(draw) = styles.draw.get(&style.draw)
            && (matches!(draw.fill, Some(Fill::Ramp(..))) || draw.line.is_some_and(|l| l.width > 0))
        {
            return Err(unsupported("a text's gradient or outline"));
        }
        let font = panel.font(style);
        let mut letters = text.iter().filter(|&&c| c != BREAK).map(|&c| character(c));
        match letters.find(|&letter| !font.has(letter)) {
            Some(letter) => Err(missing(format!("{} may not have {letter:?}", font.name))),
            None => Ok(()),
        }
    };
    match &object.kind {
        ObjectKind::Label(label) => check(label.style, &label.text),
        ObjectKind::Button(button) if button.labels.iter().any(|label| !label.is_empty()) => {
            let pair = styles.button_style(button.style)?.text;
            let pair = pair.ok_or_else(|| missing("the button style has no text style"))?;
            pair.iter()
                .zip(&button.labels)
                .try_for_each(|(&style, label)| {
                    check_text_style(styles, style).and_then(|()| check(style, label))
                })
        }
        _ => Ok(()),
    }
}
