//! The reports for CI, and completions.

use expect_test::expect;

use crate::support::Project;

/// One theorem of each status but `unchecked`, checked.
pub(crate) fn mixed() -> Project {
    let project = Project::with(
        "CONSTANTS P, Q
ASSUME Given == P
THEOREM Good == P \\/ Q BY Given
THEOREM Bad == P /\\ Q
<1>1. P BY Given
<1>2. Q OBVIOUS
<1>3. Q => Q
<1> QED BY <1>1, <1>2
THEOREM Open == Q OMITTED
THEOREM Leaning == Q BY Open",
    );
    project.run_bare("check M.tla --provers tableau").exiting(1);
    project
}

/// Markup of each format in a failing leaf, in comments and in the path.
pub(crate) fn hostile() -> Project {
    let project = Project::new();
    project.module(
        "a`&<b>/M",
        "\\* </script><img src=x onerror=\"document.title='broken'\"> \u{1} <!--
CONSTANT P(_)
THEOREM T == P(\"</pre><img src=x> ]]> ``` | &amp; @all \u{1b}[1m \u{ffff}\") OBVIOUS",
    );
    project.run_bare("check . --provers tableau").exiting(1);
    project
}

fn without_times(report: &str) -> String {
    let is_time = |word: &&str| {
        word.trim_start_matches("time=\"").trim_end_matches('"').parse::<f64>().is_ok()
            && word.contains('.')
    };
    report.split(' ').filter(|word| !is_time(word)).collect::<Vec<_>>().join(" ")
}

#[test]
fn junit_has_a_case_for_each_theorem() {
    let report = mixed().run_bare("status M.tla --format junit").exiting(1).stdout;
    expect![[""]].assert_eq(&without_times(&report));
}

#[test]
fn strict_junit_skips_nothing() {
    let report = mixed().run_bare("status M.tla --format junit --strict").exiting(1).stdout;
    assert_eq!((report.matches("<failure ").count(), report.matches("<skipped").count()), (3, 0));
}

#[test]
fn markdown_lists_what_needs_attention() {
    let report = mixed().run_bare("status M.tla --format markdown").exiting(1).stdout;
    expect![[""]].assert_eq(&without_times(&report));
}

#[test]
fn text_from_a_module_stays_text() {
    let project = hostile();
    let report =
        |format| project.run_bare(&format!("status . --format {format}")).exiting(1).stdout;
    for format in ["html", "junit"] {
        let report = report(format);
        assert!(report.contains("&lt;/pre&gt;&lt;img src=x&gt; ]]&gt;"), "{report}");
        assert!(report.contains("&amp;&lt;b&gt;"), "{report}");
        assert!(!report.contains("<img") && !report.contains(['\u{1}', '\u{1b}', '\u{ffff}']));
    }
    let markdown = report("markdown");
    let (_, failure) = markdown.split_once("### Failing leaves").unwrap();
    expect![[""]].assert_eq(&without_times(failure));
}

#[test]
fn every_format_reports_an_ill_formed_module() {
    let project = Project::with("THEOREM T == Unheard OBVIOUS");
    for format in ["html", "junit", "markdown"] {
        let output = project.run_bare(&format!("status M.tla Absent.tla --format {format}"));
        let report = output.exiting(2).stdout;
        assert!(report.contains("M.tla:2") && report.contains("Absent.tla"), "{report}");
    }
}

#[test]
fn completions_know_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = Project::new().run_bare(&format!("completions {shell}")).exiting(0).stdout;
        assert!(script.contains("obligations") && script.contains("since"), "{shell}");
    }
    Project::new().run_bare("completions cmd").exiting(2);
}
