//! The coordinates in the local basis of the solution that values at one point pick.
//!
//! At a singular point a value is a limit. So the terms that would keep a given derivative from having one must vanish.

use super::exact::{Element, Exact, Numbers, Scalars};
use super::site::Site;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::formula::{Formula, Function};
use crate::poly::roots::{RationalElements, to_index};
use crate::series::End;
use crate::solve::{self, FrobeniusSolution};

pub(super) struct Coordinates {
    pub(super) values: Vec<Formula>,
    /// Whether other solutions have the same limits, but are no power series.
    pub(super) is_choice: bool,
}

/// `Σ weights[i]·coordinate(i) = right`.
struct Condition {
    weights: Vec<Element>,
    right: Formula,
}

/// `y(a)`, `y'(a)` and so on.
pub(super) fn value_name(unknown: &str, derivative: usize, point: &Formula) -> String {
    let marks = if derivative <= 3 { "'".repeat(derivative) } else { format!("^({derivative})") };
    format!("{unknown}{marks}({point})")
}

pub(super) fn taylor_coefficient(derivative: usize, value: &Formula) -> Formula {
    value / Function::Factorial.of([(derivative as i64).into()])
}

/// The exponent of a solution whose powers are whole.
fn whole_exponent(k: &Numbers, solution: &FrobeniusSolution<Numbers>) -> Result<Option<i64>> {
    let exponent = k.to_integer(&solution.exponent.coefficient(0)).filter(|_| solution.field.degree() == 1);
    exponent.as_ref().map(to_index).transpose()
}

/// The values are pairs of a derivative and its value.
pub(super) fn coordinates(
    exact: &Exact,
    unknown: &str,
    point: &Formula,
    values: &[(usize, Formula)],
) -> Result<Coordinates> {
    let order = exact.order();
    let first_values =
        (0..order).map(|i| values.iter().find(|(own, _)| *own == i).map(|(_, value)| taylor_coefficient(i, value)));
    if let Some(first) = first_values.collect::<Option<_>>()
        && values.len() == order
        && !point.is_infinite()
        && !exact.is_singular_at(point)?
    {
        return Ok(Coordinates { values: first, is_choice: false });
    }
    let (scalars, equation) = exact.moved_to(point)?;
    let site = Site::new(point, &scalars, &equation, &exact.limits)?;
    let (k, highest) = (scalars.field(), values.iter().map(|(derivative, _)| *derivative as i64).max().unwrap_or(0));
    let lowest = site.lowest_whole_exponent().unwrap_or(0).min(0);
    let solutions = solve::frobenius(&equation, End::Ascending, (highest - lowest + 1) as usize, &exact.limits)?;
    // The solutions with whole powers come before any with conjugates, so they have their places in the basis.
    let all = Vec::from_iter(solutions.basis.iter().chain(solutions.particular.found()));
    let exponents = all.iter().map(|solution| whole_exponent(k, solution)).collect::<Result<Vec<_>>>()?;
    let condition = |power: i64, logarithm: usize, value: Formula| {
        let coefficient = |(solution, exponent): (&&FrobeniusSolution<Numbers>, &Option<i64>)| {
            let row = solution.coefficients.get(usize::try_from(power - (*exponent)?).ok()?)?;
            Some(row.get(logarithm)?.coefficient(0))
        };
        let mut weights =
            Vec::from_iter(all.iter().zip(&exponents).map(|own| coefficient(own).unwrap_or_else(|| k.zero())));
        let forced = weights.split_off(solutions.basis.len()).pop();
        Condition { weights, right: value - forced.map_or_else(|| 0.into(), |c| scalars.formula(&c)) }
    };
    let unbounded =
        (lowest..=highest).flat_map(|power| (usize::from(power >= 0)..=order).map(move |logarithm| (power, logarithm)));
    let vanishing = unbounded.map(|(power, logarithm)| condition(power, logarithm, 0.into()));
    let given = values
        .iter()
        .map(|(derivative, value)| condition(*derivative as i64, 0, taylor_coefficient(*derivative, value)));
    let mut found = eliminate(&scalars, vanishing.chain(given).collect(), solutions.basis.len(), exact)?;
    found.resize(order, None);

    let missing = site.powers().filter(|(position, _)| found[*position].is_none());
    let missing = Vec::from_iter(missing.map(|(_, exponent)| value_name(unknown, exponent as usize, point)));
    if !missing.is_empty() && point.is_infinite() {
        return Err(Error::invalid(
            "there are too few initial values: give the --coordinates in the Frobenius basis instead",
        ));
    }
    if !missing.is_empty() {
        let other_way =
            if exact.is_singular_at(point)? { ", or else the --coordinates in the Frobenius basis" } else { "" };
        return Err(Error::invalid(format!(
            "there are too few initial values: give {} too{other_way}",
            missing.join(" and ")
        )));
    }
    let members = site.classes(256)?.map(|(_, members)| members).unwrap_or_default();
    let is_unseen = |(member, coordinate): (&super::BasisMember, &Option<Formula>)| {
        coordinate.is_none() && (&member.exponent.re - crate::ball::Ball::from(highest)).is_positive()
    };
    let is_choice = members.iter().zip(&found).any(is_unseen);
    let values = Vec::from_iter(found.into_iter().map(|coordinate| coordinate.unwrap_or_else(|| 0.into())));
    if is_choice && !exact.has_right_side() && values.iter().all(Formula::is_zero) {
        return Err(Error::invalid(format!(
            "there are too few initial values: solutions that are no power series at {point} have them too; give the --coordinates in the Frobenius basis"
        )));
    }
    Ok(Coordinates { values, is_choice })
}

/// The coordinates that the conditions fix if the others are 0, by Gauss and Jordan.
fn eliminate(
    scalars: &Scalars<'_>,
    mut conditions: Vec<Condition>,
    count: usize,
    exact: &Exact,
) -> Result<Vec<Option<Formula>>> {
    let (k, mut pivots) = (scalars.field(), Vec::new());
    for column in 0..count {
        let is_fit = |row: &usize| !pivots.contains(&Some(*row)) && !k.is_zero(&conditions[*row].weights[column]);
        let pivot = (0..conditions.len()).find(is_fit);
        pivots.push(pivot);
        let Some(pivot) = pivot else { continue };
        let inverse = k.reciprocal(&conditions[pivot].weights[column]);
        let weights = k.scaled(&conditions[pivot].weights, &inverse);
        let right = &conditions[pivot].right * scalars.formula(&inverse);
        for other in &mut conditions {
            let factor = other.weights[column].clone();
            k.subtract_multiple(&mut other.weights, &factor, &weights);
            other.right = &other.right - &right * scalars.formula(&factor);
        }
        conditions[pivot] = Condition { weights, right };
    }
    for (_, rest) in conditions.iter().enumerate().filter(|(row, _)| !pivots.contains(&Some(*row))) {
        require_zero(&rest.right, exact)?;
    }
    Ok(pivots.into_iter().map(|pivot| Some(conditions[pivot?].right.expand())).collect())
}

fn require_zero(constant: &Formula, exact: &Exact) -> Result<()> {
    if constant.expand().is_zero() {
        return Ok(());
    }
    if !constant.enclose(1_024)?.contains_zero() {
        return Err(Error::invalid("the initial values are impossible: no solution has them"));
    }
    match exact.is_zero(constant)? {
        true => Ok(()),
        false => Err(Error::unsupported(format!(
            "the initial values agree only if {constant} is 0, which is not proved; give no more than are needed"
        ))),
    }
}
