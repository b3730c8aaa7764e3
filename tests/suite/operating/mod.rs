//! What an operator panel does with no host code.

mod entry;
mod keys;
mod languages;
mod lists;
mod logic;
mod moving;
mod persist;
mod time;
mod touch;

use fascia::Layout;

fn layout(fields: &str) -> Layout {
    Layout::parse(&format!("Ui({fields})")).unwrap()
}
