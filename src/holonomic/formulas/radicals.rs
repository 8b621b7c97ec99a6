//! A polynomial that vanishes at a formula in radicals.
//!
//! Each radical is adjoined as a root of its pure equation, whether or not that is irreducible. So the polynomial may
//! have further factors, for other choices of the branches.

use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::{Field, FieldExt, generic};
use crate::formula::Leaf;
use crate::formula::{Formula, Node};
use crate::matrix;
use crate::tower::{Bivariate, RationalFunction, RationalFunctions};

/// The coordinates in the products of powers of the radicals, of which the last varies most slowly.
type Element<K> = Vec<RationalFunction<K>>;

struct Radical<K: Field> {
    radicand: Formula,
    degree: usize,
    /// The radicand, in the earlier radicals.
    power: Element<K>,
}

struct Radicals<'a, K: Field> {
    functions: RationalFunctions<K>,
    radicals: Vec<Radical<K>>,
    rational: Leaf<'a, K>,
}

/// Whether a formula is made of the variable and constants by arithmetic and rational powers.
pub(super) fn is_algebraic(formula: &Formula, variable: &str) -> bool {
    match formula.node() {
        _ if !formula.contains(variable) => true,
        Node::Symbol(_) => true,
        Node::Sum(parts) | Node::Product(parts) => parts.iter().all(|part| is_algebraic(part, variable)),
        Node::Power(base, exponent) => exponent.to_number().is_some() && is_algebraic(base, variable),
        _ => false,
    }
}

/// For an [algebraic](is_algebraic) formula. `None` if it divides by something that another choice of branches makes 0.
pub(super) fn polynomial<K: Field>(
    k: &K,
    formula: &Formula,
    variable: &str,
    rational: Leaf<'_, K>,
    limits: &Limits,
) -> Result<Option<Bivariate<K>>> {
    let mut ring = Radicals { functions: RationalFunctions::new(k.clone(), "x"), radicals: Vec::new(), rational };
    let roots = formula.parts(&|part| part.contains(variable) && part.base_and_exponent().1.to_integer().is_none());
    let roots: Vec<_> = roots.iter().map(Formula::base_and_exponent).collect();
    for (radicand, _) in &roots {
        if ring.radicals.iter().all(|known| known.radicand != *radicand) {
            let denominators = roots
                .iter()
                .filter(|(own, _)| own == radicand)
                .filter_map(|(_, e)| Some(e.to_number()?.denom().clone()));
            let degree =
                denominators.fold(1.into(), |all: num_bigint::BigInt, own| all.lcm(&own)).to_u64().unwrap_or(u64::MAX);
            limits.check(
                Limit::Order,
                degree.saturating_mul(ring.dimension() as u64),
                "the degree of the algebraic function",
            )?;
            let Some(power) = ring.value(radicand, limits)? else { return Ok(None) };
            ring.radicals.push(Radical { radicand: radicand.clone(), degree: degree as usize, power });
        }
    }
    let relation = ring.value(formula, limits)?.map(|value| ring.first_relation(&value));
    Ok(relation
        .map(|relation| Bivariate::new(k, RationalFunction::over_common_denominator(k, &relation).0).primitive()))
}

impl<K: Field> Radicals<'_, K> {
    fn dimension(&self) -> usize {
        self.radicals.iter().map(|radical| radical.degree).product()
    }

    /// `weight` times the member of the basis at this position.
    fn single(&self, position: usize, weight: RationalFunction<K>) -> Element<K> {
        let mut element = vec![self.functions.zero(); self.dimension()];
        element[position] = weight;
        element
    }

    fn one(&self) -> Element<K> {
        self.single(0, self.functions.one())
    }

    fn times(&self, a: &Element<K>, b: &Element<K>) -> Element<K> {
        product(&self.functions, &self.radicals, a, b)
    }

    /// The coefficients of the monic polynomial of least degree that vanishes at an element.
    fn first_relation(&self, element: &Element<K>) -> Element<K> {
        let mut powers = vec![self.one()];
        loop {
            powers.push(self.times(&powers[powers.len() - 1], element));
            if let Some(relation) =
                self.functions.kernel(&matrix::transpose(&powers, self.dimension()), powers.len()).pop()
            {
                return relation;
            }
        }
    }

    fn inverse(&self, element: &Element<K>) -> Option<Element<K>> {
        let relation = self.first_relation(element);
        let horner =
            |sum: Element<K>, c: &RationalFunction<K>| plus(self.times(&sum, element), &self.single(0, c.clone()));
        let cofactor = relation[1..].iter().rev().fold(self.single(0, self.functions.zero()), horner);
        Some(self.functions.scaled(&cofactor, &-relation[0].inverse()?))
    }

    fn value(&self, formula: &Formula, limits: &Limits) -> Result<Option<Element<K>>> {
        if let Some(f) = (self.rational)(formula)? {
            return Ok(Some(self.single(0, f)));
        }
        let all =
            |parts: &[Formula]| parts.iter().map(|part| self.value(part, limits)).collect::<Result<Option<Vec<_>>>>();
        let (base, exponent) = match formula.node() {
            Node::Sum(terms) => return Ok(all(terms)?.and_then(|terms| terms.into_iter().reduce(|a, b| plus(a, &b)))),
            Node::Product(factors) => {
                return Ok(all(factors)?.and_then(|all| all.into_iter().reduce(|a, b| self.times(&a, &b))));
            }
            Node::Power(base, exponent) => (base, exponent),
            _ => return Ok(None),
        };
        let (base, count) = match self.radicals.iter().position(|radical| radical.radicand == *base) {
            Some(i) if exponent.to_integer().is_none() => {
                let position = self.radicals[..i].iter().map(|radical| radical.degree).product();
                (Some(self.single(position, self.functions.one())), exponent * self.radicals[i].degree as i64)
            }
            _ => (self.value(base, limits)?, exponent.clone()),
        };
        let Some((base, count)) = base.zip(count.to_integer()) else { return Ok(None) };
        limits.check(Limit::Degree, count.unsigned_abs(), "the degree")?;
        let base = if count < 0 { self.inverse(&base) } else { Some(base) };
        Ok(base.map(|base| generic::power(self.one(), &base, count.unsigned_abs(), |a, b| self.times(a, b))))
    }
}

fn plus<K: Field>(a: Element<K>, b: &[RationalFunction<K>]) -> Element<K> {
    a.into_iter().zip(b).map(|(a, b)| a + b).collect()
}

fn product<K: Field>(
    functions: &RationalFunctions<K>,
    radicals: &[Radical<K>],
    a: &[RationalFunction<K>],
    b: &[RationalFunction<K>],
) -> Element<K> {
    let Some((last, earlier)) = radicals.split_last() else { return vec![&a[0] * &b[0]] };
    let size = a.len() / last.degree;
    let mut sums = vec![vec![functions.zero(); size]; last.degree];
    let nonzero = |(_, part): &(usize, &[RationalFunction<K>])| !functions.all_zero(part);
    for (i, left) in a.chunks(size).enumerate().filter(nonzero) {
        for (j, right) in b.chunks(size).enumerate().filter(nonzero) {
            let part = product(functions, earlier, left, right);
            let part = if i + j < last.degree { part } else { product(functions, earlier, &part, &last.power) };
            sums[(i + j) % last.degree] = plus(part, &sums[(i + j) % last.degree]);
        }
    }
    sums.concat()
}
