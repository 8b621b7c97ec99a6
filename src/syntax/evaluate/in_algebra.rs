//! An input as an operator, an equation or initial values of a chosen algebra.

use super::coefficient::series_and_shifts;
use super::functions::Expansion;
use super::operators::{Sparse, Value};
use super::{Builder, Operators, evaluate};
use crate::control::Limit;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::induction::SeriesEquation;
use crate::ore::{AlgebraExt, Equation, Operator, OreAlgebra, Scalar};
use crate::poly::IntegerRoots;
use crate::series::{End, Series};
use crate::solve::InitialValue;
use crate::syntax::Input;
use crate::syntax::roles::{Shape, Term};
use crate::tower::RationalFunction;

impl Input {
    pub(super) fn operators<'a, A: OreAlgebra>(&'a self, algebra: &'a A) -> Operators<'a, A::Field> {
        let mut builder = Operators::new(algebra.rule(), &self.limits);
        builder.commutative = self.commutative;
        builder
    }

    /// Whether a side is applied to an unknown that the input does not show.
    pub(super) fn is_operator(&self, side: usize) -> bool {
        let is_first_of_order_zero = || side == 0 && !self.sides.iter().any(Term::has_generator);
        !self.sides.iter().any(Term::has_unknown) && (self.sides[side].has_generator() || is_first_of_order_zero())
    }

    /// The equation as `applied·y + free = 0`.
    fn linear_form<K: Field>(&self, builder: &Operators<'_, K>) -> Result<[Sparse<K>; 2]> {
        let mut values = Vec::new();
        for (i, side) in self.sides.iter().enumerate() {
            let mut value = evaluate(builder, side)?;
            if self.is_operator(i) {
                value = Value { applied: Some(value.free), free: Sparse::new() };
            }
            values.push((i > 0, value));
        }
        let Value { applied, free } = builder.sum(values)?;
        Ok([applied.unwrap_or_default(), free])
    }

    /// The equation with backward shifts moved up to shift 0: coefficients, right side, and the steps moved.
    fn moved_up<K: Field>(&self, builder: &Operators<'_, K>) -> Result<([Sparse<K>; 2], i64)> {
        let [applied, free] = self.linear_form(builder)?;
        let steps = -applied
            .keys()
            .next()
            .copied()
            .ok_or_else(|| Error::invalid("the operator is zero: all its terms cancel"))?
            .min(0);
        self.limits.check(Limit::Order, applied.keys().next_back().map_or(0, |top| top + steps), "the order")?;
        let Value { applied, free } =
            builder.act(&builder.generator_power(steps)?, Value { applied: Some(applied), free })?;
        Ok(([applied.unwrap_or_default(), free], steps))
    }

    /// The operator as it is written, denominators included.
    ///
    /// # Example: multiply out a product of operators
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("(D - x)(D + x)", &Notation::default(), &Limits::default())?;
    /// assert_eq!(input.operator(&Differential::new(Rationals))?.to_string(), "D^2 - x^2 + 1");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the input has a right side, initial values or backward shifts, or does not fit the algebra.
    pub fn operator<A: OreAlgebra>(&self, algebra: &A) -> Result<Operator<A>> {
        Ok(to_operator(algebra, &self.as_operator(&self.operators(algebra))?))
    }

    fn as_operator<K: Field>(&self, builder: &Operators<'_, K>) -> Result<Sparse<K>> {
        self.reject_values()?;
        let [applied, free] = self.linear_form(builder)?;
        if !free.is_empty() {
            return Err(Error::invalid("expected an operator or a homogeneous equation, without a right side"));
        }
        if applied.keys().any(|&power| power < 0) {
            return Err(Error::invalid("an operator cannot have backward shifts; normalize moves them up"));
        }
        Ok(applied)
    }

    pub(crate) fn reject_values(&self) -> Result<()> {
        self.values
            .first()
            .map_or(Ok(()), |[place, _]| Err(Error::invalid("initial values have no use here").at(&place.span)))
    }

    /// The equation, with denominators cleared and backward shifts moved up to shift 0.
    ///
    /// # Example: bring a recurrence into the standard form
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("h(n) = h(n-1) + 1/n", &Notation::default(), &Limits::default())?;
    /// let equation = input.equation(&Shift::new(Rationals))?;
    /// assert_eq!([equation.operator().format("n"), equation.right().format("n")], ["(n + 1)*S - n - 1", "1"]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the input is not linear, is zero, has series coefficients, does not fit the algebra, or passes a limit.
    pub fn equation<A: OreAlgebra>(&self, algebra: &A) -> Result<Equation<A>> {
        let ([applied, free], _) = self.moved_up(&self.operators(algebra))?;
        Ok(Equation::new(&to_operator(algebra, &applied), &-to_operator(algebra, &free).coefficient(0)))
    }

    /// The equation with series coefficients, expanded at `end` in powers of `x - centre`.
    ///
    /// # Example: expand the coefficient 1/x about the point 1
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("y' + y/x = exp(x - 1)", &Notation::default(), &Limits::default())?;
    /// let equation = input.series_equation(&Differential::new(Rationals), End::Ascending, &Rationals.one())?;
    /// assert_eq!(equation.coefficients()[0].coefficients(4)?, [1, -1, 1, -1].map(|c| Rationals.integer(c)));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`equation`](Self::equation), and if a function has no expansion with exact coefficients there.
    pub fn series_equation<A>(
        &self,
        algebra: &A,
        end: End,
        centre: &<A::Field as Field>::Element,
    ) -> Result<SeriesEquation<A>>
    where
        A: OreAlgebra<Field: IntegerRoots>,
    {
        let ([applied, free], _) = self.moved_up(&self.expander(algebra, end, centre)?)?;
        let right = free.get(&0).map(|c| -c.series(algebra.field(), end));
        Ok(SeriesEquation::new(algebra, to_series(algebra.field(), &applied, end), right))
    }

    /// The [operator](Self::operator) as it is written, with its coefficients expanded in the same way. It can be a
    /// factor of a product.
    ///
    /// # Example: get the indicial polynomial of a square without multiplying
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let (algebra, end) = (Differential::new(Rationals), End::Ascending);
    /// let input = Input::read("sin(x)*D - 1", &Notation::default(), &Limits::default())?;
    /// let indicial = input.series_operator(&algebra, end, &Rationals.zero())?.indicial(&Power, end)?;
    /// assert_eq!(indicial.product(&indicial).to_string(), "n^2 - 2*n + 1");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`operator`](Self::operator) and [`series_equation`](Self::series_equation).
    pub fn series_operator<A>(
        &self,
        algebra: &A,
        end: End,
        centre: &<A::Field as Field>::Element,
    ) -> Result<SeriesEquation<A>>
    where
        A: OreAlgebra<Field: IntegerRoots>,
    {
        let applied = self.as_operator(&self.expander(algebra, end, centre)?)?;
        Ok(SeriesEquation::new(algebra, to_series(algebra.field(), &applied, end), None))
    }

    fn expander<'a, A>(&'a self, algebra: &'a A, end: End, centre: &Scalar<A>) -> Result<Operators<'a, A::Field>>
    where
        A: OreAlgebra<Field: IntegerRoots>,
    {
        let [offset, _] = algebra.rule().affine_twist()?;
        if !algebra.field().is_zero(&offset) {
            return Err(series_and_shifts());
        }
        Equation::from(&Operator::generator(algebra)).translate(centre)?;
        let mut builder = self.operators(algebra);
        builder.expansion = Some(Expansion::new(end, centre.clone()));
        Ok(builder)
    }

    /// The initial values that came with the equation.
    ///
    /// # Example: read the data of an initial value problem
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("y'' + y = 0, y(0) = 2, y'(0) = 3", &Notation::default(), &Limits::default())?;
    /// let slope = &input.initial_values(&Differential::new(Rationals))?[1];
    /// assert_eq!((slope.derivative, &slope.point, &slope.value), (1, &Rationals.zero(), &Rationals.integer(3)));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If a place or a value is not a constant of the field.
    pub fn initial_values<A: OreAlgebra>(&self, algebra: &A) -> Result<Vec<InitialValue<A::Field>>> {
        let builder = self.operators(algebra);
        let value = |[place, value]: &[Term; 2]| -> Result<InitialValue<A::Field>> {
            let Shape::Unknown(order, Some(point)) = &place.shape else { unreachable!("only places are stored") };
            let point: Scalar<A> = builder.scalar(point)?;
            Ok(InitialValue::new(self.limits.check(Limit::Order, *order, "the order")?, point, builder.scalar(value)?))
        };
        self.values.iter().map(value).collect()
    }

    /// The least value of the variable for which [`equation`](Self::equation) is said to hold, as after `for n >= 2`.
    ///
    /// # Example: follow a range as the shifts move up
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("a(n) = a(n-1) + a(n-2) for n >= 5", &Notation::default(), &Limits::default())?;
    /// // The equation is a(n + 2) = a(n + 1) + a(n).
    /// assert_eq!(input.holds_from(&Shift::new(Rationals))?, Some(3));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`equation`](Self::equation).
    pub fn holds_from<A: OreAlgebra>(&self, algebra: &A) -> Result<Option<i64>> {
        self.holds_from.map(|bound| Ok(bound - self.moved_up(&self.operators(algebra))?.1)).transpose()
    }
}

fn to_series<K: Field>(k: &K, sparse: &Sparse<K>, end: End) -> Vec<Series<K>> {
    let series = |power| sparse.get(&power).map_or_else(|| Series::finite(k, end, 0, Vec::new()), |c| c.series(k, end));
    (0..=sparse.keys().next_back().copied().unwrap_or(0)).map(series).collect()
}

fn to_operator<A: OreAlgebra>(algebra: &A, sparse: &Sparse<A::Field>) -> Operator<A> {
    let k = algebra.field();
    let coefficient = |power| sparse.get(&power).and_then(|c| c.exact(k)).unwrap_or_else(|| RationalFunction::zero(k));
    let coefficients: Vec<_> = (0..=sparse.keys().next_back().copied().unwrap_or(0)).map(coefficient).collect();
    Operator::from_rational_functions(algebra, &coefficients)
}
