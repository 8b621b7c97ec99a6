//! Local types of hypergeometric and q-hypergeometric solutions, after van Hoeij.
//!
//! Along an orbit of σ, a solution's valuation is constant far to the left and far to the right. The difference is
//! its *growth*, which is its local type there.

use num_traits::Signed;

use super::differential::least_exponents;
use super::growth::Bounds;
use super::newton_polygon::{highest_terms, integer_edges, lowest_terms};
use super::search::{Branching, LocalType, Rules, Search, least_of_classes};
use super::{ClosedForm, Factorable, closed_form, first_order};
use crate::basis::Falling;
use crate::control::Limit;
use crate::error::Result;
use crate::field::FieldExt;
use crate::formula::Formula;
use crate::induction::InducibleOperator;
use crate::ore::orbit::orbits;
use crate::ore::{AlgebraExt, Operator, OreAlgebra, QShift, Rule, Shift};
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::series::End;
use crate::tower::{Extension, RationalFunction};

impl<K: IntegerRoots + Factorization> Factorable for Shift<K> {
    type Extended = Shift<Extension<K>>;

    fn extend(&self, field: &Extension<K>) -> Self::Extended {
        Shift::new(field.clone())
    }

    /// At infinity a certificate is `c·xˢ·(1 + d/x + …)`, and a polynomial factor adds its degree to `d`.
    fn search(&self, search: &mut Search<'_, K>) -> Result<()> {
        let (k, operator) = (self.field(), Operator::new(self, search.coefficients.to_vec()));
        let (mut at_infinity, mut branching) = (Vec::new(), Branching::new());
        for (slope, characteristic) in integer_edges(k, &highest_terms(search.coefficients)) {
            for (c, _) in branching.split_off(characteristic.factor()?, |_, count| count == 1) {
                let first_term = RationalFunction::from(Polynomial::x(k)).signed_pow(slope).scale(&c);
                let indicial =
                    first_order::twisted(&operator, &first_term).indicial(&Falling, End::Descending)?.polynomial();
                // Negating the roots makes the least of a class the highest degree.
                let exponents = least_exponents(&indicial.dilate(&k.integer(-1)), &mut branching)?;
                at_infinity.extend(exponents.into_iter().map(|e| (slope, c.clone(), e)));
            }
        }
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
        // The twist by xˢ multiplies the coefficient of order i by q^(s·i(i-1)/2).
        let limits = search.budget.limits().clone();
        let edges = |mut points: Vec<(usize, i64, K::Element)>, sign: i64| -> Result<Vec<_>> {
            let slopes: Vec<_> = integer_edges(k, &points).into_iter().map(|(slope, _)| slope).collect();
            let mut twisted_by = 0;
            let mut edges = Vec::new();
            for slope in slopes {
                let s = sign * slope - std::mem::replace(&mut twisted_by, sign * slope);
                for (i, _, value) in &mut points {
                    let exponent = s.saturating_mul((*i * i.saturating_sub(1) / 2) as i64);
                    limits.check_size(k.measure(q).power(exponent.unsigned_abs() as f64).memory(), "a power of q")?;
                    *value = k.mul(value, &k.signed_pow(q, exponent));
                }
                edges.extend(
                    integer_edges(k, &points)
                        .into_iter()
                        .find(|(own, _)| *own == slope)
                        .map(|(_, p)| (sign * slope, p)),
                );
            }
            Ok(edges)
        };
        let at_infinity = edges(highest_terms(search.coefficients), 1)?;
        let (mut at_zero, mut branching) = (Vec::new(), Branching::new());
        for (valuation, characteristic) in edges(lowest_terms(search.coefficients), -1)? {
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
