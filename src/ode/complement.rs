//! Solutions of `left·right` that need no integral: `inverse(w)` for the solutions `w` of `left`, where
//! `right·inverse = 1` modulo `left`.

use crate::calculus::{Fraction, Ode, Scope};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::field::Field;
use crate::formula::{Formula, Function, Node};
use crate::matrix;
use crate::ore::{Equation, Operator};
use crate::solve;
use crate::tower::RationalFunctions;

/// A larger system takes too long to uncouple.
const MOST_UNKNOWNS: usize = 6;

/// An affine form in the unknowns, with its constant last.
type Form<K> = Vec<Fraction<K>>;

/// The unknowns are the coefficients of `Dⁱ·inverse` modulo `left`, for `i` below the order of `right`. This gives the
/// derivative of each as a form.
fn system<K: Scalars>(scope: &Scope<'_, K>, right: &Ode<K>, left: &Ode<K>) -> Vec<Form<K>> {
    let (k, rows, columns) = (scope.field(), right.ord(), left.ord());
    let derivative = |i: usize, j: usize| {
        let mut form = vec![Fraction::zero(k); rows * columns + 1];
        if i + 1 < rows {
            form[(i + 1) * columns + j] += Fraction::one(k);
        } else {
            (0..rows).for_each(|lower| form[lower * columns + j] -= right.coefficient(lower));
            form[rows * columns] = if j == 0 { Fraction::one(k) } else { Fraction::zero(k) };
        }
        if j > 0 {
            form[i * columns + j - 1] -= Fraction::one(k);
        }
        form[(i + 1) * columns - 1] += left.coefficient(j);
        form
    };
    (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j))).map(|(i, j)| derivative(i, j)).collect()
}

/// `None` if there is none, or if the system was not uncoupled. Both operators are monic.
pub(super) fn inverse<K: Scalars>(scope: &Scope<'_, K>, right: &Ode<K>, left: &Ode<K>) -> Result<Option<Ode<K>>> {
    let (k, algebra, size) = (scope.field(), scope.algebra(), right.ord() * left.ord());
    if size > MOST_UNKNOWNS {
        return Ok(None);
    }
    let (system, functions) = (system(scope, right, left), RationalFunctions::new(k.clone(), scope.variable));
    let derivative = |form: &Form<K>| -> Form<K> {
        let through = |column: usize| Fraction::sum(k, form.iter().zip(&system).map(|(c, row)| c * &row[column]));
        form.iter().enumerate().map(|(column, c)| c.derivative() + through(column)).collect()
    };
    let unit = |place: usize| (0..=size).map(|i| Fraction::constant(k, k.integer((i == place).into()))).collect();
    let mixed = (0..=size).map(|i| if i < size { Fraction::x(k).signed_pow(i as i64) } else { Fraction::zero(k) });
    for start in [unit(left.ord() - 1), mixed.collect()] {
        let forms: Vec<Form<K>> =
            std::iter::successors(Some(start), |form| Some(derivative(form))).take(size + 1).collect();
        let [relation] = &functions.kernel(&matrix::transpose(&forms, size + 1)[..size], size + 1)[..] else {
            continue;
        };
        let constant = Fraction::sum(k, relation.iter().zip(&forms).map(|(c, form)| c * &form[size]));
        let scalar = Equation::new(&Operator::from_rational_functions(&algebra, relation), &constant);
        let Some(first) = solve::rational(scalar, scope.limits)?
            .particular
            .found()
            .cloned()
            .or_else(|| constant.is_zero().then(|| Fraction::zero(k)))
        else {
            return Ok(None);
        };
        let values = std::iter::successors(Some(first), |value| Some(value.derivative()));
        let values: Vec<_> = values.zip(&forms[..size]).map(|(value, form)| value - &form[size]).collect();
        let rows: Vec<_> = forms[..size].iter().map(|form| form[..size].to_vec()).collect();
        let Some(unknowns) = matrix::solve(&functions, &rows, &values, size) else { continue };
        let inverse = Operator::from_rational_functions(&algebra, &unknowns[..left.ord()]);
        return Ok((right * &inverse).divide(left).remainder.is_one().then_some(inverse));
    }
    Ok(None)
}

/// The derivative, in which a Bessel function needs only itself and the next one.
pub(super) fn slope(formula: &Formula, variable: &str) -> Result<Formula> {
    let orders = formula.parts(&|part| matches!(part.node(), Node::Call(function, _) if function.is_bessel()));
    let lowered = |part: &Formula| {
        let Node::Call(function, arguments) = part.node() else { return None };
        let [order, z] = &arguments[..] else { return None };
        let at = |step: i64| function.clone().of([order + step, z.clone()]);
        let signs = match function {
            Function::BesselI => [1, 1],
            Function::BesselK => [-1, 1],
            _ => [1, -1],
        };
        let is_below = function.is_bessel() && !orders.contains(part) && orders.contains(&at(1));
        let is_above = function.is_bessel() && !orders.contains(part) && orders.contains(&at(-2));
        let upwards = is_below.then(|| at(1) * (order + 1) * 2 * signs[0] / z + at(2) * signs[1]);
        upwards.or_else(|| is_above.then(|| (at(-2) - at(-1) * (order - 1) * 2 * signs[0] / z) * signs[1]))
    };
    Ok(formula.derivative(variable)?.rewritten(&lowered))
}

pub(super) fn apply<K: Scalars>(scope: &Scope<'_, K>, operator: &Ode<K>, function: &Formula) -> Result<Formula> {
    let (mut terms, mut derivative) = (Vec::new(), function.clone());
    for (order, c) in operator.coefficients().iter().enumerate() {
        if order > 0 {
            derivative = scope.tidy(&slope(&derivative, scope.variable)?);
        }
        terms.push(scope.fraction(c) * &derivative);
    }
    Ok(scope.tidy(&Formula::sum(terms)))
}
