//! The search for a behaviour: a path of steps that ends in a fair loop.
//!
//! The path is extended until it meets the eventuality that has waited longest. Where that cannot
//! be done the last state is *dead*: no behaviour meets its obligations. Steps into it are then
//! forbidden and the path backs up. There are finitely many states, so either the path comes
//! round or the first state dies.

use batsat::Lit;

use super::formula::{Id, Problem};
use super::steps::{Answer, Budget, State, Step, Steps, Stopped, is_subset};
use super::trace::Lasso;

pub(super) fn behaviour(problem: &Problem, budget: Budget) -> Result<Option<Lasso>, Stopped> {
    let mut steps = Steps::new(problem, budget);
    let mut path = Path { initial: &problem.initial, steps: Vec::new() };
    loop {
        let state = path.state(path.steps.len());
        let progress = match (steps.from(state, &[])?, path.longest_postponed()) {
            (Answer::Blocked(core), _) => Progress::Dead(vec![core]),
            (Answer::Step(step), Some(waiting)) if step.postponed.contains(&waiting) => {
                Fulfilment::new(&mut steps, waiting).search(state)?
            }
            (Answer::Step(step), _) => Progress::Steps(vec![step]),
        };
        match progress {
            Progress::Steps(new) => {
                path.steps.extend(new);
                if let Some(loop_start) = path.fair_loop() {
                    let states = path.steps.into_iter().map(|step| step.literals).collect();
                    return Ok(Some(Lasso { states, loop_start }));
                }
            }
            Progress::Dead(cores) => {
                cores.iter().for_each(|core| steps.forbid(core, &[]));
                if !path.back_out_of(&cores) {
                    return Ok(None);
                }
            }
        }
    }
}

enum Progress {
    Steps(Vec<Step>),
    /// Every state that includes one of these is dead, and the last state of the path does.
    Dead(Vec<State>),
}

struct Path<'a> {
    initial: &'a [Id],
    steps: Vec<Step>,
}

impl Path<'_> {
    /// The state after `position` steps.
    fn state(&self, position: usize) -> &[Id] {
        position.checked_sub(1).map_or(self.initial, |last| &self.steps[last].next)
    }

    fn longest_postponed(&self) -> Option<Id> {
        let wait =
            |id: &Id| self.steps.iter().rev().take_while(|it| it.postponed.contains(id)).count();
        self.steps.last()?.postponed.iter().copied().max_by_key(wait)
    }

    /// A position from which the steps can be repeated for ever: its state owes all that the last
    /// one does, and no eventuality is postponed all the way round.
    fn fair_loop(&self) -> Option<usize> {
        let last = self.steps.last()?;
        let mut starved = last.postponed.clone();
        (0..self.steps.len()).rev().find(|&start| {
            starved.retain(|id| self.steps[start].postponed.contains(id));
            starved.is_empty() && is_subset(&last.next, self.state(start))
        })
    }

    /// Takes back the steps from the one into the first dead state. False if none leads there.
    fn back_out_of(&mut self, dead: &[State]) -> bool {
        let is_dead = |&at: &usize| dead.iter().any(|core| is_subset(core, self.state(at)));
        let first_dead = (0..=self.steps.len()).find(is_dead).expect("the last state is dead");
        self.steps.truncate(first_dead.saturating_sub(1));
        first_dead > 0
    }
}

/// The search for a step that does not postpone one eventuality, by frames in the manner of IC3.
struct Fulfilment<'s, 'p> {
    steps: &'s mut Steps<'p>,
    eventuality: Id,
    postponed: Lit,
    /// A state that includes a core of frame `n` postpones in its next `n + 1` steps: it does in
    /// the first, which for `n > 0` leads into a core of frame `n - 1` or of a later one.
    frames: Vec<Frame>,
}

struct Frame {
    cores: Vec<State>,
    /// Forbids postponing into one of the cores.
    switch: Lit,
}

impl<'s, 'p> Fulfilment<'s, 'p> {
    fn new(steps: &'s mut Steps<'p>, eventuality: Id) -> Self {
        let postponed = steps.postponed(eventuality);
        Fulfilment { steps, eventuality, postponed, frames: Vec::new() }
    }

    fn search(mut self, state: &[Id]) -> Result<Progress, Stopped> {
        let progress = loop {
            self.frames.push(Frame { cores: Vec::new(), switch: self.steps.variable() });
            if let Some(steps) = self.descend(state)? {
                break Progress::Steps(steps);
            }
            if let Some(cores) = self.closed_family()? {
                break Progress::Dead(cores);
            }
        };
        self.frames.iter().for_each(|frame| self.steps.require(vec![!frame.switch]));
        Ok(progress)
    }

    /// What a step must do to show that its state does not belong in frame `level`.
    fn escape(&self, level: usize) -> Vec<Lit> {
        match level.checked_sub(1) {
            None => vec![!self.postponed],
            Some(below) => self.frames[below..].iter().map(|frame| frame.switch).collect(),
        }
    }

    fn record(&mut self, core: State, level: usize) {
        self.steps.forbid(&core, &[self.frames[level].switch, self.postponed]);
        for frame in &mut self.frames[..=level] {
            frame.cores.retain(|other| !is_subset(&core, other));
        }
        self.frames[level].cores.push(core);
    }

    /// Finds steps that fulfil the eventuality, or puts `start` in the last frame.
    fn descend(&mut self, start: &[Id]) -> Result<Option<Vec<Step>>, Stopped> {
        let mut taken: Vec<Step> = Vec::new();
        loop {
            let level = self.frames.len() - 1 - taken.len();
            let state = taken.last().map_or(start, |step| &step.next);
            match self.steps.from(state, &self.escape(level))? {
                Answer::Step(step) => {
                    let is_fulfilled = !step.postponed.contains(&self.eventuality);
                    taken.push(step);
                    if is_fulfilled {
                        return Ok(Some(taken));
                    }
                }
                Answer::Blocked(core) => {
                    self.record(core, level);
                    if taken.pop().is_none() {
                        return Ok(None);
                    }
                }
            }
        }
    }

    /// Moves cores to later frames. If a frame empties, the cores after it lead only into each
    /// other, postponing for ever.
    fn closed_family(&mut self) -> Result<Option<Vec<State>>, Stopped> {
        for level in 0..self.frames.len() - 1 {
            for core in self.frames[level].cores.clone() {
                if !self.steps.exists(&core, &self.escape(level + 1))? {
                    self.record(core, level + 1);
                }
            }
            if self.frames[level].cores.is_empty() {
                let later = self.frames[level + 1..].iter();
                return Ok(Some(later.flat_map(|frame| frame.cores.clone()).collect()));
            }
        }
        Ok(None)
    }
}
