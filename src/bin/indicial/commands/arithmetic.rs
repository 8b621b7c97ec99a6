//! `multiply`, `divide`, `gcrd`, `lclm` and `adjoint`.

use indicial::{Limits, Operator};

use super::problem::Problem;
use crate::algebra::Algebra;
use crate::failure::Failure;
use crate::fields::Scalars;
use crate::notation;
use crate::report::{Json, Report};

type Op<K> = Operator<Algebra<K>>;
type Computation<'a, K> = dyn Fn(&[Op<K>]) -> indicial::Result<Vec<(&'static str, Op<K>)>> + 'a;

pub fn product<K: Scalars>(operators: &[Op<K>], limits: &Limits) -> indicial::Result<Op<K>> {
    operators[1..].iter().try_fold(operators[0].clone(), |product, factor| product.multiply(factor, limits))
}

/// Shows the inputs, runs `compute` on them, and shows each operator that it returns under its key.
fn answer<K: Scalars>(
    problem: &Problem<'_, K>,
    heading: &str,
    compute: &Computation<'_, K>,
) -> Result<Report, Failure> {
    let (operators, variable) = (problem.operators()?, &problem.names.variable);
    problem.session.done_reading();
    let results = compute(&operators)?;
    let mut report = Report::default();
    report.heading("Operators");
    for (i, operator) in operators.into_iter().enumerate() {
        let name = ["A", "B", "C"].get(i).map_or_else(|| format!("A{}", i + 1), |name| (*name).to_owned());
        report.formula(format!("{name} = "), notation::operator(operator, variable), "");
    }
    report.heading(heading);
    let several = results.len() > 1;
    let mut generic = problem.generic();
    for (key, operator) in results {
        generic.operator(&operator);
        let text = notation::operator(operator, variable);
        report.formula(if several { format!("{key} = ") } else { String::new() }, text.clone(), "").set(key, text);
    }
    report.append(generic.report(problem.session));
    Ok(report)
}

pub fn multiply<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report, Failure> {
    answer(problem, "Product", &|operators| Ok(vec![("operator", product(operators, problem.limits())?)]))
}

pub fn divide<K: Scalars>(problem: &Problem<'_, K>, left: bool) -> Result<Report, Failure> {
    let heading = if left { "Division, A = B*quotient + remainder" } else { "Division, A = quotient*B + remainder" };
    answer(problem, heading, &|operators| {
        let division = if left { Operator::left_divide } else { Operator::right_divide }(
            &operators[0],
            &operators[1],
            problem.limits(),
        )?;
        Ok(vec![("quotient", division.quotient), ("remainder", division.remainder)])
    })
}

pub fn gcrd<K: Scalars>(problem: &Problem<'_, K>, cofactors: bool) -> Result<Report, Failure> {
    if !cofactors {
        let gcrd = |operators: &[Op<K>]| {
            operators[1..].iter().try_fold(operators[0].clone(), |gcrd, next| gcrd.gcrd(next, problem.limits()))
        };
        return answer(problem, "Greatest common right divisor", &|operators| Ok(vec![("operator", gcrd(operators)?)]));
    }
    let mut report = answer(problem, "Greatest common right divisor, operator = U*A + V*B", &|operators| {
        let bezout = operators[0].extended_gcrd(&operators[1], problem.limits())?;
        Ok([("operator", bezout.gcrd)].into_iter().chain(["U", "V"].into_iter().zip(bezout.cofactors)).collect())
    })?;
    let cofactors = report.keys.extract_if(.., |(key, _)| ["U", "V"].contains(key)).map(|(_, value)| value).collect();
    report.set("cofactors", Json::List(cofactors));
    Ok(report)
}

pub fn lclm<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report, Failure> {
    let lclm = |operators: &[Op<K>]| {
        operators[1..].iter().try_fold(operators[0].clone(), |lclm, next| lclm.lclm(next, problem.limits()))
    };
    answer(problem, "Least common left multiple", &|operators| Ok(vec![("operator", lclm(operators)?)]))
}

pub fn adjoint<K: Scalars>(problem: &Problem<'_, K>) -> Result<Report, Failure> {
    let x = &problem.names.variable;
    let work = |order: f64, degree: f64| 16.0 * (order + 1.0).powi(2) * degree + order * degree * degree;
    problem.check_work_on(&problem.operators()?[0], "the estimated work on the adjoint, in bytes,", work)?;
    let heading = match problem.algebra {
        Algebra::Differential(_) => "Adjoint".to_owned(),
        Algebra::Shift(_) => format!("Adjoint, with ${x}$ reflected to $-{x}$ so that the shifts run forward"),
        Algebra::QShift(_) => format!("Adjoint, with ${x}$ reflected to $1/{x}$ so that the shifts run forward"),
    };
    answer(problem, &heading, &|operators| Ok(vec![("operator", operators[0].adjoint())]))
}
