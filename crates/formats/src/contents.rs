//! What a file holds, in the terms that all formats share.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use engine::concept::{Buffer, Entity, EntitySet, Meaning, Mesh, Model, Summary};
use engine::context::Context;
use engine::element::{Family, Location};
use engine::error::{Result, refuse};
use engine::warning::Code;

/// An open file of any format.
pub trait Reader {
    /// Of the format; empty if the file states none.
    fn version(&self) -> String;

    /// In name order. A format that does not name its mesh has one empty name.
    fn mesh_names(&self) -> Result<Vec<String>> {
        Ok(vec![String::new()])
    }

    fn mesh(&self, name: &str) -> Result<Mesh>;

    fn outline(&self, name: &str) -> Result<MeshOutline> {
        Ok(MeshOutline::of(name, &self.mesh(name)?))
    }

    /// Refuses `mesh` if the values of the file's mesh `name` cannot be put on it.
    fn check_mesh(&self, context: &dyn Context, name: &str, mesh: &Mesh) -> Result<()> {
        let own = self.mesh(name)?;
        if own.topology().runs() != mesh.topology().runs() {
            let (own, given) = (own.describe(), mesh.describe());
            refuse!(MeshMismatch, "its cells ({own}) are not those of the given mesh ({given})");
        }
        check_nodes(context, mesh, own.node_count(), own.axes())
    }

    fn fields(&self) -> Result<Vec<FieldEntry>>;

    /// In the order of their numbers.
    fn steps(&self, field: &FieldEntry) -> Result<Vec<FileStep>>;

    fn values(&self, query: &Query) -> Result<Vec<Patch>>;
}

pub struct MeshOutline {
    pub name: String,
    pub node_count: u64,
    pub cell_counts: BTreeMap<String, u64>,
    pub node_groups: Vec<String>,
    pub cell_groups: Vec<String>,
}

impl MeshOutline {
    fn of(name: &str, mesh: &Mesh) -> Self {
        let counts = mesh.cell_counts().into_iter();
        Self {
            name: name.to_owned(),
            node_count: mesh.node_count() as u64,
            cell_counts: counts.map(|(kind, count)| (kind.to_string(), count as u64)).collect(),
            node_groups: mesh.groups(Entity::Node).keys().cloned().collect(),
            cell_groups: mesh.groups(Entity::Cell).keys().cloned().collect(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct FieldEntry {
    pub name: String,
    /// By which its reader finds it again.
    pub key: String,
    pub mesh_name: String,
    /// [Usable](usable_components) names.
    pub components: Vec<String>,
    /// What the format says of the components. The others are read by their spelling.
    pub meaning: Meaning,
    pub is_integer: bool,
    /// The keys of the file's fields that it is put together from, one for each sub-point.
    pub pieces: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct FileStep {
    /// By which its reader finds it again.
    pub key: String,
    /// MED's NDT and NOR, each [`UNNUMBERED`] where the file has none.
    pub numbers: (i64, i64),
    pub time: f64,
    pub locations: Vec<Location>,
}

pub const UNNUMBERED: i64 = -1;

/// Some components of one step of a field.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub field: &'a FieldEntry,
    pub step: &'a FileStep,
    pub location: Location,
    /// Positions among the field's components.
    pub components: &'a [usize],
    /// It has passed [`Reader::check_mesh`].
    pub mesh: &'a Mesh,
    /// It tells which elements hold which components.
    pub model: Option<&'a Model>,
    /// Whether every stored number is wanted, even one that is no value of its place.
    pub as_stored: bool,
    /// Whether a field with no sound value is refused. Otherwise it is warned of.
    pub is_required: bool,
}

/// The values of entities that have equally many points, as the file orders them.
#[derive(Clone)]
pub struct Patch {
    /// Positions in the mesh.
    pub entities: Vec<Range<usize>>,
    pub points: Points,
    pub sub_points: usize,
    /// One for each component asked for, shaped `[entity][point][sub-point]`.
    pub columns: Vec<Buffer<f64>>,
    /// For each column, the entities whose numbers are only padding. Empty if there is none.
    pub padding: Vec<EntitySet>,
}

impl Patch {
    /// With neither sub-points nor padding.
    pub fn new(entities: Vec<Range<usize>>, points: Points, columns: Vec<Buffer<f64>>) -> Self {
        Self { entities, points, sub_points: 1, columns, padding: Vec::new() }
    }

    /// The number of values that a column has for each entity.
    pub fn width(&self) -> usize {
        self.points.count() * self.sub_points
    }
}

#[derive(Clone)]
pub enum Points {
    One,
    /// The cell's own node that each of the file's nodes is.
    Nodes(Vec<usize>),
    /// In our reference cell, and in the file's order.
    Gauss(Arc<Family>),
    /// So many Gauss points, at positions that the file does not give.
    Unknown(usize),
}

impl Points {
    pub fn count(&self) -> usize {
        match self {
            Self::One => 1,
            Self::Unknown(count) => *count,
            Self::Nodes(order) => order.len(),
            Self::Gauss(family) => family.len(),
        }
    }
}

/// Positions in any order, as runs of consecutive ones in the same order.
pub fn runs_of(positions: impl IntoIterator<Item = usize>) -> Vec<Range<usize>> {
    let singles = positions.into_iter().map(|position| position..position + 1);
    singles
        .coalesce(|a, b| if a.end == b.start { Ok(a.start..b.end) } else { Err((a, b)) })
        .collect()
}

/// Gives a component that has no name, or the name of another, that of its position: `X2`.
pub fn usable_components(names: Vec<String>) -> Vec<String> {
    let counts = names.iter().counts();
    let usable = |(rank, name): (usize, &String)| {
        if !name.is_empty() && counts[name] == 1 {
            return name.clone();
        }
        let mut made =
            if name.is_empty() { format!("X{}", rank + 1) } else { format!("{name}_{}", rank + 1) };
        while counts.contains_key(&made) {
            made.push('_');
        }
        made
    };
    names.iter().enumerate().map(usable).collect()
}

/// Compares a file's `count` nodes, of which `leading` has the first coordinates, with a mesh's.
pub fn check_nodes(
    context: &dyn Context,
    mesh: &Mesh,
    count: usize,
    leading: [&[f64]; 3],
) -> Result<()> {
    if count != mesh.node_count() {
        refuse!(MeshMismatch, "it has {count} nodes, but the given mesh has {}", mesh.node_count());
    }
    let size = leading.iter().flat_map(|axis| *axis).fold(0.0, |size, value| value.abs().max(size));
    let moved = leading.iter().zip(mesh.axes()).filter_map(|(theirs, ours)| {
        theirs.iter().zip(ours).position(|(a, b)| (a - b).abs() > 1e-5 * size)
    });
    if let Some(node) = moved.min() {
        context.warn(
            Code::MeshDiffers,
            format!(
                "node {} of the mesh is not where the file has it. Values go to nodes and cells by \
                 their rank, which is wrong if the two meshes are numbered differently.",
                mesh.name(Entity::Node, node)
            ),
        );
    }
    Ok(())
}
