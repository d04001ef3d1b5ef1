//! Temperatures in the layers of shells (code_aster: CREA_RESU, PREP_VRC1, PREP_VRC2, PREP_VARC).

use std::sync::Arc;

use itertools::Itertools;

use crate::compute::evaluator::Evaluator;
use crate::compute::kernel;
use crate::concept::characteristics::{Section, Shell};
use crate::concept::layout::Shape;
use crate::concept::result::{ResultKind, Tolerance};
use crate::concept::{
    Buffer, Characteristics, Column, Entity, EntitySet, Field, Layout, Mesh, Places, Plane, Region,
    ResultSet, Step, StoredField,
};
use crate::context::Context;
use crate::element::vector::{Vector, cross, sub};
use crate::element::{Location, Quantity};
use crate::error::{Result, refuse};
use crate::formula::Function;
use crate::geometry::vector::{centroid, unit};
use crate::steps::select::Selector;
use crate::steps::series::{Series, numbered};

const TEMPERATURE: &str = "TEMP";
/// The three ways in which a function may be told where a sub-point is.
const POSITIONS: [&[&str]; 3] = [&["EPAIS"], &["EXCENT"], &["X", "Y", "Z"]];

/// The layered shells of a region, with one place a sub-point.
pub struct Layers<'a> {
    characteristics: &'a Characteristics,
    layout: Layout,
}

impl<'a> Layers<'a> {
    pub fn new(characteristics: &'a Characteristics, region: &Region) -> Result<Self> {
        let model = &characteristics.model;
        let chosen = region.cells(&model.mesh)?;
        let shells = characteristics.runs.iter().filter(|run| matches!(run.1, Section::Shell(_)));
        let shapes = shells.flat_map(|(cells, section)| {
            let shape = Shape { sub_points: section.sub_points(), ..Shape::points(1) };
            chosen.runs_in(cells.clone()).map(move |cells| (cells, shape.clone()))
        });
        let places = Places::of_cells(model.mesh.topology(), shapes);
        if places.covered().is_empty() {
            let some = model.mesh.name_some(Entity::Cell, &chosen);
            refuse!(FailedPrecondition, "none of the cells {some} is a layered shell of the model");
        }
        let layout = Layout::without_model(Location::Cells, &model.mesh, places);
        Ok(Self {
            characteristics,
            layout: Layout { elements: Some(model.elements.clone()), ..layout },
        })
    }

    /// Evaluates a field of functions of time and position, which covers every shell.
    pub fn evaluate(
        &self,
        context: &dyn Context,
        functions: &Field,
        instants: &[f64],
    ) -> Result<ResultSet> {
        self.layout.mesh.check_same(functions.mesh(), "the field of functions")?;
        if functions.location() != Location::Regions || functions.quantity.name() != "TEMP_F" {
            refuse!(TypeMismatch, "the functions are {}, not CART_TEMP_F", functions.field_type());
        }
        let column = functions.column(TEMPERATURE)?;
        self.check_covered(TEMPERATURE, Entity::Cell, self.cells(), &column.present)?;
        functions.functions.iter().try_for_each(check_parameters)?;
        let values = match &column.values {
            Plane::Dense(by_cell) => Plane::Dense(self.plane(context, |cell, _, out| {
                out.fill(by_cell[cell]);
                Ok(())
            })?),
            by_region => by_region.clone(),
        };
        let spread = self.field(functions.quantity, vec![(TEMPERATURE, values)])?;
        let spread = Field { functions: functions.functions.clone(), ..spread };

        let used = functions.functions.iter().flat_map(Function::parameters);
        let used = used.filter(|name| *name != "INST").unique();
        let planes =
            used.map(|name| Ok((name.as_str(), Plane::Dense(self.position(context, name)?))));
        let parameters = match planes.collect::<Result<Vec<_>>>()? {
            planes if planes.is_empty() => Vec::new(),
            planes => vec![Arc::new(self.field(Quantity::named("FREE_R")?, planes)?)],
        };
        let evaluator = Evaluator::new(&spread, &parameters, Some("INST"))?;
        let inputs = |position| Vec::from_iter(evaluator.uses_swept_variable().then_some(position));
        self.series(numbered(instants))
            .build(context, &inputs, &|_, instant| evaluator.run(context, instant))
    }

    /// Lays a parabola through the means, over each cell, of the temperatures of a shell's bottom,
    /// middle and top. Steps keep their indices.
    pub fn interpolate(
        &self,
        context: &dyn Context,
        source: &ResultSet,
        instants: Option<&[f64]>,
        tolerance: Tolerance,
    ) -> Result<ResultSet> {
        let mesh = &self.layout.mesh;
        mesh.check_same(&source.mesh, "the thermal result")?;
        Selector::Instant(0.0).check(source.kind)?;
        let steps: Vec<(&Step, f64)> = match instants {
            None => source.steps().filter_map(|step| Some((step, step.access.instant?))).collect(),
            Some(asked) => (asked.iter())
                .map(|&instant| Ok((Selector::Instant(instant).find(source, tolerance)?, instant)))
                .collect::<Result<_>>()?,
        };
        if let Some((step, instant)) = steps.iter().duplicates_by(|(step, _)| step.index).next() {
            let step = source.name_step(step);
            refuse!(InvalidArgument, "instant {instant} and an earlier one both match {step}");
        }
        let nodes = mesh.topology().nodes_of_cells(self.cells());
        let quantity = Quantity::named("TEMP_R")?;
        let series =
            self.series(steps.iter().map(|(step, instant)| (step.index, *instant)).collect());
        let inputs = |position: usize| {
            Vec::from_iter(steps[position].0.fields.get(TEMPERATURE).map(StoredField::identity))
        };
        series.build(context, &inputs, &|position, _| {
            let nodal = source.load(steps[position].0, TEMPERATURE)?;
            let values = self.parabolas(context, &nodal, &nodes)?;
            self.field(quantity, vec![(TEMPERATURE, Plane::Dense(values))])
        })
    }

    fn parabolas(
        &self,
        context: &dyn Context,
        nodal: &Field,
        nodes: &EntitySet,
    ) -> Result<Buffer<f64>> {
        if nodal.location() != Location::Nodes || nodal.quantity.name() != "TEMP_R" {
            refuse!(TypeMismatch, "the result's TEMP is {}, not NOEU_TEMP_R", nodal.field_type());
        }
        let middle = nodal.column("TEMP_MIL")?;
        self.check_covered("TEMP_MIL", Entity::Node, nodes, &middle.present)?;
        let skins = ["TEMP_INF", "TEMP_SUP"].map(|name| nodal.find_column(name).unwrap_or(middle));
        let topology = self.layout.mesh.topology();
        self.plane(context, |cell, shell, out| {
            let nodes = topology.cell_nodes(cell);
            let [bottom, mid, top] = [skins[0], middle, skins[1]].map(|column| {
                let values = nodes.iter().map(|&node| node as usize).map(|node| {
                    let holder = if column.present.contains(node) { column } else { middle };
                    holder.values.at(node, node)
                });
                values.sum::<f64>() / nodes.len() as f64
            });
            let (slope, bend) = (top - bottom, 2.0 * (top + bottom - 2.0 * mid));
            for (sub_point, value) in out.iter_mut().enumerate() {
                let height = shell.relative_height(sub_point);
                *value = mid + height * (slope + bend * height);
            }
            if !bend.is_finite() || !slope.is_finite() {
                let cell = self.layout.mesh.name(Entity::Cell, cell);
                refuse!(
                    EvaluationFailed { Entity: cell },
                    "the temperature overflows in cell {cell}"
                );
            }
            Ok(())
        })
    }

    /// One of [`POSITIONS`] at every sub-point.
    fn position(&self, context: &dyn Context, name: &str) -> Result<Buffer<f64>> {
        let axis = POSITIONS[2].iter().position(|&axis| axis == name);
        self.plane(context, |cell, shell, out| {
            let offset = if name == "EPAIS" { 0.0 } else { shell.offset };
            let (start, slope) = match axis {
                Some(axis) => {
                    frame(&self.layout.mesh, cell).map(|(at, up)| (at[axis], up[axis]))?
                }
                None => (0.0, 1.0),
            };
            for (sub_point, value) in out.iter_mut().enumerate() {
                *value =
                    start + slope * (offset + shell.thickness * shell.relative_height(sub_point));
            }
            Ok(())
        })
    }

    /// `write` gets each shell, and its sub-points to fill.
    fn plane(
        &self,
        context: &dyn Context,
        write: impl Fn(usize, Shell, &mut [f64]) -> Result<()> + Sync,
    ) -> Result<Buffer<f64>> {
        let mut planes = kernel::fill(context, &self.layout.places, 1, |(), tile, out| {
            let cells = tile.entities.clone().zip(out[0].chunks_exact_mut(tile.block.width()));
            for (cell, out) in cells {
                if let Some(Section::Shell(shell)) = self.characteristics.section(cell) {
                    write(cell, shell, out)?;
                }
            }
            Ok(())
        })?;
        Ok(planes.remove(0))
    }

    fn cells(&self) -> &EntitySet {
        self.layout.places.covered()
    }

    fn field(&self, quantity: &'static Quantity, planes: Vec<(&str, Plane)>) -> Result<Field> {
        let column = |(name, plane)| Column::new(name, self.cells().clone(), plane);
        Field::new(quantity, self.layout.clone(), planes.into_iter().map(column).collect())
    }

    fn series(&self, steps: Vec<(i64, f64)>) -> Series<'static> {
        let result = ResultSet::new(ResultKind::Thermal, self.layout.mesh.clone());
        Series { result, field_name: TEMPERATURE, steps, size: self.layout.places.len() }
    }

    fn check_covered(
        &self,
        name: &str,
        entity: Entity,
        needed: &EntitySet,
        held: &EntitySet,
    ) -> Result<()> {
        let lacking = needed.difference(held);
        if !lacking.is_empty() {
            let (count, some) = (lacking.len(), self.layout.mesh.name_some(entity, &lacking));
            refuse!(
                IncompleteField {
                    Entity: self.layout.mesh.name_first(entity, &lacking),
                    Component: name
                },
                "there is no {name} on {count} {entity}s of the shells: {some}"
            );
        }
        Ok(())
    }
}

fn check_parameters(function: &Function) -> Result<()> {
    let names = || function.parameters().iter().map(String::as_str).filter(|&name| name != "INST");
    if !POSITIONS.iter().any(|allowed| names().all(|name| allowed.contains(&name))) {
        refuse!(
            BadFormula,
            "{} reads {}, but beside INST it may read either EPAIS, or EXCENT, or X, Y and Z",
            function.describe(),
            names().join(", ")
        );
    }
    Ok(())
}

/// The mean of a shell's vertices, and its unit normal.
fn frame(mesh: &Mesh, cell: usize) -> Result<(Vector, Vector)> {
    let name = || mesh.name(Entity::Cell, cell);
    let corners =
        &mesh.topology().cell_nodes(cell)[..mesh.topology().cell_type(cell).corner_count()];
    let side = |from: usize, to: usize| {
        sub(mesh.point(corners[to] as usize), mesh.point(corners[from] as usize))
    };
    let normal = match corners.len() {
        // A quadrangle may be warped: its normal is that of its diagonals.
        count @ (3 | 4) => cross(side(0, 2), side(1, count - 1)),
        _ => refuse!(Unsupported, "cell {} is a line: use EPAIS or EXCENT, not X, Y and Z", name()),
    };
    let normal =
        unit("its normal", normal).map_err(|e| e.within(format_args!("cell {}", name())))?;
    Ok((centroid(mesh, corners), normal))
}
