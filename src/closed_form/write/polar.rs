//! Powers of complex conjugates with cosines and sines, where their angles have a name.

use std::f64::consts::PI;

use num_complex::Complex64;
use num_traits::{One, Signed, ToPrimitive};

use super::Writer;
use crate::closed_form::terms::{Lattice, Monomial, Piece, Scalars, Term, Traces, coordinates};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::shortest;
use crate::formula::split_square;
use crate::formula::{Constant, Formula, Function};
use crate::poly::Polynomial;
use crate::poly::roots::RationalElements;
use crate::tower::{Extension, RationalFunction};

/// Roots of unity are recognised up to this order.
const LARGEST_ORDER: usize = 210;

/// The roots `modulus·exp(±i·angle)` of a minimal polynomial. The angles 0 and π stand for one root.
struct Polar<K: Field> {
    modulus: Formula,
    angles: Vec<Formula>,
    /// The sine of the only angle, if it is a radical.
    sine: Option<Formula>,
    /// A power of the roots that lies in the field, with its exponent.
    power: Option<(K::Element, usize)>,
}

/// A piece that is `αⁿ·Σ αʲ·weights[j](n)` times a kernel over the base field, for the generator α of its field.
struct Spiral<K: Field> {
    lattice: Lattice<Extension<K>>,
    weights: Vec<RationalFunction<K>>,
    kernel: Term<Extension<K>>,
}

fn cos(x: Formula) -> Formula {
    Function::Cos.of([x])
}

fn sin(x: Formula) -> Formula {
    Function::Sin.of([x])
}

impl<K: Scalars> Spiral<K> {
    fn of(piece: &Piece<K>) -> Result<Option<Self>> {
        let field = piece.field();
        let k = piece.field().base();
        let [Monomial { term, word }] = &piece.monomials[..] else { return Ok(None) };
        let is_over_base = term.kernel.factors.iter().all(|(p, _)| field.restrict(p.coefficients()).is_some());
        if !word.is_empty() || !is_over_base || term.kernel.constant != field.generator() {
            return Ok(None);
        }
        let q = piece.lattice.q().map(|q| q.coefficient(0));
        let lattice = Traces::ground(&Lattice::new(k, q, &piece.lattice.limits)?);
        let mut kernel = term.with_rational(RationalFunction::one(field));
        kernel.kernel.constant = field.one();
        Ok(Some(Self {
            weights: coordinates(&term.rational)?,
            kernel: kernel.map(lattice.field(), &Clone::clone),
            lattice,
        }))
    }

    /// The kernel times a function.
    fn written(&self, writer: &Writer<'_>, f: &RationalFunction<K>) -> Formula {
        if f.is_zero() {
            return 0.into();
        }
        writer.term(&self.lattice, &self.kernel.with_rational(f.map(|p| self.lattice.field().embed_polynomial(p))))
    }
}

impl Writer<'_> {
    fn is_negative(&self, formula: &Formula) -> bool {
        self.meanings.restore(formula).approximate().map_or_else(|| formula.has_minus_sign(), |[real, _]| real < 0.0)
    }

    /// For `t² - 2·x·t + norm`, the cosine of the angle is `x/sqrt(norm)`.
    fn quadratic_polar<K: Scalars>(&self, p: &Polynomial<K>) -> Option<Polar<K>> {
        let k = p.field();
        let norm = p.coefficient(0);
        let pi = Formula::from(Constant::Pi);
        let x = k.quotient(&p.coefficient(1), &k.integer(-2));
        let written = |a: &K::Element| Formula::factored_element(k, a);
        let squared_cosine = k.quotient(&k.mul(&x, &x), &norm);
        let sine = k.to_rational(&k.sub(&k.one(), &squared_cosine)).map(|square| Formula::from(square).sqrt());
        let polar = |modulus, angle| Some(Polar { modulus, angles: vec![angle], sine: sine.clone(), power: None });
        if k.is_zero(&x) {
            let [outside, inside] = split_square(k, &norm).map(|a| written(&a));
            return polar(outside * inside.sqrt(), pi / 2).filter(|_| !self.is_negative(&inside));
        }
        let (cosine, angle) = match k.to_rational(&squared_cosine) {
            Some(square) if square.is_positive() && square < One::one() => {
                let cosine = Formula::from(square.clone()).sqrt();
                let square = Formula::from(square);
                let named = [3, 4, 6].map(|d| &pi / d).into_iter().find(|angle| cos(angle.clone()) == cosine);
                let angle = named.unwrap_or_else(|| Function::Atan.of([(square.pow(-1) - 1).sqrt()]));
                if self.is_negative(&written(&x)) { (-cosine, pi - angle) } else { (cosine, angle) }
            }
            Some(_) => return None,
            None => {
                let (angle, cosine) = self.meanings.angle_with(k, &|c| k.mul(c, c) == squared_cosine)?;
                return polar(written(&k.div(&x, &cosine)?), angle);
            }
        };
        polar(written(&x) / cosine, angle)
    }

    /// For roots of which a power lies in the base field.
    fn cyclic_polar<K: Scalars>(&self, field: &Extension<K>) -> Option<Polar<K>> {
        let k = field.base();
        let p = field.minimal_polynomial();
        let rational = p.to_rational();
        let most = if rational.is_some() { LARGEST_ORDER.min(6 * p.deg()) } else { p.deg() };
        let powers = std::iter::successors(Some(field.generator()), |power| Some(field.mul(power, &field.generator())));
        let (power, order) = powers.zip(1..=most).find(|(power, _)| power.is_constant())?;
        let constant = Formula::factored_element(k, &power.coefficient(0));
        let is_odd = self.is_negative(&constant);
        let modulus = (if is_odd { -constant } else { constant }).pow(Formula::ratio(1, order as i64));
        let mut steps: Vec<_> = (usize::from(is_odd)..=order).step_by(2).collect();
        if order > p.deg() {
            let floats = rational?.iter().map(ToPrimitive::to_f64).collect::<Option<Vec<_>>>()?;
            let radius = modulus.approximate()?[0];
            steps.retain(|step| {
                let root = Complex64::from_polar(radius, PI * *step as f64 / order as f64);
                let parts = || floats.iter().zip(0..).map(|(c, i)| c * root.powi(i));
                parts().sum::<Complex64>().norm() < 1e-11 * parts().map(Complex64::norm).sum::<f64>()
            });
        }
        // The roots are among the candidates, so the right count shows that no other has slipped in.
        let count: usize = steps.iter().map(|step| if step % order == 0 { 1 } else { 2 }).sum();
        let angles = steps.iter().map(|step| Formula::ratio(*step as i64, order as i64) * Constant::Pi).collect();
        (count == p.deg()).then(|| Polar { modulus, angles, sine: None, power: Some((power.coefficient(0), order)) })
    }

    fn polar<K: Scalars>(&self, piece: &Piece<K>) -> Result<Option<(Spiral<K>, Polar<K>)>> {
        let field = piece.field();
        let polar = || {
            if field.degree() == 2 {
                self.quadratic_polar(field.minimal_polynomial())
            } else {
                self.cyclic_polar(field)
            }
        };
        Ok(Spiral::of(piece)?.and_then(|spiral| Some((spiral, polar()?))))
    }

    /// `cos(n·angle)` and `sin(n·angle)` for a pair of roots, and the one power for a real root.
    fn waves(&self, angle: &Formula) -> Vec<Formula> {
        match angle {
            zero if zero.is_zero() => vec![1.into()],
            half if *half == Constant::Pi.into() => vec![Formula::from(-1).pow(self.n())],
            _ => vec![cos(angle * self.n()), sin(angle * self.n())],
        }
    }

    fn growth(&self, modulus: &Formula) -> Formula {
        let (base, exponent) = modulus.base_and_exponent();
        if exponent.to_number().is_some() { base.pow(exponent * self.n()) } else { modulus.pow(self.n()) }
    }

    /// A real basis of the span of a piece's conjugates.
    pub(super) fn polar_basis<K: Scalars>(&self, piece: &Piece<K>) -> Result<Option<Vec<Formula>>> {
        let Some((spiral, Polar { modulus, angles, .. })) = self.polar(piece)? else { return Ok(None) };
        let mut weights = spiral.weights.iter().filter(|weight| !weight.is_zero());
        let Some(first) = weights.next().filter(|first| weights.all(|other| other.over(first).to_constant().is_some()))
        else {
            return Ok(None);
        };
        let common = spiral.written(self, first) * self.growth(&modulus);
        Ok(Some(angles.iter().flat_map(|angle| self.waves(angle)).map(|wave| wave * &common).collect()))
    }

    /// The sum of the conjugates of one monomial without complex numbers, if there is such a form.
    pub(super) fn polar_trace<K: Scalars>(&self, piece: &Piece<K>) -> Result<Option<Formula>> {
        let Some((spiral, polar)) = self.polar(piece)? else { return Ok(None) };
        let field = piece.field();
        let Some((power, order)) = &polar.power else {
            return Ok(Some(self.damped_wave(&spiral, field.minimal_polynomial(), &polar)));
        };
        let weights: Vec<_> = spiral.weights.iter().map(|weight| spiral.written(self, weight)).collect();
        let mut terms = Vec::new();
        for angle in &polar.angles {
            let amplitude = |part: fn(Formula) -> Formula| {
                Formula::sum(
                    weights.iter().zip(0_i64..).map(|(weight, j)| weight * polar.modulus.pow(j) * part(angle * j)),
                )
            };
            terms.push(match &self.waves(angle)[..] {
                [cosine, sine] => amplitude(cos) * cosine * 2 - amplitude(sin) * sine * 2,
                real => amplitude(cos) * &real[0],
            });
        }
        let mut candidates = vec![Formula::sum(terms) * self.growth(&polar.modulus)];
        // In each residue class the sum is a power of `power` times a function over the field.
        let k = field.base();
        let traces = field.powers(&field.generator(), order + field.degree());
        let case = |residue: usize| {
            let parts =
                spiral.weights.iter().zip(&traces[residue..]).map(|(weight, alpha)| weight.scale(&field.trace(alpha)));
            let rounds = (self.n() - residue as i64) / *order as i64;
            spiral.written(self, &RationalFunction::sum(k, parts)) * Formula::factored_element(k, power).pow(rounds)
        };
        candidates.push(Function::Cases.of([vec![self.n()], (0..*order).map(case).collect()].concat()));
        Ok(Some(shortest(candidates)))
    }

    /// With `α = x + i·y`, the weight is `a + b·(α - x)`, and the sum is `2·ρⁿ·(a·cos(nθ) - b·y·sin(nθ))`.
    fn damped_wave<K: Scalars>(&self, spiral: &Spiral<K>, minimal: &Polynomial<K>, polar: &Polar<K>) -> Formula {
        let k = minimal.field();
        let b = &spiral.weights[1] * 2;
        let angle = &polar.angles[0];
        let x = k.quotient(&minimal.coefficient(1), &k.integer(-2));
        let y_squared = k.sub(&minimal.coefficient(0), &k.mul(&x, &x));
        let y = &polar.modulus * polar.sine.clone().unwrap_or_else(|| sin(angle.clone()));
        let of_sine = [spiral.written(self, &b) * &y, spiral.written(self, &b.scale(&y_squared)) / &y];
        let of_sine = shortest(of_sine.map(|amplitude| self.meanings.restore(&amplitude)));
        let of_cosine = spiral.written(self, &(&spiral.weights[0] * 2 + b.scale(&x)));
        (of_cosine * cos(angle * self.n()) - of_sine * sin(angle * self.n())) * self.growth(&polar.modulus)
    }
}
