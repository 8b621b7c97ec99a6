//! Hermite's reduction of a rational function.

use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::{Factorization, Polynomial};
use crate::tower::RationalFunction;

/// The rational part of an antiderivative, and what is left to integrate.
pub(crate) struct Integrated<K: Field> {
    pub(crate) polynomial: Polynomial<K>,
    pub(crate) poles: RationalFunction<K>,
    /// Numerators, which may be 0, each over an irreducible denominator of higher degree.
    pub(crate) simple: Vec<[Polynomial<K>; 2]>,
}

impl<K: Factorization> Integrated<K> {
    pub(crate) fn of(f: &RationalFunction<K>) -> Result<Self> {
        let (k, denominator) = (f.field(), f.denominator());
        let (polynomial, proper) = f.numerator().divide(denominator);
        let integral = polynomial.coefficients().iter().enumerate().map(|(i, c)| k.quotient(c, &k.natural(i + 1)));
        let polynomial = Polynomial::new(k, integral.collect()).times_x_power(1);
        let (mut poles, mut simple) = (RationalFunction::zero(k), Vec::new());
        for (p, count) in denominator.factor()? {
            let p = p.primitive();
            let (power, slope) = (p.pow(count), p.derivative());
            let inverse_slope = slope.inverse_modulo(&p).expect("an irreducible polynomial is squarefree");
            let inverse_rest = denominator.quotient(&power).inverse_modulo(&power).expect("the factors are coprime");
            let mut numerator = (&proper * inverse_rest).remainder(&power);
            for order in (1..count).rev() {
                let integrated =
                    (&numerator * &inverse_slope).remainder(&p).scale(&k.reciprocal(&k.integer(-(order as i64))));
                numerator = (numerator + (&integrated * &slope).scale(&k.natural(order))).quotient(&p)
                    - integrated.derivative();
                poles += RationalFunction::ratio(integrated, p.pow(order));
            }
            simple.push([numerator, p]);
        }
        Ok(Self { polynomial, poles, simple })
    }
}
