use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use super::console::{Console, Format, Outcome};
use super::selection::{Finder, Target};
use super::tree_json::write_json;
use crate::ide::Node;
use crate::project::BuiltIn;

const EXAMPLES: &str = "Examples:
  parsling ast greeting.lttl
  echo '{upper,{name}}' | parsling ast - --lang brace --format json";

/// Deeper nodes are indented no further, so that the output stays in proportion to the tree.
const DEEPEST_INDENT: usize = 200;

/// Print the syntax tree of a source file, with byte offsets
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The source; `-` is standard input
    file: PathBuf,
    /// Its language [default: by parsling.toml, else by extension]
    #[arg(long, value_enum, value_name = "LANGUAGE")]
    lang: Option<BuiltIn>,
}

pub(super) fn run(arguments: Arguments, console: &mut Console) -> Outcome {
    let finder = Finder::default();
    let target = Target::named(&arguments.file, arguments.lang);
    let language = finder.language(&target)?;
    let source = finder.read(&target)?;
    let document = finder.document(&arguments.file, &source);
    let analysis = language.analyse(&document);
    let tree = analysis
        .tree()
        .unwrap_or_else(|| Node::of_whole(source.text()));
    let mut out = BufWriter::new(io::stdout().lock());
    match console.format {
        Format::Json => write_json(&mut out, &tree, None)?,
        Format::Human | Format::Short => write_text(&tree, source.text(), &mut out)?,
    }
    out.flush()?;
    for found in analysis.diagnostics() {
        console.report(&found.in_source(&source));
    }
    Ok(())
}

fn write_text(tree: &Node, text: &str, out: &mut impl Write) -> io::Result<()> {
    for (depth, node) in tree.with_depths() {
        write!(
            out,
            "{:indent$}{} {:?}",
            "",
            node.rule,
            node.span,
            indent = 2 * depth.min(DEEPEST_INDENT)
        )?;
        if node.children.is_empty() {
            writeln!(out, " {:?}", &text[node.span.range()])?
        } else {
            writeln!(out)?
        }
    }
    Ok(())
}
