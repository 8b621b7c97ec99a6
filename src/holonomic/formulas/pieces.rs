//! Formulas that are simpler on each residue class of the index, or from some index on.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

use crate::formula::{Formula, Function, Node, rational_polynomial};

/// The common denominator of the coefficients of a polynomial in the index, the constant one apart.
pub(super) fn denominator(formula: &Formula, index: &str) -> Option<BigInt> {
    let moving = Formula::sum(formula.expand().terms().iter().filter(|term| term.contains(index)).cloned());
    let p = rational_polynomial(&moving, index)?;
    Some(p.coefficients().iter().fold(BigInt::one(), |all, c| all.lcm(c.denom())))
}

/// A modulus on whose classes the innermost floors, remainders and cases go away, and linear arguments have whole slopes.
pub(super) fn period(formula: &Formula, index: &str) -> BigInt {
    let of = |part: &Formula| denominator(part, index);
    let own = match formula.node() {
        _ if !formula.contains(index) => return BigInt::one(),
        Node::Bound(_, _, operands) => {
            return operands[1..].iter().fold(BigInt::one(), |all, end| all.lcm(&period(end, index)));
        }
        Node::Call(Function::Floor | Function::Ceiling, z) => of(&z[0]),
        Node::Call(Function::Mod, z) => of(&(&z[0] / &z[1])),
        Node::Call(Function::Cases, z) => of(&(&z[0] / (z.len() as i64 - 1))),
        Node::Call(Function::Named(_), z) => of(&(&z[0] / 2)),
        Node::Call(Function::Binomial | Function::Rising | Function::Factorial, z) => {
            z.iter().filter(|z| z.linear_in(index).is_some()).filter_map(of).reduce(|a, b| a.lcm(&b))
        }
        _ => None,
    };
    formula
        .operands()
        .into_iter()
        .fold(own.unwrap_or_else(BigInt::one), |all, operand| all.lcm(&period(operand, index)))
}

/// The degree of the polynomial from which a floor, ceiling or remainder of a polynomial differs by a periodic sequence.
pub(super) fn degree_beside_period(formula: &Formula, index: &str) -> Option<usize> {
    let Node::Call(function, z) = formula.node() else { return None };
    let is_plain = |part: &Formula| !part.any(&|own| matches!(own.node(), Node::Call(..)));
    let degree = rational_polynomial(z.first().filter(|_| z.iter().all(is_plain))?, index)?.deg();
    match function {
        Function::Floor | Function::Ceiling => Some(degree),
        Function::Mod => z[1].to_number().map(|_| 0),
        _ => None,
    }
}

/// The formula without the floors, remainders, cases and double factorials whose arguments move in whole steps.
pub(super) fn without_steps(formula: &Formula, index: &str) -> Formula {
    let split = |z: &Formula| {
        let (fixed, moving) = (z.at(index, 0), (z - z.at(index, 0)).expand());
        (z.contains(index) && fixed.to_number().is_some() && denominator(z, index)?.is_one()).then_some([moving, fixed])
    };
    formula.rewritten(&|part| {
        let Node::Call(function, z) = part.node() else { return None };
        let at = |fixed: Formula| function.clone().of([&[fixed], &z[1..]].concat());
        match function {
            Function::Floor | Function::Ceiling => split(&z[0]).map(|[moving, fixed]| moving + at(fixed)),
            Function::Mod => split(&(&z[0] / &z[1])).map(|[_, fixed]| at(fixed * &z[1])),
            Function::Cases => {
                split(&(&z[0] / (z.len() as i64 - 1))).map(|[_, fixed]| at(fixed * (z.len() as i64 - 1)))
            }
            Function::Named(name) if name == "factorial2" => split(&(&z[0] / 2)).and_then(|[moving, fixed]| {
                // (2m)!! is 2^m·m!, and (2m - 1)!! is 2^m·(1/2)_m.
                let is_odd = (&fixed * 2).to_integer()? % 2 != 0;
                let m = moving + fixed + Formula::ratio(is_odd.into(), 2);
                Some(Formula::from(2).pow(&m) * Function::Rising.of([Formula::ratio(1, if is_odd { 2 } else { 1 }), m]))
            }),
            _ => None,
        }
    })
}

/// The sign of a polynomial in the index for large values, and an index from which on it has it.
pub(super) fn final_sign(formula: &Formula, index: &str) -> Option<(i64, i64)> {
    let p = rational_polynomial(formula, index).filter(|p| !p.is_zero())?;
    let leading = p.leading_coefficient();
    // A positive root is at most twice the largest of these, and in a linear polynomial it is that one.
    let opposed = p.terms().filter(|(_, c)| c.is_negative() != leading.is_negative());
    let radii =
        opposed.map(|(power, c)| (c / &leading).abs().ceil().to_integer().nth_root((p.deg() - power) as u32) + 1_u8);
    let bound = radii.max().map_or(Some(1), |radius| (radius * p.deg().min(2)).to_i64())?;
    Some((if leading.is_negative() { -1 } else { 1 }, bound))
}

/// The formula without its innermost absolute value, sign, minimum or maximum, and from which index on it is that.
pub(super) fn without_choice(formula: &Formula, index: &str) -> Option<(Formula, i64)> {
    let chosen = |part: &Formula| {
        let Node::Call(function @ (Function::Abs | Function::Sign | Function::Min | Function::Max), z) = part.node()
        else {
            return None;
        };
        let decisive = z.get(1).map_or_else(|| z[0].clone(), |second| &z[0] - second);
        let (sign, from) = final_sign(&decisive, index).filter(|_| part.contains(index))?;
        let value = match function {
            Function::Abs => &z[0] * sign,
            Function::Sign => sign.into(),
            _ => z[usize::from((sign > 0) == (*function == Function::Min))].clone(),
        };
        Some((value, from))
    };
    let part = formula.parts(&|part| chosen(part).is_some()).into_iter().next()?;
    chosen(&part).map(|(value, from)| (formula.replace(&part, &value), from))
}
