//! The proof tree that `status` prints.

use std::fmt::Write;

use tlapm_check::Report;
use tlapm_check::report::{Gap, Status, Theorem, TheoremId};

use super::{Style, certification, counted, text};

/// With `unfold`, proved steps are shown too.
pub(crate) fn render(report: &Report, unfold: bool, style: Style) -> String {
    let mut text = String::new();
    for (place, module) in report.modules.iter().enumerate() {
        if module.is_named || module.theorems.iter().any(Theorem::is_selected) {
            let _ = writeln!(text, "{} ({})", module.name, module.source.path().display());
        }
        for (index, theorem) in module.theorems.iter().enumerate() {
            if theorem.is_selected() && !(theorem.is_use && theorem.status <= Status::Conditional) {
                let id = TheoremId { module: place, theorem: index };
                write_theorem(&mut text, report, id, unfold, style);
            }
        }
    }
    text
}

/// What the tree needs to know of a step and those below it.
#[derive(Clone, Copy, Default)]
struct Subtree {
    steps_below: usize,
    is_selected: bool,
    is_wholly_selected: bool,
}

fn write_theorem(text: &mut String, report: &Report, id: TheoremId, unfold: bool, style: Style) {
    let theorem = &report[id];
    let (subtrees, mut depths) = (subtrees(theorem), vec![0; theorem.steps.len()]);
    let mut place = 0;
    while let Some(step) = theorem.steps.get(place) {
        let Subtree { steps_below, is_selected, is_wholly_selected } = subtrees[place];
        depths[place] = step.parent.map_or(0, |parent| depths[parent] + 1);
        let status = if place == 0 { theorem.status } else { step.status };
        let is_folded = !unfold && status <= Status::Conditional && is_wholly_selected;
        if is_selected {
            let mut remarks = vec![format!("line {}", step.span.start.line)];
            remarks.extend((is_folded && steps_below > 0).then(|| counted(steps_below, "step")));
            remarks.extend((step.gap == Some(Gap::Missing)).then(|| "no proof".to_owned()));
            remarks.extend(certification::remark(theorem, place));
            remarks.extend((status == Status::Conditional).then(|| text::condition(report, id)));
            let (word, indent) = (style.paint(status, &format!("{status:11}")), 2 * depths[place]);
            let (label, remarks) = (step.label(), remarks.join(", "));
            let _ = writeln!(text, "  {word} {:indent$}{label}  ({remarks})", "");
        }
        place += 1 + if is_folded || !is_selected { steps_below } else { 0 };
    }
}

fn subtrees(theorem: &Theorem) -> Vec<Subtree> {
    let own =
        |is_selected| Subtree { steps_below: 0, is_selected, is_wholly_selected: is_selected };
    let mut subtrees: Vec<Subtree> = theorem.steps.iter().map(|it| own(it.is_selected)).collect();
    for (place, step) in theorem.steps.iter().enumerate().rev() {
        let child = subtrees[place];
        if let Some(parent) = step.parent.map(|parent| &mut subtrees[parent]) {
            parent.steps_below += 1 + child.steps_below;
            parent.is_selected |= child.is_selected;
            parent.is_wholly_selected &= child.is_wholly_selected;
        }
    }
    subtrees
}
