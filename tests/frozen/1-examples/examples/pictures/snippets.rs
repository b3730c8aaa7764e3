//! Finding the RON snippets in the docs. The tests use this too.

use std::path::Path;
use std::{fs, io};

/// One fenced block of RON.
pub struct Snippet {
    pub text: String,
    /// The picture that follows it, if one does.
    pub image: Option<String>,
}

/// The snippets of every Markdown page in `folder`.
pub fn of_pages_in(folder: &Path) -> io::Result<Vec<Snippet>> {
    let mut snippets = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "md") {
            let page = fs::read_to_string(path)?.replace("\r\n", "\n");
            snippets.extend(page.split("```ron\n").skip(1).filter_map(parse));
        }
    }
    Ok(snippets)
}

fn parse(block_and_rest: &str) -> Option<Snippet> {
    let (text, rest) = block_and_rest.split_once("```")?;
    let link = rest
        .trim_start()
        .strip_prefix("![")
        .and_then(|link| link.split_once("]("));
    let image = link
        .and_then(|(_, target)| target.split_once(')'))
        .map(|(image, _)| image.into());
    Some(Snippet {
        text: text.into(),
        image,
    })
}
