//! Reads a command's arguments, one at a time.

use std::ops::RangeInclusive;

use super::RunningCommand;
use crate::unitfts::Escapes;
use crate::unitfts::refusal::{Result, argument, limit, unsupported};
use crate::unitfts::state::{Bounds, Color, Id, MAX_ID, Spot, StyleId};
use crate::unitfts::syntax::calculation::{bracketed, register, register_number};
use crate::unitfts::syntax::{Arithmetic, BREAK, Expression, RegisterValue, Text, to_string};

pub type Range = RangeInclusive<i32>;

/// Arguments have 16 bits unless the manual says otherwise.
pub const SHORT: Range = -32768..=32767;
pub const POSITIVE: Range = 1..=32767;
pub const NATURAL: Range = 0..=32767;
pub const PERCENT: Range = 0..=100;
pub const LONG: Range = i32::MIN..=i32::MAX;
/// The manual says ±100, and its example has 118.
pub const TINT: Range = -200..=200;

/// The manual gives no limit; this bounds the simulator's memory.
pub const MAX_TEXT: usize = 4096;

impl<'a> RunningCommand<'a> {
    /// The first character of the next argument.
    pub fn upcoming(&self) -> Option<char> {
        let mut cursor = self.cursor;
        cursor.skip_separator();
        cursor.peek()
    }

    pub fn has_more(&self) -> bool {
        self.upcoming().is_some()
    }

    /// Reads an argument if there is one.
    pub fn optional<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        self.has_more().then(|| read(self)).transpose()
    }

    /// Reads one or more of something, up to the end of the command.
    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.has_more() {
            all.push(read(self)?);
        }
        Ok(all)
    }

    /// A calculation as it is written. Any other number is read now, as a constant.
    pub fn term(&mut self, name: &str, mode: Arithmetic) -> Result<Expression> {
        let separated = self.cursor.skip_separator();
        if self.cursor.peek().is_some() && self.after_number && !separated {
            return Err(self.cursor.expected(&format!("a separator before {name}")));
        }
        self.after_number = self.cursor.peek() != Some('?');
        self.operand(name, mode)
    }

    fn operand(&mut self, name: &str, mode: Arithmetic) -> Result<Expression> {
        let value = match self.cursor.peek() {
            Some('(') => return bracketed(&mut self.cursor),
            Some('R' | 'Q') => {
                let register = self.register_reference('Q')?;
                self.panel.registers[register]
            }
            Some('0'..='9' | '-' | '$' | '%' | '?') => self.cursor.literal(mode)?,
            Some('!') => return Err(unsupported("a string file")),
            _ => return Err(self.cursor.expected(name)),
        };
        Ok(Expression::Constant(match mode {
            Arithmetic::Integer => RegisterValue::Integer(value.integer()),
            _ => value,
        }))
    }

    /// The register named by a letter and a number; after `indirect`, by that register's value.
    fn register_reference(&mut self, indirect: char) -> Result<usize> {
        let is_indirect = self.cursor.take() == Some(indirect as u16);
        let number = register_number(&mut self.cursor)?;
        match is_indirect {
            true => register(self.panel.registers[number].integer()),
            false => Ok(number),
        }
    }

    /// A calculation that is kept, to be worked out again and again.
    pub fn calculation(&mut self, mode: Arithmetic) -> Result<Expression> {
        match self.upcoming() {
            Some('(') => self.term("a calculation", mode),
            _ => Err(argument("expected a calculation in brackets")),
        }
    }

    pub fn number(&mut self, name: &str, mode: Arithmetic) -> Result<RegisterValue> {
        let term = self.term(name, mode)?;
        self.panel.evaluate(&term, mode, self.context)
    }

    pub fn integer(&mut self, name: &str, range: Range) -> Result<i32> {
        within(
            self.number(name, Arithmetic::Integer)?.integer(),
            name,
            range,
        )
    }

    pub fn integer_or(&mut self, name: &str, range: Range, default: i32) -> Result<i32> {
        let value = self.optional(|command| command.integer(name, range))?;
        Ok(value.unwrap_or(default))
    }

    pub fn flag(&mut self, name: &str) -> Result<bool> {
        Ok(self.integer(name, 0..=1)? == 1)
    }

    pub fn flag_or(&mut self, name: &str, default: bool) -> Result<bool> {
        Ok(self.integer_or(name, 0..=1, default.into())? == 1)
    }

    pub fn id(&mut self) -> Result<Id> {
        Ok(self.integer("the id", 0..=MAX_ID)? as Id)
    }

    pub fn style(&mut self) -> Result<StyleId> {
        let last = 100 - i32::from(self.panel.quirks().styles_end_at_99);
        Ok(self.integer("the style", 1..=last)? as StyleId)
    }

    /// A draw style that is defined.
    pub fn draw_style(&mut self) -> Result<StyleId> {
        let style = self.style()?;
        self.panel.styles.draw_style(style).map(|_| style)
    }

    pub fn register(&mut self) -> Result<usize> {
        register(self.integer("the register", SHORT)?)
    }

    pub fn spot(&mut self) -> Result<Spot> {
        Ok((self.integer("x", SHORT)?, self.integer("y", SHORT)?))
    }

    pub fn spot_or(&mut self, (x, y): Spot) -> Result<Spot> {
        Ok((
            self.integer_or("x", SHORT, x)?,
            self.integer_or("y", SHORT, y)?,
        ))
    }

    pub fn size(&mut self) -> Result<Bounds> {
        let width = self.integer("the width", POSITIVE)?;
        Ok(Bounds::of_size(
            width,
            self.integer("the height", POSITIVE)?,
        ))
    }

    pub fn anchor(&mut self) -> Result<u8> {
        Ok(self.integer("the anchor", 0..=9)? as u8)
    }

    pub fn anchor_or(&mut self, default: u8) -> Result<u8> {
        Ok(self.optional(Self::anchor)?.unwrap_or(default))
    }

    /// An anchor that may be one on a text's baseline.
    pub fn text_anchor(&mut self) -> Result<u8> {
        match self.integer("the anchor", 0..=19)? {
            10 => Err(argument("there is no anchor 10")),
            anchor => Ok(anchor as u8),
        }
    }

    /// An object's angle, which is 0 if it is left out.
    pub fn quarter_turns(&mut self) -> Result<i32> {
        match self.integer_or("the angle", SHORT, 0)? {
            angle if angle % 90 == 0 && self.panel.quirks().objects_turn_clockwise => Ok(-angle),
            angle if angle % 90 == 0 => Ok(angle),
            angle => Err(argument(format!("{angle} is not a multiple of 90 degrees"))),
        }
    }

    /// A colour, and its opacity if one follows.
    pub fn color(&mut self, opacity: i32) -> Result<Color> {
        Ok(Color {
            rgb: self.integer("the colour", 0..=0xFF_FFFF)? as u32,
            opacity: self.integer_or("the opacity", PERCENT, opacity)?,
        })
    }

    /// A number, or a range such as `5-8`.
    pub fn span(&mut self, name: &str, range: Range) -> Result<Range> {
        let first = self.integer(name, range.clone())?;
        if !self.cursor.eat("-") {
            return Ok(first..=first);
        }
        self.after_number = false;
        Ok(first..=self.integer("the end of a range", first..=*range.end())?)
    }

    /// The objects that the rest of the command names, where 0 stands for all of them.
    /// A range may span ids that are not in use; a single such id is a fault.
    pub fn targets(&mut self) -> Result<Vec<Id>> {
        let spans = self.list(|command| command.span("an id", 0..=MAX_ID))?;
        for span in spans
            .iter()
            .filter(|s| s.start() == s.end() && *s.end() != 0)
        {
            let found = self.panel.objects.get(*span.start() as Id).map(drop);
            self.note(found);
        }
        self.existing(spans)
    }

    pub fn existing(&self, spans: Vec<Range>) -> Result<Vec<Id>> {
        let mut ids = Vec::new();
        for span in spans {
            let span = match span.into_inner() {
                (..=0, ..=0) => 0..=Id::MAX,
                (first, last) => first.max(0) as Id..=last as Id,
            };
            let stops = self.panel.quirks().ranges_stop_at_gaps && *span.start() != 0;
            let found = self.panel.objects.ids_in(span.clone()).zip(span);
            ids.extend(found.map_while(|(id, next)| (id == next || !stops).then_some(id)));
            if ids.len() > MAX_ID as usize {
                return Err(limit("a list of more objects than can exist"));
            }
        }
        Ok(ids)
    }

    /// Quoted parts, codes and string registers, up to a semicolon or the end.
    pub fn string(&mut self) -> Result<Text> {
        self.cursor.skip_separator();
        if self.cursor.peek().is_none() {
            return Err(self.cursor.expected("a string"));
        }
        let escapes = self.panel.quirks().escapes;
        let mut text = Text::new();
        loop {
            match self.cursor.peek() {
                None | Some(';') => break,
                Some(',' | ' ' | '.') => drop(self.cursor.take()),
                Some('"' | '\'') => self.cursor.quoted(escapes, &mut text)?,
                Some('S' | 'T') => {
                    let string = self.register_reference('T')?;
                    text.extend(&self.panel.strings[string]);
                }
                Some(_) => {
                    let term = self.operand("a string", Arithmetic::Integer)?;
                    let code = self
                        .panel
                        .evaluate(&term, Arithmetic::Integer, self.context)?;
                    text.push(match within(code.integer(), "a code", 0..=0xFFFE)? {
                        0x7C if escapes != Escapes::Codes => BREAK,
                        code => code as u16,
                    });
                }
            }
            if text.len() > MAX_TEXT {
                return Err(limit(format!("a string of over {MAX_TEXT} characters")));
            }
        }
        self.after_number = false;
        Ok(text)
    }

    /// What stands in angle brackets, or `None` if something else comes next.
    pub fn bracketed_name(&mut self) -> Result<Option<String>> {
        if self.upcoming() != Some('<') {
            return Ok(None);
        }
        self.cursor.skip_separator();
        self.after_number = false;
        Ok(Some(to_string(self.cursor.enclosed(Some(b'>'))?)))
    }

    /// A whole path in flash.
    pub fn path(&mut self) -> Result<String> {
        let path = self.bracketed_name()?;
        let path = path.ok_or_else(|| argument("expected a path in angle brackets"))?;
        self.panel.flash.resolve(&path)
    }

    /// A path, or a string that names a file in one of the project's folders.
    pub fn project_file(&mut self, folder: &str, extension: &str) -> Result<String> {
        let path = match self.bracketed_name()? {
            Some(path) => path,
            None => format!("P:{folder}/{}.{extension}", to_string(&self.string()?)),
        };
        self.panel.flash.resolve(&path)
    }

    /// The binary data that followed the first argument.
    pub fn data(&mut self) -> Result<&'a [u8]> {
        self.cursor.take();
        self.after_number = false;
        let data = self.line.data.as_deref();
        data.ok_or_else(|| argument("the binary data is missing"))
    }
}

fn within(value: i32, name: &str, range: Range) -> Result<i32> {
    if range.contains(&value) {
        return Ok(value);
    }
    let (least, most) = range.into_inner();
    Err(argument(format!(
        "{name} is {value}, outside {least} to {most}"
    )))
}
