//! The list in the docs is the table in the code.

use fascia_doctor::{ASSUMPTIONS, AssumptionTest};
use fascia_panel::Family;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/panels.md");

fn row(assumption: &AssumptionTest) -> String {
    let AssumptionTest {
        name,
        families,
        statement,
        consequence,
        method,
        ..
    } = assumption;
    let family = |family: &Family| match family {
        Family::UniTfts => "uniTFTs",
        Family::Edip => "eDIP128",
        Family::Plug => "PLUG",
        Family::Elabel => "eLABEL20",
        Family::Kit => "KIT320F",
        Family::Edip240 => "eDIP240",
        Family::Edip320 => "eDIP320",
        Family::EdipTft => "eDIPTFT",
    };
    let models = match families.iter().map(family).collect::<Vec<_>>() {
        all if all.len() == Family::ALL.len() => "All".into(),
        most if most.len() + 2 >= Family::ALL.len() => {
            let others = Family::ALL.iter().filter(|it| !families.contains(it));
            format!("Not {}", others.map(family).collect::<Vec<_>>().join(", "))
        }
        some => some.join(", "),
    };
    let testable = if assumption.is_testable() {
        ""
    } else {
        "**Not testable.** "
    };
    let remedy = match assumption.needs_measurement() {
        true => "Doctor",
        false => "`safe`",
    };
    format!(
        "| `{name}` | {models} | {statement} | {consequence} | {remedy} | {testable}{method} |\n"
    )
}

#[test]
fn the_docs_list_every_assumption() {
    let head =
        "| Name | Models | Fascia assumes | If not | Remedy | Test |\n|---|---|---|---|---|---|\n";
    let table: String = ASSUMPTIONS.iter().map(row).collect();
    let page = std::fs::read_to_string(PAGE).unwrap().replace('\r', "");
    let listed = page.split_once(head).map_or("", |(_, rest)| rest);
    let is_current = listed
        .strip_prefix(&table)
        .is_some_and(|rest| !rest.starts_with('|'));
    assert!(is_current, "docs/panels.md should have:\n{head}{table}");
}
