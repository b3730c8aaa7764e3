//! Pictures in the panel's flash, in a folder of Fascia's own and named by their content.

use fascia_display::{ItemId, Picture, Shape};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, VecMap, linked};
use fascia_wire::Encoded;
use fascia_wire::unitfts::file;

use super::frame::FrameBuilder;
use crate::epg;
use crate::epg::Forms;
use crate::object::lower::{Body, WantedPart};

const FOLDER: &str = "/fascia";
/// The most files for one connection. Further pictures are sent directly, which spares the flash
/// an endless stream of them.
const MOST_FILES: usize = 256;
/// The most pictures that are stored for one item whose pictures the host draws: enough for the
/// figures of a number, and for a path's few colours.
const MOST_GLYPHS: usize = 16;
const MOST_PATHS: usize = 4;
/// The bytes in one write, as the vendor's tool sends them.
const BLOCK: usize = 512;

/// What is known of the files, by their pictures' digests.
pub struct StoredFiles {
    forms: Forms,
    /// How many pictures each item has had stored.
    counts: VecMap<ItemId, usize>,
    states: VecMap<u64, FileState>,
    unasked: Vec<u64>,
    /// In the order of their answers.
    asked: Vec<u64>,
    /// A write may have been cut short.
    left_open: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum FileState {
    Unknown,
    Missing,
    Stored,
}

impl StoredFiles {
    pub fn new(forms: Forms) -> Self {
        Self {
            forms,
            counts: VecMap::new(),
            states: VecMap::new(),
            unasked: Vec::new(),
            asked: Vec::new(),
            left_open: false,
        }
    }

    /// Whether it is not yet known if the panel has the file of a part that is worth storing. A
    /// code that `replaces` another picture is not, nor all that an ever changing item shows.
    pub fn must_wait(&mut self, wanted: &WantedPart, replaces: bool) -> bool {
        let Body::Picture(picture) = &wanted.part.look.body else {
            return false;
        };
        let digest = self.digest(picture);
        if let Some(&state) = self.states.get(&digest) {
            return state == FileState::Unknown;
        }
        let most = match wanted.item.shape {
            Shape::Path(_) => MOST_PATHS,
            _ if picture.dither() => MOST_FILES,
            _ => MOST_GLYPHS,
        };
        let item = wanted.owner.item;
        let is_new_code = || {
            let was_code = replaces || self.counts.contains_key(&item);
            was_code && !picture.dither() && has_two_colors_at_most(picture)
        };
        let count = self.counts.get(&item).copied().unwrap_or(0);
        let worth_storing = self.states.len() < MOST_FILES && count < most && !is_new_code();
        if worth_storing {
            self.counts.insert(item, count + 1);
            self.states.insert(digest, FileState::Unknown);
            self.unasked.push(digest);
        }
        worth_storing
    }

    /// What names a picture's file. A file in a doubted form is not taken for one in a plain form.
    fn digest(&self, picture: &Picture) -> u64 {
        picture.digest() ^ u64::from(!self.forms.holes) ^ u64::from(!self.forms.large) << 1
    }

    /// Whether the picture is in flash, or is meant to be.
    pub fn has(&self, picture: &Picture) -> bool {
        linked(Feature::StoredPictures) && self.states.contains_key(&self.digest(picture))
    }

    /// Whether the picture is in flash.
    pub fn is_stored(&self, picture: &Picture) -> bool {
        self.has(picture) && self.states.get(&self.digest(picture)) == Some(&FileState::Stored)
    }

    /// The path of a picture's file, which is written if it is missing.
    pub fn store(&mut self, picture: &Picture, frame: &mut FrameBuilder) -> Option<String> {
        if !self.has(picture) {
            return None;
        }
        let digest = self.digest(picture);
        let state = self
            .states
            .get_mut(&digest)
            .filter(|state| **state != FileState::Unknown)?;
        if core::mem::replace(state, FileState::Stored) == FileState::Missing {
            if core::mem::take(&mut self.left_open) {
                frame.push(file::close());
            }
            // Only a whole file gets the name that is looked for.
            let (draft, bytes) = (
                format!("{FOLDER}/{digest:016x}.tmp"),
                epg::encode_in(picture, self.forms),
            );
            frame.push(file::create(&draft, bytes.len()));
            frame.commands.extend(bytes.chunks(BLOCK).map(file::write));
            frame.push(file::close());
            frame.push(file::rename(&draft, &name(digest)));
            frame.journal.files.push(digest);
        }
        Some(path(digest))
    }

    pub fn has_question(&self) -> bool {
        linked(Feature::StoredPictures) && !self.unasked.is_empty()
    }

    pub fn ask(&mut self, commands: &mut Vec<Encoded>) {
        commands.extend(
            self.unasked
                .iter()
                .map(|&digest| file::ask_info(&path(digest))),
        );
        self.asked.append(&mut self.unasked);
    }

    /// Takes an answer. Returns whether it settled a question.
    pub fn answer(&mut self, file_name: &str) -> bool {
        let (index, state) = if file_name.is_empty() {
            // That a file is missing is said without its name.
            (Some(0), FileState::Missing)
        } else {
            let lower = file_name.to_ascii_lowercase();
            (
                self.asked
                    .iter()
                    .position(|&digest| lower.ends_with(&name(digest))),
                FileState::Stored,
            )
        };
        let digest = index
            .filter(|&index| index < self.asked.len())
            .map(|index| self.asked.remove(index));
        digest
            .map(|digest| self.states.insert(digest, state))
            .is_some()
    }

    /// The open questions may not have arrived, and `written` may not be whole.
    pub fn doubt(&mut self, written: &[u64]) {
        if !linked(Feature::StoredPictures) {
            return;
        }
        self.left_open |= !written.is_empty();
        self.unasked.append(&mut self.asked);
        for &digest in written {
            self.states.insert(digest, FileState::Unknown);
            self.unasked.push(digest);
        }
    }

    /// The frame that wrote these was never sent.
    pub fn revert(&mut self, written: &[u64]) {
        for &digest in written.iter().filter(|_| linked(Feature::StoredPictures)) {
            self.states.insert(digest, FileState::Missing);
        }
    }
}

fn name(digest: u64) -> String {
    format!("{digest:016x}.epg")
}

fn path(digest: u64) -> String {
    format!("{FOLDER}/{}", name(digest))
}

fn has_two_colors_at_most(picture: &Picture) -> bool {
    let mut pixels = picture.colors();
    let first = pixels.next();
    let second = pixels.find(|&pixel| Some(pixel) != first);
    pixels.all(|pixel| [first, second].contains(&Some(pixel)))
}
