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
    expect![[r#"
        <?xml version="1.0" encoding="UTF-8"?>
        <testsuites name="tlapm" tests="4" skipped="2" failures="1" errors="0">
            <testsuite name="M" tests="4" skipped="2" errors="0" failures="1">
                <testcase name="Good" classname="M" file="M.tla" line="4"/>
                <testcase name="Bad" classname="M" file="M.tla" line="5">
                    <failure message="1 leaf failed; 1 proof omitted" type="failed">M.tla:7: Bad/&lt;1&gt;2 failed
        ASSUME NEW Q
        PROVE  Q
        tableau gave up after s in an earlier run

        M.tla:8: Bad/&lt;1&gt;3 has no proof</failure>
                </testcase>
                <testcase name="Open" classname="M" file="M.tla" line="10">
                    <skipped message="1 proof omitted" type="omitted">M.tla:10: Open has no proof</skipped>
                </testcase>
                <testcase name="Leaning" classname="M" file="M.tla" line="11">
                    <skipped message="rests on Open" type="conditional"></skipped>
                </testcase>
            </testsuite>
        </testsuites>
    "#]].assert_eq(&without_times(&report));
}

#[test]
fn strict_junit_skips_nothing() {
    let report = mixed().run_bare("status M.tla --format junit --strict").exiting(1).stdout;
    assert_eq!((report.matches("<failure ").count(), report.matches("<skipped").count()), (3, 0));
}

#[test]
fn markdown_lists_what_needs_attention() {
    let report = mixed().run_bare("status M.tla --format markdown").exiting(1).stdout;
    expect![[r#"
        ## Proof status: 1 of 4 theorems proved

        | Module | Leaves proved | Failed | Unchecked | Proofs omitted |
        |---|--:|--:|--:|--:|
        | `M` | 4 | 1 | 0 | 2 |

        ### Theorems not proved

        | Theorem | Line | Status | Why |
        |---|--:|---|---|
        | `M!Bad` | 5 | failed | `1 leaf failed; 1 proof omitted` |
        | `M!Open` | 10 | omitted | `1 proof omitted` |
        | `M!Leaning` | 11 | conditional | `rests on Open` |

        ### Failing leaves

        `Bad/<1>2` at `M.tla:7`

        ```tla
        ASSUME NEW Q
        PROVE  Q
        ```

        - `tableau gave up after s in an earlier run`
    "#]]
    .assert_eq(&without_times(&report));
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
    expect![[r#"


        `T` at `` ./a`&<b>/M.tla:4 ``

        ````tla
        ASSUME NEW P(_)
        PROVE  P("</pre><img src=x> ]]> ``` | &amp; @all �[1m �")
        ````

        - `tableau gave up after s in an earlier run`
    "#]]
    .assert_eq(&without_times(failure));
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
