//! Charts as words make them and as they are drawn.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::Widget;

use super::figure::{HEIGHT, Shape, WIDTH, shapes};
use super::{ChartView, Palette, captioned_text, text};
use crate::engine::chart::{Captions, Chart, Point, Series, Span, Viewport};
use crate::engine::error::ErrorKind;
use crate::engine::host::{NullHost, Plot};
use crate::engine::state::State;
use crate::testing::{MemoryHost, run};

fn plot(program: &str) -> Plot {
    let mut host = MemoryHost::default();
    run(program, &mut State::default(), &mut host).unwrap();
    host.plots.pop().unwrap()
}

fn runs(chart: &Chart) -> &[Vec<Point>] {
    match &chart.series[0] {
        Series::Line { runs, .. } => runs,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_line_breaks_at_poles_jumps_and_gaps_and_nowhere_else() {
    for (program, pieces) in [
        ("\\SIN -10 10", 1),
        ("\\CBRT -1 1.1", 1),
        ("{ 1000 * ATAN } -1 1.1", 1),
        ("{ 100 * SIN } 0 10", 1),
        ("\\TAN -5 5", 5),
        ("\\RECIP -1 1", 2),
        ("{ SQ RECIP } -1 1.1", 2),
        ("{ SIN SQ RECIP } 1 10", 4),
        ("\\FLOOR 0.5 4.5", 5),
        ("{ SQ 1 - SQRT } -2 2", 2),
    ] {
        let chart = plot(&format!("{program} PLOT")).chart;
        assert_eq!(runs(&chart).len(), pieces, "{program}");
    }
}

#[test]
fn a_pole_is_cut_off_and_a_peak_is_not() {
    for (program, min, max) in [
        ("\\TAN 0 PI", 3.0, 20.0),
        ("\\RECIP 0 1", 5.0, 50.0),
        ("{ SQ RECIP } -1 1.1", 50.0, 1000.0),
        ("{ SQ -500 * EXP } -1 1", 0.999, 1.001),
        ("\\EXP 0 20", 4.85e8, 4.86e8),
    ] {
        let top = plot(&format!("{program} PLOT")).chart.viewport.y.high();
        assert!((min..max).contains(&top), "{program}: {top}");
    }
}

#[test]
fn a_function_is_resampled_in_the_state_that_it_was_drawn_in() {
    let curves = plot("3 =k { SQRT k * } 0 1 PLOT 5 =k").curves.unwrap();
    let chart = curves.resample(Span::new(4.0, 9.0), &mut NullHost).unwrap();
    assert_eq!(chart.viewport.y, Span::new(6.0, 9.0));
    let chart = curves.resample(Span::new(-2.0, -1.0), &mut NullHost).unwrap();
    assert!(runs(&chart).is_empty());
}

#[test]
fn a_host_without_effects_refuses_a_chart() {
    let error = run("[1 2] PLOT", &mut State::default(), &mut NullHost).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Refused);
}

#[test]
fn a_value_on_an_edge_counts_in_the_bin_that_starts_there() {
    let chart = plot("[0.1 0.2 0.3 0.3 0.35 0.6] HIST").chart;
    let Series::Bars { edges, counts } = &chart.series[0] else {
        panic!("{chart:?}");
    };
    assert_eq!(edges, &[0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]);
    assert_eq!(counts, &[1, 1, 3, 0, 0, 1]);
}

#[test]
fn charts_as_text() {
    let programs = [
        "\\TAN -5 5 PLOT",
        "[3 1 4 1 5 9 2 6] PLOT",
        "[1 2 3 4] [0.002 0.004 0.005 0.009] SCATTER",
        "[1 2 2 3 3 3 4 6] HIST",
    ];
    insta::assert_snapshot!(programs.map(|program| text(&plot(program).chart)).join("\n"));
}

#[test]
fn any_viewport_is_drawn_within_any_area() {
    for program in [
        "[\\TAN \\EXP] -5 700 PLOT",
        "[-1e305 1e305 0] PLOT",
        "[-1e305 1e305 0] HIST",
        "[1e305] HIST",
        "[1e-300] [7] SCATTER",
        "[1 1.0000000000002] HIST",
    ] {
        let chart = &plot(program).chart;
        let Viewport { x, y } = chart.viewport;
        for factor in [1.0, 1e-12, 1e-200, 1e200] {
            for (width, height) in [(0, 0), (3, 9), (12, 4), (30, 3), (40, 12)] {
                let (x, y) = (x.zoomed(factor).panned(0.3), y.zoomed(factor));
                let area = Rect::new(1, 1, width, height);
                let mut buffer = Buffer::empty(Rect::new(0, 0, 42, 14));
                let view =
                    ChartView { chart, viewport: Viewport { x, y }, palette: Palette::default() };
                view.render(area, &mut buffer);
                let mut outside = buffer.area.positions().filter(|at| !area.contains(*at));
                assert!(outside.all(|at| buffer[at].symbol() == " "), "{program}");
            }
        }
    }
}

#[test]
fn captions_come_from_formulas_names_and_units() {
    for (program, heading, x, y) in [
        ("\\SIN 0 1 PLOT", "sin(x)", "x", "sin(x)"),
        ("plot(t^2 - 1, t, 0, 2)", "t² − 1", "t", "t² − 1"),
        ("v=3_m/s h(t)=v*t plot(h, 0, 2_s)", "h(t) = v t", "t (s)", "h(t) (m)"),
        (
            "[1_s 2_s] =time [1_m 50_cm] =fall time fall SCATTER",
            "fall against time",
            "time (s)",
            "fall (m)",
        ),
        ("[1_kg 2_kg] =mass mass HIST", "2 values", "mass (kg)", "count"),
    ] {
        let chart = plot(program).chart;
        let Captions { x: across, y: up, .. } = &chart.captions;
        assert_eq!([chart.heading(), &across.title(), &up.title()], [heading, x, y]);
    }
}

#[test]
fn data_in_mixed_units_are_drawn_in_the_first() {
    let chart = plot("[2_m 50_cm 1±0.1_km] PLOT").chart;
    assert_eq!(runs(&chart), [[(0.0, 2.0), (1.0, 0.5), (2.0, 1000.0)]]);
    assert_eq!(captioned_text(&chart).matches('●').count(), 3);
    assert!(run("[2_m 1_s] PLOT", &mut State::default(), &mut MemoryHost::default()).is_err());
}

#[test]
fn a_figure_stays_on_its_page_and_is_small_whatever_the_data() {
    for program in
        ["\\TAN -5 5 PLOT", "[-1e305 1e305 0] PLOT", "1 100000 RANGE 7 % PLOT", "[1 2] HIST"]
    {
        let chart = plot(program).chart;
        let points = |shape| match shape {
            Shape::Line(points, _) => points,
            Shape::Bar(corner, size, _) => vec![corner, (corner.0 + size.0, corner.1 + size.1)],
            Shape::Dot(at, ..) | Shape::Text(at, ..) => vec![at],
        };
        let all: Vec<_> = shapes(&chart, chart.viewport).into_iter().flat_map(points).collect();
        let is_on_page = |(x, y): &Point| (0.0..=WIDTH).contains(x) && (0.0..=HEIGHT).contains(y);
        assert!(all.len() < 3000 && all.iter().all(is_on_page), "{program}");
    }
}

#[test]
fn the_screen_spaces_its_ticks_evenly_and_loses_no_point() {
    let chart = plot("[1 2 3 4] [0.52 1.49 2.48 3.05] SCATTER").chart;
    for height in 9..40 {
        let area = Rect::new(0, 0, 40, height);
        let mut buffer = Buffer::empty(area);
        let view =
            ChartView { chart: &chart, viewport: chart.viewport, palette: Palette::default() };
        view.render(area, &mut buffer);
        let rows_with = |mark: &str| {
            Vec::from_iter(
                area.positions().filter(|at| buffer[*at].symbol() == mark).map(|at| at.y),
            )
        };
        let ticks = rows_with("┤");
        assert!(ticks.windows(3).all(|it| it[1] - it[0] == it[2] - it[1]), "{height}: {ticks:?}");
        assert_eq!(rows_with("●").len(), 4, "{height}");
    }
}
