//! The Newton-polygon recursion, which strips the exponential part from the solutions at a point.
//!
//! A [`Branch`] is an operator with the beginning of an exponential part. Its polygon has a *floor*, whose indicial
//! polynomial counts the solutions with just that part, and *edges*, whose roots are the possible next terms.

mod differential;
mod hull;
mod local;
mod part;
mod q_shift;
mod shift;

use crate::control::{Limits, checkpoint};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::poly::Polynomial;
use crate::solve::rows::Triangular;
pub(crate) use hull::Edge;
use hull::Point;
pub(crate) use local::Local;
pub use part::ExponentialPart;

/// What an algebra supplies to the recursion: how its operators change when a solution's exponential part is divided out.
trait Substitutions<F: Field>: Send + Sync {
    /// Whether the first polygon is that of the quotient `∂y/y` for a shift ∂, in which every slope counts.
    fn is_shift(&self) -> bool;

    /// By how many powers of u the points of the [polygon](Self::points) rise from one order to the next at the most.
    fn steepness(&self, part: &ExponentialPart<F>) -> usize;

    /// The operator for the cofactor of the exponential part, as points for the powers of `θ = t·d/dt` up to the
    /// branch's multiplicity. Those above its ceiling may be missing.
    fn points(&self, branch: &Branch<F>) -> Result<Vec<Point<F>>>;

    /// The indicial polynomial, from the one whose coefficients are the values on the floor.
    fn indicial(&self, floor: Polynomial<F>) -> Polynomial<F> {
        floor
    }

    /// The recurrence for `count` rows of the series beside the exponential part and `t^power`, or for as many as
    /// truncated coefficients determine.
    fn induce(&self, branch: &Branch<F>, power: &F::Element, count: usize) -> Result<Induced<F>>;

    /// A number of rows such that the series is finite if all of these from `length` on are zero.
    fn horizon(&self, branch: &Branch<F>, power: &F::Element, length: usize) -> Option<usize>;
}

/// The recurrence of a branch.
pub(crate) struct Induced<F: Field> {
    pub(crate) system: Box<dyn Triangular<F>>,
    /// How many rows it determines.
    pub(crate) count: usize,
    /// By how many powers of u the operator raises the first term of a series.
    pub(crate) reach: i64,
}

#[derive(Clone)]
pub(crate) struct Branch<F: Field> {
    local: Local<F>,
    pub(crate) part: ExponentialPart<F>,
    /// How many solutions have an exponential part that begins so.
    multiplicity: usize,
    /// The height of the polygon's right end, or `None` before the first step.
    ceiling: Option<usize>,
}

pub(crate) struct Polygon<F: Field> {
    /// The indicial polynomial of the solutions whose exponential part ends here, if there are any.
    pub(crate) indicial: Option<Polynomial<F>>,
    /// By rising slope.
    pub(crate) edges: Vec<Edge<F>>,
}

pub(crate) fn too_few_terms() -> Error {
    Error::undefined("the truncated coefficients do not determine the exponential parts; give more terms")
}

impl<F: Field> Branch<F> {
    pub(crate) fn root(local: Local<F>) -> Self {
        let part = ExponentialPart::one(local.field(), local.multiplier.clone());
        Self { multiplicity: local.order(), ceiling: None, local, part }
    }

    /// The branch of the solutions without an exponential part, whether there are any or not.
    pub(crate) fn plain(local: Local<F>) -> Self {
        let root = Self::root(local);
        Self { ceiling: Some(root.multiplicity * root.local.rules().steepness(&root.part)), ..root }
    }

    pub(crate) fn field(&self) -> &F {
        self.local.field()
    }

    pub(crate) fn map(&self, field: &F, embed: &dyn Fn(&F::Element) -> F::Element) -> Self {
        Self { local: self.local.map(field, embed), part: self.part.map(field, embed), ..*self }
    }

    /// The same branch, with truncated coefficients replaced by longer ones.
    pub(crate) fn with_depth(&self, deeper: impl FnOnce() -> Result<Local<F>>) -> Result<Self> {
        Ok(if self.local.is_truncated() { Self { local: deeper()?, ..self.clone() } } else { self.clone() })
    }

    fn ceiling(&self) -> usize {
        self.ceiling.unwrap_or(0)
    }

    pub(crate) fn polygon(&self) -> Result<Polygon<F>> {
        let (k, rules) = (self.field(), self.local.rules());
        let points = if self.ceiling.is_some() { rules.points(self)? } else { self.local.lowest_terms()? };
        if self.ceiling.is_none() && rules.is_shift() {
            return Ok(Polygon { indicial: None, edges: hull::edges(k, &points) });
        }
        let (floor, rising) = hull::split_at_floor(k, &points);
        Ok(Polygon { indicial: (!floor.is_constant()).then(|| rules.indicial(floor)), edges: hull::edges(k, rising) })
    }

    /// The polynomial whose roots are the next terms along an edge, to the power of the slope's denominator. For the
    /// q-shift, the part must hold the multiplier of the variable that this edge needs.
    pub(crate) fn characteristic(&self, edge: &Edge<F>, limits: &Limits) -> Result<Polynomial<F>> {
        match &self.part.multiplier {
            Some(multiplier) => q_shift::characteristic(self.field(), edge, multiplier, limits),
            None => Ok(edge.polynomial.clone()),
        }
    }

    /// The branch with one more term, from a root of an edge's characteristic polynomial.
    pub(crate) fn follow(&self, edge: &Edge<F>, root: &F::Element, multiplicity: usize) -> Self {
        let (k, rules) = (self.field(), self.local.rules());
        let (mut part, coefficient) = self.part.ramified(k, edge.slope, root);
        let rise = *edge.slope.numer();
        if self.ceiling.is_none() && rules.is_shift() {
            (part.slope, part.ratio) = (rise, coefficient);
        } else {
            part.polar = &part.polar + Polynomial::monomial(k, coefficient, rise as usize);
        }
        let ceiling = match self.ceiling {
            None => multiplicity * rules.steepness(&part),
            Some(_) => edge.height_in_steps(multiplicity) as usize,
        };
        Self { local: self.local.clone(), part, multiplicity, ceiling: Some(ceiling) }
    }

    pub(crate) fn induce(&self, power: &F::Element, count: usize) -> Result<Induced<F>> {
        self.local.rules().induce(self, power, count)
    }

    pub(crate) fn horizon(&self, power: &F::Element, length: usize) -> Option<usize> {
        (!self.local.is_truncated()).then(|| self.local.rules().horizon(self, power, length))?
    }
}

/// Chooses the roots that a [walk] follows, and takes what it finds.
pub(crate) trait Explorer<F: Field> {
    /// The branches that continue `branch` along `edge`.
    fn continuations(&mut self, branch: &Branch<F>, edge: &Edge<F>) -> Result<Vec<Branch<F>>>;

    /// Takes a complete exponential part, with the polynomial whose roots are the powers of t beside it.
    fn arrive(&mut self, branch: &Branch<F>, indicial: &Polynomial<F>) -> Result<()>;
}

/// Visits the exponential parts of an operator, each before those that continue it.
pub(crate) fn walk<F: Field>(local: Local<F>, explorer: &mut dyn Explorer<F>) -> Result<()> {
    // A part can have thousands of terms, so the stack is explicit.
    let mut pending = vec![(Branch::root(local), None)];
    while let Some((branch, edge)) = pending.pop() {
        checkpoint();
        if let Some(edge) = edge {
            pending.extend(explorer.continuations(&branch, &edge)?.into_iter().rev().map(|next| (next, None)));
            continue;
        }
        let Polygon { indicial, edges } = branch.polygon()?;
        if let Some(indicial) = indicial {
            explorer.arrive(&branch, &indicial)?;
        }
        pending.extend(edges.into_iter().rev().map(|edge| (branch.clone(), Some(edge))));
    }
    Ok(())
}
