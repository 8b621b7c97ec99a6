//! A recurrence with exact coefficients, on vectors of integers.

use super::local::Recurrence;
use super::partial_sum::Term;
use crate::ball::{Ball, ComplexBall, polynomial};
use crate::field::{Field, FieldExt};
use crate::integer::{Int, Integer, poly};
use crate::poly::Polynomial;
use crate::rationals::CompactRationals;

/// Longer coefficients come from the steps of a bit-burst, which take too few terms to pay for a gcd.
const GCD_BITS: i64 = 2_000;

/// How a term is written in integers: for each power of the logarithm, a real part and perhaps an imaginary one.
#[derive(Clone)]
pub(super) struct Layout {
    parts: usize,
    logarithms: usize,
    /// `[i, j, k]` says that the components i and j of two factors add to the component k of their product, or are
    /// subtracted from it if the flag is set.
    pub(super) products: Vec<([usize; 3], bool)>,
}

impl Layout {
    fn new(is_real: bool, logarithms: usize) -> Self {
        let parts = if is_real { 1 } else { 2 };
        let product = |i: usize, j: usize| {
            let (power, turns) = (i / parts + j / parts, i % parts + j % parts);
            (power < logarithms).then_some(([i, j, power * parts + turns % 2], turns == 2))
        };
        let width = parts * logarithms;
        Self {
            parts,
            logarithms,
            products: (0..width).flat_map(|i| (0..width).filter_map(move |j| product(i, j))).collect(),
        }
    }

    pub(super) fn width(&self) -> usize {
        self.parts * self.logarithms
    }

    /// The highest power of the logarithm comes first, so that S acts as a multiplication.
    pub(super) fn components<'a>(&self, term: &'a Term) -> impl Iterator<Item = &'a Ball> {
        term.iter().rev().flat_map(|u| [&u.re, &u.im].into_iter().take(self.parts))
    }

    pub(super) fn term(&self, components: &[Ball]) -> Term {
        let number =
            |parts: &[Ball]| ComplexBall { re: parts[0].clone(), im: parts.get(1).cloned().unwrap_or(Ball::ZERO) };
        components.chunks(self.parts).rev().map(number).collect()
    }
}

/// `denominator(n)·u(n) = Σ numerators[j](n)·u(n - 1 - j)`, where each numerator has the components of the layout.
pub(super) struct IntegerRecurrence {
    pub(super) layout: Layout,
    pub(super) span: usize,
    /// The numerators one after the other, and then the denominator.
    polynomials: Vec<Vec<Int>>,
}

/// A polynomial in n for each power of S.
type InTwo = Vec<Vec<ComplexBall>>;

/// `p(n + S)`.
fn expanded(p: &[ComplexBall], logarithms: usize) -> InTwo {
    let binomial = |i: usize, m: usize| ComplexBall::from(Ball::from(&num_integer::binomial(i.into(), m.into())));
    let higher = (1..logarithms)
        .map(|m| (m..p.len().max(m + 1)).map(|i| p.get(i).map_or(ComplexBall::ZERO, |c| c * binomial(i, m))).collect());
    [p.to_vec()].into_iter().chain(higher).collect()
}

fn product(a: &InTwo, b: &InTwo) -> InTwo {
    let length = [a, b].iter().map(|p| p.iter().map(Vec::len).max().unwrap_or(1)).sum::<usize>() - 1;
    let coefficient = |m: usize| {
        let parts = (0..=m).filter(|i| *i < b.len()).map(|i| polynomial::product(&a[m - i], &b[i], length));
        parts.reduce(|sum, part| sum.iter().zip(part).map(|(x, y)| x + y).collect()).unwrap_or_default()
    };
    (0..a.len()).map(coefficient).collect()
}

/// A factor that brings the denominator nearer to a real polynomial without S, unless it is one.
fn conjugate(denominator: &InTwo) -> Option<InTwo> {
    let (first, higher) = denominator.split_first()?;
    if !higher.iter().flatten().all(ComplexBall::is_zero) {
        return Some(
            [first.clone()].into_iter().chain(higher.iter().map(|p| p.iter().map(|c| -c).collect())).collect(),
        );
    }
    match first.iter().rfind(|c| !c.is_zero()) {
        Some(leading) if !leading.is_real() => Some(vec![vec![leading.conj()]]),
        _ => (!first.iter().all(ComplexBall::is_real)).then(|| vec![first.iter().map(ComplexBall::conj).collect()]),
    }
}

impl IntegerRecurrence {
    /// `None` unless the coefficients are exact, and have at most `longest` bits.
    pub(super) fn new(
        recurrence: &Recurrence,
        logarithms: usize,
        are_terms_real: bool,
        longest: usize,
    ) -> Option<Self> {
        let all = || recurrence.polynomials.iter().flatten();
        let length = all().map(|c| c.upper().top()).max()? - all().filter_map(ComplexBall::lowest_bit).min()?;
        if !all().all(ComplexBall::is_exact) || length > longest as i64 {
            return None;
        }
        let exact = |p: &Vec<ComplexBall>| Vec::from_iter(p.iter().map(|c| c.map(|part| part.truncated(i64::MIN))));
        let mut parts = Vec::from_iter(recurrence.polynomials.iter().map(|p| expanded(&exact(p), logarithms)));
        while let Some(factor) = conjugate(&parts[0]) {
            parts = parts.iter().map(|part| product(part, &factor)).collect();
        }
        let all = || parts.iter().flatten().flatten();
        let layout = Layout::new(are_terms_real && all().all(ComplexBall::is_real), logarithms);
        let lowest = all().filter_map(ComplexBall::lowest_bit).min()?;
        let in_integers =
            |p: &Vec<ComplexBall>, part: usize| Vec::from_iter(p.iter().map(|c| [&c.re, &c.im][part].units(lowest)));
        let numerators =
            parts[1..].iter().flatten().flat_map(|p| (0..layout.parts).map(move |part| in_integers(p, part)));
        let denominator = in_integers(&parts[0][0], 0).into_iter().map(Int::negated).collect();
        let mut polynomials: Vec<Vec<Int>> = numerators.chain([denominator]).collect();
        let content = if length > GCD_BITS {
            Int::ONE
        } else {
            polynomials.iter().flatten().fold(Int::ZERO, |gcd, c| gcd.gcd(c))
        };
        for p in &mut polynomials {
            p.truncate(p.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
            p.iter_mut().for_each(|c| *c = c.div_exact(&content));
        }
        Some(Self { layout, span: recurrence.span(), polynomials })
    }

    /// Cancels the common factor, which pays where many values are multiplied.
    pub(super) fn reduced(mut self) -> Self {
        if self.growth(1) as i64 > GCD_BITS {
            return self;
        }
        let k = CompactRationals;
        let over_rationals = |p: &Vec<Int>| Polynomial::new(&k, p.iter().map(|c| k.of_int(c.clone())).collect());
        let common = Polynomial::gcd_of(&k, &Vec::from_iter(self.polynomials.iter().map(over_rationals))).primitive();
        let common = common.iter().map(|c| k.as_integer(c).map(|c| Int::from_big(&c))).collect::<Option<Vec<_>>>();
        for (p, common) in self.polynomials.iter_mut().filter(|p| !p.is_empty()).zip(common.iter().cycle()) {
            *p = poly::exact_quotient(p.clone(), common).expect("a primitive divisor leaves integers");
        }
        self
    }

    /// The values of the numerators and then of the denominator.
    pub(super) fn evaluate(&self, n: usize, values: &mut Vec<Int>) {
        values.clear();
        values.extend(self.polynomials.iter().map(|p| poly::evaluate(p, &n.into())));
    }

    /// The polynomials, if Horner's rule stays within 126 bits up to this index.
    pub(super) fn in_words(&self, n: usize) -> Option<Vec<Vec<i128>>> {
        let fits = |p: &Vec<Int>| poly::evaluate(&Vec::from_iter(p.iter().map(Int::abs)), &n.into()).bits() <= 126;
        self.polynomials
            .iter()
            .map(|p| p.iter().map(Int::to_short).collect::<Option<_>>().filter(|_| fits(p)))
            .collect()
    }

    /// The same recurrence for every `stride`-th term, where only those are linked. The index keeps its meaning.
    pub(super) fn thinned(&self) -> (Self, usize) {
        let (numerators, denominator) = self.polynomials.split_at(self.polynomials.len() - 1);
        let numerators = Vec::from_iter(numerators.chunks(self.layout.width()));
        let used = (1..=self.span).filter(|shift| numerators[shift - 1].iter().any(|p| !p.is_empty()));
        let stride = used.fold(self.span, num_integer::gcd);
        let kept = numerators[stride - 1..].iter().step_by(stride).copied().flatten().chain(denominator);
        (Self { layout: self.layout.clone(), span: self.span / stride, polynomials: kept.cloned().collect() }, stride)
    }

    /// By how many bits a product grows with each step near this index.
    pub(super) fn growth(&self, n: usize) -> usize {
        self.polynomials.iter().map(|p| poly::evaluate(p, &n.into()).bits()).max().unwrap_or(0).max(1)
    }
}
