//! The loop of `fascia run`: an app between stdin, stdout and the preview.
//!
//! Lines come in through `input` and `commands`, and events go out through `events`. `tools` serves the
//! preview's tabs, with `inspector`, `script_recorder` and `others` behind it.

mod commands;
mod connection;
mod events;
mod input;
mod inspector;
mod others;
mod problems;
mod script_recorder;
mod tools;

use std::io::{self, Write};
use std::time::{Duration, Instant};

use fascia::persist::FileStore;
use fascia::{App, Event, Layout, Settings};
use fascia_browser::{Frame, Preview};
use indicatif::ProgressBar;

pub use self::connection::Connection;
use self::connection::Wire;
use self::problems::ProblemList;
use self::tools::Tools;
use crate::error::Result;
use crate::lines::Lines;
use crate::nonblocking_writer::NonblockingWriter;
use crate::preview::PreviewOptions;
use crate::{console, stop};

/// The longest wait between two looks at Ctrl-C and at what the preview shows.
const TICK: Duration = Duration::from_millis(50);
/// How long lines of stdin are taken before the panel gets its turn.
const INPUT_TURN: Duration = Duration::from_millis(5);
/// The wire time from which a transfer gets a progress bar.
const LONG_TRANSFER: Duration = Duration::from_millis(500);
/// How long the last changes may take to reach the panel.
const FAREWELL: Duration = Duration::from_millis(500);

pub struct LiveSession {
    app: App,
    /// As on the command line, for a move to another simulated panel.
    settings: Settings,
    wire: Wire,
    stdin: Lines,
    stdout: NonblockingWriter,
    preview: Option<Preview>,
    tools: Tools,
    problems: ProblemList,
    /// The bar of a long transfer that is under way.
    transfer: Option<ProgressBar>,
    /// Whether the preview's state, status or problems may be out of date.
    is_stale: bool,
    shown_at: Instant,
    title: String,
}

impl LiveSession {
    pub fn start(
        title: String,
        layout: Layout,
        store: Option<FileStore>,
        settings: Settings,
        Connection { wire, transport }: Connection,
        options: &PreviewOptions,
    ) -> Result<Self> {
        let mut app = App::with_transport(layout, wire.complete(&settings), transport)?;
        app.report_traffic(true);
        if let Some(store) = store {
            app.persist(store)?;
        }
        if let Err(error) = app.watch() {
            console::warning(error);
        }
        console::note(format_args!("Showing {title} on {wire}. Ctrl-C stops it."));
        let (for_stdin, for_preview) = (app.handle(), app.handle());
        let write = |line: &str| {
            let mut stdout = io::stdout().lock();
            writeln!(stdout, "{line}").and_then(|()| stdout.flush())
        };
        Ok(Self {
            preview: options.serve(&wire.simulator, &wire.status(&title), move || {
                for_preview.interrupt()
            })?,
            stdin: Lines::of_stdin(move || for_stdin.interrupt()),
            stdout: NonblockingWriter::new(write, events::lost),
            tools: Tools::default(),
            problems: ProblemList::new(),
            transfer: None,
            is_stale: true,
            shown_at: Instant::now(),
            app,
            settings,
            wire,
            title,
        })
    }

    /// Runs until Ctrl-C.
    pub fn run(mut self) {
        while !stop::is_asked() {
            let has_more = self.take_input();
            self.take_requests();
            let timeout = if has_more { Duration::ZERO } else { TICK };
            for event in self.app.wait(timeout) {
                self.handle(&event);
            }
            self.run_tools();
            self.wire.keep_time();
            let faults = self.wire.take_faults();
            self.is_stale |= self.problems.add_faults(&faults);
            let settings = || self.wire.complete(&self.settings);
            self.is_stale |= self.problems.keep_checking(self.app.layout(), settings);
            self.update_preview();
        }
        if self.app.is_connected() {
            // A panel that cannot keep up is no reason to fail on the way out.
            let _ = self.app.flush(FAREWELL);
        }
        self.app.step().iter().for_each(|event| self.handle(event));
        if let Err(error) = self.app.save() {
            console::warning(error);
        }
        drop((self.app, self.transfer));
        self.stdout.drain();
    }

    /// Applies lines of stdin for one turn, and tells whether more may be waiting.
    fn take_input(&mut self) -> bool {
        let start = Instant::now();
        while let Some(line) = self.stdin.take() {
            self.is_stale = true;
            let applied = (line.text)
                .and_then(|text| self.recorded(|session| input::apply(&mut session.app, &text)));
            if let Err(cause) = applied {
                console::bad_line(line.number, &cause);
                self.stdout.send(events::bad_line(line.number, &cause));
            }
            if start.elapsed() > INPUT_TURN {
                return true;
            }
        }
        false
    }

    fn handle(&mut self, event: &Event) {
        match event {
            Event::Progress { done, total, .. } => self.show_progress(*done, *total),
            Event::Sent { traffic, .. } => {
                self.transfer = None;
                if let Some(preview) = &self.preview {
                    self.wire.mirror(traffic);
                    let commands = traffic.commands().iter().map(|it| (it, it.bytes().len()));
                    let frame = Frame::unframed(commands, self.wire.rate());
                    let inspector = self.tools.inspector.as_mut();
                    let repainted =
                        inspector.map(|inspector| inspector.take_frame(&self.app, traffic.bytes()));
                    self.is_stale |= repainted.is_some();
                    let frame = frame.repainting(repainted.into_iter().flatten());
                    preview.log(frame.in_packets(traffic.packets().len(), traffic.bytes()));
                }
            }
            _ => {
                if matches!(event, Event::Disconnected { .. }) {
                    self.transfer = None;
                }
                // The nodes of an edited layout have other places.
                if matches!(event, Event::Reloaded { .. }) {
                    self.tools.inspector = None;
                }
                self.is_stale = true;
                self.problems.note(event);
            }
        }
        if let Some(line) = events::line(event, self.app.panel()) {
            self.stdout.send(line);
        }
    }

    fn show_progress(&mut self, done: usize, total: usize) {
        if self.wire.time_of(total) >= LONG_TRANSFER {
            let bar = (self.transfer).get_or_insert_with(|| console::progress_bar("Sending"));
            bar.set_length(total as u64);
            bar.set_position(done as u64);
            self.is_stale = true;
        }
    }

    fn update_preview(&mut self) {
        let is_due = self.is_stale && self.shown_at.elapsed() >= TICK;
        if !is_due || self.tools.inspector.is_none() {
            return;
        }
        let mut status = self.wire.status(&self.title);
        self.show_tools(&mut status);
        let Some(preview) = &self.preview else { return };
        status.connected = self.app.is_connected();
        status.screen = Some(self.app.screen().into());
        let bar = self.transfer.as_ref();
        status.progress = bar.and_then(|bar| Some([bar.position(), bar.length()?]));
        preview.show_status(&status);
        preview.show_state(&self.app.scene().masked_state().into());
        preview.show_problems(self.problems.list());
        // A bar goes without an event of its own.
        (self.is_stale, self.shown_at) = (status.progress.is_some(), Instant::now());
    }
}
