//! Division of operators over K(x), greatest common right divisors and least common left multiples.

use super::relation::{annihilator_modulo, as_rows};
use super::{AlgebraExt, Operator, OreAlgebra, Poly, modular, product};
use crate::arithmetic::eq_and_hash;
use crate::control::{Limits, cost};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::matrix::fraction_free;
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// The outcome of a division, in which the remainder has a lower order than the divisor.
///
/// # Example: check a division with remainder
///
/// ```
/// use indicial::prelude::*;
///
/// let read = |text| Operator::parse(&Differential::new(Rationals), text);
/// let (a, b) = (read("D^2 - x")?, read("D + x")?);
/// let division = a.right_divide(&b, &Limits::default())?;
/// assert_eq!(division.remainder, read("x^2 - x - 1")?);
/// assert_eq!(division.quotient * b + division.remainder, a);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "A: Default"), deny_unknown_fields))]
#[non_exhaustive]
pub struct Division<A: OreAlgebra> {
    /// The quotient.
    pub quotient: Operator<A>,
    /// The remainder.
    pub remainder: Operator<A>,
}

/// A greatest common right divisor with its cofactors: `cofactors[0]·A + cofactors[1]·B = gcrd`.
///
/// # Example: combine two operators into their gcrd
///
/// ```
/// use indicial::prelude::*;
///
/// let read = |text| Operator::parse(&Differential::new(Rationals), text);
/// let (a, b) = (read("D^2 - 1")?, read("x*D^2 - (x + 1)*D + 1")?);
/// let bezout = a.extended_gcrd(&b, &Limits::default())?;
/// let [u, v] = bezout.cofactors;
/// assert_eq!(bezout.gcrd, read("D - 1")?);
/// assert_eq!(u * a + v * b, bezout.gcrd);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound(serialize = "", deserialize = "A: Default"), deny_unknown_fields))]
#[non_exhaustive]
pub struct Bezout<A: OreAlgebra> {
    /// The greatest common right divisor, in [primitive](Operator::primitive) form.
    pub gcrd: Operator<A>,
    /// The left multipliers of the two operators.
    pub cofactors: [Operator<A>; 2],
}

eq_and_hash!(Division<A: OreAlgebra> where <A::Field as Field>::Element, |d| (&d.quotient, &d.remainder));
eq_and_hash!(Bezout<A: OreAlgebra> where <A::Field as Field>::Element, |b| (&b.gcrd, &b.cofactors));

impl<A: OreAlgebra> Operator<A> {
    /// The division `self = quotient·divisor + remainder`.
    ///
    /// # Example: divide by x from the right
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let algebra = Differential::new(Rationals);
    /// let division = Operator::generator(&algebra).right_divide(&Operator::x(&algebra), &Limits::default())?;
    /// assert_eq!(division.quotient.to_string(), "1/x*D - 1/x^2");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the divisor is zero or of another algebra, or the work would pass the size limit.
    pub fn right_divide(&self, divisor: &Self, limits: &Limits) -> Result<Division<A>> {
        self.require_same_algebra(divisor)?;
        if divisor.is_zero() {
            return Err(Error::division_by_zero());
        }
        limits.check_size(cost::division(self.extent(), divisor.extent_beside(self)), "the division")?;
        Ok(self.divide(divisor))
    }

    /// The size of its left multiples by as many generators as the other's order.
    pub(super) fn extent_beside(&self, other: &Self) -> cost::Extent {
        self.extent().stretched(self.algebra().rule().motion(), other.ord() as f64)
    }

    /// As `right_divide`, for a divisor that the caller has shown to be nonzero.
    pub(crate) fn divide(&self, divisor: &Self) -> Division<A> {
        let algebra = self.algebra();
        let mut quotient = Vec::new();
        let mut denominator = self.denominator().clone();
        let remainder = self.eliminate(divisor, |rest, multiple, scale| {
            let top = rest[multiple.len() - 1].clone();
            quotient.push(RationalFunction::ratio(top, &denominator * &multiple[multiple.len() - 1]));
            denominator = &denominator * scale;
        });
        quotient.reverse();
        // So far the divisor was taken without its denominator.
        let restore = Self::new(algebra, vec![divisor.denominator().clone()]);
        let quotient = Self::from_rational_functions(algebra, &quotient) * restore;
        Division { quotient, remainder: Self::fraction(algebra, remainder, &denominator) }
    }

    /// The division `self = divisor·quotient + remainder`.
    ///
    /// # Errors
    /// If the divisor is zero or of another algebra, or the work would pass the size limit.
    pub fn left_divide(&self, divisor: &Self, limits: &Limits) -> Result<Division<A>> {
        let Division { quotient, remainder } =
            self.checked_adjoint(limits)?.right_divide(&divisor.checked_adjoint(limits)?, limits)?;
        Ok(Division { quotient: quotient.checked_adjoint(limits)?, remainder: remainder.checked_adjoint(limits)? })
    }

    /// The numerators of `∂ⁱ·self` for `i` in `0..count`, with the denominator ignored.
    pub(super) fn left_multiples(&self, count: usize) -> Vec<Vec<Poly<A>>> {
        let mut multiples = vec![self.numerators().to_vec()];
        (1..count).for_each(|i| multiples.push(product::times_generator(self.algebra().rule(), &multiples[i - 1])));
        multiples.truncate(count);
        multiples
    }

    /// Fraction-free reduction by a nonzero divisor. Before each step, `observe` sees what is left, the multiple of
    /// the divisor that is taken away, and the factor by which what is left gets multiplied.
    fn eliminate(&self, divisor: &Self, mut observe: impl FnMut(&[Poly<A>], &[Poly<A>], &Poly<A>)) -> Vec<Poly<A>> {
        let mut rest = self.numerators().to_vec();
        for multiple in divisor.left_multiples(rest.len().saturating_sub(divisor.ord())).iter().rev() {
            let top = multiple.len() - 1;
            let common = rest[top].primitive_gcd(&multiple[top]);
            let mut weights = [rest[top].quotient(&common), multiple[top].quotient(&common)];
            Polynomial::make_jointly_primitive(self.field(), &mut weights);
            observe(&rest, multiple, &weights[1]);
            rest.truncate(top);
            let negated = -&weights[0];
            rest.iter_mut()
                .zip(multiple)
                .for_each(|(a, b)| *a = Polynomial::dot(self.field(), [(&*a, &weights[1]), (b, &negated)]));
        }
        rest
    }

    /// Whether a nonzero operator divides this one from the right.
    pub(crate) fn is_right_multiple_of(&self, divisor: &Self) -> bool {
        self.eliminate(&divisor.primitive(), |_, _, _| {}).iter().all(Polynomial::is_zero)
    }

    /// The greatest common right divisor, in [primitive](Self::primitive) form. Its solutions are the common ones.
    ///
    /// # Example: find a common right factor
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let read = |text| Operator::parse(&Shift::new(Rationals), text);
    /// let (a, b) = (read("(S - 2)*(x*S - 1)")?, read("(S + x)*(x*S - 1)")?);
    /// assert_eq!(a.gcrd(&b, &Limits::default())?, read("x*S - 1")?);
    /// assert_eq!(a.lclm(&b, &Limits::default())?.order(), Some(3));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the two belong to different algebras, or the work would pass the size limit.
    pub fn gcrd(&self, other: &Self, limits: &Limits) -> Result<Self> {
        self.require_same_algebra(other)?;
        limits.check_size(
            cost::sylvester_matrix(self.extent_beside(other), other.extent_beside(self)),
            "the elimination",
        )?;
        let (a, b) = (self.primitive(), other.primitive());
        // Small operators take too few steps for their numbers to grow.
        if let Some(gcrd) = (a.ord().min(b.ord()) >= 4).then(|| modular::gcrd(&a, &b)).flatten() {
            return Ok(gcrd);
        }
        let order = a.gcrd_order_from_above(&b);
        if order == Some(0) {
            return Ok(Self::one(self.algebra()));
        }
        limits.check_size(cost::sylvester_minors(a.extent_beside(&b), b.extent_beside(&a)), "the elimination")?;
        // With parameters, each of Euclid's steps takes gcds in many variables, and one kernel is interpolated instead.
        let is_long_run = |order: &usize| a.ord().min(b.ord()) >= order + 2 && self.field().flat_view().is_some();
        let divides = |candidate: &Self| [&a, &b].iter().all(|operator| operator.is_right_multiple_of(candidate));
        let interpolated = order.filter(is_long_run).and_then(|order| a.subresultant(&b, order)).filter(divides);
        Ok(interpolated.unwrap_or_else(|| a.primitive_remainder_sequence(b)))
    }

    /// The first left multiples of the two, which combine to their gcrd if it has this order.
    pub(super) fn sylvester_columns(&self, other: &Self, order: usize) -> Vec<Vec<Poly<A>>> {
        [self.left_multiples(other.ord() - order), other.left_multiples(self.ord() - order)].concat()
    }

    /// From the rank of a modular image of the Sylvester matrix, if that is worth taking.
    fn gcrd_order_from_above(&self, other: &Self) -> Option<usize> {
        let columns = (self.ord().min(other.ord()) >= 2).then(|| self.sylvester_columns(other, 0))?;
        Some(
            columns.len()
                - fraction_free::rank_from_below(self.field(), &as_rows(self.field(), &columns), columns.len(), 0)?,
        )
    }

    /// The primitive combination of the two in which everything above this order cancels, unless it is zero.
    fn subresultant(&self, other: &Self, order: usize) -> Option<Self> {
        let k = self.field();
        let mut rows = as_rows(k, &self.sylvester_columns(other, order));
        let relation = fraction_free::first_relation(k, rows.split_off(order + 1), rows[0].len());
        let coefficients = rows.iter().map(|row| Polynomial::dot(k, row.iter().zip(&relation))).collect();
        Some(Self::new(self.algebra(), coefficients).primitive()).filter(|combination| !combination.is_zero())
    }

    fn primitive_remainder_sequence(self, other: Self) -> Self {
        let (mut a, mut b) = (self, other);
        while !b.is_zero() {
            let remainder = Self::new(a.algebra(), a.eliminate(&b, |_, _, _| {})).primitive();
            a = std::mem::replace(&mut b, remainder);
        }
        a
    }

    /// The greatest common right divisor, and cofactors of least order that combine the two operators into it.
    ///
    /// # Errors
    /// If the two belong to different algebras, or the work would pass the size limit.
    pub fn extended_gcrd(&self, other: &Self, limits: &Limits) -> Result<Bezout<A>> {
        let (algebra, gcrd) = (self.algebra(), self.gcrd(other, limits)?);
        let zero = Self::zero(algebra);
        if !self.is_zero() && self.ord() == gcrd.ord() {
            return Ok(Bezout { cofactors: [gcrd.divide(self).quotient, zero], gcrd });
        }
        if other.ord() == gcrd.ord() {
            let second = if other.is_zero() { zero.clone() } else { gcrd.divide(other).quotient };
            return Ok(Bezout { cofactors: [zero, second], gcrd });
        }
        limits.check_size(
            cost::common_multiple(self.extent_beside(other), other.extent_beside(self)),
            "the elimination",
        )?;
        let counts = [other.ord() - gcrd.ord(), self.ord() - gcrd.ord()];
        let columns =
            [self.left_multiples(counts[0]), other.left_multiples(counts[1]), vec![gcrd.numerators().to_vec()]];
        let (k, columns) = (self.field(), columns.concat());
        let relation = fraction_free::first_relation(k, as_rows(k, &columns), columns.len());
        let denominator = -&relation[counts[0] + counts[1]];
        let cofactor = |numerators: &[Poly<A>], of: &Self| {
            Self::fraction(algebra, numerators.to_vec(), &denominator)
                * Self::new(algebra, vec![of.denominator().clone()])
        };
        let cofactors = [cofactor(&relation[..counts[0]], self), cofactor(&relation[counts[0]..][..counts[1]], other)];
        Ok(Bezout { gcrd, cofactors })
    }

    /// The least common left multiple, in [primitive](Self::primitive) form. Its solutions are the sums of theirs.
    ///
    /// # Errors
    /// If the two belong to different algebras, or the work would pass the size limit.
    pub fn lclm(&self, other: &Self, limits: &Limits) -> Result<Self> {
        self.require_same_algebra(other)?;
        if self.is_zero() || other.is_zero() {
            return Ok(Self::zero(self.algebra()));
        }
        let (a, b) = (self.primitive(), other.primitive());
        // A common factor would swell every minor. Where numbers are costly, a modular image looks for one first.
        let k = self.field();
        if a.ord().min(b.ord()) >= 2 && !k.generators().is_empty() && k.reduction(0).is_some() {
            let common = a.gcrd(&b, limits)?;
            if common.ord() > 0 {
                let [a, b] = [a, b].map(|operator| operator.divide(&common).quotient.primitive());
                return Ok((a.least_left_multiple(&b, limits)? * common).primitive());
            }
        }
        a.least_left_multiple(&b, limits)
    }

    /// A left multiple of this operator is a common one if its cofactor annihilates its class modulo the other.
    fn least_left_multiple(&self, other: &Self, limits: &Limits) -> Result<Self> {
        Ok((annihilator_modulo(self, other, limits)? * self).primitive())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ore::Shift;
    use crate::rationals::Rationals;
    use crate::tower::Tower;

    /// `gcrd` would hide a wrong one, by turning to Euclid's algorithm.
    #[test]
    fn the_subresultant_is_what_euclid_finds() {
        let k = Tower::new(Rationals).with_symbol("a").with_symbol("b");
        let (algebra, symbols) = (Shift::new(k.clone()), k.generators());
        let operator = |constants: &[i64], symbol: usize| {
            let coefficient = |c: &i64| Polynomial::new(&k, vec![symbols[symbol].1.clone(), k.integer(*c)]);
            Operator::new(&algebra, constants.iter().map(coefficient).collect())
        };
        let common = operator(&[1, -2], 0);
        let (a, b) = (operator(&[3, 0, 1], 1) * &common, operator(&[0, 5, 2], 0) * &common);
        assert_eq!(a.subresultant(&b, 1), Some(common.primitive()));
        assert_eq!(a.primitive_remainder_sequence(b), common.primitive());
    }
}
