//! How the elements of the chosen basis are written.

use super::Basis;
use super::fields::Scalars;
use super::notation::{self, power};
use super::problem::Problem;

/// The letter of a basis's elements, and what it means.
fn letter<K: Scalars>(problem: &Problem<'_, K>) -> (String, Option<String>) {
    let (basis, x, n, q) = (problem.basis(), problem.local_variable(), &problem.names.index, &problem.names.q);
    let (wishes, family): (&[&str], _) = match basis {
        Basis::Chebyshev => (&["T", "P"], "Chebyshev"),
        Basis::Legendre => (&["P", "B"], "Legendre"),
        Basis::Hermite => (&["H", "P"], "Hermite"),
        Basis::Laguerre | Basis::GeneralizedLaguerre(_) => (&["L", "P"], "Laguerre"),
        Basis::Gegenbauer(_) => (&["C", "P"], "Gegenbauer"),
        Basis::Jacobi(..) => (&["P", "B"], "Jacobi"),
        _ => (&["P", "B"], ""),
    };
    let p = notation::free_name(wishes, &problem.names.taken);
    let product = |factor: String| format!("where ${p}(0) = 1$ and ${p}({n} + 1) = ({factor})*{p}({n})$");
    let values: Vec<_> = problem.of_basis.iter().map(|value| problem.field().format(value)).collect();
    let parameters = match values.len() {
        0 => String::new(),
        count => format!(" with the parameter{} {}", if count > 1 { "s" } else { "" }, notation::list(&values)),
    };
    let meaning = match basis {
        Basis::Power | Basis::Binomial => None,
        Basis::Falling => Some(product(format!("{x} - {n}"))),
        Basis::Rising => Some(product(format!("{x} + {n}"))),
        Basis::QFalling => Some(product(format!("{x} - {}", power(q, n)))),
        _ => Some(format!("where ${p}({n})$ is the {family} polynomial in ${x}${parameters}")),
    };
    (p, meaning)
}

/// The element of the basis with the given index, and what that notation means.
pub(super) fn element<K: Scalars>(
    problem: &Problem<'_, K>,
) -> (impl Fn(&str) -> String + Clone + Send + Sync + use<K>, Option<String>) {
    let (basis, x, (p, meaning)) = (problem.basis(), problem.local_variable(), letter(problem));
    let element = move |index: &str| match basis {
        Basis::Power => power(&x, index),
        Basis::Binomial => format!("binomial({x}, {index})"),
        _ => format!("{p}({index})"),
    };
    (element, meaning)
}
