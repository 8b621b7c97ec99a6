//! A path laid out in steps for one precision, and the continuation of solutions along it.

use super::expansion::Expansion;
use super::geometry::{Corner, Geometry};
use super::path::Path;
use super::planner::{Planner, Station};
use super::point::Point;
use super::precision::precise;
use super::site::BasisMember;
use super::step::{self, Step};
use super::summation::Effort;
use crate::ball::matrix::{self, Column};
use crate::ball::{ComplexBall, Magnitude};
use crate::error::{Error, Result};
use crate::formula::{Constant, Formula};

/// How the basis at an end of the path is tied to the Taylor coefficients at the station beside it.
pub(super) enum End {
    /// The steps from the station to an ordinary end.
    Approach(Vec<Step>),
    Expansion(Box<Expansion>),
}

pub(super) enum Leg {
    Plain(Vec<Step>),
    /// The ways to the left and to the right of a singular point on the path, to the corner with this number.
    Either(usize, [Vec<Step>; 2]),
}

pub(super) struct Route<'a> {
    path: &'a Path<'a>,
    pub(super) geometry: &'a Geometry,
    pub(super) ends: [End; 2],
    pub(super) legs: Vec<Leg>,
    /// The station beside the start.
    #[cfg_attr(not(feature = "job"), allow(dead_code, reason = "only a graph needs it"))]
    pub(super) first: Station,
    pub(super) effort: Effort<'a>,
    /// Whether the solutions are taken through the steps themselves. That spares the other columns of each matrix, but
    /// widens their balls at every step.
    is_in_turn: bool,
}

impl<'a> Route<'a> {
    /// For this many solutions, and steps of at most this length. `None` if the precision is too low.
    pub(super) fn plan(
        (path, geometry): (&'a Path<'a>, &'a Geometry),
        solutions: usize,
        longest: Magnitude,
        mut effort: Effort<'a>,
    ) -> Result<Option<Self>> {
        let fine_bits = effort.bits + 2 * effort.budget() + 64;
        let equation = path.exact.polynomials.enclose(fine_bits + geometry.bits)?;
        let planner = Planner { geometry, equation, effort, fine_bits, longest, count: 0.into() };
        let (stations, ends) = precise!(stations(path, &planner)?);
        let mut legs = Vec::new();
        // The stations are the corners, with one more at each infinite end.
        let second_corner = usize::from(!path.end(0)[0].is_infinite());
        for (place, pair) in (second_corner..).zip(stations.windows(2)) {
            let Some((root, side)) = geometry.corners.get(place).and_then(|corner| corner.detour.as_ref()) else {
                let steps = precise!(planner.walk(&pair[0], &pair[1])?);
                match legs.last_mut() {
                    Some(Leg::Plain(earlier)) => earlier.extend(steps),
                    _ => legs.push(Leg::Plain(steps)),
                }
                continue;
            };
            let mut ways = [Vec::new(), Vec::new()];
            for (way, point) in ways.iter_mut().zip([&geometry.roots[*root] + side, &geometry.roots[*root] - side]) {
                let beside = planner.station(&point, side.upper());
                way.extend(precise!(planner.walk(&pair[0], &beside)?));
                way.extend(precise!(planner.walk(&beside, &pair[1])?));
            }
            legs.push(Leg::Either(place, ways));
        }
        let mut route = Self { path, geometry, ends, legs, first: stations[0].clone(), effort, is_in_turn: false };
        let loss: usize = route.steps().map(|step| step.loss(effort.bits)).sum();
        route.is_in_turn = solutions < path.exact.order() && loss <= effort.bits / 8;
        effort.bits += if route.is_in_turn { loss } else { 2 * (planner.count.get() + 1).ilog2() as usize };
        Ok(Some(Self { effort, ..route }))
    }

    pub(super) fn steps(&self) -> impl Iterator<Item = &Step> {
        let legs = self.legs.iter().flat_map(|leg| match leg {
            Leg::Plain(steps) | Leg::Either(_, [steps, _]) => steps,
        });
        legs.chain(if let End::Approach(steps) = &self.ends[1] { &steps[..] } else { &[] })
    }

    fn along(&self, steps: &[Step], solutions: Vec<Column>, is_last: bool) -> Result<Vec<Column>> {
        if self.is_in_turn || steps.is_empty() {
            return step::in_turn(steps, solutions, is_last, self.effort);
        }
        Ok(matrix::product(&step::matrix(steps, solutions[0].len(), is_last, self.effort)?, &solutions))
    }

    /// The Taylor coefficients at the first station, from the coordinates at the start.
    pub(super) fn leave(&self, solutions: Vec<Column>) -> Result<Vec<Column>> {
        match &self.ends[0] {
            End::Expansion(expansion) => expansion.evaluate(&solutions, self.effort),
            End::Approach(steps) if steps.is_empty() => Ok(solutions),
            End::Approach(steps) => {
                Ok(matrix::solve(&step::matrix(steps, solutions[0].len(), false, self.effort)?, &solutions))
            }
        }
    }

    /// The coordinates at the end, from those at the start. With `value_only`, an ordinary end may get just the first.
    pub(super) fn follow(&self, solutions: Vec<Column>, value_only: bool) -> Result<Vec<Column>> {
        let mut solutions = self.leave(solutions)?;
        let ends_with_legs = matches!(&self.ends[1], End::Approach(steps) if steps.is_empty());
        for (i, leg) in self.legs.iter().enumerate() {
            solutions = match leg {
                Leg::Plain(steps) => {
                    self.along(steps, solutions, value_only && ends_with_legs && i + 1 == self.legs.len())?
                }
                Leg::Either(corner, ways) => self.either_way(*corner, ways, solutions)?,
            };
        }
        match &self.ends[1] {
            End::Approach(steps) => self.along(steps, solutions, value_only),
            End::Expansion(expansion) => {
                Ok(matrix::solve(&expansion.evaluate(&matrix::identity(solutions[0].len()), self.effort)?, &solutions))
            }
        }
    }

    /// Balls that hold the outcomes on both sides, unless those are proved to differ.
    fn either_way(&self, corner: usize, [left, right]: &[Vec<Step>; 2], solutions: Vec<Column>) -> Result<Vec<Column>> {
        let (left, right) = (self.along(left, solutions.clone(), false)?, self.along(right, solutions, false)?);
        let both = |(a, b): (&ComplexBall, &ComplexBall)| a.overlaps(b).then(|| a.union(b));
        let columns = left.iter().zip(&right).map(|(a, b)| a.iter().zip(b).map(both).collect());
        columns.collect::<Option<_>>().ok_or_else(|| self.branching(&self.geometry.corners[corner]))
    }

    fn branching(&self, corner: &Corner) -> Error {
        let Some((root, side)) = &corner.detour else { unreachable!("only a detour has sides") };
        let root = &self.geometry.roots[*root];
        let [left, right] = [root + side, root - side].map(|point| {
            let point = Point::near(&point, side.upper().shifted(-1)).numerator;
            let [re, im] = [point.re, point.im].map(|part| Formula::from(part.centre_as_rational()));
            (re + im * Constant::I).to_string().replace(' ', "")
        });
        Error::invalid(format!(
            "the path meets the singular point {}, and the answer depends on the side; pass it with --path, by way of {left} on the left or {right} on the right",
            self.path.exact.name_of(root)
        ))
    }
}

fn stations(path: &Path<'_>, planner: &Planner<'_>) -> Result<Option<(Vec<Station>, [End; 2])>> {
    let corners = &planner.geometry.corners;
    let room = |i: usize| {
        let neighbours = [i.wrapping_sub(1), i + 1].into_iter().filter_map(|j| corners.get(j));
        neighbours.map(|other| (&other.point - &corners[i].point).upper()).fold(Magnitude::INFINITE, Magnitude::min)
    };
    let mut stations = Vec::from_iter((0..corners.len()).map(|i| planner.station(&corners[i].point, room(i))));
    let mut ends = [End::Approach(Vec::new()), End::Approach(Vec::new())];
    // A singular end heads for the station beside it, which may be the other end.
    for (which, i) in [0, corners.len() - 1].into_iter().enumerate().filter(|(which, _)| path.sites[*which].is_none()) {
        let (station, steps) = precise!(planner.approach(path.end(which)[0], &corners[i].point, room(i))?);
        (stations[i], ends[which]) = (station, End::Approach(steps));
    }
    let fixed = stations.clone();
    // The last end comes first, since a station that is inserted at the start moves all the others.
    for which in [1, 0] {
        let Some(site) = &path.sites[which] else { continue };
        let [own, beside] = [[0, 1], [fixed.len() - 1, fixed.len() - 2]][which];
        let neighbour = &fixed[if site.point.is_infinite() { own } else { beside }];
        let is_below = path.is_below(which, planner.geometry.bits)?;
        let (station, expansion) =
            precise!(planner.expansion(site, neighbour, is_below, if which == 0 { &path.unused } else { &[] })?);
        match site.point.is_infinite() {
            true => stations.insert(own + which, station),
            false => stations[own] = station,
        }
        ends[which] = End::Expansion(Box::new(expansion));
    }
    Ok(Some((stations, ends)))
}

/// At the start and at the end.
type Bases = [Vec<BasisMember>; 2];

pub(super) fn bases(route: &Route<'_>) -> Bases {
    route.ends.each_ref().map(|end| match end {
        End::Expansion(expansion) => expansion.basis.clone(),
        End::Approach(_) => BasisMember::taylor_basis(route.path.exact.order()),
    })
}

/// The coordinates at the end of a path, and the bases at its two ends.
pub(super) fn continued(
    path: &Path<'_>,
    solutions: Vec<Column>,
    effort: Effort<'_>,
) -> Result<Option<(Vec<Column>, Bases)>> {
    if let Some(geometry) = &path.geometry {
        let route = precise!(Route::plan((path, geometry), solutions.len(), Magnitude::INFINITE, effort)?);
        return Ok(Some((route.follow(solutions, false)?, bases(&route))));
    }
    let basis = match &path.sites[0] {
        Some(site) => precise!(site.classes(effort.bits)?).1,
        None => BasisMember::taylor_basis(path.exact.order()),
    };
    Ok(Some((solutions, [basis.clone(), basis])))
}
