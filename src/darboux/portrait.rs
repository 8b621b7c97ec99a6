//! The geometry of a phase portrait, in floats: its window, orbits, curves and equilibria.

use std::collections::HashSet;

use num_traits::ToPrimitive;

use super::{Curve, VectorField};
use crate::control::checkpoint;
use crate::error::{Error, Result};
use crate::plot::{LabelledCurve, Point, Portrait};
use crate::poly::IntegerRoots;
use crate::poly::roots::RationalElements;
use crate::tower::Bivariate;

/// Cells across the picture: for tracing curves, and for keeping orbits apart.
const FINE: usize = 280;
const COARSE: usize = 36;

/// Where a function with these values at two points changes its sign between them.
fn crossing([(p, a), (q, b)]: [(Point, f64); 2]) -> Option<Point> {
    ((a < 0.0) != (b < 0.0)).then(|| [0, 1].map(|axis| p[axis] + (q[axis] - p[axis]) * a / (a - b)))
}

/// A polynomial in two variables.
struct Surface {
    terms: Vec<([i32; 2], f64)>,
    label: String,
}

impl Surface {
    fn new<K: IntegerRoots>(f: &Bivariate<K>, [x, y]: [&str; 2]) -> Result<Self> {
        let float = |c: &K::Element| f.field().to_rational(c)?.to_f64().filter(|c| c.is_finite());
        let terms: Option<_> =
            f.terms().into_iter().map(|([i, j], c)| Some(([i as i32, j as i32], float(c)?))).collect();
        let terms =
            terms.ok_or_else(|| Error::unsupported("a plot needs rational coefficients that a float can hold"))?;
        Ok(Self { terms, label: f.format(x, y) })
    }
}

/// The part of the plane that a [portrait](VectorField::portrait) shows.
///
/// # Example: draw only the first quadrant
///
/// ```
/// use indicial::darboux::{VectorField, Window};
/// use indicial::{Bivariate, Rationals};
///
/// let (x, y) = (Bivariate::x(&Rationals), Bivariate::y(&Rationals));
/// let quadrant = Window::new([0.1, 4.0, 0.1, 4.0])?;
/// let picture = VectorField::new(&x - &x * &y, &x * &y - &y)?.portrait(&[], ["x", "y"], Some(quadrant))?;
/// // The equilibrium (1, 1) gets a dot, and (0, 0) is out of view.
/// assert_eq!(picture.matches("<circle").count(), 1);
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window([f64; 4]);

impl Window {
    /// The window with the least and the greatest x, then y.
    ///
    /// # Errors
    /// If it is empty or not finite.
    pub fn new(bounds: [f64; 4]) -> Result<Self> {
        let is_range = |range: &[f64]| range[0] < range[1] && (range[1] - range[0]).is_finite();
        if !bounds.chunks(2).all(is_range) {
            return Err(Error::invalid("a window is four finite numbers with X0 < X1 and Y0 < Y1"));
        }
        Ok(Self(bounds))
    }

    fn value(self, surface: &Surface, [u, v]: Point) -> f64 {
        checkpoint();
        let [left, right, bottom, top] = self.0;
        let (x, y) = (left + u * (right - left), bottom + v * (top - bottom));
        surface.terms.iter().map(|([i, j], c)| c * x.powi(*i) * y.powi(*j)).sum()
    }

    /// The zero set as short segments, by marching through triangles.
    fn contour(self, surface: &Surface, cells: usize) -> Vec<[Point; 2]> {
        let corner = |i: usize, j: usize| {
            // The offsets keep the grid off lines such as x = 0.
            let point = [(i as f64 + 0.0137) / cells as f64, (j as f64 + 0.0291) / cells as f64];
            (point, self.value(surface, point))
        };
        let mut segments = Vec::new();
        for (i, j) in (0..cells).flat_map(|i| (0..cells).map(move |j| (i, j))) {
            for triangle in [corner(i + 1, j), corner(i, j + 1)].map(|apex| [corner(i, j), apex, corner(i + 1, j + 1)])
            {
                let crossings: Vec<_> =
                    (0..3).filter_map(|side| crossing([triangle[side], triangle[(side + 1) % 3]])).collect();
                segments.extend(<[Point; 2]>::try_from(crossings).ok());
            }
        }
        segments
    }

    /// Where the second component changes its sign along the zero set of the first.
    fn equilibria(self, [p, q]: &[Surface; 2], cells: usize) -> Vec<Point> {
        let mut points: Vec<Point> = Vec::new();
        for a in
            self.contour(p, cells).into_iter().filter_map(|ends| crossing(ends.map(|end| (end, self.value(q, end)))))
        {
            if points.iter().all(|known| (known[0] - a[0]).hypot(known[1] - a[1]) > 0.03) {
                points.push(a);
            }
        }
        points
    }

    /// The smallest square that shows as many curves and equilibria as a large one does, with room around them.
    fn choose(field: &[Surface; 2], curves: &[Surface]) -> Self {
        let square = |radius: f64| Self([-radius, radius, -radius, radius]);
        let score = |radius: &f64| {
            let window = square(0.7 * radius);
            let shown = curves.iter().filter(|curve| !window.contour(curve, 60).is_empty()).count();
            (shown, if *radius <= 12.0 { window.equilibria(field, 60).len().min(9) } else { 0 })
        };
        square([100.0, 50.0, 20.0, 12.0, 8.0, 6.0, 4.0, 3.0, 2.0].into_iter().max_by_key(score).unwrap_or(2.0))
    }

    /// One midpoint step of fixed length along the field.
    fn step(self, field: &[Surface; 2], from: Point, length: f64) -> Option<Point> {
        let direction = |at: Point| {
            let velocity = [0, 1].map(|axis| self.value(&field[axis], at) / (self.0[2 * axis + 1] - self.0[2 * axis]));
            Some(velocity.map(|part| part / velocity[0].hypot(velocity[1])))
                .filter(|unit| unit.iter().all(|part| part.is_finite()))
        };
        let moved = |by: Point, length: f64| [from[0] + length * by[0], from[1] + length * by[1]];
        let first = direction(from)?;
        let middle = direction(moved(first, length / 2.0))?;
        // A sharp turn means that the orbit has reached an equilibrium.
        Some(moved(middle, length)).filter(|to| {
            first[0] * middle[0] + first[1] * middle[1] > 0.9 && to.iter().all(|part| (0.0..1.0).contains(part))
        })
    }

    /// Orbits that fill the picture evenly: each ends where it enters a cell that has been visited.
    fn orbits(self, field: &[Surface; 2]) -> Vec<Vec<Point>> {
        let cell = |point: &Point| point.map(|part| (part * COARSE as f64) as usize);
        let (mut visited, mut orbits) = (HashSet::new(), Vec::new());
        for seed in (0..COARSE * COARSE)
            .map(|n| n * 467 % (COARSE * COARSE))
            .map(|n| [n % COARSE, n / COARSE].map(|i| (i as f64 + 0.5) / COARSE as f64))
        {
            if !visited.insert(cell(&seed)) {
                continue;
            }
            let [mut backward, forward] = [-0.006, 0.006].map(|length| {
                let next = |from: &Point| {
                    self.step(field, *from, length).filter(|to| cell(to) == cell(from) || visited.insert(cell(to)))
                };
                std::iter::successors(Some(seed), next).take(600).collect::<Vec<_>>()
            });
            backward.reverse();
            backward.extend(&forward[1..]);
            orbits.extend((backward.len() > 14).then_some(backward));
        }
        orbits
    }
}

impl<K: IntegerRoots> VectorField<K> {
    /// The phase portrait as SVG, with the curves on it. Needs the feature `job`.
    ///
    /// # Example: draw the orbits of a rotation
    ///
    /// ```
    /// use indicial::darboux::VectorField;
    /// use indicial::{Bivariate, Rationals};
    ///
    /// let rotation = VectorField::new(-Bivariate::y(&Rationals), Bivariate::x(&Rationals))?;
    /// assert!(rotation.portrait(&[], ["x", "y"], None)?.starts_with("<svg"));
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a coefficient is not a rational number that a float can hold.
    pub fn portrait(&self, curves: &[Curve<K>], names: [&str; 2], window: Option<Window>) -> Result<String> {
        let curves = curves.iter().map(|curve| Surface::new(&curve.polynomial, names)).collect::<Result<Vec<_>>>()?;
        let field = [Surface::new(&self.p, names)?, Surface::new(&self.q, names)?];
        let window = window.unwrap_or_else(|| Window::choose(&field, &curves));
        let trace = |curve: Surface| LabelledCurve { segments: window.contour(&curve, FINE), formula: curve.label };
        // With a common factor, whole curves are equilibria, and dots would only hide them.
        let equilibria = Some(window.equilibria(&field, FINE)).filter(|points| points.len() <= 16);
        let portrait = Portrait {
            names,
            components: field.each_ref().map(|component| component.label.as_str()),
            window: window.0,
            orbits: window.orbits(&field),
            curves: curves.into_iter().map(trace).collect(),
            equilibria: equilibria.unwrap_or_default(),
        };
        portrait.draw()
    }
}
