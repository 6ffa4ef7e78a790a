//! The thread that runs a language's code for one document.
//!
//! The analysis lives on this thread's stack until a job arrives for a different snapshot. That is
//! why it may borrow from its document, and need not be `Send`.

use std::any::Any;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use serde_json::Value;

use super::checking::configuration_reports;
use super::event::{Event, Outcome};
use super::registry::Registry;
use super::requests::Handler;
use super::view::{Editor, Snapshot, Version, View};

/// As much as a main thread has, so that a language can recurse as deeply here as in its command.
const STACK_BYTES: usize = 8 << 20;

pub(super) struct Job {
    pub snapshot: Arc<Snapshot>,
    pub editor: Arc<Editor>,
    pub task: Task,
}

pub(super) enum Task {
    Check,
    /// With the parameters of the request.
    Answer(Handler, Value),
}

/// The thread ends once this is dropped and its job is done.
pub(super) struct Worker {
    pub number: u64,
    jobs: Sender<Job>,
}

impl Worker {
    pub fn start(number: u64, registry: Arc<Registry>, events: Sender<Event>) -> io::Result<Self> {
        let (sender, jobs) = mpsc::channel();
        let desk = Desk {
            number,
            registry,
            jobs,
            events,
            next: None,
            owes_outcome: false,
        };
        let thread = std::thread::Builder::new().name("analysis".to_owned());
        thread.stack_size(STACK_BYTES).spawn(move || desk.run())?;
        Ok(Self {
            number,
            jobs: sender,
        })
    }

    /// Each job gives exactly one [`Event::Finished`].
    pub fn give(&self, job: Job) {
        drop(self.jobs.send(job));
    }
}

/// The state that lives on the worker's thread.
struct Desk {
    number: u64,
    registry: Arc<Registry>,
    jobs: Receiver<Job>,
    events: Sender<Event>,
    /// A job that was received, and is for a snapshot that is not analysed yet.
    next: Option<Job>,
    /// Whether a job is in progress. A panic between jobs, from dropping an analysis, must not be
    /// reported as an outcome.
    owes_outcome: bool,
}

impl Desk {
    fn run(mut self) {
        while let Some(job) = self.next.take().or_else(|| self.jobs.recv().ok()) {
            if let Err(panic) = catch_unwind(AssertUnwindSafe(|| self.work_from(job)))
                && self.owes_outcome
            {
                self.report(Outcome::Panicked(message_of(&*panic)));
            }
        }
    }

    /// Does `job`, and all that follow for the same snapshot.
    fn work_from(&mut self, mut job: Job) {
        self.owes_outcome = true;
        let snapshot = job.snapshot.clone();
        let language = self
            .registry
            .language(&snapshot.document, &snapshot.language_id);
        let version = language
            .as_deref()
            .map(|language| Version::new(&snapshot, language, job.editor.client));
        loop {
            let view = version
                .as_ref()
                .map(|version| View::new(version, &job.editor));
            self.report(match job.task {
                Task::Check => Outcome::Checked {
                    own: view.map(|view| view.diagnostics()).unwrap_or_default(),
                    of_configuration: configuration_reports(
                        &self.registry.configuration_diagnostics(&snapshot.document),
                        &job.editor,
                    ),
                },
                Task::Answer(handler, params) => {
                    Outcome::Answered(view.map_or(Ok(Value::Null), |view| handler(&view, params)))
                }
            });
            self.next = self.jobs.recv().ok();
            match self
                .next
                .take_if(|next| Arc::ptr_eq(&next.snapshot, &snapshot))
            {
                Some(next) => (job, self.owes_outcome) = (next, true),
                None => return,
            }
        }
    }

    fn report(&mut self, outcome: Outcome) {
        self.owes_outcome = false;
        drop(self.events.send(Event::Finished(self.number, outcome)));
    }
}

fn message_of(panic: &(dyn Any + Send)) -> String {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    let message = formatted.or(panic.downcast_ref::<&str>().copied());
    message.unwrap_or("it panicked").to_owned()
}
