//! The HTTP server. One thread moves the bytes, and others work out the answers.
//!
//! Any site that the user visits can make the browser send requests to the loopback interface. Such
//! a request has another `Origin`, or another `Host` if the site has pointed its own name there.

use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio::{runtime, task, time};

use super::answers::{Answer, Topic};
use super::workshop::Workshop;
use super::{assets, documents};

/// The most bytes in the body of a request.
const BODY_BYTES: usize = 8 << 20;
const BODY_TIME: Duration = Duration::from_secs(30);
/// How many answers are worked out at a time. Work cannot be stopped once it has begun, so a few
/// slow answers must leave room for the next edit.
const WORKERS: usize = 4;
/// Checks for ambiguity search until their time is up, so they have workers of their own.
const CHECK_WORKERS: usize = 2;
/// The compiler's limits on nesting are set for the stack of a main thread.
const STACK_BYTES: usize = 8 << 20;
/// The pause after a failure to accept a connection, as when there are too many open files.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);

/// Only the page's own files may run, and it may talk to nothing but this server.
const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
         connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("cache-control", "no-store"),
];

type Reply = Response<Full<Bytes>>;
/// Why a request gets no answer.
type Refusal = (StatusCode, String);

struct Server {
    workshop: Workshop,
    port: u16,
    workers: Arc<Semaphore>,
    check_workers: Arc<Semaphore>,
}

/// Serves until the process is ended.
pub fn serve(listener: std::net::TcpListener, workshop: Workshop) -> io::Result<()> {
    let server = Arc::new(Server {
        workshop,
        port: listener.local_addr()?.port(),
        workers: Arc::new(Semaphore::new(WORKERS)),
        check_workers: Arc::new(Semaphore::new(CHECK_WORKERS)),
    });
    listener.set_nonblocking(true)?;
    let mut builder = runtime::Builder::new_current_thread();
    builder.enable_all().thread_stack_size(STACK_BYTES).build()?.block_on(async {
        let listener = TcpListener::from_std(listener)?;
        loop {
            let Ok((stream, _)) = listener.accept().await else {
                time::sleep(ACCEPT_PAUSE).await;
                continue;
            };
            // Without this option the answers are only later.
            let _ = stream.set_nodelay(true);
            let server = Arc::clone(&server);
            let service = service_fn(move |request| Arc::clone(&server).respond(request));
            // A connection that fails, as on a malformed message, concerns no other.
            let mut http = http1::Builder::new();
            task::spawn(
                http.timer(TokioTimer::new()).serve_connection(TokioIo::new(stream), service),
            );
        }
    })
}

impl Server {
    async fn respond(self: Arc<Self>, request: Request<Incoming>) -> Result<Reply, Infallible> {
        let mut reply = self.route(request).await.unwrap_or_else(|(status, message)| {
            let mut reply = reply_with("text/plain; charset=utf-8", message);
            *reply.status_mut() = status;
            reply
        });
        for (name, value) in HEADERS {
            reply.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        Ok(reply)
    }

    async fn route(self: Arc<Self>, request: Request<Incoming>) -> Result<Reply, Refusal> {
        if !self.is_from_own_page(&request) {
            let message = format!("the playground answers only http://127.0.0.1:{}/", self.port);
            return Err((StatusCode::FORBIDDEN, message));
        }
        let (method, path) = (request.method(), request.uri().path());
        let is_read = method == Method::GET || method == Method::HEAD;
        if is_read && let Some((media_type, text)) = assets::find(path) {
            return Ok(reply_with(media_type, text));
        }
        if is_read && path == "/documents" {
            let list = |workshop: &Workshop| match documents::all(workshop.named.as_ref()) {
                Ok(documents) => Ok(Answer::json(&documents)),
                Err(message) => Err((StatusCode::INTERNAL_SERVER_ERROR, message)),
            };
            return self.work(&self.workers, list).await;
        }
        let Some(topic) = Topic::at(path).filter(|_| method == Method::POST) else {
            return Err((StatusCode::NOT_FOUND, "the playground has nothing there".to_owned()));
        };
        let body = read_body(request.into_body()).await?;
        let answer = move |workshop: &Workshop| match serde_json::from_slice(&body) {
            Ok(question) => Ok(topic.answer(workshop, &question)),
            Err(cause) => Err((StatusCode::BAD_REQUEST, format!("malformed request: {cause}"))),
        };
        let workers = if topic == Topic::Check { &self.check_workers } else { &self.workers };
        self.work(workers, answer).await
    }

    /// Runs `job` once one of `workers` is free. If the page hangs up before that, it never runs.
    async fn work(
        self: &Arc<Self>,
        workers: &Arc<Semaphore>,
        job: impl FnOnce(&Workshop) -> Result<Answer, Refusal> + Send + 'static,
    ) -> Result<Reply, Refusal> {
        let (server, permit) = (Arc::clone(self), Arc::clone(workers).acquire_owned().await);
        let outcome = task::spawn_blocking(move || {
            let _held = permit;
            job(&server.workshop)
        });
        let failed = |cause| (StatusCode::INTERNAL_SERVER_ERROR, format!("marpa failed: {cause}"));
        let Answer { media_type, body } = outcome.await.map_err(failed)??;
        Ok(reply_with(media_type, body))
    }

    fn is_from_own_page(&self, request: &Request<Incoming>) -> bool {
        let all_are_own = |name: HeaderName, scheme: &str| {
            let authority = |value: &HeaderValue| {
                value.to_str().ok()?.strip_prefix(scheme).map(|it| self.is_own_authority(it))
            };
            request.headers().get_all(name).iter().all(|value| authority(value) == Some(true))
        };
        request.headers().contains_key(header::HOST)
            && all_are_own(header::HOST, "")
            && all_are_own(header::ORIGIN, "http://")
            && request.uri().authority().is_none_or(|it| self.is_own_authority(it.as_str()))
    }

    fn is_own_authority(&self, authority: &str) -> bool {
        let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
        (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost"))
            && port == self.port.to_string()
    }
}

async fn read_body(body: Incoming) -> Result<Bytes, Refusal> {
    let too_large = || {
        let limit = BODY_BYTES >> 20;
        let message = format!("the grammar and the input pass the limit of {limit} MiB together");
        (StatusCode::PAYLOAD_TOO_LARGE, message)
    };
    if body.size_hint().lower() > BODY_BYTES as u64 {
        return Err(too_large());
    }
    match time::timeout(BODY_TIME, Limited::new(body, BODY_BYTES).collect()).await {
        Ok(Ok(collected)) => Ok(collected.to_bytes()),
        Ok(Err(cause)) if cause.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(cause)) => Err((StatusCode::BAD_REQUEST, format!("malformed request: {cause}"))),
        Err(_) => Err((StatusCode::REQUEST_TIMEOUT, "the request did not end".to_owned())),
    }
}

fn reply_with(media_type: &'static str, body: impl Into<Bytes>) -> Reply {
    let mut reply = Response::new(Full::new(body.into()));
    reply.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(media_type));
    reply
}
