//! Local types of hypergeometric and q-hypergeometric solutions, after van Hoeij.
//!
//! Along an orbit of σ, a solution's valuation is constant far to the left and far to the right. The difference is
//! its *growth*, which is its local type there.

use num_traits::Signed;

use super::growth::Bounds;
use super::local::{Exponent, exponents_in_field};
use super::search::{Branching, LocalType, Rules, Search, least_of_classes};
use super::{ClosedForm, Factorable, closed_form};
use crate::control::Limit;
use crate::error::Result;
use crate::field::FieldExt;
use crate::formula::Formula;
use crate::ore::orbit::orbits;
use crate::ore::{AlgebraExt, OreAlgebra, QShift, Rule, Shift};
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::polygon::{Branch, Edge, Local};
use crate::series::End;
use crate::tower::{Extension, RationalFunction};

impl<K: IntegerRoots + Factorization> Factorable for Shift<K> {
    type Extended = Shift<Extension<K>>;

    fn extend(&self, field: &Extension<K>) -> Self::Extended {
        Shift::new(field.clone())
    }

    /// At infinity a certificate is `c·xˢ·(1 + d/x + …)`, and a polynomial factor adds its degree to `d`.
    fn search(&self, search: &mut Search<'_, K>) -> Result<()> {
        let (k, mut branching) = (self.field(), Branching::new());
        let exponents = exponents_in_field(Local::shift(search.coefficients), &mut branching, search.budget.limits())?;
        // The product of the c·xˢ is the exponential part times x^(-s/2).
        let beside_product = |(part, power): Exponent<K>| {
            (part.slope, part.ratio, k.sub(&power, &k.quotient(&k.integer(part.slope), &k.integer(2))))
        };
        let at_infinity: Vec<_> = exponents.into_iter().map(beside_product).collect();
        search.branchings.push(branching);
        if at_infinity.is_empty() && search.branchings[0].roots.is_empty() {
            return Ok(());
        }
        let second = |p: &Polynomial<K>| p.deg().checked_sub(1).map_or_else(|| k.zero(), |i| p.monic().coefficient(i));
        let places = finite_types(self.rule(), search, &Polynomial::monic, &|part| {
            k.sub(&second(part.numerator()), &second(part.denominator()))
        })?;
        let complete = |degree: i64, weight: &K::Element| {
            let fits = |e: &K::Element| k.to_integer(&k.add(weight, e)).is_some_and(|sum| !sum.is_positive());
            Ok(at_infinity
                .iter()
                .filter(|(slope, _, e)| *slope == degree && fits(e))
                .map(|(_, c, _)| RationalFunction::constant(k, c.clone()))
                .collect())
        };
        let degrees = at_infinity.iter().map(|(slope, ..)| *slope).collect();
        search.combine(
            places,
            &k.zero(),
            &Rules { additive: false, combine_weights: &|a, b| k.add(a, b), degrees, complete: &complete },
        )
    }

    fn closed_form(&self, certificate: &RationalFunction<K>, variable: &str) -> Result<String> {
        Ok(self.solution(certificate, variable)?.text)
    }

    fn solution(&self, certificate: &RationalFunction<K>, variable: &str) -> Result<ClosedForm<K>> {
        closed_form::hypergeometric(self, certificate, &Formula::symbol(variable))
    }
}

impl<K: IntegerRoots + Factorization> Factorable for QShift<K> {
    type Extended = QShift<Extension<K>>;

    fn extend(&self, field: &Extension<K>) -> Self::Extended {
        QShift::new(field.clone(), field.embed(self.q().clone())).expect("q is nonzero")
    }

    /// At 0 and at infinity a certificate starts with `c·xˢ`, and a polynomial factor multiplies `c` by a power of q.
    fn search(&self, search: &mut Search<'_, K>) -> Result<()> {
        let (k, q) = (self.field(), self.q());
        let edges = |end: End| -> Result<Vec<_>> {
            let root = Branch::root(Local::q_shift(search.coefficients, q, end));
            let integer_edges = root.polygon()?.edges.into_iter().filter(|edge| edge.slope.is_integer());
            let power_of_x = |edge: &Edge<K>| -end.direction() * edge.slope.to_integer();
            integer_edges
                .map(|edge| Ok((power_of_x(&edge), root.characteristic(&edge, search.budget.limits())?)))
                .collect()
        };
        let (at_infinity, edges_at_zero) = (edges(End::Descending)?, edges(End::Ascending)?);
        let (mut at_zero, mut branching) = (Vec::new(), Branching::new());
        for (valuation, characteristic) in edges_at_zero {
            let factors = characteristic.factor()?;
            let degrees: Vec<_> = factors.iter().map(|(factor, _)| factor.deg()).collect();
            let roots = branching.split_off(factors, |factor, count| {
                count == 1 && degrees.iter().filter(|&&d| d == factor.deg()).count() == 1
            });
            let compare = |a: &K::Element, b: &K::Element| {
                Ok(Polynomial::with_root(k, &k.quotient(b, a)).power_roots(q)?.pop().map(|steps| steps > 0))
            };
            for (c, is_simple) in least_of_classes(roots, compare)? {
                branching.has_multiple |= !is_simple;
                let part = RationalFunction::from(Polynomial::x(k)).signed_pow(valuation).scale(&c);
                at_zero.push(LocalType { part, degree: valuation, weight: c });
            }
        }
        search.branchings.push(branching);
        if at_infinity.is_empty() || (at_zero.is_empty() && search.branchings[0].roots.is_empty()) {
            search.branchings = vec![Branching::new()];
            return Ok(());
        }
        let one_at_zero = |p: &Polynomial<K>| p.scale(&k.reciprocal(&p.coefficient(0)));
        let leading = |part: &RationalFunction<K>| {
            k.quotient(&part.numerator().leading_coefficient(), &part.denominator().leading_coefficient())
        };
        let mut places = finite_types(self.rule(), search, &one_at_zero, &leading)?;
        places.push(at_zero);
        let complete = |degree: i64, weight: &K::Element| {
            let Some((_, characteristic)) = at_infinity.iter().find(|(slope, _)| *slope == degree) else {
                return Ok(Vec::new());
            };
            let fits = characteristic.dilate(weight).power_roots(q)?.last().is_some_and(|&degree| degree >= 0);
            Ok(Vec::from_iter(fits.then(|| RationalFunction::one(k))))
        };
        let degrees = at_infinity.iter().map(|(slope, _)| *slope).collect();
        search.combine(
            places,
            &k.one(),
            &Rules { additive: false, combine_weights: &|a, b| k.mul(a, b), degrees, complete: &complete },
        )
    }

    fn closed_form(&self, certificate: &RationalFunction<K>, variable: &str) -> Result<String> {
        Ok(self.solution(certificate, variable)?.text)
    }

    fn solution(&self, certificate: &RationalFunction<K>, variable: &str) -> Result<ClosedForm<K>> {
        closed_form::q_hypergeometric(self, certificate, &Formula::symbol(variable))
    }
}

/// For each orbit and each growth that it allows, the certificate of a term whose valuation is everywhere at most
/// a solution's. The solution is then that term times a polynomial of the least possible degree.
fn finite_types<K: IntegerRoots + Factorization>(
    algebra: Rule<'_, K>,
    search: &mut Search<'_, K>,
    normalize: &dyn Fn(&Polynomial<K>) -> Polynomial<K>,
    weigh: &dyn Fn(&RationalFunction<K>) -> K::Element,
) -> Result<Vec<Vec<LocalType<K>>>> {
    let (k, singular) = (algebra.field(), search.singular());
    let mut places = Vec::new();
    for orbit in orbits(algebra, [&singular[singular.len() - 1], &singular[0]])? {
        let [first, last] = [orbit.members.keys().next_back(), orbit.members.keys().next()]
            .map(|position| -position.copied().unwrap_or(0));
        search.budget.limits().check(Limit::Dispersion, last - first, "the dispersion")?;
        let Bounds { from_left, from_right, growths, is_sharp } = Bounds::new(algebra, search, &orbit, first..=last);
        if orbit.representative.deg() > 1 && growths.start() < growths.end() {
            // At order 2, two solutions share out the least and the greatest growth, so that each is simple.
            let all_simple = is_sharp && search.coefficients.len() == 3;
            search.branchings.push(Branching::of_place(&orbit.representative, all_simple));
        }
        let members: Vec<_> = (first - 1..)
            .take(from_left.len() + 1)
            .map(|step| {
                std::cell::LazyCell::new({
                    let (orbit, normalize) = (&orbit, normalize);
                    move || RationalFunction::from(normalize(&orbit.at(algebra, -step)))
                })
            })
            .collect();
        let local_type = |growth: i64| {
            let inner = from_left.iter().zip(&from_right).map(|(left, right)| (*left).max(growth + right));
            let valuations: Vec<_> = [0].into_iter().chain(inner).chain([growth]).collect();
            let factors = valuations.windows(2).zip(&members).filter(|(pair, _)| pair[0] != pair[1]);
            let part = RationalFunction::product(k, factors.map(|(pair, member)| member.signed_pow(pair[1] - pair[0])));
            LocalType { degree: growth * orbit.representative.deg() as i64, weight: weigh(&part), part }
        };
        places.push(growths.map(local_type).collect());
    }
    Ok(places)
}
