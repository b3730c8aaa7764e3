//! From the bytes of a text file to its text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Why bytes are not text.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// They claim to be in an encoding, or mostly are, and break its rules.
    #[error("line {line} is not valid {encoding}, though the rest of the file is")]
    Damaged {
        /// The encoding's name.
        encoding: &'static str,
        /// The line of the first fault, from 1.
        line: usize,
    },
    /// They are UTF-32, or no text at all.
    #[error("this is not text in UTF-8, UTF-16 or Windows-1252")]
    NotText,
}

/// Decodes a text file however an editor saved it: UTF-8 or UTF-16, with or without a byte-order
/// mark, or Windows-1252. Every line end becomes `\n`, and accents are composed.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    decode_verbatim(bytes).map(|(text, _)| tidy(&text))
}

/// How a file holds its text.
#[derive(Debug, Clone, Copy)]
pub struct FileEncoding {
    encoding: &'static Encoding,
    has_mark: bool,
}

impl FileEncoding {
    /// The bytes of such a file with this text, whose characters the encoding must have.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = format!("{}{text}", if self.has_mark { "\u{FEFF}" } else { "" });
        if self.encoding == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            self.encoding.encode(&text).0.into_owned()
        }
    }
}

/// As [`decode`], but line ends and accents stay as they are written.
pub fn decode_verbatim(bytes: &[u8]) -> Result<(Cow<'_, str>, FileEncoding), DecodeError> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if text.chars().take(4).any(|c| c == '\0') {
        return Err(DecodeError::NotText);
    }
    if damaged {
        let text = tidy(&text);
        let before = text.split('\u{FFFD}').next().unwrap_or_default();
        return Err(DecodeError::Damaged {
            encoding: encoding.name(),
            line: before.split('\n').count(),
        });
    }
    let has_mark = mark > 0;
    Ok((text, FileEncoding { encoding, has_mark }))
}

/// `text` without its marks at either end, with `\n` for line ends and with composed accents.
pub fn tidy(text: &str) -> String {
    let mut text = text
        .trim_start_matches('\u{FEFF}')
        .trim_end_matches('\x1A')
        .to_owned();
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.is_ascii() || is_nfc(&text) {
        text
    } else {
        text.nfc().collect()
    }
}

/// The encoding of a file without a byte-order mark. Every kind of file starts with ASCII.
fn guess(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, ..] => return UTF_16LE,
        [0, 1..=255, ..] => return UTF_16BE,
        _ => {}
    }
    // Windows-1252 forms a UTF-8 sequence by chance now and then, but not as often as it breaks one.
    let (mut valid, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    if broken > valid { WINDOWS_1252 } else { UTF_8 }
}
