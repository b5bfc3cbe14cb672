//! `status --since`, on real repositories.

use std::process::Command;

use expect_test::expect;
use serde_json::json;

use crate::support::{Output, Project};

fn git(project: &Project, arguments: &str) -> String {
    let mut command = Command::new("git");
    command.env_clear().env("PATH", std::env::var_os("PATH").unwrap());
    command.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"]);
    command.args(arguments.split_whitespace()).current_dir(project.path(""));
    Output::of(&mut command).exiting(0).stdout
}

/// A committed and checked proof, whose definitions are in another folder.
fn committed() -> Project {
    let project = Project::new();
    project.write(".gitignore", ".store\nvendor\n");
    project.module("vendor/Base", "CONSTANTS P, Q");
    project.module("lib/Defs", "EXTENDS Base\nBoth == P /\\ Q");
    project.module(
        "specs/M",
        "EXTENDS Defs
THEOREM T == Both => Q /\\ P
<1>1. Both => P BY DEF Both
<1>2. Both => Q BY DEF Both
<1> QED BY <1>1, <1>2
THEOREM U == Both => Q BY T",
    );
    project.module("specs/Old", "THEOREM Gone == TRUE OBVIOUS");
    for arguments in ["init -q", "add .", "commit -qm first"] {
        git(&project, arguments);
    }
    check(&project).exiting(0);
    project
}

fn check(project: &Project) -> Output {
    project.run_bare("check specs -I lib -I vendor --provers tableau")
}

fn since(project: &Project, arguments: &str) -> Output {
    project.run(&format!("status -I lib -I vendor {arguments}"))
}

#[test]
fn lists_what_an_edit_in_an_import_broke_and_what_came_and_went() {
    let project = committed();
    project.module("lib/Defs", "EXTENDS Base\nBoth == P");
    project.module("specs/New", "THEOREM Planned == TRUE");
    std::fs::remove_file(project.path("specs/Old.tla")).unwrap();
    check(&project).exiting(1);
    let work_tree = git(&project, "status --porcelain");

    expect![[r#"
        proved      -> failed      T  specs/M.tla:3
        proved      -> failed      T/<1>2  specs/M.tla:5
        proved      -> conditional U  specs/M.tla:7
        absent      -> omitted     Planned  specs/New.tla:2
        proved      -> absent      Gone  Old
        5 steps changed status since HEAD
        M: 2 theorems: 1 conditional, 1 failed
        New: 1 theorem: 1 omitted
        3 theorems: 1 conditional, 1 omitted, 1 failed. 4 obligations: 3 proved, 1 failed; 3 cached, 0 prover calls.
    "#]].assert_eq(&since(&project, "specs --since HEAD").exiting(1).stdout);
    let report = since(&project, "specs/M --since HEAD --line 5 --format json").json();
    let change = json!({"module": "M", "step": "T/<1>2", "path": "specs/M.tla", "line": 5,
                        "before": "proved", "now": "failed"});
    assert_eq!(report["since"], json!({"revision": "HEAD", "changes": [change]}));
    let markdown = since(&project, "specs --since HEAD --format markdown").stdout;
    assert!(markdown.contains("| `M` | `T/<1>2` | 5 | proved | failed |"), "{markdown}");
    let page = since(&project, "specs --since HEAD --format html").stdout;
    assert!(page.contains("Changes (5)"));
    assert_eq!(git(&project, "status --porcelain"), work_tree);
}

#[test]
fn moving_lines_changes_nothing() {
    let project = committed();
    let text = std::fs::read_to_string(project.path("specs/M.tla")).unwrap();
    project.write("specs/M.tla", text.replace("THEOREM", "\\* A remark.\n\nTHEOREM"));
    let report = since(&project, "specs --since HEAD --format json").exiting(0).json();
    assert_eq!(report["since"]["changes"], json!([]));
}

#[cfg(unix)]
#[test]
fn a_linked_module_is_read_as_the_revision_has_it() {
    let project = committed();
    project.module("shared/Linked", "THEOREM L == TRUE OMITTED");
    std::os::unix::fs::symlink("../shared/Linked.tla", project.path("specs/Linked.tla")).unwrap();
    std::os::unix::fs::symlink("nowhere", project.path("specs/Dangling.tla")).unwrap();
    git(&project, "add .");
    git(&project, "commit -qm links");
    project.module("shared/Linked", "THEOREM L == TRUE OBVIOUS");
    let report = since(&project, "specs/Linked.tla --since HEAD --format json").exiting(0).json();
    assert_eq!(report["since"]["changes"][0]["before"], "omitted");
}

#[test]
fn bad_usage_is_explained() {
    let project = committed();
    let complaint = |arguments| since(&project, arguments).exiting(2).stderr;
    assert!(complaint("specs --since nowhere").contains("no revision `nowhere`"));
    assert!(complaint("specs --since=--all").contains("no revision `--all`"));
    assert!(complaint("specs --since HEAD --format junit").contains("another format"));

    let outside = Project::with("THEOREM TRUE");
    let output = outside.run("status M.tla --since HEAD").exiting(2);
    assert!(output.stderr.starts_with("error: --since: git says"), "{output:?}");
    assert!(outside.run_bare("status M.tla --since HEAD").exiting(2).stderr.contains("needs git"));
}
