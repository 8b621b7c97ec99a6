//! Rewriting that leaves as few unrelated constants as it can: one value of Γ for each class modulo the integers.

use num_traits::{One, Signed, ToPrimitive};

use crate::formula::{Binder, Constant, Formula, Function, Node, fresh_name};

/// A longer rising factorial is not taken out of a constant.
const LONGEST_SHIFT: i64 = 2_000;
/// Nor is a sum written out over the roots of a polynomial of higher degree, whose splitting field would be large.
const MOST_ROOTS: usize = 4;

/// A sum as a part that is an integer at integers, or else moves with the `indices`, and the rest, whose rational part is
/// at least 0 and below 1.
pub(super) fn whole_and_rest(sum: &Formula, indices: &[String]) -> [Formula; 2] {
    let expanded = sum.expand();
    let moving = expanded.terms().iter().filter(|term| indices.iter().any(|index| term.contains(index)));
    let floor = expanded.terms().iter().find_map(Formula::to_number).map(|number| Formula::from(number.floor()));
    let moving = Formula::sum(moving.cloned());
    // Left in the rest, an integer would stand for a constant that may be a pole.
    let is_taken =
        |floor: &Formula| floor.to_integer().is_some_and(|n| n.abs() <= LONGEST_SHIFT) || &expanded - &moving == *floor;
    let whole = floor.filter(is_taken).map_or_else(|| moving.clone(), |floor| &moving + floor);
    [whole.clone(), expanded - whole]
}

/// The names that the formula's sums and products bind.
pub(super) fn bound_indices(formula: &Formula) -> Vec<String> {
    let ranges = formula.parts(&|part| matches!(part.node(), Node::Bound(Binder::Sum | Binder::Product, ..)));
    let names = ranges
        .iter()
        .filter_map(|range| if let Node::Bound(_, name, _) = range.node() { Some(name.clone()) } else { None });
    names.collect()
}

/// The formula with a new index for each sum or product whose own is one of these names.
pub(super) fn with_distinct_indices(formula: &Formula, names: &[String]) -> Formula {
    formula.rewritten(&|part| {
        let Node::Bound(binder @ (Binder::Sum | Binder::Product), index, operands) = part.node() else { return None };
        let taken = [names, &bound_indices(formula)].concat();
        let fresh = names.contains(index).then(|| fresh_name(&[index], &|name| taken.iter().any(|own| own == name)))?;
        let over = if *binder == Binder::Sum { Formula::summed } else { Formula::multiplied };
        Some(over(&operands[0].substitute(index, &Formula::symbol(&fresh)), &fresh, &operands[1], &operands[2]))
    })
}

/// The formula with its gamma functions as constants times rising factorials of whole lengths, and its sums over roots
/// written out. The `indices` stand for integers.
pub(crate) fn with_few_constants(formula: &Formula, indices: &[String]) -> Formula {
    let is_whole = |z: &Formula| whole_and_rest(z, indices)[1].is_zero() && period(z, indices).is_none();
    let gamma = |z: Formula| gamma(&z, indices);
    formula.rewritten(&|part| {
        Some(match (part.node(), &part.operands()[..]) {
            (Node::Call(Function::Gamma, _), [z]) => gamma((*z).clone()),
            (Node::Call(Function::Factorial, _), [z]) => gamma(*z + 1),
            (Node::Call(Function::Rising, _), [a, count]) if !is_whole(count) => {
                gamma(*a + *count) / gamma((*a).clone())
            }
            (Node::Call(Function::Binomial, _), [a, b]) if !is_whole(b) => match (*a - *b).expand() {
                rest if is_whole(&rest) && period(b, indices).is_none() => Function::Binomial.of([(*a).clone(), rest]),
                rest => gamma(*a + 1) / gamma(*b + 1) / gamma(rest + 1),
            },
            (Node::Call(Function::QBinomial, _), [a, b, q]) if !is_whole(a) => {
                let count = [(*b).clone(), (*a - *b).expand()].into_iter().find(is_whole)?;
                let product = |first: Formula| Function::QPochhammer.of([first, (*q).clone(), count.clone()]);
                product(q.integer_power(&(*a - &count + 1))) / product((*q).clone())
            }
            (Node::Call(Function::Polygamma, _), [order, z]) => {
                polygamma(order.to_integer().filter(|n| *n >= 0)?, z, indices)?
            }
            (Node::Call(Function::Log, _), [z]) if z.to_number().is_some() && z.has_minus_sign() => {
                Formula::log(-*z) + half_turn()
            }
            (Node::Call(Function::Acosh, _), [z]) if z.to_number().is_some_and(|z| z.abs() <= One::one()) => {
                Function::Acos.of([(*z).clone()]) * Constant::I
            }
            (Node::Power(..), [base, exponent]) if **base == Constant::E.into() => without_turns(exponent, indices)?,
            (Node::Bound(Binder::RootSum, name, _), [body, polynomial]) => {
                let p = crate::formula::rational_polynomial(polynomial, name).filter(|p| p.deg() <= MOST_ROOTS)?;
                Formula::sum((0..p.deg()).map(|i| body.substitute(name, &polynomial.root(name, i))))
            }
            _ => return None,
        })
    })
}

fn half_turn() -> Formula {
    Formula::from(Constant::I) * Constant::Pi
}

/// The exponential with its roots of unity written in radicals or waves, if it has any.
fn without_turns(exponent: &Formula, indices: &[String]) -> Option<Formula> {
    let root_of_unity = |term: &Formula| {
        let (turns, count) = (term / half_turn()).split_number();
        let is_whole = count.is_one() || indices.iter().any(|index| count == Formula::symbol(index));
        let [cosine, sine] = is_whole.then(|| (Formula::from(turns) * Constant::Pi).waves())?;
        Some((cosine + sine * Constant::I).pow(count))
    };
    let (roots, others): (Vec<_>, Vec<_>) =
        exponent.expand().terms().iter().cloned().partition(|term| root_of_unity(term).is_some());
    (!roots.is_empty()).then(|| Formula::product(roots.iter().filter_map(root_of_unity)) * Formula::sum(others).exp())
}

/// An index that a linear formula has a fraction of, and the denominator.
fn period(z: &Formula, indices: &[String]) -> Option<(String, i64)> {
    indices.iter().find_map(|index| {
        let [slope, _] = z.linear_in(index)?;
        Some((index.clone(), slope.to_number()?.denom().to_i64().filter(|d| (2..=60).contains(d))?))
    })
}

fn gamma(z: &Formula, indices: &[String]) -> Formula {
    if let Some((index, period)) = period(z, indices) {
        let n = Formula::symbol(&index);
        let branch = |residue: i64| {
            let [_, rest] = whole_and_rest(&z.substitute(&index, &residue.into()), indices);
            let base = if rest.is_zero() { 1.into() } else { rest };
            gamma(&base, indices) * Function::Rising.of([base.clone(), (z - base).expand()])
        };
        return Function::Cases.of([n].into_iter().chain((0..period).map(branch)).collect::<Vec<_>>());
    }
    let [whole, rest] = whole_and_rest(z, indices);
    if rest.is_zero() {
        return Function::Factorial.of([whole - 1]);
    }
    let is_reflected = match rest.to_number() {
        Some(number) => *number > num_rational::BigRational::new(1.into(), 2.into()) && *number < One::one(),
        None => rest.has_minus_sign(),
    };
    let constant = if is_reflected {
        let pi = Formula::from(Constant::Pi);
        &pi / Function::Sin.of([(&pi * &rest).expand()]) / gamma(&(-&rest + 1), indices)
    } else {
        Formula::gamma(rest.clone())
    };
    let rising = match whole.to_integer() {
        Some(count @ ..0) => Function::Rising.of([&rest + count, (-count).into()]).pow(-1),
        _ => Function::Rising.of([rest, whole]),
    };
    constant * rising
}

fn polygamma(order: i64, z: &Formula, indices: &[String]) -> Option<Formula> {
    let [whole, rest] = whole_and_rest(z, indices);
    let [count, base] = if rest.is_zero() { [whole - 1, 1.into()] } else { [whole, rest] };
    if count.to_integer().is_some_and(|count| count < 0) {
        return None;
    }
    let index = fresh_name(&["j"], &|name| z.contains(name) || indices.iter().any(|own| own == name));
    let sum = (&base + Formula::symbol(&index)).pow(-order - 1).summed(&index, 0, count - 1);
    let constant = match order == 0 && base.is_one() {
        true => -Formula::from(Constant::EulerGamma),
        false => Function::Polygamma.of([order.into(), base]),
    };
    Some(constant + sum * Formula::from(-1).pow(order) * Formula::gamma(order + 1))
}
