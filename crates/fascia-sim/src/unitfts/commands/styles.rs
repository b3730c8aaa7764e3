//! `#C`: styles and colour ramps.

use std::sync::Arc;

use super::arguments::{NATURAL, PERCENT, SHORT, TINT};
use super::{RunningCommand, unknown};
use crate::unitfts::refusal::{Result, argument, limit, missing, unsupported};
use crate::unitfts::state::{
    ButtonStyle, Color, DrawStyle, Faces, Fill, LineStyle, MEMORY, Pressing, Spread, StyleId,
    Styles, TextStyle, defined, picture_weight,
};

/// The x of a focus whose y is an anchor.
const AT_ANCHOR: i32 = 5000;

impl RunningCommand<'_> {
    pub fn style_command(&mut self, code: &str) -> Result {
        match code {
            "CFD" | "CFC" | "CFL" | "CFR" | "CFK" | "CFA" | "CFG" | "CFF" => self.set_fill(code),
            "CLD" | "CLS" | "CLC" | "CLW" | "CLE" => self.set_line(code),
            "CTF" => self.define_text_style(),
            "CTN" | "CTA" | "CTC" | "CTG" | "CTW" => self.change_text_style(code),
            "CBP" | "CBD" | "CBT" | "CBO" | "CBS" => self.set_button_style(code),
            "CBG" => self.set_greying(),
            "CCR" => self.define_ramp(),
            _ => Err(unknown(code)),
        }
    }

    fn styles(&mut self) -> &mut Styles {
        Arc::make_mut(&mut self.panel.styles)
    }

    fn draw_style_so_far(&mut self) -> Result<(StyleId, DrawStyle)> {
        let id = self.style()?;
        let style = self.panel.styles.draw.get(&id);
        Ok((id, style.copied().unwrap_or_default()))
    }

    fn set_fill(&mut self, code: &str) -> Result {
        let (id, mut style) = self.draw_style_so_far()?;
        style.fill = Some(match (code, style.fill) {
            ("CFD", _) => Fill::Empty,
            ("CFC", _) => Fill::Solid(self.color(100)?),
            ("CFL", _) => {
                let (ramp, angle) = (self.ramp()?, self.integer_or("the angle", SHORT, 0)?);
                Fill::Ramp(ramp, Spread::Linear { angle })
            }
            ("CFR", _) => {
                let (ramp, focus) = (self.ramp()?, self.focus()?);
                Fill::Ramp(ramp, Spread::Radial { focus })
            }
            ("CFK", _) => {
                let (ramp, focus) = (self.ramp()?, self.focus()?);
                let clockwise = self.flag_or("the direction", true)?;
                Fill::Ramp(ramp, Spread::Conic { focus, clockwise })
            }
            ("CFG", Some(Fill::Ramp(_, spread))) => Fill::Ramp(self.ramp()?, spread),
            (_, Some(Fill::Ramp(ramp, mut spread))) => {
                match (code, &mut spread) {
                    ("CFA", Spread::Linear { angle }) => {
                        *angle = self.integer("the angle", SHORT)?
                    }
                    ("CFF", Spread::Radial { focus } | Spread::Conic { focus, .. }) => {
                        *focus = self.focus()?;
                    }
                    _ => return Err(argument("the style has another kind of gradient")),
                }
                Fill::Ramp(ramp, spread)
            }
            _ => return Err(missing(format!("draw style {id} has no gradient"))),
        });
        self.styles().draw.insert(id, style);
        Ok(())
    }

    fn ramp(&mut self) -> Result<StyleId> {
        let id = self.style()?;
        defined(self.panel.styles.ramps.get(&id), "colour ramp", id).map(|_| id)
    }

    fn focus(&mut self) -> Result<(i32, i32)> {
        Ok(match self.spot_or((AT_ANCHOR, 0))? {
            (AT_ANCHOR, 0) => (50, 50),
            (AT_ANCHOR, anchor @ 1..=9) => ((anchor - 1) % 3 * 50, 100 - (anchor - 1) / 3 * 50),
            (AT_ANCHOR, anchor) => return Err(argument(format!("there is no anchor {anchor}"))),
            focus => focus,
        })
    }

    fn set_line(&mut self, code: &str) -> Result {
        let (id, mut style) = self.draw_style_so_far()?;
        let mut line = match code {
            "CLD" | "CLS" => LineStyle::NONE,
            _ => defined(style.line, "the line of draw style", id)?,
        };
        match code {
            "CLS" => {
                line.color = self.color(100)?;
                line.width = self.integer_or("the width", 0..=1000, 1)?;
                line.round = self.flag_or("the joint", false)?;
                // The vendor's designer adds a 0 that the manual does not explain.
                self.integer_or("the last argument", 0..=0, 0)?;
            }
            "CLC" => line.color = self.color(line.color.opacity)?,
            "CLW" => line.width = self.integer("the width", 0..=1000)?,
            "CLE" => line.round = self.flag("the joint")?,
            _ => {}
        }
        style.line = Some(line);
        self.styles().draw.insert(id, style);
        Ok(())
    }

    fn define_text_style(&mut self) -> Result {
        let (id, font) = (self.style()?, self.font()?);
        // The size and the slant are for a sister model's vector fonts.
        self.integer_or("the size", NATURAL, 0)?;
        let align = self.integer_or("the alignment", 0..=2, 0)?;
        let draw = self.integer_or("the draw style", 0..=100, 0)? as StyleId;
        self.integer_or("the slant", 0..=0, 0)?;
        let style = TextStyle {
            font,
            align,
            draw,
            line_gap: self.gap(0)?,
            letter_gap: self.gap(0)?,
            space: self.optional(Self::space)?.unwrap_or((0x20, 100)),
        };
        self.styles().text.insert(id, style);
        Ok(())
    }

    fn change_text_style(&mut self, code: &str) -> Result {
        let id = self.style()?;
        let mut style = *self.panel.styles.text_style(id)?;
        match code {
            "CTN" => style.font = self.font()?,
            "CTA" => style.align = self.integer("the alignment", 0..=2)?,
            "CTC" => style.draw = self.draw_style()?,
            "CTW" => style.space = self.space()?,
            _ => {
                style.line_gap = self.integer("the gap", -100..=1000)?;
                style.letter_gap = self.gap(style.letter_gap)?;
            }
        }
        self.styles().text.insert(id, style);
        Ok(())
    }

    fn font(&mut self) -> Result<usize> {
        let path = self.bracketed_name()?.unwrap_or_default();
        let Some(name) = path.strip_prefix("I:") else {
            return Err(unsupported("a font that is not built in"));
        };
        let mut fonts = self.panel.model.fonts().iter();
        let font = fonts.position(|font| name.strip_suffix(".epf") == Some(font.name));
        font.ok_or_else(|| missing(format!("there is no built-in font {name:.40}")))
    }

    fn gap(&mut self, default: i32) -> Result<i32> {
        self.integer_or("the gap", -100..=1000, default)
    }

    fn space(&mut self) -> Result<(u16, i32)> {
        let code = self.integer("the code of the space", 0..=0xFFFF)? as u16;
        Ok((code, self.integer_or("the space's width", 0..=1000, 100)?))
    }

    fn set_button_style(&mut self, code: &str) -> Result {
        let id = self.style()?;
        let style = self.panel.styles.button.get(&id);
        let mut style = style.cloned().unwrap_or_default();
        match code {
            "CBD" => {
                let styles = self.style_pair()?;
                style.size = self.button_size((0, 0))?;
                let radius = self.integer_or("the radius", NATURAL, 0)?;
                style.faces = Some(Faces::Drawn { styles, radius });
            }
            "CBP" => self.set_button_pictures(&mut style)?,
            "CBT" => {
                style.text = Some(self.style_pair()?);
                style.text_offset = self.spot_or((0, 0))?;
            }
            "CBO" => {
                let x = self.integer_or("x", SHORT, 0)?;
                style.pressing = Some(Pressing {
                    offset: (x, self.integer_or("y", SHORT, x)?),
                    scale: self.integer_or("the size", 0..=1000, 100)?,
                    angle: self.integer_or("the angle", SHORT, 0)?,
                });
            }
            _ => style.clicks = Some(self.has_tune()?),
        }
        self.styles().button.insert(id, style);
        Ok(())
    }

    fn set_button_pictures(&mut self, style: &mut ButtonStyle) -> Result {
        let up = self.stored_picture("button")?;
        let down = self.optional(|command| command.stored_picture("button"))?;
        if down
            .iter()
            .chain([&up])
            .any(|picture| picture_weight(picture) > MEMORY / 50)
        {
            return Err(limit("a button's picture is larger than any screen"));
        }
        style.size = self.button_size((0, 0))?;
        style.faces = Some(Faces::Pictures {
            pictures: [up.clone(), down.unwrap_or(up)],
            repeat_middle: self.flag_or("the kind of scaling", false)?,
        });
        Ok(())
    }

    fn style_pair(&mut self) -> Result<[StyleId; 2]> {
        let up = self.style()?;
        Ok([up, self.optional(Self::style)?.unwrap_or(up)])
    }

    pub fn button_size(&mut self, usual: (i32, i32)) -> Result<(i32, i32)> {
        let width = self.integer_or("the width", NATURAL, usual.0)?;
        Ok((width, self.integer_or("the height", NATURAL, usual.1)?))
    }

    fn set_greying(&mut self) -> Result {
        let red = self.integer_or("red", TINT, -30)?;
        let green = self.integer_or("green", TINT, red)?;
        let blue = self.integer_or("blue", TINT, red)?;
        let opacity = self.integer_or("the opacity", -100..=100, 0)?;
        if !self.panel.quirks().greying_is_fixed {
            self.styles().greying = Some(([red, green, blue], opacity));
        }
        Ok(())
    }

    fn define_ramp(&mut self) -> Result {
        let id = self.style()?;
        let stops: Vec<(i32, Color)> = self
            .list(|command| Ok((command.integer("the offset", PERCENT)?, command.color(100)?)))?;
        if stops.len() > 10 {
            return Err(limit("a ramp has at most 10 colours"));
        }
        if !stops.is_sorted_by_key(|stop| stop.0) {
            return Err(argument("the offsets must rise"));
        }
        self.styles().ramps.insert(id, stops.into());
        Ok(())
    }
}
