//! Which nodes a crack enriches: by the jump across it, by the fields at its tip, or both.

use super::snap::{cells_where, edges};
use crate::compute::kernel::fill;
use crate::concept::crack::LevelSet;
use crate::concept::{Buffer, Entity, EntitySet, Mesh, Places};
use crate::context::Context;
use crate::element::CellType;
use crate::element::vector::{norm, sub};
use crate::error::{Result, refuse};

const JUMP: f64 = 1.0;
/// A node of a cell that the front crosses.
const TIP: f64 = -2.0;
const JUMP_AND_TIP: f64 = 3.0;
/// Added to the status of any other node within reach of the front.
const NEAR_TIP: f64 = 2.0;

/// How far from the front nodes count as near the tip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TipReach {
    Radius(f64),
    /// In sizes of the smallest cell on the front.
    Layers(u32),
}

impl TipReach {
    pub(super) fn resolve(asked: Option<Self>, is_interface: bool) -> Result<Self> {
        match asked {
            Some(_) if is_interface => {
                refuse!(InvalidArgument, "an interface has no tip: it takes no radius or layers")
            }
            Some(Self::Radius(radius)) if radius <= 0.0 => {
                refuse!(
                    InvalidArgument,
                    "the tip's radius (RAYON_ENRI) must be positive, not {radius}"
                )
            }
            _ => Ok(asked.unwrap_or(Self::Layers(2))),
        }
    }
}

pub(super) struct Levels<'a> {
    pub mesh: &'a Mesh,
    pub normal: &'a LevelSet,
    pub tangent: &'a LevelSet,
}

impl Levels<'_> {
    /// The tangent level set wherever the normal one is 0 on an edge.
    pub fn crossings(&self, [a, b]: [usize; 2]) -> impl Iterator<Item = f64> + use<> {
        let (normal, tangent) = (&self.normal.values, &self.tangent.values);
        let on_end = |end: usize| (normal[end] == 0.0).then(|| tangent[end]);
        let between = (normal[a].min(normal[b]) < 0.0 && normal[a].max(normal[b]) > 0.0)
            .then(|| tangent[a] + (tangent[b] - tangent[a]) * normal[a] / (normal[a] - normal[b]));
        [on_end(a), between, on_end(b)].into_iter().flatten()
    }

    fn normal_span(&self, cells: impl Iterator<Item = usize>) -> Option<(f64, f64)> {
        let nodes = cells.flat_map(|cell| self.mesh.topology().cell_nodes(cell));
        span(nodes.map(|&node| self.normal.values[node as usize]))
    }

    /// From the cut cells that hold the node, and from nothing farther.
    fn own_status(&self, node: usize, cut: &EntitySet) -> f64 {
        let cells = self.mesh.topology().incidence().cells_of(node).iter();
        let cells = cells.map(|&cell| cell as usize).filter(|&cell| cut.contains(cell));
        let edges = cells.clone().flat_map(|cell| edges(self.mesh, cell));
        let Some((least, greatest)) = span(edges.flat_map(|edge| self.crossings(edge))) else {
            return 0.0;
        };
        let is_split = self.normal_span(cells).is_some_and(|(low, high)| low < 0.0 && high > 0.0);
        match (is_split && greatest <= f64::EPSILON, least * greatest <= f64::EPSILON) {
            (true, true) => JUMP_AND_TIP,
            (true, false) => JUMP,
            (false, true) => TIP,
            (false, false) => 0.0,
        }
    }
}

/// The status of every node, and the body cells that may hold the front.
pub(super) fn statuses(
    context: &dyn Context,
    levels: &Levels,
    zone: &EntitySet,
    body: &EntitySet,
    reach: TipReach,
) -> Result<(Buffer<f64>, EntitySet)> {
    let (mesh, topology) = (levels.mesh, levels.mesh.topology());
    let cut = cells_where(context, zone, |&cell| {
        levels.normal_span([cell].into_iter()).is_some_and(|(low, high)| low <= 0.0 && high >= 0.0)
    })?;
    if cut.is_empty() {
        refuse!(BadGeometry, "the normal level set is 0 in no cell of the mesh, or of its zone");
    }
    let nodes = Places::one_each(mesh.all(Entity::Node));
    let at_nodes = |status: &(dyn Fn(usize) -> f64 + Sync)| {
        let columns = fill(context, &nodes, 1, |(), tile, out| {
            out[0]
                .iter_mut()
                .zip(tile.entities.clone())
                .for_each(|(out, node)| *out = status(node));
            Ok(())
        });
        columns.map(|mut columns| columns.remove(0))
    };
    let tip_cells = |status: &[f64]| {
        cells_where(context, &cut.intersection(body), |&cell| {
            topology.cell_nodes(cell).iter().all(|&node| status[node as usize].abs() >= NEAR_TIP)
        })
    };

    let touched = topology.nodes_of_cells(&cut);
    let own =
        at_nodes(&|node| if touched.contains(node) { levels.own_status(node, &cut) } else { 0.0 })?;
    let on_front = tip_cells(&own)?;
    let radius = match reach {
        TipReach::Radius(radius) => Some(radius),
        TipReach::Layers(0) => None,
        TipReach::Layers(layers) => span(on_front.iter().map(|cell| size(mesh, cell)))
            .map(|(smallest, _)| f64::from(layers) * smallest),
    };
    let Some(radius) = radius else { return Ok((own, on_front)) };
    let zone_nodes = topology.nodes_of_cells(zone);
    let widened = at_nodes(&|node| {
        let (across, along) = (levels.normal.values[node], levels.tangent.values[node]);
        let is_within = across.abs() <= radius && across.hypot(along) <= radius;
        let is_near = is_within && own[node].abs() < NEAR_TIP && zone_nodes.contains(node);
        own[node] + if is_near { NEAR_TIP } else { 0.0 }
    })?;
    let near_front = tip_cells(&widened)?;
    Ok((widened, near_front))
}

/// The geometric mean of a few of a body cell's lengths, as code_aster chooses them.
fn size(mesh: &Mesh, cell: usize) -> f64 {
    let (from, to): (usize, &[usize]) = match mesh.topology().cell_type(cell).linear() {
        CellType::Tetra4 => (0, &[1, 2, 3]),
        CellType::Pyram5 => (0, &[1, 3, 4]),
        CellType::Penta6 => (2, &[0, 1, 5]),
        CellType::Hexa8 => (0, &[6]),
        _ => (0, &[1, 2]),
    };
    let point = |local: usize| mesh.point(mesh.topology().cell_nodes(cell)[local] as usize);
    let product: f64 = to.iter().map(|&to| norm(sub(point(to), point(from)))).product();
    product.powf((to.len() as f64).recip())
}

fn span(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
