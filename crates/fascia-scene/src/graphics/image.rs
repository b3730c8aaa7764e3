//! `Image` and `Icon`.

use fascia_doc::{Kind, Prop, convert};
use fascia_graphics::{Fit, Placement, Tint};
use fascia_portable::Arc;
use fascia_portable::prelude::*;

use super::media::PictureFile;
use super::{Proportions, sides};
use crate::layout::Space;
use crate::widgets::{Context, Painter, Widget};

pub(crate) struct Image {
    file: Arc<dyn PictureFile>,
    proportions: Proportions,
    fit: Fit,
    dither: bool,
    tint: Tint,
    /// The radius of its corners, which lie inside the border and the padding.
    radius: u16,
}

impl Image {
    pub fn new(context: &mut Context) -> Option<Self> {
        let source = context.reader.node.get(Prop::Source)?;
        let (assets, document) = (&*context.assets, &context.environment.document);
        // No name is no picture, so that one can come and go with the state.
        let file = context.reader.read(&source, |name| {
            let file = name
                .is_truthy()
                .then(|| assets.picture(document, &source.span, &name.to_string()));
            file.transpose()
        })??;
        let is_icon = context.reader.node.kind == Kind::Icon;
        let [width, height] = file.size();
        let screen = context.environment.target.screen();
        let scale = if is_icon {
            f64::from(context.inside.size) / height
        } else {
            (f64::from(screen.width) / width)
                .min(f64::from(screen.height) / height)
                .min(1.0)
        };
        let fit = match context.reader.convert(Prop::Fit, convert::keyword) {
            Some(fascia_doc::Fit::Cover) => Fit::Cover,
            Some(fascia_doc::Fit::Stretch) => Fit::Stretch,
            _ => Fit::Contain,
        };
        let mut proportions = Proportions::new([width * scale, height * scale], context);
        let color = context.inside.color;
        // One that is asked to fill its box does so however the box came by its size.
        proportions.fills |= fit != Fit::Contain;
        let inset =
            context.style.layout.border + context.style.padding().into_iter().min().unwrap_or(0);
        let radius = if is_icon {
            0
        } else {
            i32::from(context.style.radius) - inset
        };
        Some(Self {
            radius: radius.max(0) as u16,
            file,
            proportions,
            fit,
            dither: context.reader.flag(Prop::Dither).unwrap_or(!is_icon),
            tint: if is_icon {
                Tint::Icon(color)
            } else {
                Tint::Current(color)
            },
        })
    }
}

impl Widget for Image {
    fn measure(&self, space: Space) -> (i32, i32) {
        self.proportions
            .measure(space, matches!(self.tint, Tint::Current(_)))
    }

    fn paint(&self, painter: &mut Painter) {
        let rect = self.proportions.within(painter.content);
        let (width, height) = sides(rect);
        let Self {
            fit,
            dither,
            tint,
            radius,
            ..
        } = *self;
        let placement = Placement {
            width,
            height,
            fit,
            dither,
            tint,
            radius,
        };
        let mut piece = 0;
        let drawn = self.file.draw(placement, &mut |own, shape| {
            painter.add_piece(1, piece, own.translate(rect.x, rect.y), shape);
            piece += 1;
        });
        painter.problem = drawn.err();
    }
}
