//! A path as it was given, with all that is known of it exactly.

use super::exact::{Exact, require_numbers};
use super::geometry::{Geometry, direction_of};
use super::site::Site;
use crate::error::{Error, Result};
use crate::formula::Formula;

pub(super) struct Path<'a> {
    pub(super) exact: &'a Exact,
    /// At least two. They are equal only if the path does not move.
    pub(super) vertices: Vec<Formula>,
    /// For each end that is singular or infinite.
    pub(super) sites: [Option<Site>; 2],
    /// `None` if the path does not move.
    pub(super) geometry: Option<Geometry>,
    /// The places in the basis at the start at which all the solutions that take the path have the coordinate 0.
    pub(super) unused: Vec<usize>,
}

/// A point is a number or one of the two real infinities.
pub(super) fn require_point(point: &Formula, variable: &str) -> Result<()> {
    if point.contains(variable) {
        return Err(Error::invalid(format!("{variable} is the variable, so it cannot stand in a point")));
    }
    if !point.is_infinite() && point.any(&Formula::is_infinite) {
        return Err(Error::invalid("an infinite point is written oo or -oo"));
    }
    require_numbers([point], variable)
}

impl<'a> Path<'a> {
    pub(super) fn new(exact: &'a Exact, given: &[Formula]) -> Result<Self> {
        Self::with_detours(exact, given, 1.0 / 3.0)
    }

    /// A detour around a singular point takes this share of the room that it has.
    pub(super) fn with_detours(exact: &'a Exact, given: &[Formula], share: f64) -> Result<Self> {
        given.iter().try_for_each(|point| require_point(point, &exact.variable))?;
        let mut vertices = given.to_vec();
        vertices.dedup_by(|a, b| a == b || !a.is_infinite() && !b.is_infinite() && (&*a - &*b).expand().is_zero());
        let (first, last) =
            vertices.first().zip(vertices.last()).ok_or_else(|| Error::invalid("a path needs a point"))?;
        for point in vertices.iter().skip(1).rev().skip(1) {
            if point.is_infinite() {
                return Err(Error::invalid("only an end of a path can be infinite"));
            }
            if exact.is_singular_at(point)? {
                return Err(Error::invalid(format!(
                    "{point} is a singular point, so the path can start or end there, but not turn"
                )));
            }
        }
        let site =
            |end: &Formula| (end.is_infinite() || exact.is_singular_at(end)?).then(|| Site::at(exact, end)).transpose();
        let sites = [site(first)?, site(last)?];
        if vertices.len() == 1 {
            return Ok(Self { exact, vertices: vec![first.clone(); 2], sites, geometry: None, unused: Vec::new() });
        }
        if vertices.iter().all(Formula::is_infinite) {
            return Err(Error::invalid("a path from one infinity to the other needs a finite point between them"));
        }
        let is_singular = sites.each_ref().map(|site| site.as_ref().is_some_and(|site| !site.point.is_infinite()));
        let geometry = Some(Geometry::new(exact, &vertices, is_singular, share)?);
        Ok(Self { exact, vertices, sites, geometry, unused: Vec::new() })
    }

    /// The singular points that are passed on both sides.
    pub(super) fn passed(&self) -> Vec<String> {
        let Some(geometry) = &self.geometry else { return Vec::new() };
        let mut roots = Vec::from_iter(geometry.corners.iter().filter_map(|corner| Some(corner.detour.as_ref()?.0)));
        let mut seen = std::collections::BTreeSet::new();
        roots.retain(|root| seen.insert(*root));
        roots.into_iter().map(|root| self.exact.name_of(&geometry.roots[root])).collect()
    }

    /// The first end or the last, and the vertex beside it.
    pub(super) fn end(&self, which: usize) -> [&Formula; 2] {
        let last = self.vertices.len() - 1;
        [[0, 1], [last, last - 1]][which].map(|i| &self.vertices[i])
    }

    /// Whether the path lies below an end and to its left, in the local variable there.
    pub(super) fn is_below(&self, which: usize, bits: usize) -> Result<bool> {
        let way = match self.end(which) {
            [end, _] if end.is_infinite() => return Ok(false),
            [_, neighbour] if neighbour.is_infinite() => Formula::from(direction_of(neighbour)),
            [end, neighbour] => (neighbour - end).expand(),
        };
        match way.enclose(bits)? {
            way if way.im.sign().is_some() || way.re.is_positive() => Ok(way.im.is_negative()),
            _ => Err(Error::unsupported(format!(
                "it is not decided on which side of the cut of the logarithm the path meets {}",
                self.end(which)[0]
            ))),
        }
    }
}
