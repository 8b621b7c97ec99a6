use indicial::prelude::*;

pub const D: Differential<Rationals> = Differential::new(Rationals);
pub const S: Shift<Rationals> = Shift::new(Rationals);

pub fn limits() -> Limits {
    Limits::default()
}

pub fn q_symbolic() -> QShift<RationalFunctions<Rationals>> {
    QShift::symbolic(Rationals)
}

pub fn q_numeric(q: &str) -> QShift<Rationals> {
    QShift::new(Rationals, q.parse().unwrap()).unwrap()
}

pub fn op<A: OreAlgebra>(algebra: &A, text: &str) -> Operator<A> {
    Operator::parse(algebra, text).unwrap()
}

pub fn eq<A: OreAlgebra>(algebra: &A, text: &str) -> Equation<A> {
    Equation::parse(algebra, text).unwrap()
}

/// The coefficients and the right side, divided by the leading coefficient.
pub fn monic<A: OreAlgebra>(equation: &Equation<A>) -> String {
    let coefficients = equation.operator().numerators();
    let divided =
        |p: &Polynomial<_>| RationalFunction::new(p.clone(), coefficients.last().unwrap().clone()).unwrap().to_string();
    Vec::from_iter(coefficients.iter().chain([equation.right()]).map(divided)).join(", ")
}

pub fn formula(text: &str) -> indicial::syntax::Formula {
    indicial::syntax::Formula::read(text, Some("x"), &[], &limits()).unwrap()
}

pub fn poly<K: Field>(k: &K, text: &str) -> Polynomial<K> {
    formula(text).polynomial(k).unwrap()
}

pub fn values<K: Field>(k: &K, list: &str) -> Vec<K::Element> {
    list.split(',').map(|text| formula(text).value(k).unwrap()).collect()
}

pub fn texts<T: ToString>(items: &[T]) -> Vec<String> {
    items.iter().map(T::to_string).collect()
}

pub fn number_field(minimal: &str) -> Extension<Rationals> {
    Extension::new(&poly(&Rationals, minimal), "w").unwrap()
}

/// Fails a property with the formatted text unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($text:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($text)*).into());
        }
    };
}
pub(crate) use ensure;

/// One test for each algebra, from a function that is generic over them.
macro_rules! for_each_algebra {
    ($property:ident) => {
        mod $property {
            use $crate::common::*;
            #[test]
            fn differential() {
                super::$property(&D).unwrap();
            }
            #[test]
            fn shift() {
                super::$property(&S).unwrap();
            }
            #[test]
            fn q_two() {
                super::$property(&q_numeric("2")).unwrap();
            }
            #[test]
            fn q_symbol() {
                super::$property(&q_symbolic()).unwrap();
            }
        }
    };
}
pub(crate) use for_each_algebra;

/// The seeds of a property test. `INDICIAL_TRIALS=100` makes each such test 100 times as long.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("INDICIAL_TRIALS").map_or(1, |factor| factor.parse().unwrap())
}

/// Seeded choices.
pub struct Dice(quickcheck::Gen);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(quickcheck::Gen::from_size_and_seed(10, seed))
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        self.0.choose(items).unwrap().clone()
    }

    pub fn word(&mut self) -> u64 {
        (0..8).fold(0, |word, _| word << 8 | u64::from(<u8 as quickcheck::Arbitrary>::arbitrary(&mut self.0)))
    }

    pub fn between(&mut self, least: i64, most: i64) -> i64 {
        self.pick(&Vec::from_iter(least..=most))
    }
}
