//! Primitives, fills and bar graphs.

use super::*;

#[test]
fn anchors_lie_on_an_objects_own_pixels() {
    for (anchor, expected) in [
        (1, [100, 91, 119, 100]),
        (3, [81, 91, 100, 100]),
        (5, [90, 95, 109, 104]),
        (7, [100, 100, 119, 109]),
        (9, [81, 100, 100, 109]),
    ] {
        assert_eq!(
            extent(&run(&format!("#GRR1,1,100,100,{anchor},20,10"))),
            expected
        );
    }
    let beyond = run_with(
        |q| q.anchors_lie_beyond_edges = true,
        "#GRR1,1,100,100,3,20,10",
    );
    assert_eq!(extent(&beyond), [80, 90, 99, 99]);
    let lower = run_with(|q| q.middles_round_down = true, "#GRR1,1,100,100,5,20,10");
    assert_eq!(extent(&lower), [91, 96, 110, 105]);
}

#[test]
fn the_manuals_figures() {
    for (command, expected, inside, outside) in [
        (
            "#GRR 2,1,20,20,7,200,100,10,30",
            [20, 20, 219, 119],
            (49, 60),
            (50, 60),
        ),
        (
            "#GRR 1,1,100,20,7,50,10,0,0,90",
            [91, 20, 100, 69],
            (91, 69),
            (101, 20),
        ),
        (
            "#GET 1,1,20,20,7,120,80",
            [20, 20, 259, 179],
            (140, 100),
            (30, 30),
        ),
        (
            "#GEP 1,1,20,20,7,100,100,90,180",
            [20, 120, 119, 219],
            (115, 125),
            (125, 125),
        ),
        (
            "#GES 1,1,20,20,7,100,100,90,180",
            [20, 120, 119, 219],
            (60, 180),
            (115, 125),
        ),
        (
            "#GEA 1,1,120,120,0,100,100,0,180,9",
            [20, 120, 219, 219],
            (120, 212),
            (120, 209),
        ),
        (
            "#GGP 1,1,120,120,0,100,4",
            [20, 20, 219, 219],
            (120, 210),
            (180, 180),
        ),
        (
            "#GPF 1,1,20,20,100,20,20,100",
            [20, 20, 100, 100],
            (40, 40),
            (70, 70),
        ),
        (
            "#GPL 1,5,20,20,80,20 #GPA 1,80,60",
            [20, 20, 80, 60],
            (80, 40),
            (79, 40),
        ),
    ] {
        let panel = run(command);
        assert_eq!(extent(&panel), expected, "{command}");
        assert_eq!(at(&panel, inside.0, inside.1)[0], 255, "{command}");
        assert_eq!(at(&panel, outside.0, outside.1), BLACK, "{command}");
    }
    let star = run("#GGS 1,1,120,120,0,100,50,7");
    assert_eq!([at(&star, 120, 200), at(&star, 120, 60)], [RED, BLACK]);
}

#[test]
fn curves_are_smooth() {
    let panel = run("#GRR1,1,0,0,7,40,40,12");
    assert_eq!(at(&panel, 0, 0), BLACK);
    assert!((0..12).any(|x| (1..255).contains(&at(&panel, x, 2)[0])));
}

#[test]
fn outlines() {
    let commands = "#CLS1,$FFFFFF,100,2 #GRR1,1,10,10,7,20";
    same(commands, "#GRR1,4,10,10,7,20 #GRR2,1,12,12,7,16");
    let straddling = run_with(|q| q.outlines_straddle_edges = true, commands);
    assert_eq!(extent(&straddling), [9, 9, 30, 30]);
    let leftover = run_with(
        |q| q.factory_styles_show = true,
        "#CFC9,$FF #GRR1,9,10,10,7,20",
    );
    assert_eq!(
        [at(&leftover, 10, 15), at(&leftover, 15, 15)],
        [[255, 0, 255], BLUE]
    );
}

#[test]
fn gradients() {
    let ramp = "#CCR5,0,$FF0000,100,50,$00FF00,100,100,$0000FF,100";
    for (fill, red, green, blue) in [
        ("#CFL1,5", (0, 9), (50, 9), (99, 9)),
        ("#CFL1,5,90", (9, 0), (9, 50), (9, 99)),
        ("#CFR1,5,5000,5", (50, 50), (75, 50), (0, 0)),
        ("#CFK1,5,5000,5,0", (90, 52), (9, 50), (90, 47)),
    ] {
        let panel = run(&format!("{ramp} {fill} #GRR1,1,0,0,7,100"));
        for (channel, (x, y)) in [red, green, blue].into_iter().enumerate() {
            assert!(at(&panel, x, y)[channel] > 240, "{fill}");
        }
    }
}

#[test]
fn opacity_and_tint() {
    let half = run("#GRR1,3,0,0,7,9 #GRR2,1,0,0,7,9 #OOA50,2");
    assert_eq!(at(&half, 1, 1), [128, 0, 127]);
    let commands = "#CFC1,(RGB(50,0,0)) #GRR1,1,0,0,7,9 #OCC 118,0,0,1";
    assert_eq!(at(&run(commands), 1, 1), [200, 0, 0]);
    let commands = "#GRR1,1,0,0,7,9 #OCC9,9,9,1 #OCC-20,40,0,1";
    assert_eq!(
        at(&run_with(|q| q.tints_are_whole = true, commands), 1, 1),
        [204, 102, 0]
    );
}

#[test]
fn straight_bars() {
    let expected = "#GRR1,1,20,20,7,150,30 #GRR2,2,20,20,7,45,30";
    same("#IBR 1,2,1,20,20,7,150,30 #IVS 1,30", expected);
    same("#IBR1,1,2,20,20,7,150,30,0,0,100,0 #IVS1,70", expected);
    same("#IBR1,2,1,20,20,7,150,30 #IVS1,3 #IVN1,0,10", expected);
    same("#IBR1,2,1,20,20,7,150,30 #IVA1,(R0*10) #VRI0,3", expected);
    same(
        "#IBR1,2,1,20,20,7,150,30 #IVS1,999",
        "#GRR1,2,20,20,7,150,30",
    );
    let upright = "#IBR1,2,1,49,20,7,100,30,0,0,100,1,90 #IVS1,25";
    same(upright, "#GRR1,1,20,20,7,30,100 #GRR2,2,20,20,7,30,25");
    let triangle = run("#IBT 1,2,1,20,20,7,150,30 #IVS1,50");
    let colors = [(80, 22), (160, 40), (30, 45)].map(|(x, y)| at(&triangle, x, y));
    assert_eq!(colors, [GREEN, RED, BLACK]);
}

#[test]
fn round_bars() {
    let commands = "#IBA 1,2,1,20,20,7,100,40,0,180 #IVS1,40";
    let panel = run(commands);
    let colors = [(40, 130), (200, 130), (120, 130)].map(|(x, y)| at(&panel, x, y));
    assert_eq!(colors, [GREEN, RED, BLACK]);
    let tight = run_with(|q| q.arcs_are_boxed_tightly = true, commands);
    assert_eq!(extent(&tight), [20, 20, 219, 119]);
}

#[test]
fn the_background_outlasts_objects() {
    let mut panel = run("#OBG$FF #GRR0,1,0,0,7,9 #GRR1,2,20,0,7,9 #OBG-1,1 #ODI0");
    assert_eq!([0, 20, 40].map(|x| at(&panel, x, 0)), [RED, GREEN, BLUE]);
    send(&mut panel, "#ODI-1");
    assert_eq!(panel.picture(), run("").picture());
}

#[test]
fn updates_can_be_held_back() {
    let mut panel = run("#GRR1,1,0,0,7,9 #XCU0 #OCS2,1");
    for (commands, expected) in [("#XCU0", RED), ("#XCU1 #OCS3,1", GREEN), ("#XCU3", BLUE)] {
        let revision = panel.revision();
        send(&mut panel, commands);
        assert_eq!(at(&panel, 0, 0), expected);
        assert_ne!(panel.revision(), revision);
    }
}
