//! Lust: templates that generate well-indented code from trees.
