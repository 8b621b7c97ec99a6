//! Hypergeometric terms as formulas and as text.

use std::fmt;

use num_traits::Signed;

use super::Hypergeometric;
use super::term::{Affine, Factor};
use crate::formula::{Formula, Function, Notation};
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots};

impl<K: IntegerRoots + Factorization> Hypergeometric<K> {
    /// The term with its rational function in factors, and the powers of one base collected.
    ///
    /// # Example: write a·aᵏ/(k² + k)
    ///
    /// ```
    /// use indicial::formula::Notation;
    /// use indicial::prelude::*;
    /// use indicial::summation::Hypergeometric;
    ///
    /// let k = RationalFunctions::new(Rationals, "a");
    /// let rational = RationalFunction::new(Polynomial::constant(&k, k.generator()), Polynomial::from_integers(&k, &[0, 1, 1]))?;
    /// let term = Hypergeometric::power(k.generator(), &Polynomial::x(&k))?.times(&rational.into());
    /// assert_eq!(term.formula("n").render(Notation::Latex), r"\frac{a^{n + 1}}{n \left(n + 1\right)}");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn formula(&self, variable: &str) -> Formula {
        self.formula_given(variable, &|a| self.field().to_integer(a).is_some())
    }

    /// The [formula](Self::formula) as [infix text](Notation::Infix).
    pub fn format(&self, variable: &str) -> String {
        self.formula(variable).render(Notation::Infix)
    }

    /// The formula, given which elements stand for integers.
    pub(super) fn formula_given(&self, variable: &str, is_integer: &dyn Fn(&K::Element) -> bool) -> Formula {
        let k = self.field();
        let x = Formula::symbol(variable);
        let argument = |a: &Affine<K>| &x * a.slope + Formula::element(k, &a.offset);
        let is_negative = |base: &K::Element| k.to_rational(base).is_some_and(|base| base.is_negative());
        let signs = self.factors.iter().filter_map(|(factor, _)| match factor {
            Factor::Power(base, a) if is_negative(base) => Some(is_integer(&a.offset)),
            _ => None,
        });
        // A product of formulas takes the exponents of negative numbers for integers. Other signs are joined here.
        let has_open_sign = signs.clone().any(|is_integer| !is_integer);
        let has_several = signs.count() > 1;
        let mut factors = vec![Formula::factored(&self.rational, &x)];
        let mut half_turns = Vec::new();
        for (factor, exponent) in &self.factors {
            // Calls stay as they are, since `gamma(1/2)` and `(-1)!` would become constants that no input can name.
            let base = match factor {
                Factor::Power(base, a) if has_open_sign && is_negative(base) && !has_several => {
                    factors.push(Formula::element(k, base).principal_power(&(argument(a) * *exponent)));
                    continue;
                }
                Factor::Power(base, a) if has_open_sign && is_negative(base) => {
                    half_turns.push(argument(a) * *exponent);
                    Formula::element(k, &k.neg(base)).pow(argument(a))
                }
                Factor::Power(base, a) => Formula::factored_element(k, base).pow(argument(a)),
                Factor::Factorial(a) => Function::Factorial.unevaluated([argument(a)]),
                Factor::Gamma(a) => Function::Gamma.unevaluated([argument(a)]),
                Factor::Binomial(a, b) => Function::Binomial.unevaluated([a, b].map(argument)),
                Factor::Rising(a, b) => Function::Rising.unevaluated([a, b].map(argument)),
            };
            factors.push(base.pow(*exponent));
        }
        factors.push(Formula::from(-1).principal_power(&Formula::sum(half_turns)));
        Formula::product(factors)
    }
}

/// The term in `k`.
impl<K: IntegerRoots + Factorization> fmt::Display for Hypergeometric<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.format("k"))
    }
}
