//! The readings that the uniTFTs manual leaves open.

use fastrand::Rng;

/// How a uniTFTs behaves where its manual is silent. The default is the reading that Fascia takes.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct UniTftsQuirks {
    /// Placing an id again keeps its layer, and does not put it on top.
    pub replacing_keeps_layer: bool,
    /// Placing an id again keeps it in its group.
    pub replacing_keeps_group: bool,
    /// Whether a changed style reaches the objects that were placed with it.
    pub restyle: Restyle,
    /// The children of a hidden group stay visible.
    pub hidden_groups_show_children: bool,
    /// A hidden object still takes touches.
    pub hidden_objects_take_touches: bool,
    /// `#OPA` on a child counts from the screen's corner, not from its group's.
    pub children_move_on_screen: bool,
    /// How `#OLA` and `#OLR` treat a list of objects.
    pub layer_lists: ListOrder,
    /// What a style's definition leaves out has a factory value that shows: an outline, a fill,
    /// or a button that grows and clicks.
    pub factory_styles_show: bool,

    /// How a literal `|` or `\` is written.
    pub escapes: Escapes,
    /// How `%f` rounds.
    pub rounding: Rounding,
    /// `%g` keeps the zeros at the end, as `%f` does.
    pub general_formats_keep_zeros: bool,
    /// A literal for `%d` keeps only its low 16 bits.
    pub format_integers_are_short: bool,
    /// A calculation for `%f` divides integers as integers.
    pub float_formats_divide_integers: bool,
    /// `#SSC` on a text from `#SAP` does not end its calculation.
    pub changed_texts_keep_calculating: bool,
    /// Self-updating texts and bars are calculated only at a refresh of the display.
    pub calculations_wait_for_refresh: bool,
    /// The top and right anchors lie one pixel beyond an object, not on its last pixel.
    pub anchors_lie_beyond_edges: bool,
    /// The middle of an even size is the lower of its two middle pixels.
    pub middles_round_down: bool,
    /// An outline is centred on the edge of a box, not inside it.
    pub outlines_straddle_edges: bool,
    /// The anchors of an arc lie on its own extent, not on that of its whole circle.
    pub arcs_are_boxed_tightly: bool,
    /// `#GPA` on a moved polyline counts from where the line was first placed.
    pub added_points_move_with_line: bool,
    /// `#OGA` stacks the children in the order of its list, not as they were.
    pub groups_stack_as_listed: bool,
    /// A colour change of 100% is a channel's whole range, not half as in the manual's examples.
    pub tints_are_whole: bool,
    /// `#AOD` puts an object back where its animation began.
    pub deleted_animations_rewind: bool,
    /// The time of a ping-pong animation covers both ways.
    pub ping_pong_time_is_round_trip: bool,
    /// An object that takes no touches still keeps them from those beneath it.
    pub objects_block_touches: bool,
    /// A free touch area sends no replies.
    pub free_areas_are_silent: bool,
    /// A drag is reported as state 3, not as another press.
    pub drags_report_three: bool,
    /// `#TCS` is reported as if a finger had done it.
    pub set_states_are_reported: bool,
    /// The frame of a box or an ellipse is centred on its edge, not inside it.
    pub frames_straddle_edges: bool,
    /// An object's angle turns it clockwise.
    pub objects_turn_clockwise: bool,
    /// The angles of an arc count clockwise.
    pub arcs_count_clockwise: bool,
    /// A linear gradient runs against its angle.
    pub gradients_are_reversed: bool,
    /// A deleted object leaves its layer empty, and those above keep their numbers.
    pub layers_keep_gaps: bool,
    /// A new group takes the layer of its lowest child, and does not lie on top.
    pub groups_take_a_childs_layer: bool,
    /// A group's opacity does not reach its children.
    pub groups_ignore_opacity: bool,
    /// `#OPR` does not move an object that is in a group.
    pub children_ignore_shifts: bool,
    /// An animation of type 1 runs to its actions' values, not from them.
    pub appearing_runs_forward: bool,
    /// A range of ids ends at the first that is not in use.
    pub ranges_stop_at_gaps: bool,
    /// A second `#IVA` for a bar is ignored.
    pub bars_keep_first_calculation: bool,
    /// `touchA()` stays 1 after the finger has lifted.
    pub touch_count_sticks: bool,
    /// `#TCE` acts only on buttons and switches.
    pub only_buttons_can_be_disabled: bool,
    /// `#XHI` copies a picture onto black, without its transparency.
    pub copies_are_opaque: bool,
    /// The points of `#GPL` and `#GPF` are the bottom left corners of pixels, not their centres.
    pub points_are_corners: bool,
    /// `#OAS` does nothing to a group.
    pub groups_ignore_free_anchor: bool,
    /// The box of a line of text is an eighth taller than its font's name says.
    pub taller_lines: bool,
    /// A picture is refused if its rows are padded, or have 4 bits and an odd number of bytes.
    pub picture_rows_are_even: bool,
    /// A 4-bit picture with fewer than 15 palette entries is refused.
    pub palettes_are_full: bool,
    /// Index 0 of a 4-bit picture is black, not transparent.
    pub four_bit_zero_is_black: bool,
    /// A compressed picture that unpacks to over 16 KiB is refused.
    pub packed_pictures_are_small: bool,
    /// `#XCO` deletes every object, even if the orientation stays.
    pub rotating_deletes_objects: bool,
    /// A button whose fill is wholly transparent takes no touches.
    pub clear_buttons_ignore_touches: bool,
    /// A write to flash stalls for the manual's worst 400 ms, not its usual 30.
    pub slow_flash: bool,
    /// `#OBG` with no id moves every object into the background.
    pub bare_background_takes_all: bool,
    /// Styles count from 0, so that there is no style 100.
    pub styles_end_at_99: bool,
    /// An arc with an angle outside 0 to 360 is refused.
    pub angles_stay_within_a_turn: bool,
    /// `#XCO` turns the picture clockwise, unlike all other angles.
    pub screens_turn_clockwise: bool,
    /// An animation of type 4 does not start.
    pub single_passes_do_nothing: bool,
    /// An animation leaves the position alone.
    pub animations_ignore_positions: bool,
    /// `#AOD` does nothing.
    pub deleted_animations_run_on: bool,
    /// `#IVS` with a time does nothing.
    pub timed_values_do_nothing: bool,
    /// `#SAC` does nothing.
    pub texts_keep_first_calculation: bool,
    /// `#OCS` does nothing.
    pub objects_keep_first_style: bool,
    /// A button that is disabled or leaves the screen forgets its finger, and stays down.
    pub absent_buttons_lose_fingers: bool,
    /// A button reports no drags.
    pub buttons_report_no_drags: bool,
    /// A button whose fill has 1% opacity takes no touches.
    pub faint_buttons_ignore_touches: bool,
    /// An opacity of 1% changes pixels, though by less than a step of 16-bit colour.
    pub faint_fills_show: bool,
    /// `#CBG` does nothing.
    pub greying_is_fixed: bool,
    /// The height of an object's place has ten bits, from -256 up.
    pub heights_wrap: bool,
    /// The bytes of memory for objects, if not plenty.
    pub object_memory: Option<usize>,
}

/// Whether a changed style reaches the objects that were placed with it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Restyle {
    /// At once.
    #[default]
    AtOnce,
    /// When a command next changes the object.
    OnChange,
    /// Only through `#OCS`.
    Never,
}

/// How a change of layer treats a list of objects.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum ListOrder {
    /// One by one, from the first.
    #[default]
    FirstToLast,
    /// One by one, from the last.
    LastToFirst,
    /// One by one, by rising id.
    ById,
}

/// How a literal `|` or `\` is written in a string.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Escapes {
    /// As `\|` and `\\`. The code 124 breaks the line like any other `|`.
    #[default]
    Backslash,
    /// As a code outside the quotes. A backslash is an ordinary character.
    Codes,
    /// A `|` always breaks the line. A backslash is an ordinary character.
    None,
}

/// How `%f` drops digits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Rounding {
    /// As C does: by the exact binary value, with ties to even.
    #[default]
    Exact,
    /// By adding a half in 32-bit arithmetic.
    HalfUp,
    /// By cutting them off.
    Truncate,
}

impl UniTftsQuirks {
    /// Draws at random those readings that a picture must not depend on.
    pub(crate) fn unknowns(random: &mut Rng) -> Self {
        use {ListOrder::*, Restyle::*};
        Self {
            replacing_keeps_layer: random.bool(),
            replacing_keeps_group: random.bool(),
            restyle: [AtOnce, OnChange, Never][random.usize(..3)],
            hidden_groups_show_children: random.bool(),
            hidden_objects_take_touches: random.bool(),
            children_move_on_screen: random.bool(),
            layer_lists: [FirstToLast, LastToFirst, ById][random.usize(..3)],
            factory_styles_show: random.bool(),
            ..Self::default()
        }
    }
}
