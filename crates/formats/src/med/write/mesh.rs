//! Writes a mesh, with one family for each set of groups that its nodes and cells are in.

use std::collections::HashMap;

use itertools::Itertools;

use super::identity::Identity;
use super::{Folder, narrow, padded, step_name};
use crate::export::NameFitter;
use crate::med::cells::{self, Ranks};
use crate::med::{COMPONENT_NAME, GROUP_NAME, NO_PROFILE};
use engine::concept::{Entity, Mesh};
use engine::context::Context;
use engine::element::CellType;
use engine::error::{Result, first_few};
use engine::warning::Code;

/// Cells whose nodes are written at a time.
const BLOCK: usize = 1 << 16;
/// Cells whose nodes stay in the first-level cache while each column is taken from them.
const CACHED: usize = 256;

pub fn write(context: &dyn Context, root: &Folder, name: &str, mesh: &Mesh) -> Result<()> {
    let types = mesh.cell_counts().into_keys().collect_vec();
    let dimension = types.iter().map(|cell_type| cell_type.dimension()).max().unwrap_or(0);
    let space = mesh.dimension().max(dimension);
    let header = root.shared_folder("ENS_MAA")?.folder(name)?;
    header.integers([
        ("DIM", narrow(dimension)?),
        ("ESP", narrow(space)?),
        ("TYP", 0),
        ("REP", 0),
        ("SRT", 0),
        ("NXT", -1),
        ("NXI", -1),
    ])?;
    header.text("NOM", padded(&["X", "Y", "Z"][..space], COMPONENT_NAME))?;
    header.text("UNI", padded(&[""; 3][..space], COMPONENT_NAME))?;
    ["UNT", "DES"].into_iter().try_for_each(|attribute| header.text(attribute, ""))?;
    let state = header.folder(&step_name(-1))?;
    state.integers(["NDT", "NOR", "NXT", "NXI", "PVT", "PVI"].map(|attribute| (attribute, -1)))?;
    state.integers([("CGT", 1)])?;
    state.real("PDT", 0.0)?;
    let families = root.shared_folder("FAS")?.folder(name)?;
    families.folder("FAMILLE_ZERO")?.integers([("NUM", 0)])?;

    let (nodes, count) = (entity_folder(&state, "NOE")?, mesh.node_count());
    let coordinates = nodes.array::<f64>("COO", space * count)?;
    coordinates.count(count)?;
    (0..space).try_for_each(|axis| coordinates.write(axis * count, mesh.axes()[axis]))?;
    nodes.filled("FAM", &write_families(context, &families, mesh, Entity::Node)?)?.count(count)?;
    Identity::of(context, mesh, Entity::Node)
        .write(&nodes, &mesh.all(Entity::Node).runs().collect_vec())?;

    let identity = Identity::of(context, mesh, Entity::Cell);
    let family_of_cell = write_families(context, &families, mesh, Entity::Cell)?;
    let all_cells = state.folder("MAI")?;
    all_cells.integers([("CGT", 1)])?;
    for cell_type in types {
        let (folder, ranks) = (
            entity_folder(&all_cells, cells::name(cell_type))?,
            Ranks::of(mesh.topology(), cell_type),
        );
        folder.integers([("GEO", narrow(cells::code(cell_type))?)])?;
        write_connectivity(context, &folder, mesh, cell_type, &ranks)?;
        let numbers = ranks
            .runs
            .iter()
            .map(|(_, cells)| &family_of_cell[cells.clone()])
            .collect_vec()
            .concat();
        folder.filled("FAM", &numbers)?.count(ranks.count)?;
        identity.write(&folder, &ranks.cells(0..ranks.count).collect_vec())?;
    }
    Ok(())
}

fn entity_folder<'a>(parent: &Folder<'a>, name: &str) -> Result<Folder<'a>> {
    let folder = parent.folder(name)?;
    folder.integers([("CGT", 1), ("CGS", 1)])?;
    folder.text("PFL", NO_PROFILE).map(|()| folder)
}

fn write_connectivity(
    context: &dyn Context,
    folder: &Folder,
    mesh: &Mesh,
    cell_type: CellType,
    ranks: &Ranks,
) -> Result<()> {
    let order = cells::node_order(cell_type);
    let array = folder.array::<i32>("NOD", ranks.count * order.len())?;
    array.count(ranks.count)?;
    let mut columns: Vec<Vec<i32>> = vec![Vec::new(); order.len()];
    for start in (0..ranks.count).step_by(BLOCK) {
        context.check()?;
        columns.iter_mut().for_each(Vec::clear);
        let runs =
            ranks.cells(start..start + BLOCK).map(|cells| mesh.topology().nodes_of_run(cells));
        for rows in runs.flat_map(|rows| rows.chunks(CACHED * order.len())) {
            for (column, &node) in columns.iter_mut().zip(order) {
                column
                    .extend(rows.chunks_exact(order.len()).map(|row| row[node].cast_signed() + 1));
            }
        }
        for (position, column) in columns.iter().enumerate() {
            array.write(position * ranks.count + start, column)?;
        }
    }
    Ok(())
}

/// Gives the number of each entity's family.
fn write_families(
    context: &dyn Context,
    parent: &Folder,
    mesh: &Mesh,
    entity: Entity,
) -> Result<Vec<i32>> {
    let groups = mesh.groups(entity);
    // Each group splits the sets that it meets. A set is an earlier one and one more group.
    let mut sets: Vec<(i32, usize)> = vec![(0, 0)];
    context.reserve(4 * mesh.all(entity).len() as u64)?;
    let mut set_of = vec![0; mesh.all(entity).len()];
    for (rank, group) in groups.values().enumerate() {
        context.check()?;
        let mut split: HashMap<i32, i32> = HashMap::new();
        for run in group.set().runs() {
            for alike in set_of[run].chunk_by_mut(|a, b| a == b) {
                let next = narrow(sets.len())?;
                let set = *split.entry(alike[0]).or_insert(next);
                sets.extend((set == next).then_some((alike[0], rank)));
                alike.fill(set);
            }
        }
    }
    let empty = first_few(
        groups
            .iter()
            .filter(|(_, group)| group.set().is_empty())
            .map(|(name, _)| format!("{name:?}")),
    );
    if !empty.is_empty() {
        context.warn(Code::EmptyGroup, format!("empty {entity} groups are left out: {empty}"));
    }

    let mut fitter =
        NameFitter::new(context, "group", GROUP_NAME, |letter| letter != '\0', groups.keys());
    let names = groups.keys().map(|name| fitter.fit(name)).collect_vec();
    let (folder_name, sign) = if entity == Entity::Node { ("NOEUD", 1) } else { ("ELEME", -1) };
    let (mut folder, mut numbers, mut count) = (None, vec![0; sets.len()], 0);
    for alike in set_of.chunk_by_mut(|a, b| a == b).filter(|alike| alike[0] != 0) {
        let set = alike[0] as usize;
        if numbers[set] == 0 {
            context.check()?;
            count += 1;
            numbers[set] = sign * count;
            let chain = std::iter::successors(Some(sets[set]), |&(earlier, _)| {
                (earlier != 0).then(|| sets[earlier as usize])
            });
            let members = chain.map(|(_, group)| &names[group]).collect_vec();
            let all = folder.take().map_or_else(|| parent.ordered_folder(folder_name), Ok)?;
            let family = all.folder(&format!("FAMILY_{}", numbers[set]))?;
            family.integers([("NUM", numbers[set])])?;
            let list = family.folder("GRO")?;
            list.integers([("NBR", narrow(members.len())?)])?;
            list.names(&padded(members.into_iter().rev(), GROUP_NAME), GROUP_NAME)?;
            folder = Some(all);
        }
        alike.fill(numbers[set]);
    }
    Ok(set_of)
}
