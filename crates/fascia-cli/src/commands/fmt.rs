//! `fascia fmt`.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use fascia_lsp::FormatError;

use crate::console;
use crate::error::{CliError, Result};

/// Format layouts, themes, translations and scripts
#[derive(Args)]
#[command(after_help = "\
Examples:
  fascia fmt                  Fascia's files in and beneath this folder
  fascia fmt main.ron
  fascia fmt --check ui
  fascia fmt - < main.ron     From stdin to stdout")]
pub struct Fmt {
    /// Files, folders, or `-` for stdin. In a folder, other programs' RON files are left alone
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub fn run(self) -> Result {
        let mut is_fine = true;
        let mut note = |outcome: Result| match outcome {
            Ok(()) => {}
            Err(failure) => {
                failure.report();
                is_fine = false;
            }
        };
        for path in &self.paths {
            if path.as_os_str() == "-" {
                note(self.stdin());
            } else if path.is_dir() {
                match fascia_lsp::files_in(path) {
                    Ok(files) => files.iter().for_each(|file| note(self.file(file))),
                    Err(cause) => note(Err(CliError::file("read", path)(cause))),
                }
            } else {
                note(self.file(path));
            }
        }
        is_fine.then_some(()).ok_or(CliError::Reported)
    }

    fn file(&self, path: &Path) -> Result {
        let old = fascia_lsp::read_file(path).map_err(CliError::file("read", path))?;
        let new = format(path, &old)?;
        if *old == new {
            return Ok(());
        } else if self.check {
            return unformatted(path);
        }
        fascia_lsp::replace_file(path, &new).map_err(CliError::file("write", path))?;
        console::note(format_args!("formatted {}", path.display()));
        Ok(())
    }

    fn stdin(&self) -> Result {
        let (path, mut old) = (Path::new("<stdin>"), Vec::new());
        (io::stdin().read_to_end(&mut old)).map_err(CliError::file("read", path))?;
        let new = format(path, &old)?;
        match self.check {
            true if old == new => Ok(()),
            true => unformatted(path),
            false => {
                let mut stdout = io::stdout();
                (stdout.write_all(&new).and_then(|()| stdout.flush())).map_err(CliError::Output)
            }
        }
    }
}

fn format(path: &Path, bytes: &[u8]) -> Result<Vec<u8>> {
    fascia_lsp::format_bytes(path, bytes).map_err(|error| match error {
        FormatError::Syntax(diagnostic) => fascia::Error::File((*diagnostic).into()).into(),
        other => CliError::Message(format!("cannot format {}: {other}", path.display())),
    })
}

fn unformatted(path: &Path) -> Result {
    console::line(path.display()).and(Err(CliError::Reported))
}
