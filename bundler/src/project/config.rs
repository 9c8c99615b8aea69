//! Cargo's configuration files, with those that they include.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use toml::{Table, Value};

/// Each file with its text, the one that wins first. Cargo has already refused a broken one.
#[derive(Default, Hash)]
pub struct Config(Vec<(PathBuf, String)>);

/// An entry of `[env]`.
pub enum Variable {
    Text(String),
    /// A path of this machine.
    Relative(PathBuf),
}

impl Config {
    pub fn for_folder(folder: &Path) -> Config {
        let home = std::env::var_os("CARGO_HOME").map(PathBuf::from);
        let home = home.or_else(|| Some(std::env::home_dir()?.join(".cargo")));
        let mut config = Config::default();
        for folder in folder.ancestors().map(|folder| folder.join(".cargo")).chain(home) {
            let files = ["config", "config.toml"].map(|name| folder.join(name));
            files.iter().find(|file| file.is_file()).into_iter().for_each(|file| config.add(file));
        }
        config
    }

    fn add(&mut self, file: &Path) {
        let is_known =
            |known: &(PathBuf, String)| known.0.canonicalize().ok() == file.canonicalize().ok();
        let Ok(text) = std::fs::read_to_string(file) else { return };
        if self.0.iter().any(is_known) {
            return;
        }
        let included = match parse(&text).remove("include") {
            Some(Value::Array(entries)) => entries,
            single => single.into_iter().collect(),
        };
        self.0.push((file.into(), text));
        // A file wins over what it includes, and a later include over an earlier one.
        for entry in included.iter().rev() {
            let path = entry.get("path").unwrap_or(entry).as_str();
            path.into_iter().for_each(|path| self.add(&file.with_file_name(path)));
        }
    }

    /// The `[env]` table. As in cargo, a variable that is already set wins unless it is forced.
    pub fn variables(&self) -> HashMap<String, Variable> {
        let mut variables = HashMap::new();
        for (file, text) in self.0.iter().rev() {
            let Some(Value::Table(entries)) = parse(text).remove("env") else { continue };
            for (name, entry) in entries {
                let is = |flag| entry.get(flag).and_then(Value::as_bool) == Some(true);
                let Some(value) = entry.get("value").unwrap_or(&entry).as_str() else { continue };
                let variable = match std::env::var(&name).ok().filter(|_| !is("force")) {
                    _ if is("relative") => {
                        Variable::Relative(file.with_file_name("..").join(value))
                    }
                    inherited => Variable::Text(inherited.unwrap_or(value.into())),
                };
                variables.insert(name, variable);
            }
        }
        variables
    }
}

fn parse(text: &str) -> Table {
    text.parse().unwrap_or_default()
}
