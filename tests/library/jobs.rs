//! Requests and reports.

use std::time::Duration;

use indicial::control::{Control, Stop, Token};
use indicial::job::{self, Format, Progress, Report, Request, commands};
use indicial::{ErrorKind, Limit, Limits};
use serde_json::{Value, json};

use crate::common::limits;

const FORMATS: [Format; 3] = [Format::Text, Format::Json, Format::Latex];

fn request(value: &Value) -> Request {
    serde_json::from_value(value.clone()).unwrap_or_else(|error| panic!("{value}: {error}"))
}

fn answer(report: &Report) -> Value {
    serde_json::from_str(&report.render(Format::Json)).unwrap()
}

/// One request for each command, with a key of its answer and the value there.
fn examples() -> Vec<(Value, &'static str, Value)> {
    let one = |command: &str, input: &str| json!({"command": command, "inputs": [input]});
    let two = |command: &str| json!({"command": command, "inputs": ["D^2 - 1", "D - 1"]});
    let with = |mut request: Value, key: &str, value: Value| {
        request[key] = value;
        request
    };
    vec![
        (one("solve", "x*y' = a*y"), "/closed_forms/0", json!("x^a")),
        (one("closed-form", "x*y' = a*y"), "/basis/0", json!("x^a")),
        (with(one("induce", "S - 2"), "basis", json!("binomial")), "/basis", json!("binomial")),
        (with(one("exponents", "(x - 1)*D - 5"), "at", json!("1")), "/ascending/integer_roots/0", json!(5)),
        (with(one("series", "Q - 1 - x"), "q", json!("2")), "/solutions/0/coefficients/2", json!("1/3")),
        (one("polynomial", "x*D - 2"), "/solutions/0", json!("x^2")),
        (one("rational", "x*D + 2"), "/solutions/0", json!("1/x^2")),
        (one("frobenius", "2*x*D - 1"), "/solutions/0/exponent", json!("1/2")),
        (one("asymptotics", "x*S - 4*x + 2"), "/solutions/0/power", json!("-1/2")),
        (with(one("evaluate", "y' = y, y(0) = 1"), "at", json!("1")), "/value/real", json!("2.718281828459045")),
        (with(one("transition", "x*D - 2"), "path", json!("0, 3")), "/matrix/0/0/real", json!("9")),
        (one("guess", "1, 2, 4, 8, 16, 32, 64"), "/operator", json!("S - 2")),
        (one("annihilator", "exp(x^2)"), "/operator", json!("D - 2*x")),
        (one("prove", "sin(x) = x"), "/counterexample/monomial", json!("x^3")),
        (json!({"command": "apply", "inputs": ["D - 1", "x*exp(x)"]}), "/result", json!("exp(x)")),
        (two("symmetric-product"), "/operator", json!("D^2 - 2*D")),
        (with(one("symmetric-power", "S - 2"), "power", json!(3)), "/operator", json!("S - 8")),
        (one("desingularize", "x*D - 1"), "/operator", json!("D^2")),
        (two("multiply"), "/operator", json!("D^3 - D^2 - D + 1")),
        (two("divide"), "/quotient", json!("D + 1")),
        (with(two("gcrd"), "cofactors", json!(true)), "/cofactors", json!(["0", "1"])),
        (two("lclm"), "/operator", json!("D^2 - 1")),
        (one("adjoint", "x*D"), "/operator", json!("-x*D - 1")),
        (with(one("right-factors", "S^2 - 2"), "algebraic", json!(true)), "/count", json!(2)),
        (with(one("factor", "D^2 + 1"), "extension", json!(["i^2 + 1"])), "/complete", json!(true)),
        (one("split", "D^2 - x^2 - 1"), "/count", json!(1)),
        (with(one("terms", "a(n+1) = 2*a(n), a(0) = 1"), "nth", json!(10)), "/value", json!("1024")),
        (with(one("generating-function", "S - 1"), "initial", json!("1")), "/operator", json!("x - 1")),
        (json!({"command": "minors", "band": "1,1,1", "lower": 1}), "/first_zero", json!(2)),
        (
            json!({"command": "cauchy", "inputs": ["S1*S2 - 1"], "corner": [1, 1], "size": 2, "table": "1,2,3\n4\n6"}),
            "/values/1/1",
            json!("1"),
        ),
        (one("solvability", "u(x + 1) + u(x) = 2"), "/solution", json!("1")),
        (with(one("sum", "k"), "to", json!("10")), "/value", json!("55")),
        (one("telescope", "binomial(n, k)"), "/operator", json!("S - 2")),
        (json!({"command": "darboux", "inputs": ["x - x*y", "x*y - y"], "plot": true}), "/count", json!(2)),
        (one("normalize", "1/2x*D"), "/operator", json!("1/2*x*D")),
    ]
}

#[test]
fn every_command_answers_and_reads_back_whole() {
    for (given, key, expected) in examples() {
        let asked = request(&given);
        assert_eq!(request(&serde_json::to_value(&asked).unwrap()), asked);
        let report = job::run(&asked, &limits()).unwrap_or_else(|error| panic!("{given}: {error}"));
        assert_eq!(answer(&report).pointer(key), Some(&expected), "{given}");
        let again: Report = serde_json::from_str(&serde_json::to_string(&report).unwrap()).unwrap();
        assert_eq!(FORMATS.map(|format| again.render(format)), FORMATS.map(|format| report.render(format)), "{given}");
        assert_eq!((again.warnings(), again.plot()), (report.warnings(), report.plot()));
        assert_eq!(report.plot().is_some(), given["plot"] == true);
        assert_eq!(report.warnings().is_empty(), given["command"] != "normalize");
    }
}

#[test]
fn each_format_prints_a_formula_from_its_tree() {
    use indicial::job::commands::{RightFactors, Sum};
    for (asked, texts) in [
        (Request::new(Sum::default(), ["k!"]), ["sum(k!, (k, 0, s))", "Sum(k!, (k, 0, s))", r"\sum_{k = 0}^{s} k!"]),
        (Request::new(RightFactors::default(), ["2*x*D - 1"]), ["sqrt(x)", "x^(1/2)", r"\sqrt{x}"]),
    ] {
        let report = job::run(&asked, &limits()).unwrap();
        for (format, text) in [Format::Text, Format::Json, Format::Latex].into_iter().zip(texts) {
            assert!(report.render(format).contains(text), "{}", report.render(format));
        }
    }
}

#[test]
fn a_large_integer_keeps_its_digits() {
    let report = job::run(&Request::new(commands::Exponents::default(), ["x*D + 10^40 + 1"]), &limits()).unwrap();
    let again: Report = serde_json::from_value(serde_json::to_value(&report).unwrap()).unwrap();
    let text = again.render(Format::Json);
    assert!(text.contains(r#""integer_roots": [-10000000000000000000000000000000000000001]"#), "{text}");
    assert!(serde_json::from_str::<Report>(&text).is_err());
}

#[test]
fn a_mistaken_key_is_an_error() {
    for given in [
        json!({"command": "series", "inputs": ["D"], "term": 4}),
        json!({"command": "induce", "inputs": ["D"], "terms": 4}),
        json!({"command": "series", "inputs": ["D"], "terms": -4}),
        json!({"command": "serie", "inputs": ["D"]}),
        json!({"inputs": ["D"]}),
    ] {
        assert!(serde_json::from_value::<Request>(given.clone()).is_err(), "{given}");
    }
    let raised = limits().with(Limit::Order, 7);
    assert_eq!(serde_json::from_value::<Limits>(json!({"max-order": 7})).unwrap(), raised);
    assert_eq!(serde_json::from_value::<Limits>(serde_json::to_value(&raised).unwrap()).unwrap(), raised);
    assert!(serde_json::from_value::<Limits>(json!({"order": 7})).is_err());
}

#[test]
fn an_error_names_its_text_and_place() {
    let error = job::run(&Request::new(commands::Lclm::default(), ["D", "D + 1/0"]), &limits()).unwrap_err();
    assert_eq!((error.input(), error.span(), job::exit_code(&error)), (Some("D + 1/0"), Some(6..7), 2));
    let record = Report::record(Err(error), 3);
    assert_eq!(answer(&record), json!({"error": "division by zero", "exit_code": 2, "line": 3}));
}

/// Cancels the job once it has an answer that `is_enough`, and returns that.
fn partial_answer(given: &Value, is_enough: impl Fn(&Value) -> bool + Sync) -> Value {
    let (progress, token) = (Progress::new(), Token::new());
    let control = Control::new().with_token(&token).with_time_limit(Duration::from_secs(100));
    let so_far = || progress.partial(Stop::Deadline).ok().map(|report| answer(&report));
    std::thread::scope(|scope| {
        let patient = limits().with(Limit::Effort, 1 << 50);
        let (request, progress) = (request(given), &progress);
        let job = scope.spawn(move || control.run(|| job::run_with(&request, &patient, progress)));
        while !job.is_finished() && !so_far().is_some_and(|answer| is_enough(&answer)) {
            std::thread::sleep(Duration::from_millis(5));
        }
        token.cancel();
        assert_eq!(job.join().unwrap().unwrap_err().kind(), ErrorKind::Stopped(Stop::Cancelled), "{given}");
    });
    so_far()
        .inspect(|answer| assert_eq!((&answer["partial"], &answer["complete"]), (&json!(true), &json!(false))))
        .unwrap()
}

#[test]
fn a_partial_answer_claims_nothing_about_the_rest() {
    let solve = partial_answer(&json!({"command": "solve", "inputs": ["D^1000 - x"]}), |so_far| {
        so_far["recurrence"].is_array()
    });
    for key in ["polynomial_solutions", "rational_solutions", "right_factors", "closed_forms"] {
        assert_eq!(solve.get(key), Some(&Value::Null), "{key}");
    }
    let factor = json!({"command": "factor", "inputs": ["1/x*(D^16 - x)*(D + 1)"]});
    let factor = partial_answer(&factor, |so_far| so_far["factors"][1].is_string());
    assert_eq!((&factor["unit"], &factor["factors"]), (&json!("1/x"), &json!(["D^16 - x", "D + 1"])));
    let minors = json!({"command": "minors", "band": "1,2,3,4,5,6,60,7,8,9,1,2,3", "lower": 6, "count": 10_000});
    let minors = partial_answer(&minors, |so_far| so_far["minors"][9].is_string());
    assert_eq!((&minors["minors"][0], &minors["verdict"]), (&json!("60"), &json!("undecided")));
    assert_eq!(minors["searched"], minors["minors"].as_array().unwrap().len());
    let darboux = json!({"command": "darboux", "inputs": ["x - x*y + 2*x^2", "x*y - 3*y + y^2 + 1"], "degree": 40});
    let darboux =
        partial_answer(&darboux, |so_far| so_far["degree"] == 2 || so_far["degree"] == 4 || so_far["degree"] == 8);
    assert_eq!(
        (&darboux["polynomials"][0]["polynomial"], &darboux["has_rational_first_integral"]),
        (&json!("x"), &Value::Null)
    );
}

#[test]
fn a_report_can_be_written_again_after_a_stop() {
    struct Cancelling(Token);
    impl std::io::Write for Cancelling {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0.cancel();
            Ok(bytes.len())
        }

        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let request = Request::new(commands::RightFactors::default(), ["(x - a)*(x - 1)*D - 1"]);
    for format in FORMATS {
        let (report, token) = (job::run(&request, &limits()).unwrap(), Token::new());
        let outcome =
            Control::new().with_token(&token).run(|| Ok(report.write(format, &mut Cancelling(token.clone()))));
        assert!(outcome.is_err());
        assert_eq!(report.render(format), job::run(&request, &limits()).unwrap().render(format));
    }
}
