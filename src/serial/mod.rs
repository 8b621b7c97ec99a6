//! Polynomials, operators and equations through serde.
//!
//! They are `Serialize` over any field, and `Deserialize` where the field or algebra is `Default`. Any other is given
//! to a [`Seed`], since the data holds only the coefficients. `docs/rust-api.md` describes the format.

mod forms;
mod plain;
mod scalars;

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeSeed};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::control::Limits;
use crate::field::Field;
use crate::ore::{Equation, Operator, OreAlgebra};
use crate::poly::Polynomial;
use crate::tower::{Bivariate, RationalFunction};
use forms::Stored;

/// Deserializes a `T` over the field or algebra `C`. Each such type has a function `seed`, like [`Operator::seed`].
///
/// # Example: load a q-difference operator
///
/// ```
/// use indicial::prelude::*;
/// use serde::de::DeserializeSeed;
///
/// let algebra = QShift::symbolic(Rationals);
/// let operator = Operator::parse(&algebra, "(1 - q*x)*Q - 1/q")?;
/// let json = serde_json::to_value(&operator)?;
/// assert_eq!(Operator::seed(&algebra).deserialize(json)?, operator);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Seed<'a, C, T> {
    context: &'a C,
    limits: Limits,
    value: PhantomData<fn() -> T>,
}

impl<C, T> Seed<'_, C, T> {
    /// The same seed with other limits than the default ones.
    ///
    /// A short text such as `q^1000000` stands for much data. [`Limit::Size`](crate::Limit::Size) bounds the memory
    /// that one value may take beyond what the length of its texts accounts for.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}

impl<C, T> Clone for Seed<'_, C, T> {
    fn clone(&self) -> Self {
        Self { limits: self.limits.clone(), ..*self }
    }
}

impl<C: fmt::Debug, T> fmt::Debug for Seed<'_, C, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Seed").field("context", self.context).field("limits", &self.limits).finish()
    }
}

macro_rules! through_form {
    ($($name:ident<$parameter:ident: $bound:ident>, $context:ident;)*) => {$(
        impl<$parameter: $bound> $name<$parameter> {
            #[doc = concat!("A [`Seed`] that deserializes one with this ", stringify!($context), ".")]
            pub fn seed($context: &$parameter) -> Seed<'_, $parameter, Self> {
                Seed { context: $context, limits: Limits::default(), value: PhantomData }
            }
        }

        impl<$parameter: $bound> Serialize for $name<$parameter> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.to_form().serialize(serializer)
            }
        }

        impl<'de, $parameter: $bound> DeserializeSeed<'de> for Seed<'_, $parameter, $name<$parameter>> {
            type Value = $name<$parameter>;

            fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
                let form = Deserialize::deserialize(deserializer)?;
                Stored::from_form(self.context, form, &self.limits).map_err(de::Error::custom)
            }
        }

        impl<'de, $parameter: $bound + Default> Deserialize<'de> for $name<$parameter> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::seed(&$parameter::default()).deserialize(deserializer)
            }
        }
    )*};
}
through_form! {
    Polynomial<K: Field>, field;
    RationalFunction<K: Field>, field;
    Bivariate<K: Field>, field;
    Operator<A: OreAlgebra>, algebra;
    Equation<A: OreAlgebra>, algebra;
}
