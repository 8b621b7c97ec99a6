//! Integer roots and discrete q-logarithms, without factoring any integer.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::Polynomial;
use crate::control::checkpoint;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, NumField, PrimeField};
use crate::integer::{Int, Integer, poly};
use crate::rationals::{CompactRational, CompactRationals, Rationals, fraction, gcd};

/// A field of characteristic 0 in which the integers can be recognised. The solvers need it.
///
/// One method is required. With it [`Polynomial::integer_roots`] works, and so does
/// [`Polynomial::power_roots`] for a rational q.
///
/// # Example: find the integer roots of a polynomial
///
/// ```
/// use indicial::{Polynomial, Rationals};
///
/// let p = Polynomial::from_integers(&Rationals, &[-24, 2, 1]);
/// assert_eq!(p.integer_roots()?, [(-6).into(), 4.into()]);
/// # Ok::<(), indicial::Error>(())
/// ```
pub trait IntegerRoots: Field {
    /// The coordinates of the elements in some basis over Q, one row for each basis vector.
    ///
    /// All that matters is that a rational combination of the elements is 0 exactly when that combination of the
    /// entries is 0 in every row. For Gaussian rationals, give the real parts and the imaginary parts.
    fn components(&self, elements: &[Self::Element]) -> Vec<Vec<BigRational>>;

    /// The image of `a` under a ring homomorphism to Q, if it has one. Each `attempt` gives the parameters other
    /// values. The default maps the rational elements only.
    fn specialize(&self, a: &Self::Element, attempt: usize) -> Option<BigRational> {
        let _ = attempt;
        self.to_rational(a)
    }

    /// Whether the field is Q with its [generators](Field::generators) adjoined, if it has any, and these are
    /// independent parameters. The default, `false`, claims nothing.
    fn is_purely_transcendental(&self) -> bool {
        false
    }

    /// The numerator and the denominator of `a` as polynomials in the parameter `name`, one of the
    /// [generators](Field::generators). They are coprime, and their coefficients are free of that parameter.
    ///
    /// The default, `None`, says that the field cannot tell, which must then be so for every element. A sum whose
    /// bound is that parameter is then claimed for fewer values of it.
    fn parameter_fraction(&self, a: &Self::Element, name: &str) -> Option<[Polynomial<Self>; 2]> {
        let _ = (a, name);
        None
    }

    /// A bound on `|n|` for which `q^n` is a root of the nonzero `p`, or `None` if `q` is a root of unity.
    ///
    /// Here `q` is a nonzero root of `minimal`, which is a power of an irreducible polynomial.
    /// The default handles a rational `q`.
    ///
    /// # Errors
    /// If the field cannot bound the exponents for this `q`.
    fn exponent_bound(&self, minimal: &Polynomial<Self>, p: &Polynomial<Self>) -> Result<Option<u64>> {
        let unsupported = || Error::unsupported("this field finds powers of q only for a rational q");
        let minimal = minimal.squarefree_part().monic().to_rational().ok_or_else(unsupported)?;
        let p = match minimal.deg() {
            1 => rational_root_polynomial(p),
            _ => fraction::cleared(p.monic().to_rational().ok_or_else(unsupported)?.coefficients()).0,
        };
        Ok(height_bound(&minimal, &p))
    }
}

impl IntegerRoots for Rationals {
    fn components(&self, elements: &[BigRational]) -> Vec<Vec<BigRational>> {
        vec![elements.to_vec()]
    }

    fn is_purely_transcendental(&self) -> bool {
        true
    }
}

impl IntegerRoots for CompactRationals {
    fn components(&self, elements: &[CompactRational]) -> Vec<Vec<BigRational>> {
        vec![elements.iter().map(BigRational::from).collect()]
    }

    fn is_purely_transcendental(&self) -> bool {
        true
    }
}

impl<T: Clone + Into<BigRational>> IntegerRoots for NumField<T>
where
    Self: Field<Element = T>,
{
    fn components(&self, elements: &[T]) -> Vec<Vec<BigRational>> {
        vec![elements.iter().cloned().map(T::into).collect()]
    }

    fn is_purely_transcendental(&self) -> bool {
        true
    }
}

#[cfg(feature = "gmp")]
impl IntegerRoots for crate::rationals::GmpRationals {
    fn components(&self, elements: &[rug::Rational]) -> Vec<Vec<BigRational>> {
        vec![elements.iter().map(|a| BigRational::new_raw(a.numer().to_big(), a.denom().to_big())).collect()]
    }

    fn is_purely_transcendental(&self) -> bool {
        true
    }
}

/// Recognising rational numbers in a field.
pub(crate) trait RationalElements: IntegerRoots {
    fn to_rational(&self, a: &Self::Element) -> Option<BigRational> {
        if let Some(value) = self.as_rational(a) {
            return Some(value);
        }
        let rows = self.components(&[a.clone(), self.one()]);
        let value = rows.iter().find_map(|row| Rationals.div(&row[0], &row[1]))?;
        rows.iter().all(|row| row[0] == Rationals.mul(&value, &row[1])).then_some(value)
    }

    fn to_integer(&self, a: &Self::Element) -> Option<BigInt> {
        self.to_rational(a).filter(BigRational::is_integer).map(|value| value.to_integer())
    }

    fn embed_rational(&self, r: &BigRational) -> Self::Element {
        self.rational(r).expect("the characteristic is 0")
    }
}

impl<K: IntegerRoots> RationalElements for K {}

/// An integer as an index. Half the range is left free, so that sums of two indices cannot overflow.
pub(crate) fn to_index(n: &BigInt) -> Result<i64> {
    let index = n.to_i64().filter(|n| n.unsigned_abs() < 1 << 61);
    index.ok_or_else(|| Error::unsupported("an exponent or index is too large: it exceeds the fixed limit of 2^61"))
}

impl<K: IntegerRoots> Polynomial<K> {
    /// The integers that are roots, in rising order and each once.
    ///
    /// # Errors
    /// For the polynomial 0.
    pub fn integer_roots(&self) -> Result<Vec<BigInt>> {
        self.require_nonzero()?;
        let mut roots: Vec<_> = integer_roots(rational_root_polynomial(self)).iter().map(Int::to_big).collect();
        roots.sort();
        Ok(roots)
    }

    /// The integers `n` for which `q^n` is a root, in rising order.
    ///
    /// # Errors
    /// For the polynomial 0, if `q` is 0 or a root of unity, or if the field cannot bound `n`.
    pub fn power_roots(&self, q: &K::Element) -> Result<Vec<i64>> {
        self.require_nonzero()?;
        let k = self.field();
        if k.is_zero(q) {
            return Err(Error::invalid("q must not be zero"));
        }
        let bound = k.exponent_bound(&Self::with_root(k, q), self)?;
        let bound = bound.ok_or_else(|| Error::invalid(format!("q = {} is a root of unity", k.format(q))))? as i64;
        let image = (0..4).find_map(|attempt| {
            let reduction = k.reduction(attempt)?;
            let (p, q) =
                (reduction.apply_keeping_degree(self.coefficients())?, reduction.apply(q).filter(|&q| q != 0)?);
            Some((reduction.target(), p, q))
        });
        let candidates: Vec<i64> = match image {
            None => (-bound..=bound).collect(),
            Some((prime, p, q)) => {
                let powers =
                    std::iter::successors(Some(prime.signed_pow(&q, -bound)), |power| Some(prime.mul(power, &q)));
                (-bound..=bound).zip(powers).filter(|(_, power)| prime.horner(&p, power) == 0).map(|(n, _)| n).collect()
            }
        };
        Ok(candidates.into_iter().filter(|&n| k.is_zero(&self.evaluate(&k.signed_pow(q, n)))).collect())
    }

    pub(crate) fn to_rational(&self) -> Option<Polynomial<Rationals>> {
        let coefficients = self.coefficients().iter().map(|c| self.field().to_rational(c));
        Some(Polynomial::new(&Rationals, coefficients.collect::<Option<_>>()?))
    }

    fn require_nonzero(&self) -> Result<()> {
        if self.is_zero() { Err(Error::undefined("every number is a root of the zero polynomial")) } else { Ok(()) }
    }
}

/// Refuses a `q` whose powers are not all distinct: zero and the roots of unity.
pub(crate) fn require_distinct_powers<K: IntegerRoots>(k: &K, q: &K::Element) -> Result<()> {
    Polynomial::one(k).power_roots(q).map(drop)
}

/// An integer polynomial with the same rational roots as the nonzero `p`.
fn rational_root_polynomial<K: IntegerRoots>(p: &Polynomial<K>) -> Vec<Int> {
    let rows = p.field().components(p.coefficients()).into_iter().filter(|row| !row.iter().all(Zero::is_zero));
    let rows = rows.map(|row| fraction::cleared(&Rationals.trimmed(row)).0);
    rows.reduce(|common, row| if common.len() == 1 { common } else { gcd::gcd(common, row) })
        .unwrap_or_else(|| vec![Int::ONE])
}

/// Finds the roots modulo a small prime and lifts each by Newton's method.
fn integer_roots(mut p: Vec<Int>) -> Vec<Int> {
    let zeros = p.iter().take_while(|c| c.is_zero()).count();
    let mut roots = vec![Int::ZERO; zeros.min(1)];
    p.drain(..zeros);
    if p.len() > 2 {
        let repeated = gcd::gcd(p.clone(), poly::derivative(&p));
        p = poly::exact_quotient(p, &repeated).expect("a gcd divides");
    }
    poly::make_primitive(&mut p);
    match p.as_slice() {
        [_] => return roots,
        [constant, leading] => return roots.into_iter().chain(leading.is_one().then(|| -constant)).collect(),
        _ => {}
    }
    let derivative = poly::derivative(&p);
    let (prime, residues) = simple_roots_modulo_a_prime(&p, &derivative);
    let bound_bits = root_bits(&p).min(p[0].bits());
    let large = PrimeField::large().next().expect("there is a large prime");
    let image: Vec<_> = p.iter().map(|c| large.residue(c)).collect();
    let is_root = |n: &Int| large.horner(&image, &large.residue(n)) == 0 && poly::evaluate(&p, n).is_zero();
    for residue in residues {
        // Most roots are small, and need no lifting.
        if let Some(root) =
            [Int::from(residue), Int::from(residue) - Int::from(prime.characteristic())].into_iter().find(is_root)
        {
            roots.push(root);
            continue;
        }
        let mut modulus = Int::from(prime.characteristic());
        let mut root = Int::from(residue);
        let mut inverse = Int::from(prime.reciprocal(&prime.residue(&evaluate_modulo(&derivative, &root, &modulus))));
        while modulus.bits() <= bound_bits + 2 {
            modulus = &modulus * &modulus;
            root = (&root - evaluate_modulo(&p, &root, &modulus) * &inverse) % &modulus;
            inverse = (&inverse * (Int::from(2) - evaluate_modulo(&derivative, &root, &modulus) * &inverse)) % &modulus;
        }
        let root = balanced(&root, &modulus);
        if is_root(&root) {
            roots.push(root);
        }
    }
    roots
}

/// The representative of least magnitude.
pub(crate) fn balanced(value: &Int, modulus: &Int) -> Int {
    checkpoint();
    let residue = value % modulus;
    let residue = if residue.is_negative() { residue + modulus } else { residue };
    if residue.shifted_left(1) > *modulus { residue - modulus } else { residue }
}

fn evaluate_modulo(p: &[Int], point: &Int, modulus: &Int) -> Int {
    p.iter().rev().fold(Int::ZERO, |value, c| (value.times(point) + c) % modulus)
}

/// Fujiwara's bound on the bits of a root.
fn root_bits(p: &[Int]) -> usize {
    let leading = p[p.len() - 1].bits();
    p.iter().rev().zip(0..).skip(1).map(|(c, i)| (c.bits() + 1).saturating_sub(leading).div_ceil(i)).max().unwrap_or(0)
        + 1
}

fn simple_roots_modulo_a_prime(p: &[Int], derivative: &[Int]) -> (PrimeField, Vec<u64>) {
    let mut start = p.len() as u64 + 10;
    loop {
        let prime = PrimeField::at_least(start).next().expect("there is a next prime");
        let [p, derivative] = [p, derivative].map(|p| p.iter().map(|c| prime.residue(c)).collect::<Vec<_>>());
        let roots: Vec<_> = (0..prime.characteristic()).filter(|r| prime.horner(&p, r) == 0).collect();
        if roots.iter().all(|r| prime.horner(&derivative, r) != 0) {
            return (prime, roots);
        }
        start = prime.characteristic() * 5 / 4;
    }
}

/// The height of `q^n` is `|n|` times that of `q`, and the height of a root is at most the logarithm of `p`'s norm.
fn height_bound(minimal: &Polynomial<Rationals>, p: &[Int]) -> Option<u64> {
    let degree = minimal.deg() as f64;
    let cleared = fraction::cleared(minimal.coefficients()).0;
    let outer_bits = cleared[0].bits().max(cleared[minimal.deg()].bits()) - 1;
    if outer_bits == 0 && minimal.cyclotomic_order().is_some() {
        return None;
    }
    // For an algebraic unit, Blanksby and Montgomery's bound on the Mahler measure stands in.
    let measure = (outer_bits as f64).max(1.0 / (52.0 * degree * (6.0 * degree).ln()));
    Some((degree * (poly::max_bits(p) + p.len().ilog2() as usize + 1) as f64 / measure).ceil() as u64)
}

impl Polynomial<Rationals> {
    /// The least `n` for which this irreducible polynomial divides `x^n - 1`.
    pub(crate) fn cyclotomic_order(&self) -> Option<usize> {
        let reduction = Rationals.reduction(0)?;
        let image = Polynomial::new(&reduction.target(), reduction.apply_keeping_degree(self.monic().coefficients())?);
        let times_x = |power: &Polynomial<PrimeField>| Some(power.clone().times_x_power(1).remainder(&image));
        // Euler's function is at least the square root of n/2.
        let powers =
            std::iter::successors(Some(Polynomial::one(image.field())), times_x).take(2 * self.deg().pow(2) + 1);
        let mut orders = powers.enumerate().skip(1).filter(|(_, power)| power.is_one()).map(|(n, _)| n);
        orders.find(|&n| Self::x(&Rationals).pow_modulo(&n.into(), self).is_one())
    }
}
