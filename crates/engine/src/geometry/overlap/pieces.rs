//! A cell in space as convex pieces with flat sides.

use wide::f64x4;

use super::simplices::{EIGHT_OF_TETRA10, Simplices};
use crate::concept::Mesh;
use crate::element::CellType::{self, Hexa8, Penta6, Quad4, Tetra4, Tetra10, Tria3};
use crate::geometry::cell_map::CellMap;
use crate::geometry::vector::{Vector, add, bounds, cross, dot, gap, norm, scale, sub};

/// A side is flat, or an edge straight, if it is so within this share of its cell's size.
const FLAT: f64 = 1e-11;
/// A piece with less than this share of a cube of its cell's size has no measure.
const EMPTY: f64 = 1e-16;
/// Where a wall has a smaller value, only rounding keeps a point off it.
const ON_WALL: f64 = 1e-14;

/// A linear function of the position, which is 0 on one side of a piece and at most 1 in it.
#[derive(Clone, Copy, Default)]
pub struct Wall {
    pub slope: Vector,
    offset: f64,
}

impl Wall {
    /// It is 0 at `on` and 1 at `opposite`.
    #[inline]
    fn new(normal: Vector, on: Vector, opposite: Vector) -> Self {
        let slope = scale(normal, 1.0 / dot(normal, sub(opposite, on)));
        Self { slope, offset: -dot(slope, on) }
    }

    #[inline]
    pub fn at(&self, point: Vector) -> f64 {
        dot(self.slope, point) + self.offset
    }

    /// Likewise, but a point that only rounding keeps off the wall is on it.
    #[inline]
    pub fn side_of(&self, point: Vector) -> f64 {
        let value = self.at(point);
        if value.abs() >= ON_WALL { value } else { 0.0 }
    }
}

pub struct Piece {
    /// A linear cell type.
    pub shape: CellType,
    corners: [u8; 8],
    walls: [Wall; 6],
    wall_count: usize,
    pub bounds: [Vector; 2],
    /// Negative where a badly warped cell folds over itself.
    pub measure: f64,
    /// Of a face, with length 1, on the side of its cell's.
    pub normal: Vector,
    /// Of a face: a ball that holds it.
    pub centre: Vector,
    pub radius: f64,
    /// `[axis][corner]`, of a simplex. A triangle has its first corner twice.
    points: [[f64; 4]; 3],
}

/// The corners of one simplex, as the walls of another see them.
pub struct Sides<const WALLS: usize> {
    /// `[wall][corner]`.
    pub values: [[f64; 4]; WALLS],
    /// One bit for each wall that has a corner behind it.
    pub cutting: u32,
}

impl Piece {
    /// Among the vertices of its cell.
    #[inline]
    pub fn corners(&self) -> &[u8] {
        &self.corners[..self.shape.node_count()]
    }

    /// Those of a face stand upright on it. Those of a simplex are its barycentric coordinates, in
    /// the order of its corners.
    #[inline]
    pub fn walls(&self) -> &[Wall] {
        &self.walls[..self.wall_count]
    }

    /// Where one of its first corners is.
    #[inline]
    pub fn point(&self, corner: usize) -> Vector {
        let [x, y, z] = &self.points;
        [x[corner], y[corner], z[corner]]
    }

    /// Both are simplices, and `shift` moves the other. `None` if it is all behind one wall.
    #[inline(always)]
    pub fn sides_of<const WALLS: usize>(
        &self,
        other: &Self,
        shift: Vector,
    ) -> Option<Sides<WALLS>> {
        let x = f64x4::from_array(other.points[0]) + shift[0];
        let y = f64x4::from_array(other.points[1]) + shift[1];
        let z = f64x4::from_array(other.points[2]) + shift[2];
        let mut sides = Sides { values: [[0.0; 4]; WALLS], cutting: 0 };
        let mut is_apart = false;
        for wall in 0..WALLS {
            let Wall { slope, offset } = self.walls[wall];
            let values = x * slope[0] + y * slope[1] + z * slope[2] + offset;
            // `any` would branch.
            is_apart |= values.simd_ge(f64x4::splat(ON_WALL)).to_bitmask() == 0;
            let is_cutting = values.simd_le(f64x4::splat(-ON_WALL)).to_bitmask() != 0;
            sides.cutting |= u32::from(is_cutting) << wall;
            sides.values[wall] = values.to_array();
        }
        if is_apart {
            return None;
        }
        Some(sides)
    }
}

#[derive(Default)]
pub struct Pieces {
    pub cell: Option<usize>,
    /// All positions are taken from it, so that no digits are lost far from zero.
    pub origin: Vector,
    /// Those of the cell's [`Simplices`], unless it was cut for measures alone.
    pub vertices: Vec<Vector>,
    /// At most 64.
    pub list: Vec<Piece>,
    pub bounds: [Vector; 2],
    /// The diagonal of its bounds.
    pub size: f64,
    pub measure: f64,
    /// Whether its pieces are tetrahedra from its faces to its centre, and none is flat or folded.
    pub is_star: bool,
}

impl Pieces {
    /// Where only measures are wanted, a convex cell with flat sides stays in one piece.
    pub fn cut(&mut self, mesh: &Mesh, cell: usize, for_measures: bool) {
        let (mut cell_type, nodes) = mesh.topology().cell(cell);
        let map = CellMap::of_nodes(cell_type, mesh.axes(), nodes);
        (self.cell, self.origin) = (Some(cell), mesh.point(nodes[0] as usize));
        self.is_star = false;
        self.list.clear();
        self.vertices.clear();
        self.vertices.extend(map.nodes());
        self.measure_bounds();
        if for_measures && self.is_straight(cell_type) {
            cell_type = cell_type.linear();
            self.vertices.truncate(cell_type.node_count());
            if let Some(whole) = self.whole(cell_type) {
                self.measure = whole.measure;
                self.list.reserve_exact(1);
                self.list.push(whole);
                return;
            }
        }
        let (simplices, count) = (Simplices::of(cell_type), cell_type.node_count());
        let centres = simplices.shapes.chunks(count).skip(count);
        self.vertices.extend(centres.map(|shapes| map.position_by(shapes)));
        if self.vertices.len() > count {
            self.measure_bounds();
        }
        let listed = match cell_type {
            Tetra10 if for_measures => &EIGHT_OF_TETRA10[..],
            _ => &simplices.corners[..],
        };
        self.list.reserve_exact(listed.len());
        for &corners in listed {
            let piece = match cell_type.dimension() {
                2 => self.triangle(corners),
                _ => self.tetrahedron(corners),
            };
            self.list.extend(piece);
        }
        self.orient(cell_type.dimension());
        self.is_star = cell_type.dimension() == 3
            && cell_type != Tetra4
            && self.list.len() == simplices.corners.len()
            && self.list.iter().all(|piece| piece.measure > 0.0);
    }

    fn measure_bounds(&mut self) {
        self.bounds = bounds(self.vertices.iter().copied());
        self.size = norm(sub(self.bounds[1], self.bounds[0]));
    }

    fn is_straight(&self, cell_type: CellType) -> bool {
        (cell_type.corner_count()..cell_type.node_count()).all(|node| {
            let ends = cell_type.between(node);
            let sum = ends.iter().map(|&end| self.vertices[end]).fold([0.0; 3], add);
            gap(self.vertices[node], scale(sum, 1.0 / ends.len() as f64)) <= FLAT * self.size
        })
    }

    /// Makes the cell's measure positive, whichever way it turns.
    fn orient(&mut self, dimension: usize) {
        if dimension == 2 {
            let areas = self.list.iter().map(|piece| scale(piece.normal, piece.measure));
            let whole = areas.fold([0.0; 3], add);
            for piece in self.list.iter_mut().filter(|piece| dot(piece.normal, whole) < 0.0) {
                (piece.measure, piece.normal) = (-piece.measure, scale(piece.normal, -1.0));
            }
        }
        self.measure = self.list.iter().map(|piece| piece.measure).sum();
        if self.measure < 0.0 {
            self.list.iter_mut().for_each(|piece| piece.measure = -piece.measure);
            self.measure = -self.measure;
        }
    }

    #[inline(always)]
    fn piece(&self, shape: CellType, listed: &[u8], walls: &[Wall], measure: f64) -> Piece {
        let points = listed.iter().map(|&corner| self.vertices[usize::from(corner)]);
        let mut piece = Piece {
            shape,
            corners: [0; 8],
            walls: Default::default(),
            wall_count: walls.len(),
            bounds: bounds(points.clone()),
            measure,
            normal: [0.0; 3],
            centre: [0.0; 3],
            radius: 0.0,
            points: [[0.0; 4]; 3],
        };
        piece.corners[..listed.len()].copy_from_slice(listed);
        piece.walls[..walls.len()].copy_from_slice(walls);
        for corner in 0..4 {
            let point = self.vertices[usize::from(listed[corner % listed.len()])];
            (0..3).for_each(|axis| piece.points[axis][corner] = point[axis]);
        }
        if matches!(shape, Tria3 | Quad4) {
            let centre = scale(points.clone().fold([0.0; 3], add), 1.0 / listed.len() as f64);
            let squares = points.map(|point| dot(sub(point, centre), sub(point, centre)));
            piece.radius = squares.fold(0.0, f64::max).sqrt();
            piece.centre = centre;
        }
        piece
    }

    fn triangle(&self, corners: [u8; 4]) -> Option<Piece> {
        let [a, b, c, _] = corners.map(|corner| self.vertices[usize::from(corner)]);
        let across = cross(sub(b, a), sub(c, a));
        let area = norm(across) / 2.0;
        (area > EMPTY * self.size.powi(2)).then(|| {
            let normal = scale(across, 0.5 / area);
            let wall = |own, from, to| Wall::new(cross(normal, sub(to, from)), from, own);
            let walls = [wall(a, b, c), wall(b, c, a), wall(c, a, b)];
            Piece { normal, ..self.piece(Tria3, &corners[..3], &walls, area) }
        })
    }

    fn tetrahedron(&self, corners: [u8; 4]) -> Option<Piece> {
        let [a, b, c, d] = corners.map(|corner| self.vertices[usize::from(corner)]);
        let volume = dot(cross(sub(b, a), sub(c, a)), sub(d, a)) / 6.0;
        (volume.abs() > EMPTY * self.size.powi(3)).then(|| {
            let wall = |own, p, q, r| Wall::new(cross(sub(q, p), sub(r, p)), p, own);
            let walls = [wall(a, b, c, d), wall(b, a, c, d), wall(c, a, b, d), wall(d, a, b, c)];
            self.piece(Tetra4, &corners, &walls, volume)
        })
    }

    /// The cell as one piece, if it is convex and its sides are flat.
    fn whole(&self, shape: CellType) -> Option<Piece> {
        if !matches!(shape, Quad4 | Penta6 | Hexa8) {
            return None;
        }
        let (at, sides) = (&self.vertices[..], shape.sides());
        let doubled_area = |nodes: &[usize]| {
            cross(sub(at[nodes[2]], at[nodes[0]]), sub(at[nodes[nodes.len() - 1]], at[nodes[1]]))
        };
        let (mut walls, mut measure, mut normal) = ([Wall::default(); 6], 0.0, [0.0; 3]);
        if shape == Quad4 {
            let across = doubled_area(&[0, 1, 2, 3]);
            measure = norm(across) / 2.0;
            normal = scale(across, 0.5 / measure);
            if measure == 0.0 || dot(normal, at[1]).abs() > FLAT * self.size {
                return None;
            }
        }
        for (wall, side) in walls.iter_mut().zip(sides) {
            let on = at[side.nodes[0]];
            let across = match shape {
                Quad4 => cross(sub(at[side.nodes[1]], on), normal),
                _ => doubled_area(side.nodes),
            };
            let height = |node: usize| dot(across, sub(at[node], on));
            let furthest =
                (0..at.len()).max_by(|&a, &b| height(a).abs().total_cmp(&height(b).abs()))?;
            let (slack, way) = (FLAT * self.size * norm(across), height(furthest).signum());
            let is_sound = |node: usize| match side.nodes.contains(&node) {
                true => height(node).abs() <= slack,
                false => way * height(node) > slack,
            };
            if !(0..at.len()).all(is_sound) {
                return None;
            }
            *wall = Wall::new(across, on, at[furthest]);
            if shape != Quad4 {
                measure += dot(across, on) / 6.0;
            }
        }
        let corners = &[0, 1, 2, 3, 4, 5, 6, 7][..at.len()];
        Some(Piece { normal, ..self.piece(shape, corners, &walls[..sides.len()], measure.abs()) })
    }
}
