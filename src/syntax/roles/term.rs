//! Expressions in which every name has its role.

use num_rational::BigRational;

use crate::control::checkpoint;
use crate::field::Field;
use crate::rationals::Rationals;
use crate::series::Elementary;
use crate::syntax::tree::Span;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term {
    pub(crate) shape: Shape,
    pub(crate) span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Number(Box<BigRational>),
    Variable,
    Parameter(String),
    /// The name that a sum or product runs over.
    Index(String),
    Generator(Generator),
    /// A derivative of the unknown, at the variable or at the given argument.
    Unknown(usize, Option<Box<Term>>),
    Derivative(usize, Box<Term>),
    /// Each operand, and whether it is subtracted.
    Sum(Vec<(bool, Term)>),
    /// Each factor, and whether it divides.
    Product(Vec<(bool, Term)>),
    Power(Box<Term>, Box<Term>),
    Call(Function, Vec<Term>),
    /// A function of which only the name is known, at its argument.
    Arbitrary(String, Box<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Generator {
    Derivation,
    Euler,
    Shift,
    Forward,
    Backward,
    Dilation,
    /// The generator of an algebra that is not built in.
    Custom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Elementary(Elementary),
    Quotient(Elementary, Elementary),
    Reciprocal(Elementary),
    /// One that stands in closed forms only, by its name in formulas.
    Higher(&'static str),
    Sqrt,
    BigO,
    Factorial,
    Gamma,
    Binomial,
    Rising,
    Falling,
    /// Its arguments are `a`, the base and the number of factors.
    QPochhammer,
    /// Its arguments are the top, the bottom and the base.
    QBinomial,
    Ratio,
    Identity,
    Discrete(Discrete),
    /// Its arguments are the term, the index and, unless it is indefinite, the two bounds.
    Sum,
    Product,
}

/// Functions that are only ever evaluated at numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Discrete {
    Floor,
    Ceiling,
    Abs,
    Sign,
    Mod,
    Gcd,
    Lcm,
    Min,
    Max,
    DoubleFactorial,
    Fibonacci,
    Lucas,
    /// A second argument is the power of the reciprocals.
    Harmonic,
    Catalan,
}

impl Function {
    /// The least number of arguments that it is written with.
    pub(crate) fn arity(self) -> usize {
        match self {
            Self::Higher(name) if name.starts_with("bessel") => 2,
            Self::Binomial | Self::Rising | Self::Falling | Self::Ratio | Self::QPochhammer | Self::QBinomial => 2,
            Self::Discrete(Discrete::Mod | Discrete::Gcd | Discrete::Lcm | Discrete::Min | Discrete::Max) => 2,
            _ => 1,
        }
    }

    pub(crate) fn has_optional_argument(self) -> bool {
        matches!(self, Self::QPochhammer | Self::QBinomial | Self::Discrete(Discrete::Harmonic))
    }

    /// A name under which it is read.
    pub(crate) fn name(self) -> String {
        match self {
            Self::Elementary(function) => format!("{function:?}").to_lowercase(),
            Self::Quotient(Elementary::Sin, _) => "tan".to_owned(),
            Self::Quotient(Elementary::Cos, _) => "cot".to_owned(),
            Self::Quotient(Elementary::Sinh, _) => "tanh".to_owned(),
            Self::Quotient(..) => "coth".to_owned(),
            Self::Reciprocal(Elementary::Cos) => "sec".to_owned(),
            Self::Reciprocal(Elementary::Sin) => "csc".to_owned(),
            Self::Reciprocal(Elementary::Cosh) => "sech".to_owned(),
            Self::Reciprocal(_) => "csch".to_owned(),
            Self::Higher(name) => name.to_owned(),
            Self::BigO => "O".to_owned(),
            Self::Rising => "rf".to_owned(),
            Self::Falling => "ff".to_owned(),
            Self::Discrete(function) => format!("{function:?}").to_lowercase(),
            _ => format!("{self:?}").to_lowercase(),
        }
    }
}

impl Term {
    pub(crate) fn number(value: BigRational, span: &Span) -> Self {
        Self { shape: Shape::Number(value.into()), span: span.clone() }
    }

    /// False if the unknown is raised to a power or multiplied by itself.
    pub(crate) fn could_be_linear(&self) -> bool {
        !self.contains(&|shape| match shape {
            Shape::Power(base, _) => base.has_unknown(),
            Shape::Product(items) => items.iter().filter(|(_, item)| item.has_unknown()).count() > 1,
            _ => false,
        })
    }

    pub(crate) fn children(&self) -> impl Iterator<Item = &Self> {
        checkpoint();
        let (marked, listed, boxed): (&[_], &[_], [Option<&Self>; 2]) = match &self.shape {
            Shape::Sum(items) | Shape::Product(items) => (items, &[], [None; 2]),
            Shape::Power(base, exponent) => (&[], &[], [Some(base), Some(exponent)]),
            Shape::Call(_, arguments) => (&[], arguments, [None; 2]),
            Shape::Unknown(_, Some(inner)) | Shape::Derivative(_, inner) | Shape::Arbitrary(_, inner) => {
                (&[], &[], [Some(inner), None])
            }
            _ => (&[], &[], [None; 2]),
        };
        marked.iter().map(|(_, item)| item).chain(listed).chain(boxed.into_iter().flatten())
    }

    /// Visits this term and all that it contains, parents first.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().for_each(|child| child.walk(visit));
    }

    pub(crate) fn contains(&self, wanted: &impl Fn(&Shape) -> bool) -> bool {
        wanted(&self.shape) || self.children().any(|child| child.contains(wanted))
    }

    pub(crate) fn has_variable(&self) -> bool {
        self.contains(&|shape| *shape == Shape::Variable)
    }

    pub(crate) fn has_generator(&self) -> bool {
        self.contains(&|shape| matches!(shape, Shape::Generator(_)))
    }

    pub(crate) fn has_unknown(&self) -> bool {
        self.contains(&|shape| matches!(shape, Shape::Unknown(..)))
    }

    /// Adds the parameters that are not yet in the list.
    pub(crate) fn collect_parameters(&self, names: &mut std::collections::BTreeSet<String>) {
        self.walk(&mut |term| match &term.shape {
            Shape::Parameter(name) if !names.contains(name) => drop(names.insert(name.clone())),
            _ => {}
        });
    }

    /// Puts `value` wherever `target` stands. Errors in the value then point at the place of the target.
    pub(crate) fn replace(&mut self, target: &Shape, value: &Shape) {
        match &mut self.shape {
            shape if shape == target => *shape = value.clone(),
            Shape::Sum(items) | Shape::Product(items) => {
                items.iter_mut().for_each(|(_, item)| item.replace(target, value))
            }
            Shape::Power(base, exponent) => [base, exponent].into_iter().for_each(|item| item.replace(target, value)),
            Shape::Call(_, arguments) => arguments.iter_mut().for_each(|item| item.replace(target, value)),
            Shape::Unknown(_, Some(inner)) | Shape::Derivative(_, inner) | Shape::Arbitrary(_, inner) => {
                inner.replace(target, value)
            }
            _ => {}
        }
    }

    /// The term with an integer wherever `target` stands.
    pub(crate) fn at(&self, target: &Shape, value: i64) -> Self {
        let mut term = self.clone();
        term.replace(target, &Shape::Number(Rationals.integer(value).into()));
        term
    }

    /// How many terms this is made of.
    pub(crate) fn size(&self) -> usize {
        1 + self.children().map(Self::size).sum::<usize>()
    }

    pub(crate) fn depth(&self) -> usize {
        1 + self.children().map(Self::depth).max().unwrap_or(0)
    }
}
