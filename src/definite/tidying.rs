//! The shortest of a few ways to write the value of a series.

use crate::formula::{Formula, Function, shortest};

pub(super) fn tidied(value: &Formula) -> Formula {
    // The simplifier would write these by sines and exponentials.
    let tangents = value.parts(&|part| part.argument_of(&[Function::Tan, Function::Tanh]).is_some());
    let names: Vec<_> = (0..tangents.len()).map(|i| Formula::symbol(&format!("_tangent{i}"))).collect();
    let value =
        tangents.iter().zip(&names).fold(value.with_gammas_joined(), |value, (call, name)| value.replace(call, name));
    let simplified = value.simplified();
    let expanded = simplified.expand();
    let forms = [expanded.with_common_denominator(), expanded, value.with_common_denominator(), value, simplified];
    let revealed =
        |form: Formula| tangents.iter().zip(&names).fold(form, |form, (call, name)| form.replace(name, call));
    let best = shortest(forms.map(|form| Formula::sum(revealed(form).terms().iter().map(with_opposite_bases_joined))));
    tangents.iter().fold(best, with_sine)
}

/// With a sine for the reciprocal of a tangent or for its square, where that is shorter.
fn with_sine(value: Formula, tangent: &Formula) -> Formula {
    let angle = tangent.operands()[0];
    let (sine, sign) =
        if tangent.argument_of(&[Function::Tan]).is_some() { (Function::Sin, 1) } else { (Function::Sinh, -1) };
    let square = sine.clone().of([angle.clone()]).pow(-2) - sign;
    let plain = sine.of([angle * 2]).pow(-1) * 2 - tangent * sign;
    let others = [(-2, square), (-1, plain)].map(|(count, new)| value.replace(&tangent.pow(count), &new).expand());
    shortest([value].into_iter().chain(others))
}

/// `(1 - x)^a/(x - 1)` as one power.
fn with_opposite_bases_joined(term: &Formula) -> Formula {
    let join = |term: Formula, factor: &Formula| {
        let (base, count) = factor.base_and_exponent();
        let is_opposite = |other: &&Formula| {
            let (own, exponent) = other.base_and_exponent();
            exponent.to_number().is_none() && base.terms().len() > 1 && (own + &base).is_zero()
        };
        match term.factors().iter().find(is_opposite).filter(|_| count.to_integer().is_some()) {
            Some(other) => {
                &term / factor / other
                    * Formula::from(-1).pow(&count)
                    * (-base).pow(other.base_and_exponent().1 + count)
            }
            None => term,
        }
    };
    term.factors().iter().fold(term.clone(), join)
}
