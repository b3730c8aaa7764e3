//! Writes drawing commands, and sets nothing that the panel has already.

use fascia_display::{Point, Rect};
use fascia_portable::prelude::*;
use fascia_portable::{Feature, linked};
use fascia_wire::esc::{Area, Command, DrawMode, Position, TextAnchor};

use super::capabilities::EscCapabilities;
use super::inks::{Pen, SET};

/// The shadow of the panel's drawing state: the last command of each kind that it got.
#[derive(Debug, Clone, Default)]
pub(super) struct DrawingState {
    latest: Vec<Command>,
    /// The font that it had before the present one. A guide to the order of drawing.
    pub earlier_font: Option<u8>,
}

impl PartialEq for DrawingState {
    fn eq(&self, other: &Self) -> bool {
        self.latest == other.latest
    }
}

/// A sequence of commands with its cost, and the state that it leaves the panel in.
#[derive(Debug, Clone)]
pub(super) struct CommandList {
    pub caps: EscCapabilities,
    pub settings: DrawingState,
    pub commands: Vec<Command>,
    /// The signatures of the widgets that have to be defined afterwards.
    pub widgets: Vec<u64>,
    /// In bytes, with an estimate for the widgets.
    pub cost: usize,
    /// The bytes of it that are spaces, sent to erase proportional text.
    pub padding: usize,
}

/// How text meets the pixels beneath it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Backing {
    /// They have to stay.
    Transparent,
    /// They hold this pen already, so they may be painted with it or not. Painting is preferred,
    /// as the next change of the text will need it.
    Optional(Pen),
    /// The same, but not painting is preferred, as that setting suits every ground.
    Harmless(Pen),
    /// They have to be painted with this pen.
    Solid(Pen),
}

/// The width that the spaces of a string must have.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum SpaceSetting {
    /// It has none, or the panel cannot be told.
    Any,
    /// That of a monospaced font's cell, which is also the font's own.
    Cell(u8),
    /// This, whatever the font's own is.
    Exactly(u8),
}

/// What text is written with.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TextStyle {
    pub font: u8,
    pub pen: Pen,
    pub backing: Backing,
    pub space: SpaceSetting,
}

impl CommandList {
    pub fn new(caps: EscCapabilities, settings: DrawingState) -> Self {
        Self {
            caps,
            settings,
            commands: Vec::new(),
            widgets: Vec::new(),
            cost: 0,
            padding: 0,
        }
    }

    /// An empty sequence that starts where this one ends.
    pub fn fork(&self) -> Self {
        Self::new(self.caps, self.settings.clone())
    }

    /// Adds a sequence that was forked from the end of this one.
    pub fn join(&mut self, mut fork: Self) {
        self.settings = fork.settings;
        append(&mut self.commands, &mut fork.commands);
        self.widgets.extend(fork.widgets);
        self.cost += fork.cost;
        self.padding += fork.padding;
    }

    pub fn push(&mut self, command: Command) {
        self.cost += command.size(self.caps.family);
        reserve_sparingly(&mut self.commands, 1);
        self.commands.push(command);
    }

    /// Adds commands in their own vector, which is likely to be the longer.
    pub fn append(&mut self, mut commands: Vec<Command>) {
        for command in &commands {
            self.cost += command.size(self.caps.family);
        }
        append(&mut self.commands, &mut commands);
    }

    /// In firmware, gives back the memory for more commands, as the next plan may need it.
    pub fn shrink_to_fit(&mut self) {
        if !linked(Feature::Desktop) {
            self.commands.shrink_to_fit();
        }
    }

    /// Sends a setting, unless the panel has it.
    pub fn set(&mut self, setting: Command) {
        if !self.has(&setting) {
            if let Command::Font(_) = setting {
                self.settings.earlier_font = self.font();
            }
            let kind = core::mem::discriminant(&setting);
            let known = &mut self.settings.latest;
            known.retain(|other| core::mem::discriminant(other) != kind);
            known.push(setting.clone());
            self.push(setting);
        }
    }

    pub fn fill(&mut self, rect: Rect, pen: Pen, is_screen: bool) {
        let is_screen = is_screen && self.caps.clears_screen;
        self.push(match (self.caps.is_one_bit(), is_screen) {
            (true, true) if pen == SET => Command::SetScreen,
            (true, true) => Command::ClearScreen,
            (true, false) if pen == SET => Command::Set(area(rect)),
            (true, false) => Command::Clear(area(rect)),
            (false, true) => Command::FillScreen(pen),
            (false, false) => Command::Fill(area(rect), pen),
        });
    }

    /// Draws single pixels as points or as fills, whichever is cheaper.
    pub fn points(&mut self, points: &[Point], pen: Pen) {
        let saving = points.len() * (self.caps.fill_cost() - self.caps.cost(1, 0));
        let settings = self.line_settings(pen, 1);
        let as_points = saving > self.cost_of_settings(&settings);
        for &point in points {
            if as_points {
                self.use_line(pen, 1);
                self.push(Command::Point(position(point)));
            } else {
                self.fill(Rect::new(point.x, point.y, 1, 1), pen, false);
            }
        }
    }

    pub fn outline(&mut self, rect: Rect, pen: Pen) {
        self.use_line(pen, 1);
        self.push(Command::Outline(area(rect)));
    }

    pub fn line(&mut self, ends: [Point; 2], pen: Pen, width: u8) {
        self.use_line(pen, width);
        let [from, to] = ends.map(position);
        self.push(match self.commands.last() {
            Some(Command::Line(_, end) | Command::LineTo(end)) if *end == from => {
                Command::LineTo(to)
            }
            _ => Command::Line(from, to),
        });
    }

    pub fn text(&mut self, style: TextStyle, anchor: TextAnchor, at: Point, codes: Vec<u8>) {
        self.set(Command::Font(style.font));
        self.set(self.text_setting(style.pen, style.backing));
        self.use_space(style.space);
        self.push(Command::Text(anchor, position(at), codes));
    }

    pub fn use_space(&mut self, space: SpaceSetting) {
        if let Some(setting) = self.space_setting(space) {
            self.set(setting);
        }
    }

    /// The bytes of the settings that `style` would need.
    pub fn settings_missing(&self, style: TextStyle) -> usize {
        let colors = self.text_setting(style.pen, style.backing);
        self.cost_of_settings(&[Command::Font(style.font), colors])
            + self.cost_of_settings(self.space_setting(style.space).as_slice())
    }

    /// The bytes that would give the panel all of `settings`.
    pub fn cost_of_reaching(&self, settings: &DrawingState) -> usize {
        self.cost_of_settings(&settings.latest)
    }

    /// How many of its commands paint known pixels.
    pub fn fills(&self) -> usize {
        use Command::{Bitmap, Clear, Fill, Picture, Point, Set};
        let is_fill = |command: &&Command| {
            matches!(
                command,
                Clear(_) | Set(_) | Fill(..) | Point(_) | Bitmap { .. } | Picture(..)
            )
        };
        self.commands.iter().filter(is_fill).count()
    }

    /// The font that the panel has, if that is known.
    pub fn font(&self) -> Option<u8> {
        self.settings
            .latest
            .iter()
            .find_map(|setting| match *setting {
                Command::Font(font) => Some(font),
                _ => None,
            })
    }

    /// The width of spaces that the panel was told, if it was.
    pub fn space_width(&self) -> Option<u8> {
        self.settings
            .latest
            .iter()
            .find_map(|setting| match *setting {
                Command::SpaceWidth(width @ 2..) => Some(width),
                _ => None,
            })
    }

    /// The bytes that it would take to write in `pen` on a backing of `ground`.
    pub fn colors_missing(&self, pen: Pen, ground: Pen) -> usize {
        self.cost_of_settings(&[self.text_setting(pen, Backing::Solid(ground))])
    }

    /// The bytes of those of `settings` that the panel lacks.
    fn cost_of_settings(&self, settings: &[Command]) -> usize {
        let missing = settings.iter().filter(|setting| !self.has(setting));
        missing.map(|setting| setting.size(self.caps.family)).sum()
    }

    /// Whether the panel has this setting.
    fn has(&self, setting: &Command) -> bool {
        self.settings.latest.contains(setting)
    }

    fn text_setting(&self, pen: Pen, backing: Backing) -> Command {
        let setting = |cell: Option<Pen>| match (self.caps.is_one_bit(), pen == SET, cell) {
            (false, ..) => Command::TextColors(pen, cell),
            (true, true, None) => Command::TextMode(DrawMode::Set),
            (true, false, None) => Command::TextMode(DrawMode::Clear),
            (true, true, Some(_)) => Command::TextMode(DrawMode::Replace),
            (true, false, Some(_)) => Command::TextMode(DrawMode::InverseReplace),
        };
        match backing {
            Backing::Transparent => setting(None),
            Backing::Optional(_) if self.has(&setting(None)) => setting(None),
            Backing::Harmless(cell) if !self.has(&setting(Some(cell))) => setting(None),
            Backing::Optional(cell) | Backing::Harmless(cell) | Backing::Solid(cell) => {
                setting(Some(cell))
            }
        }
    }

    fn space_setting(&self, space: SpaceSetting) -> Option<Command> {
        match space {
            SpaceSetting::Any => None,
            SpaceSetting::Cell(width) if self.has(&Command::SpaceWidth(width)) => None,
            SpaceSetting::Cell(_) => Some(Command::SpaceWidth(0)),
            SpaceSetting::Exactly(width) => Some(Command::SpaceWidth(width)),
        }
    }

    fn use_line(&mut self, pen: Pen, width: u8) {
        for setting in self.line_settings(pen, width) {
            self.set(setting);
        }
    }

    fn line_settings(&self, pen: Pen, width: u8) -> [Command; 2] {
        let color = match pen {
            _ if !self.caps.is_one_bit() => Command::LineColor(pen),
            SET => Command::LineMode(DrawMode::Set),
            _ => Command::LineMode(DrawMode::Clear),
        };
        [color, Command::LineWidth(width)]
    }
}

/// Moves the commands of `tail` to the end of `head`. The longer vector takes the other's in, so
/// that a frame's commands are never in memory twice.
pub(super) fn append(head: &mut Vec<Command>, tail: &mut Vec<Command>) {
    let count = head.len();
    if count >= tail.len() {
        reserve_sparingly(head, tail.len());
        return head.append(tail);
    }
    core::mem::swap(head, tail);
    head.reserve_exact(count);
    head.append(tail);
    head.rotate_right(count);
}

/// In firmware, grows a vector by a quarter, where it would otherwise double.
pub(super) fn reserve_sparingly<T>(vector: &mut Vec<T>, more: usize) {
    if !linked(Feature::Desktop) && vector.capacity() - vector.len() < more {
        vector.reserve_exact(more.max(vector.len() / 4 + 4));
    }
}

/// A pixel of the screen, as commands name it.
pub(super) fn position(point: Point) -> Position {
    debug_assert!(point.x >= 0 && point.y >= 0);
    Position {
        x: point.x as u16,
        y: point.y as u16,
    }
}

/// A rectangle on the screen, as commands name it.
pub(super) fn area(rect: Rect) -> Area {
    Area {
        first: position(rect.corner()),
        last: position(Point::new(rect.right() - 1, rect.bottom() - 1)),
    }
}
