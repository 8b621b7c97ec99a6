//! Quotients of polynomials over Z, in lowest terms.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_bigint::BigInt;

use super::{Denominator, SparsePolynomial};
use crate::integer::{Integer, poly};

/// `None` stands for 1.
pub(crate) type Below = Option<Arc<Denominator>>;

/// A numerator and a denominator that are coprime. Cloning is cheap.
#[derive(Clone)]
pub(crate) struct Fraction(Arc<(SparsePolynomial, Below)>);

fn shared(denominator: Denominator) -> Below {
    (!denominator.product().is_one()).then(|| Arc::new(denominator))
}

fn product(a: &Below, b: &Below) -> Below {
    match (a, b) {
        (Some(a), Some(b)) => Some(Arc::new(a.times(b))),
        _ => a.clone().or_else(|| b.clone()),
    }
}

/// Cancels a nonzero numerator against a denominator, and returns what is left of that.
fn cancel(numerator: &mut Cow<'_, SparsePolynomial>, denominator: &Below) -> Below {
    let denominator = denominator.as_ref()?;
    denominator.cancel(numerator).map_or_else(|| Some(denominator.clone()), shared)
}

/// The least common multiple, and what each lacks of it.
fn lcm(variables: usize, denominators: &[&Below]) -> (Below, Vec<SparsePolynomial>) {
    let one = SparsePolynomial::one(variables);
    let longest =
        denominators.iter().copied().flatten().max_by_key(|d| (d.product().len(), d.product().sum_of_degrees()));
    let Some(mut common) = longest.cloned() else { return (None, vec![one; denominators.len()]) };
    // What a denominator lacks of the multiple so far, and by what that has grown to include it.
    let mut steps = Vec::with_capacity(denominators.len());
    for own in denominators {
        steps.push(match own {
            None => [one.clone(), common.product().clone()],
            Some(own) if Arc::ptr_eq(own, &common) => [one.clone(), one.clone()],
            Some(own) => {
                let (larger, step) = common.lcm(own);
                common = larger.map_or(common, Arc::new);
                step
            }
        });
    }
    let (mut cofactors, mut later) = (Vec::with_capacity(steps.len()), one);
    for [growth, lack] in steps.into_iter().rev() {
        cofactors.push(if later.is_one() { lack } else { lack * &later });
        if !growth.is_one() {
            later = later * growth;
        }
    }
    cofactors.reverse();
    (Some(common), cofactors)
}

impl Fraction {
    pub(crate) fn whole(numerator: SparsePolynomial) -> Self {
        Self(Arc::new((numerator, None)))
    }

    /// The parts must be coprime, and the denominator nonzero.
    pub(crate) fn from_coprime(numerator: SparsePolynomial, denominator: SparsePolynomial) -> Self {
        if denominator.is_negative() {
            return Self::from_coprime(-numerator, -denominator);
        }
        let is_whole = numerator.is_zero() || denominator.is_one();
        Self(Arc::new((numerator, (!is_whole).then(|| Arc::new(Denominator::new(denominator))))))
    }

    /// The quotient in lowest terms.
    pub(crate) fn over(numerator: SparsePolynomial, denominator: &Below) -> Self {
        if numerator.is_zero() {
            return Self::whole(numerator);
        }
        let mut numerator = Cow::Owned(numerator);
        let denominator = cancel(&mut numerator, denominator);
        Self(Arc::new((numerator.into_owned(), denominator)))
    }

    /// The numerators over the product of two denominators.
    pub(crate) fn all_over(numerators: Vec<SparsePolynomial>, denominators: [&Below; 2]) -> Vec<Self> {
        let denominator = product(denominators[0], denominators[1]);
        numerators.into_iter().map(|numerator| Self::over(numerator, &denominator)).collect()
    }

    pub(crate) fn numerator(&self) -> &SparsePolynomial {
        &self.0.0
    }

    pub(crate) fn below(&self) -> &Below {
        &self.0.1
    }

    /// `None` stands for 1.
    pub(crate) fn denominator(&self) -> Option<&SparsePolynomial> {
        self.below().as_deref().map(Denominator::product)
    }

    pub(crate) fn parts(&self) -> [SparsePolynomial; 2] {
        [
            self.numerator().clone(),
            self.denominator().cloned().unwrap_or_else(|| SparsePolynomial::one(self.variables())),
        ]
    }

    pub(crate) fn variables(&self) -> usize {
        self.numerator().variables()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.numerator().is_zero()
    }

    pub(crate) fn is_one(&self) -> bool {
        self.below().is_none() && self.numerator().is_one()
    }

    /// For the numerator and the denominator together: the bits of the coefficients, and the number of terms or the
    /// sum of the degrees, whichever is more. A gcd takes that much room, however sparse the polynomials are.
    pub(crate) fn extent(&self) -> [u64; 2] {
        let measure = |p: &SparsePolynomial| {
            let length =
                if p.is_constant() { p.len() as u64 } else { p.sum_of_degrees().saturating_add(1).max(p.len() as u64) };
            [poly::total_bits(p.coefficients()), length]
        };
        let (above, below) = (measure(self.numerator()), self.denominator().map_or([1, 1], measure));
        [above[0] + below[0], above[1].saturating_add(below[1])]
    }

    /// Its size if each variable were adjoined to the earlier ones, with a fraction for every coefficient. There must be
    /// a variable.
    pub(crate) fn nested_size(&self) -> u64 {
        fn of_polynomial(p: &SparsePolynomial) -> u64 {
            let Some(lower) = p.variables().checked_sub(1) else { return poly::total_bits(p.coefficients()) };
            // A coefficient takes its own place, and has the denominator 1.
            let overhead = if lower == 0 { 1 } else { 2_u64.saturating_pow(lower as u32 - 1).saturating_mul(3) };
            p.split_last().iter().map(|c| of_polynomial(c).saturating_add(overhead)).fold(0, u64::saturating_add)
        }
        self.parts().iter().map(of_polynomial).fold(0, u64::saturating_add)
    }

    pub(crate) fn negated(&self) -> Self {
        Self(Arc::new((-self.numerator(), self.below().clone())))
    }

    pub(crate) fn inverse(&self) -> Option<Self> {
        let [numerator, denominator] = (!self.is_zero()).then(|| self.parts())?;
        Some(Self::from_coprime(denominator, numerator))
    }

    pub(crate) fn pow(&self, exponent: u64) -> Self {
        let denominator = self.below().as_ref().filter(|_| exponent > 0).map(|d| Arc::new(d.pow(exponent)));
        Self(Arc::new((self.numerator().pow(exponent), denominator)))
    }

    /// The sum, or the difference.
    pub(crate) fn plus(&self, other: &Self, subtracts: bool) -> Self {
        if other.is_zero() || self.is_zero() {
            return if other.is_zero() {
                self.clone()
            } else if subtracts {
                other.negated()
            } else {
                other.clone()
            };
        }
        let (a, b) = (self.numerator(), other.numerator());
        if self.denominator() == other.denominator() {
            return Self::over(if subtracts { a - b } else { a + b }, self.below());
        }
        let (common, mut cofactors) = lcm(self.variables(), &[self.below(), other.below()]);
        // Only a common factor of the denominators can cancel, as Henrici noted.
        let are_coprime = other.below().is_none() || self.denominator().is_none_or(|own| *own == cofactors[1]);
        if subtracts {
            cofactors[1] = -&cofactors[1];
        }
        let sum = SparsePolynomial::dot(self.variables(), &[[a, &cofactors[0]], [b, &cofactors[1]]]);
        if are_coprime { Self(Arc::new((sum, common))) } else { Self::over(sum, &common) }
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_one() {
            return self.clone();
        }
        if other.is_zero() || self.is_one() {
            return other.clone();
        }
        let (mut a, mut b) = (Cow::Borrowed(self.numerator()), Cow::Borrowed(other.numerator()));
        let denominator = product(&cancel(&mut b, self.below()), &cancel(&mut a, other.below()));
        Self(Arc::new((&*a * &*b, denominator)))
    }

    /// The sum of the products of the nonzero pairs, times `scale`. It is brought to lowest terms only once.
    pub(crate) fn dot(pairs: &[[&Self; 2]], scale: &Self) -> Self {
        let variables = scale.variables();
        if scale.is_one() && pairs.as_flattened().iter().all(|a| a.below().is_none()) {
            let numerators: Vec<_> = pairs.iter().map(|pair| pair.map(Self::numerator)).collect();
            return Self::whole(SparsePolynomial::dot(variables, &numerators));
        }
        let denominators: Vec<_> = pairs.iter().map(|[a, b]| product(a.below(), b.below())).collect();
        let (common, cofactors) = lcm(variables, &denominators.iter().collect::<Vec<_>>());
        let by_length = |[a, b]: &[&'_ Self; 2]| usize::from(b.numerator().len() < a.numerator().len());
        let weight = |(pair, cofactor): (&[&Self; 2], SparsePolynomial)| {
            pair[by_length(pair)].numerator() * cofactor * scale.numerator()
        };
        let weights: Vec<_> = pairs.iter().zip(cofactors).map(weight).collect();
        let weighted: Vec<_> =
            pairs.iter().zip(&weights).map(|(pair, weight)| [pair[1 - by_length(pair)].numerator(), weight]).collect();
        Self::over(SparsePolynomial::dot(variables, &weighted), &product(&common, scale.below()))
    }

    /// The numerators over the least common denominator, and that denominator.
    pub(crate) fn cleared<'a>(
        variables: usize,
        vector: impl IntoIterator<Item = &'a Self>,
    ) -> (Vec<Cow<'a, SparsePolynomial>>, Below) {
        let vector: Vec<_> = vector.into_iter().collect();
        if vector.iter().all(|a| a.below().is_none()) {
            return (vector.into_iter().map(|a| Cow::Borrowed(a.numerator())).collect(), None);
        }
        let denominators: Vec<_> = vector.iter().filter(|a| !a.is_zero()).map(|a| a.below()).collect();
        let (common, cofactors) = lcm(variables, &denominators);
        let mut cofactors = cofactors.into_iter();
        let numerator = |a: &'a Self| match (!a.is_zero()).then(|| cofactors.next()).flatten() {
            Some(cofactor) if !cofactor.is_one() => Cow::Owned(a.numerator() * cofactor),
            _ => Cow::Borrowed(a.numerator()),
        };
        (vector.into_iter().map(numerator).collect(), common)
    }

    /// Makes a vector one of coprime polynomials, the last of which that is not zero has a positive leading
    /// coefficient, and returns what it was divided by.
    pub(crate) fn make_primitive(variables: usize, vector: &mut [Self]) -> Self {
        let Some(last) = vector.iter().rfind(|a| !a.is_zero()) else {
            return Self::whole(SparsePolynomial::one(variables));
        };
        let gcd = SparsePolynomial::gcd_of(variables, vector.iter().map(Self::numerator));
        let content = if last.numerator().is_negative() { -gcd } else { gcd };
        if !content.is_one() {
            for a in vector.iter_mut().filter(|a| !a.is_zero()) {
                *a = Self(Arc::new((a.numerator().quotient(&content), a.below().clone())));
            }
        }
        let (numerators, denominator) = Self::cleared(variables, &*vector);
        if denominator.is_some() {
            let numerators: Vec<_> = numerators.into_iter().map(Cow::into_owned).collect();
            vector.iter_mut().zip(numerators).for_each(|(a, numerator)| *a = Self::whole(numerator));
        }
        Self(Arc::new((content, denominator)))
    }

    pub(crate) fn to_integer(&self) -> Option<BigInt> {
        self.numerator().to_constant().filter(|_| self.below().is_none()).map(|n| n.to_big())
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.numerator(), self.denominator()) == (other.numerator(), other.denominator())
    }
}

impl Hash for Fraction {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.numerator(), self.denominator()).hash(state);
    }
}

impl fmt::Debug for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [numerator, denominator] = self.parts();
        f.write_str(&crate::infix::quotient(&numerator.to_string(), &denominator.to_string()))
    }
}
