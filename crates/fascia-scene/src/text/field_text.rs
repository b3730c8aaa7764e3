//! A text with its fields, which keep their places when it is rewritten.

use core::ops::Range;

use fascia_display::{Field, Number, SourceId};
use fascia_doc::Rendered;
use fascia_portable::prelude::*;

/// A text, and the parts of it that come from the state.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct FieldText {
    pub text: String,
    pub fields: Vec<Field>,
}

impl FieldText {
    pub fn plain(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            fields: Vec::new(),
        }
    }

    /// What `rewrite` appends for each field and for each stretch between them.
    pub fn rewritten(&self, mut rewrite: impl FnMut(&str, &mut String)) -> Self {
        let (mut new, mut done) = (Self::default(), 0);
        for field in &self.fields {
            let Some((before, own)) = self
                .text
                .get(done..field.range.start)
                .zip(self.text.get(field.range.clone()))
            else {
                continue;
            };
            rewrite(before, &mut new.text);
            let start = new.text.len();
            rewrite(own, &mut new.text);
            new.fields.push(Field {
                range: start..new.text.len(),
                number: field.number.filter(|_| new.text[start..] == *own),
                ..*field
            });
            done = field.range.end;
        }
        rewrite(&self.text[done..], &mut new.text);
        new
    }

    /// A part of it. What is left of a field that is cut counts as a field of its own.
    pub fn slice(&self, Range { start, end }: Range<usize>) -> Self {
        let fields = self.fields.iter().filter_map(|field| {
            let kept = field.range.start.max(start)..field.range.end.min(end);
            let is_whole = kept == field.range;
            let skipped = kept.start - field.range.start;
            (is_whole || !kept.is_empty()).then(|| Field {
                range: kept.start - start..kept.end - start,
                source: match is_whole {
                    true => field.source,
                    false => SourceId(crate::identity::mix(field.source.0, skipped)),
                },
                number: field.number.filter(|_| is_whole),
            })
        });
        Self {
            text: self.text[start..end].into(),
            fields: fields.collect(),
        }
    }

    /// Whether the byte at `index` belongs to a field.
    pub fn is_in_field(&self, index: usize) -> bool {
        self.fields.iter().any(|field| field.range.contains(&index))
    }
}

impl From<Rendered> for FieldText {
    fn from(rendered: Rendered) -> Self {
        let fields = rendered.fields.iter().map(|field| Field {
            range: field.range.clone(),
            source: SourceId(field.source),
            number: (field.number).filter(|number| is_as_printf(&rendered.text, field, number)),
        });
        // A label holds these for long, so they have no room to spare.
        let mut exact = Vec::with_capacity(fields.len());
        exact.extend(fields);
        let mut text = rendered.text;
        if text.capacity() > text.len() + 16 {
            text.shrink_to_fit();
        }
        Self {
            text,
            fields: exact,
        }
    }
}

/// Whether a field's number has no signs of a language, which a panel could not write by itself.
fn is_as_printf(text: &str, field: &fascia_doc::RenderedField, number: &Number) -> bool {
    let is_plain = |byte: &u8| match byte {
        b'.' => number.decimals > 0,
        _ => matches!(byte, b'0'..=b'9' | b' ' | b'+' | b'-'),
    };
    (text.as_bytes().get(field.range.clone())).is_some_and(|own| own.iter().all(is_plain))
}
