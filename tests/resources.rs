//! What a run takes from the whole process: memory and threads. So these tests have a binary of their own.

use std::num::NonZeroUsize;
use std::sync::Mutex;

use indicial::control::Control;
use indicial::job::{self, Request};
use indicial::{ErrorKind, Limit, Limits};
use peak_alloc::PeakAlloc;
use serde_json::{Value, json};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

fn dense(order: usize, degree: usize, generator: &str) -> String {
    let term =
        |n: usize| format!("{}*x^{}*{generator}^{}", 1 + (n * n * 31 + order) % 97, n % (degree + 1), n / (degree + 1));
    (0..(order + 1) * (degree + 1)).map(term).collect::<Vec<_>>().join(" + ")
}

/// The greatest estimate on the way, found by raising the limit to each one that refuses, and the peak of the heap.
fn estimated_and_measured(request: &Request) -> [f64; 2] {
    let mut estimate = 1.0;
    loop {
        // A message gives two digits.
        let limits = Limits::default().with(Limit::Size, (1.1 * estimate) as u64 + 1);
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        match Control::new().with_threads(NonZeroUsize::MIN).run(|| job::run(request, &limits)) {
            Ok(_) => return [estimate, (HEAP.peak_usage() - before) as f64],
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::LimitReached(Limit::Size), "{error}");
                estimate =
                    error.to_string().split_once("about ").unwrap().1.split(' ').next().unwrap().parse().unwrap();
            }
        }
    }
}

#[test]
#[cfg_attr(feature = "gmp", ignore = "GMP's memory is not on this heap")]
fn each_estimate_is_within_a_factor_of_ten() {
    let _alone = ONE_AT_A_TIME.lock();
    let cases: &[(&str, &[&str], Value)] = &[
        ("normalize", &["theta^80"], json!({})),
        ("normalize", &["(x + 1)^1000*D"], json!({})),
        ("normalize", &["(x + D)^36"], json!({})),
        ("normalize", &["(x + Q)^20"], json!({})),
        ("normalize", &["(x + a + b)^20*D"], json!({})),
        ("normalize", &["S^100*x^400"], json!({})),
        ("normalize", &["Q^300*(x + 1)^100"], json!({"q": "3"})),
        ("normalize", &["(2^100000*x^19000 + 1)*(x + 1)*D"], json!({})),
        ("normalize", &["(x^10000 + 1)*Q^10*(x^9000 + 1)"], json!({"q": "2"})),
        ("normalize", &["binomial(x, 400)*D"], json!({})),
        ("multiply", &["D^20", "(x + 1)^150"], json!({})),
        ("multiply", &[&dense(6, 6, "Q"), &dense(7, 6, "Q")], json!({})),
        ("divide", &["D^80", "D - x"], json!({})),
        ("gcrd", &[&dense(14, 14, "S"), &dense(15, 14, "S")], json!({})),
        ("lclm", &[&dense(6, 6, "D"), &dense(7, 6, "D")], json!({})),
        ("lclm", &["D^60 + 1", "D^61 + 2"], json!({})),
        ("multiply", &["(x^1000 + a^1000)*D + 1", "(x^1000 + a^1000)*D + 2"], json!({})),
        ("adjoint", &["x^500*S^5"], json!({})),
        ("adjoint", &["x^100*D^50"], json!({})),
        ("induce", &["x^60*S - 1"], json!({})),
        ("induce", &["S^60 - x"], json!({})),
        ("induce", &["x^18*Q - 1"], json!({"basis": "q-falling"})),
        ("exponents", &["x^700*D - 1"], json!({"at": "1000"})),
        ("series", &["D - 1"], json!({"terms": 1500})),
        ("series", &["Q - 1 - x"], json!({"terms": 66})),
        ("terms", &["S^2 - S - 1"], json!({"initial": "0,1", "nth": 1_000_000})),
        ("terms", &["S^2 - a*S - b"], json!({"initial": "0,1", "nth": 300})),
        ("terms", &["S - x - 1"], json!({"initial": "1", "nth": 30_000})),
        ("generating-function", &["S - x^70"], json!({"initial": "1"})),
        ("polynomial", &["(x + 1)*S - x - 401"], json!({})),
        ("polynomial", &["x*u(x + h) - x*u(x) + u(x + 1) - u(x) = 24*h*u(x)"], json!({})),
        ("rational", &["(x + 250)*S - x"], json!({})),
        ("minors", &[], json!({"band": "1,10,8,7", "lower": 1, "count": 3000})),
        ("cauchy", &["S1*S2 - S1 - S2"], json!({"corner": [1, 1], "initial": "1", "size": 100})),
        ("solvability", &["(x + 1)*u(x + 1) - u(x) = x^500"], json!({})),
        ("solvability", &["(x + 1)*u(x + 1) - u(x) = 1"], json!({"count": 80})),
        ("sum", &["k^200*k!"], json!({})),
        ("sum", &["1/k/(k + 150)"], json!({"from": "1"})),
        ("sum", &["k!"], json!({"to": "20000"})),
    ];
    let mut misses = Vec::new();
    for (command, inputs, options) in cases {
        let mut given = options.clone();
        (given["command"], given["inputs"]) = (json!(command), json!(inputs));
        let [estimated, measured] = estimated_and_measured(&serde_json::from_value(given).unwrap());
        if !(0.1..10.0).contains(&(estimated / measured)) {
            misses.push(format!("{command} {:.40}: {estimated} bytes for {measured}", inputs.join(", ")));
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
#[cfg(all(target_os = "linux", feature = "parallel"))]
fn a_stopped_run_leaves_no_worker() {
    use indicial::control::{Stop, Token};

    let _alone = ONE_AT_A_TIME.lock();
    let workers = || {
        let names =
            std::fs::read_dir("/proc/self/task").unwrap().map(|task| std::fs::read(task.unwrap().path().join("comm")));
        names.flatten().filter(|name| name.starts_with(b"indicial-worker")).count()
    };
    let given = json!({"command": "sum", "inputs": ["1/k"], "from": "1", "to": "9000000"});
    let (request, token) = (serde_json::from_value(given).unwrap(), Token::new());
    let control = Control::new().with_token(&token).with_threads(NonZeroUsize::new(3).unwrap());
    let job = std::thread::spawn(move || control.run(|| job::run(&request, &Limits::default())));
    while workers() < 3 && !job.is_finished() {
        std::thread::yield_now();
    }
    token.cancel();
    assert_eq!(job.join().unwrap().unwrap_err().kind(), ErrorKind::Stopped(Stop::Cancelled));
    // The system lists a thread for a moment after it has been joined.
    std::thread::sleep(std::time::Duration::from_millis(200));
    assert_eq!(workers(), 0);
}
