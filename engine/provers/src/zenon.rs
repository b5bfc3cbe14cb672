//! Zenon with its TLA+ extension: one process for each attempt.

mod certificate;
mod input;

use std::path::PathBuf;
use std::time::Duration;

use tlapm_logic::Leaf;
use tokio::process::Command;

use crate::isabelle::lemma::is_expressible;
use crate::process::{self, Finished};
use crate::program::Program;
use crate::{
    Attempt, Certificate, CertificateKind, Proof, Prover, ProverId, Slice, Unavailable, Verdict,
};
use input::{Input, input};

/// The efforts of the slices in milliseconds. Their time limits are about 2 and 10 seconds.
const EFFORTS: [u64; 2] = [250, 2250];

/// Zenon's exit codes for a search that ended, and for one that reached its memory limit.
const NO_PROOF: [i32; 2] = [12, 13];

pub struct Zenon {
    program: Program,
}

impl Default for Zenon {
    fn default() -> Zenon {
        Zenon::new(None)
    }
}

impl Zenon {
    /// Uses this executable, or else the one that discovery finds.
    pub fn new(executable: Option<PathBuf>) -> Zenon {
        Zenon { program: Program::new(ProverId::Zenon, executable, "-v") }
    }
}

#[async_trait::async_trait]
impl Prover for Zenon {
    fn id(&self) -> ProverId {
        ProverId::Zenon
    }

    async fn version(&self) -> Result<String, Unavailable> {
        let line = &self.program.located().await?.version;
        Ok(line.trim_start_matches("zenon version ").to_owned())
    }

    fn slices(&self, leaf: &Leaf) -> Vec<Slice> {
        let slice = |effort| Slice { strategy: "tla", effort: Duration::from_millis(effort) };
        if is_expressible(leaf) { EFFORTS.map(slice).into() } else { Vec::new() }
    }

    async fn prove(&self, leaf: &Leaf, attempt: &Attempt) -> Verdict {
        let Some(input) = input(leaf) else { return Verdict::GaveUp(None) };
        let mut command = match self.program.located().await {
            Ok(located) => Command::new(&located.path),
            Err(unavailable) => return Verdict::Broken(unavailable.to_string()),
        };
        command.args(["-p0", "-w", "-x", "tla", "-oisar", "-max-time", "1d", "-"]);
        let running = process::run(&mut command, input.text.as_bytes());
        match tokio::time::timeout(attempt.time_limit, running).await {
            Ok(Ok(finished)) => verdict(&finished, &input),
            Ok(Err(fault)) => Verdict::Broken(fault.to_string()),
            Err(_) => Verdict::TimedOut,
        }
    }

    fn input(&self, leaf: &Leaf) -> Option<String> {
        input(leaf).map(|input| input.text)
    }
}

fn verdict(finished: &Finished, input: &Input) -> Verdict {
    let Finished { status, output, errors } = finished;
    if let Some(printed) = whole_proof(output).filter(|_| status.success() && errors.is_empty()) {
        let certificate = certificate::certificate(printed, &input.strings)
            .map(|text| Certificate { kind: CertificateKind::Isar, bytes: text.into() });
        let used_facts = Some(certificate::used_facts(printed));
        return Verdict::Proved(Proof { certificate, used_facts });
    }
    if status.code().is_some_and(|code| NO_PROOF.contains(&code)) && output.contains("NO-PROOF") {
        return Verdict::GaveUp(None);
    }
    let last_words = errors.lines().next_back().unwrap_or("no proof and no message");
    Verdict::Broken(format!("it ended with {status}: {last_words}"))
}

fn whole_proof(output: &str) -> Option<&str> {
    let announced = output.trim().strip_prefix("(* PROOF-FOUND *)")?.trim_start();
    announced.strip_prefix("(* BEGIN-PROOF *)")?.strip_suffix("(* END-PROOF *)")
}
