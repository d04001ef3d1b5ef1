//! Lagrange shape functions. Each is written once, and differentiated by dual numbers.

use std::array::from_fn;

use super::CellType::{self, *};
use super::dual::{Dual, Number};

impl CellType {
    /// Writes each node's shape function at a reference point to the start of `out`.
    pub fn shape(self, point: [f64; 3], out: &mut [f64]) {
        let out = &mut out[..self.node_count()];
        evaluate(self, point, |node, value| out[node] = value);
    }

    /// Writes each node's derivatives by the reference coordinates to the start of `out`.
    pub fn shape_gradients(self, point: [f64; 3], out: &mut [[f64; 3]]) {
        let out = &mut out[..self.node_count()];
        let variables = from_fn(|axis| Dual {
            value: point[axis],
            gradient: from_fn(|other| if other == axis { 1.0 } else { 0.0 }),
        });
        evaluate(self, variables, |node, dual: Dual| out[node] = dual.gradient);
    }
}

/// Every arm names its type as a constant, so that its loops unroll and its tables fold away.
#[inline(always)]
fn evaluate<T: Number>(cell: CellType, point: [T; 3], mut put: impl FnMut(usize, T)) {
    let [x, y, z] = point;
    match cell {
        Poi1 => put(0, T::from(1.0)),
        Seg2 => multilinear(Seg2, point, put),
        Quad4 => multilinear(Quad4, point, put),
        Hexa8 => multilinear(Hexa8, point, put),
        Seg3 => multiquadratic(Seg3, point, put),
        Quad9 => multiquadratic(Quad9, point, put),
        Hexa27 => multiquadratic(Hexa27, point, put),
        Quad8 => serendipity(Quad8, point, put),
        Hexa20 => serendipity(Hexa20, point, put),
        Seg4 => cubic_segment(x, put),
        Tria3 => simplex(Tria3, &[(x + y).complement(), x, y], put),
        Tria6 => simplex(Tria6, &[(x + y).complement(), x, y], put),
        Tria7 => triangle_with_bubble([(x + y).complement(), x, y], put),
        Tetra4 => simplex(Tetra4, &[y, z, (x + y + z).complement(), x], put),
        Tetra10 => simplex(Tetra10, &[y, z, (x + y + z).complement(), x], put),
        Penta6 => prism(Penta6, point, put),
        Penta15 => prism(Penta15, point, put),
        Penta18 => prism(Penta18, point, put),
        Pyram5 => pyramid(Pyram5, point, put),
        Pyram13 => pyramid(Pyram13, point, put),
    }
}

/// The linear function on [-1, 1] that is 1 at the end `node`.
#[inline(always)]
fn linear<T: Number>(x: T, node: f64) -> T {
    x * (0.5 * node) + 0.5
}

/// The parabola through -1, 0 and 1 that is 1 at `node`.
#[inline(always)]
fn parabola<T: Number>(x: T, node: f64) -> T {
    if node == 0.0 { (x * x).complement() } else { x * (x + node) * 0.5 }
}

/// The product over the cell's axes of `factor(coordinate, the node's coordinate)`.
#[inline(always)]
fn product<T: Number>(
    cell: CellType,
    point: [T; 3],
    node: &[f64; 3],
    factor: impl Fn(T, f64) -> T,
) -> T {
    (1..cell.dimension())
        .fold(factor(point[0], node[0]), |product, axis| product * factor(point[axis], node[axis]))
}

#[inline(always)]
fn multilinear<T: Number>(cell: CellType, point: [T; 3], mut put: impl FnMut(usize, T)) {
    for (index, node) in cell.reference_nodes().iter().enumerate() {
        put(index, product(cell, point, node, linear));
    }
}

#[inline(always)]
fn multiquadratic<T: Number>(cell: CellType, point: [T; 3], mut put: impl FnMut(usize, T)) {
    for (index, node) in cell.reference_nodes().iter().enumerate() {
        put(index, product(cell, point, node, parabola));
    }
}

#[inline(always)]
fn serendipity<T: Number>(cell: CellType, point: [T; 3], mut put: impl FnMut(usize, T)) {
    let factor = |x, node| if node == 0.0 { parabola(x, node) } else { linear(x, node) };
    for (index, node) in cell.reference_nodes().iter().enumerate() {
        let mut value = product(cell, point, node, factor);
        if index < cell.corner_count() {
            let start = T::from(1.0 - cell.dimension() as f64);
            value = value
                * (0..cell.dimension()).fold(start, |sum, axis| sum + point[axis] * node[axis]);
        }
        put(index, value);
    }
}

#[inline(always)]
fn cubic_segment<T: Number>(x: T, mut put: impl FnMut(usize, T)) {
    let nodes = Seg4.reference_nodes();
    for (index, [own, ..]) in nodes.iter().enumerate() {
        let others = nodes.iter().map(|node| node[0]).filter(|other| other != own);
        let factors = others.map(|other| (x + -other) * (1.0 / (own - other)));
        put(index, factors.fold(T::from(1.0), |product, factor| product * factor));
    }
}

/// The quadratic function of a simplex that is 1 midway between two corners, or at one.
#[inline(always)]
fn quadratic<T: Number>(barycentric: &[T], first: usize, second: usize) -> T {
    let (a, b) = (barycentric[first], barycentric[second]);
    if first == second { a * (a * 2.0 + -1.0) } else { a * b * 4.0 }
}

/// Two corners that a node lies midway between: twice itself for a corner, and a diagonal for
/// the centre of a quadrangular face.
#[inline(always)]
fn ends(cell: CellType, node: usize) -> (usize, usize) {
    match cell.between(node) {
        [] => (node, node),
        corners => (corners[0], corners[corners.len() / 2]),
    }
}

#[inline(always)]
fn simplex<T: Number>(cell: CellType, barycentric: &[T], mut put: impl FnMut(usize, T)) {
    for node in 0..cell.node_count() {
        let (first, second) = ends(cell, node);
        let is_linear = cell == cell.linear();
        put(
            node,
            if is_linear { barycentric[node] } else { quadratic(barycentric, first, second) },
        );
    }
}

#[inline(always)]
fn triangle_with_bubble<T: Number>(barycentric: [T; 3], mut put: impl FnMut(usize, T)) {
    let bubble = barycentric[0] * barycentric[1] * barycentric[2];
    simplex(Tria6, &barycentric, |node, value| {
        put(node, value + bubble * if node < 3 { 3.0 } else { -12.0 });
    });
    put(6, bubble * 27.0);
}

#[inline(always)]
fn prism<T: Number>(cell: CellType, [x, y, z]: [T; 3], mut put: impl FnMut(usize, T)) {
    let triangle = [y, z, (y + z).complement()];
    for (node, &[level, ..]) in cell.reference_nodes().iter().enumerate() {
        let (first, second) = ends(cell, node);
        let (first, second) = (first % 3, second % 3);
        let own = triangle[first];
        let value = match cell {
            Penta6 => own * linear(x, level),
            Penta18 => quadratic(&triangle, first, second) * parabola(x, level),
            _ if level == 0.0 => own * parabola(x, level),
            _ if first == second => own * linear(x, level) * (own * 2.0 + x * level + -2.0),
            _ => quadratic(&triangle, first, second) * linear(x, level),
        };
        put(node, value);
    }
}

#[inline(always)]
fn pyramid<T: Number>(cell: CellType, [x, y, z]: [T; 3], mut put: impl FnMut(usize, T)) {
    /// Nearer to the apex, the rational term takes its limit along the axis, which is 0.
    const APEX: f64 = 1e-14;
    let depth = z.complement();
    let rational =
        if depth.value().abs() < APEX { T::from(0.0) } else { (x * x - y * y) * depth.inverse() };
    let towards = [x, y, x * -1.0, y * -1.0];
    let base: [T; 4] = from_fn(|corner| {
        (depth + towards[corner] * 2.0 + rational * if corner % 2 == 0 { 1.0 } else { -1.0 }) * 0.25
    });
    if cell == Pyram5 {
        (0..4).for_each(|corner| put(corner, base[corner]));
        return put(4, z);
    }
    for corner in 0..4 {
        put(corner, base[corner] * (towards[corner] * 2.0 + -1.0));
        put(5 + corner, base[corner] * (depth - towards[corner] + towards[(corner + 1) % 4]) * 2.0);
        put(9 + corner, base[corner] * z * 4.0);
    }
    put(4, z * (z * 2.0 + -1.0));
}
