//! Generalized exponents: all that a formal solution has besides its series.

use super::source::{Expandable, Source};
use crate::control::{Budget, Limits};
use crate::error::Result;
use crate::field::{Field, FieldExt, generic};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::polygon::{self, Branch, Edge, Explorer, ExponentialPart};
use crate::series::End;
use crate::tower::Extension;

/// The beginning `h·t^power` of formal solutions, where h is an [`ExponentialPart`].
///
/// It stands for all its conjugates over `K`: one for each embedding of its field, and each root u. For Q, the
/// embeddings are those that fix the part's multiplier.
///
/// # Example: see that one exponent stands for both of Bessel's functions
///
/// ```
/// use indicial::prelude::*;
///
/// let bessel = Operator::parse(&Differential::new(Rationals), "x*D^2 + D + x")?;
/// let [exponent] = &asymptotics::exponents(&bessel, End::Descending, &Limits::default())?[..] else { panic!() };
/// assert_eq!(exponent.field.minimal_polynomial().to_string(), "x^2 + 1");
/// assert_eq!((exponent.field.format(&exponent.power), exponent.conjugates), ("1/2".into(), 2));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GeneralizedExponent<K: Field> {
    /// The smallest field that holds the part and the power; of degree 1 if that is `K`.
    pub field: Extension<K>,
    /// The exponential part.
    pub part: ExponentialPart<Extension<K>>,
    /// The power of t. A homogeneous q-difference equation has 0 here, since the ratio takes it up.
    pub power: Polynomial<K>,
    /// How many solutions begin so. Their first terms differ by powers of the logarithm.
    pub multiplicity: usize,
    /// How many exponents this one stands for, itself included.
    pub conjugates: usize,
}

/// The generalized exponents at 0 ([`End::Ascending`]) or at infinity, one for each class of conjugates. No series is
/// computed.
///
/// With their multiplicities and conjugates they are as many as the order, which for S and Q is the distance between
/// the highest and the lowest shift. For another point, [translate](crate::Equation::translate).
///
/// # Example: find how the number of involutions grows
///
/// ```
/// use indicial::prelude::*;
///
/// let involutions = Operator::parse(&Shift::new(Rationals), "S^2 - S - (x + 1)")?;
/// let [exponent] = &asymptotics::exponents(&involutions, End::Descending, &Limits::default())?[..] else { panic!() };
/// // (n/e)^(n/2)·(±1)^n·exp(±√n)
/// assert_eq!((exponent.part.slope, exponent.part.ramification, exponent.conjugates), (1, 2, 2));
/// assert_eq!(exponent.part.polar.format("v"), "-1/2*v");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the operator is zero, a recurrence is asked for at 0, q is a root of unity, truncated coefficients do not
/// determine the exponents, or a limit is passed.
pub fn exponents<K, E>(equation: &E, end: End, limits: &Limits) -> Result<Vec<GeneralizedExponent<K>>>
where
    K: IntegerRoots + Factorization,
    E: Expandable<Field = K>,
{
    let source = Source::new(&equation.expand(end, limits)?, end)?;
    Ok(Exploration::of(&source, false, limits)?.found.into_iter().map(|(exponent, _)| exponent).collect())
}

type Algebraic<K> = Branch<Extension<K>>;
/// The branch over a field that holds a root, that root, and its multiplicity.
type Root<K> = (Algebraic<K>, Polynomial<K>, usize);

/// Follows one root of each irreducible factor.
pub(super) struct Exploration<'a, K: Field> {
    source: &'a Source<K>,
    budget: Budget,
    pub(super) found: Vec<(GeneralizedExponent<K>, Algebraic<K>)>,
    /// Where one of these vanishes, a polygon loses a corner or two roots meet. `None` if they are not wanted.
    pub(super) obstructions: Option<Vec<K::Element>>,
}

impl<'a, K: IntegerRoots + Factorization> Exploration<'a, K> {
    pub(super) fn of(source: &'a Source<K>, with_obstructions: bool, limits: &Limits) -> Result<Self> {
        let obstructions = with_obstructions.then(Vec::new);
        let mut exploration = Self { source, budget: Budget::new(limits), found: Vec::new(), obstructions };
        polygon::walk(source.local(&Extension::trivial(source.field()), 0)?, &mut exploration)?;
        let count = exploration.found.iter().map(|(exponent, _)| exponent.conjugates * exponent.multiplicity);
        assert_eq!(count.sum::<usize>(), source.dimension(), "the exponents are as many as the order");
        Ok(exploration)
    }

    fn relies_on(&mut self, field: &Extension<K>, nonzero: impl FnOnce() -> Polynomial<K>) -> Result<()> {
        if let Some(obstructions) = &mut self.obstructions {
            let value = nonzero();
            let norm = if value.is_constant() { value } else { field.norm(&Polynomial::with_root(field, &value))? };
            obstructions.push(norm.coefficient(0));
        }
        Ok(())
    }

    /// The branch over a field that holds a root of the irreducible `p`, and that root.
    fn adjoin(&mut self, branch: &Algebraic<K>, p: &Polynomial<Extension<K>>) -> Result<(Algebraic<K>, Polynomial<K>)> {
        let field = branch.field();
        if p.deg() == 1 {
            return Ok((branch.clone(), -p.monic().coefficient(0)));
        }
        if let Some(minimal) = field.restrict(p.coefficients()).filter(|_| field.degree() == 1) {
            let larger = field.sibling(&minimal);
            return Ok((branch.map(&larger, &Clone::clone), larger.generator()));
        }
        self.budget.spend_on_extension(field.degree(), p.deg())?;
        let larger = field.adjoin_irreducible(p)?;
        Ok((branch.map(&larger.field, &|a| larger.embed(a)), larger.root))
    }

    /// One root of each irreducible factor.
    fn roots(&mut self, branch: &Algebraic<K>, p: &Polynomial<Extension<K>>) -> Result<Vec<Root<K>>> {
        let (field, mut roots) = (branch.field(), Vec::new());
        self.relies_on(field, || p.leading_coefficient())?;
        let factors = if p.deg() == 1 { vec![(p.monic(), 1)] } else { p.factor()? };
        let distinct =
            self.obstructions.is_some().then(|| Polynomial::product(field, factors.iter().map(|f| f.0.clone())));
        for (factor, multiplicity) in &factors {
            if let Some(distinct) = distinct.as_ref().filter(|distinct| distinct.deg() > 1) {
                let (monic, slope) = (factor.monic(), distinct.derivative());
                self.relies_on(field, || generic::resultant(field, monic.coefficients(), slope.coefficients()))?;
            }
            let (larger, root) = self.adjoin(branch, factor)?;
            roots.push((larger, root, *multiplicity));
        }
        Ok(roots)
    }
}

impl<K: IntegerRoots + Factorization> Explorer<Extension<K>> for Exploration<'_, K> {
    fn continuations(&mut self, branch: &Algebraic<K>, edge: &Edge<Extension<K>>) -> Result<Vec<Algebraic<K>>> {
        self.budget.spend(1)?;
        let mut branch = branch.clone();
        if let Some(minimal) = self.source.root_of_q(*edge.slope.denom() as usize)? {
            let root;
            (branch, root) = self.adjoin(&branch, &branch.field().embed_polynomial(&minimal))?;
            branch.part.multiplier = Some(branch.field().signed_pow(&root, self.source.end.direction()));
        }
        let characteristic = branch.characteristic(edge, self.budget.limits())?;
        self.relies_on(branch.field(), || characteristic.coefficient(0))?;
        let roots = self.roots(&branch, &characteristic)?;
        Ok(roots.iter().map(|(larger, root, multiplicity)| larger.follow(edge, root, *multiplicity)).collect())
    }

    fn arrive(&mut self, branch: &Algebraic<K>, indicial: &Polynomial<Extension<K>>) -> Result<()> {
        let fixed = self.source.root_of_q(branch.part.ramification)?.map_or(1, |minimal| minimal.deg());
        for (branch, power, multiplicity) in self.roots(branch, indicial)? {
            let (field, part) = (branch.field().clone(), branch.part.clone());
            let conjugates = field.degree() / fixed * part.ramification;
            self.found.push((GeneralizedExponent { field, part, power, multiplicity, conjugates }, branch));
        }
        Ok(())
    }
}
