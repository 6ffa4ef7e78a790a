//! Keeps the tables that one text has filled for the next.

use std::ops::{Deref, DerefMut};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Tables that have grown larger than this are not kept.
const MAX_KEPT_BYTES: usize = 64 << 20;
const SHELVES: usize = 8;

pub(super) trait Pooled {
    /// Drops what holds only for the latest text, and returns the size of the rest in bytes.
    fn tidy(&mut self) -> usize;
}

/// Each thread returns tables to a shelf of its own and looks there first, so that threads which parse many
/// short texts do not wait for one lock. A new thread still gets the warm tables of another, which the pools
/// of other crates do not offer, and an editor has a thread for each document.
#[derive(Debug)]
pub(super) struct Pool<T>([Shelf<T>; SHELVES]);

/// It fills a line of the processor's cache.
#[derive(Debug)]
#[repr(align(64))]
struct Shelf<T>(Mutex<Vec<Box<T>>>);

fn own_shelf() -> usize {
    static THREADS: AtomicUsize = AtomicUsize::new(0);
    thread_local!(static SHELF: usize = THREADS.fetch_add(1, Ordering::Relaxed) % SHELVES);
    SHELF.with(|&shelf| shelf)
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(std::array::from_fn(|_| Shelf(Mutex::default())))
    }
}

impl<T: Pooled> Pool<T> {
    pub fn lease(&self, create: impl FnOnce() -> T) -> Lease<'_, T> {
        let own = own_shelf();
        let mut shelves = self.0.iter().cycle().skip(own).take(SHELVES);
        let spare = shelves.find_map(|Shelf(shelf)| shelf.lock().ok()?.pop());
        Lease {
            tables: Some(spare.unwrap_or_else(|| Box::new(create()))),
            shelf: &self.0[own],
        }
    }
}

pub(super) struct Lease<'a, T: Pooled> {
    /// Taken only by `drop`.
    tables: Option<Box<T>>,
    shelf: &'a Shelf<T>,
}

impl<T: Pooled> Deref for Lease<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.tables.as_ref().expect("a lease has its tables")
    }
}

impl<T: Pooled> DerefMut for Lease<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.tables.as_mut().expect("a lease has its tables")
    }
}

impl<T: Pooled> Drop for Lease<'_, T> {
    fn drop(&mut self) {
        // A panic may have left them half changed.
        if !std::thread::panicking()
            && self.tidy() <= MAX_KEPT_BYTES
            && let Ok(mut shelf) = self.shelf.0.lock()
        {
            shelf.extend(self.tables.take());
        }
    }
}
