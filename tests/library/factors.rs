//! Factorization of operators.

use indicial::factor::{Factorable, Obstacle};
use indicial::laws::{self, AnyElement, AnyPolynomial, Violation};
use indicial::prelude::*;

use crate::common::*;

fn first_order<A: OreAlgebra>(algebra: &A, parts: &[AnyPolynomial; 2]) -> Operator<A> {
    Operator::new(algebra, parts.iter().map(|part| part.build_nonzero(algebra.field())).collect())
}

/// The slope of `∂² + ax + b` at infinity is no integer in any of the algebras, so it is irreducible.
fn irreducible<A: OreAlgebra>(algebra: &A, [a, b]: &[AnyElement; 2]) -> Operator<A> {
    let k = algebra.field();
    let leading = Some(a.build(k)).filter(|a| !k.is_zero(a)).unwrap_or(k.one());
    Operator::new(algebra, vec![Polynomial::new(k, vec![b.build(k), leading]), Polynomial::zero(k), Polynomial::one(k)])
}

fn orders<A: Factorable>(operator: &Operator<A>) -> Result<Vec<usize>, Violation> {
    let found = factor::irreducibles(operator, &limits())?;
    let unit = Operator::from_rational_functions(operator.algebra(), &[found.unit]);
    ensure!(
        found.complete && found.factors.iter().fold(unit, |product, factor| product * factor) == *operator,
        "{operator} is not {:?}",
        found.factors
    );
    let mut orders: Vec<_> = found.factors.iter().map(|factor| factor.order().unwrap()).collect();
    orders.sort_unstable();
    Ok(orders)
}

fn planted_right_factors_are_all_found<A: Factorable>(algebra: &A) -> Result<(), Violation> {
    laws::check(|[a, b]: &[[AnyPolynomial; 2]; 2]| {
        let operator = first_order(algebra, a).lclm(&first_order(algebra, b), &limits())?;
        let found = factor::right_factors(&operator, &limits())?;
        let lclm =
            found.iter().try_fold(Operator::generator(algebra).pow(0), |lclm, factor| lclm.lclm(factor, &limits()))?;
        ensure!(
            lclm == operator && Some(found.len()) == operator.order(),
            "{operator} has not just the factors {found:?}"
        );
        Ok(())
    })
}
for_each_algebra!(planted_right_factors_are_all_found);

fn products_come_back_with_their_orders<A: Factorable>(algebra: &A) -> Result<(), Violation> {
    laws::check(|(linear, [a, b], shape): &([AnyPolynomial; 2], [[AnyElement; 2]; 2], u8)| {
        let (linear, a, b) = (first_order(algebra, linear), irreducible(algebra, a), irreducible(algebra, b));
        let (operator, expected) = match shape % 4 {
            0 => (linear * a, vec![1, 2]),
            1 => (a * linear, vec![1, 2]),
            2 => (a * b, vec![2, 2]),
            _ => (Operator::generator(algebra) * a * linear, vec![1, 1, 2]),
        };
        ensure!(orders(&operator)? == expected, "{operator} has factors of the orders {expected:?}");
        Ok(())
    })
}
for_each_algebra!(products_come_back_with_their_orders);

#[test]
fn isomorphic_factors() {
    let doubled = |a: &str, gauge: &str| {
        let (a, gauge) = (op(&D, a), op(&D, gauge));
        a.lclm(&a.lclm(&gauge, &limits()).unwrap().right_divide(&gauge, &limits()).unwrap().quotient, &limits())
            .unwrap()
    };
    assert_eq!(orders(&doubled("D^2 - x", "D + x")).unwrap(), [2, 2]);
    assert_eq!(orders(&doubled("x*D^2 + D + x", "x^2*D + 3")).unwrap(), [2, 2]);
    assert_eq!(orders(&op(&D, "(D^2 + 1)^2")).unwrap(), [2, 2]);
    assert_eq!(orders(&op(&S, "(S^2 - S - 1)^2")).unwrap(), [2, 2]);
    assert_eq!(orders(&op(&D, "D^4 + 1")).unwrap(), [4]);
    assert_eq!(orders(&op(&S, "S^4 + 4")).unwrap(), [2, 2]);
}

#[test]
fn higher_orders_within_and_beyond_the_budget() {
    let operator = op(&D, "(D^3 - x)*(D^2 - x)");
    assert_eq!(orders(&operator).unwrap(), [2, 3]);
    let partial = factor::irreducibles(&operator, &limits().with(Limit::Effort, 10)).unwrap();
    assert_eq!((partial.factors.len(), partial.complete), (1, false));
}

fn closed_forms<A: Factorable>(algebra: &A, text: &str) -> Vec<String> {
    let found = factor::algebraic_right_factors(&op(algebra, text), &limits()).unwrap();
    assert!(found.complete);
    found.factors.iter().map(|factor| factor.algebra().closed_form(&-factor.coefficient(0), "x").unwrap()).collect()
}

#[test]
fn solutions_in_closed_form() {
    assert_eq!(closed_forms(&D, "x^3*D - (2*x^4 + x^2/2 - 2)"), ["x^(1/2)*exp(x^2 + 1/x^2)"]);
    assert_eq!(closed_forms(&D, "(x^2 + 1)*D - 1"), ["exp(integral(1/(x^2 + 1), x))"]);
    assert_eq!(closed_forms(&S, "(x+2)*S - (4*x+2)"), ["4^x*gamma(x + 1/2)/(x + 1)!"]);
    assert_eq!(closed_forms(&S, "S^2 - S - 1"), ["alpha^x"]);
    assert_eq!(closed_forms(&q_symbolic(), "Q - q^2*(1 - x)"), ["x^2/qpochhammer(x, q)"]);
}

#[test]
fn factors_that_differ_at_conjugate_points() {
    let count = |found: factor::AlgebraicFactors<_>| (found.count(), found.complete);
    let operator = op(&D, "(x^2 + 1)^2*D^2 + 2*x*(x^2 + 1)*D + 1/4");
    assert_eq!(factor::right_factors(&operator, &limits()).unwrap(), []);
    assert_eq!(count(factor::algebraic_right_factors(&operator, &limits()).unwrap()), (2, true));
    // The solutions are gamma(x + i) and gamma(x - i).
    let found = factor::algebraic_right_factors(&op(&S, "S^2 - (2*x + 1)*S + x^2 + 1"), &limits()).unwrap();
    assert_eq!((found.count(), found.complete), (2, true));
}

#[test]
fn split_agrees_with_lazov_and_rainville() {
    let k = number_field("x^2 + x + 1");
    let algebra = Differential::new(k.clone());
    let splitting = std::cell::Cell::new(0);
    laws::check(|(small, scale, shape): &([AnyElement; 3], AnyElement, u8)| {
        let [a, b, c] = small.each_ref().map(|c| Operator::constant(&algebra, c.build(&k)));
        let y = Operator::constant(
            &algebra,
            scale.build(&Rationals).to_integer().to_string().parse().map(|n| k.integer(n)).unwrap(),
        ) * op(&algebra, "x^4");
        let (d, w) = (Operator::generator(&algebra), op(&algebra, "w"));
        let product = match shape % 2 {
            0 => (&d + &y + &a) * (&d + &w * &y + &a) * (&d + &w * &w * &y + &a),
            _ => (&d + &y + &a) * (&d - &y + b),
        };
        let operator = if shape % 3 == 0 { product + c } else { product };
        let (witnesses, all) = (factor::lazov(&operator)?, factor::split(&operator, &limits())?);
        splitting.set(splitting.get() + usize::from(!all.is_empty() && witnesses.obstacle.is_none()));
        let agree = witnesses.splittings.len() == all.len() && all.iter().all(|s| witnesses.splittings.contains(s));
        ensure!(agree || witnesses.obstacle == Some(Obstacle::Hypothesis), "they disagree on {operator}");
        Ok(())
    })
    .unwrap();
    assert!((10..40).contains(&splitting.get()), "{splitting:?} of the operators split");
}

#[test]
fn lazov_adjoins_what_it_needs() {
    let operator = op(&D, "D^3 - 2");
    let witnesses = factor::lazov(&operator).unwrap();
    assert_eq!(witnesses.splittings, factor::split(&operator, &limits()).unwrap());
    assert_eq!((witnesses.splittings.len(), witnesses.splittings[0].field.degree()), (1, 6));
    assert!(witnesses.trials.iter().all(|trial| trial.passes && trial.signs == [1, -1]));
    assert_eq!(factor::lazov(&op(&D, "D^3 + x*D + x^3")).unwrap().obstacle, Some(Obstacle::Hypothesis));
    assert_eq!(factor::lazov(&op(&D, "D^3 + x^3")).unwrap().obstacle, Some(Obstacle::CubicTest));
}
