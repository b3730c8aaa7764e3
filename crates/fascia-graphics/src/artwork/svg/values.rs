//! The values of CSS that resvg does not read, worked out into ones that it does.

use std::collections::HashMap;

use csscolorparser::Color;

use super::css::{Fuel, find_outside, split};

/// The custom properties of an element, and its `color-scheme`.
pub(super) type Variables = HashMap<String, String>;

const DEEPEST: usize = 16;

/// `value` with each `var()` and `light-dark()` replaced. It fails with the name of a variable
/// that has no value.
pub(super) fn substituted(
    value: &str,
    variables: &Variables,
    fuel: &Fuel,
) -> Result<String, String> {
    let mut out = String::new();
    substitute(value, variables, fuel, 0, &mut out).map(|()| out)
}

fn substitute(
    mut value: &str,
    variables: &Variables,
    fuel: &Fuel,
    depth: usize,
    out: &mut String,
) -> Result<(), String> {
    while fuel.spend(1 + value.len()) {
        let small = value.to_ascii_lowercase();
        let calls =
            ["var", "light-dark"].map(|name| Some((small.find(&format!("{name}("))?, name)));
        let Some((start, function)) = calls.into_iter().flatten().min() else {
            break;
        };
        out.push_str(&value[..start]);
        let call = &value[start + function.len()..];
        let end = find_outside(call, ')').unwrap_or(call.len());
        let arguments = &call[1..end];
        let (first, second) = match find_outside(arguments, ',') {
            Some(comma) => (
                arguments[..comma].trim(),
                Some(arguments[comma + 1..].trim()),
            ),
            None => (arguments.trim(), None),
        };
        let is_dark = variables
            .get("color-scheme")
            .is_some_and(|scheme| scheme.contains("dark") && !scheme.contains("light"));
        let chosen = match function {
            "var" => variables.get(first).map(String::as_str).or(second),
            _ if is_dark => second,
            _ => Some(first),
        };
        substitute(
            chosen.filter(|_| depth < DEEPEST).ok_or(first)?,
            variables,
            fuel,
            depth + 1,
            out,
        )?;
        value = call.get(end + 1..).unwrap_or_default();
    }
    out.push_str(value);
    Ok(())
}

/// The value of a declaration with its keywords in small letters, as resvg knows most of them.
pub(super) fn normalized(name: &str, value: &str) -> String {
    let has_names = value.contains(['(', '"', '\'']) || matches!(name, "font" | "font-family");
    let has_capitals = name.ends_with("-rendering") || name.starts_with("color-interpolation");
    match has_names || has_capitals {
        true => value.replace("URL(", "url("),
        false => value.to_ascii_lowercase(),
    }
}

/// A colour or a paint as resvg reads it, if it is one.
pub(super) fn paint(value: &str) -> Option<String> {
    if let Some(end) = find_outside(value, ')').filter(|_| value.starts_with("url(")) {
        let (link, fallback) = value.split_at(end + 1);
        return Some(
            format!("{link} {}", paint(fallback.trim()).unwrap_or_default())
                .trim_end()
                .into(),
        );
    }
    // Inkscape adds a print colour, which browsers pass over.
    let value = value.split("icc-color").next()?.trim();
    match value.to_ascii_lowercase().as_str() {
        "currentcolor" => Some("currentColor".into()),
        word @ ("none" | "inherit" | "context-fill" | "context-stroke") => Some(word.into()),
        "unset" => Some("inherit".into()),
        "initial" | "canvastext" | "windowtext" => Some("black".into()),
        "canvas" | "window" => Some("white".into()),
        other => {
            let [r, g, b, a] = color(other, 0)?.clamp().to_rgba8();
            Some(format!("#{r:02x}{g:02x}{b:02x}{a:02x}"))
        }
    }
}

fn color(value: &str, depth: usize) -> Option<Color> {
    let legacy = || {
        let color: svgtypes::Color = value.parse().ok()?;
        Some(Color::from_rgba8(
            color.red,
            color.green,
            color.blue,
            color.alpha,
        ))
    };
    match value
        .strip_prefix("color-mix(")
        .and_then(|rest| rest.strip_suffix(')'))
    {
        Some(arguments) if depth < DEEPEST => mix(arguments, depth + 1),
        _ if value.matches('(').count() > DEEPEST => None,
        _ if value.contains('(') => csscolorparser::parse(value).ok().or_else(legacy),
        _ => legacy(),
    }
}

/// `in srgb, red 30%, blue`. Every space but sRGB mixes as Oklab does.
fn mix(arguments: &str, depth: usize) -> Option<Color> {
    let [space, first, second] = split(arguments, ',')[..] else {
        return None;
    };
    let read = |text: &str| {
        let words = split(text, ' ');
        let share = words
            .iter()
            .find_map(|word| word.strip_suffix('%')?.parse::<f32>().ok());
        Some((words.iter().find_map(|word| color(word, depth))?, share))
    };
    let ((first, own), (second, other)) = (read(first)?, read(second)?);
    let own = own.or(other.map(|other| 100.0 - other)).unwrap_or(50.0);
    let other = other.unwrap_or(100.0 - own);
    // Each counts by its opacity, so a transparent one lends no hue.
    let weights = [own * first.a, other * second.a];
    let share = weights[1] / (weights[0] + weights[1]).max(f32::EPSILON);
    let mut mixed = match space {
        "in srgb" => first.interpolate_rgb(&second, share),
        _ => first.interpolate_oklab(&second, share),
    };
    mixed.a = (weights[0] + weights[1]) / (own + other).max(100.0);
    Some(mixed)
}

/// A CSS transform in the form of SVG's attribute, if it has one.
pub(super) fn transform(value: &str) -> Option<String> {
    let mut value = value.replace("deg", "").replace("px", "");
    for (css, svg) in [
        ("translateX(", "translate("),
        ("translateY(", "translate(0 "),
        ("scaleY(", "scale(1 "),
    ] {
        value = value.replace(css, svg);
    }
    match value.as_str() {
        "none" => Some(String::new()),
        _ => value
            .parse::<svgtypes::Transform>()
            .is_ok()
            .then_some(value),
    }
}
