//! Newton polygons, and differential operators in the form in which theirs is read off.

use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;

/// The edges of integer slope on the lower hull of the points `(i, height)`, each with the polynomial whose
/// coefficients are the values on it. That polynomial has no root 0.
pub(super) fn integer_edges<K: Field>(k: &K, points: &[(usize, i64, K::Element)]) -> Vec<(i64, Polynomial<K>)> {
    let mut edges = Vec::new();
    let mut rest = points;
    while let [(start, base, _), later @ ..] = rest
        && !later.is_empty()
    {
        let slope =
            |(i, height, _): &(usize, i64, K::Element)| num_rational::Ratio::new(height - base, (i - start) as i64);
        let least = later.iter().map(slope).min().expect("there are later points");
        let end = 1 + later.iter().rposition(|point| slope(point) == least).expect("the least slope occurs");
        if least.is_integer() {
            let on_edge = rest[..=end].iter().filter(|point| point.0 == *start || slope(point) == least);
            let terms = on_edge.map(|(i, _, value)| Polynomial::monomial(k, value.clone(), i - start));
            edges.push((least.to_integer(), terms.fold(Polynomial::zero(k), |sum, term| sum + term)));
        }
        rest = &rest[end..];
    }
    edges
}

/// Each nonzero coefficient with its valuation and its first term.
pub(super) fn lowest_terms<K: Field>(coefficients: &[Polynomial<K>]) -> Vec<(usize, i64, K::Element)> {
    coefficients
        .iter()
        .enumerate()
        .filter_map(|(i, c)| c.valuation().map(|v| (i, v as i64, c.coefficient(v))))
        .collect()
}

/// Each nonzero coefficient with minus its degree and its leading term.
pub(super) fn highest_terms<K: Field>(coefficients: &[Polynomial<K>]) -> Vec<(usize, i64, K::Element)> {
    coefficients
        .iter()
        .enumerate()
        .filter_map(|(i, c)| c.degree().map(|d| (i, -(d as i64), c.leading_coefficient())))
        .collect()
}

/// A differential operator `Σ bⱼ(t)·θʲ` near `t = 0`, where θ is `t·d/dt`, up to a power of `t`.
#[derive(Clone)]
pub(super) struct EulerForm<K: Field>(pub(super) Vec<Polynomial<K>>);

impl<K: Field> EulerForm<K> {
    /// From the coefficients of the powers of `d/dt`.
    pub(super) fn at_zero(coefficients: &[Polynomial<K>]) -> Self {
        let order = coefficients.len() - 1;
        Self::from_falling_powers(
            coefficients.iter().enumerate().map(|(i, c)| c.clone().times_x_power(order - i)).collect(),
            1,
        )
    }

    /// From the coefficients of the powers of `d/dx`, with `t = 1/x`.
    pub(super) fn at_infinity(coefficients: &[Polynomial<K>]) -> Self {
        let length = crate::tower::nested::inner_length(coefficients);
        Self::from_falling_powers(
            coefficients.iter().enumerate().map(|(i, c)| c.reversed(length).times_x_power(i)).collect(),
            -1,
        )
    }

    /// From the coefficients of the falling powers of `sign·θ`.
    fn from_falling_powers(coefficients: Vec<Polynomial<K>>, sign: i64) -> Self {
        let k = coefficients[0].field().clone();
        let mut form = vec![Polynomial::zero(&k); coefficients.len()];
        let mut falling = Polynomial::one(&k);
        for (i, c) in coefficients.iter().enumerate() {
            form.iter_mut().zip(falling.coefficients()).for_each(|(sum, weight)| *sum = &*sum + c.scale(weight));
            falling *= Polynomial::from_integers(&k, &[-(i as i64), sign]);
        }
        Self(form)
    }

    fn field(&self) -> &K {
        self.0[0].field()
    }

    /// The pairs `(s, χ)` with `0 < s < below`: a solution can have `θy/y = c·t⁻ˢ + …` for the roots `c` of χ.
    pub(super) fn edges(&self, below: i64) -> Vec<(i64, Polynomial<K>)> {
        integer_edges(self.field(), &lowest_terms(&self.0))
            .into_iter()
            .filter(|(slope, _)| (1..below).contains(slope))
            .collect()
    }

    pub(super) fn indicial(&self) -> Polynomial<K> {
        let lowest = self.0.iter().filter_map(Polynomial::valuation).min().unwrap_or(0);
        Polynomial::new(self.field(), self.0.iter().map(|b| b.coefficient(lowest)).collect())
    }

    /// The operator with `θ + c·t⁻ˢ` in place of θ, to the precision that the slopes below `s` need.
    pub(super) fn substitute(&self, c: &K::Element, slope: i64) -> Self {
        let (k, order, slope) = (self.field(), self.0.len() - 1, slope as usize);
        let precision = self.0[order].valuation().unwrap_or(0) + order * (2 * slope - 1) + 1;
        let mut sum = vec![Polynomial::zero(k); order + 1];
        // `power` is t^(j·s)·(θ + c·t⁻ˢ)ʲ.
        let mut power = vec![Polynomial::one(k)];
        for (j, b) in self.0.iter().enumerate() {
            let b = b.clone().times_x_power((order - j) * slope).truncated(precision);
            sum.iter_mut().zip(&power).for_each(|(total, p)| *total = &*total + (&b * p).truncated(precision));
            let own = |p: &Polynomial<K>| {
                (p.derivative().times_x_power(1) - p.scale(&k.natural(j * slope))).times_x_power(slope) + p.scale(c)
            };
            let raised =
                std::iter::once(Polynomial::zero(k)).chain(power.iter().map(|p| p.clone().times_x_power(slope)));
            power = power.iter().map(own).chain([Polynomial::zero(k)]).zip(raised).map(|(a, b)| a + b).collect();
        }
        let lowest = sum.iter().filter_map(Polynomial::valuation).min().unwrap_or(0);
        Self(sum.iter().map(|b| b.over_x_power(lowest)).collect())
    }
}
