//! Operations on a million cells, beside a copy that moves as many bytes as each must.

use anyhow::Result;
use itertools::Itertools;
use serde_json::{Value, json};

use crate::cube::{self, Cube, STRESS, on_gauss_points, on_nodes, spread};
use crate::server::{Call, Server, named};
use crate::timing;

const DISPLACEMENT: [&str; 3] = ["DX", "DY", "DZ"];

/// Its name, its RPC and request, and the bytes that it must read and write.
type Workload = (String, &'static str, Value, usize);

pub async fn run(side: usize) -> Result<Value> {
    let all = std::thread::available_parallelism()?.get();
    let mut rows = Vec::new();
    println!(
        "{:40}{:>8}{:>12}{:>12}{:>8}",
        "operation", "threads", "time, ms", "copy, ms", "ratio"
    );
    for cell_type in ["HEXA8", "TETRA10"] {
        let (mut servers, mut workloads) = (Vec::new(), Vec::new());
        for threads in [1, all].into_iter().dedup() {
            let server = Server::start(threads).await?;
            let cube = cube::create(&server, cell_type, side).await?;
            workloads = conversions(&server, &cube, cell_type).await?;
            if cell_type == "HEXA8" {
                workloads.extend(streaming(&server, &cube).await?);
                workloads.extend(formulas(&server, &cube).await?);
            }
            servers.push(server);
        }
        for (name, rpc, request, bytes) in workloads {
            let call = Call::making(timing::OUTPUT, rpc, request)?;
            let times = timing::beside_copy(&servers, &call, bytes).await?;
            for (Server { threads, .. }, [seconds, copy]) in servers.iter().zip(times) {
                let (ours, theirs, ratio) = (1e3 * seconds, 1e3 * copy, seconds / copy);
                println!("{name:40}{threads:8}{ours:12.2}{theirs:12.2}{ratio:8.2}");
                rows.push(json!({"name": name, "threads": threads, "seconds": seconds, "copy_seconds": copy, "bytes": bytes}));
            }
        }
    }
    Ok(rows.into())
}

/// Also publishes the Gauss points' coordinates "points", and the stress "a".
async fn conversions(server: &Server, cube: &Cube, cell_type: &str) -> Result<Vec<Workload>> {
    let to_points = json!({"source": named("xyz"), "target": on_gauss_points("GEOM_R")});
    server.make("points", "ConvertField", to_points.clone()).await?;
    spread(server, "a", "points", on_gauss_points("SIEF_R"), &STRESS, 1.0).await?;
    let to_nodes = json!({"source": named("a"), "target": on_nodes("SIEF_R")});
    let bytes = |components: usize| {
        8 * components * (cube.nodes + cube.gauss_points) + 4 * cube.connectivity
    };
    Ok(vec![
        (format!("nodes to Gauss points, {cell_type}"), "ConvertField", to_points, bytes(3)),
        (format!("Gauss points to nodes, {cell_type}"), "ConvertField", to_nodes, bytes(6)),
    ])
}

async fn streaming(server: &Server, cube: &Cube) -> Result<Vec<Workload>> {
    let (stress, displacement) = (8 * 6 * cube.gauss_points, 8 * 3 * cube.nodes);
    spread(server, "b", "points", on_gauss_points("SIEF_R"), &STRESS, -0.7).await?;
    spread(server, "u", "xyz", on_nodes("DEPL_R"), &DISPLACEMENT, 1.0).await?;
    spread(server, "v", "xyz", on_nodes("DEPL_R"), &DISPLACEMENT, -0.7).await?;
    let term = |name: &str, factor: f64| json!({"field": named(name), "coefficient": factor});
    let added = json!({"field": named("b"), "coefficient": 3.0, "accumulate": true});
    let assemble = json!({"target": on_gauss_points("SIEF_R"), "pieces": [term("a", 2.0), added]});

    server.make("real", "MakeComplex", json!({"field": named("a")})).await?;
    let turned =
        json!([{"field": named("real"), "complex_coefficient": {"real": 0.6, "imaginary": 0.8}}]);
    server.make("z", "CombineFields", json!({"terms": turned})).await?;
    let step = |name: &str, at: f64| json!({"field_name": "SIEF_ELGA", "field": named(name), "instants": {"values": [at]}});
    let two_steps =
        json!({"kind": "RESULT_KIND_ELASTIC", "assignments": [step("a", 0.0), step("b", 1.0)]});
    server.make("two", "AssignResult", two_steps).await?;
    let between = json!({"result": named("two"), "step": {"instant": 0.3}, "interpolate": true});
    Ok(vec![
        ("assemble".into(), "AssembleField", assemble, 3 * stress),
        (
            "combine".into(),
            "CombineFields",
            json!({"terms": [term("u", 2.0), term("v", 3.0)]}),
            3 * displacement,
        ),
        (
            "modulus".into(),
            "TakeComplexPart",
            json!({"field": named("z"), "part": "COMPLEX_PART_MODULUS"}),
            3 * stress,
        ),
        ("interpolate".into(), "ExtractField", between, 3 * stress),
    ])
}

async fn formulas(server: &Server, cube: &Cube) -> Result<Vec<Workload>> {
    server
        .make(
            "weight",
            "CreateFormula",
            json!({"expression": "-2000 * 9.81 * (1 - Z)", "parameters": ["Z"]}),
        )
        .await?;
    let wave = json!({
        "expression": "0.5 * weight(Z) + 1e3 * sin(6 * X) * exp(-Y)",
        "parameters": ["X", "Y", "Z"],
        "functions": {"weight": named("weight")},
    });
    server.make("wave", "CreateFormula", wave).await?;
    let mut target = on_gauss_points("NEUT_F");
    target["fill_with_zero"] = true.into();
    let assignments =
        json!([{"components": ["X1", "X2"], "functions": [named("wave"), named("weight")]}]);
    server
        .make("functions", "AssignField", json!({"target": target, "assignments": assignments}))
        .await?;
    let evaluate = json!({"functions": named("functions"), "parameters": [named("points")]});

    let transient = cube::transient(server).await?;
    server.make("weld", "AssignResult", transient.clone()).await?;
    let envelope = json!({"result": named("weld"), "extreme": "EXTREME_MAXIMUM"});
    Ok(vec![
        ("envelope".into(), "ComputeEnvelope", envelope, 8 * 21 * cube.nodes),
        ("evaluate".into(), "EvaluateField", evaluate, 8 * 5 * cube.gauss_points),
        ("transient".into(), "AssignResult", transient, 8 * 22 * cube.nodes),
    ])
}
