//! What running a program takes on each platform: its stack, its memory, and ending all it starts.

pub use platform::{Family, kill_descendants, peak_of_children, resident_bytes, set_stack};

/// Where the stack is fixed at link time, the flags for rustc that set it.
pub fn stack_flags(mib: u32) -> Vec<String> {
    let bytes = |most_mib: u32| u64::from(mib.min(most_mib)) << 20;
    let flag = match std::env::consts::OS {
        "windows" if cfg!(target_env = "msvc") => format!("/STACK:{}", bytes(2047)),
        "windows" => format!("-Wl,--stack,{}", bytes(2047)),
        "macos" => format!("-Wl,-stack_size,{:#x}", bytes(512)),
        _ => return Vec::new(),
    };
    vec![format!("-Clink-arg={flag}")]
}

#[cfg(unix)]
mod platform {
    use nix::sys::resource::{Resource, UsageWho, getrlimit, getrusage, setrlimit};
    use nix::sys::signal::{Signal, killpg};
    use nix::unistd::{Pid, getppid};
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};

    /// A program and all that it starts. Dropping it ends them.
    pub struct Family {
        pub child: Child,
        bundler: Pid,
    }

    impl Family {
        pub fn spawn(command: &mut Command) -> std::io::Result<Family> {
            let bundler = getppid();
            // Out of Ctrl-C's reach, so that this process is there to clear up.
            let _ = nix::unistd::setpgid(Pid::this(), Pid::this());
            adopt_orphans();
            Ok(Family { child: command.process_group(0).spawn()?, bundler })
        }

        pub fn is_abandoned(&self) -> bool {
            getppid() != self.bundler
        }
    }

    impl Drop for Family {
        fn drop(&mut self) {
            let _ = killpg(Pid::from_raw(self.child.id() as i32), Signal::SIGKILL);
            kill_descendants();
        }
    }

    /// Sets the stack of the programs started from now on. False if the system allows less.
    pub fn set_stack(mib: u32) -> bool {
        let wanted = (u64::from(mib) << 20) as nix::libc::rlim_t;
        let set =
            |(_, most)| setrlimit(Resource::RLIMIT_STACK, wanted.min(most), most).map(|()| most);
        getrlimit(Resource::RLIMIT_STACK).and_then(set).is_ok_and(|most| most >= wanted)
            || cfg!(target_os = "macos")
    }

    /// The most memory, in bytes, that any child which has ended had in use.
    pub fn peak_of_children() -> Option<u64> {
        let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
        Some(getrusage(UsageWho::RUSAGE_CHILDREN).ok()?.max_rss() as u64 * unit)
    }

    pub fn resident_bytes(child: &Child) -> Option<u64> {
        Some(status_field(&child.id().to_string(), "VmRSS:")? * 1024)
    }

    fn status_field(process: &str, name: &str) -> Option<u64> {
        let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
        status
            .lines()
            .find_map(|line| line.strip_prefix(name))?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    }

    fn adopt_orphans() {
        #[cfg(target_os = "linux")]
        let _ = nix::sys::prctl::set_child_subreaper(true);
    }

    /// Kills children until there are none: the orphans of each become children in turn. It takes
    /// Linux; elsewhere a process group is all that can be reached.
    pub fn kill_descendants() {
        use nix::sys::wait::{WaitPidFlag, waitpid};
        adopt_orphans();
        while waitpid(None, Some(WaitPidFlag::WNOHANG)).is_ok() {
            let Ok(processes) = std::fs::read_dir("/proc") else { return };
            let names =
                processes.flatten().filter_map(|entry| entry.file_name().into_string().ok());
            let own =
                names.filter(|name| status_field(name, "PPid:") == Some(std::process::id().into()));
            let children: Vec<Pid> =
                own.filter_map(|name| name.parse().ok()).map(Pid::from_raw).collect();
            let kill = |&&child: &&Pid| nix::sys::signal::kill(child, Signal::SIGKILL).is_ok();
            let killed: Vec<&Pid> = children.iter().filter(kill).collect();
            if killed.is_empty() {
                return;
            }
            killed.into_iter().for_each(|&child| _ = waitpid(child, None));
        }
    }
}

#[cfg(windows)]
mod platform {
    use std::process::{Child, Command};

    /// A program and all that it starts. They end with this process.
    pub struct Family {
        pub child: Child,
    }

    impl Family {
        pub fn spawn(command: &mut Command) -> std::io::Result<Family> {
            let mut limits = win32job::ExtendedLimitInfo::new();
            if let Ok(job) = win32job::Job::create_with_limit_info(limits.limit_kill_on_job_close())
                && job.assign_current_process().is_ok()
            {
                // Closing it sooner would end this process too.
                job.into_handle();
            }
            Ok(Family { child: command.spawn()? })
        }

        /// Ctrl-C reaches every process of the console.
        pub fn is_abandoned(&self) -> bool {
            false
        }
    }

    /// The linker has set it.
    pub fn set_stack(_: u32) -> bool {
        true
    }

    pub fn peak_of_children() -> Option<u64> {
        None
    }

    pub fn resident_bytes(_: &Child) -> Option<u64> {
        None
    }

    pub fn kill_descendants() {}
}
