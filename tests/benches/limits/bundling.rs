//! How long a warm release build of the bundler takes, and how that grows with the library.
//! `BASELINE=PATH` times another build of it too, in the same run.

use crate::{measure, median, verdict};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use test_support::paths::cargo;
use test_support::programs::{built_by_cargo, workspace};

const RUNS: usize = 9;
const LINES_PER_MODULE: usize = 20;

/// The median seconds of each program. They take turns, so all meet the same noise.
fn seconds(programs: &[&Path], folder: &Path, arguments: &str) -> Vec<f64> {
    let mut times = vec![Vec::new(); programs.len()];
    for turn in 0..RUNS * programs.len() {
        let mut command = Command::new(programs[turn % programs.len()]);
        command.current_dir(folder).arg("bundle").args(arguments.split(' ')).stderr(Stdio::null());
        measure(&mut command); // Takes the cache back from the other program.
        times[turn % programs.len()].push(measure(&mut command).0);
    }
    times.into_iter().map(median).collect()
}

fn print_row(work: &str, times: &[f64], budget: Option<f64>) {
    let judged = |most: f64| format!("{most:.2} | {}", verdict(times[0] <= most));
    let ratio = times.get(1).map(|baseline| format!("{:.2}x", baseline / times[0]));
    let (budget, ratio) = (budget.map_or(" |".into(), judged), ratio.unwrap_or_default());
    println!("| {work} | {:.2} | {budget} | {ratio} |", times[0]);
}

pub fn report() {
    let bundler = built_by_cargo("--release --package bundler", "bundler");
    let baseline = std::env::var_os("BASELINE").map(PathBuf::from);
    println!(
        "\n| Bundling | Seconds | Budget | Target | Against the baseline |\n|---|--:|--:|---|--:|"
    );
    let programs: Vec<&Path> = [&*bundler].into_iter().chain(baseline.as_deref()).collect();
    let row = |work: &str, folder: &Path, arguments: &str, budget: Option<f64>| {
        let times = seconds(&programs, folder, arguments);
        print_row(work, &times, budget);
        times[0]
    };
    for problem in ["z_function", "cf_763d", "cf_869e"] {
        for (flag, budget) in [(" --no-check", 0.2), ("", 0.6)] {
            let arguments = format!("{problem}{flag}");
            row(&format!("`{arguments}`"), &workspace(), &arguments, Some(budget));
        }
    }
    let times = seconds(&[&cargo(), &bundler], &workspace(), "z_function");
    print_row("`cargo bundle z_function`", &times[..1], Some(2.0 * times[1]));

    let mut budget = None;
    for lines in [10_000, 100_000] {
        let folder = tempfile::tempdir().unwrap();
        write_package(folder.path(), lines / LINES_PER_MODULE);
        let work = format!("{lines} lines, all in use, `--no-check`");
        budget = Some(10.0 * row(&work, folder.path(), "app --no-check", budget));
    }
    for (style, is_flat) in [("by module", false), ("re-exported", true)] {
        let folder = tempfile::tempdir().unwrap();
        write_wide_package(folder.path(), is_flat);
        row(&format!("a few items of 60000 lines, {style}"), folder.path(), "app", None);
    }
}

/// 300 modules of 200 lines, each importing from another. A flat library re-exports them all.
fn write_wide_package(folder: &Path, is_flat: bool) {
    let write = |path: &str, text: &str| std::fs::write(folder.join(path), text).unwrap();
    std::fs::create_dir(folder.join("src")).unwrap();
    write("Cargo.toml", "[package]\nname = 'app'\nedition = '2021'\n[workspace]\n");
    let module = if is_flat { "" } else { "m150::" };
    write(
        "src/main.rs",
        &format!("fn main() {{ println!(\"{{}}\", app::{module}S150::new().sum3()); }}"),
    );
    let mut root = String::new();
    for i in 0..300 {
        root += &if is_flat {
            format!("mod m{i}; pub use m{i}::*;\n")
        } else {
            format!("pub mod m{i};\n")
        };
        let method = |j| {
            format!(
                "    /// A sum.
    pub fn sum{j}(&self) -> u64 {{
        let mut total = Base::START;
        for (index, value) in self.values.iter().enumerate() {{
            total += value.wrapping_mul({j}) % (index as u64 + 1);
        }}
        total
    }}\n"
            )
        };
        let (parent, methods) = (i / 2, String::from_iter((0..24).map(method)));
        let text = format!(
            "use crate::m{parent}::S{parent} as Base;
pub struct S{i} {{ values: Vec<u64> }}
impl S{i} {{
    pub const START: u64 = {i};
    pub fn new() -> Self {{
        Self {{ values: vec![1, 2, 3] }}
    }}
{methods}}}\n"
        );
        write(&format!("src/m{i}.rs"), &text);
    }
    write("src/lib.rs", &root);
}

/// Every module is in use, and sees all the others through globs.
fn write_package(folder: &Path, modules: usize) {
    let write = |path: &str, text: &str| std::fs::write(folder.join(path), text).unwrap();
    std::fs::create_dir(folder.join("src")).unwrap();
    write("Cargo.toml", "[package]\nname = 'app'\nedition = '2021'\n[workspace]\n");
    write("src/main.rs", &format!("fn main() {{ println!(\"{{}}\", app::f{modules}(1)); }}"));
    let mut root = String::from("pub fn f0(x: u64) -> u64 { x }\n");
    for (previous, i) in (0..modules).zip(1..) {
        root += &format!("mod m{i}; pub use m{i}::*;\n");
        let module = format!(
            "use crate::*;

            /// A value.
            pub struct S{i}(u64);

            impl S{i} {{
                pub fn used(&self) -> u64 {{
                    self.0.wrapping_mul({i})
                }}

                pub fn unused(&self) -> Vec<u64> {{
                    (0..self.0).filter(|x| x % {i} == 0).collect()
                }}
            }}

            pub fn f{i}(x: u64) -> u64 {{
                let value = S{i}(x);
                f{previous}(value.used())
            }}\n"
        );
        write(&format!("src/m{i}.rs"), &module);
    }
    write("src/lib.rs", &root);
}
