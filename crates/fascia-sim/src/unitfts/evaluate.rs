//! Works out calculations.

use super::refusal::{Rejection, Result, argument, unsupported};
use super::render;
use super::state::{Bounds, CAPACITY, Id, ObjectKind, PanelState, apply};
use super::syntax::RegisterValue::{Float, Integer};
use super::syntax::calculation::register;
use super::syntax::{Arithmetic, Expression, RegisterValue, codes, to_string};
use crate::context::DeviceContext;

/// The functions in the manual that are not simulated.
const UNSIMULATED: &str = "objSX objSY objXY objML objMV objMC objME objCL objCV objCE objBL objBV \
    objBE objTV objTA objTN objTL objTS pathL pathX pathY pathR butC menR menM menS menRMS spin1 \
    spin2 spin3 spin4 mstRA date time datetime year month day weekday hour minute second strV strC \
    strFL strFR strFS isAL isAN isLO isUP isWS isDD isDH isDB arE arV arR arW rampRGB rampO fileA \
    fileT fileD fatT fatD fattime fposR fposW version fps vidW vidH vidC";

impl PanelState {
    pub fn evaluate(
        &mut self,
        term: &Expression,
        mode: Arithmetic,
        context: &DeviceContext,
    ) -> Result<RegisterValue> {
        let value = match term {
            Expression::Constant(Float(value)) if mode == Arithmetic::Integer => {
                return Err(argument(format!("{value:?} in an integer calculation")));
            }
            Expression::Constant(value) => *value,
            Expression::Register(number) => self.registers[*number],
            Expression::Indirect(number) => {
                self.registers[register(self.registers[*number].integer())?]
            }
            &Expression::Step {
                register,
                by,
                yields_new,
            } => {
                let old = self.registers[register];
                let new = binary("+", old, Integer(by))?;
                self.registers[register] = new;
                if yields_new { new } else { old }
            }
            Expression::Unary(sign, inner) => match (sign, self.evaluate(inner, mode, context)?) {
                ('-', value) => binary("*", value, Integer(-1))?,
                ('!', value) => Integer((!value.is_true()).into()),
                ('~', value) => Integer(!value.integer()),
                (_, value) => value,
            },
            Expression::Binary(operator, pair) => {
                let left = self.evaluate(&pair[0], mode, context)?;
                binary(operator, left, self.evaluate(&pair[1], mode, context)?)?
            }
            Expression::Call(name, arguments) => self.call(name, arguments, mode, context)?,
        };
        Ok(match mode {
            Arithmetic::Integer => Integer(value.integer()),
            Arithmetic::Float => Float(value.float()),
            Arithmetic::Mixed => value,
        })
    }

    pub fn evaluate_all(
        &mut self,
        terms: &[(Expression, Arithmetic)],
        context: &DeviceContext,
    ) -> Result<Vec<RegisterValue>> {
        let evaluate = |(term, mode): &_| self.evaluate(term, *mode, context);
        terms.iter().map(evaluate).collect()
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &[Expression],
        mode: Arithmetic,
        context: &DeviceContext,
    ) -> Result<RegisterValue> {
        let inner = match (name, arguments) {
            ("ifte", [condition, yes, no]) => {
                let holds = self.evaluate(condition, mode, context)?.is_true();
                return self.evaluate(if holds { yes } else { no }, mode, context);
            }
            ("int", _) => Arithmetic::Integer,
            ("float", _) => Arithmetic::Float,
            _ => mode,
        };
        let values = arguments.iter().map(|a| self.evaluate(a, inner, context));
        let values: Vec<RegisterValue> = values.collect::<Result<_>>()?;
        if let Some(result) = mathematics(name, &values) {
            return result;
        }
        let integers: Vec<i32> = values.iter().map(|value| value.integer()).collect();
        if name.starts_with("obj") || matches!(name, "butS" | "butR") {
            return self.ask_object(name, &integers);
        }
        match bits(name, &integers) {
            Some(result) => Ok(Integer(result)),
            None => self.ask_module(name, &integers, context).map(Integer),
        }
    }

    fn ask_object(&self, name: &str, arguments: &[i32]) -> Result<RegisterValue> {
        let Some((&id, rest)) = arguments.split_first() else {
            return Err(no_function(name, 0));
        };
        let id = Id::try_from(id).unwrap_or(0);
        if name == "objE" && rest.is_empty() {
            return Ok(Integer(self.objects.find(id).is_some().into()));
        }
        let object = self.objects.get(id)?;
        let (pose, origin) = (object.pose, self.origin(object.parent));
        let on_screen = |anchor| apply(self.to_screen(id), self.anchor(object, anchor as u8));
        Ok(Integer(match (name, rest, &object.kind) {
            ("objW", [], _) => self.bounds(object).width,
            ("objH", [], _) => self.bounds(object).height,
            ("objX", [], _) => pose.position.0 - origin.0,
            ("objY", [], _) => pose.position.1 - origin.1,
            ("objX", &[anchor @ (0..=9 | 11..=19)], _) => on_screen(anchor).0,
            ("objY", &[anchor @ (0..=9 | 11..=19)], _) => on_screen(anchor).1,
            ("objSW", [], _) => pose.scale.0,
            ("objSH", [], _) => pose.scale.1,
            ("objR", [], _) => pose.angle,
            ("objO", [], _) => pose.opacity,
            ("objL", [], _) => self.objects.layer(id)? as i32 + 1,
            ("objA", [], _) => object.anchor.into(),
            ("objV", [], _) => object.visible.into(),
            ("objUI" | "objUF", [], _) => return Ok(object.user_value),
            ("objC", [], ObjectKind::Shape(style, _)) => (*style).into(),
            ("objC", [], ObjectKind::Label(label)) => label.style.into(),
            ("objC", [], ObjectKind::Button(button)) => button.style.into(),
            ("objIV", [], ObjectKind::Bar(bar)) => bar.value,
            ("objID", [], ObjectKind::Bar(bar)) => bar.shown.round() as i32,
            ("objIS", [], ObjectKind::Bar(bar)) => bar.range.0,
            ("objIE", [], ObjectKind::Bar(bar)) => bar.range.1,
            ("butS", [], ObjectKind::Button(button)) => 1 + i32::from(button.down),
            ("butR", [], ObjectKind::Group(_)) => self.chosen(id).into(),
            _ => return Err(no_function(name, arguments.len())),
        }))
    }

    fn ask_module(
        &mut self,
        name: &str,
        arguments: &[i32],
        context: &DeviceContext,
    ) -> Result<i32> {
        let seconds = (self.now - self.started).as_secs() as i32;
        let (width, height) = self.size();
        let stage = self.backlight.stage(self.now);
        Ok(match (name, arguments) {
            ("rand", []) => self.random.i32(0..=1000),
            ("rand", &[most @ 0..=65535]) => self.random.i32(0..=most),
            ("rand", &[least, most]) if least <= most => self.random.i32(least..=most),
            ("butI", []) => self.last_pressed.into(),
            ("touchA", []) => self.finger_is_down.into(),
            ("touchX", [] | [0]) => self.finger.0,
            ("touchY", [] | [0]) => self.finger.1,
            ("touchT", []) => 2,
            ("port", [0]) => pin_levels(context).into(),
            ("bit", &[pin @ 0..8]) => (pin_levels(context) >> pin & 1).into(),
            ("analog", &[channel @ 0..4]) => analog(context, channel as usize).into(),
            ("timer", &[start]) => {
                self.timer = (self.now, start);
                start
            }
            ("timer", []) => {
                let ticks = (self.now - self.timer.0).as_millis() / 10;
                self.timer.1.wrapping_add(ticks as i32)
            }
            ("datetime", []) => seconds,
            ("time", []) => seconds % 86_400,
            ("strL", &[string]) => self.strings[register(string)?].len() as i32,
            ("strA" | "strU", &[string, offset]) => {
                let code = codes(&self.strings[register(string)?]).nth(offset as usize);
                i32::from(code.unwrap_or(0)) & if name == "strA" { 0xFF } else { 0xFFFF }
            }
            ("fileE" | "fileS" | "fileM", &[string]) => {
                let path = to_string(&self.strings[register(string)?]);
                let path = self.flash.resolve(path.trim_matches(['<', '>']))?;
                self.flash.find(&path).map_or(0, |file| match name {
                    "fileE" => 1,
                    "fileS" => file.data.len() as i32,
                    _ => file.capacity as i32,
                })
            }
            ("memST", []) => CAPACITY as i32,
            ("memSF", []) => self.flash.free() as i32,
            ("memRT", []) => self.objects.memory as i32,
            ("memRF" | "memRB", []) => self.objects.free_memory() as i32,
            ("scrW", []) => width,
            ("scrH", []) => height,
            ("scrW", [1]) => self.model.width.into(),
            ("scrH", [1]) => self.model.height.into(),
            ("tftRGB", &[x, y]) if Bounds::of_size(width, height).contains((x, y)) => {
                let [red, green, blue] =
                    render::shown(self).pixel(x as u32, (height - 1 - y) as u32);
                i32::from_be_bytes([0, red, green, blue])
            }
            ("ledB", []) => self.backlight.level(self.now),
            ("ledB", &[stage @ 0..=2]) => {
                self.backlight.target * self.backlight.percent_at(stage as usize) / 100
            }
            ("ledS", []) => stage as i32,
            ("error", []) => self.error.is_some().into(),
            ("error", &[string]) => self.copy_error(register(string)?, false).into(),
            ("error", &[string, clear]) => self.copy_error(register(string)?, clear != 0).into(),
            _ => return Err(no_function(name, arguments.len())),
        })
    }

    /// Copies the last error to a string register. Returns whether there was one.
    pub fn copy_error(&mut self, string: usize, clear: bool) -> bool {
        let error = self.error.as_deref().unwrap_or_default();
        self.strings[string] = error.encode_utf16().take(200).collect();
        self.error.take_if(|_| clear).is_some() || self.error.is_some()
    }
}

/// The levels of the eight pins, whichever way they face.
pub fn pin_levels(context: &DeviceContext) -> u8 {
    let hardware = &context.hardware;
    (hardware.outputs & hardware.output_pins | context.inputs.digital & !hardware.output_pins) as u8
}

/// An analogue input in 12 bits, from 0 to 3.3 V.
pub fn analog(context: &DeviceContext, channel: usize) -> u16 {
    ((u32::from(context.inputs.analog[channel]).min(3300) * 4095 + 1650) / 3300) as u16
}

fn no_function(name: &str, count: usize) -> Rejection {
    if UNSIMULATED.split(' ').any(|known| known == name) {
        return unsupported(&format!("{name}()"));
    }
    argument(format!(
        "no function {name:.40} takes these {count} arguments"
    ))
}

fn binary(operator: &str, left: RegisterValue, right: RegisterValue) -> Result<RegisterValue> {
    let order = match (left, right) {
        (Integer(left), Integer(right)) => Some(left.cmp(&right)),
        _ => left.float().partial_cmp(&right.float()),
    };
    let is_float = matches!(left, Float(_)) || matches!(right, Float(_));
    let (a, b) = (left.integer(), right.integer());
    let float = |value: f32| Ok(Float(value));
    Ok(Integer(match operator {
        "/" | "%" if !right.is_true() => return Err(argument("a division by zero")),
        "+" if is_float => return float(left.float() + right.float()),
        "-" if is_float => return float(left.float() - right.float()),
        "*" if is_float => return float(left.float() * right.float()),
        "/" if is_float => return float(left.float() / right.float()),
        "%" if is_float => return float(left.float() % right.float()),
        "+" => a.wrapping_add(b),
        "-" => a.wrapping_sub(b),
        "*" => a.wrapping_mul(b),
        "/" => a.wrapping_div(b),
        "%" => a.wrapping_rem(b),
        "<<" => a.unbounded_shl(b as u32),
        ">>" => a.unbounded_shr(b as u32),
        "&" => a & b,
        "^" => a ^ b,
        "|" => a | b,
        "&&" => (left.is_true() && right.is_true()).into(),
        "||" => (left.is_true() || right.is_true()).into(),
        "==" => order.is_some_and(|order| order.is_eq()).into(),
        "!=" => order.is_none_or(|order| order.is_ne()).into(),
        "<" => order.is_some_and(|order| order.is_lt()).into(),
        "<=" => order.is_some_and(|order| order.is_le()).into(),
        ">" => order.is_some_and(|order| order.is_gt()).into(),
        _ => order.is_some_and(|order| order.is_ge()).into(),
    }))
}

fn mathematics(name: &str, values: &[RegisterValue]) -> Option<Result<RegisterValue>> {
    let all = values.iter().copied();
    let by_size = |a: &RegisterValue, b: &RegisterValue| match (a, b) {
        (Integer(a), Integer(b)) => a.cmp(b),
        _ => a.float().total_cmp(&b.float()),
    };
    Some(Ok(match (name, values) {
        ("int" | "float", &[value]) => value,
        ("abs", &[Integer(value)]) => Integer(value.wrapping_abs()),
        ("sign", &[value]) => {
            Integer(i32::from(value.float() > 0.0) - i32::from(value.float() < 0.0))
        }
        ("mod", &[left, right]) => return Some(binary("%", left, right)),
        ("pow", &[Integer(base), Integer(power @ 0..)]) => Integer(base.wrapping_pow(power as u32)),
        ("pow", &[base, power]) => Float(base.float().powf(power.float())),
        ("atan", &[y, x]) => Float(y.float().atan2(x.float()).to_degrees()),
        ("min", _) => all.min_by(by_size)?,
        ("max", _) => all.max_by(by_size)?,
        ("avg", [_, ..]) => {
            let sum = { all }.try_fold(Integer(0), |sum, value| binary("+", sum, value));
            return Some(sum.and_then(|sum| binary("/", sum, Integer(values.len() as i32))));
        }
        (_, &[value]) => Float(real_function(name)?(value.float())),
        _ => return None,
    }))
}

fn real_function(name: &str) -> Option<fn(f32) -> f32> {
    Some(match name {
        "abs" => f32::abs,
        "sqrt" => f32::sqrt,
        "trunc" => f32::trunc,
        "round" => f32::round,
        "log" => f32::log10,
        "ln" => f32::ln,
        "exp" => f32::exp,
        "rad" => f32::to_radians,
        "deg" => f32::to_degrees,
        "sin" => |degrees| degrees.to_radians().sin(),
        "cos" => |degrees| degrees.to_radians().cos(),
        "tan" => |degrees| degrees.to_radians().tan(),
        "asin" => |value| value.asin().to_degrees(),
        "acos" => |value| value.acos().to_degrees(),
        "atan" => |value| value.atan().to_degrees(),
        _ => return None,
    })
}

fn bits(name: &str, arguments: &[i32]) -> Option<i32> {
    Some(match (name, arguments) {
        ("loB" | "getB", [value]) => value & 0xFF,
        ("hiB" | "getG", [value]) => value >> 8 & 0xFF,
        ("hwloB" | "getR", [value]) => value >> 16 & 0xFF,
        ("hwhiB", [value]) => value >> 24 & 0xFF,
        ("loW", [value]) => value & 0xFFFF,
        ("hiW", [value]) => value >> 16 & 0xFFFF,
        ("bitS", [value, bit @ 0..32]) => value | 1 << bit,
        ("bitC", [value, bit @ 0..32]) => value & !(1 << bit),
        ("bitX", [value, bit @ 0..32]) => value ^ 1 << bit,
        ("bitT", [value, bit @ 0..32]) => value >> bit & 1,
        ("RGB", [red, green, blue]) => (red & 0xFF) << 16 | (green & 0xFF) << 8 | blue & 0xFF,
        _ => return None,
    })
}
