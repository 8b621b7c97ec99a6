//! Every provided method of a field against its default.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::field::compound;
use super::long::samples;
use super::{AnyElement, AnyPolynomial, Violation, check, require};
use crate::field::{Field, FieldExt, Reduction};
use crate::poly::Polynomial;

/// The same field with its required methods only.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Plain<K>(pub(super) K);

impl<K: Field> Field for Plain<K> {
    type Element = K::Element;

    fn zero(&self) -> K::Element {
        self.0.zero()
    }

    fn one(&self) -> K::Element {
        self.0.one()
    }

    fn add(&self, a: &K::Element, b: &K::Element) -> K::Element {
        self.0.add(a, b)
    }

    fn neg(&self, a: &K::Element) -> K::Element {
        self.0.neg(a)
    }

    fn mul(&self, a: &K::Element, b: &K::Element) -> K::Element {
        self.0.mul(a, b)
    }

    fn inverse(&self, a: &K::Element) -> Option<K::Element> {
        self.0.inverse(a)
    }

    fn format(&self, a: &K::Element) -> String {
        self.0.format(a)
    }
}

fn show<K: Field>(k: &K, vector: &[K::Element]) -> String {
    format!("[{}]", vector.iter().map(|a| k.format(a)).collect::<Vec<_>>().join(", "))
}

/// Random inputs are raised to this power. With generators they would swell, so there only [`samples`] are long.
fn stretch<K: Field>(k: &K, size: u8) -> usize {
    if k.generators().is_empty() { usize::from(size % 4).pow(3) + 1 } else { 1 }
}

fn is_homomorphism<K: Field>(k: &K, reduction: &Reduction<K::Element>, a: &K::Element, b: &K::Element) -> bool {
    let prime = reduction.target();
    let elements = [a.clone(), b.clone(), k.add(a, b), k.mul(a, b), k.mul(b, b), k.one()];
    reduction.apply_all(&elements).is_none_or(|images| {
        let (a, b) = (&images[0], &images[1]);
        *a.max(b) < prime.characteristic() && images[2..] == [prime.add(a, b), prime.mul(a, b), prime.mul(b, b), 1]
    })
}

/// The scalar shortcuts, `dot`, `make_primitive`, `as_integer` and `reduction`.
///
/// # Errors
/// The violation, if there is one.
pub fn scalar_hooks<K: Field>(k: &K) -> Result<(), Violation> {
    let plain = Plain(k.clone());
    check(|(recipes, n, size): &([[AnyElement; 4]; 3], i64, u8)| {
        let vector = recipes.each_ref().map(|recipe| plain.pow(&compound(k, recipe), stretch(k, *size).pow(2) as u64));
        let ([a, b, c], big) = (&vector, BigInt::from(*n).pow(3));
        let fraction = BigRational::new(big.clone(), 6.into());
        let (mut primitive, mut scaled) = (vector.to_vec(), plain.scaled(&vector, a));
        let content = k.make_primitive(&mut primitive);
        k.make_primitive(&mut scaled);
        let reduces = k.reduction(usize::from(size % 4)).is_none_or(|reduction| {
            let shifted = k.generators().into_iter().map(|(_, generator)| k.add(a, &generator));
            shifted.chain([b.clone()]).all(|b| is_homomorphism(k, &reduction, a, &b))
        });
        let hooks = [
            ("is_zero and is_one", (k.is_zero(a), k.is_one(a)) == (plain.is_zero(a), plain.is_one(a))),
            ("sub and div", (k.sub(a, b), k.div(a, b)) == (plain.sub(a, b), plain.div(a, b))),
            ("pow", k.pow(c, u64::from(size % 4)) == plain.pow(c, u64::from(size % 4))),
            (
                "integer and big_integer",
                (k.integer(*n), k.big_integer(&big)) == (plain.integer(*n), plain.big_integer(&big)),
            ),
            ("rational", k.rational(&fraction) == plain.rational(&fraction)),
            ("dot", k.dot([(a, b), (b, c), (c, c)].into_iter()) == plain.dot([(a, b), (b, c), (c, c)].into_iter())),
            (
                "make_primitive",
                plain.scaled(&primitive, &content) == vector && (plain.is_zero(a) || scaled == primitive),
            ),
            ("reduction", reduces),
            (
                "as_integer",
                [a, &plain.big_integer(&big)]
                    .iter()
                    .all(|a| k.as_integer(a).is_none_or(|n| plain.big_integer(&n) == **a && k.characteristic() == 0)),
            ),
        ];
        for (hook, agrees) in hooks {
            require!(agrees, "{hook}: wrong on {} with n = {n}", show(k, &vector));
        }
        Ok(())
    })?;
    let mut zeros = [k.zero(), k.zero()];
    let content = k.make_primitive(&mut zeros);
    require!(content == k.one() && plain.all_zero(&zeros), "make_primitive: the content of a zero vector must be 1");
    samples(k).into_iter().try_for_each(|sample| sample.scalar_hooks(k))
}

/// `poly_dot`, `poly_div_rem`, `poly_gcd`, `poly_shift`, `poly_values` and `poly_through`.
///
/// # Errors
/// The violation, if there is one.
pub fn polynomial_hooks<K: Field>(k: &K) -> Result<(), Violation> {
    let plain = Plain(k.clone());
    check(|(recipes, offset, size): &([AnyPolynomial; 3], AnyElement, u8)| {
        let [a, b, c] = recipes.each_ref().map(|recipe| recipe.build_nonzero(k).map(&plain, Clone::clone));
        let [first, second] = [a.pow(stretch(k, *size)) * &c, b.pow(stretch(k, *size / 4).min(14)) * c.pow(2)];
        let (product, offset) = (&first * &second, offset.build(k));
        let (u, v, w) = (first.coefficients(), second.coefficients(), product.coefficients());
        let hooks = [
            ("poly_dot", k.trimmed(k.poly_dot(&[[u, v], [v, v]])) == (&product + &second * &second).coefficients()),
            (
                "poly_div_rem",
                k.poly_div_rem(u, v) == plain.poly_div_rem(u, v) && k.poly_div_rem(w, v) == [u.to_vec(), Vec::new()],
            ),
            ("poly_gcd", Polynomial::new(&plain, k.poly_gcd(u, v)).monic() == first.gcd(&second)),
            ("poly_shift", k.poly_shift(u, &offset) == plain.poly_shift(u, &offset)),
        ];
        for (hook, agrees) in hooks {
            require!(agrees, "{hook}: wrong on {first} and {second}, with the offset {}", k.format(&offset));
        }
        Ok(())
    })?;
    samples(k).into_iter().try_for_each(|sample| sample.polynomial_hooks(k))
}

/// `kernel`.
///
/// # Errors
/// The violation, if there is one.
pub fn linear_algebra_hooks<K: Field>(k: &K) -> Result<(), Violation> {
    let plain = Plain(k.clone());
    check(|(recipes, mix, size): &([[AnyElement; 4]; 3], [AnyElement; 4], u8)| {
        let entry = |recipe: &AnyElement| plain.pow(&recipe.build(k), stretch(k, *size) as u64);
        let mut rows: Vec<Vec<_>> =
            recipes.iter().take(usize::from(size % 3) + 1).map(|row| row.iter().map(entry).collect()).collect();
        rows.push(plain.scaled(&rows[0], &compound(k, mix)));
        let shown: Vec<_> = rows.iter().map(|row| show(k, row)).collect();
        require!(k.kernel(&rows, 4) == plain.kernel(&rows, 4), "kernel: wrong on the rows {}", shown.join(", "));
        Ok(())
    })?;
    samples(k).into_iter().try_for_each(|sample| sample.linear_algebra_hooks(k))
}

/// `unroll` and `distant_term`.
///
/// # Errors
/// The violation, if there is one.
pub fn recurrence_hooks<K: Field>(k: &K) -> Result<(), Violation> {
    let plain = Plain(k.clone());
    check(|(recipes, right, window, size): &([AnyPolynomial; 3], AnyPolynomial, [AnyElement; 2], u8)| {
        let coefficients = recipes.each_ref().map(|recipe| recipe.build_nonzero(k));
        let (window, right, count) =
            (window.each_ref().map(|recipe| recipe.build(k)), right.build(k), 10 * stretch(k, *size) - 6);
        let values = (0..count).map(|n| coefficients.iter().map(|c| c.evaluate(&k.natural(n))).collect::<Vec<_>>());
        let steps: Vec<_> = values.filter(|step| !k.is_zero(&step[2])).collect();
        let mut terms = k.unroll(&window, &mut steps.iter().take(count / 2).cloned());
        terms.extend(
            k.unroll(&[&window[..], &terms].concat()[terms.len()..], &mut steps.iter().skip(count / 2).cloned()),
        );
        let lists = coefficients.clone().map(Polynomial::into_coefficients);
        let (fast, slow) = (
            k.distant_term(&lists, right.coefficients(), &window, count),
            plain.distant_term(&lists, right.coefficients(), &window, count),
        );
        for (hook, agrees) in
            [("unroll", terms == plain.unroll(&window, &mut steps.into_iter())), ("distant_term", fast == slow)]
        {
            require!(
                agrees,
                "{hook}: wrong on the coefficients {coefficients:?} with the right side {right}, from {}",
                show(k, &window)
            );
        }
        Ok(())
    })?;
    samples(k).into_iter().try_for_each(|sample| sample.recurrence_hooks(k))
}
