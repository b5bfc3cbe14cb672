//! Which attempts are made, and in which order.

use std::num::NonZeroUsize;

use tlapm_check::report::{Outcome, Status};
use tlapm_check::{Event, Mode};
use tlapm_provers::ProverId::{self, Tableau, Z3, Zenon};
use tlapm_provers::{Unavailable, Verdict};

use crate::support::{Bench, GAVE_UP, PROVED, Script, block_on, path, request, statuses};

const GIVES_UP: Script = |_, _| GAVE_UP;
const PROVES: Script = |_, _| PROVED;

fn one_step(proof: &str) -> String {
    format!("EXTENDS TLAPS\nTHEOREM 1 = 2 {proof}")
}

fn calls_of_a_wrong_step(proof: &str, stretch: f64) -> Vec<String> {
    let mut bench = Bench::scripted(&one_step(proof), &[(Tableau, GIVES_UP), (Z3, GIVES_UP)]);
    bench.options.stretch = stretch;
    assert_eq!(statuses(&bench.check()), [Status::Failed]);
    bench.calls().iter().map(|call| call.replace(" 1=2", "")).collect()
}

#[test]
fn all_short_slices_go_before_any_long_one() {
    let proves_the_second: Script = |goal, _| if goal == "2=2" { PROVED } else { GAVE_UP };
    let units = "THEOREM 1 = 2 OBVIOUS\nTHEOREM 2 = 2 OBVIOUS";
    let bench = Bench::scripted(units, &[(Tableau, GIVES_UP), (Z3, proves_the_second)]);
    let report = bench.check();
    let short = ["tableau 1=2 100", "z3 1=2 100", "tableau 2=2 100", "z3 2=2 100"];
    assert_eq!(bench.calls(), [&short[..], &["tableau 1=2 2000", "z3 1=2 2000"]].concat());
    assert_eq!((statuses(&report), report.prover_calls), (vec![Status::Failed, Status::Proved], 6));
}

#[test]
fn a_pragma_says_which_prover_goes_first_and_for_how_long() {
    let calls = |proof| calls_of_a_wrong_step(proof, 1.0);
    assert_eq!(calls("BY SMT"), ["z3 100", "tableau 100", "z3 2000", "tableau 2000"]);
    assert_eq!(calls("BY SMTT(30)"), ["z3 100", "tableau 100", "z3 29900", "tableau 2000"]);
    assert_eq!(calls("BY SMTT(1)"), ["z3 100", "tableau 100", "z3 900", "tableau 2000"]);
    assert!(calls("BY SMTT(\"r2\")").contains(&"z3 r6000000".to_owned()));
}

#[test]
fn the_time_of_an_optional_prover_goes_to_those_that_stand_in_for_it() {
    let calls = |proof| calls_of_a_wrong_step(proof, 1.0);
    assert_eq!(calls("BY ZenonT(60)"), ["tableau 100", "z3 100", "tableau 59900", "z3 2000"]);
    assert_eq!(calls("BY IsaT(60)"), ["tableau 100", "z3 100", "tableau 59900", "z3 59900"]);
}

#[test]
fn stretch_scales_the_long_slices_and_spares_the_short_ones() {
    let calls = |stretch| calls_of_a_wrong_step("OBVIOUS", stretch);
    assert_eq!(calls(3.0), ["tableau 100", "z3 100", "tableau 6000", "z3 6000"]);
    assert_eq!(calls(0.25), ["tableau 100", "z3 100", "tableau 500", "z3 500"]);
    assert_eq!(calls(1e300).len(), 4);
}

#[test]
fn a_wrong_step_is_given_under_ten_seconds_with_every_prover() {
    let scripts: Vec<(ProverId, Script)> = ProverId::ALL.iter().map(|&id| (id, GIVES_UP)).collect();
    let units = "VARIABLE x\nTHEOREM TRUE\n<1>1. ASSUME x = 2 PROVE [](x = 1) OBVIOUS\n<1> QED";
    let report = Bench::scripted(units, &scripts).check();
    let (_, obligation) = report.obligations().next().unwrap();
    assert_eq!(obligation.attempts_by_prover().len(), scripts.len());
    let budget: f64 = obligation.attempts.iter().map(|it| it.budget.as_secs_f64()).sum();
    assert!(budget < 10.0, "{budget}");
}

#[test]
fn a_temporal_step_does_not_wait_for_the_other_provers_to_fail() {
    let mut bench = Bench::new("EXTENDS TLAPS\nVARIABLE x\nTHEOREM [](x = 1) => <>(x = 1) BY PTL");
    bench.install(Z3, Ok("1".into()), GIVES_UP);
    let report = bench.check();
    assert_eq!((statuses(&report), report.prover_calls), (vec![Status::Proved], 1));
}

#[test]
fn only_the_chosen_provers_run_and_in_that_order() {
    let scripts = [(Tableau, GIVES_UP), (Z3, GIVES_UP), (Zenon, PROVES)];
    let mut bench = Bench::scripted(&one_step("OBVIOUS"), &scripts);
    bench.options.provers = vec![Z3, Tableau];
    assert_eq!(statuses(&bench.check()), [Status::Failed]);
    assert_eq!(bench.calls()[..2], ["z3 1=2 100", "tableau 1=2 100"]);
}

#[test]
fn equal_leaves_are_proved_once() {
    let units = "CONSTANTS a, b\nTHEOREM a = a OBVIOUS\nTHEOREM b = b OBVIOUS\nTHEOREM a = b OBVIOUS\nTHEOREM b = a OBVIOUS";
    let reflexive: Script = |goal, _| if goal[..1] == goal[2..] { PROVED } else { GAVE_UP };
    let mut bench = Bench::scripted(units, &[(Z3, reflexive)]);
    bench.options.jobs = NonZeroUsize::new(4).unwrap();
    let report = bench.check();
    assert_eq!(statuses(&report), [Status::Proved, Status::Proved, Status::Failed, Status::Failed]);
    assert_eq!((bench.calls().len(), report.prover_calls), (3, 3));
}

#[test]
fn a_prover_that_gave_up_is_asked_again_only_with_another_version_or_more_time() {
    let mut bench = Bench::scripted(&one_step("OBVIOUS"), &[(Z3, GIVES_UP)]);
    assert_eq!(bench.check().prover_calls, 2);
    let again = bench.check();
    assert_eq!((statuses(&again), again.prover_calls), (vec![Status::Failed], 0));
    bench.options.stretch = 0.5;
    assert_eq!(bench.check().prover_calls, 0);
    bench.options.stretch = 2.0;
    assert_eq!(bench.check().prover_calls, 1);
    bench.install(Z3, Ok("2".into()), GIVES_UP);
    assert_eq!(bench.check().prover_calls, 2);
}

#[test]
fn a_time_out_is_tried_again_after_all_else() {
    let times_out: Script = |_, _| Some(Verdict::TimedOut);
    let mut bench = Bench::scripted("THEOREM 1 = 2 OBVIOUS", &[(Z3, times_out)]);
    bench.check();
    assert_eq!(statuses(&bench.status()), [Status::Failed]);
    bench.calls();
    bench.write("M", "THEOREM 1 = 2 OBVIOUS\nTHEOREM 1 = 3 OBVIOUS");
    bench.check();
    assert_eq!(bench.calls(), ["z3 1=3 100", "z3 1=3 2000", "z3 1=2 100", "z3 1=2 2000"]);
}

#[test]
fn the_last_winner_of_a_step_goes_first() {
    let needs_time: Script = |_, it| if it.effort.as_secs() > 1 { PROVED } else { GAVE_UP };
    let mut bench =
        Bench::scripted("THEOREM T == 1 = 1 OBVIOUS", &[(Tableau, GIVES_UP), (Z3, needs_time)]);
    assert_eq!(bench.check().prover_calls, 4);
    bench.calls();
    bench.write("M", "THEOREM T == 2 = 2 OBVIOUS");
    bench.check();
    assert_eq!(bench.calls(), ["z3 2=2 2000"]);
}

#[test]
fn the_step_that_is_asked_for_first_goes_first() {
    let bench = Bench::scripted("THEOREM 1 = 2 OBVIOUS\nTHEOREM 1 = 3 OBVIOUS", &[(Z3, GIVES_UP)]);
    let mut request = request(Mode::Check);
    request.first = Some((path("M"), 3));
    bench.run(&request);
    assert_eq!(bench.calls(), ["z3 1=3 100", "z3 1=3 2000", "z3 1=2 100", "z3 1=2 2000"]);
}

#[test]
fn absence_a_crash_and_a_panic_are_no_proof_and_no_lasting_verdict() {
    let crashes: Script = |_, _| Some(Verdict::Broken("segmentation fault".into()));
    let mut bench =
        Bench::scripted(&one_step("OBVIOUS"), &[(Tableau, |_, _| panic!()), (Zenon, crashes)]);
    bench.install(Z3, Err(Unavailable::Absent("install it".into())), PROVES);
    let report = bench.check();
    let (_, obligation) = report.obligations().next().unwrap();
    let outcomes: Vec<Outcome> =
        obligation.attempts_by_prover().into_iter().map(|it| it.outcome).collect();
    assert!(matches!(
        outcomes[..],
        [Outcome::Crashed(_), Outcome::Unavailable(_), Outcome::Crashed(_)]
    ));
    assert_eq!(obligation.status, Status::Failed);
    bench.install(Zenon, Ok("1".into()), PROVES);
    assert_eq!(statuses(&bench.check()), [Status::Proved]);
}

#[test]
fn a_cancelled_run_keeps_its_proofs_and_fails_nothing() {
    let script: Script = |goal, attempt| match goal {
        "1=1" => PROVED,
        _ if attempt.effort.as_secs() < 1 => GAVE_UP,
        _ => None,
    };
    let bench = Bench::scripted("THEOREM 1 = 2 OBVIOUS\nTHEOREM 1 = 1 OBVIOUS", &[(Z3, script)]);
    let (mut run, is_stuck) = (bench.prepare(&request(Mode::Check)), tokio::sync::Notify::new());
    let observer = |_: &_, event| match event {
        Event::Started { budget, .. } if budget.as_secs() > 1 => is_stuck.notify_one(),
        _ => {}
    };
    block_on(async {
        tokio::select! {
            () = run.prove(observer) => panic!("the prover does not return"),
            () = is_stuck.notified() => {}
        }
    });
    assert_eq!(statuses(&run.finish()), [Status::Unchecked, Status::Proved]);
    assert_eq!(statuses(&bench.status()), [Status::Unchecked, Status::Proved]);
}

#[test]
fn stopping_an_obligation_lets_the_others_go_on() {
    let script: Script = |goal, _| if goal == "1=1" { PROVED } else { None };
    let bench = Bench::scripted("THEOREM 1 = 2 OBVIOUS\nTHEOREM 1 = 1 OBVIOUS", &[(Z3, script)]);
    let mut run = bench.prepare(&request(Mode::Check));
    let (control, first) = (run.control(), run.pending().next().unwrap());
    block_on(run.prove(|_, _| control.stop(first)));
    assert_eq!(statuses(&run.finish()), [Status::Failed, Status::Proved]);
    assert_eq!(statuses(&bench.status()), [Status::Unchecked, Status::Proved]);
}

#[test]
fn shards_split_the_leaves_without_gap_or_overlap() {
    let units: String = (0..30).map(|n| format!("THEOREM {n} = {n} OBVIOUS\n")).collect();
    let mut all = Vec::new();
    for shard in ["1/3", "2/3", "3/3"] {
        let (bench, mut request) = (Bench::scripted(&units, &[(Z3, PROVES)]), request(Mode::Check));
        request.shard = Some(shard.parse().unwrap());
        let summary = bench.run(&request).summary();
        assert!(summary.proved > 0 && summary.proved + summary.unchecked == 30);
        all.extend(bench.calls());
    }
    assert_eq!(all.len(), 30);
    all.sort();
    all.dedup();
    assert_eq!(all.len(), 30);
}
