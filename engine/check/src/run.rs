//! One check, from the look-up to the report.

use rustc_hash::FxHashMap;
use tlapm_store::Key;
use tokio::sync::mpsc::{self, UnboundedReceiver};

use crate::hint::{self, FactList};
use crate::report::{Attempt, ObligationId, Status};
use crate::schedule::Scheduler;
use crate::task::Task;
use crate::{Checker, Control, Event, Mode, Report};

/// A check whose leaves have been derived and looked up. It holds nothing of the workspace.
pub struct Run {
    pub(crate) checker: Checker,
    pub(crate) mode: Mode,
    pub(crate) report: Report,
    /// In the order of their ids.
    pub(crate) tasks: Vec<Task>,
    /// The stored lists for the goals of the tasks that were open.
    pub(crate) fact_lists: FxHashMap<Key, Vec<FactList>>,
    /// The lists of this run's proofs, which the store does not have yet.
    pub(crate) new_fact_lists: FxHashMap<Key, Vec<FactList>>,
    control: Control,
    pub(crate) stops: UnboundedReceiver<ObligationId>,
}

impl Run {
    pub(crate) fn new(checker: Checker, mode: Mode, report: Report, tasks: Vec<Task>) -> Run {
        let (sender, stops) = mpsc::unbounded_channel();
        let (fact_lists, new_fact_lists) = Default::default();
        let control = Control(sender);
        Run { checker, mode, report, tasks, fact_lists, new_fact_lists, control, stops }
    }

    /// The report as it stands. After a cancelled [`Run::prove`], only its obligations are up to date.
    pub fn report(&self) -> &Report {
        &self.report
    }

    pub fn control(&self) -> Control {
        self.control.clone()
    }

    /// The obligations that [`Run::prove`] has yet to settle.
    pub fn pending(&self) -> impl Iterator<Item = ObligationId> {
        self.tasks.iter().filter(|task| self.is_pending(task)).map(|task| task.id)
    }

    /// Lets a pending obligation fail as it did in an earlier run, so that it is not tried again.
    pub fn keep_failure(&mut self, id: ObligationId, attempts: Vec<Attempt>) {
        let obligation = &mut self.report[id];
        if obligation.status == Status::Unchecked {
            obligation.status = Status::Failed;
            obligation.attempts = attempts;
        }
    }

    /// Sends the pending obligations to the provers, and records each result as it arrives.
    ///
    /// Dropping the future stops the provers. What was settled stays so, and a second call goes on
    /// with the rest.
    pub async fn prove(&mut self, mut observer: impl FnMut(&Report, Event) + Send) {
        Scheduler::new(self, &mut observer).run().await;
        self.save_fact_lists();
        self.report.roll_up();
    }

    /// Commits to the store all that the run has learnt.
    pub fn finish(mut self) -> Report {
        self.save_fact_lists();
        for (module, keys) in self.report.modules.iter().zip(self.used_keys()) {
            self.checker.store().record_use(&module.name, keys);
        }
        self.checker.store().flush();
        self.report.roll_up();
        std::mem::take(&mut self.report)
    }

    pub(crate) fn is_open(&self, task: &Task) -> bool {
        self.report[task.id].status != Status::Proved
    }

    pub(crate) fn is_pending(&self, task: &Task) -> bool {
        task.is_wanted && self.report[task.id].status == Status::Unchecked
    }

    /// For each module, the keys of the proofs and hints that its proved obligations have.
    pub(crate) fn used_keys(&self) -> Vec<Vec<Key>> {
        let mut keys = vec![Vec::new(); self.report.modules.len()];
        for task in &self.tasks {
            if let Some(proof) = &self.report[task.id].proof {
                let winner = hint::step_key(&self.report, task.id);
                let used = [proof.leaf.fingerprint().0, task.goal_key, winner];
                keys[task.id.theorem.module].extend(used);
            }
        }
        keys
    }

    fn save_fact_lists(&mut self) {
        for (key, mut lists) in self.new_fact_lists.drain() {
            let known = self.fact_lists.entry(key).or_default();
            self.checker.store().record_hints(key, lists.iter().map(FactList::encode).collect());
            lists.append(known);
            *known = lists;
        }
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        self.save_fact_lists();
    }
}
