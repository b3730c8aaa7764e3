//! Writing to stdout and stderr. Colour goes only to a terminal that wants it, and a closed pipe
//! is never a panic.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{LazyLock, OnceLock};

use clap::builder::styling::{AnsiColor, Style};
use fascia::{Diagnostics, Error, Event};
use fascia_sim::Fault;
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

use crate::error::{CliError, Result};
use crate::nonblocking_writer::NonblockingWriter;

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
const RED: Style = AnsiColor::Red.on_default().bold();
const YELLOW: Style = AnsiColor::Yellow.on_default().bold();

/// The way to stderr after [`never_wait`].
static STDERR: OnceLock<NonblockingWriter> = OnceLock::new();
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);
static HAS_BARS: LazyLock<bool> = LazyLock::new(|| !BARS.is_hidden());

/// One line of a command's result, on stdout.
pub fn line(text: impl Display) -> Result {
    writeln!(anstream::stdout().lock(), "{text}").map_err(CliError::Output)
}

/// One line for a person, on stderr. If that is closed, there is nobody to tell.
pub fn note(text: impl Display) {
    match STDERR.get() {
        Some(writer) => writer.send(text.to_string()),
        None => drop(write_note(&text.to_string())),
    }
}

fn write_note(text: &str) -> io::Result<()> {
    // In one piece, so that it stays whole where stdout goes to the same place.
    let mut line =
        anstream::AutoStream::new(Vec::new(), anstream::AutoStream::choice(&io::stderr()));
    writeln!(line, "{text}")?;
    let write = || anstream::stderr().write_all(&line.into_inner());
    if *HAS_BARS {
        BARS.suspend(write)
    } else {
        write()
    }
}

/// From now on a stderr that nobody reads holds up nothing.
pub fn never_wait() {
    let describe_loss = |lost| format!("({} dropped)", count(lost, "message"));
    STDERR.get_or_init(|| NonblockingWriter::new(write_note, describe_loss));
}

/// Gives what is still on its way to stderr a moment to get there.
pub fn finish() {
    STDERR.get().into_iter().for_each(NonblockingWriter::drain);
}

/// A bar of bytes on stderr, if that is a terminal. It goes when it is dropped.
pub fn progress_bar(verb: &'static str) -> ProgressBar {
    let template = "{msg} {bar:30} {bytes} of {total_bytes}, {eta} left";
    let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
    let bar = ProgressBar::hidden().with_style(style).with_message(verb);
    let bar = bar.with_finish(ProgressFinish::AndClear);
    if *HAS_BARS { BARS.add(bar) } else { bar }
}

/// Shows a long transfer in `bar`, which is there only while the transfer goes on.
pub fn show_transfer(bar: &mut Option<ProgressBar>, done: usize, total: usize) {
    const LONG: usize = 4096;
    if total < LONG || done >= total {
        *bar = None;
        return;
    }
    let bar = bar.get_or_insert_with(|| progress_bar("reading"));
    bar.set_length(total as u64);
    bar.set_position(done as u64);
}

pub fn fault(fault: &Fault) {
    note(format_args!("fault: {fault}"));
}

/// Says what is wrong with a line of stdin, without the characters that a terminal would obey.
pub fn bad_line(number: u64, cause: &str) {
    let cause = cause.replace(char::is_control, "\u{FFFD}");
    error(format_args!("stdin line {number}: {cause}"));
}

pub fn error(text: impl Display) {
    note(format_args!("{RED}error{RED:#}: {text}"));
}

pub fn warning(text: impl Display) {
    note(format_args!("{YELLOW}warning{YELLOW:#}: {text}"));
}

pub fn diagnostics(diagnostics: &Diagnostics) {
    if !diagnostics.is_empty() {
        note(diagnostics.render(true));
    }
}

/// Prints what an event has to say of mistakes, if anything.
pub fn trouble(event: &Event) {
    match event {
        Event::Reloaded {
            warnings: found, ..
        }
        | Event::ReloadFailed { errors: found, .. }
        | Event::Problem {
            error: Error::File(found),
            ..
        } => diagnostics(found),
        Event::Problem { error, .. } => warning(error),
        _ => {}
    }
}

/// `1 packet`, `2 packets`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
