//! Isabelle/TLA+: a prover by tactic, and the checker of certificates and structure lemmas.

mod congruence;
pub(crate) mod lemma;
pub(crate) mod notation;
pub(crate) mod screen;
mod session;
mod structure;
mod trace;
mod writer;

use std::path::PathBuf;
use std::time::Duration;

use tlapm_logic::Leaf;
use tokio::sync::OnceCell;

pub use lemma::Lemma;
use session::{Lost, Session};
pub use structure::{Misfit, Move, Structure};
pub use trace::isar_of_trace;

use crate::process::Pool;
use crate::program::Program;
use crate::{
    Attempt, Certificate, CertificateKind, Proof, Prover, ProverId, Slice, Unavailable, Verdict,
};

/// The names and texts of our theories. Lemmas are stated in the last, which imports the others.
pub const THEORIES: &[(&str, &str)] = &[
    ("TLAPM_Operators", include_str!("isabelle/theories/TLAPM_Operators.thy")),
    ("TLAPM_Numerals", include_str!("isabelle/theories/TLAPM_Numerals.thy")),
    ("TLAPM_Laws", include_str!("isabelle/theories/TLAPM_Laws.thy")),
    ("TLAPM_Shapes", include_str!("isabelle/theories/TLAPM_Shapes.thy")),
    ("TLAPM_Rules", include_str!("isabelle/theories/TLAPM_Rules.thy")),
];

/// The version of the statements that we write and of the theories. Raise it when their meaning
/// changes: what Isabelle has accepted is then checked again.
pub const EMBEDDING_VERSION: u32 = 1;

/// The name of each strategy, its method, and its effort in milliseconds.
const STRATEGIES: &[(&str, &str, u64)] = &[
    ("auto", "auto", 500),
    ("blast", "blast", 500),
    ("force", "force", 500),
    ("extensionality", "(auto intro: setEqualI)", 500),
    ("auto", "auto", 7500),
];

pub struct Isabelle {
    program: Program,
    /// Whether the first process could load the logic. If not, no other is tried.
    started: OnceCell<Result<(), Unavailable>>,
    idle: Pool<Session>,
}

/// What became of a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It proves the statement, from no hypothesis and no oracle.
    Accepted,
    Rejected(String),
    TimedOut,
    /// No verdict: Isabelle could not be started, crashed, or answered something else.
    Broken(String),
}

impl Default for Isabelle {
    fn default() -> Isabelle {
        Isabelle::new(None)
    }
}

impl Isabelle {
    /// Uses this `isabelle` command, or else the one that discovery finds.
    pub fn new(launcher: Option<PathBuf>) -> Isabelle {
        let program =
            Program::new(ProverId::Isabelle, launcher, "version", |text| text.lines().next());
        Isabelle { program, started: OnceCell::new(), idle: Pool::default() }
    }

    /// A sequence of lemmas to check, each of which may cite those before it.
    pub fn theory(&self) -> Theory<'_> {
        Theory { isabelle: self, session: None, accepted: Vec::new() }
    }

    /// The version. Unlike [`Prover::version`], this does not see whether the logic loads.
    pub async fn release(&self) -> Result<String, Unavailable> {
        Ok(self.program.located().await?.version.clone())
    }

    /// Makes sure that Isabelle starts and has the TLA+ logic.
    pub async fn start(&self) -> Result<(), Unavailable> {
        let first = async || self.spawn().await.map(|session| self.idle.put(session));
        self.started.get_or_init(first).await.clone()
    }

    async fn spawn(&self) -> Result<Session, Unavailable> {
        let launcher = &self.program.located().await?.path;
        Session::start(launcher).await.map_err(|reason| {
            let launcher = launcher.display();
            Unavailable::Broken(format!("{launcher} did not load the TLA+ logic: {reason}"))
        })
    }

    async fn session(&self) -> Result<Session, Unavailable> {
        self.start().await?;
        while let Some(mut session) = self.idle.take() {
            if session.is_running() {
                return Ok(session);
            }
        }
        self.spawn().await
    }
}

/// Holds one process until it is dropped.
pub struct Theory<'a> {
    isabelle: &'a Isabelle,
    session: Option<Session>,
    accepted: Vec<String>,
}

impl Theory<'_> {
    /// Whether a proof can cite this lemma. Those accepted before a crash are gone.
    pub fn holds(&self, lemma: &Lemma) -> bool {
        self.accepted.contains(&lemma.name)
    }

    /// Proves the leaf's lemma with one of Isabelle's methods.
    pub async fn prove(&mut self, leaf: &Leaf, attempt: &Attempt) -> Verdict {
        let Some(lemma) = Lemma::of_leaf(leaf) else {
            return Verdict::GaveUp(Some("the leaf is too large for Isabelle".to_owned()));
        };
        let proof = lemma.proof_by(&method(attempt));
        match self.check(&lemma, &proof, attempt.time_limit).await {
            Answer::Accepted => {
                let certificate = Certificate { kind: CertificateKind::Isar, bytes: proof.into() };
                Verdict::Proved(Proof { certificate: Some(certificate), used_facts: None })
            }
            // The goal that remains is in generated names, and would tell the user nothing.
            Answer::Rejected(reason) if reason.starts_with("Failed to") => Verdict::GaveUp(None),
            Answer::Rejected(reason) => Verdict::GaveUp(Some(reason)),
            Answer::TimedOut => Verdict::TimedOut,
            Answer::Broken(reason) => Verdict::Broken(reason),
        }
    }

    /// Checks untrusted text as a proof of the lemma.
    pub async fn check(&mut self, lemma: &Lemma, proof: &str, limit: Duration) -> Answer {
        if let Err(reason) = screen::screen(proof) {
            return Answer::Rejected(reason);
        }
        // Both are put back only after an answer, so a fault or a cancellation ends the process.
        let mut accepted = std::mem::take(&mut self.accepted);
        let mut session = match self.session.take() {
            Some(session) => session,
            None => match self.isabelle.session().await {
                Ok(session) => session,
                Err(unavailable) => return Answer::Broken(unavailable.to_string()),
            },
        };
        match session.check(accepted.is_empty(), lemma, proof, limit).await {
            Ok(answer) => {
                accepted.extend((answer == Answer::Accepted).then(|| lemma.name.clone()));
                (self.session, self.accepted) = (Some(session), accepted);
                answer
            }
            Err(Lost::Hung) => Answer::TimedOut,
            Err(Lost::Broken(reason)) => Answer::Broken(reason),
        }
    }
}

impl Drop for Theory<'_> {
    fn drop(&mut self) {
        if let Some(session) = self.session.take() {
            self.isabelle.idle.put(session);
        }
    }
}

#[async_trait::async_trait]
impl Prover for Isabelle {
    fn id(&self) -> ProverId {
        ProverId::Isabelle
    }

    async fn version(&self) -> Result<String, Unavailable> {
        self.start().await?;
        self.release().await
    }

    fn slices(&self, leaf: &Leaf) -> Vec<Slice> {
        let slice =
            |&(strategy, _, effort)| Slice { strategy, effort: Duration::from_millis(effort) };
        if lemma::is_expressible(leaf) {
            STRATEGIES.iter().map(slice).collect()
        } else {
            Vec::new()
        }
    }

    async fn prove(&self, leaf: &Leaf, attempt: &Attempt) -> Verdict {
        self.theory().prove(leaf, attempt).await
    }

    fn input(&self, leaf: &Leaf) -> Option<String> {
        Lemma::of_leaf(leaf).map(|lemma| format!("{lemma}{}\n", lemma.proof_by("auto")))
    }
}

/// What follows `by`: one method, or an initial and a terminal one as in `clarsimp auto?`.
fn method(attempt: &Attempt) -> String {
    let listed = STRATEGIES.iter().find(|(strategy, ..)| *strategy == attempt.strategy);
    let text = attempt.tactic.as_deref().or(listed.map(|&(_, method, _)| method)).unwrap_or("auto");
    let needs_brackets = !text.contains('(') && text.contains([',', ':']);
    if needs_brackets { format!("({text})") } else { text.to_owned() }
}
