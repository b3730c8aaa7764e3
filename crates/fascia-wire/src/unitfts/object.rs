//! Changing objects that exist.

use super::writer::{CommandWriter, command, command_for};
use super::{Anchor, Ids};
use crate::Encoded;

/// `#ODI`: deletes objects, and the members of groups with them.
pub fn delete(ids: &Ids) -> Encoded {
    command_for(b"ODI", &[], ids)
}

/// `#ODI-1`: deletes every object and the background.
pub fn delete_everything() -> Encoded {
    command(b"ODI", &[-1])
}

/// `#ODP`: whether objects survive being deleted.
pub fn protect(on: bool, ids: &Ids) -> Encoded {
    command_for(b"ODP", &[on.into()], ids)
}

/// `#OPA`: moves the active anchor of objects to a point.
pub fn move_to(x: i32, y: i32, ids: &Ids) -> Encoded {
    command_for(b"OPA", &[x, y], ids)
}

/// `#OPR`: moves objects. Not safe to repeat.
pub fn move_by(dx: i32, dy: i32, ids: &Ids) -> Encoded {
    command_for(b"OPR", &[dx, dy], ids)
}

/// `#OOA`: sets the opacity of objects.
pub fn set_opacity(percent: u8, ids: &Ids) -> Encoded {
    command_for(b"OOA", &[percent.into()], ids)
}

/// `#OCC`: shifts red, green and blue away from the style's, in percent.
pub fn shift_color(shift: [i8; 3], ids: &Ids) -> Encoded {
    CommandWriter::new(b"OCC")
        .numbers(&shift.map(i32::from))
        .value(ids)
        .end()
}

/// `#OCS`: gives texts or plain shapes another style of their kind.
pub fn set_style(style: u8, ids: &Ids) -> Encoded {
    command_for(b"OCS", &[style.into()], ids)
}

/// `#OAA`: chooses the active anchor.
pub fn set_anchor(anchor: Anchor, id: u16) -> Encoded {
    command(b"OAA", &[anchor as i32, id.into()])
}

/// `#OAS`: makes a point of the screen the active anchor.
pub fn set_free_anchor(x: i32, y: i32, id: u16) -> Encoded {
    command(b"OAS", &[x, y, id.into()])
}

/// `#OLA`: moves an object to a layer. The lowest is 1.
pub fn set_layer(layer: u16, id: u16) -> Encoded {
    command(b"OLA", &[layer.into(), id.into()])
}

/// `#OGA`: adds objects to a group, which is made if it is new.
pub fn group(group: u16, members: &Ids) -> Encoded {
    command_for(b"OGA", &[group.into()], members)
}

/// `#OBG`: sets the colour beneath every object.
pub fn set_background(rgb: u32) -> Encoded {
    CommandWriter::new(b"OBG").rgb(rgb).end()
}
