//! A chart as plain data, for a host to draw.

/// Both coordinates are finite.
pub type Point = (f64, f64);

#[derive(Clone, Debug)]
pub struct Chart {
    /// What a batch run prints above it.
    pub title: String,
    pub captions: Captions,
    /// Whether its lines join up data, so that their corners are worth marking.
    pub joins_data: bool,
    pub series: Vec<Series>,
    /// The part that is worth showing first. Points may lie outside it.
    pub viewport: Viewport,
}

/// What a chart says of itself on the screen and in a report. Any part may be empty.
#[derive(Clone, Debug, Default)]
pub struct Captions {
    /// It takes the place of the title.
    pub heading: String,
    pub x: Axis,
    pub y: Axis,
}

#[derive(Clone, Debug, Default)]
pub struct Axis {
    pub name: String,
    pub unit: String,
}

impl Chart {
    pub fn heading(&self) -> &str {
        if self.captions.heading.is_empty() { &self.title } else { &self.captions.heading }
    }
}

impl Axis {
    /// As in "height (m)".
    pub fn title(&self) -> String {
        match (self.name.as_str(), self.unit.as_str()) {
            (only, "") | ("", only) => only.to_owned(),
            (name, unit) => format!("{name} ({unit})"),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Series {
    /// A function's graph or a list's values: runs of joined points, with a gap between runs.
    Line {
        name: String,
        runs: Vec<Vec<Point>>,
    },
    Dots(Vec<Point>),
    /// Each count is of the values from its edge up to, but not including, the next.
    Bars {
        edges: Vec<f64>,
        counts: Vec<usize>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub x: Span,
    pub y: Span,
}

/// A stretch of an axis. Its length is finite, and long enough for doubles to divide it up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    low: f64,
    high: f64,
}

/// The largest coordinate, which leaves room to pad a span and to take its length.
pub const LARGEST: f64 = 1e305;
/// The shortest span, and the shortest as a share of its distance from zero.
const SHORTEST: f64 = 1e-290;
const FINEST: f64 = 1e-13;

impl Span {
    /// The span between two numbers, widened if they are too close to tell apart.
    pub fn new(a: f64, b: f64) -> Self {
        let (a, b) = (a.clamp(-LARGEST, LARGEST), b.clamp(-LARGEST, LARGEST));
        let span = Self { low: a.min(b), high: a.max(b) };
        if Self::can_hold(a, b) {
            return span;
        }
        let middle = span.at(0.5);
        let reach = (middle.abs() / 10.0).max(1.0);
        Self { low: middle - reach, high: middle + reach }
    }

    /// Whether the two are far enough apart to be a span's ends.
    pub fn can_hold(a: f64, b: f64) -> bool {
        (a - b).abs() >= (a.abs() * FINEST).max(SHORTEST)
    }

    /// The least span that holds every value, if there is any.
    pub fn around(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let ends = values.into_iter().map(|value| (value, value));
        let (low, high) = ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        Some(Self::new(low, high))
    }

    pub fn low(self) -> f64 {
        self.low
    }

    pub fn high(self) -> f64 {
        self.high
    }

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    /// The value so far along, from 0 at the low end to 1 at the high one.
    pub fn at(self, share: f64) -> f64 {
        self.low * (1.0 - share) + self.high * share
    }

    /// How far along a value is: the inverse of `at`.
    pub fn share_of(self, value: f64) -> f64 {
        (value - self.low) / self.length()
    }

    /// Moved up by a share of its length. At the end of the range it stays.
    pub fn panned(self, share: f64) -> Self {
        self.part(share, 1.0 + share)
    }

    /// So many times as long, about its middle. At the finest or the widest it stays.
    pub fn zoomed(self, factor: f64) -> Self {
        self.part(0.5 - factor / 2.0, 0.5 + factor / 2.0)
    }

    fn part(self, from: f64, to: f64) -> Self {
        let (low, high) = (self.at(from), self.at(to));
        match -LARGEST <= low && high <= LARGEST && Self::can_hold(low, high) {
            true => Self { low, high },
            false => self,
        }
    }
}

/// A round distance: 1, 2 or 5 times a power of ten.
#[derive(Clone, Copy, Debug)]
pub struct Spacing {
    pub digit: i64,
    pub exponent: i32,
}

impl Spacing {
    /// The shortest one that is not below a positive length.
    pub fn covering(length: f64) -> Self {
        let exponent = length.log10().floor() as i32;
        let steps = [1, 2, 5].map(|digit| Self { digit, exponent });
        let enough = |step: &Self| step.times(1) >= length * (1.0 - 1e-9);
        steps.into_iter().find(enough).unwrap_or(Self { digit: 1, exponent: exponent + 1 })
    }

    /// The double that is nearest to a multiple, so that 3 steps of 0.1 equal a typed 0.3.
    pub fn times(self, count: i64) -> f64 {
        let text = format!("{}e{}", count * self.digit, self.exponent);
        text.parse().unwrap_or_default()
    }

    /// How many whole steps lie below a value.
    pub fn floor(self, value: f64) -> i64 {
        let near = (value / self.times(1)).round() as i64;
        near - i64::from(self.times(near) > value)
    }
}
