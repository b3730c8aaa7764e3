//! One type for each kind of node, with a method for each property that it has.
//!
//! Make one with the function of its name, such as [`column`](super::column()). Setting a property
//! again replaces it; actions and children add up.

use super::element::CallBuilder;
use super::{Arg, Class, Node, types};

/// The method for one row of the schema, on a node or on a class.
macro_rules! setter {
    (class $(#[$doc:meta])* id: $type:ident) => {};
    (class $(#[$doc:meta])* class: $type:ident) => {};
    (class $(#[$doc:meta])* clip: $type:ident) => {};
    (class $(#[$doc:meta])* selected: $type:ident) => {};
    (class $(#[$doc:meta])* enabled: $type:ident) => {};
    (class $(#[$doc:meta])* autofocus: $type:ident) => {};
    (class $(#[$doc:meta])* auto_repeat: $type:ident) => {};
    (class $(#[$doc:meta])* $name:ident: Actions) => {};
    ($owner:ident $(#[$doc:meta])* $name:ident: Actions) => {
        $(#[$doc])*
        #[track_caller]
        pub fn $name(mut self, actions: impl Arg<types::Actions>) -> Self {
            self.0.append(stringify!($name), actions.into_syntax());
            self
        }
    };
    ($owner:ident $(#[$doc:meta])* $name:ident: $type:ident) => {
        $(#[$doc])*
        #[track_caller]
        pub fn $name(mut self, value: impl Arg<types::$type>) -> Self {
            self.0.set(stringify!($name), value);
            self
        }
    };
}

/// The methods that add children.
macro_rules! holder {
    (Nothing) => {};
    (Series) => {
        /// Adds a series.
        pub fn series(mut self, series: impl Into<Node>) -> Self {
            self.0.adopt("series", series.into());
            self
        }
    };
    ($nodes:ident) => {
        /// Adds a child.
        pub fn child(mut self, child: impl Into<Node>) -> Self {
            self.0.adopt("children", child.into());
            self
        }

        /// Adds several children.
        pub fn children(self, children: impl IntoIterator<Item = impl Into<Node>>) -> Self {
            children.into_iter().fold(self, Self::child)
        }
    };
}

macro_rules! node {
    ($(#[$doc:meta])* $kind:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone)]
        #[must_use]
        pub struct $kind(pub(super) CallBuilder);

        impl From<$kind> for Node {
            fn from(node: $kind) -> Self {
                node.0.into_node()
            }
        }
    };
}

macro_rules! read_table {
    (
        groups { $($group:ident { $($(#[$shared_doc:meta])* $shared:ident: $shared_type:ident,)* })* }
        nodes { $(
            $(#[$doc:meta])* $kind:ident [$($member:ident)*] needs [$($needed:ident)*] holds $holds:ident
            { $($(#[$own_doc:meta])* $own:ident: $own_type:ident,)* }
        )* }
    ) => {
        $(macro_rules! $group {
            ($owner:ident) => {
                $(setter!($owner $(#[$shared_doc])* $shared: $shared_type);)*
            };
        })*

        $(
            node!($(#[$doc])* $kind);

            impl $kind {
                holder!($holds);
                $(setter!(node $(#[$own_doc])* $own: $own_type);)*
                $($member!(node);)*
            }
        )*

        impl Use {
            common!(node);
        }

        impl Custom {
            common!(node);
            lettering!(node);
            bound!(node);
        }

        impl Class {
            common!(class);
            container!(class);
            lettering!(class);
            outline!(class);
        }
    };
}

crate::schema::table!(read_table);

node! {
    /// A component in its place. The properties that are set on it go to the component's root.
    Use
}

impl Use {
    holder!(Nodes);

    /// Gives a parameter its value.
    #[track_caller]
    pub fn with(mut self, parameter: &str, value: impl Arg<types::Any>) -> Self {
        self.0.insert("with", parameter, value.into_syntax());
        self
    }
}

node! {
    /// A widget whose code is in the program.
    Custom
}

impl Custom {
    /// Sets one of the properties that [`Ui::widget`](super::Ui::widget) declares for it.
    #[track_caller]
    pub fn with(mut self, property: &str, value: impl Arg<types::Any>) -> Self {
        self.0.set(property.to_owned(), value);
        self
    }
}

impl If {
    /// Adds a child for when the condition does not hold.
    pub fn otherwise(mut self, child: impl Into<Node>) -> Self {
        self.0.adopt("else", child.into());
        self
    }
}

macro_rules! loop_names {
    () => {
        /// The name that the children read the item by, in place of `item`.
        #[track_caller]
        pub fn item_as(mut self, name: &str) -> Self {
            self.0.set::<types::Text>("as", name);
            self
        }

        /// The name that the children read the item's number by, in place of `index`.
        #[track_caller]
        pub fn index_as(mut self, name: &str) -> Self {
            self.0.set::<types::Text>("index_as", name);
            self
        }
    };
}

impl For {
    loop_names!();
}

impl Table {
    loop_names!();

    /// Adds a cell to the header.
    pub fn header(mut self, cell: impl Into<Node>) -> Self {
        self.0.adopt("header", cell.into());
        self
    }
}
