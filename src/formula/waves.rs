//! Rewriting circular and hyperbolic functions.

use super::{Constant, Formula, Function, Node};

impl Formula {
    /// A product with its sines and cosines that pass the test multiplied out to a sum.
    pub(crate) fn without_wave_products(&self, is_moving: &dyn Fn(&Self) -> bool) -> Self {
        let wave = |factor: &Self| {
            let (base, exponent) = factor.base_and_exponent();
            let Node::Call(function @ (Function::Cos | Function::Sin), arguments) = base.node() else {
                return Vec::new();
            };
            let count = exponent.to_integer().filter(|count| (1..=8).contains(count) && is_moving(&base));
            vec![(base.clone(), *function == Function::Sin, arguments[0].clone()); count.unwrap_or(0) as usize]
        };
        let waves: Vec<_> = self.factors().iter().flat_map(wave).collect();
        let [(first, is_sine, a), (second, is_second_sine, b), ..] = &waves[..] else { return self.clone() };
        let function = if is_sine == is_second_sine { Function::Cos } else { Function::Sin };
        let of_sum = function.clone().of([(a + b).expand()]) * if *is_sine && *is_second_sine { -1 } else { 1 };
        let of_difference = function.of([(a - b).expand()]) * if !is_sine && *is_second_sine { -1 } else { 1 };
        let rest = self / first / second / 2;
        Self::sum([of_sum, of_difference].map(|wave| (wave * &rest).without_wave_products(is_moving)))
    }

    /// The same with each root of unity such as `exp(2·π·I/3)` or `(-1)^(2/3)` as its cosine and its sine.
    pub(crate) fn with_turns_as_waves(&self) -> Self {
        self.rewritten(&|part| {
            let half_turns = match (part.logarithm(), part.node()) {
                (Some(exponent), _) => exponent / Constant::Pi / Constant::I,
                (_, Node::Power(base, exponent)) if base.to_integer() == Some(-1) => exponent.clone(),
                _ => return None,
            };
            let [cosine, sine] = (Self::from(half_turns.to_number()?.clone()) * Constant::Pi).waves();
            Some(cosine + sine * Constant::I)
        })
    }

    /// The cosine and the sine.
    pub(crate) fn waves(&self) -> [Self; 2] {
        [Function::Cos, Function::Sin].map(|function| function.of([self.clone()]))
    }

    /// The product of two complex numbers, each given by its two parts.
    pub(crate) fn complex_product([a, b]: &[Self; 2], [c, d]: &[Self; 2]) -> [Self; 2] {
        [(a * c - b * d).expand(), (a * d + b * c).expand()]
    }

    /// A call of a hyperbolic function by exponentials, of its inverse by logarithms, and a tangent as a quotient.
    pub(crate) fn in_plainer_functions(&self) -> Option<Self> {
        let Node::Call(function, arguments) = self.node() else { return None };
        let x = &arguments[0];

        Some(match function {
            Function::Cosh => (x.exp() + (-x).exp()) / 2,
            Function::Sinh => (x.exp() - (-x).exp()) / 2,
            Function::Tanh => (x.exp() - (-x).exp()) / (x.exp() + (-x).exp()),
            Function::Tan => Function::Sin.of([x.clone()]) / Function::Cos.of([x.clone()]),
            Function::Atanh => (Self::log(x + 1) - Self::log(-x + 1)) / 2,
            Function::Asinh => Self::log(x + (x.pow(2) + 1).sqrt()),
            _ => return None,
        })
    }
}
