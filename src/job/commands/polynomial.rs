//! `polynomial`.

use crate::End;
use crate::basis::Conversion;
use crate::error::{Error, Result};
use crate::job::elements::element;
use crate::job::equations::{Needs, OnEquations, Recurrences};
use crate::job::fields::Scalars;
use crate::job::generic::Generic;
use crate::job::notation;
use crate::job::problem::Problem;
use crate::job::report::{Json, Line, Pieces, Report};
use crate::job::solutions::closed_section;
use crate::solve::{Particular, Solutions};

command! {
    /// All polynomial solutions
    #[example = "polynomial \"y'' - 2*x*y' + 8*y = 0\""]
    #[doctest(
        task = "find a Hermite polynomial",
        inputs = ["y'' - 2*x*y' + 8*y = 0"],
        answer = { "solutions": ["x^4 - 3*x^2 + 3/4"] },
    )]
    Polynomial {
        /// Also the coefficients of each solution in the basis
        #[arg(long)]
        coordinates: bool,
    }
}

impl OnEquations for Polynomial {
    fn needs(&self) -> Needs<'_> {
        Needs { recurrences: Recurrences::AnyShifts, ..Needs::default() }
    }

    fn answer<K: Scalars>(&self, problem: &Problem<'_, K>) -> Result<Report> {
        // The answer is in the variable itself, wherever the series are expanded.
        let problem = &at_zero(problem);
        problem.report("Polynomial solutions", |generic| {
            let solutions = polynomial_solutions(problem)?;
            let in_basis = self.coordinates.then(|| coordinates_section(problem, &solutions, generic)).transpose()?;
            let mut report = list(problem, solutions, generic);
            report.append(in_basis.unwrap_or_default());
            Ok(report)
        })
    }
}

type Found<K> = Solutions<K, crate::Polynomial<K>>;

fn at_zero<'a, K: Scalars>(problem: &Problem<'a, K>) -> Problem<'a, K> {
    Problem { centre: problem.field().zero(), ..problem.clone() }
}

fn polynomial_solutions<K: Scalars>(problem: &Problem<'_, K>) -> Result<Found<K>> {
    let needs_polynomials =
        || Error::unsupported("polynomial solutions need rational functions as coefficients, not series");
    if problem.has_series() {
        return Err(needs_polynomials());
    }
    if let Some(equation) = problem.with_other_shifts()? {
        problem.chosen_basis()?;
        return equation.polynomial_solutions(problem.limits());
    }
    problem.local(End::Descending)?.polynomials(problem.limits()).ok_or_else(needs_polynomials)?
}

pub(super) fn section<K: Scalars>(problem: &Problem<'_, K>, generic: &mut Generic<K>) -> Result<Report> {
    Ok(list(problem, polynomial_solutions(&at_zero(problem))?, generic))
}

fn list<K: Scalars>(problem: &Problem<'_, K>, solutions: Found<K>, generic: &mut Generic<K>) -> Report {
    generic.obstructions(&solutions.obstructions);
    solutions.basis.iter().chain(solutions.particular.found()).for_each(|p| _ = generic.polynomial(p));
    closed_section(problem, "polynomial", solutions, |p| notation::polynomial(p, &problem.names.variable))
}

/// The same solutions, as combinations of the elements of the basis.
fn coordinates_section<K: Scalars>(
    problem: &Problem<'_, K>,
    solutions: &Found<K>,
    generic: &mut Generic<K>,
) -> Result<Report> {
    let (conversion, (element, meaning)) =
        (Conversion::new(&problem.algebra, &problem.chosen_basis()?)?, element(problem));
    let mut report = Report::default();
    let is_homogeneous = matches!(solutions.particular, Particular::Homogeneous);
    if !solutions.basis.is_empty() || solutions.particular.found().is_some() {
        report.heading(format!("In the basis {}", problem.basis()));
    }
    let mut show = |label: String, p: &crate::Polynomial<K>| {
        problem.limits().check_size(conversion.estimate_bits(p.len(), p.size()), "the coordinates")?;
        let coordinates = conversion.coordinates(p)?;
        generic.scalars(&coordinates);
        let (texts, element) = (Pieces::elements(problem.field(), coordinates), element.clone());
        let (count, text) = (texts.count, texts.piece.clone());
        let term = move |n: usize| notation::term(text(n), element(&n.to_string()));
        report.formula(label, Pieces::new(count, move |i| term(count - 1 - i)), "");
        Ok(Json::Strings(texts))
    };
    let label = format!("particular ${}$ = ", problem.names.unknown);
    let particular = solutions.particular.found().map(|p| show(label, p)).transpose()?;
    let count = solutions.basis.len() + usize::from(!is_homogeneous);
    let basis = solutions.basis.iter().enumerate().map(|(i, p)| show(problem.names.label(i, count), p));
    let basis = basis.collect::<Result<Vec<_>>>()?;
    report.lines.extend(meaning.filter(|_| !report.lines.is_empty()).map(Line::Prose));
    report.set("coordinates", Json::list(basis));
    if !is_homogeneous {
        report.set("particular_coordinates", particular);
    }
    Ok(report)
}
