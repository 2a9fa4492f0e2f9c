//! Doing two long computations at once.

use std::thread;

/// Runs the second on another thread, or afterwards if none can be started.
pub fn join<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    thread::scope(|scope| {
        let worker = thread::Builder::new().spawn_scoped(scope, &second);
        let first = first();
        let finished = worker.ok().and_then(|worker| worker.join().ok());
        (first, finished.unwrap_or_else(&second))
    })
}
