//! Each search against trying all points.

use itertools::{Itertools, iproduct};

use super::nearby::{COUNT, Nearby};
use super::*;
use crate::geometry::vector::{gap, norm};

/// Evenly spread in the unit cube, by the fractions of multiples of square roots.
fn scatter(range: std::ops::Range<u32>) -> Vec<Vector> {
    range
        .map(|rank| [2.0, 3.0, 5.0].map(|own: f64| (f64::from(rank) * own.sqrt()).fract()))
        .collect()
}

/// Each with the places from which it is searched.
fn clouds() -> Vec<[Vec<Vector>; 2]> {
    let even = [scatter(0..1500), scatter(2000..2400)];
    let moved =
        |by: fn(Vector) -> Vector| even.clone().map(|own| own.into_iter().map(by).collect());
    let lattice = |step: f64| {
        iproduct!(0..8, 0..8, 0..8)
            .map(|(x, y, z)| [x, y, z].map(|own| step * f64::from(own)))
            .collect()
    };
    vec![
        moved(|point| point.map(|own| own.powi(8))),
        moved(|[x, y, _]| [1e6 + x, y, 0.0]),
        [lattice(1.0), lattice(1.5)],
        [scatter(0..COUNT as u32 + 1), scatter(50..90)],
        even,
    ]
}

fn tree(points: &[Vector]) -> PointTree {
    PointTree::new(points.iter().copied().zip(0..))
}

fn square(a: Vector, b: Vector) -> f64 {
    dot(sub(a, b), sub(a, b))
}

fn labels(points: &[Vector], test: impl Fn(Vector) -> bool) -> Vec<u32> {
    points.iter().positions(|&point| test(point)).map(|label| label as u32).collect()
}

#[test]
fn the_nearest_points_and_those_within_reach_are_found() {
    let mut found = Vec::new();
    for [points, centres] in clouds() {
        let tree = tree(&points);
        assert_eq!(
            tree.leaves().flatten().map(|own| own.1).sorted().collect_vec(),
            labels(&points, |_| true)
        );
        for (&centre, count) in centres.iter().step_by(7).zip([1, 25, 129].into_iter().cycle()) {
            let distance = |&point: &Vector| norm(sub(point, centre));
            let wanted =
                points.iter().map(distance).sorted_by(f64::total_cmp).take(count).collect_vec();
            tree.nearest(centre, count, &mut found);
            let mut own = found.iter().map(|(point, _)| distance(point)).collect_vec();
            assert_eq!((own.first(), own.last()), (wanted.first(), wanted.last()));
            own.sort_by(f64::total_cmp);
            assert_eq!(own, wanted);
            let reach = wanted[wanted.len() - 1];
            let near = tree.near(centre, reach).sorted().collect_vec();
            assert_eq!(near, labels(&points, |point| gap(point, centre) <= reach));
        }
    }
}

#[test]
fn a_ball_holds_just_the_points_within_its_rim() {
    for [points, centres] in clouds() {
        let (tree, places) = (tree(&points), tree(&centres));
        let (mut nearby, mut balls) = (Nearby::new(&tree), 0);
        for leaf in places.leaves() {
            nearby.enter(bounds(leaf.iter().map(|own| own.0)));
            for &(centre, _) in leaf {
                let Some(ball) = nearby.ball(centre) else { continue };
                let mut squares = points.iter().map(|&point| square(point, centre)).collect_vec();
                let rim = *squares.select_nth_unstable_by(COUNT, f64::total_cmp).1;
                assert_eq!(ball.radius, rim.sqrt());
                let own = ball.labels[..ball.len].iter().copied().sorted().collect_vec();
                assert_eq!(own, labels(&points, |point| square(point, centre) < rim));
                balls += 1;
            }
        }
        assert!(2 * balls > centres.len(), "only {balls} of {} have a ball", centres.len());
    }
}
