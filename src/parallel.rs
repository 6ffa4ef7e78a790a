//! Work on many items with every core.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// As much as a main thread has, so that a language can recurse as deeply here.
const STACK_BYTES: usize = 8 << 20;

/// Gives `take` the result of `work` for each item, in the order of the items and on the calling thread.
pub(crate) fn in_order<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
    mut take: impl FnMut(&T, R),
) {
    let threads = thread::available_parallelism()
        .map_or(1, usize::from)
        .min(items.len());
    let next = AtomicUsize::new(0);
    let claim = || {
        items
            .get(next.fetch_add(1, Ordering::Relaxed)..)
            .and_then(|rest| Some((items.len() - rest.len(), rest.first()?)))
    };
    if threads > 1 {
        let (sender, results) = mpsc::sync_channel(16 * threads);
        thread::scope(|scope| {
            for sender in vec![sender; threads] {
                let (claim, work) = (&claim, &work);
                let run = move || {
                    std::iter::from_fn(claim)
                        .try_for_each(|(number, item)| sender.send((number, work(item))).ok())
                };
                // If no thread can be started, the loop below does the work.
                drop(
                    thread::Builder::new()
                        .stack_size(STACK_BYTES)
                        .spawn_scoped(scope, run),
                );
            }
            let mut early = BTreeMap::new();
            let mut taken = 0;
            for (number, result) in results {
                early.insert(number, result);
                while let Some(result) = early.remove(&taken) {
                    take(&items[taken], result);
                    taken += 1;
                }
            }
        });
    }
    while let Some((_, item)) = claim() {
        take(item, work(item));
    }
}
