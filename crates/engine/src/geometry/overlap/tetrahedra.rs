//! What two tetrahedra have in common.
//!
//! Each wall of one cuts the other into at most three tetrahedra, whose shares of it are products
//! of the shares of the edges that are cut. Nothing is subtracted, so a sliver keeps its digits.

use wide::f64x4;

use super::pieces::{Piece, Sides};
use crate::geometry::vector::{Vector, scale};

/// `[corner][function]`: the values of linear functions, of which the first four are the walls.
type Corners<const N: usize> = [[f64; N]; 4];

/// By the bits of the corners that are inside a wall: how many those are, and all with them first.
const ORDERS: [(u8, [u8; 4]); 16] = {
    let (mut orders, mut inside) = ([(0, [0; 4]); 16], 0_usize);
    while inside < 16 {
        let count = inside.count_ones() as usize;
        let (mut next, mut corner) = ([count, 0], 0);
        while corner < 4 {
            let side = inside >> corner & 1;
            orders[inside].1[next[side]] = corner as u8;
            next[side] += 1;
            corner += 1;
        }
        orders[inside].0 = count as u8;
        inside += 1;
    }
    orders
};

/// Their common volume, unless they are apart. `shift` takes `own` to the origin of `other`.
#[inline]
pub fn volume([own, other]: [&Piece; 2], shift: Vector) -> Option<f64> {
    let walls = |sides: &Sides<4>| ORDERS[sides.cutting as usize % 16].0;
    let first = other.sides_of(own, shift)?;
    if walls(&first) <= 1 {
        return Some(volume_inside(&first, own));
    }
    // Either may be cut, and fewer walls are less work.
    let second = own.sides_of(other, scale(shift, -1.0))?;
    let (sides, piece) =
        if walls(&second) < walls(&first) { (&second, other) } else { (&first, own) };
    Some(volume_inside(sides, piece))
}

#[inline(always)]
fn volume_inside(sides: &Sides<4>, piece: &Piece) -> f64 {
    let whole = piece.measure.abs();
    let Some(last) = sides.cutting.checked_ilog2() else { return whole };
    let (others, last) = (sides.cutting ^ (1 << last), last as usize % 4);
    if others == 0 {
        return whole * share_inside(sides.values[last]);
    }
    let mut sum = 0.0;
    cut(&by_corner::<4>(sides), others, whole, &mut |[a, b, c, d], volume| {
        sum += volume * share_inside([a[last], b[last], c[last], d[last]]);
    });
    sum
}

/// That volume, and `[other's corner][own corner]`: the integrals there of their hats' products.
#[inline]
pub fn products([own, other]: [&Piece; 2], shift: Vector) -> Option<(f64, [[f64; 4]; 4])> {
    let sides = other.sides_of(own, shift)?;
    own.sides_of::<4>(other, scale(shift, -1.0))?;
    let mut corners = by_corner::<8>(&sides);
    for (corner, values) in corners.iter_mut().enumerate() {
        values[4 + corner] = 1.0;
    }
    let (mut sum, mut products) = (0.0, [f64x4::ZERO; 4]);
    cut(&corners, sides.cutting, own.measure.abs(), &mut |[a, b, c, d], volume| {
        sum += volume;
        let hats = |own: &[f64; 8]| f64x4::from_array([own[4], own[5], own[6], own[7]]);
        let (all, share) = (hats(a) + hats(b) + hats(c) + hats(d), volume / 20.0);
        for row in 0..4 {
            let first = (all + hats(a)) * a[row] + (all + hats(b)) * b[row];
            let second = (all + hats(c)) * c[row] + (all + hats(d)) * d[row];
            products[row] += (first + second) * share;
        }
    });
    let [a, b, c, d] = products;
    Some((sum, [a.to_array(), b.to_array(), c.to_array(), d.to_array()]))
}

/// The functions past the walls are 0.
#[inline(always)]
fn by_corner<const N: usize>(sides: &Sides<4>) -> Corners<N> {
    let mut corners = [[0.0; N]; 4];
    for at in 0..16 {
        corners[at / 4][at % 4] = sides.values[at % 4][at / 4];
    }
    corners
}

/// Where an edge meets a wall, and the share of it that is inside.
#[inline(always)]
fn crossing<const N: usize>(from: &[f64; N], to: &[f64; N], wall: usize) -> ([f64; N], f64) {
    let (share, mut values) = (from[wall] / (from[wall] - to[wall]), [0.0; N]);
    for at in 0..N {
        values[at] = from[at] + share * (to[at] - from[at]);
    }
    (values, share)
}

/// Offers the tetrahedra that are left inside some walls, one bit each, with their volumes.
fn cut<const N: usize>(
    corners: &Corners<N>,
    walls: u32,
    volume: f64,
    keep: &mut impl FnMut(&Corners<N>, f64),
) {
    if walls == 0 {
        return keep(corners, volume);
    }
    let (wall, rest) = (walls.trailing_zeros() as usize % 4, walls & (walls - 1));
    let bit = |corner: usize| usize::from(corners[corner][wall] > 0.0) << corner;
    let (inside, order) = ORDERS[bit(0) | bit(1) | bit(2) | bit(3)];
    let corner = |rank: usize| &corners[usize::from(order[rank]) % 4];
    let (a, b, c, d) = (corner(0), corner(1), corner(2), corner(3));
    let mut go_on = |corners: &Corners<N>, share: f64| match rest {
        0 => keep(corners, volume * share),
        _ => cut(corners, rest, volume * share, keep),
    };
    match inside {
        0 => {}
        1 => {
            let [(ab, of_ab), (ac, of_ac), (ad, of_ad)] =
                [crossing(a, b, wall), crossing(a, c, wall), crossing(a, d, wall)];
            go_on(&[*a, ab, ac, ad], of_ab * of_ac * of_ad);
        }
        2 => {
            let [(ac, of_ac), (ad, of_ad), (bc, of_bc), (bd, of_bd)] = [
                crossing(a, c, wall),
                crossing(a, d, wall),
                crossing(b, c, wall),
                crossing(b, d, wall),
            ];
            go_on(&[*a, *b, ac, ad], of_ac * of_ad);
            go_on(&[ad, *b, ac, bd], of_ac * (1.0 - of_ad) * of_bd);
            go_on(&[ac, *b, bc, bd], (1.0 - of_ac) * of_bc * of_bd);
        }
        3 => {
            let [(ad, of_ad), (bd, of_bd), (cd, of_cd)] =
                [crossing(a, d, wall), crossing(b, d, wall), crossing(c, d, wall)];
            go_on(&[*a, *b, *c, ad], of_ad);
            go_on(&[ad, *b, *c, bd], (1.0 - of_ad) * of_bd);
            go_on(&[ad, bd, *c, cd], (1.0 - of_ad) * (1.0 - of_bd) * of_cd);
        }
        _ => go_on(corners, 1.0),
    }
}

/// The share of a tetrahedron where a linear function with these values at its corners is
/// positive. It is de Boor's recurrence, which has no branch.
#[inline(always)]
fn share_inside([a, b, c, d]: [f64; 4]) -> f64 {
    let higher = |x: f64, y: f64| if x > y { x } else { y };
    let ordered = |x: f64, y: f64| (higher(x, y), if x < y { x } else { y });
    let ((a, b), (c, d)) = (ordered(a, b), ordered(c, d));
    let ((a, c), (b, d)) = (ordered(a, c), ordered(b, d));
    let (b, c) = ordered(b, c);
    let of_edge = |high: f64, low: f64| {
        let inside = higher(high, 0.0);
        inside / (inside + higher(-low, f64::MIN_POSITIVE))
    };
    let blend = |share: f64, upper: f64, lower: f64| share * upper + (1.0 - share) * lower;
    let (ab, bc, cd) = (of_edge(a, b), of_edge(b, c), of_edge(c, d));
    blend(of_edge(a, d), blend(of_edge(a, c), ab, bc), blend(of_edge(b, d), bc, cd))
}
