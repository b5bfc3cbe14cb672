//! JUnit XML: a suite for each module and a test case for each theorem.

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use tlapm_check::Report;
use tlapm_check::report::{Diagnostic, Severity, Source, Span, Status, TheoremId};

use super::wording::{
    is_failure, leaf_text, path_of, place, printable, prover_time, reasons, shortfall,
};

const MAX_LEAF_BYTES: usize = 10_000;

/// With `is_strict`, what would be skipped fails, as it does for the exit code.
pub(crate) fn render(report: &Report, is_strict: bool) -> String {
    let mut suites: Vec<_> = report.modules.iter().map(|it| TestSuite::new(&it.name)).collect();
    for (id, theorem) in report.theorems().filter(|(_, theorem)| theorem.is_selected()) {
        // A `USE` is no theorem, but a fact that it cites can fail.
        if !theorem.is_use || theorem.status != Status::Proved {
            suites[id.module].add_test_case(theorem_case(report, id, is_strict));
        }
    }
    let mut errors = TestSuite::new("errors");
    let is_error = |diagnostic: &&Diagnostic| diagnostic.severity == Severity::Error;
    errors.add_test_cases(report.diagnostics.iter().filter(is_error).map(error_case));
    suites.push(errors);

    let mut junit = quick_junit::Report::new("tlapm");
    junit.add_test_suites(suites.into_iter().filter(|suite| suite.tests > 0));
    junit.to_string().expect("writing text to memory does not fail")
}

fn theorem_case(report: &Report, id: TheoremId, is_strict: bool) -> TestCase {
    let (module, theorem) = (&report.modules[id.module], &report[id]);
    let mut status = match theorem.status {
        Status::Proved => TestCaseStatus::success(),
        Status::Failed => TestCaseStatus::non_success(NonSuccessKind::Failure),
        _ if is_strict => TestCaseStatus::non_success(NonSuccessKind::Failure),
        _ => TestCaseStatus::skipped(),
    };
    if theorem.status != Status::Proved {
        status.set_type(theorem.status.name()).set_message(shortfall(report, id));
        status.set_description(open_steps(report, id));
    }
    let mut case = located(TestCase::new(theorem.id(), status), &module.source, theorem.span());
    case.set_classname(&module.name).set_time(theorem.obligations.iter().map(prover_time).sum());
    case
}

fn open_steps(report: &Report, id: TheoremId) -> String {
    let (source, theorem) = (&report.modules[id.module].source, &report[id]);
    let mut lines = Vec::new();
    for obligation in theorem.obligations.iter().filter(|it| is_failure(it)) {
        let step = &theorem.steps[obligation.step];
        lines.push(format!("{}: {} failed", place(source, obligation.span()), step.id));
        lines.extend(leaf_text(obligation, MAX_LEAF_BYTES));
        lines.extend(reasons(obligation));
        lines.push(String::new());
    }
    for step in theorem.steps.iter().filter(|step| step.gap.is_some()) {
        lines.push(format!("{}: {} has no proof", place(source, step.span), step.id));
    }
    lines.join("\n")
}

fn error_case(diagnostic: &Diagnostic) -> TestCase {
    let Diagnostic { source, span, code, message, .. } = diagnostic;
    let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
    status.set_type(*code).set_message(printable(message).into_owned());
    let name = format!("{}:{}", place(source, *span), span.start.column);
    let mut case = located(TestCase::new(name, status), source, *span);
    case.set_classname("errors");
    case
}

/// CI systems link a case to the source by these attributes.
fn located(mut case: TestCase, source: &Source, span: Span) -> TestCase {
    case.extra.insert("file".into(), path_of(source).into());
    case.extra.insert("line".into(), span.start.line.to_string().into());
    case
}
