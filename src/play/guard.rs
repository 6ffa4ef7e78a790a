//! Keeps other web sites away from a server that any of them can address.

use hyper::HeaderMap;
use hyper::header::{HOST, HeaderValue, ORIGIN};

const OWN_NAMES: [&str; 3] = ["127.0.0.1", "localhost", "[::1]"];

/// Why a request is refused, if it is.
pub(super) fn objection(headers: &HeaderMap) -> Option<&'static str> {
    let hosts: Vec<_> = headers
        .get_all(HOST)
        .iter()
        .map(HeaderValue::to_str)
        .collect();
    // A site that points its own name at 127.0.0.1 still sends that name.
    let host = match hosts[..] {
        [Ok(host)] if is_loopback(host) => host,
        _ => return Some("the playground answers only as 127.0.0.1 or localhost"),
    };
    let own = format!("http://{host}");
    let is_foreign = headers
        .get_all(ORIGIN)
        .iter()
        .any(|origin| !origin.as_bytes().eq_ignore_ascii_case(own.as_bytes()));
    is_foreign.then_some("the playground answers only its own page")
}

/// Any port will do, since a tunnel may have changed it.
fn is_loopback(host: &str) -> bool {
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => host,
    };
    OWN_NAMES.iter().any(|own| own.eq_ignore_ascii_case(name))
}

/// The editor writes one style element, which carries `nonce`. No other inline code is allowed.
pub(super) fn headers(nonce: &str) -> [(&'static str, String); 6] {
    let policy = format!(
        "default-src 'none'; script-src 'self'; style-src 'self' 'nonce-{nonce}'; img-src 'self'; \
         connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    );
    [
        ("content-security-policy", policy),
        ("x-content-type-options", "nosniff".to_owned()),
        ("cross-origin-resource-policy", "same-origin".to_owned()),
        ("cross-origin-opener-policy", "same-origin".to_owned()),
        ("referrer-policy", "same-origin".to_owned()),
        ("cache-control", "no-store".to_owned()),
    ]
}

/// The keys of the standard hasher come from the system's random source.
pub(super) fn nonce() -> String {
    use std::hash::{BuildHasher, RandomState};
    let state = RandomState::new();
    format!("{:016x}{:016x}", state.hash_one(0), state.hash_one(1))
}
