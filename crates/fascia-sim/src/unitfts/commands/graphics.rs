//! `#G`: boxes, circles, polygons and lines.

use tiny_skia::Point;

use super::arguments::{NATURAL, POSITIVE, SHORT};
use super::{RunningCommand, unknown, wrong_kind};
use crate::unitfts::refusal::{Result, argument, limit};
use crate::unitfts::state::{
    Bounds, Contour, Figure, Hollow, Object, ObjectKind, Spot, arc, sweep,
};

impl RunningCommand<'_> {
    pub fn graphic_command(&mut self, code: &str) -> Result {
        match code {
            "GRR" | "GET" | "GGP" | "GGS" | "GEP" | "GES" | "GEA" => self.place_figure(code),
            "GPL" | "GPF" => self.place_points(code == "GPF"),
            "GPA" => self.add_points(),
            _ => Err(unknown(code)),
        }
    }

    fn place_figure(&mut self, code: &str) -> Result {
        let (id, style) = (self.id()?, self.draw_style()?);
        let (position, anchor) = (self.spot()?, self.anchor()?);
        let mut figure = match code {
            "GRR" => self.rectangle()?,
            "GET" => self.ellipse()?,
            "GGP" | "GGS" => self.star(code == "GGS")?,
            _ => self.part_of_ellipse(code)?,
        };
        let straddles = self.panel.quirks().frames_straddle_edges;
        if let Figure::Box { ring, .. } | Figure::Ellipse { ring, .. } = &mut figure {
            ring.outside = if straddles { ring.thickness / 2 } else { 0 };
        }
        let mut object = Object::new(ObjectKind::Shape(style, figure), position, anchor);
        object.pose.angle = self.quarter_turns()?;
        self.place(id, object)
    }

    fn ring(&mut self) -> Result<i32> {
        self.integer_or("the frame's thickness", NATURAL, 0)
    }

    fn rectangle(&mut self) -> Result<Figure> {
        let width = self.integer("the width", POSITIVE)?;
        Ok(Figure::Box {
            bounds: Bounds::of_size(width, self.integer_or("the height", POSITIVE, width)?),
            radius: self.integer_or("the radius", NATURAL, 0)?,
            ring: Hollow::inside(self.ring()?),
        })
    }

    fn ellipse(&mut self) -> Result<Figure> {
        let x = self.integer("the radius", POSITIVE)?;
        let y = self.integer_or("the second radius", POSITIVE, x)?;
        Ok(Figure::Ellipse {
            bounds: Bounds::default().grown((x, y)),
            ring: Hollow::inside(self.ring()?),
        })
    }

    /// A star, or a regular polygon. The first corner is at the top.
    fn star(&mut self, is_star: bool) -> Result<Figure> {
        let mut radii = vec![self.integer("the radius", POSITIVE)?];
        if is_star {
            radii.push(self.integer("the second radius", NATURAL)?);
        }
        let count = self.integer("the number of corners", 2..=360)? as usize * radii.len();
        let contour = |inset: i32| -> Contour {
            let corner = |index: usize| {
                let radius = (radii[index % radii.len()] - inset).max(0) as f32;
                let (sine, cosine) = (360.0 * index as f32 / count as f32).to_radians().sin_cos();
                Point::from_xy(-sine * radius, cosine * radius)
            };
            (0..count).map(corner).collect()
        };
        let mut contours = vec![contour(0)];
        contours.extend(Some(self.ring()?).filter(|&ring| ring > 0).map(contour));
        Ok(Figure::Outline {
            bounds: Bounds::around(contours[0].iter().copied()),
            contours,
            closed: true,
        })
    }

    fn part_of_ellipse(&mut self, code: &str) -> Result<Figure> {
        let x = self.integer("the radius", POSITIVE)?;
        let y = self.integer("the second radius", POSITIVE)?;
        let (start, sweep) = self.angles()?;
        let ring = if code == "GEA" { self.ring()? } else { 0 };
        let radii = |inset: i32| ((x - inset).max(0) as f32, (y - inset).max(0) as f32);
        let mut contour: Contour = arc(radii(0), start, sweep).collect();
        if code == "GEP" {
            contour.push(Point::zero());
        } else if ring > 0 {
            contour.extend(arc(radii(ring), start + sweep, -sweep));
        }
        Ok(Figure::Outline {
            bounds: self.arc_bounds(&contour, (x, y)),
            contours: vec![contour],
            closed: code != "GEA" || ring > 0,
        })
    }

    /// The start of an arc and its sweep.
    pub fn angles(&mut self) -> Result<(f32, f32)> {
        let range = match self.panel.quirks().angles_stay_within_a_turn {
            true => 0..=360,
            false => SHORT,
        };
        let start = self.integer("the start angle", range.clone())?;
        let end = self.integer("the end angle", range)?;
        let (start, end) = match self.panel.quirks().arcs_count_clockwise {
            true => (-end, -start),
            false => (start, end),
        };
        Ok((start.rem_euclid(360) as f32, sweep(start, end)))
    }

    pub fn arc_bounds(&self, contour: &Contour, radii: Spot) -> Bounds {
        match self.panel.quirks().arcs_are_boxed_tightly {
            true => Bounds::around(contour.iter().copied()),
            false => Bounds::default().grown(radii),
        }
    }

    fn place_points(&mut self, closed: bool) -> Result {
        let (id, style) = (self.id()?, self.draw_style()?);
        let points = self.list(Self::spot)?;
        if closed && !(2..=4).contains(&points.len()) {
            return Err(argument("a filled polygon has 2 to 4 points"));
        }
        let first = points[0];
        let figure = Figure::Points { points, closed };
        let mut object = Object::new(ObjectKind::Shape(style, figure), first, 0);
        object.free_anchor = first;
        self.place(id, object)
    }

    fn add_points(&mut self) -> Result {
        let (id, mut added) = (self.id()?, self.list(Self::spot)?);
        let ObjectKind::Shape(_, Figure::Points { points, closed }) =
            &self.panel.objects.get(id)?.kind
        else {
            return Err(wrong_kind(id, "a polyline"));
        };
        if *closed && points.len() + added.len() > 4 {
            return Err(limit("a filled polygon has 2 to 4 points"));
        }
        if !self.panel.quirks().added_points_move_with_line {
            for point in &mut added {
                *point = self.panel.localize(id, *point);
            }
        }
        self.panel.objects.charge(id, added.len() * 4)?;
        self.panel.in_place(id, |object| {
            if let ObjectKind::Shape(_, Figure::Points { points, .. }) = &mut object.kind {
                points.extend(added);
            }
        });
        Ok(())
    }
}
