//! code_aster's validation case ZZZZ126: assembling overwrites, accumulates and renames, on five
//! kinds of field. The expected values are the whole table of its reference solution.

use anyhow::Result;
use fieldwright::v1::field_service_client::FieldServiceClient;
use fieldwright::v1::piece::Factor;
use fieldwright::v1::{self, Location, Piece, Region, Target};
use tonic::transport::Channel;

use crate::server::{Server, create_mesh, named, output, read, strings};

const STRESSES: [&str; 3] = ["SIXX", "SIYY", "SIZZ"];
const VARIABLES: [&str; 3] = ["V1", "V2", "V3"];

#[tokio::test]
async fn displacements_on_nodes() -> Result<()> {
    validate(Location::Nodes, "DEPL_R", ["DX", "DY", "DZ"]).await
}

#[tokio::test]
async fn stresses_on_cell_nodes() -> Result<()> {
    validate(Location::CellNodes, "SIEF_R", STRESSES).await
}

#[tokio::test]
async fn stresses_on_gauss_points() -> Result<()> {
    validate(Location::GaussPoints, "SIEF_R", STRESSES).await
}

#[tokio::test]
async fn internal_variables_on_cell_nodes() -> Result<()> {
    validate(Location::CellNodes, "VARI_R", VARIABLES).await
}

#[tokio::test]
async fn internal_variables_on_gauss_points() -> Result<()> {
    validate(Location::GaussPoints, "VARI_R", VARIABLES).await
}

async fn validate(location: Location, quantity: &str, [x, y, z]: [&str; 3]) -> Result<()> {
    let server = Server::start()?;
    let channel = server.connect().await?;
    create_model(&channel).await?;
    let mut fields = FieldServiceClient::new(channel.clone());
    let on_nodes = location == Location::Nodes;
    let target = Some(Target {
        location: location.into(),
        quantity: quantity.to_owned(),
        mesh: named("mesh"),
        model: named("model").filter(|_| !on_nodes),
        fill_with_zero: !on_nodes,
        ..Default::default()
    });

    for (name, given) in
        [("ch1", [Some(1.0), None, Some(3.0)]), ("ch2", [None, Some(4.0), Some(2.0)])]
    {
        // Internal variables have no gaps.
        let given = given.map(|value| value.or((quantity == "VARI_R").then_some(0.0)));
        let given = [x, y, z]
            .into_iter()
            .zip(given)
            .filter_map(|(it, value)| Some((it.to_owned(), value?)));
        let (components, values) = given.unzip();
        let assignments = vec![v1::Assignment { components, values, ..Default::default() }];
        let (output, target) = (output(name), target.clone());
        fields
            .assign_field(v1::AssignFieldRequest {
                output,
                target,
                assignments,
                ..Default::default()
            })
            .await?;
    }

    let entity = |number: u32| match on_nodes {
        true => Some(Region { node_names: vec![format!("A{number}")], ..Default::default() }),
        false => Some(Region { cell_names: vec![format!("M{number}")], ..Default::default() }),
    };
    let piece = |field: &str, components: &[&str], coefficient: f64| Piece {
        field: named(field),
        components: strings(components),
        factor: Some(Factor::Coefficient(coefficient)),
        ..Default::default()
    };
    let ch3 = vec![
        piece("ch1", &[], 1.0),
        Piece { region: entity(2), ..piece("ch2", &[y, z], 2.0) },
        Piece { region: entity(3), accumulate: true, ..piece("ch2", &[y, z], 3.0) },
    ];
    let ch4 = vec![Piece { rename_to: strings(&[x]), ..piece("ch3", &[z], 2.0) }];
    for (name, pieces) in [("ch3", ch3), ("ch4", ch4)] {
        let (output, target) = (output(name), target.clone());
        fields
            .assemble_field(v1::AssembleFieldRequest {
                output,
                target,
                pieces,
                ..Default::default()
            })
            .await?;
    }

    // A blank of the table is absent on nodes, and a filled zero on cells.
    let blank = (!on_nodes).then_some(0.0);
    for (field, component, expected) in [
        ("ch3", x, [Some(1.0), Some(1.0), Some(1.0)]),
        ("ch3", y, [blank, Some(8.0), Some(12.0)]),
        ("ch3", z, [Some(3.0), Some(4.0), Some(9.0)]),
        ("ch4", x, [Some(6.0), Some(8.0), Some(18.0)]),
    ] {
        let columns = read(&channel, field).await?;
        let rows = columns.iter().filter(|rows| rows.component == component);
        let rows: Vec<_> = rows.flat_map(|rows| rows.entities.iter().zip(&rows.values)).collect();
        for (position, expected) in (0..).zip(expected) {
            let entity = if on_nodes { 4 * position } else { position };
            let found: Vec<f64> =
                rows.iter().filter(|row| *row.0 == entity).map(|row| *row.1).collect();
            let points = if location == Location::CellNodes { 4 } else { 1 };
            let expected = expected.map_or(Vec::new(), |value| vec![value; points]);
            assert_eq!(found, expected, "{field}, {component} on X{}", position + 1);
        }
    }
    Ok(())
}

async fn create_model(channel: &Channel) -> Result<()> {
    create_mesh(channel).await?;
    let solid = v1::ElementAssignment {
        region: None,
        phenomenon: v1::Phenomenon::Mechanics.into(),
        modelisation: "3D".to_owned(),
    };
    let request = v1::CreateModelRequest {
        output: output("model"),
        mesh: named("mesh"),
        assignments: vec![solid],
        ..Default::default()
    };
    FieldServiceClient::new(channel.clone()).create_model(request).await?;
    Ok(())
}
