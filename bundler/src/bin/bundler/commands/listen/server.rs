//! Takes problems by HTTP, from a browser extension on this machine. Whatever arrives is untrusted.

use super::task::Task;
use crate::terminal::clip;
use anyhow::{Context, Result, anyhow, bail};
use bundler::report::warn;
use std::io::ErrorKind;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, TcpListener};
use std::sync::mpsc::Sender;
use tiny_http::{Header, Method, Request, Response, Server};

const MAX_BODY_MIB: usize = 16;
const EXTENSION_SCHEMES: [&str; 3] =
    ["chrome-extension://", "moz-extension://", "safari-web-extension://"];

/// Sends on each problem that arrives from now on, and returns the port.
pub fn start(mut port: u16, tasks: Sender<Task>) -> Result<u16> {
    // A browser may take `localhost` for either address.
    for address in [IpAddr::from(Ipv4Addr::LOCALHOST), Ipv6Addr::LOCALHOST.into()] {
        let listener = match TcpListener::bind((address, port)) {
            Ok(listener) => listener,
            Err(error) if error.kind() == ErrorKind::AddrInUse => bail!(
                "port {port} is in use on {address}; stop what has it, or give another --port, \
                 such as 10045 or 27121"
            ),
            Err(_) if address.is_ipv6() => continue,
            Err(error) => return Err(error).context(format!("cannot listen on port {port}")),
        };
        port = listener.local_addr()?.port();
        let server = Server::from_listener(listener, None).map_err(|error| anyhow!(error))?;
        let tasks = tasks.clone();
        std::thread::spawn(move || accept(&server, &tasks));
    }
    Ok(port)
}

/// Each request has a thread, so that one whose body stalls holds up no other.
fn accept(server: &Server, tasks: &Sender<Task>) {
    for request in server.incoming_requests() {
        let tasks = tasks.clone();
        let _ = std::thread::Builder::new().spawn(move || serve(request, &tasks));
    }
}

/// Answers at once and leaves the work to the main thread: the extension waits only 500 ms.
fn serve(mut request: Request, tasks: &Sender<Task>) {
    let mut response = match receive(&mut request, tasks) {
        Ok(()) => Response::from_string(""),
        Err(Refusal { status, reason }) => {
            warn(format!("refused a request: {reason}"));
            Response::from_string(reason).with_status_code(status)
        }
    };
    // The browser lets an extension see only an answer that names it.
    if let Some(origin) = origins(&request).find(|origin| is_an_extension(origin)) {
        for (name, value) in [("Origin", origin), ("Headers", "Content-Type")] {
            if let Ok(header) = Header::from_bytes(format!("Access-Control-Allow-{name}"), value) {
                response.add_header(header);
            }
        }
    }
    // The sender may have given up, which is no error.
    let _ = request.respond(response);
}

/// Why a request is not taken.
struct Refusal {
    status: u16,
    reason: String,
}

impl Refusal {
    fn new(status: u16, reason: impl ToString) -> Refusal {
        Refusal { status, reason: reason.to_string() }
    }
}

fn receive(request: &mut Request, tasks: &Sender<Task>) -> Result<(), Refusal> {
    if !origins(request).all(is_an_extension) {
        return Err(Refusal::new(403, "it comes from a web page, not from an extension"));
    }
    match request.method() {
        Method::Post => {}
        // A browser's preflight.
        Method::Options => return Ok(()),
        _ => return Err(Refusal::new(405, "it is not a POST")),
    }
    let len = request.body_length().ok_or(Refusal::new(411, "it has no Content-Length"))?;
    if len > MAX_BODY_MIB << 20 {
        return Err(Refusal::new(413, format!("it is over the limit of {MAX_BODY_MIB} MiB")));
    }
    let mut body = vec![0; len];
    request.as_reader().read_exact(&mut body).map_err(|_| Refusal::new(400, "it is cut short"))?;
    let task = serde_json::from_slice(&body).map_err(|error| {
        let cause = clip(error.to_string().as_bytes(), 200);
        Refusal::new(400, format!("it is not a problem in JSON: {cause}"))
    })?;
    let _ = tasks.send(task);
    Ok(())
}

fn origins(request: &Request) -> impl Iterator<Item = &str> {
    let headers = request.headers().iter().filter(|header| header.field.equiv("Origin"));
    headers.map(|header| header.value.as_str())
}

fn is_an_extension(origin: &str) -> bool {
    EXTENSION_SCHEMES.iter().any(|scheme| origin.starts_with(scheme))
}
