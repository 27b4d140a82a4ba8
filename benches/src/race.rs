//! Times jobs against each other.

use std::{hint::black_box, num::NonZeroUsize, time::Instant};

/// Work that times itself, in seconds.
pub struct Job<'a>(Box<dyn Fn() -> f64 + 'a>);

impl<'a> Job<'a> {
    /// Dropping the result of `work` is not timed.
    pub fn new<T>(work: impl Fn() -> T + 'a) -> Self {
        Self(Box::new(move || {
            let start = Instant::now();
            let _result = black_box(work());
            start.elapsed().as_secs_f64()
        }))
    }
}

/// The best time of each job. Each round runs all of them in a new order, so that noise falls on all alike.
pub fn race(jobs: &[Job], rounds: NonZeroUsize) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; jobs.len()];
    let mut order: Vec<usize> = (0..jobs.len()).collect();
    for _ in 0..rounds.get() {
        fastrand::shuffle(&mut order);
        for &job in &order {
            best[job] = best[job].min(jobs[job].0());
        }
    }
    best
}
