//! Refusing an SVG document that would take long to expand or to draw.

use std::collections::HashMap;

use resvg::usvg::filtra_types::Primitive;
use resvg::usvg::roxmltree::{self, Document, Node};
use resvg::usvg::{self, Group};

use crate::Error;
use crate::vector::check_magnitudes;

pub(super) const MAX_BYTES: usize = 16_000_000;
pub(super) const MAX_EXPANDED_BYTES: usize = 32_000_000;
const MAX_ELEMENTS: usize = 50_000;
const MAX_DEPTH: usize = 64;
const MAX_SEGMENTS: usize = 500_000;
const MAX_CHARACTERS: usize = 20_000;
/// How many times a drawing may paint its whole area.
const MAX_COATS: usize = 4_000;
/// How many times its own size a shape may reach. Beyond that, the renderer's numbers fail.
const MAX_REACH: usize = 2_000;
/// The properties that shapes inherit, and that copy another element for each shape.
const INHERITED_LINKS: [&str; 5] = ["fill", "stroke", "marker-start", "marker-end", "marker-mid"];

/// Parses XML, and checks it as it will be once every link is a copy.
pub(super) fn parse(text: &str) -> Result<Document<'_>, Error> {
    check_entities(text)?;
    let options = roxmltree::ParsingOptions {
        allow_dtd: true,
        nodes_limit: 500_000,
        ..Default::default()
    };
    let document = Document::parse_with_options(text, options)
        .map_err(|error| Error::Damaged(error.to_string()))?;
    if document.root_element().tag_name().name() != "svg" {
        return Err(Error::NotAPicture);
    }
    let attributes = document
        .descendants()
        .flat_map(|node| ["d", "r", "rx", "ry"].map(|name| node.attribute(name)));
    attributes.flatten().try_for_each(check_magnitudes)?;
    let mut walk = Walk {
        ids: ids(&document),
        elements: 0,
        bytes: 0,
        characters: 0,
        following: Vec::new(),
    };
    walk.visit(document.root_element(), 1, 1, Default::default())?;
    Ok(document)
}

/// The first element with each id.
pub(super) fn ids<'a>(document: &'a Document<'a>) -> HashMap<&'a str, Node<'a, 'a>> {
    let nodes = document.descendants().rev();
    nodes
        .filter_map(|node| Some((node.attribute("id")?, node)))
        .collect()
}

/// Editors write a few entities. Nested or much used ones can multiply the text.
fn check_entities(text: &str) -> Result<(), Error> {
    let bodies = text.split("<!ENTITY").skip(1).filter_map(|declaration| {
        let start = declaration.find(['"', '\''])?;
        declaration[start + 1..]
            .split(&declaration[start..=start])
            .next()
    });
    let longest = bodies
        .map(|body| {
            if body.contains('&') {
                MAX_BYTES + 1
            } else {
                body.len()
            }
        })
        .max();
    let grown = longest.map_or(0, |longest| {
        longest.saturating_mul(text.matches('&').count())
    });
    Error::limit(grown, MAX_BYTES, "bytes of entity text, or a nested entity")
}

struct Walk<'a> {
    ids: HashMap<&'a str, Node<'a, 'a>>,
    elements: usize,
    bytes: usize,
    characters: usize,
    /// The targets of the `url()`s that led here. resvg follows none of them again.
    following: Vec<Node<'a, 'a>>,
}

impl<'a> Walk<'a> {
    fn visit(
        &mut self,
        node: Node<'a, 'a>,
        depth: usize,
        times: usize,
        mut inherited: [&'a str; 5],
    ) -> Result<(), Error> {
        let name = node.tag_name().name();
        let bytes: usize = node
            .attributes()
            .map(|attribute| attribute.value().len())
            .sum();
        let text = node
            .children()
            .filter(|child| child.is_text() && matches!(name, "text" | "tspan" | "textPath"));
        let characters: usize = text
            .map(|text| text.text().map_or(0, |text| text.trim().len()))
            .sum();
        for (count, more) in [
            (&mut self.elements, 1),
            (&mut self.bytes, bytes),
            (&mut self.characters, characters),
        ] {
            *count = count.saturating_add(times.saturating_mul(more));
        }
        Error::limit(depth, MAX_DEPTH, "levels of elements")?;
        Error::limit(self.elements, MAX_ELEMENTS, "elements")?;
        Error::limit(
            self.bytes,
            MAX_EXPANDED_BYTES,
            "bytes once its links are followed",
        )?;
        Error::limit(self.characters, MAX_CHARACTERS, "bytes of text")?;
        for (link, name) in inherited.iter_mut().zip(INHERITED_LINKS) {
            *link = node.attribute(name).unwrap_or(link);
        }
        let mut links = Vec::from(
            ["clip-path", "mask", "filter"]
                .map(|name| (node.attribute(name).unwrap_or_default(), 1)),
        );
        if matches!(
            name,
            "path" | "line" | "polyline" | "polygon" | "rect" | "circle" | "ellipse" | "text"
        ) {
            // A corner takes at least four bytes to write.
            links.extend(inherited.into_iter().zip([1, 1, 1, 1, bytes / 4 + 4]));
        }
        for (link, copies) in links {
            let id = link
                .split_once('#')
                .and_then(|(_, rest)| rest.split([')', '"', '\'']).next());
            let target = id
                .filter(|_| link.contains("url("))
                .and_then(|id| self.ids.get(id.trim()).copied());
            if let Some(target) = target.filter(|target| !self.following.contains(target)) {
                self.following.push(target);
                self.visit(
                    target,
                    depth + 1,
                    times.saturating_mul(copies),
                    Default::default(),
                )?;
                self.following.pop();
            }
        }
        let hrefs = node
            .attributes()
            .filter(|attribute| attribute.name() == "href" && name != "a");
        let targets = Vec::from_iter(hrefs.filter_map(|link| {
            self.ids
                .get(link.value().trim().strip_prefix('#')?)
                .copied()
        }));
        let mut inner = node.children().filter(Node::is_element).chain(targets);
        inner.try_for_each(|child| self.visit(child, depth + 1, times, inherited))
    }
}

/// About how many times drawing `tree` paints its whole area, if that is within the limit.
pub(super) fn coats(tree: &usvg::Tree) -> Result<f32, Error> {
    let mut work = Work {
        coats: 0.0,
        segments: 0,
    };
    work.add_tree(tree)?;
    Ok(work.coats)
}

struct Work {
    coats: f32,
    segments: usize,
}

impl Work {
    fn add_tree(&mut self, tree: &usvg::Tree) -> Result<(), Error> {
        self.add_group(
            tree.root(),
            1.0 / (tree.size().width() * tree.size().height()).sqrt(),
        )
    }

    /// `scale` turns the lengths around the group into sides of the whole drawing.
    fn add_group(&mut self, group: &Group, scale: f32) -> Result<(), Error> {
        let (x, y) = group.transform().get_scale();
        let (scale, skew) = (scale * (x * y).sqrt(), (x / y).max(y / x).sqrt());
        let area = |bounds: Option<usvg::Rect>| {
            bounds.map_or(0.0, |bounds| {
                bounds.width() * scale * bounds.height() * scale
            })
        };
        let layer = area(group.layer_bounding_box().map(|layer| layer.to_rect()));
        // resvg keeps a layer within five times the picture's sides.
        let layer = layer.min(if group.filters().is_empty() {
            1.0
        } else {
            25.0
        });
        self.add(
            if group.should_isolate() {
                3.0 * layer
            } else {
                0.0
            },
            1,
        )?;
        let clips = std::iter::successors(group.clip_path(), |clip| clip.clip_path())
            .map(|clip| clip.root());
        let masks = std::iter::successors(group.mask(), |mask| mask.mask()).map(|mask| mask.root());
        for root in clips.chain(masks) {
            self.add(3.0 * layer, 1)?;
            self.add_group(root, scale)?;
        }
        for step in group.filters().iter().flat_map(|filter| filter.nodes()) {
            self.add(layer * filter_coats(&step.primitive, scale), 1)?;
            if let Primitive::Image(root) = &step.primitive {
                self.add_group(root, scale)?;
            }
        }
        for node in group.children() {
            match node {
                usvg::Node::Group(inner) => self.add_group(inner, scale)?,
                usvg::Node::Text(text) => self.add_group(text.flattened(), scale)?,
                usvg::Node::Image(image) => match image.kind() {
                    usvg::ImageKind::SVG(tree) => self.add_tree(tree)?,
                    _ => self.add(
                        10.0 + image.size().width() * image.size().height() / 20_000.0,
                        1,
                    )?,
                },
                usvg::Node::Path(path) => {
                    let bounds = path.stroke_bounding_box();
                    let edges =
                        bounds.map_or([0.0; 4], |b| [b.left(), b.top(), b.right(), b.bottom()]);
                    let reach = edges
                        .into_iter()
                        .fold(0.0, |reach: f32, edge| reach.max(edge.abs()));
                    Error::limit(
                        (reach * scale * skew) as usize,
                        MAX_REACH,
                        "times its own size as a coordinate",
                    )?;
                    self.add(area(bounds).min(1.0), path.data().len() + dashes(path))?;
                    let paints = [
                        path.fill().map(usvg::Fill::paint),
                        path.stroke().map(usvg::Stroke::paint),
                    ];
                    for paint in paints.into_iter().flatten() {
                        if let usvg::Paint::Pattern(pattern) = paint {
                            let (x, y) = pattern.transform().get_scale();
                            self.add(3.0 + 10.0 * x * y * area(Some(pattern.rect().to_rect())), 1)?;
                            self.add_group(pattern.root(), scale * (x * y).sqrt())?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, coats: f32, segments: usize) -> Result<(), Error> {
        self.coats += coats.max(0.0);
        self.segments = self.segments.saturating_add(segments);
        Error::limit(self.segments, MAX_SEGMENTS, "segments and dashes")?;
        Error::limit(
            self.coats as usize,
            MAX_COATS,
            "times its own area to paint",
        )
    }
}

/// How many plain fills of its area one step of a filter is worth.
fn filter_coats(step: &Primitive<Group>, scale: f32) -> f32 {
    10.0 + match step {
        Primitive::Turbulence(noise) => 10.0 * noise.num_octaves.max(0) as f32,
        Primitive::ConvolveMatrix(convolution) => convolution.kernel.len() as f32,
        Primitive::Morphology(shape) => {
            (shape.radius_x.max(shape.radius_y) * scale * 200.0).powi(2)
        }
        _ => 0.0,
    }
}

fn dashes(path: &usvg::Path) -> usize {
    let Some(pattern) = path.stroke().and_then(usvg::Stroke::dasharray) else {
        return 0;
    };
    let length: f32 = path
        .data()
        .points()
        .windows(2)
        .map(|pair| pair[0].distance(pair[1]))
        .sum();
    ((length / pattern.iter().sum::<f32>() * pattern.len() as f32) as usize).min(MAX_SEGMENTS + 1)
}
