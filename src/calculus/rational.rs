//! Integration of rational functions.

use num_integer::Integer;

use super::roots::{Root, mean_root};
use super::scope::{Element, Fraction, Poly, Scope, is_negative, root_of};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::factor::hermite::Integrated;
use crate::field::{Field, FieldExt};
use crate::formula::{Formula, Function, shortest};
use crate::poly::Polynomial;
use crate::tower::Extension;

/// An antiderivative in three parts.
pub(crate) struct Primitive<K: Field> {
    pub(crate) rational: Formula,
    /// Irreducible polynomials, each with the coefficient of its logarithm.
    pub(crate) logarithms: Vec<(Poly<K>, Element<K>)>,
    /// The arctangents and logarithms whose coefficients lie outside the field.
    pub(crate) algebraic: Formula,
}

impl<K: Scalars> Scope<'_, K> {
    pub(crate) fn primitive(&self, f: &Fraction<K>) -> Result<Primitive<K>> {
        let k = self.field();
        let Integrated { polynomial, poles, simple } = Integrated::of(f)?;
        let (mut logarithms, mut algebraic) = (Vec::new(), Vec::new());
        for [numerator, p] in simple {
            let mean = k.quotient(&numerator.coefficient(p.deg() - 1), &p.derivative().leading_coefficient());
            let rest = numerator - p.derivative().scale(&mean);
            if !rest.is_zero() {
                algebraic.push(self.over_roots(&rest, &p, &self.x()));
            }
            logarithms.extend((!k.is_zero(&mean)).then_some((p, mean)));
        }
        let rational = self.polynomial(&polynomial) + self.fraction(&poles);
        Ok(Primitive { rational, logarithms, algebraic: Formula::sum(algebraic) })
    }

    /// The integral of a proper fraction with an irreducible denominator, at the point `x`.
    fn over_roots(&self, numerator: &Poly<K>, p: &Poly<K>, x: &Formula) -> Formula {
        let k = self.field();
        let raised = numerator.clone().times_x_power(1);
        let stride = p.terms().chain(raised.terms()).fold(0, |stride, (power, _)| stride.gcd(&power));
        if stride > 1 {
            let deflated = |p: &Poly<K>| Poly::new(k, p.iter().step_by(stride).cloned().collect());
            let numerator = deflated(&raised).over_x_power(1);
            return self.over_roots(&numerator, &deflated(p), &x.pow(stride as i64)) / stride as i64;
        }
        let residue = (numerator * p.derivative().inverse_modulo(p).expect("it is irreducible")).remainder(p);
        if let Some(square) =
            Some((&residue * &residue).remainder(p)).filter(|square| square.is_constant() && p.deg() > 2)
        {
            return self.with_two_residues(&residue, p, &square.coefficient(0), x);
        }
        match self.undecided_pair(p).or_else(|| self.radicals(p)) {
            Some(roots) => Formula::sum(roots.iter().map(|root| self.at_root(&residue, root, x))).with_common_factors(),
            None => {
                let name = self.bound_name();
                let root = Formula::symbol(&name);
                let term = self.polynomial_at(&residue, &root) * Formula::log(x - &root);
                term.summed_over_roots(&name, &self.polynomial_at(p, &root))
            }
        }
    }

    /// The roots of a quadratic as a complex pair, if the parameters decide whether they are one. Unlike logarithms, the
    /// arctangent that they give does not jump in either case. But its limit at infinity depends on the case.
    fn undecided_pair(&self, p: &Poly<K>) -> Option<Vec<Root>> {
        let mean = mean_root(p).filter(|_| p.deg() == 2 && !self.reaches_infinity)?;
        let square = self.factored(&p.monic().evaluate(&mean));
        let is_undecided = !square.symbols().is_empty() && is_negative(&square).is_none();
        is_undecided.then(|| vec![Root { real: self.constant(&mean), imaginary: root_of(&square, 2) }])
    }

    /// For the residues `±sqrt(square)`, whose poles are the zeros of `a ± sqrt(square)·b`. Imaginary ones give the
    /// arctangents of polynomials, by Rioboo's method, since that of `a/b` would jump.
    fn with_two_residues(&self, residue: &Poly<K>, p: &Poly<K>, square: &Element<K>, x: &Formula) -> Formula {
        let k = self.field();
        let field = Extension::trivial(k).sibling(&Poly::new(k, vec![k.neg(square), k.zero(), k.one()]));
        let half = (field.embed_polynomial(residue) - Polynomial::constant(&field, field.generator()))
            .gcd(&field.embed_polynomial(p));
        let [mut a, mut b] = [0, 1].map(|part| half.map(k, |c| c.coefficient(part)));
        let (size, is_negative) = self.size_and_sign(square);
        let root = root_of(&size, 2);
        if !is_negative {
            let factor = |sign: i64| (self.polynomial_at(&a, x) + self.polynomial_at(&b, x) * &root * sign).expand();
            return (Formula::log(factor(1)) - Formula::log(factor(-1))) * &root;
        }
        let mut arguments = Vec::new();
        while let Some(next) = b.inverse_modulo(&a).filter(|_| !b.is_constant()) {
            let cofactor = (&next * &b - 1).quotient(&a);
            arguments.push(&a * &next - (&b * &cofactor).scale(square));
            (a, b) = (next, cofactor);
        }
        arguments.push(a.quotient(&b));
        Formula::sum(arguments.iter().map(|p| Function::Atan.of([self.polynomial_at(p, x) / &root]))) * root * 2
    }

    fn at_root(&self, residue: &Poly<K>, root: &Root, x: &Formula) -> Formula {
        let [real, imaginary] = self.value_at(residue, root);
        let distance = x - &root.real;
        if !root.is_pair() {
            let distance = shortest([distance.without_content(), distance]);
            return real * Formula::log(if self.looks_negative(&distance) { -distance } else { distance });
        }
        let norm = (root.real.pow(2) + root.imaginary.pow(2)).expand().simplified();
        let square = (x.pow(2) - x * &root.real * 2 + norm).expand().without_content();
        real * Formula::log(square) - imaginary * 2 * Function::Atan.of([(distance / &root.imaginary).simplified()])
    }

    pub(crate) fn written_primitive(&self, primitive: &Primitive<K>) -> Formula {
        let mut terms = vec![primitive.rational.clone(), primitive.algebraic.clone()];
        let mut logarithms = primitive.logarithms.clone();
        while let Some((p, c)) = logarithms.pop() {
            let is_opposite = |d: &Element<K>| self.field().is_zero(&self.field().add(&c, d));
            let pair = logarithms.iter().enumerate().filter(|(_, (_, d))| is_opposite(d));
            let inverse = pair.filter_map(|(i, (q, _))| Some((i, self.log_of_quotient(&p, q)?))).next();
            let logarithm = inverse.map_or_else(
                || Formula::log(self.oriented(&p)),
                |(i, inverse)| {
                    logarithms.remove(i);
                    inverse
                },
            );
            terms.push(self.constant(&c) * logarithm);
        }
        Formula::sum(terms)
    }

    /// `log(p/q)` up to a constant as an inverse hyperbolic tangent, if the probe lies between their roots.
    fn log_of_quotient(&self, p: &Poly<K>, q: &Poly<K>) -> Option<Formula> {
        let [p, q] = [p, q].map(|p| (p.deg() == 1).then(|| self.polynomial(&p.monic())));
        let (p, q) = p.zip(q).filter(|(p, q)| self.looks_negative(p) != self.looks_negative(q))?;
        Some(Function::Atanh.of([((&p + &q) / (p - q)).simplified()]) * 2)
    }

    pub(crate) fn rational_integral(&self, f: &Fraction<K>) -> Result<Formula> {
        Ok(self.written_primitive(&self.primitive(f)?))
    }
}
