//! Rational and Frobenius solutions.

use indicial::laws::{self, AnyOperator, AnyPolynomial, Violation};
use indicial::prelude::*;
use indicial::solve::{FrobeniusSolution, Particular, PoleBound};

use crate::common::*;

fn annihilator<A: OreAlgebra>(algebra: &A, f: &RationalFunction<A::Field>) -> Operator<A> {
    Operator::from_rational_functions(algebra, &[-Operator::generator(algebra).apply(f), f.clone()])
}

fn planted_rational_solutions_are_found<A: PoleBound>(algebra: &A) -> Result<(), Violation> {
    laws::check(|(left, parts): &(AnyOperator, [AnyPolynomial; 4])| {
        let [a, b, c, d] = parts.each_ref().map(|part| part.build_nonzero(algebra.field()));
        let spread = &b * algebra.sigma(&algebra.sigma(&b));
        let (f, g) = (RationalFunction::new(a, spread)?, RationalFunction::new(c, d)?);
        let operator = left.build(algebra) * annihilator(algebra, &f);
        let right = operator.apply(&g);
        let solutions = solve::rational(Equation::new(&operator, &right), &limits())?;
        ensure!(
            solutions.basis.iter().all(|s| operator.apply(s).is_zero()),
            "{:?} do not all solve {operator}",
            solutions.basis
        );
        let of_span =
            solutions.basis.iter().try_fold(Operator::constant(algebra, algebra.field().one()), |lclm, s| {
                lclm.lclm(&annihilator(algebra, s), &limits())
            })?;
        ensure!(
            of_span.apply(&f).is_zero() && of_span.order() == Some(solutions.basis.len()),
            "{f} is missed for {operator}"
        );
        ensure!(
            right.is_zero() || solutions.particular.found().is_some_and(|s| operator.apply(s) == right),
            "{g} is missed for {operator}"
        );
        Ok(())
    })
}
for_each_algebra!(planted_rational_solutions_are_found);

#[test]
fn rational_solutions_in_special_places() {
    assert_eq!(texts(&solve::rational(op(&q_symbolic(), "q^3*Q - 1"), &limits()).unwrap().basis), ["1/x^3"]);
    assert_eq!(texts(&solve::rational(op(&S, "(x+3)*S^2 - (x+2)*S"), &limits()).unwrap().basis), ["1/(x + 1)"]);
    assert_eq!(solve::rational(eq(&D, "y' = 1/x"), &limits()).unwrap().particular, Particular::NoneExists);
    let error = solve::rational(op(&S, "(x + 10^9)*S - x"), &limits()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitReached(Limit::Dispersion));
}

/// Substitutes the truncated solution: `sums[j]` multiplies `x^exponent·log(x)^j/j!`.
fn vanishes<K: Field>(operator: &Operator<Differential<K>>, solution: &FrobeniusSolution<K>, order: i64) -> bool {
    let k = &solution.field;
    let height = solution.coefficients.iter().map(Vec::len).max().unwrap();
    let column = |j: usize| {
        Polynomial::new(k, solution.coefficients.iter().map(|row| row.get(j).cloned().unwrap_or(k.zero())).collect())
    };
    let mut derivative: Vec<RationalFunction<_>> = (0..=height).map(|j| column(j).into()).collect();
    let mut sums = vec![derivative[height].clone(); height];
    let over_x = RationalFunction::new(Polynomial::one(k), Polynomial::x(k)).unwrap();
    let exponent = RationalFunction::from(Polynomial::constant(k, solution.exponent.clone()));
    for c in operator.numerators() {
        let c = RationalFunction::from(c.map(k, |c| k.embed(c.clone())));
        for j in 0..height {
            sums[j] = &sums[j] + &c * &derivative[j];
            derivative[j] = derivative[j].derivative() + (&exponent * &derivative[j] + &derivative[j + 1]) * &over_x;
        }
    }
    sums.iter().all(|sum| {
        sum.numerator().valuation().is_none_or(|v| v as i64 - sum.denominator().degree().unwrap() as i64 >= order)
    })
}

#[test]
fn frobenius_solutions_vanish_and_fill_the_space_at_a_regular_point() {
    laws::check(|(tail, roots, factor): &(AnyOperator, [i8; 2], AnyPolynomial)| {
        let (x, euler) = (Operator::x(&D), op(&D, "x*D"));
        let at_euler = |p: &Polynomial<Rationals>| {
            p.coefficients()
                .iter()
                .rev()
                .fold(Operator::new(&D, Vec::new()), |sum, c| sum * &euler + Operator::constant(&D, c.clone()))
        };
        let indicial = poly(&Rationals, &format!("(x - {})*(x - {})", roots[0] % 3, roots[1] % 3))
            * factor.build_nonzero(&Rationals);
        let operator = at_euler(&indicial) + x.pow(3) * tail.build(&D);
        let solutions = solve::frobenius(&operator, End::Ascending, 7, &limits())?;
        let count: usize = solutions.basis.iter().map(|s| s.field.degree()).sum();
        ensure!(solutions.complete && Some(count) == operator.order(), "{operator} has {count} solutions");
        ensure!(solutions.basis.iter().all(|s| vanishes(&operator, s, 7)), "a solution of {operator} does not vanish");
        Ok(())
    })
    .unwrap();
}

#[test]
fn bessel_with_a_symbolic_order() {
    let k = RationalFunctions::new(Rationals, "nu");
    let operator = op(&Differential::new(k), "x^2*D^2 + x*D + x^2 - nu^2");
    let solutions = solve::frobenius(&operator, End::Ascending, 5, &limits()).unwrap();
    assert_eq!(solutions.basis.iter().map(|s| s.field.format(&s.exponent)).collect::<Vec<_>>(), ["-nu", "nu"]);
    assert!(solutions.complete && solutions.basis.iter().all(|s| vanishes(&operator, s, 5)));
    assert!(!solve::frobenius(&operator, End::Descending, 5, &limits()).unwrap().complete);
}

#[test]
fn frobenius_at_infinity_is_frobenius_in_the_reciprocal() {
    let at_infinity =
        solve::frobenius(&op(&D, "(x*D + 1/2)^2 - x^(-1)*x*D").primitive(), End::Descending, 5, &limits()).unwrap();
    let at_zero = solve::frobenius(&op(&D, "(-x*D + 1/2)^2 + x*x*D"), End::Ascending, 5, &limits()).unwrap();
    assert_eq!(at_infinity, at_zero);
    assert_eq!(at_zero.basis.len(), 2);
}

#[test]
fn a_right_side_in_resonance_gives_a_logarithm() {
    let solutions = solve::frobenius(&eq(&D, "x*y' - y = 3*x"), End::Ascending, 2, &limits()).unwrap();
    let particular = solutions.particular.found().unwrap();
    assert_eq!((particular.exponent.to_string(), texts(&particular.coefficients[0])), ("1".to_owned(), texts(&[0, 3])));
}
