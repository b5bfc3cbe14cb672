//! The provers `z3` and `cvc5`: one encoding, given to children that are kept alive.
//! `docs/smt.md` explains the encoding and why it is sound.

mod axioms;
mod encode;
#[cfg(test)]
mod evaluation_tests;
mod expr;
mod guess;
mod kinds;
mod notation;
mod print;
mod query;
mod rules;
mod solver;
mod strategy;
mod template;
mod trigger;

use std::path::Path;

use tlapm_logic::Leaf;
use tokio::sync::oneshot;

use crate::process::{Child, Fault, Pool};
use crate::program::Program;
use crate::{Attempt, Prover, ProverId, Slice, Unavailable, Verdict};
use solver::Solver;

/// What the solver is told to print after its answer.
const END: &str = "end-of-answer";

/// An SMT solver.
pub struct Smt {
    solver: Solver,
    program: Program,
    children: Pool<Child>,
}

impl Smt {
    pub fn z3() -> Smt {
        Smt::new(Solver::Z3)
    }

    pub fn cvc5() -> Smt {
        Smt::new(Solver::Cvc5)
    }

    fn new(solver: Solver) -> Smt {
        let program = Program::new(solver.id(), None, "--version", solver::version_in);
        Smt { solver, program, children: Pool::default() }
    }

    async fn attempt(&self, leaf: &Leaf, attempt: &Attempt) -> Result<Verdict, String> {
        let located = self.program.located().await.map_err(|reason| reason.to_string())?;
        let strategies = self.solver.strategies();
        let strategy = (strategies.iter().find(|known| known.slice.strategy == attempt.strategy))
            .ok_or_else(|| format!("there is no strategy `{}`", attempt.strategy))?;
        let (sender, receiver) = oneshot::channel();
        query::start(leaf, self.solver, *strategy, |text| _ = sender.send(text))
            .map_err(|error| error.to_string())?;
        let Some(assertions) = receiver.await.map_err(|_| "the encoder failed")? else {
            return Ok(Verdict::GaveUp(Some("the obligation is too large to encode".to_owned())));
        };
        let query = self.solver.query(strategy, attempt, &assertions);
        self.ask(&located.path, query).await.map_err(|fault| fault.to_string())
    }

    async fn ask(&self, path: &Path, mut query: String) -> Result<Verdict, Fault> {
        let mut idle = std::iter::from_fn(|| self.children.take());
        let mut child = match idle.find_map(|mut child| child.is_running().then_some(child)) {
            Some(child) => child,
            None => Child::spawn(&mut self.solver.command(path))?,
        };
        // `push` and `pop` are cheaper, but leave traces that steer the next search.
        query.push_str(&format!("(echo \"{END}\")\n(reset)\n"));
        let answer = child.exchange(query.as_bytes(), &self.solver.echoed(END)).await?;
        let verdict = solver::verdict(&answer);
        if !matches!(verdict, Verdict::Broken(_)) {
            self.children.put(child);
        }
        Ok(verdict)
    }
}

#[async_trait::async_trait]
impl Prover for Smt {
    fn id(&self) -> ProverId {
        self.solver.id()
    }

    async fn version(&self) -> Result<String, Unavailable> {
        Ok(self.program.located().await?.version.clone())
    }

    fn slices(&self, _leaf: &Leaf) -> Vec<Slice> {
        self.solver.strategies().iter().map(|strategy| strategy.slice).collect()
    }

    async fn prove(&self, leaf: &Leaf, attempt: &Attempt) -> Verdict {
        match tokio::time::timeout(attempt.time_limit, self.attempt(leaf, attempt)).await {
            Ok(result) => result.unwrap_or_else(Verdict::Broken),
            Err(_) => Verdict::TimedOut,
        }
    }

    fn input(&self, leaf: &Leaf) -> Option<String> {
        let strategy = self.solver.strategies()[0];
        let (sender, receiver) = std::sync::mpsc::channel();
        query::start(leaf, self.solver, strategy, move |text| _ = sender.send(text)).ok()?;
        let assertions = receiver.recv().ok()??;
        Some(self.solver.query(&strategy, &Attempt::new(strategy.slice), &assertions))
    }
}
