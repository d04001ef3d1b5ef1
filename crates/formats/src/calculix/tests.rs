//! Damaged files give a refusal or a result, and never a panic. Long ones are read as short ones.

use std::sync::Arc;

use itertools::Itertools;

use crate::import::Destination;
use crate::testing::{Bench, values};
use engine::error::Reason;

macro_rules! sample {
    ($name:literal) => {
        include_bytes!(concat!("../../../../tests/files/calculix/", $name)).as_slice()
    };
}

const ASSEMBLY: &str = "*PART,NAME=P\n*SYSTEM\n1,2,3,4,5,6\n0,1,0\n*NODE,SYSTEM=C,NSET=N\n1,1\n2,1,90\n3,0\n\
    *ELEMENT,TYPE=S3,ELSET=E\n1,1,2,\n3\n*ELEMENT,TYPE=U1\n2,1\n*END PART\n\
    *INSTANCE,NAME=A,PART=P\n*END INSTANCE\n*INSTANCE,NAME=B,PART=P\n1,0,0\n0,0,0,0,0,1,30\n*END INSTANCE\n\
    *ELEMENT,TYPE=SPRINGA\n1,A.1,B.2\n*ELSET,ELSET=G,INSTANCE=B,GENERATE\n1,2,1\n*NSET,NSET=M,ELSET=G\nA.N,B.3\n\
    *SURFACE,NAME=S\nG,E1\nA.E,EDGE\nB.1,SNEG\n";

/// Cuts of a file, then copies with a few bytes changed.
fn damaged(file: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    const LETTERS: &[u8] = b"0123456789-+.,E* \n\0\xFF";
    let mut state: u64 = 15;
    let mut random = move |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let mutated = (0..1000).map(move |_| {
        let mut copy = file.to_vec();
        for _ in 0..=random(3) {
            copy[random(file.len())] = LETTERS[random(LETTERS.len())];
        }
        copy
    });
    (0..file.len()).step_by(7).map(|end| file[..end].to_vec()).chain(mutated)
}

#[test]
fn no_damage_makes_a_reader_panic() {
    let bench = Bench::default();
    let mesh = Some(Arc::new(bench.mesh(sample!("cube.inp"))));
    assert_eq!(bench.mesh(ASSEMBLY).cell_count(), 7);
    let (own, given) = (Destination::default(), Destination { mesh, ..Destination::default() });
    for (file, to, steps) in [
        (sample!("cube.inp"), &own, None),
        (ASSEMBLY.as_bytes(), &own, None),
        (sample!("cube.frd"), &own, Some(2)),
        (sample!("cube_binary.frd"), &own, Some(2)),
        (sample!("cube.dat"), &given, Some(2)),
    ] {
        assert_eq!(bench.result(file, &[], to).ok().map(|result| result.len()), steps);
        for copy in damaged(file) {
            let reason = bench.result(&copy, &[], to).err().map(|error| error.reason);
            assert_ne!(reason, Some(Reason::Internal));
            bench.warnings();
        }
    }
}

/// A bar of `NODES` nodes, with a block of 7 components whose last is minus the node's number.
fn long_frd(nodes: impl Iterator<Item = usize>) -> String {
    let real = |value: f64| format!("{value:.5E}").replace('E', "E+0");
    let (zeros, listed) = (" 0.00000E+00".repeat(6), nodes.collect_vec());
    let points =
        (1..=NODES).map(|node| format!(" -1{node:10} {}{}\n", real(node as f64), &zeros[..24]));
    let record =
        |node: &usize| format!(" -1{node:10}{zeros}\n -2{:10}-{}\n", "", real(*node as f64));
    format!(
        "    1C\n    2C{NODES:30}{:38}\n{} -3\n    3C{:30}{:38}\n -1         1   11    0    1\n \
         -2         1         2\n -3\n  100CL  101 1.000000000{:12}{:22}{:5}{:12}\n -4  SDV         7    1\n\
         {}{} -3\n 9999\n",
        1,
        points.format(""),
        1,
        1,
        listed.len(),
        0,
        1,
        1,
        (1..=7).map(|rank| format!(" -5  SDV{rank}        1    1    0    0\n")).format(""),
        listed.iter().map(record).format(""),
    )
}

const NODES: usize = 9000;

#[test]
fn a_long_block_gives_each_node_its_own_values_in_any_order() {
    let bench = Bench::default();
    let last = |file: &str| -> engine::error::Result<Vec<(usize, f64)>> {
        let mut field = Arc::unwrap_or_clone(bench.field(file, "SDV")?);
        field.columns.drain(..6);
        let present = field.columns[0].present.iter().collect_vec();
        let all = values(&field);
        Ok(present.into_iter().map(|node| (node + 1, -all[node])).collect_vec())
    };
    let some = || (1..=NODES).filter(|node| node % 1000 != 7);
    let expected = some().map(|node| (node, node as f64)).collect_vec();
    let file = long_frd(some());
    let repeated = long_frd(some().chain([3]));
    for file in [&file, &file.replace('\n', "\r\n"), &long_frd(some().rev()), &repeated] {
        assert!(last(file).unwrap() == expected);
    }
    let spoilt =
        file.replace("-8.00000E+03", "-8.0000xE+03").replace("-8.90000E+03", "-8.y0000E+03");
    let line = spoilt.lines().position(|line| line.contains('x')).unwrap() + 1;
    let error = last(&spoilt).unwrap_err();
    assert!(error.message.contains(&format!("line {line}: \"-8.0000xE+03\"")), "{error}");
}
