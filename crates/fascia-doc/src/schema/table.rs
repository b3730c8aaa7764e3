//! The one table of the language: which node has which property, of which type.
//!
//! The loader's checks and the builder's methods are both made from it. A new property is a row
//! here and a name in `prop.rs`.

/// Hands the table to the macro `$reader`.
///
/// A group is rows that several nodes share. A node lists its groups, the properties that it
/// cannot do without, what its children are, and its own rows.
macro_rules! table {
    ($reader:ident) => {
        $reader! {
            groups {
                common {
                    /// The name that events, scripts and tests know it by.
                    id: Id,
                    /// Classes of the theme, with spaces between them. Later ones win.
                    class: Class,
                    /// Its width.
                    width: Length,
                    /// Its height.
                    height: Length,
                    /// Its least width.
                    min_width: Length,
                    /// Its least height.
                    min_height: Length,
                    /// Its greatest width.
                    max_width: Length,
                    /// Its greatest height.
                    max_height: Length,
                    /// Its share of the parent's spare room.
                    grow: Number,
                    /// Its share of what the parent lacks.
                    shrink: Number,
                    /// Where it sits across the parent's direction.
                    align_self: Align,
                    /// How many columns of a grid it covers.
                    column_span: Count,
                    /// How many rows of a grid it covers.
                    row_span: Count,
                    /// The space inside its edges.
                    padding: Edges,
                    /// The space outside its edges.
                    margin: Edges,
                    /// Takes it out of the flow, this far from the parent's left edge.
                    left: Length,
                    /// Takes it out of the flow, this far from the parent's top edge.
                    top: Length,
                    /// Takes it out of the flow, this far from the parent's right edge.
                    right: Length,
                    /// Takes it out of the flow, this far from the parent's bottom edge.
                    bottom: Length,
                    /// What fills its box.
                    background: Paint,
                    /// Its outline: a width, a colour, or both.
                    border: Border,
                    /// The colour of its outline.
                    border_color: Color,
                    /// The radius of its corners.
                    radius: Size,
                    /// Whether it shows.
                    visible: Bool,
                    /// From 0, unseen, to 1, opaque.
                    opacity: Opacity,
                    /// Animates changes of its position, opacity, colour and value.
                    transition: Transition,
                    /// Where it comes from when it appears.
                    enter: Effect,
                    /// Where it goes when it disappears.
                    exit: Effect,
                    /// An animation that runs for as long as it shows.
                    repeat: Effect,
                    /// Whether what it holds is cut off at its edges.
                    clip: Bool,
                    /// Whether it has the `checked` look of its classes.
                    selected: Bool,
                    /// Whether it, and all that it holds, takes touches and keys.
                    enabled: Bool,
                    /// Whether it takes the focus as its screen appears, once keys are in use.
                    autofocus: Bool,
                    /// Whether a press repeats, ever faster, while it is held.
                    auto_repeat: Bool,
                    /// What happens when a finger comes down on it.
                    on_press: Actions,
                    /// What happens when the finger lifts.
                    on_release: Actions,
                    /// What happens when the finger stays.
                    on_long_press: Actions,
                    /// What happens when a finger sweeps across it to the left.
                    on_swipe_left: Actions,
                    /// The same, to the right.
                    on_swipe_right: Actions,
                    /// The same, upwards.
                    on_swipe_up: Actions,
                    /// The same, downwards.
                    on_swipe_down: Actions,
                }
                container {
                    /// The space between its children.
                    gap: Size,
                    /// Where its children sit across its direction.
                    align: Align,
                    /// Where its children sit along its direction.
                    justify: Justify,
                }
                lettering {
                    /// The colour of its text.
                    color: Color,
                    /// The height of its text.
                    size: Size,
                    /// `"sans"`, `"mono"` or a font file.
                    font: Font,
                    /// Whether its text is bold.
                    bold: Bool,
                }
                bound {
                    /// The place in the state that it shows and changes.
                    bind: Place,
                    /// What happens once a touch has changed its value.
                    on_change: Actions,
                }
                trigger {
                    /// What happens.
                    actions: Actions,
                }
                range {
                    /// The lowest value.
                    min: Number,
                    /// The highest value.
                    max: Number,
                }
                outline {
                    /// The colour of its line.
                    stroke: Color,
                    /// The width of its line.
                    stroke_width: Size,
                }
            }
            nodes {
                /// Children from top to bottom.
                Column [common container lettering] needs [] holds Nodes {}
                /// Children from left to right.
                Row [common container lettering] needs [] holds Nodes {}
                /// Children in cells, row by row.
                Grid [common container lettering] needs [] holds Nodes {
                    /// How many equal columns, or the width of each.
                    columns: Tracks,
                    /// How many equal rows, or the height of each.
                    rows: Tracks,
                }
                /// Children on top of one another, the last in front.
                Stack [common container lettering] needs [] holds Nodes {}
                /// A plain box.
                Rect [common] needs [] holds Nothing {}
                /// Empty space that takes the spare room.
                Spacer [common] needs [] holds Nothing {}
                /// Children that are there only while a condition holds.
                If [] needs [when] holds Nodes {
                    /// The condition.
                    when: Bool,
                }
                /// Children that repeat for each item of a list.
                For [] needs [each] holds Nodes {
                    /// The list.
                    each: List,
                    /// What tells an item from the others when the list changes.
                    key: Any,
                }
                /// Actions that run once, a time after it has appeared.
                After [trigger] needs [ms actions] holds Nothing {
                    /// The time in milliseconds.
                    ms: Count,
                    /// A value whose change starts the time again.
                    key: Any,
                }
                /// Actions that run again and again.
                Every [trigger] needs [ms actions] holds Nothing {
                    /// The time between two runs, in milliseconds.
                    ms: Count,
                }
                /// Actions that run after a time without a touch or a key.
                Idle [trigger] needs [ms actions] holds Nothing {
                    /// The time in milliseconds.
                    ms: Count,
                }
                /// Actions that run whenever a value changes.
                Watch [trigger] needs [value actions] holds Nothing {
                    /// The value.
                    value: Any,
                }
                /// Actions that run when a key is pressed, in place of what the key would do.
                OnKey [trigger] needs [key actions] holds Nothing {
                    /// The key.
                    key: Key,
                }
                /// Text.
                Text [common lettering] needs [text] holds Nothing {
                    /// What it says.
                    text: Text,
                    /// Where its lines sit in its box.
                    align: TextAlign,
                    /// Whether it breaks into lines to fit its width.
                    wrap: Bool,
                    /// Whether what does not fit ends in an ellipsis.
                    ellipsis: Bool,
                    /// The most lines that it takes.
                    lines: Count,
                }
                /// A bar graph.
                Bar [common range] needs [value] holds Nothing {
                    /// What it shows.
                    value: Number,
                    /// The filled part.
                    color: Paint,
                    /// Whether it grows upwards.
                    vertical: Bool,
                }
                /// A key with a label or with children. With `bind` it latches.
                Button [common container lettering bound] needs [] holds Nodes {
                    /// Its label.
                    text: Text,
                }
                /// A sliding switch for a boolean.
                Switch [common lettering bound] needs [bind] holds Nothing {
                    /// Its label.
                    text: Text,
                }
                /// A box to tick for a boolean.
                Checkbox [common lettering bound] needs [bind] holds Nothing {
                    /// Its label.
                    text: Text,
                }
                /// A choice of one, with every option in view.
                Radio [common lettering bound] needs [bind options] holds Nothing {
                    /// What there is to choose from.
                    options: List,
                    /// The space between the options.
                    gap: Size,
                    /// Whether the options run from top to bottom.
                    vertical: Bool,
                }
                /// A choice of one, from a list that opens.
                Dropdown [common lettering bound] needs [bind options] holds Nothing {
                    /// What there is to choose from.
                    options: List,
                }
                /// A number to drag.
                Slider [common bound range] needs [bind] holds Nothing {
                    /// The distance between its values.
                    step: Number,
                    /// The filled part.
                    color: Paint,
                    /// Whether it grows upwards.
                    vertical: Bool,
                }
                /// A number between a minus key and a plus key.
                Stepper [common lettering bound range] needs [bind] holds Nothing {
                    /// What a key adds or takes away.
                    step: Number,
                    /// What it shows in place of the bare number.
                    text: Text,
                    /// Whether a step past one end leads to the other.
                    wrap: Bool,
                }
                /// A round bar graph.
                Gauge [common lettering range] needs [value] holds Nothing {
                    /// What it shows.
                    value: Number,
                    /// The text in its middle.
                    text: Text,
                    /// The width of its arc.
                    thickness: Size,
                }
                /// Text or a number, typed on a keyboard on the screen.
                Input [common lettering bound range] needs [bind] holds Nothing {
                    /// What it shows while it is empty.
                    placeholder: Text,
                    /// Whether it takes a number.
                    number: Bool,
                    /// The most characters that it takes.
                    max_length: Count,
                    /// What it shows in place of the bare value.
                    text: Text,
                    /// The heading of its keyboard.
                    title: Text,
                    /// Whether its text is masked.
                    secret: Bool,
                    /// One of the layout's `keyboards`.
                    keyboard: Text,
                    /// The pattern of the date or time that it takes, such as `"%d.%m.%Y"`.
                    date: Text,
                }
                /// Children from top to bottom, a page at a time or scrolling.
                List [common container lettering] needs [] holds Nodes {
                    /// Whether it scrolls under a finger, in place of turning pages.
                    scroll: Bool,
                    /// The place in the state that holds the number of its first row in view.
                    position: Place,
                }
                /// A row of cells for each item of a list, under a header. `bind` holds the
                /// selected row's key, or without keys its index.
                Table [common lettering bound] needs [each columns] holds Nodes {
                    /// The list.
                    each: List,
                    /// What tells an item from the others.
                    key: Any,
                    /// How many equal columns, or the width of each.
                    columns: Tracks,
                    /// The place in the state that holds the number of its first row in view.
                    position: Place,
                }
                /// Pages under a row of titles.
                Tabs [common lettering bound] needs [] holds Tabs {}
                /// One page of `Tabs`.
                Tab [common container lettering] needs [title] holds Nodes {
                    /// Its title.
                    title: Text,
                }
                /// A box in front of the screen, which takes every touch while it is open.
                Dialog [common container lettering bound] needs [] holds Nodes {
                    /// Whether it shows.
                    open: Bool,
                    /// Its title.
                    title: Text,
                }
                /// A picture from a file.
                Image [common] needs [source] holds Nothing {
                    /// A PNG, JPEG, BMP, GIF or SVG file.
                    source: File,
                    /// How it fills its box.
                    fit: Fit,
                    /// Whether a panel with few colours mixes them.
                    dither: Bool,
                }
                /// A symbol from an SVG file, in one colour.
                Icon [common] needs [source] holds Nothing {
                    /// The file.
                    source: File,
                    /// Its colour.
                    color: Color,
                    /// Its width and height.
                    size: Size,
                }
                /// A shape from SVG path data.
                Path [common outline] needs [data] holds Nothing {
                    /// The path data.
                    data: Text,
                    /// The part of the plane that fills its box: x, y, width and height.
                    view_box: Numbers,
                    /// What fills it.
                    fill: Color,
                    /// Which parts are inside.
                    fill_rule: FillRule,
                }
                /// A straight line.
                Line [common outline] needs [] holds Nothing {
                    /// Where it starts in its box: x and y.
                    from: Numbers,
                    /// Where it ends in its box: x and y.
                    to: Numbers,
                }
                /// A circle that fills its box.
                Circle [common outline] needs [] holds Nothing {
                    /// What fills it.
                    fill: Color,
                }
                /// A part of a circle.
                Arc [common outline] needs [] holds Nothing {
                    /// Where it starts, in degrees clockwise from the top.
                    start: Number,
                    /// Where it ends, in degrees clockwise from the top.
                    end: Number,
                    /// What fills it.
                    fill: Color,
                }
                /// Lines and bars over a rolling window.
                Chart [common lettering range] needs [] holds Series {
                    /// How many samples it shows.
                    window: Count,
                    /// Whether it has axes.
                    axes: Bool,
                    /// Whether it has a line across at each label.
                    grid: Bool,
                    /// The milliseconds between samples, which gives it a time axis.
                    sample_ms: Number,
                    /// Labels beneath the plot, spread from the first sample to the last.
                    labels: List,
                    /// Lines across it, each a `Limit`.
                    limits: List,
                    /// The bottom of the scale on the right.
                    right_min: Number,
                    /// The top of the scale on the right.
                    right_max: Number,
                }
                /// One line or one set of bars of a chart.
                Series [] needs [values] holds Nothing {
                    /// Its samples, the newest last.
                    values: Samples,
                    /// Its name in the legend.
                    title: Text,
                    /// Whether it has the scale on the right.
                    right_axis: Bool,
                    /// How it is drawn.
                    kind: SeriesKind,
                    /// Its colour.
                    color: Color,
                    /// The width of its line.
                    thickness: Size,
                }
                /// A QR code.
                Qr [common] needs [text] holds Nothing {
                    /// What it encodes.
                    text: Text,
                    /// The colour of its dark modules.
                    color: Color,
                    /// The light margin around it, in modules.
                    quiet_zone: Count,
                }
                /// A barcode.
                Barcode [common lettering] needs [text] holds Nothing {
                    /// What it encodes.
                    text: Text,
                    /// Its standard.
                    symbology: Symbology,
                    /// Whether the text shows beneath the bars.
                    caption: Bool,
                }
                /// A needle over a dial.
                Meter [common lettering range] needs [value] holds Nothing {
                    /// What it shows.
                    value: Number,
                    /// The distance between its long ticks.
                    step: Number,
                    /// Coloured parts of its scale, each a `Zone`.
                    zones: List,
                    /// Its reading. Without it, only a value beyond the scale shows in figures.
                    text: Text,
                    /// A word on its dial, such as the unit.
                    title: Text,
                    /// The width of its zones.
                    thickness: Size,
                }
            }
        }
    };
}

pub(crate) use table;
