//! `@<{{…}} into path>`

use super::value::Value;
use super::{Machine, Outcome};
use crate::lust::OutputFile;
use crate::lust::model::{Expression, File};
use crate::text::wording::quoted;
use crate::{Diagnostic, Span};

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn write_file(&mut self, file: &File, span: Span, scope: &Value<'_>) -> Outcome {
        let path = self.argument(&file.path, scope)?.text;
        let error = |cause: &str| {
            let message = format!("cannot write the file {}: {cause}", quoted(&path));
            Diagnostic::error("lust::output_file", message).at(file.path.span, "this is its path")
        };
        if !self.options.takes_files {
            let help = "name one with `--out-dir`; in the library, call `render_files`";
            return Err(self.failure(error("there is no output folder").with_help(help)));
        }
        self.files
            .claim(&path)
            .map_err(|cause| self.failure(error(&cause)))?;
        // `claim` stores the whole path of each parent folder, so charge for all of them.
        self.charge(path.len() * (1 + path.matches('/').count()));
        let aside = self.out.set_aside();
        match &file.content {
            // Write directly. Capturing the text and then printing it would count it twice against
            // the output limit.
            Expression::Apply(apply) => self.apply(apply, scope)?,
            staged => self.print_computed(staged, span, scope)?,
        }
        self.out.end_text();
        let text = self.out.resume(aside).text;
        self.files.finished.push(OutputFile { path, text });
        Ok(())
    }
}
