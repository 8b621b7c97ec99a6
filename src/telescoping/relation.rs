//! The telescoper as a first relation, after Chen, Huang, Kauers and Li.
//!
//! The outer operator acts on the remainders of the reduction. If a telescoper exists, the remainders that it reaches
//! have finitely many partial fractions. Only these are reduced, which gives the matrix of a pseudo-linear map.

use super::Kind;
use super::plane::Plane;
use super::reduction::{OfDerivatives, OfDifferences, Reduction};
use super::term::Term;
use crate::calculus::{Element, Fraction, Poly};
use crate::closed_form::Scalars;
use crate::control::{Limit, announce};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, FieldExt};
use crate::ore::{Differential, Operator, PseudoLinear, Standard};
use crate::tower::Tower;

pub(crate) type Outer<K> = Operator<Standard<Tower<K>>>;

/// A term `multiple·H`, with the quotient or the logarithmic derivative of `H` in each variable.
#[derive(Clone, Debug)]
pub(super) struct Motions<K: Field> {
    pub(super) multiple: Fraction<K>,
    pub(super) inner: Fraction<K>,
    pub(super) outer: Fraction<K>,
    /// The outer quotient is that for so many shifts.
    pub(super) step: i64,
}

impl<K: Scalars> Motions<K> {
    /// With the least multiple of `unit` as the step for which the quotient is rational. `None` if there is none.
    pub(super) fn of_term(plane: &Plane<K>, term: &Term<K>, unit: i64) -> Result<Option<Self>> {
        let Some(inner) = term.quotient(plane, [0, 1])? else { return Ok(None) };
        // A sign such as (-1)^(n·(n - 1)/2) needs twice the step.
        let longest = 2 * num_integer::lcm(unit, term.whole_step());
        plane.limits().check(Limit::Order, longest / 2, "the period")?;
        for step in (unit..=longest).step_by(unit as usize).filter(|step| longest % step == 0) {
            if let Some(outer) = term.quotient(plane, [step, 0])? {
                return Ok(Some(Self { multiple: term.rational.clone(), inner, outer, step }));
            }
        }
        Ok(None)
    }
}

/// `xᵖᵒʷᵉʳ/placeᵒʳᵈᵉʳ`. The place of a polynomial is 1.
#[derive(PartialEq)]
struct PartialFraction<K: Field> {
    place: Poly<K>,
    order: usize,
    power: usize,
}

/// The multiples of one term, modulo those that telescope.
pub(super) struct Module<'a, K: Field> {
    plane: &'a Plane<K>,
    reduction: Box<dyn Reduction<K> + 'a>,
    is_differential: bool,
    step: i64,
    /// What the `H` of the motions is, and what the term is, over the `H` of the reduction.
    shell: Fraction<K>,
    start: Fraction<K>,
    /// The image of the latter `H` over itself.
    image: Fraction<K>,
}

impl<'a, K: Scalars> Module<'a, K> {
    pub(super) fn new(plane: &'a Plane<K>, motions: &Motions<K>, kind: Kind) -> Result<Self> {
        let (reduction, shell): (Box<dyn Reduction<K>>, _) = if kind == Kind::Sum {
            OfDifferences::new(plane.inner_shift(), &motions.inner, plane.limits())
                .map(|(own, shell)| (Box::new(own) as _, shell))?
        } else {
            OfDerivatives::new(&motions.inner, plane.limits()).map(|(own, shell)| (Box::new(own) as _, shell))?
        };
        let mut module = Self {
            plane,
            reduction,
            is_differential: kind == Kind::Integral,
            step: motions.step,
            start: &motions.multiple * &shell,
            image: motions.outer.clone(),
            shell,
        };
        module.image = module.applied(&module.shell.signed_pow(-1)) * &module.shell;
        Ok(module)
    }

    /// The outer operator on a multiple of `H`.
    fn applied(&self, f: &Fraction<K>) -> Fraction<K> {
        if !self.is_differential {
            return f.map(|p| self.plane.moved(p, 1, self.step)) * &self.image;
        }
        let [above, below] = [f.numerator(), f.denominator()];
        let [slope_above, slope_below] = [above, below].map(|p| self.plane.changed(p, &Fraction::derivative));
        Fraction::ratio(slope_above * below - above * slope_below, below * below) + f * &self.image
    }

    /// The coordinates of the remainder of `f`. The basis grows by the partial fractions that it lacks.
    fn coordinates(&self, f: &Fraction<K>, basis: &mut Vec<PartialFraction<K>>) -> Result<Vec<(usize, Element<K>)>> {
        let [_, remainder] = self.reduction.reduce(f)?;
        let (polynomial, poles) = (remainder * Fraction::from(self.reduction.scale())).partial_fractions()?;
        let whole = (Poly::one(&self.plane.field), vec![polynomial]);
        let mut coordinates = Vec::new();
        for (place, numerators) in poles.into_iter().chain([whole]) {
            for (order, numerator) in (1..).zip(&numerators) {
                for (power, c) in numerator.terms() {
                    let fraction = PartialFraction { place: place.clone(), order, power };
                    let position = basis.iter().position(|own| *own == fraction).unwrap_or(basis.len());
                    basis.extend((position == basis.len()).then_some(fraction));
                    coordinates.push((position, c.clone()));
                }
            }
        }
        Ok(coordinates)
    }

    /// The telescoper of least order; `None` if there is none.
    pub(super) fn telescoper(&self) -> Result<Option<Outer<K>>> {
        let (plane, k) = (self.plane, &self.plane.field);
        let mut basis = Vec::new();
        let start = self.coordinates(&self.start, &mut basis)?;
        for PartialFraction { place, .. } in &basis {
            if !self.is_differential && !place.is_constant() && !self.reduction.is_recurrent(plane, place)? {
                return Ok(None);
            }
        }
        let mut images = Vec::new();
        while let Some(PartialFraction { place, order, power }) = basis.get(images.len()) {
            plane.limits().check(Limit::Order, basis.len(), "the number of remainders")?;
            announce(&|| format!("remainder {} of at least {}", images.len() + 1, basis.len()));
            let member =
                Fraction::ratio(Poly::monomial(k, k.one(), *power), place.pow(*order) * self.reduction.scale());
            images.push(self.coordinates(&self.applied(&member), &mut basis)?);
        }
        self.first_relation(&start, &images).map(Some)
    }

    /// A step of several shifts is one shift on the lattice of its multiples.
    fn first_relation(&self, start: &[(usize, Element<K>)], images: &[Vec<(usize, Element<K>)>]) -> Result<Outer<K>> {
        let (lattice, k, step) = (&self.plane.lattice, self.plane.ground(), self.step as usize);
        let vector = |coordinates: &[(usize, Element<K>)]| {
            let mut vector = vec![Fraction::zero(k); images.len()];
            coordinates.iter().for_each(|(i, c)| vector[*i] = lattice.restrict(&self.plane.function(c), step, 0));
            vector
        };
        let (algebra, section) = match self.is_differential {
            true => [(); 2].map(|()| Standard::Differential(Differential::new(k.clone()))).into(),
            false => (lattice.algebra.clone(), lattice.section(step)?.algebra),
        };
        let map = PseudoLinear::new(&section, images.iter().map(|image| vector(image)).collect())?;
        let relation = map.first_relation(&vector(start), &lattice.limits)?;
        let shrink = k.reciprocal(&k.natural(if lattice.q().is_some() { 1 } else { step }));
        let mut coefficients = vec![Poly::zero(k); relation.ord() * step + 1];
        coefficients.iter_mut().step_by(step).zip(relation.numerators()).for_each(|(new, c)| *new = c.dilate(&shrink));
        Ok(Operator::new(&algebra, coefficients).primitive())
    }

    /// The `cᵢ` that make the telescoper `Σ Tⁱ·cᵢ`, where `T` is the outer operator.
    fn right_coefficients(&self, telescoper: &Outer<K>) -> Vec<Fraction<K>> {
        let constant = |c: &Fraction<K>| Fraction::constant(&self.plane.field, self.plane.element(c));
        if self.is_differential {
            let adjoint = telescoper.adjoint();
            let signed = |i: usize| if i.is_multiple_of(2) { adjoint.coefficient(i) } else { -adjoint.coefficient(i) };
            return (0..=adjoint.ord()).map(|i| constant(&signed(i))).collect();
        }
        let moved = |i: usize| constant(&telescoper.coefficient(i)).map(|p| self.plane.moved(p, 1, -(i as i64)));
        (0..=telescoper.ord()).step_by(self.step as usize).map(moved).collect()
    }

    /// The `g` with `L·F = ∂(g·H)` for the `H` of the motions. That nothing remains proves `L` a telescoper.
    ///
    /// The outer operator commutes with `∂`. So Horner's rule can reduce after each step, when there are few poles.
    pub(super) fn certificate(&self, telescoper: &Outer<K>) -> Result<Fraction<K>> {
        announce(&|| "the certificate".to_owned());
        let [mut part, mut remainder] = [(); 2].map(|()| Fraction::zero(&self.plane.field));
        for c in self.right_coefficients(telescoper).into_iter().rev() {
            let [more, left] = self.reduction.reduce(&(self.applied(&remainder) + c * &self.start))?;
            (part, remainder) = (self.applied(&part) + more, left);
        }
        if !remainder.is_zero() {
            return Err(Error::new(ErrorKind::Internal, "a fault in indicial: the telescoper has no certificate"));
        }
        Ok(part.over(&self.shell))
    }
}
