//! The phase portrait of a vector field as SVG, with curves drawn on it. This is the one use of floats for geometry.

use std::collections::HashSet;

use num_traits::ToPrimitive;
use svg::Document;
use svg::node::element::path::Data;
use svg::node::element::{Circle, Path, Rectangle, Text};

use super::{Curve, VectorField};
use crate::control::checkpoint;
use crate::error::{Error, Result};
use crate::poly::IntegerRoots;
use crate::poly::roots::RationalElements;
use crate::tower::Bivariate;

const SIDE: f64 = 560.0;
const MARGIN: f64 = 48.0;
const LINE: f64 = 20.0;
/// Cells across the picture: for tracing curves, and for keeping orbits apart.
const FINE: usize = 280;
const COARSE: usize = 36;
/// Okabe and Ito's colours, which stay distinct in colour-blind vision.
const COLOURS: [&str; 6] = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/// A place in the picture, from (0, 0) at the lower left to (1, 1).
type Point = [f64; 2];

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

fn pixel([u, v]: Point) -> (f32, f32) {
    let round = |value: f64| ((10.0 * value).round() / 10.0) as f32;
    (round(MARGIN + SIDE * u), round(MARGIN + SIDE * (1.0 - v)))
}

fn stroke<'a>(lines: impl IntoIterator<Item = &'a [Point]>, colour: &str, width: f64) -> Path {
    let add = |data: Data, line: &[Point]| {
        line[1..].iter().fold(data.move_to(pixel(line[0])), |data, point| data.line_to(pixel(*point)))
    };
    let data = lines.into_iter().fold(Data::new(), add);
    Path::new()
        .set("d", data)
        .set("fill", "none")
        .set("stroke", colour)
        .set("stroke-width", width)
        .set("stroke-linecap", "round")
}

fn text(content: &str, (x, y): (f32, f32), colour: &str, anchor: &str) -> Text {
    const LONGEST: usize = 78;
    let shown = if content.chars().count() > LONGEST {
        content.chars().take(LONGEST - 1).chain(['…']).collect()
    } else {
        content.to_owned()
    };
    Text::new(shown).set("x", x).set("y", y).set("fill", colour).set("text-anchor", anchor)
}

fn arrowhead(orbit: &[Point]) -> [Point; 3] {
    let (tail, tip) = (orbit[orbit.len() / 2 - 2], orbit[orbit.len() / 2]);
    let barb = |side: f64| [tail[0] + side * (tip[1] - tail[1]), tail[1] - side * (tip[0] - tail[0])];
    [barb(0.45), tip, barb(-0.45)]
}

fn add_axes(mut picture: Document, window: Window, names: [&str; 2]) -> Document {
    for tick in 0..=4 {
        let share = f64::from(tick) / 4.0;
        let [x, y] =
            [0, 2].map(|axis| ((window.0[axis] + share * (window.0[axis + 1] - window.0[axis])) as f32).to_string());
        picture = picture.add(text(&x, pixel([share, -0.032]), "#333", "middle")).add(text(
            &y,
            pixel([-0.012, share - 0.007]),
            "#333",
            "end",
        ));
    }
    let frame = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
    picture
        .add(stroke([&frame[..]], "#333", 1.0))
        .add(text(names[0], pixel([1.03, -0.007]), "#333", "middle"))
        .add(text(names[1], pixel([-0.05, 1.02]), "#333", "middle"))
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
        Ok(draw(&[Surface::new(&self.p, names)?, Surface::new(&self.q, names)?], &curves, names, window).to_string())
    }
}

fn draw(field: &[Surface; 2], curves: &[Surface], names: [&str; 2], window: Option<Window>) -> Document {
    let window = window.unwrap_or_else(|| Window::choose(field, curves));
    let (width, height) = (SIDE + 2.0 * MARGIN, SIDE + 2.0 * MARGIN + LINE * curves.len() as f64);
    let mut picture =
        Document::new().set("viewBox", (0.0, 0.0, width, height)).set("width", width).set("height", height);
    picture = picture
        .set("font-family", "sans-serif")
        .set("font-size", 13)
        .add(Rectangle::new().set("width", width).set("height", height).set("fill", "white"));
    let orbits = window.orbits(field);
    let heads: Vec<_> = orbits.iter().map(|orbit| arrowhead(orbit)).collect();
    picture =
        picture.add(stroke(orbits.iter().map(Vec::as_slice).chain(heads.iter().map(|head| &head[..])), "#9aa3ad", 0.9));
    for (name, component, v) in [(names[0], &field[0], 1.052), (names[1], &field[1], 1.02)] {
        picture = picture.add(text(&format!("{name}' = {}", component.label), pixel([0.0, v]), "#333", "start"));
    }
    for (i, (curve, colour)) in curves.iter().zip(COLOURS.iter().cycle()).enumerate() {
        let (segments, name) = (window.contour(curve, FINE), format!("F{}", i + 1));
        let remark = if segments.is_empty() { " (no real branch in view)" } else { "" };
        picture = picture.add(text(
            &format!("{name}{remark} = {}", curve.label),
            pixel([0.0, -(MARGIN + LINE * i as f64) / SIDE]),
            colour,
            "start",
        ));
        // Each label goes where its curve comes nearest to a point of its own on a circle.
        let target = [(1.0 + 2.4 * i as f64).cos(), (1.0 + 2.4 * i as f64).sin()].map(|part| 0.5 + 0.33 * part);
        let distance = |point: &&Point| (point[0] - target[0]).hypot(point[1] - target[1]);
        if let Some(near) = segments.iter().flatten().min_by(|a, b| distance(a).total_cmp(&distance(b))) {
            let label = text(&name, pixel([near[0] + 0.012, near[1] + 0.012]), colour, "start")
                .set("font-weight", "bold")
                .set("font-size", 15);
            let halo = label.clone().set("stroke", "white").set("stroke-width", 5);
            picture =
                picture.add(stroke(segments.iter().map(|segment| &segment[..]), colour, 2.4)).add(halo).add(label);
        }
    }
    // With a common factor, whole curves are equilibria, and dots would only hide them.
    for (x, y) in
        Some(window.equilibria(field, FINE)).filter(|points| points.len() <= 16).into_iter().flatten().map(pixel)
    {
        picture = picture.add(Circle::new().set("cx", x).set("cy", y).set("r", 3.5).set("fill", "#333"));
    }
    add_axes(picture, window, names)
}
