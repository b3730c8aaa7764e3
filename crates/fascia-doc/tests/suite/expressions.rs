use fascia_doc::{StatePath, Template, Value};

use crate::json;

fn state() -> Value {
    json(
        r#"{"n": 7, "t": 21.55, "whole": 22.0, "tiny": -0.04, "on": true, "room": "Küche",
        "none": null, "big": 9223372036854775807, "braces": "{n}",
        "list": [3, 1, 2], "motor": {"speed": 40, "log": [{"text": "ok"}]}}"#,
    )
}

#[track_caller]
fn check(template: &str, expected: &str) {
    let rendered = Template::parse(template).unwrap().render(&state());
    assert_eq!((rendered.text.as_str(), rendered.error), (expected, None));
}

#[track_caller]
fn check_error(template: &str, expected: &str) {
    let error = Template::parse(template)
        .and_then(|template| template.evaluate(&state()))
        .unwrap_err();
    assert!(error.to_string().contains(expected), "{error}");
}

#[test]
fn text_and_braces() {
    check("", "");
    check("{{{n}}} {{n}}", "{7} {n}");
    check("{braces}", "{n}");
    check("{'}' + \"{\"} {'it\\'s'}", "}{ it's");
    check(
        "[{none}] {on} {list} {motor.log[0]}",
        "[] true [3, 1, 2] {text: ok}",
    );
}

#[test]
fn arithmetic() {
    check(
        "{n / 2} {n / 7} {1 + 2 * 3 - 4} {(1 + 2) * -3} {10 - 3 - 2}",
        "3.5 1 3 -9 5",
    );
    check(
        "{0.1 + 0.2} {whole} {whole * 0.5} {-0.0} {tiny * 0}",
        "0.3 22 11 0 0",
    );
    check("{n % 4} {(0 - 1) % 3} {7.5 % 2}", "3 2 1.5");
    check("{n / 0} {-n / 0} {0 / 0} {n % 0}", "inf -inf NaN NaN");
    check(
        "{big} {big + 1} {big * big}",
        "9223372036854775807 9.22337203685478e18 8.50705917302346e37",
    );
    check(
        "{1e3} {2.5e-1} {.5} {0xFF} {1_000}",
        "1000 0.25 0.5 255 1000",
    );
    check("{room + ' ' + n} {list + [4]}", "Küche 7 [3, 1, 2, 4]");
}

#[test]
fn decimals_add_up_as_on_paper() {
    check(
        "{t - 21.5} {0.1 + 0.2 == 0.3} {1e-30 + 1e-30} {1e300 + 1}",
        "0.05 true 2e-30 1e300",
    );
    let step = Template::parse("{v + 0.1}").unwrap();
    let total = (0..1000).try_fold(Value::from(0), |v, _| {
        step.evaluate(&Value::map([("v", v)]))
    });
    assert_eq!(total, Ok(100.into()));
}

#[test]
fn comparison_and_logic() {
    check(
        "{whole == 22} {n != 7.0} {n >= 7} {n < 7} {'a' < 'b'} {n == '7'}",
        "true false true false true false",
    );
    check(
        "{on && n > 9 || !none} {!list} {0 / 0 > 1}",
        "true false false",
    );
    check(
        "{false && list[9]} {on || list[9]} {if(on, 1, list[9])}",
        "false true 1",
    );
}

#[test]
fn fields_and_indices() {
    check(
        "{motor.speed} {motor['speed']} {list[0]} {list[-1]} {list[14 / n]}",
        "40 40 3 2 2",
    );
    check(
        "{['off', 'on'][n % 2]} {default(list[9], '-')} {default(none, 0)}",
        "on - 0",
    );
}

#[test]
fn functions() {
    check(
        "{min(n, 3)} {max(list)} {sum(list)} {clamp(n, 0, 5)} {clamp(0 / 0, 1, 5)}",
        "3 3 6 5 NaN",
    );
    check(
        "{round(t)} {round(2.345, 1)} {round(tiny)} {floor(t)} {ceil(t)} {abs(tiny)}",
        "22 2.3 0 21 22 0.04",
    );
    check(
        "{sqrt(9)} {pow(2, 10)} {sin(30)} {cos(90)} {finite(1 / 0)}",
        "3 1024 0.5 0 false",
    );
    check(
        "{len(room)} {len(list)} {upper(room)} {lower('A')} {trim(' a ')}",
        "5 3 KÜCHE a a",
    );
    check(
        "{contains(list, 2)} {contains(room, 'üc')} {contains(motor, 'x')}",
        "true true false",
    );
    check(
        "{starts_with(room, 'K')} {ends_with(room, 'K')} {replace(t, '.', ',')}",
        "true false 21,55",
    );
    check(
        "{slice(room, 1, 3)} {slice(list, -2)} {slice(list, 5, 1)} {join(range(3), '-')}",
        "üc [1, 2] [] 0-1-2",
    );
    check("{number('1.5') * 2} {text(n) + 1}", "3 71");
}

#[test]
fn formats_follow_rust() {
    macro_rules! same {
        ($value:expr => $($format:literal)*) => {$(
            let template = Template::parse(&$format.replace('{', "{v")).unwrap();
            assert_eq!(template.render(&Value::map([("v", $value)])).text, format!($format, $value));
        )*};
    }
    for number in [0.0, 0.25, -2.5, 21.55, 1234.5678] {
        same!(number => "{:.0}" "{:.1}" "{:8.2}" "{:<8.2}" "{:+.1}" "{:08.2}" "{:*^9}" "{:.2e}");
    }
    for number in [0, 7, 255, 70_000] {
        same!(number => "{:02}" "{:>5}" "{:+}" "{:x}" "{:#06X}" "{:08b}" "{:#o}" "{:0>4}");
    }
    same!("äb" => "{:5}" "{:>5}" "{:é^5}" "{:.1}");
    check(
        "{n:.1} {tiny:.1} {tiny:+.1} {tiny:05.1} {-n:03} {whole:02}",
        "7.0 0.0 +0.0 000.0 -07 22",
    );
}

#[test]
fn errors_name_the_cause() {
    check_error("{motor.sped}", "did you mean `speed`?");
    check_error("{list[3]}", "a list of 3 has no item `3`");
    check_error(
        "{room * 2}",
        "`*` cannot take the text \"Küche\" and the number 2",
    );
    check_error("{t:x}", "a whole number");
    check_error("{n:99999}", "not a format");
    check_error("{range(big)}", "at most");
    let rendered = Template::parse("a {list[3]} {n}").unwrap().render(&state());
    assert_eq!(
        (rendered.text.as_str(), rendered.error.is_some()),
        ("a ? 7", true)
    );
}

#[test]
fn a_bare_expression_keeps_its_type() {
    let value = |template| {
        Template::parse(template)
            .unwrap()
            .evaluate(&state())
            .unwrap()
    };
    assert_eq!(value("{list}"), json("[3, 1, 2]"));
    assert!(matches!(value("{n * 2}"), Value::Int(14)));
    assert_eq!(value("{n} "), "7 ".into());
    assert_eq!(value("{n:1}"), "7".into());
}

#[test]
fn fields_have_ranges_and_stable_sources() {
    let parse = |template| Template::parse(template).unwrap();
    let fields = parse("ü {t:6.1}/{ n+1 }{1 + 1}").render(&state()).fields;
    assert_eq!(
        fields
            .iter()
            .map(|field| field.range.clone())
            .collect::<Vec<_>>(),
        [3..9, 10..11]
    );
    assert_eq!(Some(fields[0].source), parse("{t}").source());
    assert_eq!(Some(fields[1].source), parse("{n + 1}").source());
    assert_ne!(parse("{n + 1}").source(), parse("{1 + n}").source());
}

#[test]
fn what_a_template_reads() {
    let template = Template::parse("{a.b[0]} {rows[i].x} {t('k')} {a.b[0]}").unwrap();
    assert_eq!(
        template.names(),
        ["a".into(), "i".into(), "language".into(), "rows".into()]
    );
    let paths = ["a.b[0]", "i", "language", "rows"].map(|path| StatePath::parse(path).unwrap());
    let mut read = std::collections::BTreeSet::new();
    template.visit_reads(&mut |place| _ = read.insert(place.to_path()));
    assert_eq!(read, paths.into());
}

#[test]
fn a_field_tells_its_number_and_format() {
    let number = |template: &str, value: Value| {
        let rendered = Template::parse(template)
            .unwrap()
            .render(&Value::map([("x", value)]));
        let number = rendered.fields[0].number?;
        Some((
            number.units,
            number.decimals,
            number.width,
            number.zeros,
            number.plus,
        ))
    };
    assert_eq!(
        number("{x}", (-21.5).into()),
        Some((-215, 1, 0, false, false))
    );
    assert_eq!(number("{x:+06.2}", 3.into()), Some((300, 2, 6, true, true)));
    assert_eq!(
        number("{x:5.1}", (-0.04).into()),
        Some((0, 1, 5, false, false))
    );
    assert_eq!(number("{x:<5}", 12.into()), Some((12, 0, 0, false, false)));
    assert_eq!(number("{x:^6}", 12.into()), Some((12, 0, 4, false, false)));
    for (template, value) in [
        ("{x:*>5}", 1.0),
        ("{x:x}", 10.0),
        ("{x}", 1e10),
        ("{x}", 1e-12),
        ("{x}", f64::NAN),
    ] {
        assert_eq!(
            number(template, value.into()),
            None,
            "{template} of {value}"
        );
    }
}
