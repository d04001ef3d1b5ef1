//! Where a request's work runs: on the spot if it is slight, else on a thread of its own.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use tokio_util::sync::CancellationToken;

use super::Service;
use crate::service::Job;
use crate::service::job::Plan;
use engine::error::{Error, Result, refusal};

/// It runs a second time if it proves too long to finish on the spot.
pub type Work<T> = Box<dyn FnMut(&Job) -> Result<T> + Send>;

impl Service {
    /// Dropping the future, as tonic does when the client cancels or its deadline passes, stops
    /// the work at its next check.
    pub(super) async fn compute<T: Send + 'static>(
        &self,
        plan: Arc<Plan>,
        mut work: Work<T>,
    ) -> Result<T> {
        let budget = self.store.budget();
        let mut work = move |job: &Job| {
            let outcome = catch_unwind(AssertUnwindSafe(|| job.allowance().guard(|| work(job))));
            // A file that changes under its reader explains whatever has come of the work.
            job.check_files_unchanged()?;
            let outcome = outcome.unwrap_or_else(|panic| resume_unwind(panic));
            outcome.map_err(|error| job.plan().blame(error))
        };
        // Two changes of thread would cost a slight request more than its work. Beside large
        // work it could wait for the thread pool, and hold up the requests that only look.
        if plan.is_slight() && budget.is_idle() {
            let job = Job::new(plan.clone(), budget.grant(), None)?;
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&job)));
            if !job.has_outgrown() {
                return outcome.unwrap_or_else(|panic| Err(bug(panic)));
            }
        }
        let cancelled = CancellationToken::new();
        let _cancel_when_dropped = cancelled.clone().drop_guard();
        let progress = self.operations.begin(&plan);
        let grant = budget.admit(plan.estimate(), cancelled).await?;
        let span = tracing::Span::current();
        let run = move || span.in_scope(|| work(&Job::new(plan, grant, Some(progress))?));
        tokio::task::spawn_blocking(run).await.unwrap_or_else(|failure| {
            match failure.try_into_panic() {
                Ok(panic) => Err(bug(panic)),
                Err(_) => Err(refusal!(Unavailable, "the server is stopping")),
            }
        })
    }
}

fn bug(panic: Box<dyn std::any::Any + Send>) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    refusal!(Internal, "this is a bug in fieldwright: {text}")
}
