//! A piece of work with its input, its baseline and its snippet.

use std::hint::black_box;
use std::time::Instant;

#[derive(Clone, Copy, Debug)]
pub enum Side {
    Baseline,
    Snippet,
}

pub struct Case {
    pub work: &'static str,
    pub input: &'static str,
    pub size: usize,
    pub target: Option<f64>,
    /// Whether each sample runs in a new process, as a contest program's one build does.
    pub is_fresh: bool,
    /// Builds the input, untimed, and returns the work to time.
    pub prepare: Box<dyn Fn() -> Work + Send + Sync>,
}

/// Runs one side, and returns the seconds that it took.
type Work = Box<dyn Fn(Side) -> f64>;

impl Case {
    pub fn on_fresh_pages(self) -> Case {
        Case { is_fresh: true, ..self }
    }
}

impl std::fmt::Display for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, {}, {}", self.work, self.input, self.size)
    }
}

/// What a case is called, and the speed-up it should reach.
pub struct Label(pub &'static str, pub &'static str, pub usize, pub Option<f64>);

impl Label {
    pub fn compare<I: 'static, A, B>(
        self,
        input: impl Fn(&str, usize) -> I + Send + Sync + 'static,
        baseline: impl Fn(&I) -> A + Copy + Send + Sync + 'static,
        snippet: impl Fn(&I) -> B + Copy + Send + Sync + 'static,
    ) -> Case {
        let Label(work, kind, size, target) = self;
        let prepare = move || -> Work {
            let input = input(kind, size);
            Box::new(move |side| match side {
                Side::Baseline => seconds(|| baseline(black_box(&input))),
                Side::Snippet => seconds(|| snippet(black_box(&input))),
            })
        };
        Case { work, input: kind, size, target, is_fresh: false, prepare: Box::new(prepare) }
    }
}

/// Dropping the result is not timed: a contest program exits instead.
fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let _result = black_box(work());
    start.elapsed().as_secs_f64()
}

pub fn consume<T>(result: T) {
    black_box(result);
}
