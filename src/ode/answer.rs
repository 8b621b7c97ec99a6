//! What the solver returns.

use crate::formula::Formula;

/// The closed forms of a [`DifferentialEquation`](super::DifferentialEquation). With parameters they are the generic
/// ones. Powers and logarithms have their principal values, so a formula is a solution between its branch cuts.
///
/// # Example: tell "none exists" from "not found"
///
/// ```
/// use indicial::formula::Formula;
/// use indicial::ode::DifferentialEquation;
/// use indicial::prelude::*;
///
/// let potential: Formula = "-x^3 - x - 1".parse()?;
/// let answer = DifferentialEquation::new("x", [potential, 0.into(), 1.into()]).solve(&Rationals, &Limits::default())?;
/// // No special function was found, and it is proved that no solution is Liouvillian.
/// assert_eq!((answer.is_complete(), answer.liouvillian), (false, Some(false)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The order of the equation.
    pub order: usize,
    /// Independent solutions of the homogeneous equation.
    pub basis: Vec<Formula>,
    /// A solution for the right side, which is 0 for a homogeneous equation.
    pub particular: Option<Formula>,
    /// Whether the equation or its homogeneous one has a nonzero Liouvillian solution, if that was decided.
    pub liouvillian: Option<bool>,
    /// What the values pick.
    pub outcome: Outcome,
    /// If the values are impossible: formulas in the parameters, at whose common zeros they may be possible.
    pub impossible_unless: Vec<Formula>,
    /// The values of the parameters at which the basis may fail to be one.
    pub degenerate: Vec<Degeneracy>,
    /// Functions at whose real zeros the formulas may jump or bend, though the equation is not singular there. They are
    /// looked for in floating point, in the solution that the values pick or else in the general one.
    pub breaks: Vec<Formula>,
    /// Whether a search was given up at a limit, so that a higher one might give more.
    pub is_cut_short: bool,
    /// The constants in the coefficients that are taken for algebraically independent.
    pub assumed_independent: Vec<Formula>,
}

/// A condition on the parameters.
///
/// # Example: see where two exponentials meet
///
/// ```
/// use indicial::formula::Formula;
/// use indicial::ode::{Degeneracy, DifferentialEquation};
/// use indicial::prelude::*;
///
/// let k = Formula::symbol("k");
/// let answer = DifferentialEquation::new("x", [-k.pow(2), 0.into(), 1.into()]).solve(&Rationals, &Limits::default())?;
/// assert_eq!(answer.degenerate, [Degeneracy::Zero(k)]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Degeneracy {
    /// The formula is 0.
    Zero(Formula),
    /// The formula is an integer.
    Integer(Formula),
}

/// What initial or boundary values lead to.
///
/// # Example: find that a boundary problem has no solution
///
/// ```
/// use indicial::formula::Constant;
/// use indicial::ode::{DifferentialEquation, Outcome};
/// use indicial::prelude::*;
///
/// let string = DifferentialEquation::new("x", [1, 0, 1]).with_value(0, 0, 0).with_value(0, Constant::Pi, 1);
/// assert_eq!(string.solve(&Rationals, &Limits::default())?.outcome, Outcome::Impossible);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// There are no values.
    NoValues,
    /// All the solutions that take them.
    Found(Solution),
    /// No solution takes them.
    Impossible,
    /// No formula was found, though there may be one.
    NotFound,
}

/// The solutions that take the given values.
///
/// # Example: find a family
///
/// ```
/// use indicial::ode::{DifferentialEquation, Outcome};
/// use indicial::prelude::*;
///
/// let answer = DifferentialEquation::new("x", [1, 0, 1]).with_value(0, 0, 1).solve(&Rationals, &Limits::default())?;
/// let Outcome::Found(family) = answer.outcome else { panic!("the value can be taken") };
/// assert_eq!((family.formula, family.free), ("cos(x)".parse()?, vec!["sin(x)".parse()?]));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// One of the solutions.
    pub formula: Formula,
    /// Any multiples of these may be added to it. There are none if the values pick one solution.
    pub free: Vec<Formula>,
    /// The values of the parameters at which it may be undefined, or at which the values may pick other solutions.
    pub degenerate: Vec<Degeneracy>,
    /// Constants that it divides by, and that could not be shown to differ from 0.
    pub assumed_nonzero: Vec<Formula>,
    /// Whether a limit depends on the parameters. They were then taken for positive, and a term such as `x^(1 - a)`,
    /// whose size that leaves open, was ruled out.
    pub assumes_regularity: bool,
}

impl Answer {
    /// Whether the basis has as many members as the order.
    pub fn is_complete(&self) -> bool {
        self.basis.len() == self.order
    }

    /// The formula of the one solution that the values pick.
    pub fn solution(&self) -> Option<&Formula> {
        match &self.outcome {
            Outcome::Found(solution) if solution.free.is_empty() => Some(&solution.formula),
            _ => None,
        }
    }
}
