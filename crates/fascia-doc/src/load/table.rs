//! `Table`, which is a header over a scrolling `List` of grids.

use std::sync::Arc;

use super::component::Expansion;
use super::node::{Expander, Override, empty};
use crate::expr::{Expr, Op};
use crate::syntax::Call;
use crate::{Kind, Node, Prop};

impl<'a> Expander<'a, '_, '_> {
    /// Gives a table its children, and hands them the properties that are theirs.
    pub(super) fn table(
        &mut self,
        table: &mut Node,
        call: &'a Call,
        context: &Expansion<'a>,
        overrides: &[Override<'a>],
    ) {
        let mut header = part(Kind::Grid, "Table.header", table, &[Prop::Columns]);
        header.children = self.children(call.field("header"), context).into();

        let mut rows = empty(Kind::For, &table.span);
        self.repeat(&mut rows, call, context, overrides);
        let index = rows.loop_names().1.to_owned();
        let mut row = part(Kind::Grid, "Table.row", table, &[Prop::Columns, Prop::Bind]);
        row.children = std::mem::take(&mut rows.children);
        header
            .children
            .iter_mut()
            .chain(&mut row.children)
            .for_each(keep_in_cell);
        (row.handlers.to_mut()).extend(
            table
                .handlers
                .to_mut()
                .extract_if(.., |(prop, _)| *prop == Prop::OnChange),
        );
        let key = rows.get(Prop::Key).map(|key| key.value.expr());
        let source = || Expr::name(&format!("{index}{}", Node::SOURCE_MARK));
        row.add(Prop::Value, key.unwrap_or_else(source));
        name_part(&mut row, table, Expr::name(&index));
        rows.children = [row.into()].into();

        let mut body = part(Kind::List, "Table.body", table, &[Prop::Position]);
        body.add(Prop::Scroll, Expr::literal(true));
        name_part(&mut body, table, Expr::literal("rows"));
        body.children = [rows.into()].into();

        let header = Some(header).filter(|header| !header.children.is_empty());
        table.children = header.into_iter().chain([body]).map(Arc::new).collect();
        let is_handed_on = |prop| matches!(prop, Prop::Columns | Prop::Bind | Prop::Position);
        table
            .properties
            .to_mut()
            .retain(|property| !is_handed_on(property.prop));
    }
}

/// A node of this class, with some of the table's properties.
fn part(kind: Kind, class: &str, table: &Node, shared: &[Prop]) -> Node {
    let mut node = empty(kind, &table.span);
    (node.properties.to_mut()).extend(
        shared
            .iter()
            .filter_map(|prop| Some(table.get(*prop)?.into_owned())),
    );
    node.add(Prop::Class, Expr::literal(class));
    node
}

/// Shortens a text that would run into the next column, unless it says what to do.
fn keep_in_cell(cell: &mut Arc<Node>) {
    let is_free = |prop| cell.get(prop).is_none();
    if cell.kind == Kind::Text && is_free(Prop::Wrap) && is_free(Prop::Ellipsis) {
        Arc::make_mut(cell).add(Prop::Ellipsis, Expr::literal(true));
    }
}

/// Gives `node` the id `table/name`, if the table has an id.
fn name_part(node: &mut Node, table: &Node, name: Expr) {
    let pieces = table
        .get(Prop::Id)
        .map(|id| vec![id.value.expr(), Expr::literal("/"), name]);
    if let Some(Ok(id)) = pieces.map(|pieces| Expr::new(Op::Join, pieces)) {
        node.add(Prop::Id, id);
    }
}
