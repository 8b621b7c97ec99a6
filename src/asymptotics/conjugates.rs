//! The conjugates of a formal solution: each embedding of its field, with each choice of its variable u.

use num_integer::Integer;

use super::expansion::{Root, Writing};
use super::exponent::GeneralizedExponent;
use super::source::Source;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::{Constant, Formula, fresh_name, split_square};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::Extension;

/// `exp(2πi·turns/of)`, in radicals where a square root is enough.
pub(super) fn unit(turns: i64, of: i64) -> Formula {
    let (turns, of) = (turns.rem_euclid(of) / turns.gcd(&of), of / turns.gcd(&of));
    let turns = if 2 * turns > of { turns - of } else { turns };
    let i = Formula::from(Constant::I);
    match of {
        1 | 2 => Formula::from(-1).pow(turns),
        4 => i * turns,
        3 | 6 => {
            Formula::ratio(if of == 3 { -1 } else { 1 }, 2) + Formula::from(3).sqrt() * i * Formula::ratio(turns, 2)
        }
        _ => (i * Constant::Pi * Formula::ratio(2 * turns, of)).exp(),
    }
}

/// For each root of `X^degree = radicand`, its powers below the degree.
fn radicals(radicand: &Formula, degree: usize) -> Vec<Vec<Formula>> {
    let is_negative = match radicand.approximate() {
        Some([real, imaginary]) => real < 0.0 && imaginary == 0.0,
        None => radicand.terms().len() == 1 && radicand.has_minus_sign(),
    };
    let (size, degree) = (if is_negative { -radicand } else { radicand.clone() }, degree as i64);
    // Any one root serves as the first, so it is taken factor by factor: `q^(7/3)` reads better than `(q^7)^(1/3)`.
    let factors: Vec<_> = size.factors().iter().map(Formula::base_and_exponent).collect();
    let root_power = |j| Formula::product(factors.iter().map(|(base, own)| base.pow(own * Formula::ratio(j, degree))));
    let sizes: Vec<_> = (0..degree).map(root_power).collect();
    let powers = |half_turns: i64| (0..).zip(&sizes).map(|(j, size)| size * unit(half_turns * j, 2 * degree)).collect();
    (0..degree).map(|root| powers(2 * root + i64::from(is_negative))).collect()
}

/// One embedding of the field.
struct Embedding {
    /// The images of the powers of the generator in which the elements are written.
    powers: Vec<Formula>,
    root: Option<Root>,
    /// For each choice of `u = κ·t^(1/r)`, the powers of κ below r.
    choices: Vec<Vec<Formula>>,
}

pub(super) struct Conjugates<'a, K: Field> {
    exponent: &'a GeneralizedExponent<K>,
    writing: &'a Writing<'a>,
    /// The subfield that all embeddings fix, which is K with a root of q, and the formula of that root.
    fixed: Extension<K>,
    root_of_q: Formula,
    /// The minimal polynomial of the field's generator over that subfield.
    minimal: Polynomial<Extension<K>>,
    /// The field's generator as a polynomial of degree 1 in the one in which the elements are written.
    generator: Polynomial<Extension<K>>,
    embeddings: Vec<Embedding>,
}

impl<'a, K: IntegerRoots + Factorization> Conjugates<'a, K> {
    pub(super) fn new(
        source: &Source<K>,
        exponent: &'a GeneralizedExponent<K>,
        writing: &'a Writing<'a>,
    ) -> Result<Self> {
        let (field, part) = (&exponent.field, &exponent.part);
        let fixed = field.sibling(&source.root_of_q(part.ramification)?.unwrap_or_else(|| Polynomial::x(field.base())));
        let mut minimal = fixed.embed_polynomial(field.minimal_polynomial());
        if let Some(multiplier) = part.multiplier.as_ref().filter(|_| fixed.degree() > 1) {
            let root = fixed.embed_polynomial(&field.signed_pow(multiplier, source.end.direction()));
            minimal = minimal.gcd(&(root - Polynomial::constant(&fixed, fixed.generator())));
        }
        let q = source.q().map_or_else(|| 1.into(), |q| writing.scalar(field.base(), q));
        let (root_of_q, generator) = (q.pow(Formula::ratio(1, part.ramification as i64)), Polynomial::x(&fixed));
        let mut conjugates = Self { exponent, writing, fixed, root_of_q, minimal, generator, embeddings: Vec::new() };
        let images = conjugates.images();
        let scale = conjugates.coordinates(&part.scale);
        let embedding = |(powers, root): (Vec<_>, _)| Embedding {
            choices: radicals(&combined(&scale, &powers), part.ramification),
            powers,
            root,
        };
        conjugates.embeddings = images.into_iter().map(embedding).collect();
        Ok(conjugates)
    }

    /// For each conjugate, the root without radicals that it is written in.
    pub(super) fn roots(&self) -> Vec<Option<Root>> {
        self.embeddings.iter().flat_map(|embedding| vec![embedding.root.clone(); embedding.choices.len()]).collect()
    }

    /// For each conjugate, the coefficient of `t^(power/r)` in `a·u^power`.
    pub(super) fn of(&self, a: &Polynomial<K>, power: i64) -> Vec<Formula> {
        let (field, part) = (&self.exponent.field, &self.exponent.part);
        let (whole, rest) = power.div_mod_floor(&(part.ramification as i64));
        let coordinates = self.coordinates(&field.mul(a, &field.signed_pow(&part.scale, whole)));
        let of_embedding = |embedding: &Embedding| {
            let value = combined(&coordinates, &embedding.powers);
            embedding.choices.iter().map(|powers| times(&value, &powers[rest as usize])).collect::<Vec<_>>()
        };
        self.embeddings.iter().flat_map(of_embedding).collect()
    }

    fn scalar(&self, a: &Polynomial<K>) -> Formula {
        let term = |(i, c): (usize, _)| times(&self.writing.scalar(a.field(), c), &self.root_of_q.pow(i as i64));
        Formula::sum(a.terms().map(term))
    }

    fn coordinates(&self, a: &Polynomial<K>) -> Vec<Formula> {
        if a.is_constant() {
            return vec![self.scalar(a)];
        }
        let reduced = self.fixed.embed_polynomial(a).remainder(&self.minimal).compose(&self.generator);
        reduced.coefficients().iter().map(|c| self.scalar(c)).collect()
    }

    /// A nonzero element as `outside²·inside`.
    fn split_square(&self, a: &Polynomial<K>) -> [Polynomial<K>; 2] {
        match a.is_constant() {
            true => split_square(a.field(), &a.coefficient(0)).map(|part| self.fixed.embed(part)),
            false => [self.fixed.one(), a.clone()],
        }
    }

    /// Chooses the generator, and gives its powers under each embedding.
    fn images(&mut self) -> Vec<(Vec<Formula>, Option<Root>)> {
        let (k, degree) = (&self.fixed.clone(), self.minimal.deg());
        let plain = |all: Vec<Vec<Formula>>| all.into_iter().map(|powers| (powers, None)).collect();
        if degree == 1 {
            return plain(vec![vec![1.into()]]);
        }
        let rational = k.restrict(self.minimal.coefficients()).and_then(|minimal| minimal.to_rational());
        let mean = k.quotient(&self.minimal.coefficient(degree - 1), &k.integer(-(degree as i64)));
        let centred = self.minimal.shift(&mean);
        let stride = centred.terms().fold(0, |stride, (power, _)| stride.gcd(&power));
        if degree == 2 {
            let [width, radicand] = self.split_square(&-centred.coefficient(0));
            self.generator = Polynomial::new(k, vec![mean, width]);
            return plain(radicals(&self.scalar(&radicand), 2));
        }
        if let Some(order) = rational.as_ref().and_then(Polynomial::cyclotomic_order).map(|order| order as i64) {
            let primitive = (1..order).filter(|turns| turns.gcd(&order) == 1);
            return plain(
                primitive.map(|turns| (0..degree as i64).map(|j| unit(turns * j, order)).collect()).collect(),
            );
        }
        if 2 * stride >= degree {
            self.generator = Polynomial::new(k, vec![mean, k.one()]);
            return plain(self.nested_radicals(&centred, stride));
        }
        let name = fresh_name(&["t", "z", "w"], &|name| self.writing.is_taken(k.base(), name));
        let symbol = Formula::symbol(&name);
        let powers = |root: &Formula| (0..degree as i64).map(|j| root.pow(j)).collect();
        if let Some(rational) = rational {
            let polynomial = Formula::polynomial(&rational.primitive(), &symbol);
            let roots = (0..degree).map(|index| polynomial.root(&name, index));
            return roots.map(|root| (powers(&root), Some(Root::One(root)))).collect();
        }
        let polynomial = Formula::sum(self.minimal.terms().map(|(i, c)| self.scalar(c) * symbol.pow(i as i64)));
        let all = |weight| Root::All { name: name.clone(), polynomial: polynomial.clone(), weight };
        (0..degree).map(|weight| (powers(&symbol), Some(all(weight)))).collect()
    }

    /// The powers of the roots of a polynomial of degree 1 or 2 in `X^stride`.
    fn nested_radicals(&self, p: &Polynomial<Extension<K>>, stride: usize) -> Vec<Vec<Formula>> {
        let k = &self.fixed;
        if stride == p.deg() {
            return radicals(&self.scalar(&-p.coefficient(0)), stride);
        }
        let middle = k.quotient(&p.coefficient(stride), &k.integer(-2));
        let [width, radicand] = self.split_square(&(k.mul(&middle, &middle) - p.coefficient(0)));
        let over = |square_root: &Vec<Formula>| {
            let inner = self.scalar(&middle) + self.scalar(&width) * &square_root[1];
            let doubled = |low: Vec<Formula>| [low.clone(), low.iter().map(|power| power * &inner).collect()].concat();
            radicals(&inner, stride).into_iter().map(doubled).collect::<Vec<_>>()
        };
        radicals(&self.scalar(&radicand), 2).iter().flat_map(over).collect()
    }
}

/// Long numbers make even a product with 1 slow.
fn times(a: &Formula, factor: &Formula) -> Formula {
    if factor.is_one() || a.is_zero() { a.clone() } else { a * factor }
}

fn combined(coordinates: &[Formula], powers: &[Formula]) -> Formula {
    let mut terms: Vec<_> = coordinates.iter().zip(powers).map(|(c, power)| times(c, power)).collect();
    terms.retain(|term| !term.is_zero());
    if terms.len() == 1 { terms.remove(0) } else { Formula::sum(terms) }
}
