//! `solvability`.

mod certified;

use certified::Certified;

use crate::error::Result;
use crate::formula::Notation;
use crate::job::Locate;
use crate::job::balls::DEFAULT_DIGITS;
use crate::job::equations::{Needs, OnEquations};
use crate::job::fields::Scalars;
#[cfg(feature = "cli")]
use crate::job::flags;
use crate::job::generic::Generic;
use crate::job::notation::{self, Names};
use crate::job::problem::Problem;
use crate::job::report::{Json, Line, Pieces, Report};
use crate::summation::{self, Decimals, DifferenceOperator, ExactSolution, ExponentialPolynomial};
use crate::syntax::{Kind, linear_combination};
use crate::{BigRational, ErrorKind, Limits, Polynomial};

command! {
    /// When a difference equation with arbitrary shifts has a solution, and that solution
    #[example = "solvability \"(x+1)*u(x+1) - u(x) = x^3 - 1\""]
    #[doctest(
        task = "find the condition that a right side fails",
        inputs = ["(x+1)*u(x+1) - u(x) = x^2"],
        answer = { "solvable": false, "conditions": ["1"] },
    )]
    Solvability {
        /// How many of the polynomials and moments to show
        #[arg(long, value_name = "N", value_parser = flags::count)]
        count: usize = 5,
        /// How many Taylor coefficients to take of a right side with exponentials
        #[arg(long, value_name = "N", value_parser = flags::count)]
        terms: usize = 20,
        /// The radii of sigma and of the conditions are at most 10^-N, relative to a value above 1
        #[arg(long, value_name = "N", value_parser = flags::count)]
        digits: usize = DEFAULT_DIGITS,
    }
}

impl OnEquations for Solvability {
    fn needs(&self) -> Needs<'_> {
        Needs { default_kind: Kind::Shift, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        let count = self.count;
        let (k, limits, x) = (problem.field(), problem.limits(), &problem.names.variable);
        let (operator, right) = problem.inputs[0].difference_equation(k).within(&problem.session.texts[0])?;
        problem.session.progress.done_reading();
        let mut report = Report::default();
        let (left, mut generic) = (problem.names.shifted_terms(operator.terms()), problem.generic());
        report.heading("Equation").formula("", format!("{left} = {}", right_side(&right, x)), "");
        report.append(match right.to_polynomial() {
            Some(f) => polynomial_answer(noted(&operator.solve(&f, limits)?, &mut generic), &problem.names),
            None => entire_answer(&operator, &right, self, &problem.names, limits, &mut generic)?,
        });
        let mut tables = operator.tables(limits);
        let (polynomials, name) = (tables.polynomials(count)?.to_vec(), x.clone());
        polynomials.iter().for_each(|p| _ = generic.polynomial(p));
        let polynomials = Pieces::new(count, move |i| Polynomial::format(&polynomials[i], &name));
        let moments = tables.moments(count)?;
        generic.scalars(moments.iter().copied().flatten());
        let moments: Vec<_> = moments.into_iter().map(|row| Pieces::elements(k, row.to_vec())).collect();
        report
            .heading("Polynomials and moments")
            .lines
            .push(Line::Rows(polynomials.map(|i, p| format!("P_{i} = {p}"))));
        for (p, row) in moments.iter().enumerate() {
            report.formula(format!("$mu_{p}$ = "), (0..count).map(&*row.piece).collect::<Vec<_>>().join(", "), "");
        }
        operator.terms().iter().for_each(|(shift, a)| _ = generic.scalars([shift]).polynomial(a));
        let borel = borel_transform(&operator, &problem.names);
        report
            .set("polynomials", Json::Strings(polynomials))
            .set("moments", Json::list(moments.into_iter().map(Json::Strings)));
        report.heading("Borel transform").formula("", borel.clone(), "").set("borel", borel);
        report.append(generic.report(problem.session));
        Ok(report)
    }
}

/// `exp(rate*x)`, and the empty string for the rate 0.
fn exponential<K: Scalars>(k: &K, rate: &K::Element, x: &str) -> String {
    if k.is_zero(rate) { String::new() } else { format!("exp({})", notation::term(k.format(rate), x.to_owned())) }
}

fn borel_transform<K: Scalars>(operator: &DifferenceOperator<K>, names: &Names) -> String {
    let (k, z) = (operator.field(), notation::free_name(&["z", "zeta"], &names.taken));
    let coefficient = |p: usize| {
        linear_combination(
            operator.terms().iter().map(|(shift, a)| (k.format(&a.coefficient(p)), exponential(k, shift, &z))),
        )
    };
    linear_combination((0..=operator.degree()).rev().map(|p| (coefficient(p), notation::power("D", p))))
}

fn right_side<K: Scalars>(f: &ExponentialPolynomial<K>, x: &str) -> String {
    linear_combination(f.terms().iter().map(|(rate, p)| (p.format(x), exponential(p.field(), rate, x))))
}

/// The start of every answer: its three keys, and the rows of conditions.
fn conditions<K: Scalars>(
    answer: &summation::Solvability<K>,
    solvable: Option<bool>,
    solution: Pieces,
    heading: &str,
) -> Report {
    let (mut report, values) =
        (Report::default(), Pieces::elements(answer.solution.field(), answer.conditions.clone()));
    report.set("solvable", solvable).set("solution", solution).set("conditions", Json::Strings(values.clone()));
    report.heading(heading).lines.push(Line::Rows(values.map(|p, value| format!("f(mu_{p}) = {value}"))));
    if answer.conditions.is_empty() {
        report.prose("there are none");
    } else if solvable == Some(true) {
        report.prose("all vanish");
    }
    report
}

fn failing<K: Scalars>(answer: &summation::Solvability<K>) -> String {
    let nonzero = answer.conditions.iter().enumerate().filter(|(_, value)| !answer.solution.field().is_zero(value));
    notation::list(&nonzero.map(|(p, _)| format!("f(mu_{p})")).collect::<Vec<_>>())
}

fn polynomial_answer<K: Scalars>(answer: &summation::Solvability<K>, names: &Names) -> Report {
    let solution = notation::polynomial(answer.solution.clone(), &names.variable);
    let mut report = conditions(answer, Some(answer.is_solvable()), solution.clone(), "Conditions");
    if answer.is_solvable() {
        report.heading("The only polynomial solution");
    } else {
        let nearest = notation::polynomial(answer.nearest_right_side.clone(), &names.variable);
        report.prose(format!("no polynomial solution exists, because of {}", failing(answer)));
        report.set("nearest_rhs", nearest.clone());
        report.heading("The nearest solvable right side, and its solution").formula("$f$ = ", nearest, "");
    }
    report.formula(format!("${}$ = ", names.unknown), solution, "");
    report
}

/// A condition that fails rules out more than exponential polynomials only where the theorem applies.
fn exact_answer<K: Scalars>(
    exact: &ExactSolution<K>,
    right: &ExponentialPolynomial<K>,
    converges: bool,
    names: &Names,
) -> Report {
    let (answer, x) = (&exact.polynomial, &names.variable);
    let solution = exact.formula(x);
    let solvable = (answer.is_solvable() || converges).then(|| answer.is_solvable());
    let mut report = conditions(answer, solvable, solution.render(Notation::Infix).into(), "Conditions");
    if answer.is_solvable() {
        report.heading("The only solution that is a sum of polynomials times exponentials");
    } else {
        let class = if converges { "of exponential type below $sigma$" } else { "in polynomials times exponentials" };
        let nearest = exact.nearest_right_side(right).formula(x);
        report.prose(format!("no solution {class} exists, because of {}", failing(answer)));
        report.set("nearest_rhs", nearest.render(Notation::Infix));
        report.heading("The nearest solvable right side, and its solution").typeset("$f$ = ", &nearest, "");
    }
    report.typeset(format!("${}$ = ", names.unknown), &solution, "");
    report
}

fn partial_answer<K: Scalars>(
    answer: &summation::Solvability<K>,
    terms: usize,
    certified: &Certified,
    names: &Names,
) -> Report {
    let solution = notation::polynomial(answer.solution.clone(), &names.variable);
    let heading = format!("Conditions, as exact partial sums over {terms} Taylor coefficients");
    let mut report = certified.section();
    report.append(conditions(answer, certified.rules_out().then_some(false), solution.clone(), &heading));
    if !answer.conditions.is_empty() && !certified.has_conditions() {
        report.prose("the equation is solvable if their limits vanish, which partial sums cannot decide");
    }
    if answer.solution.is_zero() && answer.is_solvable() {
        report
            .note(format!("the first {terms} Taylor coefficients are all 0, so these sums say nothing; raise --terms"));
    }
    report.heading("Solution, as an exact partial sum").formula(format!("${}$ = ", names.unknown), solution, "");
    report
}

/// By the ball, or else by the float with its margin.
fn converges<K: Scalars>(operator: &DifferenceOperator<K>, certified: &Certified, rate: &BigRational) -> bool {
    certified.converges_for(rate).or_else(|| operator.converges_for(rate)) == Some(true)
}

fn convergence<K: Scalars>(
    operator: &DifferenceOperator<K>,
    right: &ExponentialPolynomial<K>,
    certified: &Certified,
) -> Report {
    let mut report = Report::default();
    report.heading("Convergence").set("sigma", Json::Null);
    certified.tell_sigma(&mut report);
    let Some((sigma, rate)) = operator.convergence_bound().zip(right.exponential_type()) else {
        report.note("convergence is not checked: that needs rational shifts, leading coefficients and rates");
        return report;
    };
    let text = if sigma.is_finite() { format!("{sigma:.9}") } else { "infinity".to_owned() };
    let shown = match certified.converges_for(&rate) {
        _ if sigma.is_infinite() => ", which is infinite".to_owned(),
        None => format!(", which is approximately {text}"),
        Some(_) => String::new(),
    };
    report.set("sigma", text);
    if converges(operator, certified, &rate) {
        report.prose(format!("the right side has the type ${rate}$, below $sigma${shown}"));
    } else {
        report.note(format!(
            "the right side has the type ${rate}$, not clearly below $sigma${shown}; so the series need not converge, and the equation can have other solutions of that type"
        ));
    }
    report
}

/// The conditions are left out of the text if they are known exactly or as balls.
fn approximations(decimals: Decimals, are_known: bool, names: &Names) -> Report {
    const SHOWN: usize = 8;
    let mut report = Report::default();
    report.heading("Approximate values, in the digits that have settled");
    let conditions = decimals.conditions.iter().enumerate().filter(|_| !are_known);
    let coefficient = |power| format!("the coefficient of ${}^{power}$ in ${}$", names.variable, names.unknown);
    let rows: Vec<_> = conditions
        .map(|(p, value)| (format!("$f(mu_{p})$"), value))
        .chain(decimals.solution.iter().enumerate().take(SHOWN).map(|(power, value)| (coefficient(power), value)))
        .collect();
    if rows.iter().all(|(_, value)| value.is_none()) {
        report.prose("no digit has settled");
    } else {
        for (name, value) in rows {
            let line = value.as_ref().map(|value| format!("{name} is about {value}"));
            report.prose(line.unwrap_or_else(|| format!("no digit of {name} has settled")));
        }
    }
    report.set("conditions", Json::list(decimals.conditions));
    report.set("solution_coefficients", Json::list(decimals.solution));
    report
}

fn noted<'a, K: Scalars>(
    answer: &'a summation::Solvability<K>,
    generic: &mut Generic<K>,
) -> &'a summation::Solvability<K> {
    generic.polynomial(&answer.solution).scalars(&answer.conditions);
    answer
}

fn note_exact<K: Scalars>(exact: &ExactSolution<K>, generic: &mut Generic<K>) {
    let k = noted(&exact.polynomial, generic).solution.field();
    for part in &exact.exponential {
        generic.scalars(part.numerators.iter().flatten().flat_map(|(r, c)| [r, c]).chain([&part.rate]));
        match &part.denominator[..] {
            [(_, factor)] => _ = generic.scalars(&k.inverse(factor)),
            sum if sum.iter().any(|(r, c)| [r, c].iter().any(|a| !k.conditions(a).is_empty())) => {
                generic.divides_by(part.format_denominator(k));
            }
            _ => {}
        }
    }
}

fn entire_answer<K: Scalars>(
    operator: &DifferenceOperator<K>,
    right: &ExponentialPolynomial<K>,
    &Solvability { terms, digits, .. }: &Solvability,
    names: &Names,
    limits: &Limits,
    generic: &mut Generic<K>,
) -> Result<Report> {
    /// How many Taylor coefficients of the solution get decimals.
    const COEFFICIENTS: usize = 20;
    /// The decimals may take this many Taylor coefficients of the right side, if `--terms` allows no more.
    const LONGEST_SUM: usize = 500;
    let rate = right.exponential_type();
    let exact = match operator.solve_exactly(right, limits) {
        Err(error) if matches!(error.kind(), ErrorKind::LimitReached(_)) => Err(error),
        outcome => Ok(outcome?),
    };
    let is_exact = matches!(exact, Ok(Some(_)));
    let certified = Certified::new(operator, right, exact.as_ref().ok().and_then(Option::as_ref), digits, limits)?;
    let mut report = match &exact {
        Ok(Some(exact)) => {
            let converges = rate.is_some_and(|rate| converges(operator, &certified, &rate));
            note_exact(exact, generic);
            exact_answer(exact, right, converges, names)
        }
        _ => {
            let sums = operator.solve_entire(&right.series(), rate.as_ref(), terms, limits)?;
            partial_answer(noted(&sums, generic), terms, &certified, names)
        }
    };
    if let Err(error) = exact {
        report.note(format!("the search for an exact solution was given up: {error}"));
    }
    report.set("exact", is_exact).set("terms", terms).append(convergence(operator, right, &certified));
    if let Some(decimals) = operator.decimals(right, COEFFICIENTS, terms.max(LONGEST_SUM), limits) {
        report.nest("approximate", approximations(decimals, is_exact || certified.has_conditions(), names));
    }
    Ok(report)
}
