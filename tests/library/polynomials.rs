//! Roots and factors of polynomials that are hard for simple methods.

use indicial::prelude::*;

use crate::common::*;

fn degrees<K: Factorization>(p: &Polynomial<K>) -> Vec<(usize, usize)> {
    let factors = p.factor().unwrap();
    assert_eq!(
        factors.iter().fold(Polynomial::one(p.field()), |product, (f, count)| product * f.pow(*count)),
        p.monic()
    );
    factors.iter().map(|(f, count)| (f.degree().unwrap(), *count)).collect()
}

/// The minimal polynomial of the sum of the square roots of the primes.
fn swinnerton_dyer(primes: &[i64]) -> Polynomial<Rationals> {
    primes.iter().fold(Polynomial::x(&Rationals), |p, prime| {
        let k = number_field(&format!("x^2 - {prime}"));
        let lifted = p.map(&k, |c| k.embed(c.clone()));
        (lifted.shift(&k.generator()) * lifted.shift(&-k.generator())).map(&Rationals, |c| c.coefficient(0))
    })
}

#[test]
fn cyclotomic_factors() {
    let expected = [1, 1, 2, 2, 2, 4, 4, 4, 4, 8, 8, 8, 8, 16, 16, 32].map(|degree| (degree, 1));
    assert_eq!(degrees(&poly(&Rationals, "x^120 - 1")), expected);
}

#[test]
fn polynomials_that_split_modulo_every_prime() {
    let (small, large) = (swinnerton_dyer(&[2, 3, 5, 7, 11]), swinnerton_dyer(&[2, 3, 5, 7, 11, 13]));
    assert_eq!(degrees(&small), [(32, 1)]);
    assert_eq!(degrees(&large), [(64, 1)]);
    assert_eq!(degrees(&(&small * small.shift(&Rationals.one()))), [(32, 1), (32, 1)]);
}

#[test]
fn a_product_of_degree_200() {
    let p = poly(&Rationals, "(3*x^70 + 10*x^31 - 4*x + 2)*(x^90 - 21*x^7 + 3)*(7*x^20 + 15*x^3 - 5)^2");
    assert_eq!(degrees(&p), [(20, 2), (70, 1), (90, 1)]);
}

#[test]
fn factors_over_extensions_and_symbols() {
    assert_eq!(
        degrees(&poly(&number_field("x^4 - 10*x^2 + 1"), "(x^2 - 2)*(x^2 - 5)*(x^2 - 6)")),
        [(1, 1), (1, 1), (1, 1), (1, 1), (2, 1)]
    );
    let k = RationalFunctions::new(RationalFunctions::new(Rationals, "a"), "b");
    assert_eq!(degrees(&poly(&k, "(a*x^2 - b)*(x^4 - a^2*b^4)*(x + 1/(a+b))^2")), [(1, 2), (2, 1), (2, 1), (2, 1)]);
}

#[test]
fn inseparable_polynomials() {
    let k = RationalFunctions::new(PrimeField::new(3).unwrap(), "t");
    assert_eq!(degrees(&poly(&k, "(x^3 - t)*(x^3 - t^3)")), [(1, 3), (3, 1)]);
    assert_eq!(degrees(&poly(&k, "x*(x + t^3 - t)*(x - t^3 + t)")), [(1, 1), (1, 1), (1, 1)]);
}

#[test]
fn integer_roots_need_no_integer_factorization() {
    let p = poly(&Rationals, "(x - 10^40)*(x + 7)^3*(2*x - 1)*(x^2 + (2^127 - 1)*(2^107 - 1))");
    assert_eq!(p.integer_roots().unwrap(), [BigInt::from(-7), BigInt::from(10).pow(40)]);
}

#[test]
fn powers_of_an_algebraic_q() {
    let k = number_field("x^2 - x - 1");
    assert_eq!(poly(&k, "(x - w^30)*(x*w^4 - 1)*(x + w)").power_roots(&k.generator()).unwrap(), [-4, 30]);
    let k = number_field("x^2 + x + 1");
    assert!(poly(&k, "x - 1").power_roots(&-k.generator()).unwrap_err().to_string().contains("root of unity"));
}

/// The oracle is Euclid's algorithm. The cofactors hold conjugate factors, which only their norms share.
fn assert_small_gcds_are_found<K: Field>(k: &K, trials: u64) {
    for mut dice in seeds(trials).map(Dice::new) {
        let mut random = |degree: usize| {
            let term = |i| format!(" + ({} + ({})*w)*x^{i}", dice.between(-1, 1), dice.between(-1, 1));
            poly(k, &format!("x^{degree}{}", (0..degree).map(term).collect::<String>()))
        };
        let common = random(1).pow(2) * random(2);
        let a = &common * random(26) * poly(k, "(x - w)*(x - 2)^2");
        let b = &common * random(27) * poly(k, "(x + w)*(x - 2)");
        let (mut expected, mut next) = (a.clone(), b.clone());
        while !next.is_zero() {
            let remainder = expected.div_rem(&next).unwrap().1;
            (expected, next) = (next, remainder.monic());
        }
        assert!(expected.degree() >= Some(5));
        assert_eq!(a.gcd(&b), expected.monic());
    }
}

#[test]
fn small_gcds_of_long_polynomials_over_extensions() {
    assert_small_gcds_are_found(&number_field("x^2 - 2"), 3);
    assert_small_gcds_are_found(&number_field("x^3 - x - 1"), 2);
}
