//! Hyperexponential solutions with their conjugates, and the equations that have only such: those with constant
//! coefficients, and Euler's.

use super::space::Space;
use super::symmetric;
use super::two_terms::theta_form;
use crate::calculus::{Exponential, Fraction, Ode, Poly, Primitive, Root, Scope, mean_root};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::Formula;
use crate::ore::{Differential, Operator, PseudoLinear};
use crate::poly::roots::RationalElements;
use crate::sorting::sort_by_key;
use crate::tower::{Extension, RationalFunction, Tower};
use crate::{factor, solve};

type Factor<K> = Operator<Differential<Extension<Tower<K>>>>;
type Algebraic<K> = RationalFunction<Extension<Tower<K>>>;

/// The functions `Σ α^j·shell[j] · exp(Σ α^j·logarithm[j])`, one for each root α of a polynomial.
struct Conjugates<K: Field> {
    minimal: Poly<K>,
    shell: Vec<Formula>,
    logarithm: Vec<Primitive<K>>,
}

impl<K: Scalars> Conjugates<K> {
    fn at(&self, scope: &Scope<'_, K>, root: &Root) -> Vec<Formula> {
        let powers = root.powers(self.shell.len().max(self.logarithm.len()));
        let parts = || self.logarithm.iter().zip(&powers);
        let size = parts().fold(Exponential::exp(0.into()), |size, (part, [real, _])| {
            size.times(&Exponential::of_primitive(scope, part).pow(real))
        });
        let size = size.written(scope);
        let shell = [0, 1].map(|i| Formula::sum(self.shell.iter().zip(&powers).map(|(part, power)| part * &power[i])));
        if !root.is_pair() {
            return vec![size * &shell[0]];
        }
        let angle = Formula::sum(parts().map(|(part, [_, imaginary])| scope.written_primitive(part) * imaginary));
        Formula::complex_product(&shell, &angle.waves()).map(|part| scope.tidy(&part) * &size).into()
    }

    fn basis(&self, scope: &Scope<'_, K>) -> Vec<Formula> {
        if let Some(roots) = scope.roots(&self.minimal) {
            return roots.iter().flat_map(|root| self.at(scope, root)).collect();
        }
        // Roots that cannot be told apart are stood in for by their weighted sums.
        let name = scope.bound_name();
        let root = Formula::symbol(&name);
        let (body, minimal) = (self.at(scope, &Root::single(root.clone())), self.minimal.clone().primitive());
        let sum = |power| (&body[0] * root.pow(power)).summed_over_roots(&name, &scope.polynomial_at(&minimal, &root));
        (0..minimal.deg() as i64).map(sum).collect()
    }
}

/// A certificate as that of a rational function and a rest whose rational residues are those of its conjugates too.
fn split_shell<K: Scalars>(certificate: &Algebraic<K>) -> Result<[Algebraic<K>; 2]> {
    let field = certificate.field();
    let mut shell = RationalFunction::one(field);
    for (p, _) in certificate.denominator().factor()?.into_iter().filter(|(_, count)| *count == 1) {
        let slope = certificate.denominator().derivative().inverse_modulo(&p).expect("the pole is simple");
        let residue = (certificate.numerator() * slope).remainder(&p);
        let is_moved = residue.is_constant() && field.restrict(p.coefficients()).is_none();
        let whole = field.to_rational(&residue.coefficient(0)).filter(|_| is_moved).map(|residue| residue.floor());
        let whole = whole.and_then(|whole| Formula::from(whole).to_integer()).filter(|whole| whole.abs() < 1_000);
        shell *= RationalFunction::from(p).signed_pow(whole.unwrap_or(0));
    }
    Ok([certificate - shell.derivative().over(&shell), shell])
}

/// The first-order right factors over the algebraic closure, up to conjugates, and whether they are all.
pub(super) fn first_order_factors<K: Scalars>(
    scope: &Scope<'_, K>,
    operator: &Ode<K>,
) -> Result<(Vec<Factor<K>>, bool)> {
    if operator.ord() > 2 {
        return factor::algebraic_right_factors(&operator.primitive(), scope.limits)
            .map(|found| (found.factors, found.complete));
    }
    let (k, trivial) = (scope.field(), Extension::trivial(scope.field()));
    let over = |field: &Extension<_>, operator: &Ode<K>| {
        operator.map(&Differential::new(field.clone()), |p| field.embed_polynomial(p))
    };
    let in_field = factor::right_factors(&operator.primitive(), scope.limits)?;
    if !in_field.is_empty() {
        return Ok((in_field.iter().map(|factor| over(&trivial, factor)).collect(), true));
    }
    // Any others are two conjugates, whose product `u` is rational in the normal form. They are `sqrt(u)·exp(±∫c/u)`.
    let (twist, r) = symmetric::normal_form(operator);
    let products = solve::rational(symmetric::power(scope, &r, 2).primitive(), scope.limits)?.basis;
    let Some(u) = products.first() else { return Ok((Vec::new(), true)) };
    let slope = u.derivative().over(u).scale(&k.reciprocal(&k.integer(2)));
    let square = ((r - &slope * &slope - slope.derivative()) * u * u).to_constant().expect("it is a first integral");
    let field = trivial.sibling(&Poly::new(k, vec![k.neg(&square), k.zero(), k.one()]));
    let function = |f: &Fraction<K>| over(&field, &Operator::function(&scope.algebra(), f));
    let real = over(&field, &Operator::first_order(&scope.algebra(), &(twist + slope)));
    Ok((vec![real - function(&u.signed_pow(-1)).scale(&field.generator())], true))
}

/// The solutions of a first-order factor and of its conjugates, and the operator over the field that has them.
pub(super) fn of_factor<K: Scalars>(scope: &Scope<'_, K>, factor: &Factor<K>) -> Result<(Vec<Formula>, Ode<K>)> {
    let (field, certificate) = (factor.field(), -factor.monic().coefficient(0));
    if field.degree() == 1 {
        let certificate = &scope.coordinates(&certificate)?[0];
        let solution = Exponential::of_certificate(scope, certificate)?.written(scope);
        return Ok((vec![solution], Operator::first_order(&scope.algebra(), certificate)));
    }
    let [rest, shell] = split_shell(&certificate)?;
    let conjugates = Conjugates {
        minimal: field.minimal_polynomial().clone(),
        shell: scope.coordinates(&shell)?.iter().map(|part| scope.fraction(part)).collect(),
        logarithm: scope.coordinates(&rest)?.iter().map(|part| scope.primitive(part)).collect::<Result<_>>()?,
    };
    let powers = field.powers(&field.generator(), field.degree());
    let images = powers.iter().map(|power| scope.coordinates(&certificate.scale(power))).collect::<Result<_>>()?;
    let one = scope.coordinates(&RationalFunction::one(field))?;
    Ok((conjugates.basis(scope), PseudoLinear::new(&scope.algebra(), images)?.first_relation(&one, scope.limits)?))
}

/// The monic polynomial in `D` that an operator is a multiple of, if it has constant coefficients.
pub(super) fn characteristic<K: Scalars>(operator: &Ode<K>) -> Option<Poly<K>> {
    let primitive = Some(operator.primitive()).filter(|primitive| primitive.degree() == 0)?;
    Some(Poly::new(operator.field(), primitive.numerators().iter().map(|c| c.coefficient(0)).collect()).monic())
}

/// The solutions of an operator that is a polynomial in `D`, or in `(x - a)·D`.
pub(super) fn of_polynomial_operator<K: Scalars>(scope: &Scope<'_, K>, operator: &Ode<K>) -> Result<Option<Space>> {
    let k = scope.field();
    let (characteristic, unit, repeat) = if let Some(characteristic) = characteristic(operator) {
        (characteristic, Fraction::one(k), scope.x())
    } else {
        let primitive = operator.primitive();
        let Some(centre) = mean_root(primitive.leading()) else { return Ok(None) };
        let Ok([(_, characteristic)]) = <[_; 1]>::try_from(theta_form(&primitive, &centre)) else { return Ok(None) };
        let distance = Poly::with_root(k, &centre);
        (characteristic, Fraction::from(&distance).signed_pow(-1), Formula::log(scope.oriented(&distance)))
    };
    let (mut basis, mut distinct) = (Vec::new(), Poly::one(k));
    let mut factors = characteristic.factor()?;
    // Numerical roots fall from left to right.
    sort_by_key(&mut factors, |(p, _)| (p.deg(), mean_root(p).and_then(|mean| k.to_rational(&k.neg(&mean)))));
    for (minimal, count) in factors {
        distinct *= &minimal;
        let logarithm = vec![scope.primitive(&Fraction::zero(k))?, scope.primitive(&unit)?];
        let simple = Conjugates { minimal, shell: vec![1.into()], logarithm }.basis(scope);
        basis.extend((0..count as i64).flat_map(|power| Vec::from_iter(simple.iter().map(|y| y * repeat.pow(power)))));
    }
    let mut space = Space::of(basis);
    space.degenerates_with_discriminant(scope, &distinct);
    Ok(Some(space))
}
