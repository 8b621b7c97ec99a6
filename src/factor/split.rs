//! Every way to write a differential operator as a product of `D + polynomial`.

use crate::control::{Budget, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ore::{Differential, Operator};
use crate::poly::{Factorization, Polynomial};
use crate::polygon::{Branch, Local};
use crate::series::End;
use crate::tower::Extension;

/// The product `(D + terms[0])·(D + terms[1])·…`. It stands for all its conjugates.
///
/// # Example: split D² + 1 over the field of i
///
/// ```
/// use indicial::prelude::*;
///
/// let operator = Operator::parse(&Differential::new(Rationals), "D^2 + 1")?;
/// let splitting = &factor::split(&operator, &Limits::default())?[0];
/// assert_eq!(splitting.field.minimal_polynomial().format("alpha"), "alpha^2 + 1");
/// assert_eq!([splitting.terms[0].to_string(), splitting.terms[1].to_string()], ["alpha", "-alpha"]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Splitting<K: Field> {
    /// The field that the terms generate. Its degree is the number of conjugates.
    pub field: Extension<K>,
    /// The polynomial in each factor, from left to right.
    pub terms: Vec<Polynomial<Extension<K>>>,
}

impl<K: Field> Splitting<K> {
    /// Conjugate splittings become equal.
    pub(super) fn new(field: &Extension<K>, terms: &[Polynomial<Extension<K>>]) -> Self {
        let (field, terms) = field.descend(terms);
        Self { field, terms }
    }

    /// The factors, from left to right.
    pub fn factors(&self) -> Vec<Operator<Differential<Extension<K>>>> {
        self.terms.iter().map(linear_factor).collect()
    }
}

fn linear_factor<K: Field>(term: &Polynomial<K>) -> Operator<Differential<K>> {
    Operator::new(&Differential::new(term.field().clone()), vec![term.clone(), Polynomial::one(term.field())])
}

pub(super) fn require_monic<K: Field>(operator: &Operator<Differential<K>>) -> Result<()> {
    let is_monic = operator.ord() > 0 && operator.leading() == operator.denominator();
    if is_monic {
        Ok(())
    } else {
        Err(Error::invalid("only a monic operator of order at least 1 can be a product of factors D + polynomial"))
    }
}

/// All the splittings of a monic operator over the algebraic closure, one for each set of conjugates.
/// An empty list proves that there are none.
///
/// # Example: write an operator as a product of first-order factors
///
/// ```
/// use indicial::prelude::*;
///
/// let operator = Operator::parse(&Differential::new(Rationals), "D^2 - x^2 - 1")?;
/// let splittings = factor::split(&operator, &Limits::default())?;
/// assert_eq!(format!("{:?}", splittings[0].factors()), "[D + x, D - x]");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the operator is not monic, or a limit is passed.
pub fn split<K: Factorization>(operator: &Operator<Differential<K>>, limits: &Limits) -> Result<Vec<Splitting<K>>> {
    require_monic(operator)?;
    let (field, mut budget, mut splittings) = (Extension::trivial(operator.field()), Budget::new(limits), Vec::new());
    let coefficients = operator.numerators().iter().map(|c| field.embed_polynomial(c)).collect();
    let mut pending = Vec::from_iter(operator.denominator().is_one().then(|| State::new(coefficients, Vec::new())));
    while let Some(state) = pending.pop() {
        budget.spend(state.left.len() as u64)?;
        if state.left.len() == 1 {
            splittings.push(Splitting::new(state.branch.field(), &state.right));
        } else {
            pending.extend(state.successors(&mut budget)?.into_iter().rev());
        }
    }
    Ok(splittings)
}

/// `left·(D + right[0])·…`, and the first terms of the next factor, which the Newton polygon at infinity gives.
#[derive(Clone)]
struct State<K: Field> {
    left: Vec<Polynomial<Extension<K>>>,
    right: Vec<Polynomial<Extension<K>>>,
    /// `left`, with the beginning of the exponential part of a solution at infinity.
    branch: Branch<Extension<K>>,
}

impl<K: Factorization> State<K> {
    fn new(left: Vec<Polynomial<Extension<K>>>, right: Vec<Polynomial<Extension<K>>>) -> Self {
        Self { branch: Branch::root(Local::differential(&left, End::Descending)), left, right }
    }

    /// Either the term is finished and divides, or it has a further, lower, power. Roots are adjoined one at a time,
    /// so that each set of conjugates is met once.
    fn successors(&self, budget: &mut Budget) -> Result<Vec<Self>> {
        let (field, polygon, mut successors) = (self.branch.field(), self.branch.polygon()?, Vec::new());
        if polygon.indicial.is_some() {
            let term = self.branch.part.polar.over_x_power(1);
            let factor = linear_factor(&term);
            let division = Operator::new(factor.algebra(), self.left.clone()).divide(&factor);
            let right = [&[term], &self.right[..]].concat();
            successors.extend(
                division.remainder.is_zero().then(|| Self::new(division.quotient.numerators().to_vec(), right)),
            );
        }
        for edge in polygon.edges.iter().filter(|edge| edge.slope.is_integer()) {
            for (factor, multiplicity) in self.branch.characteristic(edge, budget.limits())?.factor()? {
                budget.spend_on_extension(field.degree(), factor.deg())?;
                let larger = field.adjoin_irreducible(&factor)?;
                let embed = |all: &[Polynomial<Extension<K>>]| {
                    all.iter().map(|p| larger.embed_polynomial(p)).collect::<Vec<_>>()
                };
                let branch =
                    self.branch.map(&larger.field, &|a| larger.embed(a)).follow(edge, &larger.root, multiplicity);
                successors.push(Self { left: embed(&self.left), right: embed(&self.right), branch });
            }
        }
        Ok(successors)
    }
}
