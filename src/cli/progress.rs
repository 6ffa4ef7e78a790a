//! A bar for a long run whose results go elsewhere.

use std::io::{IsTerminal, stderr, stdout};
use std::path::Path;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::files;
use crate::text::wording::visible;

/// A shorter run shows nothing.
const PATIENCE: Duration = Duration::from_millis(700);

/// The default shows nothing.
#[derive(Default)]
pub(super) struct Progress(Option<ProgressBar>);

impl Progress {
    pub fn new(path: &Path) -> Self {
        // Results on the terminal are progress enough, and a bar would garble them.
        if !stderr().is_terminal() || stdout().is_terminal() {
            return Self(None);
        }
        let size = path
            .metadata()
            .ok()
            .filter(|file| file.is_file() && !files::is_stdin(path))
            .map(|file| file.len());
        let (bar, look) = match size {
            Some(size) => (
                ProgressBar::new(size),
                "{msg} {wide_bar} {bytes} of {total_bytes}, {eta} left",
            ),
            None => (
                ProgressBar::no_length(),
                "{msg} {bytes} read, {bytes_per_sec}",
            ),
        };
        let style =
            ProgressStyle::with_template(look).unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(Some(
            bar.with_style(style)
                .with_message(visible(&files::name_of(path)).into_owned())
                .with_finish(ProgressFinish::AndClear),
        ))
    }

    /// A bar for a run over many files, of which few have something to print.
    pub fn of_files(count: usize) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {pos} of {len} files, {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = || {
            ProgressBar::with_draw_target(Some(count as u64), ProgressDrawTarget::hidden())
                .with_style(style)
                .with_finish(ProgressFinish::AndClear)
        };
        Self(stderr().is_terminal().then(bar))
    }

    /// Counts one more file.
    pub fn advance(&self) {
        if let Some(bar) = self.shown().filter(|bar| bar.is_hidden()) {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.0.iter().for_each(|bar| bar.inc(1));
    }

    fn shown(&self) -> Option<&ProgressBar> {
        self.0.as_ref().filter(|bar| bar.elapsed() > PATIENCE)
    }

    pub fn show(&self, bytes_read: u64) {
        self.shown().inspect(|bar| bar.set_position(bytes_read));
    }

    /// Prints something with the bar out of the way.
    pub fn aside(&self, print: impl FnOnce()) {
        match self.shown() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}
