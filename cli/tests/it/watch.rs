use std::fs;

use expect_test::expect;

use crate::live::{self, Running};
use crate::support::Project;

const PROOF: &str = r"EXTENDS Base
CONSTANTS a, b, c
THEOREM T == a \in {a, b}
<1>1. a \in {a} OBVIOUS
<1>2. b \in Both(a, b) BY DEF Both
<1> QED BY <1>1";

struct Watch {
    project: Project,
    process: Running<String>,
}

impl Watch {
    fn start(arguments: &str) -> Watch {
        let project = Project::with(PROOF);
        project.module("lib/Base", "Both(x, y) == {x, y}");
        let command = project.bare_command(&format!("watch {arguments} -I lib --provers tableau"));
        let watch = Watch { process: Running::start(command, live::line), project };
        assert!(watch.round().starts_with("1 theorem: 1 proved."));
        watch
    }

    /// The headlines that a round prints, and its totals up to the count of prover calls, which
    /// for a failure depends on how the time is sliced.
    fn round(&self) -> String {
        let mut text = String::new();
        loop {
            let line = self.process.next();
            if line.contains(" prover call") {
                let is_quiet = line.contains(" 0 prover calls");
                return text
                    + line.split(';').next().unwrap()
                    + if is_quiet { " (no prover)\n" } else { "\n" };
            } else if line.starts_with(|first: char| first.is_alphabetic() || first == '.')
                || line.ends_with("text.")
            {
                text += &(line + "\n");
            }
        }
    }

    fn save(&self, units: &str) -> String {
        self.project.module("M", units);
        self.round()
    }
}

#[test]
fn prints_only_what_changed() {
    let watch = Watch::start("M.tla");
    let wrong = PROOF.replace(r"b \in Both", r"c \in Both");
    let rounds = [
        format!("\\* why\n{PROOF}"),
        PROOF.replace(r"b \in Both(a, b)", r"b \in Both(a, b) \cup c"),
        wrong.clone(),
        format!("\\* why\n{wrong}"),
        PROOF.replace("BY DEF Both", "BY DEF"),
        PROOF.to_owned(),
    ];
    expect![[r#"
        1 theorem: 1 proved. 3 obligations: 3 proved (no prover)

        M.tla:6: T/<1>2 is proved
        1 theorem: 1 proved. 3 obligations: 3 proved

        error: could not prove T/<1>2
        M.tla:4: T is failed
        1 theorem: 1 failed. 3 obligations: 2 proved, 1 failed

        1 theorem: 1 failed. 3 obligations: 2 proved, 1 failed (no prover)

        error[syntax]: expected a name, found `<1>`
        1 error in the text.
        1 theorem: 1 failed. 2 obligations: 2 proved (no prover)

        M.tla:4: T is proved
        1 theorem: 1 proved. 3 obligations: 3 proved (no prover)
    "#]]
    .assert_eq(&rounds.map(|units| watch.save(&units)).join("\n"));
}

#[test]
fn follows_imports_and_saves_by_rename() {
    let watch = Watch::start("M.tla");
    let path = |name| watch.project.path(name);
    let mut rounds = Vec::new();
    for body in ["{x}", "{x, x, y}"] {
        watch
            .project
            .write("lib/draft", format!("---- MODULE Base ----\nBoth(x, y) == {body}\n===="));
        fs::rename(path("lib/draft"), path("lib/Base.tla")).unwrap();
        rounds.push(watch.round());
    }
    fs::rename(path("lib"), path("away")).unwrap();
    rounds.push(watch.round());
    fs::rename(path("away"), path("lib")).unwrap();
    rounds.push(watch.round());
    watch.project.module("lib/Base", "Both(x, y) == {x, y, x}");
    rounds.push(watch.round());
    expect![[r#"
        error: could not prove T/<1>2
        M.tla:4: T is failed
        1 theorem: 1 failed. 3 obligations: 2 proved, 1 failed

        M.tla:6: T/<1>2 is proved
        M.tla:4: T is proved
        1 theorem: 1 proved. 3 obligations: 3 proved

        error[unknown-module]: there is no module `Base`; put Base.tla beside this file, or pass its folder with -I
        M.tla:4: T is failed
        1 error in the text.
        1 theorem: 1 failed. 2 obligations: 2 proved (no prover)

        M.tla:4: T is proved
        1 theorem: 1 proved. 3 obligations: 3 proved (no prover)

        M.tla:6: T/<1>2 is proved
        1 theorem: 1 proved. 3 obligations: 3 proved
    "#]].assert_eq(&rounds.join("\n"));
}

#[test]
fn a_folder_gains_and_loses_modules() {
    let watch = Watch::start(".");
    watch.project.module("sub/N", "THEOREM New == TRUE");
    let gained = watch.round();
    fs::remove_file(watch.project.path("sub/N.tla")).unwrap();
    expect![[r#"
        ./sub/N.tla:2: New is omitted: it has no proof
        M: 1 theorem: 1 proved
        N: 1 theorem: 1 omitted
        2 theorems: 1 proved, 1 omitted. 3 obligations: 3 proved (no prover)
        1 theorem: 1 proved. 3 obligations: 3 proved (no prover)
    "#]]
    .assert_eq(&(gained + &watch.round()));
}

#[cfg(unix)]
#[test]
fn an_edit_stops_the_prover_and_goes_first() {
    use std::io::{BufRead, BufReader};

    use crate::live::StuckProver;

    let steps =
        |last: &str| format!("CONSTANTS a, b\nTHEOREM T == a\n<1>1. b OBVIOUS\n<1> QED {last}");
    let project = Project::with(&steps("OBVIOUS"));
    let mut command = project.bare_command("watch -v M.tla");
    let prover = StuckProver::install(&project, &mut command);
    command.stderr(std::process::Stdio::piped());
    let mut process = Running::start(command, live::line);
    let log = BufReader::new(process.child.stderr.take().unwrap());
    let mut attempts = log.lines().map(Result::unwrap).filter(|line| line.contains(" goes to "));

    let stale = prover.started(0);
    assert!(attempts.next().unwrap().contains("T/<1>1 "));
    project.module("M", &steps("BY <1>1"));
    StuckProver::wait_for_end(&stale);
    prover.started(1);
    assert!(attempts.next().unwrap().contains("QED"));
}
