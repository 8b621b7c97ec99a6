//! Factors that lie past a cap, behind a prime that the crate uses, or in a field that does not describe itself.

use indicial::factor::Factorable;
use indicial::prelude::*;

use crate::common::*;

const FIRST_LARGE_PRIME: &str = "(2^62 - 57)";

/// The operator over Q whose solutions are those of an operator over a quadratic field and of its conjugate.
fn with_conjugate<A: Factorable<Field = Rationals>>(algebra: &A, minimal: &str, text: &str) -> Operator<A> {
    let extended = algebra.extend(&number_field(minimal));
    let [first, second] = [text, &text.replace('w', "(-w)")].map(|text| op(&extended, text));
    op(algebra, &first.lclm(&second, &limits()).unwrap().to_string())
}

#[test]
fn conjugate_factors_behind_a_long_orbit() {
    for distance in [3, 59, 60, 61, 200] {
        let text = format!("(S^2 - (2*x^2+3*x-5/2)*S + (x^2+x/2-2)^2 - 1/2)*(x^2+1)*((x+{distance})^2+1)");
        let found = factor::algebraic_right_factors(&op(&S, &text), &limits()).unwrap();
        assert_eq!((found.count(), found.complete), (2, true), "{distance}");
    }
}

fn large_number(dice: &mut Dice) -> String {
    let scale = dice.pick(&["1", "1", "2^64", "10^40", FIRST_LARGE_PRIME, "1/3^50"]);
    format!("({}*{scale})", dice.pick(&[-3, -2, -1, 1, 2, 5]))
}

/// Two factors that σ moves into each other in few or in very many steps.
fn distant_places(symbol: &str, dice: &mut Dice) -> String {
    let (c, steps) = (dice.between(1, 3), dice.pick(&[1, 7, 59, 61, 62, 75]));
    let place = dice.pick(&["(T^2 + C)", "(T^2 + C)", "(2*T + C)"]).replace('C', &c.to_string());
    let moved = match symbol {
        "S" => format!("(x + {steps})"),
        "Q" => format!("(2^{steps}*x)"),
        _ => format!("(x + 10^{steps})"),
    };
    format!("{}*{}", place.replace('T', "x"), place.replace('T', &moved))
}

/// Large coefficients can put two singular points a huge whole number of steps apart.
fn unless_too_large<T>(outcome: Result<T, Error>) -> Option<T> {
    outcome.inspect_err(|error| assert!(error.to_string().contains("exceeds"), "{error}")).ok()
}

/// An operator times a function on the right has the old solutions, divided by that function.
fn planted_factors_are_found<A: Factorable<Field = Rationals>>(algebra: &A) {
    let (g, mut counts) = (algebra.symbol(), [0, 0]);
    for mut dice in seeds(8).map(Dice::new) {
        let [a, b] = [(); 2].map(|()| large_number(&mut dice));
        let places = op(algebra, &distant_places(g, &mut dice));
        let planted = op(algebra, &format!("({}*x + 1)*{g} - {a}*x - {b}", dice.between(0, 2))) * &places;
        let operator = op(algebra, &format!("{g}^2 - {b}*x")) * &planted;
        let found = unless_too_large(factor::right_factors(&operator, &limits()));
        assert!(found.as_ref().is_none_or(|found| *found == [planted.monic()]), "{operator}");
        counts[usize::from(found.is_some())] += 1;

        let minimal = dice.pick(&["x^2 - 2", "x^2 + 1", "x^2 - 2^65"]);
        let conjugate = dice.pick(&["G - x - w", "G - x^2 - x/2 - w", "G - w*x - A", "(x + w)*G - A*x - 1"]);
        let operator = with_conjugate(algebra, minimal, &conjugate.replace('G', g).replace('A', &a)) * &places;
        let found = unless_too_large(factor::algebraic_right_factors(&operator, &limits())).filter(|all| all.complete);
        assert!(found.as_ref().is_none_or(|found| found.count() == 2), "{operator}");
        counts[usize::from(found.is_some())] += 1;
    }
    println!("{g}: {counts:?} operators were left open, and had their factors found");
    assert!(counts[0] * 3 < counts[1]);
}

#[test]
fn planted_differential_factors() {
    planted_factors_are_found(&D);
}

#[test]
fn planted_shift_factors() {
    planted_factors_are_found(&S);
}

#[test]
fn planted_q_factors() {
    planted_factors_are_found(&q_numeric("2"));
}

#[test]
fn an_operator_that_degenerates_modulo_a_prime() {
    let found = factor::irreducibles(&op(&S, &format!("S^4 - {FIRST_LARGE_PRIME}*x")), &limits()).unwrap();
    assert_eq!((found.factors.len(), found.complete), (1, true));
}

/// An extension that leaves `generators` at its default.
#[derive(Clone, Debug, PartialEq)]
struct Anonymous<K: Field>(Extension<K>);

impl<K: Field> Field for Anonymous<K> {
    type Element = Polynomial<K>;
    fn zero(&self) -> Polynomial<K> {
        self.0.zero()
    }
    fn one(&self) -> Polynomial<K> {
        self.0.one()
    }
    fn add(&self, a: &Polynomial<K>, b: &Polynomial<K>) -> Polynomial<K> {
        a + b
    }
    fn neg(&self, a: &Polynomial<K>) -> Polynomial<K> {
        -a
    }
    fn mul(&self, a: &Polynomial<K>, b: &Polynomial<K>) -> Polynomial<K> {
        self.0.mul(a, b)
    }
    fn inverse(&self, a: &Polynomial<K>) -> Option<Polynomial<K>> {
        self.0.inverse(a)
    }
    fn format(&self, a: &Polynomial<K>) -> String {
        self.0.format(a)
    }
    fn characteristic(&self) -> u64 {
        self.0.characteristic()
    }
    fn make_primitive(&self, vector: &mut [Polynomial<K>]) -> Polynomial<K> {
        self.0.make_primitive(vector)
    }
    fn poly_gcd(&self, a: &[Polynomial<K>], b: &[Polynomial<K>]) -> Vec<Polynomial<K>> {
        self.0.poly_gcd(a, b)
    }
}

impl IntegerRoots for Anonymous<Rationals> {
    fn components(&self, elements: &[Polynomial<Rationals>]) -> Vec<Vec<BigRational>> {
        self.0.components(elements)
    }
}

impl<K: Factorization> Factorization for Anonymous<K> {
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>, Error> {
        let factors = self.0.factor_separable(&p.map(&self.0, Clone::clone))?;
        Ok(factors.iter().map(|factor| factor.map(self, Clone::clone)).collect())
    }
    fn cardinality(&self) -> Option<indicial::BigUint> {
        self.0.cardinality()
    }
}

/// The operator of y' = (i + x·j)·y in the quaternions. They have no zero divisors over Q, but do over Q(√-2).
#[test]
fn a_field_without_generators_is_not_taken_for_q() {
    let operator = with_conjugate(&D, "x^2 + 1", "x*D^2 - D + x^3 + x + w");
    let found = factor::irreducibles(&operator, &limits()).unwrap();
    assert_eq!((found.factors.len(), found.complete), (1, true));
    let algebra = Differential::new(Anonymous(number_field("x^2 + 2")));
    let found = factor::irreducibles(&op(&algebra, &operator.to_string()), &limits()).unwrap();
    assert_eq!(found.complete, found.factors.len() == 2);
}

#[test]
fn a_finite_field_without_generators_refuses_what_it_cannot_reach() {
    let three = PrimeField::new(3).unwrap();
    let nine = Anonymous(Extension::new(&Polynomial::from_integers(&three, &[1, 0, 1]), "w").unwrap());
    let larger = Extension::new(&Polynomial::from_integers(&nine, &[1, -1, 0, 1]), "v").unwrap();
    let error = Polynomial::from_integers(&larger, &[1, 0, 1]).factor().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}
