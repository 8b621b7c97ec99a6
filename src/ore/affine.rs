//! Algebras whose twist is `x → a·x + b`, besides those of D, S and Q.

use super::{OreAlgebra, Reducible};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;
use crate::tower::RationalFunctions;

fn is_parameter<K: Field>(k: &K, symbol: &str) -> bool {
    k.generators().iter().any(|(name, _)| name == symbol)
}

/// Text with a generator of any other name would not read back, or would read as another operator.
fn require_free_name<K: Field>(k: &K, symbol: &str) -> Result<()> {
    let is_name = symbol.starts_with(char::is_alphabetic) && symbol.chars().all(char::is_alphanumeric);
    if is_name && !["x", "y"].contains(&symbol) && !is_parameter(k, symbol) {
        return Ok(());
    }
    Err(Error::invalid(format!("the generator needs a name of its own, of letters and digits, not {symbol:?}")))
}

/// The algebra with any `σ(x) = a·x + b` and any polynomial `δ(x)`, which settle σ and δ.
///
/// # Example: solve an equation in the divided difference for `x → 2x + 1`
///
/// ```
/// use indicial::algebras::AffineAlgebra;
/// use indicial::prelude::*;
///
/// let poly = |coefficients| Polynomial::from_integers(&Rationals, coefficients);
/// let algebra = AffineAlgebra::new("T", poly(&[1, 2][..]), poly(&[1]))?;
/// let equation = Equation::parse(&algebra, "T*y = 3*x + 1")?;
/// let solutions = solve::rational(&equation, &Limits::default())?;
/// assert_eq!(solutions.particular.found().unwrap().to_string(), "x^2");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct AffineAlgebra<K: Field> {
    symbol: std::sync::Arc<str>,
    sigma_of_x: Polynomial<K>,
    delta_of_x: Polynomial<K>,
}

impl<K: Field> AffineAlgebra<K> {
    /// The algebra with the rule `∂·x = sigma_of_x·∂ + delta_of_x`, whose generator is written `symbol`.
    ///
    /// # Errors
    /// If `sigma_of_x` is not of degree 1, the two lie over different fields, or `symbol` is not a name of its own.
    pub fn new(symbol: &str, sigma_of_x: Polynomial<K>, delta_of_x: Polynomial<K>) -> Result<Self> {
        if sigma_of_x.degree() != Some(1) {
            return Err(Error::invalid(format!("sigma(x) must be a*x + b with a nonzero a, not {sigma_of_x}")));
        }
        if sigma_of_x.field() != delta_of_x.field() {
            return Err(Error::invalid("sigma(x) and delta(x) lie over different fields"));
        }
        require_free_name(sigma_of_x.field(), symbol)?;
        Ok(Self::of_rule(symbol, sigma_of_x, delta_of_x))
    }

    /// As `new`, for any `sigma_of_x` that is not constant.
    pub(crate) fn of_rule(symbol: &str, sigma_of_x: Polynomial<K>, delta_of_x: Polynomial<K>) -> Self {
        Self { symbol: symbol.into(), sigma_of_x, delta_of_x }
    }
}

impl<K: Field> OreAlgebra for AffineAlgebra<K> {
    type Field = K;

    fn field(&self) -> &K {
        self.sigma_of_x.field()
    }

    fn symbol(&self) -> &str {
        &self.symbol
    }

    fn sigma(&self, p: &Polynomial<K>) -> Polynomial<K> {
        p.compose(&self.sigma_of_x)
    }

    fn delta(&self, p: &Polynomial<K>) -> Polynomial<K> {
        match &self.sigma_of_x - Polynomial::x(self.field()) {
            _ if self.delta_of_x.is_zero() => self.delta_of_x.clone(),
            movement if movement.is_zero() => p.derivative() * &self.delta_of_x,
            movement => (self.sigma(p) - p).quotient(&movement) * &self.delta_of_x,
        }
    }
}

/// Differential operators in Euler's generator `theta`, which is x·d/dx.
///
/// # Example: write Bessel's equation in θ
///
/// ```
/// use indicial::algebras::Euler;
/// use indicial::prelude::*;
///
/// let bessel = Operator::parse(&Euler::new(Rationals), "x^2*y'' + x*y' + (x^2 - 4)*y")?;
/// assert_eq!(bessel.to_string(), "theta^2 + x^2 - 4");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Euler<K>(K);

impl<K: Field> Euler<K> {
    /// The operators in θ over `field`.
    pub const fn new(field: K) -> Self {
        Self(field)
    }
}

impl<K: Field> OreAlgebra for Euler<K> {
    type Field = K;

    fn field(&self) -> &K {
        &self.0
    }

    fn symbol(&self) -> &str {
        if is_parameter(&self.0, "theta") { "θ" } else { "theta" }
    }

    fn sigma(&self, p: &Polynomial<K>) -> Polynomial<K> {
        p.clone()
    }

    fn delta(&self, p: &Polynomial<K>) -> Polynomial<K> {
        p.derivative().times_x_power(1)
    }
}

/// Difference operators: the generator `Delta` takes f(x) to f(x + 1) - f(x).
///
/// # Example: sum the odd numbers
///
/// ```
/// use indicial::algebras::ForwardDifference;
/// use indicial::bases::Adapted;
/// use indicial::prelude::*;
///
/// let equation = Equation::parse(&ForwardDifference::new(Rationals), "Delta*y = 2*x + 1")?;
/// let solutions = solve::polynomial(&equation, &Adapted(Falling), &Limits::default())?;
/// assert_eq!(solutions.particular.found().unwrap().to_string(), "x^2");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ForwardDifference<K>(K);

impl<K: Field> ForwardDifference<K> {
    /// The operators in Δ over `field`.
    pub const fn new(field: K) -> Self {
        Self(field)
    }
}

impl<K: Field> OreAlgebra for ForwardDifference<K> {
    type Field = K;

    fn field(&self) -> &K {
        &self.0
    }

    fn symbol(&self) -> &str {
        if is_parameter(&self.0, "Delta") { "Δ" } else { "Delta" }
    }

    fn sigma(&self, p: &Polynomial<K>) -> Polynomial<K> {
        p.shift(&self.0.one())
    }

    fn delta(&self, p: &Polynomial<K>) -> Polynomial<K> {
        self.sigma(p) - p
    }
}

/// Shifts by any step: the generator `T` is x → x + h.
///
/// # Example: find the rational solutions of an equation with the step 1/2
///
/// ```
/// use indicial::algebras::StepShift;
/// use indicial::prelude::*;
///
/// let algebra = StepShift::new(Rationals, BigRational::new(1.into(), 2.into()))?;
/// let equation = Equation::parse(&algebra, "(2*x + 1)*y(x + 1/2) = 2*x*y(x)")?;
/// assert_eq!(solve::rational(&equation, &Limits::default())?.basis[0].to_string(), "1/x");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct StepShift<K: Field> {
    field: K,
    step: K::Element,
}

impl<K: Field> StepShift<K> {
    /// The operators over `field` whose generator adds `step` to x.
    ///
    /// # Errors
    /// If `step` is zero, or the field has a parameter `T`.
    pub fn new(field: K, step: K::Element) -> Result<Self> {
        require_free_name(&field, "T")?;
        if field.is_zero(&step) { Err(Error::invalid("the step must not be zero")) } else { Ok(Self { field, step }) }
    }

    /// The step h.
    pub fn step(&self) -> &K::Element {
        &self.step
    }
}

impl<K: Field> OreAlgebra for StepShift<K> {
    type Field = K;

    fn field(&self) -> &K {
        &self.field
    }

    fn symbol(&self) -> &str {
        "T"
    }

    fn sigma(&self, p: &Polynomial<K>) -> Polynomial<K> {
        p.shift(&self.step)
    }

    fn delta(&self, _: &Polynomial<K>) -> Polynomial<K> {
        Polynomial::zero(&self.field)
    }
}

/// Operators in Jackson's q-derivative `J`, which takes f(x) to (f(qx) - f(x))/((q - 1)·x).
///
/// # Example: expand the q-exponential
///
/// ```
/// use indicial::algebras::Jackson;
/// use indicial::prelude::*;
///
/// let algebra = Jackson::symbolic(Rationals);
/// let solutions = solve::power_series(&Operator::parse(&algebra, "J - 1")?, &Power, &Limits::default())?;
/// assert_eq!(solutions.basis[0].coefficients(3)?[2].format("q"), "1/(q + 1)");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Jackson<K: Field> {
    field: K,
    q: K::Element,
}

impl<K: Field> Jackson<K> {
    /// The operators over `field`, for an element `q` of it.
    ///
    /// # Errors
    /// If `q` is 0 or 1, or the field has a parameter `J`.
    pub fn new(field: K, q: K::Element) -> Result<Self> {
        require_free_name(&field, "J")?;
        if field.is_zero(&q) || field.is_one(&q) {
            return Err(Error::invalid("q must be neither 0 nor 1"));
        }
        Ok(Self { field, q })
    }

    /// The value of q.
    pub fn q(&self) -> &K::Element {
        &self.q
    }

    /// `1/(q - 1)`.
    pub(crate) fn scale(&self) -> K::Element {
        self.field.reciprocal(&self.field.sub(&self.q, &self.field.one()))
    }
}

impl<K: Field> Jackson<RationalFunctions<K>> {
    /// The operators over K(q), where q is a symbol.
    pub fn symbolic(base: K) -> Self {
        let field = RationalFunctions::new(base, "q");
        Self { q: field.generator(), field }
    }
}

impl<K: Field> OreAlgebra for Jackson<K> {
    type Field = K;

    fn field(&self) -> &K {
        &self.field
    }

    fn symbol(&self) -> &str {
        "J"
    }

    fn sigma(&self, p: &Polynomial<K>) -> Polynomial<K> {
        p.dilate(&self.q)
    }

    fn delta(&self, p: &Polynomial<K>) -> Polynomial<K> {
        (self.sigma(p) - p).over_x_power(1).scale(&self.scale())
    }
}

impl<K: Field> Reducible for AffineAlgebra<K> {}
impl<K: Field> Reducible for Euler<K> {}
impl<K: Field> Reducible for ForwardDifference<K> {}
impl<K: Field> Reducible for StepShift<K> {}
impl<K: Field> Reducible for Jackson<K> {}
