//! The balls in an answer for an entire right side: σ, and the conditions.

use num_rational::BigRational;

use crate::ball::{Ball, ComplexBall};
use crate::error::Result;
use crate::formula::Formula;
use crate::job::fields::Scalars;
use crate::job::report::{Json, Report};
use crate::job::{self, balls, notation};
use crate::summation::{DifferenceOperator, ExactSolution, ExponentialPolynomial};
use crate::{Limit, Limits, numeric};

pub(super) struct Certified {
    digits: usize,
    /// `None` if it is infinite.
    sigma: Result<Option<Ball>>,
    conditions: Result<Vec<ComplexBall>>,
}

impl Certified {
    pub(super) fn new<K: Scalars>(
        operator: &DifferenceOperator<K>,
        right: &ExponentialPolynomial<K>,
        exact: Option<&ExactSolution<K>>,
        digits: usize,
        limits: &Limits,
    ) -> Result<Self> {
        numeric::check_digits(digits, limits)?;
        let enclosed = |value| numeric::constant(&Formula::element(operator.field(), value), digits, limits);
        let conditions = match exact {
            Some(exact) => exact.polynomial.conditions.iter().map(enclosed).collect(),
            // The rest of the answer should not wait long for them.
            None => numeric::conditions(
                operator,
                right,
                digits,
                &limits.clone().with(Limit::Effort, limits.get(Limit::Effort) / 10),
            ),
        };
        Ok(Self {
            digits,
            sigma: numeric::convergence_radius(operator, digits.max(balls::DEFAULT_DIGITS), limits),
            conditions,
        })
    }

    /// Whether this exponential type lies below σ, if the ball tells.
    pub(super) fn converges_for(&self, rate: &BigRational) -> Option<bool> {
        let Some(sigma) = self.sigma.as_ref().ok()? else { return Some(true) };
        Some((sigma - Ball::from_rational(rate, sigma.bits())).sign()?.is_gt())
    }

    pub(super) fn has_conditions(&self) -> bool {
        self.conditions.is_ok()
    }

    /// Whether a condition is proved not to be 0.
    pub(super) fn rules_out(&self) -> bool {
        self.conditions.iter().flatten().any(|condition| !condition.contains_zero())
    }

    /// The line with σ, and the key of all the balls.
    pub(super) fn tell_sigma(&self, report: &mut Report) {
        let sigma = self
            .sigma
            .iter()
            .flatten()
            .map(|sigma| balls::line(report, "$sigma$ = ".into(), &sigma.clone().into(), self.digits))
            .next();
        if let Err(error) = &self.sigma
            && error.is_limit()
        {
            report.note(format!("$sigma$ was not enclosed in a ball: {}", job::message(error)));
        }
        let conditions =
            self.conditions.as_ref().ok().map(|all| Json::list(all.iter().map(|ball| balls::json(ball, self.digits))));
        report.set("balls", Json::object([("sigma", sigma.into()), ("conditions", conditions.into())]));
    }

    /// The section on conditions that are not known exactly.
    pub(super) fn section(&self) -> Report {
        let mut report = Report::default();
        let conditions = match &self.conditions {
            Ok(conditions) if !conditions.is_empty() => conditions,
            Err(error) if error.is_limit() => {
                report.note(format!("the conditions were not enclosed in balls: {}", job::message(error)));
                return report;
            }
            _ => return report,
        };
        report.heading("Conditions");
        for (p, condition) in conditions.iter().enumerate() {
            balls::line(&mut report, format!("$f(mu_{p})$ = "), condition, self.digits);
        }
        let nonzero = conditions.iter().enumerate().filter(|(_, condition)| !condition.contains_zero());
        match &Vec::from_iter(nonzero.map(|(p, _)| format!("f(mu_{p})")))[..] {
            [] => report.prose("the equation is solvable if they are 0, which balls cannot prove"),
            failing => report.prose(format!(
                "no solution of exponential type below $sigma$ exists, because of {}",
                notation::list(failing)
            )),
        };
        report
    }
}
