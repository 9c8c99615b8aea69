//! The clipboard. Under X11 its contents live in the process that set them, so a child stays
//! behind to serve them until something else is copied.

use anyhow::{Context, Result, ensure};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

const READY: &str = "ready";

/// `otherwise` is the advice if there is no clipboard.
pub fn copy(text: &str, otherwise: &str) -> Result<()> {
    let mut command = Command::new(std::env::current_exe()?);
    command
        .arg("hold-clipboard")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    // Its own process group, so that a later Ctrl-C in the terminal does not reach it.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut holder = command.current_dir(std::env::temp_dir()).spawn()?;
    let mut to_holder = holder.stdin.take().context("no pipe to the clipboard")?;
    to_holder.write_all(text.as_bytes())?;
    drop(to_holder);

    let from_holder = holder.stdout.take().context("no pipe from the clipboard")?;
    let mut answer = String::new();
    BufReader::new(from_holder).read_line(&mut answer)?;
    ensure!(answer.trim() == READY, "no clipboard is available ({}); {otherwise}", answer.trim());
    Ok(())
}

/// The child's side of [`copy`]. It answers in one line: [`READY`], or what went wrong.
pub fn hold() -> Result<()> {
    let mut text = std::io::read_to_string(std::io::stdin())?;
    if cfg!(windows) {
        // Windows specifies CRLF for text on the clipboard.
        text = text.replace("\r\n", "\n").replace('\n', "\r\n");
    }
    let filled = fill(&text);
    match &filled {
        Ok(_) => println!("{READY}"),
        Err(error) => println!("{error}"),
    }
    #[cfg(all(unix, not(target_os = "macos")))]
    arboard::SetExtLinux::wait(filled?.set()).text(text)?;
    Ok(())
}

fn fill(text: &str) -> Result<arboard::Clipboard> {
    let mut clipboard = arboard::Clipboard::new()?;
    clipboard.set_text(text)?;
    Ok(clipboard)
}
