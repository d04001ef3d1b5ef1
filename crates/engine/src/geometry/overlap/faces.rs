//! What two faces have in common.
//!
//! Faces of two meshes of one curved surface do not lie in one plane. Each is therefore measured by
//! the shadow of the other along its own normal: the shadows of a surface tile a face exactly.

use super::clip::{Clipper, Moments};
use super::pieces::{Piece, Pieces};
use super::recent::Recent;
use super::{Couple, Manner, Meeting, NO_GAP, Overlap, Zone, corners, sign, triangles};
use crate::element::CellType::Tria3;
use crate::geometry::boxes::{Bounds, BoxTree};
use crate::geometry::vector::{Vector, add, dot, scale, sub};

/// Faces that are more than 60° apart are two walls, not two meshes of one.
const LEAST_COSINE: f64 = 0.5;
/// Faces that are nearer to each other than this share of their size are one sheet.
const SAME_SHEET: f64 = 1e-6;

/// From a point of the source to a cell of the target, from whose origin it is taken.
struct Ray<'a> {
    target: &'a Pieces,
    start: Vector,
    direction: Vector,
    length: f64,
}

/// The shadow of each of two faces on the other.
pub(super) struct Shadows {
    /// Their areas.
    pub on_source: f64,
    pub on_target: f64,
    /// A point of the source amid them, from the target's origin.
    pub foot: Vector,
}

impl Shadows {
    /// `cosine` is that of their normals.
    #[inline]
    pub fn of_triangles([own, other]: [&Piece; 2], shift: Vector, cosine: f64) -> Option<Self> {
        let place = |piece: &Piece, [second, third]: [f64; 2]| {
            let side =
                |corner: usize, share| scale(sub(piece.point(corner), piece.point(0)), share);
            add(piece.point(0), add(side(1, second), side(2, third)))
        };
        let (from_source, from_target) =
            (own.sides_of(other, scale(shift, -1.0)), other.sides_of(own, shift));
        let (own_area, other_area) = (own.measure.abs(), other.measure.abs());
        if from_target.is_none() && !is_tilted(cosine) {
            return None;
        }
        if let Some((share, centre)) = from_source.as_ref().and_then(triangles::share_and_centre) {
            let on_source = share * own_area;
            let on_target = match is_tilted(cosine) {
                true => other_area * from_target.as_ref().and_then(triangles::share).unwrap_or(0.0),
                false => on_source,
            };
            return Some(Self { on_source, on_target, foot: add(place(own, centre), shift) });
        }
        let (share, centre) =
            triangles::share_and_centre(&from_target.filter(|_| is_tilted(cosine))?)?;
        let centre = place(other, centre);
        let height = dot(sub(add(own.point(0), shift), centre), own.normal) / cosine;
        let foot = add(centre, scale(other.normal, height));
        Some(Self { on_source: 0.0, on_target: share * other_area, foot })
    }

    /// Of any two, with the moments of the one on the source and of the one on the target.
    pub fn of_polygons(
        Couple { source, target, shift }: Couple,
        [own, other]: [&Piece; 2],
        clipper: &mut Clipper,
        with_second: bool,
    ) -> Option<(Self, [Option<Moments>; 2])> {
        let back = scale(shift, -1.0);
        // This lies on the source, and the other on the target. Both are from the target's origin.
        let by_target =
            clipper.polygon(corners(source, own, shift), other.walls(), other.normal, with_second);
        let mut by_source = by_target;
        if is_tilted(dot(own.normal, other.normal)) {
            let shadow = corners(target, other, back);
            by_source = clipper.polygon(shadow, own.walls(), own.normal, with_second);
            if let Some(shared) = &mut by_source {
                shared.origin = add(shared.origin, shift);
            }
        }
        let centre = by_source.as_ref().or(by_target.as_ref())?.centroid();
        let height = dot(sub(own.point(0), add(centre, back)), own.normal);
        let measure = |shared: &Option<Moments>| shared.as_ref().map_or(0.0, |own| own.measure);
        let (on_source, on_target) = (measure(&by_source), measure(&by_target));
        let foot = add(centre, scale(own.normal, height));
        Some((Self { on_source, on_target, foot }, [by_source, by_target]))
    }
}

/// Whether the balls of two faces meet, seen along the normal of either.
#[inline(always)]
pub(super) fn shadows_may_meet([own, other]: [&Piece; 2], shift: Vector) -> bool {
    let way = sub(add(own.centre, shift), other.centre);
    let beyond = dot(way, way) - (own.radius + other.radius).powi(2);
    (beyond <= dot(way, own.normal).powi(2)) | (beyond <= dot(way, other.normal).powi(2))
}

/// Whether the two shadows differ.
#[inline]
fn is_tilted(cosine: f64) -> bool {
    1.0 - cosine.abs() > 1e-15
}

impl Overlap<'_> {
    pub(super) fn meet_faces(
        &self,
        couple: Couple,
        [own, other]: [&Piece; 2],
        zone: &Zone,
        (clipper, screens): (&mut Clipper, &mut Recent),
        meeting: &mut Meeting,
    ) {
        let cosine = dot(own.normal, other.normal);
        if cosine.abs() < LEAST_COSINE {
            return;
        }
        let Manner { for_measures, on_target, .. } = self.manner;
        let mut count = |shadows: &Shadows, meeting: &mut Meeting| {
            if let Some(tree) = &zone.screens {
                let Couple { source, target, .. } = couple;
                let gap = (dot(sub(other.point(0), shadows.foot), other.normal) / cosine).abs();
                let ray = Ray { target, start: shadows.foot, direction: own.normal, length: gap };
                if gap > self.reach(source.size) + self.reach(target.size)
                    || self.is_screened(&ray, tree, screens)
                {
                    return false;
                }
            }
            let on_source = sign(own, other) * shadows.on_source;
            meeting.on_source += on_source;
            meeting.facing += 1.0_f64.copysign(cosine) * on_source;
            meeting.on_target += sign(own, other) * shadows.on_target;
            meeting.is_tilted |= 1.0 - cosine.abs() > 1e-9;
            true
        };
        if for_measures && own.shape == Tria3 && other.shape == Tria3 {
            if let Some(shadows) = Shadows::of_triangles([own, other], couple.shift, cosine)
                && count(&shadows, meeting)
            {
                let area = if on_target { shadows.on_target } else { shadows.on_source };
                meeting.add_measure(sign(own, other) * area);
            }
        } else if let Some((shadows, moments)) =
            Shadows::of_polygons(couple, [own, other], clipper, !for_measures)
            && count(&shadows, meeting)
            && let Some(shared) = &moments[usize::from(on_target)]
        {
            self.add_products(couple, [own, other], shared, meeting);
        }
    }

    fn add_products(
        &self,
        couple: Couple,
        [own, other]: [&Piece; 2],
        shared: &Moments,
        meeting: &mut Meeting,
    ) {
        let sign = sign(own, other);
        if self.manner.for_measures {
            return meeting.add_measure(sign * shared.measure);
        }
        let width = couple.source.vertices.len();
        meeting.products.resize(couple.target.vertices.len() * width, 0.0);
        let on_source = sub(shared.origin, couple.shift);
        for (&row, hat) in other.corners().iter().zip(other.walls()) {
            let times = shared.times(hat.at(shared.origin), hat.slope);
            let row = &mut meeting.products[usize::from(row) * width..];
            for (&column, hat) in own.corners().iter().zip(own.walls()) {
                row[usize::from(column)] += sign * times(hat.at(on_source), hat.slope);
            }
        }
    }

    /// Whether another face of the target is nearer along the ray, either way: the near side of a
    /// thin wall takes all.
    fn is_screened(&self, ray: &Ray, tree: &BoxTree, screens: &mut Recent) -> bool {
        let nearer = ray.length - NO_GAP * ray.target.size;
        if nearer <= 0.0 {
            return false;
        }
        let start = add(ray.start, sub(ray.target.origin, self.origin));
        let span = ray.direction.map(f64::abs);
        let around = Bounds::new(sub(start, scale(span, nearer)), add(start, scale(span, nearer)));
        let mut is_screened = false;
        tree.meeting(around, &mut |cell| {
            if is_screened || ray.target.cell == Some(cell as usize) {
                return;
            }
            let screen = screens.of(self.target, cell, true);
            let start = add(ray.start, sub(ray.target.origin, screen.origin));
            is_screened = screen.list.iter().any(|piece| {
                let cosine = dot(piece.normal, ray.direction);
                let distance = dot(sub(piece.point(0), start), piece.normal) / cosine;
                let hit = add(start, scale(ray.direction, distance));
                // The next face of the same sheet is hit too, at the rim of a sliver: just as far.
                cosine.abs() >= LEAST_COSINE
                    && distance.abs() < nearer - SAME_SHEET * screen.size
                    && piece.walls().iter().all(|wall| wall.at(hit) >= -NO_GAP)
            });
        });
        is_screened
    }
}
