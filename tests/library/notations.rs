use indicial::laws::{self, AnyElement, AnyOperator, AnyPolynomial};
use indicial::prelude::*;
use indicial::syntax::{Formula, Input, Kind, Notation};

use crate::common::*;

fn read(text: &str) -> Result<Input, Error> {
    Input::read(text, &Notation::default(), &limits())
}

fn understood(text: &str) -> Result<String, Error> {
    fn sides<A: OreAlgebra>(input: &Input, algebra: &A) -> Result<String, Error> {
        let equation = input.equation(algebra)?;
        Ok(format!("{} = {}", equation.operator(), equation.right()))
    }
    let input = read(text)?;
    match input.kind() {
        Some(Kind::Shift) => sides(&input, &S),
        Some(Kind::QShift) => sides(&input, &q_symbolic()),
        _ => sides(&input, &D),
    }
}

fn all_mean(expected: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(understood(text).map_err(|error| error.to_string()).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn differential_notations() {
    all_mean(
        "x*D^2 - 3/4*D + x^2 = 0",
        &[
            "x*y'' - 3/4*y' + x^2*y = 0",
            "xy″ − 0.75y′ + x²y = 0",
            "t f''(t) + t^2 f(t) = 3 f'(t)/4",
            "x y^(2) - (3/4) dy/dx + x**2 y",
            "ode := x*diff(y(x), x$2) - 3/4*diff(y(x), x) + x^2*y(x) = 0;",
            "x y''[x] - 3/4 y'[x] + x^2 y[x] == 0",
            "x*D[y[x], {x, 2}] - 3/4*D[y[x], x] + x^2*y[x] == 0",
            ">>> Eq(x*Derivative(y(x), (x, 2)) - Rational(3,4)*Derivative(y(x), x) + x**2*y(x), 0)",
            r"$x \frac{d^2 y}{dx^2} - \frac{3}{4} \frac{dy}{dx} + x^{2} y = 0$",
            "sage: L = z*Dz^2 - 3/4*Dz +\n....: z^2",
            "D*x*D - 7/4*D + x^2",
            r"Out[2]//InputForm= x (y^\[Prime]\[Prime])[x] - 3/4 (y')[x] + x^2 y[x] == 0 (* Bessel *)",
            "x*(D^2 y)(x) - 3/4*(Dy)(x) + x^2*y(x) = 0",
            "x*sp.Derivative(y(x), x, x) - S(3)/4*y(x).diff(x) + x**2*y(x)",
            "sage: L\nx*Dx^2 - 3/4*Dx + x^2",
            r"x \frac{\partial^{2}}{(\partial x)^{2}}y\left(x\right) - \frac{3}{4} \frac{\partial}{\partial x}y\left(x\right) + x^2 y\left(x\right)",
            "x*y'' + x^2*y - 3/4*y' + 1 = 1   (3)",
            r"x y'' + x^2 y = \frac34 y', \quad (2.1)",
            "y*Dy^2 - 3/4*Dy + y^2",
        ],
    );
}

#[test]
fn a_generator_may_take_the_unknown_in_brackets() {
    all_mean("D - x = 0", &["D(y) = x*y", "D(f) - t*f = 0", "Dx(y) = x*y", "D(psi) = x*psi"]);
    all_mean("S - x = 0", &["S(y) = x*y", "S(y) - n*y", "Delta(u) = (x - 1)*u", "S(y + 1) = y*S(y)", "S_y - y"]);
    all_mean("Q - x = 0", &["Q(y) = x*y", "Q_y - y"]);
    all_mean("x*D - 3 = 0", &["theta(y) = 3*y"]);
    assert_eq!(read("S(n) = n^2").unwrap().unknown(), Some("S"));
}

#[test]
fn recurrence_notations() {
    all_mean(
        "(x + 2)*S - 4*x - 2 = 0",
        &[
            "(n+2)*a(n+1) = (4*n+2)*a(n)",
            "(k+2) S(k+1) = (4k+2) S(k)",
            "(n+1)a_n = (4n-2)a_{n-1}",
            "(n+2)a[n+1] - (4n+2)a[n] == 0",
            "(n+2)aₙ₊₁ = (4n+2)aₙ",
            "D-finite with recurrence: (n+1)*a(n) + 2*(-2*n+1)*a(n-1) = 0 for n >= 1.",
            "(n+2)*Sn - 4*n - 2",
            "(x+2)*Δ - 3*x",
            "(n+2)*(Δy)(n) = 3*n*y(n)",
            "(n+2) Subscript[a, n+1] == (4n+2) Subscript[a, n] && a[0] == 1",
        ],
    );
}

#[test]
fn q_notations() {
    all_mean(
        "Q + x - 1 = 0",
        &["y(q*x) = (1-x)*y(x)", "f(qx) - (1-x)f(x) = 0", "Qx + x - 1", "y(x) + (x/q - 1)*y(x/q) = 0"],
    );
}

#[test]
fn doubtful_readings_warn() {
    for (text, flag) in [
        ("D^3*t^2 + 1", "--commutative"),
        ("Dy - y", "--var y"),
        ("y'' + x2y = 0", "exponent"),
        ("x dy + y dx = 0", "no derivative"),
        ("DF^2 + x*DF + 1", "no derivative"),
        ("a(n) = a(n-1) + n - Jon Perry", "Perry"),
        ("r^2 R'' + r R' - R", "--var r"),
        ("y'' + I*y", "--extension"),
        ("D*y'' + y", "will not read back"),
    ] {
        assert!(read(text).unwrap().warnings().iter().any(|warning| warning.contains(flag)), "{text}");
    }
    assert!(read("m*y'' + k*y = 0").unwrap().warnings().is_empty());
}

#[test]
fn wrong_input_is_refused() {
    for text in [
        "",
        "y' = y^2",
        "Dy = y^2",
        "y*y' = 1",
        "(D + 1",
        "D + S",
        "y' = y = 1",
        "D/0",
        "D - D",
        "1,000*D + 1",
        "a(n+1) = a(2*n)",
        "a_n = a_n-1 + a_n-2",
        "y_{xt} + y = 0",
        "a(n) = (a(n-1) + a(n-2)) mod 10",
        "y'' + y = x (3)",
    ] {
        assert!(understood(text).is_err(), "{text}");
    }
}

#[test]
fn absurd_input_names_its_limit() {
    let nested = format!("{}D{}", "(".repeat(100_000), ")".repeat(100_000));
    for (text, limit) in [
        (nested.as_str(), Limit::Nesting),
        ("D^1000000000", Limit::Order),
        ("a(n+1000000000) = a(n)", Limit::Order),
        ("D + x^1000000000", Limit::Degree),
        ("D + 9^9^9^9", Limit::Bits),
    ] {
        assert_eq!(understood(text).unwrap_err().kind(), ErrorKind::LimitReached(limit), "{:.30}", text);
    }
}

fn what_is_printed_reads_back<A: OreAlgebra>(algebra: &A) -> Result<(), laws::Violation> {
    laws::check(|(a, p, c): &(AnyOperator, AnyPolynomial, AnyElement)| {
        let k = algebra.field();
        let (p, c) = (p.build_nonzero(k), c.build(k));
        let fraction = RationalFunction::new(Polynomial::one(k), p.clone())?;
        let operator = Operator::from_rational_functions(algebra, &[fraction]) * a.build(algebra);
        ensure!(Operator::parse(algebra, &operator.to_string())? == operator, "{operator}");
        let formula = |text: &str| Formula::read(text, Some("x"), &[], &limits());
        ensure!(formula(&p.to_string())?.polynomial(k)? == p, "{p}");
        ensure!(formula(&k.format(&c))?.value(k)? == c, "{c:?}");
        Ok(())
    })
}
for_each_algebra!(what_is_printed_reads_back);

#[test]
fn algebraic_numbers_read_back() {
    what_is_printed_reads_back(&Differential::new(number_field("x^3 - 2"))).unwrap();
}

#[test]
fn latex_refuses_a_number_that_is_only_short_in_writing() {
    assert_eq!(indicial::syntax::latex("3e3333333333333333").unwrap_err().kind(), ErrorKind::LimitReached(Limit::Bits));
}

#[test]
fn the_deepest_accepted_input_fits_the_stack_of_a_test() {
    let depth = limits().get(Limit::Nesting) as usize - 1;
    let horner = format!("D + {}1{}", "(1 + x*".repeat(depth), ")".repeat(depth));
    assert_eq!(op(&D, &horner).numerators()[0].degree(), Some(depth));
}
