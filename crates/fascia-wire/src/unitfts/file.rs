//! Files in the panel's flash.

use super::writer::{CommandWriter, command};
use crate::Encoded;

/// `#FFI`: asks for a file's name and size.
pub fn ask_info(path: &str) -> Encoded {
    CommandWriter::new(b"FFI").path(&[path]).end()
}

/// `#FWO`: opens an empty file of this size for writing.
pub fn create(path: &str, size: usize) -> Encoded {
    CommandWriter::new(b"FWO")
        .path(&[path])
        .numbers(&[0, 1, size as i32])
        .end()
}

/// `#FWD`: writes to the open file. Not safe to repeat.
pub fn write(data: &[u8]) -> Encoded {
    CommandWriter::new(b"FWD")
        .number(data.len() as i32)
        .end_with(data, None)
}

/// `#FWC`: closes the open file.
pub fn close() -> Encoded {
    command(b"FWC", &[])
}

/// `#FFR`: renames a file within its folder, over any other of that name.
pub fn rename(path: &str, name: &str) -> Encoded {
    CommandWriter::new(b"FFR")
        .path(&[path])
        .path(&[name])
        .number(1)
        .end()
}
