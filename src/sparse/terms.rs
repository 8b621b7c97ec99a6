//! Reading a polynomial term by term, and building one from terms.

use super::SparsePolynomial;
use super::monomials::{Layout, Monomial, Monomials};
use crate::control::checkpoint;
use crate::integer::{Int, Integer};

/// Collects terms in any order. It is fastest if they rise.
pub(crate) struct Builder(SparsePolynomial);

impl Builder {
    pub(crate) fn new(variables: usize) -> Self {
        Self(SparsePolynomial::zero(variables))
    }

    pub(crate) fn push(&mut self, exponents: &[u64], coefficient: Int) {
        if coefficient.is_zero() {
            return;
        }
        let (layout, monomials) = (self.0.layout(), &mut self.0.monomials);
        self.0.coefficients.push(coefficient);
        if let Monomials::Packed(list) = monomials {
            if let Some(monomial) = layout.pack(exponents) {
                return list.push(monomial);
            }
            *monomials = Monomials::Wide(monomials.widened(layout));
        }
        if let Monomials::Wide(list) = monomials {
            list.push(exponents.iter().rev().copied().collect());
        }
    }

    pub(crate) fn finish(self) -> SparsePolynomial {
        let SparsePolynomial { variables, monomials, coefficients } = self.0;
        match monomials {
            Monomials::Packed(list) => sorted(variables, list, coefficients),
            Monomials::Wide(list) => sorted(variables, list, coefficients),
        }
    }
}

/// The sum of the nonzero terms.
pub(super) fn sorted<M: Monomial>(variables: usize, monomials: Vec<M>, coefficients: Vec<Int>) -> SparsePolynomial {
    checkpoint();
    if monomials.is_sorted_by(|a, b| a < b) {
        return SparsePolynomial::from_lists(variables, monomials, coefficients).trimmed();
    }
    let mut terms: Vec<_> = monomials.into_iter().zip(coefficients).collect();
    terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    terms.dedup_by(|later, earlier| {
        let is_like = later.0 == earlier.0;
        if is_like {
            earlier.1 += &later.1;
        }
        is_like
    });
    terms.retain(|(_, c)| !c.is_zero());
    let (monomials, coefficients) = terms.into_iter().unzip();
    SparsePolynomial::from_lists(variables, monomials, coefficients)
}

impl SparsePolynomial {
    #[inline]
    pub(crate) fn exponent(&self, term: usize, variable: usize) -> u64 {
        match &self.monomials {
            Monomials::Packed(list) => self.layout().exponent(list[term], variable),
            Monomials::Wide(list) => list[term][self.variables - 1 - variable],
        }
    }

    /// Shows `visit` the exponents and the coefficient of each term, in rising order. The count that it gets too is
    /// of the first variables, whose exponents may differ from those of the term before.
    #[inline]
    pub(crate) fn for_each_term(&self, mut visit: impl FnMut(&[u64], usize, &Int)) {
        checkpoint();
        let (layout, mut exponents) = (self.layout(), vec![0; self.variables]);
        let mut previous = 0;
        for (term, c) in self.coefficients.iter().enumerate() {
            let changed = match &self.monomials {
                Monomials::Packed(list) => {
                    let (monomial, mut changed) = (list[term], 0);
                    let mut difference = monomial ^ std::mem::replace(&mut previous, monomial);
                    while difference != 0 {
                        exponents[changed] = layout.exponent(monomial, changed);
                        (difference, changed) = (difference.unbounded_shr(layout.width as u32), changed + 1);
                    }
                    changed
                }
                Monomials::Wide(list) => {
                    let same = list[term].iter().zip(exponents.iter().rev()).take_while(|(a, b)| a == b).count();
                    exponents.iter_mut().zip(list[term].iter().rev()).for_each(|(own, &e)| *own = e);
                    self.variables - same
                }
            };
            visit(&exponents, changed, c);
        }
    }

    /// The highest exponent of each variable; zeros for the polynomial 0.
    pub fn degrees(&self) -> Vec<u64> {
        self.extremes(Layout::lcm, u64::max)
    }

    /// The lowest exponent of each variable.
    pub(crate) fn valuations(&self) -> Vec<u64> {
        self.extremes(Layout::gcd, u64::min)
    }

    #[inline]
    fn extremes(&self, packed: impl Fn(Layout, u64, u64) -> u64, plain: fn(u64, u64) -> u64) -> Vec<u64> {
        let layout = self.layout();
        match &self.monomials {
            Monomials::Packed(list) => {
                layout.unpack(list.iter().copied().reduce(|a, b| packed(layout, a, b)).unwrap_or(0)).collect()
            }
            Monomials::Wide(list) => {
                (0..self.variables).rev().map(|i| list.iter().map(|wide| wide[i]).reduce(plain).unwrap_or(0)).collect()
            }
        }
    }

    /// The sum of the degrees in each variable.
    pub(crate) fn sum_of_degrees(&self) -> u64 {
        let layout = self.layout();
        match &self.monomials {
            Monomials::Packed(list) => layout.unpack(list.iter().fold(0, |a, &b| layout.lcm(a, b))).sum(),
            Monomials::Wide(_) => self.degrees().into_iter().fold(0, u64::saturating_add),
        }
    }

    /// The total degree in all the variables but one.
    pub(crate) fn total_degree_without(&self, variable: Option<usize>) -> u64 {
        let mut degree = 0;
        self.for_each_term(|exponents, _, _| {
            degree = degree.max(exponents.iter().sum::<u64>() - variable.map_or(0, |i| exponents[i]));
        });
        degree
    }

    /// The coefficients of the powers of one variable, up to its degree. They keep all the variables, unless `drops`
    /// asks them to lose this one, which must then be the last.
    fn layers(&self, variable: usize, drops: bool) -> Vec<Self> {
        let (kept, mut layers, mut rest) = (self.variables - usize::from(drops), Vec::new(), Vec::new());
        self.for_each_term(|exponents, _, c| {
            exponents.clone_into(&mut rest);
            let power = std::mem::take(&mut rest[variable]) as usize;
            if layers.len() <= power {
                layers.resize_with(power + 1, || Builder::new(kept));
            }
            layers[power].push(&rest[..kept], c.clone());
        });
        layers.into_iter().map(Builder::finish).collect()
    }

    /// The coefficients of the powers of one variable, up to its degree.
    pub(crate) fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        self.layers(variable, false)
    }

    /// The coefficients of the powers of the last variable, as polynomials in the others.
    pub(crate) fn split_last(&self) -> Vec<Self> {
        self.layers(self.variables - 1, true)
    }

    /// The polynomial with one more variable, whose powers have these coefficients.
    pub(crate) fn join_last<'a>(variables: usize, coefficients: impl IntoIterator<Item = &'a Self>) -> Self {
        let (mut builder, mut all) = (Builder::new(variables + 1), vec![0; variables + 1]);
        for coefficient in coefficients {
            coefficient.for_each_term(|exponents, _, c| {
                all[..variables].copy_from_slice(exponents);
                builder.push(&all, c.clone());
            });
            all[variables] += 1;
        }
        builder.finish()
    }

    /// The polynomial in one of the variables with these coefficients, constant term first.
    pub(crate) fn from_dense(variables: usize, variable: usize, coefficients: Vec<Int>) -> Self {
        let (mut builder, mut exponents) = (Builder::new(variables), vec![0; variables]);
        for c in coefficients {
            builder.push(&exponents, c);
            exponents[variable] += 1;
        }
        builder.finish()
    }

    /// The coefficients of the powers of one variable, once the others have these values.
    pub(crate) fn to_dense(&self, variable: usize, values: &[Int]) -> Vec<Int> {
        let mut dense = Vec::new();
        self.for_each_term(|exponents, _, c| {
            let others = exponents.iter().enumerate().filter(|&(i, &e)| i != variable && e > 0);
            let value = others.fold(c.clone(), |value, (i, &e)| value * values[i].pow(e as usize));
            dense.resize(dense.len().max(exponents[variable] as usize + 1), Int::ZERO);
            dense[exponents[variable] as usize] += value;
        });
        crate::integer::poly::trim(&mut dense);
        dense
    }

    /// The partial derivative.
    ///
    /// # Panics
    /// If there is no such variable.
    #[must_use]
    pub fn derivative(&self, variable: usize) -> Self {
        assert!(variable < self.variables, "there is no such variable");
        let (mut builder, mut lowered) = (Builder::new(self.variables), Vec::new());
        self.for_each_term(|exponents, _, c| {
            exponents.clone_into(&mut lowered);
            lowered[variable] = exponents[variable].saturating_sub(1);
            builder.push(&lowered, c * Int::from(exponents[variable]));
        });
        builder.finish()
    }
}
