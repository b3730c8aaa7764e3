//! From requests and questions to each dialect's commands. All were checked against the model.

use fascia_backend::esc_variant;
use fascia_doc::Pin;
use fascia_wire::Encoded;
use fascia_wire::esc::Control;
use fascia_wire::unitfts::hardware as unitfts;

use super::Request;
use crate::Panel;

/// The PLUG's numbers for its screen savers.
const NO_SAVER: u8 = 0;
const DIMMING: u8 = 1;
const STARS: u8 = 2;
/// The eLABEL's deepest power-down, in which the e-paper's supply is off too.
const DEEP_SLEEP: u8 = 2;
/// The steps of a PLUG's PWM period. Its two parts have eight bits each.
const PLUG_PWM_STEPS: u8 = 200;
/// How long a whole note of a uniTFTs is taken to last.
const WHOLE_NOTE_MS: u32 = 1000;

/// The commands that carry out a request.
pub fn request(panel: Panel, request: Request) -> Vec<Encoded> {
    match esc_variant(panel.model()) {
        Some(_) => controls(panel, for_esc(request)),
        None => for_unitfts(request),
    }
}

/// Makes outputs of the pins in `wanted`, where those in `present` are outputs already. Bit `n`
/// is pin `n`.
pub fn define_outputs(panel: Panel, present: u16, wanted: u16) -> Vec<Encoded> {
    if esc_variant(panel.model()).is_some() {
        return controls(panel, [Control::DefineOutputs((wanted >> 1) as u8)]);
    }
    let new = (0..8).filter(|pin| (wanted & !present) >> pin & 1 == 1);
    new.map(|pin| unitfts::set_pin_direction(pin, false))
        .collect()
}

/// Ends the notes that a uniTFTs is playing.
pub fn stop_notes() -> Encoded {
    Encoded::new(b"#HTS\n")
}

/// Makes the panel measure its analogue inputs, where it does not always.
pub fn scan_analog(panel: Panel) -> Vec<Encoded> {
    controls(panel, [Control::ScanAnalog(true)])
}

/// Asks for an input. An ESC panel is asked for all its digital ones at once.
pub fn question(panel: Panel, pin: Pin) -> Vec<Encoded> {
    match (esc_variant(panel.model()), pin) {
        (None, Pin::Digital(pin)) => vec![unitfts::ask_pin(pin)],
        (None, Pin::Analog(channel)) => vec![unitfts::ask_analog(channel)],
        (_, Pin::Digital(_)) => controls(panel, [Control::ReadInput(0)]),
        (_, Pin::Analog(channel)) => controls(panel, [Control::ReadAnalog(channel)]),
    }
}

fn controls(panel: Panel, controls: impl IntoIterator<Item = Control>) -> Vec<Encoded> {
    let encode = |control: Control| control.encode(esc_variant(panel.model())?);
    controls.into_iter().filter_map(encode).collect()
}

fn for_esc(request: Request) -> Vec<Control> {
    match request {
        Request::Backlight(percent) => vec![Control::Backlight(percent as u8)],
        Request::Contrast(percent) => vec![Control::Contrast(((percent * 40 + 50) / 100) as u8)],
        Request::AutoDim(0, _) | Request::ScreenSaver(0) => vec![Control::ScreenSaver(NO_SAVER)],
        Request::AutoDim(seconds, percent) => vec![
            Control::ScreenSaverDimming([(seconds as u16, percent as u8); 2]),
            Control::ScreenSaver(DIMMING),
        ],
        Request::ScreenSaver(seconds) => vec![
            Control::ScreenSaverStars(seconds as u16),
            Control::ScreenSaver(STARS),
        ],
        Request::Beep(length) => vec![Control::Beep(length.div_ceil(100) as u8)],
        Request::Output(pin, on) => vec![Control::WriteOutput(pin as u8, on)],
        Request::Pwm(hertz, percent) => {
            let share = if hertz == 0 { 0.0 } else { percent / 100.0 };
            let high = (share * f64::from(PLUG_PWM_STEPS)).round() as u8;
            let (hertz, low) = (hertz as u16, PLUG_PWM_STEPS - high);
            vec![Control::Pwm { hertz, high, low }]
        }
        Request::Sleep => vec![Control::PowerDown(DEEP_SLEEP)],
        // The link wakes a label for any command, and this one leaves no trace.
        Request::Wake => vec![Control::Beep(0)],
        Request::Rotate(_) => Vec::new(),
    }
}

fn for_unitfts(request: Request) -> Vec<Encoded> {
    match request {
        Request::Backlight(percent) => vec![unitfts::set_backlight(percent as u8)],
        Request::AutoDim(0, _) => vec![unitfts::enable_auto_dim(false)],
        Request::AutoDim(seconds, percent) => vec![
            unitfts::set_auto_dim(seconds as u16, percent as u8),
            unitfts::enable_auto_dim(true),
        ],
        Request::Beep(length) => vec![unitfts::play(&notes(length))],
        Request::Output(pin, on) => vec![unitfts::write_pin(pin as u8, on)],
        Request::Pwm(hertz, percent) => {
            vec![unitfts::set_pwm(hertz, (percent * 10.0).round() as u16)]
        }
        _ => Vec::new(),
    }
}

/// Notes of one pitch that last about so many milliseconds. A figure divides the whole note.
fn notes(length: u32) -> String {
    const SHORTEST: u32 = WHOLE_NOTE_MS / 9;
    let (mut notes, mut left) = (String::new(), length);
    while notes.is_empty() || left > SHORTEST / 2 {
        let fits = |divider: &u32| WHOLE_NOTE_MS / divider <= left;
        let divider = (1..9).find(fits).unwrap_or(9);
        notes += &format!("{divider}c");
        left = left.saturating_sub(WHOLE_NOTE_MS / divider);
    }
    notes
}
