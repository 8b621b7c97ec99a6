//! Planted operators are guessed back from their terms, and noise gives no guess.

use indicial::holonomic::guess;
use indicial::prelude::*;
use indicial::sequence::Sequence;
use indicial::syntax::WrittenTerms;
use indicial::{NumField, Tower};

use crate::common::*;

fn integers<K: Field>(k: &K, numbers: impl IntoIterator<Item = i64>) -> Vec<K::Element> {
    numbers.into_iter().map(|n| k.integer(n)).collect()
}

/// Its outer coefficients are positive, so that it can be unrolled and has no singular index.
fn planted<A: OreAlgebra>(algebra: &A, dice: &mut Dice, order: usize, degree: usize) -> Operator<A> {
    let k = algebra.field();
    let scalar = |dice: &mut Dice, least: i64| {
        let symbols = k.generators().into_iter().map(|(_, symbol)| k.mul(&symbol, &k.integer(dice.between(0, 2))));
        symbols.collect::<Vec<_>>().iter().fold(k.integer(dice.between(least, 9)), |sum, term| k.add(&sum, term))
    };
    let mut coefficient = |i: usize| {
        Polynomial::new(k, (0..=degree).map(|_| scalar(dice, if i.is_multiple_of(order) { 1 } else { -9 })).collect())
    };
    Operator::new(algebra, (0..=order).map(&mut coefficient).collect()).primitive()
}

/// By the recurrence itself, with `point(n)` for the variable.
fn unrolled<A: OreAlgebra>(
    operator: &Operator<A>,
    point: impl Fn(usize) -> <A::Field as Field>::Element,
    dice: &mut Dice,
    count: usize,
) -> Vec<<A::Field as Field>::Element> {
    let (k, order) = (operator.field(), operator.order().unwrap());
    let mut terms = integers(k, (0..order).map(|_| dice.between(1, 99)));
    for n in 0..count - order {
        let weights: Vec<_> = operator.numerators().iter().map(|c| c.evaluate(&point(n))).collect();
        terms.push(k.div(&k.dot(weights.iter().zip(&terms[n..])), &k.neg(&weights[order])).unwrap());
    }
    terms
}

fn recurrences_come_back<K: Field>(k: &K, trials: u64, largest: i64) {
    for seed in seeds(trials) {
        let (mut dice, algebra) = (Dice::new(seed), Shift::new(k.clone()));
        let (order, degree, start) =
            (dice.between(1, largest) as usize, dice.between(1, largest) as usize, dice.between(0, 5));
        let operator = planted(&algebra, &mut dice, order, degree);
        let count = (order + 1) * (degree + 1) + order + 6;
        let terms = unrolled(&operator, |n| k.integer(start + n as i64), &mut dice, count + 2);
        let guess = guess::recurrence(&algebra, start, &terms[..count], &limits()).unwrap();
        assert_eq!((guess.equation.as_ref(), guess.valid_from), (Some(&operator), start), "seed {seed}");
        assert!(guess.spare >= 7, "seed {seed}");
        assert_eq!(guess.next_terms(2, &limits()).unwrap(), terms[count..], "seed {seed}");
    }
}

#[test]
fn planted_recurrences_come_back_over_every_field() {
    recurrences_come_back(&Rationals, 30, 5);
    recurrences_come_back(&PrimeField::new(1_000_000_007).unwrap(), 30, 6);
    recurrences_come_back(&NumField::<BigRational>::default(), 5, 2);
    recurrences_come_back(&number_field("x^2 - 2"), 4, 2);
    recurrences_come_back(&RationalFunctions::new(Rationals, "a"), 4, 2);
    recurrences_come_back(&Tower::new(Rationals).with_symbol("a").with_symbol("b"), 2, 1);
}

#[test]
fn planted_q_recurrences_come_back() {
    fn check<K: Field>(algebra: &QShift<K>, seed: u64, order: usize) {
        let mut dice = Dice::new(seed);
        let operator = planted(algebra, &mut dice, order, 1);
        let terms = unrolled(&operator, |n| algebra.field().pow(algebra.q(), n as u64), &mut dice, 3 * order + 7);
        assert_eq!(guess::recurrence(algebra, 0, &terms, &limits()).unwrap().equation, Some(operator), "seed {seed}");
    }
    seeds(10).for_each(|seed| check(&q_numeric("2/3"), seed, 3));
    seeds(1).for_each(|seed| check(&q_symbolic(), seed, 1));
}

#[test]
fn a_system_with_two_parameters_is_solved_along_lines() {
    let k = Tower::new(Rationals).with_symbol("a").with_symbol("b");
    let operator = op(&Shift::new(k.clone()), "(n + 2)*S^2 - (a*n + b^2 + 3)*S + (a*b + n)*(n + 1)");
    let terms = unrolled(&operator, |n| k.integer(n as i64), &mut Dice::new(1), 16);
    assert_eq!(guess::recurrence(operator.algebra(), 0, &terms, &limits()).unwrap().equation, Some(operator));
}

#[test]
fn planted_differential_equations_come_back() {
    for seed in seeds(20) {
        let mut dice = Dice::new(seed);
        let (order, degree) = (dice.between(1, 4) as usize, dice.between(1, 4) as usize);
        let operator = planted(&D, &mut dice, order, degree);
        let count = (order + 1) * (degree + 1) + order + 6;
        let basis = solve::power_series(&operator, &Power, &limits()).unwrap().basis;
        let mut terms = vec![Rationals.zero(); count];
        for series in basis {
            let weight = Rationals.integer(dice.between(1, 99));
            terms
                .iter_mut()
                .skip(series.valuation() as usize)
                .zip(series.coefficients(count).unwrap())
                .for_each(|(sum, c)| *sum += c * &weight);
        }
        assert_eq!(
            guess::differential(&Rationals, 0, &terms, &limits()).unwrap().equation,
            Some(operator),
            "seed {seed}"
        );
    }
}

#[test]
fn planted_algebraic_equations_come_back_at_any_offset() {
    for seed in seeds(10) {
        // y = x·(1 + a·y + b·y² + y³), by iteration.
        let (mut dice, k) = (Dice::new(seed), &Rationals);
        let (inner, x) =
            (Polynomial::from_integers(k, &[1, dice.between(1, 9), dice.between(1, 9), 1]), Polynomial::x(k));
        let cut = |p: Polynomial<Rationals>| Polynomial::new(k, p.into_iter().take(24).collect());
        let y = (0..24).fold(Polynomial::zero(k), |y, _| cut(&x * inner.compose(&y)));
        let mut rows: Vec<_> = inner.iter().map(|c| x.scale(c)).collect();
        rows[1] = &rows[1] - 1;
        for start in [0, 1] {
            let guess = guess::algebraic(k, start, &y.coefficients()[start as usize..22], &limits()).unwrap();
            assert_eq!(guess.equation.as_ref().unwrap().rows(), rows, "seed {seed}");
            assert_eq!(guess.next_terms(2, &limits()).unwrap(), y.coefficients()[22..]);
        }
    }
    let laurent = integers(&Rationals, [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786]);
    let polynomial = guess::algebraic(&Rationals, -1, &laurent, &limits()).unwrap().equation.unwrap();
    assert_eq!(texts(polynomial.rows()), ["1", "-x", "x^3"]);
}

#[test]
fn the_least_order_is_found_where_the_terms_fit_only_a_multiple() {
    // It takes 23 terms to fit order 2 and degree 5 directly, and 17 for the constant coefficients of order 7.
    let term = |n: i64| n.pow(5) * 2_i64.pow(n as u32) + 3_i64.pow(n as u32);
    let guess = guess::recurrence(&S, 0, &integers(&Rationals, (0..18).map(term)), &limits()).unwrap();
    let expected = op(&S, "n^5*S - 2*(n + 1)^5").lclm(&op(&S, "S - 3"), &limits()).unwrap();
    assert_eq!(guess.equation, Some(expected));

    // Likewise for a polynomial times exp(x).
    let polynomial = "(x^7 + 3*x^2 - 5)";
    let least = op(&D, &format!("{polynomial}*D - {polynomial} - 7*x^6 - 6*x"));
    let terms = solve::power_series(&least, &Power, &limits()).unwrap().basis[0].coefficients(19).unwrap();
    assert_eq!(guess::differential(&Rationals, 0, &terms, &limits()).unwrap().equation, Some(least));
}

#[test]
fn irregular_terms_are_told() {
    let motzkin = eq(&S, "(n + 4)*S^2 - (2*n + 5)*S - 3*n - 3");
    let terms = Sequence::new(&motzkin, 0, integers(&Rationals, [1, 1]), &limits()).unwrap().into_terms(60).unwrap();
    for strays in [1, 5, 8, 11] {
        let spoilt =
            [integers(&Rationals, (0..strays).map(|i| 17 - 5 * i * i)), terms[strays as usize..].to_vec()].concat();
        let guess = guess::recurrence(&S, 0, &spoilt, &limits()).unwrap();
        assert_eq!((guess.equation.as_ref(), guess.valid_from), (Some(motzkin.operator()), strays));
    }
    let mut misprinted = terms;
    misprinted[20] += Rationals.one();
    let guess = guess::recurrence(&S, 0, &misprinted, &limits()).unwrap();
    assert_eq!((guess.valid_from, guess.excused), (0, vec![18, 19, 20]));
    assert_eq!(guess.equation.unwrap(), op(&S, "(x - 18)*(x - 19)*(x - 20)") * motzkin.operator());
}

#[test]
fn terms_that_are_made_for_the_primes_do_not_mislead() {
    let primes = [7, 9, 34].map(|steps: i64| BigInt::from((1_i64 << 50) - (steps << 26) + 1));
    let multiple = Rationals.big_integer(&primes.iter().product());
    let noise = |n: i64| Rationals.integer(n.pow(3) % 17 * (n * n % 13));
    let terms: Vec<_> = (0..30).map(|n| Rationals.integer(1 << n) + noise(n) * &multiple).collect();
    assert_eq!(guess::recurrence(&S, 0, &terms, &limits()).unwrap().equation, None);
    let terms: Vec<_> = (0..30).map(|n| Rationals.integer(1 << n) + &multiple).collect();
    assert_eq!(guess::recurrence(&S, 0, &terms, &limits()).unwrap().equation, Some(op(&S, "S^2 - 3*S + 2")));
}

#[test]
fn a_period_is_not_mistaken_for_a_lower_order() {
    for seed in seeds(30) {
        let mut dice = Dice::new(seed);
        let period = dice.between(4, 9) as usize;
        let cycle: Vec<_> = (0..period).map(|_| dice.between(10, 999)).collect();
        let terms = integers(&Rationals, cycle.iter().copied().cycle().take(5 * period));
        let count = dice.between(2 * period as i64 + 4, 4 * period as i64) as usize;
        let guess = guess::recurrence(&Shift::new(Rationals), 0, &terms[..count], &limits()).unwrap();
        assert_eq!(guess.next_terms(period, &limits()).unwrap(), terms[count..count + period], "seed {seed}");
    }
}

#[test]
fn a_late_wrong_term_is_not_carried_on_by_a_high_order() {
    let terms = integers(&Rationals, (0..33).map(|n| (3 << n) + i64::from(n == 25)));
    let guess = guess::recurrence(&S, 0, &terms, &limits()).unwrap();
    assert_eq!(guess.next_terms(1, &limits()).unwrap(), [Rationals.integer(3 << 33)]);
    assert_eq!(guess.excused, [24, 25]);
}

#[test]
fn an_equation_must_determine_the_terms_that_support_it() {
    let sparse = integers(&Rationals, [1, 0, 0, 0, 0, 0, 0, 17, 290, 31, 777, 83, 915]);
    assert!(guess::algebraic(&Rationals, 0, &sparse, &limits()).unwrap().equation.is_none());
    // Every series modulo p satisfies D^p = 0.
    let (k, mut dice) = (PrimeField::new(3).unwrap(), Dice::new(5));
    let noise = integers(&k, (0..60).map(|_| dice.between(0, 2)));
    assert!(guess::differential(&k, 0, &noise, &limits()).unwrap().equation.is_none());
}

#[test]
fn noise_gives_no_guess() {
    for seed in seeds(300) {
        let mut dice = Dice::new(seed);
        let (range, count) = (dice.pick(&[10, 100, 1 << 20, 1 << 60]), dice.between(10, 40) as usize);
        // Zeros or repeats between random terms leave part of each system empty.
        let (period, repeats) = (dice.pick(&[1, 1, 2, 3]), dice.pick(&[false, true]));
        let noise: Vec<_> = (0..count).map(|_| (1 + dice.word() % range) as i64).collect();
        let terms = integers(
            &Rationals,
            (0..count * period).map(|n| if repeats || n % period == 0 { noise[n / period] } else { 0 }).take(48),
        );
        let is_found = match seed % 3 {
            0 => guess::recurrence(&S, 0, &terms, &limits()).unwrap().equation.is_some(),
            1 => guess::differential(&Rationals, 0, &terms, &limits()).unwrap().equation.is_some(),
            _ => guess::algebraic(&Rationals, 0, &terms, &limits()).unwrap().equation.is_some(),
        };
        assert!(!is_found, "seed {seed}: {}", texts(&terms).join(","));
    }
}

#[test]
fn what_is_ruled_out_has_no_solution_by_elimination() {
    let (k, mut dice) = (&Rationals, Dice::new(5));
    let terms = integers(k, (0..30).map(|_| dice.between(-99, 99)));
    let solutions = |order: usize, degree: usize| {
        let row = |n: usize| {
            (0..=order)
                .flat_map(|i| (0..=degree).map(move |j| (i, j)))
                .map(|(i, j)| &terms[n + i] * k.pow(&k.integer(n as i64), j as u64))
                .collect()
        };
        k.kernel(&(0..terms.len() - order).map(row).collect::<Vec<_>>(), (order + 1) * (degree + 1)).len()
    };
    let excluded = guess::recurrence(&S, 0, &terms, &limits()).unwrap().excluded;
    assert!(excluded.len() > 4);
    assert!(excluded.iter().all(|it| solutions(it.order, it.degree) == 0 && solutions(it.order, it.degree + 1) > 0));
    let short =
        guess::recurrence(&S, 0, &integers(k, (0..600).map(|n| n * n * n % 1009)), &limits().with(Limit::Effort, 5));
    assert!(short.unwrap().is_cut_short);
}

#[test]
fn terms_are_read_in_every_form_or_refused() {
    let read = |text: &str| WrittenTerms::read(text, &limits()).map(|list| (texts(&list.terms).join("|"), list.start));
    for text in [
        "1,-2,3",
        " [1, -2, 3] ",
        "{1; -2; 3}",
        "(1 -2 3)",
        "1\n-2\n3\n",
        "1, -2,\r\n3, ...",
        "1,-2\n3.",
        "A000001 ,1,-2,3,",
        "1, −2, 3, …",
        "```csv\n1,-2,3\n```",
    ] {
        assert_eq!(read(text).unwrap(), ("1|-2|3".into(), None), "{text}");
    }
    for text in [
        "# name\n\n5 1\n6 -2\n7\t3\n",
        "%I A000001\n%S A000001 1,-2,\n%T A000001 3\n%N A000001 Name, 7.\n%O A000001 5,2",
    ] {
        assert_eq!(read(text).unwrap(), ("1|-2|3".into(), Some(5)), "{text}");
    }
    assert_eq!(read("(1 + a), 2 a, (a - 1)").unwrap().0, "1 + a|2*a|a - 1");
    for text in [
        "",
        "[]",
        "1,,2",
        "1,000,000",
        "0 1\n1 1\n3 2",
        "0 1\n1 1\n2",
        "1, 2 3, 4",
        "1, 2, ..., 9",
        "1, NaN, 3",
        "1,2,#N/A,4",
        "n/a, 2, 3",
    ] {
        assert!(read(text).is_err(), "{text}");
    }
}
