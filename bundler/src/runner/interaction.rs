//! Joins a solution's standard streams to an interactor's, and records what they say.

use super::process::{Run, Running};
use anyhow::{Context, Result};
use std::io::{Read, Write};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

/// How long one side has to end by itself once the other has failed.
const GRACE: Duration = Duration::from_millis(300);
const MAX_DIALOGUE_BYTES: usize = 16 << 20;

pub struct Interaction {
    pub solution: Run,
    pub interactor: Run,
    /// The interactor ended without seeing the solution end, so its verdict is its own.
    pub interactor_was_first: bool,
    /// The solution's lines after `>`, and the interactor's after `<`.
    pub dialogue: Vec<u8>,
}

#[derive(Default)]
struct Dialogue {
    text: Vec<u8>,
    /// Who is in the middle of a line.
    speaker: Option<u8>,
}

pub fn interact(mut solution: Running, mut interactor: Running) -> Result<Interaction> {
    let (dialogue, (release, gate)) = (Arc::default(), mpsc::channel::<()>());
    let relays = [
        relay(&mut solution, &mut interactor, b'>', &dialogue, Some(gate))?,
        relay(&mut interactor, &mut solution, b'<', &dialogue, None)?,
    ];
    let mut interactor_was_first = false;
    while !interactor_was_first && !solution.ends_within(Duration::from_millis(1))? {
        interactor_was_first = interactor.ends_within(Duration::ZERO)?;
    }
    let (solution, interactor) = if interactor_was_first {
        let interactor = interactor.finish()?;
        if interactor.problem().is_some() && !solution.ends_within(GRACE)? {
            solution.stop()?;
        }
        drop(release);
        (solution.finish()?, interactor)
    } else {
        let solution = solution.finish()?;
        // A solution may crash on the very reply that rejects it.
        if solution.problem().is_some() {
            interactor_was_first = interactor.ends_within(GRACE)?;
            interactor.stop()?;
        }
        drop(release);
        (solution, interactor.finish()?)
    };
    relays.into_iter().for_each(|relay| _ = relay.join());
    let dialogue = std::mem::take(&mut dialogue.lock().unwrap().text);
    Ok(Interaction { solution, interactor, interactor_was_first, dialogue })
}

/// The end of the stream is passed on only once `gate` has lost its sender.
fn relay(
    from: &mut Running,
    to: &mut Running,
    speaker: u8,
    dialogue: &Arc<Mutex<Dialogue>>,
    gate: Option<mpsc::Receiver<()>>,
) -> Result<std::thread::JoinHandle<()>> {
    let pipes = from.supervisor.stdout.take().zip(to.supervisor.stdin.take());
    let ((mut from, mut to), dialogue) =
        (pipes.context("the programs have no pipes")?, dialogue.clone());
    Ok(std::thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(len @ 1..) = from.read(&mut buffer) {
            dialogue.lock().unwrap().record(speaker, &buffer[..len]);
            // What is said after the other side has gone still belongs in the dialogue.
            let _ = to.write_all(&buffer[..len]);
        }
        gate.into_iter().flatten().for_each(drop);
    }))
}

impl Dialogue {
    fn record(&mut self, speaker: u8, bytes: &[u8]) {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            if self.speaker != Some(speaker) {
                self.text.extend(self.speaker.map(|_| b'\n').into_iter().chain([speaker, b' ']));
            }
            self.text.extend(piece);
            self.speaker = Some(speaker).filter(|_| !piece.ends_with(b"\n"));
        }
        if self.text.len() > MAX_DIALOGUE_BYTES {
            self.text.splice(MAX_DIALOGUE_BYTES / 4..MAX_DIALOGUE_BYTES * 3 / 4, *b"\n...\n");
        }
    }
}
