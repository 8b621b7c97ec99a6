//! Arithmetic on fractions and vectors of them, with denominators cleared and as few gcds as possible.

use std::borrow::Cow;

use super::{Fraction, gcd};
use crate::control::parallel;
use crate::field::{Field, Flat, PrimeField, generic};
use crate::integer::{Int, Integer, poly};
use crate::sparse::SparsePolynomial;

/// `numerator / denominator` in lowest terms, for a nonzero denominator.
pub(crate) fn reduced<F: Fraction>(numerator: F::Integer, denominator: &F::Integer) -> F {
    if denominator.is_one() || numerator.is_zero() {
        return F::from_integer(numerator);
    }
    let mut common = numerator.gcd(denominator);
    if denominator.is_negative() {
        common.negate();
    }
    if common.is_one() {
        return F::from_reduced(numerator, denominator);
    }
    F::from_reduced(numerator.div_exact(&common), &denominator.div_exact(&common))
}

pub(crate) fn parts<F: Fraction>(a: &F) -> (Cow<'_, F::Integer>, Cow<'_, F::Integer>) {
    (a.numerator(), a.denominator().unwrap_or_else(|| Cow::Owned(1.into())))
}

/// Q as a field with no parameters.
pub(crate) struct NoParameters;

impl<F: Fraction> Flat<F> for NoParameters {
    fn parameters(&self) -> usize {
        0
    }

    fn split(&self, a: &F) -> [SparsePolynomial; 2] {
        <[_; 2]>::from(parts(a)).map(|part| SparsePolynomial::of_integer(0, part.into_owned().into_int()))
    }

    fn join(&self, parts: [SparsePolynomial; 2]) -> F {
        self.join_rational(parts.map(|part| part.to_constant().expect("there is no variable")))
    }

    fn split_rational(&self, a: &F) -> Option<[Int; 2]> {
        Some(<[_; 2]>::from(parts(a)).map(|part| part.into_owned().into_int()))
    }

    fn join_rational(&self, [numerator, denominator]: [Int; 2]) -> F {
        F::from_reduced(Integer::from_int(numerator), &Integer::from_int(denominator))
    }
}

/// Henrici's sum, whose gcds involve the denominators only.
pub(crate) fn add<F: Fraction>(a: &F, b: &F) -> F {
    let ((a, a_den), (b, b_den)) = (parts(a), parts(b));
    let common = a_den.gcd(&b_den);
    let a_cofactor = a_den.div_exact(&common);
    let mut sum = a.times(&b_den.div_exact(&common));
    sum.add_product(&b, &a_cofactor);
    if sum.is_zero() {
        return F::from_integer(sum);
    }
    let cancelled = sum.gcd(&common);
    F::from_reduced(sum.div_exact(&cancelled), &a_cofactor.times(&b_den.div_exact(&cancelled)))
}

pub(crate) fn mul<F: Fraction>(a: &F, b: &F) -> F {
    let ((a, a_den), (b, b_den)) = (parts(a), parts(b));
    if a_den.is_one() && b_den.is_one() {
        return F::from_integer(a.times(&b));
    }
    let (first, second) = (a.gcd(&b_den), b.gcd(&a_den));
    let denominator = a_den.div_exact(&second).times(&b_den.div_exact(&first));
    F::from_reduced(a.div_exact(&first).times(&b.div_exact(&second)), &denominator)
}

pub(crate) fn dot<'a, F: Fraction>(pairs: &mut dyn Iterator<Item = (&'a F, &'a F)>) -> F {
    let (mut sum, mut denominator) = (F::Integer::from(0), F::Integer::from(1));
    for (a, b) in pairs.filter(|(a, b)| !a.vanishes() && !b.vanishes()) {
        let own = match (a.denominator(), b.denominator()) {
            (None, None) if denominator.is_one() => {
                sum.add_product(&a.numerator(), &b.numerator());
                continue;
            }
            (None, None) => 1.into(),
            (Some(d), None) | (None, Some(d)) => d.into_owned(),
            (Some(d), Some(e)) => d.times(&e),
        };
        let common = own.gcd(&denominator);
        let missing = own.div_exact(&common);
        sum.mul_in(&missing);
        sum.add_product(&a.numerator().times(&b.numerator()), &denominator.div_exact(&common));
        denominator.mul_in(&missing);
    }
    reduced(sum, &denominator)
}

pub(crate) fn common_denominator<'a, F: Fraction>(fractions: impl IntoIterator<Item = &'a F>) -> F::Integer {
    let denominators = fractions.into_iter().filter_map(Fraction::denominator);
    denominators.fold(1.into(), |lcm, d| if lcm.rem(&d).is_zero() { lcm } else { lcm.lcm(&d) })
}

fn numerator_over<'a, F: Fraction>(a: &'a F, denominator: &F::Integer) -> Cow<'a, F::Integer> {
    match a.denominator() {
        None if denominator.is_one() => a.numerator(),
        None => Cow::Owned(a.numerator().times(denominator)),
        Some(own) => Cow::Owned(a.numerator().times(&denominator.div_exact(&own))),
    }
}

/// The nonzero numerators over `denominator` with their positions, without copies where the backend allows.
fn borrowed_numerators<'a, F: Fraction>(
    vector: &'a [F],
    denominator: &F::Integer,
) -> Vec<(usize, Cow<'a, F::Integer>)> {
    let mut numerators = Vec::with_capacity(vector.iter().filter(|a| !a.vanishes()).count());
    for (i, a) in vector.iter().enumerate().filter(|(_, a)| !a.vanishes()) {
        numerators.push((i, numerator_over(a, denominator)));
    }
    numerators
}

/// The numerators over `denominator`, which is a multiple of each fraction's own.
pub(crate) fn numerators_over<F: Fraction>(vector: &[F], denominator: &F::Integer) -> Vec<F::Integer> {
    vector.iter().map(|a| numerator_over(a, denominator).into_owned()).collect()
}

/// The numerators over the least common denominator, and that denominator.
pub(crate) fn cleared<F: Fraction>(vector: &[F]) -> (Vec<F::Integer>, F::Integer) {
    let denominator = common_denominator(vector);
    (numerators_over(vector, &denominator), denominator)
}

pub(crate) fn divided<F: Fraction>(numerators: Vec<F::Integer>, denominator: &F::Integer) -> Vec<F> {
    if denominator.is_one() {
        return numerators.into_iter().map(F::from_integer).collect();
    }
    parallel::map(denominator.bits() * numerators.len() > 400_000, numerators, |n| reduced(n, denominator))
}

pub(crate) fn residue<F: Fraction>(a: &F, prime: &PrimeField) -> Option<u64> {
    let numerator = prime.residue(&*a.numerator());
    a.denominator().map_or(Some(numerator), |d| prime.div(&numerator, &prime.residue(&*d)))
}

pub(crate) fn make_primitive<F: Fraction>(vector: &mut [F]) -> F {
    let Some(last) = vector.iter().rposition(|a| !a.vanishes()) else { return F::from_integer(1.into()) };
    let mut content = F::Integer::from(0);
    for a in vector[..=last].iter().rev() {
        content = content.gcd(&a.numerator());
        if content.is_one() {
            break;
        }
    }
    if vector[last].numerator().is_negative() {
        content.negate();
    }
    let denominator = common_denominator(&*vector);
    if !content.is_one() || !denominator.is_one() {
        for (numerator, a) in numerators_over(vector, &denominator).iter().zip(vector) {
            *a = F::from_integer(numerator.div_exact(&content));
        }
    }
    F::from_reduced(content, &denominator)
}

pub(crate) fn poly_dot<F: Fraction>(pairs: &[[&[F]; 2]]) -> Vec<F> {
    let [a_den, b_den] = [0, 1].map(|side| common_denominator(pairs.iter().flat_map(|pair| pair[side])));
    let mut sum = vec![F::Integer::from(0); generic::product_length(pairs)];
    for [a, b] in pairs {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        if short.len() <= 2 && a_den.is_one() && b_den.is_one() {
            for (i, c) in short.iter().enumerate().filter(|(_, c)| !c.vanishes()) {
                let c = c.numerator();
                sum[i..].iter_mut().zip(*long).for_each(|(sum, d)| sum.add_product(&c, &d.numerator()));
            }
            continue;
        }
        poly::add_product(&mut sum, &borrowed_numerators(a, &a_den), &borrowed_numerators(b, &b_den));
    }
    divided(sum, &a_den.times(&b_den))
}

pub(crate) fn poly_div_rem<F: Fraction>(a: &[F], b: &[F]) -> [Vec<F>; 2] {
    if a.len() < b.len() {
        return [Vec::new(), a.to_vec()];
    }
    let ((a, a_den), (mut b, b_den)) = (cleared(a), cleared(b));
    let content = poly::make_primitive(&mut b);
    let (mut quotient, remainder, scale) = poly::pseudo_div_rem(a, &b);
    quotient.iter_mut().for_each(|c| c.mul_in(&b_den));
    let denominator = a_den.times(&scale);
    [divided(quotient, &denominator.times(&content)), divided(remainder, &denominator)]
}

pub(crate) fn poly_gcd<F: Fraction>(a: &[F], b: &[F]) -> Vec<F> {
    gcd::gcd(cleared(a).0, cleared(b).0).into_iter().map(F::from_integer).collect()
}

/// For an offset `u/v`, shifts `v^degree·a(x/v)` by the integer `u`.
pub(crate) fn poly_shift<F: Fraction>(a: &[F], offset: &F) -> Vec<F> {
    let ((mut a, mut denominator), (u, v)) = (cleared(a), parts(offset));
    let rescale = |coefficients: &mut dyn Iterator<Item = &mut F::Integer>| {
        coefficients.skip(1).fold(F::Integer::from(1), |mut power, c| {
            power.mul_in(&v);
            c.mul_in(&power);
            power
        })
    };
    if v.is_one() {
        poly::shift(&mut a, &*u);
    } else {
        denominator.mul_in(&rescale(&mut a.iter_mut().rev()));
        poly::shift(&mut a, &*u);
        rescale(&mut a.iter_mut());
    }
    divided(a, &denominator)
}
