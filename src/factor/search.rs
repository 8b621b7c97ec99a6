//! The search through combinations of local types, which all three algebras share.

use std::fmt;

use crate::control::Budget;
use crate::error::Result;
use crate::field::Field;
use crate::poly::Polynomial;
use crate::sorting::sort_by_key;
use crate::tower::RationalFunction;

/// Solving for one candidate costs about as much as ruling out this many by their exponents.
const EFFORT_OF_A_CANDIDATE: u64 = 50;

/// A search for the first-order right factors of one operator. See [`Factorable::search`](super::Factorable::search).
///
/// # Example: factor in an algebra of your own that wraps the shift
///
/// ```
/// use indicial::factor::{Factorable, Search};
/// use indicial::prelude::*;
///
/// # type Poly = Polynomial<Rationals>;
/// # type Function = RationalFunction<Rationals>;
/// # #[derive(Clone, Debug, PartialEq)]
/// # struct Named(Shift<Rationals>);
/// # impl OreAlgebra for Named {
/// #     type Field = Rationals;
/// #     fn field(&self) -> &Rationals { &Rationals }
/// #     fn symbol(&self) -> &str { "E" }
/// #     fn sigma(&self, p: &Poly) -> Poly { self.0.sigma(p) }
/// #     fn delta(&self, p: &Poly) -> Poly { self.0.delta(p) }
/// # }
/// # impl CompatibleBasis<Named> for Falling {
/// #     fn element(&self, algebra: &Named, n: i64) -> Option<Function> { self.element(&algebra.0, n) }
/// #     fn x_action(&self, algebra: &Named) -> Action<Rationals> { self.x_action(&algebra.0) }
/// #     fn generator_action(&self, algebra: &Named) -> Action<Rationals> { self.generator_action(&algebra.0) }
/// # }
/// # impl solve::PoleBound for Named {
/// #     type Basis = Falling;
/// #     fn basis(&self) -> Falling { Falling }
/// # }
/// // `Named` holds a `Shift`, and calls its generator E.
/// impl Factorable for Named {
///     fn search(&self, search: &mut Search<'_, Rationals>) -> Result<(), Error> { self.0.search(search) }
///     // The other items are passed on likewise.
/// #   type Extended = Shift<Extension<Rationals>>;
/// #   fn extend(&self, field: &Extension<Rationals>) -> Self::Extended { self.0.extend(field) }
/// #   fn closed_form(&self, r: &Function, x: &str) -> Result<String, Error> { self.0.closed_form(r, x) }
/// }
/// let operator = Operator::parse(&Named(Shift::new(Rationals)), "E^2 - 5*E + 6")?;
/// assert_eq!(format!("{:?}", factor::right_factors(&operator, &Limits::default())?), "[E - 2, E - 3]");
/// # Ok::<(), Error>(())
/// ```
pub struct Search<'a, K: Field> {
    /// The operator's coefficients; the first and the last are nonzero for a shift.
    pub(super) coefficients: &'a [Polynomial<K>],
    /// For an exterior power, the coefficients of the operator that it came from. Only those have true singularities.
    pub(super) origin: Option<&'a [Polynomial<K>]>,
    pub(super) budget: &'a mut Budget,
    /// Tries a candidate, and says whether to go on.
    pub(super) try_candidate: &'a mut dyn FnMut(RationalFunction<K>) -> Result<bool>,
    pub(super) is_over: bool,
    /// For each place, what its local types need beyond the field.
    pub(super) branchings: Vec<Branching<K>>,
}

impl<K: Field> fmt::Debug for Search<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("coefficients", &self.coefficients).finish_non_exhaustive()
    }
}

/// The local types at one place that are not over the field.
///
/// A type is *simple* if only one solution, up to scalars, can have it. That solution is then defined over the
/// type's own field.
pub(super) struct Branching<K: Field> {
    /// Irreducible polynomials of which such a type needs a root, and whether the type is then simple.
    pub(super) roots: Vec<(Polynomial<K>, bool)>,
    /// Whether some type that is over the field is not simple.
    pub(super) has_multiple: bool,
}

impl<K: Field> Branching<K> {
    pub(super) fn new() -> Self {
        Self { roots: Vec::new(), has_multiple: false }
    }

    /// For a place of higher degree, whose conjugate points may differ in their types.
    pub(super) fn of_place(place: &Polynomial<K>, all_simple: bool) -> Self {
        Self { roots: vec![(place.clone(), all_simple)], has_multiple: !all_simple }
    }

    /// The roots in the field with their multiplicities. The other factors are noted.
    pub(super) fn split_off(
        &mut self,
        factors: Vec<(Polynomial<K>, usize)>,
        simple: impl Fn(&Polynomial<K>, usize) -> bool,
    ) -> Vec<(K::Element, usize)> {
        let (linear, others): (Vec<_>, Vec<_>) = factors.into_iter().partition(|(factor, _)| factor.deg() == 1);
        self.roots.extend(others.into_iter().map(|(factor, count)| (factor.clone(), simple(&factor, count))));
        linear.into_iter().map(|(factor, count)| (factor.field().neg(&factor.coefficient(0)), count)).collect()
    }
}

/// One local type: its part of the certificate, and what that part adds at infinity.
pub(super) struct LocalType<K: Field> {
    pub(super) part: RationalFunction<K>,
    pub(super) degree: i64,
    pub(super) weight: K::Element,
}

/// How local types combine in one algebra, and which combinations the place at infinity allows.
pub(super) struct Rules<'a, K: Field> {
    /// Whether certificates combine by sums, not by products.
    pub(super) additive: bool,
    pub(super) combine_weights: &'a Operation<'a, K::Element>,
    /// The total degrees that are allowed.
    pub(super) degrees: Vec<i64>,
    /// The parts at infinity that complete a combination with this degree and weight.
    #[allow(clippy::type_complexity)]
    pub(super) complete: &'a dyn Fn(i64, &K::Element) -> Result<Vec<RationalFunction<K>>>,
}

impl<K: Field> Search<'_, K> {
    /// The coefficients whose singularities are the true ones.
    pub(super) fn singular(&self) -> &[Polynomial<K>] {
        self.origin.unwrap_or(self.coefficients)
    }

    /// Tries every choice of one type for each place that the rules allow. `neutral` is the weight of no types.
    pub(super) fn combine(
        &mut self,
        mut places: Vec<Vec<LocalType<K>>>,
        neutral: &K::Element,
        rules: &Rules<'_, K>,
    ) -> Result<()> {
        sort_by_key(&mut places, Vec::len);
        if places.first().is_some_and(Vec::is_empty) {
            return Ok(());
        }
        self.descend(&places, &mut Vec::new(), 0, neutral, rules)
    }

    fn descend<'t>(
        &mut self,
        places: &'t [Vec<LocalType<K>>],
        chosen: &mut Vec<&'t LocalType<K>>,
        degree: i64,
        weight: &K::Element,
        rules: &Rules<'_, K>,
    ) -> Result<()> {
        let extreme = |pick: fn(i64, i64) -> i64| {
            degree + places.iter().filter_map(|types| types.iter().map(|t| t.degree).reduce(pick)).sum::<i64>()
        };
        let reachable = extreme(i64::min)..=extreme(i64::max);
        if self.is_over || !rules.degrees.iter().any(|total| reachable.contains(total)) {
            return Ok(());
        }
        let Some((types, later)) = places.split_first() else {
            self.budget.spend(1)?;
            for at_infinity in (rules.complete)(degree, weight)? {
                self.budget.spend(EFFORT_OF_A_CANDIDATE)?;
                let certificate = chosen
                    .iter()
                    .fold(at_infinity, |all, t| if rules.additive { all + &t.part } else { all * &t.part });
                self.is_over = self.is_over || !(self.try_candidate)(certificate)?;
            }
            return Ok(());
        };
        for local in types {
            chosen.push(local);
            self.descend(later, chosen, degree + local.degree, &(rules.combine_weights)(weight, &local.weight), rules)?;
            chosen.pop();
        }
        Ok(())
    }
}

/// Of each class of values, the least member, and whether that is all of the class and not repeated.
/// `compare(a, b)` is whether `b` lies above `a`, if they are in one class.
pub(super) fn least_of_classes<T>(
    values: Vec<(T, usize)>,
    compare: impl Fn(&T, &T) -> Result<Option<bool>>,
) -> Result<Vec<(T, bool)>> {
    let mut classes: Vec<(T, bool)> = Vec::new();
    'values: for (value, count) in values {
        for (least, is_simple) in &mut classes {
            if let Some(is_above) = compare(least, &value)? {
                *is_simple = false;
                if !is_above {
                    *least = value;
                }
                continue 'values;
            }
        }
        classes.push((value, count == 1));
    }
    Ok(classes)
}

type Operation<'a, T> = dyn Fn(&T, &T) -> T + 'a;
