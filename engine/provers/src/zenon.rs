//! Zenon with its TLA+ extension: one process for each attempt.
//!
//! Zenon is not trusted: version 0.8.4 proves `{1} \subseteq {} \cap {1}`. So what it finds is a
//! proof only once Isabelle has accepted it, and our translation for it need not be right either.

mod certificate;
mod input;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use tlapm_logic::{Leaf, Name};
use tokio::process::Command;

use crate::isabelle::lemma::is_expressible;
use crate::isabelle::{Answer, Isabelle, Lemma};
use crate::process::{self, Finished};
use crate::program::Program;
use crate::{
    Attempt, Certificate, CertificateKind, Proof, Prover, ProverId, Slice, Unavailable, Verdict,
};
use input::input;

/// The efforts of the slices in milliseconds. Their time limits are about 2 and 10 seconds.
const EFFORTS: [u64; 2] = [250, 2250];

/// Zenon's exit codes for a search that ended, and for one that reached its memory limit.
const NO_PROOF: [i32; 2] = [12, 13];

/// The least time that Isabelle gets for a proof, which can take longer to check than to find.
const CHECK_LIMIT: Duration = Duration::from_secs(10);

pub struct Zenon {
    program: Program,
    checker: Arc<Isabelle>,
}

impl Default for Zenon {
    fn default() -> Zenon {
        Zenon::new(None, Arc::default())
    }
}

impl Zenon {
    /// Uses this executable, or else the one that discovery finds.
    pub fn new(executable: Option<PathBuf>, checker: Arc<Isabelle>) -> Zenon {
        Zenon { program: Program::new(ProverId::Zenon, executable, "-v", version_in), checker }
    }

    async fn checked(
        &self,
        leaf: &Leaf,
        printed: &str,
        strings: &[Name],
        limit: Duration,
    ) -> Verdict {
        let Some((lemma, proof)) =
            Lemma::of_leaf(leaf).zip(certificate::certificate(printed, strings))
        else {
            return Verdict::GaveUp(Some("its proof has a gap".to_owned()));
        };
        match self.checker.theory().check(&lemma, &proof, limit.max(CHECK_LIMIT)).await {
            Answer::Accepted => Verdict::Proved(Proof {
                certificate: Some(Certificate { kind: CertificateKind::Isar, bytes: proof.into() }),
                used_facts: Some(certificate::used_facts(printed)),
            }),
            Answer::Rejected(_) => Verdict::GaveUp(Some("Isabelle rejected its proof".to_owned())),
            Answer::TimedOut => Verdict::TimedOut,
            Answer::Broken(why) => {
                Verdict::Broken(format!("Isabelle did not check its proof: {why}"))
            }
        }
    }
}

#[async_trait::async_trait]
impl Prover for Zenon {
    fn id(&self) -> ProverId {
        ProverId::Zenon
    }

    async fn version(&self) -> Result<String, Unavailable> {
        let located = self.program.located().await?;
        let needed = |why| format!("zenon needs Isabelle to check its proofs: {why}");
        self.checker.release().await.map_err(|unavailable| match unavailable {
            Unavailable::Absent(why) => Unavailable::Absent(needed(why)),
            Unavailable::Broken(why) => Unavailable::Broken(needed(why)),
        })?;
        Ok(located.version.clone())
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
        let finished = match tokio::time::timeout(attempt.time_limit, running).await {
            Ok(Ok(finished)) => finished,
            Ok(Err(fault)) => return Verdict::Broken(fault.to_string()),
            Err(_) => return Verdict::TimedOut,
        };
        match printed_proof(&finished) {
            Ok(printed) => self.checked(leaf, printed, &input.strings, attempt.time_limit).await,
            Err(verdict) => verdict,
        }
    }

    fn input(&self, leaf: &Leaf) -> Option<String> {
        input(leaf).map(|input| input.text)
    }
}

fn version_in(banner: &str) -> Option<&str> {
    Some(banner.lines().next()?.trim_start_matches("zenon version "))
}

/// The proof, or the verdict on a run that gave none.
fn printed_proof(finished: &Finished) -> Result<&str, Verdict> {
    let Finished { status, output, errors } = finished;
    if let Some(printed) = whole_proof(output).filter(|_| status.success() && errors.is_empty()) {
        return Ok(printed);
    }
    if status.code().is_some_and(|code| NO_PROOF.contains(&code)) && output.contains("NO-PROOF") {
        return Err(Verdict::GaveUp(None));
    }
    let last_words = errors.lines().next_back().unwrap_or("no proof and no message");
    Err(Verdict::Broken(format!("it ended with {status}: {last_words}")))
}

fn whole_proof(output: &str) -> Option<&str> {
    let announced = output.trim().strip_prefix("(* PROOF-FOUND *)")?.trim_start();
    announced.strip_prefix("(* BEGIN-PROOF *)")?.strip_suffix("(* END-PROOF *)")
}
