//! Talking to Cargo: what to watch, what to report, and the files that the program includes.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fs, io};

use fascia_doc::{Diagnostic, Disk, Document, Files};

use crate::{Compiler, Error, typed};

/// The disk, with Cargo told of each file that is read or tried.
struct Watched;

impl Files for Watched {
    fn read(&self, path: &Path) -> io::Result<Arc<[u8]>> {
        println!(
            "cargo::rerun-if-changed={}",
            one_line(&path.to_string_lossy())
        );
        Disk.read(path)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        Disk.names_in(folder)
    }
}

impl Compiler {
    /// The build step. `layout` starts from the folder of your `Cargo.toml`, and `include_ui!`
    /// takes its name without the ending.
    ///
    /// A mistake fails the build, also where the result of this is ignored. The compiled layout is
    /// made if a panel is named or the target has no operating system.
    pub fn compile(&self, layout: impl AsRef<Path>) -> Result<(), Error> {
        let result = self.write_module(layout.as_ref());
        match &result {
            Ok(()) => {}
            Err(Error::Layout(found)) => found.iter().for_each(report),
            Err(error) => println!("cargo::error={}", one_line(&error.to_string())),
        }
        result
    }

    fn write_module(&self, layout: &Path) -> Result<(), Error> {
        let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or(Error::NoBuildScript)?);
        let name = layout.file_stem().unwrap_or_default().to_string_lossy();
        let write = |ending: &str, content: &[u8]| {
            let path = folder.join(format!("{name}.{ending}"));
            match fs::write(&path, content) {
                Ok(()) => Ok(path),
                Err(source) => Err(Error::Write { path, source }),
            }
        };
        let document = Arc::new(Document::load_from(&Watched, layout)?);
        let is_bare = env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "none");
        let (warnings, compiled) = if is_bare || !self.panels.is_empty() {
            let output = self.output_of(&document)?;
            let path = write("fascia", &output.bytes)?;
            (
                output.warnings,
                format!("{:?}, {:#x}", path.to_string_lossy(), output.features.0),
            )
        } else {
            (self.check(&document)?, String::new())
        };
        warnings.iter().for_each(report);
        let interface = document.interface();
        let files = document.files().iter().map(|file| {
            let whole = std::path::absolute(file).unwrap_or_else(|_| file.clone());
            format!(
                "({:?}, {:?})",
                file.to_string_lossy(),
                whole.to_string_lossy()
            )
        });
        // Each of the two crates that can include this makes the layout in its own way.
        let module = format!(
            "{}\n__fascia::layout! {{\n    path: {:?},\n    files: [{}],\n    interface: {:?},\n    compiled: [{compiled}],\n}}\n",
            typed::module(&interface),
            layout.to_string_lossy(),
            Vec::from_iter(files).join(", "),
            interface.to_string(),
        );
        write("rs", module.as_bytes()).map(drop)
    }
}

fn report(found: &Diagnostic) {
    let level = if found.is_error() { "error" } else { "warning" };
    let help = found.help.as_ref().map(|help| format!("; {help}"));
    let text = format!(
        "{}: {}{}",
        found.span,
        found.message,
        help.unwrap_or_default()
    );
    println!("cargo::{level}={}", one_line(&text));
}

/// Keeps a layout's text from starting a line of its own, which Cargo would obey.
fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
