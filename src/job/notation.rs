//! The names and shapes in which answers are shown.

use std::sync::Arc;

use num_rational::BigRational;

use super::report::{Json, Pieces};
use crate::formula::{Formula, fresh_name};
use crate::syntax::{Kind, linear_combination};
use crate::{Extension, Factorization, Field, Operator, OreAlgebra, Polynomial, RationalFunction, infix};

/// `$a$, $b$`.
pub(super) fn list(items: &[String]) -> String {
    items.iter().map(|item| format!("${item}$")).collect::<Vec<_>>().join(", ")
}

/// `1 term`, `2 terms`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The pattern that splits a list, read from the left, at the separators that no bracket holds.
pub(super) fn outside_brackets(separators: &str) -> impl FnMut(char) -> bool {
    let mut depth = 0;
    move |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && separators.contains(c)
    }
}

/// Whether a bound or a point has this name for infinity. Maxima's is `inf`, and its negative `minf`.
pub(super) fn is_infinity(name: &str) -> bool {
    name == "inf" || crate::syntax::is_infinity(name)
}

pub(super) fn term(coefficient: String, monomial: String) -> String {
    linear_combination([(coefficient, monomial)])
}

/// The text in brackets, unless it is a name or a natural number.
pub(super) fn atom(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || c == '_') { text.to_owned() } else { format!("({text})") }
}

/// `base^exponent`, and the empty string for the exponent 0.
pub(super) fn power(base: &str, exponent: impl ToString) -> String {
    match exponent.to_string().as_str() {
        "0" => String::new(),
        "1" => atom(base),
        exponent => format!("{}^{}", atom(base), atom(exponent)),
    }
}

/// `name + offset`.
pub(super) fn shifted(name: &str, offset: impl ToString) -> String {
    linear_combination([("1".to_owned(), name.to_owned()), (offset.to_string(), String::new())])
}

/// The first of the names that is not taken.
pub(super) fn free_name(wishes: &[&str], taken: &[String]) -> String {
    fresh_name(wishes, &|name| taken.iter().any(|own| own == name))
}

pub(super) fn polynomial<K: Field>(p: Polynomial<K>, variable: &str) -> Pieces {
    let (variable, count) = (variable.to_owned(), p.coefficients().len());
    Pieces::new(count, move |i| {
        term(p.field().format(&p.coefficients()[count - 1 - i]), power(&variable, count - 1 - i))
    })
}

pub(super) fn function<K: Field>(f: RationalFunction<K>, variable: &str) -> Pieces {
    let variable = variable.to_owned();
    Pieces::one(move || f.format(&variable))
}

/// A generating function as people write it: in rising powers, over factors whose lowest terms are positive.
pub(super) fn rising_quotient<K: Factorization>(f: &RationalFunction<K>, variable: &str) -> String {
    let k = f.field();
    let rising = |p: &Polynomial<K>| {
        linear_combination(p.coefficients().iter().enumerate().map(|(i, c)| (k.format(c), power(variable, i))))
    };
    let (scalar, mut factors) = f.denominator().primitive_factors();
    let mut ends = [f.numerator().clone(), Polynomial::constant(k, scalar)];
    Polynomial::make_jointly_primitive(k, &mut ends);
    let ([mut above, scalar], mut below) = (ends, infix::Product::default());
    factors.insert(0, (scalar, 1));
    for (mut factor, count) in factors {
        if rising(&factor).trim_start_matches('(').starts_with('-') {
            factor = -factor;
            above = if count % 2 == 1 { -above } else { above };
        }
        below.push(&rising(&factor), count as i64);
    }
    infix::quotient(&rising(&above), &below.to_string())
}

/// A polynomial in factors if it is small enough to be read that way.
pub(super) fn factored<K: Factorization>(p: &Polynomial<K>, variable: &str) -> String {
    let bits: u64 = p.coefficients().iter().map(|c| p.field().size(c)).sum();
    let factored = (p.coefficients().len() <= 13 && bits < 1_000).then(|| p.format_factored(variable));
    let expanded = p.format(variable);
    factored.filter(|factored| factored.len() <= 2 * expanded.len() + 8).unwrap_or(expanded)
}

/// The terms of an operator, with `monomial(i)` in place of the generator's power.
fn operator_terms<A: OreAlgebra>(
    operator: Operator<A>,
    variable: &str,
    monomial: impl Fn(usize) -> String + Send + Sync + 'static,
) -> Pieces {
    let (variable, count) = (variable.to_owned(), operator.numerators().len());
    let is_polynomial = operator.denominator().degree() == Some(0);
    Pieces::new(count, move |i| {
        let order = count - 1 - i;
        let coefficient = if is_polynomial {
            operator.numerators()[order].format(&variable)
        } else {
            operator.coefficient(order).format(&variable)
        };
        term(coefficient, monomial(order))
    })
}

/// `Σ coefficients[i]·monomial(i)`, the highest first.
pub(super) fn combination<K: Field>(
    coefficients: Vec<Polynomial<K>>,
    variable: &str,
    monomial: impl Fn(usize) -> String + Send + Sync + 'static,
) -> Pieces {
    let (variable, count) = (variable.to_owned(), coefficients.len());
    Pieces::new(count, move |i| term(coefficients[count - 1 - i].format(&variable), monomial(count - 1 - i)))
}

pub(super) fn operator<A: OreAlgebra>(operator: Operator<A>, variable: &str) -> Pieces {
    let symbol = operator.algebra().symbol().to_owned();
    operator_terms(operator, variable, move |order| power(&symbol, order))
}

/// The `field` key and the sentence for an item over an extension; `None` if there is no extension.
pub(super) fn extension<K: Field>(field: &Extension<K>) -> Option<(Json, String)> {
    let minimal = field.minimal_polynomial().format(field.name());
    let sentence = format!("${}$ is any of the {} roots of ${minimal}$", field.name(), field.degree());
    let json = Json::object([("generator", field.name().into()), ("minimal_polynomial", minimal.into())]);
    (field.degree() > 1).then_some((json, sentence))
}

/// The names in one equation and its answers.
#[derive(Clone)]
pub(super) struct Names {
    pub(super) kind: Kind,
    pub(super) variable: String,
    pub(super) unknown: String,
    /// The index of an induced recurrence.
    pub(super) index: String,
    /// The coefficients of a series.
    pub(super) coefficient: String,
    /// The value of q.
    pub(super) q: String,
    pub(super) taken: Arc<Vec<String>>,
}

impl Names {
    /// The unknown after `order` steps of the generator: `y''`, `y(x + 2)` or `y(q^2*x)`.
    pub(super) fn applied(&self, order: usize) -> String {
        let Self { unknown, variable, .. } = self;
        match self.kind {
            Kind::Shift => format!("{unknown}({})", shifted(variable, order)),
            Kind::QShift if order == 0 => format!("{unknown}({variable})"),
            Kind::QShift if let Ok(q) = self.q.parse::<BigRational>() => {
                format!("{unknown}({})", Formula::from(q).pow(order as i64) * Formula::symbol(variable))
            }
            Kind::QShift => format!("{unknown}({}*{variable})", power(&self.q, order)),
            _ if order <= 3 => format!("{unknown}{}", "'".repeat(order)),
            _ => format!("{unknown}^({order})"),
        }
    }

    /// The name of a particular solution that was not found.
    pub(super) fn unknown_part(&self) -> String {
        free_name(&[&format!("{}_p", self.unknown)], &self.taken)
    }

    /// The left side of an equation.
    pub(super) fn left_side<A: OreAlgebra>(&self, operator: Operator<A>) -> Pieces {
        let names = self.clone();
        operator_terms(operator, &self.variable, move |order| names.applied(order))
    }

    /// The left side of a difference equation, from the pairs of a shift and its coefficient.
    pub(super) fn shifted_terms<K: Field>(&self, terms: &[(K::Element, Polynomial<K>)]) -> String {
        let Self { unknown, variable, .. } = self;
        linear_combination(terms.iter().map(|(shift, a)| {
            (a.format(variable), format!("{unknown}({})", shifted(variable, a.field().format(shift))))
        }))
    }

    /// `y_1 =`, or `y =` for the only solution.
    pub(super) fn label(&self, position: usize, count: usize) -> String {
        if count == 1 { format!("${}$ = ", self.unknown) } else { format!("${}_{}$ = ", self.unknown, position + 1) }
    }
}
