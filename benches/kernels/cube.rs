//! A distorted cube of HEXA8 or TETRA10 cells, with a model and some fields on it.

use anyhow::Result;
use fieldwright::v1::data_service_client::DataServiceClient;
use fieldwright::v1::{self, UploadMeshRequest};
use itertools::iproduct;
use serde_json::{Value, json};

use crate::server::{Server, named};

pub const STRESS: [&str; 6] = ["SIXX", "SIYY", "SIZZ", "SIXY", "SIXZ", "SIYZ"];
pub const CHUNK: usize = 1 << 20;

pub struct Cube {
    pub nodes: usize,
    pub connectivity: usize,
    pub gauss_points: usize,
}

/// Publishes "mesh" with about `side`³ cells, "model", and the nodes' coordinates "xyz".
pub async fn create(server: &Server, cell_type: &str, side: usize) -> Result<Cube> {
    let (cubes, fine, points) = match cell_type {
        "HEXA8" => (side, 1, 8),
        _ => ((side as f64 / 6f64.cbrt()).round() as usize, 2, 5),
    };
    let line = cubes * fine + 1;
    let node = |[i, j, k]: [usize; 3]| (i + line * (j + line * k)) as u32;
    let mut connectivity: Vec<u32> = Vec::new();
    for (k, j, i) in iproduct!(0..cubes, 0..cubes, 0..cubes) {
        let corner = |bits: usize| {
            [i + (bits & 1), j + (bits >> 1 & 1), k + (bits >> 2)].map(|at| at * fine)
        };
        if fine == 1 {
            connectivity.extend([0, 1, 3, 2, 4, 5, 7, 6].map(corner).map(node));
            continue;
        }
        for (a, b) in [(1, 3), (3, 2), (2, 6), (6, 4), (4, 5), (5, 1)] {
            let corners = [0, a, b, 7].map(corner);
            let middle = |(p, q): (usize, usize)| {
                [0, 1, 2].map(|axis| (corners[p][axis] + corners[q][axis]) / 2)
            };
            connectivity.extend(corners.map(node));
            connectivity
                .extend([(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)].map(middle).map(node));
        }
    }
    let cells = connectivity.len() / if fine == 1 { 8 } else { 10 };

    let mut data: Vec<u8> = Vec::new();
    for axis in 0..3 {
        for (k, j, i) in iproduct!(0..line, 0..line, 0..line) {
            let [x, y, z] = [i, j, k].map(|at| at as f64 / (line - 1) as f64);
            data.extend(
                [x + 0.05 * (3.0 * y).sin(), y + 0.05 * x * z, z + 0.05 * x * x][axis]
                    .to_le_bytes(),
            );
        }
    }
    data.resize(data.len() + cells, 0);
    data.extend(connectivity.iter().flat_map(|node| node.to_le_bytes()));
    let header = v1::MeshHeader {
        dimension: 3,
        node_count: line.pow(3) as u64,
        cell_count: cells as u64,
        cell_types: vec![cell_type.to_owned()],
        connectivity_size: connectivity.len() as u64,
        ..Default::default()
    };
    let output = Some(v1::Output { name: "mesh".into(), replace: true, ..Default::default() });
    let mut messages =
        vec![UploadMeshRequest { output, header: Some(header), ..Default::default() }];
    messages.extend(
        data.chunks(CHUNK)
            .map(|chunk| UploadMeshRequest { data: chunk.to_vec().into(), ..Default::default() }),
    );
    DataServiceClient::new(server.channel.clone())
        .upload_mesh(tokio_stream::iter(messages))
        .await?;

    let elements = json!([{"phenomenon": "PHENOMENON_MECHANICS", "modelisation": "3D"}]);
    server
        .make("model", "CreateModel", json!({"mesh": named("mesh"), "assignments": elements}))
        .await?;
    server.make("xyz", "ExtractGeometry", json!({"mesh": named("mesh")})).await?;
    Ok(Cube { nodes: line.pow(3), connectivity: connectivity.len(), gauss_points: cells * points })
}

pub fn on_gauss_points(quantity: &str) -> Value {
    json!({"location": "LOCATION_GAUSS_POINTS", "quantity": quantity, "model": named("model")})
}

pub fn on_nodes(quantity: &str) -> Value {
    json!({"location": "LOCATION_NODES", "quantity": quantity, "mesh": named("mesh")})
}

/// Publishes a field whose components are different multiples of the coordinates in `source`, so
/// that no column is constant or shared.
pub async fn spread(
    server: &Server,
    name: &str,
    source: &str,
    target: Value,
    components: &[&str],
    scale: f64,
) -> Result<()> {
    let piece = |(rank, component): (usize, &&str)| {
        let (axis, factor) = (["X", "Y", "Z"][rank % 3], scale * (rank + 2) as f64);
        json!({"field": named(source), "components": [axis], "rename_to": [component], "coefficient": factor})
    };
    let pieces: Vec<Value> = components.iter().enumerate().map(piece).collect();
    server.make(name, "AssembleField", json!({"target": target, "pieces": pieces})).await
}

/// Publishes the nodal field of functions "torch", and returns the request that makes a transient
/// of 20 instants from it.
pub async fn transient(server: &Server) -> Result<Value> {
    let expression = "20 + 1500 * exp(-((X - INST)**2 + Y**2) / 0.05)";
    server
        .make(
            "heat",
            "CreateFormula",
            json!({"expression": expression, "parameters": ["X", "Y", "INST"]}),
        )
        .await?;
    let assignments = json!([{"components": ["TEMP"], "functions": [named("heat")]}]);
    server
        .make(
            "torch",
            "AssignField",
            json!({"target": on_nodes("TEMP_F"), "assignments": assignments}),
        )
        .await?;
    let instants: Vec<f64> = (0..20).map(|step| f64::from(step) / 19.0).collect();
    let steps =
        json!([{"field_name": "TEMP", "field": named("torch"), "instants": {"values": instants}}]);
    Ok(json!({"kind": "RESULT_KIND_THERMAL", "assignments": steps}))
}
