//! Calls and binders, with the values that they take at numbers.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::{Binder, Constant, Evaluator, Formula, Function, Node};
use crate::control::{Limit, Limits};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, FieldExt};
use crate::rationals::Rationals;

/// A function of larger integers is left as a call.
const LARGEST_ARGUMENT: u64 = 5_000;

impl Formula {
    /// A call of a function. At numbers it is the value, where that is rational or a simple radical.
    ///
    /// # Errors
    /// If the function takes another number of arguments.
    pub fn call(function: Function, arguments: impl IntoIterator<Item = Self>) -> Result<Self> {
        let arguments = Vec::from_iter(arguments);
        if !function.takes(arguments.len()) {
            return Err(Error::invalid(format!("{function:?} does not take {} argument(s)", arguments.len())));
        }
        Ok(function.of(arguments))
    }

    pub(crate) fn log(x: impl Into<Self>) -> Self {
        Function::Log.of([x.into()])
    }

    pub(crate) fn gamma(x: impl Into<Self>) -> Self {
        Function::Gamma.of([x.into()])
    }

    pub(crate) fn catalan(n: &Self) -> Self {
        Function::Binomial.of([n * 2, n.clone()]) / (n + 1)
    }

    pub(crate) fn hyper(upper: &[Self], lower: &[Self], z: Self) -> Self {
        Function::Hyper(upper.len()).of([upper, lower, &[z]].concat())
    }

    /// The sum of this formula over the `index`, from `first` to `last`.
    #[must_use]
    pub fn summed(&self, index: &str, first: impl Into<Self>, last: impl Into<Self>) -> Self {
        Binder::Sum.over(index, vec![self.clone(), first.into(), last.into()])
    }

    /// The product of this formula over the `index`, from `first` to `last`.
    #[must_use]
    pub fn multiplied(&self, index: &str, first: impl Into<Self>, last: impl Into<Self>) -> Self {
        Binder::Product.over(index, vec![self.clone(), first.into(), last.into()])
    }

    /// An antiderivative, unevaluated.
    #[must_use]
    pub fn integral(&self, variable: &str) -> Self {
        Binder::Integral.over(variable, vec![self.clone(), Self::symbol(variable)])
    }

    /// The integral over the `variable` between two points, unevaluated.
    #[must_use]
    pub fn integrated(&self, variable: &str, from: impl Into<Self>, to: impl Into<Self>) -> Self {
        Binder::DefiniteIntegral.over(variable, vec![self.clone(), from.into(), to.into()])
    }

    /// The sum of this formula over the roots of a polynomial in the `variable`.
    #[must_use]
    pub fn summed_over_roots(&self, variable: &str, polynomial: &Self) -> Self {
        Binder::RootSum.over(variable, vec![self.clone(), polynomial.clone()])
    }

    /// A root of this polynomial with rational coefficients, counted as for [`Binder::Root`].
    #[must_use]
    pub fn root(&self, variable: &str, index: usize) -> Self {
        Binder::Root(index).over(variable, vec![self.clone()])
    }
}

impl Binder {
    pub(super) fn over(self, name: &str, operands: Vec<Formula>) -> Formula {
        if operands.iter().any(|operand| operand.is(Constant::Undefined) || operand.is(Constant::Pole)) {
            return Constant::Undefined.into();
        }
        let body = &operands[0];
        if self == Self::DefiniteIntegral && operands[1] == operands[2] {
            return 0.into();
        }
        if let (Self::Sum | Self::Product, [_, first, last]) = (self, &operands[..]) {
            let count = last - first + 1;
            let is_sum = self == Self::Sum;
            match count.to_integer() {
                Some(..0) => return Constant::Undefined.into(),
                Some(0) => return i64::from(!is_sum).into(),
                Some(1) => return body.substitute(name, first),
                _ if !body.contains(name) && !last.is(Constant::Infinity) => {
                    return if is_sum { body * count } else { body.pow(count) };
                }
                _ => {}
            }
        }
        if body.is_zero() { 0.into() } else { Formula::raw(Node::Bound(self, name.to_owned(), operands)) }
    }
}

impl Function {
    /// As [`Formula::call`], with as many arguments as the function takes.
    pub(crate) fn of(self, arguments: impl Into<Vec<Formula>>) -> Formula {
        let arguments = arguments.into();
        let needed = if self == Self::Cases { &arguments[..1] } else { &arguments[..] };
        if needed.iter().any(|argument| argument.is(Constant::Undefined) || argument.is(Constant::Pole)) {
            return Constant::Undefined.into();
        }
        if let Some(value) = self.by_symmetry(&arguments).or_else(|| self.special_value(&arguments)) {
            return value;
        }
        let is_numeric = arguments.iter().all(|argument| argument.to_number().is_some());
        let call = Formula::raw(Node::Call(self, arguments));
        if !is_numeric {
            return call;
        }
        match Evaluator::new(&Rationals, &Limits::default().with(Limit::Terms, LARGEST_ARGUMENT)).value(&call) {
            Ok(value) => value.into(),
            Err(error) if error.kind() == ErrorKind::Undefined => Constant::Undefined.into(),
            Err(_) => call,
        }
    }

    /// The call as it is written, even at numbers.
    pub(crate) fn unevaluated(self, arguments: impl Into<Vec<Formula>>) -> Formula {
        Formula::raw(Node::Call(self, arguments.into()))
    }

    /// Takes a minus sign out of an even or an odd function.
    fn by_symmetry(&self, arguments: &[Formula]) -> Option<Formula> {
        use Function::{Abs, Asin, Asinh, Atan, Atanh, Cos, Cosh, Erf, Erfi, Sin, Sinh, Tan, Tanh};
        let sign = match self {
            Cos | Cosh | Abs => 1,
            Sin | Tan | Sinh | Tanh | Asin | Atan | Asinh | Atanh | Erf | Erfi => -1,
            _ => return None,
        };
        match &arguments[0] {
            zero if zero.is_zero() => Some(i64::from(matches!(self, Cos | Cosh)).into()),
            argument => argument.has_minus_sign().then(|| self.clone().of([-argument]) * sign),
        }
    }

    fn special_value(&self, arguments: &[Formula]) -> Option<Formula> {
        let pi = || Formula::from(Constant::Pi);
        Some(match (self, arguments) {
            (Self::Factorial, [n]) if n.to_integer().is_some_and(|n| n < 0) => Constant::Pole.into(),
            (Self::Gamma, [n]) if n.to_integer().is_some() => Self::Factorial.of([n - 1]),
            (Self::Gamma, [half]) if *half == Formula::ratio(1, 2) => pi().sqrt(),
            (Self::Binomial | Self::Rising, [_, n]) | (Self::QPochhammer, [_, _, n]) if n.is_zero() => 1.into(),
            (Self::Binomial | Self::Rising, [a, n]) if n.is_one() => a.clone(),
            (Self::Legendre, [n, x]) if n.to_integer().is_some_and(|n| n < 0) => Self::Legendre.of([-n - 1, x.clone()]),
            (_, [n, ..]) if self.vanishes_below_degree_zero() && n.to_integer().is_some_and(|n| n < 0) => 0.into(),
            (Self::Cos, [x]) if let Some(z) = x.argument_of(&[Self::Acos]) => z.clone(),
            (Self::Sin, [x]) if let Some(z) = x.argument_of(&[Self::Asin]) => z.clone(),
            (Self::Atanh, [x]) if x.is_one() => Constant::Pole.into(),
            (Self::Log | Self::Ei, [x]) if x.is_zero() => Constant::Pole.into(),
            (Self::Log | Self::Acos | Self::Acosh, [x]) if x.is_one() => 0.into(),
            (Self::Log, [x]) if x.is(Constant::E) => 1.into(),
            (Self::Log, [x])
                if let (base, exponent) = x.base_and_exponent()
                    && base.is(Constant::E)
                    && exponent.approximate().is_some_and(|[_, imaginary]| imaginary == 0.0) =>
            {
                exponent
            }
            (Self::Atan | Self::Asin | Self::Acos, [x]) if x.symbols().is_empty() => {
                let direct = match self {
                    Self::Atan => Self::Tan,
                    Self::Asin => Self::Sin,
                    _ => Self::Cos,
                };
                [2, 3, 4, 6, 8, 9, 10, 12]
                    .map(|twelfths| pi() * twelfths / 12)
                    .into_iter()
                    .find(|angle| direct.clone().of([angle.clone()]) == *x)?
            }
            (Self::Tan, [x]) => {
                cosine_at(&(turns(x)? - BigRational::new(1.into(), 2.into())))? / cosine_at(&turns(x)?)?
            }
            (Self::AiryAi, [x]) if x.is_zero() => airy_at_zero(-4, 2),
            (Self::AiryBi, [x]) if x.is_zero() => airy_at_zero(-1, 2),
            (Self::AiryAiPrime, [x]) if x.is_zero() => -airy_at_zero(-2, 1),
            (Self::AiryBiPrime, [x]) if x.is_zero() => airy_at_zero(1, 1),
            (Self::Cos, [x]) => cosine_at(&turns(x)?)?,
            (Self::Sin, [x]) => cosine_at(&(turns(x)? - BigRational::new(1.into(), 2.into())))?,
            (Self::Cases, [n, branches @ ..]) => match n.to_integer() {
                Some(n) => branches[n.rem_euclid(branches.len() as i64) as usize].clone(),
                None if let [offset, _, ..] = n.terms()
                    && let Some(offset) = offset.to_integer() =>
                {
                    let (later, earlier) = branches.split_at(offset.rem_euclid(branches.len() as i64) as usize);
                    Self::Cases.of([&[n - offset], earlier, later].concat())
                }
                None => branches.iter().all(|branch| *branch == branches[0]).then(|| branches[0].clone())?,
            },
            (_, [order, x])
                if self.is_bessel()
                    && let Some(n @ ..0) = order.to_integer() =>
            {
                let is_odd = n % 2 != 0 && matches!(self, Self::BesselJ | Self::BesselY);
                self.clone().of([-order, x.clone()]) * if is_odd { -1 } else { 1 }
            }
            (Self::BesselY | Self::BesselK, [order, x]) if x.is_zero() && order.to_integer().is_some() => {
                Constant::Pole.into()
            }
            (Self::Hyper(_), [.., x]) if x.is_zero() => 1.into(),
            _ => return None,
        })
    }
}

fn airy_at_zero(sixths: i64, thirds: i64) -> Formula {
    Formula::from(3).pow(Formula::ratio(sixths, 6)) / Formula::gamma(Formula::ratio(thirds, 3))
}

/// The `r` of an angle `r·π`.
fn turns(angle: &Formula) -> Option<BigRational> {
    let (multiple, rest) = angle.split_number();
    rest.is(Constant::Pi).then_some(multiple)
}

/// `cos(turns·π)`, if its square is rational.
fn cosine_at(turns: &BigRational) -> Option<Formula> {
    let twelfths = Formula::from(turns * BigRational::from_integer(12.into())).to_integer()?.rem_euclid(24);
    let twelfths = twelfths.min(24 - twelfths);
    let quarters = [Some(4), None, Some(3), Some(2), Some(1), None, Some(0)][twelfths.min(12 - twelfths) as usize]?;
    Some(Formula::ratio(quarters, 4).sqrt() * if twelfths > 6 { -1 } else { 1 })
}

/// The value of a function that compares or rounds rational numbers.
pub(super) fn rounded(function: &Function, arguments: &[BigRational]) -> Option<BigRational> {
    Some(match (function, arguments) {
        (Function::Floor, [x]) => x.floor(),
        (Function::Ceiling, [x]) => x.ceil(),
        (Function::Abs, [x]) => x.abs(),
        (Function::Sign, [x]) => x.signum(),
        (Function::Mod, [a, b]) if !b.is_zero() => {
            Rationals.sub(a, &Rationals.mul(b, &Rationals.quotient(a, b).floor()))
        }
        (Function::Min, [a, b]) => a.min(b).clone(),
        (Function::Max, [a, b]) => a.max(b).clone(),
        _ => return None,
    })
}
