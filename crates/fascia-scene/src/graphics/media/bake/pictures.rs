//! Drawing the picture files, and preparing the paths.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;

use fascia_display::{Color, Path, Picture, Rect, Shape, Stroke};
use fascia_doc::Diagnostic;
use fascia_graphics::{Placement, Tint, tinted};
use fascia_portable::prelude::*;
use fascia_portable::{Arc, Feature};

use super::super::PictureFile;
use super::super::baked::{Coloring, MONO, RecordKey, TINTED, describe};
use super::super::drawn::RequestLog;
use super::Baker;
use super::writer::RecordWriter;

/// Each colour of a picture takes ten bytes while it is sent to a uniTFTs.
const MANY_COLORS: usize = 1000;
/// A tint that no picture has by chance.
const PROBE: Color = Color {
    r: 201,
    g: 77,
    b: 139,
    a: 230,
};

/// Whether a panel with crisp edges needs something, and whether one with smooth edges does.
type Edges = [bool; 2];
type Shapes = Vec<(Rect, Shape)>;

/// What the panels need.
#[derive(Default)]
pub(super) struct PictureNeeds {
    /// For each name, the file that it means at each line and column.
    names: BTreeMap<String, BTreeMap<[u32; 2], PathBuf>>,
    files: BTreeMap<PathBuf, FileNeeds>,
    paths: BTreeMap<u64, (Path, [u16; 2], Edges)>,
}

struct FileNeeds {
    file: Arc<dyn PictureFile>,
    placements: HashMap<Placement, Edges>,
}

impl PictureNeeds {
    pub fn add(&mut self, log: RequestLog, is_smooth: bool) {
        let edge = usize::from(is_smooth);
        for (name, places) in log.names {
            self.names.entry(name).or_default().extend(places);
        }
        for (path, (file, asked)) in log.pictures {
            let placements = HashMap::new();
            let known = self
                .files
                .entry(path)
                .or_insert(FileNeeds { file, placements });
            for placement in asked.into_iter().filter(|it| it.width.min(it.height) > 0) {
                known.placements.entry(placement).or_default()[edge] = true;
            }
        }
        for (print, (path, size)) in log.paths {
            self.paths
                .entry(print)
                .or_insert((path, size, [false; 2]))
                .2[edge] = true;
        }
    }

    /// Gives the number of each file, the fonts too.
    pub fn write(self, baker: &mut Baker) -> BTreeMap<PathBuf, u32> {
        let paths = baker.document.assets().map(|asset| asset.path.clone());
        let numbers = BTreeMap::from_iter(paths.zip(MONO + 1..));
        for (name, places) in &self.names {
            let is_one_file = places
                .values()
                .all(|path| places.values().next() == Some(path));
            for (&place, path) in places {
                let key = RecordKey::Name(name, if is_one_file { [0; 2] } else { place });
                baker
                    .writer
                    .insert(key, RecordWriter::of([numbers[path] as i32]));
            }
        }
        for (path, FileNeeds { file, placements }) in &self.files {
            // A drawing that takes any tint serves the panels of each. Sorted, so that the order
            // of the dry run does not decide the bytes.
            let mut drawings = BTreeMap::new();
            for (&placement, edges) in placements {
                let (head, shapes) = drawing(&**file, placement);
                let (_, all): &mut (_, Edges) = drawings.entry(head).or_insert((shapes, *edges));
                *all = [all[0] | edges[0], all[1] | edges[1]];
            }
            let mut record = RecordWriter(file.size().map(f64::to_le_bytes).concat());
            for (head, (shapes, edges)) in drawings {
                weigh(baker, path, &shapes, edges);
                let shapes = pack(baker, &shapes, edges);
                record.0.extend(head);
                record.numbers([baker.writer.store(shapes.0)]);
            }
            baker
                .writer
                .insert(RecordKey::Picture(numbers[path]), record);
        }
        for (&print, (path, [width, height], edges)) in &self.paths {
            let prepared = fascia_vector::prepare(path, *width, *height, *edges);
            baker
                .writer
                .insert(RecordKey::Path(print), RecordWriter(prepared));
            baker.need(&[Feature::Paths, Feature::Pictures]);
        }
        numbers
    }
}

/// The start of a drawing's entry, and its shapes: for any tint, if it can take that while running.
fn drawing(file: &dyn PictureFile, placement: Placement) -> (Vec<u8>, Shapes) {
    let (Tint::Icon(tint) | Tint::Current(tint)) = placement.tint;
    let draw = |color| {
        let tint = match placement.tint {
            Tint::Icon(_) => Tint::Icon(color),
            Tint::Current(_) => Tint::Current(color),
        };
        let mut shapes = Vec::new();
        let add = &mut |rect, shape| shapes.push((rect, shape));
        file.draw(Placement { tint, ..placement }, add).ok();
        shapes
    };
    let (marked, probed) = (draw(TINTED), draw(PROBE));
    let (coloring, tint, shapes) = match () {
        () if marked == probed => (Coloring::Fixed, Color::default(), marked),
        () if with_tint(&marked, PROBE) == probed => (Coloring::Tinted, Color::default(), marked),
        () => (Coloring::Single, tint, draw(tint)),
    };
    let mut record = RecordWriter::of([placement.width, placement.height].map(i32::from));
    record.numbers(describe(placement).into_iter().chain([coloring as i32]));
    record.0.extend(bytes(Some(tint)));
    (record.0, shapes)
}

/// What firmware makes of shapes that are [`Coloring::Tinted`]. It can recolour only a palette.
fn with_tint(shapes: &Shapes, tint: Color) -> Shapes {
    let recolor = |color: Color| match (Color { a: 255, ..color }) {
        TINTED => tinted(tint, color.a),
        _ => color,
    };
    let has_palette = |picture: &Picture| BTreeSet::from_iter(picture.colors()).len() <= 256;
    let shapes = shapes.iter().cloned().map(|(rect, mut shape)| {
        match &mut shape {
            Shape::Picture(picture) if has_palette(picture) => *picture = picture.map(recolor),
            Shape::Path(Path { fill, stroke, .. }) => {
                let line = stroke.iter_mut().map(|stroke| &mut stroke.color);
                (fill.iter_mut().chain(line)).for_each(|color| *color = recolor(*color));
            }
            _ => {}
        }
        (rect, shape)
    });
    shapes.collect()
}

/// Notes what the pictures among a file's shapes cost in RAM, and warns where that is much.
fn weigh(baker: &mut Baker, path: &std::path::Path, shapes: &Shapes, [_, is_smooth]: Edges) {
    for (_, shape) in shapes {
        let Shape::Picture(picture) = shape else {
            continue;
        };
        let colors = picture.colors().map(|it| [it.r >> 3, it.g >> 2, it.b >> 3]);
        let colors = BTreeSet::from_iter(colors).len();
        baker.baked.most_pixels = baker.baked.most_pixels.max(picture.len());
        baker.baked.most_colors = baker.baked.most_colors.max(colors);
        let asset = baker.document.assets().find(|asset| asset.path == path);
        if let Some(asset) = asset.filter(|_| is_smooth && colors > MANY_COLORS) {
            let message = format!(
                "this picture has {colors} colours, and firmware needs about {} KB of RAM to choose a uniTFTs's palette from them",
                colors / 100
            );
            let help = "save it with at most 256 colours, at the size that it shows in";
            baker.warn(Diagnostic::warning(&asset.span, message).with_help(help));
        }
    }
}

fn pack(baker: &mut Baker, shapes: &Shapes, edges: Edges) -> RecordWriter {
    let mut record = RecordWriter::default();
    baker.need(&[Feature::Pictures]);
    for (rect, shape) in shapes {
        record.numbers([rect.x, rect.y, rect.width, rect.height]);
        match shape {
            Shape::Picture(picture) => record.numbers([0, baker.writer.store(picture.pack())]),
            Shape::Path(path) => {
                baker.need(&[Feature::Paths]);
                let (width, height) = (rect.width as u16, rect.height as u16);
                let prepared = fascia_vector::prepare(path, width, height, edges);
                record.numbers([1, baker.writer.store(prepared)]);
                let line = path.stroke.map(|Stroke { color, .. }| color);
                let width = path.stroke.map_or(0.0, |stroke| stroke.width);
                (record.0).extend([bytes(path.fill), bytes(line), width.to_le_bytes()].concat());
            }
            _ => unreachable!("a picture file is drawn as pictures and paths"),
        }
    }
    record
}

fn bytes(color: Option<Color>) -> [u8; 4] {
    let Color { r, g, b, a } = color.unwrap_or_default();
    [r, g, b, a]
}
