//! Text in, leaves or diagnostics out.

mod diagnostics;
mod enabled;
mod files;
mod fingerprints;
mod incremental;
mod instances;
mod limits;
mod modal;
mod near_edit;
mod rules;
mod subexpressions;

use expect_test::Expect;
use tlapm_analysis::testing::{leaves, on_large_stack, set_module};
use tlapm_analysis::{Fault, File, Reading, Workspace};
use tlapm_logic::{Fingerprint, Leaf, Term};
use tlapm_syntax::ColumnUnit;

fn one_line(term: &Term) -> String {
    format!("{term:#}")
}

fn show(leaf: &Leaf) -> String {
    let facts: Vec<String> = leaf.facts().iter().map(one_line).collect();
    format!("{} |- {}", facts.join(", "), one_line(leaf.goal())).trim().to_owned()
}

/// Each diagnostic as `line:column code: message`, the lines counting from the module header.
fn diagnostics(db: &Workspace, file: File) -> Vec<String> {
    let show = |it: tlapm_analysis::Diagnostic| {
        let source = it.file.source(db);
        let at = source.map(|text| text.lines().line_col(it.range.start(), ColumnUnit::Chars));
        let at = at.map_or(String::new(), |at| format!("{}:{} ", at.line, at.column + 1));
        format!("{at}{}: {}", it.code, it.message)
    };
    file.diagnostics(db).into_iter().map(show).collect()
}

/// All that analysis says of a file: diagnostics, faults, and the leaves of these readings.
fn report(db: &Workspace, file: File, alternatives: &[Reading]) -> String {
    let mut lines = diagnostics(db, file);
    for unit in file.modules(db).iter().flat_map(|module| module.proof_units(db)) {
        let proof = unit.proof(db);
        let label = |step: Option<usize>| step.map_or("theorem", |step| &proof.steps[step].label);
        let faults = proof.steps.iter().map(|step| (&*step.label, &step.fault));
        for (label, fault) in [("theorem", &proof.fault)].into_iter().chain(faults) {
            match fault {
                Some(Fault::Damaged) => lines.push(format!("{label} is damaged")),
                Some(Fault::Mismatch(why)) => lines.push(format!("{label} fails: {why}")),
                None => {}
            }
        }
        for site in &proof.obligations {
            let leaf = site.obligation.leaf(db).map_or_else(|why| why.to_string(), show);
            lines.push(format!("{}: {leaf}", label(site.step)));
            let others = site.obligation.alternatives(db).iter();
            let others = others.filter(|other| alternatives.contains(&other.reading));
            lines.extend(others.map(|it| format!("  {:?}: {}", it.reading, show(&it.leaf))));
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

fn report_of(units: &str, alternatives: &[Reading]) -> String {
    on_large_stack(|| {
        let mut workspace = Workspace::default();
        let file = set_module(&mut workspace, units);
        report(&workspace, file, alternatives)
    })
}

#[track_caller]
fn check(units: &str, expected: Expect) {
    expected.assert_eq(&report_of(units, &[]));
}

#[track_caller]
fn check_with(reading: Reading, units: &str, expected: Expect) {
    expected.assert_eq(&report_of(units, &[reading]));
}

/// The fingerprint of the module's last leaf.
fn fingerprint(units: &str) -> Fingerprint {
    leaves(units).last().expect("an obligation").fingerprint()
}

/// Whether a prover gets the same formula for both, given these units and this `BY` list.
fn same_formula(units: &str, left: &str, right: &str, by: &str) -> bool {
    let units = format!("{units}\nTHEOREM ({left}) <=> ({right})\nBY TRUE {by}");
    let goal = leaves(&units).pop().expect("an obligation").goal().clone();
    goal.args()[0] == goal.args()[1]
}
