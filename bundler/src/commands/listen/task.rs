//! A problem as Competitive Companion sends it, and the name and judge that its URL implies.

use serde::Deserialize;

const MAX_NAME_PART: usize = 40;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Task {
    pub name: String,
    pub group: Option<String>,
    pub url: Option<String>,
    pub interactive: Option<bool>,
    /// In MB, which judges mean as MiB, and in ms.
    pub memory_limit: Option<f64>,
    pub time_limit: Option<f64>,
    pub tests: Vec<Test>,
    input: Option<Stream>,
    output: Option<Stream>,
}

#[derive(Deserialize)]
pub struct Test {
    pub input: String,
    #[serde(default)]
    pub output: String,
}

#[derive(Deserialize)]
struct Stream {
    r#type: String,
}

impl Task {
    pub fn uses_files(&self) -> bool {
        self.input.iter().chain(&self.output).any(|stream| !stream.r#type.starts_with("std"))
    }

    /// The site and the title, for a URL that gives no name. It may not be unique.
    pub fn descriptive_name(&self) -> String {
        let (host, path) = split(self.url.as_deref().unwrap_or_default());
        let mut labels = host
            .rsplit('.')
            .skip(1)
            .filter(|label| !["ac", "co", "com", "edu", "net", "org"].contains(label));
        let site = labels
            .next()
            .map(identifier)
            .filter(|site| site.starts_with(|c: char| c.is_ascii_alphabetic()));
        let titles = [self.name.as_str()].into_iter().chain(path.into_iter().rev());
        let title = titles.map(identifier).find(|title| !title.is_empty());
        format!(
            "{}_{}",
            site.as_deref().unwrap_or("problem"),
            title.as_deref().unwrap_or("unnamed")
        )
    }
}

pub fn judge_of(url: &str) -> Option<&'static str> {
    let sites = [
        ("codeforces.com", "codeforces"),
        ("atcoder.jp", "atcoder"),
        ("judge.yosupo.jp", "library-checker"),
    ];
    let host = format!(".{}", split(url).0.to_lowercase());
    sites.into_iter().find(|site| host.ends_with(&format!(".{}", site.0))).map(|site| site.1)
}

/// The name that belongs to this problem alone, whichever of its URLs is given.
pub fn unique_name(url: &str) -> Option<String> {
    let name = match (judge_of(url)?, &split(url).1[..]) {
        (
            "codeforces",
            [.., "contest" | "gym", contest, "problem", index]
            | ["problemset", "problem" | "gymProblem", contest, index],
        ) => {
            let separator = if index.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
            format!("cf_{contest}{separator}{index}")
        }
        ("atcoder", [.., "tasks", task]) | ("library-checker", ["problem", task]) => {
            task.to_string()
        }
        _ => return None,
    };
    let is_safe = name.len() <= 2 * MAX_NAME_PART
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    let prefix = if name.starts_with(|c: char| c.is_ascii_alphabetic()) { "" } else { "problem_" };
    is_safe.then(|| format!("{prefix}{}", name.to_lowercase().replace('-', "_")))
}

/// The host, and the segments of the path.
fn split(url: &str) -> (&str, Vec<&str>) {
    let address = url.split_once("://").map_or(url, |parts| parts.1).split(['?', '#']).next();
    let mut parts = address.unwrap_or_default().split('/');
    (parts.next().unwrap_or_default(), parts.filter(|segment| !segment.is_empty()).collect())
}

/// The ASCII words of a text, in lower case and joined by `_`.
fn identifier(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let joined = Vec::from_iter(words).join("_").to_lowercase();
    joined[..joined.len().min(MAX_NAME_PART)].trim_end_matches('_').into()
}
