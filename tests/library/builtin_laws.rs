//! Every built-in instance goes through the law kit.

use indicial::prelude::*;
use indicial::{CompactRationals, NumField, NumberField, Tower, algebra_laws, basis_laws, field_laws};

use crate::common::*;

fn prime(p: u64) -> PrimeField {
    PrimeField::new(p).unwrap()
}

fn mixed_tower() -> Tower<Rationals> {
    let with_root = Tower::from(Extension::new(&poly(&Tower::new(Rationals), "2*x^2 - 3"), "w").unwrap());
    with_root.with_symbol("a")
}

fn field_of_eight() -> Extension<PrimeField> {
    Extension::new(&poly(&prime(2), "x^3 + x + 1"), "w").unwrap()
}

field_laws!(rationals, Rationals, integer_roots, factorization);
field_laws!(compact, CompactRationals, integer_roots, factorization);
field_laws!(adapter, NumField::<BigRational>::new(), integer_roots, factorization);
field_laws!(modulo_two, prime(2), factorization);
field_laws!(modulo_large, prime((1 << 63) - 25), factorization);
field_laws!(modulo_for_transforms, prime((1 << 50) - (7 << 26) + 1), factorization);
field_laws!(one_symbol, RationalFunctions::new(Rationals, "t"), integer_roots, factorization);
field_laws!(symbol_modulo_three, RationalFunctions::new(prime(3), "t"), factorization);
field_laws!(cubic_field, number_field("2*x^3 - x - 3"), integer_roots, factorization);
field_laws!(
    number_field_on_integers,
    NumberField::new(&poly(&Rationals, "3*x^5 - x - 1"), "w").unwrap(),
    integer_roots,
    factorization
);
field_laws!(finite_extension, field_of_eight(), factorization);
field_laws!(two_symbols, Tower::new(Rationals).with_symbol("a").with_symbol("b"), integer_roots, factorization);
field_laws!(root_and_symbol, mixed_tower(), integer_roots, factorization);

algebra_laws!(differential, D);
algebra_laws!(shift, S);
algebra_laws!(q_number, q_numeric("-1/3"));
algebra_laws!(q_symbol, q_symbolic());
algebra_laws!(shift_modulo_a_prime, Shift::new(prime(101)));

basis_laws!(d_power, D, Power, series_solutions, polynomial_solutions);
basis_laws!(s_falling, S, Falling, series_solutions, polynomial_solutions);
basis_laws!(s_binomial, S, Binomial, series_solutions, polynomial_solutions);
basis_laws!(q_number_power, q_numeric("2"), Power, series_solutions, polynomial_solutions);
basis_laws!(q_number_falling, q_numeric("-1/3"), QFalling, series_solutions, polynomial_solutions);
basis_laws!(q_symbol_power, q_symbolic(), Power, series_solutions, polynomial_solutions);
basis_laws!(q_symbol_falling, q_symbolic(), QFalling, series_solutions, polynomial_solutions);
basis_laws!(
    d_with_parameter,
    Differential::new(RationalFunctions::new(Rationals, "t")),
    Power,
    series_solutions,
    polynomial_solutions
);
basis_laws!(
    s_with_parameter,
    Shift::new(RationalFunctions::new(Rationals, "t")),
    Falling,
    series_solutions,
    polynomial_solutions
);
basis_laws!(s_modulo_a_prime, Shift::new(prime(101)), Falling);

#[cfg(feature = "gmp")]
mod gmp {
    use indicial::GmpRationals;
    use indicial::laws::{self, AnyOperator};

    use super::*;

    field_laws!(rationals, GmpRationals, integer_roots, factorization);
    field_laws!(one_symbol, RationalFunctions::new(GmpRationals, "t"), integer_roots, factorization);
    algebra_laws!(differential, Differential::new(GmpRationals));
    algebra_laws!(shift, Shift::new(GmpRationals));
    basis_laws!(d_power, Differential::new(GmpRationals), Power, series_solutions, polynomial_solutions);
    basis_laws!(s_falling, Shift::new(GmpRationals), Falling, series_solutions, polynomial_solutions);
    basis_laws!(q_power, QShift::symbolic(GmpRationals), Power, series_solutions, polynomial_solutions);

    fn transcript<K: IntegerRoots>(k: K, [a, b]: &[AnyOperator; 2]) -> Result<Vec<String>, Error> {
        let algebra = Differential::new(k.clone());
        let (a, b) = (a.build(&algebra), b.build(&algebra));
        let mut lines = vec![a.lclm(&b, &limits())?.to_string(), (&a * &b).induce(&Power)?.to_string()];
        for series in solve::laurent(&(a * b), &Power, End::Ascending, &limits())?.basis {
            lines.extend(series.coefficients(60)?.iter().map(|c| k.format(c)));
        }
        Ok(lines)
    }

    #[test]
    fn the_backends_agree() {
        laws::check(|pair: &[AnyOperator; 2]| {
            ensure!(transcript(Rationals, pair)? == transcript(GmpRationals, pair)?, "they differ on {pair:?}");
            Ok(())
        })
        .unwrap();
    }
}

/// An algebra with both a twist and a derivation: the forward difference.
#[derive(Clone, Debug, PartialEq)]
struct Difference;

impl OreAlgebra for Difference {
    type Field = Rationals;
    fn field(&self) -> &Rationals {
        &Rationals
    }
    fn symbol(&self) -> &str {
        "F"
    }
    fn sigma(&self, p: &Polynomial<Rationals>) -> Polynomial<Rationals> {
        S.sigma(p)
    }
    fn delta(&self, p: &Polynomial<Rationals>) -> Polynomial<Rationals> {
        Polynomial::x(&Rationals) * (S.sigma(p) - p)
    }
}

algebra_laws!(twist_and_derivation, Difference);

/// The adapter overrides nothing, so it takes the generic way where the rationals work modulo primes.
fn modular_paths_agree<F: OreAlgebra, G: OreAlgebra>(fast: &F, generic: &G) {
    fn transcript<A: OreAlgebra>(algebra: &A) -> [String; 4] {
        let read = |text: &str| op(algebra, &text.replace('∂', algebra.symbol()));
        let (wide, deep) = (read("(∂ - 2)^15 + x*∂^3/3"), read("(x + 5)^16*∂^2 - (3*x^2 - 1)^4"));
        let (a, b, common) = (read("x*∂^3 - 7*∂ + x^2"), read("(x - 4)*∂^3 + 5*∂^2 - 3"), read("(2*x + 1)*∂ - x"));
        let (a, b) = (a * &common, b * &common);
        let bezout = a.extended_gcrd(&b, &limits()).unwrap();
        // Each field has its own idea of a primitive operator, so the scalar factor is taken out.
        let unit = |of: &Operator<A>| {
            Operator::from_rational_functions(algebra, &[of.coefficient(of.order().unwrap()).inverse().unwrap()])
        };
        let (lclm, scale) = (a.lclm(&b, &limits()).unwrap(), unit(&bezout.gcrd));
        [wide * deep, &scale * bezout.gcrd, scale * &bezout.cofactors[0], unit(&lclm) * lclm]
            .map(|operator| operator.to_string())
    }
    // The fields also print fractions differently, so the texts are read back.
    assert_eq!(transcript(fast).map(|text| op(fast, &text)), transcript(generic).map(|text| op(fast, &text)));
}

#[test]
fn modular_operator_arithmetic_agrees_with_the_generic_one() {
    let plain = NumField::<BigRational>::new();
    modular_paths_agree(&D, &Differential::new(plain.clone()));
    modular_paths_agree(&S, &Shift::new(plain.clone()));
    modular_paths_agree(&q_numeric("-2"), &QShift::new(plain.clone(), plain.integer(-2)).unwrap());
}
