//! The switch that makes each of Fascia's assumptions false.

use fascia_panel::{Assumption, Metrics, Model};

use crate::{Quirks, Rounding};

impl Quirks {
    /// Throws the switch that makes `assumption` false on `model`. Returns whether there is one.
    pub fn contradict(&mut self, assumption: Assumption, model: &'static Model) -> bool {
        use Assumption::*;
        match assumption {
            GlyphWidths => self.metrics = Some(with_a_wide_glyph(model)),
            FontCharacters => self.fonts_lack_degrees = true,
            FontSizes => self.unitfts.taller_lines = true,
            LineHeights => self.esc.taller_lines = true,
            Anchors => self.unitfts.anchors_lie_beyond_edges = true,
            FramesLieInside => self.unitfts.frames_straddle_edges = true,
            OutlinesLieInside => self.unitfts.outlines_straddle_edges = true,
            PointsArePixelCentres => self.unitfts.points_are_corners = true,
            AddedPointsLieOnScreen => self.unitfts.added_points_move_with_line = true,
            GradientDirection => self.unitfts.gradients_are_reversed = true,
            UprightBars => self.unitfts.objects_turn_clockwise = true,
            GaugeAngles => self.unitfts.arcs_count_clockwise = true,
            BarsTakeNewCalculations => self.unitfts.bars_keep_first_calculation = true,
            RangesSkipGaps => self.unitfts.ranges_stop_at_gaps = true,
            LayersCloseUp => self.unitfts.layers_keep_gaps = true,
            GroupsStartOnTop => self.unitfts.groups_take_a_childs_layer = true,
            GroupOpacity => self.unitfts.groups_ignore_opacity = true,
            MembersMove => self.unitfts.children_ignore_shifts = true,
            GroupsTakeFreeAnchors => self.unitfts.groups_ignore_free_anchor = true,
            Appearing => self.unitfts.appearing_runs_forward = true,
            PingPongTime => self.unitfts.ping_pong_time_is_round_trip = true,
            OnceAnimations => self.unitfts.single_passes_do_nothing = true,
            PositionAnimations => self.unitfts.animations_ignore_positions = true,
            AnimationsCanBeDeleted => self.unitfts.deleted_animations_run_on = true,
            TimedBarValues => self.unitfts.timed_values_do_nothing = true,
            TextsTakeNewCalculations => self.unitfts.texts_keep_first_calculation = true,
            ObjectsWaitOffScreen => self.unitfts.heights_wrap = true,
            DisabledButtonsKeepColours => self.unitfts.greying_is_fixed = true,
            FaintButtonsTakeTouches => self.unitfts.faint_buttons_ignore_touches = true,
            StylesCanBeSwapped => self.unitfts.objects_keep_first_style = true,
            ColourShift => self.unitfts.tints_are_whole = true,
            Escapes => self.unitfts.escapes = crate::Escapes::Codes,
            FractionsAreRounded => self.unitfts.rounding = Rounding::Truncate,
            DecimalsAreTrimmed => self.unitfts.general_formats_keep_zeros = true,
            ChangedTextsStay => self.unitfts.changed_texts_keep_calculating = true,
            OddPictureRows => self.unitfts.picture_rows_are_even = true,
            ShortPalettes => self.unitfts.palettes_are_full = true,
            FourBitTransparency => self.unitfts.four_bit_zero_is_black = true,
            LargeCompressedPictures => self.unitfts.packed_pictures_are_small = true,
            CopiesKeepTransparency => self.unitfts.copies_are_opaque = true,
            SameRotationKeepsObjects => self.unitfts.rotating_deletes_objects = true,
            ClearButtonsTakeTouches => self.unitfts.clear_buttons_ignore_touches = true,
            LiftedFingersCountZero => self.unitfts.touch_count_sticks = true,
            SlidersCanBeDisabled => self.unitfts.only_buttons_can_be_disabled = true,
            TouchesPassThrough => self.unitfts.objects_block_touches = true,
            BackingFillsCells => self.esc.text_spares_last_column = true,
            LinesAreAlike => self.esc.lines_round_by_place = true,
            PasteReplaces => self.esc.paste_is_transparent = true,
            BarsAreSolid => self.esc.bars_are_patterned = true,
            BarsCanBeRedefined => self.esc.redefining_erases_bar = true,
            BitmapsZoom => self.esc.sent_pictures_ignore_zoom = true,
            PaletteRecolours => self.esc.palette_spares_drawn_pixels = true,
            TextIsClipped => self.esc.drops_clipped_glyphs = true,
            ClearingKeepsTouchAreas => self.esc.clear_deletes_touch_areas = true,
            RemovedKeysStayQuiet => self.esc.removed_keys_invert = true,
            TouchesTurn => self.touches_ignore_rotation = true,
            IdentityNamesTheModel => self.unknown_identity = true,
            PaddingIsHarmless => self.esc.zeros_swallow_a_byte = true,
            ScaleShowsInText => self.esc.scales_are_ignored = true,
            AnyReplyIsRepeated => self.port.repeats_only_data = true,
            ZerosBetweenPackets => self.port.zeros_stall = true,
            RestartClearsSettings => self.port.settings_survive_restart = true,
            RotationIsClockwise => {
                self.esc.turns_anticlockwise = true;
                self.unitfts.screens_turn_clockwise = true;
            }
            SetBitsAreInk => self.esc.clear_bits_are_ink = true,
            NoTouchMacros => self.esc.stored_macros = true,
            _ => return false,
        }
        true
    }
}

/// Metrics in which `e` is wider than any estimate allows for.
fn with_a_wide_glyph(model: &'static Model) -> Metrics {
    let mut metrics = Metrics::new(model);
    for (id, font) in metrics.fonts() {
        if font.cell.is_none() && font.has('e') {
            let advance = metrics.advance(id, 'e') + metrics.tolerance(id) + 1;
            metrics.set_advance(id, 'e', advance);
        }
    }
    metrics
}
