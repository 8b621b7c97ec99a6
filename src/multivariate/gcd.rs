//! The greatest common divisor. Images settle most cases; the others are interpolated from gcds in one variable.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::images::Images;
use super::strides::Strides;
use super::{Degrees, Evaluator, Interpolation, Plans, SparsePolynomial, Support};
use crate::field::{Field, FieldExt, PrimeField};
use crate::integer::Int;
use crate::modular::{self, Kernels, Lift, Lifted};
use crate::rationals;
use crate::sparse::Builder;

/// A gcd, and the quotients of the two polynomials by it unless it is 1.
pub(super) type Common = Option<(SparsePolynomial, [SparsePolynomial; 2])>;

impl SparsePolynomial {
    /// The greatest common divisor, with a positive leading coefficient; 0 if both are 0.
    ///
    /// Its memory grows with the degrees, even if the polynomials have few terms.
    ///
    /// # Example: find a common factor
    ///
    /// ```
    /// use indicial::multivariate::SparsePolynomial;
    ///
    /// let [a, b] = [0, 1].map(|i| SparsePolynomial::variable(2, i));
    /// assert_eq!((b.pow(6) - a.pow(6)).gcd(&(a.pow(4) - b.pow(4))), b.pow(2) - a.pow(2));
    /// ```
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        assert!(self.variables() == other.variables(), "the polynomials have different numbers of variables");
        Self::gcd_of(self.variables(), [self, other])
    }

    /// The gcd of them all. Short ones come first, and a gcd so far usually just divides the next.
    pub(crate) fn gcd_of<'a>(variables: usize, polynomials: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut nonzero: Vec<_> = polynomials.into_iter().filter(|p| !p.is_zero()).collect();
        nonzero.sort_by_key(|p| p.len());
        let Some((&first, rest)) = nonzero.split_first() else { return Self::zero(variables) };
        let mut gcd = if first.is_negative() { -first } else { first.clone() };
        for p in rest {
            if gcd.is_one() {
                break;
            }
            gcd = match gcd.len() {
                1 => common_term(&gcd, p),
                _ => gcd.common_part(p).map_or_else(|| Self::one(variables), |(common, _)| common),
            };
        }
        gcd
    }

    /// For two nonzero polynomials.
    fn common_part(&self, other: &Self) -> Common {
        let term = common_term(self, other);
        if term.is_one() {
            return without_common_term(self, other);
        }
        let rests = [self, other].map(|p| p.quotient(&term));
        Some(match without_common_term(&rests[0], &rests[1]) {
            Some((common, quotients)) => (common * term, quotients),
            None => (term, rests),
        })
    }

    /// The greatest term that divides a nonzero polynomial, with the sign of its leading one, and the quotient.
    pub(super) fn without_term(&self) -> (Int, Vec<u64>, Self) {
        let valuations = self.valuations();
        let mut rest = self.quotient(&Self::term(&valuations, Int::ONE));
        (rest.make_primitive(), valuations, rest)
    }

    /// The gcd of the coefficients of the powers of one variable.
    pub(super) fn content_in(&self, variable: usize) -> Self {
        Self::gcd_of(self.variables(), &self.coefficients_in(variable))
    }
}

/// The greatest term that divides both.
fn common_term(a: &SparsePolynomial, b: &SparsePolynomial) -> SparsePolynomial {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let content = long.content_with(&short.content_with(&Int::ZERO));
    let mut exponents = short.valuations();
    if exponents.iter().any(|&e| e > 0) {
        exponents.iter_mut().zip(long.valuations()).for_each(|(own, other)| *own = other.min(*own));
    }
    SparsePolynomial::term(&exponents, content)
}

/// The common part of polynomials that no term but 1 divides both.
fn without_common_term(a: &SparsePolynomial, b: &SparsePolynomial) -> Common {
    if a.len() == 1 || b.len() == 1 {
        return None;
    }
    let images = [a, b].map(Images::of);
    let bounds: Vec<_> = (0..a.variables()).map(|i| images[0].gcd_degree(&images[1], i)).collect();
    with_bounds(a, b, &bounds)
}

/// The same, given bounds on its degrees.
pub(super) fn with_bounds(a: &SparsePolynomial, b: &SparsePolynomial, bounds: &[u64]) -> Common {
    let main = (0..bounds.len()).rfind(|&i| bounds[i] > 0)?;
    let with_quotients = |common: SparsePolynomial| {
        let quotient = |p: &SparsePolynomial| {
            if *p == common { Some(SparsePolynomial::one(p.variables())) } else { p.exact_quotient(&common) }
        };
        let quotients = [quotient(a)?, quotient(b)?];
        Some((common, quotients))
    };
    let degrees = [a, b].map(SparsePolynomial::degrees);
    for (p, degrees) in [a, b].into_iter().zip(&degrees) {
        // No variable divides the gcd, so the bounds may be those of a polynomial without its monomial.
        if (p.valuations().iter().zip(degrees).zip(bounds)).all(|((low, high), bound)| high - low <= *bound)
            && let Some(found) = with_quotients(p.without_term().2)
        {
            return Some(found);
        }
    }
    let is_absent: Vec<_> = (0..bounds.len()).map(|i| bounds[i] == 0 && degrees.iter().any(|own| own[i] > 0)).collect();
    let common = if is_absent.contains(&true) {
        let pieces: Vec<_> = [a, b].into_iter().flat_map(|p| coefficients_over(p, &is_absent)).collect();
        SparsePolynomial::gcd_of(a.variables(), &pieces)
    } else if bounds[..main].iter().all(|&bound| bound == 0) {
        let (common, quotients) = rationals::gcd::with_cofactors([a, b].map(|p| p.to_dense(main, &[])))?;
        let sparse = |dense| SparsePolynomial::from_dense(a.variables(), main, dense);
        return Some((sparse(common), quotients.map(sparse)));
    } else if let Some(strides) = Strides::of(&[a, b]) {
        let (common, quotients) = with_bounds(&strides.deflate(a), &strides.deflate(b), &strides.divide(bounds))?;
        return Some((strides.inflate(&common), quotients.map(|quotient| strides.inflate(&quotient))));
    } else {
        return interpolated(a, b, bounds);
    };
    (!common.is_one()).then(|| with_quotients(common).expect("a gcd divides"))
}

/// The coefficients of the monomials in the chosen variables.
fn coefficients_over(p: &SparsePolynomial, is_chosen: &[bool]) -> Vec<SparsePolynomial> {
    let (mut builders, mut key, mut rest) = (BTreeMap::<Vec<u64>, Builder>::new(), Vec::new(), Vec::new());
    p.for_each_term(|exponents, _, c| {
        for (part, wanted) in [(&mut key, true), (&mut rest, false)] {
            part.clear();
            part.extend(exponents.iter().zip(is_chosen).map(|(&e, &chosen)| if chosen == wanted { e } else { 0 }));
        }
        match builders.get_mut(&key) {
            Some(builder) => builder.push(&rest, c.clone()),
            None => builders.entry(key.clone()).or_insert(Builder::new(p.variables())).push(&rest, c.clone()),
        }
    });
    builders.into_values().map(Builder::finish).collect()
}

/// How many terms the coefficient of the highest power of each variable has.
fn leading_lengths(p: &SparsePolynomial) -> Vec<usize> {
    let (degrees, mut lengths) = (p.degrees(), vec![0; p.variables()]);
    p.for_each_term(|exponents, _, _| {
        (0..lengths.len()).for_each(|i| lengths[i] += usize::from(exponents[i] == degrees[i]))
    });
    lengths
}

/// The monic gcd in the main variable, times the gcd of the leading coefficients, is a polynomial in the others. No
/// image has too low a degree, so a candidate whose primitive part divides both is the gcd, up to the common content.
fn interpolated(a: &SparsePolynomial, b: &SparsePolynomial, bounds: &[u64]) -> Common {
    let (variables, lengths) = (a.variables(), [a, b].map(leading_lengths));
    // A simple leading coefficient adds few terms to what is interpolated.
    let cost = |&i: &usize| (lengths[0][i].min(lengths[1][i]), Reverse(bounds[i]));
    let main = (0..variables).filter(|&i| bounds[i] > 0).min_by_key(cost)?;
    let layers = [a, b].map(|p| p.coefficients_in(main));
    let content = SparsePolynomial::gcd_of(variables, layers.iter().flatten());
    let scale = SparsePolynomial::gcd_of(variables, layers.iter().filter_map(|own| own.last()));
    let mut partial: Vec<_> = bounds.iter().zip(scale.degrees()).map(|(bound, extra)| bound + extra).collect();
    partial[main] = 0;
    let total = a.total_degree_without(Some(main)).min(b.total_degree_without(Some(main)));
    let plans = Plans::default();
    let interpolation = Interpolation::new(Degrees { partial, total }, &plans);
    let evaluator = Evaluator::new(variables, layers.iter().flatten().chain([&scale]).collect());
    let image = |k: &PrimeField, residues: &[u64]| {
        let kernels = Kernels::new(k);
        let probe = |coordinates: &[Vec<u64>]| {
            scaled_gcds(&kernels, &evaluator.values(&kernels, residues, coordinates), layers[0].len())
        };
        let length = probe(&Vec::from_iter((0..variables).map(|i| vec![k.scrambled(i)])))?[0].len();
        let alike =
            |coordinates: &[Vec<u64>]| probe(coordinates).filter(|gcds| gcds.iter().all(|gcd| gcd.len() == length));
        interpolation.image(k, Reverse(length), &alike)
    };
    let (primitive, quotients) =
        Lift::default().run(&evaluator.inputs(), &image, |lifted: &mut Lifted<Int, (_, Support)>| {
            let (Reverse(length), support) = lifted.shape();
            let values = lifted.residues().looks_settled().then(|| lifted.residues().values())?;
            let multiple = support.polynomials(values, main, &[*length]).pop()?;
            let mut candidate = multiple.exact_quotient(&multiple.content_in(main))?;
            candidate.make_primitive();
            let quotients = [a.exact_quotient(&candidate)?, b.exact_quotient(&candidate)?];
            (candidate.degrees()[main] + 1 == *length as u64).then_some((candidate, quotients))
        });
    let common = primitive * &content;
    (!common.is_one()).then(|| (common, quotients.map(|quotient| quotient.quotient(&content))))
}

/// The gcd at each point. `values` has those of the first polynomial's `split` coefficients, then the second's, and
/// last the leading coefficient that the gcd is to have.
fn scaled_gcds(kernels: &Kernels, values: &[Vec<u64>], split: usize) -> Option<Vec<Vec<u64>>> {
    let (k, (scales, coefficients)) = (kernels.field(), values.split_last()?);
    let at = |(point, scale): (usize, &u64)| {
        let all: Vec<_> = coefficients.iter().map(|own| own.get(point).copied().unwrap_or(0)).collect();
        let (a, b) = all.split_at(split);
        let keeps_degrees = !k.is_zero(a.last()?) && !k.is_zero(b.last()?);
        keeps_degrees.then(|| k.scaled(&modular::gcd::gcd(kernels, a, b), scale))
    };
    scales.iter().enumerate().map(at).collect()
}
