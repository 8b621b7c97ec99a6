//! Lazy series under threads, recursion and panics. A test that hangs fails.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock, mpsc};
use std::thread;
use std::time::Duration;

use indicial::prelude::*;

use crate::common::*;

type Later = Arc<OnceLock<Series<Rationals>>>;

fn within_a_minute(test: impl FnOnce() + Send + 'static) {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        test();
        sender.send(())
    });
    receiver.recv_timeout(Duration::from_secs(60)).unwrap();
}

fn series(f: impl FnMut(usize) -> BigRational + Send + 'static) -> Series<Rationals> {
    Series::from_fn(&Rationals, End::Ascending, 0, f)
}

fn term(series: &Series<Rationals>, n: usize) -> Result<BigRational, Error> {
    Ok(series.coefficients(n + 1)?.remove(n))
}

fn integer(n: usize) -> BigRational {
    Rationals.integer(n as i64)
}

#[test]
fn a_series_may_be_defined_by_its_own_earlier_terms() {
    within_a_minute(|| {
        let square = Later::default();
        let inner = square.clone();
        let catalan = series(move |n| if n == 0 { integer(1) } else { term(inner.wait(), n - 1).unwrap() });
        assert_eq!(term(square.get_or_init(|| &catalan * &catalan), 9), Ok(integer(16_796)));
    });
}

#[test]
fn two_threads_may_read_series_that_depend_on_each_other() {
    within_a_minute(|| {
        let pair = [Later::default(), Later::default()];
        for (own, other) in [(0, 1), (1, 0)] {
            let other = pair[other].clone();
            let next = move |n| if n == 0 { integer(0) } else { term(other.wait(), n - 1).unwrap() + integer(1) };
            pair[own].set(series(next)).unwrap();
        }
        let readers = pair.map(|series| thread::spawn(move || term(series.wait(), 200)));
        assert_eq!(readers.map(|reader| reader.join().unwrap()), [Ok(integer(200)), Ok(integer(200))]);
    });
}

#[test]
fn a_term_that_depends_on_itself_is_an_error() {
    within_a_minute(|| {
        let first = Later::default();
        let inner = first.clone();
        let second = series(move |n| integer(term(inner.wait(), n).is_err().into()));
        let first = first.get_or_init(|| series(move |n| term(&second, n).unwrap()));
        assert_eq!(first.coefficients(3), Ok(vec![integer(1); 3]));
    });
}

#[test]
fn a_solution_survives_a_panic_in_its_right_side() {
    within_a_minute(|| {
        let mut has_failed = false;
        let right = series(move |n| {
            assert!(n != 20 || std::mem::replace(&mut has_failed, true), "planned");
            integer(n + 1)
        });
        let coefficients = ["0", "1"].map(|c| Series::from_polynomial(&poly(&Rationals, c), End::Ascending));
        let equation = SeriesEquation::new(&D, coefficients.to_vec(), Some(right));
        let answer = solve::power_series(&equation, &Power, &limits()).unwrap();
        let solution = answer.particular.found().unwrap();
        assert!(catch_unwind(AssertUnwindSafe(|| solution.coefficients(40))).is_err());
        assert_eq!(solution.coefficients(40), Ok(vec![integer(1); 40]));
    });
}

#[cfg(feature = "parallel")]
#[test]
fn workers_may_read_a_series_whose_terms_need_workers() {
    use rayon::prelude::*;
    within_a_minute(|| {
        let slowly = |i: usize| {
            thread::sleep(Duration::from_micros(50));
            i
        };
        let multiples = series(move |n| integer(n * (0..8).into_par_iter().map(slowly).sum::<usize>()));
        let derivative = multiples.derivative();
        let read = |n: usize| assert_eq!(term(&derivative, n), Ok(integer(28 * n * n)));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(8).build().unwrap();
        pool.install(|| (0..200).into_par_iter().with_max_len(1).for_each(read));
    });
}
