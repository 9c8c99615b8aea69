//! The samples that a stress test saves. None is ever changed or deleted.

use crate::problem::samples::{self, Case};
use crate::problem::saving::Saver;
use crate::problem::strays::STRESS_PREFIX;
use crate::runner::Runner;
use crate::runner::programs::Built;
use anyhow::{Context, Result, bail};
use bundler::report::shown_path;
use std::path::Path;

/// Saves a failing case, unless the folder has it. Returns the words that say where it is.
pub fn save(
    runner: &Runner,
    folder: &Path,
    seed: u64,
    input: &[u8],
    answer: Option<&[u8]>,
) -> Result<String> {
    let is_same = |stored: &[u8], new: &[u8]| runner.as_given(stored) == runner.as_given(new);
    let has_answer = |case: &Case| match (case.answer(), answer) {
        (_, None) => true,
        (Ok(Some(stored)), Some(new)) => is_same(&stored, new),
        _ => false,
    };
    let is_it = |case: &&Case| case.input().is_ok_and(|it| is_same(&it, input)) && has_answer(case);
    let cases = samples::all_in(folder);
    if let Some(file) = cases.iter().find(is_it).and_then(Case::input_file) {
        return Ok(format!("it is already saved as {}", shown_path(&file)));
    }

    // Ctrl-C must not come between the input and its answer.
    let _uninterrupted = bundler::scratch::lock();
    let name = format!("{STRESS_PREFIX}{seed}");
    let saved = Saver::new(folder).and_then(|mut saver| saver.save(&name, input, answer));
    let saved = saved.with_context(|| format!("seed {seed} fails, and cannot be saved"))?;
    Ok(format!("saved as {}", shown_path(&saved)))
}

/// A saved answer is only as right as the brute force was at the time.
pub fn refuse_contradictions(runner: &Runner, brute: &Built, folder: &Path) -> Result<()> {
    for case in samples::all_in(folder).iter().filter(|case| case.is_from_stress()) {
        // A case that this brute force cannot answer is not contradicted.
        if let Some(file) = case.answer_file()
            && is_contradicted(runner, brute, case).unwrap_or(false)
        {
            bail!(
                "the brute force now contradicts the saved answer {}; if the brute force is right, \
                 mend that file or delete the case",
                shown_path(&file)
            );
        }
    }
    Ok(())
}

fn is_contradicted(runner: &Runner, brute: &Built, case: &Case) -> Result<bool> {
    let input = runner.as_given(&case.input()?);
    let saved = case.answer()?.unwrap_or_default();
    let fresh = runner.launcher.answer(brute, &input)?;
    if runner.as_given(&fresh) == runner.as_given(&saved) {
        return Ok(false);
    }
    Ok(!runner.accepts(&input, &fresh, &saved)?)
}
