//! The roots of an irreducible polynomial as formulas, with complex pairs by their real and imaginary parts.

use num_integer::Integer;

use super::scope::{Element, Poly, Scope, root_of};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::{Constant, Formula, Function, fresh_name};
use crate::poly::Polynomial;
use crate::tower::Extension;

/// One root, or a root that stands for its complex conjugate too.
#[derive(Clone)]
pub(crate) struct Root {
    pub(crate) real: Formula,
    /// It is 0 for a single root, whose "real" part may then be any complex number.
    pub(crate) imaginary: Formula,
}

impl Root {
    pub(crate) fn single(value: Formula) -> Self {
        Self { real: value, imaginary: 0.into() }
    }

    fn polar(modulus: &Formula, angle: &Formula) -> Self {
        let [real, imaginary] = angle.waves().map(|wave| wave * modulus);
        Self { real, imaginary }
    }

    pub(crate) fn is_pair(&self) -> bool {
        !self.imaginary.is_zero()
    }

    /// The two parts of each of the first powers.
    pub(crate) fn powers(&self, count: usize) -> Vec<[Formula; 2]> {
        let root = [self.real.clone(), self.imaginary.clone()];
        let mut powers = vec![[1.into(), 0.into()], root.clone()];
        while powers.len() < count {
            powers.push(Formula::complex_product(&powers[powers.len() - 1], &root));
        }
        powers.truncate(count);
        powers
    }

    /// The root and its conjugate as complex numbers.
    pub(crate) fn values(&self) -> Vec<Formula> {
        let signs = [1, -1].into_iter().take(1 + usize::from(self.is_pair()));
        signs.map(|sign| &self.real + &self.imaginary * Constant::I * sign).collect()
    }
}

fn pi_times(above: i64, below: i64) -> Formula {
    Formula::ratio(above, below) * Constant::Pi
}

impl<K: Scalars> Scope<'_, K> {
    /// `None` if they have no radicals and the coefficients are no rational numbers, so that they cannot be told apart.
    pub(crate) fn roots(&self, p: &Poly<K>) -> Option<Vec<Root>> {
        self.radicals(p).or_else(|| {
            let name = self.bound_name();
            let polynomial = self.polynomial_at(&p.clone().primitive(), &Formula::symbol(&name));
            p.monic().to_rational().map(|_| (0..p.deg()).map(|i| Root::single(polynomial.root(&name, i))).collect())
        })
    }

    /// The roots by radicals and angles, if the polynomial has one of the forms that allow it.
    pub(crate) fn radicals(&self, p: &Poly<K>) -> Option<Vec<Root>> {
        let (k, degree) = (self.field(), p.deg());
        let numeric = p.monic().to_rational();
        if let Some(order) = numeric.as_ref().and_then(|p| p.cyclotomic_order()).filter(|_| degree > 2) {
            let turns = (1..=order as i64 / 2).filter(|j| j.gcd(&(order as i64)) == 1);
            return Some(turns.map(|j| Root::polar(&1.into(), &pi_times(2 * j, order as i64))).collect());
        }
        let mean = mean_root(p)?;
        let centred = p.monic().shift(&mean);
        let stride = centred.terms().fold(0, |stride, (power, _)| stride.gcd(&power));
        let offsets = match degree / stride {
            _ if degree == 1 => vec![Root::single(0.into())],
            1 => self.pure_roots(&self.factored(&k.neg(&centred.coefficient(0))), stride as i64),
            2 => self.nested_roots(&centred.coefficient(stride), &centred.coefficient(0), stride as i64),
            _ => return None,
        };
        let mean = self.constant(&mean);
        Some(offsets.into_iter().map(|root| Root { real: &mean + root.real, ..root }).collect())
    }

    /// The real and the imaginary part of a polynomial at a root.
    pub(crate) fn value_at(&self, p: &Poly<K>, root: &Root) -> [Formula; 2] {
        let powers = root.powers(p.len());
        [0, 1].map(|part| {
            Formula::sum(p.iter().zip(&powers).map(|(c, power)| self.constant(c) * &power[part])).simplified()
        })
    }

    /// The sum of a term over the roots of an irreducible polynomial, which is in the field if the term is rational.
    pub(crate) fn summed_over_roots(&self, term: &Formula, root: &str, polynomial: &Formula) -> Formula {
        let in_root = self.in_variable(root);
        let trace = || {
            let field = Extension::trivial(self.field()).sibling(&in_root.rational(polynomial)?.to_polynomial()?);
            let term = in_root.rational(term)?;
            Some(field.trace(&field.div(&field.reduce(term.numerator()), &field.reduce(term.denominator()))?))
        };
        trace().map_or_else(|| term.summed_over_roots(root, polynomial), |trace| self.constant(&trace))
    }

    /// A name for a root or a variable of integration.
    pub(crate) fn bound_name(&self) -> String {
        let generators = self.field().generators();
        fresh_name(&["t", "s", "u"], &|name| name == self.variable || generators.iter().any(|(own, _)| own == name))
    }

    /// The roots of a constant, by rising angle from 0 to π.
    pub(crate) fn pure_roots(&self, radicand: &Formula, degree: i64) -> Vec<Root> {
        let is_negative = self.looks_negative(radicand);
        let modulus = root_of(&(radicand * if is_negative { -1 } else { 1 }), degree);
        (i64::from(is_negative)..=degree).step_by(2).map(|j| Root::polar(&modulus, &pi_times(j, degree))).collect()
    }

    /// The roots of `y² + b·y + c` for `y = x^degree`.
    fn nested_roots(&self, b: &Element<K>, c: &Element<K>, degree: i64) -> Vec<Root> {
        let k = self.field();
        let middle = k.quotient(b, &k.integer(-2));
        let (size, is_complex) = self.size_and_sign(&k.sub(&k.mul(&middle, &middle), c));
        let middle = self.constant(&middle);
        if !is_complex {
            return [1, -1]
                .iter()
                .flat_map(|sign| self.pure_roots(&(&middle + root_of(&size, 2) * *sign), degree))
                .collect();
        }
        let modulus = root_of(&self.factored(c), 2);
        if degree == 2 {
            let [real, imaginary] = [1, -1].map(|sign| ((&modulus + &middle * sign) / 2).sqrt());
            return vec![Root { real: real.clone(), imaginary: imaginary.clone() }, Root { real: -real, imaginary }];
        }
        let angle = Function::Acos.of([middle / &modulus]);
        let size = root_of(&self.factored(c), 2 * degree);
        (0..degree).map(|j| Root::polar(&size, &((&angle + pi_times(2 * j, 1)) / degree))).collect()
    }
}

pub(crate) fn roots_in_field<F: Scalars>(p: &Polynomial<F>) -> Result<Vec<F::Element>> {
    let linear = p.factor()?.into_iter().filter(|(factor, _)| factor.deg() == 1);
    Ok(linear.map(|(factor, _)| p.field().neg(&factor.coefficient(0))).collect())
}

/// `None` for a constant.
pub(crate) fn mean_root<K: Scalars>(p: &Poly<K>) -> Option<Element<K>> {
    let k = p.field();
    (p.deg() > 0).then(|| k.quotient(&p.monic().coefficient(p.deg() - 1), &k.integer(-(p.deg() as i64))))
}
