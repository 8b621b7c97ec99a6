//! Products and common divisors of large operators with integer coefficients, from their images modulo primes.

use std::cmp::Reverse;

use super::relation::as_rows;
use super::{AffineAlgebra, AlgebraExt, Operator, OreAlgebra, Rule, product};
use crate::field::{Field, PrimeField};
use crate::integer::{Int, Integer};
use crate::matrix::modular::{self, Image, Integers};
use crate::modular::{Lift, Lifted};
use crate::poly::Polynomial;
use crate::tower::nested;

/// Two operators and their algebra, over the integers.
struct Whole {
    rules: Vec<Integers>,
    operands: [Vec<Integers>; 2],
}

impl Whole {
    fn new<K: Field>(algebra: Rule<'_, K>, [a, b]: [&[Polynomial<K>]; 2]) -> Option<Self> {
        algebra.affine_twist().ok()?;
        let rules = modular::to_integers(&[algebra.sigma_of_x(), algebra.delta_of_x()])?;
        Some(Self { rules, operands: [modular::to_integers(a)?, modular::to_integers(b)?] })
    }

    fn inputs(&self) -> Vec<&Int> {
        self.rules.iter().chain(self.operands.iter().flatten()).flatten().collect()
    }

    /// From the residues of the inputs. `None` if the prime divides a leading coefficient.
    fn image(&self, prime: &PrimeField, mut residues: &[u64]) -> Option<(AffineAlgebra<PrimeField>, [Vec<Image>; 2])> {
        let [sigma, delta] = modular::images(prime, &self.rules, &mut residues).try_into().ok()?;
        let operands = self.operands.each_ref().map(|operand| modular::images(prime, operand, &mut residues));
        (sigma.len() == 2 && operands.iter().all(|operand| operand.last().is_some_and(|top| !top.is_zero())))
            .then(|| (AffineAlgebra::of_rule("∂", sigma, delta), operands))
    }

    /// A bound on the bits of the product's coefficients, from the sums of absolute values.
    fn product_bits(&self) -> usize {
        let log_norm = |p: &[Int]| {
            let norm: Int = p.iter().map(Int::abs).sum();
            if norm.bits() < 50 {
                (norm.words().first().copied().unwrap_or(0).max(1) as f64).log2()
            } else {
                norm.bits() as f64
            }
        };
        let ([left, right], [sigma, delta]) = (&self.operands, [&self.rules[0], &self.rules[1]]);
        let steps = (left.len() - 1) as f64;
        let degree =
            (right.iter().map(Vec::len).max().unwrap_or(0) + left.len() * delta.len().saturating_sub(2)) as f64;
        let growth = if delta.is_empty() && sigma[1].is_one() {
            degree * log_norm(&[1.into(), &sigma[0] * Int::from(left.len())])
        } else {
            steps
                * (degree * log_norm(sigma)
                    + if delta.is_empty() { 0.0 } else { (degree + 1.0).log2() + log_norm(delta) })
        };
        (log_norm(&left.concat()) + log_norm(&right.concat()) + growth).ceil() as usize + 2
    }

    /// The bound certifies the product. If all the primes lose a top coefficient, it is their multiple, and so zero.
    fn product(&self) -> Vec<Integers> {
        let image = |prime: &PrimeField, residues: &[u64]| {
            let (algebra, [left, right]) = self.image(prime, residues)?;
            Some(modular::image_of((), product::multiply_directly(algebra.rule(), &left, &right)))
        };
        let lift = Lift { least_bits: self.product_bits(), is_heavy: true };
        lift.run(&self.inputs(), &image, |lifted: &mut Lifted<Int, _>| Some(lifted.take_vectors()))
    }

    /// The gcrd modulo a prime, by the relation that cancels the top of the two operators' multiples.
    fn gcrd_image(&self, prime: &PrimeField, residues: &[u64]) -> Option<Vec<Image>> {
        let (algebra, operands) = self.image(prime, residues)?;
        let [a, b] = operands.map(|operand| Operator::new(&algebra, operand));
        let all = a.sylvester_columns(&b, 0);
        let order = all.len() - modular::rank(prime, &as_rows(prime, &all), all.len());
        let mut gcrd = if let Some(divisor) = [&a, &b].into_iter().find(|operator| operator.ord() == order) {
            divisor.numerators().to_vec()
        } else if order == 0 {
            vec![Polynomial::one(prime)]
        } else {
            let rows = as_rows(prime, &a.sylvester_columns(&b, order));
            let (_, relation) = modular::kernel_image(prime, &rows[order + 1..], rows[0].len(), 1)?;
            rows[..=order].iter().map(|row| Polynomial::dot(prime, row.iter().zip(&relation))).collect()
        };
        (!gcrd[order].is_zero()).then(|| nested::make_primitive(prime, &mut gcrd))?;
        Some(gcrd)
    }
}

/// The product, if the coefficients and the algebra are integral up to a scalar.
pub(super) fn multiply<K: Field>(
    algebra: Rule<'_, K>,
    left: &[Polynomial<K>],
    right: &[Polynomial<K>],
) -> Option<Vec<Polynomial<K>>> {
    let (k, mut operands) = (algebra.field(), [left.to_vec(), right.to_vec()]);
    modular::to_integers(&[algebra.sigma_of_x()])?;
    let [a, b] = operands.each_mut().map(|operand| Polynomial::make_jointly_primitive(k, operand));
    let (product, scale) =
        (modular::from_integers(k, Whole::new(algebra, [&operands[0], &operands[1]])?.product()), k.mul(&a, &b));
    Some(if k.is_one(&scale) { product } else { product.iter().map(|p| p.scale(&scale)).collect() })
}

/// The gcrd of two primitive operators, if they and the algebra are integral. No image has too low an order, so a
/// candidate that divides both is the answer.
pub(super) fn gcrd<A: OreAlgebra>(a: &Operator<A>, b: &Operator<A>) -> Option<Operator<A>> {
    let (algebra, whole) = (a.algebra(), Whole::new(a.algebra().rule(), [a.numerators(), b.numerators()])?);
    let image = |prime: &PrimeField, residues: &[u64]| {
        whole.gcrd_image(prime, residues).map(|gcrd| modular::image_of(Reverse(gcrd.len()), gcrd))
    };
    Some(Lift { least_bits: 0, is_heavy: true }.run(&whole.inputs(), &image, |lifted: &mut Lifted<Int, _>| {
        let (numerators, _) = lifted.residues().fractions(0..lifted.residues().values().len())?;
        let candidate =
            Operator::new(algebra, modular::from_integers(algebra.field(), lifted.split(numerators))).primitive();
        let divides = |operator: &Operator<A>| candidate.ord() == 0 || operator.is_right_multiple_of(&candidate);
        crate::control::parallel::map(true, vec![a, b], divides).into_iter().all(|divides| divides).then_some(candidate)
    }))
}
