//! Widgets of your own.
//!
//! A layout declares a widget's name and properties, and the program registers its code under that
//! name. The code has two halves:
//!
//! - A constructor reads the properties from a [`Context`]. It runs again whenever something that
//!   it read has changed, so a widget holds no state: that lives in the layout's state.
//! - The [`Widget`] that it returns measures itself, paints with a [`Painter`], and answers touches
//!   and keys with a [`Reaction`].
//!
//! What it paints is compared with what it painted before, and only the difference goes to the
//! panel, whichever that is. The built-in widgets are made in the same way.

pub use fascia_display::{Align, Color, Picture, PixelFormat, Point, Rect, WrongLength};
pub use fascia_doc::{Key, Value};

#[cfg(feature = "pictures")]
pub use crate::graphics::decode_picture;
pub use crate::graphics::{Canvas, PixelTarget};
pub use crate::layout::Space;
use crate::widgets::Popup;
pub use crate::widgets::{Context, Label, Painter};

/// The code of a node. The scene draws the node's background and border, and lays it out.
///
/// # A rating, step by step
///
/// The layout declares the widget, and then uses it like any other. It also takes the properties
/// that every node has, those of text, and `bind` with `on_change`.
///
/// ```ron
/// Ui(
///     widgets: {"Rating": Widget(properties: {"most": Count})},
///     state: {"stars": 3},
///     screens: {"main": Rating(bind: "stars", most: 5, color: "accent")},
/// )
/// ```
///
/// First read the properties, and paint.
///
/// ```
/// # use fascia_scene::widget;
/// use widget::{Color, Context, Painter, Rect, Widget};
///
/// struct Rating {
///     stars: i32,
///     most: i32,
///     color: Color,
/// }
///
/// impl Rating {
///     fn new(context: &mut Context) -> Self {
///         Self {
///             stars: context.bound().as_i64().unwrap_or(0) as i32,
///             most: context.number("most").unwrap_or(5.0).min(20.0) as i32,
///             color: context.text_color(),
///         }
///     }
/// }
///
/// impl Widget for Rating {
///     fn paint(&self, painter: &mut Painter) {
///         let Rect { x, y, .. } = painter.content;
///         for star in 0..self.most {
///             let dot = Rect::new(x + 20 * star, y, 16, 16);
///             match star < self.stars {
///                 true => painter.fill(dot, 8, self.color),
///                 false => painter.border(dot, 8, 1, self.color),
///             }
///         }
///     }
/// }
/// ```
///
/// Then tell the layout its size, and give each dot an area that takes touches. A
/// [`Reaction::Change`] writes to the place in `bind`, so the widget is made and painted again.
///
/// ```
/// # use fascia_scene::widget::*;
/// # struct Rating { most: i32 }
/// impl Widget for Rating {
///     fn measure(&self, _: Space) -> (i32, i32) {
///         (20 * self.most, 16)
///     }
///
///     fn paint(&self, painter: &mut Painter) {
///         let Rect { x, y, .. } = painter.content;
///         for star in 0..self.most {
///             // The dot as before, and:
///             painter.touch_area(star as u16 + 1, Rect::new(x + 20 * star, y, 20, 16));
///         }
///     }
///
///     fn press(&self, part: u16) -> Reaction {
///         Reaction::Change(part.into())
///     }
/// }
/// ```
///
/// Last, let keys operate it, for a panel without touch.
///
/// ```
/// # use fascia_scene::widget::*;
/// # struct Rating { stars: i32, most: i32 }
/// impl Widget for Rating {
///     fn operation(&self) -> Operation {
///         Operation::Edit
///     }
///
///     fn key(&self, key: Key) -> Reaction {
///         let step = if matches!(key, Key::Up | Key::Right) { 1 } else { -1 };
///         Reaction::Change((self.stars + step).clamp(0, self.most).into())
///     }
/// }
/// ```
///
/// The program registers it with `app.register("Rating", Rating::new)?`.
pub trait Widget: fascia_portable::MaybeSend {
    /// The width and height of its content, where the layout leaves them open.
    fn measure(&self, _space: Space) -> (i32, i32) {
        (0, 0)
    }

    /// Paints it, from the back to the front.
    fn paint(&self, _painter: &mut Painter) {}

    /// A finger has come down on one of its [touch](Painter::touch_area) or
    /// [drag](Painter::drag_area) areas.
    fn press(&self, _part: u16) -> Reaction {
        Reaction::None
    }

    /// The finger on a [drag area](Painter::drag_area) is at this pixel of the screen, which may
    /// lie outside the area. `content` is the box that the widget was painted in.
    fn drag(&self, _part: u16, _at: Point, _content: Rect) -> Reaction {
        Reaction::None
    }

    /// The finger has lifted, or the area has gone from under it.
    fn release(&self, _part: u16) -> Reaction {
        Reaction::None
    }

    /// Whether it takes the focus, and what the key `Ok` then does.
    fn operation(&self) -> Operation {
        Operation::None
    }

    /// An arrow was pressed while it is being [edited](Operation::Edit).
    fn key(&self, _key: Key) -> Reaction {
        Reaction::None
    }

    /// The area that tests and scripts mean by `id/name`.
    fn part(&self, _name: &str) -> Option<u16> {
        None
    }

    /// What [`Self::measure`] gives, if that is the same in any room. While this stays the same,
    /// no layout runs.
    #[doc(hidden)]
    fn rigid_size(&self) -> Option<(i32, i32)> {
        None
    }

    /// Paints its open popup, which lies in front of everything and takes every key.
    #[doc(hidden)]
    fn paint_popup(&self, _painter: &mut Painter) {}

    /// How far below the top of its content the option is that keys change, if it has rows.
    #[doc(hidden)]
    fn edited_row(&self) -> Option<i32> {
        None
    }

    /// What it does when the panel reports that its slider was dragged to a value.
    #[doc(hidden)]
    fn slide(&self, _value: f64) -> Reaction {
        Reaction::None
    }

    /// The nearest to a dragged value that it takes now.
    #[doc(hidden)]
    fn allowed(&self, value: f64) -> f64 {
        value
    }
}

/// How keys operate a widget.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// They pass it by.
    None,
    /// `Ok` is a touch on this part.
    Press(u16),
    /// `Ok` starts and ends editing. Meanwhile the arrows go to [`Widget::key`], and `Back`
    /// restores the bound value.
    Edit,
}

/// What a touch or a key asks of the scene.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Reaction {
    /// Nothing.
    None,
    /// Give the place in `bind` this value. If that changes it, `on_change` runs and the program
    /// gets an event.
    Change(Value),
    /// Run the widget's own property of this name, whose type is `Actions`.
    Run(&'static str),
    /// As `Change`, for a finger that stays on a slider.
    #[doc(hidden)]
    Drag(f64),
    /// Show a list from this row on.
    #[doc(hidden)]
    Page(usize),
    /// Turn a list's page.
    #[doc(hidden)]
    Turn { forwards: bool },
    /// Show this tab, which no place in the state holds.
    #[doc(hidden)]
    Switch(usize),
    /// Open or change the widget's popup.
    #[doc(hidden)]
    Show(Popup),
    #[doc(hidden)]
    Close,
}
