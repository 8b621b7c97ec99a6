//! Factorization with a black box for the factors, after Kaltofen and Trager.
//!
//! At most integer points, the factors stay irreducible in the main variable. Lifting those along a line gives their
//! values at any other point, and so they can be interpolated. Each is scaled to the whole polynomial's leading
//! coefficient, so that none has to be guessed.

use num_bigint::BigInt;

use super::lines::Lines;
use super::strides::Strides;
use super::{Degrees, Evaluator, Interpolation, Plans, SparsePolynomial, Support};

use crate::error::{Error, Result};
use crate::field::PrimeField;
use crate::integer::{Int, Integer, poly};
use crate::modular::{Image, Lift, Lifted};
use crate::poly::factor::rational;
use crate::rationals;

impl SparsePolynomial {
    /// The integer content, and the irreducible factors with their multiplicities. The factors have positive leading
    /// coefficients, and are sorted by their last variable, then by their degree in it.
    ///
    /// # Example: factor a difference of squares
    ///
    /// ```
    /// use indicial::multivariate::SparsePolynomial;
    ///
    /// let [a, b] = [0, 1].map(|i| SparsePolynomial::variable(2, i));
    /// let (content, factors) = (a.pow(4) - (&a * &b).pow(2)).factor()?;
    /// assert_eq!((content, factors), ((-1).into(), vec![(a.clone(), 2), (&b - &a, 1), (&b + &a, 1)]));
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// For the polynomial 0.
    pub fn factor(&self) -> Result<(BigInt, Vec<(Self, usize)>)> {
        if self.is_zero() {
            return Err(Error::undefined("the zero polynomial has no factorization"));
        }
        let (content, valuations, rest) = self.without_term();
        let occurring = valuations.iter().enumerate().filter(|(_, e)| **e > 0);
        let mut factors: Vec<_> = occurring.map(|(i, &e)| (Self::variable(self.variables(), i), e as usize)).collect();
        factors.extend(rest.primitive_factors());
        factors
            .sort_by_cached_key(|(factor, _)| (factor.last_variable(), factor.len(), factor.coefficients().to_vec()));
        Ok((content.to_big(), factors))
    }

    /// The last variable that occurs, and the degree in it.
    pub(crate) fn last_variable(&self) -> Option<(usize, u64)> {
        let top = self.len().checked_sub(1)?;
        (0..self.variables()).rev().map(|i| (i, self.exponent(top, i))).find(|&(_, degree)| degree > 0)
    }

    /// For a primitive polynomial with a positive leading coefficient, which no variable divides. Coprime factors in
    /// powers of the variables stay coprime and squarefree, but may split further; in small steps, each splits in few parts.
    fn primitive_factors(&self) -> Vec<(Self, usize)> {
        let factors_of = |p: &Self| {
            let mut factors = Vec::new();
            p.collect_factors(&mut factors);
            factors
        };
        let Some(strides) = Strides::of(&[self]).map(Strides::least_steps) else { return factors_of(self) };
        let split = |(coarse, count): (Self, usize)| {
            factors_of(&strides.inflate(&coarse)).into_iter().map(move |(factor, _)| (factor, count))
        };
        strides.deflate(self).primitive_factors().into_iter().flat_map(split).collect()
    }

    /// For a primitive polynomial with a positive leading coefficient. The variable of least degree is the main one.
    fn collect_factors(&self, factors: &mut Vec<(Self, usize)>) {
        let occurring = self.degrees().into_iter().enumerate().filter(|&(_, degree)| degree > 0);
        let Some((main, _)) = occurring.min_by_key(|&(_, degree)| degree) else { return };
        let content = self.content_in(main);
        content.collect_factors(factors);
        // Musser's squarefree decomposition.
        let primitive = self.quotient(&content);
        let mut repeated = primitive.gcd(&primitive.derivative(main));
        let mut distinct = primitive.quotient(&repeated);
        for multiplicity in 1.. {
            if distinct.is_constant() {
                break;
            }
            let further = distinct.gcd(&repeated);
            factors.extend(
                distinct.quotient(&further).irreducibles(main).into_iter().map(|factor| (factor, multiplicity)),
            );
            (repeated, distinct) = (repeated.quotient(&further), further);
        }
    }

    /// The factors of a squarefree polynomial that has no content in the main variable, with positive leading
    /// coefficients.
    fn irreducibles(&self, main: usize) -> Vec<Self> {
        let degrees = self.degrees();
        let source = PrimeField::large().next().expect("there is a large prime");
        let mut factors = match degrees[main] {
            0 => Vec::new(),
            1 => vec![self.clone()],
            own if degrees.iter().sum::<u64>() == own => {
                let dense = rational::factor(self.to_dense(main, &[]));
                dense.into_iter().map(|factor| Self::from_dense(self.variables(), main, factor)).collect()
            }
            // By Hilbert's theorem, the share of good points tends to 1 as their range grows.
            _ => (0..)
                .find_map(|attempt: u32| {
                    let range = 16_u64 << attempt.min(40);
                    let coordinate =
                        |i: usize| Int::from((source.scrambled((attempt, i)) % range) as i64 - range as i64 / 2);
                    self.factors_from(main, &Vec::from_iter((0..self.variables()).map(coordinate)))
                })
                .expect("there is a good point"),
        };
        factors.iter_mut().for_each(|factor| drop(factor.make_primitive()));
        factors
    }

    /// `None` if the point is bad. Otherwise the factors multiply to the polynomial, and each has an irreducible image
    /// of its own degree.
    fn factors_from(&self, main: usize, point: &[Int]) -> Option<Vec<Self>> {
        let (layers, image) = (self.coefficients_in(main), self.to_dense(main, point));
        if image.len() < layers.len() || rationals::gcd::gcd(image.clone(), poly::derivative(&image)).len() > 1 {
            return None;
        }
        let local = rational::factor(image);
        if local.len() == 1 {
            return Some(vec![self.clone()]);
        }
        let mut bounds = Degrees { partial: self.degrees(), total: self.total_degree_without(Some(main)) };
        bounds.partial[main] = 0;
        let evaluator = Evaluator::new(self.variables(), layers.iter().collect());
        let (plans, lengths) = (Plans::default(), Vec::from_iter(local.iter().map(Vec::len)));
        let interpolation = Interpolation::new(bounds.clone(), &plans);
        let image = |k: &PrimeField, residues: &[u64]| {
            let lines = Lines::new(k, &evaluator, residues, point, &local, &bounds)?;
            // A failure takes the greatest shape, and so ends the lift.
            Some(match interpolation.image(k, (), &|coordinates| lines.probe(coordinates)) {
                Some(Image { shape: ((), support), vectors }) => Image { shape: Ok(support), vectors },
                None => Image { shape: Err(()), vectors: Vec::new() },
            })
        };
        Lift::default().run(&evaluator.inputs(), &image, |lifted: &mut Lifted<Int, Result<Support, ()>>| {
            let Ok(support) = lifted.shape() else { return Some(None) };
            let values = lifted.residues().looks_settled().then(|| lifted.residues().values())?;
            let multiples = support.polynomials(values, main, &lengths);
            let factors =
                multiples.iter().map(|p| p.exact_quotient(&p.content_in(main))).collect::<Option<Vec<_>>>()?;
            let rest = factors.iter().try_fold(self.clone(), |rest, factor| rest.exact_quotient(factor))?;
            rest.is_constant().then_some(Some(factors))
        })
    }
}
