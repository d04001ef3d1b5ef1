//! Boxes that lie askew to the axes, and so fit thin cells in any direction.

use super::vector::{Vector, add, apply, cross, dot, norm, scale, sub};

pub type Axes = [Vector; 3];

pub const GLOBAL: Axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

#[derive(Clone, Copy)]
pub struct OrientedBox {
    /// Of length 1, and square to each other.
    pub axes: Axes,
    /// Along those axes.
    pub low: Vector,
    pub high: Vector,
}

/// Along the corner that is furthest from the first, then towards the one furthest off that line.
pub fn axes_of(corners: impl Iterator<Item = Vector> + Clone) -> Axes {
    let origin = corners.clone().next().unwrap_or_default();
    let spans = corners.map(move |corner| sub(corner, origin));
    let Some(along) = longest(spans.clone()) else { return GLOBAL };
    // Corners on one line leave only rounding, which need not be square to it.
    let normal = longest(spans.map(|span| cross(along, span)))
        .filter(|&normal| dot(normal, along).abs() < 1e-3)
        .or_else(|| longest(GLOBAL.into_iter().map(|axis| cross(along, axis))));
    let Some(across) = normal.and_then(|normal| longest(std::iter::once(cross(normal, along))))
    else {
        return GLOBAL;
    };
    [along, across, cross(along, across)]
}

/// Its direction, if it has one.
#[inline(always)]
fn longest(vectors: impl Iterator<Item = Vector>) -> Option<Vector> {
    let (mut found, mut square) = ([0.0; 3], 0.0);
    for vector in vectors {
        if dot(vector, vector) >= square {
            (found, square) = (vector, dot(vector, vector));
        }
    }
    let length = square.sqrt();
    length.is_normal().then(|| scale(found, 1.0 / length))
}

impl OrientedBox {
    /// The smallest box around all of these, among those with the axes of one of them.
    pub fn around(boxes: &[Self]) -> Self {
        let candidates = boxes.iter().map(|own| Self::along(own.axes, boxes));
        candidates.min_by(|a, b| a.surface().total_cmp(&b.surface())).unwrap_or(boxes[0])
    }

    fn along(axes: Axes, boxes: &[Self]) -> Self {
        let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
        for own in boxes {
            let (centre, half) =
                (scale(add(own.low, own.high), 0.5), scale(sub(own.high, own.low), 0.5));
            for axis in 0..3 {
                let [a, b, c] = apply(&own.axes, axes[axis]);
                let (middle, reach) =
                    (dot(centre, [a, b, c]), dot(half, [a.abs(), b.abs(), c.abs()]));
                low[axis] = if middle - reach < low[axis] { middle - reach } else { low[axis] };
                high[axis] = if middle + reach > high[axis] { middle + reach } else { high[axis] };
            }
        }
        Self { axes, low, high }.widened()
    }

    /// By what rounding may have taken from coordinates of its size.
    pub fn widened(self) -> Self {
        let slack = 32.0 * f64::EPSILON * norm(self.low).max(norm(self.high));
        Self { low: self.low.map(|x| x - slack), high: self.high.map(|x| x + slack), ..self }
    }

    fn surface(&self) -> f64 {
        let [a, b, c] = sub(self.high, self.low);
        a * b + b * c + c * a
    }

    #[inline]
    pub fn squared_distance(&self, point: Vector) -> f64 {
        let gap = |axis: usize| {
            let at = dot(point, self.axes[axis]);
            (self.low[axis] - at).max(at - self.high[axis]).max(0.0)
        };
        (0..3).map(|axis| gap(axis).powi(2)).sum()
    }
}
