//! Connection and monodromy matrices, and the singular points around which they are taken.

use super::exact::Exact;
use super::path::Path;
use super::precision::precise;
use super::precision::{Significant, refine};
use super::route::continued;
use super::site::{BasisMember, in_order};
use super::summation::Effort;
use crate::ball::{ComplexBall, matrix};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::ode::DifferentialEquation;

/// What becomes of a basis along a path. See [`transition`].
///
/// # Example: rotate the basis cos, sin by one radian
///
/// ```
/// use indicial::ode::DifferentialEquation;
/// use indicial::{Limits, numeric};
///
/// let equation = DifferentialEquation::new("x", [1, 0, 1]);
/// let rotation = numeric::transition(&equation, &[0.into(), 1.into()], 5, &Limits::default())?;
/// assert_eq!(rotation.matrix[1][0].to_decimal(5).unwrap().real, "-0.841471");
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transition {
    /// The rows of the matrix. Column j holds the coordinates, in the basis `to`, of member j of `from` after it has been
    /// continued. So the matrix of one path after another is the later one times the earlier one.
    pub matrix: Vec<Vec<ComplexBall>>,
    /// The basis at the start.
    pub from: Vec<BasisMember>,
    /// The basis at the end.
    pub to: Vec<BasisMember>,
    /// The singular points on the path. The balls hold the matrix whichever side of them is taken.
    pub passed: Vec<String>,
}

/// The matrix between the Frobenius bases at the two ends of a path, which runs straight from each point to the next. On a
/// closed path it is the monodromy. The right side and the values of the equation are not used.
///
/// An end may be a regular singular point, `oo` or `-oo`. Powers and logarithms there have their principal values on the
/// path beside it. Each radius is below `10^-digits·max(1, |entry|)`.
///
/// # Example: go once around the logarithm
///
/// ```
/// use indicial::ode::DifferentialEquation;
/// use indicial::{Limits, formula::Formula, numeric};
///
/// let equation = DifferentialEquation::new("x", [0.into(), 1.into(), Formula::symbol("x")]);
/// let path = ["1", "I", "-1", "-I", "1"].map(|point| point.parse().unwrap());
/// let monodromy = numeric::transition(&equation, &path, 10, &Limits::default())?.matrix;
/// assert_eq!(monodromy[0][1].to_decimal(10).unwrap().centre(), "6.2831853072*I");
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Errors
/// If the path has fewer than two points, or the order is 0; and as for [`Solution::evaluate`](super::Solution::evaluate).
pub fn transition(
    equation: &DifferentialEquation,
    path: &[Formula],
    digits: usize,
    limits: &Limits,
) -> Result<Transition> {
    if path.len() < 2 {
        return Err(Error::invalid("a path needs at least two points, its start and its end"));
    }
    let exact = Exact::new(&equation.clone().with_right_side(0), limits)?;
    let order = Some(exact.order()).filter(|order| *order > 0);
    let order = order.ok_or_else(|| Error::invalid("an equation without derivatives has no basis of solutions"))?;
    let path = Path::new(&exact, path)?;
    let attempt = |bits| {
        let (columns, bases) =
            precise!(continued(&path, matrix::identity(order), Effort { bits, method: None, limits })?);
        Ok(Some((columns.concat(), bases)))
    };
    let (entries, [from, to]) = refine(digits, Significant::None, limits, attempt)?;
    let matrix = (0..order).map(|i| entries[i..].iter().step_by(order).cloned().collect()).collect();
    Ok(Transition { matrix, from, to, passed: path.passed() })
}

/// The finite singular points, in disjoint balls that hold one each, by rising real and then imaginary part. Each radius
/// is below `10^-digits·max(1, |point|)`.
///
/// # Example: find the singular points of Apéry's equation
///
/// ```
/// use indicial::ode::DifferentialEquation;
/// use indicial::{Limits, formula::Formula, numeric};
///
/// let equation = DifferentialEquation::new("x", [Formula::from(1), "x^2*(x^2 - 34*x + 1)".parse()?]);
/// let points = numeric::singular_points(&equation, 8, &Limits::default())?;
/// let centres = Vec::from_iter(points.iter().map(|point| point.to_decimal(8).unwrap().real));
/// assert_eq!(centres, ["0", "0.0294372515", "33.9705627"]);
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Errors
/// If a parameter is left, the equation is not rational, or a limit is passed.
pub fn singular_points(equation: &DifferentialEquation, digits: usize, limits: &Limits) -> Result<Vec<ComplexBall>> {
    let exact = Exact::new(equation, limits)?;
    let (roots, ()) =
        refine(digits, Significant::None, limits, |bits| Ok(exact.singular.roots(bits)?.map(|roots| (roots, ()))))?;
    Ok(in_order(roots))
}
