//! A hypergeometric term with powers, factorials, binomials and Pochhammer symbols.

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use super::{Writer, collected, roots};
use crate::closed_form::terms::{Lattice, Scalars, Term};
use crate::field::{Field, FieldExt};
use crate::formula::shortest;
use crate::formula::{Formula, Function};
use crate::poly::Polynomial;
use crate::poly::roots::RationalElements;
use crate::tower::{Extension, RationalFunction};

/// Gauss's multiplication formula is tried up to `(24·n)!`.
const LARGEST_SLOPE: i64 = 24;

/// An algebraic number, with its coordinates in factors.
pub(super) fn scalar<K: Scalars>(field: &Extension<K>, a: &Polynomial<K>) -> Formula {
    let term = |(i, c): (usize, &K::Element)| {
        Formula::factored_element(field.base(), c) * Formula::symbol(field.name()).pow(i as i64)
    };
    Formula::sum(a.terms().map(term))
}

fn polynomial<K: Scalars>(p: &Polynomial<Extension<K>>, x: &Formula) -> Formula {
    Formula::sum(p.terms().map(|(i, c)| scalar(p.field(), c) * x.pow(i as i64)))
}

/// A function with its factors over the base field taken out.
fn rational<K: Scalars>(f: &RationalFunction<Extension<K>>, x: &Formula) -> Formula {
    let field = f.field();
    let k = f.field().base();
    let [(above, numerator), (below, denominator)] = [f.numerator(), f.denominator()].map(|p| {
        let common = Polynomial::gcd_of(k, &crate::tower::nested::transpose(k, p.coefficients()));
        let rest = p.quotient(&field.embed_polynomial(&common));
        (common, rest)
    });
    let over_base = RationalFunction::ratio(above, below);
    if numerator.is_constant() && denominator.is_constant() {
        let constant = field.quotient(&numerator.coefficient(0), &denominator.coefficient(0));
        let content = constant.content();
        return Formula::factored(&over_base.scale(&content), x) * scalar(field, &constant.primitive());
    }
    Formula::factored(&over_base, x) * polynomial(&numerator, x) / polynomial(&denominator, x)
}

/// `(slope·n + offset)!` to the power `sign`, which is 1 or -1.
#[derive(Clone, Copy)]
struct Factorial {
    slope: i64,
    offset: i64,
    sign: i64,
}

/// A term on its way to a formula. Each step keeps the value of the whole.
#[derive(Clone)]
struct Draft<'a, K: Field> {
    lattice: &'a Lattice<Extension<K>>,
    rational: RationalFunction<Extension<K>>,
    /// Its `n`-th power is a factor.
    base: Polynomial<K>,
    /// The product of each polynomial's values below `n`, to the power 1 or -1.
    products: Vec<(Polynomial<Extension<K>>, i64)>,
    factorials: Vec<Factorial>,
    written: Formula,
}

impl<'a, K: Scalars> Draft<'a, K> {
    fn new(lattice: &'a Lattice<Extension<K>>, term: &Term<Extension<K>>) -> Self {
        let copies = |(p, exponent): &(Polynomial<Extension<K>>, i64)| {
            vec![(p.clone(), exponent.signum()); exponent.unsigned_abs() as usize]
        };
        let products = term.kernel.factors.iter().flat_map(copies).collect();
        let rational = term.rational.clone();
        let base = term.kernel.constant.clone();
        Self { lattice, rational, base, products, factorials: Vec::new(), written: 1.into() }
    }

    fn field(&self) -> &'a Extension<K> {
        self.lattice.field()
    }

    /// Divides by `p^sign`, if that cancels a factor.
    fn takes(&mut self, p: &Polynomial<Extension<K>>, sign: i64) -> bool {
        let above = self.rational.numerator();
        let below = self.rational.denominator();
        let Some(rest) = (if sign > 0 { above } else { below }).exact_quotient(p) else { return false };
        let (above, below) = if sign > 0 { (rest, below.clone()) } else { (above.clone(), rest) };
        self.rational = RationalFunction::from_coprime(above, below);
        true
    }

    /// Multiplies by the product of the `n + a` to the power `sign`, as a factor or by cancelling one.
    fn multiply_rising(&mut self, a: BigRational, sign: i64) {
        let p = Polynomial::with_root(self.field(), &self.field().embed_rational(&-a));
        match self.products.iter().position(|(own, own_sign)| *own == p && *own_sign == -sign) {
            Some(position) => drop(self.products.remove(position)),
            None => self.products.push((p, sign)),
        }
    }

    /// Gauss's formula: `(d·n)!` is `d^(d·n)` times the Pochhammer symbols of `1/d`, `2/d`, …, 1.
    fn gather_factorials(mut self, largest_slope: i64) -> Self {
        let field = self.field();
        let offsets = |draft: &Self| -> Vec<_> {
            let linear = draft.products.iter().filter(|(p, _)| p.deg() == 1);
            linear.filter_map(|(p, sign)| Some((field.to_rational(&p.coefficient(0))?, *sign))).collect()
        };
        // The chosen member of the orbit of `j/d` is `n + j/d`.
        let is_wanted = |a: &BigRational| a.is_positive() && *a <= BigRational::one();
        let slopes = offsets(&self).into_iter().filter(|(a, _)| is_wanted(a)).filter_map(|(a, _)| a.denom().to_i64());
        for slope in (1..=slopes.filter(|slope| *slope <= largest_slope).max().unwrap_or(0)).rev() {
            let fraction = |j: i64| BigRational::new(j.into(), slope.into());
            for sign in [1, -1] {
                while (1..=slope).filter(|j| j.gcd(&slope) == 1).all(|j| offsets(&self).contains(&(fraction(j), sign)))
                {
                    (1..=slope).for_each(|j| self.multiply_rising(fraction(j), -sign));
                    self.base = field.mul(&self.base, &field.signed_pow(&field.integer(slope), -sign * slope));
                    self.factorials.push(Factorial { slope, offset: 0, sign });
                }
            }
        }
        self
    }

    /// Moves each product along its orbit while that cancels a factor of the rational function.
    fn absorb_into_products(mut self) -> Self {
        let field = self.field();
        let rule = self.lattice.rule();
        let start = self.lattice.point(0);
        for i in 0..self.products.len() {
            let (mut p, sign) = self.products[i].clone();
            while p != Polynomial::x(field) && !field.is_zero(&p.evaluate(&start)) && self.takes(&p, sign) {
                self.rational = self.rational.scale(&field.signed_pow(&p.evaluate(&start), sign));
                p = rule.sigma(&p);
            }
            while let before = rule.sigma_power(&p, -1)
                && p != Polynomial::x(field)
                && !field.is_zero(&before.evaluate(&start))
                && self.takes(&before, -sign)
            {
                self.rational = self.rational.scale(&field.signed_pow(&before.evaluate(&start), -sign));
                p = before;
            }
            self.products[i].0 = p;
        }
        self
    }

    fn absorb_into_factorials(mut self) -> Self {
        let field = self.field();
        for i in 0..self.factorials.len() {
            let Factorial { slope, mut offset, sign } = self.factorials[i];
            while self.takes(&Polynomial::from_integers(field, &[offset + 1, slope]), sign) {
                offset += 1;
            }
            while self.takes(&Polynomial::from_integers(field, &[offset, slope]), -sign) {
                offset -= 1;
            }
            self.factorials[i].offset = offset;
        }
        self
    }

    /// `(a + b)!/(a!·b!)` as a binomial.
    fn pair_factorials(mut self, n: &Formula) -> Self {
        let argument = |f: Factorial| n * f.slope + f.offset;
        let triple = |all: &[Factorial]| {
            let places = 0..all.len();
            let mut triples =
                places.clone().flat_map(|top| places.clone().flat_map(move |a| (0..a).map(move |b| [top, a, b])));
            triples.find(|places| {
                let [top, a, b] = places.map(|i| all[i]);
                (top.slope, top.offset, -top.sign, -top.sign)
                    == (a.slope + b.slope, a.offset + b.offset, a.sign, b.sign)
            })
        };
        while let Some(places) = triple(&self.factorials) {
            let [top, a, b] = places.map(|i| self.factorials[i]);
            let bottom = if (a.slope, a.offset.abs()) < (b.slope, b.offset.abs()) { a } else { b };
            self.written = &self.written * Function::Binomial.of([argument(top), argument(bottom)]).pow(top.sign);
            let kept = (0..self.factorials.len()).filter(|i| !places.contains(i));
            self.factorials = kept.map(|i| self.factorials[i]).collect();
        }
        self
    }

    /// `(-a)ₙ/n!` as `(-1)ⁿ·binomial(a, n)`, and a lone `(a + 1)ₙ/n!` as `binomial(n + a, n)`.
    fn pair_products(mut self, n: &Formula) -> Self {
        let is_alone = self.products.len() == 1;
        for i in (0..self.products.len()).rev() {
            let (p, sign) = self.products[i].clone();
            let top = -scalar(self.field(), &p.coefficient(0));
            let is_partner = |f: &Factorial| (f.slope, f.offset, f.sign) == (1, 0, -sign);
            let is_rising = top.has_minus_sign();
            let is_wanted =
                p.deg() == 1 && (!is_rising || (is_alone && (top.to_number().is_none() || top.to_integer().is_some())));
            if let Some(partner) = self.factorials.iter().position(is_partner).filter(|_| is_wanted) {
                self.factorials.remove(partner);
                self.products.remove(i);
                self.base = if is_rising { self.base } else { -&self.base };
                let top = if is_rising { n - top - 1 } else { top };
                self.written = &self.written * Function::Binomial.of([top, n.clone()]).pow(sign);
            }
        }
        self
    }
}

impl Writer<'_> {
    /// The `x` of the lattice at an index.
    fn point<K: Scalars>(lattice: &Lattice<Extension<K>>, n: &Formula) -> Formula {
        lattice.q().map_or_else(|| n.clone(), |q| scalar(lattice.field(), q).integer_power(n))
    }

    /// The product of a polynomial's values below `n`.
    fn product<K: Scalars>(&self, lattice: &Lattice<Extension<K>>, p: &Polynomial<Extension<K>>) -> Formula {
        let field = lattice.field();
        let n = self.n();
        let over_base = field.restrict(p.coefficients()).filter(|p| p.deg() == 2 && self.splits_quadratics);
        match (lattice.q(), p.deg(), over_base) {
            (Some(q), 1, _) if p.valuation() == Some(1) => scalar(field, q).integer_power(&(&n * (&n - 1) / 2)),
            (Some(q), degree, _) if p.terms().count() == 2 => {
                let first = -scalar(field, &p.coefficient(degree));
                let step = scalar(field, q).pow(degree as i64);
                Function::QPochhammer.of([first, step, n])
            }
            (None, 1, _) => Function::Rising.of([scalar(field, &p.coefficient(0)), n]),
            (None, _, Some(p)) => {
                Formula::product(roots::of_quadratic(&p).map(|root| Function::Rising.of([-root, n.clone()])))
            }
            _ => {
                let index = self.bound_name(&["j", "i"], &[]);
                polynomial(p, &Self::point(lattice, &Formula::symbol(&index))).multiplied(&index, 0, n - 1)
            }
        }
    }

    fn finished<K: Scalars>(&self, draft: Draft<'_, K>) -> Formula {
        let lattice = draft.lattice;
        let n = self.n();
        let factorials = draft.factorials.iter().map(|f| Function::Factorial.of([&n * f.slope + f.offset]).pow(f.sign));
        let products = draft.products.iter().map(|(p, sign)| self.product(lattice, p).pow(*sign));
        let power = scalar(lattice.field(), &draft.base).integer_power(&n);
        let rest = [power, rational(&draft.rational, &Self::point(lattice, &n)), draft.written];
        let product = Formula::product(factorials.chain(products).chain(rest));
        if lattice.q().is_none() {
            return product;
        }
        Formula::product(
            product
                .factors()
                .iter()
                .map(Formula::base_and_exponent)
                .map(|(base, exponent)| base.pow(collected(&exponent, &n))),
        )
    }

    /// The term with a power of `(q; q)` of length `d·n` taken out, for the largest `d` that its factors show.
    fn with_q_factorial<K: Scalars>(
        &self,
        lattice: &Lattice<Extension<K>>,
        term: &Term<Extension<K>>,
    ) -> Option<Formula> {
        let (field, q) = (lattice.field(), lattice.q()?);
        let factor =
            |j: usize, d: usize| Polynomial::one(field) - Polynomial::monomial(field, field.pow(q, j as u64), d);
        let shown = term
            .kernel
            .factors
            .iter()
            .filter(|(p, _)| (2..=LARGEST_SLOPE as usize).contains(&p.deg()) && *p == factor(1, p.deg()));
        let (d, count) = shown.map(|(p, count)| (p.deg(), *count)).max()?;
        let ratio = RationalFunction::from(Polynomial::product(field, (1..=d).map(|j| factor(j, d))));
        let reciprocal = Term::with_ratio(lattice, &ratio.signed_pow(-count)).ok()?;
        let rest = term.times(&reciprocal, lattice).ok()?;
        let rest =
            rest.with_rational(rest.rational.scale(&field.inverse(&reciprocal.rational.evaluate(&field.one())?)?));
        let q = scalar(field, q);
        let is_gone = rest.kernel.factors.iter().all(|(p, _)| *p != factor(1, d));
        is_gone.then(|| {
            Function::QPochhammer.of([q.clone(), q, self.n() * d as i64]).pow(count) * self.term(lattice, &rest)
        })
    }

    /// The shortest of a few ways to write a term.
    pub(crate) fn term<K: Scalars>(&self, lattice: &Lattice<Extension<K>>, term: &Term<Extension<K>>) -> Formula {
        let draft = Draft::new(lattice, term);
        let n = self.n();
        if draft.products.is_empty() {
            return self.finished(draft);
        }
        if lattice.q().is_some() {
            let forms = [draft.clone().absorb_into_products(), draft].map(|draft| self.finished(draft));
            return shortest(forms.into_iter().chain(self.with_q_factorial(lattice, term)));
        }
        let [factorials, pochhammer] = [LARGEST_SLOPE, 1].map(|slope| {
            let draft = draft.clone().gather_factorials(slope).absorb_into_products().pair_products(&n);
            let paired_first = draft.clone().pair_factorials(&n).absorb_into_factorials();
            let absorbed = draft.absorb_into_factorials();
            shortest([paired_first, absorbed.clone().pair_factorials(&n), absorbed].map(|draft| self.finished(draft)))
        });
        // Factorials are the more familiar, so they may be somewhat longer.
        if 2 * factorials.length() > 3 * pochhammer.length() { pochhammer } else { factorials }
    }
}
