//! Which model has which function, and the pins and values that it takes.

use core::fmt;
use core::ops::RangeInclusive;

use fascia_doc::{Pin, WiredInput};
use fascia_panel::Family::{Edip, Edip240, Edip320, EdipTft, Elabel, Kit, Plug, UniTfts};

use super::{HardwareError, Request};
use crate::Panel;

/// The pin of a PLUG that carries its PWM signal.
const PLUG_PWM_PIN: u32 = 5;

/// Something that a panel may have beside its picture. See [`Panel::supports`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Function {
    /// Turning the picture. An eLABEL turns by 90 degrees only.
    Rotation,
    /// Setting the brightness.
    Backlight,
    /// Dimming after a time without a touch.
    AutoDim,
    /// Setting the contrast.
    Contrast,
    /// A buzzer, or a pin for one.
    Buzzer,
    /// Pins whose level can be read.
    DigitalInput,
    /// Pins whose level can be set.
    DigitalOutput,
    /// Pins whose voltage can be read.
    AnalogInput,
    /// A pulse-width modulated output.
    Pwm,
    /// Powering down, in a way that the serial port can end.
    Sleep,
    /// A screen saver.
    ScreenSaver,
}

impl Panel {
    /// Whether the model has a function.
    pub fn supports(self, function: Function) -> bool {
        let family = self.model().family;
        match function {
            Function::Rotation => self.model().can_rotate(1),
            Function::Backlight => family != Elabel,
            Function::DigitalInput => family.has_inputs(),
            Function::DigitalOutput => !matches!(family, Elabel | Edip320),
            Function::AutoDim | Function::Pwm => matches!(family, UniTfts | Plug),
            Function::Contrast => matches!(family, Edip | Kit),
            Function::Buzzer => true,
            Function::AnalogInput => matches!(family, UniTfts | Plug | Kit | EdipTft),
            Function::Sleep => family == Elabel,
            Function::ScreenSaver => family == Plug,
        }
    }

    /// Fails unless it has a pin of this kind and number. For Fascia's own tools, and no promise.
    #[doc(hidden)]
    pub fn check_pin(self, function: Function, pin: u32) -> Result<(), HardwareError> {
        require(self, function)?;
        let (first, last) = match (self.model().family, function) {
            (UniTfts, Function::AnalogInput) => (0, 3),
            (UniTfts, _) => (0, 7),
            (_, Function::AnalogInput) => (1, 2),
            (Edip240, _) => (1, 7),
            _ => (1, 8),
        };
        let error = HardwareError::NoSuchPin {
            panel: self,
            function,
            pin,
            first,
            last,
        };
        (first..=last).contains(&pin).then_some(()).ok_or(error)
    }
}

impl Function {
    pub(super) fn of(request: Request) -> Self {
        match request {
            Request::Rotate(_) => Self::Rotation,
            Request::Backlight(_) => Self::Backlight,
            Request::AutoDim(..) => Self::AutoDim,
            Request::Contrast(_) => Self::Contrast,
            Request::Beep(_) => Self::Buzzer,
            Request::Output(..) => Self::DigitalOutput,
            Request::Pwm(..) => Self::Pwm,
            Request::Sleep | Request::Wake => Self::Sleep,
            Request::ScreenSaver(_) => Self::ScreenSaver,
        }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rotation => "rotation",
            Self::Backlight => "backlight",
            Self::AutoDim => "automatic dimming",
            Self::Contrast => "contrast setting",
            Self::Buzzer => "buzzer",
            Self::DigitalInput => "digital input",
            Self::DigitalOutput => "digital output",
            Self::AnalogInput => "analogue input",
            Self::Pwm => "PWM output",
            Self::Sleep => "power-down that the serial port can end",
            Self::ScreenSaver => "screen saver",
        })
    }
}

/// Fails unless the panel can do this without driving one of `inputs`.
pub(super) fn check_request(
    panel: Panel,
    request: Request,
    inputs: &[WiredInput],
) -> Result<(), HardwareError> {
    let function = Function::of(request);
    if let Request::Rotate(degrees) = request {
        return quarter_turns(panel, degrees).map(drop);
    }
    require(panel, function)?;
    let within = |value: f64, range: RangeInclusive<f64>, allowed| {
        let error = out_of_range(panel, function, value, allowed);
        range.contains(&value).then_some(()).ok_or(error)
    };
    let percent = |value: f64| within(value, 0.0..=100.0, "0 to 100 percent");
    let seconds = |value: u32| within(value.into(), 0.0..=65_535.0, "0 to 65535 seconds");
    match request {
        Request::Backlight(level) | Request::Contrast(level) => percent(level.into()),
        Request::AutoDim(delay, level) => seconds(delay).and(percent(level.into())),
        Request::ScreenSaver(delay) => seconds(delay),
        Request::Beep(length) => within(length.into(), 1.0..=25_000.0, "1 to 25000 ms"),
        Request::Output(pin, _) => panel.check_pin(function, pin),
        Request::Pwm(0, duty) => percent(duty),
        Request::Pwm(hertz, duty) => match panel.model().family {
            Plug => within(hertz.into(), 2.0..=24_000.0, "0, or 2 to 24000 Hz"),
            _ => within(hertz.into(), 2.0..=1e6, "0, or 2 to 1000000 Hz"),
        }
        .and(percent(duty)),
        Request::Rotate(_) | Request::Sleep | Request::Wake => Ok(()),
    }?;
    output_of(panel, request).map_or(Ok(()), |output| check_free(panel, output, inputs))
}

/// Fails unless the panel has this input.
pub(super) fn check_input(panel: Panel, pin: Pin) -> Result<(), HardwareError> {
    match pin {
        Pin::Analog(channel) => panel.check_pin(Function::AnalogInput, channel.into()),
        Pin::Digital(pin) => panel.check_pin(Function::DigitalInput, pin.into()),
    }
}

/// A rotation as quarter turns, if the panel can do it.
pub(crate) fn quarter_turns(panel: Panel, degrees: u32) -> Result<u8, HardwareError> {
    let can_turn = |turns| panel.model().can_rotate(turns);
    if let Some(turns) = (0..4).find(|&turns| u32::from(turns) * 90 == degrees && can_turn(turns)) {
        return Ok(turns);
    }
    require(panel, Function::Rotation)?;
    let allowed = match can_turn(3) {
        true => "0, 90, 180 or 270 degrees",
        false => "0 or 90 degrees",
    };
    Err(out_of_range(
        panel,
        Function::Rotation,
        degrees.into(),
        allowed,
    ))
}

/// The digital pin that a request drives.
pub(super) fn output_of(panel: Panel, request: Request) -> Option<u32> {
    match request {
        Request::Output(pin, _) => Some(pin),
        Request::Pwm(..) if panel.model().family == Plug => Some(PLUG_PWM_PIN),
        _ => None,
    }
}

fn check_free(panel: Panel, output: u32, inputs: &[WiredInput]) -> Result<(), HardwareError> {
    let is_driven = |input: &u32| match panel.model().family {
        Kit | EdipTft => false,
        // OUT1 is the pin of IN8, and an output makes outputs of all below it.
        Edip => (9 - output..=8).contains(input),
        _ => *input == output,
    };
    let mut read = inputs.iter().filter_map(|input| match input.pin {
        Pin::Digital(pin) => Some(pin.into()),
        Pin::Analog(_) => None,
    });
    read.find(is_driven).map_or(Ok(()), |input| {
        Err(HardwareError::PinInUse {
            panel,
            output,
            input,
        })
    })
}

fn require(panel: Panel, function: Function) -> Result<(), HardwareError> {
    let error = HardwareError::Unsupported { panel, function };
    panel.supports(function).then_some(()).ok_or(error)
}

fn out_of_range(
    panel: Panel,
    function: Function,
    value: f64,
    allowed: &'static str,
) -> HardwareError {
    HardwareError::OutOfRange {
        panel,
        function,
        value,
        allowed,
    }
}
