//! `bundler listen`: takes problems from the Competitive Companion browser extension.
//!
//! In goes a POST with a problem as JSON. Out come a solution, its samples and its `problem.toml`.
//! For example, `codeforces.com/contest/1/problem/A` becomes `src/bin/cf_1a.rs` and
//! `tests/samples/cf_1a/`.

mod destination;
mod http;
mod import;
mod naming;
mod task;

use crate::problem::problem_file::Problem;
use crate::problem::{folders, skeleton};
use crate::project::Project;
use crate::report::{self, clip, warn};
use anyhow::{Context, Result, bail};
use http::{Connection, Refusal};
use std::io::ErrorKind;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, TcpListener};
use std::sync::mpsc::{self, Sender};
use task::Task;

#[derive(clap::Args)]
pub struct Arguments {
    /// The extension sends to 1327, 4244, 6174, 10042, 10043, 10045 and 27121, and to any in its options
    #[arg(long, value_name = "N", default_value_t = 10043)]
    port: u16,
    /// The package to put solutions in [default: `problems`, or the current one]
    #[arg(short, long)]
    package: Option<String>,
}

pub fn run(Arguments { port, package }: &Arguments) -> Result<()> {
    let mut project = Project::here()?;
    // A mistake in the settings is better told now than when the contest has begun.
    let home = folders::package_for_solutions(&project, package.as_deref())?;
    skeleton::of(&project, home, &Problem::default())?;
    let listeners = bind(*port)?;
    let port = listeners[0].local_addr()?.port();
    let (sender, tasks) = mpsc::channel();
    for listener in listeners {
        let sender = sender.clone();
        std::thread::spawn(move || accept(&listener, &sender));
    }
    anstream::eprintln!(
        "listening on localhost:{port}; press Competitive Companion's button, or Ctrl-C to stop"
    );
    while let Ok(first) = tasks.recv() {
        // What has been acknowledged is written before Ctrl-C takes effect.
        let _uninterrupted = crate::scratch::lock();
        // A manifest that is being edited must not cost a problem.
        project = Project::here().unwrap_or(project);
        for task in [first].into_iter().chain(tasks.try_iter()) {
            let imported = folders::package_for_solutions(&project, package.as_deref())
                .and_then(|p| import::import(&project, p, &task));
            if let Err(error) = imported {
                report::error(&error.context(format!("cannot import {}", task.title())));
            }
        }
    }
    Ok(())
}

/// Both loopback addresses, since a browser may take `localhost` for either.
fn bind(mut port: u16) -> Result<Vec<TcpListener>> {
    let mut listeners = Vec::new();
    for address in [IpAddr::from(Ipv4Addr::LOCALHOST), Ipv6Addr::LOCALHOST.into()] {
        match TcpListener::bind((address, port)) {
            Ok(listener) => {
                port = listener.local_addr()?.port();
                listeners.push(listener);
            }
            Err(error) if error.kind() == ErrorKind::AddrInUse => {
                bail!(
                    "port {port} is in use on {address}; stop what has it, or give another --port, such as 10045 or 27121"
                )
            }
            Err(error) if address.is_ipv6() => warn(format!("not listening on {address}: {error}")),
            Err(error) => return Err(error).context(format!("cannot listen on port {port}")),
        }
    }
    Ok(listeners)
}

fn accept(listener: &TcpListener, tasks: &Sender<Task>) {
    for stream in listener.incoming().flatten() {
        let connection = Connection::new(stream);
        let tasks = tasks.clone();
        let _ = std::thread::Builder::new().spawn(move || serve(connection, &tasks));
    }
}

/// Answers at once and leaves the work to the main thread: the extension waits only 500 ms.
fn serve(mut connection: Connection, tasks: &Sender<Task>) {
    match receive_task(&mut connection) {
        Ok(task) => {
            if let Some(task) = task {
                let _ = tasks.send(task);
            }
            connection.answer("200 OK", "");
        }
        Err(Refusal { status, reason }) => {
            warn(format!("refused a request: {reason}"));
            connection.answer(status, &reason);
        }
    }
}

fn receive_task(connection: &mut Connection) -> Result<Option<Task>, Refusal> {
    let Some(body) = connection.body()? else { return Ok(None) };
    serde_json::from_slice(body).map(Some).map_err(|error| {
        let cause = clip(error.to_string().as_bytes(), 200);
        Refusal::bad_request(format!("it is not a problem in JSON: {cause}"))
    })
}
