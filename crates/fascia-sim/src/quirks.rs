//! The readings that the manuals leave open.

use fascia_panel::{Font, Metrics};
use fastrand::Rng;

/// How a panel behaves where its manual is silent. The default is the reading that Fascia takes.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Quirks {
    /// How the true advances of proportional glyphs differ from the model table's estimates.
    pub glyph_widths: GlyphWidths,
    /// Advances that were measured on a real panel. They outrank `glyph_widths`.
    pub metrics: Option<Metrics>,
    /// Touches keep the coordinates of the unturned screen after a quarter turn.
    pub touches_ignore_rotation: bool,
    /// The version string does not name the model, and a uniTFTs tells a size that none has.
    pub unknown_identity: bool,
    /// The proportional fonts lack the degree sign, which then takes no room.
    pub fonts_lack_degrees: bool,
    /// Glyphs have other pixels inside their cells.
    pub other_glyph_shapes: bool,
    /// The readings of the packet protocol.
    pub port: PortQuirks,
    /// The readings of the ESC command sets.
    pub esc: EscQuirks,
    /// The readings of the uniTFTs command set.
    pub unitfts: crate::UniTftsQuirks,
}

/// How the true advances of proportional glyphs differ from the model table's estimates.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum GlyphWidths {
    /// Not at all.
    #[default]
    AsEstimated,
    /// Each is a pixel wider.
    Wider,
    /// Each is a pixel narrower.
    Narrower,
    /// Each is a pixel wider, a pixel narrower or unchanged, as this seed decides.
    Seeded(u64),
}

/// The readings of the packet protocol that Fascia does not take.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct PortQuirks {
    /// The timeout runs from a packet's first byte, not from its latest.
    pub timeout_from_packet_start: bool,
    /// `R` repeats the last reply to `S`, even after an `I` or a `P`.
    pub repeats_only_data: bool,
    /// Selecting one address deselects every other.
    pub select_deselects_others: bool,
    /// An eDIP or eLABEL does not acknowledge being deselected, and a PLUG or uniTFTs does.
    pub other_answer_to_deselect: bool,
    /// Emptying the receive buffer with `C` leaves the parser inside a half-read command.
    pub break_keeps_half_command: bool,
    /// After a zero byte between packets, the panel hears nothing until its timeout.
    pub zeros_stall: bool,
    /// An eLABEL hears nothing while it refreshes.
    pub deaf_while_refreshing: bool,
    /// A restart keeps the packet size and the timeout.
    pub settings_survive_restart: bool,
}

/// The readings of the ESC command sets that Fascia does not take.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct EscQuirks {
    /// Patterns start at the corner of the shape, not of the screen.
    pub patterns_follow_shape: bool,
    /// A backslash does not escape `&`: the backslash shows, and the `&` is still markup.
    pub ampersand_cannot_be_escaped: bool,
    /// An eDIP128 reports free touches with 16-bit coordinates, as its manual says.
    pub long_touch_reply: bool,
    /// A line of a proportional font lacks its top row.
    pub shorter_lines: bool,
    /// A line of a proportional font has four more rows at its top.
    pub taller_lines: bool,
    /// Which of two pixels a slanted line takes depends on the column that it starts in.
    pub lines_round_by_place: bool,
    /// No pattern number fills a bar graph solidly.
    pub bars_are_patterned: bool,
    /// A key that was removed under a finger still inverts its area when the finger lifts.
    pub removed_keys_invert: bool,
    /// A KIT's pixels keep their colour, as far as the palette still has it, when their entry changes.
    pub palette_spares_drawn_pixels: bool,
    /// A zero byte between commands swallows the byte after it.
    pub zeros_swallow_a_byte: bool,
    /// The text of an analogue input ignores its scale.
    pub scales_are_ignored: bool,
    /// A thick point or line is centred on its coordinates, not right of and below them.
    pub centred_pen: bool,
    /// A slanted line takes the other pixel where it passes midway between two.
    pub other_line_rounding: bool,
    /// Right-aligned and centred text lies a pixel further left.
    pub text_ends_before_anchor: bool,
    /// The length of a bar is rounded down, not to the nearest pixel.
    pub bars_round_down: bool,
    /// A bar in a rectangle touches the rectangle, with no gap of one pixel.
    pub bars_touch_frame: bool,
    /// Of overlapping touch areas the oldest takes the touch, not the newest.
    pub oldest_area_wins: bool,
    /// A key without a frame clears its area when it is defined.
    pub frameless_keys_erase: bool,
    /// A free touch area does not report a finger that lifts outside it.
    pub release_outside_is_lost: bool,
    /// A new value redraws the whole bar graph, not only the part that changes.
    pub bars_redraw_whole: bool,
    /// Defining a bar graph's number again erases the old one.
    pub redefining_erases_bar: bool,
    /// A glyph that runs off the screen is left out, not clipped.
    pub drops_clipped_glyphs: bool,
    /// Text leaves the last column of each cell as it was.
    pub text_spares_last_column: bool,
    /// Pasting the clipboard draws only its set pixels, or on a KIT those that are not black.
    pub paste_is_transparent: bool,
    /// The picture zoom does not apply to pictures that the host sends.
    pub sent_pictures_ignore_zoom: bool,
    /// Clearing the screen deletes the touch areas too.
    pub clear_deletes_touch_areas: bool,
    /// `ESC D A` turns an eLABEL's display off and `ESC D E` on, as on the other models.
    pub elabel_usual_on_off: bool,
    /// A KIT's space has six dots in Geneva and Chicago, as the other panels' has.
    pub wide_kit_spaces: bool,
    /// The space width of `ESC Z J` also holds for the labels of keys.
    pub labels_follow_space_width: bool,
    /// The space width of `ESC Z J` does not hold for monospaced fonts.
    pub cells_ignore_space_width: bool,
    /// `ESC D O` counts its quarter turns against the clock.
    pub turns_anticlockwise: bool,
    /// The stored project has a macro for each key code and each change of the inputs, which draws.
    pub stored_macros: bool,
    /// A KIT reports nothing in place of a macro that `ESC M L` keeps from running.
    pub inhibited_macros_stay_silent: bool,
    /// The stored project has another name than the one as shipped.
    pub other_project: bool,
    /// An eDIPTFT's setting keeps the colour that its number had, when that entry is changed later.
    pub colors_bind_when_set: bool,
    /// In an eDIPTFT's picture of one bit, the clear bits take the foreground colour.
    pub clear_bits_are_ink: bool,
}

impl EscQuirks {
    /// Every reading that a back end can draw round without a measurement.
    pub fn adverse() -> Self {
        Self {
            patterns_follow_shape: true,
            ampersand_cannot_be_escaped: true,
            long_touch_reply: true,
            shorter_lines: true,
            taller_lines: true,
            lines_round_by_place: true,
            bars_are_patterned: true,
            removed_keys_invert: true,
            palette_spares_drawn_pixels: true,
            zeros_swallow_a_byte: true,
            scales_are_ignored: true,
            centred_pen: true,
            other_line_rounding: true,
            text_ends_before_anchor: true,
            bars_round_down: true,
            bars_touch_frame: true,
            oldest_area_wins: true,
            frameless_keys_erase: true,
            release_outside_is_lost: true,
            bars_redraw_whole: true,
            redefining_erases_bar: true,
            drops_clipped_glyphs: true,
            text_spares_last_column: true,
            paste_is_transparent: true,
            sent_pictures_ignore_zoom: true,
            clear_deletes_touch_areas: true,
            elabel_usual_on_off: true,
            wide_kit_spaces: true,
            labels_follow_space_width: true,
            cells_ignore_space_width: true,
            turns_anticlockwise: false,
            stored_macros: true,
            inhibited_macros_stay_silent: true,
            other_project: false,
            colors_bind_when_set: true,
            clear_bits_are_ink: true,
        }
    }

    fn unknowns(random: &mut Rng) -> Self {
        Self {
            patterns_follow_shape: random.bool(),
            long_touch_reply: random.bool(),
            shorter_lines: random.bool(),
            centred_pen: random.bool(),
            other_line_rounding: random.bool(),
            text_ends_before_anchor: random.bool(),
            bars_round_down: random.bool(),
            bars_touch_frame: random.bool(),
            bars_redraw_whole: random.bool(),
            frameless_keys_erase: random.bool(),
            oldest_area_wins: random.bool(),
            elabel_usual_on_off: random.bool(),
            // From a generator of their own, so that a seed's other readings do not depend on them.
            labels_follow_space_width: random.clone().u8(..) & 1 == 1,
            cells_ignore_space_width: random.clone().u8(..) & 2 == 2,
            colors_bind_when_set: random.clone().u8(..) & 4 == 4,
            ..Self::default()
        }
    }
}

impl Quirks {
    /// Draws at random those readings that a picture must not depend on.
    pub fn unknowns(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        Self {
            glyph_widths: match random.u8(..4) {
                0 => GlyphWidths::AsEstimated,
                1 => GlyphWidths::Wider,
                2 => GlyphWidths::Narrower,
                _ => GlyphWidths::Seeded(random.u64(..)),
            },
            other_glyph_shapes: random.bool(),
            esc: EscQuirks::unknowns(&mut random),
            unitfts: crate::UniTftsQuirks::unknowns(&mut random),
            ..Self::default()
        }
    }

    pub(crate) fn advance(&self, font: &Font, character: char) -> u16 {
        if self.fonts_lack_degrees && character == '°' && font.cell.is_none() {
            return 0;
        }
        let measured = |metrics: &Metrics| metrics.measured(metrics.find(font.name)?, character);
        let measured = self.metrics.as_ref().and_then(measured);
        // The running text in the eDIP128's manual shows its spaces.
        let is_wide = match font.name {
            "geneva10" | "chicago14" => true,
            "geneva12" | "chicago16" => self.esc.wide_kit_spaces,
            _ => false,
        };
        let space = (character == ' ' && is_wide).then_some(6);
        measured
            .or(space)
            .unwrap_or_else(|| self.glyph_widths.advance(font, character))
    }
}

impl GlyphWidths {
    /// The simulated advance of a glyph. Monospaced fonts are always exact.
    pub fn advance(self, font: &Font, character: char) -> u16 {
        let estimate = (font.advance)(character);
        let change = match self {
            _ if font.cell.is_some() => 0,
            Self::AsEstimated => 0,
            Self::Wider => 1,
            Self::Narrower => -1,
            Self::Seeded(seed) => {
                let glyph = u64::from(font.height) << 32 | u64::from(character);
                Rng::with_seed(seed ^ glyph.wrapping_mul(0x9E37_79B9_7F4A_7C15)).i16(-1..=1)
            }
        };
        estimate.saturating_add_signed(change).max(1)
    }
}
