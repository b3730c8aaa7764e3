//! The widgets whose code is in the program: their registry, and what stands in for a missing one.

mod drawing;
mod properties;

use fascia_display::{Align, Color};
use fascia_doc::{Document, Kind, Node, Prop, Type, ValueError, WidgetType};
use fascia_portable::MaybeSend;
use fascia_portable::prelude::*;

pub use self::drawing::Label;
use super::{Context, Painter, Widget, class_of};
use crate::Scene;
use crate::layout::Space;

/// The constructor for each name.
#[derive(Default)]
pub(crate) struct Registry(Vec<(String, Box<dyn Constructor>)>);

trait Constructor: MaybeSend {
    fn build(&mut self, context: &mut Context) -> Box<dyn Widget>;
}

impl<W: Widget + 'static, F: FnMut(&mut Context) -> W + MaybeSend> Constructor for F {
    fn build(&mut self, context: &mut Context) -> Box<dyn Widget> {
        Box::new(self(context))
    }
}

impl Registry {
    pub fn build(&mut self, context: &mut Context) -> Box<dyn Widget> {
        let name = class_of(context.reader.node);
        match self.0.iter_mut().find(|(own, _)| own == name) {
            Some((_, constructor)) => constructor.build(context),
            None => Box::new(Placeholder::new(context)),
        }
    }
}

impl Scene {
    /// Gives a widget that the layout declares its code, in place of any that it had. Until then
    /// a placeholder shows. The code stays through reloads.
    pub fn register<W: Widget + 'static>(
        &mut self,
        name: &str,
        constructor: impl FnMut(&mut Context) -> W + MaybeSend + 'static,
    ) -> Result<(), ValueError> {
        self.redraw(name)?;
        self.registry.0.retain(|(own, _)| own != name);
        self.registry.0.push((name.into(), Box::new(constructor)));
        Ok(())
    }

    /// Has the constructor of a widget run again for each of its nodes, as when it draws on
    /// something outside the state and that has changed.
    pub fn redraw(&mut self, name: &str) -> Result<(), ValueError> {
        let document = self.document();
        if document.widget(name).is_none() {
            let known = document.widgets().iter().map(|widget| &widget.name);
            let error = ValueError::unknown("widget", name, known);
            return Err(match document.widgets() {
                [] => error.with_help("declare it in the layout's `widgets: {...}`"),
                _ => error,
            });
        }
        for key in self.graph.subtree(self.graph.root) {
            let node = &self.graph.objects[key].node;
            if node.kind == Kind::Custom && class_of(node) == name {
                self.graph.invalidate(key);
            }
        }
        Ok(())
    }
}

/// A property that the layout declares for the widget of `node`.
pub(crate) fn own_property(
    document: &Document,
    node: &Node,
    name: &str,
) -> Result<(Prop, Type), ValueError> {
    let widget = class_of(node);
    let found = document
        .widget(widget)
        .and_then(|declared| declared.find(name));
    found.ok_or_else(|| {
        ValueError::new(format!(
            "the code of `{widget}` uses the property `{name}`, which the layout does not declare"
        ))
        .with_help("add it to the widget's `properties`")
    })
}

/// An outline round the widget's name.
struct Placeholder {
    name: Label,
    color: Color,
}

impl Placeholder {
    const SIDE: i32 = 32;

    /// It reads every property, so that `check` finds the wrong ones.
    fn new(context: &mut Context) -> Self {
        let name = class_of(context.reader.node);
        let declared = context.environment.document.widget(name);
        for (property, kind) in declared
            .iter()
            .flat_map(|WidgetType { properties, .. }| properties)
        {
            match kind {
                Type::Number | Type::Count => drop(context.number(property)),
                Type::Numbers => drop(context.numbers(property)),
                Type::Size => drop(context.pixels(property)),
                Type::Color => drop(context.color(property)),
                _ => drop(context.value(property)),
            }
        }
        Self {
            name: Label::new(context, name),
            color: context.text_color(),
        }
    }
}

impl Widget for Placeholder {
    /// It shrinks to any room, as the true widget's size is not known.
    fn measure(&self, space: Space) -> (i32, i32) {
        let width = (self.name.size().0 + 4).max(Self::SIDE);
        (width.min(space.max_width), Self::SIDE.min(space.max_height))
    }

    fn paint(&self, painter: &mut Painter) {
        let (content, (width, height)) = (painter.content, self.name.size());
        painter.border(content, 0, 1, self.color);
        if width <= content.width && height <= content.height {
            painter.text(&self.name, content, Align::Center);
        }
    }
}
