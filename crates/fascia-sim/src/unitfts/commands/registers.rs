//! `#V`: registers and string registers.

use super::arguments::SHORT;
use super::{RunningCommand, unknown, wrong_kind};
use crate::unitfts::refusal::{Result, limit};
use crate::unitfts::state::ObjectKind;
use crate::unitfts::syntax::calculation::{self, register};
use crate::unitfts::syntax::{Arithmetic, Cursor, RegisterValue, Text, codes};
use crate::unitfts::touch::send;

const MAX_STRING: usize = 200;

impl RunningCommand<'_> {
    pub fn register_command(&mut self, code: &str) -> Result {
        let mode = if code.ends_with('F') {
            Arithmetic::Float
        } else {
            Arithmetic::Integer
        };
        match code {
            "VRI" | "VRF" => self.fill(|c| c.number("the value", mode), Self::store_number),
            "VCI" | "VCF" => self.fill(|c| c.calculate_string(mode), Self::store_number),
            "VSS" => self.fill(Self::string, Self::store_string),
            "VSO" => self.fill(Self::object_text, Self::store_string),
            "VSF" => {
                let mut texts = (self.register()? as i32..).zip(self.formatted()?);
                texts.try_for_each(|(number, text)| self.store_string(number, text))
            }
            "VSL" => {
                let (string, clear) = (self.register()?, self.flag_or("the deletion", true)?);
                self.panel.copy_error(string, clear);
                Ok(())
            }
            "VRG" | "VSA" | "VSU" => {
                for span in self.list(|command| command.span("the register", SHORT))? {
                    for number in span {
                        self.send_register(code, register(number)?);
                    }
                }
                Ok(())
            }
            _ => Err(unknown(code)),
        }
    }

    /// Reads values for one register after another. Each is stored before the next is read,
    /// which the vendor's upload tool relies on.
    fn fill<T>(
        &mut self,
        read: impl Fn(&mut Self) -> Result<T>,
        store: fn(&mut Self, i32, T) -> Result,
    ) -> Result {
        let mut numbers = self.register()? as i32..;
        let stored = self.list(|command| {
            let value = read(command)?;
            store(command, numbers.next().unwrap_or_default(), value)
        });
        stored.map(drop)
    }

    fn store_number(&mut self, number: i32, value: RegisterValue) -> Result {
        self.panel.registers[register(number)?] = value;
        Ok(())
    }

    fn store_string(&mut self, number: i32, text: Text) -> Result {
        if text.len() > MAX_STRING {
            return Err(limit(format!(
                "a string register holds {MAX_STRING} characters"
            )));
        }
        self.panel.strings[register(number)?] = text;
        Ok(())
    }

    fn calculate_string(&mut self, mode: Arithmetic) -> Result<RegisterValue> {
        let string = self.register()?;
        let text: Text = codes(&self.panel.strings[string]).collect();
        let mut cursor = Cursor::new(&text);
        let term = calculation::parse(&mut cursor)?;
        match cursor.peek() {
            Some(_) => Err(cursor.expected("an operator")),
            None => self.panel.evaluate(&term, mode, self.context),
        }
    }

    fn object_text(&mut self) -> Result<Text> {
        let id = self.id()?;
        match &self.panel.objects.get(id)?.kind {
            ObjectKind::Label(label) => Ok(label.text.clone()),
            ObjectKind::Button(button) => Ok(button.labels[usize::from(button.down)].clone()),
            _ => Err(wrong_kind(id, "a text")),
        }
    }

    fn send_register(&mut self, code: &str, number: usize) {
        let string = &self.panel.strings[number];
        let (code, second, rest): (_, u16, Vec<u8>) = match (code, self.panel.registers[number]) {
            ("VSA", _) => (b"VSA", string.len() as u16, narrow(string)),
            ("VSU", _) => (b"VSU", string.len() as u16, wide(string)),
            (_, RegisterValue::Integer(value)) => (b"VRG", b'I'.into(), value.to_le_bytes().into()),
            (_, RegisterValue::Float(value)) => (b"VRG", b'F'.into(), value.to_le_bytes().into()),
        };
        let head = [number as u16, second].map(u16::to_le_bytes);
        send(self.context, code, &[head.as_flattened(), &rest].concat());
    }
}

/// A byte for each character.
pub fn narrow(text: &[u16]) -> Vec<u8> {
    codes(text).map(|code| code as u8).collect()
}

/// Two bytes for each character.
pub fn wide(text: &[u16]) -> Vec<u8> {
    codes(text).flat_map(u16::to_le_bytes).collect()
}
