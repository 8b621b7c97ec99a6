//! Irreducible polynomials, grouped by whether a power of σ takes one to the other.

use litemap::LiteMap;

use super::Rule;
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::roots::{RationalElements, to_index};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// The factors `σ^position(representative)` of several polynomials, with their multiplicity in each.
#[derive(Clone, Debug)]
pub(crate) struct Orbit<K: Field, const N: usize> {
    pub(crate) representative: Polynomial<K>,
    pub(crate) members: LiteMap<i64, [usize; N]>,
}

impl<K: Field, const N: usize> Orbit<K, N> {
    /// The monic member at a position.
    pub(crate) fn at(&self, algebra: Rule<'_, K>, position: i64) -> Polynomial<K> {
        algebra.sigma_power(&self.representative, position).monic()
    }

    /// The positions that divide polynomial number `which`, in rising order, with their multiplicities.
    pub(crate) fn positions(&self, which: usize) -> impl DoubleEndedIterator<Item = (i64, usize)> + Clone {
        self.members.iter().map(move |(position, counts)| (*position, counts[which])).filter(|(_, count)| *count > 0)
    }
}

/// The orbits of the factors of nonzero polynomials. A factor that σ fixes, like `x` for q-differences, is left out.
pub(crate) fn orbits<K: IntegerRoots + Factorization, const N: usize>(
    algebra: Rule<'_, K>,
    polynomials: [&Polynomial<K>; N],
) -> Result<Vec<Orbit<K, N>>> {
    let mut orbits: Vec<Orbit<K, N>> = Vec::new();
    for (which, p) in polynomials.into_iter().enumerate() {
        'factors: for (factor, count) in p.factor()? {
            if algebra.sigma(&factor).monic() == factor {
                continue;
            }
            for orbit in &mut orbits {
                if let Some(position) = distance(algebra, &orbit.representative, &factor)? {
                    orbit.members.entry(position).or_insert([0; N])[which] += count;
                    continue 'factors;
                }
            }
            let mut members = LiteMap::new();
            members.entry(0).or_insert([0; N])[which] = count;
            orbits.push(Orbit { representative: factor, members });
        }
    }
    Ok(orbits)
}

/// The `n` for which `σⁿ(from)` is a multiple of `to`. Both are monic, so one coefficient gives the only candidate.
pub(crate) fn distance<K: IntegerRoots>(
    algebra: Rule<'_, K>,
    from: &Polynomial<K>,
    to: &Polynomial<K>,
) -> Result<Option<i64>> {
    if from.len() != to.len() {
        return Ok(None);
    }
    let (k, degree, image) = (algebra.field(), from.deg(), algebra.sigma_of_x());
    let (offset, scale) = (image.coefficient(0), image.coefficient(1));
    let candidate = if let Some(fixed_point) = algebra.fixed_point() {
        let ratio = k.quotient(&from.evaluate(&fixed_point), &to.evaluate(&fixed_point));
        Polynomial::with_root(k, &ratio).power_roots(&k.pow(&scale, degree as u64))?.pop()
    } else {
        let movement = k.sub(&to.coefficient(degree - 1), &from.coefficient(degree - 1));
        let steps = k.to_integer(&k.quotient(&movement, &k.mul(&offset, &k.natural(degree))));
        steps.as_ref().map(to_index).transpose()?
    };
    Ok(candidate.filter(|&n| algebra.sigma_power(from, n).monic() == *to))
}

/// A rational function as `constant·(σ(shell)/shell)·Π pᵉ` over the monic irreducible `p` of the kernel.
pub(crate) struct NormalForm<K: Field> {
    pub(crate) shell: RationalFunction<K>,
    pub(crate) constant: K::Element,
    pub(crate) kernel: Vec<(Polynomial<K>, i64)>,
    /// How far apart a zero and a pole of the kernel lie in one orbit; `None` if no orbit has both.
    pub(crate) uncancelled: Option<u64>,
}

impl<K: Factorization> NormalForm<K> {
    /// The function without the part that its shell gives.
    pub(crate) fn quotient(&self) -> RationalFunction<K> {
        let powers = self.kernel.iter().map(|(p, exponent)| RationalFunction::from(p).signed_pow(*exponent));
        RationalFunction::product(self.shell.field(), powers).scale(&self.constant)
    }

    /// The form with the shell 1, in which no orbit is looked at.
    pub(crate) fn factored(f: &RationalFunction<K>) -> Result<Self> {
        let (k, mut kernel) = (f.field(), Vec::new());
        for (part, sign) in [(f.numerator(), 1), (f.denominator(), -1)] {
            kernel.extend(part.factor()?.into_iter().map(|(p, count)| (p, sign * count as i64)));
        }
        let constant = k.quotient(&f.numerator().leading_coefficient(), &f.denominator().leading_coefficient());
        Ok(Self { shell: RationalFunction::one(k), constant, kernel, uncancelled: None })
    }
}

/// The [`normal_form`] in which all zeros and poles of one orbit have cancelled, or else the dispersion limit's error.
pub(crate) fn full_normal_form<K: IntegerRoots + Factorization>(
    algebra: Rule<'_, K>,
    f: &RationalFunction<K>,
    limits: &Limits,
) -> Result<NormalForm<K>> {
    let form = normal_form(algebra, f, limits.get(Limit::Dispersion))?;
    limits.check(Limit::Dispersion, form.uncancelled.unwrap_or(0), "the dispersion")?;
    Ok(form)
}

/// Cancels the zeros and poles of a nonzero `f` that lie in one orbit at most `reach` steps apart, nearest first.
pub(crate) fn normal_form<K: IntegerRoots + Factorization>(
    algebra: Rule<'_, K>,
    f: &RationalFunction<K>,
    reach: u64,
) -> Result<NormalForm<K>> {
    let k = algebra.field();
    let (mut shell, mut kernel, mut uncancelled) = (Vec::new(), Vec::new(), None);
    for orbit in orbits(algebra, [f.numerator(), f.denominator()])? {
        let [mut zeros, mut poles] =
            [0, 1].map(|which| LiteMap::<_, _>::from_sorted_store_unchecked(orbit.positions(which).collect()));
        while let Some((zero, pole)) =
            zeros.keys().flat_map(|z| poles.keys().map(move |p| (*z, *p))).min_by_key(|(z, p)| z.abs_diff(*p))
        {
            if zero.abs_diff(pole) > reach {
                uncancelled = Some(zero.abs_diff(pole));
                break;
            }
            let count = zeros[&zero].min(poles[&pole]);
            let between =
                Polynomial::product(k, (zero.min(pole)..zero.max(pole)).map(|position| orbit.at(algebra, position)));
            shell.push(RationalFunction::from(between).signed_pow(count as i64 * (zero - pole).signum()));
            for (side, position) in [(&mut zeros, zero), (&mut poles, pole)] {
                side.entry(position).and_modify(|left| *left -= count);
                side.retain(|_, left| *left > 0);
            }
        }
        for (side, sign) in [(zeros, 1), (poles, -1)] {
            kernel.extend(side.into_iter().map(|(position, count)| (orbit.at(algebra, position), sign * count as i64)));
        }
    }
    let shell = RationalFunction::product(k, shell);
    let powers = kernel.iter().map(|(p, exponent)| RationalFunction::from(p.clone()).signed_pow(*exponent));
    // What is left is a constant times a power of the factor that σ fixes.
    let left = (f * &shell).over(&(RationalFunction::product(k, powers) * algebra.twist(&shell, 1)));
    let NormalForm { constant, kernel: fixed, .. } = NormalForm::factored(&left)?;
    kernel.extend(fixed);
    Ok(NormalForm { shell, constant, kernel, uncancelled })
}
