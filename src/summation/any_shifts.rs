//! Polynomial and rational solutions of a difference equation whose shifts need not be integers.

use num_traits::ToPrimitive;

use crate::basis::{Falling, Power};
use crate::control::{Limit, Limits, cost};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::induction::InducibleOperator;
use crate::ore::{Differential, Equation, Operator, Shift};
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial, merged};
use crate::rationals::Rationals;
use crate::series::End;
use crate::solve::{self, Solutions};
use crate::tower::RationalFunction;

/// The equation `Σ aⱼ(x)·u(x + τⱼ) = f(x)`, with polynomials `aⱼ` and `f` and any shifts `τⱼ` in the field.
///
/// # Example: invert a central difference
///
/// ```
/// use indicial::prelude::*;
/// use indicial::syntax::{Input, Notation};
///
/// let limits = Limits::default();
/// let input = Input::read("u(x + 1/2) - u(x - 1/2) = x^2", &Notation::default(), &limits)?;
/// let solutions = input.shift_equation(&Rationals)?.polynomial_solutions(&limits)?;
/// assert_eq!(solutions.particular.found().unwrap().to_string(), "1/3*x^3 - 1/12*x");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ShiftEquation<K: Field> {
    terms: Vec<(K::Element, Polynomial<K>)>,
    right: Polynomial<K>,
}

/// Shifts that are `origin + positions[j]·step`, for natural numbers without a common divisor.
struct Grid<K: Field> {
    origin: K::Element,
    step: K::Element,
    positions: Vec<usize>,
}

impl<K: IntegerRoots> ShiftEquation<K> {
    /// The equation with these pairs of a shift and its coefficient.
    ///
    /// # Errors
    /// If the left side is zero.
    pub fn new(terms: Vec<(K::Element, Polynomial<K>)>, right: Polynomial<K>) -> Result<Self> {
        let terms = merged(terms);
        if terms.is_empty() {
            return Err(Error::invalid("the operator is zero: all its terms cancel"));
        }
        Ok(Self { terms, right })
    }

    /// The distinct shifts with their nonzero coefficients.
    pub fn terms(&self) -> &[(K::Element, Polynomial<K>)] {
        &self.terms
    }

    /// The right side.
    pub fn right(&self) -> &Polynomial<K> {
        &self.right
    }

    fn field(&self) -> &K {
        self.right.field()
    }

    /// All the polynomial solutions, in the normal form of [`solve::polynomial`](fn@solve::polynomial).
    ///
    /// # Example: solve u(x + h) - u(x) = 2·h·x for a symbolic step
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::ShiftEquation;
    ///
    /// let k = RationalFunctions::new(Rationals, "h");
    /// let (h, one) = (k.generator(), Polynomial::one(&k));
    /// let right = Polynomial::new(&k, vec![k.zero(), k.add(&h, &h)]);
    /// let equation = ShiftEquation::new(vec![(h, one.clone()), (k.zero(), -one)], right)?;
    /// let solutions = equation.polynomial_solutions(&Limits::default())?;
    /// assert_eq!(solutions.particular.found().map(ToString::to_string), Some("x^2 - h*x".into()));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn polynomial_solutions(&self, limits: &Limits) -> Result<Solutions<K, Polynomial<K>>> {
        let grid = match self.grid(limits) {
            Ok(grid) => grid,
            Err(_) => return solve::polynomial(self.as_differential(limits)?, &Power, limits),
        };
        let (found, unit) =
            (solve::polynomial(self.on_grid(&grid), &Falling, limits)?, self.field().reciprocal(&grid.step));
        let mut solutions = found.try_map(|v| Ok(v.dilate(&unit)))?;
        solutions.basis = solutions.basis.iter().map(Polynomial::monic).collect();
        Ok(solutions)
    }

    /// All the rational solutions, in the normal form of [`solve::rational`](fn@solve::rational).
    ///
    /// # Example: solve an equation with half steps
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let limits = Limits::default();
    /// let input = Input::read("(2*x + 1)*u(x + 1/2) = 2*x*u(x)", &Notation::default(), &limits)?;
    /// assert_eq!(input.shift_equation(&Rationals)?.rational_solutions(&limits)?.basis[0].to_string(), "1/x");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless the differences of the shifts are multiples of one step, or if a limit is passed.
    pub fn rational_solutions(&self, limits: &Limits) -> Result<Solutions<K, RationalFunction<K>>>
    where
        K: Factorization,
    {
        let grid = self.grid(limits)?;
        let (found, unit) = (solve::rational(self.on_grid(&grid), limits)?, self.field().reciprocal(&grid.step));
        let mut solutions = found.try_map(|v| Ok(v.map(|p| p.dilate(&unit))))?;
        solutions.basis = solutions.basis.iter().map(|u| u.map(Polynomial::monic)).collect();
        Ok(solutions)
    }

    fn grid(&self, limits: &Limits) -> Result<Grid<K>> {
        let (k, first) = (self.field(), &self.terms[0].0);
        let unit = self.terms.get(1).map_or_else(|| k.one(), |(second, _)| k.sub(second, first));
        let ratios = self.terms.iter().map(|(shift, _)| k.to_rational(&k.quotient(&k.sub(shift, first), &unit)));
        let mut ratios = ratios.collect::<Option<Vec<_>>>().ok_or_else(|| {
            Error::unsupported("rational solutions need shifts whose differences are whole multiples of one step")
        })?;
        let step = k.mul(&unit, &k.embed_rational(&Rationals.make_primitive(&mut ratios)));
        let least = ratios.iter().min().cloned().unwrap_or_default();
        let position = |ratio| {
            let steps = Rationals.sub(ratio, &least).to_integer().to_u64().unwrap_or(u64::MAX);
            limits.check(Limit::Order, steps, "the order in the common step of the shifts")
        };
        let positions = ratios.iter().map(position).collect::<Result<_>>()?;
        Ok(Grid { origin: k.add(first, &k.mul(&step, &k.embed_rational(&least))), step, positions })
    }

    /// The recurrence for `v(t) = u(step·t)`, which is this equation at `x = step·t - origin`.
    fn on_grid(&self, grid: &Grid<K>) -> Equation<Shift<K>> {
        let k = self.field();
        let in_t = |p: &Polynomial<K>| p.shift(&k.neg(&grid.origin)).dilate(&grid.step);
        let mut coefficients = vec![Polynomial::zero(k); grid.positions.iter().max().map_or(0, |order| order + 1)];
        for (&position, (_, a)) in grid.positions.iter().zip(&self.terms) {
            coefficients[position] = in_t(a);
        }
        Equation::new(&Operator::new(&Shift::new(k.clone()), coefficients), &in_t(&self.right).into())
    }

    /// Taylor's formula for each shift, up to the derivative of this order.
    fn expanded(&self, order: usize) -> Operator<Differential<K>> {
        let k = self.field();
        let mut parts: Vec<_> = self.terms.iter().map(|(_, a)| a.clone()).collect();
        let coefficient = |m: usize| {
            let sum = parts.iter().fold(Polynomial::zero(k), |sum, part| sum + part);
            for (part, (shift, _)) in parts.iter_mut().zip(&self.terms) {
                *part = part.scale(&k.quotient(shift, &k.natural(m + 1)));
            }
            sum
        };
        Operator::new(&Differential::new(k.clone()), (0..=order).map(coefficient).collect())
    }

    /// A differential equation with the same polynomial solutions. It has the same indicial polynomial at infinity,
    /// and so the same bound on their degree, up to which the two operators agree.
    fn as_differential(&self, limits: &Limits) -> Result<Equation<Differential<K>>> {
        let degree = self.terms.iter().map(|(_, a)| a.deg()).max().unwrap_or(0);
        // By Vandermonde's determinant, some derivative below the number of shifts has a coefficient of full degree.
        // Later ones lower the degree by more, and do not enter the indicial polynomial.
        let leading_order = self.terms.len() - 1;
        let indicial = self.expanded(leading_order).indicial(&Power, End::Descending)?;
        let forced = self.right.degree().map(|own| (own as i64 - indicial.increment()).into());
        let highest = indicial.integer_roots()?.into_iter().chain(forced).fold(leading_order.into(), Ord::max);
        let order =
            limits.check(Limit::Order, &highest, "the possible degree of a solution, which is an order here,")?;
        let height = self.terms.iter().map(|(shift, _)| self.field().size(shift)).sum::<u64>() as f64;
        let bits = cost::expanded_shifts(order as f64, degree as f64, height, self.field().generators().len());
        limits.check_size(bits, "the expansion of the shifts")?;
        Ok(Equation::new(&self.expanded(order), &self.right.clone().into()))
    }
}
