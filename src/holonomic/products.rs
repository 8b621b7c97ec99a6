//! The equations of products of solutions: symmetric products and powers.

use std::collections::BTreeMap;

use super::first_unit;
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ore::{AlgebraExt, Function, Operator, OreAlgebra, PseudoLinear, Rule};
use crate::tower::RationalFunction;

/// A product of the images `∂ⁱy` of the solutions, as the sorted list of their numbers.
type Monomial = Vec<usize>;
type Form<K> = BTreeMap<Monomial, RationalFunction<K>>;

/// The operator of least order that annihilates every product of a solution of `a` and one of `b`, in
/// [primitive](Operator::primitive) form.
///
/// # Example: multiply solutions in two algebras
///
/// ```
/// use indicial::holonomic::symmetric_product;
/// use indicial::prelude::*;
///
/// let [sine, gaussian] = ["D^2 + 1", "D - 2*x"].map(|text| Operator::parse(&Differential::new(Rationals), text));
/// assert_eq!(symmetric_product(&sine?, &gaussian?, &Limits::default())?.to_string(), "D^2 - 4*x*D + 4*x^2 - 1");
/// let [fibonacci, factorial] = ["S^2 - S - 1", "S - x"].map(|text| Operator::parse(&Shift::new(Rationals), text));
/// let product = symmetric_product(&fibonacci?, &factorial?, &Limits::default())?;
/// assert_eq!(product.to_string(), "S^2 + (-x - 1)*S - x^2 - x");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If an operator is zero, they belong to different algebras, or a limit is passed.
pub fn symmetric_product<A: OreAlgebra>(a: &Operator<A>, b: &Operator<A>, limits: &Limits) -> Result<Operator<A>> {
    a.require_same_algebra(b)?;
    of_powers(&[(a, 1), (b, 1)], limits)
}

/// The same for the products of `power` solutions of one operator.
///
/// # Example: find the equation of the squares of the Fibonacci numbers
///
/// ```
/// use indicial::holonomic::symmetric_power;
/// use indicial::prelude::*;
///
/// let fibonacci = Operator::parse(&Shift::new(Rationals), "S^2 - S - 1")?;
/// assert_eq!(symmetric_power(&fibonacci, 2, &Limits::default())?.to_string(), "S^3 - 2*S^2 - 2*S + 1");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the operator is zero, or a limit is passed.
pub fn symmetric_power<A: OreAlgebra>(operator: &Operator<A>, power: usize, limits: &Limits) -> Result<Operator<A>> {
    limits.check(Limit::Degree, power, "the power")?;
    // Above the order 1, the products are more than the power.
    limits.check(Limit::Order, if operator.ord() > 1 { power + 1 } else { 1 }, "the number of products")?;
    of_powers(&[(operator, power)], limits)
}

fn of_powers<A: OreAlgebra>(factors: &[(&Operator<A>, usize)], limits: &Limits) -> Result<Operator<A>> {
    factors.iter().try_for_each(|(operator, _)| operator.require_nonzero())?;
    let algebra = factors[0].0.algebra();
    if factors.iter().any(|(operator, power)| operator.ord() == 0 && *power > 0) {
        return Ok(Operator::one(algebra));
    }
    let (mut images, mut start) = (Vec::new(), Vec::new());
    for (operator, power) in factors {
        start.extend(std::iter::repeat_n(images.len(), *power));
        images.extend(companion(operator, images.len()));
    }
    let matrix = ProductRule::of(algebra.rule(), images)?.matrix(start, limits)?;
    let first = first_unit(algebra.field(), matrix.len());
    PseudoLinear::new(algebra, matrix)?.first_relation(&first, limits)
}

fn constant<K: Field>(k: &K, value: i64) -> RationalFunction<K> {
    RationalFunction::constant(k, k.integer(value))
}

/// The image of each `∂ⁱy`, which has the number `first + i`.
fn companion<A: OreAlgebra>(operator: &Operator<A>, first: usize) -> Vec<Form<A::Field>> {
    let (order, monic) = (operator.ord(), operator.monic());
    let lower = monic.terms().filter(|(i, _)| *i < order);
    let last = lower.map(|(i, c): (_, Function<A>)| (vec![first + i], -c)).collect();
    let raised = (1..order).map(|i| Form::from([(vec![first + i], constant(operator.field(), 1))]));
    raised.chain([last]).take(order).collect()
}

/// `∂(f·g) = mixed·(∂f·g + f·∂g) + both·∂f·∂g`, and the images of the factors.
struct ProductRule<K: Field> {
    mixed: RationalFunction<K>,
    both: RationalFunction<K>,
    images: Vec<Form<K>>,
}

impl<K: Field> ProductRule<K> {
    /// The generator acts as δ, with `σ = 1 + δ·(σ(x) - x)/δ(x)`, or as σ if δ is zero.
    fn of(rule: Rule<'_, K>, images: Vec<Form<K>>) -> Result<Self> {
        let k = rule.field();
        let (mixed, both) = match (rule.delta_of_x().is_zero(), rule.inner_factor()) {
            (true, _) => (0, constant(k, 1)),
            (false, None) => (1, constant(k, 0)),
            (false, Some(factor)) => (1, factor.inverse().ok_or_else(Error::division_by_zero)?),
        };
        Ok(Self { mixed: constant(k, mixed), both, images })
    }

    fn image(&self, monomial: &[usize]) -> Form<K> {
        let one = constant(self.both.field(), 1);
        let plain = |factors: &[usize]| Form::from([(factors.to_vec(), one.clone())]);
        let mut image = if self.mixed.is_zero() { plain(&[]) } else { Form::new() };
        for (done, &next) in monomial.iter().enumerate() {
            let mut sum = Form::new();
            add_product(&mut sum, &self.mixed, &image, &plain(&[next]));
            add_product(&mut sum, &self.mixed, &plain(&monomial[..done]), &self.images[next]);
            add_product(&mut sum, &self.both, &image, &self.images[next]);
            image = sum;
        }
        image
    }

    /// The images of all the monomials that can be reached from one, which comes first.
    fn matrix(&self, start: Monomial, limits: &Limits) -> Result<Vec<Vec<RationalFunction<K>>>> {
        let (mut monomials, mut images) = (vec![start], Vec::new());
        while let Some(monomial) = monomials.get(images.len()) {
            limits.check(Limit::Order, monomials.len(), "the number of products")?;
            let image = self.image(monomial);
            let new: Vec<_> = image.keys().filter(|own| !monomials.contains(own)).cloned().collect();
            monomials.extend(new);
            images.push(image);
        }
        let zero = constant(self.both.field(), 0);
        let row = |image: &Form<K>| monomials.iter().map(|own| image.get(own).unwrap_or(&zero).clone()).collect();
        Ok(images.iter().map(row).collect())
    }
}

/// `sum += weight·a·b`.
fn add_product<K: Field>(sum: &mut Form<K>, weight: &RationalFunction<K>, a: &Form<K>, b: &Form<K>) {
    if weight.is_zero() {
        return;
    }
    for ((left, c), (right, d)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
        let mut monomial = [&left[..], right].concat();
        monomial.sort_unstable();
        let total = sum.remove(&monomial).into_iter().fold(weight * c * d, |total, own| total + own);
        sum.extend((!total.is_zero()).then_some((monomial, total)));
    }
}
