//! Bases that a three-term recurrence and a structure relation define.

use num_traits::ToPrimitive;

use super::{cleared, for_generator};
use crate::basis::actions::{broken, check_reach, compatible_by_actions, extremes, loses_degree};
use crate::basis::{Actions, Conversion, IndexRing};
use crate::error::Result;
use crate::field::Field;
use crate::induction::band::Terms;
use crate::induction::contract::{self, Statement, highest_coefficient};
use crate::ore::{AlgebraExt, OreAlgebra, Rule};
use crate::poly::{IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// The coefficients of `P(n + 1)`, `P(n)` and `P(n - 1)`.
type Three<K> = [RationalFunction<K>; 3];

/// How the derivative 𝒟 acts on a family, in one of the two forms that tables give.
///
/// 𝒟 is d/dx if σ is the identity, and `(σ - 1)/(σ(x) - x)` otherwise: the forward difference for S, and Jackson's
/// derivative for Q. So one relation serves all the algebras with the same σ. Each list holds the coefficients of
/// `P(n + 1)`, `P(n)` and `P(n - 1)`.
///
/// # Example: define Chebyshev's polynomials of the second kind by their integrals
///
/// ```
/// use indicial::bases::{Structure, ThreeTerm};
/// use indicial::prelude::*;
///
/// let (k, algebra) = (Rationals, Differential::new(Rationals));
/// let in_n = |above, below| RationalFunction::new(Polynomial::from_integers(&k, above), Polynomial::from_integers(&k, below));
/// let (half, zero, integral) = (in_n(&[1], &[2])?, in_n(&[], &[1])?, in_n(&[1], &[2, 2])?);
/// // U(n) = 𝒟(U(n + 1) - U(n - 1))/(2n + 2)
/// let structure = Structure::Integral([integral.clone(), zero.clone(), -integral]);
/// let second_kind = ThreeTerm::new(&algebra, [half.clone(), zero, half], structure)?;
/// assert_eq!(second_kind.element(&algebra, 3).unwrap().to_string(), "8*x^3 - 4*x");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Structure<K: Field> {
    /// This polynomial in `x`, times `𝒟P(n)`, is the combination.
    Derivative(Polynomial<K>, [RationalFunction<K>; 3]),
    /// `P(n)` is 𝒟 of the combination.
    Integral([RationalFunction<K>; 3]),
}

/// A family's first elements, and its relations for the derivative.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Family<K: Field> {
    conversion: Conversion<K>,
    pub(super) derivative: Actions<K>,
}

fn terms<K: Field>(three: Three<K>) -> Terms<K> {
    [1, 0, -1].into_iter().zip(three).collect()
}

impl<K: Field> Family<K> {
    /// The action of `x` holds from the last of the `first` elements on, and `x` raises each degree.
    pub(super) fn new(first: &[Polynomial<K>], derivative: Actions<K>) -> Result<Self> {
        let Actions { ring, x, x_denominator, .. } = derivative.clone();
        Ok(Self { conversion: Conversion::of(ring, x, x_denominator, first)?, derivative })
    }

    pub(super) fn element(&self, n: i64) -> Option<RationalFunction<K>> {
        self.conversion.element(usize::try_from(n).ok()?).ok().map(Into::into)
    }

    /// The family with no exceptions yet.
    pub(super) fn stated(
        ring: IndexRing<K>,
        first: &[Polynomial<K>],
        recurrence: Three<K>,
        structure: Structure<K>,
    ) -> Result<Self>
    where
        K: IntegerRoots,
    {
        let k = &ring.field().clone();
        let element = || vec![(0, RationalFunction::one(k))];
        let (weight, sides) = match structure {
            Structure::Derivative(weight, image) => (weight, [element(), terms(image)]),
            Structure::Integral(operand) => (Polynomial::one(k), [terms(operand), element()]),
        };
        let [mut denominator, x] = cleared(k, [element(), terms(recurrence)]);
        let [operand, generator] = cleared(k, sides);
        if extremes(&x)[1] != 1 || operand.is_empty() {
            return Err(broken("the recurrence must hold P(n + 1), and an integral must not be 0"));
        }
        let x_denominator = denominator.remove(0).1;
        let is_used = |n: &usize| n + 1 >= first.len();
        if let Some(n) = last_root(&ring, &x_denominator)?.filter(is_used) {
            return Err(broken(format!("the recurrence has a pole at n = {n}")));
        }
        if let Some(n) = last_root(&ring, highest_coefficient(&x))?.filter(is_used) {
            return Err(loses_degree(n));
        }
        Self::new(first, Actions { x_denominator, operand, weight, ..Actions::polynomial(ring, x, generator) })
    }
}

/// The last index that is not negative and at which `p` vanishes.
fn last_root<K: IntegerRoots>(ring: &IndexRing<K>, p: &Polynomial<K>) -> Result<Option<usize>> {
    let last = ring.roots(p)?.pop().filter(|n| *n >= 0.into());
    Ok(last.map(|n| n.to_usize().unwrap_or(usize::MAX - 1)))
}

/// A basis of polynomials with a three-term recurrence and a [structure relation](Structure), such as the orthogonal
/// polynomials of Charlier, Meixner or Hahn, and their q-analogues. One-sided.
///
/// The coefficients are rational functions of `n`. If `σ(x) = q·x + b` with `q ≠ 1`, they are functions of `qⁿ`.
/// The exceptions at the boundary are found for you. The family must be infinite: if the N of Hahn's or Krawtchouk's
/// polynomials is a natural number, state the monic ones.
///
/// # Example: define Charlier's polynomials, and solve their difference equation
///
/// ```
/// use indicial::bases::{Structure, ThreeTerm};
/// use indicial::prelude::*;
///
/// let (k, algebra) = (Rationals, Shift::new(Rationals));
/// let in_n = |text| RationalFunction::parse_in(&k, "n", text);
/// // For a = 3: x·C(n) = -a·C(n + 1) + (n + a)·C(n) - n·C(n - 1), and ΔC(n) = -n/a·C(n - 1).
/// let recurrence = [in_n("-3")?, in_n("n + 3")?, in_n("-n")?];
/// let structure = Structure::Derivative(Polynomial::one(&k), [in_n("0")?, in_n("0")?, in_n("-n/3")?]);
/// let charlier = ThreeTerm::new(&algebra, recurrence, structure)?;
///
/// let operator = Operator::parse(&algebra, "3*S^2 - (x + 2)*S + x + 1")?;
/// let solutions = solve::polynomial(&operator, &charlier, &Limits::default())?;
/// assert_eq!(solutions.basis[0].monic(), charlier.element(&algebra, 2).unwrap().to_polynomial().unwrap().monic());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ThreeTerm<A: OreAlgebra> {
    algebra: A,
    family: Family<A::Field>,
    actions: Actions<A::Field>,
}

impl<A: OreAlgebra<Field: IntegerRoots>> ThreeTerm<A> {
    /// The basis with `P(0) = 1`, in which `x·P(n)` has the coefficients `recurrence` at `P(n + 1)`, `P(n)` and
    /// `P(n - 1)`.
    ///
    /// # Errors
    /// If the recurrence has a pole or fails to raise the degree at some `n ≥ 0`, the structure relation does not hold
    /// for the polynomials that it defines, or σ(x) is not of degree 1.
    pub fn new(
        algebra: &A,
        recurrence: [RationalFunction<A::Field>; 3],
        structure: Structure<A::Field>,
    ) -> Result<Self> {
        Self::starting_with(algebra, &[Polynomial::one(algebra.field())], recurrence, structure)
    }

    /// As [`new`](Self::new), with the first elements given. The recurrence takes over at the last of them, as
    /// Chebyshev's does after `1` and `x`.
    ///
    /// # Errors
    /// Also if there is no first element, or one does not have its degree.
    pub fn starting_with(
        algebra: &A,
        first: &[Polynomial<A::Field>],
        recurrence: [RationalFunction<A::Field>; 3],
        structure: Structure<A::Field>,
    ) -> Result<Self> {
        let (k, [_, slope]) = (algebra.field(), algebra.rule().affine_twist()?);
        if first.is_empty() || first.iter().enumerate().any(|(n, p)| p.degree() != Some(n)) {
            return Err(broken("the first elements must have the degrees 0, 1, 2, …"));
        }
        let family = Family::stated(IndexRing::for_slope(k, &slope), first, recurrence, structure)?;
        let basis = Self::with_exceptions(algebra, family, first.len())?;
        let last = first.len() - 1;
        let circumstance = format!("with the recurrence taking over at P({last}), the structure relation fails");
        contract::require(algebra, &basis).map_err(|error| error.prefixed(&circumstance))?;
        Ok(basis)
    }

    /// The relations are tried on every element that a first one or a vanishing coefficient can affect.
    pub(super) fn with_exceptions(algebra: &A, family: Family<A::Field>, given: usize) -> Result<Self> {
        let actions = for_generator(family.derivative.clone(), algebra.rule());
        let degenerate = last_root(&actions.ring, highest_coefficient(&actions.operand))?.map_or(0, |n| n + 1);
        let doubtful = degenerate.max(given + 1 + actions.exceptions);
        check_reach::<A::Field>(doubtful, &[])?;
        let mut basis = Self { algebra: algebra.clone(), family, actions };
        let mut statement = Statement::new(algebra, &basis);
        let last_failing = (0..doubtful).rev().find(|n| statement.check_relations(*n as i64).is_err());
        drop(statement);
        basis.actions.exceptions = last_failing.map_or(0, |n| n + 1);
        Ok(basis)
    }
}

impl<A: OreAlgebra> ThreeTerm<A> {
    /// The family, with the exceptions that its relations for the derivative have.
    pub(super) fn into_family(mut self) -> Family<A::Field> {
        self.family.derivative.exceptions = self.actions.exceptions;
        self.family
    }

    fn element_in(&self, _: &A::Field, n: i64) -> Option<RationalFunction<A::Field>> {
        self.family.element(n)
    }

    fn actions_in(&self, rule: Rule<'_, A::Field>) -> Actions<A::Field> {
        Actions { fits_algebra: self.algebra.rule().is_same_as(rule), ..self.actions.clone() }
    }
}

compatible_by_actions!([A: OreAlgebra] ThreeTerm<A>, A, A::Field);
