use crate::common::*;

fn assert_refused(args: &[&str], code: i32, text: &str) {
    let output = run(args);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(code), "{args:?}: {message}");
    assert!(message.contains(text) && output.stdout.is_empty(), "{args:?}: {message}");
}

#[test]
fn a_limit_names_its_flag() {
    let cases: &[(&[&str], &str)] = &[
        (&["series", "D^100000"], "--max-order"),
        (&["minors", "--band", "a,b,c", "--lower", "1", "--nth", "5000000"], "--max-"),
        (&["series", "x^20000*D - 1", "--at", "1000000"], "--max-size"),
        (&["induce", "x^20000*S - 1"], "--max-size"),
        (&["adjoint", "x^20000*S^1000"], "--max-size"),
        (&["normalize", "binomial(x, 19999)*D"], "--max-size"),
        (&["generating-function", "S - x^999", "--initial", "1"], "--max-size"),
        (&["terms", "S - x - 1", "--initial", "1", "--nth", "9999999"], "--max-"),
        (&["series", "D - x^100000"], "--max-degree"),
        (&["series", "D - 1", "--terms", "99999999999999999999999"], "--max-terms"),
        (&["polynomial", "x*D - 1000000000"], "--max-"),
        (&["rational", "(x + 1000000000)*S - x"], "--max-dispersion"),
        (&["series", "D - 1", "--max-input", "3"], "--max-input"),
        (&["right-factors", "Q^200 + x^10000*Q^199 + 1"], "--max-size"),
        (&["sum", "k!", "--to", "9000000"], "--max-"),
    ];
    cases.iter().for_each(|(args, flag)| assert_refused(args, 3, flag));
}

#[test]
fn a_flag_raises_its_limit() {
    assert_refused(&["normalize", "D^1001"], 3, "--max-order");
    assert_eq!(json(&["normalize", "D^1001", "--max-order", "1001"])["operator"], "D^1001");
}

#[test]
fn wrong_input_names_its_cause() {
    assert_refused(&["solve", "y' = y^2"], 2, "linear");
    assert_refused(&["series", "--file", "no-such-file"], 2, "no-such-file");
    assert_refused(&["solve", "t*y' = z*y"], 2, "--var");
}

#[test]
fn an_unknown_flag_is_no_input() {
    for flag in ["-v", "-vv", "-j4", "-n", "-terms", "--max_seconds", "--Verbose"] {
        assert_refused(&["exponents", "x*D - 2", flag], 2, flag);
    }
    assert_eq!(json(&["multiply", "-D", "-x"])["operator"], "x*D + 1");
    assert_eq!(json(&["multiply", "D - a", "-a"])["operator"], "-a*D + a^2");
    assert_eq!(json(&["multiply", "D", "1", "(-v)"])["operator"], "-v*D");
    assert_eq!(json(&["multiply", "-v", "D"])["operator"], "-v*D");
    assert_refused(&["solve", "-v"], 2, "-v");
    assert_eq!(json(&["sum", "-j", "--from", "-v", "--to", "-v"])["closed_form"], "v");
    assert!(String::from_utf8(run(&["multiply", "--", "D", "1", "-v"]).stdout).unwrap().contains("-v*D"));
}

#[test]
fn a_variable_or_an_unknown_must_be_a_name() {
    for name in ["a\"b", "a b", "", "2", "x+1", "\\xi", "x$"] {
        assert_refused(&["normalize", "D - 1", "--var", name], 2, "no name");
        assert_refused(&["normalize", "D - 1", "--unknown", name], 2, "no name");
        assert_refused(&["sum", "1", "--var", name], 2, "no name");
    }
    assert_eq!(json(&["normalize", "D - ξ", "--var", "ξ"])["variable"], "ξ");
}

#[test]
fn options_that_exclude_each_other_are_refused() {
    assert_refused(&["terms", "S - 1", "--initial", "1", "--count", "2", "--nth", "2"], 2, "--nth");
    assert_refused(&["minors", "--band", "1,2,1", "--lower", "1", "--corner", "1,1"], 2, "--corner");
    assert_refused(&["darboux", "x", "y", "--window", "0,1,0,1"], 2, "--plot");
    assert_refused(&["darboux", "x", "y", "--window", "1,0,0,1", "--plot", "unused.svg"], 2, "X0 < X1");
    assert_refused(&["solve", "D", "--threads", "0"], 2, "--threads");
    for seconds in ["-1", "nan", "soon"] {
        assert_refused(&["solve", "D", "--max-seconds", seconds], 2, "--max-seconds");
    }
}

#[test]
fn exponents_and_indices_that_overflow_are_refused() {
    let nested =
        |base: &str, exponent: u32, depth| (0..depth).fold(base.to_owned(), |inner, _| format!("({inner})^{exponent}"));
    assert_refused(&["sum", &nested("a!", 512, 8), "--to", "9"], 3, "too large");
    assert_refused(&["series", &format!("D - {}", nested("x*exp(x)", 16_384, 5))], 3, "too large");
    assert_refused(&["terms", "S + 1", "--initial", "1", "--nth", "99999999999999999999998"], 3, "too large");
    assert_refused(&["normalize", "x^(2^64 + 1)*D"], 3, "too large");
    let size = u64::MAX.to_string();
    assert_refused(&["cauchy", "S1 - 1", "--corner", "1,0", "--initial", "1", "--size", &size], 3, "--max-terms");
}
