//! The text of a fraction: a rational function in its last variable, over the field of those before it.

use std::ops::Range;

use super::{Fraction, SparsePolynomial};
use crate::control::checkpoint;
use crate::infix;
use crate::integer::{Int, Integer};

impl Fraction {
    /// A denominator in which the last variable does not occur goes into the coefficients of its powers.
    pub(crate) fn format(&self, names: &[String]) -> String {
        let numerator = self.numerator();
        let whole = |p: &SparsePolynomial, divisor: &Int| format_terms(p, 0..p.len(), names, divisor);
        let Some(denominator) = self.denominator() else { return whole(numerator, &Int::ONE) };
        let Some((below, _)) = denominator.last_variable() else {
            return whole(numerator, &denominator.coefficients()[0]);
        };
        match numerator.last_variable().filter(|&(above, _)| above > below) {
            None => infix::quotient(&whole(numerator, &Int::ONE), &whole(denominator, &Int::ONE)),
            Some((last, _)) => {
                let layers =
                    numerator.coefficients_in(last).into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
                infix::sum(
                    layers.map(|(power, c)| {
                        (Self::over(c, self.below()).format(names), infix::power(&names[last], power))
                    }),
                )
            }
        }
    }
}

/// Terms that agree in the variables after the named ones, without those variables and over a positive integer.
fn format_terms(p: &SparsePolynomial, terms: Range<usize>, names: &[String], divisor: &Int) -> String {
    checkpoint();
    let Some(top) = terms.clone().next_back() else { return "0".to_owned() };
    let Some(last) = (0..names.len()).rfind(|&variable| p.exponent(top, variable) > 0) else {
        let common = p.coefficients()[top].gcd(divisor);
        let [numerator, denominator] = [&p.coefficients()[top], divisor].map(|n| n.div_exact(&common));
        return if denominator.is_one() { numerator.to_string() } else { format!("{numerator}/{denominator}") };
    };
    let mut end = terms.end;
    infix::sum(std::iter::from_fn(|| {
        let power = p.exponent(end.checked_sub(1).filter(|&top| top >= terms.start)?, last);
        let start =
            (terms.start..end).rfind(|&term| p.exponent(term, last) != power).map_or(terms.start, |term| term + 1);
        let layer = start..std::mem::replace(&mut end, start);
        Some((format_terms(p, layer, &names[..last], divisor), infix::power(&names[last], power)))
    }))
}
