//! The flat field of parameters against the nested fields, and its modular methods against the generic ones.

use indicial::prelude::*;
use indicial::{NumField, Tower};

use crate::common::*;

fn with_symbols<K: Field>(ground: K, names: &str) -> Tower<K> {
    names.split(' ').fold(Tower::new(ground), |k, name| k.with_symbol(name))
}

/// The adapter shows no integers, so its tower has a storey for each symbol and takes no modular path.
fn generic(names: &str) -> Tower<NumField<BigRational>> {
    with_symbols(NumField::new(), names)
}

/// The texts of random elements, each made from earlier ones, so that denominators share factors in every way.
fn transcript<K: Field>(k: &K, seed: u64) -> Vec<String> {
    let mut dice = Dice::new(seed);
    let mut pool = values(k, "a, b, 2/3, a + 1, a^2 - 1, 2*a*b - 2*b, b - a, b^2 - a^2, 1/(a + 1)^2");
    for _ in 0..14 {
        let [u, v, w] = [(); 3].map(|()| dice.pick(&pool));
        let next = match dice.between(0, 6) {
            0 => k.add(&u, &v),
            1 => k.sub(&u, &v),
            2 => k.mul(&u, &v),
            3 => k.dot([(&u, &v), (&w, &w), (&v, &k.integer(-3))].into_iter()),
            4 => k.make_primitive(&mut [u, v, w]),
            _ => k.div(&u, &v).unwrap_or(w),
        };
        pool.extend((k.format(&next).len() < 150).then_some(next));
    }
    pool.iter().map(|a| format!("{}, of size {}", k.format(a), k.nested_size(a))).collect()
}

#[test]
fn it_computes_and_prints_as_the_nested_fields_do() {
    let nested = RationalFunctions::new(RationalFunctions::new(Rationals, "a"), "b");
    for seed in seeds(60) {
        assert_eq!(transcript(&with_symbols(Rationals, "a b"), seed), transcript(&nested, seed), "seed {seed}");
    }
}

#[test]
fn factors_come_in_the_order_of_the_nested_fields() {
    fn order<K: Factorization>(k: &K, roots: &str) -> Vec<String> {
        let product = values(k, roots).iter().fold(Polynomial::one(k), |p, root| p * Polynomial::with_root(k, root));
        product.factor().unwrap().iter().map(|(factor, _)| factor.to_string()).collect()
    }
    let nested = RationalFunctions::new(RationalFunctions::new(RationalFunctions::new(Rationals, "a"), "b"), "c");
    for roots in ["-c, -b, a, 1000", "2*c, b + 1, a/b", "a^3, c/2, 1/(a - 1), b*c"] {
        assert_eq!(order(&with_symbols(Rationals, "a b c"), roots), order(&nested, roots), "{roots}");
    }
    assert_eq!(order(&with_symbols(Rationals, "a b"), "-b, a"), ["x - a", "x + b"]);
}

#[test]
fn a_series_with_factored_denominators_specializes_to_the_series_over_q() {
    let heun = "x*(x-1)*(x-a)*D^2 + (c*(x-1)*(x-a) + x*(x-a) + (u-c)*x*(x-1))*D + (c+2)*u*x - a";
    for (text, count) in [(heun, 9), ("(x + a)*x*D^2 + c*(a - x^2)*D + (c + 1)*(c + 3)*x", 12)] {
        fn terms<K: IntegerRoots>(k: &K, text: &str, count: usize) -> Vec<String> {
            let solutions = solve::laurent(&op(&Differential::new(k.clone()), text), &Power, End::Ascending, &limits());
            solutions.unwrap().basis[0].coefficients(count).unwrap().iter().map(|c| k.format(c)).collect()
        }
        let specialized = |text: &str| text.replace('a', "(3/7)").replace('c', "(5/2)").replace('u', "(-4)");
        let symbolic = terms(&with_symbols(Rationals, "a c u"), text, count).join(",");
        assert_eq!(
            values(&Rationals, &specialized(&symbolic)),
            values(&Rationals, &terms(&Rationals, &specialized(text), count).join(","))
        );
    }
}

#[test]
fn interpolated_multiples_and_divisors_agree_with_the_generic_ones() {
    fn results<K: Field>(k: K, generator: &str) -> [String; 2] {
        let q = k.generators()[0].1.clone();
        let algebra = match generator {
            "D" => indicial::algebras::Standard::Differential(Differential::new(k)),
            "S" => indicial::algebras::Standard::Shift(Shift::new(k)),
            _ => indicial::algebras::Standard::QShift(QShift::new(k, q).unwrap()),
        };
        let read = |text: &str| op(&algebra, &text.replace('∂', generator));
        let (a, b, common) = (read("∂^2 + a*x"), read("∂^2/2 + ∂ - 3*x"), read("(x + a)*∂ - 1"));
        let gcrd = (read("∂^3 + x") * &common).gcrd(&(read("∂^3 - a*∂ + 1") * &common), &limits()).unwrap();
        [a.lclm(&b, &limits()).unwrap(), gcrd].map(|operator| operator.monic().to_string())
    }
    let k = with_symbols(Rationals, "a");
    for generator in ["D", "S", "Q"] {
        let algebra = Differential::new(k.clone());
        let read = |texts: [String; 2]| texts.map(|text| op(&algebra, &text.replace(generator, "D")));
        assert_eq!(read(results(k.clone(), generator)), read(results(generic("a"), generator)), "{generator}");
    }
}

#[test]
fn common_multiples_in_many_parameters_have_the_least_order_and_both_divisors() {
    let large = "1125899437080577*1125899302862849";
    let pairs = [
        // Dense, then sparse; then with a common factor, and with one only modulo the first two primes.
        ("(a + b*x)*D^2 + (c + x)*D + a - c".to_owned(), "(x + 1)*D^2 + (a + b + c)*D + b*x - 1".to_owned(), 4),
        ("D^2 + a^7*b*x*D + c*d^5".to_owned(), "e*D^2 + f^6*x - g*h^4/a".to_owned(), 4),
        ("(D^2 + a)*(D - b*x)".to_owned(), "(c*D + x)*(D - b*x)".to_owned(), 4),
        ("D^2 + a*x*D + b".to_owned(), format!("D^2 + a*x*D + b + {large}*c*x"), 4),
    ];
    let algebra = Differential::new(with_symbols(Rationals, "a b c d e f g h"));
    for (a, b, order) in pairs {
        let (a, b) = (op(&algebra, &a), op(&algebra, &b));
        let multiple = a.lclm(&b, &limits()).unwrap();
        assert_eq!(multiple.order(), Some(order));
        assert!([a, b].iter().all(|divisor| multiple.right_divide(divisor, &limits()).unwrap().remainder.is_zero()));
    }
}

#[test]
fn a_common_right_factor_is_divided_out_of_an_lclm_and_put_back() {
    let algebra = Shift::new(with_symbols(Rationals, "a b"));
    let [a, b, common] = ["(x + a)*S - b", "b*S + x^2", "(a*x + 1)*S^2 + b*x"].map(|text| op(&algebra, text));
    let multiple = (&a * &common).lclm(&(&b * &common), &limits()).unwrap();
    assert_eq!(multiple.order(), Some(4));
    assert!([a, b].iter().all(|left| multiple.right_divide(&(left * &common), &limits()).unwrap().remainder.is_zero()));
}

#[test]
fn a_dense_kernel_is_the_planted_one() {
    let k = with_symbols(Rationals, "a b c");
    let (mut dice, entries) = (Dice::new(0), values(&k, "a, b - 1, 2*c + a, 1/a, a*b + 3, 5, c^2, -7/2"));
    let relation = values(&k, "a/(b + c), 1/2, c^3 - a, 0, 1/(a*b - 1)");
    let mut rows: Vec<Vec<_>> = (0..6).map(|_| (0..5).map(|_| dice.pick(&entries)).collect()).collect();
    assert!(k.kernel(&rows, 5).is_empty());
    rows.iter_mut().for_each(|row| row.push(k.neg(&k.dot(row.iter().zip(&relation)))));
    assert_eq!(k.kernel(&rows, 6), [[relation, vec![k.one()]].concat()]);
}
