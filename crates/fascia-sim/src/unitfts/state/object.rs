//! One object on the screen.

use std::sync::Arc;

use tiny_skia::Pixmap;

use super::{Animation, Bounds, Figure, Glide, Id, Pose, SCREEN, Spot, StyleId, Styles};
use crate::unitfts::syntax::printf::PrintfFormat;
use crate::unitfts::syntax::{Arithmetic, Expression, RegisterValue, Text};

/// The bits of `#TCR`.
pub const UP: i32 = 1;
pub const DOWN: i32 = 2;
pub const DRAG: i32 = 4;

/// An object. Its content has coordinates of its own, and the pose says where its active anchor
/// lies among those of its parent.
#[derive(Debug, Clone)]
pub struct Object {
    pub kind: ObjectKind,
    pub pose: Pose,
    pub anchor: u8,
    /// Anchor 0, in the content's coordinates.
    pub free_anchor: Spot,
    pub parent: Id,
    pub visible: bool,
    pub protected: bool,
    /// The styles as they were, if the object does not follow their changes.
    pub styles: Option<Arc<Styles>>,
    /// A box behind it: the draw style, and how much larger it is on each side.
    pub frame: Option<(StyleId, Spot)>,
    pub takes_touches: bool,
    pub enabled: bool,
    /// Which touches it reports.
    pub reports: i32,
    pub animation: Option<Box<Animation>>,
    pub user_value: RegisterValue,
}

#[derive(Debug, Clone)]
pub enum ObjectKind {
    Shape(StyleId, Figure),
    Label(TextObject),
    Picture(Arc<Pixmap>, Bounds),
    Bar(Box<Bar>),
    Button(Box<Button>),
    Area(Bounds),
    Group(Group),
}

#[derive(Debug, Clone)]
pub struct TextObject {
    pub style: StyleId,
    pub text: Text,
    pub format: Option<Arc<PrintfFormat>>,
    pub watch: Option<Box<AutoUpdate>>,
}

/// Values that are calculated again whenever the trigger's result changes.
#[derive(Debug, Clone)]
pub struct AutoUpdate {
    pub trigger: (Expression, Arithmetic),
    pub last: RegisterValue,
    pub values: Vec<(Expression, Arithmetic)>,
}

#[derive(Debug, Clone)]
pub struct Bar {
    pub band_style: StyleId,
    pub track_style: StyleId,
    pub form: BarForm,
    pub bounds: Bounds,
    /// The direction argument: rightwards, away from the tip, or clockwise.
    pub forward: bool,
    pub range: (i32, i32),
    pub value: i32,
    /// The value on the screen, which trails the true one during a glide.
    pub shown: f32,
    pub glide: Option<Glide>,
    /// With the time and the curve of each change.
    pub watch: Option<(AutoUpdate, i32, usize)>,
}

#[derive(Debug, Clone, Copy)]
pub enum BarForm {
    Box {
        radius: i32,
    },
    /// The tip is on the left, at this share of the height.
    Triangle {
        tip: f32,
    },
    Arc(RingSector),
}

/// A part of a ring, anticlockwise from `start`, in degrees.
#[derive(Debug, Clone, Copy)]
pub struct RingSector {
    pub radius: f32,
    pub thickness: f32,
    pub start: f32,
    pub sweep: f32,
}

#[derive(Debug, Clone)]
pub struct Button {
    pub style: StyleId,
    pub form: ButtonForm,
    pub bounds: Bounds,
    pub labels: [Text; 2],
    pub latches: bool,
    pub down: bool,
}

#[derive(Debug, Clone)]
pub enum ButtonForm {
    Box,
    Ellipse,
    Picture,
    /// A picture and its size for each state, and no style.
    Icon {
        faces: [(Arc<Pixmap>, Bounds); 2],
        clicks: bool,
    },
}

#[derive(Debug, Clone, Default)]
pub struct Group {
    /// From the bottom layer to the top.
    pub children: Vec<Id>,
    /// Set when children join; it does not follow their moves.
    pub bounds: Bounds,
    pub is_radio: bool,
}

impl Object {
    pub fn new(kind: ObjectKind, position: Spot, anchor: u8) -> Self {
        let (takes_touches, reports) = match &kind {
            ObjectKind::Button(button) if button.latches => (true, UP | DOWN),
            ObjectKind::Button(_) => (true, DOWN),
            ObjectKind::Area(_) => (true, 0),
            ObjectKind::Bar(_) => (false, UP),
            _ => (false, 0),
        };
        Self {
            kind,
            pose: Pose::at(position),
            anchor,
            free_anchor: (0, 0),
            parent: SCREEN,
            visible: true,
            protected: false,
            styles: None,
            frame: None,
            takes_touches,
            enabled: true,
            reports,
            animation: None,
            user_value: RegisterValue::Integer(0),
        }
    }

    /// A rough count of the bytes that the panel needs for it.
    pub fn weight(&self) -> usize {
        64 + match &self.kind {
            ObjectKind::Picture(picture, _) => picture_weight(picture),
            ObjectKind::Shape(_, figure) => figure.weight(),
            ObjectKind::Label(label) => label.text.len() * 2,
            ObjectKind::Button(button) => match &button.form {
                ButtonForm::Icon { faces, .. } => faces.iter().map(|f| picture_weight(&f.0)).sum(),
                _ => button.labels.iter().map(|label| label.len() * 2).sum(),
            },
            _ => 0,
        }
    }
}

/// Two bytes for each pixel.
pub fn picture_weight(picture: &Pixmap) -> usize {
    picture.pixels().len() * 2
}

impl Bar {
    /// How full it is drawn, from 0 to 1.
    pub fn share(&self) -> f32 {
        let (start, end) = (self.range.0 as f32, self.range.1 as f32);
        ((self.shown - start) / (end - start)).clamp(0.0, 1.0)
    }

    /// The nearest value within its range.
    pub fn clamp(&self, value: i32) -> i32 {
        let (start, end) = self.range;
        value.clamp(start.min(end), start.max(end))
    }
}
