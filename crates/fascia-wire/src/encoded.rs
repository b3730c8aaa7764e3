//! One command, ready for the wire.

use alloc::vec::Vec;
use core::fmt;

/// One whole command of either dialect, with its terminator. The link keeps it in one packet
/// if it fits. Commands with the same bytes are equal.
#[derive(Clone)]
pub struct Encoded {
    /// Its bytes, unframed.
    pub bytes: Vec<u8>,
    /// How to show it to a person, where its bytes are not readable text.
    #[cfg(not(target_os = "none"))]
    description: Option<alloc::sync::Arc<Describe>>,
}

/// Writes a command for a person to read, given its bytes.
#[cfg(not(target_os = "none"))]
type Describe = dyn Fn(&[u8], &mut fmt::Formatter<'_>) -> fmt::Result + Send + Sync;

impl Encoded {
    /// A command that displays as its bytes.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            bytes: bytes.into(),
            #[cfg(not(target_os = "none"))]
            description: None,
        }
    }

    /// The same command, displayed by the function that `make` returns. That function runs only
    /// when somebody reads the command. Firmware has no descriptions, and does not call `make`.
    #[cfg_attr(target_os = "none", allow(unused_variables))]
    pub fn described<D>(self, make: impl FnOnce() -> D) -> Self
    where
        D: Fn(&[u8], &mut fmt::Formatter<'_>) -> fmt::Result + Send + Sync + 'static,
    {
        Self {
            bytes: self.bytes,
            #[cfg(not(target_os = "none"))]
            description: Some(alloc::sync::Arc::new(make())),
        }
    }

    /// Several commands as one, which the link does not cut.
    pub fn join(commands: &[Self]) -> Self {
        let mut bytes = Vec::new();
        for command in commands {
            bytes.extend_from_slice(&command.bytes);
        }
        Self::new(bytes).described(|| {
            let commands = commands.to_vec();
            move |_, f| {
                for (index, command) in commands.iter().enumerate() {
                    write!(f, "{}{command}", if index == 0 { "" } else { "; " })?;
                }
                Ok(())
            }
        })
    }
}

impl PartialEq for Encoded {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl Eq for Encoded {}

impl fmt::Debug for Encoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Encoded({self})")
    }
}

impl fmt::Display for Encoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(not(target_os = "none"))]
        if let Some(describe) = &self.description {
            return describe(&self.bytes, f);
        }
        for &byte in self.bytes.strip_suffix(b"\n").unwrap_or(&self.bytes) {
            match char::from(byte) {
                control if control.is_control() => write!(f, "\\x{byte:02x}")?,
                latin1 => write!(f, "{latin1}")?,
            }
        }
        Ok(())
    }
}
