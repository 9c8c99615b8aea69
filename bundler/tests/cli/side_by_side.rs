//! Rounds of a stress test overlap, and one supervisor serves many runs. Neither may show.

use crate::support::{PRINT_SEED, Package, REPEAT_INPUT};

const STRESS: &str = "stress app --exe app --gen generate --brute brute";

fn package(solution: &str) -> Package {
    let package = Package::with_program(solution);
    package.add_program("generate", PRINT_SEED);
    package.add_program("brute", REPEAT_INPUT);
    package
}

#[test]
fn the_lowest_seed_is_reported_even_if_it_fails_last() {
    let package = package(
        r#"let n = number(&line());
        if n == 5 { std::thread::sleep(std::time::Duration::from_millis(300)) }
        println!("{}", if n < 5 { n } else { 0 })"#,
    );
    assert_eq!(package.bundler(STRESS).failure().verdicts(), ["WA seed 5"]);
    assert_eq!(package.path("tests/samples/app").read_dir().unwrap().count(), 2);
}

#[test]
fn programs_in_the_users_folder_take_turns() {
    let package = package(REPEAT_INPUT);
    let generator = r#"fs::File::create_new("busy").unwrap();
        std::thread::sleep(std::time::Duration::from_millis(5));
        write("last", &argument(1));
        println!("{}", argument(1));
        fs::remove_file("busy").unwrap();"#;
    package.add_program("generate", generator);
    package.bundler(&format!("{STRESS} --count 20")).success();
    package.add_program("check", r#"assert_eq!(read("last"), read(&argument(1)).trim())"#);
    package.bundler(&format!("{STRESS} --count 20 --checker check")).success();
}

#[test]
fn each_run_has_new_folders() {
    let package = package(
        r#"assert_eq!(files_here(), 0);
        write("litter", "");
        fs::File::create_new(env::temp_dir().join("litter")).unwrap();
        print!("{}", input())"#,
    );
    package.bundler(&format!("{STRESS} --count 10")).success();
}

/// The process that is left keeps a lock, which the next run could not take.
#[test]
fn what_one_run_leaves_running_is_gone_before_the_next() {
    let package = Package::with_program(
        r#"let own = env::current_exe().unwrap();
        let lock = fs::File::create(own.with_file_name("lock")).unwrap();
        lock.lock().unwrap();
        if env::args().len() > 1 { println!(); hang() }
        drop(lock);
        let mut child = std::process::Command::new(own);
        let child = child.arg("stay").stdout(std::process::Stdio::piped()).spawn().unwrap();
        io::Read::read(&mut child.stdout.unwrap(), &mut [0]).unwrap();"#,
    );
    package.add_sample("1", "", "");
    package.add_sample("2", "", "");
    package.bundler("test app --exe app --time-limit 20").success();
}

#[test]
#[cfg(target_os = "linux")]
fn a_flood_in_one_case_adds_nothing_to_the_memory_of_the_next() {
    let package = Package::with_program(
        r#"std::hint::black_box(vec![1u8; 16 << 20]);
        eprint!("{}", "x".repeat(number(&line()) as usize))"#,
    );
    for (case, bytes) in [("1", "0"), ("2", "20000000"), ("3", "0")] {
        package.add_sample(case, bytes, "");
    }
    let outcome = package.bundler("test app --exe app --time-limit 60").success();
    let mib = outcome.peaks();
    assert!(mib[2] < mib[0] + 3.0, "{mib:?}");
}
