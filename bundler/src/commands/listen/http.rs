//! Just enough of HTTP to take one POST from a browser extension. Whatever arrives is untrusted.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const MAX_HEAD_BYTES: usize = 16 << 10;
const MAX_BODY_MIB: usize = 16;
const TIME_LIMIT: Duration = Duration::from_secs(2);
const EXTENSION_SCHEMES: [&str; 3] =
    ["chrome-extension://", "moz-extension://", "safari-web-extension://"];

/// The status line of the answer, and the reason.
pub type Refusal = (&'static str, String);

pub const BAD_REQUEST: &str = "400 Bad Request";

pub struct Connection {
    stream: TcpStream,
    deadline: Instant,
    received: Vec<u8>,
    /// The extension's, to allow it.
    origin: Option<String>,
}

impl Connection {
    pub fn new(stream: TcpStream) -> Connection {
        Connection {
            stream,
            deadline: Instant::now() + TIME_LIMIT,
            received: Vec::new(),
            origin: None,
        }
    }

    /// `None` for a browser's preflight, or a connection that it opened and never used.
    pub fn body(&mut self) -> Result<Option<&[u8]>, Refusal> {
        let bad = |reason: &dyn ToString| (BAD_REQUEST, reason.to_string());
        let (start, method, headers) = loop {
            match self.receive() {
                Err(_) if self.received.is_empty() => return Ok(None),
                received => received?,
            }
            let mut slots = [httparse::EMPTY_HEADER; 64];
            let mut request = httparse::Request::new(&mut slots);
            if let httparse::Status::Complete(len) =
                request.parse(&self.received).map_err(|e| bad(&e))?
            {
                let text = |h: &httparse::Header| {
                    (h.name.to_lowercase(), String::from_utf8_lossy(h.value).into_owned())
                };
                break (
                    len,
                    request.method.unwrap_or_default().to_string(),
                    Vec::from_iter(request.headers.iter().map(text)),
                );
            } else if self.received.len() > MAX_HEAD_BYTES {
                return Err(bad(&"its headers are too long"));
            }
        };
        let values = |name: &'static str| headers.iter().filter(move |h| h.0 == name).map(|h| &h.1);
        if values("origin")
            .any(|origin| !EXTENSION_SCHEMES.iter().any(|scheme| origin.starts_with(scheme)))
        {
            return Err((
                "403 Forbidden",
                "it comes from a web page, not from an extension".into(),
            ));
        }
        self.origin = values("origin").next().cloned();
        match &*method {
            "POST" => {}
            "OPTIONS" => return Ok(None),
            _ => return Err(("405 Method Not Allowed", "it is not a POST".into())),
        }
        let len = values("content-length")
            .next()
            .ok_or(("411 Length Required", "it has no Content-Length".into()))?;
        let len: u128 = len.parse().map_err(|_| bad(&"its Content-Length is no number"))?;
        if len > (MAX_BODY_MIB << 20) as u128 {
            return Err((
                "413 Content Too Large",
                format!("it is over the limit of {MAX_BODY_MIB} MiB"),
            ));
        }
        if values("expect").next().is_some() {
            let _ = self.stream.write_all(b"HTTP/1.1 100 Continue\r\n\r\n");
        }
        let body = start..start + len as usize;
        while self.received.len() < body.end {
            self.receive()?;
        }
        Ok(Some(&self.received[body]))
    }

    fn receive(&mut self) -> Result<(), Refusal> {
        let (mut buffer, left) =
            ([0; 1 << 16], self.deadline.saturating_duration_since(Instant::now()));
        match self.stream.set_read_timeout(Some(left)).and_then(|()| self.stream.read(&mut buffer))
        {
            Ok(0) => return Err((BAD_REQUEST, "it is cut short".into())),
            Ok(len) => self.received.extend(&buffer[..len]),
            Err(_) => {
                return Err((
                    "408 Request Timeout",
                    format!("it did not arrive within {TIME_LIMIT:?}"),
                ));
            }
        }
        Ok(())
    }

    /// The sender may have given up, which is no error.
    pub fn answer(mut self, status: &str, text: &str) {
        let allowed = self.origin.iter().map(|origin| {
            format!("Access-Control-Allow-Origin: {origin}\r\nAccess-Control-Allow-Headers: Content-Type\r\n")
        });
        let head = format!(
            "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Type: text/plain; charset=utf-8\r\n"
        );
        let answer = format!(
            "{head}{}Content-Length: {}\r\n\r\n{text}",
            String::from_iter(allowed),
            text.len()
        );
        let _ = self
            .stream
            .write_all(answer.as_bytes())
            .and_then(|()| self.stream.shutdown(Shutdown::Write));
        // Closing with data unread would reset the connection, and lose the answer.
        while self.receive().is_ok() {
            self.received.clear();
        }
    }
}
