//! The part of a module that a run is about.

use std::ops::RangeInclusive;

use tlapm_syntax::{ColumnUnit, LineCol, TextRange};

use crate::report::{Gap, Source, Span, Step, Theorem};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    All,
    /// The innermost step or theorem at this line, with its proof.
    Line(u32),
    /// The steps whose own text, without the steps below them, touches these lines.
    Lines(RangeInclusive<u32>),
    /// The theorem or step with this id, with its proof. Leading labels may be left out.
    Step(String),
    /// The obligations whose keyword or cited fact lies within these lines, as TLAPS selects them.
    Within(RangeInclusive<u32>),
}

impl Selection {
    /// The part of the file that a selected theorem touches.
    pub(crate) fn bytes(&self, source: &Source) -> TextRange {
        let (first, last) = match self {
            Selection::All | Selection::Step(_) => (0, u32::MAX),
            Selection::Line(line) => (*line, *line),
            Selection::Lines(lines) | Selection::Within(lines) => (*lines.start(), *lines.end()),
        };
        let offset = |line| source.lines().offset(LineCol { line, column: 0 }, ColumnUnit::Bytes);
        TextRange::new(offset(first.saturating_sub(1)), offset(last.max(first)))
    }

    /// Where it is, as in `at line 7`, unless it is everything.
    pub(crate) fn describe(&self) -> Option<String> {
        match self {
            Selection::All => None,
            Selection::Line(line) => Some(format!("at line {line}")),
            Selection::Lines(lines) | Selection::Within(lines) => {
                Some(format!("in lines {} to {}", lines.start(), lines.end()))
            }
            Selection::Step(id) => Some(format!("in a theorem or step called `{id}`")),
        }
    }

    /// Marks the steps and obligations that are selected.
    pub(crate) fn mark(&self, theorem: &mut Theorem) {
        let covered = self.covered_steps(&theorem.steps);
        for (step, is_covered) in theorem.steps.iter_mut().zip(&covered) {
            step.is_selected = *is_covered;
        }
        for obligation in &mut theorem.obligations {
            obligation.is_selected = match self {
                Selection::Within(lines) => is_within(lines, obligation.span()),
                _ => covered[obligation.step],
            };
            theorem.steps[obligation.step].is_selected |= obligation.is_selected;
        }
    }

    pub(crate) fn covered_steps(&self, steps: &[Step]) -> Vec<bool> {
        match self {
            Selection::All => vec![true; steps.len()],
            Selection::Line(line) => with_proofs(steps, innermost_at(steps, *line)),
            Selection::Step(id) => {
                with_proofs(steps, steps.iter().map(|step| is_called(step, id)).collect())
            }
            Selection::Lines(lines) => (steps.iter().enumerate())
                .map(|(place, step)| touches(lines, step.span.start.line, own_end(steps, place)))
                .collect(),
            Selection::Within(lines) => (steps.iter())
                .map(|step| match step.gap {
                    Some(Gap::Omitted(keyword)) => is_within(lines, keyword),
                    _ => is_within(lines, step.span),
                })
                .collect(),
        }
    }
}

fn touches(lines: &RangeInclusive<u32>, first: u32, last: u32) -> bool {
    first <= *lines.end() && *lines.start() <= last
}

fn is_within(lines: &RangeInclusive<u32>, span: Span) -> bool {
    lines.contains(&span.start.line) && lines.contains(&span.end.line)
}

fn is_called(step: &Step, id: &str) -> bool {
    step.id.strip_suffix(id).is_some_and(|before| before.is_empty() || before.ends_with('/'))
}

/// The last line of a step before the steps of its proof.
fn own_end(steps: &[Step], place: usize) -> u32 {
    let span = steps[place].span;
    match steps.get(place + 1).filter(|next| next.parent == Some(place)) {
        Some(child) => span.start.line.max(child.span.start.line - 1),
        None => span.end.line,
    }
}

/// Several steps can share a line. One that starts there is meant even if its proof does too.
fn innermost_at(steps: &[Step], line: u32) -> Vec<bool> {
    let mut chosen: Vec<bool> = steps.iter().map(|step| step.span.has_line(line)).collect();
    for step in steps.iter().filter(|step| step.span.has_line(line)) {
        if let Some(parent) = step.parent {
            chosen[parent] = steps[parent].span.start.line == line;
        }
    }
    chosen
}

fn with_proofs(steps: &[Step], mut chosen: Vec<bool>) -> Vec<bool> {
    for (place, step) in steps.iter().enumerate() {
        chosen[place] |= step.parent.is_some_and(|parent| chosen[parent]);
    }
    chosen
}
