//! A field's values on a slice of its mesh, by the shape functions of the cells that hold it.

use std::sync::Arc;

use crate::compute::element_axes::OwnAxes;
use crate::compute::kernel;
use crate::compute::sample::{Rule, weigh};
use crate::compute::target::Target;
use crate::concept::layout::Shape;
use crate::concept::meaning::Axes;
use crate::concept::{
    Buffer, Column, EntitySet, Field, Layout, Meaning, Mesh, Places, Plane, Tile, Topology,
};
use crate::context::Context;
use crate::element::{Location, MAX_NODES, Scalar};
use crate::error::{Result, refuse};
use crate::geometry::locate::Spot;
use crate::geometry::node_rows::prefetch_cell;
use crate::geometry::slice::{CellNodes, Place, Slice};

/// A smaller weight is a rounded zero, so the node that it is for needs no value.
const NO_WEIGHT: f64 = 1e-13;

/// A slice whose mesh is final.
pub struct Section {
    pub mesh: Arc<Mesh>,
    pub parents: Vec<u32>,
    /// All the parents.
    pub cut: EntitySet,
    cell_nodes: CellNodes,
    nodes: Vec<Place>,
    /// Whether each of its nodes is one of the source's.
    has_own_nodes: bool,
}

/// The places of the source whose values make that of one place, with their weights.
type Terms = Vec<(usize, f64)>;

impl Section {
    pub fn new(slice: Slice) -> Self {
        Self {
            mesh: Arc::new(slice.mesh),
            cut: EntitySet::from_members(&slice.parents),
            has_own_nodes: slice.source_nodes.iter().all(Option::is_some),
            parents: slice.parents,
            cell_nodes: slice.cell_nodes,
            nodes: slice.nodes,
        }
    }

    /// Whether the field's values can be given at the section's places at all.
    pub fn can_blend(&self, field: &Field) -> bool {
        let is_copied = match field.location() {
            Location::Cells | Location::Regions => true,
            Location::Nodes | Location::CellNodes => self.has_own_nodes,
            Location::GaussPoints => false,
        };
        is_copied || matches!(field.scalar(), Scalar::Real | Scalar::Complex)
    }

    /// The section's nodes or cells that get each of the field's components.
    pub fn holders(&self, context: &dyn Context, field: &Field) -> Result<Vec<EntitySet>> {
        let mut holders: Vec<EntitySet> = Vec::new();
        for (column, first) in field.columns.iter().zip(field.first_alike_in_presence()) {
            context.check()?;
            let known = holders.get(first).cloned();
            holders.push(known.unwrap_or_else(|| self.within(field, &column.present)));
        }
        Ok(holders)
    }

    /// The section's nodes or cells whose values come from `entities` alone.
    fn within(&self, field: &Field, entities: &EntitySet) -> EntitySet {
        if entities.is_empty() {
            return EntitySet::default();
        }
        if field.location() != Location::Nodes {
            let is_held = |cell: usize| entities.contains(self.parents[cell] as usize);
            return EntitySet::from_fn(self.parents.len(), is_held);
        }
        if entities.len() == field.mesh().node_count() {
            return EntitySet::full(self.nodes.len());
        }
        let mut terms = Terms::new();
        EntitySet::from_fn(self.nodes.len(), |node| {
            weigh_at(field, self.nodes[node], &mut terms).is_ok()
                && terms.iter().all(|&(source, _)| entities.contains(source))
        })
    }

    pub fn carry(&self, context: &dyn Context, field: &Field) -> Result<Field> {
        if !self.can_blend(field) {
            refuse!(
                TypeMismatch,
                "a field {} has no values between its places",
                field.field_type()
            );
        }
        let (layout, holders) = (self.layout(field), self.holders(context, field)?);
        let held = field.columns.iter().zip(holders).filter(|(_, present)| !present.is_empty());
        let held: Vec<(&Column, EntitySet)> = held.collect();
        if held.is_empty() {
            refuse!(
                IncompleteField,
                "the field ({}) has no value on the new mesh",
                field.field_type()
            );
        }
        let mut inputs: Vec<Buffer<f64>> = Vec::new();
        for plane in held.iter().flat_map(|(column, _)| column.planes()) {
            inputs.push(kernel::dense(context, field.places(), plane)?);
        }
        let inputs: Vec<&[f64]> = inputs.iter().map(|input| &input[..]).collect();
        let made = kernel::fill(context, &layout.places, inputs.len(), |terms, tile, outs| {
            self.blend(field, tile, terms, &inputs, outs)
        })?;
        let (mut made, mut columns) = (made.into_iter(), Vec::new());
        for (column, present) in held {
            let mut next = || -> Result<Plane> {
                let values = made.next().unwrap_or_else(|| Vec::new().into());
                kernel::check_column(&layout, (&column.name, &present), &values)?;
                Ok(Plane::Dense(values))
            };
            let values = next()?;
            let imaginary = column.imaginary.as_ref().map(|_| next()).transpose()?;
            let filled = self.within(field, &column.filled);
            columns.push(Column { name: column.name.clone(), present, values, imaginary, filled });
        }
        let quantity = Target::quantity_at(layout.location, field.quantity)?;
        let (declared, functions) = (self.meaning(field)?, field.functions.clone());
        Ok(Field { declared, functions, ..Field::new(quantity, layout, columns)? })
    }

    fn layout(&self, field: &Field) -> Layout {
        let location = match field.location() {
            Location::Nodes => return Layout::nodes(&self.mesh),
            Location::Regions => return Layout::regions(&self.mesh),
            Location::Cells => Location::Cells,
            Location::CellNodes | Location::GaussPoints => Location::CellNodes,
        };
        let topology = self.mesh.topology();
        let shapes = self.parents.iter().enumerate().filter_map(|(cell, &parent)| {
            let sub_points = field.places().block_of(parent as usize)?.shape.sub_points;
            let points =
                if location == Location::Cells { 1 } else { topology.cell_nodes(cell).len() };
            Some((cell..cell + 1, Shape { points, sub_points, family: None }))
        });
        Layout::without_model(location, &self.mesh, Places::of_cells(topology, shapes))
    }

    fn blend(
        &self,
        field: &Field,
        tile: &Tile,
        terms: &mut Terms,
        inputs: &[&[f64]],
        outs: &mut [&mut [f64]],
    ) -> Result<()> {
        if field.location() == Location::Nodes {
            blend_nodal(field.mesh().topology(), &self.nodes[tile.entities.clone()], inputs, outs);
            return Ok(());
        }
        let Shape { points, sub_points, .. } = tile.block.shape;
        let mut offset = 0;
        for entity in tile.entities.clone() {
            // With sub-points, the weights are those of the points, as if they had one place each.
            let first = field.places().of(self.parents[entity] as usize).start;
            for point in 0..points {
                weigh_at(field, (self.parents[entity], self.cell_nodes.at(entity, point)), terms)?;
                for sub_point in 0..sub_points {
                    let source = |place: usize| first + (place - first) * sub_points + sub_point;
                    for (input, out) in inputs.iter().zip(outs.iter_mut()) {
                        out[offset] =
                            terms.iter().map(|&(at, weight)| weight * input[source(at)]).sum();
                    }
                    offset += 1;
                }
            }
        }
        Ok(())
    }

    /// The new cells are faces and lines with no model, so the axes are settled by their parents.
    fn meaning(&self, field: &Field) -> Result<Arc<Meaning>> {
        let mut meaning = field.meaning();
        for structure in meaning.structures.iter_mut().filter(|own| own.axes == Axes::ByElementKind)
        {
            let OwnAxes { known, suspected } = OwnAxes::of(field, structure)?;
            if known.union(&suspected).intersection(&self.cut).is_empty() {
                structure.axes = Axes::Global;
            } else if self.cut.is_subset(&known) {
                structure.axes = Axes::Element;
            }
        }
        Ok(Arc::new(meaning))
    }
}

/// The same sums as those of [`weigh_at`], with each cell's values read once for all its places.
fn blend_nodal(topology: &Topology, places: &[Place], inputs: &[&[f64]], outs: &mut [&mut [f64]]) {
    const TOGETHER: usize = 4;
    for (inputs, outs) in inputs.chunks(TOGETHER).zip(outs.chunks_mut(TOGETHER)) {
        let cells = places.chunk_by(|a, b| a.0 == b.0);
        let mut later = cells.clone().skip(3);
        let mut rows = [[0.0; TOGETHER]; MAX_NODES];
        let mut shapes = [0.0; MAX_NODES];
        let mut offset = 0;
        for places in cells {
            if let Some(later) = later.next() {
                prefetch_cell(topology, later[0].0 as usize, inputs);
            }
            let (cell_type, nodes) = topology.cell(places[0].0 as usize);
            for (row, &node) in rows.iter_mut().zip(nodes) {
                row.iter_mut().zip(inputs).for_each(|(slot, input)| *slot = input[node as usize]);
            }
            for &(_, at) in places {
                cell_type.shape(at, &mut shapes);
                let (mut sums, mut count, mut last) = ([-0.0; TOGETHER], 0, 0);
                for (node, (row, &weight)) in rows.iter().zip(&shapes[..nodes.len()]).enumerate() {
                    let counts = weight.abs() > NO_WEIGHT;
                    // What a node that does not count holds may not be finite.
                    let row = if counts { row } else { &[0.0; TOGETHER] };
                    sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += weight * value);
                    count += usize::from(counts);
                    last = if counts { node } else { last };
                }
                let values = if count == 1 { rows[last] } else { sums };
                outs.iter_mut().zip(values).for_each(|(out, value)| out[offset] = value);
                offset += 1;
            }
        }
    }
}

fn weigh_at(field: &Field, (cell, at): Place, terms: &mut Terms) -> Result<()> {
    terms.clear();
    weigh(field, &Spot { cell, at, distance: 0.0, is_far: false }, Rule::Probe, terms)?;
    terms.retain(|(_, weight)| weight.abs() > NO_WEIGHT);
    if let [(_, only)] = &mut terms[..] {
        *only = 1.0;
    }
    Ok(())
}
