//! What the client can do, and what we offer it.

use serde_json::{Value, json};

use super::registry::in_any_folder;
use crate::ide::Highlight;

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
    pub needs_markdown: bool,
    pub nests_symbols: bool,
    /// Whether an edit can name the version of the text that it is for.
    pub checks_versions: bool,
    pub takes_code_actions: bool,
    pub creates_files: bool,
    pub renames_files: bool,
    pub watches_files: bool,
    pub prepares_rename: bool,
    pub refreshes_tokens: bool,
    pub most_folds: Option<u64>,
}

impl Client {
    /// A capability that is missing, or of a shape we do not know, is one the client lacks.
    pub fn new(capabilities: &Value) -> Self {
        let lists = |list: &Value, item: &str| {
            list.as_array()
                .is_some_and(|items| items.iter().any(|own| own == item))
        };
        let document = &capabilities["textDocument"];
        let edit = &capabilities["workspace"]["workspaceEdit"];
        let hover_formats = &document["hover"]["contentFormat"];
        Self {
            needs_markdown: lists(hover_formats, "markdown") && !lists(hover_formats, "plaintext"),
            checks_versions: edit["documentChanges"] == true,
            counts_bytes: lists(&capabilities["general"]["positionEncodings"], "utf-8"),
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            takes_code_actions: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            watches_files: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
            creates_files: lists(&edit["resourceOperations"], "create"),
            renames_files: lists(&edit["resourceOperations"], "rename"),
            prepares_rename: document["rename"]["prepareSupport"] == true,
            refreshes_tokens: capabilities["workspace"]["semanticTokens"]["refreshSupport"] == true,
            most_folds: document["foldingRange"]["rangeLimit"].as_u64(),
        }
    }
}

/// The server's name and the settings that it announces to the client.
pub(super) struct Offer {
    pub name: String,
    pub version: Option<String>,
    pub completion_triggers: Vec<char>,
    pub formats: bool,
    pub has_hints: bool,
    /// The patterns of the files that the client should watch.
    pub watched: Vec<String>,
}

impl Offer {
    /// The command that applies a quick fix, for a client that takes no code actions.
    pub fn fix_command(&self) -> String {
        format!("{}.applyFix", self.name)
    }

    /// The parameters of the request to watch files, if there are any to watch.
    pub fn watch_registration(&self) -> Option<Value> {
        let watcher = |pattern: &String| json!({"globPattern": in_any_folder(pattern)});
        let watchers: Vec<_> = self.watched.iter().map(watcher).collect();
        let registration = json!({
            "id": format!("{}.files", self.name),
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": {"watchers": watchers},
        });
        (!watchers.is_empty()).then(|| json!({"registrations": [registration]}))
    }

    /// The result of `initialize`.
    pub fn greeting(&self, client: Client) -> Value {
        let mut about = json!({"name": self.name});
        if let Some(version) = &self.version {
            about["version"] = json!(version);
        }
        let mut greeting = json!({
            "serverInfo": about,
            "capabilities": {
                "positionEncoding": if client.counts_bytes { "utf-8" } else { "utf-16" },
                "textDocumentSync": {"openClose": true, "change": 2, "save": true},
                "completionProvider": {"triggerCharacters": self.completion_triggers},
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "renameProvider": if client.prepares_rename { json!({"prepareProvider": true}) } else { json!(true) },
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "documentFormattingProvider": self.formats,
                "documentRangeFormattingProvider": self.formats,
                "foldingRangeProvider": true,
                "selectionRangeProvider": true,
                "codeActionProvider": if client.takes_code_actions { json!({"codeActionKinds": ["quickfix", "source.fixAll"]}) } else { json!(true) },
                "executeCommandProvider": {"commands": [self.fix_command()]},
                "semanticTokensProvider": {"legend": {"tokenTypes": TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": []}, "full": true},
            },
        });
        if self.has_hints {
            greeting["capabilities"]["inlayHintProvider"] = json!(true);
            greeting["capabilities"]["signatureHelpProvider"] =
                json!({"triggerCharacters": ["(", ","]});
        }
        greeting
    }
}
