//! What the solver returns.

use crate::formula::Formula;

/// The closed forms of a [`Recurrence`](super::Recurrence). With parameters they are the generic ones.
///
/// # Example: prove that Apéry's numbers have no closed form
///
/// ```
/// use indicial::closed_form::Recurrence;
/// use indicial::prelude::*;
///
/// let apery = Operator::parse(&Shift::new(Rationals), "(x+2)^3*S^2 - (2*x+3)*(17*x^2+51*x+39)*S + (x+1)^3")?;
/// let answer = Recurrence::of_equation(apery, "n")?.solve(&Rationals, &Limits::default())?;
/// assert!(answer.basis.is_empty());
/// assert_eq!(answer.liouvillian, Some(false));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The order of the recurrence.
    pub order: usize,
    /// Independent solutions of the homogeneous equation.
    pub basis: Vec<Formula>,
    /// Whether it is proved that the basis spans all the Liouvillian solutions.
    pub is_exhaustive: bool,
    /// Whether that is proved for the right side too, so that a missing particular solution is not Liouvillian.
    pub is_decided: bool,
    /// A solution for the right side, which is 0 for a homogeneous equation.
    pub particular: Option<Formula>,
    /// The first index from which the basis and the particular solution satisfy the recurrence.
    pub general_from: i64,
    /// Whether the equation or its homogeneous one has a nonzero Liouvillian solution, if that was decided.
    pub liouvillian: Option<bool>,
    /// What the values pick.
    pub outcome: Outcome,
    /// The first index at which the recurrence is used, if the first terms do not satisfy it.
    pub late_start: Option<i64>,
    /// The constants in the coefficients that are taken for algebraically independent. A relation among them may make
    /// the basis dependent.
    pub assumed_independent: Vec<Formula>,
    /// The indices of given terms that start the sequence afresh where the leading coefficient vanishes.
    pub restarts: Vec<i64>,
}

/// What initial or boundary values lead to.
///
/// # Example: boundary values that no sequence takes
///
/// ```
/// use indicial::closed_form::{Outcome, Recurrence};
/// use indicial::prelude::*;
///
/// let recurrence = Recurrence::new("n", [1, 0, 1]).with_value(0, 0).with_value(4, 1);
/// assert_eq!(recurrence.solve(&Rationals, &Limits::default())?.outcome, Outcome::Impossible);
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// There are no values.
    NoValues,
    /// All the sequences that take them.
    Found(Solution),
    /// No sequence takes them.
    Impossible,
    /// It is proved that no sequence which takes them is Liouvillian.
    NoClosedForm,
    /// They leave constants free, and no formula was found that covers all the choices.
    TooFewValues,
    /// No formula was found, though there may be one.
    NotFound,
}

/// The sequences that take the given values.
///
/// # Example: a formula that holds from the second term on
///
/// ```
/// use indicial::closed_form::{Outcome, Recurrence};
/// use indicial::prelude::*;
///
/// let doubling = Recurrence::new("n", [-2, 1]).with_value(0, 1).with_value(1, 1);
/// let Outcome::Found(solution) = doubling.solve(&Rationals, &Limits::default())?.outcome else { panic!() };
/// assert_eq!((solution.formula.to_string().as_str(), solution.valid_from), ("2^(n - 1)", 1));
/// assert_eq!(solution.earlier, [(0, 1.into())]);
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// One of the sequences.
    pub formula: Formula,
    /// Any multiples of these may be added to it. There are none if the values pick one sequence.
    pub free: Vec<Formula>,
    /// The first index from which the formulas hold.
    pub valid_from: i64,
    /// The terms before that index, as far as the values fix them.
    pub earlier: Vec<(i64, Formula)>,
}

impl Answer {
    /// The answer with a full basis, for a sequence that needs no later start.
    pub(super) fn complete(basis: Vec<Formula>, particular: Formula, general_from: i64, outcome: Outcome) -> Self {
        Self {
            order: basis.len(),
            basis,
            is_exhaustive: true,
            is_decided: true,
            particular: Some(particular),
            general_from,
            liouvillian: None,
            outcome,
            late_start: None,
            assumed_independent: Vec::new(),
            restarts: Vec::new(),
        }
    }

    /// Whether the basis has as many members as the order.
    pub fn is_complete(&self) -> bool {
        self.basis.len() == self.order
    }

    /// The formula of the one sequence that the values pick.
    pub fn solution(&self) -> Option<&Formula> {
        match &self.outcome {
            Outcome::Found(solution) if solution.free.is_empty() => Some(&solution.formula),
            _ => None,
        }
    }

    /// The first index from which the formulas for the values hold, or else the general ones.
    pub fn valid_from(&self) -> i64 {
        if let Outcome::Found(solution) = &self.outcome { solution.valid_from } else { self.general_from }
    }

    /// Withdraws each claim that something does not exist.
    pub(super) fn without_proofs(&mut self) {
        self.is_exhaustive = self.is_complete();
        self.is_decided = false;
        self.liouvillian = self.liouvillian.filter(|exists| *exists);
        if matches!(self.outcome, Outcome::NoClosedForm | Outcome::Impossible) {
            self.outcome = Outcome::NotFound;
        }
    }

    pub(super) fn formulas_mut(&mut self) -> impl Iterator<Item = &mut Formula> {
        let solution = if let Outcome::Found(solution) = &mut self.outcome { Some(solution) } else { None };
        let of_solution = solution.into_iter().flat_map(|Solution { formula, free, earlier, .. }| {
            free.iter_mut().chain([formula]).chain(earlier.iter_mut().map(|(_, term)| term))
        });
        self.basis.iter_mut().chain(&mut self.particular).chain(of_solution)
    }

    /// The answer for the sequence whose term at `n + offset` is the term at `n` here.
    pub(super) fn moved(mut self, variable: &str, offset: i64) -> Self {
        self.formulas_mut().for_each(|formula| *formula = super::write::shifted(formula, variable, -offset));
        let mut indices = vec![&mut self.general_from];
        indices.extend(self.late_start.iter_mut().chain(&mut self.restarts));
        if let Outcome::Found(Solution { valid_from, earlier, .. }) = &mut self.outcome {
            indices.extend(earlier.iter_mut().map(|(index, _)| index).chain([valid_from]));
        }
        indices.into_iter().for_each(|index| *index += offset);
        self
    }
}
