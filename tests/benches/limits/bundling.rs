//! How long a warm release build of the bundler takes, and how that grows with the library.
//! `BASELINE=PATH` times another build of it too, in the same run.

use crate::programs::{built_by_cargo, workspace};
use crate::{measure, verdict};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const LINES_PER_MODULE: usize = 20;

fn seconds(program: &Path, folder: &Path, arguments: &str) -> f64 {
    let command = || {
        let mut command = Command::new(program);
        command.current_dir(folder).arg("bundle").args(arguments.split(' ')).stderr(Stdio::null());
        command
    };
    measure(command).0
}

pub fn report() {
    let bundler = built_by_cargo("--release --package bundler");
    let baseline = std::env::var_os("BASELINE").map(PathBuf::from);
    println!(
        "\n| Bundling | Seconds | Budget | Target | Against the baseline |\n|---|--:|--:|---|--:|"
    );
    let row = |work: &str, program: &Path, folder: &Path, arguments: &str, budget: Option<f64>| {
        let time = seconds(program, folder, arguments);
        let budget =
            budget.map_or(" |".into(), |most| format!("{most:.2} | {}", verdict(time <= most)));
        let other = baseline.as_ref().filter(|_| program == bundler);
        let ratio = other.map(|other| format!("{:.1}x", seconds(other, folder, arguments) / time));
        println!("| {work} | {time:.2} | {budget} | {} |", ratio.unwrap_or_default());
        time
    };
    for problem in ["z_function", "cf_763d", "cf_869e"] {
        for (flag, budget) in [(" --no-check", 0.2), ("", 0.6)] {
            let arguments = format!("{problem}{flag}");
            row(&format!("`{arguments}`"), &bundler, workspace(), &arguments, Some(budget));
        }
    }
    let installed = seconds(&bundler, workspace(), "z_function");
    row(
        "`cargo bundle z_function`",
        env!("CARGO").as_ref(),
        workspace(),
        "z_function",
        Some(1.5 * installed),
    );

    let mut budget = None;
    for lines in [10_000, 100_000] {
        let folder = tempfile::tempdir().unwrap();
        write_package(folder.path(), lines / LINES_PER_MODULE);
        let work = format!("{lines} lines, all in use, `--no-check`");
        budget = Some(10.0 * row(&work, &bundler, folder.path(), "app --no-check", budget));
    }
    for (style, is_flat) in [("by module", false), ("re-exported", true)] {
        let folder = tempfile::tempdir().unwrap();
        write_wide_package(folder.path(), is_flat);
        row(&format!("a few items of 60000 lines, {style}"), &bundler, folder.path(), "app", None);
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
