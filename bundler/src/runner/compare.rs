//! Compares an output with the answer, token by token, and words the first difference.

/// The first difference, if there is one.
pub fn difference(output: &[u8], answer: &[u8], tolerance: Option<f64>) -> Option<String> {
    let (mut got, mut expected) = (tokens(output), tokens(answer));
    loop {
        let (place, got, expected) = match (got.next(), expected.next()) {
            (None, None) => return None,
            (Some((_, got)), Some((_, expected))) if agree(got, expected, tolerance) => continue,
            (got, Some((place, expected))) => (place, got.map(|token| token.1), Some(expected)),
            (Some((place, got)), None) => (place, Some(got), None),
        };
        let common = got
            .zip(expected)
            .map_or(0, |(a, b)| a.iter().zip(b).take_while(|(x, y)| x == y).count());
        let show = |token: Option<&[u8]>| match token {
            // A long token is shown from just before the place where it differs.
            Some(token) if common > 40 => format!("`...{}`", clip(&token[common - 10..], 60)),
            Some(token) => format!("`{}`", clip(token, 60)),
            None => "the end of the output".into(),
        };
        return Some(format!(
            "line {}, token {}: expected {}, got {}",
            place.0,
            place.1,
            show(expected),
            show(got)
        ));
    }
}

/// Each token with its line and its position in the line, counted from 1.
fn tokens(text: &[u8]) -> impl Iterator<Item = ((usize, usize), &[u8])> {
    text.split(|&byte| byte == b'\n').zip(1..).flat_map(|(line, number)| {
        let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        words.zip(1..).map(move |(word, position)| ((number, position), word))
    })
}

fn agree(got: &[u8], expected: &[u8], tolerance: Option<f64>) -> bool {
    let number =
        |token: &[u8]| str::from_utf8(token).ok()?.parse::<f64>().ok().filter(|x| x.is_finite());
    let close = |tolerance: f64| {
        let (got, expected) = (number(got)?, number(expected)?);
        Some((got - expected).abs() <= tolerance * expected.abs().max(1.0))
    };
    got == expected || tolerance.and_then(close) == Some(true)
}

/// At most `limit` bytes, with control and invisible characters made visible.
fn clip(bytes: &[u8], limit: usize) -> String {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(limit)]);
    let visible = text.chars().map(|c| {
        if c.is_ascii_graphic() || c == '\t' { c.into() } else { c.escape_debug().to_string() }
    });
    visible.chain((bytes.len() > limit).then(|| "...".into())).collect()
}

/// The start of a text under a heading, cut to a readable size.
pub fn excerpt(heading: &str, text: &[u8]) -> String {
    const LINES: usize = 12;
    let mut lines = text.trim_ascii().split(|&byte| byte == b'\n');
    let shown: String = lines
        .by_ref()
        .take(LINES)
        .map(|line| format!("    {}\n", clip(line.trim_ascii_end(), 160)))
        .collect();
    match lines.count() {
        0 => format!("  {heading}:\n{shown}"),
        more => format!("  {heading}:\n{shown}    ... {more} more lines\n"),
    }
}
