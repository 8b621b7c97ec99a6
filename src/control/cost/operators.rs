//! Estimates for the arithmetic of operators, and for induction.

use super::{PACKING, SLOT, Scalar, Typical, TypicalScalar, log2, polynomial, polynomial_product};

/// The size of an operator.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub(crate) order: f64,
    pub(crate) degree: f64,
    /// The degree plus 1, unless that is an outlier among the coefficients.
    pub(crate) length: f64,
    /// How many coefficients are not zero.
    pub(crate) rows: f64,
    /// How many values `i - j` can take over the terms `xⁱ·∂ʲ`. It is 1 for a polynomial in θ.
    pub(crate) diagonals: f64,
    /// The same for `i + j`. It is 1 for a power of `x + Q`.
    pub(crate) antidiagonals: f64,
    pub(crate) largest: Scalar,
}

/// The size of one nonzero coefficient of an operator.
pub(crate) struct Row {
    pub(crate) power: i64,
    pub(crate) valuation: usize,
    pub(crate) degree: usize,
    /// How many of its terms are not zero.
    pub(crate) terms: usize,
    pub(crate) largest: Scalar,
}

impl Row {
    /// A quotient counts as the larger of its parts.
    pub(crate) fn over(self, below: &Self) -> Self {
        let valuation = if below.degree == 0 { self.valuation } else { 0 };
        let (degree, terms) = (self.degree.max(below.degree), self.terms.max(below.terms));
        Self { valuation, degree, terms, largest: self.largest.max(below.largest), ..self }
    }
}

/// What the generator does to a coefficient that it passes. The default does nothing.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Motion {
    pub(crate) derives: bool,
    /// The degree of σ(x), unless it is 1.
    pub(crate) stretch: Option<f64>,
    /// The `a` of `x → a·x + b`, unless it is 1.
    pub(crate) scale: Option<Scalar>,
    /// The `b`, unless it is 0.
    pub(crate) offset: Option<Scalar>,
}

impl Extent {
    pub(crate) fn of(rows: &mut dyn Iterator<Item = Row>) -> Self {
        let (mut extent, mut ranges) = (Self::default(), [[f64::MAX, f64::MIN]; 2]);
        let (mut length, mut scalar) = (Typical::default(), TypicalScalar::default());
        for row in rows {
            extent.order = extent.order.max(row.power.unsigned_abs() as f64);
            extent.degree = extent.degree.max(row.degree as f64);
            extent.rows += 1.0;
            extent.diagonals += row.terms as f64;
            length.add(row.degree as f64 + 1.0, 1.0);
            scalar.add(row.largest, row.terms as f64);
            for ([lowest, highest], power) in ranges.iter_mut().zip([-row.power as f64, row.power as f64]) {
                *lowest = lowest.min(row.valuation as f64 + power);
                *highest = highest.max(row.degree as f64 + power);
            }
        }
        let [diagonals, antidiagonals] =
            ranges.map(|[lowest, highest]| (highest - lowest + 1.0).clamp(0.0, extent.diagonals));
        Self { length: length.get(), diagonals, antidiagonals, largest: scalar.get(), ..extent }
    }

    fn terms_in_row(self) -> f64 {
        self.diagonals.min(self.antidiagonals)
    }

    fn row(self) -> f64 {
        polynomial(self.length, self.terms_in_row(), self.largest)
    }

    fn memory(self) -> f64 {
        self.rows * self.row()
    }

    /// A σ of higher degree multiplies the degrees at every step.
    pub(crate) fn stretched(self, motion: Motion, steps: f64) -> Self {
        let Some(stretch) = motion.stretch.filter(|_| self.degree > 0.0) else { return self };
        let degree = (self.degree * stretch.powf(steps)).min(1e30);
        Self { degree, length: degree + 1.0, ..self }
    }

    /// The coefficients after `steps` generators have passed them.
    fn moved(mut self, motion: Motion, steps: f64) -> Self {
        self = self.stretched(motion, steps);
        if motion.derives {
            // By Leibniz's rule, each derivative up to the degree appears, and brings a factor of at most the degree.
            let derivatives = steps.min(self.degree);
            self.rows = (self.rows * (derivatives + 1.0)).min(self.order + derivatives + 1.0);
            self.antidiagonals += derivatives;
            self.largest = self.largest.grown(derivatives * log2(self.degree));
        }
        if let Some(scale) = motion.scale {
            // The term xⁱ gains the factor a^(steps·i), and this is the mean i.
            let degree = self.degree - (self.diagonals - 1.0).min(self.degree) / 2.0;
            self.largest = self.largest.times(scale.power(steps * degree));
        }
        if let Some(offset) = motion.offset.filter(|_| steps > 0.0) {
            // (x + steps·b)^degree has every term.
            self.diagonals = self.diagonals.max(self.degree + 1.0);
            self.antidiagonals = self.antidiagonals.max(self.degree + 1.0);
            self.largest = self.largest.times(offset.power(self.degree)).grown(self.degree * steps.log2());
        }
        self
    }

    /// Orders, degrees, diagonals and lengths add up.
    fn times(self, right: Self, motion: Motion) -> Self {
        let (moved, order) = (right.moved(motion, self.order), self.order + right.order);
        Self {
            order,
            degree: self.degree + moved.degree,
            length: self.length + moved.length - 1.0,
            rows: (self.rows * moved.rows).min(order + 1.0),
            diagonals: self.diagonals + moved.diagonals - 1.0,
            antidiagonals: self.antidiagonals + moved.antidiagonals - 1.0,
            largest: self.largest.times(moved.largest),
        }
    }

    /// As `times`, repeated. The growth that is left out here shows in the squarings, each of which is checked too.
    fn power(self, count: f64) -> Self {
        let order = self.order * count;
        Self {
            order,
            degree: self.degree * count,
            length: (self.length - 1.0) * count + 1.0,
            rows: ((self.rows - 1.0) * count + 1.0).min(order + 1.0),
            diagonals: (self.diagonals - 1.0) * count + 1.0,
            antidiagonals: (self.antidiagonals - 1.0) * count + 1.0,
            largest: Scalar { bits: self.largest.bits * count, ..self.largest },
        }
    }
}

/// The product, the right factor on its way past the generators, and the fast product of one pair of coefficients.
pub(crate) fn product(left: Extent, right: Extent, motion: Motion) -> f64 {
    let result = left.times(right, motion);
    let moved = right.moved(motion, left.order);
    result.memory()
        + moved.memory()
        + polynomial_product(
            result.degree + 1.0,
            left.terms_in_row() * moved.terms_in_row(),
            left.largest,
            moved.largest,
        )
}

/// The last squaring, which is the largest.
pub(crate) fn operator_power(base: Extent, count: f64, motion: Motion) -> f64 {
    let half = base.power(count / 2.0);
    product(half, half, motion)
}

/// In the adjoint, each coefficient is passed by up to all the generators; Horner's rule holds two such operators.
pub(crate) fn adjoint(operator: Extent, motion: Motion) -> f64 {
    let moved = Extent { order: operator.order, ..operator.moved(motion, operator.order) };
    2.0 * moved.memory() + PACKING * moved.row()
}

/// A translated coefficient has every term, each times a binomial and a power of the offset. It is held as integers too.
pub(crate) fn translation(row: &Row, offset: Scalar) -> f64 {
    let (degree, mut typical) = (row.degree as f64, TypicalScalar::default());
    // A large coefficient reaches only the terms below it, so it may stay an outlier.
    typical.add(row.largest, row.terms as f64);
    typical.add(row.largest.unit(), degree + 1.0 - row.terms as f64);
    2.0 * polynomial(degree + 1.0, degree + 1.0, typical.get().times(offset.power(degree)).grown(degree))
}

/// Each step of a division multiplies the rest by a coefficient of the divisor, and leaves one of the quotient.
pub(crate) fn division(dividend: Extent, divisor: Extent) -> f64 {
    let steps = (dividend.order - divisor.order + 1.0).max(0.0);
    let degree = dividend.degree + steps * divisor.degree;
    let bits = dividend.largest.bits + steps * (divisor.largest.bits + log2(degree));
    let rest = polynomial(degree + 1.0, degree + 1.0, Scalar { bits, ..dividend.largest });
    (dividend.order + 1.0) * rest
}

/// The Sylvester matrix: as many multiples of each operator as the other's order.
pub(crate) fn sylvester_matrix(a: Extent, b: Extent) -> f64 {
    a.order * b.memory() + b.order * a.memory()
}

/// One row of that matrix's largest minors, whose degrees and lengths are the sums of those of its rows. Passing the
/// generators adds about a bit for each degree, and summing over the permutations the logarithm of the order.
pub(crate) fn sylvester_minors(a: Extent, b: Extent) -> f64 {
    let summed = |of: fn(Extent) -> f64| of(a) * (b.order + 1.0) + of(b) * (a.order + 1.0);
    let (degree, bits) = (summed(|it| it.degree) + 1.0, summed(|it| it.largest.bits + it.degree + log2(it.order)));
    (a.order + b.order + 1.0) * degree * bits
}

/// An entry of the matrix is held in two arrangements and modulo a prime, even if it is zero.
const EMPTY_ENTRY: f64 = 3.0 * SLOT;

/// The relation among the matrix's columns is such a row; checking it takes fast products of the whole row.
pub(crate) fn common_multiple(a: Extent, b: Extent) -> f64 {
    PACKING * sylvester_minors(a, b) + (a.order + b.order + 2.0).powi(2) * EMPTY_ENTRY
}

/// The same for any columns, each given as the operator with its entries for coefficients.
pub(crate) fn relation(columns: &[Extent]) -> f64 {
    let (count, summed) = (columns.len() as f64, |of: fn(&Extent) -> f64| columns.iter().map(of).sum::<f64>());
    count * (summed(|it| it.degree) + 1.0) * (SLOT + summed(|it| it.largest.bits + log2(it.degree)))
}

/// The size of the recurrence by which `x` or the generator acts.
#[derive(Clone, Copy)]
pub(crate) struct Action {
    /// The distance between its outer diagonals.
    pub(crate) width: f64,
    /// The highest degree in the index.
    pub(crate) degree: f64,
}

/// In the image of `xⁱ·∂ʲ` the widths and the degrees of the actions add up. A coefficient is a product of that many
/// shifted indices: a factorial, or with `q` a power of it with a quadratic exponent. The image of each power of the
/// generator that occurs is kept too.
pub(crate) fn recurrence(operator: Extent, x: Action, generator: Action, q: Option<Scalar>) -> f64 {
    let image = |degree: f64, diagonals: f64, scalar: Scalar| {
        let spread = degree * x.width + operator.order * generator.width;
        let length = 1.0 + degree * x.degree + operator.order * generator.degree;
        let diagonal = match q {
            None => polynomial(length, length, scalar.grown(length * log2(length) / 2.0)),
            // Only the generator's action has several powers of qⁿ on one diagonal.
            Some(q) => {
                polynomial(length, 1.0 + operator.order * generator.width, scalar.times(q.power(length * spread / 2.0)))
            }
        };
        (diagonals + spread) * diagonal
    };
    let one = operator.largest.unit();
    2.0 * image(operator.degree, operator.diagonals, operator.largest) + operator.rows * image(0.0, 1.0, one) / 2.0
}

/// A polynomial from `count` coordinates of `bits` in all. Element `n` has `n` coefficients, and each step to the next
/// element makes them `growth` bits longer; the tree that sums them ends in a fast product.
pub(crate) fn change_of_basis(count: f64, bits: f64, growth: f64) -> f64 {
    PACKING * (bits + count * count * growth)
}

/// A denominator whose factors have `bits` in all is that long in each coefficient. Substituting it takes fast
/// products with its derivatives or shifts, which are twice as long.
pub(crate) fn denominator(degree: f64, bits: f64) -> f64 {
    2.0 * PACKING * degree * bits
}

/// The equation of a generating function: `n^degree` becomes `θ^degree`, a triangle of Stirling numbers.
pub(crate) fn generating_equation(degree: f64) -> f64 {
    degree * degree * (SLOT + degree * log2(degree) / 2.0)
}
