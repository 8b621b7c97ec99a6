//! Terms from a caller's function, which cannot be copied and so has to be waited for.
//!
//! Two things keep such a wait from lasting for ever. A request that would close a circle of waiting functions is
//! refused. And the function runs on threads of its own, where it can neither steal a task that waits for it nor
//! depend on a worker that does.
//!
//! A stop takes effect between two calls. One in the middle could leave the function's own state half updated.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use crate::control::{checkpoint, scope};
use crate::error::{Error, Result};

type Function<E> = Box<dyn FnMut(usize) -> E + Send>;
/// How many terms a source has. Its address stands for the source.
type Progress = Arc<AtomicUsize>;

thread_local! {
    /// The source for whose function this thread is working.
    static RUNNING: RefCell<Option<Progress>> = const { RefCell::new(None) };
}

/// What functions are waiting for at this moment.
static REQUESTS: Mutex<Vec<Arc<Request>>> = Mutex::new(Vec::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The function of one source needs `count` terms of another.
struct Request {
    from: Progress,
    to: Progress,
    count: usize,
}

impl Request {
    /// Whether this request cannot be met before `source` has its next term.
    fn depends_on(&self, source: &Progress, requests: &[Arc<Self>]) -> bool {
        let mut further = requests.iter().filter(|next| Arc::ptr_eq(&next.from, &self.to));
        self.to.load(Ordering::SeqCst) < self.count
            && (Arc::ptr_eq(&self.to, source) || further.any(|next| next.depends_on(source, requests)))
    }
}

/// Keeps a request on the list while it lives.
struct Listed(Arc<Request>);

impl Listed {
    fn new(request: Request) -> Result<Self> {
        let mut requests = lock(&REQUESTS);
        if request.depends_on(&request.from, &requests) {
            return Err(Error::undefined("a coefficient of a series depends on itself"));
        }
        let request = Arc::new(request);
        requests.push(request.clone());
        Ok(Self(request))
    }
}

impl Drop for Listed {
    fn drop(&mut self) {
        lock(&REQUESTS).retain(|request| !Arc::ptr_eq(request, &self.0));
    }
}

struct State<E> {
    terms: Vec<E>,
    /// `None` while it is running.
    function: Option<Function<E>>,
}

pub(super) struct Source<E> {
    progress: Progress,
    state: Mutex<State<E>>,
    changed: Condvar,
}

impl<E: Clone + Send + 'static> Source<E> {
    pub(super) fn new(function: Function<E>) -> Arc<Self> {
        let state = Mutex::new(State { terms: Vec::new(), function: Some(function) });
        Arc::new(Self { progress: Progress::default(), state, changed: Condvar::new() })
    }

    /// The terms at the positions `start..count`.
    pub(super) fn terms(self: &Arc<Self>, start: usize, count: usize) -> Result<Vec<E>> {
        let request = RUNNING.with_borrow(Clone::clone).map(|from| Request { from, to: self.progress.clone(), count });
        let _listed = request.map(Listed::new).transpose()?;
        while let Some(function) = self.function_unless_known(count) {
            let (source, run) = (self.clone(), scope::current());
            let is_stopped = move || run.as_ref().is_some_and(|run| run.is_stopped());
            if let Err(panic) = apart(&self.progress, Box::new(move || source.run(function, count, is_stopped))) {
                resume_unwind(panic);
            }
        }
        Ok(lock(&self.state).terms[start..count].to_vec())
    }

    /// Waits until there are `count` terms, or the function is free.
    fn function_unless_known(&self, count: usize) -> Option<Function<E>> {
        const BETWEEN_CHECKPOINTS: Duration = Duration::from_millis(10);
        loop {
            checkpoint();
            let mut state = lock(&self.state);
            if state.terms.len() >= count {
                return None;
            }
            if let Some(function) = state.function.take() {
                return Some(function);
            }
            drop(self.changed.wait_timeout(state, BETWEEN_CHECKPOINTS));
        }
    }

    /// Each term is published at once, so that the function may use it for the next.
    fn run(&self, mut function: Function<E>, count: usize, is_stopped: impl Fn() -> bool) -> thread::Result<()> {
        let _shielded = scope::enter(None);
        let outer = RUNNING.replace(Some(self.progress.clone()));
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            for position in self.progress.load(Ordering::SeqCst)..count {
                let term = function(position);
                lock(&self.state).terms.push(term);
                self.progress.store(position + 1, Ordering::SeqCst);
                self.changed.notify_all();
                if is_stopped() {
                    break;
                }
            }
        }));
        RUNNING.set(outer);
        lock(&self.state).function = Some(function);
        self.changed.notify_all();
        outcome
    }
}

type Job = Box<dyn FnOnce() -> thread::Result<()> + Send>;

/// Runs the job of a source in a pool that has no other work. The caller blocks, and so steals nothing.
#[cfg(feature = "parallel")]
fn apart(source: &Progress, job: Job) -> thread::Result<()> {
    /// As much as a main thread has.
    const STACK_BYTES: usize = 8 << 20;
    let source = source.clone();
    let threads = scope::current().and_then(|run| run.threads()).map_or(2, |most| most.min(2));
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    let Ok(pool) = builder.start_handler(move |_| RUNNING.set(Some(source.clone()))).build() else { return job() };
    let (sender, receiver) = std::sync::mpsc::channel();
    pool.spawn(move || drop(sender.send(job())));
    receiver.recv().expect("the job catches its panics")
}

#[cfg(not(feature = "parallel"))]
fn apart(_: &Progress, job: Job) -> thread::Result<()> {
    job()
}
