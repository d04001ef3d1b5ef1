//! The ways for two simplices, against the clipping of any convex pieces.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::faces::Shadows;
use super::*;
use crate::concept::{Buffer, Topology};
use crate::element::CellType::{self, Tetra4, Tria3};
use crate::geometry::vector::{dot, gap, scale};

/// On a coarse grid, corners, edges and faces often fall on each other.
fn point() -> impl Strategy<Value = Vector> {
    let on_grid = prop::array::uniform3((0..3_i32).prop_map(|step| f64::from(step) / 2.0));
    prop_oneof![on_grid, prop::array::uniform3(0.0..1.0_f64)]
}

/// `None` if it is nearly flat. It is `size` times as large as its points say.
fn cell(cell_type: CellType, points: &[Vector], size: f64) -> Option<Pieces> {
    let axes = [0, 1, 2].map(|axis| {
        Buffer::from(Vec::from_iter(points.iter().map(|own| 0.5 + size * (own[axis] - 0.5))))
    });
    let nodes = Buffer::from(Vec::from_iter(0..points.len() as u32));
    let topology = Topology::new(points.len(), [(cell_type, 1)], nodes).unwrap();
    let mut pieces = Pieces::default();
    pieces.cut(&Mesh::new(axes, topology).unwrap(), 0, true);
    (pieces.measure > 1e-3 * size.powi(cell_type.dimension() as i32)).then_some(pieces)
}

fn sizes() -> impl Strategy<Value = [f64; 2]> {
    prop::sample::select(vec![[1.0, 1.0], [1.0, 1.0], [1.0, 0.01], [0.01, 1.0]])
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        ..Default::default()
    })]

    #[test]
    fn two_tetrahedra_share_what_clipping_leaves(points in prop::array::uniform8(point()), sizes in sizes()) {
        let (Some(source), Some(target)) =
            (cell(Tetra4, &points[..4], sizes[0]), cell(Tetra4, &points[4..], sizes[1]))
        else {
            return Ok(());
        };
        let (pair, shift) = ([&source.list[0], &target.list[0]], sub(source.origin, target.origin));
        let own = (Tetra4, corners(&source, pair[0], shift));
        let wanted = Clipper::new().polyhedron(own, pair[1].walls()).unwrap_or(0.0);
        let (volume, products) = tetrahedra::products(pair, shift).unwrap_or_default();
        let alone = tetrahedra::volume(pair, shift).unwrap_or(0.0);
        for found in [alone, volume, products.as_flattened().iter().sum()] {
            prop_assert!((found - wanted).abs() < 1e-10 * source.measure.min(target.measure));
        }
    }

    #[test]
    fn two_triangles_cast_the_shadows_that_clipping_leaves(
        points in prop::array::uniform6(point()),
        sizes in sizes(),
        height in prop::sample::select(vec![0.0, 1e-3, 0.3]),
    ) {
        let points = points.map(|[x, y, z]| [x, y, 0.5 + height * (z - 0.5)]);
        let (Some(source), Some(target)) =
            (cell(Tria3, &points[..3], sizes[0]), cell(Tria3, &points[3..], sizes[1]))
        else {
            return Ok(());
        };
        let (pair, shift) = ([&source.list[0], &target.list[0]], sub(source.origin, target.origin));
        let cosine = dot(pair[0].normal, pair[1].normal);
        let couple = Couple { source: &source, target: &target, shift };
        let wanted = Shadows::of_polygons(couple, pair, &mut Clipper::new(), false).map(|own| own.0);
        let found = Shadows::of_triangles(pair, shift, cosine);
        let least = source.measure.min(target.measure);
        let shares = |own: &Option<Shadows>| {
            own.as_ref().map_or([0.0; 3], |own| scale([own.on_source, own.on_target, 0.0], 1.0 / least))
        };
        if cosine.abs() < 0.5 {
            return Ok(());
        }
        prop_assert!(gap(shares(&found), shares(&wanted)) < 1e-10);
        if gap(shares(&wanted), [0.0; 3]) > 1e-10 {
            prop_assert!(faces::shadows_may_meet(pair, shift));
        }
        if let (Some(found), Some(wanted)) = (found, wanted)
            && wanted.on_target > 1e-3 * least
            && (wanted.on_source > 1e-3 * least || wanted.on_source + found.on_source == 0.0)
        {
            prop_assert!(gap(found.foot, wanted.foot) < 1e-8);
        }
    }
}
