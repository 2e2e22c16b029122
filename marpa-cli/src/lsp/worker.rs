//! A thread that runs jobs in order, and the tickets that tell it which are no longer wanted.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Weak, mpsc};
use std::thread;

/// The compiler's limits on nesting assume the stack of a main thread.
const STACK_BYTES: usize = 16 << 20;

type Job = Box<dyn FnOnce() + Send>;

pub struct Worker(mpsc::Sender<Job>);

impl Worker {
    pub fn new(name: &str) -> Self {
        let (sender, jobs) = mpsc::channel::<Job>();
        let thread = thread::Builder::new().name(name.to_owned()).stack_size(STACK_BYTES);
        thread.spawn(|| jobs.into_iter().for_each(|job| job())).expect("a thread can be started");
        Self(sender)
    }

    /// Queues `job`, which is skipped if `ticket` is void by its turn.
    pub fn run(&self, ticket: Ticket, job: impl FnOnce(Ticket) + Send + 'static) {
        let job = move || {
            if ticket.is_valid() {
                guarded(|| job(ticket));
            }
        };
        self.0.send(Box::new(job)).expect("a worker outlives its jobs");
    }
}

/// Returns `None` if `work` panics. A bug that one text meets must not end the editor's session.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

/// The wish for a result. Dropping it voids its tickets.
#[derive(Default)]
pub struct Demand(Arc<()>);

/// It goes with a job and comes back with the result, which counts only if it is still valid.
pub struct Ticket(Weak<()>);

impl Demand {
    pub fn ticket(&self) -> Ticket {
        Ticket(Arc::downgrade(&self.0))
    }
}

impl Ticket {
    pub fn is_valid(&self) -> bool {
        self.0.strong_count() > 0
    }
}
