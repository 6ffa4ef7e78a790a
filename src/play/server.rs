//! The HTTP side: routes, and the caps on size, time and work at once.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use http_body_util::{BodyExt, Full};
use hyper::body::{Bytes, Incoming};
use hyper::header::{ALLOW, CONTENT_TYPE, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio::time::{sleep, timeout};

use super::opening::Opened;
use super::{Limits, api, guard};

const MAX_AT_WORK: usize = 3;
const MAX_CONNECTIONS: usize = 64;
const MAX_HEADER_BYTES: usize = 64 << 10;
/// How long a connection may stay silent.
const PATIENCE: Duration = Duration::from_secs(15);

const JSON: &str = "application/json";
const TEXT: &str = "text/plain; charset=utf-8";
const PAGE: &str = include_str!("assets/index.html");
const ASSETS: [(&str, &str, &str); 4] = [
    (
        "/play.js",
        "text/javascript; charset=utf-8",
        include_str!("assets/play.js"),
    ),
    (
        "/play.css",
        "text/css; charset=utf-8",
        include_str!("assets/play.css"),
    ),
    (
        "/icon.svg",
        "image/svg+xml",
        include_str!("assets/icon.svg"),
    ),
    ("/licenses.txt", TEXT, include_str!("assets/licenses.txt")),
];

type Reply = Response<Full<Bytes>>;

struct Server {
    /// The files of the command line, as JSON. No request reaches the file system.
    opened: Bytes,
    limits: Limits,
    workers: Arc<Semaphore>,
}

/// Serves until the process ends.
pub(crate) fn serve(
    listener: std::net::TcpListener,
    opened: &[Opened],
    limits: Limits,
) -> io::Result<()> {
    let workers = Arc::new(Semaphore::new(MAX_AT_WORK));
    let server = Arc::new(Server {
        opened: serde_json::to_vec(opened)?.into(),
        limits,
        workers,
    });
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    runtime.block_on(async {
        let (listener, seats) = (
            TcpListener::from_std(listener)?,
            Arc::new(Semaphore::new(MAX_CONNECTIONS)),
        );
        loop {
            let seat = Arc::clone(&seats).acquire_owned().await;
            let Ok((stream, _)) = listener.accept().await else {
                // Out of file handles, or the caller has left: both pass.
                sleep(Duration::from_millis(50)).await;
                continue;
            };
            let _ = stream.set_nodelay(true);
            let server = Arc::clone(&server);
            tokio::spawn(async move {
                let service = service_fn(|request| async {
                    Ok::<_, Infallible>(server.respond(request).await)
                });
                let mut http = http1::Builder::new();
                http.timer(TokioTimer::new())
                    .header_read_timeout(PATIENCE)
                    .max_buf_size(MAX_HEADER_BYTES);
                // The page drops a connection whenever a newer question replaces its last.
                let _ = http.serve_connection(TokioIo::new(stream), service).await;
                drop(seat);
            });
        }
    })
}

impl Server {
    async fn respond(&self, request: Request<Incoming>) -> Reply {
        let nonce = guard::nonce();
        let mut reply = match guard::objection(request.headers()) {
            Some(objection) => refusal(StatusCode::FORBIDDEN, objection),
            None => self.route(request, &nonce).await,
        };
        for (name, value) in guard::headers(&nonce) {
            reply
                .headers_mut()
                .insert(name, value.try_into().expect("these headers are ASCII"));
        }
        reply
    }

    async fn route(&self, request: Request<Incoming>, nonce: &str) -> Reply {
        let found = match request.uri().path() {
            "/ask" if request.method() == Method::POST => return self.ask(request).await,
            "/ask" => return wrong_method("POST"),
            "/" => reply("text/html; charset=utf-8", PAGE.replace("{nonce}", nonce)),
            "/opened" => reply(JSON, self.opened.clone()),
            path => match ASSETS.iter().find(|(own, ..)| *own == path) {
                Some(&(_, kind, content)) => reply(kind, content),
                None => return refusal(StatusCode::NOT_FOUND, "there is no such page"),
            },
        };
        if matches!(*request.method(), Method::GET | Method::HEAD) {
            found
        } else {
            wrong_method("GET, HEAD")
        }
    }

    async fn ask(&self, request: Request<Incoming>) -> Reply {
        // Another site cannot send this type without asking first, and is then refused.
        let kind = request
            .headers()
            .get(CONTENT_TYPE)
            .and_then(|kind| kind.to_str().ok()?.split(';').next());
        if !kind.is_some_and(|kind| kind.trim().eq_ignore_ascii_case(JSON)) {
            return refusal(
                StatusCode::UNSUPPORTED_MEDIA_TYPE,
                "a request must be application/json",
            );
        }
        let limits = self.limits;
        let body = match timeout(
            limits.max_time,
            read(request.into_body(), limits.max_request),
        )
        .await
        {
            Ok(Ok(Some(body))) => body,
            Ok(Ok(None)) => {
                let most = limits.max_request;
                let message = format!(
                    "these texts are larger than {most} bytes; `--max-request` raises the limit"
                );
                return refusal(StatusCode::PAYLOAD_TOO_LARGE, message);
            }
            Ok(Err(_)) | Err(_) => {
                return refusal(
                    StatusCode::REQUEST_TIMEOUT,
                    "the request did not arrive whole",
                );
            }
        };
        let work = async {
            // The thread keeps the permit: it runs on to its step limit even if nobody waits any more.
            let permit = Arc::clone(&self.workers).acquire_owned().await;
            let answer = move || {
                let _permit = permit;
                let started = Instant::now();
                api::answer(&body, limits, &|| started.elapsed())
            };
            tokio::task::spawn_blocking(answer).await
        };
        match timeout(limits.max_time, work).await {
            Ok(Ok(Ok(answer))) => reply(JSON, answer),
            Ok(Ok(Err(mistake))) => refusal(StatusCode::BAD_REQUEST, mistake),
            Ok(Err(_)) => refusal(
                StatusCode::INTERNAL_SERVER_ERROR,
                "Parsling failed on these texts, which is a bug",
            ),
            Err(_) => {
                let seconds = limits.max_time.as_secs();
                let message = format!(
                    "there was no answer within {seconds} s; `--max-time` raises the limit"
                );
                refusal(StatusCode::SERVICE_UNAVAILABLE, message)
            }
        }
    }
}

/// The body, unless it is too large. The excess is read and dropped: a browser that is cut off
/// while it sends reports a lost server, and not our refusal.
async fn read(mut body: Incoming, most: usize) -> hyper::Result<Option<Vec<u8>>> {
    let mut kept = Some(Vec::new());
    while let Some(frame) = body.frame().await {
        let data = frame?.into_data().unwrap_or_default();
        kept.take_if(|kept| kept.len() + data.len() > most);
        kept.iter_mut()
            .for_each(|kept| kept.extend_from_slice(&data));
    }
    Ok(kept)
}

fn reply(kind: &'static str, content: impl Into<Bytes>) -> Reply {
    let mut reply = Response::new(Full::new(content.into()));
    reply
        .headers_mut()
        .insert(CONTENT_TYPE, HeaderValue::from_static(kind));
    reply
}

fn refusal(status: StatusCode, message: impl Into<Bytes>) -> Reply {
    let mut reply = reply(TEXT, message);
    *reply.status_mut() = status;
    reply
}

fn wrong_method(allowed: &'static str) -> Reply {
    let mut reply = refusal(
        StatusCode::METHOD_NOT_ALLOWED,
        format!("this page takes only {allowed}"),
    );
    reply
        .headers_mut()
        .insert(ALLOW, HeaderValue::from_static(allowed));
    reply
}
