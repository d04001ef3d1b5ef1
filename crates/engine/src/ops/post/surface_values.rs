//! A field's values on a drawn surface.

use crate::compute::average::average;
use crate::compute::element_axes::AtFolds;
use crate::concept::{Column, EntitySet, Field};
use crate::context::Context;
use crate::element::{Location, Scalar};
use crate::error::{Result, refuse};
use crate::geometry::surface::Surface;

pub struct SurfaceValues {
    /// Whether there is a value for each triangle and segment, not for each vertex.
    pub per_cell: bool,
    /// NaN where the field has no value.
    pub components: Vec<(String, Vec<f64>)>,
}

/// Gauss points and cell nodes are averaged at the vertices, over `cells`.
pub fn surface_values(
    context: &dyn Context,
    field: &Field,
    columns: &[&Column],
    (surface, cells): (&Surface, &EntitySet),
    with_norm: bool,
) -> Result<SurfaceValues> {
    field.check_scalar(&[Scalar::Real, Scalar::Integer], "a surface")?;
    if field.places().has_sub_points() {
        refuse!(Unsupported, "a field with sub-points has no single value on a surface");
    }
    let per_cell = matches!(field.location(), Location::Cells | Location::Regions);
    let mut drawn =
        Field { columns: columns.iter().map(|&column| column.clone()).collect(), ..field.clone() };
    if !per_cell && field.location() != Location::Nodes {
        drawn = average(context, &drawn.restricted_to(cells)?, AtFolds::LeaveOut)?;
    }
    let entities = if per_cell { &surface.cells } else { &surface.nodes };
    let gather = |name: &str| -> Vec<f64> {
        let Some(column) = drawn.find_column(name) else { return vec![f64::NAN; entities.len()] };
        let place = |entity| if per_cell { drawn.places().of(entity).start } else { entity };
        let value = |entity| {
            if column.present.contains(entity) {
                column.values.at(entity, place(entity))
            } else {
                f64::NAN
            }
        };
        entities.iter().map(|&entity| value(entity as usize)).collect()
    };
    let mut components: Vec<_> =
        columns.iter().map(|column| (column.name.clone(), gather(&column.name))).collect();
    if with_norm {
        let norm =
            |at: usize| components.iter().map(|(_, values)| values[at].powi(2)).sum::<f64>().sqrt();
        components.push(("NORM".to_owned(), (0..entities.len()).map(norm).collect()));
    }
    Ok(SurfaceValues { per_cell, components })
}
