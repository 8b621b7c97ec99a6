use crate::common::*;

/// The picture of the first terms.
fn plot(name: &str, recurrence: &str, count: &str) -> String {
    let path = scratch(&format!("{name}.svg"));
    json(&["terms", recurrence, "--count", count, "--plot", path.to_str().unwrap()]);
    let svg = std::fs::read_to_string(path).unwrap();
    assert!(svg.starts_with("<svg") && svg.len() < 100_000 && !svg.contains("NaN"), "{recurrence}");
    svg
}

fn shows(svg: &str, text: &str) -> bool {
    svg.lines().any(|line| line == text)
}

#[test]
fn each_term_gets_a_mark() {
    let fibonacci = plot("fibonacci", "a(n) = a(n-1) + a(n-2), a(0) = 1, a(1) = 1", "10");
    assert!(fibonacci.matches("<circle").count() == 10 && shows(&fibonacci, "a(n)") && shows(&fibonacci, "50"));
    assert_eq!(plot("one", "a(n) = a(n-1), a(0) = 3", "1").matches("<circle").count(), 1);
    assert!(shows(&plot("constant", "a(n) = a(n-1), a(0) = 3/10", "5"), "0.3"));
    assert!(shows(&plot("zero", "a(n) = a(n-1), a(0) = 0", "5"), "zero"));
}

#[test]
fn a_logarithmic_scale_shows_signs_and_zeros() {
    let cosine = plot("cosine", "n*(n-1)*a(n) = -a(n-2), a(0) = 1, a(1) = 0", "40");
    assert!(["|a(n)|, logarithmic scale", "positive", "negative", "zero"].iter().all(|text| shows(&cosine, text)));
    // One more is in the legend.
    assert_eq!(cosine.matches("<polygon").count(), 10 + 1);
}

#[test]
fn terms_may_be_many_and_beyond_floats() {
    assert!(shows(&plot("factorial", "a(n) = n*a(n-1), a(0) = 1", "1001"), "1e2500"));
    assert!(shows(&plot("reciprocal", "n*a(n) = -a(n-1), a(0) = 1", "1001"), "1e−2500"));
    assert!(shows(&plot("huge", "a(n) = a(n-1) + 10^1000, a(0) = 0", "9"), "4e1000"));
    assert!(shows(&plot("periodic", "a(n) = a(n-1) - a(n-2), a(0) = 1, a(1) = 3", "20000"), "20000"));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let (path, batch) = (scratch("refused.svg"), file("plot-batch", "a(n) = a(n-1), a(0) = 1"));
    for (args, reason) in [
        (&["a(n) = c*a(n-1), a(0) = 1"][..], "without parameters, and a(1)"),
        (&["a(n) = 2*a(n-1), a(0) = 1", "--nth", "5"], "--nth"),
        (&["a(n) = 2*a(n-1), a(0) = 1", "--count", "0"], "at least one term"),
        (&["--batch", &batch], "--batch"),
    ] {
        let (code, message) = failure(&[&["terms", "--plot", path.to_str().unwrap()], args].concat());
        assert!(code != Some(0) && message.contains(reason) && !path.exists(), "{args:?}: {message}");
    }
}
