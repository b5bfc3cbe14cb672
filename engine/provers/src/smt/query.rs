//! From a leaf to the text of its assertions.

use tlapm_logic::{Leaf, Logic, Term};

use super::solver::Solver;
use super::strategy::Strategy;
use super::{encode, print, rules};
use crate::schema;

/// The most nodes that a leaf may have, a shared subterm counting each time it occurs.
const MAX_SIZE: u64 = 500_000;

/// The encoder recurses over terms, which can be thousands deep. Only what is used is mapped.
const STACK_BYTES: usize = 256 << 20;

/// The declarations and assertions, or nothing if the leaf is not for a solver.
fn assertions(leaf: &Leaf, solver: Solver, strategy: &Strategy) -> Option<String> {
    let size: u64 = leaf.formulas().map(|formula| u64::from(formula.size())).sum();
    if leaf.logic() != Logic::FirstOrder || size > MAX_SIZE {
        return None;
    }
    let instances = schema::instances(leaf).into_iter().map(|instance| instance.formula);
    let facts = leaf.facts().iter().filter(|fact| !schema::is_schema(fact)).cloned();
    let goal = strategy.induction.then(|| rules::by_induction(leaf.goal())).flatten();
    let denied_goal = goal.as_ref().unwrap_or(leaf.goal()).negated();
    let formulas: Vec<Term> = facts.chain(instances).chain([denied_goal]).collect();
    let (exprs, assertions) = encode::encode(&formulas, strategy.encoding)?;
    Some(print::script(&exprs, &assertions, (solver == Solver::Z3).then_some(strategy.weights)))
}

/// Encodes on a thread of its own, and hands the result to `deliver`.
pub(super) fn start(
    leaf: &Leaf,
    solver: Solver,
    strategy: Strategy,
    deliver: impl FnOnce(Option<String>) + Send + 'static,
) -> std::io::Result<()> {
    let leaf = leaf.clone();
    let thread = std::thread::Builder::new().name("smt encoder".to_owned()).stack_size(STACK_BYTES);
    thread.spawn(move || deliver(assertions(&leaf, solver, &strategy))).map(drop)
}
