//! Estimated advances of the proportional ESC fonts. No manual gives them.
//!
//! Geneva, Chicago and Swiss30B come from the ink in the eDIP128 manual's charts. Their `/` and `:`,
//! `"` and `I`, and `!`, `$`, `@` and `A` have the advances in the vendor's GENEVA12.FXT, CHICAG16.FXT
//! and SWISS30B.FXT, whose glyphs are those of the charts.
//!
//! The space is as wide as Fascia wants it. The panels that can be told that width are.

/// The advances of the printable ASCII characters, from the space on.
pub(super) type Advances = [u16; 95];

/// In pixels: the ink in the eDIP128 manual's chart plus one, with figures of one width.
pub(super) const GENEVA: Advances = [
    3, 2, 4, 6, 6, 9, 8, 2, 4, 4, 6, 6, 3, 5, 2, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 4, 3, 4, 6, 4, 5,
    8, 6, 6, 6, 6, 5, 5, 6, 6, 2, 6, 6, 5, 8, 6, 6, 6, 6, 6, 6, 6, 6, 6, 8, 6, 6, 5, 3, 5, 3, 4, 7,
    3, 5, 5, 5, 5, 5, 5, 5, 5, 3, 4, 5, 3, 8, 5, 5, 5, 5, 5, 5, 4, 5, 6, 8, 6, 5, 5, 4, 2, 4, 6,
];

/// In pixels: the ink in the chart plus two, with figures of one width.
pub(super) const CHICAGO: Advances = [
    4, 4, 7, 10, 7, 11, 10, 3, 5, 5, 7, 7, 4, 7, 4, 7, 8, 8, 8, 8, 8, 8, 8, 8, 8, 8, 4, 4, 7, 8, 7,
    8, 11, 8, 8, 8, 8, 7, 7, 8, 8, 6, 8, 9, 7, 12, 9, 8, 8, 8, 8, 7, 8, 8, 8, 12, 8, 8, 8, 5, 7, 5,
    7, 9, 5, 8, 8, 7, 8, 8, 7, 8, 8, 4, 7, 8, 4, 12, 8, 8, 8, 8, 7, 7, 6, 8, 8, 12, 8, 8, 8, 5, 3,
    5, 8,
];

/// In pixels: the ink in the chart plus two, with figures of one width. The chart's `l` touches
/// the grid, so it has the width of the `I`. The space has the six pixels that the panel gives it in
/// its other proportional fonts and in 6x8, so one setting serves large figures and small print.
pub(super) const SWISS_BOLD: Advances = [
    6, 8, 11, 20, 15, 22, 18, 7, 9, 9, 14, 18, 7, 17, 7, 12, 15, 15, 15, 15, 15, 15, 15, 15, 15,
    15, 7, 7, 17, 17, 17, 14, 25, 17, 16, 19, 18, 15, 15, 19, 17, 6, 14, 16, 14, 19, 17, 20, 16,
    20, 16, 17, 18, 17, 20, 22, 18, 16, 17, 9, 12, 9, 17, 16, 7, 15, 16, 15, 16, 15, 12, 16, 14, 6,
    8, 15, 6, 21, 14, 16, 16, 16, 10, 14, 12, 14, 19, 23, 15, 15, 14, 13, 6, 13, 17,
];

/// In thousandths of an em: the usual proportions of this kind of typeface.
pub(super) const SWISS: Advances = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];

/// In thousandths of an em: the usual proportions of this kind of typeface.
pub(super) const TIMES: Advances = [
    250, 333, 408, 500, 500, 833, 778, 180, 333, 333, 500, 564, 250, 333, 250, 278, 500, 500, 500,
    500, 500, 500, 500, 500, 500, 500, 278, 278, 564, 564, 564, 444, 921, 722, 667, 667, 722, 611,
    556, 722, 722, 333, 389, 722, 611, 889, 722, 722, 556, 722, 667, 556, 611, 722, 722, 944, 722,
    722, 611, 333, 278, 333, 469, 500, 333, 444, 500, 444, 500, 444, 333, 500, 500, 278, 278, 500,
    278, 778, 500, 500, 500, 500, 333, 389, 278, 500, 500, 722, 500, 500, 444, 480, 200, 480, 541,
];

/// The table's entry for a character, or for the ASCII character nearest to it in width.
pub(super) fn lookup(table: &Advances, character: char) -> u16 {
    let alike = match character {
        ' '..='~' => character,
        'â' | 'ä' | 'à' | 'å' | 'á' | 'ª' => 'a',
        'ç' => 'c',
        'é' | 'ê' | 'ë' | 'è' | 'É' => 'e',
        'ì' | 'í' => 'i',
        'ï' | 'î' => 't',
        'ü' | 'û' | 'ù' | 'ú' | 'ñ' => 'u',
        'ô' | 'ö' | 'ò' | 'ó' | 'º' | 'ÿ' => 'o',
        'Ä' | 'Å' => 'A',
        'Δ' | '€' => 'V',
        'Ö' => 'O',
        'Ü' | 'Ñ' => 'N',
        'æ' => 'm',
        'Æ' => 'W',
        '°' => 'r',
        _ => '0',
    };
    table[alike as usize - 32]
}

/// The advance in pixels, from a table in thousandths of an em.
pub(super) fn scaled(table: &Advances, em: u16, character: char) -> u16 {
    (lookup(table, character) * em + 500) / 1000
}

/// The vendor's Geneva10.fxt, whose slash is wider than the one in the eDIP128's chart.
pub(super) fn geneva10_file(character: char) -> u16 {
    match character {
        '/' => 7,
        _ => lookup(&GENEVA, character),
    }
}

/// The advance in a font of big figures.
pub(super) fn figure_width([stop, sign, figure]: [u16; 3], character: char) -> u16 {
    match character {
        '.' | ':' => stop,
        '+' | '-' => sign,
        _ => figure,
    }
}
