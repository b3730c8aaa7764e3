//! Passing a trait's methods on.

/// Defines each method as a call of the method with that name on another type, to which `self`
/// must dereference.
macro_rules! forward {
    (to $to:ty; $(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        fn $name($($argument: $type),*) $(-> $result)? {
            <$to>::$name($($argument),*)
        }
    )*};
}

pub(crate) use forward;
