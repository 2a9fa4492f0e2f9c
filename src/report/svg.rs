//! A chart as SVG, which stands alone or inside HTML.

use std::fmt::Write;

use super::html::escaped;
use crate::chart::figure::{Anchor, HEIGHT, Ink, Shape, WIDTH, shapes};
use crate::engine::chart::Chart;

/// Okabe and Ito's colours, which people with any common colour blindness can tell apart.
const COLOURS: [&str; 4] = ["0072B2", "D55E00", "009E73", "CC79A7"];
/// Lines differ in their dashes too, for a page in black and white.
const DASHES: [&str; 4] = ["none", "9 4", "2 4", "10 4 2 4"];

pub(super) fn colour(ink: Ink) -> &'static str {
    match ink {
        Ink::Grid => "E2E2E2",
        Ink::Axis => "666666",
        Ink::Series(index) => COLOURS[index % COLOURS.len()],
    }
}

pub fn svg(chart: &Chart) -> String {
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{WIDTH}\" \
         height=\"{HEIGHT}\" viewBox=\"0 0 {WIDTH} {HEIGHT}\" font-family=\"sans-serif\" \
         font-size=\"12\" fill=\"#222\">\n<title>{}</title>\n\
         <rect width=\"{WIDTH}\" height=\"{HEIGHT}\" fill=\"#fff\"/>\n",
        escaped(chart.heading())
    );
    for shape in shapes(chart, chart.viewport) {
        _ = match shape {
            Shape::Line(points, ink) => {
                let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
                let stroke = match ink {
                    Ink::Series(index) => format!(
                        " stroke-width=\"2\" stroke-linejoin=\"round\" stroke-dasharray=\"{}\"",
                        DASHES[index % DASHES.len()]
                    ),
                    _ => String::new(),
                };
                let (points, colour) = (points.join(" "), colour(ink));
                writeln!(
                    out,
                    "<polyline fill=\"none\" stroke=\"#{colour}\"{stroke} points=\"{points}\"/>"
                )
            }
            Shape::Dot((x, y), radius, ink) => writeln!(
                out,
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"#{}\"/>",
                colour(ink)
            ),
            Shape::Bar((x, y), (width, height), ink) => writeln!(
                out,
                "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"#{}\"/>",
                colour(ink)
            ),
            Shape::Text((x, y), anchor, text) => {
                let manner = match anchor {
                    Anchor::Start => String::new(),
                    Anchor::Middle => " text-anchor=\"middle\"".to_owned(),
                    Anchor::End => " text-anchor=\"end\"".to_owned(),
                    Anchor::Heading => " text-anchor=\"middle\" font-size=\"14\"".to_owned(),
                    Anchor::Upright => {
                        format!(" text-anchor=\"middle\" transform=\"rotate(-90 {x:.1} {y:.1})\"")
                    }
                };
                writeln!(out, "<text x=\"{x:.1}\" y=\"{y:.1}\"{manner}>{}</text>", escaped(&text))
            }
        };
    }
    out + "</svg>\n"
}
