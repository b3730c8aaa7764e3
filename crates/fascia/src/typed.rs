//! What the typed interface that the build step writes stands on. Programs use that interface, and
//! nothing here.

use std::path::Path;

pub use fascia_runtime::typed::{
    AsView, Data, Host, Scene, Setter, String, Value, ValueError, Vec, View, get, known, list,
    push, read, record,
};

pub use crate::__embedded_layout as layout;
use crate::{App, Error, Handle, Layout, Result};

/// Includes the module that `fascia_build` wrote for the layout with this name.
///
/// ```text
/// mod ui {
///     fascia::include_ui!("main");
/// }
/// ```
///
/// It has the typed interface, and `layout()`, which gives the [`Layout`]. The layout's files are in
/// the program. A debug build reads them from disk while they are there, so hot reload works.
#[macro_export]
macro_rules! include_ui {
    ($name:literal) => {
        use $crate::typed as __fascia;
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __embedded_layout {
    (path: $path:literal, files: [$(($name:literal, $file:literal)),*], interface: $interface:literal, compiled: $compiled:tt,) => {
        /// The layout that this interface belongs to.
        #[allow(dead_code)]
        pub fn layout() -> $crate::Result<$crate::Layout> {
            let folder = ::core::cfg!(debug_assertions).then_some(::core::env!("CARGO_MANIFEST_DIR"));
            let files: &[(&str, &[u8])] = &[$(($name, ::core::include_bytes!($file))),*];
            $crate::typed::load(folder, $path, files, $interface)
        }
    };
}

/// The layout at `path`: from `folder` if it is there, and else from `files`.
pub fn load(
    folder: Option<&str>,
    path: &str,
    files: &[(&str, &[u8])],
    interface: &'static str,
) -> Result<Layout> {
    let on_disk = folder.map(|folder| Path::new(folder).join(path));
    let layout = match on_disk.filter(|path| path.exists()) {
        Some(path) => Layout::load(path)?,
        None => Layout::embedded(path, files)?,
    };
    layout.document.check_interface(interface)?;
    Ok(Layout {
        interface: Some(interface),
        ..layout
    })
}

impl Setter for App {
    type Error = Error;

    fn set_value(&mut self, name: &str, value: Value) -> Result<()> {
        self.runtime.set(name, value)
    }
}

impl Host for App {
    fn scene(&self) -> &Scene {
        Self::scene(self)
    }

    fn scene_mut(&mut self) -> &mut Scene {
        Self::scene_mut(self).0
    }
}

impl Setter for Handle {
    type Error = Error;

    fn set_value(&mut self, name: &str, value: Value) -> Result<()> {
        self.set(name, value)
    }
}

#[cfg(feature = "simulator")]
impl Setter for crate::testing::Harness {
    type Error = Error;

    fn set_value(&mut self, name: &str, value: Value) -> Result<()> {
        App::set_value(self, name, value)
    }
}

#[cfg(feature = "simulator")]
impl Host for crate::testing::Harness {
    fn scene(&self) -> &Scene {
        App::scene(self)
    }

    fn scene_mut(&mut self) -> &mut Scene {
        App::scene_mut(self).0
    }
}
