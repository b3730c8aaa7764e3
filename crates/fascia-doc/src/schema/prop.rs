//! The names of all properties.

macro_rules! props {
    ($($variant:ident $name:literal,)* ; $($own:ident)*) => {
        /// A property of a node. Its type depends on the node: see [`Kind::type_of`](crate::Kind::type_of).
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Prop {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
            /// The name of a [`Custom`](crate::Kind::Custom) node's widget. No file can set it.
            Widget,
            $(#[doc(hidden)] $own,)*
        }

        impl Prop {
            /// Every built-in property.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The places for the properties of a program's own widget.
            pub const OWN: &[Self] = &[$(Self::$own,)*];

            /// Its name in a file.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                    _ => "property",
                }
            }

            /// The property with this name in a file.
            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }

        crate::compiled::pack! {
            for Prop {
                |reader| reader.choice(&[$(Self::$variant,)* Self::Widget, $(Self::$own,)*]),
                |prop, writer| writer.put(&[*prop as u8]),
            }
        }
    };
}

props! {
    Actions "actions",
    Align "align",
    AlignSelf "align_self",
    As "as",
    AutoRepeat "auto_repeat",
    Autofocus "autofocus",
    Axes "axes",
    Background "background",
    Bind "bind",
    Bold "bold",
    Border "border",
    BorderColor "border_color",
    Bottom "bottom",
    Caption "caption",
    Class "class",
    Clip "clip",
    Color "color",
    ColumnSpan "column_span",
    Columns "columns",
    Data "data",
    Date "date",
    Dither "dither",
    Each "each",
    Ellipsis "ellipsis",
    Enabled "enabled",
    End "end",
    Enter "enter",
    Exit "exit",
    Fill "fill",
    FillRule "fill_rule",
    Fit "fit",
    Font "font",
    From "from",
    Gap "gap",
    Grid "grid",
    Grow "grow",
    Height "height",
    Id "id",
    IndexAs "index_as",
    Justify "justify",
    Key "key",
    Keyboard "keyboard",
    Kind "kind",
    Labels "labels",
    Left "left",
    Limits "limits",
    Lines "lines",
    Margin "margin",
    Max "max",
    MaxHeight "max_height",
    MaxLength "max_length",
    MaxWidth "max_width",
    Min "min",
    MinHeight "min_height",
    MinWidth "min_width",
    Ms "ms",
    Number "number",
    OnChange "on_change",
    OnLongPress "on_long_press",
    OnPress "on_press",
    OnRelease "on_release",
    OnSwipeDown "on_swipe_down",
    OnSwipeLeft "on_swipe_left",
    OnSwipeRight "on_swipe_right",
    OnSwipeUp "on_swipe_up",
    Opacity "opacity",
    Open "open",
    Options "options",
    Padding "padding",
    Placeholder "placeholder",
    Position "position",
    QuietZone "quiet_zone",
    Radius "radius",
    Repeat "repeat",
    Right "right",
    RightAxis "right_axis",
    RightMax "right_max",
    RightMin "right_min",
    RowSpan "row_span",
    Rows "rows",
    SampleMs "sample_ms",
    Scroll "scroll",
    Secret "secret",
    Selected "selected",
    Shrink "shrink",
    Size "size",
    Source "source",
    Start "start",
    Step "step",
    Stroke "stroke",
    StrokeWidth "stroke_width",
    Symbology "symbology",
    Text "text",
    Thickness "thickness",
    Title "title",
    To "to",
    Top "top",
    Transition "transition",
    Value "value",
    Values "values",
    Vertical "vertical",
    ViewBox "view_box",
    Visible "visible",
    When "when",
    Width "width",
    Window "window",
    Wrap "wrap",
    Zones "zones",
    ;
    Own0 Own1 Own2 Own3 Own4 Own5 Own6 Own7 Own8 Own9 Own10 Own11 Own12 Own13 Own14 Own15
}
