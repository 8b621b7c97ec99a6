//! Factorization over K(t), by Hensel lifting from one value of t.

use super::{RationalFunction, RationalFunctions, nested};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::matrix::flat;
use crate::poly::factor::series_lift::SeriesLift;
use crate::poly::factor::subsets;
use crate::poly::{Factorization, Polynomial};

/// Most values of t keep irreducible factors irreducible, so the best of a few leaves little to recombine.
const POINTS_TO_COMPARE: usize = 3;
const SUBSET_BUDGET: usize = 100_000;

type Bivariate<K> = Vec<Polynomial<K>>;

impl<K: Factorization> Factorization for RationalFunctions<K> {
    fn factor_separable(&self, p: &Polynomial<Self>) -> Result<Vec<Polynomial<Self>>> {
        if let Some(view) = self.flat_view() {
            return flat::factors(view, p);
        }
        let factors = factor(self.base(), self.primitive_numerators(p.coefficients()))?;
        Ok(factors.into_iter().map(|f| Polynomial::new(self, f.into_iter().map(Into::into).collect())).collect())
    }

    fn frobenius_root(&self, a: &RationalFunction<K>) -> Result<Option<RationalFunction<K>>> {
        let k = self.base();
        let root = |p: Polynomial<K>| -> Result<Option<Polynomial<K>>> {
            let roots = p.coefficients().iter().step_by(k.characteristic() as usize).map(|c| k.frobenius_root(c));
            let roots = roots.collect::<Result<Option<Vec<_>>>>()?;
            Ok(roots.filter(|_| p.derivative().is_zero()).map(|roots| Polynomial::new(k, roots)))
        };
        let numerator = a.numerator().quotient(&Polynomial::constant(k, a.denominator().leading_coefficient()));
        Ok(root(numerator)?.zip(root(a.denominator().monic())?).map(|(a, b)| RationalFunction::from_coprime(a, b)))
    }
}

fn factor<K: Factorization>(k: &K, f: Bivariate<K>) -> Result<Vec<Bivariate<K>>> {
    let images = nested::small_points(k).map(|point| (nested::specialize(k, &f, &point), point));
    let mut candidates = Vec::new();
    for (image, point) in
        images.filter(|(image, _)| image.len() == f.len() && image.is_separable()).take(POINTS_TO_COMPARE)
    {
        let local: Vec<_> = image.factor()?.into_iter().map(|(factor, _)| factor).collect();
        if local.len() == 1 {
            return Ok(vec![f]);
        }
        if nested::inner_length(&f) == 1 {
            return Ok(local.iter().map(|g| nested::transpose(k, std::slice::from_ref(g))).collect());
        }
        candidates.push((local, point));
    }
    let Some((local, point)) = candidates.into_iter().min_by_key(|(local, _)| local.len()) else {
        return factor_by_substitution(k, f);
    };
    let centred: Vec<_> = f.iter().map(|c| c.shift(&point)).collect();
    let precision = nested::inner_length(&f);
    let layers = nested::transpose(k, &centred);
    let lift = SeriesLift::new(&layers[0], local).expect("the image is squarefree");
    let lifted = lift.factors(&layers).iter().map(|factor| nested::transpose(k, factor)).collect();
    let factors = recombine(k, centred, lifted, |rest, subset| {
        let leading = vec![rest[rest.len() - 1].clone()];
        let truncated = |product: Bivariate<K>| product.iter().map(|c| c.truncated(precision)).collect();
        let mut factor = subset.iter().fold(leading, |product, g| truncated(nested::mul(k, &product, g)));
        nested::make_primitive(k, &mut factor);
        factor
    })?;
    Ok(factors.iter().map(|g| g.iter().map(|c| c.shift(&k.neg(&point))).collect()).collect())
}

/// For a field too small to hold a good value of t: the factors are among the divisors of a Kronecker substitution.
fn factor_by_substitution<K: Factorization>(k: &K, f: Bivariate<K>) -> Result<Vec<Bivariate<K>>> {
    let stride = nested::inner_length(&f);
    let pieces = nested::pack(k, &f, stride).factor()?;
    let pieces = pieces.into_iter().flat_map(|(piece, count)| std::iter::repeat_n(piece, count)).collect();
    recombine(k, f, pieces, |_, subset| nested::unpack(Polynomial::product(k, subset.iter().copied().cloned()), stride))
}

fn recombine<K: Field, T>(
    k: &K,
    mut f: Bivariate<K>,
    mut pieces: Vec<T>,
    candidate: impl Fn(&[Polynomial<K>], &[&T]) -> Bivariate<K>,
) -> Result<Vec<Bivariate<K>>> {
    let mut factors = Vec::new();
    let finished = subsets::recombine(&mut pieces, SUBSET_BUDGET, |subset| {
        let factor = candidate(&f, subset);
        let Some(rest) = nested::exact_quotient(k, &f, &factor) else { return false };
        factors.push(factor);
        f = rest;
        true
    });
    if !finished {
        return Err(Error::unsupported("a polynomial has too many local factors to recombine"));
    }
    factors.push(f);
    Ok(factors)
}
