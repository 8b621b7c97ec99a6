//! Formal solutions as formulas: each conjugate by itself, to a number of terms.

use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::conjugates::Conjugates;
use super::head::{Head, Scale};
use super::solution::FormalSolution;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::formula::{Formula, Function};
use crate::ore::Standard;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::series::End;
use crate::solve::Solutions;
use crate::sorting::sort_by_key;

/// The root without radicals in which an [`Expansion`] is written.
///
/// # Example: find the root that the Padovan numbers grow by
///
/// ```
/// use indicial::asymptotics::Root;
/// use indicial::formula::Formula;
/// use indicial::prelude::*;
///
/// let padovan = Operator::parse(&Shift::new(Rationals), "S^3 - S - 1")?;
/// let solutions = asymptotics::solutions(&padovan, End::Descending, &Limits::default())?;
/// let fastest = &asymptotics::expansions(&solutions, &Formula::symbol("n"), 1)?.basis[0];
/// assert_eq!(fastest.root, Some(Root::One("CRootOf(t^3 - t - 1, 0)".parse()?)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Root {
    /// One root of a polynomial with rational coefficients, which stands in the formulas.
    One(Formula),
    /// The roots of any other polynomial have no order. The formulas hold a symbol for them, and the expansion is the
    /// sum over all of them, each with a power of the root as its weight.
    All {
        /// The symbol.
        name: String,
        /// Its minimal polynomial.
        polynomial: Formula,
        /// The exponent of the weight. Those below the degree give a basis.
        weight: usize,
    },
}

/// One formal solution to a number of terms: its [`Head`] without the logarithm, times
/// `Σ coefficients[m][j]·x^(±m/ramification)·ℓ^j`. The sign is minus at infinity.
///
/// [`Display`](std::fmt::Display) writes it as a textbook would.
///
/// # Example: print Stirling's series
///
/// ```
/// use indicial::formula::{Formula, Notation};
/// use indicial::prelude::*;
///
/// let factorial = Equation::parse(&Shift::new(Rationals), "u(n + 1) = (n + 1)*u(n)")?;
/// let solutions = asymptotics::solutions(&factorial, End::Descending, &Limits::default())?;
/// let stirling = &asymptotics::expansions(&solutions, &Formula::symbol("n"), 3)?.basis[0];
/// assert_eq!(stirling.to_string(), "(n/e)^n*sqrt(n)*(1 + 1/(12*n) + 1/(288*n^2) + …)");
/// assert_eq!(stirling.render(Notation::SymPy), "(exp(-1)*n)^n*sqrt(n)*(1 + 1/(12*n) + 1/(288*n^2))");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expansion {
    /// The formula x, which tends to 0 or to infinity.
    pub variable: Formula,
    /// Which of the two.
    pub end: End,
    /// The first term.
    pub head: Head,
    /// The formula ℓ, which is `log(x)`, or `log(x)/log(q)` for a q-difference equation.
    pub logarithm: Formula,
    /// How many steps of the series make one power of x.
    pub ramification: usize,
    /// One row for each step, with no zero at its end. The first one ends in 1, except in a particular solution.
    pub coefficients: Vec<Vec<Formula>>,
    /// Whether all further terms are proved to be 0.
    pub is_exact: bool,
    /// The root that it is written in, if it needs one that has no radicals.
    pub root: Option<Root>,
}

impl Expansion {
    /// The same with `image` applied to each formula in it, such as a substitution for a parameter.
    #[must_use]
    pub fn map(&self, image: &dyn Fn(&Formula) -> Formula) -> Self {
        let root = self.root.as_ref().map(|root| match root {
            Root::One(root) => Root::One(image(root)),
            Root::All { name, polynomial, weight } => {
                Root::All { name: name.clone(), polynomial: image(polynomial), weight: *weight }
            }
        });
        Self {
            variable: image(&self.variable),
            head: self.head.map(image),
            logarithm: image(&self.logarithm),
            coefficients: self.coefficients.iter().map(|row| row.iter().map(image).collect()).collect(),
            root,
            ..*self
        }
    }

    /// The formulas that stand in its head and its series.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.head.formulas().chain(self.coefficients.iter().flatten())
    }

    /// The exponent of x in row `m`, less that of the head.
    pub(super) fn step(&self, m: usize) -> Formula {
        Formula::ratio(self.end.direction() * m as i64, self.ramification as i64)
    }

    /// The factor that grows or decays faster than any power.
    pub fn exponential_part(&self) -> Formula {
        self.head.exponential_part(&self.variable)
    }

    /// The first term, with its coefficient.
    pub fn first_term(&self) -> Self {
        let first = self.coefficients.iter().take(1).map(|row| {
            let zeros = vec![Formula::from(0); row.len().saturating_sub(1)];
            zeros.into_iter().chain(row.last().cloned()).collect()
        });
        Self { coefficients: first.collect(), is_exact: true, ..self.clone() }
    }

    /// The terms as one formula in normal form.
    pub fn to_formula(&self) -> Formula {
        let x = &self.variable;
        let row = |(m, row): (usize, &Vec<Formula>)| {
            Formula::sum((0..).zip(row).map(|(j, c): (i64, _)| c * self.logarithm.pow(j) * x.pow(self.step(m))))
        };
        let series = Formula::sum(self.coefficients.iter().enumerate().map(row));
        let one = self.exponential_part() * x.pow(&self.head.power) * series;
        match &self.root {
            Some(Root::All { name, polynomial, weight }) => {
                (one * Formula::symbol(name).pow(*weight as i64)).summed_over_roots(name, polynomial)
            }
            _ => one,
        }
    }
}

/// The result of [`expansions`].
///
/// # Example: see that a parameter leaves the order open
///
/// ```
/// use indicial::formula::Formula;
/// use indicial::prelude::*;
///
/// let k = RationalFunctions::new(Rationals, "a");
/// let operator = Operator::parse(&Shift::new(k), "(S - 2)*(S - a)")?;
/// let solutions = asymptotics::solutions(&operator, End::Descending, &Limits::default())?;
/// assert!(!asymptotics::expansions(&solutions, &Formula::symbol("n"), 1)?.is_ordered);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expansions {
    /// A basis, as long as the order. Where one is known to grow faster than another, it comes first.
    pub basis: Vec<Expansion>,
    /// The solution for a right side.
    pub particular: Option<Expansion>,
    /// Whether each member of the basis is known to grow at least as fast as the next, as the variable tends to its
    /// end through positive values.
    pub is_ordered: bool,
}

impl Expansions {
    /// The basis, and then the particular solution.
    pub(crate) fn members(&self) -> impl Iterator<Item = &Expansion> {
        self.basis.iter().chain(&self.particular)
    }
}

/// Each conjugate of the solutions, with `terms` steps of its series, as formulas in `variable`: x, or `x - a` if the
/// equation was translated to the point a.
///
/// # Example: expand Airy's functions at infinity
///
/// ```
/// use indicial::formula::Formula;
/// use indicial::prelude::*;
///
/// let airy = Equation::parse(&Differential::new(Rationals), "y'' = x*y")?;
/// let solutions = asymptotics::solutions(&airy, End::Descending, &Limits::default())?;
/// let basis = asymptotics::expansions(&solutions, &Formula::symbol("x"), 4)?.basis;
/// assert_eq!(basis[0].to_string(), "exp(2*x^(3/2)/3)*x^(-1/4)*(1 + 5/(48*x^(3/2)) + …)");
/// assert_eq!(basis[1].to_string(), "exp(-2*x^(3/2)/3)*x^(-1/4)*(1 - 5/(48*x^(3/2)) + …)");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If `terms` is 0, or a limit is passed.
pub fn expansions<K: IntegerRoots + Factorization>(
    solutions: &Solutions<K, FormalSolution<K>>,
    variable: &Formula,
    terms: usize,
) -> Result<Expansions> {
    Writing { variable, meaning: &Formula::clone }.all(solutions, terms)
}

pub(crate) struct Writing<'a> {
    pub(crate) variable: &'a Formula,
    /// Replaces the generators of the field that only stand for constants.
    pub(crate) meaning: &'a dyn Fn(&Formula) -> Formula,
}

impl Writing<'_> {
    pub(super) fn scalar<K: IntegerRoots + Factorization>(&self, k: &K, a: &K::Element) -> Formula {
        (self.meaning)(&Formula::factored_element(k, a))
    }

    pub(super) fn is_taken<K: Field>(&self, k: &K, name: &str) -> bool {
        self.variable.contains(name) || k.generators().iter().any(|(own, _)| own == name)
    }

    pub(crate) fn all<K: IntegerRoots + Factorization>(
        &self,
        solutions: &Solutions<K, FormalSolution<K>>,
        terms: usize,
    ) -> Result<Expansions> {
        if terms == 0 {
            return Err(Error::invalid("an expansion needs at least 1 term"));
        }
        let mut basis = Vec::new();
        for solution in &solutions.basis {
            basis.extend(self.conjugates(solution, terms, true)?);
        }
        let particular = solutions.particular.found().map(|solution| self.conjugates(solution, terms, false));
        let (basis, is_ordered) = by_growth(basis);
        Ok(Expansions { basis, particular: particular.transpose()?.and_then(|mut one| one.pop()), is_ordered })
    }

    fn conjugates<K: IntegerRoots + Factorization>(
        &self,
        solution: &FormalSolution<K>,
        terms: usize,
        may_scale: bool,
    ) -> Result<Vec<Expansion>> {
        let (source, field) = (&solution.source, &solution.exponent.field);
        let conjugates = Conjugates::new(source, &solution.exponent, self)?;
        let q = source.q().map(|q| self.scalar(field.base(), q));
        let logarithm = |x: &Formula| Function::Log.of([x.clone()]);
        let (rows, is_exact) = (solution.rows(terms)?, solution.ends_within(terms)?);
        let expansion = |(head, root)| Expansion {
            variable: self.variable.clone(),
            end: source.end,
            head,
            logarithm: logarithm(self.variable) / q.as_ref().map_or_else(|| 1.into(), logarithm),
            ramification: solution.exponent.part.ramification,
            coefficients: Vec::new(),
            is_exact,
            root,
        };
        let heads = heads(solution, &conjugates, q.as_ref());
        let mut all: Vec<_> = heads.into_iter().zip(conjugates.roots()).map(expansion).collect();
        // The rows are in log(t)^j/j!, and log(t) is -log(x) at infinity.
        let sign = if q.is_some() { 1 } else { source.end.direction() };
        let divisor = |j: usize| (1..=j as i64).fold(field.one(), |all, i| field.mul(&all, &field.integer(sign * i)));
        let first = if may_scale { divisor(solution.log_power) } else { field.one() };
        for (m, row) in (0..).zip(&rows) {
            all.iter_mut().for_each(|expansion| expansion.coefficients.push(Vec::new()));
            for (j, c) in row.iter().enumerate() {
                let values = conjugates.of(&field.mul(c, &field.quotient(&first, &divisor(j))), m);
                all.iter_mut()
                    .zip(values)
                    .for_each(|(expansion, value)| expansion.coefficients[m as usize].push(value));
            }
        }
        Ok(all)
    }
}

fn by_growth(mut basis: Vec<Expansion>) -> (Vec<Expansion>, bool) {
    // Of two that grow alike, 2^n reads better before (-2)^n, and exp(I*x) before exp(-I*x).
    let minus_signs =
        |head: &Head| (head.ratio.has_minus_sign(), head.exponential.first().is_some_and(|(_, c)| c.has_minus_sign()));
    sort_by_key(&mut basis, |expansion| minus_signs(&expansion.head));
    let heads: Vec<_> = basis.iter().map(|expansion| &expansion.head).collect();
    let end = basis.first().map_or(End::Descending, |first| first.end);
    let (order, is_decided) = Scale::new(end, Head::height_of(heads.iter().copied())).arrange(&heads);
    let is_mixed = basis.iter().any(|expansion| matches!(expansion.root, Some(Root::All { .. })));
    let mut slots: Vec<_> = basis.into_iter().map(Some).collect();
    (order.into_iter().filter_map(|position| slots[position].take()).collect(), is_decided && !is_mixed)
}

/// The head of each conjugate.
fn heads<K: IntegerRoots + Factorization>(
    solution: &FormalSolution<K>,
    conjugates: &Conjugates<'_, K>,
    q: Option<&Formula>,
) -> Vec<Head> {
    let (field, part) = (&solution.exponent.field, &solution.exponent.part);
    let (direction, r) = (solution.source.end.direction(), part.ramification as i64);
    // The exponent of x in a power of 1/u.
    let of_x = |power: i64| BigRational::new((-direction * power).into(), r.into());
    let of_power = |power| Head { log_power: solution.log_power, ..Head::of_power(power) };
    let power: Polynomial<K> = field.mul(&solution.exponent.power, &field.integer(direction));
    let mut heads: Vec<_> = conjugates.of(&power, 0).into_iter().map(of_power).collect();
    for (j, e) in part.polar.terms().rev() {
        let integral = field.mul(e, &field.quotient(&field.integer(-r), &field.natural(j)));
        let terms = conjugates.of(&integral, -(j as i64)).into_iter().map(|c| (of_x(j as i64), c));
        heads.iter_mut().zip(terms).for_each(|(head, term)| head.exponential.push(term));
    }
    for (head, ratio) in heads.iter_mut().zip(conjugates.of(&part.ratio, -part.slope)) {
        match (&solution.source.algebra, q) {
            (Standard::Shift(_), _) => (head.factorial, head.ratio) = (of_x(part.slope), ratio),
            // The q-shift multiplies exp(μ·log(x)²/(2·log(q))) by x^μ·q^(μ/2).
            (_, Some(q)) => {
                let half = Formula::from(of_x(part.slope)) / 2;
                head.theta = &half / Function::Log.of([q.clone()]);
                head.power = &head.power + logarithm_to_base(&ratio, q, r) - half;
            }
            _ => {}
        }
    }
    heads
}

/// An exponent to which q has the value `a`. The powers of q that `a` shows, in steps of `1/(2·r)`, give a number.
fn logarithm_to_base(a: &Formula, q: &Formula, r: i64) -> Formula {
    let modulus = |f: &Formula| f.approximate().map(|[real, imaginary]| real.hypot(imaginary).ln());
    let steps = modulus(a).zip(modulus(q)).and_then(|(a, q)| (a / q * (2 * r) as f64).round().to_i32());
    let numeric = steps.map(|steps| Formula::ratio(steps.into(), 2 * r)).filter(|exponent| q.pow(exponent) == *a);
    let shown = || a.factors().iter().map(Formula::base_and_exponent).find(|(base, _)| base == q).map(|power| power.1);
    let exponent = numeric.or_else(shown).unwrap_or_else(|| BigRational::zero().into());
    Function::Log.of([a / q.pow(&exponent)]) / Function::Log.of([q.clone()]) + exponent
}
