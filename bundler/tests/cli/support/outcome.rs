//! How a command ended, and assertions on what it printed.

use std::process::{Command, Output};

pub struct Outcome {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Outcome {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Outcome {
    #[track_caller]
    pub fn success(self) -> Outcome {
        assert_eq!(self.code, Some(0), "{}{}", self.stdout, self.stderr);
        self
    }

    /// An orderly failure, which a panic or a crash is not.
    #[track_caller]
    pub fn failure(self) -> Outcome {
        assert!(
            matches!(self.code, Some(1 | 2)),
            "exit {:?}\n{}{}",
            self.code,
            self.stdout,
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn says(self, parts: &[&str]) -> Outcome {
        let all = format!("{}{}", self.stdout, self.stderr);
        for part in parts {
            assert!(!part.is_empty(), "every text has the empty one");
            assert!(
                all.contains(part) || all.replace('\\', "/").contains(part),
                "no `{part}` in:\n{all}"
            );
        }
        self
    }

    #[track_caller]
    pub fn omits(self, part: &str) -> Outcome {
        let all = format!("{}{}", self.stdout, self.stderr);
        assert!(!all.replace('\\', "/").contains(part), "`{part}` in:\n{all}");
        self
    }

    /// The lines of standard error, with `/` in paths. Those that tell of a wait are left out, since
    /// only a slow machine has them.
    pub fn messages(&self) -> Vec<String> {
        let lines = self.stderr.lines().filter(|line| !line.ends_with("..."));
        lines.map(|line| line.replace('\\', "/")).collect()
    }

    /// Each case's memory in MiB, or 0 where it is too small to measure.
    pub fn peaks(&self) -> Vec<f64> {
        let peak_in = |start: &str| start.split_once(" MiB")?.0.rsplit(' ').next()?.parse().ok();
        let lines = self.stdout.lines().filter_map(|line| line.split_once(" ms  "));
        lines.map(|(start, _)| peak_in(start).unwrap_or(0.0)).collect()
    }

    /// As `VERDICT case`, in the order shown.
    pub fn verdicts(&self) -> Vec<String> {
        let lines = self.stdout.lines().filter_map(|line| line.split_once(" ms  "));
        lines.map(|(start, case)| format!("{} {case}", start.split(' ').next().unwrap())).collect()
    }
}

pub fn run(command: &mut Command) -> Outcome {
    command.output().unwrap().into()
}
