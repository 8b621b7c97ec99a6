//! The classical bases and the constructors, against explicit formulas and dense linear algebra.

use indicial::algebras::{Euler, ForwardDifference, Jackson, StepShift};
use indicial::bases::{
    Adapted, Chebyshev, Conversion, Gegenbauer, GeneralizedLaguerre, Hermite, Jacobi, Laguerre, Legendre, Newton,
    Rising, Structure, ThreeTerm,
};
use indicial::basis_laws;
use indicial::prelude::*;
use indicial::solve::{InitialValue, Particular};

use crate::bases::Weighted;
use crate::common::*;

type Poly = Polynomial<Rationals>;
const K: Rationals = Rationals;

fn number(text: &str) -> BigRational {
    text.parse().unwrap()
}

fn in_n<F: Field>(k: &F, texts: [&str; 3]) -> [RationalFunction<F>; 3] {
    texts.map(|text| RationalFunction::parse_in(k, "n", text).unwrap())
}

fn jacobi(a: &str, b: &str) -> Jacobi<Rationals> {
    Jacobi::new(&K, number(a), number(b)).unwrap()
}

fn gegenbauer(a: &str) -> Gegenbauer<Rationals> {
    Gegenbauer::new(&K, number(a)).unwrap()
}

/// With β = 3 and c = 1/2, by either structure relation.
fn meixner<A: OreAlgebra<Field = Rationals>>(algebra: &A, by_integral: bool) -> ThreeTerm<A> {
    let structure = match by_integral {
        true => Structure::Integral(in_n(&K, ["-(n + 3)/(n + 1)", "1", "0"])),
        false => Structure::Derivative(poly(&K, "x + 3"), in_n(&K, ["0", "n", "-2*n"])),
    };
    ThreeTerm::new(algebra, in_n(&K, ["-(n + 3)", "3*n + 3", "-2*n"]), structure).unwrap()
}

/// For the derivation (1 - x²)·d/dx, on which they have a finite action.
fn weighted_chebyshev() -> ThreeTerm<Weighted> {
    let structure = Structure::Derivative(poly(&K, "1 - x^2"), in_n(&K, ["-n/2", "0", "n/2"]));
    ThreeTerm::starting_with(&Weighted, &[poly(&K, "1"), poly(&K, "x")], in_n(&K, ["1/2", "0", "1/2"]), structure)
        .unwrap()
}

/// The discrete q-Hermite polynomials for q = 2; here n stands for qⁿ.
fn q_hermite<A: OreAlgebra<Field = Rationals>>(algebra: &A) -> ThreeTerm<A> {
    let structure = Structure::Derivative(poly(&K, "1"), in_n(&K, ["0", "0", "n - 1"]));
    ThreeTerm::new(algebra, in_n(&K, ["1", "0", "n*(1 - n)/2"]), structure).unwrap()
}

fn newton<A: OreAlgebra<Field = Rationals>>(algebra: &A, first: &str, step: &str) -> Newton<A> {
    Newton::new(algebra, number(first), &poly(&K, step)).unwrap()
}

const DELTA: ForwardDifference<Rationals> = ForwardDifference::new(K);
const THETA: Euler<Rationals> = Euler::new(K);

fn jackson() -> Jackson<Rationals> {
    Jackson::new(K, K.integer(2)).unwrap()
}

fn step(h: &str) -> StepShift<Rationals> {
    StepShift::new(K, number(h)).unwrap()
}

fn with_symbol() -> RationalFunctions<Rationals> {
    RationalFunctions::new(K, "a")
}

macro_rules! all_laws {
    ($($name:ident: $algebra:expr, $basis:expr;)*) => {$(
        basis_laws!($name, $algebra, $basis, series_solutions, polynomial_solutions);
    )*};
}

all_laws! {
    chebyshev: D, Chebyshev;
    legendre: D, Legendre;
    hermite: D, Hermite;
    laguerre: D, Laguerre;
    second_kind: D, gegenbauer("1");
    jacobi_1_2: D, jacobi("1", "2");
    jacobi_opposite: D, jacobi("1/2", "-1/2");
    jacobi_chebyshev: D, jacobi("-1/2", "-1/2");
    laguerre_symbol: Differential::new(with_symbol()), GeneralizedLaguerre::new(&with_symbol(), with_symbol().generator());
    euler_chebyshev: THETA, Chebyshev;
    euler_hermite: THETA, Hermite;
    euler_laguerre: THETA, Laguerre;
    euler_power: THETA, Power;
    rising: S, Rising;
    difference_rising: DELTA, Rising;
    difference_falling: DELTA, Adapted(Falling);
    difference_binomial: DELTA, Adapted(Binomial);
    step_falling: step("2/3"), Adapted(Falling);
    jackson_power: jackson(), Power;
    jackson_falling: jackson(), Adapted(QFalling);
    meixner_by_derivative: S, meixner(&S, false);
    meixner_by_integral: DELTA, meixner(&DELTA, true);
    chebyshev_weighted: Weighted, weighted_chebyshev();
    q_hermite_shift: q_numeric("2"), q_hermite(&q_numeric("2"));
    q_hermite_jackson: jackson(), q_hermite(&jackson());
    newton_fine: step("3"), newton(&step("3"), "1/2", "x + 1");
    newton_against: DELTA, newton(&DELTA, "2", "x - 1/2");
    newton_q_rising: jackson(), newton(&jackson(), "3", "x/2");
    newton_taylor: THETA, newton(&THETA, "1", "x");
}

fn element<A: OreAlgebra<Field = Rationals>>(algebra: &A, basis: &impl CompatibleBasis<A>, n: usize) -> Poly {
    basis.element(algebra, n as i64).unwrap().to_polynomial().unwrap()
}

fn choose(top: &BigRational, count: usize) -> BigRational {
    (0..count as i64).map(|i| (top - K.integer(i)) / K.integer(i + 1)).product()
}

#[test]
fn the_elements_are_those_of_the_explicit_formulas() {
    let explicit = |a: &str, b: &str, n: usize| -> Poly {
        let (top, minus, plus) = (|p| number(p) + K.integer(n as i64), poly(&K, "(x - 1)/2"), poly(&K, "(x + 1)/2"));
        (0..=n).map(|s| (minus.pow(s) * plus.pow(n - s)).scale(&(choose(&top(a), n - s) * choose(&top(b), s)))).sum()
    };
    let at_one = |p: Poly, value: BigRational| p.scale(&(value / p.evaluate(&K.one())));
    for n in 0..9 {
        for (a, b) in [("1", "2"), ("0", "0"), ("3", "-3"), ("-1/2", "-1/2"), ("2", "-3"), ("-7/2", "1/3")] {
            assert_eq!(element(&D, &jacobi(a, b), n), explicit(a, b, n), "{a}, {b}, {n}");
        }
        assert_eq!(element(&D, &Legendre, n), explicit("0", "0", n));
        assert_eq!(element(&D, &Chebyshev, n), at_one(explicit("-1/2", "-1/2", n), K.one()));
        assert_eq!(
            element(&D, &gegenbauer("5/2"), n),
            at_one(explicit("2", "2", n), choose(&K.integer(n as i64 + 4), n))
        );
        assert_eq!(
            element(&D, &Hermite, n),
            op(&D, "2*x - D").pow(n).apply(&Poly::one(&K).into()).to_polynomial().unwrap()
        );
        let factorial = |i: usize| (1..=i as i64).map(|j| K.integer(-j)).product::<BigRational>();
        let laguerre = (0..=n).map(|i| choose(&(number("1/3") + K.integer(n as i64)), n - i) / factorial(i)).collect();
        assert_eq!(element(&D, &GeneralizedLaguerre::new(&K, number("1/3")), n), Poly::new(&K, laguerre));
    }
}

/// The recurrence holds from its index on, far out too, and not at the index before. It has the least order.
fn check_rows<A: OreAlgebra<Field = Rationals>>(algebra: &A, basis: &impl CompatibleBasis<A>, leading: &str) {
    const COLUMNS: usize = 26;
    let elements: Vec<_> = (0..COLUMNS + 12).map(|n| element(algebra, basis, n)).collect();
    let coordinates = |mut p: Poly| {
        let mut all = vec![K.zero(); elements.len()];
        while let Some(n) = p.degree() {
            all[n] = p.leading_coefficient() / elements[n].leading_coefficient();
            p -= elements[n].scale(&all[n]);
        }
        all
    };
    for mut dice in seeds(8).map(Dice::new) {
        let mut coefficient = || Poly::from_integers(&K, &[(); 2].map(|()| dice.between(-2, 2)));
        let mut coefficients = vec![coefficient(), coefficient(), poly(&K, leading)];
        coefficients.drain(..dice.between(0, 1) as usize);
        *coefficients.last_mut().unwrap() *= poly(&K, dice.pick(&["1", "1", "x + 2"]));
        let operator = Operator::new(algebra, coefficients);
        let recurrence = operator.induce(basis).unwrap();
        let images: Vec<_> = elements[..COLUMNS]
            .iter()
            .map(|p| coordinates(operator.apply(&p.clone().into()).to_polynomial().unwrap()))
            .collect();
        let row = |part: &indicial::Recurrence<Rationals>, n: i64, c: &dyn Fn(usize) -> BigRational| -> BigRational {
            let terms = part.terms().into_iter().filter(|(shift, _)| n + shift >= 0);
            terms.map(|(shift, b)| part.index_ring().evaluate(&b, n) * c((n + shift) as usize)).sum()
        };
        let holds = |n: i64| {
            (0..COLUMNS).all(|m| {
                row(&recurrence, n, &|i| K.integer((i == m).into()))
                    == row(&recurrence.denominator(), n, &|i| images[m][i].clone())
            })
        };
        let first = recurrence.holds_from().unwrap_or(0);
        assert!(
            (first..first + 4).all(holds) && (first == 0 || !holds(first - 1)),
            "{operator}: {recurrence} from {first}"
        );

        // No narrower denominator makes row 12 end.
        let shifts = recurrence.denominator().terms();
        let width = (shifts[0].0 - shifts[shifts.len() - 1].0) as usize;
        let tails: Vec<Vec<_>> = images[19..].iter().map(|image| image[9..9 + width].to_vec()).collect();
        assert!(K.kernel(&tails, width).is_empty(), "{operator}: {recurrence} is not in lowest terms");
    }
}

#[test]
fn recurrences_have_the_least_order_and_hold_from_their_index() {
    for leading in ["1", "1 - x", "1 - x^2"] {
        check_rows(&D, &Chebyshev, leading);
        check_rows(&D, &jacobi("1/2", "-1/2"), leading);
    }
    check_rows(&D, &Legendre, "1 + x");
    check_rows(&D, &Laguerre, "x");
    check_rows(&THETA, &gegenbauer("1"), "1");
    check_rows(&S, &Rising, "x");
    check_rows(&S, &meixner(&S, true), "x + 4");
    check_rows(&Weighted, &weighted_chebyshev(), "1");
}

#[test]
fn both_structure_relations_give_one_induction() {
    let operator = op(&S, "(x + 1)*S^2 - x^2*S + 3");
    assert_eq!(operator.induce(&meixner(&S, true)), operator.induce(&meixner(&S, false)));
}

/// Rows far enough from the boundary follow the recurrence, so dense elimination on the first ones counts the solutions.
#[test]
fn series_with_special_first_rows_are_as_many_as_dense_elimination_finds() {
    const ROWS: usize = 24;
    let basis = weighted_chebyshev();
    let conversion = Conversion::new(&Weighted, &basis).unwrap();
    for mut dice in seeds(40).map(Dice::new) {
        let mut coefficient = || Poly::from_integers(&K, &[(); 2].map(|()| dice.between(-2, 2)));
        let operator = Operator::new(&Weighted, vec![coefficient(), coefficient(), poly(&K, "1")]);
        let right = coefficient() * coefficient();
        let columns = ROWS + operator.induce(&basis).unwrap().terms()[0].0 as usize;
        let image = |p: Poly| Poly::new(&K, conversion.coordinates(&p).unwrap());
        let images: Vec<_> = (0..columns)
            .map(|m| image(operator.apply(&element(&Weighted, &basis, m).into()).to_polynomial().unwrap()))
            .collect();
        let rows: Vec<Vec<_>> = (0..ROWS).map(|n| images.iter().map(|image| image.coefficient(n)).collect()).collect();
        let apply = |series: &Series<Rationals>| {
            let terms = series.coefficients_from(0, columns).unwrap();
            let product = Poly::new(&K, rows.iter().map(|row| K.dot(row.iter().zip(&terms))).collect());
            let lazily = operator.apply_to_series(&basis, series).unwrap().coefficients_from(0, ROWS).unwrap();
            assert_eq!(Poly::new(&K, lazily), product);
            product
        };
        let solutions =
            solve::power_series(&Equation::new(&operator, &right.clone().into()), &basis, &limits()).unwrap();
        assert_eq!(solutions.basis.len(), K.kernel(&rows, columns).len(), "{operator}");
        assert!(solutions.basis.iter().all(|series| apply(series).is_zero()), "{operator}");
        let right = image(right);
        let augmented: Vec<_> =
            rows.iter().enumerate().map(|(n, row)| [&row[..], &[right.coefficient(n)]].concat()).collect();
        let is_solvable = K.kernel(&augmented, columns + 1).len() > solutions.basis.len();
        match solutions.particular {
            Particular::Found(series) => assert_eq!(apply(&series), right, "{operator}"),
            Particular::Homogeneous => assert!(right.is_zero()),
            _ => assert!(!is_solvable, "{operator} = {right}"),
        }
    }
}

#[test]
fn series_in_rising_factorials_are_the_solutions_on_the_integers_up_to_0() {
    const POINTS: usize = 16;
    let conversion = Conversion::new(&S, &Rising).unwrap();
    let planted =
        ["x*S^2 - 3*S + 1", "x*S - 1", "S^2 + x*S", "x^2*S^3", "x*S^3", "2*x*(S - 1) - 1", "(x*S)^2 + x*S - x"]
            .map(|text| op(&S, text));
    for (seed, mut dice) in seeds(80).map(Dice::new).enumerate() {
        let mut coefficient = || Poly::from_integers(&K, &[(); 2].map(|()| dice.between(-3, 3)));
        let (lower, right) = ([coefficient(), coefficient()], coefficient());
        let random =
            Operator::new(&S, [&lower[..], &[poly(&K, dice.pick(&["1", "x", "x + 1", "x*(x + 3)"]))]].concat());
        let operator = planted.get(seed % 16).unwrap_or(&random);
        // The unknowns are y(0), y(-1), …, and the last column is the right side.
        let order = operator.order().unwrap();
        let row = |point: usize| {
            let (x, mut row) = (K.integer(-(point as i64)), vec![K.zero(); POINTS + 1]);
            (0..=point).zip(operator.numerators()).for_each(|(i, c)| row[point - i] = c.evaluate(&x));
            row[POINTS] = right.evaluate(&x);
            row
        };
        let vanishes =
            |i: usize, point: usize| K.is_zero(&operator.numerators()[i].evaluate(&K.integer(-(point as i64))));
        let needs_no_positive_point = (0..=order).all(|i| (0..i).all(|point| vanishes(i, point)));
        let rows: Vec<_> = (if needs_no_positive_point { 0 } else { order }..POINTS).map(row).collect();
        let solutions =
            solve::power_series(&Equation::new(operator, &right.clone().into()), &Rising, &limits()).unwrap();
        let values = |series: &Series<Rationals>, last: i64| -> Vec<_> {
            let part = conversion.polynomial(&series.coefficients_from(0, POINTS).unwrap()).unwrap();
            (0..POINTS as i64).map(|point| part.evaluate(&K.integer(-point))).chain([K.integer(last)]).collect()
        };
        let homogeneous = solutions.basis.iter().map(|series| values(series, 0));
        let found: Vec<_> = homogeneous.chain(solutions.particular.found().map(|series| values(series, -1))).collect();
        assert!(
            found.iter().all(|y| rows.iter().all(|row| K.is_zero(&K.dot(row.iter().zip(y))))),
            "{operator} = {right}"
        );
        // The last values are free if the equations that hold them are cut off.
        let spare = operator.numerators().iter().take_while(|c| c.is_zero()).count() + usize::from(right.is_zero());
        assert_eq!(found.len() + spare, K.kernel(&rows, POINTS + 1).len(), "{operator} = {right}");
    }
}

#[test]
fn an_equation_is_moved_back_in_every_algebra_whose_inverse_twist_acts() {
    fn count<A: OreAlgebra<Field = Rationals>>(algebra: &A, basis: impl CompatibleBasis<A>, text: &str) -> usize {
        solve::power_series(&op(algebra, text), &basis, &limits()).unwrap().basis.len()
    }
    assert_eq!(count(&DELTA, Rising, "Delta^2 - 5"), 2);
    assert_eq!(count(&step("3"), newton(&step("3"), "1", "x - 3"), "T - 2"), 1);
    assert_eq!(count(&jackson(), newton(&jackson(), "3", "x/2"), "J - 1"), 1);
    assert_eq!(count(&q_numeric("2"), newton(&q_numeric("2"), "1", "x/2"), "Q - x"), 1);
}

/// The compiler looks through a pointer only as long as the basis serves a single algebra.
#[test]
fn a_basis_with_one_algebra_takes_it_behind_a_pointer() {
    assert_eq!(Falling.element(&std::sync::Arc::new(S), 1), Binomial.element(&Box::new(S), 1));
    assert!(QFalling.is_two_sided(&Box::new(q_numeric("2"))));
}

#[test]
fn the_image_of_a_finite_series_ends() {
    let image =
        op(&D, "x^2").apply_to_series(&Chebyshev, &Series::finite(&K, End::Ascending, 0, values(&K, "2"))).unwrap();
    assert_eq!(image.terms().take(3).collect::<Result<Vec<_>, _>>().unwrap(), [(0, K.one()), (2, K.one())]);
}

#[test]
fn the_image_of_a_far_series_starts_near_it() {
    const FAR: i64 = 1 << 40;
    let image = op(&D, "2*x").apply_to_series(&Chebyshev, &Series::finite(&K, End::Ascending, FAR, values(&K, "1")));
    let image = image.unwrap();
    assert_eq!((image.valuation(), image.coefficients(3).unwrap()), (FAR - 1, values(&K, "1, 0, 1")));
}

#[test]
fn what_is_taken_from_a_recurrence_keeps_its_first_index() {
    assert_eq!(op(&D, "D - 1").induce(&Chebyshev).unwrap().numerator().holds_from(), Some(2));
    let first = |recurrence: indicial::Recurrence<_>| recurrence.indicial(End::Ascending).unwrap().holds_from();
    let doubling = op(&S, "S - 2").induce(&Binomial).unwrap();
    assert_eq!([first(&doubling * &doubling), first(doubling)], [Some(2), Some(1)]);
    assert_eq!(first(op(&D, "D - 2").induce(&Hermite).unwrap()), Some(1));
    assert_eq!(first(op(&S, "S - 2").induce(&Rising).unwrap().denominator()), Some(1));
    assert_eq!(first(op(&D, "D - 2").induce(&Power).unwrap()), None);
}

#[test]
fn the_solvers_check_the_size_of_a_fraction() {
    let refusal = solve::power_series(&op(&D, "x^3000*D - 1"), &Legendre, &limits()).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::LimitReached(Limit::Size));
}

#[test]
fn a_basis_that_divides_by_the_characteristic_says_so() {
    let (two, seven) = (PrimeField::new(2).unwrap(), PrimeField::new(7).unwrap());
    assert!(Operator::generator(&Euler::new(two)).induce(&Chebyshev).is_err());
    let refusal = Operator::generator(&Differential::new(two)).induce(&Hermite).unwrap_err();
    assert!(refusal.to_string().contains("in characteristic 2"), "{refusal}");
    let conversion = Conversion::new(&Differential::new(seven), &Legendre).unwrap();
    assert!(conversion.polynomial(&[1; 9]).unwrap_err().to_string().contains("in characteristic 7"));
}

#[test]
fn values_pick_a_polynomial_in_a_basis_with_an_exception() {
    let all = solve::power_series(&op(&D, "(1 - x^2)*D^2 - x*D + 9"), &Chebyshev, &limits()).unwrap();
    let slope = InitialValue::new(1, K.one(), K.integer(18));
    let chosen = solve::with_values(&all, &D, &Chebyshev, &[slope], &limits()).unwrap();
    assert_eq!(chosen.particular.found().unwrap().coefficients_from(0, 5).unwrap(), values(&K, "0, 0, 0, 2, 0"));
}

#[test]
fn a_solver_without_meaning_says_so() {
    let operator = op(&D, "D - 1");
    let outcomes = [
        solve::power_series(&operator, &Chebyshev, &limits()).map(drop),
        solve::laurent(&operator, &Legendre, End::Descending, &limits()).map(drop),
        operator.indicial(&Laguerre, End::Ascending).map(drop),
        operator.apply_to_series(&Legendre, &Series::from_fn(&K, End::Ascending, 0, |_| K.one())).map(drop),
    ];
    assert_eq!(outcomes.map(|outcome| outcome.unwrap_err().kind()), [ErrorKind::Undefined; 4]);
}

#[test]
fn a_constructed_basis_serves_only_the_algebra_it_was_made_for() {
    let outcomes = [
        op(&step("3"), "T - 1").induce(&Newton::natural(&step("2"))).map(drop),
        op(&q_numeric("3"), "Q - 1").induce(&q_hermite(&q_numeric("2"))).map(drop),
        op(&step("3"), "T - 1").indicial(&Newton::natural(&step("2")), End::Ascending).map(drop),
        solve::polynomial(op(&step("3"), "T - 1"), &Newton::natural(&step("2")), &limits()).map(drop),
    ];
    assert!(outcomes.iter().all(|outcome| outcome.as_ref().unwrap_err().to_string().contains("another algebra")));
}

#[test]
fn what_is_no_basis_is_refused() {
    let lowering = |text| Structure::Derivative(poly(&K, "1"), in_n(&K, ["0", "0", text]));
    let errors = [
        (Gegenbauer::new(&K, K.zero()).map(drop), "lose their degrees"),
        (Gegenbauer::new(&K, K.integer(-1_000_000)).map(drop), "lose their degrees"),
        (Jacobi::new(&K, number("-5/2"), number("1/2")).map(drop), "lose their degrees"),
        (ThreeTerm::new(&D, in_n(&K, ["1", "0", "n"]), lowering("2*n")).map(drop), "but the basis states"),
        (ThreeTerm::new(&D, in_n(&K, ["n - 70", "0", "n"]), lowering("n")).map(drop), "P(70)"),
        (ThreeTerm::new(&D, in_n(&K, ["0", "0", "n"]), lowering("n")).map(drop), "must hold P(n + 1)"),
        (ThreeTerm::new(&D, in_n(&K, ["1", "1/(n - 3)", "n"]), lowering("n")).map(drop), "n = 3"),
        (Newton::new(&D, K.zero(), &poly(&K, "x + 1")).map(drop), "no finite action"),
        (Newton::new(&S, K.zero(), &poly(&K, "x + 2")).map(drop), "no finite action"),
        (Newton::new(&S, K.zero(), &poly(&K, "x")).map(drop), "no finite action"),
        (Newton::new(&S, K.zero(), &poly(&K, "x^2")).map(drop), "must be a*x + b"),
    ];
    for (outcome, fault) in errors {
        let error = outcome.expect_err(fault);
        assert!(error.kind() == ErrorKind::InvalidInput && error.to_string().contains(fault), "{error}");
    }
}

#[test]
fn conversions_agree_with_sums_of_elements() {
    fn both<A: OreAlgebra<Field = Rationals>>(
        algebra: &A,
        basis: impl CompatibleBasis<A>,
    ) -> (Conversion<Rationals>, Vec<Poly>) {
        (Conversion::new(algebra, &basis).unwrap(), (0..12).map(|n| element(algebra, &basis, n)).collect())
    }
    let all = [
        both(&D, Power),
        both(&D, Chebyshev),
        both(&D, jacobi("2", "-3")),
        both(&S, Rising),
        both(&S, Binomial),
        both(&jackson(), Adapted(QFalling)),
    ];
    let sum = |c: &[BigRational], elements: &[Poly]| c.iter().zip(elements).map(|(c, p)| p.scale(c)).sum::<Poly>();
    for mut dice in seeds(100).map(Dice::new) {
        let coordinates: Vec<_> = (0..dice.between(0, 12)).map(|_| K.integer(dice.between(-3, 3))).collect();
        let ((from, old), (to, new)) = (dice.pick(&all), dice.pick(&all));
        assert_eq!(sum(&from.convert(&coordinates, &to).unwrap(), &new), sum(&coordinates, &old));
    }
}
