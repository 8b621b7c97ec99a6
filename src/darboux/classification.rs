//! The directions of a field at infinity, which decide whether it is in Astrelin's class.

use num_traits::{One, Signed};

use super::VectorField;
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::{Bivariate, Extension, nested};

/// How a field, without the common factor of its components, behaves at infinity.
///
/// # Example: see the common factor that is taken out of a field
///
/// ```
/// use indicial::darboux::VectorField;
/// use indicial::{Bivariate, Limits, Rationals};
///
/// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
/// let at_infinity = VectorField::new(&x * (&x + &y), &x * (&y - &x))?.classify(&Limits::default())?;
/// assert_eq!((&at_infinity.common_factor, at_infinity.degree), (&x, 1));
/// assert_eq!(at_infinity.characteristic.format("alpha"), "alpha^2 + 1");
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Classification<K: Field> {
    /// The common factor of `P` and `Q`.
    pub common_factor: Bivariate<K>,
    /// The degree `n` of the field without it.
    pub degree: usize,
    /// The `c` of the shear `x → x + c·y` that gives `R` its full degree; 0 if none is needed.
    pub shear: K::Element,
    /// `R(α) = α·P̄(1, α) - Q̄(1, α)`, after the shear.
    pub characteristic: Polynomial<K>,
    /// One for each irreducible factor of `R`. None if `R` is zero.
    pub directions: Vec<Direction<K>>,
}

/// A root α of `R`. It stands for all its conjugates.
///
/// # Example: read the exponent at a pair of complex directions
///
/// ```
/// use indicial::darboux::VectorField;
/// use indicial::{Bivariate, Limits, Rationals};
///
/// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
/// let direction = &VectorField::new(&x + &y, &y - &x)?.classify(&Limits::default())?.directions[0];
/// // At α = ±i, the exponent (1 + α)/(2α) is (1 - α)/2.
/// assert_eq!(direction.field.degree(), 2);
/// assert_eq!(direction.exponent.as_ref().map(|a| a.format("alpha")), Some("-1/2*alpha + 1/2".into()));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Direction<K: Field> {
    /// The field that α generates.
    pub field: Extension<K>,
    /// `a = P̄(1, α)/R'(α)`; `None` at a repeated root.
    pub exponent: Option<Polynomial<K>>,
    /// Which of the paper's cases this is.
    pub case: Case,
}

/// The cases of Astrelin's paper, by the number of branches in a direction.
///
/// # Example: see why a saddle is outside Astrelin's class
///
/// ```
/// use indicial::darboux::{Case, VectorField};
/// use indicial::{Bivariate, Limits, Rationals};
///
/// // x' = x, y' = -2y has the exponents 1/3 and 2/3.
/// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
/// let directions = VectorField::new(x, -(&y + &y))?.classify(&Limits::default())?.directions;
/// assert_eq!([directions[0].case, directions[1].case], [Case::Resonant, Case::Ramified]);
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Case {
    /// Case a: the exponent is no positive rational, and there is exactly one branch.
    UniqueBranch,
    /// Case b: it is a positive rational whose numerator is not 1, and there is a family of ramified branches too.
    Ramified,
    /// Case c: it is the reciprocal of a positive integer, and there is a family of branches or none.
    Resonant,
    /// The root is repeated, which the paper does not treat.
    RepeatedRoot,
}

impl<K: Field> Classification<K> {
    /// Whether `R` is nonzero and every direction has a unique branch.
    pub fn is_in_class(&self) -> bool {
        !self.directions.is_empty() && self.directions.iter().all(|direction| direction.case == Case::UniqueBranch)
    }
}

impl<K: Field> VectorField<K> {
    /// `P̄(1, α)` and `Q̄(1, α)`.
    fn at_infinity(&self) -> [Polynomial<K>; 2] {
        let n = self.degree();
        self.components().map(|f| Polynomial::new(self.field(), (0..=n).map(|j| f.coefficient(n - j, j)).collect()))
    }

    fn characteristic(&self) -> Polynomial<K> {
        let [p, q] = self.at_infinity();
        p.times_x_power(1) - q
    }

    /// The field after a shear that makes the vertical direction an ordinary point at infinity, and that shear.
    pub(super) fn with_ordinary_vertical(&self) -> (Self, K::Element) {
        let is_ordinary = |field: &Self| match field.characteristic().len() {
            0 => field.at_infinity()[1].len() == self.degree() + 1,
            length => length == self.degree() + 2,
        };
        let mut candidates = nested::small_points(self.field()).map(|c| (self.sheared(&c), c));
        candidates.find(|(field, _)| is_ordinary(field)).expect("only finitely many directions are special")
    }
}

impl<K: IntegerRoots + Factorization> VectorField<K> {
    /// The data at infinity of the field without the common factor of its components.
    ///
    /// # Example: ask whether all curves can be found without a bound on their degree
    ///
    /// ```
    /// use indicial::darboux::VectorField;
    /// use indicial::{Bivariate, Limits, Rationals};
    ///
    /// let (x, y, limits) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals), Limits::default());
    /// assert!(VectorField::new(&x + &y, &y - &x)?.classify(&limits)?.is_in_class());
    /// assert!(!VectorField::new(&x - &x * &y, &x * &y - &y)?.classify(&limits)?.is_in_class());
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the field's degree passes the effort limit.
    pub fn classify(&self, limits: &Limits) -> Result<Classification<K>> {
        limits.check(Limit::Effort, (self.degree() as u64).saturating_pow(3), "the cube of the field's degree")?;
        let ((common_factor, reduced), k) = (self.reduced(), self.field());
        let degree = reduced.degree();
        let (sheared, shear) = reduced.with_ordinary_vertical();
        let (characteristic, [p, _]) = (sheared.characteristic(), sheared.at_infinity());
        let direction = |(factor, count): (Polynomial<K>, usize)| {
            let field = Extension::trivial(k).sibling(&factor);
            let exponent =
                (count == 1).then(|| field.quotient(&field.reduce(&p), &field.reduce(&characteristic.derivative())));
            let case = match exponent.as_ref().map(|a| field.to_rational(a).filter(Signed::is_positive)) {
                None => Case::RepeatedRoot,
                Some(None) => Case::UniqueBranch,
                Some(Some(a)) if a.numer().is_one() => Case::Resonant,
                Some(Some(_)) => Case::Ramified,
            };
            Direction { field, exponent, case }
        };
        let directions = if characteristic.is_zero() {
            Vec::new()
        } else {
            characteristic.factor()?.into_iter().map(direction).collect()
        };
        Ok(Classification { common_factor, degree, shear, characteristic, directions })
    }
}
