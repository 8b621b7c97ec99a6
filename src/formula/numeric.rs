//! Floating-point values of formulas.

use std::f64::consts::{E, PI};

use num_complex::Complex64;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::{Binder, Constant, Evaluator, Formula, Function, Node, higher, root_order};
use crate::control::{Limits, checkpoint};
use crate::poly::Polynomial;
use crate::poly::complex_roots::complex_roots;
use crate::rationals::Rationals;
use crate::tower::RationalFunctions;

/// Longer sums and products get no value.
const MOST_TERMS: i64 = 1_000_000;

type Values<'a> = [(&'a str, Complex64)];

pub(super) fn whole(z: Complex64) -> Option<i64> {
    let nearest = z.re.round();
    ((z - nearest).norm() < 1e-9 && nearest.abs() <= MOST_TERMS as f64).then_some(nearest as i64)
}

/// By Stirling's series, far enough to the right.
pub(super) fn gamma(z: Complex64) -> Option<Complex64> {
    let steps = whole((25.0 - z.re).max(0.0).ceil().into())?;
    let w = z + steps as f64;
    let series =
        [12.0, -360.0, 1260.0, -1680.0].iter().zip(0..).map(|(d, i)| w.powi(-2 * i - 1) / d).sum::<Complex64>();
    let far = ((w - 0.5) * w.ln() - w + (2.0 * PI).ln() / 2.0 + series).exp();
    Some(far / (0..steps).map(|i| z + i as f64).product::<Complex64>())
}

/// The product of the factors from 0 to `count - 1`, or the reciprocal of that from `count` to -1.
fn running_product(count: Complex64, factor: &dyn Fn(f64) -> Complex64) -> Option<Complex64> {
    let count = whole(count)?;
    let product: Complex64 = (count.min(0)..count.max(0)).map(|i| factor(i as f64)).product();
    Some(if count < 0 { product.inv() } else { product })
}

fn function_value(function: &Function, arguments: &[Complex64]) -> Option<Complex64> {
    Some(match (function, arguments) {
        (Function::Factorial, [n]) => gamma(n + 1.0)?,
        (Function::Gamma, [z]) => gamma(*z)?,
        (Function::Rising, [a, n]) => running_product(*n, &|i| a + i)?,
        (Function::Binomial, [_, n]) if whole(*n)? < 0 => 0.0.into(),
        (Function::Binomial, [a, n]) => running_product(*n, &|i| (a - i) / (i + 1.0))?,
        (Function::QPochhammer, [a, q, n]) => running_product(*n, &|i| 1.0 - a * q.powi(i as i32))?,
        (Function::Harmonic, [n, s]) if n.re > -0.5 => {
            (1..=whole(*n)?).map(|k| Complex64::from(k as f64).powc(-s)).sum()
        }
        (Function::Log, [z]) => z.ln(),
        (Function::Cos, [z]) => z.cos(),
        (Function::Sin, [z]) => z.sin(),
        (Function::Tan, [z]) => z.tan(),
        (Function::Cosh, [z]) => z.cosh(),
        (Function::Sinh, [z]) => z.sinh(),
        (Function::Tanh, [z]) => z.tanh(),
        (Function::Acos, [z]) => z.acos(),
        (Function::Asin, [z]) => z.asin(),
        (Function::Atan, [z]) => z.atan(),
        (Function::Acosh, [z]) => z.acosh(),
        (Function::Asinh, [z]) => z.asinh(),
        (Function::Atanh, [z]) => z.atanh(),
        (Function::Abs, [z]) => z.norm().into(),
        (Function::Floor, [z]) if z.im == 0.0 => z.re.floor().into(),
        (Function::Ceiling, [z]) if z.im == 0.0 => z.re.ceil().into(),
        _ => higher::value(function, arguments)?,
    })
}

/// The polynomial with rational coefficients that a formula is, if it is one.
pub(crate) fn rational_polynomial(formula: &Formula, variable: &str) -> Option<Polynomial<Rationals>> {
    let field = RationalFunctions::new(Rationals, variable);
    Evaluator::new(&field, &Limits::default()).value(formula).ok()?.to_polynomial()
}

/// The roots of a polynomial with rational coefficients, in the order of [`Binder::Root`].
fn roots(polynomial: &Formula, variable: &str) -> Option<Vec<Complex64>> {
    let polynomial = rational_polynomial(polynomial, variable)?.monic();
    let roots = complex_roots(&polynomial)?;
    let exact = |z: &Complex64| Some([BigRational::from_float(z.re)?, BigRational::from_float(z.im)?]);
    let order = root_order::arrange(&polynomial, &roots.iter().map(exact).collect::<Option<Vec<_>>>()?, 30)?;
    Some(order.into_iter().map(|(i, is_conjugate)| if is_conjugate { roots[i].conj() } else { roots[i] }).collect())
}

impl Formula {
    /// The real and the imaginary part in floating point, with no bound on the error.
    ///
    /// It is `None` if a symbol is left, at a pole, on overflow, for indefinite integrals, and where the series of a
    /// higher function diverges or loses too many digits.
    ///
    /// # Example: add the powers of three roots
    ///
    /// ```
    /// let perrin: indicial::formula::Formula = "RootSum(t^3 - t - 1, Lambda(t, t^10))".parse()?;
    /// assert_eq!(perrin.approximate().map(|[real, _]| real.round()), Some(17.0));
    /// # Ok::<(), indicial::Error>(())
    /// ```
    pub fn approximate(&self) -> Option<[f64; 2]> {
        self.floating(&[]).map(|z| [z.re, z.im])
    }

    /// The same with a value for one symbol.
    pub(crate) fn approximate_at(&self, name: &str, value: f64) -> Option<[f64; 2]> {
        self.floating(&[(name, value.into())]).map(|z| [z.re, z.im])
    }

    fn floating(&self, values: &Values<'_>) -> Option<Complex64> {
        checkpoint();
        let mut operands = self.operands().into_iter().map(|operand| operand.floating(values));
        let value = match self.node() {
            Node::Number(number) => number.to_f64()?.into(),
            Node::Constant(Constant::I) => Complex64::I,
            Node::Constant(Constant::E) => E.into(),
            Node::Constant(Constant::Pi) => PI.into(),
            Node::Constant(Constant::EulerGamma) => 0.577_215_664_901_532_9.into(),
            Node::Constant(Constant::Catalan) => 0.915_965_594_177_219.into(),
            Node::Constant(_) => return None,
            Node::Symbol(name) => values.iter().rfind(|(own, _)| own == name)?.1,
            Node::Sum(_) => operands.sum::<Option<_>>()?,
            Node::Product(_) => operands.product::<Option<_>>()?,
            Node::Power(..) => match (operands.next()??, operands.next()??) {
                (base, exponent) if let Some(exponent) = whole(exponent) => base.powi(exponent as i32),
                // Adding 0 turns an imaginary part of -0 into 0, which is the principal side of the cut.
                (base, exponent) => Complex64::new(base.re, base.im + 0.0).powc(exponent),
            },
            Node::Call(Function::Cases, arguments) => {
                let residue = whole(operands.next()??)?.rem_euclid(arguments.len() as i64 - 1);
                arguments[1 + residue as usize].floating(values)?
            }
            Node::Call(function, _) => {
                let arguments = operands.map(|z| z.map(|z| Complex64::new(z.re, z.im + 0.0)));
                function_value(function, &arguments.collect::<Option<Vec<_>>>()?)?
            }
            Node::Bound(binder, name, operands) => Self::floating_binder(*binder, name, operands, values)?,
        };
        value.is_finite().then_some(value)
    }

    fn floating_binder(binder: Binder, name: &str, operands: &[Self], values: &Values<'_>) -> Option<Complex64> {
        let points = match binder {
            Binder::Integral => return None,
            Binder::DefiniteIntegral => {
                let integrand = |point| operands[0].floating(&[values, &[(name, point)]].concat());
                return higher::integral(&integrand, operands[1].floating(values)?, operands[2].floating(values)?);
            }
            Binder::Root(index) => return roots(&operands[0], name)?.get(index).copied(),
            Binder::RootSum => roots(&operands[1], name)?,
            Binder::Sum | Binder::Product => {
                let first = whole(operands[1].floating(values)?)?;
                let last = whole(operands[2].floating(values)?)?;
                (last >= first - 1).then(|| (first..=last).map(|i| (i as f64).into()).collect())?
            }
        };
        let parts = points.into_iter().map(|point| operands[0].floating(&[values, &[(name, point)]].concat()));
        if binder == Binder::Product { parts.product() } else { parts.sum() }
    }
}
