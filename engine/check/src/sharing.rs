//! Results that travel: what a run asks of a team's remote, what it gives back, and how a
//! certificate from outside is replayed.

use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tlapm_logic::Leaf;
use tlapm_provers::ProverId;
use tlapm_store::{Certificate, Error, Exchange, Intake, Key, Output, Remote};

use crate::{Checker, Run, hint};

/// A remote, and the account of what has been exchanged with it. Its faults never stop a check.
pub struct Team {
    remote: Remote,
    exchange: Exchange,
    account: Mutex<Account>,
}

#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Account {
    pub pulled: Intake,
    pub pushed: Output,
    /// What ended a push.
    pub push_fault: Option<Error>,
}

impl Checker {
    /// The gate through which results enter and leave this checker's store.
    pub fn exchange(&self) -> Exchange {
        Exchange::new(self.store().clone(), self.policy().clone(), replay)
    }
}

/// The leaf travels with its certificate, and is ours if our own fingerprint of it is the one asked
/// for: that is the same assumption on which every look-up rests.
fn replay(fingerprint: &Key, prover: &str, certificate: &Certificate) -> bool {
    let leaf = || Leaf::from_bytes(certificate.leaf.as_deref()?);
    // A trace under another name would pass for that prover's word, or be run as Isar.
    prover == ProverId::Tableau.name()
        && certificate.kind == "trace"
        && leaf().is_some_and(|leaf| {
            leaf.fingerprint().0 == *fingerprint
                && tlapm_kernel::replay(&leaf, &certificate.bytes).is_ok()
        })
}

impl Team {
    pub fn new(remote: Remote, exchange: Exchange) -> Team {
        Team { remote, exchange, account: Mutex::default() }
    }

    pub fn remote(&self) -> &Remote {
        &self.remote
    }

    /// What has happened since the last call.
    pub fn take_account(&self) -> Account {
        std::mem::take(&mut self.account())
    }

    /// Takes in every result on the remote, whatever its module.
    pub fn pull_everything(&self) {
        let intake = self.remote.pull_everything(&self.exchange);
        self.account().pulled.add(intake);
    }

    /// Uploads what the store holds under each module's keys, and stops at the first fault.
    pub fn push(&self, modules: &[(String, Vec<Key>)]) {
        for (module, keys) in modules.iter().filter(|(_, keys)| !keys.is_empty()) {
            match self.remote.push(&self.exchange, module, keys) {
                Ok(output) => self.account().pushed.add(output),
                Err(fault) => return self.account().push_fault = Some(fault),
            }
        }
    }

    fn account(&self) -> MutexGuard<'_, Account> {
        self.account.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Team {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Team").field(&self.remote.name()).finish()
    }
}

impl Run {
    /// Each module's name, with the keys of the proofs and hints that its proved obligations have.
    pub fn keys_by_module(&self) -> Vec<(String, Vec<Key>)> {
        self.report.modules.iter().map(|module| module.name.clone()).zip(self.used_keys()).collect()
    }

    /// Asks the team for what [`Run::look_up`] left open.
    ///
    /// A teammate may have proved a restriction of a leaf, or an alternative to it, which only their
    /// hints reveal. So the first round brings the hints, and the second the proofs that they lead to.
    pub(crate) fn pull(&mut self, team: &Team, look_up: impl Fn(&mut Run)) {
        let pull = |module: &crate::report::Module| team.remote.pull(&team.exchange, &module.name);
        let mut pulls: Vec<_> = self.report.modules.iter().map(pull).collect();
        for _ in 0..2 {
            let mut has_gained = false;
            for (pull, keys) in pulls.iter_mut().zip(self.missing_keys()) {
                if team.remote.is_given_up() {
                    break;
                }
                let intake = pull.fetch(&keys);
                has_gained |= intake.accepted() + intake.known + intake.hints > 0;
                team.account().pulled.add(intake);
            }
            if !has_gained {
                return;
            }
            look_up(self);
        }
    }

    /// For each module, every key under which the store could hold something for an open obligation.
    fn missing_keys(&self) -> Vec<Vec<Key>> {
        let mut keys = vec![Vec::new(); self.report.modules.len()];
        for task in self.tasks.iter().filter(|task| self.is_open(task) && !task.ignores_store) {
            keys[task.id.theorem.module]
                .extend([task.goal_key, hint::step_key(&self.report, task.id)]);
        }
        for (obligation, fingerprint) in self.sought_leaves() {
            keys[obligation.theorem.module].push(fingerprint);
        }
        keys
    }
}
