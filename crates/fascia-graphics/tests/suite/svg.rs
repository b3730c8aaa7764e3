use fascia_display::{Color, Path, Rect, Shape};
use fascia_graphics::{Artwork, Fit, Placement, Tint};

const RED: [u8; 4] = [255, 0, 0, 255];
const TINT: Color = Color::rgb(10, 200, 30);

fn file(body: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 10 10'>{body}</svg>")
}

fn shapes(artwork: &Artwork, tint: Tint) -> Vec<(Rect, Shape)> {
    artwork.shapes(Placement {
        width: 40,
        height: 20,
        fit: Fit::Contain,
        dither: false,
        tint,
        radius: 0,
    })
}

fn place(artwork: &Artwork, tint: Tint) -> Vec<(Rect, Path)> {
    let path = |(rect, shape)| match shape {
        Shape::Path(path) => (rect, path),
        other => panic!("{other:?}"),
    };
    shapes(artwork, tint).into_iter().map(path).collect()
}

/// The colour of a drawing's last path, or of its picture at a point of the view box.
fn color_at(artwork: &Artwork, tint: Tint, [x, y]: [usize; 2]) -> [u8; 4] {
    let color = match shapes(artwork, tint).pop() {
        Some((_, Shape::Path(path))) => path.fill.unwrap(),
        Some((_, Shape::Picture(picture))) => {
            picture.at(2 * y * usize::from(picture.width()) + 2 * x)
        }
        other => panic!("{other:?}"),
    };
    [color.r, color.g, color.b, color.a]
}

/// Checks that a drawing has no warning, and this colour in its middle.
#[track_caller]
fn check_color(body: &str, expected: [u8; 4]) {
    let artwork = Artwork::decode(file(body).as_bytes()).unwrap();
    assert_eq!(artwork.warnings(), [""; 0], "{body}");
    let color = color_at(&artwork, Tint::Current(TINT), [5, 5]);
    assert_eq!(color, expected, "{body}");
}

fn draw(body: &str, tint: Tint) -> Vec<(Rect, Path)> {
    place(&Artwork::decode(file(body).as_bytes()).unwrap(), tint)
}

#[track_caller]
fn check_boxes(body: &str, expected: &[[i32; 4]]) {
    let boxes = draw(body, Tint::Icon(TINT))
        .into_iter()
        .map(|(r, _)| [r.x, r.y, r.width, r.height]);
    assert_eq!(boxes.collect::<Vec<_>>(), expected);
}

#[track_caller]
fn check_refused(text: &str, expected: &str) {
    let message = Artwork::decode(text.as_bytes())
        .err()
        .map(|error| error.to_string());
    assert!(
        message
            .as_ref()
            .is_some_and(|message| message.contains(expected)),
        "{message:?}"
    );
}

#[test]
fn shapes_follow_the_view_box_transforms_and_clips() {
    check_boxes("<rect width='5' height='5'/>", &[[10, 0, 10, 10]]);
    check_boxes(
        "<g transform='translate(5 1) scale(.5)'><rect width='4' height='4'/></g>",
        &[[20, 2, 4, 4]],
    );
    check_boxes(
        "<circle r='5'/><rect x='20' width='1' height='1'/>",
        &[[10, 0, 10, 10]],
    );
    check_boxes(
        "<clipPath id='c'><rect width='2' height='3'/></clipPath><circle r='9' clip-path='url(#c)'/>",
        &[[10, 0, 4, 6]],
    );
    check_boxes(
        "<defs><rect id='r' width='1' height='1'/></defs><use href='#r' x='3'/>",
        &[[16, 0, 2, 2]],
    );
}

#[test]
fn strokes_keep_their_caps_and_join_into_one_shape() {
    check_boxes(
        "<path d='M2 5H8' stroke='red' stroke-width='2'/>",
        &[[14, 8, 12, 4]],
    );
    let lines = "<g fill='none' stroke='red' stroke-width='2' stroke-linecap='round' stroke-linejoin='round'><path d='M2 2H8'/><path d='M2 8H8'/></g>";
    check_boxes(lines, &[[12, 2, 16, 16]]);
}

#[test]
fn a_tint_takes_current_color_or_else_all_of_an_icon() {
    let fills = |body: &str, tint| {
        Vec::from_iter(
            draw(body, tint)
                .into_iter()
                .filter_map(|(_, path)| path.fill),
        )
    };
    let red = "<circle r='3' fill='red'/>";
    let both = &format!("{red}<circle r='2' fill='currentColor'/>");
    assert_eq!(fills(red, Tint::Icon(TINT)), [TINT]);
    assert_eq!(fills(red, Tint::Current(TINT)), [Color::rgb(255, 0, 0)]);
    assert_eq!(fills(both, Tint::Icon(TINT)), [Color::rgb(255, 0, 0), TINT]);
    assert_eq!(
        fills(both, Tint::Current(TINT)),
        [Color::rgb(255, 0, 0), TINT]
    );
    assert_eq!(
        fills("<g opacity='.2'><circle r='3'/></g>", Tint::Icon(TINT))[0].a,
        51
    );
}

#[test]
fn colours_are_read_as_editors_write_them() {
    for fill in [
        "var(--brand, #f00)",
        "var(--a, var(--b, rgb(255, 0, 0)))",
        "light-dark(rgb(255, 0, 0), rgb(29, 41, 59))",
        "rgb(255 0 0 / 100%)",
        "hsl(0deg 100% 50%)",
        "oklch(62.8% 0.2577 29.23)",
        "blue;fill:color(display-p3 0.9175 0.2003 0.1386)",
        "red;fill:nonsense(1)",
        "#F00 icc-color(press, 0, 1, 1, 0)",
        "RED !important;fill:blue",
        "url(#none) red",
        "blue;FILL:VAR(--Red) !IMPORTANT;fill:blue;--Red:red;--red:blue",
        "currentcolor;color:red",
        "var(--own);--own:var(--red);--red:red",
        "light-dark(blue, red);color-scheme:dark",
    ] {
        check_color(
            &format!("<rect width='10' height='10' style='fill:{fill}'/>"),
            RED,
        );
    }
    check_color(
        "<rect width='9' height='9' fill='color-mix(in srgb, red 50%, transparent)'/>",
        [255, 0, 0, 128],
    );
}

#[test]
fn style_sheets_cascade() {
    check_color(
        "<circle r='9' fill='red'/><circle r='9' style='Display:NONE'/>",
        RED,
    );
    for css in [
        ":root { --c: red } /* } */ .a { fill: var(--c) }",
        "#r { fill: red } .a { fill: blue }",
        "g > .a, .b { fill: red } @media (prefers-color-scheme: dark) { g .a { fill: blue } }",
        "@supports (color: light-dark(#000, #fff)) { g { --c: light-dark(red, var(--d)) } } rect { fill: var(--c) }",
        "@font-face { src: url(data:font/woff;base64,AA) } .a { fill: red } .a:hover { fill: blue }",
    ] {
        check_color(
            &format!(
                "<style>{css}</style><g><rect id='r' class='a' fill='lime' width='9' height='9'/></g>"
            ),
            RED,
        );
    }
    check_color(
        "<symbol id='s'><rect width='9' height='9' fill='var(--c)'/></symbol><use href='#s' style='--c:blue'/><use href='#s' style='--c:red'/>",
        RED,
    );
}

#[test]
fn what_is_no_plain_path_is_rendered() {
    let square = "<rect width='10' height='10'";
    let red_pixel = "data:image/gif;base64,R0lGODlhAQABAIAAAP8AAP///ywAAAAAAQABAAACAkQBADs=";
    let red_svg = "data:image/svg+xml,%3Csvg viewBox=%220 0 1 1%22%3E%3Crect width=%221%22 height=%221%22 fill=%22red%22/%3E%3C/svg%3E";
    for (body, color) in [
        (format!("<mask id='m'>{square} fill='#808080'/></mask>{square} fill='red' mask='url(#m)'/>"), [255, 0, 0, 128]),
        (format!("<clipPath id='c'><circle r='4'/></clipPath>{square} clip-path='url(#c)'/>"), [0; 4]),
        (format!("<filter id='f'><feFlood flood-color='red'/></filter>{square} filter='url(#f)'/>"), RED),
        (format!("<pattern id='p' width='1' height='1'>{square} fill='red'/></pattern>{square} fill='url(#p)'/>"), RED),
        (format!("<linearGradient id='g'><stop offset='.7' stop-color='red'/><stop offset='1'/></linearGradient>{square} fill='url(#g)'/>"), RED),
        (format!("<g opacity='.5'>{square}/>{square} fill='red'/></g>"), [255, 0, 0, 128]),
        (format!("<image width='10' height='10' href='{red_pixel}'/>"), RED),
        (format!("<image width='10' height='10' href='{red_svg}'/>"), RED),
        ("<text y='9' font-size='12' fill='currentColor'>█</text>".into(), [10, 200, 30, 255]),
        ("<switch><foreignObject requiredFeatures='x'><p/></foreignObject><text y='9' font-size='12' fill='red'>█</text></switch>".into(), RED),
        ("<circle cx='5' cy='5' r='3' fill='red'/>".repeat(501), RED),
    ] {
        check_color(&body, color);
    }
    let masked =
        Artwork::decode(file("<text y='9' font-size='12' fill='red'>█</text>").as_bytes()).unwrap();
    assert_eq!(
        color_at(&masked, Tint::Icon(TINT), [5, 5]),
        [10, 200, 30, 255]
    );
}

#[test]
fn what_cannot_be_honoured_is_a_warning_unless_it_is_hidden() {
    for (body, expected) in [
        (
            "<image href='logo.png'/>",
            "`logo.png`, which is not opened",
        ),
        ("<use href='other.svg#a'/>", "`other.svg#a`"),
        (
            "<image width='1' height='1' href='data:image/png;base64,AAAA'/>",
            "a picture inside it",
        ),
        ("<circle r='1' fill='var(--brand)'/>", "`--brand`"),
        (
            "<circle r='1' style='--a:var(--a);fill:var(--a)'/>",
            "`--a`",
        ),
        ("<circle r='1' fill='reddish'/>", "`fill: reddish`"),
        ("<circle r='1'><animate/></circle>", "animated"),
        ("<foreignObject><p/></foreignObject>", "HTML"),
        ("<text font-family='Futura'>A</text>", "Futura"),
        ("<text>語</text>", "`語`"),
    ] {
        let warnings = |body: &str| {
            Artwork::decode(file(body).as_bytes())
                .unwrap()
                .warnings()
                .join("; ")
        };
        assert!(
            warnings(body).contains(expected),
            "{body}: {}",
            warnings(body)
        );
        assert_eq!(
            warnings(&format!(
                "<circle r='1'/><g style='display:none'>{body}</g>"
            )),
            ""
        );
    }
    assert_eq!(
        Artwork::decode(file("<g/>").as_bytes()).unwrap().warnings(),
        ["nothing in it is visible"]
    );
    check_refused(&file("<g>"), "damaged");
    check_refused("<html/>", "not a PNG");
}

#[test]
fn files_that_would_blow_up_are_refused() {
    check_refused(
        &file(&format!(
            "{}{}",
            "<g>".repeat(20_000),
            "</g>".repeat(20_000)
        )),
        "64 levels",
    );
    let level = |n: u32| {
        format!(
            "<g id='g{n}'>{}</g>",
            format!("<use href='#g{}'/>", n + 1).repeat(10)
        )
    };
    check_refused(
        &file(&(0..12).map(level).collect::<String>()),
        "50000 elements",
    );
    check_refused(&file("<g id='a'><use href='#a'/></g>"), "64 levels");
    check_refused(
        &file("<path d='M0 0A1e300 1e300 0 1 0 1 1'/>"),
        "coordinate",
    );
    check_refused(
        &file(&"<rect width='10' height='10'/>".repeat(4100)),
        "own area",
    );
    let filtered = |step: &str| {
        file(&format!(
            "<filter id='f'>{step}</filter><circle r='9' filter='url(#f)'/>"
        ))
    };
    check_refused(&filtered("<feTurbulence numOctaves='99999'/>"), "own area");
    check_refused(&filtered("<feMorphology radius='50'/>"), "own area");
    check_refused(
        &file("<path d='M0 0H9' stroke='red' stroke-dasharray='.00001'/>"),
        "dashes",
    );
    let marker = format!("<marker id='m'>{}</marker>", "<circle r='1'/>".repeat(300));
    check_refused(
        &file(&format!(
            "{marker}<g style='marker:url(#m)'><path d='M0 0{}'/></g>",
            "l1 1".repeat(300)
        )),
        "elements",
    );
    check_refused(
        &format!(
            "<!DOCTYPE svg [<!ENTITY a 'x'><!ENTITY b '&a;&a;'>]>{}",
            file("")
        ),
        "entity",
    );
}

#[test]
fn damaged_files_are_refused_or_stay_in_their_box() {
    let text = file(
        "<g transform='matrix(1.100 0.100 0.000 1.000 0 0)' stroke='red' stroke-width='1.500' EXTRA>\
         <path d='M1.000 1.000A5.000 4.000 0 1 0 9.000 2.000Q3.000 3.000 4.000 9.000z'/><circle cx='5.000' r='4.000'/></g>",
    );
    for mut random in crate::seeds(200) {
        let extra = [
            "",
            "stroke-dasharray='1.000 2.000'",
            "filter='drop-shadow(1.000 1.000 2.000)'",
        ];
        let mut text = text.replace("EXTRA", extra[random.usize(..3)]);
        for _ in 0..3 {
            let places: Vec<_> = text.match_indices(".000").map(|(index, _)| index).collect();
            let index = places[random.usize(..places.len())];
            text.replace_range(
                index..index + 4,
                ["e-30", "e3", "e8", "e38", "e-3", ""][random.usize(..6)],
            );
        }
        let bytes = if random.bool() {
            text.into_bytes()
        } else {
            crate::damaged(text.as_bytes(), usize::MAX, &mut random)
        };
        if let Ok(artwork) = Artwork::decode(&bytes) {
            let room = Rect::new(0, 0, 40, 20);
            for (rect, shape) in shapes(&artwork, Tint::Icon(TINT)) {
                match shape {
                    Shape::Path(path) => crate::vectors::check_inside(&[(rect, path)], room),
                    _ => assert!(room.covers(rect)),
                }
            }
        }
    }
}
