//! Which solution leads a sequence, and its constant.

use indicial::asymptotics::{Growth, LeadingTerm};
use indicial::formula::Formula;
use indicial::prelude::*;
use indicial::sequence::Sequence;

use crate::common::*;

fn growth(equation: &Equation<Shift<Rationals>>, initial: Vec<BigRational>, closed_form: Option<&Formula>) -> Growth {
    let solutions = asymptotics::solutions(equation, End::Descending, &limits()).unwrap();
    let mut sequence = Sequence::new(equation, 0, initial, &limits()).unwrap();
    asymptotics::growth(&solutions, &mut sequence, "n", closed_form).unwrap()
}

fn leading(growth: Growth) -> (Vec<LeadingTerm>, bool) {
    let Growth::Leading { terms, recessive_up_to, .. } = growth else { panic!("{growth:?}") };
    (terms, recessive_up_to.is_some())
}

/// Each leading term with the digits of its constant.
fn estimated(equation: &str, initial: &str) -> Vec<String> {
    let (terms, _) = leading(growth(&eq(&S, equation), values(&Rationals, initial), None));
    terms.iter().map(|term| format!("{} {}", term.estimate.as_ref().unwrap(), term.term)).collect()
}

/// The digits are those of mpmath for (1 + √2)²/(2^(9/4)·π^(3/2)), 1/(4e)^(1/4) and 1/(2·sqrt(π·e)).
#[test]
fn published_constants_are_met_to_the_last_digit() {
    let apery = "(x + 2)^3*S^2 - (2*x + 3)*(17*x^2 + 51*x + 39)*S + (x + 1)^3";
    assert_eq!(estimated(apery, "1, 5"), ["0.22004376711264303785 (17 + 12*sqrt(2))^n*n^(-3/2)"]);
    assert_eq!(estimated("S^2 - S - x - 1", "1, 1"), ["0.55069531490318374762 (n/e)^(n/2)*exp(sqrt(n))"]);
    assert_eq!(
        estimated("(x + 2)*S^2 - (2*x + 4)*S + x + 1", "1, 2"),
        ["0.17109914015610826659 exp(2*sqrt(n))*n^(-1/4)"]
    );
}

#[test]
fn terms_of_one_modulus_lead_together_unless_their_constants_vanish() {
    assert_eq!(estimated("S^2 - 4", "3, 2"), ["2.0000000000000000000 2^n", "1.0000000000000000000 (-2)^n"]);
    assert_eq!(estimated("S^2 - 4", "3, -6"), ["3.0000000000000000000 (-2)^n"]);
    let waves = [
        "0.50000000000000000000 - 1.0000000000000000000*I I^n",
        "0.50000000000000000000 + 1.0000000000000000000*I (-I)^n",
    ];
    assert_eq!(estimated("S^2 + 1", "1, 2"), waves);
}

#[test]
fn a_tiny_part_of_a_faster_solution_is_not_overlooked() {
    assert_eq!(estimated("S^2 - 3*S + 2", "1, 1 + 1/10^300"), ["1.0000000000000000000e-300 2^n"]);
    // Only the power sets the two apart, and the expansions do not end.
    let powers = op(&S, "(2*x + 2)*S - 2*x - 1").lclm(&op(&S, "(3*x + 3)*S - 3*x - 2"), &limits()).unwrap();
    let (terms, is_recessive) = leading(growth(&powers.into(), values(&Rationals, "1, 1/2 + 1/10^40"), None));
    assert_eq!((terms[0].term.to_string(), is_recessive), ("n^(-1/3)".into(), false));
    // The partial sums of exp(-300), which is 5.148e-131.
    let partial_sums = estimated("(x + 2)*S^2 + (298 - x)*S - 300", "1, -299");
    assert!(partial_sums[0].starts_with("5.148200222412") && partial_sums[0].ends_with("e-131 1"), "{partial_sums:?}");
}

#[test]
fn a_late_zero_of_a_coefficient_is_waited_for() {
    assert_eq!(growth(&eq(&S, "S - (x - 3000)"), values(&Rationals, "1"), None), Growth::Zero);
    assert_eq!(growth(&eq(&S, "S - (x - 3000000)"), values(&Rationals, "1"), None), Growth::Unsettled);
}

/// The quotient is within 10^-26 of 1 up to n = 128, so early fits agree on 1. But the terms rise to 7.5·10^19.
#[test]
fn a_constant_does_not_settle_before_the_expansion_holds() {
    let late_rise = eq(&S, "(x^60 + 10^180)*S - (x^60 + 10^180 + 10^90*x^30)");
    assert_eq!(growth(&late_rise, values(&Rationals, "1"), None), Growth::Unsettled);
}

#[test]
fn close_roots_and_a_distant_start_keep_their_constants() {
    assert!(estimated("S^3 - 2*10^12*S^2 + 4*10^6*S - 2", "1, 1, 1")[0].starts_with("2.49999"));
    let doubling = eq(&S, "S - 2");
    let solutions = asymptotics::solutions(&doubling, End::Descending, &limits()).unwrap();
    let mut sequence = Sequence::new(&doubling, 1_000_000_000, values(&Rationals, "1"), &limits()).unwrap();
    let (terms, _) = leading(asymptotics::growth(&solutions, &mut sequence, "n", None).unwrap());
    assert_eq!(terms[0].estimate.as_ref().unwrap().real, "2.1677979676169340022e-301029996");
}

/// In SymPy, the root of index 1 is the one near 0.731 - 0.758i, though its real part is the greater.
#[test]
fn complex_roots_have_their_indices_in_sympy() {
    let (terms, _) =
        leading(growth(&eq(&S, "S^5 - S^4 + 4*S^3 - 2*S^2 + 3"), values(&Rationals, "1, 0, 0, 0, 0"), None));
    let root = |index: usize| format!("CRootOf(t^5 - t^4 + 4*t^3 - 2*t^2 + 3, {index})").parse::<Formula>().unwrap();
    assert_eq!(Vec::from_iter(terms.into_iter().map(|term| term.term.head.ratio)), [root(3), root(4)]);
    let [real, imaginary] = root(1).approximate().unwrap();
    assert!((real - 0.731).hypot(imaginary + 0.758) < 1e-3);
}

#[test]
fn a_particular_solution_leads_only_if_nothing_faster_is_present() {
    let leader = |first: &str| {
        let (terms, is_recessive) = leading(growth(&eq(&S, "u(x + 1) = 2*u(x) - x"), values(&Rationals, first), None));
        (terms[0].solution, terms[0].term.to_string(), is_recessive)
    };
    assert_eq!([leader("1"), leader("2")], [(None, "n".into(), true), (Some(0), "2^n".into(), false)]);
}

#[test]
fn a_wrong_closed_form_gives_no_exact_constant() {
    let (terms, _) = leading(growth(&eq(&S, "S - 2"), values(&Rationals, "1"), Some(&"3*2^n".parse().unwrap())));
    assert_eq!(terms[0].exact, None);
}

/// The formulas with their recurrences, from the fastest on, and the constants that Stirling's formula gives them.
const PLANTS: [(&str, &str, f64); 7] = [
    ("n!", "S - x - 1", 2.506_628_274_631_000_7),
    ("binomial(3*n, n)", "2*(x + 1)*(2*x + 1)*S - 3*(3*x + 1)*(3*x + 2)", 0.488_602_511_902_919_9),
    ("binomial(2*n, n)", "(x + 1)*S - 4*x - 2", 0.564_189_583_547_756_3),
    ("(-4)^n/(n + 1)", "(x + 2)*S + 4*x + 4", 1.0),
    ("binomial(2*n, n)/(n + 1)", "(x + 2)*S - 4*x - 2", 0.564_189_583_547_756_3),
    ("RisingFactorial(1/3, n)/n!", "(3*x + 3)*S - 3*x - 1", 0.373_282_173_907_395_2),
    ("2^n/n!", "(x + 1)*S - 2", 0.398_942_280_401_432_7),
];

#[test]
fn planted_constants_come_back_with_and_without_the_closed_form() {
    for seed in seeds(16) {
        let dice = &mut Dice::new(seed);
        let first = dice.between(0, 4) as usize;
        let second = dice.between(first as i64 + 1, 6) as usize;
        let weights = [dice.pick(&[0, 1, -7]), dice.pick(&[1, -2, 1000])];
        let [a, b] = [first, second].map(|i| PLANTS[i]);
        let formula: Formula = format!("({})*{} + ({})*{}", weights[0], a.0, weights[1], b.0).parse().unwrap();
        let equation = op(&S, a.1).lclm(&op(&S, b.1), &limits()).unwrap().into();
        let initial: Vec<_> = (0..12).map(|n| formula.at("n", n).to_number().unwrap().clone()).collect();
        let expected = if weights[0] == 0 { weights[1] as f64 * b.2 } else { weights[0] as f64 * a.2 };
        let is_near = |value: f64| (value - expected).abs() < 1e-11 * expected.abs();

        let (terms, is_recessive) = leading(growth(&equation, initial.clone(), None));
        assert_eq!((terms.len(), is_recessive), (1, weights[0] == 0), "{formula}");
        assert!(is_near(terms[0].estimate.as_ref().unwrap().real.parse().unwrap()), "{formula}");
        let (terms, _) = leading(growth(&equation, initial, Some(&formula)));
        assert!(is_near(terms[0].exact.as_ref().unwrap().approximate().unwrap()[0]), "{formula}");
    }
}
