//! The search up to a degree: each invariant curve meets a suitable line, and is recovered from an orbit there.

use super::extactic::Contacts;
use super::flow::{Points, monomials};
use super::{VectorField, shear};
use crate::error::Result;
use crate::field::Field;
use crate::matrix;
use crate::poly::{Factorization, Polynomial};
use crate::tower::{Bivariate, Extension, nested};

/// The irreducible Darboux polynomials up to a degree, or a rational integral and those of lower degree than it.
pub(super) struct Found<K: Field> {
    pub(super) curves: Vec<Bivariate<K>>,
    pub(super) integral: Option<[Bivariate<K>; 2]>,
    /// Up to this degree it is proved that none is missing.
    pub(super) proved: usize,
}

/// Points that may lie on a curve of low degree over an extension, although on none over the field.
pub(super) struct Leftovers<K: Field> {
    sheared: VectorField<K>,
    shear: K::Element,
    degree: usize,
    points: Vec<Points<K>>,
    vertical: Vec<Polynomial<K>>,
}

impl<K: Field> Leftovers<K> {
    pub(super) fn absolute_curves(self) -> Vec<Bivariate<Extension<K>>> {
        let k = self.sheared.field();
        let curves = self.points.iter().filter_map(|points| points.absolute_curve(&self.sheared, self.degree));
        let fields = self.vertical.iter().map(|factor| Extension::trivial(k).sibling(factor));
        let lines = fields.map(|field| Bivariate::x(&field) - Bivariate::constant(&field, field.generator()));
        curves.chain(lines).map(|f| shear(&f, &f.field().embed(k.neg(&self.shear)))).collect()
    }
}

/// Finds the contacts of a field with the line at this `x`, up to a degree. It may leave out the given curves.
pub(super) type ContactFinder<'a, K> = &'a dyn Fn(&VectorField<K>, i64, usize, &[Bivariate<K>]) -> Result<Contacts<K>>;

/// Searches a field with coprime components, of which some curves may be `known`.
///
/// A shear leaves the vertical direction ordinary at infinity. So a curve that is not vertical misses no vertical line
/// if the line at infinity is invariant, and at most one if it is not.
pub(super) fn up_to<K: Factorization>(
    field: &VectorField<K>,
    mut degree: usize,
    known: &[Bivariate<K>],
    contacts: ContactFinder<'_, K>,
) -> Result<(Found<K>, Leftovers<K>)> {
    let k = field.field();
    let (sheared, c) = field.with_ordinary_vertical();
    let mut curves: Vec<_> = known.iter().map(|f| shear(f, &c)).collect();
    let mut points = Vec::new();
    let mut pencil = None;
    let mut proved = degree;
    let mut lines = (2..).filter(|x| sheared.crosses_regularly(&k.integer(*x)));
    let mut lines_left = if k.is_zero(&sheared.p.coefficient(0, sheared.degree())) { 2 } else { 1 };
    while lines_left > 0 && degree > 0 {
        let x = lines.next().expect("most lines avoid the singular points");
        let found = contacts(&sheared, x, degree, &curves)?;
        if found.polynomial.is_zero() {
            if let Some(level_set) = level_set(&sheared, x, degree) {
                degree = level_set.deg() - 1;
                pencil = Some(level_set);
            }
            continue;
        }
        lines_left -= 1;
        proved = proved.min(found.proved);
        for (factor, _) in found.polynomial.factor()? {
            let candidate = Points { x: k.integer(x), field: Extension::trivial(k).sibling(&factor) };
            if curves.iter().any(|f| candidate.lie_on(f)) {
                continue;
            }
            match (factor.deg()..=degree).find_map(|d| candidate.curve(&sheared, d)) {
                Some(curve) => curves.push(curve),
                None => points.push(candidate),
            }
        }
    }
    let factors = Polynomial::gcd_of(k, sheared.p.rows()).factor()?.into_iter().map(|(factor, _)| factor);
    let (small, vertical) = factors.partition::<Vec<_>, _>(|f| f.deg() <= degree);
    curves.extend(small.into_iter().map(|factor| Bivariate::new(k, vec![factor])));
    let back = |f: &Bivariate<K>| shear(f, &k.neg(&c));
    // Solving again in the original coordinates gives the pencil's simplest members.
    let integral = pencil.and_then(|member| field.pencil(&field.cofactor(&back(&member))?, member.deg()));
    let found = Found { curves: curves.iter().map(back).collect(), integral, proved };
    Ok((found, Leftovers { sheared, shear: c, degree, points, vertical }))
}

/// With a rational integral, the curve through most points is a whole level set, and shares its cofactor with the others.
fn level_set<K: Field>(field: &VectorField<K>, x: i64, degree: usize) -> Option<Bivariate<K>> {
    let k = field.field();
    let through =
        |y: K::Element| Points { x: k.integer(x), field: Extension::trivial(k).sibling(&Polynomial::with_root(k, &y)) };
    let mut curves =
        nested::small_points(k).map(through).map_while(|point| (1..=degree).find_map(|d| point.curve(field, d)));
    curves.find(|curve| field.cofactor(curve).and_then(|cofactor| field.pencil(&cofactor, curve.deg())).is_some())
}

impl<K: Field> VectorField<K> {
    /// Whether the vertical line is not invariant, and holds no singular point.
    pub(super) fn crosses_regularly(&self, x: &K::Element) -> bool {
        let [p, q] = self.components().map(|f| nested::specialize(self.field(), f.rows(), x));
        !p.is_zero() && p.primitive_gcd(&q).is_constant()
    }

    /// A basis of the polynomials up to `degree` that have the given cofactor.
    pub(super) fn with_cofactor(&self, cofactor: &Bivariate<K>, degree: usize) -> Vec<Bivariate<K>> {
        let k = self.field();
        let basis = monomials(degree).map(|powers| Bivariate::from_terms(k, [(powers, k.one())]));
        let images = basis.map(|f| self.apply(&f) - cofactor * f);
        let packed: Vec<_> = images.map(|f| nested::pack(k, f.rows(), degree + self.degree() + 1)).collect();
        let relations = matrix::relations(k, &packed).into_iter();
        relations.map(|relation| Bivariate::from_terms(k, monomials(degree).zip(relation))).collect()
    }

    /// A rational integral whose numerator and denominator have the given cofactor.
    pub(super) fn pencil(&self, cofactor: &Bivariate<K>, degree: usize) -> Option<[Bivariate<K>; 2]> {
        let members = self.with_cofactor(cofactor, degree);
        members.first_chunk().map(|[below, above]| [above.primitive(), below.primitive()])
    }
}
