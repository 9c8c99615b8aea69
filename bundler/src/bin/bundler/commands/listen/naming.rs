//! The name that a problem's address and title imply.

use bundler::Judge;

const MAX_NAME_PART: usize = 40;

/// Ends of a path that say which page of a problem it is, and not which problem.
const PAGES: [&str; 7] =
    ["description", "problem", "problems", "show", "statement", "task", "view"];

/// A URL, taken apart.
pub struct Address<'a> {
    /// In lower case.
    pub host: String,
    path: Vec<&'a str>,
    query: &'a str,
}

impl Address<'_> {
    pub fn of(url: &str) -> Address<'_> {
        let rest = url.split_once("://").map_or(url, |(_scheme, rest)| rest);
        let rest = before(rest, '#');
        let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (authority, path) = rest.split_once('/').unwrap_or((rest, ""));
        Address {
            host: before(authority, ':').to_lowercase(),
            path: path.split('/').filter(|part| !part.is_empty()).collect(),
            query,
        }
    }

    /// The name that belongs to this problem alone, whichever of its URLs is given.
    pub fn unique_name(&self, title: &str, judges: &[Judge]) -> Option<String> {
        let mut at_this_host = judges.iter().filter(|judge| judge.is_at(&self.host));
        let name = at_this_host.find_map(|judge| self.name_at(judge, title))?;
        let is_safe = name.len() <= 2 * MAX_NAME_PART
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
        if !is_safe {
            return None;
        }
        let prefix = if starts_with_letter(&name) { "" } else { "problem_" };
        Some(format!("{prefix}{}", name.to_lowercase().replace('-', "_")))
    }

    /// What is the same at all the addresses of a problem, and differs for any other.
    pub fn identity(&self, title: &str, judges: &[Judge]) -> Option<String> {
        // SPOJ has no profile, but the kit has solved one of its problems.
        if let ("spoj.com" | "www.spoj.com", [.., "problems", code]) = (&*self.host, &self.path[..])
        {
            return Some(format!("spoj {}", code.to_lowercase()));
        }
        self.unique_name(title, judges)
    }

    fn name_at(&self, judge: &Judge, title: &str) -> Option<String> {
        match (judge.name.to_lowercase().as_str(), &self.path[..]) {
            (
                "codeforces",
                [.., "contest" | "gym", contest, "problem", index]
                | ["problemset", "problem" | "gymProblem", contest, index],
            ) => Some(codeforces_name(contest, index)),
            // This page has all the problems of a contest, with titles such as "A. Ropes".
            ("codeforces", [.., "contest" | "gym", contest, "problems"]) => {
                let (index, _) = title.split_once('.')?;
                Some(codeforces_name(contest, index))
            }
            ("atcoder", [.., "tasks", task]) => Some(task.to_string()),
            ("library-checker", ["problem", task]) => Some(task.to_string()),
            _ => None,
        }
    }

    /// The site, and the title or else the id. It may not be unique.
    pub fn descriptive_name(&self, title: &str) -> String {
        let id = self.id();
        let choices = if is_telling(title) { [title, &id] } else { [&id, title] };
        let id_or_title = choices.into_iter().map(identifier).find(|name| !name.is_empty());
        let id_or_title = id_or_title.unwrap_or("unnamed".into());
        let site = self.site().unwrap_or("problem".into());
        format!("{site}_{id_or_title}")
    }

    /// `luogu` of `www.luogu.com.cn`.
    fn site(&self) -> Option<String> {
        const GENERIC: [&str; 6] = ["ac", "co", "com", "edu", "net", "org"];
        let label = self.host.rsplit('.').skip(1).find(|label| !GENERIC.contains(label))?;
        Some(identifier(label)).filter(|site| starts_with_letter(site))
    }

    /// The parts of the path and the query that have a digit, or are in an id's place.
    fn id(&self) -> String {
        let mut ids = Vec::new();
        for (i, part) in self.path.iter().enumerate() {
            let stem = before(part, '.');
            let is_page = part.contains('.') || PAGES.contains(part);
            let is_last = i + 1 == self.path.len();
            if has_digit(stem) || is_last && !is_page {
                ids.push(stem);
            }
        }
        for (key, value) in self.query.split('&').filter_map(|pair| pair.split_once('=')) {
            if has_digit(value) || key.to_lowercase().ends_with("id") {
                ids.push(value);
            }
        }
        ids.retain(|id| !id.contains('%'));
        ids.join("_")
    }
}

fn codeforces_name(contest: &str, index: &str) -> String {
    let gap = if index.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
    format!("cf_{contest}{gap}{index}")
}

/// A letter or a number that is left of a title in another script does not tell the problem.
fn is_telling(title: &str) -> bool {
    let has_word = title.split(|c: char| !c.is_ascii_alphabetic()).any(|word| word.len() > 1);
    has_word || title.is_ascii() && title.contains(char::is_alphabetic)
}

/// The ASCII words of a text, in lower case and joined by `_`.
fn identifier(text: &str) -> String {
    let pieces = text.split(|c: char| !c.is_ascii_alphanumeric());
    let words: Vec<&str> = pieces.filter(|word| !word.is_empty()).collect();
    let mut joined = words.join("_").to_lowercase();
    joined.truncate(MAX_NAME_PART);
    joined.trim_end_matches('_').into()
}

fn before(text: &str, separator: char) -> &str {
    text.split_once(separator).map_or(text, |(start, _)| start)
}

fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

fn starts_with_letter(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_known_judges_problem_has_one_name_at_all_its_addresses() {
        let judges = Judge::all(Default::default()).unwrap();
        for (url, expected) in [
            ("https://codeforces.com/contest/958/problem/A2", Some("cf_958a2")),
            ("https://m1.codeforces.com/problemset/problem/958/A2?locale=ru", Some("cf_958a2")),
            ("http://CODEFORC.ES:80/contest/958/problem/A2#top", Some("cf_958a2")),
            ("https://codeforces.com/gym/104114/problem/B", Some("cf_104114b")),
            ("https://codeforces.com/gym/104114/problems?locale=en", Some("cf_104114c1")),
            ("https://codeforces.com/contest/921/problem/01", Some("cf_921_01")),
            ("https://atcoder.jp/contests/abc331/tasks/abc331_f", Some("abc331_f")),
            ("https://atcoder.jp/contests/a/tasks/1-a", Some("problem_1_a")),
            ("https://judge.yosupo.jp/problem/zalgorithm", Some("zalgorithm")),
            ("https://atcoder.jp/contests/a/tasks/..", None),
            ("https://notcodeforces.com/contest/1/problem/A", None),
            ("", None),
        ] {
            let name = Address::of(url).unique_name("C1. Title", &judges);
            assert_eq!(name.as_deref(), expected, "{url}");
        }
    }

    #[test]
    fn any_other_is_named_by_its_title_or_else_its_id() {
        for (title, url, expected) in [
            ("Hello, World!", "https://open.kattis.com/problems/hello", "kattis_hello_world"),
            ("字符串", "https://www.luogu.com.cn/problem/P3370", "luogu_p3370"),
            ("G. 数组", "https://ac.nowcoder.com/acm/contest/90001/G", "nowcoder_90001_g"),
            ("나무 2", "https://www.acmicpc.net/problem/90003", "acmicpc_90003"),
            ("求和", "http://acm.hdu.edu.cn/showproblem.php?pid=1001&lang=zh", "hdu_1001"),
            ("木", "https://example.jp/problems/12/statement", "example_12"),
            ("../../up\"\n[x]\u{1b}", "https://example.jp/", "example_up_x"),
            ("Задача", "", "problem_unnamed"),
        ] {
            assert_eq!(Address::of(url).descriptive_name(title), expected);
        }
    }
}
