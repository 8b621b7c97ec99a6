//! The orbit through a point as a power series, and the algebraic curve that it may lie on.

use super::VectorField;
use crate::error::Result;
use crate::field::{Field, FieldExt, generic};
use crate::poly::{Factorization, Polynomial};
use crate::tower::{Bivariate, Extension, nested};

/// The powers of `x` and `y` up to a total degree, by rising degree.
pub(super) fn monomials(degree: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..=degree).flat_map(|total| (0..=total).map(move |j| [total - j, j]))
}

fn position([i, j]: [usize; 2]) -> usize {
    (i + j) * (i + j + 1) / 2 + j
}

/// Row `m` holds the coefficient of `tᵐ` of each monomial up to `degree`, along the orbit that is at `point` at time 0.
pub(super) fn taylor_rows<K: Field>(
    field: &VectorField<K>,
    point: &[K::Element; 2],
    degree: usize,
    count: usize,
) -> Vec<Vec<K::Element>> {
    let (k, terms) = (field.field(), field.components().map(Bivariate::terms));
    let all: Vec<_> = monomials(degree.max(field.degree()).max(1)).collect();
    let mut series: Vec<Vec<K::Element>> = vec![Vec::with_capacity(count); all.len()];
    for m in 0..count {
        series[0].push(k.integer((m == 0).into()));
        let step = k.reciprocal(&k.natural(m.max(1)));
        for axis in 0..2 {
            let velocity = || k.dot(terms[axis].iter().map(|(powers, c)| (*c, &series[position(*powers)][m - 1])));
            let next = if m == 0 { point[axis].clone() } else { k.mul(&velocity(), &step) };
            series[1 + axis].push(next);
        }
        for (at, &[i, j]) in all.iter().enumerate().skip(3) {
            let (smaller, axis) = if i > 0 { ([i - 1, j], 1) } else { ([i, j - 1], 2) };
            let next = generic::convolution(k, &series[position(smaller)], &series[axis], m);
            series[at].push(next);
        }
    }
    (0..count).map(|m| series[..monomials(degree).count()].iter().map(|s| s[m].clone()).collect()).collect()
}

fn first_curve<K: Field>(k: &K, rows: &[Vec<K::Element>], degree: usize) -> Option<Bivariate<K>> {
    let relation = k.kernel(rows, monomials(degree).count()).into_iter().next()?;
    Some(Bivariate::from_terms(k, monomials(degree).zip(relation)))
}

/// The conjugate points `(x, y)` for the generator `y` of a field. The vector field does not vanish there.
pub(super) struct Points<K: Field> {
    pub(super) x: K::Element,
    pub(super) field: Extension<K>,
}

impl<K: Field> Points<K> {
    pub(super) fn lie_on(&self, curve: &Bivariate<K>) -> bool {
        self.field.reduce(&nested::specialize(curve.field(), curve.rows(), &self.x)).is_zero()
    }

    fn rows(&self, field: &VectorField<K>, degree: usize, count: usize) -> Vec<Vec<Polynomial<K>>> {
        taylor_rows(
            &field.over(&self.field),
            &[self.field.embed(self.x.clone()), self.field.generator()],
            degree,
            count,
        )
    }

    /// The invariant curve over K through the points, if there is one up to `degree`. By Bézout's theorem, no other
    /// curve of that degree has more than `degree²` contacts with it.
    pub(super) fn curve(&self, field: &VectorField<K>, degree: usize) -> Option<Bivariate<K>> {
        let conjugates = self.field.degree();
        let rows = self.rows(field, degree, degree * degree / conjugates + 1);
        let components: Vec<Vec<_>> = rows
            .iter()
            .flat_map(|row| (0..conjugates).map(|i| row.iter().map(|c| c.coefficient(i)).collect()))
            .collect();
        first_curve(field.field(), &components, degree).filter(|f| field.cofactor(f).is_some())
    }

    /// The same over the algebraic closure, through one of the points.
    pub(super) fn absolute_curve(&self, field: &VectorField<K>, degree: usize) -> Option<Bivariate<Extension<K>>> {
        let extended = field.over(&self.field);
        (1..=degree).find_map(|d| {
            first_curve(&self.field, &self.rows(field, d, d * d + 1), d).filter(|f| extended.cofactor(f).is_some())
        })
    }
}

/// One of the conjugate factors, over the algebraic closure, of an irreducible polynomial.
pub(super) fn absolute_factor<K: Factorization>(f: &Bivariate<K>) -> Result<Bivariate<Extension<K>>> {
    let (k, base) = (f.field(), Extension::trivial(f.field()));
    if let [only] = f.rows() {
        let field = base.sibling(only);
        return Ok(Bivariate::x(&field) - Bivariate::constant(&field, field.generator()));
    }
    let sections = nested::small_points(k).map(|x| (nested::specialize(k, f.rows(), &x), x));
    let (section, x) = sections
        .into_iter()
        .find(|(section, _)| section.len() == f.rows().len() && section.is_separable())
        .expect("most sections are regular");
    let factors = section.factor()?;
    // The number of conjugate factors divides the degree of every smooth point.
    let most = factors.iter().fold(f.deg(), |gcd, (factor, _)| num_integer::gcd(gcd, factor.deg()));
    let [by_x, by_y] = f.gradient();
    let factor = (2..=most).find(|count| most % count == 0).and_then(|fewest| {
        Points { x, field: base.sibling(&factors[0].0) }
            .absolute_curve(&VectorField { p: by_y, q: -by_x }, f.deg() / fewest)
    });
    Ok(factor.unwrap_or_else(|| f.map(&base, |c| base.embed(c.clone()))))
}
