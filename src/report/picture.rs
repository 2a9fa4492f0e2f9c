//! A chart in LaTeX's own `picture` environment, which needs no package for graphics.

use std::fmt::Write;

use super::latex::escaped;
use super::svg::colour;
use crate::chart::figure::{Anchor, HEIGHT, Ink, Shape, WIDTH, shapes};
use crate::engine::chart::{Chart, Point};

/// Without pict2e a line is made of dots, and TeX's memory holds only so many on a page.
const MAX_DOTS: usize = 20_000;

pub fn picture(chart: &Chart) -> String {
    let shapes = shapes(chart, chart.viewport);
    let count = |shape: &Shape| if let Shape::Line(points, _) = shape { points.len() } else { 1 };
    let total: usize = shapes.iter().map(count).sum();
    let mut out = format!(
        "\\begin{{center}}\\footnotesize\\setlength{{\\unitlength}}{{0.68pt}}\
         \\renewcommand{{\\qbeziermax}}{{{}}}%\n\\begin{{picture}}({WIDTH},{HEIGHT})\n",
        if total < 1000 { 500 } else { (MAX_DOTS / total).max(2) }
    );
    let at = |(x, y): Point| format!("({x:.1},{:.1})", HEIGHT - y);
    let mut pen = None;
    let is_dot = |shape: &&Shape| matches!(shape, Shape::Dot(..));
    let (mut dots, stride) = (0, shapes.iter().filter(is_dot).count().div_ceil(MAX_DOTS / 4));
    for shape in &shapes {
        if let Shape::Line(_, ink) | Shape::Dot(.., ink) | Shape::Bar(.., ink) = shape
            && pen.replace(*ink) != Some(*ink)
        {
            let thickness = if matches!(ink, Ink::Series(_)) { "1pt" } else { "0.4pt" };
            _ = writeln!(out, "\\color[rgb]{{{}}}\\linethickness{{{thickness}}}", rgb(*ink));
        }
        match shape {
            Shape::Line(points, _) => {
                for ends in spaced(points).windows(2) {
                    let (from, to) = (ends[0], ends[1]);
                    let (run, rise) = (to.0 - from.0, from.1 - to.1);
                    _ = if run == 0.0 || rise == 0.0 {
                        let slope = [run, rise].map(|it| i8::from(it > 0.0) - i8::from(it < 0.0));
                        let (x, y) = if slope == [0, 0] { (1, 0) } else { (slope[0], slope[1]) };
                        let length = run.abs() + rise.abs();
                        writeln!(out, "\\put{}{{\\line({x},{y}){{{length:.1}}}}}", at(from))
                    } else {
                        let middle = (from.0 + run / 2.0, from.1 - rise / 2.0);
                        writeln!(out, "\\qbezier{}{}{}", at(from), at(middle), at(to))
                    };
                }
            }
            Shape::Dot(centre, radius, _) => {
                if dots % stride == 0 {
                    _ = writeln!(out, "\\put{}{{\\circle*{{{}}}}}", at(*centre), 2.0 * radius);
                }
                dots += 1;
            }
            Shape::Bar((x, y), (width, height), _) => {
                let size = format!("{{{width:.1}\\unitlength}}{{{height:.1}\\unitlength}}");
                _ = writeln!(out, "\\put{}{{\\rule{size}}}", at((*x, y + height)));
            }
            Shape::Text(point, anchor, text) => {
                let text = escaped(text);
                let (side, text) = match anchor {
                    Anchor::Start => ("l", text),
                    Anchor::Middle => ("c", text),
                    Anchor::End => ("r", text),
                    Anchor::Heading => ("c", format!("\\small {text}")),
                    Anchor::Upright => {
                        ("r", format!("\\rotatebox{{90}}{{\\makebox[0pt]{{{text}}}}}"))
                    }
                };
                let boxed = format!("\\makebox[0pt][{side}]{{\\color{{black}}{text}}}");
                _ = writeln!(out, "\\put{}{{{boxed}}}", at(*point));
            }
        }
    }
    out + "\\end{picture}\n\\end{center}\n"
}

/// LaTeX divides by zero on a segment that is shorter than its line is thick.
fn spaced(points: &[Point]) -> Vec<Point> {
    const SHORTEST: f64 = 3.0;
    let mut kept: Vec<Point> = Vec::new();
    for &(x, y) in points {
        if kept.last().is_none_or(|last| (x - last.0).abs().max((y - last.1).abs()) >= SHORTEST) {
            kept.push((x, y));
        }
    }
    kept
}

fn rgb(ink: Ink) -> String {
    let [_, parts @ ..] = u32::from_str_radix(colour(ink), 16).unwrap_or(0).to_be_bytes();
    parts.map(|part| format!("{:.2}", f64::from(part) / 255.0)).join(",")
}
