//! The map from a reference cell to a cell in space, which may be curved or distorted.

use super::vector::{Vector, add, cross, dot, norm, scale, sub};
use crate::concept::Mesh;
use crate::element::{CellType, MAX_NODES};

const Z: Vector = [0.0, 0.0, 1.0];
/// Tangents that span less than this share of the product of their lengths span nothing.
const FLAT: f64 = 1e-14;

/// A cell with its nodes taken relative to an origin, so that no digits are lost far from zero.
#[derive(Clone)]
pub struct CellMap {
    pub cell_type: CellType,
    nodes: [Vector; MAX_NODES],
}

/// The derivatives of the map at one point.
#[derive(Clone, Copy, Debug)]
pub struct Jacobian {
    /// `[reference axis][axis in space]`. Those past the cell's dimension are zero.
    pub tangents: [Vector; 3],
    dimension: usize,
}

impl CellMap {
    #[inline]
    pub fn new(cell_type: CellType, points: impl IntoIterator<Item = Vector>) -> Self {
        let mut nodes = [[0.0; 3]; MAX_NODES];
        for (slot, point) in nodes.iter_mut().zip(points) {
            *slot = point;
        }
        Self { cell_type, nodes }
    }

    /// `axes` are the mesh's, which an inner loop takes once.
    #[inline]
    pub fn around(origin: Vector, mesh: &Mesh, axes: [&[f64]; 3], cell: usize) -> Self {
        let (cell_type, nodes) = mesh.topology().cell(cell);
        Self::new(cell_type, nodes.iter().map(|&node| sub(point(axes, node), origin)))
    }

    /// Relative to the first of `nodes`.
    #[inline]
    pub fn of_nodes(cell_type: CellType, axes: [&[f64]; 3], nodes: &[u32]) -> Self {
        let origin = point(axes, nodes[0]);
        Self::new(cell_type, nodes.iter().map(|&node| sub(point(axes, node), origin)))
    }

    #[inline]
    pub fn nodes(&self) -> &[Vector] {
        &self.nodes[..self.cell_type.node_count()]
    }

    /// The longest distance from the first node to another.
    pub fn size(&self) -> f64 {
        let spans = self.nodes().iter().map(|&node| sub(node, self.nodes[0]));
        spans.map(|span| dot(span, span)).fold(0.0, f64::max).sqrt()
    }

    /// Whether its map is linear: a simplex whose later nodes are midway between their corners,
    /// within a share of its size.
    pub fn is_straight_simplex(&self, share: f64) -> bool {
        use CellType::{Seg2, Seg3, Tetra4, Tetra10, Tria3, Tria6};
        if !matches!(self.cell_type, Seg2 | Seg3 | Tria3 | Tria6 | Tetra4 | Tetra10) {
            return false;
        }
        let allowed = (share * self.size()).powi(2);
        (self.cell_type.corner_count()..self.cell_type.node_count()).all(|node| {
            let ends = self.cell_type.between(node);
            let straight = scale(add(self.nodes[ends[0]], self.nodes[ends[1]]), 0.5);
            let bulge = sub(self.nodes[node], straight);
            dot(bulge, bulge) <= allowed
        })
    }

    /// From the origin to the point at these reference coordinates.
    pub fn position(&self, at: Vector) -> Vector {
        let mut shapes = [0.0; MAX_NODES];
        self.cell_type.shape(at, &mut shapes[..self.cell_type.node_count()]);
        self.position_by(&shapes)
    }

    /// Likewise, where the shape functions are tabulated, as at a Gauss point.
    #[inline]
    pub fn position_by(&self, shapes: &[f64]) -> Vector {
        let terms = self.nodes().iter().zip(shapes);
        terms.fold([0.0; 3], |sum, (&node, &shape)| add(sum, scale(node, shape)))
    }

    #[inline]
    pub fn jacobian(&self, at: Vector) -> Jacobian {
        let mut gradients = [[0.0; 3]; MAX_NODES];
        self.cell_type.shape_gradients(at, &mut gradients[..self.cell_type.node_count()]);
        self.jacobian_by(&gradients)
    }

    /// Likewise, where the shape functions' gradients are tabulated.
    #[inline]
    pub fn jacobian_by(&self, gradients: &[Vector]) -> Jacobian {
        let terms = self.nodes().iter().copied().zip(gradients.iter().copied());
        Jacobian::new(self.cell_type.dimension(), terms)
    }
}

#[inline(always)]
fn point([x, y, z]: [&[f64]; 3], node: u32) -> Vector {
    [x[node as usize], y[node as usize], z[node as usize]]
}

impl Jacobian {
    /// From nodes, each with the gradient of its shape function. Those without one may be left out.
    #[inline]
    pub fn new(dimension: usize, terms: impl Iterator<Item = (Vector, Vector)>) -> Self {
        let [mut u, mut v, mut w] = [[0.0; 3]; 3];
        for (node, gradient) in terms {
            u = add(u, scale(node, gradient[0]));
            v = add(v, scale(node, gradient[1]));
            w = add(w, scale(node, gradient[2]));
        }
        Self { tangents: [u, v, w], dimension }
    }

    #[inline]
    pub fn of_tangents(dimension: usize, tangents: [Vector; 3]) -> Self {
        Self { tangents, dimension }
    }

    /// The length, area or volume in space for one of the reference cell.
    #[inline]
    pub fn measure(&self) -> f64 {
        match self.dimension {
            0 => 1.0,
            1 => norm(self.tangents[0]),
            2 => norm(self.normal()),
            _ => self.determinant().abs(),
        }
    }

    /// Negative in a solid that is inside out, and in a face that turns clockwise about Z.
    #[inline]
    pub fn determinant(&self) -> f64 {
        let [u, v, w] = self.tangents;
        dot(u, cross(v, if self.dimension == 2 { Z } else { w }))
    }

    /// Of a face, or to the right of a segment in the plane. It is as long as the measure.
    #[inline]
    pub fn normal(&self) -> Vector {
        let [u, v, _] = self.tangents;
        cross(u, if self.dimension == 1 { Z } else { v })
    }

    /// The gradient in space of a value that has these derivatives by the reference coordinates.
    /// On a line or a face it is tangent to the cell. `None` where the cell is flat.
    #[inline]
    pub fn gradient(&self, slopes: Vector) -> Option<Vector> {
        Some(self.gradient_map()?(slopes))
    }

    /// [`gradient`](Self::gradient) for many values at one point.
    #[inline]
    pub fn gradient_map(&self) -> Option<impl Fn(Vector) -> Vector + Copy + use<>> {
        let (rows, divisor) = self.inverse();
        let lengths: f64 = self.tangents[..self.dimension].iter().map(|&own| norm(own)).product();
        let [a, b, c] = rows.map(|row| row.map(|part| part / divisor));
        let to_space = move |[u, v, w]: Vector| add(add(scale(a, u), scale(b, v)), scale(c, w));
        (self.measure() > FLAT * lengths).then_some(to_space)
    }

    /// The move in reference coordinates that comes nearest to this move in space.
    #[inline]
    pub fn reference_move(&self, gap: Vector) -> Vector {
        let ([a, b, c], divisor) = self.inverse();
        scale([dot(a, gap), dot(b, gap), dot(c, gap)], 1.0 / divisor)
    }

    /// The rows of the inverse, or of the pseudo-inverse, and what they are to be divided by.
    #[inline]
    fn inverse(&self) -> ([Vector; 3], f64) {
        let ([u, v, w], none) = (self.tangents, [0.0; 3]);
        let rows = match self.dimension {
            0 => return ([none; 3], 1.0),
            1 => [u, none, none],
            2 => [cross(v, cross(u, v)), cross(cross(u, v), u), none],
            _ => [cross(v, w), cross(w, u), cross(u, v)],
        };
        (rows, dot(u, rows[0]))
    }
}
