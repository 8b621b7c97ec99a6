//! Values at several ordinary points, which fix a solution through a linear system of balls.

use super::exact::Exact;
use super::initial::taylor_coefficient;
use super::path::Path;
use super::precision::precise;
use super::route::continued;
use super::summation::Effort;
use crate::ball::ComplexBall;
use crate::ball::matrix::{self, Column};
use crate::error::{Error, ErrorKind, Result};
use crate::formula::Formula;

/// As many derivatives as the order says, each with its point and its value.
#[derive(Clone, Debug)]
pub(super) struct Boundary(Vec<(usize, Formula, Formula)>);

/// No other path can be given between boundary values, so the error must not suggest one.
fn across(error: Error) -> Error {
    match error.kind() {
        ErrorKind::InvalidInput => {
            Error::unsupported("solutions branch at a singular point between the boundary values")
        }
        _ => error,
    }
}

impl Boundary {
    pub(super) fn new(exact: &Exact, values: Vec<(usize, Formula, Formula)>) -> Result<Self> {
        let (order, count) = (exact.order(), values.len());
        if count != order {
            return Err(Error::invalid(format!(
                "an equation of order {order} takes {order} boundary value(s), not {count}"
            )));
        }
        for (derivative, point, _) in &values {
            if *derivative >= order || exact.is_singular_at(point)? {
                return Err(Error::unsupported(
                    "boundary values need ordinary points, and derivatives below the order",
                ));
            }
        }
        Ok(Self(values))
    }

    /// The Taylor coefficients at the first point, and the weight of a right side.
    pub(super) fn coordinates(&self, exact: &Exact, effort: Effort<'_>) -> Result<Option<Column>> {
        /// A system that so many bits do not solve is taken for singular.
        const MOST_BITS: usize = 4_000;
        let size = exact.order() + usize::from(exact.has_right_side());
        // A last row only says that the right side has the weight 1.
        let (mut system, mut right) = (matrix::identity(size), vec![ComplexBall::ONE; size]);
        for (row, (derivative, point, value)) in self.0.iter().enumerate() {
            let path = Path::new(exact, &[self.0[0].1.clone(), point.clone()])?;
            let (columns, _) = precise!(continued(&path, matrix::identity(size), effort).map_err(across)?);
            system.iter_mut().zip(columns).for_each(|(entries, column)| entries[row] = column[*derivative].clone());
            right[row] = taylor_coefficient(*derivative, value).enclose(effort.bits)?;
        }
        match matrix::solve(&system, &[right]).remove(0) {
            coordinates if coordinates.iter().all(ComplexBall::is_finite) => Ok(Some(coordinates)),
            _ if effort.bits < MOST_BITS => Ok(None),
            _ => Err(Error::unsupported(format!(
                "the boundary values fix no one solution, as far as {} bits tell; closed-form may decide between none and many",
                effort.bits
            ))),
        }
    }
}
