//! Any exact `num-traits` type as a field.

use std::fmt::{Debug, Display};
use std::marker::PhantomData;

use num_traits::Num;

use super::Field;

/// The field whose elements are the values of `T`, with `T`'s own operators.
///
/// `T` must be exact and of characteristic 0, and its `/` must be the field's: no floats and no integers.
///
/// # Example: compute with a `num-traits` type
///
/// ```
/// use indicial::{BigRational, Field, NumField};
///
/// let k = NumField::<BigRational>::new();
/// assert_eq!(k.inverse(&k.integer(-4)), Some(BigRational::new((-1).into(), 4.into())));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NumField<T>(PhantomData<T>);

impl<T> NumField<T> {
    /// The field of the values of `T`.
    pub const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<T> Default for NumField<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Num + Clone + Debug + Display + Send + Sync + 'static> Field for NumField<T> {
    type Element = T;

    fn zero(&self) -> T {
        T::zero()
    }

    fn one(&self) -> T {
        T::one()
    }

    fn add(&self, a: &T, b: &T) -> T {
        a.clone() + b.clone()
    }

    fn neg(&self, a: &T) -> T {
        T::zero() - a.clone()
    }

    fn mul(&self, a: &T, b: &T) -> T {
        a.clone() * b.clone()
    }

    fn inverse(&self, a: &T) -> Option<T> {
        (!a.is_zero()).then(|| T::one() / a.clone())
    }

    fn format(&self, a: &T) -> String {
        match a {
            _ if a.is_zero() => "0".to_owned(),
            _ if a.is_one() => "1".to_owned(),
            _ => a.to_string(),
        }
    }
}
