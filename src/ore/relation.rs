//! The first relation among the iterates of a pseudo-linear map.

use super::{AlgebraExt, Function, Operator, OreAlgebra, Poly};
use crate::control::{Limit, Limits, announce, cost, parallel};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::matrix::{self, fraction_free};
use crate::poly::Polynomial;
use crate::tower::{RationalFunction, nested};

/// The action of an algebra's generator on vectors of rational functions: a map θ with `θ(f·v) = σ(f)·θ(v) + δ(f)·v`.
///
/// The iterates of a vector become dependent, and their first relation is the least operator that annihilates it.
/// Common multiples, products of solutions and cyclic vectors are all of this kind. Over Q, with or without parameters,
/// large relations are found by evaluation and interpolation modulo primes.
///
/// # Example: find the equation of the square of Airy's function
///
/// ```
/// use indicial::PseudoLinear;
/// use indicial::prelude::*;
///
/// // With y'' = x*y, the derivatives of y^2, y*y' and y'^2 are these combinations of the three.
/// let vector = |texts: [&str; 3]| texts.iter().map(|text| text.parse()).collect::<Result<Vec<_>, _>>();
/// let images = vec![vector(["0", "2", "0"])?, vector(["x", "0", "1"])?, vector(["0", "2*x", "0"])?];
/// let derivative = PseudoLinear::new(&Differential::new(Rationals), images)?;
/// let square = derivative.first_relation(&vector(["1", "0", "0"])?, &Limits::default())?;
/// assert_eq!(square.to_string(), "D^3 - 4*x*D - 2");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PseudoLinear<A: OreAlgebra> {
    algebra: A,
    action: Action<A>,
}

#[derive(Clone, Debug)]
enum Action<A: OreAlgebra> {
    /// The coordinates of the image of each unit vector, over one denominator.
    Matrix { images: Vec<Vec<Poly<A>>>, denominator: Poly<A> },
    /// On the remainders of division by a primitive operator.
    Modulo(Operator<A>),
}

/// Threads pay for a vector of this many bits.
const HEAVY_BITS: u64 = 20_000;

/// Coordinates over a common denominator.
type Vector<A> = (Vec<Poly<A>>, Poly<A>);

impl<A: OreAlgebra> PseudoLinear<A> {
    /// The map that takes the unit vectors to these images.
    ///
    /// # Errors
    /// If an image has not as many coordinates as there are images.
    pub fn new(algebra: &A, images: Vec<Vec<RationalFunction<A::Field>>>) -> Result<Self> {
        let dimension = images.len();
        if images.iter().any(|image| image.len() != dimension) {
            return Err(Error::invalid(format!("each of the {dimension} images needs {dimension} coordinates")));
        }
        let (numerators, denominator) = RationalFunction::over_common_denominator(algebra.field(), &images.concat());
        let images = numerators.chunks(dimension.max(1)).map(<[_]>::to_vec).collect();
        Ok(Self { algebra: algebra.clone(), action: Action::Matrix { images, denominator } })
    }

    /// The generator's action on the operators modulo the left multiples of this one. The coordinates of an operator
    /// are the coefficients of its remainder.
    ///
    /// # Example: find the equation of a derivative
    ///
    /// ```
    /// use indicial::PseudoLinear;
    /// use indicial::prelude::*;
    ///
    /// let airy = Operator::parse(&Differential::new(Rationals), "D^2 - x")?;
    /// let derivative = ["0".parse()?, "1".parse()?];
    /// let operator = PseudoLinear::modulo(&airy)?.first_relation(&derivative, &Limits::default())?;
    /// assert_eq!(operator.to_string(), "x*D^2 - D - x^2");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the operator is zero.
    pub fn modulo(operator: &Operator<A>) -> Result<Self> {
        if operator.is_zero() {
            return Err(Error::division_by_zero());
        }
        Ok(Self { algebra: operator.algebra().clone(), action: Action::Modulo(operator.primitive()) })
    }

    /// The number of coordinates of a vector.
    pub fn dimension(&self) -> usize {
        match &self.action {
            Action::Matrix { images, .. } => images.len(),
            Action::Modulo(operator) => operator.ord(),
        }
    }

    /// The image of a vector.
    ///
    /// # Errors
    /// If the vector has another dimension.
    pub fn apply(&self, vector: &[RationalFunction<A::Field>]) -> Result<Vec<RationalFunction<A::Field>>> {
        let (numerators, denominator) = self.next(&self.cleared(vector)?);
        Ok(numerators.into_iter().map(|numerator| RationalFunction::ratio(numerator, denominator.clone())).collect())
    }

    /// The operator `L` of least order with `L(θ)·start = 0`, in [primitive](Operator::primitive) form. It is 1 for
    /// the zero vector.
    ///
    /// # Errors
    /// If the vector has another dimension, or the work would pass a limit.
    pub fn first_relation(&self, start: &[RationalFunction<A::Field>], limits: &Limits) -> Result<Operator<A>> {
        let vector = self.cleared(start)?;
        match &self.action {
            Action::Modulo(divisor) if vector.1.is_constant() => {
                annihilator_modulo(&Operator::new(&self.algebra, vector.0), divisor, limits)
            }
            _ => self.among_iterates(vector, limits),
        }
    }

    fn cleared(&self, vector: &[Function<A>]) -> Result<Vector<A>> {
        if vector.len() != self.dimension() {
            return Err(Error::invalid(format!(
                "the vector has {} coordinates, and not {}",
                vector.len(),
                self.dimension()
            )));
        }
        Ok(RationalFunction::over_common_denominator(self.algebra.field(), vector))
    }

    /// `θ(v/d) = (d·θ(v) - δ(d)·v)/(d·σ(d))`, in lowest terms.
    fn next(&self, (numerators, denominator): &Vector<A>) -> Vector<A> {
        let (k, rule) = (self.algebra.field(), self.algebra.rule());
        let is_heavy = numerators.iter().map(Polynomial::size).sum::<u64>() > HEAVY_BITS;
        let twisted = parallel::map(is_heavy, numerators.iter().collect(), |c| rule.sigma(c));
        let (below, moved): (_, Vec<_>) = match &self.action {
            Action::Matrix { images, denominator } => {
                let coordinate =
                    |i: usize| Polynomial::dot(k, twisted.iter().zip(images.iter().map(|image| &image[i])));
                (denominator, parallel::map(is_heavy, (0..images.len()).collect(), coordinate))
            }
            Action::Modulo(divisor) => {
                let (leading, top) =
                    (divisor.leading(), twisted.last().map_or_else(|| Polynomial::zero(k), |top| -top));
                let lower = |i: usize| i.checked_sub(1).map(|i| (leading, &twisted[i]));
                let coordinate =
                    |i: usize| Polynomial::dot(k, lower(i).into_iter().chain([(&top, &divisor.numerators()[i])]));
                (leading, (0..twisted.len()).map(coordinate).collect())
            }
        };
        // Only the part of d that does not divide δ(d) enters the new denominator.
        let derived = rule.delta(denominator);
        let common = if derived.is_zero() { denominator.clone() } else { denominator.primitive_gcd(&derived) };
        let (kept, derived) = (denominator.quotient(&common), -(derived.quotient(&common) * below));
        let own = &kept * below;
        let coordinate = |(moved, c): (&Poly<A>, &Poly<A>)| {
            Polynomial::dot(k, [(&kept, moved), (&own, &rule.delta(c)), (&derived, c)])
        };
        let mut parts = parallel::map(is_heavy, moved.iter().zip(numerators).collect(), coordinate);
        parts.push(own * rule.sigma(denominator));
        nested::make_primitive(k, &mut parts);
        let denominator = parts.remove(numerators.len());
        (parts, denominator)
    }

    /// One modular image tells when the iterates so far may be dependent, which saves the later and larger ones.
    fn among_iterates(&self, start: Vector<A>, limits: &Limits) -> Result<Operator<A>> {
        let (k, dimension) = (self.algebra.field(), self.dimension());
        let (mut columns, mut denominators, mut vector) = (Vec::new(), Vec::new(), start);
        loop {
            limits.check(Limit::Order, columns.len(), "the order of the relation")?;
            limits.check(
                Limit::Degree,
                nested::inner_length(&vector.0).saturating_sub(1),
                "the degree of an iterate",
            )?;
            announce(&|| format!("order {} of at most {dimension}", columns.len()));
            columns.push(vector.0.clone());
            denominators.push(vector.1.clone());
            let extents: Vec<_> =
                columns.iter().map(|column| Operator::new(&self.algebra, column.clone()).extent()).collect();
            limits.check_size(cost::relation(&extents), "the elimination")?;
            let (count, rows) = (columns.len(), || matrix::transpose(&columns, dimension));
            let may_depend = || fraction_free::rank_from_below(k, &rows(), count, 0).is_none_or(|rank| rank < count);
            if (count > dimension || may_depend())
                && let Some(relation) = fraction_free::relation_of_quotients(k, rows(), &denominators)
            {
                return Ok(Operator::new(&self.algebra, relation).primitive());
            }
            vector = self.next(&vector);
        }
    }
}

/// The first relation for the class of an operator with polynomial coefficients, of any order, modulo a nonzero one.
///
/// The iterates are not reduced, which would make their degrees grow. The divisor's multiples join the matrix instead,
/// and come first, so that the relation takes as few iterates as possible.
pub(super) fn annihilator_modulo<A: OreAlgebra>(
    start: &Operator<A>,
    divisor: &Operator<A>,
    limits: &Limits,
) -> Result<Operator<A>> {
    let k = start.field();
    limits.check_size(
        cost::common_multiple(start.extent_beside(divisor), divisor.extent_beside(start)),
        "the elimination",
    )?;
    let columns = [divisor.left_multiples(start.ord() + 1), start.left_multiples(divisor.ord() + 1)].concat();
    let mut relation = fraction_free::first_relation(k, as_rows(k, &columns), columns.len()).split_off(start.ord() + 1);
    nested::make_primitive(k, &mut relation);
    Ok(Operator::new(start.algebra(), relation))
}

/// The matrix with these columns, which are padded with zeros.
pub(super) fn as_rows<K: Field>(k: &K, columns: &[Vec<Polynomial<K>>]) -> Vec<Vec<Polynomial<K>>> {
    let row =
        |i: usize| columns.iter().map(|column| column.get(i).cloned().unwrap_or_else(|| Polynomial::zero(k))).collect();
    (0..columns.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect()
}
