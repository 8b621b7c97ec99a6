//! Deadlines, tokens and threads.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use indicial::control::{Control, Stop, Token, checkpoint};
use indicial::prelude::*;
use indicial::sequence::Sequence;
use indicial::summation::DifferenceOperator;

use crate::common::*;

/// A prime field with no fast paths, which cancels a token at a chosen product and notes the threads that use it.
#[derive(Clone, Debug)]
struct Fused(Arc<Fuse>);

#[derive(Debug, Default)]
struct Fuse {
    products_left: AtomicUsize,
    token: Token,
    threads: Mutex<HashSet<ThreadId>>,
}

impl PartialEq for Fused {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Fused {
    fn new() -> Self {
        Self(Arc::new(Fuse { products_left: usize::MAX.into(), ..Fuse::default() }))
    }

    /// Whether `work` was stopped after this many products.
    fn stops<T>(&self, products: usize, work: impl FnOnce() -> indicial::Result<T>) -> bool {
        self.0.products_left.store(products, Ordering::SeqCst);
        let error = Control::new().with_token(&self.0.token).run(work).err();
        error.inspect(|error| assert_eq!(error.kind(), ErrorKind::Stopped(Stop::Cancelled))).is_some()
    }
}

const PRIME: u64 = 1_000_000_007;

impl Field for Fused {
    type Element = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        (a + b) % PRIME
    }

    fn neg(&self, a: &u64) -> u64 {
        (PRIME - a) % PRIME
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.0.threads.lock().unwrap().insert(thread::current().id());
        if self.0.products_left.fetch_sub(1, Ordering::SeqCst) == 0 {
            self.0.token.cancel();
        }
        a * b % PRIME
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        PrimeField::new(PRIME).unwrap().inverse(a)
    }

    fn format(&self, a: &u64) -> String {
        a.to_string()
    }

    fn characteristic(&self) -> u64 {
        PRIME
    }
}

/// Stops `read` at one product after another, and expects the same from it afterwards as without a stop.
fn survives_every_stop<S, T: PartialEq + std::fmt::Debug>(
    make: impl Fn(&Fused) -> S,
    read: impl Fn(&mut S) -> indicial::Result<T>,
) {
    let (expected, mut stops) = (read(&mut make(&Fused::new())).unwrap(), 0);
    for products in 0.. {
        let k = Fused::new();
        let mut state = make(&k);
        if !k.stops(products, || read(&mut state)) {
            break;
        }
        stops += 1;
        assert_eq!(read(&mut state).unwrap(), expected, "after a stop at product {products}");
    }
    assert!(stops > 20, "only {stops} stops");
}

#[test]
fn a_series_survives_a_stop_anywhere() {
    let quotient = |k: &Fused| Series::from_polynomial(&poly(k, "1 - x - 3*x^2"), End::Ascending).inverse().unwrap();
    survives_every_stop(|k| quotient(k) * quotient(k).derivative(), |series| series.coefficients(9));
}

#[test]
fn a_callers_function_is_never_interrupted() {
    let fibonacci = |k: &Fused| {
        let (field, mut a, mut b) = (k.clone(), 0, 1);
        let next = move |_| {
            a = field.add(&a, &field.mul(&b, &1));
            checkpoint();
            std::mem::swap(&mut a, &mut b);
            a
        };
        Series::from_fn(k, End::Ascending, 0, next)
    };
    survives_every_stop(fibonacci, |series| series.coefficients(30));
}

#[test]
fn a_sequence_and_tables_survive_a_stop_anywhere() {
    let motzkin = |k: &Fused| {
        let recurrence = eq(&Shift::new(k.clone()), "(x + 4)*S^2 - (2*x + 5)*S - 3*x - 3");
        Sequence::new(&recurrence, 0, vec![1, 1], &limits()).unwrap()
    };
    survives_every_stop(motzkin, |sequence| Ok((sequence.restarts(), sequence.terms(20)?.to_vec())));
    let tables = |k: &Fused| {
        DifferenceOperator::new(k, vec![(1, poly(k, "x + 1")), (2, poly(k, "x - 5"))]).unwrap().tables(&limits())
    };
    survives_every_stop(tables, |tables| Ok((tables.moments(6)?.concat(), texts(tables.polynomials(6)?))));
}

#[test]
fn a_stop_never_becomes_an_answer() {
    let operator = op(&S, "(S^2 - x)*(x*S - 2)*(S - x - 1)");
    let answers = || Ok((factor::right_factors(&operator, &limits())?, factor::irreducibles(&operator, &limits())?));
    let (expected, mut delay) = (answers().unwrap(), Duration::ZERO);
    loop {
        let token = Token::new();
        let outcome = thread::scope(|scope| {
            scope.spawn(|| {
                thread::sleep(delay);
                token.cancel();
            });
            Control::new().with_token(&token).run(answers)
        });
        match outcome {
            Ok(found) => break assert_eq!(found, expected),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Stopped(Stop::Cancelled)),
        }
        delay = delay * 5 / 4 + Duration::from_micros(200);
    }
}

fn endless() -> indicial::Result<()> {
    loop {
        checkpoint();
    }
}

#[test]
fn each_reason_has_its_kind_and_an_outer_bound_holds_inside() {
    let kind = |control: Control| {
        control.run(|| Control::new().with_time_limit(Duration::MAX).run(endless)).unwrap_err().kind()
    };
    assert_eq!(kind(Control::new().with_deadline(Instant::now())), ErrorKind::Stopped(Stop::Deadline));
    assert_eq!(kind(Control::new().with_time_limit(Duration::from_millis(20))), ErrorKind::Stopped(Stop::Deadline));
    assert_eq!(kind(Control::new().with_memory_limit(1)), ErrorKind::Stopped(Stop::Memory));
    let inner = Control::new().run(|| Ok(Control::new().with_time_limit(Duration::ZERO).run(endless).is_err()));
    assert_eq!(inner, Ok(true));
}

#[test]
fn a_stop_leaves_other_runs_alone_and_a_panic_stays_a_panic() {
    let (token, (cancelled, told), (done, finished)) = (Token::new(), mpsc::channel(), mpsc::channel::<()>());
    let control = Control::new().with_token(&token);
    let stopped = thread::spawn(move || {
        control.run(|| {
            token.cancel();
            cancelled.send(()).unwrap();
            _ = finished.recv();
            endless()
        })
    });
    told.recv().unwrap();
    assert_eq!(Control::new().run(|| Ok(op(&D, "D*x").to_string())), Ok("x*D + 1".to_owned()));
    drop(done);
    assert!(stopped.join().unwrap().is_err());
    assert!(std::panic::catch_unwind(|| Control::new().run::<()>(|| panic!("a fault"))).is_err());
}

#[test]
fn a_run_keeps_to_its_threads_and_stops_them() {
    let distant =
        |k: &Fused| Sequence::new(eq(&Shift::new(k.clone()), "S - x - 1"), 0, vec![1], &limits())?.term(20_000);
    let expected = (1..=20_000).fold(1, |product, n| product * n % PRIME);
    for count in [1, 3] {
        let k = Fused::new();
        let control = Control::new().with_threads(NonZeroUsize::new(count).unwrap());
        assert_eq!(control.run(|| distant(&k)), Ok(expected));
        let helpers = k.0.threads.lock().unwrap().len() - 1;
        assert!(if count == 1 || !cfg!(feature = "parallel") { helpers == 0 } else { (1..=count).contains(&helpers) });
    }
    let k = Fused::new();
    assert!(k.stops(30_000, || distant(&k)));
}
