//! The search through the cofactors, which one prime settles if the coefficients are small.
//!
//! Let the field have integer coefficients. By Gauss's lemma, so has the cofactor `A` of each Darboux polynomial `F`,
//! and `F` without its content stays one modulo any prime. So the image of `A` is a sum of cofactors of the curves
//! there. It determines `A` if the prime exceeds twice a bound on `A`, and then `F` solves a linear system. No prime is
//! unlucky: one that has other curves only gives more candidates.
//!
//! Parameters are packed into integers by Kronecker's substitution. If that makes the cofactors too large for one
//! prime, the packed field is searched over Q.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::search::{self, Found};
use super::{VectorField, extactic};
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::{Field, PrimeField};
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots};
use crate::rationals::Rationals;
use crate::sorting::sort_by_key;
use crate::tower::Bivariate;

/// A cofactor with more monomials in the parameters than this is not packed.
const MOST_DIGITS: usize = 256;
/// A packing is tried again if it gives the field a common factor or a first integral that it does not have.
const ATTEMPTS: usize = 4;

/// A polynomial in the parameters: the exponents of each term, and its coefficient.
type Terms = Vec<(Vec<usize>, BigInt)>;

/// `None` unless `a` is a polynomial in the named parameters with integer coefficients.
fn terms_of<K: IntegerRoots>(k: &K, a: &K::Element, names: &[String]) -> Option<Terms> {
    let Some((name, others)) = names.split_last() else { return Some(vec![(Vec::new(), k.to_integer(a)?)]) };
    let [above, below] = k.parameter_fraction(a, name)?;
    let mut terms = Vec::new();
    for (power, c) in above.exact_quotient(&below)?.coefficients().iter().enumerate().filter(|(_, c)| !k.is_zero(c)) {
        let inner = terms_of(k, c, others)?.into_iter();
        terms.extend(inner.map(|(exponents, c)| ([&exponents[..], &[power]].concat(), c)));
    }
    Some(terms)
}

/// The substitution `parameter = multiplier·base^weight`, from which a cofactor can be read back digit by digit.
struct Packing {
    base: BigInt,
    values: Vec<BigInt>,
    /// The exponents of the monomial at each digit, and the product of the multipliers in it.
    digits: BTreeMap<usize, (Vec<usize>, BigInt)>,
}

impl Packing {
    /// A cofactor has no higher degree than the field in any parameter, nor in all together.
    fn new(terms: &[&(Vec<usize>, BigInt)], bound: &BigInt, attempt: usize) -> Option<Self> {
        let total = terms.iter().map(|(exponents, _)| exponents.iter().sum::<usize>()).max()?;
        let mut digits = BTreeMap::from([(0, (Vec::new(), BigInt::from(1)))]);
        let mut substitutions = Vec::new();
        for parameter in 0..terms[0].0.len() {
            let degree = terms.iter().map(|(exponents, _)| exponents[parameter]).max()?;
            let multiplier = BigInt::from(1 + attempt * (parameter + 1).pow(2));
            let with_weight = |weight: usize| {
                let mut longer = BTreeMap::new();
                for (position, (exponents, scale)) in &digits {
                    for power in 0..=degree.min(total - exponents.iter().sum::<usize>()) {
                        let digit = ([&exponents[..], &[power]].concat(), scale * multiplier.pow(power as u32));
                        longer.insert(position + power * weight, digit).is_none().then_some(())?;
                    }
                }
                Some((weight, longer)).filter(|(_, longer)| longer.keys().all(|position| *position < MOST_DIGITS))
            };
            let (weight, longer) = (1..MOST_DIGITS).find_map(with_weight)?;
            digits = longer;
            substitutions.push((multiplier, weight));
        }
        let base: BigInt = 2 * bound * digits.values().map(|(_, scale)| scale).max()? + 1;
        let values = substitutions.iter().map(|(multiplier, weight)| multiplier * base.pow(*weight as u32)).collect();
        Some(Self { base, values, digits })
    }

    /// How many integers stand for coefficients of cofactors.
    fn capacity(&self) -> BigInt {
        self.base.pow(self.digits.keys().max().map_or(0, |last| last + 1) as u32)
    }

    fn pack(&self, terms: &Terms) -> BigInt {
        let monomial =
            |exponents: &[usize]| self.values.iter().zip(exponents).map(|(v, e)| v.pow(*e as u32)).product::<BigInt>();
        terms.iter().map(|(exponents, c)| c * monomial(exponents)).sum()
    }

    /// `None` if the integer stands for no coefficient of a cofactor.
    fn unpack<K: Field>(&self, k: &K, parameters: &[K::Element], mut packed: BigInt) -> Option<K::Element> {
        let mut sum = k.zero();
        let half: BigInt = &self.base / 2;
        for position in 0..=*self.digits.keys().max()? {
            let (rest, shifted) = (&packed + &half).div_mod_floor(&self.base);
            let digit = shifted - &half;
            packed = rest;
            if !digit.is_zero() {
                let (exponents, scale) = self.digits.get(&position).filter(|(_, scale)| digit.is_multiple_of(scale))?;
                let powers = parameters.iter().zip(exponents).map(|(parameter, e)| k.pow(parameter, *e as u64));
                sum = k
                    .add(&sum, &powers.fold(k.big_integer(&(digit / scale)), |product, power| k.mul(&product, &power)));
            }
        }
        packed.is_zero().then_some(sum)
    }
}

/// The cofactors of the packed field, each with the least degree of a polynomial that has it.
struct Candidates {
    cofactors: Vec<(Bivariate<Rationals>, usize)>,
    pencil: Option<(Bivariate<Rationals>, usize)>,
    proved: usize,
}

/// Adds the multiples of a curve to a list of products, each given by its cofactor and its degree.
fn multiply_into<K: Field>(
    products: &mut Vec<(Bivariate<K>, usize)>,
    curve: &(Bivariate<K>, usize),
    degree: usize,
    limits: &Limits,
) -> Result<()> {
    for i in 0.. {
        let Some((cofactor, own)) = products.get(i) else { break };
        products.extend((own + curve.1 <= degree).then(|| (cofactor + &curve.0, own + curve.1)));
        limits.check(Limit::Effort, products.len(), "the number of products of curves")?;
    }
    Ok(())
}

impl Candidates {
    fn new<F: Factorization>(
        packed: &VectorField<F>,
        degree: usize,
        contacts: search::ContactFinder<'_, F>,
        lift: impl Fn(&Bivariate<F>) -> Bivariate<Rationals>,
        limits: &Limits,
    ) -> Result<Option<Self>> {
        if packed.components().iter().all(|f| f.is_zero()) || packed.reduced().0.deg() > 0 {
            return Ok(None);
        }
        let (found, _) = search::up_to(packed, degree, &[], contacts)?;
        let describe = |f: &Bivariate<F>| (packed.cofactor(f).expect("the curve is invariant"), f.deg());
        let pencil = found.integral.as_ref().map(|[above, below]| (describe(above).0, above.deg().max(below.deg())));
        let degree = pencil.as_ref().map_or(degree, |(_, own)| own - 1);
        let mut products = vec![(Bivariate::zero(packed.field()), 0)];
        for curve in &found.curves {
            multiply_into(&mut products, &describe(curve), degree, limits)?;
        }
        sort_by_key(&mut products, |(_, degree)| *degree);
        let lift = |(cofactor, degree): &(Bivariate<F>, usize)| (lift(cofactor), *degree);
        Ok(Some(Self {
            cofactors: products.iter().map(lift).collect(),
            pencil: pencil.as_ref().map(lift),
            proved: found.proved,
        }))
    }

    fn find(
        packed: &VectorField<Rationals>,
        packing: &Packing,
        attempt: usize,
        degree: usize,
        limits: &Limits,
    ) -> Result<Option<Self>> {
        let prime = PrimeField::large().nth(attempt).expect("there are many primes");
        if packing.capacity() > prime.characteristic().into() {
            let contacts = |field: &_, x, degree, known: &_| extactic::contacts(field, x, degree, known, limits);
            return Self::new(packed, degree, &contacts, Bivariate::clone, limits);
        }
        let image = packed.map(|f| f.map(&prime, |c| prime.big_integer(c.numer())));
        let contacts = |field: &_, x, degree, _: &_| extactic::modular_contacts(field, x, degree, limits);
        let modulus = prime.characteristic() as i64;
        let balanced =
            |c: &u64| Rationals.integer(if *c as i64 > modulus / 2 { *c as i64 - modulus } else { *c as i64 });
        Self::new(&image, degree, &contacts, |f| f.map(&Rationals, balanced), limits)
    }
}

/// A bound on the coefficients of the cofactors up to a degree `d`, for a field of degree `n` whose coefficients add
/// up to `norm` in absolute value.
///
/// Mahler's measure `M` is multiplicative, and `M(f) ≤ ‖f‖₁ ≤ 3^deg(f)·M(f)` in two variables. From `A·F = P·Fₓ + Q·Fᵧ`
/// follows `M(A) ≤ d·norm·3ᵈ`. That holds for parameters on the unit circle too, and so for their coefficients.
fn cofactor_bound(norm: BigInt, field_degree: usize, degree: usize) -> BigInt {
    norm * degree.max(1) * BigInt::from(3).pow((degree + field_degree.saturating_sub(1)) as u32)
}

/// As [`search::up_to`], but without the curves over extensions. `None` unless the field is Q with parameters.
pub(super) fn up_to<K: IntegerRoots + Factorization>(
    field: &VectorField<K>,
    degree: usize,
    limits: &Limits,
) -> Result<Option<Found<K>>> {
    let k = field.field();
    if !k.is_purely_transcendental() {
        return Ok(None);
    }
    extactic::check_degree(field, degree, limits)?;
    let (names, parameters): (Vec<_>, Vec<_>) = k.generators().into_iter().unzip();
    let field = field.primitive();
    let coefficients =
        field.components().map(Bivariate::terms).concat().into_iter().map(|(_, c)| terms_of(k, c, &names));
    let Some(coefficients) = coefficients.collect::<Option<Vec<_>>>() else { return Ok(None) };
    let terms: Vec<_> = coefficients.iter().flatten().collect();
    let bound = cofactor_bound(terms.iter().map(|(_, c)| c.abs()).sum(), field.degree(), degree);
    for attempt in 0..ATTEMPTS {
        let Some(packing) = Packing::new(&terms, &bound, attempt) else { break };
        let pack = |c: &K::Element| packing.pack(&terms_of(k, c, &names).unwrap_or_default()).into();
        let packed = field.map(|f| f.map(&Rationals, pack));
        let Some(candidates) = Candidates::find(&packed, &packing, attempt, degree, limits)? else { continue };
        let unpack = |cofactor: &Bivariate<Rationals>| {
            let terms = cofactor.terms().into_iter();
            let terms = terms.map(|(powers, c)| Some((powers, packing.unpack(k, &parameters, c.to_integer())?)));
            Some(Bivariate::from_terms(k, terms.collect::<Option<Vec<_>>>()?))
        };
        if let Some(found) = solve(&field, &candidates, degree, &unpack, limits)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The curves that have one of the candidates as their cofactor. `None` if only the packed field has an integral.
fn solve<K: Factorization>(
    field: &VectorField<K>,
    candidates: &Candidates,
    degree: usize,
    unpack: &dyn Fn(&Bivariate<Rationals>) -> Option<Bivariate<K>>,
    limits: &Limits,
) -> Result<Option<Found<K>>> {
    let integral = candidates.pencil.as_ref().map(|(cofactor, degree)| field.pencil(&unpack(cofactor)?, *degree));
    if integral == Some(None) {
        return Ok(None);
    }
    let degree = candidates.pencil.as_ref().map_or(degree, |(_, own)| own - 1);
    let mut curves = Vec::new();
    // Without an integral of this degree, no two polynomials share a cofactor. So those of known products are done.
    let mut products = vec![(Bivariate::zero(field.field()), 0)];
    for cofactor in candidates.cofactors.iter().filter_map(|(cofactor, _)| unpack(cofactor)) {
        if products.iter().any(|(known, _)| *known == cofactor) {
            continue;
        }
        for polynomial in field.with_cofactor(&cofactor, degree) {
            for (curve, _) in polynomial.factor()? {
                if let Some(own) = field.cofactor(&curve).filter(|_| !curves.contains(&curve)) {
                    multiply_into(&mut products, &(own, curve.deg()), degree, limits)?;
                    curves.push(curve);
                }
            }
        }
    }
    Ok(Some(Found { curves, integral: integral.flatten(), proved: candidates.proved }))
}
