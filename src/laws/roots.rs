//! The laws of [`IntegerRoots`].

use num_rational::BigRational;

use super::field::compound;
use super::{AnyElement, AnyPolynomial, Violation, check, require};
use crate::error::ErrorKind;
use crate::field::{Field, FieldExt};
use crate::poly::algebraic::minimal_polynomial;
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::Rationals;

/// The components show exactly the rational relations, `specialize` is a homomorphism, and what the field says of its
/// parameters is so. Planted integer roots and
/// planted powers are all found, and nothing else is.
///
/// # Errors
/// The violation, if there is one.
pub fn integer_roots<K: IntegerRoots>(k: &K) -> Result<(), Violation> {
    require!(k.characteristic() == 0, "a field with integer roots must have characteristic 0");
    planted_roots(k)?;
    components(k)?;
    specialize(k)?;
    parameters(k)?;
    let rational = [(-2, 3), (10, 1)].map(|(n, d)| k.quotient(&k.integer(n), &k.integer(d)));
    let irrational = k.generators().into_iter().map(|(_, generator)| k.add(&generator, &k.integer(3)));
    rational.into_iter().chain(irrational).filter(|q| !k.is_zero(q)).try_for_each(|q| planted_powers(k, &q))?;
    let minus_one = Polynomial::with_root(k, &k.integer(-1));
    require!(k.exponent_bound(&minus_one, &minus_one)?.is_none(), "exponent_bound misses that -1 is a root of unity");
    Ok(())
}

fn planted_roots<K: IntegerRoots>(k: &K) -> Result<(), Violation> {
    check(|(cofactor, planted, exponent): &(AnyPolynomial, [i32; 2], i8)| {
        let two = k.integer(2);
        let power = k.signed_pow(&two, (*exponent).into());
        let roots = planted.iter().map(|&root| k.integer(root.into())).chain([power]);
        let p = roots.fold(cofactor.build_nonzero(k), |p, root| p * Polynomial::with_root(k, &root));
        let found = p.integer_roots()?;
        require!(
            planted.iter().all(|root| found.contains(&(*root).into())),
            "the integer roots of {p} are not just {found:?}"
        );
        require!(
            found.iter().all(|root| k.is_zero(&p.evaluate(&k.big_integer(root)))),
            "{found:?} are not all roots of {p}"
        );
        require!(p.power_roots(&two)?.contains(&(*exponent).into()), "the root 2^{exponent} of {p} is missed");
        Ok(())
    })
}

/// A field may decline an irrational `q`, but it must not miss a power.
fn planted_powers<K: IntegerRoots>(k: &K, q: &K::Element) -> Result<(), Violation> {
    const LARGEST_ORDER: usize = 240;
    for exponent in [-9, 0, 2, 14] {
        let p = Polynomial::with_root(k, &k.signed_pow(q, exponent));
        match p.power_roots(q) {
            Ok(found) => {
                require!(found == [exponent], "the root ({})^{exponent} of {p} is found as {found:?}", k.format(q));
            }
            Err(error) if error.kind() == ErrorKind::Unsupported => {}
            Err(error) => {
                require!(k.powers(q, LARGEST_ORDER + 1)[1..].contains(&k.one()), "a call failed: {error}");
            }
        }
    }
    Ok(())
}

fn components<K: IntegerRoots>(k: &K) -> Result<(), Violation> {
    let generators: Vec<_> = k.generators().into_iter().map(|(_, generator)| generator).collect();
    check(|recipes: &[[AnyElement; 4]; 2]| {
        let [a, b] = recipes.each_ref().map(|recipe| compound(k, recipe));
        let combination = k.sub(&k.mul(&a, &k.integer(3)), &b);
        let product = k.mul(&a, &b);
        let powers = generators.iter().flat_map(|generator| k.powers(generator, 4));
        let elements: Vec<_> = [a, b, combination, product, k.one()].into_iter().chain(powers).collect();
        let shown = elements.iter().map(|element| k.format(element)).collect::<Vec<_>>().join(", ");
        let rows = k.components(&elements);
        require!(rows.iter().all(|row| row.len() == elements.len()), "components: a row lacks an entry for {shown}");
        let is_linear = |row: &Vec<BigRational>| &row[0] * Rationals.integer(3) - &row[1] == row[2];
        require!(rows.iter().all(is_linear), "components: the rows miss a rational relation among {shown}");
        for relation in Rationals.kernel(&rows, elements.len()) {
            let weights: Vec<_> = relation.iter().filter_map(|weight| k.rational(weight)).collect();
            let holds = k.is_zero(&k.dot(weights.iter().zip(&elements)));
            require!(holds, "components: the rows show a rational relation that {shown} do not have");
        }
        Ok(())
    })
}

fn specialize<K: IntegerRoots>(k: &K) -> Result<(), Violation> {
    check(|(recipes, attempt): &([[AnyElement; 4]; 2], u8)| {
        let [a, b] = recipes.each_ref().map(|recipe| compound(k, recipe));
        let image = |a: &K::Element| k.specialize(a, usize::from(attempt % 4));
        require!(image(&k.one()).is_none_or(|one| Rationals.is_one(&one)), "specialize does not keep 1");
        let generators = k.generators().into_iter().map(|(_, generator)| [generator.clone(), generator]);
        for [a, b] in generators.chain([[a, b]]) {
            let Some((u, v)) = image(&a).zip(image(&b)) else { continue };
            let adds = image(&k.add(&a, &b)).is_none_or(|sum| sum == &u + &v);
            let multiplies = image(&k.mul(&a, &b)).is_none_or(|product| product == &u * &v);
            require!(adds && multiplies, "specialize is no homomorphism on {} and {}", k.format(&a), k.format(&b));
        }
        Ok(())
    })
}

fn parameters<K: IntegerRoots>(k: &K) -> Result<(), Violation> {
    let generators = k.generators();
    if k.is_purely_transcendental() {
        let values: Vec<_> = generators.iter().map(|(_, value)| value.clone()).chain([k.one()]).collect();
        let pairs = (0..values.len()).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let products: Vec<_> = pairs.map(|(i, j)| k.mul(&values[i], &values[j])).collect();
        let is_free = Rationals.kernel(&k.components(&products), products.len()).is_empty()
            && generators.iter().all(|(_, value)| minimal_polynomial(k, value).is_none());
        require!(is_free, "is_purely_transcendental: the generators satisfy a polynomial equation");
    }
    check(|recipe: &[AnyElement; 4]| {
        let a = compound(k, recipe);
        for (name, value) in &generators {
            let Some([above, below]) = k.parameter_fraction(&a, name) else { continue };
            let is_free =
                |c| k.parameter_fraction(c, name).is_some_and(|parts| parts.iter().all(Polynomial::is_constant));
            let is_fraction = k.div(&above.evaluate(value), &below.evaluate(value)).as_ref() == Some(&a)
                && above.gcd(&below).is_constant()
                && above.coefficients().iter().chain(below.coefficients()).all(is_free);
            require!(is_fraction, "parameter_fraction: wrong on {} in {name}", k.format(&a));
        }
        Ok(())
    })
}
