//! Recurrences from the crate's other objects: equations in S or Q, and bands.

use super::Recurrence;
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::formula::{Evaluator, Formula};
use crate::ore::{AlgebraExt, Equation, Operator, OreAlgebra, QShift, Scalar};
use crate::poly::{IntegerRoots, Polynomial};
use crate::solve::InitialValue;
use crate::toeplitz::Band;

impl Recurrence {
    /// The recurrence of an equation in S, where x is `n`, or in Q, where x is `qⁿ`.
    ///
    /// # Errors
    /// If the algebra is another, or the field's [generators](Field::generators) do not express the coefficients.
    ///
    /// # Example: solve a q-recurrence
    ///
    /// ```
    /// use indicial::closed_form::Recurrence;
    /// use indicial::prelude::*;
    ///
    /// let algebra = QShift::symbolic(Rationals);
    /// let recurrence = Recurrence::of_equation(Operator::parse(&algebra, "Q - (1 - q*x)")?, "n")?;
    /// let answer = recurrence.solve(algebra.field(), &Limits::default())?;
    /// assert_eq!(answer.basis[0].to_string(), "(q; q)_n");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    pub fn of_equation<A: OreAlgebra<Field: IntegerRoots>>(
        equation: impl Into<Equation<A>>,
        variable: &str,
    ) -> Result<Self> {
        let equation = equation.into();
        let rule = equation.operator().algebra().rule();
        let n = Formula::symbol(variable);
        let k = rule.field();
        let [offset, scale] = rule.affine_twist()?;
        let x = match rule.delta_of_x().is_zero() {
            true if k.is_one(&offset) && k.is_one(&scale) => n,
            true if k.is_zero(&offset) => Formula::element(k, &scale).pow(n),
            _ => return Err(Error::unsupported("a recurrence needs an equation in S or Q; see StandardForm")),
        };
        let polynomials = || equation.operator().numerators().iter().chain([equation.right()]);
        let evaluator = Evaluator::new(k, &Limits::default());
        let is_expressed =
            |c: &<A::Field as Field>::Element| evaluator.value(&Formula::element(k, c)).is_ok_and(|own| own == *c);
        if k.generators().iter().any(|(name, _)| name == variable)
            || !polynomials().flat_map(Polynomial::iter).all(is_expressed)
        {
            return Err(Error::unsupported(
                "the field's generators must express the coefficients, and differ from the index",
            ));
        }
        let recurrence =
            Self::new(variable, equation.operator().numerators().iter().map(|c| Formula::polynomial(c, &x)));
        Ok(recurrence.with_right_side(Formula::polynomial(equation.right(), &x)))
    }

    /// The recurrence for the values of a solution in Q at the points `c·baseⁿ`, and that point. The base is q or
    /// `1/q`. The `c` is 1 if it can be, and otherwise the place of the first of the `values`.
    ///
    /// # Errors
    /// As for [`of_equation`](Self::of_equation), or if the places of the values are not all of that form.
    ///
    /// # Example: count the steps of merge sort
    ///
    /// ```
    /// use indicial::closed_form::Recurrence;
    /// use indicial::prelude::*;
    /// use indicial::solve::InitialValue;
    ///
    /// let k = Rationals;
    /// let equation = Equation::parse(&QShift::new(k, k.integer(2))?, "T(2*x) = 2*T(x) + 2*x")?;
    /// let values = [InitialValue::new(0, k.one(), k.zero())];
    /// let (recurrence, _) = Recurrence::on_powers(&equation, &values, &k.integer(2), "n")?;
    /// let answer = recurrence.solve(&k, &Limits::default())?;
    /// assert_eq!(answer.solution().expect("the value picks one").to_string(), "n*2^n");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn on_powers<A: OreAlgebra<Field: IntegerRoots>>(
        equation: &Equation<A>,
        values: &[InitialValue<A::Field>],
        base: &Scalar<A>,
        variable: &str,
    ) -> Result<(Self, Formula)> {
        let algebra = equation.operator().algebra();
        let k = equation.operator().field();
        let [offset, q] = algebra.rule().affine_twist()?;
        if !k.is_zero(&offset) || values.iter().any(|value| value.derivative > 0 || k.is_zero(&value.point)) {
            return Err(Error::unsupported("this needs an equation in Q, and values of the solution away from 0"));
        }
        if *base != q && !k.is_one(&k.mul(base, &q)) {
            return Err(Error::invalid("the base must be q or 1/q"));
        }
        let exponent =
            |ratio: &Scalar<A>| Polynomial::with_root(k, ratio).power_roots(base).map(|mut roots| roots.pop());
        let c = match values.first() {
            Some(first) if exponent(&first.point)?.is_none() => first.point.clone(),
            _ => k.one(),
        };
        let mut coefficients = equation.operator().numerators().to_vec();
        let mut x = c.clone();
        // Against the direction of Q, the equation's x is its last point.
        if *base != q {
            coefficients.reverse();
            x = k.mul(&c, &k.pow(base, equation.operator().ord() as u64));
        }
        let algebra = QShift::new(k.clone(), base.clone())?;
        let dilated = Operator::new(&algebra, coefficients.iter().map(|p| p.dilate(&x)).collect());
        let right = equation.right().dilate(&x).into();
        let mut recurrence = Self::of_equation(Equation::new(&dilated, &right), variable)?;
        for InitialValue { point, value, .. } in values {
            let apart = || Error::unsupported("the places of the values do not differ by powers of q");
            recurrence =
                recurrence.with_value(exponent(&k.quotient(point, &c))?.ok_or_else(apart)?, Formula::element(k, value));
        }
        Ok((recurrence, Formula::element(k, &c) * Formula::element(k, base).pow(Formula::symbol(variable))))
    }

    /// The recurrence of a band's leading minors from `D(0) = 1` on, with their first values.
    ///
    /// # Errors
    /// As for [`of_equation`](Self::of_equation), or if a limit is passed.
    ///
    /// # Example: find the determinant of the second difference matrix
    ///
    /// ```
    /// use indicial::closed_form::Recurrence;
    /// use indicial::prelude::*;
    /// use indicial::toeplitz::Band;
    ///
    /// let (k, limits) = (Rationals, Limits::default());
    /// let band = Band::new(&k, [-1, 2, -1].map(|t| k.integer(t)).into(), 1)?;
    /// let answer = Recurrence::of_minors(&band, "p", &limits)?.solve(&k, &limits)?;
    /// assert_eq!(answer.solution().expect("the coefficients are constant").to_string(), "p + 1");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn of_minors<K: IntegerRoots>(band: &Band<K>, variable: &str, limits: &Limits) -> Result<Self> {
        let operator = band.recurrence(limits)?;
        let minors = band.minors(operator.ord().saturating_sub(1), limits)?;
        let mut recurrence = Self::of_equation(&operator, variable)?.holding_from(0).with_value(0, 1);
        for (minor, order) in minors.iter().zip(1_i64..) {
            recurrence = recurrence.with_value(order, Formula::element(operator.field(), minor));
        }
        Ok(recurrence)
    }
}
