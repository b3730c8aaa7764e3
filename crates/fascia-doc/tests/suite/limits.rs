//! Large input works up to the limits, and past them is refused.

use fascia_doc::{Document, MemoryFiles, Template, Value, limits, ui};

use crate::{load, root};

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

fn screen(node: &str) -> String {
    format!(r#"Ui(state: {{"n": 1}}, screens: {{"s": {node}}})"#)
}

#[track_caller]
fn check_refused(layout: &str, expected: &str) {
    let errors = Document::parse(layout).map(drop).unwrap_err();
    assert!(errors[0].message.contains(expected), "{}", errors[0]);
}

/// Components `c0` to `c40`, each of which uses the next as `body` says.
fn chain(body: &str) -> String {
    let link = |n| {
        format!(
            r#""c{n}": Component(params: {{"p": ""}}, body: {}),"#,
            body.replace("NEXT", &format!("c{}", n + 1))
        )
    };
    let links: String = (0..40).map(link).collect();
    format!(
        r#"Ui(state: {{"n": 1}}, components: {{{links} "c40": Component(params: {{"p": ""}}, body: Rect())}},
        screens: {{"s": Use(component: "c0", with: {{"p": "{{n}}"}})}})"#
    )
}

/// On Windows the main thread has 1 MB.
#[test]
fn the_deepest_layout_fits_a_small_stack() {
    let thread = std::thread::Builder::new().stack_size(1 << 20);
    thread
        .spawn(load_the_deepest_expression_in_the_deepest_node)
        .unwrap()
        .join()
        .unwrap();
}

fn load_the_deepest_expression_in_the_deepest_node() {
    let expression = nested("abs(", "n", ")", limits::EXPRESSION_DEPTH - 1);
    let leaf = format!(r#"Button(text: "{{{expression}}}", on_press: [Set("n", [[1]])])"#);
    let document = Document::parse(&screen(&nested(
        "Row(children: [",
        &leaf,
        "])",
        limits::NODE_DEPTH - 1,
    )))
    .unwrap();
    let nodes: Vec<_> = std::iter::successors(Some(root(&document)), |node| {
        node.children.first().map(|child| &**child)
    })
    .collect();
    assert_eq!(nodes.len(), limits::NODE_DEPTH);
    assert_eq!(
        nodes[nodes.len() - 1]
            .properties
            .iter()
            .next()
            .unwrap()
            .value
            .evaluate(document.state()),
        Ok(1.into())
    );
}

#[test]
fn deeper_nesting_is_an_error() {
    for depth in [limits::NODE_DEPTH, 50_000] {
        check_refused(
            &screen(&nested("Row(children: [", "Rect()", "])", depth)),
            "nested too deeply",
        );
        check_refused(
            &screen(&nested("Row(children: ", "Rect()", ")", depth)),
            "nested too deeply",
        );
    }
    for (open, close) in [
        ("(", ")"),
        ("-", ""),
        ("[", "]"),
        ("", " + n"),
        ("", ".a"),
        ("abs(", ")"),
    ] {
        let error =
            Template::parse(&format!("{{{}}}", nested(open, "n", close, 50_000))).unwrap_err();
        assert!(error.message.contains("nested more than"), "{error}");
    }
    check_refused(
        &format!(r#"Ui(state: {{"a": {}}})"#, nested("[", "", "]", 100)),
        "too large",
    );
    let tower = (0..50_000).fold(ui::row(), |inner, _| ui::row().child(inner));
    assert!(
        ui::Ui::new().screen("s", tower).build().unwrap_err()[0]
            .message
            .contains("nested too deeply")
    );
}

#[test]
fn ten_thousand_nodes_load() {
    let rows: String = (0..10_000)
        .map(|n| format!(r#"Text(id: "t{n}", text: "{{n + {n}}}"),"#))
        .collect();
    let document = Document::parse(&screen(&format!("Column(children: [{rows}])"))).unwrap();
    assert_eq!(root(&document).children.len(), 10_000);
}

#[test]
fn components_cannot_multiply_without_end() {
    check_refused(
        &chain(r#"Row(children: [Use(component: "NEXT"), Use(component: "NEXT")])"#),
        "100000 nodes",
    );
    check_refused(
        &chain(r#"Use(component: "NEXT", with: {"p": "{p + p}"})"#),
        "10000 parts",
    );
    check_refused(
        &chain(r#"Use(component: "NEXT", with: {"p": "{p}{p}"})"#).replace("{n}", "text"),
        "64 kB",
    );
    check_refused(
        &chain(r#"Use(component: "NEXT", with: {"p": ["{p}", "{p}"]})"#).replace("{n}", "text"),
        "too large",
    );
}

#[test]
fn a_value_cannot_grow_without_end() {
    for growth in ["{[v]}", "{[v, v]}", "{v}{v}", "{replace(v, '', v)}"] {
        let template = Template::parse(growth).unwrap();
        let grown = (0..100).try_fold(Value::from("ab"), |value, _| {
            template.evaluate(&Value::map([("v", value)]))
        });
        assert!(grown.is_err(), "{growth}");
    }
}

#[test]
fn files_are_limited_in_size_and_depth() {
    let large = MemoryFiles::new().with("a.ron", vec![b' '; limits::TEXT_FILE_BYTES + 1]);
    assert!(
        Document::load_from(&large, "a.ron").unwrap_err()[0]
            .message
            .contains("16 MB")
    );
    let texts: Vec<_> = (0..100)
        .map(|n| {
            (
                format!("{n}.ron"),
                format!(r#"Ui(include: ["{}.ron"])"#, n + 1),
            )
        })
        .collect();
    let files: Vec<_> = texts
        .iter()
        .map(|(path, text)| (path.as_str(), text.as_str()))
        .collect();
    assert!(load(&files).unwrap_err()[0].message.contains("32 deep"));
}

#[test]
fn errors_are_limited_in_number() {
    let errors = Document::parse(&screen(&format!(
        "Row(children: [{}])",
        "Rct(),".repeat(5_000)
    )))
    .unwrap_err();
    assert_eq!(errors.len(), limits::ERRORS + 1);
    assert!(errors[limits::ERRORS].message.contains("stopped"));
}
