//! The eDIPTFT's picture format, from chapter 8 of its compiler's manual.

use alloc::vec::Vec;

/// The bytes of `ESC U L` and its position, which count as the start of the file.
const COMMAND: usize = 7;
/// The most bytes that one count of the run-length code stands for.
const LONGEST_RUN: usize = 128;

/// One picture with a palette, or of one bit.
#[derive(Debug, Clone, Copy)]
pub struct G16<'a> {
    /// Bits a pixel: 1, 4 or 8.
    pub depth: u8,
    /// In pixels.
    pub width: u16,
    /// In pixels.
    pub height: u16,
    /// Red, green and blue of each entry. Empty at one bit, where `ESC F U` gives the colours.
    pub palette: &'a [[u8; 3]],
    /// The entry whose pixels are left alone.
    pub transparent: Option<u8>,
    /// Whether `rows` are in the run-length code.
    pub is_compressed: bool,
    /// The rows from the top, each from [`Self::push_row`].
    pub rows: &'a [u8],
}

impl G16<'_> {
    /// The bytes of a whole command, but for its palette and its rows.
    pub const OVERHEAD: usize = COMMAND + 15 + 8;

    /// What follows the position in `ESC U L`.
    pub fn to_bytes(self) -> Vec<u8> {
        let start = Self::OVERHEAD + 2 * self.palette.len();
        let mut out = Vec::with_capacity(start - COMMAND + self.rows.len());
        let ([width_low, width_high], [height_low, height_high]) =
            (self.width.to_le_bytes(), self.height.to_le_bytes());
        let size = [width_low, width_high, height_low, height_high];
        out.extend_from_slice(b"G16");
        out.extend_from_slice(&[
            self.depth,
            self.transparent.is_some().into(),
            self.transparent.unwrap_or(0),
            self.palette.len() as u8,
        ]);
        // Reserved; all pictures are of one size; the first and the last have the number 0.
        out.extend_from_slice(&[0, 3, 0, 0]);
        out.extend_from_slice(&size);
        for &[red, green, blue] in self.palette {
            out.extend_from_slice(&[green >> 2 << 5 | blue >> 3, red & 0xF8 | green >> 5]);
        }
        out.extend_from_slice(&size);
        out.extend_from_slice(&(start as u32).to_le_bytes()[..3]);
        out.push(u8::from(self.is_compressed) << 7);
        out.extend_from_slice(self.rows);
        out
    }

    /// Adds a row, whose first pixel is in the high bits of its first byte, to `rows`.
    pub fn push_row(rows: &mut Vec<u8>, mut row: &[u8], is_compressed: bool) {
        if !is_compressed {
            return rows.extend_from_slice(row);
        }
        // Where the count of the plain bytes that end `rows` stands.
        let mut open: Option<usize> = None;
        while let Some(&byte) = row.first() {
            let same = row.iter().take(LONGEST_RUN).take_while(|&&it| it == byte);
            let mut run = same.count();
            open = open.filter(|&count| usize::from(rows[count]) + 1 < LONGEST_RUN);
            // A pair is no shorter as a run, and would split the plain bytes around it.
            if run > 2 || run == 2 && open.is_none() {
                rows.push(0x80 | (run - 1) as u8);
                open = None;
            } else if let Some(count) = open {
                (rows[count], run) = (rows[count] + 1, 1);
            } else {
                open = Some(rows.len());
                rows.push(0);
            }
            rows.push(byte);
            row = &row[run..];
        }
    }
}
