//! Reads the import statements of a tree.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::collect::Hit;
use super::index::Value;
use super::modules::{Binds, Modules, Piece};
use super::naming::{Naming, Part};
use super::spelling::Spelling;
use crate::Span;
use crate::grammar::editor::language::trimmed;

const QUOTES: [char; 5] = ['"', '\'', '`', '<', '>'];

#[derive(Debug)]
pub(super) struct Import {
    /// The number of its form.
    pub form: u32,
    pub statement: Span,
    /// The path or the module's name, as it is written.
    pub source: Span,
    /// How many separators stand before a module's name.
    pub leading: usize,
    /// The parts of a module's name, or the whole path.
    pub parts: Vec<String>,
    pub is_public: bool,
    /// Whether it brings all names of the file.
    pub is_whole: bool,
}

/// A name in an import. Without a value, it is a chosen name that has an alias.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub import: u32,
    pub span: Span,
    pub value: Option<Value>,
    pub is_borrowed: bool,
}

/// The imports, and their names by the numbers of the nodes that these stand in.
pub(super) fn imports(
    naming: &Naming,
    hits: &[Hit<'_, '_>],
    spelling: Spelling<'_>,
) -> (Vec<Import>, FxHashMap<usize, Binding>) {
    let mut imports = Vec::new();
    let mut bindings = FxHashMap::default();
    for source in hits {
        let Part::Import(Piece::Source, form) = source.part else {
            continue;
        };
        let statement = source.rule();
        let first = hits.partition_point(|hit| hit.node.number() < statement.number());
        let within = hits[first..].iter().take_while(|hit| {
            hit.node.number() < statement.number() + statement.descendants().len()
        });
        let modules = &naming.modules[form as usize];
        let (mut import, parts) = read_source(modules, trimmed(source.node), spelling);
        import.form = form;
        import.statement = trimmed(statement);
        let mut own: Vec<(usize, Binding)> = Vec::new();
        let binding = |span, value, is_borrowed| Binding {
            import: imports.len() as u32,
            span,
            value: Some(value),
            is_borrowed,
        };
        for hit in within {
            let span = trimmed(hit.node);
            match hit.part {
                Part::Import(Piece::Name, its) if its == form => {
                    own.push((hit.node.number(), binding(span, Value::Chosen, true)))
                }
                Part::Import(Piece::Alias, its) if its == form => {
                    let value = match own
                        .last_mut()
                        .filter(|(_, last)| last.value == Some(Value::Chosen))
                    {
                        Some((_, chosen)) => {
                            chosen.value = None;
                            Value::Alias(chosen.span.start as u32)
                        }
                        None => Value::Module {
                            is_first_part: false,
                        },
                    };
                    own.push((hit.node.number(), binding(span, value, false)));
                }
                Part::Import(Piece::Public, its) if its == form => import.is_public = true,
                _ => {}
            }
        }
        if own.is_empty() {
            let bound = match modules.binds {
                Binds::All => None,
                Binds::First => parts.first(),
                Binds::Last => parts.last(),
            };
            let value = Value::Module {
                is_first_part: modules.binds == Binds::First && modules.is_by_name,
            };
            own.extend(bound.map(|&span| (source.node.number(), binding(span, value, true))));
        }
        import.is_whole = own.is_empty();
        bindings.extend(own);
        imports.push(import);
    }
    (imports, bindings)
}

/// An import with only its source filled in, and the spans of the names that this can bind.
fn read_source(modules: &Modules, source: Span, spelling: Spelling<'_>) -> (Import, Vec<Span>) {
    let mut import = Import {
        form: 0,
        statement: source,
        source,
        leading: 0,
        parts: Vec::new(),
        is_public: modules.is_always_public,
        is_whole: false,
    };
    if modules.is_by_name {
        let written = &spelling.text[source.range()];
        let start = source.end - written.trim_start_matches(QUOTES).len();
        let path = spelling.path(
            Span::new(start, start + written.trim_matches(QUOTES).len()),
            |_| false,
        );
        import.leading = path.leading;
        import.parts = path
            .parts
            .iter()
            .map(|&part| spelling.joined(part).into_owned())
            .collect();
        return (import, path.parts);
    }
    let path: String = spelling
        .pieces(source)
        .map(|piece| spelling.text[piece.range()].trim_matches(QUOTES))
        .collect();
    let stem = Path::new(&path).file_stem().and_then(|stem| stem.to_str());
    let span = stem.and_then(|stem| {
        let written = &spelling.text[source.range()];
        let folder = written.rfind('/').unwrap_or(0);
        let start = source.start + folder + written[folder..].find(stem)?;
        Some(Span::new(start, start + stem.len()))
    });
    import.parts = vec![path];
    (import, Vec::from_iter(span))
}
