//! Drawing on an ESC panel, and judging the pixels of its hard copy.

use fascia_display::{Point, Rect};
use fascia_panel::{Family, Model};
use fascia_wire::Encoded;
use fascia_wire::esc::{Area, Command, DrawMode, Position, TextAnchor};
use image::RgbImage;

use crate::assumption::Probe;
use crate::report::{Finding, require};
use crate::rig::{ExamEvent, TestRig};
use crate::{AssumptionTest, Verdict};

/// The colour of set pixels on a panel with a palette, which is made white.
pub(crate) const INK: u8 = 7;
const LABEL_BLACK: u8 = 1;
/// A hard copy in colour takes up to 81 s at the usual speed, so the probes share one, in bands this
/// tall.
const BAND: i32 = 32;
/// The bands of an eDIPTFT, whose line heights are tested too.
const TALL_BAND: i32 = 40;

type Check = Box<dyn Fn(&Pixels) -> Finding>;

/// Commands for a band of the screen, and what its pixels should then be. Coordinates count from
/// the band's top left.
pub(crate) struct Sketch {
    pub model: &'static Model,
    band: Rect,
    commands: Vec<Encoded>,
    checks: Vec<Check>,
}

/// A band of a hard copy.
pub(crate) struct Pixels<'a> {
    picture: &'a RgbImage,
    top: i32,
    /// Whether set pixels are the light ones.
    light_ink: bool,
}

/// How many pixels of an area should be set.
#[derive(Debug, Clone, Copy)]
pub(crate) enum SetPixels {
    None,
    Some,
    All,
}

/// Draws the assumptions that have a sketch, and judges them. With bands, the last lies at the
/// bottom of the screen.
pub(crate) fn judge(
    rig: &mut TestRig,
    assumptions: impl Iterator<Item = &'static AssumptionTest>,
) -> Vec<(&'static AssumptionTest, Verdict)> {
    let sketched = assumptions.filter_map(|assumption| match assumption.probe {
        Probe::Sketch(draw) => Some((assumption, draw)),
        _ => None,
    });
    let (model, screen) = (rig.model, rig.bounds());
    let height = match model.family {
        Family::Kit => BAND,
        Family::EdipTft => TALL_BAND,
        _ => screen.height,
    };
    let mut rows = Vec::new();
    for page in sketched
        .collect::<Vec<_>>()
        .chunks((screen.height / height) as usize)
    {
        let mut top = screen.height - height * page.len() as i32;
        let mut sketches = Vec::new();
        for &(assumption, draw) in page {
            rig.tell(ExamEvent::Testing(assumption.name));
            let mut sketch = Sketch::new(model, Rect::new(0, top, screen.width, height));
            draw(&mut sketch);
            sketches.push(sketch);
            top += height;
        }
        let picture = hard_copy_of(rig, &mut sketches);
        for (&(assumption, _), sketch) in page.iter().zip(&sketches) {
            let picture = picture.as_ref().map_err(Verdict::clone);
            let finding = picture.and_then(|picture| sketch.judge(picture));
            rows.push((assumption, Verdict::of(finding)));
        }
    }
    rows
}

/// A hard copy of these sketches on an empty screen.
pub(crate) fn hard_copy_of(rig: &mut TestRig, sketches: &mut [Sketch]) -> Finding<RgbImage> {
    rig.check_readable()?;
    rig.reset(0)?;
    rig.run(sketches.iter_mut().flat_map(Sketch::take_commands))?;
    rig.screen()
}

/// Clears the screen, and makes lines and bars draw set pixels.
pub(crate) fn set_up(family: Family) -> Vec<Encoded> {
    let commands = match family {
        Family::Kit | Family::EdipTft => vec![
            Command::Palette(paper(family), [0; 3]),
            Command::Palette(INK, [if family == Family::Kit { 15 } else { 255 }; 3]),
            Command::FillScreen(paper(family)),
            Command::LineColor(INK),
            Command::BarColors(INK, paper(family)),
        ],
        Family::Elabel => Vec::new(),
        _ => vec![Command::ClearScreen, Command::LineMode(DrawMode::Set)],
    };
    let commands = commands.into_iter().chain([Command::LineWidth(1)]);
    commands.map(|command| command.encode(family)).collect()
}

/// The colour of clear pixels on a panel with a palette: its first, which is made black.
fn paper(family: Family) -> u8 {
    (family == Family::EdipTft).into()
}

pub(crate) fn area(rect: Rect) -> Area {
    Area {
        first: position(rect.x, rect.y),
        last: position(rect.right() - 1, rect.bottom() - 1),
    }
}

fn position(x: i32, y: i32) -> Position {
    let (x, y) = (x as u16, y as u16);
    Position { x, y }
}

impl Sketch {
    pub fn new(model: &'static Model, band: Rect) -> Self {
        Self {
            model,

            band,
            commands: Vec::new(),
            checks: Vec::new(),
        }
    }

    /// The band, in its own coordinates.
    pub fn bounds(&self) -> Rect {
        self.band.translate(0, -self.band.y)
    }

    pub fn at(&self, x: i32, y: i32) -> Position {
        position(x, self.band.y + y)
    }

    pub fn area(&self, rect: Rect) -> Area {
        area(rect.translate(0, self.band.y))
    }

    pub fn push(&mut self, command: Command) {
        self.commands.push(command.encode(self.model.family));
    }

    pub fn take_commands(&mut self) -> Vec<Encoded> {
        std::mem::take(&mut self.commands)
    }

    /// Sets or clears an area.
    pub fn fill(&mut self, rect: Rect, set: bool) {
        let area = self.area(rect);
        self.push(match (self.model.family, set) {
            (Family::Kit | Family::EdipTft, _) => {
                Command::Fill(area, if set { INK } else { paper(self.model.family) })
            }
            (Family::Elabel, true) => Command::Fill(area, LABEL_BLACK),
            (_, true) => Command::Set(area),
            (_, false) => Command::Clear(area),
        });
    }

    /// Chooses a font by its number. With `backing`, text is clear in set cells; without, it is set.
    pub fn set_font(&mut self, font: u8, backing: bool) {
        self.push(Command::Font(font));
        self.push(match (self.model.family, backing) {
            (Family::Kit | Family::EdipTft, true) => {
                Command::TextColors(paper(self.model.family), Some(INK))
            }
            (Family::Kit | Family::EdipTft, false) => Command::TextColors(INK, None),
            (_, true) => Command::TextMode(DrawMode::InverseReplace),
            (_, false) => Command::TextMode(DrawMode::Set),
        });
    }

    pub fn text(&mut self, x: i32, y: i32, codes: &[u8]) {
        self.push(Command::Text(TextAnchor::Left, self.at(x, y), codes.into()));
    }

    pub fn check(&mut self, check: impl Fn(&Pixels) -> Finding + 'static) {
        self.checks.push(Box::new(check));
    }

    /// Expects so many of the pixels of `rect`, which is `what`, to be set.
    pub fn expect(&mut self, what: impl Into<String>, rect: Rect, cover: SetPixels) {
        let what = what.into();
        self.check(move |pixels| {
            let (set, all) = (pixels.set_in(rect).len(), rect.points().count());
            let (holds, expected) = match cover {
                SetPixels::None => (set == 0, "none"),
                SetPixels::Some => (set > 0, "some"),
                SetPixels::All => (set == all, "all"),
            };
            require(
                holds,
                format!("{set} of {all} pixels {what} are set"),
                expected,
            )
        });
    }

    pub fn pixels<'a>(&self, picture: &'a RgbImage) -> Pixels<'a> {
        Pixels {
            picture,
            top: self.band.y,
            light_ink: self.model.colors.is_palette(),
        }
    }

    pub fn judge(&self, picture: &RgbImage) -> Finding {
        let pixels = self.pixels(picture);
        self.checks.iter().try_for_each(|check| check(&pixels))
    }
}

impl Pixels<'_> {
    pub fn color(&self, at: Point) -> u32 {
        let pixel = self
            .picture
            .get_pixel(at.x as u32, (self.top + at.y) as u32);
        u32::from_be_bytes([0, pixel[0], pixel[1], pixel[2]])
    }

    /// The set pixels of `rect`, from its top left.
    pub fn set_in(&self, rect: Rect) -> Vec<Point> {
        let set = rect
            .points()
            .filter(|&at| (self.color(at) & 0x80_8080 != 0) == self.light_ink);
        set.map(|at| Point::new(at.x - rect.x, at.y - rect.y))
            .collect()
    }
}
