//! From obligations to steps, theorems, and the theorems that cite those.

use rustc_hash::FxHashSet;

use super::{Citation, Report, Status, Theorem, TheoremId};

impl Report {
    /// Brings the statuses of steps and theorems up to date with those of the obligations.
    pub fn roll_up(&mut self) {
        self.modules.iter_mut().flat_map(|module| &mut module.theorems).for_each(roll_up_steps);
        for id in self.cited_first(self.theorems().map(|(id, _)| id)) {
            self.add_conditions(id);
        }
    }

    /// The theorem and all that it rests on, each after those that it cites.
    pub fn foundations(&self, id: TheoremId) -> Vec<TheoremId> {
        self.cited_first([id])
    }

    fn add_conditions(&mut self, id: TheoremId) {
        if self[id].status != Status::Proved {
            return;
        }
        let (mut rests_on, mut is_conditional) = (Vec::new(), false);
        for citation in &self[id].cites {
            match *citation {
                Citation::Theorem(cited) if self[cited].status == Status::Proved => continue,
                Citation::Theorem(cited) if self[cited].status == Status::Conditional => {
                    rests_on.extend(&self[cited].rests_on);
                }
                Citation::Theorem(cited) => rests_on.push(cited),
                Citation::Unexamined(_) => {}
                Citation::Assumption { .. } | Citation::Library { .. } => continue,
            }
            is_conditional = true;
        }
        if is_conditional {
            rests_on.sort_unstable();
            rests_on.dedup();
            self[id].status = Status::Conditional;
            self[id].rests_on = rests_on;
        }
    }

    /// Not recursive, as a chain of citations can be as long as a module.
    fn cited_first(&self, roots: impl IntoIterator<Item = TheoremId>) -> Vec<TheoremId> {
        let (mut order, mut seen, mut path) = (Vec::new(), FxHashSet::default(), Vec::new());
        for root in roots {
            if seen.insert(root) {
                path.push((root, self[root].cites.iter()));
            }
            while let Some((id, citations)) = path.last_mut() {
                match citations.next() {
                    Some(&Citation::Theorem(cited)) if seen.insert(cited) => {
                        path.push((cited, self[cited].cites.iter()));
                    }
                    Some(_) => {}
                    None => {
                        order.push(*id);
                        path.pop();
                    }
                }
            }
        }
        order
    }
}

fn roll_up_steps(theorem: &mut Theorem) {
    let steps = &mut theorem.steps;
    for step in steps.iter_mut() {
        step.status = match step.gap {
            _ if step.is_damaged => Status::Failed,
            Some(_) => Status::Omitted,
            None => Status::Proved,
        };
    }
    for obligation in &theorem.obligations {
        let step = &mut steps[obligation.step];
        step.status = step.status.max(obligation.status);
    }
    for place in (0..steps.len()).rev() {
        if let Some(parent) = steps[place].parent {
            steps[parent].status = steps[parent].status.max(steps[place].status);
        }
    }
    theorem.status = steps[0].status;
    theorem.rests_on.clear();
}
