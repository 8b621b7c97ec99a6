//! Local types of hyperexponential solutions: generalized exponents, at irregular points too.

use num_traits::Signed;

use super::local::{exponents_in_field, least_exponents};
use super::search::{Branching, LocalType, Rules, Search};
use super::{ClosedForm, Factorable, closed_form};
use crate::control::Limits;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::Formula;
use crate::ore::{Differential, OreAlgebra};
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::polygon::Local;
use crate::series::End;
use crate::solve::poles::indicial_at_root;
use crate::tower::{Extension, RationalFunction};

impl<K: IntegerRoots + Factorization> Factorable for Differential<K> {
    type Extended = Differential<Extension<K>>;

    fn extend(&self, field: &Extension<K>) -> Self::Extended {
        Differential::new(field.clone())
    }

    /// By Fuchs's relation, the exponents of a solution at all places add up to minus the degree of its polynomial.
    fn search(&self, search: &mut Search<'_, K>) -> Result<()> {
        let k = self.field();
        let mut branching = Branching::new();
        let at_infinity =
            generalized_exponents(search.coefficients, End::Descending, &mut branching, search.budget.limits())?;
        search.branchings.push(branching);
        let mut places = Vec::new();
        let leading = search.singular()[search.singular().len() - 1].clone();
        if !at_infinity.is_empty() || !search.branchings[0].roots.is_empty() {
            for (place, _) in leading.factor()? {
                places.push(finite_types(search, &place)?);
            }
        }
        let complete = |_, weight: &K::Element| {
            let fits = |e: &&Polynomial<K>| {
                k.to_integer(&k.add(weight, &e.coefficient(0))).is_some_and(|sum| !sum.is_positive())
            };
            Ok(at_infinity.iter().filter(fits).map(|e| (-e.over_x_power(1)).into()).collect())
        };
        search.combine(
            places,
            &k.zero(),
            &Rules { additive: true, combine_weights: &|a, b| k.add(a, b), degrees: vec![0], complete: &complete },
        )
    }

    fn closed_form(&self, certificate: &RationalFunction<K>, variable: &str) -> Result<String> {
        Ok(self.solution(certificate, variable)?.text)
    }

    fn solution(&self, certificate: &RationalFunction<K>, variable: &str) -> Result<ClosedForm<K>> {
        closed_form::hyperexponential(certificate, &Formula::symbol(variable))
    }
}

/// The polynomials `e` over the field for which a solution has `θy/y = e(1/t) + O(t)`, up to integers.
fn generalized_exponents<K: IntegerRoots + Factorization>(
    coefficients: &[Polynomial<K>],
    end: End,
    branching: &mut Branching<K>,
    limits: &Limits,
) -> Result<Vec<Polynomial<K>>> {
    let exponents = exponents_in_field(Local::differential(coefficients, end), branching, limits)?;
    Ok(exponents
        .into_iter()
        .map(|(part, power)| Polynomial::constant(part.polar.field(), power) + part.polar)
        .collect())
}

/// The types at the roots of an irreducible polynomial, each summed over the conjugate roots.
fn finite_types<K: IntegerRoots + Factorization>(
    search: &mut Search<'_, K>,
    place: &Polynomial<K>,
) -> Result<Vec<LocalType<K>>> {
    let field = Extension::trivial(place.field()).sibling(place);
    let (_, indicial) = indicial_at_root(search.coefficients, place, &field);
    let mut branching = Branching::new();
    let exponents = if indicial.len() == search.coefficients.len() {
        least_exponents(&indicial, &mut branching)?.into_iter().map(|e| Polynomial::constant(&field, e)).collect()
    } else {
        let centred: Vec<_> =
            search.coefficients.iter().map(|c| field.embed_polynomial(c).shift(&field.generator())).collect();
        generalized_exponents(&centred, End::Ascending, &mut branching, search.budget.limits())?
    };
    if place.deg() == 1 {
        let roots = branching.roots.iter().filter_map(|(p, simple)| Some((field.restrict(p.coefficients())?, *simple)));
        search.branchings.push(Branching { roots: roots.collect(), has_multiple: branching.has_multiple });
    } else if exponents.len() > 1 || !branching.roots.is_empty() {
        search.branchings.push(Branching::of_place(place, branching.roots.is_empty() && !branching.has_multiple));
    }
    let local_type = |e: &Polynomial<Extension<K>>| LocalType {
        part: trace_of_poles(&field, place, e.coefficients()),
        degree: 0,
        weight: field.trace(&e.coefficient(0)),
    };
    Ok(exponents.iter().map(local_type).collect())
}

/// The sum of `Σ polar[j]/(x - α)^(j + 1)` over the roots α of the `place`, which generates the `field`.
pub(crate) fn trace_of_poles<K: Field>(
    field: &Extension<K>,
    place: &Polynomial<K>,
    polar: &[Polynomial<K>],
) -> RationalFunction<K> {
    // The trace of c/(x - α) is (c·place')(x)/place(x), and higher poles are derivatives of simple ones.
    let (k, slope) = (place.field(), field.reduce(&place.derivative()));
    let pole = |c: &Polynomial<K>| RationalFunction::ratio(field.mul(c, &slope), place.clone());
    let horner =
        |higher: RationalFunction<K>, (j, c)| pole(c) - higher.derivative().scale(&k.reciprocal(&k.natural(j + 1)));
    polar.iter().enumerate().rev().fold(RationalFunction::zero(k), horner)
}
