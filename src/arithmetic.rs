//! The standard traits of the algebraic types, with operators for every mix of owned and borrowed operands.

/// Implements `+`, `-`, `*`, their assigning forms and negation from methods that take references.
macro_rules! ring_operators {
    ($name:ident<$parameter:ident: $bound:ident>) => {
        $crate::arithmetic::ring_operators!($name<$parameter: $bound>, Add, add, AddAssign, add_assign, plus);
        $crate::arithmetic::ring_operators!($name<$parameter: $bound>, Sub, sub, SubAssign, sub_assign, minus);
        $crate::arithmetic::ring_operators!($name<$parameter: $bound>, Mul, mul, MulAssign, mul_assign, times);

        impl<$parameter: $bound> std::ops::Neg for &$name<$parameter> {
            type Output = $name<$parameter>;
            fn neg(self) -> Self::Output {
                self.negated()
            }
        }

        impl<$parameter: $bound> std::ops::Neg for $name<$parameter> {
            type Output = Self;
            fn neg(self) -> Self {
                self.negated()
            }
        }
    };
    ($name:ident<$parameter:ident: $bound:ident>, $operator:ident, $method:ident,
        $assign:ident, $assign_method:ident, $inner:ident) => {
        impl<$parameter: $bound> std::ops::$assign<&Self> for $name<$parameter> {
            fn $assign_method(&mut self, other: &Self) {
                *self = self.$inner(other);
            }
        }

        impl<$parameter: $bound> std::ops::$assign for $name<$parameter> {
            fn $assign_method(&mut self, other: Self) {
                *self = self.$inner(&other);
            }
        }

        $crate::arithmetic::ring_operators!(@ $parameter: $bound, $operator, $method, $inner, $name<$parameter>,
            ($name<$parameter>, $name<$parameter>), ($name<$parameter>, &$name<$parameter>),
            (&$name<$parameter>, $name<$parameter>), (&$name<$parameter>, &$name<$parameter>));
    };
    (@ $parameter:ident: $bound:ident, $operator:ident, $method:ident, $inner:ident, $output:ty, $(($left:ty, $right:ty)),*) => {$(
        impl<$parameter: $bound> std::ops::$operator<$right> for $left {
            type Output = $output;
            fn $method(self, other: $right) -> $output {
                self.$inner(&other)
            }
        }
    )*};
}
pub(crate) use ring_operators;

/// Implements arithmetic with an `i64` on either side. `$context` names the method that gives the field or algebra.
macro_rules! integer_operands {
    ($name:ident<$parameter:ident: $bound:ident>, $context:ident) => {
        $crate::arithmetic::integer_operands!($name<$parameter: $bound>, $context, Add, add, AddAssign, add_assign);
        $crate::arithmetic::integer_operands!($name<$parameter: $bound>, $context, Sub, sub, SubAssign, sub_assign);
        $crate::arithmetic::integer_operands!($name<$parameter: $bound>, $context, Mul, mul, MulAssign, mul_assign);
    };
    ($name:ident<$parameter:ident: $bound:ident>, $context:ident, $operator:ident, $method:ident,
        $assign:ident, $assign_method:ident) => {
        impl<$parameter: $bound> std::ops::$assign<i64> for $name<$parameter> {
            fn $assign_method(&mut self, n: i64) {
                *self = std::ops::$operator::$method(&*self, n);
            }
        }

        $crate::arithmetic::integer_operands!(@ $name<$parameter: $bound>, $context, $operator, $method,
            $name<$parameter>, &$name<$parameter>);
    };
    (@ $name:ident<$parameter:ident: $bound:ident>, $context:ident, $operator:ident, $method:ident,
        $($operand:ty),*) => {$(
        impl<$parameter: $bound> std::ops::$operator<i64> for $operand {
            type Output = $name<$parameter>;
            fn $method(self, n: i64) -> $name<$parameter> {
                let n = $name::constant(self.$context(), self.field().integer(n));
                std::ops::$operator::$method(self, n)
            }
        }

        impl<$parameter: $bound> std::ops::$operator<$operand> for i64 {
            type Output = $name<$parameter>;
            fn $method(self, other: $operand) -> $name<$parameter> {
                std::ops::$operator::$method($name::constant(other.$context(), other.field().integer(self)), other)
            }
        }
    )*};
}
pub(crate) use integer_operands;

/// Implements the traits that make a value from nothing, and so need a field or algebra that is `Default`.
macro_rules! ring_identities {
    ($name:ident<$parameter:ident: $bound:ident>, $context:ident) => {
        /// Zero.
        impl<$parameter: $bound + Default> Default for $name<$parameter> {
            fn default() -> Self {
                Self::zero(&$parameter::default())
            }
        }

        impl<$parameter: $bound + Default> From<i64> for $name<$parameter> {
            fn from(n: i64) -> Self {
                Self::default() + n
            }
        }

        $crate::arithmetic::ring_identities!($name<$parameter: $bound>, $context,
            Zero, zero, is_zero, set_zero, Sum, sum);
        $crate::arithmetic::ring_identities!($name<$parameter: $bound>, $context,
            One, one, is_one, set_one, Product, product);
    };
    ($name:ident<$parameter:ident: $bound:ident>, $context:ident, $identity:ident, $make:ident, $test:ident, $set:ident,
        $fold:ident, $method:ident) => {
        // In these bodies a path finds the inherent function of that name, not the trait's.
        impl<$parameter: $bound + Default> num_traits::$identity for $name<$parameter> {
            fn $make() -> Self {
                Self::$make(&$parameter::default())
            }

            fn $test(&self) -> bool {
                Self::$test(self)
            }

            fn $set(&mut self) {
                *self = Self::$make(self.$context());
            }
        }

        impl<$parameter: $bound + Default> std::iter::$fold for $name<$parameter> {
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                Self::$method(&$parameter::default(), items)
            }
        }

        impl<'a, $parameter: $bound + Default> std::iter::$fold<&'a Self> for $name<$parameter> {
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.cloned().$method()
            }
        }
    };
}
pub(crate) use ring_identities;

/// Implements `Eq` and `Hash` where `$condition` has them. Equal values must have equal keys.
///
/// A derive would put its bounds on the field, where they are needed on the elements.
macro_rules! eq_and_hash {
    ($name:ident<$parameter:ident: $bound:ident> where $condition:ty, |$value:ident| $key:expr) => {
        impl<$parameter: $bound> Eq for $name<$parameter> where $condition: Eq {}

        impl<$parameter: $bound> std::hash::Hash for $name<$parameter>
        where
            $condition: std::hash::Hash,
        {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                let $value = self;
                std::hash::Hash::hash(&$key, state);
            }
        }
    };
}
pub(crate) use eq_and_hash;
