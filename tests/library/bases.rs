//! Bases from outside the crate: their contract, and initial values in them.

use std::sync::Arc;

use indicial::prelude::*;
use indicial::solve::{InitialValue, Particular, Solutions};

use crate::common::*;

type Poly = Polynomial<Rationals>;
type Element = Option<RationalFunction<Rationals>>;

/// A basis that states whatever it is given, for any algebra.
#[derive(Clone)]
pub struct Stated {
    element: Arc<dyn Fn(i64) -> Element + Send + Sync>,
    x: Action<Rationals>,
    generator: Action<Rationals>,
    exceptions: usize,
}

impl Stated {
    pub fn new(
        element: impl Fn(i64) -> Element + Send + Sync + 'static,
        x: Action<Rationals>,
        generator: Action<Rationals>,
    ) -> Self {
        Self { element: Arc::new(element), x, generator, exceptions: 0 }
    }
}

impl<A: OreAlgebra<Field = Rationals>> CompatibleBasis<A> for Stated {
    fn element(&self, _: &A, n: i64) -> Element {
        (self.element)(n)
    }
    fn x_action(&self, _: &A) -> Action<Rationals> {
        self.x.clone()
    }
    fn generator_action(&self, _: &A) -> Action<Rationals> {
        self.generator.clone()
    }
    fn exceptions(&self, _: &A) -> usize {
        self.exceptions
    }
}

fn p(text: &str) -> Poly {
    poly(&Rationals, text)
}

/// The coefficients are written in x, which stands for n.
fn action(steps: &[(i64, &str)]) -> Action<Rationals> {
    steps.iter().map(|(step, alpha)| (*step, p(alpha))).collect()
}

pub fn hermite() -> Stated {
    let x = p("x");
    let element = move |n| (n >= 0).then(|| (0..n).fold(p("1"), |last, _| &x * &last - last.derivative()).into());
    Stated::new(element, action(&[(1, "1"), (-1, "x")]), action(&[(-1, "x")]))
}

/// The derivation (1 - x²)·d/dx.
#[derive(Clone, Debug, PartialEq)]
pub struct Weighted;

impl OreAlgebra for Weighted {
    type Field = Rationals;
    fn field(&self) -> &Rationals {
        &Rationals
    }
    fn symbol(&self) -> &str {
        "E"
    }
    fn sigma(&self, p: &Poly) -> Poly {
        p.clone()
    }
    fn delta(&self, p: &Poly) -> Poly {
        Poly::from_integers(&Rationals, &[1, 0, -1]) * p.derivative()
    }
}

/// Attempts at Chebyshev's polynomials as a basis for [`Weighted`]. Each breaks the contract.
pub struct Chebyshev;

impl Chebyshev {
    fn with(element: impl Fn(i64) -> Option<i64> + Send + Sync + 'static) -> Stated {
        let t = |n| (0..n).fold([p("1"), p("x")], |[a, b], _| [b.clone(), p("2*x") * b - a])[0].clone().into();
        Stated::new(move |n| element(n).map(t), action(&[(1, "1/2"), (-1, "1/2")]), action(&[(1, "-x/2"), (-1, "x/2")]))
    }

    pub fn reflected() -> Stated {
        Self::with(|n| Some(n.abs()))
    }

    pub fn one_sided() -> Stated {
        Self::with(|n| (n >= 0).then_some(n))
    }
}

fn assert_refused<A: OreAlgebra<Field = Rationals>>(operator: &Operator<A>, basis: &Stated, fault: &str) {
    let outcomes = [
        solve::polynomial(operator, basis, &limits()).map(drop),
        solve::power_series(operator, basis, &limits()).map(drop),
    ];
    for error in outcomes.map(|outcome| outcome.expect_err(fault)) {
        assert!(error.kind() == ErrorKind::InvalidInput && error.to_string().contains(fault), "{error}");
    }
}

#[test]
fn the_solvers_refuse_dependent_elements() {
    let operator = Operator::new(&Weighted, vec![p("x^2 - 1"), p("x")]);
    assert!(operator.apply(&p("x").into()).is_zero());
    assert_refused(&operator, &Chebyshev::reflected(), "linearly independent");
    assert_refused(&operator, &Chebyshev::one_sided(), "x takes P(0) = 1 to x");
    assert!(solve::laurent(&operator, &Chebyshev::reflected(), End::Descending, &limits()).is_err());
}

#[test]
fn actions_may_cross_the_boundary_in_both_directions() {
    // For U(n), each action is true with U(-1) = 0, but x·x is not their product.
    let u = |n| (0..n).fold([p("1"), p("2*x")], |[a, b], _| [b.clone(), p("2*x") * b - a])[0].clone().into();
    let (x, generator) = (action(&[(1, "1/2"), (-1, "1/2")]), action(&[(1, "-x/2"), (-1, "x/2 + 1")]));
    let basis = Stated::new(move |n| (n >= 0).then(|| u(n)), x, generator);
    assert_eq!(op(&Weighted, "x^2").induce(&basis).unwrap().holds_from(), Some(1));
    assert_eq!(indicial::laws::induction_isomorphism(&Weighted, &basis), Ok(()));
    assert_eq!(indicial::laws::series_solutions(&Weighted, &basis), Ok(()));
    assert_eq!(indicial::laws::polynomial_solutions(&Weighted, &basis), Ok(()));
    // A deep step commutes with x, and does not show on the first elements.
    let deep = Stated { generator: [basis.generator.clone(), action(&[(-5, "1")])].concat(), ..basis };
    assert_refused(&Operator::generator(&Weighted), &deep, "P(5)");
}

#[test]
fn an_exception_must_be_stated() {
    let conversion = |basis: &Stated| indicial::bases::Conversion::new(&Weighted, basis);
    assert!(conversion(&Chebyshev::one_sided()).unwrap_err().to_string().contains("gives P(1) = 2*x"));
    let stated = Stated { exceptions: 1, ..Chebyshev::one_sided() };
    assert_eq!(conversion(&stated).unwrap().polynomial(&values(&Rationals, "0, 0, 1")).unwrap(), p("2*x^2 - 1"));
    assert_eq!(solve::polynomial(op(&Weighted, "x*E + x^2 - 1"), &stated, &limits()).unwrap().basis, [p("x")]);
}

#[test]
fn absurd_statements_are_refused() {
    let with_step = |step| Stated { generator: action(&[(step, "1")]), ..hermite() };
    for basis in [Stated { exceptions: usize::MAX, ..hermite() }, with_step(i64::MIN), with_step(i64::MAX)] {
        assert!(solve::polynomial(op(&D, "D"), &basis, &limits()).is_err());
        assert!(op(&D, "D").checked_induce(&basis, &limits()).is_err());
    }
}

#[test]
fn the_solvers_refuse_actions_that_fail_only_far_out() {
    let powers = |n| Power.element(&D, n).filter(|_| n >= 0);
    let late = Stated::new(powers, action(&[(1, "1")]), action(&[(-1, "x + x*(x-1)*(x-2)*(x-3)*(x-4)")]));
    assert_refused(&op(&D, "x*D - 7"), &late, "do not satisfy D*x = x*D + 1");
    // P(n + 1) = x·P(n)/(n - 50) has no element 51.
    let element = |n| (n >= 0).then(|| (0..n).fold(p("1"), |last, i| last * p(&format!("x/({i} - 50)"))).into());
    let stalled = Stated::new(element, action(&[(1, "x - 50")]), action(&[(0, "x")]));
    assert_refused(&Operator::generator(&Euler), &stalled, "P(50)");
}

#[test]
fn an_action_may_repeat_a_step_or_hold_a_zero() {
    let powers = |n| Power.element(&D, n).filter(|_| n >= 0);
    let x = action(&[(1, "3"), (2, "0"), (3, "x"), (1, "-2"), (3, "-x")]);
    let basis = Stated::new(powers, x, action(&[(-1, "x")]));
    assert_eq!(solve::polynomial(op(&D, "(x + 1)*D - 2"), &basis, &limits()).unwrap().basis, [p("(x + 1)^2")]);
}

/// The derivation x·d/dx.
#[derive(Clone, Debug, PartialEq)]
struct Euler;

impl OreAlgebra for Euler {
    type Field = Rationals;
    fn field(&self) -> &Rationals {
        &Rationals
    }
    fn symbol(&self) -> &str {
        "T"
    }
    fn sigma(&self, p: &Poly) -> Poly {
        p.clone()
    }
    fn delta(&self, p: &Poly) -> Poly {
        Poly::x(&Rationals) * p.derivative()
    }
}

/// The values are triples of a derivative, a point and a value.
fn in_hermite(
    equation: &Equation<Differential<Rationals>>,
    values: &[(usize, i64, BigRational)],
) -> Result<Solutions<Rationals, Series<Rationals>>, Error> {
    let initial = |(order, point, value): &(_, _, BigRational)| {
        InitialValue::new(*order, Rationals.integer(*point), value.clone())
    };
    let all = solve::power_series(equation, &hermite(), &limits())?;
    solve::with_values(&all, &D, &hermite(), &values.iter().map(initial).collect::<Vec<_>>(), &limits())
}

fn summed(series: &Series<Rationals>) -> Poly {
    let (basis, terms) = (hermite(), (series.valuation()..).zip(series.coefficients(12).unwrap()));
    terms.fold(p("0"), |sum, (n, c)| sum + basis.element(&D, n).unwrap().to_polynomial().unwrap().scale(&c))
}

#[test]
fn an_element_that_vanishes_at_the_point_does_not_end_the_sum() {
    let (k, equation) = (Rationals, eq(&D, "y'' - x*y' + 2*y = 0"));
    let answer = in_hermite(&equation, &[(0, 0, k.integer(-1))]).unwrap();
    assert_eq!((summed(answer.particular.found().unwrap()), answer.basis.len()), (p("x^2 - 1"), 0));
    assert!(matches!(in_hermite(&equation, &[(0, 1, k.one())]).unwrap().particular, Particular::NoneExists));
    // Here the value is √e times the first coefficient.
    assert_eq!(in_hermite(&eq(&D, "y' = y"), &[(0, 0, k.one())]).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn planted_polynomials_are_found_from_their_values_in_the_hermite_basis() {
    for mut dice in seeds(60).map(Dice::new) {
        let coefficients: Vec<_> = (0..8).map(|_| dice.between(-3, 3)).collect();
        let planted = Poly::from_integers(&Rationals, &coefficients);
        let (order, point) = (dice.between(1, 4) as usize, dice.between(-2, 2));
        let operator = Operator::generator(&D).pow(order);
        let equation = Equation::new(&operator, &operator.apply(&planted.clone().into()));
        let derivatives = std::iter::successors(Some(planted.clone()), |last| Some(last.derivative()));
        let values: Vec<_> =
            (0..order).zip(derivatives).map(|(i, f)| (i, point, f.evaluate(&Rationals.integer(point)))).collect();
        let answer = in_hermite(&equation, &values).unwrap();
        assert_eq!((summed(answer.particular.found().unwrap()), answer.basis.len()), (planted, 0));
    }
}
