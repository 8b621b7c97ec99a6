//! Sparse polynomials against a map of terms, and their gcds and factors against planted ones.

use std::collections::BTreeMap;

use indicial::BigInt;
use indicial::multivariate::SparsePolynomial as P;

use crate::common::*;

fn random(dice: &mut Dice, variables: usize, terms: usize, degree: i64, bits: u32) -> P {
    let mut term = || {
        let exponents = (0..variables)
            .map(|_| if dice.between(0, variables as i64) < 3 { dice.between(0, degree) as u64 } else { 0 })
            .collect();
        (exponents, (BigInt::from(dice.between(-9, 9)) << bits) + dice.between(1, 5))
    };
    P::from_terms(variables, Vec::from_iter((0..terms).map(|_| term())))
}

fn product_by_terms(a: &P, b: &P) -> P {
    let mut sums = BTreeMap::<Vec<u64>, BigInt>::new();
    for (exponents, c) in a.terms() {
        for (others, d) in b.terms() {
            *sums.entry(exponents.iter().zip(&others).map(|(e, f)| e + f).collect()).or_default() += &c * d;
        }
    }
    P::from_terms(a.variables(), sums)
}

fn positive(p: P) -> P {
    if p.terms().next_back().is_some_and(|(_, c)| c < 0.into()) { -p } else { p }
}

/// `x·u + v` is irreducible if its variable x is in neither part, and `u` is 1 or `v` is.
fn irreducible(dice: &mut Dice, variables: usize, terms: usize, degree: i64, bits: u32) -> P {
    let x = dice.between(0, variables as i64 - 1) as usize;
    let others = random(dice, variables, terms, degree, bits)
        .terms()
        .filter(|(exponents, _)| exponents[x] == 0)
        .collect::<Vec<_>>();
    let (others, x) = (P::from_terms(variables, others), P::variable(variables, x));
    positive(if others.is_zero() || dice.pick(&[true, false]) { x + others } else { x * others + P::one(variables) })
}

#[test]
fn products_and_quotients_agree_with_a_map_of_terms() {
    // Few terms, windows on words and on long numbers, Kronecker's substitution, and exponents that outgrow a word.
    let shapes = [
        (0, 1, 0, 0),
        (3, 4, 2, 0),
        (4, 60, 5, 0),
        (4, 60, 5, 58),
        (6, 40, 200, 90),
        (1, 900, 250, 0),
        (2, 150, 7, 70),
    ];
    let wide = [(8, 20, 100, 0), (24, 12, 2, 0), (40, 9, 1, 0), (70, 9, 3, 0)];
    for (seed, (variables, terms, degree, bits)) in seeds(11).zip(shapes.into_iter().chain(wide).cycle()) {
        let mut dice = Dice::new(seed);
        let [a, b] = [(); 2].map(|()| random(&mut dice, variables, terms, degree, bits));
        let (product, one) = (&a * &b, P::one(variables));
        assert!(product == product_by_terms(&a, &b), "seed {seed}");
        assert!((&product + &a) - &product == a && (&a - &a).is_zero(), "seed {seed}");
        assert!(b.is_zero() || product.exact_quotient(&b) == Some(a.clone()), "seed {seed}");
        assert!(b.is_constant() || (&product + &one).exact_quotient(&b).is_none(), "seed {seed}");
    }
}

#[test]
fn a_quotient_in_one_variable_is_not_taken_for_one_in_two() {
    // With y for x^3, this is (x^2 + x + 1)^2.
    let [x, y] = [0, 1].map(|i| P::variable(2, i));
    let divisor = &x * &x + &x + P::one(2);
    let dividend = &x * &y + &y + &y + &x * &x * P::constant(2, &3.into()) + &x + &x + P::one(2);
    assert_eq!(dividend.exact_quotient(&divisor), None);
}

#[test]
fn planted_gcds_and_factors_are_found() {
    let shapes = [
        (1, 1, 1, 0),
        (2, 4, 3, 0),
        (3, 6, 2, 0),
        (3, 3, 2, 70),
        (5, 4, 2, 0),
        (4, 3, 9, 0),
        (9, 4, 2, 0),
        (20, 3, 3, 0),
    ];
    for (seed, (variables, terms, degree, bits)) in seeds(32).zip(shapes.into_iter().cycle()) {
        let mut dice = Dice::new(seed);
        let mut primes = Vec::new();
        while primes.len() < 4 {
            let next = irreducible(&mut dice, variables, terms, degree, bits);
            primes.extend((!primes.contains(&next)).then_some(next));
        }
        let product = |content: i64, powers: [u64; 4]| {
            primes
                .iter()
                .zip(powers)
                .fold(P::constant(variables, &content.into()), |product, (p, e)| product * p.pow(e))
        };
        let (a, b) = (product(-6, [1, 2, 1, 0]), product(4, [1, 1, 0, 1]));
        assert!(a.gcd(&b) == product(2, [1, 1, 0, 0]), "seed {seed}: {primes:?}");
        assert!(product(1, [1, 0, 1, 0]).gcd(&product(3, [0, 1, 0, 1])).is_one(), "seed {seed}: {primes:?}");
        let (content, factors) = a.factor().unwrap();
        let planted = [(0, 1), (1, 2), (2, 1)].map(|(i, count)| (primes[i].clone(), count));
        assert!(
            content == (-6).into() && factors.len() == 3 && planted.iter().all(|it| factors.contains(it)),
            "seed {seed}: {factors:?}"
        );
    }
}

#[test]
fn multiples_of_the_first_primes_do_not_mislead() {
    let primes = [7, 9, 34].map(|distance: u64| BigInt::from((1 << 50) - (distance << 26) + 1));
    let [x, y, z] = [0, 1, 2].map(|i| P::variable(3, i));
    let (large, one) = (P::constant(3, &primes.iter().product()), P::one(3));
    // Modulo those primes, the cofactors agree, a term is lost, or the degree drops.
    for common in [&x * &y + &z + &one, &large * &x * &z + &y * &y + &x + &z, &large * &z * &z * &x + &z + &y] {
        let [a, b] = [&x + &y + &z, &x + &y + &z + &large];
        assert_eq!((&a * &common).gcd(&(&b * &common)), common);
        let (_, factors) = (&a * &b * &common).factor().unwrap();
        assert!(factors.len() == 3 && [a, b, common].into_iter().all(|p| factors.contains(&(p, 1))), "{factors:?}");
    }
}

#[test]
fn polynomials_in_powers_of_the_variables_split_fully() {
    let [x, y, z] = [0, 1, 2].map(|i| P::variable(3, i));
    let (u, v) = (x.pow(150) * z.pow(3) + y.pow(2) + P::one(3), y.pow(4) * z.pow(3) + x.pow(300) + z.pow(6));
    let (difference, sum) = (&y - x.pow(75), &y + x.pow(75));
    let product = u.pow(2) * &v * &difference * &sum;
    assert_eq!(product.gcd(&(&u * &sum * &difference * (&v + P::one(3)))), &u * &sum * &difference);
    let (_, factors) = product.factor().unwrap();
    assert!(factors.len() == 4 && [(u, 2), (v, 1), (difference, 1), (sum, 1)].iter().all(|it| factors.contains(it)));
}

#[test]
fn a_point_where_the_branches_are_flat_is_left() {
    // At y = c these split, and the series of their factors have long gaps.
    let [x, y] = [1, 0].map(|i| P::variable(2, i));
    let number = |n: i64| P::constant(2, &n.into());
    for (c, power) in (-8..8).flat_map(|c| [(c, 2), (c, 3), (c, 7)]) {
        for scale in [1, 4, -1] {
            let p = positive(x.pow(2) - number(1) + number(scale) * (&y - number(c)).pow(power));
            assert_eq!(p.factor().unwrap().1, [(p.clone(), 1)]);
            assert_eq!((&p * (&x + &y)).factor().unwrap().1.len(), 2);
        }
    }
}

#[test]
fn polynomials_that_split_at_many_points_or_modulo_every_prime_stay_whole() {
    let [x, y, z] = [0, 1, 2].map(|i| P::variable(3, i));
    let number = |n: i64| P::constant(3, &n.into());
    let vanishing = (-8..8).fold(P::one(3), |product, n| product * (&y - number(n)));
    let (sum, difference) = (x.pow(2) - y.pow(2) * number(2) - z.pow(2) * number(3), (&y * &z).pow(2) * number(24));
    for p in [x.pow(2) - P::one(3) + vanishing, sum.pow(2) - difference, x.pow(2) + y.pow(2)] {
        assert_eq!(p.factor().unwrap().1, [(positive(p), 1)]);
    }
    assert_eq!((x.pow(12) - y.pow(12)).factor().unwrap().1.len(), 6);
    assert_eq!((x.pow(120) - P::one(3)).factor().unwrap().1.len(), 16);
    assert!(P::zero(3).factor().is_err() && number(-4).factor().unwrap() == ((-4).into(), Vec::new()));
}
