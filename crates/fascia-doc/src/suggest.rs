//! Advice for a name that is not known.

use fascia_portable::prelude::*;

/// Advice for the unknown `name`: the nearest of the `known` names, or else a list of them.
#[cfg(feature = "std")]
pub fn suggest(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    const LISTED: usize = 40;
    let known: Vec<String> = known
        .into_iter()
        .map(|known| shorten(known.as_ref()))
        .collect();
    if let Some(nearest) = synonym(name, &known).or_else(|| nearest(name, &known)) {
        return format!("did you mean `{nearest}`?");
    }
    let listed: Vec<_> = known
        .iter()
        .take(LISTED)
        .map(|known| format!("`{known}`"))
        .collect();
    match known.len() {
        0 => "none is defined".into(),
        1 => format!("there is only {}", listed[0]),
        2..=LISTED => format!("choose from {}", listed.join(", ")),
        count => format!(
            "choose from {} and {} more",
            listed.join(", "),
            count - LISTED
        ),
    }
}

/// The one of `known` that `name` is most likely a slip for.
#[cfg(feature = "std")]
pub(crate) fn nearest<'a>(name: &str, known: &'a [String]) -> Option<&'a String> {
    let name = shorten(name).to_lowercase();
    let allowed = (name.chars().count() / 3).max(1);
    let distances = known
        .iter()
        .map(|known| (strsim::osa_distance(&name, &known.to_lowercase()), known));
    let near = distances.filter(|(distance, _)| *distance <= allowed);
    near.min_by_key(|(distance, _)| *distance)
        .map(|(_, known)| known)
}

/// The one of `known` that means what `name` does in CSS or another toolkit.
#[cfg(feature = "std")]
fn synonym<'a>(name: &str, known: &'a [String]) -> Option<&'a String> {
    const SYNONYMS: [(&str, &[&str]); 21] = [
        ("Text", &["label"]),
        ("Bar", &["progress", "progressbar"]),
        ("Rect", &["box", "rectangle"]),
        ("Switch", &["toggle"]),
        ("Dropdown", &["select", "combobox"]),
        ("Input", &["textinput", "textfield", "lineedit"]),
        ("on_press", &["on_click", "on_tap", "clicked"]),
        ("children", &["then"]),
        ("text", &["label"]),
        ("bind", &["value", "checked"]),
        ("source", &["src", "path", "file"]),
        ("size", &["font_size"]),
        ("gap", &["spacing"]),
        ("left", &["x"]),
        ("top", &["y"]),
        ("grow", &["flex", "flex_grow"]),
        ("align", &["align_items", "text_align"]),
        ("justify", &["justify_content"]),
        ("radius", &["border_radius", "corner_radius"]),
        ("border", &["border_width"]),
        ("background", &["background_color", "bg", "fill", "color"]),
    ];
    let name = name.to_lowercase();
    let mut meanings = SYNONYMS
        .iter()
        .filter(|(_, theirs)| theirs.contains(&&*name));
    meanings.find_map(|(ours, _)| known.iter().find(|known| known == ours))
}

/// `text`, cut to a length that suits a message.
pub(crate) fn shorten(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

pub(crate) const DECIMAL_COMMA: &str =
    "write decimals with a point, as in 21.5, not with a decimal comma";

/// Whether the comma at byte `at` of `text` stands between two digits.
pub(crate) fn is_decimal_comma(text: &str, at: usize) -> bool {
    let around = at
        .checked_sub(1)
        .and_then(|before| text.as_bytes().get(before..at + 2));
    matches!(around, Some([b'0'..=b'9', b',', b'0'..=b'9']))
}

/// Whether `c` is a quotation mark as word processors write them.
#[cfg(feature = "std")]
pub(crate) fn is_curly_quote(c: char) -> bool {
    matches!(
        c,
        '\u{2018}'..='\u{201F}' | '«' | '»' | '\u{2033}' | '\u{FF02}'
    )
}
