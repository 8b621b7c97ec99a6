//! One solution of a differential equation, and its values.

use std::cmp::Ordering;

use super::boundary::Boundary;
use super::exact::{Exact, local_variable, require_numbers};
use super::initial::{self, value_name};
use super::path::{Path, require_point};
use super::precision::precise;
use super::precision::{self, Significant, refine};
use super::route::{Route, bases, continued};
use super::site::{BasisMember, Site, place_name};
use super::summation::{Effort, Method};
use crate::ball::matrix::Column;
use crate::ball::{ComplexBall, Magnitude};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::formula::{Enclosures, Formula};
use crate::ode::DifferentialEquation;

/// The solution that some values pick, of an equation whose coefficients and right side are rational functions.
///
/// # Example: continue the logarithm to -1, above its singular point
///
/// ```
/// use indicial::numeric::Solution;
/// use indicial::syntax::{Input, Notation};
/// use indicial::Limits;
///
/// let limits = Limits::default();
/// let equation = Input::read("x*y' = 1, y(1) = 0", &Notation::default(), &limits)?.differential_equation()?;
/// let value = Solution::new(&equation, &limits)?.evaluate(&["I".parse()?, (-1).into()], 20)?.ball;
/// assert_eq!(value.to_decimal(20).unwrap().centre(), "3.14159265358979323846*I");
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) exact: Exact,
    start: Formula,
    given: Given,
    is_choice: bool,
    pub(super) method: Option<Method>,
}

type Absent = Vec<(BasisMember, ComplexBall)>;

#[derive(Clone, Debug)]
enum Given {
    Coordinates(Vec<Formula>),
    Boundary(Boundary),
}

/// The value of a [`Solution`] at the end of a path.
///
/// # Example: pass a pole, which has no branch
///
/// ```
/// use indicial::numeric::Solution;
/// use indicial::syntax::{Input, Notation};
/// use indicial::Limits;
///
/// let limits = Limits::default();
/// let equation = Input::read("(1 - x)*y' = y, y(0) = 1", &Notation::default(), &limits)?.differential_equation()?;
/// let value = Solution::new(&equation, &limits)?.evaluate(&[3.into()], 5)?;
/// assert_eq!((value.ball.to_decimal(5).unwrap().real.as_str(), &value.passed[..]), ("-0.500000", &["1".to_owned()][..]));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Value {
    /// It holds the value, which at a singular point is the limit.
    pub ball: ComplexBall,
    /// The singular points on the path. The ball holds the value whichever side of them is taken.
    pub passed: Vec<String>,
    /// At a singular end, the members of the basis that have no limit, where the solution's coordinate is a ball around 0.
    /// No ball can prove that it is 0. If one of them is not, the solution has no limit; otherwise the ball holds it.
    pub assumed_absent: Vec<(BasisMember, ComplexBall)>,
}

impl Solution {
    /// The solution with the values of the equation. They are all at one point, which may be a regular singular one, or
    /// else they are boundary values at ordinary points, which are joined by straight lines to the first.
    ///
    /// # Errors
    /// If a parameter is left; if the values are too few or impossible; if the equation is not rational, or its point is
    /// an irregular singular one; or if a limit is passed.
    pub fn new(equation: &DifferentialEquation, limits: &Limits) -> Result<Self> {
        Self::of_unknown(equation, "y", limits)
    }

    /// The same, with this name for the solution in messages.
    pub(crate) fn of_unknown(equation: &DifferentialEquation, unknown: &str, limits: &Limits) -> Result<Self> {
        let values = equation.values();
        require_numbers(
            equation.sides().iter().chain(values.iter().flat_map(|(_, point, value)| [point, value])),
            equation.variable(),
        )?;
        let exact = Exact::new(equation, limits)?;
        for (derivative, point, value) in &values {
            require_point(point, &exact.variable)?;
            require_value(value, &exact.variable)?;
            if point.is_infinite() && (*derivative > 0 || values.len() > 1) {
                return Err(Error::unsupported(
                    "at infinity, only the limit itself is taken; give the --coordinates there",
                ));
            }
        }
        let start = values.first().map_or_else(|| 0.into(), |(_, point, _)| point.clone());
        let mut solution = Self::at(exact, start, Vec::new());
        let order = solution.exact.order();
        if order == 0 {
            return solution.without_derivatives(&values);
        }
        if values.is_empty() {
            let wanted = Vec::from_iter((0..order).map(|i| value_name(unknown, i, &Formula::symbol("a"))));
            return Err(Error::invalid(format!(
                "there are no initial values: give {} for a point a",
                wanted.join(", ")
            )));
        }
        if values.iter().any(|(_, point, _)| *point != solution.start && !(point - &solution.start).expand().is_zero())
        {
            return Ok(Self { given: Given::Boundary(Boundary::new(&solution.exact, values)?), ..solution });
        }
        let values = Vec::from_iter(values.into_iter().map(|(derivative, _, value)| (derivative, value)));
        let found = initial::coordinates(&solution.exact, unknown, &solution.start, &values)?;
        (solution.given, solution.is_choice) = (Given::Coordinates(found.values), found.is_choice);
        Ok(solution)
    }

    /// The solution with these coordinates in the [Frobenius basis](BasisMember) at a point, which may be infinite. For
    /// a right side, the particular solution whose coordinates are all 0 is added. The equation's values are not used.
    ///
    /// # Example: pick √x, which no value at 0 can
    ///
    /// ```
    /// use indicial::numeric::Solution;
    /// use indicial::ode::DifferentialEquation;
    /// use indicial::{Limits, formula::Formula};
    ///
    /// let equation = DifferentialEquation::new("x", [(-1).into(), Formula::symbol("x") * 2]);
    /// let root = Solution::with_coordinates(&equation, &0.into(), &[1.into()], &Limits::default())?;
    /// assert_eq!(root.evaluate(&[2.into()], 10)?.ball.to_decimal(10).unwrap().real, "1.4142135624");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a parameter is left, the coordinates are not as many as the order, or the equation is not rational.
    pub fn with_coordinates(
        equation: &DifferentialEquation,
        point: &Formula,
        coordinates: &[Formula],
        limits: &Limits,
    ) -> Result<Self> {
        let exact = Exact::new(equation, limits)?;
        require_point(point, &exact.variable)?;
        coordinates.iter().try_for_each(|value| require_value(value, &exact.variable))?;
        if coordinates.len() != exact.order() {
            let (count, order) = (coordinates.len(), exact.order());
            return Err(Error::invalid(format!(
                "an equation of order {order} takes {order} coordinate(s), not {count}"
            )));
        }
        Ok(Self::at(exact, point.clone(), coordinates.to_vec()))
    }

    /// The solution at 0 whose coefficient of each whole power is given, and which has no other terms.
    pub(crate) fn of_series(
        equation: &DifferentialEquation,
        coefficient: &mut dyn FnMut(i64) -> Result<Formula>,
        limits: &Limits,
    ) -> Result<Self> {
        let exact = Exact::new(equation, limits)?;
        let mut coordinates = vec![Formula::from(0); exact.order()];
        for (position, exponent) in Site::at(&exact, &0.into())?.powers() {
            coordinates[position] = coefficient(exponent)?;
        }
        Ok(Self::at(exact, 0.into(), coordinates))
    }

    fn at(exact: Exact, start: Formula, coordinates: Vec<Formula>) -> Self {
        Self { exact, start, given: Given::Coordinates(coordinates), is_choice: false, method: None }
    }

    fn without_derivatives(self, values: &[(usize, Formula, Formula)]) -> Result<Self> {
        match values {
            [] => Ok(self),
            _ => Err(Error::invalid("an equation without derivatives takes no initial values")),
        }
    }

    /// The point of the first value, where every path begins.
    pub fn start(&self) -> &Formula {
        &self.start
    }

    /// Whether other solutions have the same values at the singular start. This one is the power series among them, or
    /// has as few other terms as the right side allows.
    pub fn is_chosen_as_series(&self) -> bool {
        self.is_choice
    }

    pub(super) fn effort(&self, bits: usize) -> Effort<'_> {
        Effort { bits, method: self.method, limits: &self.exact.limits }
    }

    pub(super) fn path(&self, vertices: &[Formula]) -> Result<Path<'_>> {
        let mut path = Path::new(&self.exact, &[std::slice::from_ref(&self.start), vertices].concat())?;
        if let Given::Coordinates(values) = &self.given {
            path.unused = (0..values.len()).filter(|&position| values[position].is_zero()).collect();
        }
        Ok(path)
    }

    /// The coordinates at the start, and the weight of a right side.
    fn coordinates(&self, bits: usize) -> Result<Option<Column>> {
        let values = match &self.given {
            Given::Coordinates(values) => values,
            Given::Boundary(boundary) => return boundary.coordinates(&self.exact, self.effort(bits)),
        };
        let mut enclosures = Enclosures::new(bits + 16);
        let mut coordinates = values.iter().map(|value| enclosures.of(value)).collect::<Result<Column>>()?;
        coordinates.extend(self.exact.has_right_side().then_some(ComplexBall::ONE));
        Ok(Some(coordinates))
    }

    /// The value at the last of the points, after the straight lines from the start through all of them. Its radius is
    /// below `10^-digits·max(1, |value|)`, and mostly below `10^-digits·|value|`.
    ///
    /// The last point may be a regular singular one, `oo` or `-oo`.
    ///
    /// # Errors
    /// [`InvalidInput`](crate::ErrorKind::InvalidInput) if the path meets a singular point whose side matters, or turns at
    /// one; [`Undefined`](crate::ErrorKind::Undefined) if the solution has no finite limit at the end;
    /// [`Unsupported`](crate::ErrorKind::Unsupported) at an irregular singular end; or if a limit is passed.
    pub fn evaluate(&self, path: &[Formula], digits: usize) -> Result<Value> {
        match self.exact.order() {
            0 => self.rational_value(path.last().unwrap_or(&self.start), digits),
            _ => Ok(self.evaluate_along(&self.path(path)?, digits)?.0),
        }
    }

    /// The same, with the precision that it took.
    pub(super) fn evaluate_along(&self, path: &Path<'_>, digits: usize) -> Result<(Value, usize)> {
        let attempt = |bits: usize| {
            let (value, absent) = precise!(self.attempt(path, bits)?);
            let balls = [value].into_iter().chain(absent.iter().map(|(_, coordinate)| coordinate.clone()));
            Ok(Some((balls.collect(), (absent, bits))))
        };
        let (mut balls, (assumed_absent, bits)) = refine(digits, Significant::All, &self.exact.limits, attempt)?;
        Ok((Value { ball: balls.remove(0), passed: path.passed(), assumed_absent }, bits))
    }

    /// The value and what it takes for absent, with one precision.
    pub(super) fn attempt(&self, path: &Path<'_>, bits: usize) -> Result<Option<(ComplexBall, Absent)>> {
        let (coordinates, [_, basis]) = match &path.geometry {
            None => precise!(continued(path, vec![precise!(self.coordinates(bits)?)], self.effort(bits))?),
            Some(geometry) => {
                let route = precise!(Route::plan((path, geometry), 1, Magnitude::INFINITE, self.effort(bits))?);
                (route.follow(vec![precise!(self.start_for(&route)?)], true)?, bases(&route))
            }
        };
        match &path.sites[1] {
            None => Ok(Some((coordinates[0][0].clone(), Vec::new()))),
            Some(site) => self.limit(site, &basis, &coordinates[0], bits).map(Some),
        }
    }

    /// The coordinates, with the bits that the first series may lose.
    pub(super) fn start_for(&self, route: &Route<'_>) -> Result<Option<Column>> {
        self.coordinates(route.effort.bits + route.effort.budget())
    }

    fn rational_value(&self, point: &Formula, digits: usize) -> Result<Value> {
        require_point(point, &self.exact.variable)?;
        let (scalars, equation) = self.exact.moved_to(point)?;
        let [numerator, denominator] =
            [equation.right(), equation.operator().leading()].map(|p| scalars.formula(&p.coefficient(0)));
        if denominator.is_zero() {
            return Err(Error::undefined(format!("the solution has no finite limit at {}", place_name(point))));
        }
        let ball = precision::constant(&(numerator / denominator), digits, &self.exact.limits)?;
        Ok(Value { ball, passed: Vec::new(), assumed_absent: Vec::new() })
    }

    /// The constant term at a singular point. The first term of each member has the coordinate as its coefficient in the
    /// solution, so a limit exists exactly if the coordinates of the members without one are 0.
    fn limit(
        &self,
        site: &Site,
        basis: &[BasisMember],
        coordinates: &Column,
        bits: usize,
    ) -> Result<(ComplexBall, Absent)> {
        let no_limit = |reason: String| {
            Error::undefined(format!("the solution has no finite limit at {}: {reason}", place_name(&site.point)))
        };
        let forced =
            site.particular_limit.as_ref().ok_or_else(|| no_limit("the right side makes it grow".to_owned()))?;
        let (mut value, mut absent) = (forced.enclose(bits)?, Vec::new());
        for (member, coordinate) in basis.iter().zip(coordinates).filter(|(_, coordinate)| !coordinate.is_zero()) {
            match member.exponent.re.sign() {
                Some(Ordering::Greater) => {}
                _ if member.exponent.is_zero() && member.log_power == 0 => value = value + coordinate,
                _ if coordinate.contains_zero() => absent.push((member.clone(), coordinate.clone())),
                Some(_) => {
                    let term = member.first_term(&local_variable(&self.exact.variable, &site.point));
                    return Err(no_limit(format!("it has a term in {term}")));
                }
                None => value = ComplexBall::UNKNOWN,
            }
        }
        Ok((value, absent))
    }
}

fn require_value(value: &Formula, variable: &str) -> Result<()> {
    if value.contains(variable) {
        return Err(Error::invalid(format!("{variable} is the variable, so it cannot stand in a value")));
    }
    if value.any(&Formula::is_infinite) {
        return Err(Error::unsupported("a value must be finite"));
    }
    require_numbers([value], variable)
}
