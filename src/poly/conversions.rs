//! Between a polynomial and its coefficients, one at a time.

use std::{slice, vec};

use super::Polynomial;
use crate::field::Field;

impl<K: Field> Polynomial<K> {
    /// The [coefficients](Self::coefficients), constant term first.
    pub fn iter(&self) -> slice::Iter<'_, K::Element> {
        self.coefficients.iter()
    }

    /// The nonzero coefficients, each after its power, lowest first.
    ///
    /// # Example: list the powers that occur
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let p = Polynomial::parse(&Rationals, "x^100 - 3*x")?;
    /// assert_eq!(Vec::from_iter(p.terms().map(|(power, _)| power)), [1, 100]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &K::Element)> + Clone {
        self.iter().enumerate().filter(|(_, c)| !self.field.is_zero(c))
    }
}

/// The coefficients, constant term first.
impl<K: Field> IntoIterator for Polynomial<K> {
    type Item = K::Element;
    type IntoIter = vec::IntoIter<K::Element>;

    fn into_iter(self) -> Self::IntoIter {
        self.coefficients.into_iter()
    }
}

/// The coefficients, constant term first.
impl<'a, K: Field> IntoIterator for &'a Polynomial<K> {
    type Item = &'a K::Element;
    type IntoIter = slice::Iter<'a, K::Element>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// From the coefficients, constant term first.
impl<K: Field + Default> FromIterator<K::Element> for Polynomial<K> {
    fn from_iter<I: IntoIterator<Item = K::Element>>(coefficients: I) -> Self {
        Self::new(&K::default(), coefficients.into_iter().collect())
    }
}
