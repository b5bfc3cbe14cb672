//! `tlapm obligations`

use std::fmt::Write;

use clap::Args;
use tlapm_check::report::{Obligation, ObligationId};
use tlapm_check::{Mode, Report};
use tlapm_provers::{Prover, ProverId};

use crate::args::{Format, Inputs, ProverArgs, SelectionArgs};
use crate::exit::{Exit, Fault};
use crate::report::{self, Style, json, text};
use crate::session::Session;

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Print what this prover would be given, in place of TLA+
    #[arg(long, value_name = "NAME")]
    prover: Option<ProverId>,
    /// Leave out the obligations that are proved
    #[arg(long)]
    unproved: bool,
    #[command(flatten)]
    part: SelectionArgs,
}

pub(crate) fn run(args: &Arguments) -> Result<Exit, Fault> {
    let session = Session::open(&args.inputs, &ProverArgs::default())?;
    let prover = args.prover.and_then(|id| session.checker.prover(id).cloned());
    let run = session.prepare(&session.request(Mode::Status, &args.part));
    let mut report = session.finish(run);
    if args.unproved {
        let theorems = report.modules.iter_mut().flat_map(|module| &mut module.theorems);
        let obligations = theorems.flat_map(|theorem| &mut theorem.obligations);
        obligations.for_each(|it| it.is_selected &= it.proof.is_none());
    }
    let printed = |obligation: &Obligation| printed(obligation, prover.as_deref());
    match args.format {
        Format::Json => {
            let extras = json::Extras { text: Some(&printed), ..json::Extras::default() };
            report::print(&json::render(&report, extras))?;
        }
        Format::Text => {
            // Standard output may be going to a prover.
            report::print_aside(&text::diagnostics(&report, Style::PLAIN));
            for (id, obligation) in report.obligations().filter(|(_, it)| it.is_selected) {
                report::print(&listing(&report, id, printed(obligation), args.prover))?;
            }
        }
    }
    Ok(if report.has_errors() { Exit::Refused } else { Exit::Success })
}

/// A prover that is not given text is given the leaf.
fn printed(obligation: &Obligation, prover: Option<&dyn Prover>) -> Option<String> {
    let leaf = obligation.leaf.as_ref()?;
    match prover {
        Some(prover) if prover.id().logic() != leaf.logic() => None,
        _ => Some(prover.and_then(|it| it.input(leaf)).unwrap_or_else(|| leaf.to_string())),
    }
}

fn listing(
    report: &Report,
    id: ObligationId,
    body: Option<String>,
    prover: Option<ProverId>,
) -> String {
    let obligation = &report[id];
    let path = report.module_of(id).source.path().display();
    let (line, step) = (obligation.keyword.start.line, &report.step_of(id).id);
    let mut heading = format!("{path}:{line}: {step} ({})", obligation.status);
    if let Some(leaf) = &obligation.leaf {
        let _ = write!(heading, " {}", leaf.fingerprint());
    }
    if body.is_none() {
        let why = obligation.problem.as_deref().unwrap_or("the leaf is not in this prover's logic");
        let _ = write!(heading, "\n{why}");
    }
    let (open, close) = match prover {
        Some(ProverId::Z3 | ProverId::Cvc5 | ProverId::Zenon) => (";", ""),
        Some(ProverId::Isabelle) => ("(*", " *)"),
        _ => ("\\*", ""),
    };
    let comment: String = heading.lines().map(|line| format!("{open} {line}{close}\n")).collect();
    comment + &report::indented(&body.unwrap_or_default(), 0) + "\n"
}
