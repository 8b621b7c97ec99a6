//! The standard traits, text, iterators and serde, as a caller uses them.

use std::collections::HashSet;
use std::fmt::Debug;
use std::hash::{BuildHasher, Hash, RandomState};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicial::prelude::*;
use indicial::{Bivariate, NumField, Tower};
use num_traits::{One, Zero};

use crate::common::*;

type Poly = Polynomial<Rationals>;
type Function = RationalFunction<Rationals>;
type Op = Operator<Differential<Rationals>>;

fn function(text: &str) -> Function {
    text.parse().unwrap()
}

fn scalar<K: Field>(k: &K, dice: &mut Dice) -> K::Element {
    let mut part = || {
        k.generators().iter().fold(k.integer(dice.between(-3, 3)), |sum, (_, generator)| {
            k.add(&sum, &k.mul(&k.integer(dice.pick(&[0, 0, 1, -2])), &k.pow(generator, dice.pick(&[1, 2]))))
        })
    };
    k.div(&part(), &part()).unwrap_or_else(|| k.zero())
}

fn polynomial<K: Field>(k: &K, dice: &mut Dice) -> Polynomial<K> {
    Polynomial::new(k, (0..dice.between(0, 3)).map(|_| scalar(k, dice)).collect())
}

/// One value of each type that has a text.
type Sample<A, K> = (Polynomial<K>, RationalFunction<K>, Bivariate<K>, Operator<A>, Equation<A>);

fn sample<A: OreAlgebra>(algebra: &A, seed: u64) -> Sample<A, A::Field> {
    let (k, dice) = (algebra.field(), &mut Dice::new(seed));
    let [p, q, r, s] = [(); 4].map(|()| polynomial(k, dice));
    let f = RationalFunction::new(p.clone(), q.clone()).unwrap_or_else(|_| RationalFunction::x(k));
    let operator = Operator::function(algebra, &f) + Operator::new(algebra, vec![Polynomial::zero(k), r.clone()]);
    let equation = Equation::new(&operator, &s.clone().into());
    (p, f, Bivariate::new(k, vec![q, r, s]), operator, equation)
}

/// Runs a property in each algebra, and over each sort of field.
macro_rules! everywhere {
    ($property:ident) => {
        for seed in seeds(25) {
            $property(&D, seed);
            $property(&S, seed);
            $property(&q_symbolic(), seed);
            $property(&Shift::new(PrimeField::new(7).unwrap()), seed);
            $property(&Differential::new(number_field("x^3 - 2")), seed);
            $property(&Differential::new(tower()), seed);
        }
    };
}

fn tower() -> Tower<Rationals> {
    let ground = Tower::new(Rationals);
    Tower::from(Extension::new(&poly(&ground, "x^2 + 1"), "i").unwrap()).with_symbol("a")
}

#[test]
fn what_is_printed_reads_back() {
    fn property<A: OreAlgebra>(algebra: &A, seed: u64) {
        let (k, (p, f, b, operator, equation)) = (algebra.field(), sample(algebra, seed));
        assert_eq!(Polynomial::parse(k, &p.to_string()).as_ref(), Ok(&p));
        assert_eq!(Polynomial::parse_in(k, "n", &p.format("n")), Ok(p));
        assert_eq!(RationalFunction::parse(k, &f.to_string()).as_ref(), Ok(&f));
        assert_eq!(RationalFunction::parse_in(k, "tau", &f.format("tau")), Ok(f));
        assert_eq!(Bivariate::parse(k, &b.to_string()), Ok(b));
        assert_eq!(Operator::parse(algebra, &operator.to_string()).as_ref(), Ok(&operator));
        assert_eq!(Equation::parse(algebra, &equation.to_string()).ok(), (!operator.is_zero()).then_some(equation));
    }
    everywhere!(property);
    for seed in seeds(25) {
        let (p, f, b, operator, _) = sample(&D, seed);
        assert_eq!((p.to_string().parse(), f.to_string().parse()), (Ok(p), Ok(f)));
        assert_eq!((b.to_string().parse(), operator.to_string().parse()), (Ok(b), Ok(operator)));
    }
    assert_eq!("y' = 1".parse(), Ok(eq(&D, "D = 1")));
    assert_eq!("0".parse(), Ok(Op::default()));
}

#[test]
fn names_that_the_reader_doubts_read_back() {
    for name in ["e", "ab", "a1", "gamma", "α", "D", "y", "rate", "a_0"] {
        let k = RationalFunctions::new(Rationals, name);
        let p = Polynomial::with_root(&k, &(k.generator() / 2 + 1)).pow(2);
        assert_eq!(Polynomial::parse(&k, &p.to_string()), Ok(p), "{name}");
    }
}

#[test]
fn other_text_is_refused() {
    let texts =
        ["", "n + 1", "x*y", "D", "x'", "1/x", "x = 1", "x, 1", "1/2x", "sin(x)", "x + O(x^2)", "2^x", "x^(1/2)"];
    for text in texts.into_iter().chain(["Note: x", "x +", "f(x)", "x2", "x!", "x\n1", "y - y", "x[2]"]) {
        assert!(text.parse::<Poly>().is_err(), "{text}");
    }
    let error = "x + 2*n".parse::<Poly>().unwrap_err();
    assert_eq!(error.to_string(), "n is neither the variable x nor an element of the field");
    assert_eq!(error.span(), Some(6..7));
    assert_eq!("sin(x)".parse::<Poly>().unwrap_err().to_string(), "expected a polynomial over this field");
    assert!(Polynomial::parse_in(&Rationals, "n", "x").is_err());
    assert!(Polynomial::parse_in(&Rationals, "", "1").is_err());
    assert!(Polynomial::parse(&RationalFunctions::new(Rationals, "x"), "x").is_err());
    assert!(Bivariate::parse_in(&Rationals, ["u", "u"], "u").is_err());
    assert!("x + z".parse::<Bivariate<Rationals>>().is_err());
}

#[test]
fn equal_values_hash_equally() {
    fn same<T: Eq + Hash + Debug>(a: T, b: T) {
        let state = RandomState::new();
        assert_eq!((&a, state.hash_one(&a)), (&b, state.hash_one(&b)));
    }
    fn property<A: OreAlgebra<Field: Field<Element: Eq + Hash>>>(algebra: &A, seed: u64) {
        let ((p, f, b, operator, equation), (q, g, c, other, _)) = (sample(algebra, seed), sample(algebra, seed + 1));
        same(&p + &q - q, p);
        same((&f * &g).checked_div(&g).unwrap_or(f.clone()), f);
        same(&b - &c + c, b);
        same(Equation::new(equation.operator(), &equation.right().into()), equation);
        same(&operator + &other - other, operator);
    }
    everywhere!(property);
    let fraction = |a: BigInt, b: BigInt| Poly::constant(&Rationals, BigRational::new_raw(a, b));
    same(fraction(2.into(), (-4).into()), fraction((-1).into(), 2.into()));
    let long = fraction(BigInt::from(3).pow(40_000), BigInt::from(2).pow(60_000));
    same(long.clone(), long);
    same(tower(), tower());
    same(number_field("2*x^2 - 4"), number_field("x^2 - 2"));
    same(RationalFunctions::new(Rationals, "q"), q_symbolic().field().clone());
    same(PrimeField::new(7), PrimeField::new(7));
    same(PrimeField::new(8), PrimeField::new(8));
    same(NumField::<BigRational>::new(), NumField::default());
    let (a, b) = (op(&D, "D^2 - 1"), op(&D, "x*D - 1"));
    same(a.right_divide(&b, &limits()), a.right_divide(&b, &limits()));
    same(a.extended_gcrd(&b, &limits()), a.extended_gcrd(&b, &limits()));
    let state = RandomState::new();
    assert_eq!(HashSet::<u64>::from_iter((1..50).map(|n| state.hash_one(&a * n))).len(), 49);
}

#[test]
fn assignments_and_integers_agree_with_the_plain_operators() {
    macro_rules! check {
        ($a:expr, $b:expr) => {{
            let (a, b, mut value) = ($a, $b, $a);
            value += &b;
            value *= b.clone();
            value -= &a;
            value *= 2;
            value -= 3;
            assert_eq!(value, 2 * ((&a + &b) * &b - &a) - 3);
            assert_eq!(1 - &a, -(a - 1));
        }};
    }
    let (first, second) = (sample(&D, 3), sample(&D, 4));
    check!(first.0.clone() + Poly::x(&Rationals), second.0 + 5);
    check!(first.1.clone() + function("1/x"), second.1 + 5);
    check!(first.2.clone() + Bivariate::y(&Rationals), second.2 + 5);
    check!(op(&D, "x*D + 1"), op(&D, "D - x"));

    let mut f = function("x^2 - 1");
    f /= function("x + 1");
    f /= 2;
    assert_eq!((3 / &f, &f / &f, f / 2), (function("6/(x - 1)"), 1.into(), function("(x - 1)/4")));
    let mut series = Series::from_polynomial(&poly(&Rationals, "1 + x"), End::Ascending);
    series *= series.clone();
    assert_eq!(series.coefficients(4).unwrap(), values(&Rationals, "1, 2, 1, 0"));
}

#[test]
#[should_panic(expected = "division by zero")]
fn dividing_by_zero_panics() {
    let _ = RationalFunction::x(&PrimeField::new(7).unwrap()) / 14;
}

#[test]
fn sums_and_products_keep_the_order() {
    let factors = Vec::from_iter((1..=7).map(|n| op(&D, &format!("x*D^{} + {n}*x", n % 3))));
    assert_eq!(factors.iter().product::<Op>(), factors.iter().fold(Op::from(1), |product, factor| product * factor));
    assert_eq!(factors.iter().fold(Op::default(), |sum, term| sum + term), factors.into_iter().sum());
    assert_eq!(
        (1..=4).map(|n| function("x") + n).map(|f| 1 / (&f * (&f + 1))).sum::<Function>(),
        function("4/(x+1)/(x+5)")
    );
    assert!(Zero::is_zero(&std::iter::empty::<Poly>().sum::<Poly>()));
    assert!(One::is_one(&std::iter::empty::<&Op>().product::<Op>()));
    assert_eq!(num_traits::pow(Bivariate::y(&Rationals), 0), One::one());
    assert_eq!(<Function as Zero>::zero(), Function::default());
}

#[test]
fn conversions_and_parts() {
    let p = poly(&Rationals, "2*x^3 - 4*x");
    assert_eq!(p.clone().into_iter().collect::<Poly>(), p);
    assert_eq!(Poly::sum(&Rationals, p.terms().map(|(i, c)| Poly::monomial(&Rationals, c.clone(), i))), p);
    assert_eq!(Poly::try_from(Function::from(&p)).as_ref(), Ok(&p));
    assert!(Poly::try_from(function("1/x")).is_err());
    assert_eq!(Op::from(p.clone()), Op::from(Function::from(&p)));
    assert_eq!(Bivariate::from(p.clone()).to_string(), p.to_string());
    let operator = op(&D, "D^2/x + x");
    assert_eq!(Op::from_rational_functions(&D, &operator.coefficients()), operator);
    assert_eq!(operator.terms().next_back(), Some((2, operator.leading_coefficient())));
    assert_eq!(Equation::from(&operator), operator.into());
    let twice = Bivariate::from_terms(&Rationals, [([1, 1], Rationals.one()), ([1, 1], Rationals.one())]);
    assert_eq!(twice.to_string(), "2*x*y");
}

#[test]
fn zero_is_no_trouble() {
    let (zero, x) = (Poly::default(), Poly::x(&Rationals));
    assert!([zero.lcm(&x), x.lcm(&zero), zero.lcm(&zero), zero.clone().primitive()].iter().all(Poly::is_zero));
    assert!([x.truncated(0), x.reversed(0), x.reversed(1), x.over_x_power(9)].iter().all(Poly::is_zero));
    assert_eq!((x.exact_quotient(&zero), zero.exact_quotient(&x)), (None, Some(zero.clone())));
    assert_eq!((zero.content(), zero.terms().count()), (Rationals.one(), 0));
    let zero = Function::default();
    assert_eq!([-1, 0, 2].map(|n| zero.pow(n)), [None, Some(1.into()), Some(zero.clone())]);
    assert_eq!(Function::from(-1).pow(i64::MIN), Some(1.into()));
    assert_eq!(function("1/x").scale(&Rationals.zero()), zero);
    assert_eq!((function("1/x").compose(&zero), zero.compose(&function("1/x"))), (None, Some(zero.clone())));
    assert_eq!(op(&D, "D/x").scale(&Rationals.zero()), Op::default());
    assert_eq!((Op::default().leading_coefficient(), Op::function(&D, &zero)), (zero, Op::default()));
    assert!(Bivariate::zero(&Rationals).primitive().is_zero());
    assert!(Equation::from(Op::default()).primitive().is_homogeneous());
}

#[test]
fn composition_agrees_with_values() {
    for seed in seeds(50) {
        let (f, g, point) = (sample(&D, seed).1, sample(&D, seed + 50).1, Rationals.integer(17));
        if let Some(value) = g.evaluate(&point).and_then(|inner| f.evaluate(&inner)) {
            assert_eq!(f.compose(&g).unwrap().evaluate(&point), Some(value), "{f} at {g}");
        }
    }
}

#[test]
fn coefficients_by_index_at_both_ends() {
    let k = &Rationals;
    for (end, valuation) in [End::Ascending, End::Descending].into_iter().flat_map(|end| [(end, -2), (end, 3)]) {
        let counting = Series::from_fn(k, end, valuation, |i| Rationals.integer(i as i64 + 1));
        let [finite, cut] = [Series::finite, Series::truncated].map(|make| make(k, end, valuation, values(k, "1,2,3")));
        for index in -9..=9 {
            let places = (0..5).map(|i| ((index - valuation) * end.direction() + i + 1).max(0));
            let expected = |places: &mut dyn Iterator<Item = i64>| Ok(Vec::from_iter(places.map(|n| k.integer(n))));
            assert_eq!(counting.coefficients_from(index, 5), expected(&mut places.clone()));
            assert_eq!(cut.coefficients_from(index, 5), expected(&mut places.clone().filter(|&n| n <= 3)));
            assert_eq!(finite.coefficients_from(index, 5), expected(&mut places.map(|n| if n > 3 { 0 } else { n })));
        }
        let (far, before) = (i64::MAX * end.direction(), -i64::MAX * end.direction());
        assert_eq!((finite.coefficient(far), cut.coefficient(far)), (Ok(Some(k.zero())), Ok(None)));
        assert_eq!(counting.coefficient(far).unwrap_err().kind(), ErrorKind::LimitReached(Limit::Terms));
        assert_eq!(counting.coefficient(before), Ok(Some(k.zero())));
        assert!(finite.coefficients_from(0, usize::MAX).is_err());
        assert!(finite.coefficients_from(before, 1 << 50).is_err());

        let indexed =
            |count| Vec::from_iter((0..count).map(|i| Ok((valuation + i * end.direction(), k.integer(i + 1)))));
        assert_eq!(Vec::from_iter(counting.iter().take(9)), indexed(9));
        assert_eq!((Vec::from_iter(cut.iter()), Vec::from_iter(finite.terms())), (indexed(3), indexed(3)));
        assert_eq!((finite.iter().take(9).count(), (&finite * &finite).terms().count()), (9, 5));
        assert_eq!((&finite - &finite).terms().count(), 0);
    }
}

#[test]
fn iterators_are_lazy_and_end_after_an_error() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let series = Series::from_fn(&Rationals, End::Ascending, i64::MAX - 4, move |_| {
        counter.fetch_add(1, Ordering::SeqCst);
        Rationals.one()
    });
    assert_eq!((series.iter().take(3).count(), calls.load(Ordering::SeqCst)), (3, 3));
    assert_eq!(Vec::from_iter(series.terms().map(|term| term.is_ok())), [true, true, true, true, true, false]);
}

#[cfg(feature = "serde")]
mod stored {
    use indicial::Division;
    use indicial::control::Stop;
    use serde::Serialize;
    use serde::de::{DeserializeOwned, DeserializeSeed};
    use serde_json::{Value, from_value, json, to_value};

    use super::*;

    fn returns<T: Serialize + PartialEq + Debug>(value: &T, seed: impl for<'a> DeserializeSeed<'a, Value = T>) {
        assert!(seed.deserialize(to_value(value).unwrap()).unwrap() == *value);
    }

    fn has_form<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, form: Value) {
        assert_eq!(to_value(&value).unwrap(), form);
        assert_eq!(from_value::<T>(form).unwrap(), value);
    }

    fn refusal<T: DeserializeOwned + Debug>(form: Value) -> String {
        from_value::<T>(form).unwrap_err().to_string()
    }

    #[test]
    fn what_is_stored_loads() {
        fn property<A: OreAlgebra>(algebra: &A, seed: u64) {
            let (k, (p, f, b, operator, equation)) = (algebra.field(), sample(algebra, seed));
            returns(&p, Polynomial::seed(k));
            returns(&f, RationalFunction::seed(k));
            returns(&b, Bivariate::seed(k));
            returns(&operator, Operator::seed(algebra));
            returns(&equation, Equation::seed(algebra));
        }
        everywhere!(property);
        for names in [["a", "b"], ["sin", "x"], ["a1", "a"], ["α", "q'"]] {
            let k = Tower::new(Rationals).with_symbol(names[0]).with_symbol(names[1]);
            seeds(20).for_each(|seed| returns(&polynomial(&k, &mut Dice::new(seed)), Polynomial::seed(&k)));
        }
    }

    #[test]
    fn the_forms_are_those_of_the_manual() {
        let operator = json!({"generator": "D", "numerators": [["-1"], ["0", "1"]], "denominator": ["1"]});
        has_form(poly(&Rationals, "1 - x^2/2"), json!(["1", "0", "-1/2"]));
        has_form(Poly::default(), json!([]));
        has_form(function("1/(2*x)"), json!({"numerator": ["1"], "denominator": ["0", "2"]}));
        has_form(Bivariate::parse(&Rationals, "x + y^2").unwrap(), json!([["0", "1"], [], ["1"]]));
        has_form(eq(&D, "x*y' - y = 1"), json!({"operator": operator, "right": ["1"]}));
        has_form(op(&D, "x*D - 1"), operator);
        has_form(PrimeField::new(101).unwrap(), json!(101));
        has_form((End::Ascending, Stop::Deadline), json!(["ascending", "deadline"]));
        has_form(ErrorKind::LimitReached(Limit::Degree), json!({"limit_reached": "degree"}));
        let changed = limits().with(Limit::Order, 50);
        assert_eq!(from_value::<Limits>(json!({"max-order": 50})).unwrap(), changed);
        assert_eq!(from_value::<Limits>(to_value(&changed).unwrap()).unwrap(), changed);
        let division = op(&D, "D^2").right_divide(&op(&D, "x*D + 1"), &limits()).unwrap();
        assert_eq!(from_value::<Division<_>>(to_value(&division).unwrap()).unwrap(), division);
    }

    #[test]
    fn no_limit_holds_for_what_is_written_out() {
        let strict = [Limit::Size, Limit::Bits, Limit::Degree, Limit::Order, Limit::Input];
        let strict = strict.into_iter().fold(limits(), |limits, limit| limits.with(limit, 0));
        let huge = BigRational::new_raw(BigInt::from(-3).pow(50_001), BigInt::from(2).pow(70_000));
        let operator = Op::from(Poly::monomial(&Rationals, huge, 30_000)) + Op::generator(&D).pow(1_100);
        returns(&operator, Operator::seed(&D).with_limits(strict));
        let k = RationalFunctions::new(Rationals, "q");
        returns(&Polynomial::constant(&k, k.pow(&k.generator(), 30_000) - 1), Polynomial::seed(&k));
    }

    #[test]
    fn faulty_data_is_refused() {
        let deep = format!("{}1{}", "(".repeat(10_000), ")".repeat(10_000));
        for text in ["", "x", "1/0", "1.5", "9^9^9", "99999!", "1 2", "--1", "(1", "1)", "1/", "é", "1_0", &deep] {
            assert!(refusal::<Poly>(json!([text])).starts_with("in the coefficient"), "{text}");
        }
        assert!(refusal::<Poly>(json!(["1", "0"])).contains("normal form"));
        assert!(refusal::<Bivariate<Rationals>>(json!([["1"], []])).contains("normal form"));
        let fraction =
            |above: &[&str], below: &[&str]| refusal::<Function>(json!({"numerator": above, "denominator": below}));
        assert!([fraction(&["1"], &[]), fraction(&["1"], &["0"])].iter().all(|text| text.contains("is zero")));
        let unreduced = [fraction(&["2"], &["4"]), fraction(&["0", "1"], &["0", "1"]), fraction(&[], &["0", "1"])];
        assert!(unreduced.iter().chain([&fraction(&["1"], &["-1"])]).all(|text| text.contains("normal form")));

        fn operator(symbol: &str, above: Value, below: &[&str]) -> Value {
            json!({"generator": symbol, "numerators": above, "denominator": below})
        }
        assert!(refusal::<Op>(operator("S", json!([["1"]]), &["1"])).contains("expected an operator in D"));
        assert!(refusal::<Op>(operator("D", json!([["1"]]), &[])).contains("is zero"));
        for (above, below) in
            [(json!([["1"]]), &["2"][..]), (json!([["0", "1"]]), &["0", "1"]), (json!([]), &["0", "1"])]
        {
            assert!(refusal::<Op>(operator("D", above, below)).contains("normal form"));
        }
        let equation = json!({"operator": operator("D", json!([["1"]]), &["0", "1"]), "right": []});
        assert!(refusal::<Equation<Differential<Rationals>>>(equation).contains("denominator 1"));
        assert!(refusal::<Function>(json!({"numerator": [], "denominator": ["1"], "more": 1})).contains("unknown"));
        assert!(refusal::<PrimeField>(json!(91)).contains("not a prime"));
        assert!(refusal::<Limits>(json!({"max-fun": 1})).contains("no limit"));
        assert!(Polynomial::seed(&PrimeField::new(7).unwrap()).deserialize(json!(["1/7"])).is_err());
    }

    #[test]
    fn powers_of_a_parameter_share_the_size_limit() {
        let k = RationalFunctions::new(Rationals, "q");
        let seed = Polynomial::seed(&k).with_limits(limits().with(Limit::Size, 1_000_000));
        assert!(seed.clone().deserialize(json!(["q^1000"])).is_ok());
        for texts in [vec!["q^1000"; 100], vec!["q^18446744073709551615"]] {
            assert!(seed.clone().deserialize(json!(texts)).unwrap_err().to_string().contains("size limit"));
        }
    }
}
