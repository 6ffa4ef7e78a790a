//! What the client can do, and what we offer it.

use serde_json::{Value, json};

use crate::ide::Highlight;

pub(super) const APPLY_FIX: &str = "parsling.applyFix";

pub(super) const TOKEN_TYPES: [(Highlight, &str); 10] = [
    (Highlight::Keyword, "keyword"),
    (Highlight::Operator, "operator"),
    (Highlight::String, "string"),
    (Highlight::Number, "number"),
    (Highlight::Comment, "comment"),
    (Highlight::Variable, "variable"),
    (Highlight::Property, "property"),
    (Highlight::Function, "function"),
    (Highlight::Type, "type"),
    (Highlight::Pattern, "regexp"),
];

#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    /// Whether positions count bytes, and not UTF-16 code units.
    pub counts_bytes: bool,
    pub nests_symbols: bool,
    pub takes_code_actions: bool,
    pub renames_files: bool,
    pub prepares_rename: bool,
    pub refreshes_tokens: bool,
    pub most_folds: Option<u64>,
}

impl Client {
    /// A capability that is missing, or of a shape we do not know, is one the client lacks.
    pub fn new(capabilities: &Value) -> Self {
        let lists = |list: &Value, item: &str| list.as_array().is_some_and(|items| items.iter().any(|own| own == item));
        let (document, edit) = (&capabilities["textDocument"], &capabilities["workspace"]["workspaceEdit"]);
        Self {
            counts_bytes: lists(&capabilities["general"]["positionEncodings"], "utf-8"),
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            takes_code_actions: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            renames_files: lists(&edit["resourceOperations"], "rename"),
            prepares_rename: document["rename"]["prepareSupport"] == true,
            refreshes_tokens: capabilities["workspace"]["semanticTokens"]["refreshSupport"] == true,
            most_folds: document["foldingRange"]["rangeLimit"].as_u64(),
        }
    }

    /// The result of `initialize`.
    pub fn greeting(self) -> Value {
        json!({
            "serverInfo": {"name": "parsling", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": if self.counts_bytes { "utf-8" } else { "utf-16" },
                "textDocumentSync": {"openClose": true, "change": 2, "save": true},
                "completionProvider": {"triggerCharacters": ["@", "$", "{", "[", ".", ":"]},
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "renameProvider": if self.prepares_rename { json!({"prepareProvider": true}) } else { json!(true) },
                "documentSymbolProvider": true,
                "foldingRangeProvider": true,
                "selectionRangeProvider": true,
                "codeActionProvider": if self.takes_code_actions { json!({"codeActionKinds": ["quickfix"]}) } else { json!(true) },
                "executeCommandProvider": {"commands": [APPLY_FIX]},
                "semanticTokensProvider": {"legend": {"tokenTypes": TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": []}, "full": true},
            },
        })
    }
}
