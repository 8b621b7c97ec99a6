//! Each closure operation against arithmetic on truncated series and on lists of terms.

use indicial::algebras::{Euler, ForwardDifference, Jackson};
use indicial::holonomic::{self, HolonomicFunction, HolonomicSequence};
use indicial::prelude::*;
use indicial::{Bivariate, PseudoLinear};

use crate::common::*;

type Q = BigRational;
const K: &Rationals = &Rationals;
const COUNT: usize = 36;

fn random_polynomial(dice: &mut Dice, degree: i64) -> Polynomial<Rationals> {
    Polynomial::from_integers(K, &Vec::from_iter((0..=degree).map(|_| dice.between(-4, 4))))
}

fn with_leading<A: OreAlgebra<Field = Rationals>>(
    algebra: &A,
    dice: &mut Dice,
    leading: Polynomial<Rationals>,
) -> Operator<A> {
    let lower = (0..dice.between(1, 2)).map(|_| random_polynomial(dice, 1));
    Operator::new(algebra, lower.chain([leading]).collect())
}

/// Its leading coefficient often vanishes at an index, and its first terms are arbitrary. With the terms, by unrolling.
fn random_sequence<A: OreAlgebra<Field = Rationals>>(
    algebra: &A,
    dice: &mut Dice,
    point: fn(i64) -> Q,
) -> (HolonomicSequence<A>, Vec<Q>) {
    let root = dice.between(-3, 4);
    let operator = with_leading(algebra, dice, Polynomial::with_root(K, &point(root)));
    let order = operator.order().unwrap();
    let mut terms: Vec<_> =
        (0..order as i64 + (root + 1).max(0) + dice.between(0, 1)).map(|_| K.integer(dice.between(-5, 5))).collect();
    let sequence = HolonomicSequence::new(&operator, 0, &terms, &limits()).unwrap();
    for n in terms.len() - order..3 * COUNT {
        let weights: Vec<_> = operator.numerators().iter().map(|c| c.evaluate(&point(n as i64))).collect();
        terms.push(-K.dot(weights.iter().zip(&terms[n..])) / &weights[order]);
    }
    (sequence, terms)
}

fn check_sequences<A: OreAlgebra<Field = Rationals>>(algebra: &A, seed: u64, point: fn(i64) -> Q, is_shift: bool) {
    let mut dice = Dice::new(seed);
    let ((a, u), (b, v)) = (random_sequence(algebra, &mut dice, point), random_sequence(algebra, &mut dice, point));
    let count = if is_shift { COUNT } else { 20 };
    let check = |name: &str, found: indicial::Result<HolonomicSequence<A>>, term: &dyn Fn(usize) -> Q| {
        let found = found.unwrap_or_else(|error| panic!("{name}, seed {seed}: {error}"));
        for own in [found.minimized().unwrap(), found] {
            assert_eq!(
                own.starting_at(0).unwrap().terms(count).unwrap(),
                Vec::from_iter((0..count).map(term)),
                "{name}, seed {seed}"
            );
        }
    };
    check("sum", &a + &b, &|n| &u[n] + &v[n]);
    check("difference", &a - &b, &|n| &u[n] - &v[n]);
    check("product", &a * &b, &|n| &u[n] * &v[n]);
    check("square", a.pow(2), &|n| &u[n] * &u[n]);
    check("shift", a.shift(3), &|n| u[n + 3].clone());
    check("partial sums", a.partial_sums(), &|n| u[..=n].iter().sum());
    check("subsequence", a.subsequence(2, 1), &|n| u[2 * n + 1].clone());
    check("image", a.apply(&(Operator::x(algebra) * Operator::generator(algebra) + 2)), &|n| {
        point(n as i64) * &u[n + 1] + &u[n] * K.integer(2)
    });
    if is_shift {
        check("Cauchy product", a.cauchy_product(&b), &|n| (0..=n).map(|i| &u[i] * &v[n - i]).sum());
        check("interlacing", HolonomicSequence::interlace(&[a.clone(), b.clone()]), &|n| {
            [&u, &v][n % 2][n / 2].clone()
        });
        assert_eq!(a.generating_function().unwrap().coefficients(COUNT).unwrap(), u[..COUNT], "seed {seed}");
    }
    assert!((&(&a + &b).unwrap() - &b).unwrap().equals(&a).unwrap(), "seed {seed}");
    assert_eq!(a.equals(&b).unwrap(), u[..COUNT] == v[..COUNT], "seed {seed}");
}

#[test]
fn sequences_agree_with_their_terms() {
    seeds(5).for_each(|seed| check_sequences(&S, seed, |n| K.integer(n), true));
    seeds(2).for_each(|seed| check_sequences(&q_numeric("2"), seed, |n| K.integer(2).pow(n as i32), false));
}

fn cut(p: Polynomial<Rationals>) -> Polynomial<Rationals> {
    Polynomial::new(K, p.into_iter().take(COUNT).collect())
}

/// With its series, by the solver. Half of them have a singular point at 0.
fn random_function(dice: &mut Dice) -> (HolonomicFunction<Rationals>, Polynomial<Rationals>) {
    let leading = Polynomial::from_integers(K, &[dice.between(1, 3), dice.between(-2, 2)]);
    let ordinary = with_leading(&D, dice, leading);
    let operator = dice.pick(&[ordinary.clone(), op(&D, "x*D - 3") * ordinary]);
    let combined = solve::power_series(&operator, &Power, &limits()).unwrap().basis.into_iter().map(|series| {
        let terms = Polynomial::new(K, series.coefficients(COUNT + 1).unwrap());
        terms * Polynomial::monomial(K, K.integer(dice.between(-3, 3)), series.valuation() as usize)
    });
    let series = Polynomial::new(K, Polynomial::sum(K, combined).into_iter().take(COUNT + 1).collect());
    (
        HolonomicFunction::new(&operator, &Vec::from_iter((0..8).map(|n| series.coefficient(n))), &limits()).unwrap(),
        series,
    )
}

#[test]
fn functions_agree_with_their_series() {
    for seed in seeds(8) {
        let mut dice = Dice::new(seed);
        let ((f, u), (g, v)) = (random_function(&mut dice), random_function(&mut dice));
        let check = |name: &str,
                     found: indicial::Result<HolonomicFunction<Rationals>>,
                     series: Polynomial<Rationals>| {
            let (found, series) = (found.unwrap_or_else(|error| panic!("{name}, seed {seed}: {error}")), cut(series));
            for own in [found.minimized().unwrap(), found] {
                assert_eq!(Polynomial::new(K, own.coefficients(COUNT).unwrap()), series, "{name}, seed {seed}");
            }
        };
        let termwise = |term: &dyn Fn(usize) -> Q| Polynomial::new(K, (0..COUNT).map(term).collect());
        check("sum", &f + &g, &u + &v);
        check("difference", &f - &g, &u - &v);
        check("product", &f * &g, &u * &v);
        check("square", f.pow(2), &u * &u);
        check("derivative", f.derivative(), u.derivative());
        check(
            "integral",
            f.integral(),
            termwise(&|n| if n == 0 { K.zero() } else { u.coefficient(n - 1) / K.integer(n as i64) }),
        );
        let exp = HolonomicFunction::new(&op(&D, "D - 1"), &[K.one()], &limits()).unwrap();
        let factorial = |n: usize| (1..=n as i64).map(|i| K.integer(i)).product::<Q>();
        check("Hadamard product", f.hadamard_product(&exp), termwise(&|n| u.coefficient(n) / factorial(n)));

        // y = x + c·y².
        let (x, c) = (Polynomial::x(K), dice.between(1, 3));
        let curve =
            Bivariate::new(K, vec![x.clone(), Polynomial::from_integers(K, &[-1]), Polynomial::from_integers(K, &[c])]);
        let y = (0..COUNT).fold(Polynomial::zero(K), |y, _| cut(&x + &y * &y * c));
        check("algebraic", HolonomicFunction::algebraic(&curve, &[K.zero()], &limits()), y.clone());
        let composed =
            u.iter().rev().fold(Polynomial::zero(K), |sum, c| cut(sum * &y) + Polynomial::constant(K, c.clone()));
        check("composition", f.compose(&curve, &[K.zero()]), composed);
        assert!((&(&f + &g).unwrap() - &g).unwrap().equals(&f).unwrap(), "seed {seed}");
        assert_eq!(f.equals(&g).unwrap(), u == v, "seed {seed}");
    }
}

#[test]
fn values_that_fix_no_solution_are_refused() {
    let message = |error: Error| error.to_string();
    let function =
        |text, list| HolonomicFunction::new(&op(&D, text), &values(K, list), &limits()).map(drop).map_err(message);
    assert!(function("x*D - 3", "0, 0").unwrap_err().contains("needs 4"));
    assert!(function("D - 1", "1, 2").unwrap_err().contains("impossible"));
    let sequence =
        |text, list| HolonomicSequence::new(&op(&S, text), 0, &values(K, list), &limits()).map(drop).map_err(message);
    assert!(sequence("(n - 4)*S - 1", "1").unwrap_err().contains("term 5"));
    assert!(sequence("S^2 - 1", "1").unwrap_err().contains("term 1"));
}

/// The operator whose solutions are these functions.
fn with_solutions<A: OreAlgebra>(algebra: &A, functions: &[RationalFunction<A::Field>]) -> Operator<A> {
    functions.iter().fold(Operator::one(algebra), |operator, f| match operator.apply(f) {
        image if image.is_zero() => operator,
        image => Operator::first_order(algebra, &(Operator::generator(algebra).apply(&image) / &image)) * operator,
    })
}

fn products_have_the_planted_solutions<A: OreAlgebra>(algebra: &A) -> indicial::Result<()> {
    let functions = |texts: &[&str]| {
        Vec::from_iter(texts.iter().map(|text| RationalFunction::parse(algebra.field(), text).unwrap()))
    };
    let (left, right) = (functions(&["x", "1/(x + 3)"]), functions(&["x^2 + 1", "x + 3"]));
    let products =
        |a: &[RationalFunction<A::Field>], b: &[_]| Vec::from_iter(a.iter().flat_map(|f| b.iter().map(move |g| f * g)));
    let (a, b) = (with_solutions(algebra, &left), with_solutions(algebra, &right));
    assert_eq!(
        holonomic::symmetric_product(&a, &b, &limits())?,
        with_solutions(algebra, &products(&left, &right)).primitive()
    );
    assert_eq!(
        holonomic::symmetric_power(&a, 2, &limits())?,
        with_solutions(algebra, &products(&left, &left)).primitive()
    );
    assert_eq!(holonomic::symmetric_power(&a, 0, &limits())?, with_solutions(algebra, &functions(&["1"])).primitive());
    Ok(())
}
for_each_algebra!(products_have_the_planted_solutions);

#[test]
fn products_work_in_the_other_algebras() {
    products_have_the_planted_solutions(&Euler::new(Rationals)).unwrap();
    products_have_the_planted_solutions(&ForwardDifference::new(Rationals)).unwrap();
    products_have_the_planted_solutions(&Jackson::new(Rationals, K.integer(3)).unwrap()).unwrap();
}

/// From order 7 on the relation comes from primes. Over a prime field it comes from Bareiss's elimination.
#[test]
fn large_relations_agree_with_plain_elimination() {
    for seed in seeds(2) {
        let mut dice = Dice::new(seed);
        let entry = |dice: &mut Dice| format!("({})/(2*x + 3)", random_polynomial(dice, 1));
        let matrix: Vec<Vec<_>> = (0..7)
            .map(|i| (0..7).map(|j| if j == (i + 1) % 7 || j == 0 { entry(&mut dice) } else { "0".into() }).collect())
            .collect();
        fn relation<A: OreAlgebra>(algebra: &A, matrix: &[Vec<String>]) -> String {
            let row = |row: &Vec<String>| {
                Vec::from_iter(row.iter().map(|text| RationalFunction::parse(algebra.field(), text).unwrap()))
            };
            let map = PseudoLinear::new(algebra, matrix.iter().map(row).collect()).unwrap();
            monic(&map.first_relation(&row(&matrix[0]), &limits()).unwrap().into())
        }
        let prime = PrimeField::new(1_000_003).unwrap();
        let over_q = relation(&S, &matrix);
        let reduced: Vec<_> =
            over_q.split(", ").map(|c| RationalFunction::parse(&prime, c).unwrap().to_string()).collect();
        assert_eq!(reduced.join(", "), relation(&Shift::new(prime), &matrix), "seed {seed}");
    }
}

/// The images of the solutions of an operator without singularities have none either.
fn apparent_singularities_go<A: OreAlgebra<Field = Rationals>>(algebra: &A, regular: &str) {
    for seed in seeds(6) {
        let mut dice = Dice::new(seed);
        let base = op(algebra, regular);
        let gauge = Operator::new(algebra, vec![random_polynomial(&mut dice, 1) + 9, random_polynomial(&mut dice, 1)]);
        let operator = holonomic::annihilator_of_image(&base, &gauge, &limits()).unwrap();
        let multiple = holonomic::desingularize(&operator, &limits()).unwrap();
        assert!(multiple.right_divide(&operator, &limits()).unwrap().remainder.is_zero(), "seed {seed}");
        assert!(
            multiple.denominator().is_one() && multiple.leading_coefficient().to_constant().is_some(),
            "seed {seed}: {multiple}"
        );
    }
}

#[test]
fn desingularization_removes_the_apparent_singularities_alone() {
    apparent_singularities_go(&D, "D^2 - x");
    apparent_singularities_go(&S, "S^2 - S - 1");
    apparent_singularities_go(&q_numeric("2"), "Q^2 - Q - 1");
    for (given, expected) in
        [("x*D - 4", "D^5"), ("2*x*D - 1", "2*x*D - 1"), ("x*D^2 + D", "x*D^2 + D"), ("x*D + 1", "x*D + 1")]
    {
        assert_eq!(holonomic::desingularize(&op(&D, given), &limits()).unwrap(), op(&D, expected));
    }
    // Only one of the two factors x is apparent.
    let partly = with_solutions(&D, &["x^2".parse().unwrap(), "1/x".parse().unwrap()]);
    let leading = |operator: &Operator<_>| {
        holonomic::desingularize(operator, &limits()).unwrap().leading_coefficient().to_string()
    };
    assert_eq!(leading(&partly), "x");
    assert_eq!(holonomic::desingularize(&op(&S, "(n + 1)*S - n"), &limits()).unwrap(), op(&S, "(n + 1)*S - n"));
    assert_eq!(holonomic::desingularize(&op(&S, "n*S - n - 3"), &limits()).unwrap(), op(&S, "(S - 1)^4"));
}

#[test]
fn powers_with_several_classes_are_products() {
    let formula = "2 + sqrt(x) + x^(1/3)*exp(x)".parse().unwrap();
    let f = holonomic::function_of(&indicial::Tower::new(Rationals), &formula, "x", &limits()).unwrap().value;
    assert!(f.pow(2).unwrap().equals(&(&f * &f).unwrap()).unwrap());
    assert_eq!(f.pow(0).unwrap().operator().to_string(), "D");
    assert!(f.pow(10_000).is_err());
}

#[test]
fn far_indices_are_kept_or_refused() {
    let (far, one) = (-(1 << 40), [K.one()]);
    let singular = Operator::parse(&S, &format!("(n + {})*S - 1", -far - 3)).unwrap();
    assert!(HolonomicSequence::new(&singular, far, &one, &limits()).is_err());
    let constant = HolonomicSequence::new(&Operator::parse(&S, "S - 1").unwrap(), 1 << 60, &one, &limits()).unwrap();
    assert!(constant.starting_at(i64::MIN).is_err());
    assert!(HolonomicSequence::interlace(&vec![constant; 9]).is_err());
}
