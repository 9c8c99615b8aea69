//! A problem as Competitive Companion sends it.

use crate::problem::problem_file::FileName;
use crate::terminal::clip;
use serde::Deserialize;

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
    pub input: Option<Stream>,
    pub output: Option<Stream>,
}

impl Task {
    /// The name, made safe to print on a terminal.
    pub fn title(&self) -> String {
        clip(self.name.as_bytes(), 200)
    }

    /// Empty if there is none.
    pub fn url(&self) -> &str {
        self.url.as_deref().unwrap_or_default()
    }

    /// The solution's `input` or `output`, if that is a file.
    ///
    /// An input that is a pattern, as at Meta Hacker Cup, is a file that the contestant downloads,
    /// and the output is then one to upload. The solution itself uses the standard streams.
    pub fn as_file<'a>(&self, side: &'a Option<Stream>) -> Option<&'a Stream> {
        let is_downloaded = self.input.as_ref().is_some_and(|input| input.r#type == "regex");
        side.as_ref().filter(|stream| !is_downloaded && !stream.r#type.starts_with("std"))
    }
}

#[derive(Deserialize)]
pub struct Test {
    pub input: String,
    #[serde(default)]
    pub output: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Stream {
    r#type: String,
    file_name: Option<String>,
}

impl Stream {
    /// `None` also for a name that is not plain.
    pub fn plain_name(&self) -> Option<FileName> {
        self.file_name.clone()?.try_into().ok()
    }
}
