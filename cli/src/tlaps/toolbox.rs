//! The `--toolbox` protocol: a message on standard error for each change in an obligation.

use std::collections::{BTreeMap, HashMap};
use std::ffi::OsString;
use std::time::{Duration, Instant};

use tlapm_check::report::{Attempt, Obligation, ObligationId, Outcome, Status};
use tlapm_check::{Event, Report};
use tlapm_provers::{ProverId, Unavailable};
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::time::{FormatTime, SystemTime};

use super::args::Arguments;
use crate::report::print_aside;

/// Says nothing unless the protocol was asked for.
pub(super) struct Toolbox {
    version: Option<u8>,
    prints_all: bool,
    prints_fingerprints: bool,
    wait: Duration,
    takes_commands: bool,
    /// The protocol's ids, from 1, in the file that is being checked.
    numbers: HashMap<ObligationId, usize>,
    running: BTreeMap<ObligationId, Running>,
}

/// An obligation that has been to a prover and is not settled.
struct Running {
    obligation: Obligation,
    prover: ProverId,
    budget: Duration,
    /// When to report it as being proved, unless that is done.
    due: Option<Instant>,
}

type Fields = Vec<(&'static str, String)>;

pub(super) fn greeting(words: &[OsString]) -> String {
    let mut now = String::new();
    let _ = SystemTime.format_time(&mut Writer::new(&mut now));
    let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
    let (version, line) = (env!("CARGO_PKG_VERSION"), words.join(" "));
    format!("\\* TLAPM version {version}\n\\* launched at {now} with command line:\n\\* {line}\n\n")
}

/// The protocol has no escapes, and a string in a module must not pass for a message.
pub(super) fn defused(text: &str) -> String {
    text.replace("@!!", "@ !!")
}

impl Toolbox {
    pub(super) fn new(args: &Arguments) -> Toolbox {
        Toolbox {
            version: args.is_toolbox().then(|| args.toolbox_vsn.unwrap_or(1)),
            prints_all: args.printallobs,
            prints_fingerprints: args.fpp,
            wait: args.wait,
            takes_commands: args.is_toolbox() && !args.stdin,
            numbers: HashMap::new(),
            running: BTreeMap::new(),
        }
    }

    /// Whether `stop` and `kill` may come on standard input.
    pub(super) fn takes_commands(&self) -> bool {
        self.takes_commands
    }

    pub(super) fn obligation(&self, number: usize) -> Option<ObligationId> {
        self.numbers.iter().find(|(_, it)| **it == number).map(|(id, _)| *id)
    }

    pub(super) fn warn(&self, text: String) {
        self.send("warning", vec![("msg", text)]);
    }

    /// Lists the obligations, and then, `with_results`, what is known of them without a prover.
    pub(super) fn announce(&mut self, report: &Report, with_results: bool) {
        if self.version.is_none() {
            return;
        }
        let selected: Vec<_> = report.obligations().filter(|(_, it)| it.is_selected).collect();
        self.numbers = selected.iter().map(|(id, _)| *id).zip(1..).collect();
        for (place, _) in report.modules.iter().enumerate().filter(|(_, it)| it.is_named) {
            let own: Vec<_> =
                selected.iter().filter(|(id, _)| id.theorem.module == place).collect();
            for (id, obligation) in &own {
                self.send_status(*id, obligation, "to be proved", Vec::new());
            }
            self.send("obligationsnumber", vec![("count", own.len().to_string())]);
        }
        for (id, obligation) in selected.into_iter().filter(|_| with_results) {
            self.send_result(id, obligation);
        }
    }

    pub(super) fn observe(&mut self, report: &Report, event: &Event) {
        match *event {
            _ if self.version.is_none() => {}
            Event::Started { obligation: id, prover, budget } => {
                let earlier = self.running.remove(&id);
                if earlier.is_none() && self.prints_all {
                    self.send_status(id, &report[id], "normalized", Vec::new());
                }
                let due = earlier.map_or(Instant::now().checked_add(self.wait), |it| it.due);
                let obligation = report[id].clone();
                self.running.insert(id, Running { obligation, prover, budget, due });
                if self.wait.is_zero() {
                    self.tell_of_slow_ones();
                }
            }
            Event::Settled { obligation: id } => {
                self.running.remove(&id);
                self.send_result(id, &report[id]);
            }
            _ => {}
        }
    }

    pub(super) fn tell_of_slow_ones(&mut self) {
        let (now, mut running) = (Instant::now(), std::mem::take(&mut self.running));
        for (id, it) in &mut running {
            if it.due.take_if(|due| *due <= now).is_some() {
                let fields = method(it.prover, it.budget, None);
                self.send_status(*id, &it.obligation, "being proved", fields);
            }
        }
        self.running = running;
    }

    pub(super) fn interrupt_all(&mut self) {
        for (id, it) in std::mem::take(&mut self.running) {
            self.send_status(id, &it.obligation, "interrupted", method(it.prover, it.budget, None));
        }
    }

    /// Failures are told only once all provers have failed, as ours take turns on an obligation.
    fn send_result(&self, id: ObligationId, obligation: &Obligation) {
        if let Some(proof) = &obligation.proof {
            let mut fields = method(proof.prover, proof.budget, Some(proof.time));
            fields.push(("already", proof.is_cached.to_string()));
            self.send_provers(id, &[protocol_name(proof.prover)]);
            self.send_status(id, obligation, "proved", fields);
        } else if obligation.status == Status::Failed {
            self.send_failures(id, obligation);
        }
    }

    fn send_failures(&self, id: ObligationId, obligation: &Obligation) {
        let mut attempts: Vec<Attempt> = Vec::new();
        for attempt in obligation.attempts_by_prover() {
            let name = protocol_name(attempt.prover);
            let is_absent = matches!(attempt.outcome, Outcome::Unavailable(Unavailable::Absent(_)));
            let is_repeated = attempts.iter().any(|it| protocol_name(it.prover) == name);
            match attempt.outcome {
                Outcome::Stopped => attempts = vec![attempt],
                _ if is_repeated || (is_absent && attempt.prover != ProverId::Z3) => {}
                _ => attempts.push(attempt),
            }
        }
        if attempts.is_empty() {
            let reason = obligation.problem.as_deref().and_then(|text| text.lines().next());
            let reason = ("reason", reason.unwrap_or("false").to_owned());
            self.send_provers(id, &["tlapm"]);
            let fields = vec![("prover", "tlapm".into()), reason, ("already", "false".into())];
            return self.send_status(id, obligation, "failed", fields);
        }
        self.send_provers(
            id,
            &attempts.iter().map(|it| protocol_name(it.prover)).collect::<Vec<_>>(),
        );
        for attempt in attempts {
            let mut fields = method(attempt.prover, attempt.budget, Some(attempt.time));
            let (status, reason) = match attempt.outcome {
                Outcome::Stopped => ("interrupted", None),
                Outcome::GaveUp(_) => ("failed", Some("false".to_owned())),
                Outcome::TimedOut => ("failed", Some("timeout".to_owned())),
                _ => ("failed", Some(attempt.to_string())),
            };
            fields.extend(reason.map(|reason| ("reason", reason)));
            fields.push(("already", attempt.is_cached.to_string()));
            self.send_status(id, obligation, status, fields);
        }
    }

    fn send_provers(&self, id: ObligationId, names: &[&str]) {
        if self.version == Some(2) {
            let number = self.numbers[&id].to_string();
            self.send("obligationprovers", vec![("id", number), ("provers", names.join(","))]);
        }
    }

    fn send_status(&self, id: ObligationId, obligation: &Obligation, status: &str, more: Fields) {
        let (start, end) = (obligation.span().start, obligation.span().end);
        let mut fields = vec![
            ("id", self.numbers[&id].to_string()),
            ("loc", format!("{}:{}:{}:{}", start.line, start.column, end.line, end.column)),
            ("status", status.to_owned()),
        ];
        let fingerprinted = obligation.leaf.as_ref().filter(|_| self.prints_fingerprints);
        fields.extend(fingerprinted.map(|leaf| ("fp", leaf.fingerprint().to_string())));
        fields.extend(more);
        if self.prints_all || matches!(status, "failed" | "interrupted" | "being proved") {
            let leaf = obligation.leaf.as_ref().map(ToString::to_string);
            let text = leaf.or_else(|| obligation.problem.clone()).unwrap_or_default();
            fields.push(("obl", format!("\n{text}\n")));
        }
        self.send("obligation", fields);
    }

    fn send(&self, kind: &str, fields: Fields) {
        if self.version.is_some() {
            let field = |(name, value): &(_, String)| format!("@!!{name}:{}\n", defused(value));
            let body: String = fields.iter().map(field).collect();
            print_aside(&format!("@!!BEGIN\n@!!type:{kind}\n{body}@!!END\n\n"));
        }
    }
}

/// Clients know only TLAPS's provers, so each of ours goes by the name of the nearest.
fn protocol_name(prover: ProverId) -> &'static str {
    match prover {
        ProverId::Tableau => "zenon",
        ProverId::Ptl => "ls4",
        ProverId::Z3 => "smt",
        ProverId::Cvc5 => "cvc4",
        other => other.name(),
    }
}

/// The `prover` and `meth` fields. The prover's own name stands where TLAPS has the tactic.
fn method(prover: ProverId, budget: Duration, time: Option<Duration>) -> Fields {
    let limit = budget.as_millis() as f64 / 1000.0;
    let used = time.map(|time| {
        let share = 100.0 * time.as_secs_f64() / limit.max(0.001);
        format!("; time-used: {:.1} ({share:.0}%)", time.as_secs_f64())
    });
    let text = format!("{prover}; time-limit: {limit}{}", used.unwrap_or_default());
    vec![("prover", protocol_name(prover).to_owned()), ("meth", text)]
}
