//! Lays out what the compiler said of a bundle as rustc does, but on the user's own files.

use super::source_map::Source;
use crate::report::shown_path;
use crate::syntax::origins::Location;
use annotate_snippets::{
    Annotation, AnnotationKind, Element, Group, Level, Message, Origin, Patch, Renderer, Snippet,
};
use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel, DiagnosticSpan};

/// Parts of the notes about a temporary file with a long type, which is gone by now.
const STALE_NOTES: [&str; 2] = ["has been written to", "`--verbose`"];

/// In colour, and with a line break at the end.
pub fn render(diagnostic: &Diagnostic, source: Source) -> String {
    let mut title = level_of(diagnostic).primary_title(source.in_users_terms(&diagnostic.message));
    if let Some(code) = &diagnostic.code
        && lint_of(diagnostic).is_none()
    {
        title = title.id(&code.code);
    }
    let mut marks = diagnostic.spans.clone();
    let mut notes = Vec::new();
    for child in &diagnostic.children {
        if let Some(suggestion) = as_label(child, diagnostic) {
            let is_bare_twin = |mark: &&mut DiagnosticSpan| {
                mark.label.is_none() && bytes_of(mark) == bytes_of(&suggestion)
            };
            match marks.iter_mut().find(is_bare_twin) {
                Some(mark) => mark.label = suggestion.label,
                None => marks.push(suggestion),
            }
        } else if !STALE_NOTES.iter().any(|stale| child.message.contains(stale)) {
            notes.push(child);
        }
    }

    let mut groups = Vec::new();
    let mut group = Group::with_title(title).elements(quotes(&marks, source));
    let mut macro_note = macro_note_of(diagnostic);
    for note in notes {
        let message = source.in_users_terms(&note.message);
        let is_suggestion = note.spans.iter().any(|span| span.suggested_replacement.is_some());
        if is_suggestion {
            group = group.elements(macro_note.take());
        }
        let body = if is_suggestion { patches(note, source) } else { quotes(&note.spans, source) };
        if body.is_empty() {
            group = group.element(level_of(note).message(message));
        } else {
            groups.push(group);
            group = level_of(note).secondary_title(message).elements(body);
        }
    }
    groups.push(group.elements(macro_note));
    Renderer::styled().render(&groups) + "\n"
}

/// A lint has its name where an error has a code such as `E0599`.
pub fn lint_of(diagnostic: &Diagnostic) -> Option<&str> {
    let code = &diagnostic.code.as_ref()?.code;
    if code.starts_with('E') { None } else { Some(code) }
}

fn level_of(diagnostic: &Diagnostic) -> Level<'static> {
    match diagnostic.level {
        DiagnosticLevel::Error => Level::ERROR,
        DiagnosticLevel::Warning => Level::WARNING,
        DiagnosticLevel::Help => Level::HELP,
        _ => Level::NOTE,
    }
}

/// The note of which macro wrote the code. It is only in rustc's own text, after the other notes.
fn macro_note_of(diagnostic: &Diagnostic) -> Option<Message<'_>> {
    let lines = diagnostic.rendered.as_ref()?.lines();
    let mut notes = lines.filter_map(|line| line.trim_start().strip_prefix("= note: "));
    // The user never wrote the macro that stands in for `#[fastout]`.
    let note =
        notes.find(|note| note.contains(" originates in ") && !note.contains("__fastout"))?;
    Some(Level::NOTE.message(note))
}

/// A short suggestion, if rustc's own text has it as a label under the code.
fn as_label(help: &Diagnostic, parent: &Diagnostic) -> Option<DiagnosticSpan> {
    let [span] = &help.spans[..] else { return None };
    let label = format!(" help: {}", help.message);
    let line = parent.rendered.as_ref()?.lines().find(|line| line.contains(&label))?;
    let (margin, _) = line.split_once(&label).filter(|(margin, _)| margin.contains('|'))?;
    let mut mark = span.clone();
    mark.label = Some(line[margin.len()..].trim().into());
    mark.is_primary =
        primary_span(parent).is_some_and(|primary| bytes_of(primary) == bytes_of(span));
    Some(mark)
}

fn bytes_of(span: &DiagnosticSpan) -> std::ops::Range<u32> {
    span.byte_start..span.byte_end
}

pub fn primary_span(diagnostic: &Diagnostic) -> Option<&DiagnosticSpan> {
    diagnostic.spans.iter().find(|span| span.is_primary)
}

/// The code of the spans with their labels, a file at a time. The primary span's comes first.
fn quotes(spans: &[DiagnosticSpan], source: Source) -> Vec<Element<'static>> {
    let mut spans: Vec<&DiagnosticSpan> = spans.iter().collect();
    spans.sort_by_key(|span| !span.is_primary);
    let mut files: Vec<(Location, Vec<Annotation>)> = Vec::new();
    let mut elsewhere = Vec::new();
    for span in spans {
        let marks = marks_of(span, source);
        if marks.is_empty() {
            let origin = Origin::path(span.file_name.clone()).line(span.line_start);
            elsewhere.push(origin.char_column(span.column_start).into());
            elsewhere.extend(span.label.clone().map(|label| Level::NOTE.message(label).into()));
        }
        for (place, mark) in marks {
            match files.iter_mut().find(|(file, _)| file.path == place.path) {
                Some((_, marks)) => marks.push(mark),
                None => files.push((place, vec![mark])),
            }
        }
    }
    let quote = |(file, marks): (Location, Vec<Annotation<'static>>)| {
        Snippet::source(file.content).path(shown_path(&file.path)).annotations(marks).into()
    };
    files.into_iter().map(quote).chain(elsewhere).collect()
}

/// What another file's macro writes is marked at its call. A macro of the same file is marked
/// inside, and at its call too. There is no mark for code that is not in the source.
fn marks_of(span: &DiagnosticSpan, source: Source) -> Vec<(Location, Annotation<'static>)> {
    let mut chain: Vec<_> = source.call_chain(span).flat_map(|s| source.locate_whole(s)).collect();
    let Some((call, call_range)) = chain.pop() else { return Vec::new() };
    let kind = if span.is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
    let label = span.label.as_ref().map(|label| source.in_users_terms(label));
    let Some((place, range)) = chain.into_iter().find(|(place, _)| place.path == call.path) else {
        return vec![(call, kind.span(call_range).label(label))];
    };
    let is_within_call = call_range.contains(&range.start);
    let mut marks = vec![(place, kind.span(range).label(label))];
    if span.is_primary && !is_within_call {
        let mark = AnnotationKind::Context.span(call_range).label("in this macro invocation");
        marks.push((call, mark));
    }
    marks
}

/// The code as a suggestion would have it. Spans that follow each other are parts of one edit, and
/// a span that goes back starts another way to mend the code.
fn patches(help: &Diagnostic, source: Source) -> Vec<Element<'static>> {
    let is_same_edit = |a: &DiagnosticSpan, b: &DiagnosticSpan| {
        a.byte_start < b.byte_start && a.byte_end <= b.byte_start || b.byte_end < a.byte_start
    };
    let mut elements = Vec::new();
    for edit in help.spans.chunk_by(is_same_edit) {
        let Some(file) = source.locate(&edit[0]).filter(|_| source.holds(&edit[0])) else {
            continue;
        };
        let mut snippet = Snippet::source(file.content).path(shown_path(&file.path));
        for span in edit.iter().filter(|span| source.holds(span)) {
            if let Some((place, range)) = source.locate_whole(span)
                && let Some(replacement) = &span.suggested_replacement
                && place.path == file.path
            {
                snippet = snippet.patch(Patch::new(range, source.in_users_terms(replacement)));
            }
        }
        elements.push(snippet.into());
    }
    elements
}
