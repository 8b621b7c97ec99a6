//! Polynomials modulo a prime from their values: densely as in Brown's gcd, or sparsely as in Zippel's.
//!
//! Several polynomials are found at once, on the union of their monomials. The result is only probable, since a random
//! point may hide a term. Whoever lifts it has to certify it.

mod dense;
mod sparse;

use std::sync::{Mutex, PoisonError};

use super::SparsePolynomial;
use crate::field::{Field, FieldExt, PrimeField};
use crate::integer::Int;
use crate::modular::{Image, Kernels, Points};
use crate::sparse::Builder;

/// The values of all the polynomials at each of some points, which come as a list of coordinates for each variable.
/// `None` if a point is a special one.
type Probe<'a> = dyn Fn(&[Vec<u64>]) -> Option<Vec<Vec<u64>>> + 'a;

/// Bounds on the degree in each variable, and on the total degree.
#[derive(Clone)]
pub(crate) struct Degrees {
    pub(crate) partial: Vec<u64>,
    pub(crate) total: u64,
}

/// The monomials that occur, in order. As the shape of an image, it is the greater the more there are.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Support(usize, Vec<Vec<u64>>);

/// Monomials, each with its coefficient in every polynomial.
type Terms = Vec<(Vec<u64>, Vec<u64>)>;

/// What one prime has found out for the others.
#[derive(Clone)]
enum Plan {
    Dense(Degrees),
    Sparse(Vec<Vec<u64>>),
}

/// Where the primes of one lift leave their plan.
#[derive(Default)]
pub(crate) struct Plans(Mutex<Option<Plan>>);

/// The interpolation of some polynomials within known degrees.
pub(crate) struct Interpolation<'a> {
    bounds: Degrees,
    plans: &'a Plans,
}

/// The work modulo one prime.
struct Run<'a> {
    kernels: Kernels,
    probe: &'a Probe<'a>,
    /// The values of the variables that are not being varied.
    anchor: Vec<u64>,
}

impl<'a> Interpolation<'a> {
    /// There must be at least one variable.
    pub(crate) fn new(mut bounds: Degrees, plans: &'a Plans) -> Self {
        bounds.total = bounds.total.min(bounds.partial.iter().sum());
        bounds.partial.iter_mut().for_each(|degree| *degree = bounds.total.min(*degree));
        Self { bounds, plans }
    }

    /// The image for a lift, whose shape is that of the caller and then the support. It has a vector for each monomial.
    pub(crate) fn image<Shape>(
        &self,
        k: &PrimeField,
        shape: Shape,
        probe: &Probe<'_>,
    ) -> Option<Image<(Shape, Support)>> {
        let anchor = (0..self.bounds.partial.len()).map(|i| k.scrambled(("anchor", i))).collect();
        let run = Run { kernels: Kernels::new(k), probe, anchor };
        let plan = || self.plans.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = plan().clone();
        let mut terms = match known.and_then(|plan| run.follow(&plan)).filter(|terms| run.confirms(terms)) {
            Some(terms) => terms,
            None => {
                let (terms, found) = run.explore(&self.bounds).filter(|(terms, _)| run.confirms(terms))?;
                *plan() = Some(found);
                terms
            }
        };
        terms.retain(|(_, coefficients)| !k.all_zero(coefficients));
        terms.sort_unstable_by(|a, b| a.0.iter().rev().cmp(b.0.iter().rev()));
        let (monomials, vectors): (Vec<_>, _) = terms.into_iter().unzip();
        Some(Image { shape: (shape, Support(monomials.len(), monomials)), vectors })
    }
}

impl Support {
    pub(crate) fn len(&self) -> usize {
        self.0
    }

    /// The polynomials, from the lifted vectors of their images. Each run of `length` of them gives the coefficients of
    /// one polynomial in the variable `main`, which may also be one past the last.
    pub(crate) fn polynomials(&self, values: &[Int], main: usize, lengths: &[usize]) -> Vec<SparsePolynomial> {
        let width: usize = lengths.iter().sum();
        let variables = self.1.first().map_or(0, Vec::len).max(main + 1);
        let (mut columns, mut exponents) = (0..width, vec![0; variables]);
        let polynomial = |&length: &usize| {
            let mut builder = Builder::new(variables);
            for (power, column) in columns.by_ref().take(length).enumerate() {
                for (monomial, row) in self.1.iter().zip(values.chunks(width)) {
                    exponents[..monomial.len()].copy_from_slice(monomial);
                    exponents[main] = power as u64;
                    builder.push(&exponents, row[column].clone());
                }
            }
            builder.finish()
        };
        lengths.iter().map(polynomial).collect()
    }
}

impl Run<'_> {
    fn field(&self) -> &PrimeField {
        self.kernels.field()
    }

    /// The coordinates of `count` copies of the anchor.
    fn at_anchor(&self, count: usize) -> Vec<Vec<u64>> {
        self.anchor.iter().map(|&value| vec![value; count]).collect()
    }

    /// Consecutive residues from a random one on, so each of them is as good as random.
    fn nodes(&self, variable: usize, count: usize) -> Vec<u64> {
        self.field().consecutive(self.field().scrambled(("nodes", variable)), count)
    }

    fn follow(&self, plan: &Plan) -> Option<Terms> {
        match plan {
            Plan::Dense(degrees) => self.dense(degrees),
            Plan::Sparse(monomials) => self.on_support(monomials),
        }
    }

    /// Adds one variable after another sparsely, until it shows that the dense method would cost little more.
    fn explore(&self, bounds: &Degrees) -> Option<(Terms, Plan)> {
        /// A sparse point costs about as much as this many dense ones.
        const SPARSE_COST: f64 = 4.0;
        let cost_of_measuring = (bounds.partial.iter().sum::<u64>() + bounds.total) as f64;
        let degrees =
            if bounds.monomials() > SPARSE_COST * cost_of_measuring { self.measure(bounds)? } else { bounds.clone() };
        let mut order: Vec<_> = (0..self.anchor.len()).filter(|&i| degrees.partial[i] > 0).collect();
        order.sort_by_key(|&i| degrees.partial[i]);
        let mut terms = vec![(vec![0; self.anchor.len()], Vec::new())];
        for stage in 0..=order.len() {
            let least_points =
                terms.len() as f64 * order[stage..].iter().map(|&i| degrees.partial[i] + 1).sum::<u64>() as f64;
            if order.is_empty() || (degrees.suit_a_grid() && degrees.monomials() <= SPARSE_COST * least_points) {
                return Some((self.dense(&degrees)?, Plan::Dense(degrees)));
            }
            if let Some(&variable) = order.get(stage) {
                terms = self.with_variable(&terms, &order[..stage], variable, degrees.partial[variable])?;
            }
        }
        let monomials = terms.iter().map(|(monomial, _)| monomial.clone()).collect();
        Some((terms, Plan::Sparse(monomials)))
    }

    /// The degrees on the lines through the anchor along each axis, and on that through the origin.
    fn measure(&self, bounds: &Degrees) -> Option<Degrees> {
        let k = self.field();
        let degree_on = |line: Option<usize>, bound: u64| {
            if bound == 0 {
                return Some(0);
            }
            let points = Points::new(k, self.nodes(line.unwrap_or(self.anchor.len()), bound as usize + 1));
            let mut coordinates = self.at_anchor(points.points().len());
            match line {
                Some(variable) => points.points().clone_into(&mut coordinates[variable]),
                None => coordinates.iter_mut().for_each(|own| self.kernels.multiply(own, points.points())),
            }
            let rows = (self.probe)(&coordinates)?;
            let weights = k.powers(&k.scrambled("weights"), rows[0].len());
            let values: Vec<_> = rows.iter().map(|row| k.dot(row.iter().zip(&weights))).collect();
            Some(k.trimmed(points.interpolate(&values)?).len().saturating_sub(1) as u64)
        };
        let partial = bounds
            .partial
            .iter()
            .enumerate()
            .map(|(i, &bound)| degree_on(Some(i), bound))
            .collect::<Option<Vec<_>>>()?;
        Some(Degrees { total: degree_on(None, bounds.total.min(partial.iter().sum()))?, partial })
    }

    /// Whether the terms give the right values at one more point.
    fn confirms(&self, terms: &Terms) -> bool {
        let k = self.field();
        let point: Vec<_> = (0..self.anchor.len()).map(|i| k.scrambled(("check", i))).collect();
        let Some(expected) = (self.probe)(&point.iter().map(|&value| vec![value]).collect::<Vec<_>>()) else {
            return false;
        };
        if terms.iter().any(|(_, row)| row.len() != expected[0].len()) {
            return false;
        }
        let (weights, rows): (Vec<_>, Vec<_>) =
            terms.iter().map(|(monomial, row)| (power_product(k, &point, monomial), &row[..])).unzip();
        let mut values = vec![0; expected[0].len()];
        self.kernels.combine(&mut values, &weights, &rows);
        values == expected[0]
    }
}

fn power_product(k: &PrimeField, point: &[u64], exponents: &[u64]) -> u64 {
    point
        .iter()
        .zip(exponents)
        .filter(|(_, e)| **e > 0)
        .fold(1, |product, (value, &e)| k.mul(&product, &k.pow(value, e)))
}
