//! First relations against the operators that they must equal.

use indicial::laws::{self, AnyOperator, Violation};
use indicial::prelude::*;
use indicial::{PseudoLinear, algebras};

use crate::common::*;

fn coordinates<A: OreAlgebra>(operator: &Operator<A>, modulus: &Operator<A>) -> Vec<RationalFunction<A::Field>> {
    let remainder = operator.right_divide(modulus, &limits()).unwrap().remainder;
    (0..modulus.order().unwrap()).map(|i| remainder.coefficient(i)).collect()
}

/// The relation of the class of `a` modulo `b`, by both constructors, times `a` is their least common multiple.
fn both_forms_give_the_common_multiple<A: OreAlgebra>(algebra: &A) -> Result<(), Violation> {
    let generator = Operator::generator(algebra);
    let small = |recipe: &AnyOperator| {
        let numerators = recipe.build(algebra).numerators().iter().take(3).map(|c| c.truncated(2)).collect();
        Operator::new(algebra, numerators)
    };
    laws::check(|pair: &[AnyOperator; 2]| {
        let [a, b] = pair.each_ref().map(small);
        let Some(order) = b.order().filter(|_| !a.is_zero()) else { return Ok(()) };
        let (start, modulo) = (coordinates(&a, &b), PseudoLinear::modulo(&b)?);
        let matrix = PseudoLinear::new(algebra, (1..=order).map(|i| coordinates(&generator.pow(i), &b)).collect())?;
        for map in [modulo, matrix] {
            ensure!(map.apply(&start)? == coordinates(&(&generator * &a), &b), "a wrong image of {a} modulo {b}");
            let multiple = map.first_relation(&start, &limits())? * &a;
            ensure!(multiple.right_divide(&b, &limits())?.remainder.is_zero(), "no relation of {a} modulo {b}");
            let common = a.gcrd(&b, &limits())?.order().unwrap();
            ensure!(
                multiple.order().unwrap() + common == a.order().unwrap() + order,
                "not the first for {a} modulo {b}"
            );
        }
        Ok(())
    })
}

for_each_algebra!(both_forms_give_the_common_multiple);

#[test]
fn an_algebra_with_a_twist_and_a_derivation_works_too() {
    both_forms_give_the_common_multiple(&algebras::ForwardDifference::new(Rationals)).unwrap();
}

#[test]
fn the_powers_of_the_sine_have_the_known_equations() {
    // On the monomials sin^(n - i)·cos^i. The frequencies of sin^n are n, n - 2 and so on.
    let n = 9;
    let entry = |i: i64, j: i64| {
        RationalFunction::constant(
            &Rationals,
            Rationals.integer(if j == i + 1 {
                n - i
            } else if j == i - 1 {
                -i
            } else {
                0
            }),
        )
    };
    let map = PseudoLinear::new(&D, (0..=n).map(|i| (0..=n).map(|j| entry(i, j)).collect()).collect()).unwrap();
    let mut start = vec![RationalFunction::zero(&Rationals); n as usize + 1];
    assert!(map.first_relation(&start, &limits()).unwrap().is_one());
    start[0] = "1/(x - 1)".parse().unwrap();
    let expected = op(&D, "(D^2 + 1)*(D^2 + 9)*(D^2 + 25)*(D^2 + 49)*(D^2 + 81)*(x - 1)");
    assert_eq!(map.first_relation(&start, &limits()).unwrap(), expected);
    let refusal = map.first_relation(&start, &limits().with(Limit::Order, 4)).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::LimitReached(Limit::Order));
}

#[test]
fn wrong_dimensions_are_errors() {
    let one = RationalFunction::one(&Rationals);
    assert!(PseudoLinear::new(&D, vec![vec![one.clone(); 2]]).is_err() && PseudoLinear::modulo(&op(&D, "0")).is_err());
    let map = PseudoLinear::modulo(&op(&D, "D^2 - x")).unwrap();
    assert!(map.apply(&[]).is_err() && map.first_relation(&[one], &limits()).is_err());
}
