//! The requests about one document, by method.

use lsp_server::ErrorCode;
use serde::Serialize;
use serde_json::Value;

use super::event::{Answer, parsed};
use super::view::View;

/// It names no document, so the latest one that was opened or changed answers it.
pub(super) const WORKSPACE_SYMBOLS: &str = "workspace/symbol";

/// Answers a request from its parameters.
pub(super) type Handler = fn(&View<'_>, Value) -> Answer;

pub(super) fn handler(method: &str) -> Option<Handler> {
    if method == WORKSPACE_SYMBOLS {
        return Some(|view, asked| {
            json(view.workspace_symbols(asked["query"].as_str().unwrap_or_default()))
        });
    }
    Some(match method.strip_prefix("textDocument/")? {
        "completion" => |view, at| json(view.completions(&parsed(at)?)),
        "hover" => |view, at| json(view.hover(&parsed(at)?)),
        "inlayHint" => |view, asked| json(view.inlay_hints(parsed(asked["range"].clone())?)),
        "signatureHelp" => |view, at| json(view.signature(&parsed(at)?)),
        "semanticTokens/full" => |view, _| json(view.semantic_tokens()),
        "documentSymbol" => |view, _| json(view.symbols()),
        "foldingRange" => |view, _| json(view.folds()),
        "selectionRange" => |view, asked| json(view.selection_ranges(&parsed(asked)?)),
        "formatting" => |view, asked| json(view.formatted(&parsed(asked)?)),
        "rangeFormatting" => |view, asked| json(view.formatted_range(&parsed(asked)?)),
        "codeAction" => |view, asked| json(view.quick_fixes(&parsed(asked)?)),
        "documentHighlight" => |view, at| json(view.same_names(&parsed(at)?)),
        "definition" => |view, at| json(view.definitions(&parsed(at)?)),
        "references" => |view, asked| json(view.references(&parsed(asked)?)),
        "prepareRename" => |view, at| json(view.renamable(&parsed(at)?)),
        "rename" => |view, asked| json(view.rename(&parsed(asked)?)?),
        _ => return None,
    })
}

/// Whether the answer changes the text, and so is of use only for the latest version.
pub(super) fn gives_edits(method: &str) -> bool {
    let name = method.strip_prefix("textDocument/");
    matches!(
        name,
        Some("rename" | "formatting" | "rangeFormatting" | "codeAction")
    )
}

fn json(result: impl Serialize) -> Answer {
    serde_json::to_value(result).map_err(|error| (ErrorCode::InternalError, error.to_string()))
}
