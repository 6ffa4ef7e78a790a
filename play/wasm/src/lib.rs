//! The playground's answers, for a browser.

use std::time::Duration;

use parsling::play::{self, Limits};
use wasm_bindgen::prelude::wasm_bindgen;

/// Calls in WebAssembly use the browser's own stack, which is small and cannot grow.
const MAX_DEPTH: usize = 200;

#[wasm_bindgen]
extern "C" {
    /// Milliseconds, on a clock that never goes back.
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

/// The JSON of the answer to a request. It throws a message if the request is refused.
#[wasm_bindgen]
pub fn answer(request: &str) -> Result<String, String> {
    let mut limits = Limits::default();
    limits.max_depth = MAX_DEPTH;
    if request.len() > limits.max_request {
        let most = limits.max_request;
        return Err(format!(
            "these texts are larger than {most} bytes; `--max-request` raises the limit"
        ));
    }
    let started = now();
    let elapsed = || Duration::from_millis((now() - started) as u64);
    play::answer(request.as_bytes(), limits, &elapsed)
}
