//! The threads of one run, and the one place that knows whether there are any.
//!
//! In a shared pool, a worker that waits would take up another run's long task, and a stop would have to wait for it.

#[cfg(not(feature = "parallel"))]
pub(super) use alone::*;
#[cfg(feature = "parallel")]
pub(super) use threaded::*;

pub(super) type Task<'a> = &'a (dyn Fn(usize) + Sync);

#[cfg(feature = "parallel")]
mod threaded {
    use std::num::NonZeroUsize;
    use std::thread::{self, JoinHandle};

    use rayon::prelude::*;
    use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

    use super::Task;

    pub(crate) struct Pool {
        /// `None` if one thread was asked for, or the system gave no more.
        pool: Option<ThreadPool>,
        workers: Vec<JoinHandle<()>>,
    }

    impl Pool {
        pub(crate) fn new(threads: Option<NonZeroUsize>) -> Self {
            let mut workers = Vec::new();
            let spawn = |worker: ThreadBuilder| {
                thread::Builder::new().name("indicial-worker".into()).spawn(|| worker.run()).map(|it| workers.push(it))
            };
            let builder = ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from)).spawn_handler(spawn);
            let pool = if threads == Some(NonZeroUsize::MIN) { None } else { builder.build().ok() };
            Self { pool, workers }
        }

        pub(crate) fn threads(&self) -> usize {
            self.pool.as_ref().map_or(1, ThreadPool::current_num_threads)
        }

        pub(crate) fn for_each(&self, count: usize, task: Task<'_>) {
            match &self.pool {
                Some(pool) => pool.install(|| shared_for_each(count, task)),
                None => (0..count).for_each(task),
            }
        }
    }

    impl Drop for Pool {
        fn drop(&mut self) {
            self.pool = None;
            self.workers.drain(..).for_each(|worker| _ = worker.join());
        }
    }

    /// Outside a run, the work goes to the rayon pool that the caller is in, or to the global one.
    pub(crate) fn shared_for_each(count: usize, task: Task<'_>) {
        (0..count).into_par_iter().with_max_len(1).for_each(task);
    }

    pub(crate) fn shared_threads() -> usize {
        rayon::current_num_threads()
    }
}

#[cfg(not(feature = "parallel"))]
mod alone {
    use std::num::NonZeroUsize;

    use super::Task;

    pub(crate) struct Pool;

    impl Pool {
        pub(crate) fn new(_: Option<NonZeroUsize>) -> Self {
            Self
        }

        pub(crate) fn threads(&self) -> usize {
            1
        }

        pub(crate) fn for_each(&self, count: usize, task: Task<'_>) {
            shared_for_each(count, task);
        }
    }

    pub(crate) fn shared_for_each(count: usize, task: Task<'_>) {
        (0..count).for_each(task);
    }

    pub(crate) fn shared_threads() -> usize {
        1
    }
}
