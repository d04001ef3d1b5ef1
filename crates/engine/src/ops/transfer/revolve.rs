//! Spreads a radial temperature transient around an axis (code_aster: CREA_RESU, PROL_RTZ).

use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;

use crate::compute::kernel;
use crate::concept::result::{ResultKind, Tolerance};
use crate::concept::{Column, Entity, Field, Layout, Mesh, Plane, ResultSet, Table};
use crate::context::Context;
use crate::element::Quantity;
use crate::element::vector::{Vector, cross, norm};
use crate::error::{Result, first_few, refusal, refuse};
use crate::formula::{self, Function, Input, Interpolation, Program, Scratch};
use crate::geometry::vector::unit;
use crate::steps::series::{Series, all_different, numbered};

pub struct Revolution<'a> {
    pub mesh: Arc<Mesh>,
    pub table: &'a Table,
    /// It goes through (0, 0, 0).
    pub axis: Vector,
    /// Its distance to the axis is where the profile starts.
    pub wall_start: Vector,
    /// All those of the table if there are none.
    pub instants: Option<&'a [f64]>,
    pub tolerance: Tolerance,
    pub interpolation: Interpolation,
}

/// The rows of one instant.
#[derive(Default)]
struct Profile {
    instant: f64,
    depths: Vec<f64>,
    temperatures: Vec<f64>,
}

pub fn revolve(context: &dyn Context, request: &Revolution) -> Result<ResultSet> {
    let mesh = &request.mesh;
    if mesh.axes()[2].iter().all_equal() {
        refuse!(BadGeometry, "a profile is spread over a 3D mesh, but all nodes have the same Z");
    }
    let axis = unit("the axis (AXE_Z)", request.axis)?;
    let radius = |point: Vector| norm(cross(point, axis));
    let start = radius(request.wall_start);
    let layout = Layout::nodes(mesh);
    let depths = kernel::fill(context, &layout.places, 1, |(), tile, out| {
        let nodes = out[0].iter_mut().zip(tile.entities.clone());
        nodes.for_each(|(depth, node)| *depth = radius(mesh.point(node)) - start);
        Ok(())
    })?;
    let depths = &depths[0][..];

    let profiles = profiles(request.table)?;
    let (instants, chosen): (Vec<f64>, Vec<&Profile>) = match request.instants {
        Some(asked) => (asked.to_vec(), choose(&profiles, asked, request.tolerance)?),
        None => profiles.iter().map(|profile| (profile.instant, profile)).unzip(),
    };
    let quantity = Quantity::named("TEMP_R")?;
    let result = ResultSet::new(ResultKind::Thermal, mesh.clone());
    let series =
        Series { result, field_name: "TEMP", steps: numbered(&instants), size: depths.len() };
    series.build(context, &all_different, &|position, _| {
        let profile = chosen[position];
        let program = profile.compile(request.interpolation)?;
        let mut values =
            kernel::fill(context, &layout.places, 1, |scratch: &mut Scratch, tile, out| {
                let inputs = [Input::Values(&depths[tile.places.clone()])];
                program.run(&inputs[..program.variables().len()], out, scratch).map_err(|fault| {
                    let node = tile.entities.start + fault.position;
                    let (name, depth) = (mesh.name(Entity::Node, node), depths[node]);
                    let (radius, last) =
                        (depth + start, profile.depths.iter().fold(0.0, |a, b| b.max(a)));
                    let side =
                        if depth < 0.0 { "left (PROL_GAUCHE)" } else { "right (PROL_DROITE)" };
                    refusal!(
                        EvaluationFailed { Entity: name },
                        "node {name} is at radius {radius}, so at COOR_X = {depth}, outside the \
                     table's 0 to {last}. Extend the profile to the {side}."
                    )
                })
            })?;
        let column =
            Column::new("TEMP", mesh.all(Entity::Node).clone(), Plane::Dense(values.remove(0)));
        Field::new(quantity, layout.clone(), vec![column])
    })
}

/// In order of first appearance.
fn profiles(table: &Table) -> Result<Vec<Profile>> {
    let column = |name| Ok::<_, crate::error::Error>((name, table.column(name)?.numbers()?));
    let columns = [column("INST")?, column("COOR_X")?, column("TEMP")?];
    let mut profiles: IndexMap<u64, Profile> = IndexMap::new();
    for row in 0..table.row_count() {
        let [instant, depth, temperature] = columns.map(|(name, cells)| {
            let empty = || refusal!(InvalidArgument, "row {} of the table has no {name}", row + 1);
            cells.number(row).ok_or_else(empty)
        });
        // Adding zero makes one instant of 0 and -0.
        let instant = instant? + 0.0;
        let profile = profiles.entry(instant.to_bits()).or_default();
        profile.instant = instant;
        profile.depths.push(depth?);
        profile.temperatures.push(temperature?);
    }
    if profiles.is_empty() {
        refuse!(InvalidArgument, "the table has no row");
    }
    Ok(profiles.into_values().collect())
}

/// The one profile that matches each instant.
fn choose<'a>(all: &'a [Profile], asked: &[f64], tolerance: Tolerance) -> Result<Vec<&'a Profile>> {
    let sorted = all.iter().sorted_by(|a, b| a.instant.total_cmp(&b.instant)).collect_vec();
    let find = |&instant: &f64| {
        let matches = |profile: &Profile| tolerance.matches(profile.instant, instant);
        let first =
            sorted.partition_point(|profile| profile.instant < instant && !matches(profile));
        let near = sorted[first.saturating_sub(1)..].iter().take(2).map(|profile| profile.instant);
        match sorted[first..].iter().take(2).filter(|profile| matches(profile)).collect_vec()[..] {
            [profile] => Ok(*profile),
            [a, b] => refuse!(
                FailedPrecondition,
                "instant {instant} matches both {} and {} in the table. Narrow the tolerance.",
                a.instant,
                b.instant
            ),
            _ => refuse!(
                UnknownStep,
                "the table has no instant {instant}. The nearest are {}.",
                first_few(near)
            ),
        }
    };
    asked.iter().map(find).collect()
}

impl Profile {
    fn compile(&self, interpolation: Interpolation) -> Result<Program> {
        if self.depths[0] != 0.0 {
            let first = self.depths[0];
            refuse!(InvalidArgument, "the profile's first row must have COOR_X = 0, not {first}");
        }
        if let Some(depth) = self.depths.iter().find(|&&depth| depth < 0.0) {
            refuse!(InvalidArgument, "the profile has a negative COOR_X: {depth}");
        }
        let (depths, temperatures) = (self.depths.clone(), self.temperatures.clone());
        let table = formula::Table::sorted(depths, temperatures, interpolation);
        let table = table.map_err(|error| error.within("COOR_X, once sorted"))?;
        Program::compile(&[Function::tabulated("COOR_X".to_owned(), table)?])
    }
}
