use super::*;

#[test]
fn the_plain_fit_is_the_blend_wherever_it_answers() {
    let scatter =
        |rank: u32| [2.0, 3.0, 5.0].map(|own: f64| (f64::from(rank) * own.sqrt()).fract());
    type Shape = fn(Vector) -> Vector;
    let shapes: [Shape; 5] = [
        |point| point,
        |[x, y, z]| [x, y, 0.01 * z],
        |[x, y, _]| [x, y, 0.0],
        |[x, y, _]| [x.cos(), x.sin(), y],
        |[x, _, _]| [0.0, x, 0.0],
    ];
    for shape in shapes {
        let cloud = Cloud::new((0..600).map(|rank| (shape(scatter(rank)), rank)).collect());
        let (mut nearby, mut scratch) = (Nearby::new(&cloud.tree), Scratch::default());
        let mut answers = 0;
        for rank in 1000..1200 {
            // Some lie outside the points, and some beside them.
            let lift = [0.0, 0.0, 0.0, 1e-3][rank as usize % 4];
            let target = cloud.foot(add(shape(scale(scatter(rank), 1.1)), [lift; 3])).0;
            nearby.enter([target; 2]);
            let Some(ball) = nearby.ball(target) else { continue };
            let Some(fit) = plain::fit(ball, &cloud.normals) else { continue };
            let mut gaps = vec![0.0; 600];
            for (&label, weight) in ball.labels[..ball.len].iter().zip(fit.weights) {
                gaps[label as usize] = weight;
            }
            let (_, nearest, _) = scratch.start(&cloud.tree, target);
            assert!((nearest - fit.nearest).abs() < 1e-15);
            assert!(!scratch.blend(&cloud.tree, target, |label, own| gaps[label as usize] -= own));
            assert!(gaps.iter().all(|gap| gap.abs() < 1e-9), "at {target:?}");
            answers += 1;
        }
        assert!(answers > 100, "only {answers} have a plain fit");
    }
}
