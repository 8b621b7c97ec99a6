//! Darboux polynomials.

use indicial::Bivariate;
use indicial::darboux::{Curves, VectorField};
use indicial::laws::{self, AnyElement};
use indicial::prelude::*;
use indicial::syntax::Formula;
use num_bigint::BigInt;

use crate::common::*;

type Plane = Bivariate<Rationals>;

fn read<K: Field>(k: &K, text: &str) -> Bivariate<K> {
    Formula::read(text, None, &["x", "y"], &limits()).unwrap().bivariate(k, ["x", "y"]).unwrap()
}

fn field<K: Field>(k: &K, p: &str, q: &str) -> VectorField<K> {
    VectorField::new(read(k, p), read(k, q)).unwrap()
}

fn listed<K: Field>(found: &Curves<K>) -> Vec<String> {
    found.curves.iter().map(|curve| curve.polynomial.to_string()).collect()
}

fn combination(monomials: &str, weights: &[AnyElement]) -> Plane {
    let terms = monomials
        .split(' ')
        .zip(weights)
        .map(|(monomial, weight)| format!("({})*{monomial}", weight.build(&Rationals)));
    read(&Rationals, &terms.collect::<Vec<_>>().join(" + "))
}

type Recipe = ([AnyElement; 6], [AnyElement; 3], [AnyElement; 2]);

/// A field that leaves a conic invariant, and that conic.
fn planted((conic, multiplier, drift): &Recipe) -> Result<(VectorField<Rationals>, Plane), Error> {
    let f = combination("x^2 x*y y^2 x y 1", conic) + read(&Rationals, "11*x^2 + 13*y^2 + 17");
    let ([by_x, by_y], c) = (f.gradient(), combination("x y 1", multiplier) + read(&Rationals, "3*y - 12*x"));
    Ok((
        VectorField::new(
            combination("1", drift) * &f - &c * by_y,
            (combination("1", &drift[1..]) + read(&Rationals, "19")) * &f + c * by_x,
        )?,
        f,
    ))
}

fn is_listed(found: &Curves<Rationals>, f: &Plane) -> bool {
    f.factor().unwrap().iter().all(|(factor, _)| found.curves.iter().any(|curve| curve.polynomial == *factor))
}

#[test]
fn planted_curves_are_found_and_the_two_methods_agree() {
    let in_class = std::cell::Cell::new(0);
    laws::check(|recipe: &Recipe| {
        let (field, f) = planted(recipe)?;
        let (default, searched) =
            (field.invariant_curves(None, &limits())?, field.invariant_curves(Some(3), &limits())?);
        ensure!(is_listed(&default, &f) && is_listed(&searched, &f), "{f} is missed for {field:?}");
        in_class.set(in_class.get() + usize::from(default.searched_degree.is_none()));
        ensure!(
            default.searched_degree.is_some() || (default.curves == searched.curves && searched.complete),
            "the methods disagree on {field:?}"
        );
        Ok(())
    })
    .unwrap();
    assert!(in_class.get() >= 10, "only {in_class:?} fields are in the class");
}

#[test]
fn answers_follow_an_affine_change_of_coordinates() {
    laws::check(|(recipe, change): &(Recipe, [AnyElement; 2])| {
        // x = u + a·v + b and y = 2·v - u·a, solved for the new components up to a constant factor.
        let ((field, _), a) = (planted(recipe)?, combination("1", change));
        let (u, v, two) = (Plane::x(&Rationals), Plane::y(&Rationals), read(&Rationals, "2"));
        let (x, y) = (&u + &a * &v + combination("1", &change[1..]), &two * v - &a * u);
        let [p, q] = field.components().map(|f| f.substitute(&x, &y));
        let moved = VectorField::new(two * &p - &a * &q, a * p + q)?.invariant_curves(None, &limits())?;
        let found = field.invariant_curves(None, &limits())?;
        let same = found.curves.len() == moved.curves.len()
            && found.curves.iter().all(|curve| is_listed(&moved, &curve.polynomial.substitute(&x, &y)));
        ensure!(
            found.complete == moved.complete && (same || found.rational_integral.is_some()),
            "{field:?} with x = {x}, y = {y}"
        );
        Ok(())
    })
    .unwrap();
}

#[test]
fn degenerate_fields() {
    let answer = |p, q| {
        let found = field(&Rationals, p, q).invariant_curves(None, &limits()).unwrap();
        (listed(&found).join(", "), found.complete, found.rational_integral.map(|[a, b]| format!("{a} : {b}")))
    };
    assert_eq!(answer("0", "x + y^2"), ("x, y^2 + x".into(), false, Some("x : 1".into())));
    assert_eq!(answer("1", "0"), ("y".into(), false, Some("y : 1".into())));
    assert_eq!(answer("2", "3"), ("3*x - 2*y".into(), false, Some("3*x - 2*y : 1".into())));
    assert_eq!(answer("x", "y"), ("x, y".into(), false, Some("y : x".into())));
    assert_eq!(answer("x", "7*y"), ("x, y".into(), false, Some("y : x^7".into())));
    assert_eq!(answer("x", "x + y"), ("x".into(), true, None));
    assert_eq!(answer("x", "1"), ("x".into(), true, None));
    assert_eq!(answer("(x*y - 1)*(x - y)", "(x*y - 1)*(x + y)"), ("x*y - 1, x^2 + y^2".into(), true, None));
    assert!(VectorField::new(read(&Rationals, "0"), read(&Rationals, "0")).is_err());
}

#[test]
fn curves_over_the_algebraic_closure() {
    let focus = field(&Rationals, "x - y", "x + y").algebraic_curves(None, &limits()).unwrap();
    assert_eq!(
        (listed(&focus), focus.curves[0].polynomial.field().minimal_polynomial().to_string()),
        (vec!["x + alpha*y".to_owned()], "x^2 + 1".to_owned())
    );
    assert!(focus.complete && focus.first_integral.is_some());
    // Five conjugate lines make a curve of degree 5 over Q, beyond the search.
    let lines = field(&Rationals, "1 + x*y", "y^5 - 2");
    assert_eq!(listed(&lines.invariant_curves(Some(2), &limits()).unwrap()), [""; 0]);
    assert_eq!(listed(&lines.algebraic_curves(Some(2), &limits()).unwrap()), ["y + alpha"]);
}

#[test]
fn curves_with_a_parameter() {
    let k = RationalFunctions::new(Rationals, "a");
    let found = field(&k, "x*(a - y)", "y*(x - 1)").invariant_curves(None, &limits()).unwrap();
    assert_eq!((listed(&found), found.integrating_factor), (texts(&["x", "y"]), Some(vec![k.integer(-1); 2])));
}

/// The product of the first primes that the crate computes with.
const UNLUCKY: &str = "((2^62 - 57)*(2^62 - 87)*(2^62 - 117)*(2^62 - 143)*(2^62 - 153)*(2^62 - 167))";

fn curves_of<K: IntegerRoots + Factorization>(k: &K, p: &str, q: &str) -> Curves<K> {
    field(k, p, q).invariant_curves(None, &limits()).unwrap()
}

fn has<K: Factorization>(found: &Curves<K>, f: &Bivariate<K>) -> bool {
    f.factor().unwrap().iter().all(|(factor, _)| found.curves.iter().any(|curve| curve.polynomial == *factor))
}

#[test]
fn no_prime_hides_a_curve() {
    for c in ["2^128", "2^1000", UNLUCKY, &format!("({UNLUCKY} + 1)"), &format!("1/{UNLUCKY}"), "(2^62 - 57)"] {
        let line = read(&Rationals, &format!("y - {c}"));
        let linear = curves_of(&Rationals, &format!("x + y - {c}"), &format!("y - {c}"));
        assert!(has(&linear, &line) && linear.complete && linear.curves.len() == 1, "{c}: {linear:?}");
        // Modulo the primes, the line meets another one, or lies at infinity.
        let quadratic = field(&Rationals, "x + y", &format!("y*(y - {c})"));
        let found = quadratic.invariant_curves(Some(2), &limits()).unwrap();
        assert!(has(&found, &line) && found.curves.len() == 2 && found.proved_degree == Some(2), "{c}: {found:?}");
        assert_eq!(quadratic.algebraic_curves(Some(2), &limits()).unwrap().curves.len(), 2, "{c}");
    }
}

/// Plants a curve in a field outside Astrelin's class, as `a·f - c·fᵧ` and `b·f + c·fₓ`.
fn planted_curve_is_found<K: IntegerRoots + Factorization>(k: &K, dice: &mut Dice, coefficients: &[&str]) -> bool {
    let mut random = |monomials: &[&str]| {
        let terms: Vec<_> =
            monomials.iter().map(|monomial| format!("({})*{monomial}", dice.pick(coefficients))).collect();
        read(k, &terms.join(" + "))
    };
    let shapes: [&[&str]; 4] = [&["x", "1"], &["x^2", "x", "1"], &["x*y", "x", "1"], &["x^3", "y^2", "1"]];
    let choices = shapes.map(|shape| random(shape) + read(k, "y"));
    let [a, b, c] = [&["1"][..], &["1"], &["y", "1"]].map(&mut random);
    let f = dice.pick(&choices);
    let [by_x, by_y] = f.gradient();
    let field = VectorField::new(a * &f - &c * by_y, b * &f + c * by_x).unwrap();
    let found = field.invariant_curves(Some(3), &limits()).unwrap();
    assert!(has(&found, &f) || found.rational_integral.is_some(), "{f} is missed for {field:?}");
    found.proved_degree == Some(3)
}

#[test]
fn planted_curves_with_large_coefficients_and_parameters() {
    let with_parameters = ["a", "b"].iter().fold(indicial::Tower::new(Rationals), |k, name| k.with_symbol(name));
    let mut proved = 0;
    for seed in seeds(8) {
        let dice = &mut Dice::new(seed);
        let runs = [
            planted_curve_is_found(&Rationals, dice, &["1", "-2", "3", "5/7", "-11", "1000003"]),
            planted_curve_is_found(&Rationals, dice, &["1", "-2", "3", "2^128", "-3^50/7", "2^62 - 57", "2^62 - 56"]),
            planted_curve_is_found(&with_parameters, dice, &["1", "-2", "3", "1", "5", "a", "1 - a", "b/3"]),
        ];
        proved += runs.iter().filter(|is_proved| **is_proved).count();
    }
    println!("{proved} searches were proved complete up to their degree");
    assert!(proved as u64 >= 2 * seeds(8).end);
}

#[test]
fn a_curve_too_large_for_the_proof_is_still_found() {
    let found = curves_of(&Rationals, "1", "y + 10^30*x^4");
    assert!(has(&found, &read(&Rationals, "y + 10^30*(x^4 + 4*x^3 + 12*x^2 + 24*x + 24)")), "{found:?}");
    assert!(matches!(found.proved_degree, Some(1..4)) && !found.complete);
}

#[test]
fn parameters_do_not_exhaust_the_effort() {
    let k = ["a", "b", "c", "d"].iter().fold(indicial::Tower::new(Rationals), |k, name| k.with_symbol(name));
    for (p, q, curves) in [
        ("x*y", "y^2 + a*x^2 + x", "x"),
        ("x*(a - b*y)", "y*(c*x - d)", "x, y"),
        ("y", "a*(1 - x^2)*y - x", ""),
        ("1 + x*y + x^2", "y^2 - a^2", "y + a, y - a"),
        // These have an integral if b is a², and a common factor if a is 0.
        ("b*x", "a^2*y + x*y^2", "x, y, (b + a^2) + x*y"),
        ("x/(a + 1)", "y*(y - b/a)", "a*y - b, x, y"),
    ] {
        let found = curves_of(&k, p, q);
        let expected: Vec<_> = curves.split_terminator(',').map(|curve| read(&k, curve)).collect();
        assert!(expected.iter().all(|f| has(&found, f)) && found.curves.len() == expected.len(), "{p}, {q}: {found:?}");
        assert_eq!(found.proved_degree, Some(4), "{p}, {q}");
    }
}

#[test]
fn a_search_that_is_not_proved_says_so() {
    let k = number_field("x^2 + 1");
    let found = curves_of(&k, "x*(w - y)", "y*(x - 1)");
    assert_eq!((listed(&found), found.searched_degree, found.complete), (texts(&["x", "y"]), Some(4), false));
    assert!(matches!(found.proved_degree, Some(1..4)));
}

#[test]
fn a_field_without_divergence_has_a_polynomial_integral() {
    for (p, q, integral) in [
        ("y", "x^4", "2*x^5 - 5*y^2"),
        ("y*(x + 1)", "x^4*(x + 1)", "2*x^5 - 5*y^2"),
        ("3*x^4*y^2 + x", "-4*x^3*y^3 - y", "x^4*y^3 + x*y"),
        ("y", "x^100", "2*x^101 - 101*y^2"),
    ] {
        let [above, below] = curves_of(&Rationals, p, q).rational_integral.unwrap();
        assert_eq!([above.to_string(), below.to_string()], [integral, "1"]);
    }
}

#[test]
fn a_rational_integral_of_huge_degree_stays_a_product() {
    let k = Rationals;
    let found = curves_of(&k, "x", "2^128*y");
    let expected = vec![(read(&k, "x"), -BigInt::from(2).pow(128)), (read(&k, "y"), BigInt::from(1))];
    assert_eq!((found.has_rational_integral(), found.complete), (Some(true), false));
    assert_eq!((found.rational_integral, found.factored_integral), (None, Some(expected)));
    assert_eq!(curves_of(&k, "x", "2*y").factored_integral, None);
    let over_closure = field(&k, "x", "1001*y").algebraic_curves(None, &limits()).unwrap();
    assert_eq!(over_closure.has_rational_integral(), Some(true));
}

#[test]
fn systems_in_any_two_letters() {
    use indicial::syntax::PlanarSystem;
    let shown = |text: &str| {
        let system = PlanarSystem::read(text, &limits())?;
        let [u, v] = system.unknowns.each_ref().map(String::as_str);
        let [p, q] =
            system.right_sides.each_ref().map(|side| side.bivariate(&Rationals, [u, v]).unwrap().format("U", "V"));
        Ok::<_, Error>(format!("{u} {v}: {p}, {q}"))
    };
    for text in [
        "u' = u(1 - v), v' = v^2",
        "du/dt = u - u v; dv/dt = v*v",
        "u'(t) = u(t)*(1 - v(t))\nv'(t) = v(t)^2",
        r"\dot{u} = u - uv, \frac{dv}{dt} = v^2",
        "diff(u(s), s) = u(s) - u(s)*v(s), diff(v(s), s) = v(s)^2",
    ] {
        assert_eq!(shown(text).unwrap(), "u v: -U*V + U, V^2", "{text}");
    }
    assert_eq!(shown("y' = x, x' = 2").unwrap(), "x y: 2, U");
    assert_eq!(shown("y' = t, t' = 2").unwrap(), "y t: V, 2");
    for (text, cause) in [
        ("u' = v", "two equations"),
        ("u' = v, u' = u", "both"),
        ("u'' = v, v' = u", "first derivative"),
        ("2u' = v, v' = u", "first derivative"),
        ("u' = v, u", "an equation"),
        ("u' = v*t, v' = u", "time"),
        ("du/ds = v, dv/dt = u", "the other by"),
        ("dy/dx = x, dx/dx = 1", "both"),
    ] {
        assert!(shown(text).unwrap_err().to_string().contains(cause), "{text}");
    }
}
