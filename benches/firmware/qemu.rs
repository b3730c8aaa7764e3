//! An emulated STM32F405, or its processor alone.

use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use crate::image::Image;
use crate::{Result, root};

/// A running emulator, with its standard input and output. It ends when the firmware resets the
/// chip, and when this is dropped.
pub struct Qemu {
    process: Child,
    pub input: ChildStdin,
    pub output: ChildStdout,
}

impl Qemu {
    pub fn start(image: &Image, options: &[&str]) -> Result<Self> {
        Self::spawn(
            Command::new(root().join(".ci/qemu"))
                .args(["-M", "netduinoplus2", "-nodefaults", "-display", "none"])
                .args(["-no-reboot", "-kernel"])
                .arg(&image.path)
                .args(options),
        )
    }

    /// Runs an image that needs no peripherals, from the entry point of its file. A Cortex-A15 has
    /// the Cortex-M4's instructions, and QEMU 7's user mode cannot start a Cortex-M.
    pub fn start_process(image: &Image) -> Result<Self> {
        Self::spawn(
            Command::new("qemu-arm")
                .args(["-cpu", "cortex-a15"])
                .arg(&image.path),
        )
    }

    fn spawn(command: &mut Command) -> Result<Self> {
        let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut process = spawned.map_err(|error| format!("cannot start {command:?}: {error}"))?;
        let pipes = process.stdin.take().zip(process.stdout.take());
        let (input, output) = pipes.ok_or("QEMU has no pipes")?;
        Ok(Self {
            process,
            input,
            output,
        })
    }

    pub fn has_ended(&mut self) -> Result<bool> {
        Ok(self.process.try_wait()?.is_some())
    }

    /// Waits for the end, and tells whether all went well.
    pub fn finish(mut self) -> Result<bool> {
        Ok(self.process.wait()?.success())
    }
}

impl Drop for Qemu {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
