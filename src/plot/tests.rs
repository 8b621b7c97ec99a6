use super::axis::{Axis, PLAIN};
use super::lines::{clipped, joined};
use super::{Graph, Wide};

fn wide(value: f64) -> Wide {
    Wide { mantissa: value, exponent: 0 }
}

fn real(value: f64) -> [Wide; 2] {
    [wide(value), Wide::ZERO]
}

/// factor·e^power
fn grown(factor: f64, power: f64) -> Wide {
    let bits = power * std::f64::consts::LOG2_E;
    Wide { mantissa: factor * bits.fract().exp2(), exponent: bits as i64 }
}

fn graph(ends: [f64; 2], function: impl Fn(f64) -> [Wide; 2]) -> Graph {
    let abscissae = (0..=600).map(|step| ends[0] + (ends[1] - ends[0]) * (f64::from(step) / 600.0));
    Graph {
        title: "y'' + x*y < &\u{1}\n".repeat(20),
        abscissa: "x".into(),
        ordinate: "y".into(),
        pieces: vec![abscissae.map(|x| (x, function(x))).collect()],
        ends,
        marks: Vec::new(),
        path: ends.map(|end| [end, 0.0]).into(),
        singular: Vec::new(),
    }
}

fn with_poles(poles: &[f64], graph: Graph) -> Graph {
    let marks = poles.iter().map(|at| (*at, format!("x = {at}"))).collect();
    Graph { marks, singular: poles.iter().map(|at| [*at, 0.0]).collect(), ..graph }
}

/// The texts in the picture.
fn texts(graph: &Graph) -> Vec<String> {
    let svg = graph.draw().unwrap();
    assert!(svg.starts_with("<svg") && svg.len() < 100_000 && !svg.contains("NaN") && !svg.contains('\u{1}'));
    svg.lines().filter(|line| !line.starts_with('<')).map(str::to_owned).collect()
}

fn shows(graph: &Graph, wanted: &[&str]) -> bool {
    let texts = texts(graph);
    wanted.iter().all(|wanted| texts.iter().any(|text| text == wanted))
}

#[test]
fn ticks_are_round() {
    assert!(shows(&graph([0.0, 0.7], |x| real(x.sin())), &["0.3", "0.6"]));
    assert!(shows(&graph([1.0, 1.0 + 1e-12], |x| real(x.exp())), &["1", "1.0000000000005"]));
    assert!(shows(&graph([1e300, 0.0], |x| real(x * 1e-300)), &["4e299"]));
    assert!(shows(&graph([0.0, 1.0], |x| [grown(x, 1000.0), Wide::ZERO]), &["1e434"]));
}

#[test]
fn any_interval_gives_an_axis() {
    let ends = [f64::MIN, -1e300, -1.0, 0.0, 5e-324, 1e-300, 1.0, 1.0 + f64::EPSILON, 1e18, f64::MAX];
    for (low, high) in ends.iter().flat_map(|low| ends.map(|high| (*low, high))) {
        if low <= high && (high - low).is_finite() {
            assert!(Axis::horizontal([low, high], PLAIN, 220.0).label_width() > 0.0, "{low:e} to {high:e}");
        }
    }
}

#[test]
fn the_imaginary_part_is_drawn_unless_it_is_negligible() {
    assert!(!shows(&graph([0.0, 9.0], |x| [wide(x.sin()), wide(1e-20)]), &["imaginary part"]));
    let (path, singular) = (vec![[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]], vec![[0.0, 0.0], [90.0, 0.0]]);
    let turn = Graph { path, singular, ..graph([0.0, 4.2], |x| [wide(x.cos()), wide(x.sin())]) };
    assert!(shows(&turn, &["imaginary part", "Im", "singular point"]));
}

#[test]
fn a_pole_does_not_flatten_the_rest() {
    let function = |x: f64| real(1.0 / ((x - 1.0001) * (x - 3.0)));
    assert!(shows(&with_poles(&[1.0001, 3.0], graph([0.0, 3.0], function)), &["2", "−2", "x = 3"]));
    assert!(shows(
        &with_poles(&[0.0], graph([1.0, 0.0], |x| [grown(1.0, 1.0 / x.max(1e-3)), Wide::ZERO])),
        &["x = 0", "y, logarithmic scale"]
    ));
}

#[test]
fn many_decades_get_a_logarithmic_scale() {
    assert!(shows(&graph([0.0, 5000.0], |x| [grown(1.0, x), Wide::ZERO]), &["y, logarithmic scale", "1e2000"]));
    assert!(shows(
        &graph([0.0, 30.0], |x| [grown(x.sin(), -x * x), Wide::ZERO]),
        &["|y|, logarithmic scale", "negative"]
    ));
    assert!(shows(&graph([0.0, 30.0], |x| [grown(x.cos(), x * x), grown(x.sin(), x * x)]), &["imaginary &lt; 0"]));
}

#[test]
fn degenerate_input_gives_a_picture_or_an_error() {
    let extreme = |x: f64| [Wide { mantissa: x, exponent: if x < 0.5 { i64::MIN } else { i64::MAX } }, Wide::ZERO];
    texts(&Graph { pieces: vec![vec![(0.5, real(2.0))], Vec::new()], ..graph([0.0, 1.0], real) });
    texts(&graph([0.0, 1.0], |_| real(0.0)));
    texts(&graph([-1.0, 1.0], |x| real(x.ln())));
    texts(&graph([0.0, 1.0], extreme));
    texts(&graph([0.6, 1.0], extreme));
    texts(&with_poles(&[2.0], graph([2.0, 2.0], real)));
    texts(&with_poles(&[1.0, f64::NAN, f64::INFINITY], graph([1.0, 1.0 + 1e-12], real)));
    texts(&with_poles(&[0.0, 1.0, 2.0], graph([-1e300, 1e300], real)));
    assert!(graph([0.0, 1.0], |_| real(f64::NAN)).draw().is_err());
    assert!(graph([0.0, f64::INFINITY], real).draw().is_err());
}

#[test]
fn a_line_is_cut_where_it_leaves_the_panel() {
    let parts = clipped(&[[0.0, 0.5], [0.25, 1.5], [0.75, 1.5], [1.0, 0.5]]);
    assert_eq!(parts, [[[0.0, 0.5], [0.125, 1.0]], [[0.875, 1.0], [1.0, 0.5]]]);
}

#[test]
fn segments_in_any_order_are_joined() {
    let [a, b, c, d] = [0.1, 0.2, 0.3, 0.4].map(|x| [x, x * x]);
    assert_eq!(joined(&[[b, c], [d, c], [a, b]]), [[a, b, c, d]]);
}
