//! The functions that only a formula on its own may hold: orthogonal polynomials, hypergeometric series and integrals.
//! In an equation they are read only at numbers, as `zeta(3)` is, since their names may be those of parameters.

use std::collections::BTreeSet;

use num_traits::One;

use super::names;
use super::resolve::{Core, Factor, Factors, Resolver, take_group};
use super::term::{Function, Shape, Term};
use crate::error::{Error, Result};
use crate::field::FieldExt;
use crate::rationals::Rationals;
use crate::syntax::tree::{Expr, Link, Node};

/// The arguments of its call are the number of upper parameters, all the parameters, and the variable.
pub(crate) const HYPER: &str = "hyper";
/// Its arguments are those of a sum.
pub(crate) const INTEGRAL: &str = "Integral";

/// The name in formulas of a function with this many arguments.
fn formula_name(name: &str, count: usize) -> Option<&'static str> {
    Some(match (name, count) {
        ("legendre" | "LegendreP" | "legendre_P" | "legendre_p", 2) => "legendre",
        ("hermite" | "HermiteH", 2) => "hermite",
        ("hermite_prob", 2) => "hermite_prob",
        ("laguerre" | "LaguerreL", 2) => "laguerre",
        ("laguerre" | "LaguerreL" | "assoc_laguerre" | "gen_laguerre", 3) => "assoc_laguerre",
        ("gegenbauer" | "GegenbauerC" | "ultraspherical", 3) => "gegenbauer",
        ("jacobi" | "JacobiP" | "jacobi_P" | "jacobi_p", 4) => "jacobi",
        ("chebyshevt" | "ChebyshevT" | "chebyshev_T" | "chebyshev_t", 2) => "chebyshevt",
        ("chebyshevu" | "ChebyshevU" | "chebyshev_U" | "chebyshev_u", 2) => "chebyshevu",
        ("airyaiprime" | "AiryAiPrime", 1) => "airyaiprime",
        ("airybiprime" | "AiryBiPrime", 1) => "airybiprime",
        ("zeta" | "Zeta", 1) => "zeta",
        ("polygamma" | "PolyGamma", 2) => "polygamma",
        _ => return None,
    })
}

/// How many upper and lower parameters a series has whose name tells that.
fn series_shape(name: &str) -> Option<[usize; 2]> {
    let shape = name.strip_prefix("Hypergeometric").or(name.strip_prefix("hyp"))?;
    let (upper, lower) = shape.split_once(['F', 'f'])?;
    Some([upper.parse().ok()?, lower.parse().ok()?])
}

fn is_series(name: &str) -> bool {
    matches!(name, "hyper" | "hypergeom" | "hypergeometric" | "HypergeometricPFQ")
}

fn is_integral(name: &str) -> bool {
    matches!(name, "Integral" | "integral" | "integrate" | "Integrate" | "int" | "Int")
}

/// Whether such a function may have the name.
pub(crate) fn is_known(name: &str) -> bool {
    is_series(name)
        || is_integral(name)
        || series_shape(name).is_some()
        || (1..=4).any(|n| formula_name(name, n).is_some())
}

/// The names of such functions that stand somewhere without brackets after them.
pub(super) fn bare_names(exprs: &[&Expr]) -> BTreeSet<String> {
    let mut names = Vec::from_iter(exprs.iter().flat_map(|expr| expr.names()).filter(|name| is_known(name)));
    for expr in exprs {
        expr.walk(&mut |inner| {
            let Node::Product(factors) = &inner.node else { return };
            for pair in factors.windows(2).filter(|pair| pair[1].0 == Link::Touching) {
                if let Some(applied) = names.iter().position(|name| pair[0].1.name() == Some(name)) {
                    names.swap_remove(applied);
                }
            }
        });
    }
    names.into_iter().map(str::to_owned).collect()
}

fn items(list: &Expr) -> &[Expr] {
    if let Node::Group(_, items) = &list.node { items } else { std::slice::from_ref(list) }
}

impl Resolver<'_> {
    /// Whether the brackets hold numbers and touch a name that is no symbol elsewhere. `zeta[1]` is an indexed one.
    fn is_value_of(&self, name: &str, next: &Factor<'_>) -> bool {
        let Core::Other(group @ Expr { node: Node::Group(bracket, _), .. }) = next.core else { return false };
        let is_constant = |inner: &&str| matches!(*inner, "I" | "pi" | "Pi") || names::function(inner).is_some();
        let is_symbol = self.has_role(name) || self.roles.bare.contains(name) || self.roles.declared.contains(name);
        let is_call = next.link == Link::Touching && (*bracket == '(' || name.starts_with(char::is_uppercase));
        is_call && !is_symbol && !is_integral(name) && group.names().iter().all(is_constant)
    }

    /// The call of such a function; `None` if the name is none, or has no arguments here.
    pub(super) fn higher<'e>(
        &mut self,
        name: &str,
        factor: &mut Factor<'e>,
        rest: &mut Factors<'e>,
    ) -> Result<Option<Shape>> {
        let may_be_call = self.roles.is_expression || rest.front().is_some_and(|next| self.is_value_of(name, next));
        if !may_be_call || !is_known(name) || !factor.layers.is_empty() {
            return Ok(None);
        }
        if is_integral(name) {
            return self.big_operator(Function::Higher(INTEGRAL), factor, rest);
        }
        let Some((arguments, group)) = take_group(rest) else { return Ok(None) };
        Self::absorb(factor, group);
        let (function, upper, arguments): (_, _, Vec<_>) = match (formula_name(name, arguments.len()), arguments) {
            (Some(function), _) => (function, None, arguments.iter().collect()),
            (_, [upper, lower, x]) if is_series(name) => {
                (HYPER, Some(items(upper).len()), items(upper).iter().chain(items(lower)).chain([x]).collect())
            }
            _ if let Some([upper, _]) =
                series_shape(name).filter(|[p, q]| p.saturating_add(*q).saturating_add(1) == arguments.len()) =>
            {
                (HYPER, Some(upper), arguments.iter().collect())
            }
            _ => return Err(Error::invalid(format!("{name} does not take {} argument(s)", arguments.len()))),
        };
        if function == "zeta" && matches!(&arguments[0].bare().node, Node::Number(n) if n.is_one()) {
            return Err(Error::undefined("zeta(1) is the pole of Riemann's function; write zeta*(…) for a product"));
        }
        let count = upper.map(|count| Ok(Term::number(Rationals.natural(count), &factor.span)));
        let arguments = count.into_iter().chain(arguments.into_iter().map(|argument| self.resolve(argument)));
        Ok(Some(Shape::Call(Function::Higher(function), arguments.collect::<Result<_>>()?)))
    }
}
