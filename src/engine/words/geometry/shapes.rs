//! The sizes of polygons and round shapes.

use super::coordinates::{LengthReader, cross, dot, doubled, guarded, square, vector};
use crate::engine::context::Context;
use crate::engine::error::{Error, Result};
use crate::engine::number::{Real, elementary};
use crate::engine::value::{List, Value};
use crate::engine::vm::Run::{Binary, Ternary, Unary};
use crate::engine::vm::{Topic, word};
use crate::engine::words::broadcast::{each, gather, pairs};
use crate::engine::words::numbers::arithmetic::{add, divide, multiply, subtract};

pub static TOPIC: Topic = Topic {
    name: "shapes",
    summary: "The geometry of shapes. A polygon is the list of its corners in order, either way round; it is flat, and its sides don't cross (which is checked up to 100 corners).",
    words: &[
        word(
            "AREA",
            "polygon -- area",
            "the area of a polygon",
            &["[[0 0] [4 0] [4 3]] AREA ⇒ 6"],
            Unary(area),
        ),
        word(
            "PERIMETER",
            "polygon -- length",
            "the distance around a polygon",
            &["[[0 0] [4 0] [4 3]] PERIMETER ⇒ 12"],
            Unary(perimeter),
        ),
        word(
            "CENTROID",
            "polygon -- point",
            "the centre of a polygon's area",
            &["[[0 0] [6 0] [0 3]] CENTROID ⇒ [2 1]"],
            Unary(centroid),
        ),
        word(
            "HERON",
            "a b c -- area",
            "the area of a triangle, from its three sides",
            &["3 4 5 HERON ⇒ 6"],
            Ternary(heron),
        )
        .terms("triangle area")
        .related("AREA"),
        word(
            "CIRCLEAREA",
            "r -- area",
            "the area of a circle, from its radius",
            &["2 CIRCLEAREA ⇒ 12.5663706143592"],
            Unary(|cx, r| each(cx, r, &|r| times_pi(cx, (1, 1), &[r, r]))),
        ),
        word(
            "CIRCUMFERENCE",
            "r -- length",
            "the distance around a circle, from its radius",
            &["1 CIRCUMFERENCE ⇒ 6.28318530717959"],
            Unary(|cx, r| each(cx, r, &|r| times_pi(cx, (2, 1), &[r]))),
        ),
        word(
            "SPHEREAREA",
            "r -- area",
            "the surface area of a sphere, from its radius",
            &["1 SPHEREAREA ⇒ 12.5663706143592"],
            Unary(|cx, r| each(cx, r, &|r| times_pi(cx, (4, 1), &[r, r]))),
        ),
        word(
            "SPHEREVOL",
            "r -- volume",
            "the volume of a sphere, from its radius",
            &["3 SPHEREVOL ⇒ 113.097335529233"],
            Unary(|cx, r| each(cx, r, &|r| times_pi(cx, (4, 3), &[r, r, r]))),
        ),
        word(
            "CYLINDERVOL",
            "r h -- volume",
            "the volume of a cylinder, from its radius and height",
            &["1 2 CYLINDERVOL ⇒ 6.28318530717959"],
            Binary(|cx, r, h| pairs(cx, r, h, &|r, h| times_pi(cx, (1, 1), &[r, r, h]))),
        ),
        word(
            "CONEVOL",
            "r h -- volume",
            "the volume of a cone, from its radius and height",
            &["1 3 CONEVOL ⇒ 3.14159265358979"],
            Binary(|cx, r, h| pairs(cx, r, h, &|r, h| times_pi(cx, (1, 3), &[r, r, h]))),
        ),
    ],
};

/// Pi times a fraction and some lengths.
fn times_pi(cx: &Context, (above, below): (i64, i64), lengths: &[&Value]) -> Result<Value> {
    let (fine, mut reader) = (&guarded(cx), LengthReader::default());
    let mut product = Real::int(above).div(&Real::int(below), fine)?;
    for length in lengths {
        product = product.mul(&reader.size(fine, length)?, fine)?;
    }
    if !product.is_zero() {
        product = product.mul(&elementary::pi(fine)?, fine)?;
    }
    reader.result(cx, product, lengths.len())
}

/// Kahan's arrangement of the formula, which keeps the digits of a needle-shaped triangle.
fn heron(cx: &Context, a: &Value, b: &Value, c: &Value) -> Result<Value> {
    let (fine, mut reader) = (&doubled(cx), LengthReader::default());
    let mut sides = [reader.size(fine, a)?, reader.size(fine, b)?, reader.size(fine, c)?];
    sides.sort_by(Real::total_cmp);
    let [short, middle, long] = &sides;
    let excess = long.sub(middle, fine)?;
    let slack = short.sub(&excess, fine)?;
    if slack.is_negative() {
        return Err(Error::failed(
            "no triangle has these sides: one is longer than the other two together",
        ));
    }
    let factors = [
        short.add(&excess, fine)?,
        long.add(&middle.add(short, fine)?, fine)?,
        long.add(&middle.sub(short, fine)?, fine)?,
    ];
    let product = (factors.iter()).try_fold(slack, |product, factor| product.mul(factor, fine))?;
    reader.result(cx, product.div(&Real::int(16), fine)?.sqrt(cx)?, 2)
}

struct Polygon {
    corners: List,
    reader: LengthReader,
}

impl Polygon {
    fn read(cx: &Context, value: &Value) -> Result<Self> {
        let points = value.as_list().ok();
        let points = points.filter(|points| points.len() >= 3 && points.extent().depth == 2);
        let points =
            points.ok_or_else(|| value.type_error("a polygon (a list of 3 or more points)"))?;
        let mut reader = LengthReader::default();
        let corners = gather(cx, points.iter().map(|point| reader.point(cx, point)))?;
        let corners = corners.as_list()?.clone();
        Ok(Self { corners, reader })
    }

    /// Sums a function over the triangles that fan out from the first corner, each given by the
    /// two sides that meet there. So a small polygon far from the origin loses no digits.
    fn sum_over_fan(
        &self,
        cx: &Context,
        function: impl Fn(&Value, &Value) -> Result<Value>,
    ) -> Result<Value> {
        let side = |index: usize| subtract(cx, &self.corners[index], &self.corners[0]);
        let mut previous = side(1)?;
        let mut sum = Value::ZERO;
        for index in 2..self.corners.len() {
            let next = side(index)?;
            sum = add(cx, &sum, &function(&previous, &next)?)?;
            previous = next;
        }
        Ok(sum)
    }

    /// The vector at right angles to the polygon whose length is twice its area. In the plane it
    /// has only the one coordinate.
    fn normal(&self, cx: &Context) -> Result<Value> {
        let normal = self.sum_over_fan(cx, |a, b| spanned(cx, a, b))?;
        if vector(&normal)?.len() == 3 {
            self.require_flat(cx, &normal)?;
        }
        self.require_uncrossed(cx)?;
        Ok(normal)
    }

    /// Where sides cross, parts of the area cancel. Every pair is tried, so only in a polygon
    /// that is small enough to have been put in the wrong order by hand.
    fn require_uncrossed(&self, cx: &Context) -> Result<()> {
        const MAX_CHECKED: usize = 100;
        let (corners, count) = (&self.corners, self.corners.len());
        // In space, rounding can make sides that lie in one line seem to cross.
        let is_unclear = vector(&corners[0])?.len() > 2 && !corners.iter().all(Value::is_exact);
        if count > MAX_CHECKED || is_unclear {
            return Ok(());
        }
        // Whether the line of one side has the ends of another on its two sides.
        let parts = |line: usize, side: usize| -> Result<bool> {
            let towards = |corner: usize| subtract(cx, &corners[corner % count], &corners[line]);
            let along = towards(line + 1)?;
            let turn = |corner| spanned(cx, &along, &towards(corner)?);
            Ok(dot(cx, &turn(side)?, &turn(side + 1)?)?.real()?.is_negative())
        };
        for first in 0..count {
            for second in first + 2..count {
                if parts(first, second)? && parts(second, first)? {
                    return Err(Error::failed(format!(
                        "the sides from corners {first} and {second} cross"
                    ))
                    .with_hint("list the corners in order around the polygon"));
                }
            }
        }
        Ok(())
    }

    fn require_flat(&self, cx: &Context, normal: &Value) -> Result<()> {
        // Rounded coordinates leave a corner off the plane by far less than this part of the way.
        const LOG2_TOLERANCE: f64 = -26.0;
        let normal_size = square(cx, normal)?.log2() / 2.0;
        for corner in self.corners.iter() {
            let side = subtract(cx, corner, &self.corners[0])?;
            let height = dot(cx, &side, normal)?.real()?.clone();
            let tilt = height.log2() - normal_size - square(cx, &side)?.log2() / 2.0;
            if !height.is_zero() && (height.is_exact() || tilt > LOG2_TOLERANCE) {
                return Err(Error::failed("the corners are not in one plane"));
            }
        }
        Ok(())
    }
}

/// The cross product, as a vector even in the plane.
fn spanned(cx: &Context, a: &Value, b: &Value) -> Result<Value> {
    match cross(cx, a, b)? {
        vector @ Value::List(_) => Ok(vector),
        number => Value::list(vec![number]),
    }
}

fn area(cx: &Context, value: &Value) -> Result<Value> {
    let fine = &doubled(cx);
    let polygon = Polygon::read(fine, value)?;
    let twice = square(fine, &polygon.normal(fine)?)?.sqrt(&guarded(cx))?;
    polygon.reader.result(cx, twice.div(&Real::int(2), fine)?, 2)
}

fn perimeter(cx: &Context, value: &Value) -> Result<Value> {
    let fine = &doubled(cx);
    let Polygon { corners, reader } = Polygon::read(fine, value)?;
    let mut total = Real::ZERO;
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let side = square(fine, &subtract(fine, to, from)?)?.sqrt(&guarded(cx))?;
        total = total.add(&side, fine)?;
    }
    reader.result(cx, total, 1)
}

/// The mean of the triangles' centres, weighted by their signed areas.
fn centroid(cx: &Context, value: &Value) -> Result<Value> {
    let fine = &doubled(cx);
    let polygon = Polygon::read(fine, value)?;
    let normal = polygon.normal(fine)?;
    let weight = square(fine, &normal)?.mul(&Real::int(3), fine)?;
    if weight.is_zero() {
        return Err(Error::failed("the polygon has no area, and so no centroid"));
    }
    let moment = polygon.sum_over_fan(fine, |a, b| {
        multiply(fine, &add(fine, a, b)?, &dot(fine, &spanned(fine, a, b)?, &normal)?)
    })?;
    let centre = add(fine, &polygon.corners[0], &divide(fine, &moment, &weight.into())?)?;
    polygon.reader.result(cx, centre, 1)
}
