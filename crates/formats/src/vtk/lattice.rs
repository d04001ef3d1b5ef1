//! Structured grids. Their nodes run along X first, then Y, then Z, and so do their cells.

use super::piece::{Array, Cells, Piece};
use engine::context::Context;
use engine::element::CellType::{self, Hexa8, Poi1, Quad4, Seg2};
use engine::element::vector::{Vector, cross, dot, sub};
use engine::error::{Result, refuse};

/// Where the nodes of an image are.
pub struct Image {
    pub origin: Vector,
    pub spacing: Vector,
    /// Row by row. Its columns are the grid's axes.
    pub direction: [f64; 9],
}

impl Default for Image {
    fn default() -> Self {
        let direction = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
        Self { origin: [0.0; 3], spacing: [1.0; 3], direction }
    }
}

/// The first and the last index of the nodes along each axis.
#[derive(Clone, Copy)]
pub struct Extent([f64; 6]);

impl Extent {
    pub fn new(ends: [f64; 6]) -> Result<Self> {
        if ends.iter().any(|end| end.fract() != 0.0 || end.abs() > 1e12) {
            refuse!(BadFile, "{ends:?} is not the extent of a grid");
        }
        Ok(Self(ends))
    }

    /// From the number of nodes along each axis.
    pub fn of_sizes([x, y, z]: [f64; 3]) -> Result<Self> {
        Self::new([0.0, x - 1.0, 0.0, y - 1.0, 0.0, z - 1.0])
    }

    pub fn sizes(self) -> [usize; 3] {
        [0, 2, 4].map(|at| (self.0[at + 1] - self.0[at] + 1.0) as usize)
    }

    /// It still lacks its points.
    pub fn piece<'a>(self) -> Piece<'a> {
        let sizes = self.sizes();
        let nodes = sizes.into_iter().fold(1, usize::saturating_mul);
        let cells = cells_along(sizes).into_iter().fold(1, usize::saturating_mul).min(nodes);
        Piece { counts: [nodes, cells], cells: Cells::Lattice(sizes), ..Piece::default() }
    }

    pub fn image_points<'a>(self, context: &'a dyn Context, image: &Image) -> Array<'a> {
        let Image { origin, spacing, direction } = *image;
        Array::made("points", 3, move |count| {
            points(context, self.sizes(), count, |index| {
                let along = [0, 1, 2].map(|axis| self.0[2 * axis] + index[axis] as f64);
                let offset = [0, 1, 2].map(|axis| along[axis] * spacing[axis]);
                let rows = direction.as_chunks().0;
                [0, 1, 2].map(|axis| origin[axis] + dot(rows[axis], offset))
            })
        })
    }

    /// `axes` hold the coordinates along X, Y and Z.
    pub fn rectilinear_points<'a>(
        self,
        context: &'a dyn Context,
        axes: [Array<'a>; 3],
    ) -> Array<'a> {
        Array::made("points", 3, move |count| {
            let sizes = self.sizes();
            let read = |axis: usize| match axes[axis].components {
                1 => axes[axis].read(context, sizes[axis]),
                other => refuse!(BadFile, "the coordinates of an axis have {other} components"),
            };
            let values = [read(0)?, read(1)?, read(2)?];
            points(context, sizes, count, |index| [0, 1, 2].map(|axis| values[axis][index[axis]]))
        })
    }
}

fn cells_along(sizes: [usize; 3]) -> [usize; 3] {
    sizes.map(|size| size.saturating_sub(1).max(1))
}

fn indices([x, y, z]: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
    (0..z).flat_map(move |k| (0..y).flat_map(move |j| (0..x).map(move |i| [i, j, k])))
}

fn points(
    context: &dyn Context,
    sizes: [usize; 3],
    count: usize,
    point: impl Fn([usize; 3]) -> Vector,
) -> Result<Vec<f64>> {
    context.limits().check_upload_bytes("the size of the grid's points", 8 * count as u64)?;
    context.reserve(8 * count as u64)?;
    let mut values = Vec::with_capacity(count);
    values.extend(indices(sizes).flat_map(point));
    Ok(values)
}

/// Gives the type of the cells, and their nodes. Hexahedra come right side out, whichever hand the
/// grid's axes are of.
pub fn cells(
    context: &dyn Context,
    sizes: [usize; 3],
    point: impl Fn(usize) -> Vector,
) -> Result<(CellType, Vec<u32>)> {
    let strides = [1, sizes[0], sizes[0] * sizes[1]];
    let firsts =
        || indices(cells_along(sizes)).map(|[i, j, k]| i + j * strides[1] + k * strides[2]);
    let steps: Vec<_> = (0..3).filter(|&axis| sizes[axis] > 1).map(|axis| strides[axis]).collect();
    let (cell_type, corners) = match steps[..] {
        [a] => (Seg2, vec![0, a]),
        [a, b] => (Quad4, vec![0, a, a + b, b]),
        [a, b, c] => {
            let volume = |first: usize| {
                let edge = |step: usize| sub(point(first + step), point(first));
                dot(cross(edge(a), edge(b)), edge(c))
            };
            let (a, b) = if firsts().map(volume).sum::<f64>() < 0.0 { (b, a) } else { (a, b) };
            (Hexa8, vec![0, a, a + b, b, c, a + c, a + b + c, b + c])
        }
        _ => (Poi1, vec![0]),
    };
    let count = cells_along(sizes).iter().product::<usize>() * corners.len();
    context.reserve(4 * count as u64)?;
    let nodes = firsts().flat_map(|first| corners.iter().map(move |step| (first + step) as u32));
    Ok((cell_type, nodes.collect()))
}
