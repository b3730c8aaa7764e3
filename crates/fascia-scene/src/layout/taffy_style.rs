//! How taffy reads a `BoxStyle`. Its own `Style` is not kept, as that cannot go to another thread.

use taffy::prelude::{TaffyAuto, fr, length, line, minmax, percent, span};
use taffy::style_helpers::{FromLength, FromPercent};
use taffy::{
    AlignContent, AlignItems, CoreStyle, Dimension, Display, FlexDirection, FlexboxContainerStyle,
    FlexboxItemStyle, GridItemStyle, GridPlacement, GridTemplateComponent, LengthPercentage,
    LengthPercentageAuto, Line, OofItemStyle, Position, Rect, Size, Style,
};

use super::{Alignment, BoxStyle, Flow, Length};

impl CoreStyle for BoxStyle {
    type CustomIdent = <Style as CoreStyle>::CustomIdent;

    fn position(&self) -> Position {
        if self.is_floating() {
            Position::Absolute
        } else {
            Position::Relative
        }
    }

    fn inset(&self) -> Rect<LengthPercentageAuto> {
        sides(self.rare().position.map(convert))
    }

    fn size(&self) -> Size<Dimension> {
        pair(self.size)
    }

    fn min_size(&self) -> Size<LengthPercentageAuto> {
        pair(self.min)
    }

    fn max_size(&self) -> Size<LengthPercentageAuto> {
        pair(self.rare().max)
    }

    fn margin(&self) -> Rect<LengthPercentageAuto> {
        sides(
            self.rare()
                .margin
                .map(|side| side.map_or(length(0), convert)),
        )
    }

    fn padding(&self) -> Rect<LengthPercentage> {
        sides(self.padding.map(|side| match side {
            Length::Share(share) => percent(share.max(0.0)),
            other => length(other.pixels(0.0).unwrap_or(0.0).max(0.0)),
        }))
    }

    fn border(&self) -> Rect<LengthPercentage> {
        Rect {
            top: length(self.border + self.rare().header),
            ..length(self.border)
        }
    }
}

impl OofItemStyle for BoxStyle {}

impl FlexboxContainerStyle for BoxStyle {
    fn flex_direction(&self) -> FlexDirection {
        if self.flow == Flow::Row {
            FlexDirection::Row
        } else {
            FlexDirection::Column
        }
    }

    fn gap(&self) -> Size<LengthPercentage> {
        length(self.gap)
    }

    fn align_items(&self) -> AlignItems {
        self.align.map_or(AlignItems::NORMAL, of_items)
    }

    fn justify_content(&self) -> AlignContent {
        self.justify.map_or(AlignContent::NORMAL, of_content)
    }
}

impl FlexboxItemStyle for BoxStyle {
    fn flex_grow(&self) -> f32 {
        self.grow.unwrap_or(0.0)
    }

    /// A size in pixels along the parent's axis is a promise, so such a box does not shrink.
    fn flex_shrink(&self) -> f32 {
        let along = self.size[usize::from(self.within != Flow::Row)];
        let is_rigid = self.within == Flow::Pages || matches!(along, Length::Pixels(_));
        self.shrink.unwrap_or((!is_rigid).into())
    }

    fn align_self(&self) -> Option<AlignItems> {
        self.align_self.map(of_items)
    }
}

impl GridItemStyle for BoxStyle {
    fn grid_row(&self) -> Line<GridPlacement> {
        self.cells(1)
    }

    fn grid_column(&self) -> Line<GridPlacement> {
        self.cells(0)
    }

    fn align_self(&self) -> Option<AlignItems> {
        self.align_self.map(of_items)
    }
}

impl BoxStyle {
    /// The style of a grid, or of a stack as a grid of one cell. Columns of equal weight are
    /// equally wide whatever they hold, while rows grow to hold their content.
    pub(super) fn as_grid(&self) -> Style {
        let whole = [Length::Weight(1.0)];
        let is_stack = self.flow == Flow::Stack;
        let tracks = |tracks: &[Length], is_column: bool| {
            let track = |track: &Length| match *track {
                Length::Weight(weight) if is_column => minmax(length(0), fr(weight)),
                Length::Weight(weight) => fr(weight),
                other => GridTemplateComponent::Single(convert(other)),
            };
            let tracks = if is_stack || is_column && tracks.is_empty() {
                &whole
            } else {
                tracks
            };
            tracks.iter().map(track).collect()
        };
        Style {
            display: Display::Grid,
            position: CoreStyle::position(self),
            size: CoreStyle::size(self),
            min_size: self.min_size(),
            max_size: self.max_size(),
            margin: CoreStyle::margin(self),
            padding: CoreStyle::padding(self),
            border: CoreStyle::border(self),
            gap: length(self.gap),
            align_items: self.align_items(),
            justify_items: self
                .justify
                .filter(|_| is_stack)
                .map_or(AlignItems::NORMAL, of_items),
            justify_content: self.justify_content(),
            grid_template_columns: tracks(self.rare().columns.as_deref().unwrap_or_default(), true),
            grid_template_rows: tracks(self.rare().rows.as_deref().unwrap_or_default(), false),
            ..Style::DEFAULT
        }
    }

    fn cells(&self, axis: usize) -> Line<GridPlacement> {
        match self.rare().span[axis] {
            _ if self.within == Flow::Stack => line(1),
            Some(cells) => span(cells),
            None => Line::AUTO,
        }
    }
}

fn convert<T: FromLength + FromPercent + TaffyAuto>(distance: Length) -> T {
    match distance {
        Length::Auto | Length::Weight(_) => T::AUTO,
        Length::Pixels(pixels) => length(pixels),
        Length::Share(share) => percent(share),
    }
}

fn pair<T: FromLength + FromPercent + TaffyAuto>([width, height]: [Length; 2]) -> Size<T> {
    Size {
        width: convert(width),
        height: convert(height),
    }
}

fn sides<T>([top, right, bottom, left]: [T; 4]) -> Rect<T> {
    Rect {
        left,
        right,
        top,
        bottom,
    }
}

fn of_items(placement: Alignment) -> AlignItems {
    match placement {
        Alignment::Start | Alignment::SpaceBetween => AlignItems::START,
        Alignment::Center | Alignment::SpaceAround | Alignment::SpaceEvenly => AlignItems::CENTER,
        Alignment::End => AlignItems::END,
        Alignment::Stretch => AlignItems::STRETCH,
        Alignment::Baseline => AlignItems::BASELINE,
    }
}

fn of_content(placement: Alignment) -> AlignContent {
    match placement {
        Alignment::Start | Alignment::Baseline => AlignContent::START,
        Alignment::Center => AlignContent::CENTER,
        Alignment::End => AlignContent::END,
        Alignment::Stretch => AlignContent::STRETCH,
        Alignment::SpaceBetween => AlignContent::SPACE_BETWEEN,
        Alignment::SpaceAround => AlignContent::SPACE_AROUND,
        Alignment::SpaceEvenly => AlignContent::SPACE_EVENLY,
    }
}
