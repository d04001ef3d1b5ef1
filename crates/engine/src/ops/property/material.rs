//! Materials and their assignment (code_aster: DEFI_MATERIAU, AFFE_MATERIAU).

use std::sync::Arc;

use super::{Owners, check_properties, record, shown};
use crate::concept::material::{Elasticity, Property};
use crate::concept::{Material, MaterialField, Mesh, Region};
use crate::error::{Result, refuse};

pub fn define(elasticity: Option<Elasticity>, others: Vec<Property>) -> Result<Material> {
    check_properties(&others, None)?;
    let mut properties = Vec::from_iter(elasticity.map(checked_record).transpose()?);
    properties.extend(others);
    if properties.is_empty() {
        refuse!(InvalidArgument, "a material needs an elasticity or another property");
    }
    Ok(Material { elasticity, properties })
}

fn checked_record(elasticity: Elasticity) -> Result<Property> {
    let Elasticity { young_modulus, poisson_ratio, density, .. } = elasticity;
    if young_modulus < 0.0 {
        refuse!(InvalidArgument, "Young's modulus (E) is negative: {young_modulus}");
    }
    if !(-1.0..=0.5).contains(&poisson_ratio) {
        refuse!(InvalidArgument, "Poisson's ratio (NU) is {poisson_ratio}, outside -1 to 0.5");
    }
    let settings = [
        ("young_modulus", shown(young_modulus)),
        ("poisson_ratio", shown(poisson_ratio)),
        ("density", density.and_then(shown)),
        ("damping_factor", shown(elasticity.damping_factor)),
        ("characteristic_length", elasticity.characteristic_length.and_then(shown)),
    ];
    Ok(record("elasticity", None, settings))
}

pub struct Assignment {
    pub region: Region,
    pub name: String,
    pub material: Material,
}

/// The last assignment of a cell wins.
pub fn assign(
    mesh: Arc<Mesh>,
    assignments: Vec<Assignment>,
    others: Vec<Property>,
) -> Result<MaterialField> {
    if assignments.is_empty() {
        refuse!(InvalidArgument, "at least one assignment of a material is needed");
    }
    check_properties(&others, Some(&mesh))?;
    let mut owners = Owners::new(&mesh);
    let (mut materials, mut properties) = (Vec::new(), Vec::new());
    for (position, Assignment { region, name, material }) in assignments.into_iter().enumerate() {
        let cells = region.cells(&mesh);
        let cells = cells.map_err(|e| e.within(format_args!("assignment {}", position + 1)))?;
        owners.assign(cells.runs(), position);
        properties.push(record("assignments", Some(&region), [("material", Some(name.clone()))]));
        materials.push((name, material));
    }
    properties.extend(others);
    Ok(MaterialField { runs: owners.runs().collect(), mesh, materials, properties })
}
