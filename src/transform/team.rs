//! Several threads on one input.
//!
//! The run itself stays on one thread, which reads the input and writes all results and
//! diagnostics. It reads ahead and hands those chunks to the other threads. For each chunk, it gets
//! back the results of the records that a [`Scout`] found there and that cause no diagnostic. It
//! computes all other results itself. So the output and its order do not depend on the number of
//! threads.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender, TryRecvError};
use std::sync::{Arc, Mutex};
use std::thread;

use super::program::{Program, Values};
use crate::Span;
use crate::host::doubts::Doubts;
use crate::host::{Limits, Value};
use crate::records::{Records, Scout, Settings};

/// More threads than this would only wait for the one that reads and writes.
const MAX_THREADS: usize = 16;
/// Enough for no thread to run out of work while the run's own thread is busy.
const CHUNKS_PER_THREAD: usize = 8;
const MAX_CHUNKS: usize = 32;
/// The memory for all results that wait for their turn.
const WAITING_BYTES: usize = 8 << 20;
/// A result is long if it exceeds the size of a batch divided by this. Other threads stop at such a
/// result.
const LONG_RESULT_SHARE: usize = 4;
/// As much as the main thread has, since evaluation recurses.
const STACK_BYTES: usize = 8 << 20;

/// A chunk to make results from.
struct Task {
    chunk: Arc<String>,
    settings: Settings,
    /// The warnings that the run has already given. A record that would only repeat one can still
    /// be handled here.
    doubts: Doubts,
    /// The buffers of an earlier batch, for reuse. Each thread's heap would otherwise keep the
    /// memory that it once allocated.
    storage: Results,
    answer: SyncSender<Batch>,
}

/// The results from one chunk.
struct Batch {
    settings: Settings,
    results: Results,
}

#[derive(Default)]
struct Results {
    /// All results, one after the other.
    text: String,
    /// In the order of the chunk.
    entries: Vec<Entry>,
}

struct Entry {
    /// The span of the chunk that was consumed in reading the record.
    read: Span,
    result: Span,
}

/// What all threads share.
struct Workshop<'a> {
    program: Program,
    given: &'a [Value<'static>],
    /// The most memory for one batch.
    batch_bytes: usize,
    tasks: Mutex<Receiver<Task>>,
    is_closed: AtomicBool,
}

impl Workshop<'_> {
    fn serve(&self) {
        while let Some(task) = self.wait_for_task() {
            self.work_on(task);
        }
    }

    fn wait_for_task(&self) -> Option<Task> {
        self.tasks.lock().ok()?.recv().ok()
    }

    /// Takes a queued task without blocking. A thread that holds the lock is taking or waiting for
    /// one itself, so none is taken then.
    fn spare_task(&self) -> Option<Task> {
        self.tasks.try_lock().ok()?.try_recv().ok()
    }

    fn work_on(&self, task: Task) {
        let mut scout = Scout::new(&task.settings, &task.chunk);
        let Results {
            mut text,
            mut entries,
        } = task.storage;
        text.clear();
        entries.clear();
        text.reserve_exact(self.batch_bytes + self.batch_bytes / LONG_RESULT_SHARE);
        let (mut result, mut doubts) = (String::new(), task.doubts.clone());
        while text.len() + size_of_val(&entries[..]) < self.batch_bytes
            && !self.is_closed.load(Ordering::Relaxed)
            && let Some(read) = scout.next()
        {
            let values = Values {
                given: self.given,
                records: Some(scout.records()),
            };
            if self
                .program
                .render_into(&values, &mut result, &mut doubts)
                .is_err()
            {
                break;
            }
            if doubts.warnings.is_empty() {
                let span = Span::new(text.len(), text.len() + result.len());
                entries.push(Entry { read, result: span });
                text.push_str(&result);
            } else {
                // Leave this record to the run's own thread, and forget its warning. The scout may
                // have guessed wrongly that this is a record, and a later one must then raise the
                // warning.
                doubts.clone_from(&task.doubts);
            }
        }
        // Nobody waits for the batch of a run that has ended.
        _ = task.answer.send(Batch {
            settings: task.settings.clone(),
            results: Results { text, entries },
        });
    }
}

/// The run's view of the other threads.
pub(super) struct Team<'a> {
    workshop: &'a Workshop<'a>,
    tasks: Sender<Task>,
    most_chunks: usize,
    /// For each chunk that was read ahead, in order.
    awaited: VecDeque<Receiver<Batch>>,
    /// The batch of the window's newest chunk, with that chunk's offset in the window.
    current: Option<(Batch, usize)>,
}

/// Calls `run` with a team of `threads`, the calling one included, that renders with `program`.
pub(super) fn with_team<T>(
    threads: usize,
    program: &Program,
    limits: Limits,
    given: &[Value<'static>],
    run: impl FnOnce(&mut Team<'_>) -> T,
) -> T {
    let threads = threads.min(MAX_THREADS);
    let most_chunks = (threads * CHUNKS_PER_THREAD).min(MAX_CHUNKS);
    let batch_bytes = WAITING_BYTES / most_chunks;
    let (tasks, receiver) = mpsc::channel();
    let workshop = Workshop {
        // A long result is left to the run's own thread, so that only one is in memory at a time.
        program: program.with_limits(Limits {
            max_output: limits.max_output.min(batch_bytes / LONG_RESULT_SHARE),
            ..limits
        }),
        given,
        batch_bytes,
        tasks: Mutex::new(receiver),
        is_closed: AtomicBool::new(false),
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If the system grants no thread, the others do its share.
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            _ = builder.spawn_scoped(scope, || workshop.serve());
        }
        run(&mut Team {
            workshop: &workshop,
            tasks,
            most_chunks,
            awaited: VecDeque::new(),
            current: None,
        })
    })
}

impl Team<'_> {
    /// Is called after each fill. Hands out more chunks, and fetches the batch of the one that came in.
    pub fn catch_up(&mut self, records: &mut Records, doubts: &Doubts) {
        let taken_in = self.awaited.len() - records.stream().chunks_ahead();
        let latest = self.awaited.drain(..taken_in).next_back();
        let mut storage = self.current.take().map(|(batch, _)| batch.results);
        if let Some(settings) = records.settings() {
            while self.awaited.len() < self.most_chunks
                && let Some(chunk) = records.stream().read_ahead()
            {
                let (answer, batch) = mpsc::sync_channel(1);
                self.awaited.push_back(batch);
                // The workshop outlives the team, so this cannot fail.
                _ = self.tasks.send(Task {
                    chunk,
                    settings: settings.clone(),
                    doubts: doubts.clone(),
                    storage: storage.take().unwrap_or_default(),
                    answer,
                });
            }
        }
        if let Some((batch, start)) = latest.zip(records.stream().early_start()) {
            self.current = self.work_until(&batch).map(|batch| (batch, start));
        }
    }

    /// Waits for a batch, and meanwhile works like any other thread.
    fn work_until(&self, batch: &Receiver<Batch>) -> Option<Batch> {
        loop {
            match batch.try_recv() {
                Err(TryRecvError::Empty) => match self.workshop.spare_task() {
                    Some(task) => self.workshop.work_on(task),
                    None => return batch.recv().ok(),
                },
                outcome => return outcome.ok(),
            }
        }
    }

    /// Gives `take` the results that are ready for the next records, and passes over those records.
    pub fn deliver<E>(
        &self,
        records: &mut Records,
        mut take: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some((batch, chunk_start)) = &self.current else {
            return Ok(());
        };
        let Some(start) = records.stream().at().checked_sub(*chunk_start) else {
            return Ok(());
        };
        if !records.agrees_with(&batch.settings) {
            return Ok(());
        }
        let Results { text, entries } = &batch.results;
        let first = entries.partition_point(|entry| entry.read.start < start);
        let (mut end, mut count) = (start, 0);
        for entry in &entries[first..] {
            if entry.read.start != end {
                break;
            }
            take(&text[entry.result.range()])?;
            (end, count) = (entry.read.end, count + 1);
        }
        records.pass_over(count, end - start);
        Ok(())
    }
}

/// The threads end once the team's sender is dropped. The flag makes them skip the work in the
/// tasks that are still queued.
impl Drop for Team<'_> {
    fn drop(&mut self) {
        self.workshop.is_closed.store(true, Ordering::Relaxed);
    }
}
