//! `$InterpolationScheme`: the numbers of a view are the coefficients of any polynomials.

use std::collections::HashMap;

use itertools::Itertools;

use super::cells::ElementType;
use super::scanner::Scanner;
use engine::element::CellType::{self, *};
use engine::element::MAX_NODES;
use engine::element::vector::{Vector, add, scale};
use engine::error::{Result, refuse};

/// Files keep about sixteen digits, and an inverted matrix loses some.
const EXACT: f64 = 1e-8;

/// By the shape of a cell: the type that has its corners only.
pub struct Scheme(HashMap<CellType, Basis>);

/// The shape of each of Gmsh's families of elements, from 1, with its reference corners.
const SHAPES: [(CellType, &[[i8; 3]]); 8] = [
    (Poi1, &[[0, 0, 0]]),
    (Seg2, &[[-1, 0, 0], [1, 0, 0]]),
    (Tria3, &[[0, 0, 0], [1, 0, 0], [0, 1, 0]]),
    (Quad4, &[[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]]),
    (Tetra4, &[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]),
    (Pyram5, &[[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0], [0, 0, 1]]),
    (Penta6, &[[0, 0, -1], [1, 0, -1], [0, 1, -1], [0, 0, 1], [1, 0, 1], [0, 1, 1]]),
    (
        Hexa8,
        &[
            [-1, -1, -1],
            [1, -1, -1],
            [1, 1, -1],
            [-1, 1, -1],
            [-1, -1, 1],
            [1, -1, 1],
            [1, 1, 1],
            [-1, 1, 1],
        ],
    ),
];

struct Basis {
    /// Shaped `[function][monomial]`.
    coefficients: Vec<Vec<f64>>,
    /// Shaped `[monomial][axis]`.
    exponents: Vec<Vec<f64>>,
}

impl Scheme {
    /// With its name. It is text even in a binary file.
    pub fn read(scanner: &mut Scanner) -> Result<(String, Self)> {
        let name = scanner.filled_line()?;
        let name = scanner.name(name)?;
        let mut bases = HashMap::new();
        for _ in 0..count(scanner)? {
            let family = count(scanner)?;
            // Two more matrices would be those of the geometry.
            let matrices: Vec<_> = (0..count(scanner)?).map(|_| matrix(scanner)).try_collect()?;
            let basis = matrices
                .into_iter()
                .next_tuple()
                .map(|(coefficients, exponents)| Basis { coefficients, exponents });
            let Some(basis) = basis.filter(Basis::is_sound) else {
                return Err(
                    scanner.fault("it needs coefficients, and exponents for each of their columns")
                );
            };
            if let Some((shape, _)) = family.checked_sub(1).and_then(|rank| SHAPES.get(rank)) {
                bases.insert(*shape, basis);
            }
        }
        Ok((name, Self(bases)))
    }

    /// The weights of a cell's `count` numbers at each of our nodes, shaped `[node][number]`.
    /// `None` if the numbers are the values at the file's nodes.
    pub fn weights(&self, element: &ElementType, count: usize) -> Result<Option<Vec<Vec<f64>>>> {
        let cell_type = element.cell_type;
        let Some(basis) = self.0.get(&cell_type.linear()) else { return Ok(None) };
        let functions = basis.coefficients.len();
        if count != functions {
            refuse!(
                Unsupported,
                "it has {count} values on a {cell_type}, but its interpolation scheme has {functions} functions"
            );
        }
        let at = |&point: &Vector| basis.at(cell_type, point);
        let weights = cell_type.reference_nodes().iter().map(at).collect_vec();
        let is_nodal = weights.iter().zip(element.order).all(|(row, &own)| {
            row.iter()
                .enumerate()
                .all(|(rank, weight)| (weight - f64::from(rank == own)).abs() < EXACT)
        });
        if is_nodal && count == element.nodes_in_file {
            return Ok(None);
        }
        // Values at the nodes must give the same field between them. These points have no symmetry.
        let mut shapes = [0.0; MAX_NODES];
        for (&node, pull) in cell_type.reference_nodes().iter().zip(3..) {
            let share = 1.0 / f64::from(pull).sqrt();
            let towards = add(scale(node, share), scale(cell_type.centre(), 1.0 - share));
            let point = add(scale(towards, 0.9), scale(cell_type.reference_nodes()[0], 0.1));
            cell_type.shape(point, &mut shapes);
            for (rank, theirs) in at(&point).into_iter().enumerate() {
                let ours: f64 =
                    weights.iter().zip(shapes).map(|(row, shape)| row[rank] * shape).sum();
                let is_same = (ours - theirs).abs() < EXACT * theirs.abs().max(1.0);
                if !is_same {
                    refuse!(
                        Unsupported,
                        "its interpolation scheme has functions that the nodes of a {cell_type} cannot hold: \
                         save it with values at the nodes, on a mesh of its order"
                    );
                }
            }
        }
        Ok(Some(weights))
    }
}

impl Basis {
    fn is_sound(&self) -> bool {
        self.coefficients.iter().all(|row| row.len() == self.exponents.len())
    }

    /// Each function at a point of our reference cell.
    fn at(&self, cell_type: CellType, point: Vector) -> Vec<f64> {
        let (shape, mut weights) = (cell_type.linear(), [0.0; MAX_NODES]);
        shape.shape(point, &mut weights);
        let corners =
            SHAPES.iter().filter(|(own, _)| *own == shape).flat_map(|(_, corners)| *corners);
        let terms =
            corners.zip(weights).map(|(corner, weight)| scale(corner.map(f64::from), weight));
        let place = terms.fold([0.0; 3], add);
        let monomial = |exponents: &Vec<f64>| {
            let powers =
                place.iter().zip(exponents).map(|(along, &exponent)| along.powi(exponent as i32));
            let product: f64 = powers.product();
            match exponents[..] {
                // A pyramid's monomials are rational, and vanish at its apex where they divide.
                [u, v, ..] if shape == Pyram5 && product != 0.0 => {
                    product / (1.0 - place[2]).max(1e-12).powi(u.min(v) as i32)
                }
                _ => product,
            }
        };
        let monomials = self.exponents.iter().map(monomial).collect_vec();
        let function =
            |row: &Vec<f64>| row.iter().zip(&monomials).map(|(factor, value)| factor * value).sum();
        self.coefficients.iter().map(function).collect()
    }
}

fn count(scanner: &mut Scanner) -> Result<usize> {
    let count = scanner.text_integer()?;
    scanner.plausible(count)
}

fn matrix(scanner: &mut Scanner) -> Result<Vec<Vec<f64>>> {
    let (rows, columns) = (count(scanner)?, count(scanner)?);
    (0..rows).map(|_| (0..columns).map(|_| scanner.text_real()).collect()).collect()
}
