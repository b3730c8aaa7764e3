//! Commands for the hardware around the picture.

use fascia_panel::Family::{self, Edip, Edip240, Edip320, EdipTft, Elabel, Kit, Plug};

use super::Area;
use super::writer::{self, EscWriter};
use crate::Encoded;

/// One hardware command. Arguments are in the panel's own units and are clamped to its range.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Control {
    /// The backlight in percent. The KIT knows only off, half and full.
    Backlight(u8),
    /// The contrast, from 0 to 40. eDIP128 and KIT.
    Contrast(u8),
    /// Sounds the buzzer for this many tenths of a second. Only the KIT can do less than two.
    Beep(u8),
    /// Makes these lines outputs, with bit 0 for output 1. The eDIP128 can only choose its first
    /// so many, and takes all up to the highest bit. The other panels' outputs are fixed.
    DefineOutputs(u8),
    /// Sets an output, numbered from 1.
    WriteOutput(u8, bool),
    /// Asks for an input, numbered from 1, or with 0 for all eight.
    ReadInput(u8),
    /// Whether the analogue inputs are measured. PLUG, KIT and eDIPTFT.
    ScanAnalog(bool),
    /// Asks for analogue input 1 or 2. PLUG, KIT and eDIPTFT.
    ReadAnalog(u8),
    /// Starts the PLUG's PWM output.
    Pwm {
        /// From 2 to 24,000.
        hertz: u16,
        /// The share of the time that it is high, against `low`.
        high: u8,
        /// The share of the time that it is low.
        low: u8,
    },
    /// Chooses the PLUG's screen saver, which a touch ends: 0 none, 1 dimming, 2 stars,
    /// 3 inverting.
    ScreenSaver(u8),
    /// The two steps of the dimming screen saver: seconds, and percent of the brightness.
    ScreenSaverDimming([(u16, u8); 2]),
    /// The seconds after which the stars appear.
    ScreenSaverStars(u16),
    /// Powers down in one of the manual's modes: 0 to 2 on the eDIP128, which a touch then
    /// wakes, and 1 or 2 on the eLABEL.
    PowerDown(u8),
    /// Asks for the pixels of an area. The KIT always sends the whole screen.
    HardCopy(Area),
}

impl Control {
    /// Its bytes and description, or `None` where the panel has no such command.
    pub fn encode(self, family: Family) -> Option<Encoded> {
        let encoded = writer::encode(&self, family, Self::write);
        (!encoded.bytes.is_empty()).then_some(encoded)
    }

    fn write(&self, family: Family, out: &mut EscWriter) {
        let (kit, plug) = (family.is(Kit), family.is(Plug));
        let has_analog = kit || plug || family.is(EdipTft);
        match (*self, family) {
            (Self::Backlight(percent), Edip | Edip240 | Edip320 | EdipTft | Plug) => {
                out.code(b"YH", "backlight").number(percent.min(100))
            }
            (Self::Backlight(percent), _) if kit => {
                let level = match percent {
                    0 => 0,
                    1..75 => 2,
                    _ => 1,
                };
                out.code(b"YL", "backlight").number(level)
            }
            (Self::Contrast(level), Edip | Kit) => {
                let letters = if kit { b"PS" } else { b"DK" };
                out.code(letters, "contrast").number(level.min(40))
            }
            (Self::Beep(tenths), _) => {
                // Except on the KIT, 1 would leave the buzzer on for good.
                let for_good = tenths == 1 && !kit;
                let tenths = if for_good { 2 } else { tenths };
                out.code(b"YS", "beep").number(tenths)
            }
            (Self::DefineOutputs(mask), Edip | Plug) => {
                let count = (u8::BITS - mask.leading_zeros()) as u8;
                let outputs = if family == Edip { count } else { mask };
                out.code(b"YM", "define outputs").number(outputs)
            }
            (Self::WriteOutput(line, on), Edip | Edip240 | EdipTft | Plug | Kit) => {
                let arguments = [line.clamp(1, 8), on.into()];
                out.code(b"YW", "write output").numbers(&arguments)
            }
            (Self::ReadInput(line), _) if family.has_inputs() => {
                out.code(b"YR", "read input").number(line.min(8))
            }
            (Self::ScanAnalog(on), _) if has_analog => {
                out.code(b"VA", "scan analogue inputs").number(on.into())
            }
            (Self::ReadAnalog(channel), _) if has_analog => {
                let channel = channel.clamp(1, 2);
                out.code(b"VD", "read analogue input").number(channel)
            }
            (Self::Pwm { hertz, high, low }, _) if plug => {
                out.code(b"YO", "PWM").number(0);
                out.word(hertz.clamp(2, 24_000)).numbers(&[high, low])
            }
            (Self::ScreenSaver(mode), _) if plug => {
                out.code(b"DZ", "screen saver").numbers(&[mode.min(3), 1])
            }
            (Self::ScreenSaverDimming(steps), _) if plug => {
                let out = out.code(b"DW", "screen saver dimming");
                steps.into_iter().fold(out, |out, (seconds, percent)| {
                    out.word(seconds).number(percent.min(150))
                })
            }
            (Self::ScreenSaverStars(seconds), _) if plug => {
                out.code(b"DX", "screen saver stars");
                out.number(0).word(seconds)
            }
            (Self::PowerDown(mode), Edip) => {
                out.code(b"PD", "power down").numbers(&[mode.min(2), 1])
            }
            (Self::PowerDown(mode), _) if family.is(Elabel) => {
                out.code(b"PD", "power down").numbers(&[mode.clamp(1, 2)])
            }
            (Self::HardCopy(_), _) if kit => out.code(b"UH", "hard copy"),
            (Self::HardCopy(area), _) => out.code(b"UH", "hard copy").area(area),
            _ => out,
        };
    }
}
