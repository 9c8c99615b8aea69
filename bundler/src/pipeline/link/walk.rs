//! Rewrites one crate's paths and visibilities for its place in the bundle.

use crate::pipeline::link::{Linker, RootNeeds};
use crate::pipeline::load::Extern;
use crate::pipeline::load::attributes;
use crate::syntax::index::{Id, Kind};
use crate::syntax::paths::{self, Binding};
use crate::syntax::resolve::{ANY, Site, TYPE};
use crate::syntax::text::Edits;
use crate::syntax::tokens::{self, Token, ends_with, ends_with_macro_name, extent, starts_with};
use std::collections::{BTreeSet, HashMap};

pub struct Rewriter<'a> {
    pub linker: &'a Linker<'a>,
    /// Among the crates; the solution is 0.
    pub position: usize,
    root: Id,
    edition: u16,
    narrow_reexports: bool,
    /// The modules written out in the text, by where they end.
    modules: HashMap<usize, Id>,
    /// Where the modules inside functions and macros end.
    hidden_modules: Vec<usize>,
    /// By module of the solution: the crates that are named in a macro's arguments.
    crate_imports: BTreeSet<(Id, String)>,
    pub macro_sources: Vec<(Id, Vec<String>)>,
    pub needs: RootNeeds,
    pub edits: Edits<'a>,
}

#[derive(Clone, Default)]
pub struct Scope<'a> {
    pub module: Id,
    /// In a module that the index does not know: inside a function or a macro.
    in_hidden_module: bool,
    /// Crate names that an enclosing block gives another meaning.
    pub shadowed: Vec<&'a str>,
    pub in_macro: bool,
    in_rules: bool,
    /// The name of the exported macro whose body this is.
    exported: Option<&'a str>,
    local_inner_macros: bool,
    /// Directly in a `use` tree, where a crate's name may stand alone.
    in_use: bool,
    /// In `prefix::{...}`, where no path starts.
    after_prefix: bool,
}

impl<'a> Rewriter<'a> {
    pub fn run(
        linker: &'a Linker<'a>,
        position: usize,
        narrow_reexports: bool,
        needs: &mut RootNeeds,
    ) -> Edits<'a> {
        let (member, root, index) =
            (&linker.crates[position], linker.index.roots[position], &linker.index);
        let written = (0..index.nodes.len())
            .filter(|&id| index[id].root == root && id != root && !index[id].generated);
        let mut rewriter = Rewriter {
            linker,
            position,
            root,
            edition: crate::pipeline::year(member.target.edition),
            narrow_reexports,
            modules: written
                .filter(|&id| index.is_module(id))
                .map(|id| (index[id].range.end, id))
                .collect(),
            hidden_modules: Vec::new(),
            crate_imports: BTreeSet::new(),
            macro_sources: Vec::new(),
            needs: std::mem::take(needs),
            edits: Edits::new(&member.text),
        };
        rewriter.walk(&member.tokens, &Scope { module: root, ..Scope::default() });
        linker.export_macros(root, &mut rewriter.edits);
        if !rewriter.macro_sources.is_empty() {
            linker.import_macros(
                root,
                &rewriter.macro_sources,
                &rewriter.hidden_modules,
                &mut rewriter.edits,
            );
        }
        for (module, import) in std::mem::take(&mut rewriter.crate_imports) {
            linker.append(module, import, &mut rewriter.edits);
        }
        *needs = rewriter.needs;
        rewriter.edits
    }

    pub fn is_library(&self) -> bool {
        self.position > 0
    }

    /// What turns `crate` into this crate.
    fn suffix(&self) -> String {
        self.linker.path_of(self.position)["crate".len()..].into()
    }

    fn walk(&mut self, tokens: &'a [Token], scope: &Scope<'a>) {
        let (mut item_start, mut in_use, mut skip_to) = (0, scope.in_use, 0);
        for (i, token) in tokens.iter().enumerate() {
            let (before, rest) = tokens.split_at(i);
            let (head, site) = (
                &tokens[item_start..i],
                Site { module: scope.module, position: token.range.start },
            );
            if i < skip_to {
                // Already handled.
            } else if starts_with(rest, &["extern", "crate"]) {
                skip_to = i + self.extern_crate(head, rest, scope);
            } else if let Some(tree) = paths::use_tree(rest) {
                in_use = true;
                self.use_declaration(
                    &tokens[item_start..i + tree.len() + 2],
                    &paths::leaves(tree),
                    site,
                    scope,
                );
            } else if token.kind == tokens::Kind::Group {
                self.group(head, token, scope, in_use);
            } else if token.is("#")
                || token.kind == tokens::Kind::Ident && !ends_with(before, &["$"])
            {
                if !ends_with(before, &["::"]) {
                    self.linker.replace_procedural(site, rest, &mut self.edits);
                }
                self.word(before, rest, scope, in_use);
            }
            let ends_inner_attribute = ends_with(&tokens[..=i], &["#", "!", "["]);
            if token.is(";") || token.is("{") && !in_use || ends_inner_attribute {
                (item_start, in_use) = (i + 1, false);
            }
        }
    }

    /// `head` is what the current item has before the group.
    fn group(&mut self, head: &'a [Token], group: &'a Token, scope: &Scope<'a>, in_use: bool) {
        let is_plain_text = ends_with(head, &["stringify", "!"])
            || attributes::is_doc_comment(std::slice::from_ref(group), self.edits.text);
        if is_plain_text {
            return;
        }
        if ends_with(head, &["pub"]) && matches!(&group.children[..], [word] if word.is("crate")) {
            // Left as it is, a private method could shadow a trait's method in the solution.
            if self.is_library() && scope.exported.is_none() {
                self.edits.replace(extent(&group.children), format!("in crate{}", self.suffix()));
            }
            return;
        }
        if ends_with(head, &["#", "!"])
            && self.is_library()
            && starts_with(&group.children, &["recursion_limit", "=", "_"])
        {
            let limit = group.children[2].string_value().and_then(|limit| limit.parse().ok());
            self.needs.recursion_limit = self.needs.recursion_limit.max(limit);
            return self.edits.remove(head[head.len() - 2].range.start..group.range.end);
        }
        let mut inner = Scope { in_use: in_use && group.is("{"), ..scope.clone() };
        inner.after_prefix |= group.is("{")
            && matches!(head, [.., prefix, separator] if separator.is("::") && !prefix.is("use"));
        inner.in_macro |= ends_with_macro_name(head);
        if let Some(keyword) = head
            .iter()
            .rposition(|t| t.is("macro_rules"))
            .filter(|&at| matches!(head.len() - at, 3 | 4))
        {
            self.macro_definition(head, keyword, group, scope, &mut inner);
        } else if group.is("{") && !in_use {
            let known = self.modules.get(&group.range.end).copied();
            if known.is_some()
                || ends_with(head, &["mod", "_"])
                || ends_with(head, &["mod", "$", "_"])
            {
                (inner.module, inner.in_hidden_module) =
                    (known.unwrap_or(scope.module), known.is_none());
                inner.shadowed.clear();
                self.hidden_modules.extend(
                    (known.is_none() && scope.exported.is_none()).then_some(group.range.end),
                );
            }
            if known.is_none() {
                self.find_shadows(&group.children, &mut inner);
            }
        }
        self.walk(&group.children, &inner);
    }

    fn macro_definition(
        &mut self,
        head: &'a [Token],
        keyword: usize,
        body: &Token,
        scope: &Scope,
        inner: &mut Scope<'a>,
    ) {
        (inner.in_macro, inner.in_rules) = (true, true);
        let Some(attribute) = attributes::named(&head[..keyword], "macro_export") else {
            return;
        };
        if self.is_library() {
            inner.exported = head.last().and_then(Token::name);
            inner.local_inner_macros = tokens::contains(attribute, &["local_inner_macros"]);
            self.edits.remove(extent(attribute));
            if scope.in_macro && body.is("{") {
                let name = &self.edits.text[extent(&head[keyword + 2..])];
                self.edits.insert(body.range.end, format!(" pub(crate) use {name};"));
            }
        }
    }

    /// Notes the types, modules and imports of a block that are named like a crate.
    fn find_shadows(&self, block: &'a [Token], scope: &mut Scope<'a>) {
        let externs = &self.linker.externs[self.position];
        for (i, token) in block.iter().enumerate() {
            let mut names: Vec<String> = Vec::new();
            if ["mod", "struct", "enum", "union", "trait", "type"].contains(&token.text.as_str()) {
                names.extend(block.get(i + 1).and_then(Token::name).map(String::from));
            }
            for leaf in paths::use_tree(&block[i..]).map(paths::leaves).unwrap_or_default() {
                let site = Site { module: scope.module, position: token.range.start };
                if let Binding::Name(name) = leaf.binding
                    && externs.contains_key(&name)
                    && leaf.path.first() != Some(&name)
                    && !self.linker.index.resolve(site, &leaf.path, TYPE).targets.is_empty()
                {
                    names.push(name);
                }
            }
            scope.shadowed.extend(
                names
                    .iter()
                    .filter_map(|name| externs.get_key_value(name))
                    .map(|entry| entry.0.as_str()),
            );
        }
    }

    fn word(&mut self, before: &[Token], rest: &[Token], scope: &Scope, in_use: bool) {
        let token = &rest[0];
        let Some(name) = token.name() else { return };
        match name {
            "$crate" => self.edits.insert(token.range.end, self.suffix()),
            "crate" if !self.means_the_caller(rest, scope) => {
                self.edits.insert(token.range.end, self.suffix())
            }
            "pub" if self.narrow_reexports && starts_with(rest, &["pub", "use"]) => {
                self.edits.insert(token.range.end, "(crate)")
            }
            "gen"
                if token.is("gen")
                    && self.edition < 2024
                    && (self.is_library() || self.linker.edition >= 2024) =>
            {
                self.edits.insert(token.range.start, "r#");
            }
            _ => {}
        }
        let is_bare_call = token.is_segment() && tokens::starts_with_arguments(&rest[1..]);
        if scope.local_inner_macros
            && is_bare_call
            && !ends_with(before, &["::"])
            && !ends_with(before, &["$", "_", ":"])
        {
            self.edits.insert(token.range.start, format!("$crate{}::", self.suffix()));
        }
        let leads_on = starts_with(&rest[1..], &["::"]) && !starts_with(&rest[1..], &["::", "<"]);
        if !in_use && !ends_with(before, &["::"]) && self.import_crate(token, scope) {
            return;
        }
        if !scope.after_prefix && (leads_on || in_use && !ends_with(before, &["as"])) {
            match before {
                [.., segment, separator] if separator.is("::") && segment.is_segment() => {}
                [.., separator] if separator.is("::") => {
                    self.crate_name(Some(separator), token, scope)
                }
                _ => self.crate_name(None, token, scope),
            }
        }
    }

    /// A macro may print its arguments or make a path of them, so in the solution they stay as
    /// written and the module imports the crate instead. Returns whether that was done.
    fn import_crate(&mut self, token: &Token, scope: &Scope) -> bool {
        let (linker, name) = (self.linker, token.name().unwrap_or_default());
        let Some(&Extern::Inlined(other)) = linker.externs[self.position].get(name) else {
            return false;
        };
        let is_argument =
            !self.is_library() && scope.in_macro && !scope.in_rules && !scope.in_hidden_module;
        let is_at_hand = scope.module == self.root && linker.modules[other] == name;
        if !is_argument
            || is_at_hand
            || !linker.index.lookup(scope.module, name, TYPE).targets.is_empty()
        {
            return false;
        }
        let import = format!(
            "#[allow(unused_imports)] use {}::{{self as {}}};",
            linker.path_of(other),
            token.text
        );
        self.crate_imports.insert((scope.module, import));
        true
    }

    /// In an exported macro, a plain `crate::name` is the caller's if the solution has that name.
    fn means_the_caller(&self, rest: &[Token], scope: &Scope) -> bool {
        let Some((macro_name, name)) = scope.exported.zip(rest.get(2).and_then(Token::name)) else {
            return false;
        };
        let has = |root: Id| !self.linker.index.lookup(root, name, ANY).targets.is_empty();
        let called = || tokens::contains(&self.linker.crates[0].tokens, &[macro_name, "!"]);
        has(self.linker.index.roots[0]) && (!has(self.root) || called())
    }

    /// Points the first segment of a path at its crate, unless something nearer has that name.
    fn crate_name(&mut self, leading_colons: Option<&Token>, token: &Token, scope: &Scope) {
        let (linker, name) = (self.linker, token.name().unwrap_or_default());
        let range = leading_colons.unwrap_or(token).range.start..token.range.end;
        // An exported macro's body is read where it is called.
        let callers = scope.exported.and_then(|_| linker.externs[0].get(name));
        let Some(entry) = linker.externs[self.position].get(name).or(callers) else {
            let at_root = || linker.index.lookup(self.root, name, ANY).nodes().next().is_some();
            if leading_colons.is_some() && self.edition == 2015 && at_root() {
                self.edits.insert(range.start, linker.path_of(self.position));
            }
            return;
        };
        if leading_colons.is_none() && self.is_shadowed(token, scope) {
            return;
        }
        let at_bundle_root =
            scope.module == linker.index.roots[0] && !scope.in_hidden_module && !scope.in_rules;
        match entry {
            Extern::Inlined(other)
                if at_bundle_root && leading_colons.is_none() && linker.modules[*other] == name => {
            }
            Extern::Inlined(other) => self.edits.replace(range, linker.path_of(*other)),
            Extern::Provided(real) if real == name => {}
            Extern::Provided(real) => self.edits.replace(range, format!("::{real}")),
        }
    }

    fn is_shadowed(&self, token: &Token, scope: &Scope) -> bool {
        let (index, name) = (&self.linker.index, token.name().unwrap_or_default());
        let found = index.lookup(scope.module, name, TYPE);
        let by_this_import = found
            .via
            .iter()
            .any(|&id| index[id].root == self.root && index[id].range.contains(&token.range.start));
        let is_local = |target: &Option<Id>| {
            target.is_none_or(|id| {
                index[id].parent.is_some() && !matches!(index[id].kind, Kind::Call { .. })
            })
        };
        let in_module = !scope.in_hidden_module && scope.exported.is_none() && !by_this_import;
        scope.shadowed.contains(&name) || in_module && found.targets.iter().any(is_local)
    }
}
