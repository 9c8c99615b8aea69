//! `bundler listen`, with a client that talks only to the listener that the test started.

use crate::support::{Package, REPEAT_INPUT, output_of_source};
use rstest::rstest;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, ChildStderr, ChildStdout, Command, Stdio};

struct Listener {
    package: Package,
    child: Child,
    stdout: BufReader<ChildStdout>,
    stderr: BufReader<ChildStderr>,
    port: u16,
}

impl Listener {
    fn start(package: Package) -> Listener {
        let command = package.bundler_command("listen --port 0");
        Listener::start_with(package, command)
    }

    fn start_with(package: Package, mut command: Command) -> Listener {
        command.env_remove("CARGO_PKG_NAME").stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut stderr = BufReader::new(child.stderr.take().unwrap());
        let port_in =
            |line: String| line.split_once("localhost:")?.1.split(';').next()?.parse().ok();
        let port = stderr.by_ref().lines().map(Result::unwrap).find_map(port_in).unwrap();
        let stdout = BufReader::new(child.stdout.take().unwrap());
        Listener { package, child, stdout, stderr, port }
    }

    fn connect(&self, address: &str, request: &str) -> TcpStream {
        let mut stream = TcpStream::connect((address, self.port)).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        stream
    }

    fn send(&self, request: &str) -> u16 {
        status(self.connect("127.0.0.1", request))
    }

    /// The line that the user is shown.
    fn import(&mut self, problem: &Value) -> String {
        assert_eq!(self.send(&post("", &problem.to_string())), 200);
        self.line()
    }

    fn line(&mut self) -> String {
        self.stdout.by_ref().lines().next().unwrap().unwrap()
    }

    /// Stops it, and returns what it has printed to standard error.
    fn warnings(mut self) -> String {
        self.child.kill().unwrap();
        std::io::read_to_string(&mut self.stderr).unwrap().replace('\\', "/")
    }

    fn files(&self, folder: &str) -> Vec<String> {
        let entries = self.package.path(folder).read_dir().into_iter().flatten();
        let mut names =
            Vec::from_iter(entries.map(|e| e.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).unwrap();
    }
}

fn listener() -> Listener {
    Listener::start(Package::with_main("fn main() {}"))
}

fn post(headers: &str, body: &str) -> String {
    format!(
        "POST / HTTP/1.1\r\nHost: localhost\r\n{headers}Content-Length: {}\r\n\r\n{body}",
        body.len()
    )
}

fn status(stream: TcpStream) -> u16 {
    let first_line = BufReader::new(stream).lines().next().unwrap().unwrap();
    first_line.split(' ').nth(1).unwrap().parse().unwrap()
}

fn problem(name: &str, url: &str) -> Value {
    json!({
        "name": name, "group": "Round 1", "url": url, "memoryLimit": 512, "timeLimit": 2500,
        "tests": [{ "input": "5\n", "output": "5\n" }, { "input": "6\n", "output": "6\n" }],
        "testType": "single", "input": { "type": "stdin" }, "output": { "type": "stdout" },
        "languages": {}, "batch": { "id": "b", "size": 1 },
    })
}

#[rstest]
#[case::with_std("")]
#[ignore = "needs the network"]
#[case::with_proconio("proconio = '=0.5.0'")]
fn a_problem_is_ready_to_test(#[case] dependency: &str) {
    let listing = format!("--- Cargo.toml\n[dependencies]\n{dependency}\n--- src/main.rs");
    let mut listener = Listener::start(Package::new(&listing));
    let line = listener.import(&problem("A. Square", "https://codeforces.com/contest/1/problem/A"));
    assert!(line.ends_with("run `bundler test cf_1a`"), "{line}");
    let package = &listener.package;
    package.bundler("new by_hand").success();
    assert_eq!(package.read("src/bin/cf_1a.rs"), package.read("src/bin/by_hand.rs"));
    let settings = package.read("tests/samples/cf_1a/problem.toml");
    assert!(
        settings.ends_with("judge = \"codeforces\"\ntime-limit = 2.5\nmemory-limit = 512.0\n"),
        "{settings}"
    );
    package.bundler("test cf_1a").success().says(&["2 of 2"]);
}

#[test]
fn names_are_ours_where_the_url_is_known_and_always_safe() {
    let mut listener = listener();
    for (title, url, name) in [
        ("D", "https://m1.codeforces.com/problemset/problem/958/A2?locale=ru", "cf_958a2"),
        ("B", "https://codeforces.com/gym/104114/problem/B", "cf_104114b"),
        ("F", "https://atcoder.jp/contests/abc331/tasks/abc331_f", "abc331_f"),
        ("Z", "https://judge.yosupo.jp/problem/zalgorithm", "zalgorithm"),
        ("Hello, World!", "https://open.kattis.com/problems/hello", "kattis_hello_world"),
        ("Hello world", "https://open.kattis.com/problems/other", "kattis_hello_world_2"),
        ("字符串", "https://www.luogu.com.cn/problem/P3370", "luogu_p3370"),
        ("Задача", "", "problem_unnamed"),
        ("A", "https://codeforces.net/contest/2/problem/A", "cf_2a"),
        ("B", "https://m2.codeforces.ml/contest/2/problem/B", "cf_2b"),
        ("C", "http://CODEFORC.ES:80/contest/2/problem/C", "cf_2c"),
        ("数组", "https://ac.nowcoder.com/acm/contest/90001/F", "nowcoder_90001_f"),
        ("G. 数组", "https://ac.nowcoder.com/acm/contest/90001/G", "nowcoder_90001_g"),
        ("나무 2", "https://www.acmicpc.net/problem/90003", "acmicpc_90003"),
        ("求和", "http://acm.hdu.edu.cn/showproblem.php?pid=1001&lang=zh", "hdu_1001"),
        ("木", "https://example.jp/problems/12/statement", "example_12"),
        ("../../up\"\n[x]\u{1b}", "https://atcoder.jp/contests/a/tasks/..", "atcoder_up_x"),
        ("NUL", "https://atcoder.jp/contests/a/tasks/nul", "atcoder_nul"),
        ("A", "https://notcodeforces.com/contest/1/problem/A", "notcodeforces_a"),
    ] {
        let line = listener.import(&problem(title, url));
        assert!(line.ends_with(&format!("test {name}`")) && !line.contains('\x1b'), "{line}");
        let settings: toml::Table =
            listener.package.read(&format!("tests/samples/{name}/problem.toml")).parse().unwrap();
        assert_eq!(
            [&settings["name"], &settings["url"]].map(|v| v.as_str().unwrap()),
            [title, url]
        );
    }
    assert_eq!(listener.files("."), ["Cargo.toml", "src", "target", "tests"]);
}

#[rstest]
fn importing_twice_changes_nothing(
    #[values("https://codeforces.com/contest/1/problem/A", "")] url: &str,
) {
    let mut listener = listener();
    listener.import(&problem("A", url));
    let name = listener.files("tests/samples").remove(0);
    let edited = [format!("src/bin/{name}.rs"), format!("tests/samples/{name}/1.in")];
    for file in &edited {
        listener.package.write(file, "mine");
    }
    let again = problem("A", &url.replace("contest/1/problem", "problemset/problem/1"));
    assert!(listener.import(&again).contains("already imported"));
    assert_eq!(edited.map(|file| listener.package.read(&file)), ["mine", "mine"]);
    assert_eq!(
        [listener.files("src/bin").len(), listener.files(&format!("tests/samples/{name}")).len()],
        [1, 5]
    );
}

#[test]
fn a_solution_begun_by_hand_gets_the_samples_that_it_lacks() {
    let mut listener = Listener::start(Package::new(
        "--- src/bin/cf_1a.rs\nmine\n--- tests/samples/cf_1a/2.in\n5\n--- tests/samples/cf_1a/2.out\n5",
    ));
    listener.import(&problem("A", "https://codeforces.com/contest/1/problem/A"));
    assert_eq!(listener.package.read("src/bin/cf_1a.rs"), "mine\n");
    assert_eq!(
        listener.files("tests/samples/cf_1a"),
        ["2-2.in", "2-2.out", "2.in", "2.out", "problem.toml"]
    );
}

#[test]
fn a_contest_sent_at_once_on_both_addresses_arrives_whole() {
    let mut listener = listener();
    let addresses =
        ["127.0.0.1", if TcpListener::bind("[::1]:0").is_ok() { "::1" } else { "127.0.0.1" }];
    let request =
        |i: usize| post("", &problem("Same", &format!("https://example.com/{i}")).to_string());
    let streams = Vec::from_iter((0..30).map(|i| listener.connect(addresses[i % 2], &request(i))));
    assert!(streams.into_iter().all(|stream| status(stream) == 200));
    for _ in 0..30 {
        listener.line();
    }
    assert_eq!([listener.files("src/bin").len(), listener.files("tests/samples").len()], [30, 30]);
}

/// Nothing, half of the headers, and the start of a small body and of a large one.
const STALLED: [&str; 4] = [
    "",
    "POST / HTTP/1.1\r\nCon",
    "POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\n{",
    "POST / HTTP/1.1\r\nContent-Length: 99999\r\n\r\n{",
];

#[test]
fn bad_requests_are_refused_and_it_carries_on() {
    let mut listener = listener();
    let _stalled = [STALLED; 3].map(|all| all.map(|start| listener.connect("127.0.0.1", start)));
    let body = problem("Bad", "").to_string();
    for (request, expected) in [
        (post("Origin: https://example.com\r\n", &body), 403),
        (post("origin: null\r\n", &body), 403),
        (post("", "{\"name\":"), 400),
        (post("", "{}"), 400),
        ("POST / HTTP/1.1\r\nContent-Length: 16777217\r\n\r\n".into(), 413),
        (format!("POST / HTTP/1.1\r\nContent-Length: {}\r\n\r\n", 1u64 << 62), 413),
        ("POST / HTTP/1.1\r\n\r\n".into(), 411),
        ("GET / HTTP/1.1\r\n\r\n".into(), 405),
        ("\u{1}\u{2}\r\n\r\n".into(), 400),
    ] {
        assert_eq!(listener.send(&request), expected, "{request}");
    }
    for (origin, name) in [("chrome-extension://abc", "One"), ("moz-extension://abc", "Two")] {
        let request = post(&format!("Origin: {origin}\r\n"), &problem(name, "").to_string());
        assert_eq!(listener.send(&request), 200);
        listener.line();
    }
    assert_eq!(listener.files("src/bin"), ["problem_one.rs", "problem_two.rs"]);
}

#[test]
fn a_port_in_use_is_a_clear_error() {
    let first = listener();
    let second = first.package.bundler(&format!("listen --port {}", first.port));
    second.failure().says(&["is in use", "--port"]);
}

#[test]
fn samples_that_come_later_are_added() {
    let mut listener = listener();
    let full = problem("A", "https://example.com/a");
    let mut bare = full.clone();
    bare["tests"] = json!([]);
    listener.import(&bare);
    let own = ["1.in", "1.out", "problem.toml"].map(|f| format!("tests/samples/example_a/{f}"));
    let settings = listener.package.read(&own[2]) + "# Mine.";
    let texts = ["mine", "mine", &settings];
    for (file, text) in own.iter().zip(texts) {
        listener.package.write(file, text);
    }
    assert!(listener.import(&full).contains("samples: 2"));
    assert!(listener.import(&full).contains("already imported"));
    assert_eq!(own.map(|file| listener.package.read(&file)), texts);
    assert_eq!(listener.files("tests/samples/example_a").len(), 7);
}

#[rstest]
fn a_corrected_answer_is_named_beside_the_old_one(#[values(1, 2)] samples: usize) {
    let mut listener = listener();
    let mut task = problem("A", "https://example.com/a");
    task["tests"].as_array_mut().unwrap().truncate(samples);
    listener.import(&task);
    task["tests"][0]["output"] = "7\n".into();
    listener.import(&task);
    assert_eq!(listener.package.read("tests/samples/example_a/1-2.out"), "7\n");
    let warnings = listener.warnings();
    assert!(warnings.contains("a/1.out and tests/samples/example_a/1-2.out"), "{warnings}");
}

#[test]
fn imported_samples_leave_the_users_own_a_case() {
    let mut listener = Listener::start(Package::new(
        "--- src/bin/cf_1a.rs
--- tests/samples/cf_1a/input.txt\na\n--- tests/samples/cf_1a/output.txt\nb",
    ));
    listener.import(&problem("A", "https://codeforces.com/contest/1/problem/A"));
    listener.package.add_program("repeat", REPEAT_INPUT);
    let outcome = listener.package.bundler("test cf_1a --exe repeat");
    assert_eq!(outcome.verdicts(), ["WA sample", "AC saved-1", "AC saved-2"]);
}

#[test]
fn a_problem_keeps_the_name_that_an_earlier_release_gave_it() {
    let url = "https://www.acmicpc.net/problem/90003";
    let mut listener = Listener::start(Package::new(&format!(
        "--- src/bin/acmicpc_2.rs\n--- tests/samples/acmicpc_2/problem.toml
name = '나무 2'\ngroup = 'Round 1'\nurl = '{url}'"
    )));
    assert!(listener.import(&problem("나무 2", url)).ends_with("test acmicpc_2`"));
    assert_eq!(listener.files("src/bin"), ["acmicpc_2.rs"]);
}

#[test]
fn the_page_of_a_whole_contest_gives_each_problem_its_own_name() {
    let whole = "https://codeforces.com/contest/3001/problems";
    let mut listener = Listener::start(Package::new(&format!(
        "--- Cargo.toml\n[package.metadata.bundler]\njudges.Codeforces.source-kib = 64
--- src/bin/codeforces_c_old.rs\n--- tests/samples/codeforces_c_old/problem.toml
name = 'C. Old'\ngroup = 'Round 1'\nurl = '{whole}'"
    )));
    for (title, url, name) in [
        ("A. Ropes", whole, "cf_3001a"),
        ("B2. Knots. Hard", whole, "cf_3001b2"),
        ("A. Ropes", "https://codeforces.com/contest/3001/problem/A", "cf_3001a"),
        ("C. Old", whole, "codeforces_c_old"),
        ("C. Old", "https://codeforces.com/contest/3001/problem/C", "codeforces_c_old"),
    ] {
        let line = listener.import(&problem(title, url));
        assert!(line.ends_with(&format!("test {name}`")), "{line}");
    }
    assert_eq!(listener.files("src/bin").len(), 3);
}

#[test]
fn judges_and_files_are_stored() {
    let mut listener = Listener::start(Package::new(
        "--- Cargo.toml\n[package.metadata.bundler.judges]
school.hosts = ['Judge.School.example']\natcoder.source-kib = 1\n--- src/main.rs",
    ));
    for (name, url, file, stored) in [
        ("school_a", "https://m.judge.school.example/1", "a.in", ["school", "a.in"]),
        ("school_a_2", "https://school.example/1", "../a.in", ["", ""]),
        ("abc1_a", "https://atcoder.jp/contests/abc1/tasks/abc1_a", "", ["atcoder", ""]),
        ("cses_a", "https://cses.fi/problemset/task/1", "", ["cses", ""]),
        ("kattis_a", "https://open.kattis.com/problems/a", "", ["kattis", ""]),
        ("codingame_a", "https://www.codingame.com/ide/puzzle/a", "", ["codingame", ""]),
        ("yukicoder_a", "https://yukicoder.me/problems/no/1", "", ["yukicoder", ""]),
    ] {
        let mut task = problem("A", url);
        for side in ["input", "output"].into_iter().filter(|_| !file.is_empty()) {
            task[side] = json!({ "type": "file", "fileName": file });
        }
        listener.import(&task);
        let settings: toml::Table =
            listener.package.read(&format!("tests/samples/{name}/problem.toml")).parse().unwrap();
        let value = |key| settings.get(key).map_or("", |value| value.as_str().unwrap());
        let expected = [stored[0], stored[1], stored[1]];
        assert_eq!(["judge", "input-file", "output-file"].map(value), expected);
    }
}

#[test]
fn files_to_download_and_upload_are_not_the_solutions() {
    let mut listener = listener();
    let mut task = problem("Ropes", "https://www.facebook.com/codingcompetitions/hacker-cup/A");
    task["input"] = json!({ "type": "regex", "pattern": "ropes_.*input[.]txt" });
    task["output"] = json!({ "type": "file", "fileName": "ropes_output.txt" });
    listener.import(&task);
    listener.package.add_program("repeat", REPEAT_INPUT);
    listener.package.bundler("test facebook_ropes --exe repeat").success().says(&["2 of 2"]);
}

#[test]
fn a_skeleton_gets_the_name_and_the_address_as_text() {
    let skeleton = "// {{name}} at {{url}}\n/* {{name}} */\n\
        fn main() { /*{{name}}*/ let _ = \"{{name}}\"; println!(\"{{}} {{other}}\") }\n";
    let mut listener = Listener::start(Package::new(&format!(
        "--- Cargo.toml\n[package.metadata.bundler]\nskeleton = 'start.rs'
--- src/main.rs\n--- start.rs\n{skeleton}"
    )));
    listener.import(&problem("A. \"Sum\" {{url}}", "https://atcoder.jp/tasks/a?x=1"));
    let source = listener.package.read("src/bin/a.rs");
    assert!(source.starts_with("// A. \"Sum\" {{url}} at https://atcoder.jp/tasks/a?x=1\n"));
    listener.import(&problem("x\ny\r*/ /*/ \" \u{202e}\\", "https://atcoder.jp/tasks/b#\nz"));
    let source = listener.package.read("src/bin/b.rs");
    assert_eq!(source.trim_end().lines().count(), 3, "{source}");
    assert_eq!(output_of_source(&source, ""), "{} {other}\n");
    for (title, name) in [("A/", "d"), ("/A*", "e"), ("!A", "f"), ("*A", "g")] {
        listener.import(&problem(title, &format!("https://atcoder.jp/tasks/{name}")));
        let source = listener.package.read(&format!("src/bin/{name}.rs"));
        assert_eq!(output_of_source(&source, ""), "{} {other}\n");
    }
    listener.package.bundler("new c").success();
    assert!(listener.package.read("src/bin/c.rs").starts_with("// c at \n"));
}

#[rstest]
#[case::with_std("")]
#[ignore = "needs the network"]
#[case::with_proconio("proconio = '=0.5.0'")]
fn an_interactive_problem_starts_as_a_solution_that_can_talk(#[case] dependency: &str) {
    let listing = format!("--- Cargo.toml\n[dependencies]\n{dependency}\n--- src/main.rs");
    let mut listener = Listener::start(Package::new(&listing));
    let mut task = problem("A", "https://example.com/a");
    task["interactive"] = true.into();
    listener.import(&task);
    let package = &listener.package;
    let solution = package.read("src/bin/example_a.rs");
    // The solution waits for a reply, which comes only if its first line has gone out.
    let read = if dependency.is_empty() { "read_line();" } else { "input! { _reply: u8 }" };
    let end = solution.rfind('}').unwrap();
    package.write("src/bin/example_a.rs", format!("{}{read} }}", &solution[..end]));
    package.add_program("talk", r#"println!("5"); assert_eq!(line(), "5"); println!("0")"#);
    let test = || package.bundler("test example_a --interactor talk");
    test().failure().says(&["keeps secret in tests/samples/example_a/1.in"]).omits("warning");
    assert!(package.read("tests/samples/example_a/dialogue.md").contains("    6\n"));
    package.write("tests/samples/example_a/1.in", "");
    test().success().says(&["1 of 1"]);
}

#[test]
fn the_users_own_skeleton_serves_an_interactive_problem_too() {
    let mut listener = Listener::start(Package::new(
        "--- Cargo.toml\n[package.metadata.bundler]\nskeleton = 'start.rs'
--- src/main.rs\n--- start.rs\nmine",
    ));
    let mut task = problem("A", "https://example.com/a");
    task["interactive"] = true.into();
    listener.import(&task);
    assert_eq!(listener.package.read("src/bin/example_a.rs"), "mine\n");
}

/// `stress` saves its cases in the same way.
#[test]
#[cfg(unix)]
fn on_a_full_disk_a_case_is_saved_whole_or_not_at_all() {
    let package = Package::with_main("fn main() {}");
    let command = package.bundler_with_little_room("listen --port 0");
    let mut listener = Listener::start_with(package, command);
    let mut large = problem("A", "https://codeforces.com/contest/1/problem/A");
    large["tests"][1]["output"] = "6 ".repeat(50_000).into();
    assert_eq!(listener.send(&post("", &large.to_string())), 200);
    listener.import(&problem("B", "https://codeforces.com/contest/1/problem/B"));
    assert_eq!(listener.files("tests/samples/cf_1a"), ["1.in", "1.out"]);
    assert!(listener.warnings().contains("cannot create tests/samples/cf_1a/2.out"));
}

#[rstest]
#[case::with_std("")]
#[ignore = "needs the network"]
#[case::with_proconio("proconio = '=0.5.0'")]
fn a_problem_with_named_files_starts_on_them(#[case] dependency: &str) {
    let listing = format!("--- Cargo.toml\n[dependencies]\n{dependency}\n--- src/main.rs");
    let mut listener = Listener::start(Package::new(&listing));
    let mut task = problem("A", "https://example.com/a");
    task["input"] = json!({ "type": "file", "fileName": "sum.in" });
    task["output"] = json!({ "type": "file", "fileName": "sum.out" });
    listener.import(&task);
    let package = &listener.package;
    package.bundler("test").failure().says(&["no solution yet"]);
    package.bundler("test example_a").success().omits("warning");
    package.add_program("repeat", REPEAT_INPUT);
    let outcome = package.bundler("test example_a --exe repeat").failure();
    outcome.says(&["the input was in the file sum.in"]);
}

#[rstest]
#[case("https://judge.yosupo.jp/problem/z", "https://old.yosupo.jp/problem/z", true)]
#[case("https://www.spoj.com/problems/TREEISO/", "https://spoj.com/problems/TREEISO", false)]
fn a_solved_problem_gets_the_keys_that_it_lacks(
    #[case] stored: &str,
    #[case] sent: &str,
    #[case] has_judge: bool,
) {
    let settings = format!("name = 'Ours'\nurl = '{stored}'\ntime-limit = 9 # Measured.");
    let mut listener = Listener::start(Package::new("--- src/bin/solved.rs\nfn main() {}"));
    listener.package.write("tests/samples/solved/problem.toml", &settings);
    let line = listener.import(&problem("Theirs", sent));
    assert!(line.contains("a solution is there") && line.ends_with("test solved`"), "{line}");
    let judge = if has_judge { "judge = \"library-checker\"\n" } else { "" };
    assert_eq!(
        listener.package.read("tests/samples/solved/problem.toml"),
        format!("{settings}\ngroup = \"Round 1\"\n{judge}memory-limit = 512.0\n")
    );
}
