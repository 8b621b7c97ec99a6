//! The lower convex hull of the points of an operator.

use num_rational::Ratio;

use crate::field::Field;
use crate::poly::Polynomial;

/// The first term of the coefficient of one order.
pub(super) struct Point<F: Field> {
    pub(super) order: usize,
    pub(super) height: i64,
    pub(super) value: F::Element,
}

impl<F: Field> Point<F> {
    /// The first term of each nonzero coefficient, that of order k raised by `k·tilt`.
    pub(super) fn of_each(coefficients: &[Polynomial<F>], tilt: usize) -> Vec<Self> {
        let first = |(order, c): (usize, &Polynomial<F>)| {
            c.valuation().map(|v| Self { order, height: (v + order * tilt) as i64, value: c.coefficient(v) })
        };
        coefficients.iter().enumerate().filter_map(first).collect()
    }
}

pub(crate) struct Edge<F: Field> {
    pub(crate) slope: Ratio<i64>,
    /// The order and the height of its left end.
    pub(super) start: usize,
    pub(super) height: i64,
    /// Its coefficients are the values on the edge, in steps of the slope's denominator. It has no root 0.
    pub(super) polynomial: Polynomial<F>,
}

impl<F: Field> Edge<F> {
    /// The height of its line at an order, times the slope's denominator.
    pub(super) fn height_in_steps(&self, order: usize) -> i64 {
        self.slope.denom() * self.height + self.slope.numer() * (order as i64 - self.start as i64)
    }

    /// Whether its line passes strictly below a point.
    pub(super) fn passes_below(&self, order: usize, height: i64) -> bool {
        self.height_in_steps(order) < self.slope.denom() * height
    }
}

fn with_values<F: Field>(k: &F, terms: impl Iterator<Item = (usize, F::Element)>) -> Polynomial<F> {
    let mut coefficients = Vec::new();
    for (power, value) in terms {
        coefficients.resize(power, k.zero());
        coefficients.push(value);
    }
    Polynomial::new(k, coefficients)
}

/// The polynomial of the lowest points, and the points from the last of these on.
pub(super) fn split_at_floor<'a, F: Field>(k: &F, points: &'a [Point<F>]) -> (Polynomial<F>, &'a [Point<F>]) {
    let lowest = points.iter().map(|point| point.height).min();
    let is_on_floor = |point: &Point<F>| Some(point.height) == lowest;
    let floor = points.iter().filter(|point| is_on_floor(point)).map(|point| (point.order, point.value.clone()));
    (with_values(k, floor), &points[points.iter().rposition(is_on_floor).unwrap_or(0)..])
}

pub(super) fn edges<F: Field>(k: &F, points: &[Point<F>]) -> Vec<Edge<F>> {
    let (mut edges, mut rest) = (Vec::new(), points);
    while let [first, later @ ..] = rest
        && !later.is_empty()
    {
        let slope_to = |point: &Point<F>| Ratio::new(point.height - first.height, (point.order - first.order) as i64);
        let slope = later.iter().map(slope_to).min().expect("there are later points");
        let end = later.iter().rposition(|point| slope_to(point) == slope).expect("the least slope occurs");
        let on_edge = [first].into_iter().chain(later[..=end].iter().filter(|point| slope_to(point) == slope));
        let terms = on_edge.map(|point| ((point.order - first.order) / *slope.denom() as usize, point.value.clone()));
        edges.push(Edge { slope, start: first.order, height: first.height, polynomial: with_values(k, terms) });
        rest = &later[end..];
    }
    edges
}
