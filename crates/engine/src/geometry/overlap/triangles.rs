//! The shadow of one triangle on another, with no branch.
//!
//! Two barycentric coordinates make the other triangle that of x > 0, y > 0 and x + y < 1. Each
//! edge of the shadow adds or takes away what lies below it there. The edges go side by side.

use wide::f64x4;

use super::pieces::Sides;

/// An area below this share of the widths that were summed is rounding.
const ROUNDING: f64 = 1e-15;

/// The parts of the edges between x = 0 and x = 1.
struct Edges {
    start: f64x4,
    /// Negative where an edge goes back.
    width: f64x4,
    /// Above y = 0, and above x + y = 1.
    floor: Above,
    roof: Above,
}

/// The part of an edge that is above a line.
struct Above {
    /// In shares of the edge.
    start: f64x4,
    length: f64x4,
    heights: [f64x4; 2],
}

impl Above {
    #[inline(always)]
    fn new([from, to]: [f64x4; 2]) -> Self {
        let heights = [from.fast_max(f64x4::ZERO), to.fast_max(f64x4::ZERO)];
        let span = from.abs() + to.abs() + f64x4::splat(f64::MIN_POSITIVE);
        let length = (heights[0] + heights[1]) / span;
        let start = from.simd_gt(f64x4::ZERO).select(f64x4::ZERO, f64x4::ONE - length);
        Self { start, length, heights }
    }

    /// The mean of the height along the edge.
    #[inline(always)]
    fn mean(&self) -> f64x4 {
        self.length * (self.heights[0] + self.heights[1]) * 0.5
    }

    /// That of the height times the share of the edge that lies behind.
    #[inline(always)]
    fn mean_by_way(&self) -> f64x4 {
        let [from, to] = self.heights;
        self.start * self.mean() + self.length * self.length * (from + to + to) * (1.0 / 6.0)
    }

    /// That of half its square.
    #[inline(always)]
    fn mean_half_square(&self) -> f64x4 {
        let [from, to] = self.heights;
        self.length * (from * from + from * to + to * to) * (1.0 / 6.0)
    }
}

impl Edges {
    #[inline(always)]
    fn new(sides: &Sides<3>) -> Self {
        // The fourth edge has no length.
        let ends = |[a, b, c, _]: [f64; 4]| {
            [f64x4::from_array([a, b, c, a]), f64x4::from_array([b, c, a, a])]
        };
        let (xs, ys) = (ends(sides.values[1]), ends(sides.values[2]));
        let clamp = |own: f64x4| own.fast_max(f64x4::ZERO).fast_min(f64x4::ONE);
        let (start, end) = (clamp(xs[0]), clamp(xs[1]));
        let run = xs[1] - xs[0];
        let run = run.simd_eq(f64x4::ZERO).select(f64x4::ONE, run);
        let y_at = |x: f64x4| ys[0] + clamp((x - xs[0]) / run) * (ys[1] - ys[0]);
        let (from, to) = (y_at(start), y_at(end));
        let roof = Above::new([from - (f64x4::ONE - start), to - (f64x4::ONE - end)]);
        Self { start, width: end - start, floor: Above::new([from, to]), roof }
    }

    /// It has the sign of the way that the shadow turns.
    #[inline(always)]
    fn area(&self) -> Option<f64> {
        let area = sum(self.width * (self.floor.mean() - self.roof.mean()));
        (area.abs() > ROUNDING * sum(self.width.abs())).then_some(area)
    }
}

#[inline(always)]
fn sum(lanes: f64x4) -> f64 {
    let [a, b, c, _] = lanes.to_array();
    a + b + c
}

/// The share of a triangle that another's shadow covers, given its corners as the walls see them.
#[inline]
pub fn share(sides: &Sides<3>) -> Option<f64> {
    Some(2.0 * Edges::new(sides).area()?.abs())
}

/// With the weights of the second and third corner at the centroid of that part.
#[inline]
pub fn share_and_centre(sides: &Sides<3>) -> Option<(f64, [f64; 2])> {
    let edges = Edges::new(sides);
    let area = edges.area()?;
    let Edges { start, width, floor, roof } = edges;
    let by_x =
        start * (floor.mean() - roof.mean()) + width * (floor.mean_by_way() - roof.mean_by_way());
    let by_roof = (f64x4::ONE - start) * roof.mean() - width * roof.mean_by_way();
    let by_y = floor.mean_half_square() - roof.mean_half_square() - by_roof;
    let weight = |moment: f64x4| (sum(width * moment) / area).clamp(0.0, 1.0);
    Some((2.0 * area.abs(), [weight(by_x), weight(by_y)]))
}
