//! Elements of a field, polynomials and rational functions as formulas.

use super::print::has_variables;
use super::{Evaluator, Formula, parse};
use crate::control::Limits;
use crate::field::{Field, FieldExt};
use crate::infix;
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// A larger scalar is not factored.
const FACTORING_BITS: u64 = 3_000;
/// Nor is one of a higher degree: `x^300 + … + 1` has few bits, but its factors take long and say little.
const FACTORING_DEGREE: usize = 32;

/// A nonzero element as `outside²·inside`, with the squares taken out that its factors show.
pub(crate) fn split_square<K: IntegerRoots + Factorization>(k: &K, a: &K::Element) -> [K::Element; 2] {
    let outside_of = |factor: &Formula| match (factor.to_number(), factor.base_and_exponent()) {
        (Some(_), _) => factor.sqrt().split_number().0.into(),
        (None, (base, exponent)) => base.pow(exponent.to_integer().map_or(0, |exponent| exponent.div_euclid(2))),
    };
    let outside = Formula::product(Formula::factored_element(k, a).factors().iter().map(outside_of));
    let outside = Evaluator::new(k, &Limits::default()).value(&outside).unwrap_or_else(|_| k.one());
    let inside = k.quotient(a, &k.mul(&outside, &outside));
    [outside, inside]
}

impl Formula {
    /// An element as the field [formats](Field::format) it, with the field's generators as symbols. Text that is not
    /// plain infix becomes one symbol.
    pub fn element<K: Field>(field: &K, a: &K::Element) -> Self {
        if let Some(integer) = field.as_integer(a) {
            return integer.into();
        }
        if let Some(number) = field.as_rational(a) {
            return number.into();
        }
        let text = field.format(a);
        parse::plain_infix(&text).unwrap_or_else(|_| Self::symbol(&infix::atom(&text)))
    }

    /// A polynomial at the point `x`, term by term.
    pub fn polynomial<K: Field>(p: &Polynomial<K>, x: &Self) -> Self {
        let term = |(power, c): (usize, &K::Element)| {
            let coefficient = Self::element(p.field(), c);
            let monomial = x.pow(power as i64);
            if power == 0 { coefficient } else { coefficient * monomial }
        };
        Self::sum(p.terms().map(term))
    }

    /// An element with its numerator and its denominator in factors, where the field can tell them.
    pub fn factored_element<K: IntegerRoots + Factorization>(field: &K, a: &K::Element) -> Self {
        if let Some(number) = field.to_rational(a) {
            return number.into();
        }
        let names = field.generators().into_iter().rev().filter(|_| field.size(a) < FACTORING_BITS);
        let mut fractions = names.filter_map(|(name, value)| Some((field.parameter_fraction(a, &name)?, value)));
        let Some((parts, parameter)) = fractions.find(|(parts, _)| !parts.iter().all(Polynomial::is_constant)) else {
            return Self::element(field, a);
        };
        if parts.iter().any(|part| part.deg() > FACTORING_DEGREE) {
            return Self::element(field, a);
        }
        let written = |factor: &Polynomial<K>| Self::element(field, &factor.evaluate(&parameter));
        Self::factored_quotient([&parts[0], &parts[1]], &written)
    }

    /// A rational function at the point `x`, with its numerator and its denominator in factors.
    ///
    /// # Example: write the sum of the first cubes
    ///
    /// ```
    /// use indicial::formula::Formula;
    /// use indicial::prelude::*;
    ///
    /// let f: RationalFunction<Rationals> = "x^4/4 + x^3/2 + x^2/4".parse()?;
    /// assert_eq!(Formula::factored(&f, &Formula::symbol("n")).to_string(), "n^2*(n + 1)^2/4");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    pub fn factored<K: IntegerRoots + Factorization>(f: &RationalFunction<K>, x: &Self) -> Self {
        if f.is_zero() {
            return 0.into();
        }
        let written = |factor: &Polynomial<K>| {
            let collected = Self::polynomial(factor, x);
            // The printer sorts by the degree in all variables, which would scatter the powers of `x`.
            let is_mixed = || factor.terms().any(|(_, c)| has_variables(&Self::element(factor.field(), c)));
            let expanded = (factor.size() < FACTORING_BITS && is_mixed()).then(|| collected.expand());
            expanded.filter(|form| *form != collected && form.length() <= collected.length()).unwrap_or(collected)
        };
        Self::factored_quotient([f.numerator(), f.denominator()], &written)
    }

    fn factored_quotient<K: IntegerRoots + Factorization>(
        parts: [&Polynomial<K>; 2],
        written: &dyn Fn(&Polynomial<K>) -> Self,
    ) -> Self {
        let k = parts[0].field();
        let [(above, numerator), (below, denominator)] = parts.map(Polynomial::primitive_factors);
        let scalar = k.div(&above, &below).map_or_else(|| 0.into(), |scalar| Self::factored_element(k, &scalar));
        let numerator = numerator.iter().map(|(factor, count)| written(factor).pow(*count as i64));
        let denominator = denominator.iter().map(|(factor, count)| written(factor).pow(-(*count as i64)));
        Self::product(numerator.chain(denominator).chain([scalar]))
    }
}
