//! `fascia new`.

use std::fs;
use std::path::PathBuf;

use clap::Args;

use crate::console;
use crate::error::{CliError, Result};

const STARTER: [(&str, &str); 6] = [
    ("main.ron", include_str!("../../starter/main.ron")),
    ("theme.ron", include_str!("../../starter/theme.ron")),
    ("lang/en.ron", include_str!("../../starter/lang/en.ron")),
    ("lang/de.ron", include_str!("../../starter/lang/de.ron")),
    ("test.ron", include_str!("../../starter/test.ron")),
    ("README.md", include_str!("../../starter/README.md")),
];

/// Make a starter project: a layout, a theme, two languages and a test script
#[derive(Args)]
#[command(after_help = "\
Examples:
  fascia new oven && fascia run oven/main.ron")]
pub struct New {
    /// The folder to make it in. No file is overwritten
    #[arg(default_value = "my-panel")]
    folder: PathBuf,
}

impl New {
    pub fn run(self) -> Result {
        let files = STARTER.map(|(name, content)| (self.folder.join(name), content));
        if let Some((taken, _)) = files
            .iter()
            .find(|(path, _)| path.symlink_metadata().is_ok())
        {
            let taken = taken.display();
            return Err(CliError::Message(format!(
                "{taken} exists already; name another folder"
            )));
        }
        for (path, content) in &files {
            fs::create_dir_all(path.parent().unwrap_or(&self.folder))
                .and_then(|()| fs::write(path, content))
                .map_err(CliError::file("write", path))?;
        }
        let layout = files[0].0.display().to_string();
        let layout = if layout.contains(' ') {
            format!("\"{layout}\"")
        } else {
            layout
        };
        let folder = self.folder.display();
        console::line(format_args!(
            "Made {folder}. To see it, and each change that you save:\n\n  fascia run {layout}"
        ))
    }
}
