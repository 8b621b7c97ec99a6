//! The reduction of an algebra with `σ(x) = a·x + b` to that of D, S or Q.

use super::{AlgebraExt, Differential, Equation, Function, Operator, OreAlgebra, Poly, QShift, Rule, Shift};
use crate::control::{Limits, cost};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// Gives an algebra rational solutions, first-order factors and factoring, through its [`StandardForm`].
///
/// It has no methods. If the algebra has no standard form, those solvers return an error.
///
/// # Example: factor in an algebra of your own
///
/// ```
/// use indicial::algebras::Reducible;
/// use indicial::prelude::*;
///
/// /// The derivation x²·d/dx.
/// #[derive(Clone, Debug, PartialEq)]
/// struct Irregular;
///
/// impl OreAlgebra for Irregular {
///     type Field = Rationals;
///     fn field(&self) -> &Rationals { &Rationals }
///     fn symbol(&self) -> &str { "T" }
///     fn sigma(&self, p: &Polynomial<Rationals>) -> Polynomial<Rationals> { p.clone() }
///     fn delta(&self, p: &Polynomial<Rationals>) -> Polynomial<Rationals> { Polynomial::x(&Rationals).pow(2) * p.derivative() }
/// }
///
/// impl Reducible for Irregular {}
///
/// let operator = Operator::parse(&Irregular, "(T^2 - x)*(T - 1)")?;
/// let found = factor::irreducibles(&operator, &Limits::default())?;
/// assert_eq!(format!("{:?}", found.factors), "[T^2 - x, T - 1]");
/// # Ok::<(), Error>(())
/// ```
pub trait Reducible: OreAlgebra {}

/// The algebra of D, of S or of Q, chosen at run time.
///
/// # Example: see which algebra the Euler operator reduces to
///
/// ```
/// use indicial::algebras::{Euler, Standard, StandardForm};
/// use indicial::prelude::*;
///
/// let form = StandardForm::new(&Euler::new(Rationals))?;
/// assert!(matches!(form.algebra(), Standard::Differential(_)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "each is the algebra of that name")]
pub enum Standard<K: Field> {
    Differential(Differential<K>),
    Shift(Shift<K>),
    QShift(QShift<K>),
}

/// Evaluates `$body` with the algebra that a [`Standard`] holds.
macro_rules! on_standard {
    ($algebra:expr, |$inner:ident| $body:expr) => {
        match $algebra {
            $crate::ore::Standard::Differential($inner) => $body,
            $crate::ore::Standard::Shift($inner) => $body,
            $crate::ore::Standard::QShift($inner) => $body,
        }
    };
}
pub(crate) use on_standard;

impl<K: Field> OreAlgebra for Standard<K> {
    type Field = K;

    fn field(&self) -> &K {
        on_standard!(self, |inner| inner.field())
    }

    fn symbol(&self) -> &str {
        on_standard!(self, |inner| inner.symbol())
    }

    fn sigma(&self, p: &Polynomial<K>) -> Polynomial<K> {
        on_standard!(self, |inner| inner.sigma(p))
    }

    fn delta(&self, p: &Polynomial<K>) -> Polynomial<K> {
        on_standard!(self, |inner| inner.delta(p))
    }
}

/// The isomorphism of an algebra with that of D, S or Q. It respects the action on functions, so it takes solutions
/// to solutions and factors to factors.
///
/// | σ(x) | x is | generator | ∂ is, if δ = 0 | and otherwise |
/// | --- | --- | --- | --- | --- |
/// | x | t | D | | δ(x)·D |
/// | x + b | b·t | S | S | δ(x)·(S - 1)/b |
/// | a·x + b | t + b/(1 - a) | Q, with q = a | Q | δ(x)·(Q - 1)/(σ(x) - x) |
///
/// # Example: turn a difference operator into a recurrence, and back
///
/// ```
/// use indicial::algebras::{ForwardDifference, StandardForm};
/// use indicial::prelude::*;
///
/// let (algebra, limits) = (ForwardDifference::new(Rationals), Limits::default());
/// let (form, operator) = (StandardForm::new(&algebra)?, Operator::parse(&algebra, "Delta^2 - x")?);
/// let recurrence = form.operator(&operator, &limits)?;
/// assert_eq!(recurrence.to_string(), "S^2 - 2*S - x + 1");
/// assert_eq!(form.restore_operator(&recurrence, &limits)?, operator);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct StandardForm<A: OreAlgebra> {
    there: Substitution<Standard<A::Field>>,
    back: Substitution<A>,
}

/// What the variable and the generator of another algebra are in `B`.
#[derive(Clone, Debug, PartialEq)]
struct Substitution<B: OreAlgebra> {
    variable: Poly<B>,
    generator: Operator<B>,
}

impl<B: OreAlgebra> Substitution<B> {
    fn function(&self, f: &Function<B>) -> Function<B> {
        f.map(|p| p.compose(&self.variable))
    }

    fn operator(&self, numerators: &[Poly<B>], denominator: &Poly<B>, limits: &Limits) -> Result<Operator<B>> {
        let (algebra, k) = (self.generator.algebra(), self.variable.field());
        let motion = k.largest(self.variable.coefficients());
        if self.variable != Polynomial::x(k) {
            let bits = numerators.iter().chain([denominator]).map(|p| cost::translation(&p.row(0), motion)).sum();
            limits.check_size(bits, "the operator in the new variable")?;
        }
        let moved = numerators.iter().map(|c| c.compose(&self.variable));
        let numerators = if self.generator == Operator::generator(algebra) {
            Operator::new(algebra, moved.collect())
        } else {
            moved.rev().try_fold(Operator::zero(algebra), |higher, c| {
                Ok(higher.multiply(&self.generator, limits)? + Operator::new(algebra, vec![c]))
            })?
        };
        let denominator = numerators.denominator() * denominator.compose(&self.variable);
        Ok(Operator::fraction(algebra, numerators.numerators().to_vec(), &denominator))
    }
}

/// The standard algebra for a rule, and x as a polynomial in its variable.
fn change_of_variable<K: Field>(rule: Rule<'_, K>) -> Result<(Standard<K>, Polynomial<K>)> {
    let (k, [offset, scale]) = (rule.field(), rule.affine_twist()?);
    let (x, sigma, delta) = (Polynomial::x(k), rule.sigma_of_x(), rule.delta_of_x());
    if rule.delta(&x.pow(2)) != (sigma + x) * delta {
        let symbol = rule.symbol();
        return Err(Error::invalid(format!(
            "{symbol} is no Ore algebra: delta(x*x) is not sigma(x)*delta(x) + delta(x)*x"
        )));
    }
    if let Some(fixed_point) = rule.fixed_point() {
        return Ok((Standard::QShift(QShift::new(k.clone(), scale)?), Polynomial::x(k).shift(&fixed_point)));
    }
    if !k.is_zero(&offset) {
        return Ok((Standard::Shift(Shift::new(k.clone())), Polynomial::x(k).scale(&offset)));
    }
    if rule.delta_of_x().is_zero() {
        let symbol = rule.symbol();
        return Err(Error::unsupported(format!("{symbol} commutes with x, so it does not reduce to D, S or Q")));
    }
    Ok((Standard::Differential(Differential::new(k.clone())), Polynomial::x(k)))
}

impl<A: OreAlgebra> StandardForm<A> {
    /// The reduction of `algebra`.
    ///
    /// # Errors
    /// [`ErrorKind::Unsupported`](crate::ErrorKind::Unsupported) if σ(x) is not of degree 1, or the generator commutes
    /// with x. [`ErrorKind::InvalidInput`](crate::ErrorKind::InvalidInput) if δ plainly breaks the Leibniz rule.
    pub fn new(algebra: &A) -> Result<Self> {
        let (k, (standard, x)) = (algebra.field(), change_of_variable(algebra.rule())?);
        let t = Polynomial::with_root(k, &x.coefficient(0)).scale(&k.reciprocal(&x.coefficient(1)));
        // The generator is constant + linear·G, where G is D or σ.
        let [constant, linear] = match algebra.rule().inner_factor() {
            Some(h) if h.is_zero() => [h, RationalFunction::one(k)],
            Some(h) => [-&h, h],
            None => [RationalFunction::zero(k), algebra.rule().delta_of_x().into()],
        };
        let solved = [-constant.over(&linear), RationalFunction::one(k).over(&linear)];
        let back = Substitution { variable: t, generator: Operator::from_rational_functions(algebra, &solved) };
        let in_t = [constant, linear].map(|f| f.map(|p| p.compose(&x)));
        let there = Substitution { variable: x, generator: Operator::from_rational_functions(&standard, &in_t) };
        Ok(Self { there, back })
    }

    /// `None` for an algebra that is that of D, S or Q as it stands.
    pub(crate) fn unless_standard(algebra: &A) -> Result<Option<Self>> {
        Ok(Some(Self::new(algebra)?).filter(|form| !form.is_identity()))
    }

    pub(crate) fn is_identity(&self) -> bool {
        self.there.variable == Polynomial::x(self.algebra().field())
            && self.there.generator == Operator::generator(self.algebra())
    }

    /// The algebra of D, S or Q.
    pub fn algebra(&self) -> &Standard<A::Field> {
        self.there.generator.algebra()
    }

    /// The standard algebra's variable, as a polynomial in x.
    pub fn variable(&self) -> &Polynomial<A::Field> {
        &self.back.variable
    }

    /// A function of x, written in the standard algebra's variable.
    pub fn function(&self, f: &RationalFunction<A::Field>) -> RationalFunction<A::Field> {
        self.there.function(f)
    }

    /// The inverse of [`function`](Self::function).
    pub fn restore_function(&self, f: &RationalFunction<A::Field>) -> RationalFunction<A::Field> {
        self.back.function(f)
    }

    /// The image of an operator.
    ///
    /// # Errors
    /// If it would pass a limit.
    pub fn operator(&self, operator: &Operator<A>, limits: &Limits) -> Result<Operator<Standard<A::Field>>> {
        self.there.operator(operator.numerators(), operator.denominator(), limits)
    }

    /// The inverse of [`operator`](Self::operator).
    ///
    /// # Errors
    /// If it would pass a limit.
    pub fn restore_operator(&self, operator: &Operator<Standard<A::Field>>, limits: &Limits) -> Result<Operator<A>> {
        self.back.operator(operator.numerators(), operator.denominator(), limits)
    }

    /// The image of an equation. Its solutions are the [images](Self::function) of the equation's.
    ///
    /// # Errors
    /// If it would pass a limit.
    pub fn equation(&self, equation: &Equation<A>, limits: &Limits) -> Result<Equation<Standard<A::Field>>> {
        let operator = self.operator(equation.operator(), limits)?;
        Ok(Equation::new(&operator, &self.function(&equation.right().clone().into())).primitive())
    }
}
