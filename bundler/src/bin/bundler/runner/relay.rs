//! Passes on what a program prints, and keeps a record of bounded size.

use std::io::{Read, Write};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

const MAX_BYTES: usize = 8 << 20;

/// The start and the end of what was said.
#[derive(Default)]
pub struct Record {
    pub text: Vec<u8>,
    /// The mark of the speaker who is in the middle of a line.
    speaker: Option<&'static str>,
}

pub type SharedRecord = Arc<Mutex<Record>>;

/// Each line is recorded after `mark`. The thread hands `to` back still open, so that its owner
/// decides when the end of the stream is passed on.
pub fn relay<W: Write + Send + 'static>(
    mut from: impl Read + Send + 'static,
    mut to: W,
    mark: &'static str,
    record: &SharedRecord,
) -> JoinHandle<W> {
    let record = record.clone();
    std::thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(len @ 1..) = from.read(&mut buffer) {
            record.lock().unwrap().add(mark, &buffer[..len]);
            // What is said after the other side has gone still belongs in the record.
            let _ = to.write_all(&buffer[..len]);
        }
        to
    })
}

impl Record {
    fn add(&mut self, mark: &'static str, bytes: &[u8]) {
        if mark.is_empty() {
            self.text.extend_from_slice(bytes);
        } else {
            for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
                self.add_marked(mark, piece);
            }
        }
        if self.text.len() > MAX_BYTES {
            let end = self.text.split_off(MAX_BYTES * 3 / 4);
            self.text.truncate(MAX_BYTES / 4);
            self.text.extend_from_slice(b"\n... the excess is dropped\n");
            self.text.extend_from_slice(&end);
        }
    }

    /// `piece` is a line or a part of one.
    fn add_marked(&mut self, mark: &'static str, piece: &[u8]) {
        if self.speaker != Some(mark) {
            if self.speaker.is_some() {
                self.text.push(b'\n');
            }
            self.text.extend_from_slice(mark.as_bytes());
        }
        self.text.extend_from_slice(piece);
        self.speaker = if piece.ends_with(b"\n") { None } else { Some(mark) };
    }
}
