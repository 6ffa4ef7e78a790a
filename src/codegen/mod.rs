//! Generates a parser from a grammar, as one Rust module with a typed tree and a nom combinator for each rule.
//!
//! [`Grammar::to_rust`] returns the module's source, [`Grammar::to_rust_with`] takes [`Options`] too, and
//! [`build`] does all that a build script needs. The generated code is built on [`runtime`](crate::runtime).

mod build;
mod comments;
mod embedding;
mod emit;
mod module;
mod names;
mod options;
mod pieces;
mod plan;

mod values;
mod visitor;

pub use build::build;
use embedding::Embedding;
use emit::Emitter;
use module::Module;
pub use options::Options;
use plan::Plan;

use crate::grammar::Grammar;
use crate::grammar::model::RuleId;
use crate::grammar::tools::typed::Typed;
use crate::text::wording::{quoted, visible};
use crate::{Diagnostic, Error};

/// Past this, rustc would take minutes over the code.
const MAX_PARTS: usize = 200_000;

impl Grammar {
    /// Generates the source of a Rust module that accepts exactly the texts that [`Grammar::parse`] does, and
    /// returns a typed tree.
    ///
    /// The module has the functions `parse`, `parse_recovering`, `language`, `tree` and `embed`, the tree's types in `ast`, and a
    /// nom combinator for each rule in `parser`. It depends only on this crate, with the feature `grammar`.
    ///
    /// # Errors
    ///
    /// If the grammar is too large or nests too deeply to be written as code, if it matches
    /// [octets](crate::grammar::Options::octets), or if its start rule is an ANTLR lexer rule.
    pub fn to_rust(&self) -> Result<String, Error> {
        self.to_rust_with(&Options::default())
    }

    /// Like [`Grammar::to_rust`], with [`Options`] for more derives, a visitor or further start rules.
    ///
    /// # Errors
    ///
    /// As for [`Grammar::to_rust`]. Also if the tree cannot have a derive or a value, if an entry is not a rule of the
    /// grammar, or if an entry is made of tokens while the start rule is lexical.
    pub fn to_rust_with(&self, options: &Options) -> Result<String, Error> {
        let original = &self.model;
        let refusal = |cause: &str| {
            let message = format!("the grammar {cause} to be written as code");
            let span = original.rules[self.start].name_span;
            let error = Diagnostic::error("grammar::limit", message).at(span, "from this rule");
            Error::from(original.files.place(error))
        };
        if original.options.octets {
            return Err(refusal("must match characters, and not octets,"));
        }
        if original.exprs.len() > MAX_PARTS {
            return Err(refusal("is too large"));
        }

        let starts = self.starts(options)?;
        let embedding = Embedding::new(original);
        let typed = Typed::new(embedding.compile()?, &starts);
        let values = values::token_values(&options.values, &typed)?;
        let derives = options.derive_paths(&values)?;
        let plan = Plan::new(&typed, starts, values, options.owned);
        let mut emitter = Emitter::new(&plan, derives);
        for rule in (0..plan.model.rules.len()).filter(|&rule| plan.is_run[rule]) {
            emitter.rule(rule, &comments::rule(&plan.model, rule));
        }
        let path = original.files.main().source.name();
        let module = Module {
            plan: &plan,
            emitter: &emitter,
            embedding: &embedding,
            file: &visible(path.rsplit(['/', '\\']).next().unwrap_or_default()),
            options,
        };
        module.text().map_err(|_| refusal("nests too deeply"))
    }

    /// The start rule, and then the further ones.
    fn starts(&self, options: &Options) -> Result<Vec<RuleId>, Error> {
        let (model, mut starts) = (&self.model, vec![self.start]);
        if model.lexer.is_some() && !model.reads_tokens(self.start) {
            let error =
                Diagnostic::error("grammar::codegen", "a rule of ANTLR's lexer has no tree")
                    .at(model.rules[self.start].name_span, "this is the start rule")
                    .with_help("generate from the parser's grammar, and start at one of its rules");
            return Err(model.files.place(error).into());
        }
        for name in &options.entries {
            let rule = self.starting_at(name)?.start;
            if model.reads_tokens(rule) && !model.reads_tokens(self.start) {
                let message = format!("{} reads tokens, and the start rule is one", quoted(name));
                let error = Diagnostic::error("grammar::codegen", message)
                    .at(
                        model.rules[rule].name_span,
                        "this cannot be a further start rule",
                    )
                    .with_help("make it the start rule, and the token a further one");
                return Err(model.files.place(error).into());
            }
            starts.extend((!starts.contains(&rule)).then_some(rule));
        }
        Ok(starts)
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/codegen.md")]
struct Manual;
