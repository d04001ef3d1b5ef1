//! The nodal forces of a stress: the integral of B' σ.

use super::solids;
use super::sums::Sums;
use crate::compute::at_points::{AtPoints, Scratch, cells_holding};
use crate::compute::body::Idealization;
use crate::compute::domain::{Domain, Rule};
use crate::compute::stress::{SLOTS, stress_of};
use crate::compute::tensor::Tensor;
use crate::concept::{Column, Entity, EntitySet, Field};
use crate::element::Location;
use crate::element::vector::{Vector, add, dot, scale};
use crate::error::{Result, refusal};
use crate::geometry::node_rows::NodeRows;
use crate::geometry::quadrature::{Point, points};
use crate::warning::Code;

/// Adds the forces of those of `cells` that hold the stress, and gives them.
pub fn add_stress(
    sums: &mut Sums,
    domain: &Domain,
    cells: &EntitySet,
    field: &Field,
    components: &[String],
) -> Result<EntitySet> {
    let context = sums.context;
    let structure = stress_of(context, field, components, domain.idealization())?;
    if field.location() == Location::Nodes {
        context.warn(
            Code::ForcesApproximate,
            "a stress at the nodes has been smoothed, so its forces balance the loads only roughly. \
             Take the stress at the Gauss points if the solver gives it",
        );
    }
    let tensor = Tensor::new(context, field, &structure);
    let (planes, present) = (tensor.planes(context, &tensor.present)?, &tensor.present);
    let column = |(name, plane)| Column::new(name, present.clone(), plane);
    let columns = Vec::from_iter(SLOTS.into_iter().zip(planes).map(column));
    let stress = AtPoints::new(context, field, &Vec::from_iter(&columns))?;
    let cells = cells.intersection(&cells_holding(&field.layout, present));
    let quadrature =
        domain.quadrature(&cells, stress.own_points().map_or(Rule::OfElements, Rule::Of));
    let (mesh, topology) = (&domain.mesh, domain.mesh.topology());
    let coordinates = NodeRows::of_coordinates(mesh).ready_for(context, topology, cells.len())?;
    sums.add_cells(topology, &quadrature, |scratch: &mut Scratch, tile, forces| {
        let (family, idealization) = quadrature.rule(tile);
        let (values, width) = (stress.read(tile, scratch)?, family.cell_type.node_count());
        let connectivity = topology.nodes_of_run(tile.entities.clone());
        if idealization == Idealization::Solid && family.cell_type.dimension() == 3 {
            if solids::write_forces(family, &coordinates.view(), connectivity, values, forces) {
                return Ok(());
            }
            forces.fill([0.0; 3]);
        }
        let connectivity = connectivity.chunks_exact(width);
        for (rank, (nodes, forces)) in connectivity.zip(forces.chunks_exact_mut(width)).enumerate()
        {
            for (place, point) in (rank * family.len()..).zip(points(family, mesh.axes(), nodes)) {
                let stress = std::array::from_fn(|slot| values[slot][place]);
                add_point(domain, idealization, &point, stress, forces).ok_or_else(|| {
                    let cell = mesh.name(Entity::Cell, tile.entities.start + rank);
                    refusal!(BadGeometry { Entity: cell }, "cell {cell} is flat at a Gauss point")
                })?;
            }
        }
        Ok(())
    })?;
    Ok(cells)
}

/// `None` where the cell is flat.
#[inline]
fn add_point(
    domain: &Domain,
    idealization: Idealization,
    point: &Point,
    [xx, yy, zz, xy, xz, yz]: [f64; 6],
    forces: &mut [Vector],
) -> Option<()> {
    let weight = point.weight * domain.body.extent(idealization, point.position);
    let rows = match idealization {
        Idealization::Solid => [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]],
        _ => [[xx, xy, 0.0], [xy, yy, 0.0], [0.0; 3]],
    };
    // The force for a unit slope along each reference axis, which all nodes then share.
    let to_space = point.jacobian.gradient_map()?;
    let [u, v, w] = [[weight, 0.0, 0.0], [0.0, weight, 0.0], [0.0, 0.0, weight]].map(|slopes| {
        let gradient = to_space(slopes);
        rows.map(|row| dot(row, gradient))
    });
    for (force, slopes) in forces.iter_mut().zip(point.slopes) {
        let own = add(add(scale(u, slopes[0]), scale(v, slopes[1])), scale(w, slopes[2]));
        *force = add(*force, own);
    }
    if idealization == Idealization::Axisymmetric {
        // The radius of the weight cancels that of the hoop strain.
        let hoop = zz * point.weight * domain.body.extent(idealization, [1.0, 0.0, 0.0]);
        forces.iter_mut().zip(point.shapes).for_each(|(force, shape)| force[0] += hoop * shape);
    }
    Some(())
}
