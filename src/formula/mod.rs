//! Formulas: the closed forms that the solvers return, as a typed tree.
//!
//! A [`Formula`] is always in a normal form. It can be shifted, differentiated, evaluated, and printed in each
//! [`Notation`]. It covers what the solvers need and is no general computer algebra system: equal trees have equal
//! values, but equal values may have different trees.

mod atoms;
mod calls;
mod derivative;
mod enclosure;
mod exact;
mod functions;
mod gammas;
mod higher;
mod normal;
mod numeric;
mod operators;
mod parse;
mod powers;
pub(crate) mod precise;
mod print;
mod rational;
mod root_order;
mod scalars;
pub(crate) mod three_term;
mod transform;
mod waves;

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

pub(crate) use enclosure::Enclosures;
pub(crate) use exact::Anchor;
pub use exact::Evaluator;
pub use functions::{Binder, Constant, Function};
pub(crate) use numeric::rational_polynomial;
pub use print::Notation;
pub(crate) use print::{Arranged, shortest, unless_longer};
pub(crate) use rational::{Leaf, rational, rational_last};
pub(crate) use scalars::split_square;
pub(crate) use transform::fresh_name;

/// An expression in normal form. Cloning is cheap.
///
/// Sums and products are flat, their numbers are folded, and like terms and powers of one base are collected. Powers
/// have their principal values, with one convention: in a power of a negative number, the symbols of the exponent
/// stand for integers. [`Display`](std::fmt::Display) writes [`Notation::Text`].
///
/// # Example: shift, differentiate, evaluate and print
///
/// ```
/// use indicial::formula::{Formula, Notation};
///
/// let catalan: Formula = "binomial(2*n, n)/(n + 1)".parse()?;
/// assert_eq!(catalan.shift("n", 1).to_string(), "binomial(2*n + 2, n + 1)/(n + 2)");
/// assert_eq!(catalan.at("n", 5), Formula::from(42));
/// assert_eq!(catalan.render(Notation::Latex), r"\frac{\binom{2 n}{n}}{n + 1}");
///
/// let [a, s] = ["a", "s"].map(Formula::symbol);
/// assert_eq!((&a * a.pow(&s)).to_string(), "a^(s + 1)");
/// assert_eq!(a.pow(&s).derivative("s")?.to_string(), "log(a)*a^s");
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(Arc<Node>);

/// The top of a [`Formula`], for looking into it.
///
/// # Example: take a power apart
///
/// ```
/// use indicial::formula::{Formula, Node};
///
/// let formula: Formula = "2^n*3^n".parse()?;
/// assert_eq!(*formula.node(), Node::Power(6.into(), Formula::symbol("n")));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Node {
    /// A rational number.
    Number(BigRational),
    /// A named constant.
    Constant(Constant),
    /// A variable or a parameter.
    Symbol(String),
    /// A base and an exponent. The exponential function is a power of [`Constant::E`].
    Power(Formula, Formula),
    /// Two or more factors, of which only the first may be a number.
    Product(Vec<Formula>),
    /// Two or more terms.
    Sum(Vec<Formula>),
    /// A function and its arguments.
    Call(Function, Vec<Formula>),
    /// A sum, an integral or the like, with the name that it binds and its operands.
    Bound(Binder, String, Vec<Formula>),
}

impl Formula {
    /// For a node that is normal as it stands.
    fn raw(node: Node) -> Self {
        Self(Arc::new(node))
    }

    /// A variable or a parameter. No name is special here.
    pub fn symbol(name: &str) -> Self {
        Self::raw(Node::Symbol(name.to_owned()))
    }

    /// The top of the tree.
    pub fn node(&self) -> &Node {
        &self.0
    }

    /// The number that this is, if it is one.
    pub fn to_number(&self) -> Option<&BigRational> {
        if let Node::Number(value) = self.node() { Some(value) } else { None }
    }

    /// The integer that this is, if it is one that fits.
    pub fn to_integer(&self) -> Option<i64> {
        self.to_number().filter(|value| value.is_integer())?.numer().to_i64()
    }

    /// Whether this is the number 0.
    pub fn is_zero(&self) -> bool {
        self.to_number().is_some_and(Zero::is_zero)
    }

    /// Whether this is the number 1.
    pub fn is_one(&self) -> bool {
        self.to_number().is_some_and(One::is_one)
    }

    /// The terms of a sum. Zero has none, and anything else is its own only term.
    pub fn terms(&self) -> &[Self] {
        match self.node() {
            Node::Sum(terms) => terms,
            _ if self.is_zero() => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// The factors of a product. One has none, and anything else is its own only factor.
    pub fn factors(&self) -> &[Self] {
        match self.node() {
            Node::Product(factors) => factors,
            _ if self.is_one() => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// The base and the exponent, which is 1 for anything but a power.
    pub fn base_and_exponent(&self) -> (Self, Self) {
        match self.node() {
            Node::Power(base, exponent) => (base.clone(), exponent.clone()),
            _ => (self.clone(), 1.into()),
        }
    }

    /// The rational factor of a term, and the rest.
    pub(crate) fn split_number(&self) -> (BigRational, Self) {
        match self.factors() {
            [first, rest @ ..] if let Some(number) = first.to_number() => {
                (number.clone(), Self::of_factors(rest.into()))
            }
            _ => (BigRational::one(), self.clone()),
        }
    }

    /// Whether the formula is written with a minus sign in front. That holds for exactly one of `f` and `-f`, or `f`
    /// is zero.
    pub(crate) fn has_minus_sign(&self) -> bool {
        self.terms().last().is_some_and(|term| term.split_number().0.is_negative())
    }

    /// Whether a part is a pole, or has no value at all.
    pub(crate) fn is_undefined(&self) -> bool {
        self.any(&|part| part.is(Constant::Pole) || part.is(Constant::Undefined))
    }

    /// Whether this is a power of a nonzero base without the variable, which never vanishes.
    pub(crate) fn is_exponential_in(&self, variable: &str) -> bool {
        let (base, _) = self.base_and_exponent();
        !base.contains(variable) && !base.is_zero()
    }

    /// The argument, if this is a call of one of the functions, which have one.
    pub(crate) fn argument_of(&self, functions: &[Function]) -> Option<&Self> {
        match self.node() {
            Node::Call(function, arguments) if functions.contains(function) => arguments.last(),
            _ => None,
        }
    }

    /// The exponent, if this is a value of the exponential function.
    pub(crate) fn logarithm(&self) -> Option<Self> {
        let (base, exponent) = self.base_and_exponent();
        base.is(Constant::E).then_some(exponent)
    }

    /// Whether this is either infinity.
    pub(crate) fn is_infinite(&self) -> bool {
        self.split_number().1.is(Constant::Infinity)
    }

    pub(crate) fn has_integral(&self) -> bool {
        self.any(&|part| matches!(part.node(), Node::Bound(Binder::Integral | Binder::DefiniteIntegral, ..)))
    }

    pub(crate) fn ratio(numerator: i64, denominator: i64) -> Self {
        BigRational::new(numerator.into(), denominator.into()).into()
    }
}

impl From<BigRational> for Formula {
    fn from(value: BigRational) -> Self {
        Self::raw(Node::Number(value))
    }
}

impl From<BigInt> for Formula {
    fn from(value: BigInt) -> Self {
        BigRational::from(value).into()
    }
}

impl From<i64> for Formula {
    fn from(value: i64) -> Self {
        BigInt::from(value).into()
    }
}

impl From<Constant> for Formula {
    fn from(constant: Constant) -> Self {
        Self::raw(Node::Constant(constant))
    }
}

impl From<&Self> for Formula {
    fn from(formula: &Self) -> Self {
        formula.clone()
    }
}
