//! The sizes of the forms in which each panel takes a rectangle of pixels.

use fascia::testing::Screenshot;
use fascia_display::Rect;
use fascia_panel::{Family, Model};
use miniz_oxide::deflate::compress_to_vec_zlib;
use rustc_hash::FxHashMap;

/// `#PIP1,` and the line's end, and the header of an `.epg` file.
const PICTURE_COMMAND: usize = 7 + 28;

/// `ESC U L`, a corner, and the header and picture table of a G16 file.
const G16_COMMAND: usize = 7 + 15 + 8;

/// What an ESC panel's commands take.
struct Esc {
    /// `ESC U L`, a corner, a width and a height.
    bitmap: usize,
    bits: usize,
    /// A filled rectangle.
    fill: usize,
}

impl Esc {
    /// The picture formats of the eLABEL, the KIT and the eDIP320 are not documented. They are taken
    /// to hold nothing but a size and the pixels.
    fn of(model: &Model) -> Option<Self> {
        let (bitmap, bits, fill) = match model.family {
            Family::UniTfts => return None,
            Family::Edip | Family::Edip240 | Family::Plug => (7, 1, 7),
            Family::Edip320 => (11, 1, 11),
            Family::EdipTft => (G16_COMMAND, 16, 12),
            Family::Elabel => (7, 2, 8),
            Family::Kit => (11, 4, 12),
        };
        Some(Self { bitmap, bits, fill })
    }
}

/// No rectangle takes fewer bytes.
pub fn least(model: &Model) -> usize {
    Esc::of(model).map_or(PICTURE_COMMAND, |esc| esc.bitmap.min(esc.fill))
}

/// The bytes of the shortest commands that give `rect` the pixels of `picture`.
pub fn cheapest(model: &Model, picture: &Screenshot, rect: Rect) -> usize {
    let row = |y: i32| (rect.x..rect.right()).map(move |x| picture.pixel(x as u32, y as u32));
    let rows: Vec<Vec<[u8; 3]>> = (rect.y..rect.bottom()).map(|y| row(y).collect()).collect();
    let Some(esc) = Esc::of(model) else {
        let place = format!(",{},{}", rect.x, picture.height() as i32 - rect.bottom());
        return PICTURE_COMMAND + place.len() + epg(&rows);
    };
    let pixels = match model.family {
        Family::EdipTft => g16(&rows),
        _ => rows.len() * (rect.width as usize * esc.bits).div_ceil(8),
    };
    (esc.bitmap + pixels).min(esc.fill * fills(&rows))
}

/// The palette and the pixels of the smallest G16 file. At one bit its two colours are free.
fn g16(rows: &[Vec<[u8; 3]>]) -> usize {
    let mut palette: FxHashMap<[u8; 3], usize> = FxHashMap::default();
    for pixel in rows.iter().flatten() {
        let next = palette.len();
        palette.entry(*pixel).or_insert(next);
    }
    let size = |bits: usize| {
        let (unit, per_unit) = (bits.div_ceil(8), (8 / bits).max(1));
        let (mut plain, mut packed) = (0, 0);
        for row in rows {
            let pack =
                |pixels: &[[u8; 3]]| pixels.iter().fold(0, |all, it| all << bits | palette[it]);
            let units: Vec<usize> = row.chunks(per_unit).map(pack).collect();
            plain += units.len() * unit;
            packed += run_length_size(&units, unit);
        }
        let entries = if matches!(bits, 4 | 8) {
            palette.len()
        } else {
            0
        };
        2 * entries + plain.min(packed)
    };
    let depths = [1, 4, 8, 16].into_iter();
    let sizes = depths.filter(|bits| palette.len() <= 1 << bits).map(size);
    sizes.min().unwrap_or(usize::MAX)
}

/// The bytes of a row whose runs, and whose stretches without runs, each start with a count.
fn run_length_size(units: &[usize], unit: usize) -> usize {
    let (mut size, mut stretch) = (0, 0_usize);
    for run in units.chunk_by(|a, b| a == b) {
        if run.len() > 2 || run.len() == 2 && (stretch == 0 || unit == 2) {
            size += stretch.div_ceil(128) + run.len().div_ceil(128) * (1 + unit);
            stretch = 0;
        } else {
            size += run.len() * unit;
            stretch += run.len();
        }
    }
    size + stretch.div_ceil(128)
}

/// How many fills draw the rows: one in the colour with the most runs, and one for each run of
/// another colour that does not continue one above.
fn fills(rows: &[Vec<[u8; 3]>]) -> usize {
    let mut runs_of: FxHashMap<[u8; 3], usize> = FxHashMap::default();
    let mut above = Vec::new();
    for row in rows {
        let mut runs = Vec::new();
        let mut x = 0;
        for run in row.chunk_by(|a, b| a == b) {
            let entry = (x, run.len(), run[0]);
            *runs_of.entry(run[0]).or_default() +=
                usize::from(above.binary_search(&entry).is_err());
            runs.push(entry);
            x += run.len();
        }
        above = runs;
    }
    1 + runs_of.values().sum::<usize>() - runs_of.values().max().unwrap_or(&0)
}

/// The palette and the pixels of the smallest `.epg` file, with four bits a channel as in its
/// true-colour format. Each format is compressed where that is shorter.
fn epg(rows: &[Vec<[u8; 3]>]) -> usize {
    let reduce = |&[r, g, b]: &[u8; 3]| [r & 0xF0 | g >> 4, b | 0x0F];
    let mut palette: FxHashMap<[u8; 2], usize> = FxHashMap::default();
    for pixel in rows.iter().flatten() {
        let next = palette.len() + 1;
        palette.entry(reduce(pixel)).or_insert(next);
    }
    let index = |pixel: &[u8; 3]| palette[&reduce(pixel)] as u8;
    let (entries, pixels): (usize, Vec<u8>) = match palette.len() {
        count @ ..16 => {
            let pairs = rows.iter().flat_map(|row| row.chunks(2));
            let pack =
                |pair: &[[u8; 3]]| pair.iter().rfold(0, |byte, pixel| byte << 4 | index(pixel));
            (count, pairs.map(pack).collect())
        }
        count @ ..256 => (count, rows.iter().flatten().map(index).collect()),
        _ => (0, rows.iter().flatten().flat_map(reduce).collect()),
    };
    let stored = pixels.len().min(compress_to_vec_zlib(&pixels, 9).len());
    (4 * entries + stored).next_multiple_of(4)
}
