//! Unix. What is read from `/proc` takes Linux.

use super::linux_proc;
use nix::libc;
use nix::sys::resource::{Resource, getrlimit, setrlimit};
use nix::sys::signal::{SigHandler, Signal, kill, killpg, signal};
use nix::sys::wait::{WaitPidFlag, waitpid};
use nix::unistd::{Pid, getppid};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;

/// All that this process starts. Dropping it ends them.
pub struct Family {
    bundler: Pid,
}

impl Family {
    pub fn gather() -> Family {
        // Out of Ctrl-C's reach, so that this process is there to clear up.
        let _ = nix::unistd::setpgid(Pid::this(), Pid::this());
        adopt_orphans();
        Family { bundler: getppid() }
    }

    /// Ends all but this process. Returns false if only the end of this one can do that.
    pub fn end_the_others(&self) -> bool {
        // Nearly always there are none, which this is the quickest way to tell.
        if waitpid(None, Some(WaitPidFlag::WNOHANG)).is_ok() {
            kill_descendants(&[]);
        }
        true
    }

    pub fn is_abandoned(&self) -> bool {
        getppid() != self.bundler
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        self.end_the_others();
    }
}

pub struct Process {
    pub child: Child,
    /// A peak up to this may be that of the parent, from which the measurement starts.
    pub floor_bytes: u64,
    /// Set once it has ended.
    usage: Option<libc::rusage>,
}

impl Process {
    pub fn spawn(command: &mut Command) -> std::io::Result<Process> {
        let child = command.process_group(0).spawn()?;
        // The kernel's counts of pages lag by up to some hundreds of KiB.
        let floor_bytes = linux_proc::own_peak_bytes().map_or(0, |bytes| bytes + (512 << 10));
        Ok(Process { child, floor_bytes, usage: None })
    }

    /// Returns after this long, or as soon as the process ends. False if the system cannot do that.
    #[cfg(target_os = "linux")]
    #[allow(unsafe_code, reason = "`nix` lacks `pidfd_open`")]
    pub fn wait_at_most(&self, time: Duration) -> bool {
        // SAFETY: the calls write only to the live `ending`, and the descriptor is ours to close.
        unsafe {
            let fd = libc::syscall(libc::SYS_pidfd_open, self.pid().as_raw(), 0) as i32;
            if fd < 0 {
                return false;
            }
            let mut ending = libc::pollfd { fd, events: libc::POLLIN, revents: 0 };
            libc::poll(&mut ending, 1, time.as_millis() as i32);
            libc::close(fd);
        }
        true
    }

    #[cfg(not(target_os = "linux"))]
    pub fn wait_at_most(&self, _: Duration) -> bool {
        false
    }

    /// Not to be called again once it has given a status.
    #[allow(unsafe_code, reason = "only `wait4` tells one child's usage, and `nix` lacks it")]
    pub fn try_wait(&mut self) -> std::io::Result<Option<ExitStatus>> {
        let mut status = 0;
        // SAFETY: `rusage` is all integers.
        let mut usage = unsafe { std::mem::zeroed() };
        // SAFETY: the call only writes to the two live variables.
        match unsafe { libc::wait4(self.pid().as_raw(), &mut status, libc::WNOHANG, &mut usage) } {
            -1 => return Err(std::io::Error::last_os_error()),
            0 => return Ok(None),
            _ => self.usage = Some(usage),
        }
        self.kill();
        Ok(Some(ExitStatus::from_raw(status)))
    }

    pub fn kill(&mut self) {
        let _ = killpg(self.pid(), Signal::SIGKILL);
        if self.usage.is_none() {
            let _ = self.child.kill();
        }
    }

    pub fn peak_bytes(&self) -> Option<u64> {
        let Some(usage) = self.usage else { return self.peak_bytes_so_far() };
        let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
        Some(usage.ru_maxrss as u64 * unit)
    }

    #[cfg(not(target_os = "macos"))]
    fn peak_bytes_so_far(&self) -> Option<u64> {
        let family = linux_proc::with_descendants(self.pid());
        family.into_iter().filter_map(linux_proc::peak_bytes).max()
    }

    /// The present size, of which the caller keeps the largest.
    #[cfg(target_os = "macos")]
    #[allow(unsafe_code, reason = "`nix` lacks the call")]
    fn peak_bytes_so_far(&self) -> Option<u64> {
        // SAFETY: the structure is all integers, and is the one that this flavour writes.
        unsafe {
            let mut usage: libc::rusage_info_v0 = std::mem::zeroed();
            let buffer = (&raw mut usage).cast();
            let status = libc::proc_pid_rusage(self.pid().as_raw(), libc::RUSAGE_INFO_V0, buffer);
            (status == 0).then_some(usage.ri_resident_size)
        }
    }

    #[cfg(target_os = "linux")]
    pub fn processor_time(&self) -> Option<Duration> {
        let Some(usage) = self.usage else {
            let family = linux_proc::with_descendants(self.pid());
            let clocks = family.into_iter().flat_map(nix::time::clock_getcpuclockid);
            return Some(clocks.flat_map(|clock| clock.now()).map(Duration::from).sum());
        };
        let duration = |t: libc::timeval| Duration::new(t.tv_sec as u64, t.tv_usec as u32 * 1000);
        Some(duration(usage.ru_utime) + duration(usage.ru_stime))
    }

    #[cfg(not(target_os = "linux"))]
    pub fn processor_time(&self) -> Option<Duration> {
        None
    }

    fn pid(&self) -> Pid {
        Pid::from_raw(self.child.id() as i32)
    }
}

/// Sets the stack of the programs started from now on. False if the system allows less.
pub fn set_stack(mib: u32) -> bool {
    let wanted = (u64::from(mib) << 20) as libc::rlim_t;
    let Ok((_, most)) = getrlimit(Resource::RLIMIT_STACK) else { return false };
    let is_set = setrlimit(Resource::RLIMIT_STACK, wanted.min(most), most).is_ok();
    // On macOS the linker has set it.
    is_set && most >= wanted || cfg!(target_os = "macos")
}

pub fn has_run_bit(file: &std::path::Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    file.metadata().is_ok_and(|file| file.permissions().mode() & 0o111 != 0)
}

fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_child_subreaper(true);
}

/// Has Ctrl-C, SIGTERM and SIGHUP call `handler`. It is given a function that ends all that this
/// process has started.
#[allow(unsafe_code, reason = "only setting what a signal does tells what it did")]
pub fn on_interrupt(handler: fn(&dyn Fn())) -> anyhow::Result<()> {
    // After `sleep 40 & exec bundler`, this process has a child that it did not start.
    let inherited = linux_proc::children(Pid::this());
    // SAFETY: ignoring a signal runs no code.
    let ignore_hangups = || unsafe { signal(Signal::SIGHUP, SigHandler::SigIgn) };
    let is_under_nohup = matches!(ignore_hangups()?, SigHandler::SigIgn);
    ctrlc::set_handler(move || handler(&|| kill_descendants(&inherited)))?;
    if is_under_nohup {
        ignore_hangups()?;
    }
    Ok(())
}

/// Kills children until only the `spared` are left: the orphans of each become children in turn. It
/// takes Linux; elsewhere a process group is all that can be reached.
fn kill_descendants(spared: &[Pid]) {
    adopt_orphans();
    loop {
        let mut killed = linux_proc::children(Pid::this());
        killed.retain(|child| !spared.contains(child) && kill(*child, Signal::SIGKILL).is_ok());
        if killed.is_empty() {
            return;
        }
        for child in killed {
            let _ = waitpid(child, None);
        }
    }
}
