//! Random layouts, and the edits that a person makes to them.

use fastrand::Rng;

const COLORS: &[&str] = &[
    r#""accent""#,
    r#""danger""#,
    r#""surface""#,
    r##""#FFF""##,
    r##""#000""##,
    r##""#3A7B5580""##,
    r#""{if(b0, 'warning', 'muted')}""#,
];
const LABELS: &[&str] = &[
    r#""Pump""#,
    r#""{s0}""#,
    r#""{s1} and {s0}""#,
    r#""{n0}""#,
    r#""{n1 / 7:.2} V""#,
    r#""{n2 - 50:>4}%""#,
    r#""{t('hello')}""#,
    r#""a|b\\c \"q\" 'r' ~@&%d""#,
    r#""{n0}/{n1}°C""#,
];
const EFFECTS: &[(&str, &str)] = &[
    ("transition", "Transition(ms: 200)"),
    ("enter", "Effect(dx: 20, opacity: 0, ms: 150)"),
    ("exit", "Effect(dy: 15, ms: 150)"),
];

/// One node, as its RON text will have it.
#[derive(Clone, Debug)]
pub struct Tree {
    kind: &'static str,
    props: Vec<(&'static str, String)>,
    children: Option<Vec<Tree>>,
}

/// Makes trees that suit a screen of about this size.
pub struct Gardener {
    pub rng: Rng,
    size: (u32, u32),
    serial: u32,
    /// The ids whose taps change nothing but the state.
    pub tappable: Vec<String>,
}

impl Tree {
    pub fn empty() -> Self {
        Self::new("Column")
    }

    pub fn to_ron(&self) -> String {
        let mut fields: Vec<String> = self
            .props
            .iter()
            .map(|(name, value)| format!("{name}: {value}"))
            .collect();
        if let Some(children) = &self.children {
            let children: Vec<String> = children.iter().map(Self::to_ron).collect();
            fields.push(format!("children: [\n{}]", children.join(",\n")));
        }
        format!("{}({})", self.kind, fields.join(", "))
    }

    fn new(kind: &'static str) -> Self {
        Self {
            kind,
            props: Vec::new(),
            children: None,
        }
    }

    fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.set(name, value);
        self
    }

    fn holding(self, children: Vec<Self>) -> Self {
        Self {
            children: Some(children),
            ..self
        }
    }

    fn set(&mut self, name: &'static str, value: impl ToString) {
        self.props.retain(|(own, _)| *own != name);
        self.props.push((name, value.to_string()));
    }

    fn is_container(&self) -> bool {
        matches!(self.kind, "Column" | "Row" | "Stack" | "Grid" | "List")
    }
}

impl Gardener {
    pub fn new(seed: u64, size: (u32, u32)) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            size,
            serial: 0,
            tappable: Vec::new(),
        }
    }

    pub fn screen(&mut self) -> Tree {
        let children = (0..self.rng.usize(2..5)).map(|_| self.node(2)).collect();
        Tree::new("Column")
            .with("gap", self.rng.u8(0..4))
            .holding(children)
    }

    /// Inserts, removes, reorders, restyles, resizes or overlaps, somewhere in `tree`.
    pub fn edit(&mut self, tree: &mut Tree) {
        let children = tree.children.as_mut().unwrap();
        if children.is_empty() {
            return children.push(self.node(1));
        }
        let at = self.rng.usize(..children.len());
        if children[at].is_container() && self.rng.bool() {
            return self.edit(&mut children[at]);
        }
        match self.rng.u8(0..6) {
            0 => children.insert(at, self.node(1)),
            1 => drop(children.remove(at)),
            2 => self.rng.shuffle(children),
            _ => self.decorate(&mut children[at]),
        }
    }

    fn node(&mut self, depth: u32) -> Tree {
        let mut tree = match self.rng.u8(0..10) {
            0..4 if depth > 0 => self.container(depth),
            0..7 => self.display(),
            _ => self.control(),
        };
        for _ in 0..self.rng.u8(0..3) {
            self.decorate(&mut tree);
        }
        tree
    }

    fn container(&mut self, depth: u32) -> Tree {
        let choice = self.rng.u8(0..12);
        if choice < 2 {
            let row = Tree::new("Text")
                .with("text", r#""{item.text}""#)
                .with("size", self.text_size());
            let row = if choice == 0 {
                row
            } else {
                row.with("background", self.pick(COLORS))
            };
            return Tree::new("For")
                .with("each", r#""{rows}""#)
                .with("key", r#""{item.id}""#)
                .holding(vec![row]);
        }
        let children: Vec<Tree> = (0..self.rng.usize(1..4))
            .map(|_| self.node(depth - 1))
            .collect();
        match choice {
            2 | 3 => Tree::new("If").with("when", format!("\"{{b{}}}\"", self.rng.u8(0..3))),
            4 => Tree::new("Grid").with("columns", 2),
            5 => Tree::new("Stack"),
            6 => Tree::new("List"),
            7 => Tree::new("Dialog")
                .with("open", r#""{n0 > 70}""#)
                .with("title", self.pick(LABELS)),
            8 => {
                let tabs = children.into_iter().map(|child| {
                    Tree::new("Tab")
                        .with("title", r#""T""#)
                        .holding(vec![child])
                });
                return self
                    .named("Tabs", "/0")
                    .with("bind", r#""choice""#)
                    .holding(tabs.collect());
            }
            9 => Tree::new("Column"),
            _ => Tree::new("Row")
                .with("gap", 2)
                .with("align", self.pick(&["Start", "Center", "Stretch"])),
        }
        .holding(children)
    }

    fn display(&mut self) -> Tree {
        let value = format!("\"{{n{}}}\"", self.rng.u8(0..3));
        let color = self.pick(COLORS);
        match self.rng.u8(0..20) {
            0 | 1 => Tree::new("Bar").with("value", value).with("min_width", 20),
            2 => Tree::new("Gauge").with("value", value),
            3 => Tree::new("Rect")
                .with("background", color)
                .with("width", self.length(0))
                .with("height", self.length(1)),
            4 => Tree::new("Image")
                .with("source", r#""layouts/assets/logo.png""#)
                .with("height", 16),
            5 => Tree::new("Icon")
                .with("source", r#""layouts/assets/drop.svg""#)
                .with("color", color),
            6 => Tree::new("Arc")
                .with("width", 24)
                .with("end", r#""{n1 * 3}""#)
                .with("stroke", color)
                .with("stroke_width", 3),
            7 => Tree::new("Qr").with("text", r#""{s0}""#).with("height", 30),
            8 => {
                let series = format!(
                    r#"[Series(values: "{{samples}}", kind: {})]"#,
                    self.pick(&["Line", "Bar"])
                );
                Tree::new("Chart")
                    .with("window", 12)
                    .with("series", series)
                    .with("height", 34)
                    .with("min_width", 50)
            }
            10 => Tree::new("Meter")
                .with("value", value)
                .with("max", 80)
                .with("width", self.pick(&["40", "64", "110"]))
                .with("title", self.pick(LABELS))
                .with("zones", format!(r#"[Zone("{{n1}}", 80, {color})]"#)),
            11 => match self.rng.bool() {
                true => Tree::new("Barcode").with("text", value),
                false => Tree::new("Barcode")
                    .with("text", r#""{n0:012}""#)
                    .with("symbology", "Ean13"),
            },
            12 => {
                let series = format!(
                    r#"[Series(values: "{{samples}}", title: {}), Series(values: ["{{n0 - 50}}", None, 9, "{{n1}}"], kind: {}, right_axis: true)]"#,
                    self.pick(LABELS),
                    self.pick(&["Line", "Bar"])
                );
                Tree::new("Chart")
                    .with("window", self.pick(&["9", "40", "400"]))
                    .with("sample_ms", 1000)
                    .with("limits", r#"[Limit(value: "{n2}", text: "Max")]"#)
                    .with("series", series)
                    .with("height", 56)
                    .with("min_width", 90)
            }
            13 => Tree::new("Text")
                .with(
                    "text",
                    self.pick(&[r#""Ток {n0} А ⚠""#, r#""חום {n1 - 50} OK""#, r#""{s0}""#]),
                )
                .with("bold", r#""{b1}""#),
            9 => Tree::new("Text")
                .with("text", self.pick(LABELS))
                .with(self.pick(&["wrap", "ellipsis"]), true),
            _ => Tree::new("Text")
                .with("text", self.pick(LABELS))
                .with("size", self.text_size())
                .with("color", color)
                .with("font", self.pick(&[r#""sans""#, r#""mono""#]))
                .with("align", self.pick(&["Start", "Center", "End"])),
        }
    }

    fn control(&mut self) -> Tree {
        let flag = format!("\"b{}\"", self.rng.u8(0..3));
        let number = format!("\"n{}\"", self.rng.u8(0..3));
        let options = r#"["A", "Bb"]"#;
        let tree = match self.rng.u8(0..10) {
            0 => self
                .named("Switch", "")
                .with("bind", flag)
                .with("text", self.pick(LABELS)),
            1 => self.named("Checkbox", "").with("bind", flag),
            2 => self
                .named("Slider", "")
                .with("bind", number)
                .with("min_width", 30),
            3 => self.named("Stepper", "/+").with("bind", number),
            4 => self
                .named("Radio", "/1")
                .with("bind", r#""choice""#)
                .with("options", options),
            5 => Tree::new("Dropdown")
                .with("bind", r#""choice""#)
                .with("options", options),
            6 => Tree::new("Input").with("bind", r#""s1""#),
            7 => self
                .named("Button", "")
                .with("text", self.pick(LABELS))
                .with("bind", flag),
            _ => self
                .named("Button", "")
                .with("text", self.pick(LABELS))
                .with("on_press", r#"[Set("n2", "{(n2 + 13) % 100}")]"#),
        };
        if self.rng.u8(0..4) == 0 {
            tree.with("enabled", r#""{b1}""#)
        } else {
            tree
        }
    }

    fn decorate(&mut self, tree: &mut Tree) {
        if matches!(tree.kind, "If" | "For") {
            return;
        }
        match self.rng.u8(0..12) {
            0 => tree.set("background", self.pick(COLORS)),
            1 => tree.set(
                "border",
                format!(
                    "Border(width: {}, color: {})",
                    self.rng.u8(1..3),
                    self.pick(COLORS)
                ),
            ),
            2 => tree.set("radius", self.rng.u8(0..9)),
            3 => tree.set("width", self.length(0)),
            4 => tree.set("height", self.length(1)),
            5 => tree.set("padding", self.rng.u8(0..5)),
            6 => tree.set("grow", 1),
            7 => tree.set("visible", r#""{b2}""#),
            8 => tree.set("opacity", r#""{if(b1, 1, 0.5)}""#),
            9 => {
                let (name, value) = self.pick(EFFECTS);
                tree.set(name, value);
            }
            _ => {
                tree.set(
                    "left",
                    format!("\"{{n1 / 4 + {}}}\"", self.length(0) as i32 - 12),
                );
                tree.set("top", self.length(1));
            }
        }
    }

    fn named(&mut self, kind: &'static str, part: &str) -> Tree {
        self.serial += 1;
        self.tappable.push(format!("w{}{part}", self.serial));
        Tree::new(kind).with("id", format!("\"w{}\"", self.serial))
    }

    fn length(&mut self, axis: usize) -> u32 {
        self.rng.u32(1..[self.size.0, self.size.1][axis] * 2 / 3)
    }

    fn text_size(&mut self) -> u8 {
        self.pick(&[6, 8, 8, 12, 14, 16, 20, 30])
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }
}
