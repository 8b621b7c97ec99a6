//! The balls for sums, growth and solvability, each against a method that shares nothing with continuation.

use indicial::asymptotics::Growth;
use indicial::ball::{Ball, ComplexBall};
use indicial::formula::Formula;
use indicial::prelude::*;
use indicial::sequence::Sequence;
use indicial::summation::{DifferenceOperator, ExponentialPolynomial};
use indicial::{Tower, definite, numeric};

use crate::common::*;

fn f(text: &str) -> Formula {
    text.parse().unwrap()
}

fn is_near(ball: &ComplexBall, other: &ComplexBall, tolerance: f64) -> bool {
    ((ball - other).abs() - (other.abs() + Ball::from(1)) * Ball::from_f64(tolerance)).is_negative()
}

/// The closed forms are summed by Euler-Maclaurin, by the series of Γ, or term by term.
#[test]
fn the_generating_function_at_one_is_the_closed_form() {
    let (field, bounds) = (Tower::new(Rationals), [1.into(), f("oo")]);
    for seed in seeds(16) {
        let dice = &mut Dice::new(seed);
        let [a, b] = [0; 2].map(|_| format!("{}/{}", dice.between(1, 9), dice.pick(&[1, 2, 3])));
        let term = f(&match seed % 4 {
            0 => format!("(k - 4)/((k + {a})^2*(k + {b}))"),
            1 => format!("(-1)^k/(k^2 + {a}*k + {b})"),
            2 => format!("RisingFactorial(1/3, k)*RisingFactorial(-1/5, k)/(RisingFactorial({a}, k)*factorial(k))"),
            _ => format!("(k - 2)*({a})^k/RisingFactorial({b}, k) + 1/(k^3 + {a})"),
        });
        let ball = definite::infinite_sum_digits(&field, &term, "k", &bounds, None, 30, &limits()).unwrap();
        let closed_form = definite::infinite_sum(&field, &term, "k", &bounds, &limits()).unwrap().value;
        let expected = numeric::constant(&closed_form, 50, &limits()).unwrap();
        assert!(ball.overlaps(&expected) && is_near(&ball, &expected, 1e-30), "{term}: {ball} and {expected}");
    }
}

#[test]
fn singularity_analysis_finds_the_constants_that_distant_terms_show() {
    for seed in seeds(10) {
        let dice = &mut Dice::new(seed);
        let [a, b, c] = [0; 3].map(|_| dice.between(1, 6));
        let text = match seed % 5 {
            0 => format!("(x + {a})*S^2 - (3*x + {b})*S - (x + {c}/2)"),
            1 => format!("(x + {a})*S^2 - (x + {b})*S + (3*x + {c})"),
            2 => format!("S^2 - (2*x + {a})*S - (x + {b})*(x + {c}/3)"),
            // A double exponent at 1 brings a logarithm.
            3 => format!("((x + {a} + 1)*S - (x + 1/2))*((x + {a})*S - (x + 1/2))"),
            _ => format!("(x + 1)*(x + {a})*S^2 - (x + {b})*S - {c}"),
        };
        let equation = eq(&S, &text);
        let solutions = asymptotics::solutions(&equation, End::Descending, &limits()).unwrap();
        let mut sequence = Sequence::new(&equation, 0, values(&Rationals, "1, 7/3"), &limits()).unwrap();
        let estimated = asymptotics::growth(&solutions, &mut sequence, "n", None).unwrap();
        let certified = asymptotics::certify(Growth::Unsettled, &solutions, &mut sequence, "n", 25).unwrap();
        let (Growth::Leading { terms: estimates, .. }, Growth::Leading { terms, .. }) = (estimated, certified) else {
            panic!("{text}")
        };
        assert_eq!(estimates.len(), terms.len(), "{text}");
        for (estimate, term) in estimates.iter().zip(&terms) {
            let digits = estimate.estimate.as_ref().unwrap();
            let [re, im] = [&digits.real, &digits.imaginary].map(|part| Ball::from_f64(part.parse().unwrap()));
            assert!(
                is_near(term.ball.as_ref().unwrap(), &ComplexBall { re, im }, 1e-12),
                "{text}: {digits} and {term:?}"
            );
        }
    }
}

#[test]
fn the_conditions_are_the_limits_of_their_partial_sums() {
    for seed in seeds(6) {
        let (dice, k) = (&mut Dice::new(seed), Rationals);
        let degree = dice.between(1, 2);
        let mut coefficient =
            |leading: i64| poly(&k, &format!("{leading}*x^{degree} + {}*x^{} + 1", dice.between(-3, 3), degree - 1));
        let shifts = values(&k, "1/2, 0, -1");
        let operator =
            DifferenceOperator::new(&k, shifts.into_iter().zip([2, 1, 3].map(&mut coefficient)).collect()).unwrap();
        let right = ExponentialPolynomial::new(
            &k,
            values(&k, "1/3, -1/4").into_iter().zip([1, 2].map(&mut coefficient)).collect(),
        );
        let sums = operator.solve_entire(&right.series(), None, 60, &limits()).unwrap().conditions;
        let balls = numeric::conditions(&operator, &right, 30, &limits()).unwrap();
        assert_eq!(balls.len(), sums.len());
        for (ball, sum) in balls.iter().zip(sums) {
            assert!(is_near(ball, &Ball::from_rational(&sum, 200).into(), 1e-28), "seed {seed}: {ball}");
        }
    }
}
