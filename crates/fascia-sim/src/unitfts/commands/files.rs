//! `#F` and `#M`: files in flash, and the macros that they hold.

use std::time::Duration;

use super::arguments::LONG;
use super::registers::{narrow, wide};
use super::{RunningCommand, run, unknown};
use crate::context::{DeviceContext, PortRequest};
use crate::unitfts::refusal::{Result, argument, limit, missing};
use crate::unitfts::state::{CAPACITY, FlashEntry, PanelState};
use crate::unitfts::syntax::{Arithmetic, CommandReader};
use crate::unitfts::touch::send;

/// The manual gives no limits for these two; they keep a macro that calls itself from hanging.
const MAX_MACRO_DEPTH: usize = 8;
const MAX_MACRO_COMMANDS: usize = 20_000;

impl RunningCommand<'_> {
    pub fn file_command(&mut self, code: &str) -> Result {
        match code {
            "FDC" | "FDD" | "FFD" | "FFR" | "FFC" | "FFM" | "FFT" | "FFA" | "FWO" => {
                self.change_entry(code).map(|()| self.count_flash_write())
            }
            "FWC" => self.close_written_file(),
            "FWD" => {
                self.integer("the number of bytes", LONG)?;
                let data = self.data()?;
                self.panel.flash.write(data)
            }
            "FWA" | "FWU" => {
                let encode = if code == "FWA" { narrow } else { wide };
                let bytes = encode(&self.string()?);
                self.panel.flash.write(&bytes)
            }
            "FWP" => {
                let open = self.panel.flash.writing.clone();
                self.seek(open)
                    .map(|at| self.panel.flash.writing = Some(at))
            }
            "FRO" | "FRP" | "FRD" | "FRC" => self.read_file(code),
            "FDS" | "FDG" | "FDR" | "FDL" | "FFI" => self.look_up(code),
            "MRN" => {
                let path = self.project_file("macro", "emc")?;
                run_macro(self.panel, self.context, &path)
            }
            "MRC" => {
                let holds = self.number("the condition", Arithmetic::Integer)?.is_true();
                let yes = self.project_file("macro", "emc")?;
                let no = self.optional(|command| command.project_file("macro", "emc"))?;
                let path = if holds { Some(yes) } else { no };
                path.map_or(Ok(()), |path| run_macro(self.panel, self.context, &path))
            }
            // No macro can be defined here, so there is none to clear.
            "MCD" => self.integer("the mask", 0..=0xFFFF).map(drop),
            _ => Err(unknown(code)),
        }
    }

    pub fn count_flash_write(&mut self) {
        let stall = if self.panel.quirks().slow_flash {
            400
        } else {
            30
        };
        self.context.busy(Duration::from_millis(stall));
        self.context.hardware.flash_writes += 1;
    }

    fn change_entry(&mut self, code: &str) -> Result {
        let path = self.path()?;
        match code {
            "FDC" => self.panel.flash.make_folder(&path)?,
            // The vendor's upload tool deletes folders that may not be there.
            "FDD" => {
                let keep = self.flag_or("what to delete", false)?;
                if self.panel.flash.check_folder(&path).is_ok() {
                    self.panel.flash.remove(&path, keep);
                }
            }
            "FFD" => {
                self.panel.flash.file(&path)?;
                self.panel.flash.remove(&path, false);
            }
            "FFT" => self.panel.flash.entry_mut(&path)?.stamp = self.stamp()?,
            "FFA" => {
                let attributes = self.integer("the attributes", 0..=0x27)? as u8;
                self.panel.flash.entry_mut(&path)?.attributes = attributes;
            }
            "FWO" => self.open_for_writing(path)?,
            _ => self.copy_or_move(code, &path)?,
        }
        Ok(())
    }

    fn stamp(&mut self) -> Result<[u16; 2]> {
        let [time, date] = ["the time", "the date"].map(|name| self.integer(name, 0..=0xFFFF));
        Ok([time? as u16, date? as u16])
    }

    fn open_for_writing(&mut self, path: String) -> Result {
        let position = self.optional(|command| command.integer("the position", 0..=i32::MAX))?;
        let truncates = self.flag_or("the truncation", true)?;
        let size = self.integer_or("the size", 0..=CAPACITY as i32, 4096)? as usize;
        let flash = &mut self.panel.flash;
        if flash.file(&path).is_err() || truncates && position == Some(0) {
            flash.make_file(&path, Vec::new(), size)?;
        }
        let file = flash.entry_mut(&path)?;
        let position = position.map_or(file.data.len(), |at| file.data.len().min(at as usize));
        if truncates {
            file.data.truncate(position);
        }
        flash.writing = Some((path, position));
        Ok(())
    }

    /// With no file open it does nothing: a host cannot always know.
    fn close_written_file(&mut self) -> Result {
        let stamp = self.optional(Self::stamp)?;
        let Some((path, _)) = self.panel.flash.writing.take() else {
            return Ok(());
        };
        let file = self.panel.flash.entry_mut(&path)?;
        file.stamp = stamp.unwrap_or(file.stamp);
        self.count_flash_write();
        Ok(())
    }

    fn copy_or_move(&mut self, code: &str, source: &str) -> Result {
        let target = if code == "FFR" {
            let name = self.bracketed_name()?.filter(|name| !name.contains('/'));
            let name = name.ok_or_else(|| argument("expected a name without a folder"))?;
            self.panel.flash.resolve(&format!("{source}/../{name}"))?
        } else {
            self.path()?
        };
        let replaces = self.flag_or("the replacement", false)?;
        let flash = &mut self.panel.flash;
        let file = flash.file(source)?.clone();
        let is_itself = target.to_lowercase() == source.to_lowercase();
        if is_itself || !replaces && flash.find(&target).is_some() {
            return Err(argument(format!("{target} exists")));
        }
        flash.make_file(&target, file.data, file.capacity)?;
        flash.entry_mut(&target)?.stamp = file.stamp;
        if code != "FFC" {
            flash.remove(source, false);
        }
        Ok(())
    }

    /// Reads a position in an open file. A negative one counts from the end.
    fn seek(&mut self, open: Option<(String, usize)>) -> Result<(String, usize)> {
        let (path, _) = open.ok_or_else(|| missing("no file is open"))?;
        let length = self.panel.flash.file(&path)?.data.len() as i32;
        let position = self.integer_or("the position", -length..=length, 0)?;
        Ok((
            path,
            (position + if position < 0 { length } else { 0 }) as usize,
        ))
    }

    fn read_file(&mut self, code: &str) -> Result {
        let open = match code {
            "FRO" => Some((self.path()?, 0)),
            _ => self.panel.flash.reading.clone(),
        };
        self.panel.flash.reading = match (code, open) {
            ("FRC", _) => None,
            ("FRD", Some((path, start))) => {
                let most = self.integer_or("the number of bytes", 0..=i32::MAX, i32::MAX)?;
                let data = &self.panel.flash.file(&path)?.data;
                let rest = data.get(start..).unwrap_or_default();
                let part = &rest[..rest.len().min(most as usize)];
                let count = (part.len() as u32).to_le_bytes();
                send(self.context, b"FRD", &[&count, part].concat());
                Some((path, start + part.len()))
            }
            (_, open) => Some(self.seek(open)?),
        };
        Ok(())
    }

    fn look_up(&mut self, code: &str) -> Result {
        let path = self.optional(Self::path)?;
        let flash = &mut self.panel.flash;
        let path = path.unwrap_or_else(|| flash.folder.clone());
        if code == "FFI" {
            let body = flash.find(&path).map_or(vec![0], describe);
            send(self.context, b"FFI", &body);
            return Ok(());
        }
        flash.check_folder(&path)?;
        let listing = |describe: fn(&FlashEntry) -> Vec<u8>| -> Vec<u8> {
            flash.list(&path).flat_map(describe).chain([0]).collect()
        };
        match code {
            "FDS" => flash.folder = path,
            "FDG" if path.is_empty() => send(self.context, b"FDG", b"/\0"),
            "FDG" => send(self.context, b"FDG", &terminated(&path)),
            "FDR" => send(self.context, b"FDR", &listing(describe)),
            _ => {
                let name = |e: &FlashEntry| {
                    if e.is_folder {
                        terminated(&e.name)
                    } else {
                        Vec::new()
                    }
                };
                send(self.context, b"FDL", &listing(name));
            }
        }
        Ok(())
    }
}

/// Runs `start.emc`, as a panel does when it starts.
pub fn run_start_macro(panel: &mut PanelState, context: &mut DeviceContext) {
    let is_skipped = std::mem::take(&mut panel.flash.skips_start_macro);
    if is_skipped || panel.flash.file("/start.emc").is_err() {
        return;
    }
    if let Err(refusal) = run_macro(panel, context, "/start.emc") {
        panel.report(context, "start.emc".into(), refusal);
    }
    // A start macro that restarts the panel would never end.
    context
        .request
        .take_if(|request| *request == PortRequest::Restart);
}

fn run_macro(panel: &mut PanelState, context: &mut DeviceContext, path: &str) -> Result {
    if panel.macro_depth == MAX_MACRO_DEPTH {
        return Err(limit(format!("macros nested over {MAX_MACRO_DEPTH} deep")));
    }
    let mut file = panel.flash.file(path)?.data.clone();
    file.extend(file.last().filter(|&&byte| byte != b'\n').map(|_| b'\n'));
    let (mut reader, mut rest) = (CommandReader::default(), &file[..]);
    while let Some(line) = reader.next_line(&mut rest) {
        panel.macro_commands += 1;
        if panel.macro_commands > MAX_MACRO_COMMANDS {
            return Err(limit(format!("macros ran {MAX_MACRO_COMMANDS} commands")));
        }
        panel.macro_depth += 1;
        run(panel, context, line);
        panel.macro_depth -= 1;
    }
    Ok(())
}

/// A byte for each character, and a zero.
pub fn terminated(text: &str) -> Vec<u8> {
    text.chars().map(|letter| letter as u8).chain([0]).collect()
}

fn describe(entry: &FlashEntry) -> Vec<u8> {
    let mut bytes = terminated(&entry.name);
    bytes.extend((entry.data.len() as u32).to_le_bytes());
    bytes.push(entry.attributes);
    bytes.extend(entry.stamp.into_iter().flat_map(u16::to_le_bytes));
    bytes
}
