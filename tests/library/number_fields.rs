//! Number fields on integer vectors against an extension of the adapter, which computes on fractions.

use indicial::prelude::*;
use indicial::{NumField, NumberField, Tower};

use crate::common::*;

/// Inverses, a gcd that takes several of Euclid's steps, a division, a kernel and factors.
fn transcript<K: Factorization>(k: &K, seed: u64) -> Vec<String> {
    let (mut dice, w) = (Dice::new(seed), k.generators()[0].1.clone());
    let mut element = || {
        let coordinates = Polynomial::from_integers(k, &[(); 6].map(|()| dice.between(-4, 4)));
        k.div(&coordinates.evaluate(&w), &k.integer(dice.between(1, 3))).unwrap()
    };
    let [a, b, common] =
        [3, 3, 2].map(|length| Polynomial::new(k, (0..length).map(|_| element()).chain([k.one()]).collect()));
    let rows = [(); 2].map(|()| vec![element(), element(), element()]);
    let (quotient, remainder) = (&a * &b).div_rem(&poly(k, "2*x^2 - 3")).unwrap();
    let mut scalars = k.kernel(&rows, 3).concat();
    scalars.extend(k.inverse(&element()));
    let polynomials =
        [(&a * &common).gcd(&(&b * &common)), quotient, remainder, a.shift(&w), Polynomial::new(k, scalars)];
    let factors = (poly(k, "x - w") * poly(k, "x + w + 1")).factor().unwrap();
    [texts(&polynomials), vec![factors.len().to_string()]].concat()
}

#[test]
fn all_three_forms_agree_with_the_generic_extension() {
    for (seed, minimal) in seeds(4).zip(["3*x^2 + x - 5", "x^3 - 2", "2*x^5 - 4*x + 1", "x^6 + x^3 + 1"].iter().cycle())
    {
        let expected = transcript(&Extension::new(&poly(&NumField::<BigRational>::new(), minimal), "w").unwrap(), seed);
        assert_eq!(transcript(&number_field(minimal), seed), expected);
        assert_eq!(transcript(&NumberField::new(&poly(&Rationals, minimal), "w").unwrap(), seed), expected);
        assert_eq!(
            transcript(&Tower::from(Extension::new(&poly(&Tower::new(Rationals), minimal), "w").unwrap()), seed),
            expected
        );
    }
}

#[test]
fn primes_that_divide_a_norm_or_the_discriminant_do_not_mislead() {
    let large = "1125899437080577*1125899302862849";
    for minimal in ["x^5 - 2".to_owned(), format!("x^5 - {large}"), format!("{large}*x^5 - 2")] {
        let k = NumberField::new(&poly(&Rationals, &minimal), "w").unwrap();
        let read = |text: &str| poly(&k, &text.replace('P', large));
        let number = read("P*w^4 + P*w + w^2").coefficient(0);
        assert!(k.is_one(&k.mul(&number, &k.inverse(&number).unwrap())));
        for common in ["x^2 + w*x + 1", "P*x^2 + w^3*x + 1", "x^2 + w^4/(P)"].map(read) {
            assert_eq!((read("x^2 + w") * &common).gcd(&(read("x^2 + w + P") * &common)), common.monic());
        }
    }
}
