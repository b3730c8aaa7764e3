//! The functions that make an action.

use super::element::CallBuilder;
use super::{Arg, types};

/// Something that a touch sets off.
#[derive(Debug, Clone)]
#[must_use]
pub struct Action(pub(super) CallBuilder);

macro_rules! actions {
    ($($(#[$doc:meta])* $function:ident($($arg:ident: $type:ident),*) -> $kind:ident;)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $function($($arg: impl Arg<types::$type>),*) -> Action {
            Action(CallBuilder::new(crate::ActionKind::$kind.name())$(.arg($arg))*)
        }
    )*};
}

actions! {
    /// Changes the state.
    set(name: Place, value: Any) -> Set;
    /// Appends to a list in the state.
    push(name: Place, value: Any) -> Push;
    /// Appends to a list in the state, and keeps its last `max` items.
    push_bounded(name: Place, value: Any, max: Count) -> Push;
    /// Takes the item at a place, such as a loop's `"item"`, out of its list.
    remove(item: Place) -> Remove;
    /// Takes an item out of a list. A negative index counts from the end.
    remove_at(list: Place, index: Number) -> Remove;
    /// Runs actions if a condition holds: RON's action `If`.
    if_then(when: Bool, then: Actions) -> If;
    /// Runs one of two lists of actions.
    if_else(when: Bool, then: Actions, otherwise: Actions) -> If;
    /// Sends the program an event.
    emit(name: Text) -> Emit;
    /// Sends the program an event with a value.
    emit_with(name: Text, value: Any) -> Emit;
    /// Shows another screen.
    go(screen: Text) -> Go;
    /// Returns to the screen before.
    back() -> Back;
    /// Changes the theme.
    set_theme(name: Text) -> Theme;
    /// Changes the language.
    set_language(name: Text) -> Language;
    /// Turns the picture to 0, 90, 180 or 270 degrees.
    rotate(degrees: Count) -> Rotate;
    /// Sets the brightness.
    backlight(percent: Count) -> Backlight;
    /// Dims the backlight after a time without a touch.
    auto_dim(seconds: Count, percent: Count) -> AutoDim;
    /// Sets the contrast.
    contrast(percent: Count) -> Contrast;
    /// Sounds the buzzer.
    beep(ms: Count) -> Beep;
    /// Sets a digital output.
    output(pin: Count, on: Bool) -> Output;
    /// Sets the PWM output.
    pwm(hertz: Count, percent: Number) -> Pwm;
    /// Powers the panel down.
    sleep() -> Sleep;
    /// Wakes the panel.
    wake() -> Wake;
    /// Starts the screen saver after a time without a touch.
    screen_saver(seconds: Count) -> ScreenSaver;
}
