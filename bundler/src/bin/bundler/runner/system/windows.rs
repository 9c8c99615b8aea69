//! Windows.

use std::mem::ManuallyDrop;
use std::os::windows::io::AsRawHandle;
use std::process::{Child, Command, ExitStatus};
use std::time::Duration;
use win32job::Job;
use windows_sys::Win32::Foundation::{FILETIME, WAIT_FAILED};
use windows_sys::Win32::System::Threading::{GetProcessTimes, WaitForSingleObject};

/// All that this process starts. They end with it.
pub struct Family {
    /// Closing it would end this process too.
    job: Option<ManuallyDrop<Job>>,
}

impl Family {
    pub fn gather() -> Family {
        let mut limits = win32job::ExtendedLimitInfo::new();
        let job = Job::create_with_limit_info(limits.limit_kill_on_job_close()).ok();
        let job = job.filter(|job| job.assign_current_process().is_ok());
        Family { job: job.map(ManuallyDrop::new) }
    }

    /// Returns false if there are others, since only the end of this process can end them.
    pub fn end_the_others(&self) -> bool {
        let Some(job) = &self.job else { return true };
        job.query_process_id_list().is_ok_and(|members| members.len() == 1)
    }

    /// Ctrl-C reaches every process of the console.
    pub fn is_abandoned(&self) -> bool {
        false
    }
}

pub struct Process {
    pub child: Child,
    pub floor_bytes: u64,
}

impl Process {
    pub fn spawn(command: &mut Command) -> std::io::Result<Process> {
        Ok(Process { child: command.spawn()?, floor_bytes: 0 })
    }

    /// Returns after this long, or as soon as the process ends. False if the system cannot do that.
    #[allow(unsafe_code, reason = "no crate at hand wraps the call")]
    pub fn wait_at_most(&self, time: Duration) -> bool {
        // SAFETY: the child owns the handle.
        unsafe {
            WaitForSingleObject(self.child.as_raw_handle(), time.as_millis() as u32) != WAIT_FAILED
        }
    }

    pub fn try_wait(&mut self) -> std::io::Result<Option<ExitStatus>> {
        self.child.try_wait()
    }

    pub fn kill(&mut self) {
        let _ = self.child.kill();
    }

    pub fn peak_bytes(&self) -> Option<u64> {
        let counters = win32job::utils::get_process_memory_info(self.child.as_raw_handle() as _);
        Some(counters.ok()?.peak_working_set_size as u64)
    }

    #[allow(unsafe_code, reason = "no crate at hand wraps the call")]
    pub fn processor_time(&self) -> Option<Duration> {
        // Wine gives the caller's own times, whichever process is asked about.
        if std::env::var_os("WINECONFIGDIR").is_some() {
            return None;
        }
        let mut times = [FILETIME::default(); 4];
        let [start, end, kernel, user] = &mut times;
        let handle = self.child.as_raw_handle();
        // SAFETY: the child owns the handle, and the call only writes to the four live variables.
        let is_known = unsafe { GetProcessTimes(handle, start, end, kernel, user) } != 0;
        let ticks = |t: &FILETIME| u64::from(t.dwHighDateTime) << 32 | u64::from(t.dwLowDateTime);
        is_known.then(|| Duration::from_nanos((ticks(kernel) + ticks(user)) * 100))
    }
}

/// The linker has set it.
pub fn set_stack(_: u32) -> bool {
    true
}

/// Has Ctrl-C call `handler`. It reaches every process of the console, so none is left to end.
pub fn on_interrupt(handler: fn(&dyn Fn())) -> anyhow::Result<()> {
    Ok(ctrlc::set_handler(move || handler(&|| {}))?)
}
