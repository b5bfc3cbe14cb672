//! Chooses the terms whose presence makes the solver instantiate a quantifier.
//! A choice here can lose a proof or waste time, but cannot make one wrong.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expr::{Expr, Exprs, Node};

/// The most variables that may each be matched with any term of some common form.
const MAX_WEAK_TERMS: usize = 2;

/// The most triggers of several terms for one quantifier.
const MAX_COMBINATIONS: usize = 6;

/// Above this many terms in a body, the quadratic search for matching loops is skipped.
const MAX_LOOP_SEARCH: usize = 2_000;

/// How many instances the triggers are to find.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// Those that speak of terms already there.
    Precise,
    /// Also those that combine such terms, or lead on without end.
    Eager,
    /// For a lone variable, also every integer and every function.
    Exhaustive,
}

#[derive(Default)]
pub(super) struct Choice {
    pub(super) triggers: Vec<Vec<Expr>>,
    /// Whether an instance can make a term that triggers another, without end.
    pub(super) loops: bool,
    /// Whether it takes any combination of several terms of some common form.
    pub(super) is_indiscriminate: bool,
}

#[derive(Clone, Copy)]
struct Candidate {
    term: Expr,
    /// A bit for each of the quantifier's variables that occurs.
    covers: u64,
    loops: bool,
    is_weak: bool,
}

/// `last_resorts` are terms outside the body that may serve for an otherwise unmatched variable.
/// `guards` say where the variables range; a few of them together are always a trigger.
pub(super) fn choose(
    exprs: &Exprs,
    variables: &[Expr],
    body: Expr,
    last_resorts: &[Expr],
    guards: &[Expr],
    reach: Reach,
) -> Choice {
    if variables.is_empty() || variables.len() >= 64 {
        return Choice::default();
    }
    let search = Search { exprs, variables };
    let all = (1 << variables.len()) - 1;
    let candidates = search.candidates(body, last_resorts);
    let mut chosen: Vec<Vec<Candidate>> = Vec::new();
    let tiers: [fn(&Candidate) -> bool; 3] =
        [|term| !term.loops && !term.is_weak, |term| !term.is_weak, |_| true];
    for (tier, admits) in tiers.into_iter().enumerate() {
        let is_wanted = match tier {
            1 => reach >= Reach::Eager,
            _ => reach == Reach::Exhaustive && variables.len() == 1,
        };
        if !(chosen.is_empty() || is_wanted) {
            break;
        }
        let admitted = search.smallest(candidates.iter().copied().filter(admits).collect());
        let (whole, partial): (Vec<_>, Vec<_>) = admitted.iter().partition(|c| c.covers == all);
        if whole.is_empty() || reach >= Reach::Eager {
            chosen.extend(search.combinations(&partial, all));
        }
        chosen.extend(whole.into_iter().map(|term| vec![term]));
    }
    if variables.len() == 2 {
        let is_guard = |candidate: &Candidate| guards.contains(&candidate.term) && !candidate.loops;
        let guards: Vec<Candidate> = candidates.iter().copied().filter(is_guard).collect();
        chosen.extend(search.combinations(&guards, all));
    }
    let weak_terms = |terms: &Vec<Candidate>| terms.iter().filter(|term| term.is_weak).count();
    let is_indiscriminate = chosen.iter().any(|terms| weak_terms(terms) > 1);
    chosen.retain(|terms| weak_terms(terms) <= MAX_WEAK_TERMS);
    let loops = chosen.iter().flatten().any(|term| term.loops);

    let mut triggers: Vec<Vec<Expr>> = Vec::new();
    for trigger in chosen {
        let mut terms: Vec<Expr> = trigger.iter().map(|candidate| candidate.term).collect();
        terms.sort_unstable();
        if !triggers.contains(&terms) {
            triggers.push(terms);
        }
    }
    Choice { triggers, loops, is_indiscriminate }
}

/// Whether solvers accept the expression in a trigger: it has no connective and no `ite`.
pub(super) fn is_plain(exprs: &Exprs, expr: Expr) -> bool {
    match exprs.node(expr) {
        Node::Apply(_, args) | Node::Builtin("+" | "-" | "*", args) => {
            args.iter().all(|&arg| is_plain(exprs, arg))
        }
        Node::Numeral(_) | Node::Variable { .. } => true,
        _ => false,
    }
}

/// Like [`is_plain`], but a ground part may be anything, since it can be given a name.
pub(super) fn can_match(exprs: &Exprs, expr: Expr) -> bool {
    match exprs.node(expr) {
        _ if exprs.is_ground(expr) => true,
        Node::Apply(_, args) | Node::Builtin("+" | "-" | "*", args) => {
            args.iter().all(|&arg| can_match(exprs, arg))
        }
        node => matches!(node, Node::Variable { .. }),
    }
}

struct Search<'a> {
    exprs: &'a Exprs,
    variables: &'a [Expr],
}

impl Search<'_> {
    fn candidates(&self, body: Expr, last_resorts: &[Expr]) -> Vec<Candidate> {
        let (mut applications, mut seen) = (Vec::new(), FxHashSet::default());
        self.collect(body, &mut seen, &mut applications);
        let in_body = applications.len();
        last_resorts.iter().for_each(|&term| self.collect(term, &mut seen, &mut applications));
        let made = &applications[..in_body.min(MAX_LOOP_SEARCH)];
        let innermost = self.variables.iter().max();
        (applications.iter().copied())
            .filter(|&term| self.covers(term) != 0 && self.exprs.free(term).last() <= innermost)
            .filter(|&term| can_match(self.exprs, term))
            .map(|term| Candidate {
                term,
                covers: self.covers(term),
                loops: made.iter().any(|&other| self.feeds(other, term)),
                is_weak: self.is_common(term) || self.computes(term),
            })
            .collect()
    }

    fn collect(&self, expr: Expr, seen: &mut FxHashSet<Expr>, applications: &mut Vec<Expr>) {
        if self.exprs.is_ground(expr) || !seen.insert(expr) {
            return;
        }
        let node = self.exprs.node(expr);
        if matches!(node, Node::Apply(..)) {
            applications.push(expr);
        }
        node.children().iter().for_each(|&child| self.collect(child, seen, applications));
    }

    fn covers(&self, expr: Expr) -> u64 {
        let free = self.exprs.free(expr);
        let bits = self.variables.iter().enumerate();
        bits.filter(|(_, variable)| free.contains(variable)).map(|(bit, _)| 1 << bit).sum()
    }

    fn is_common(&self, term: Expr) -> bool {
        matches!(self.exprs.node(term), Node::Apply(f, _) if self.exprs.declaration(*f).is_common)
    }

    /// Whether it does arithmetic on a variable, which a solver matches only by luck.
    fn computes(&self, expr: Expr) -> bool {
        let node = self.exprs.node(expr);
        self.covers(expr) != 0
            && (matches!(node, Node::Builtin(..))
                || node.children().iter().any(|&child| self.computes(child)))
    }

    /// Whether each instance makes, in `made`, a new term that matches `pattern`.
    fn feeds(&self, made: Expr, pattern: Expr) -> bool {
        let mut values = FxHashMap::default();
        made != pattern
            && self.matches(pattern, made, &mut values)
            && values.values().any(|&value| self.is_new(value))
    }

    fn is_new(&self, value: Expr) -> bool {
        let innermost = self.variables.iter().max();
        let is_inner_witness = |variable: &Expr| {
            Some(variable) > innermost
                && matches!(self.exprs.node(*variable), Node::Variable { is_witness: true, .. })
        };
        let is_compound = !matches!(self.exprs.node(value), Node::Variable { .. });
        (is_compound && self.covers(value) != 0)
            || self.exprs.free(value).iter().any(is_inner_witness)
    }

    fn matches(&self, pattern: Expr, term: Expr, values: &mut FxHashMap<Expr, Expr>) -> bool {
        if self.variables.contains(&pattern) {
            return *values.entry(pattern).or_insert(term) == term;
        }
        match (self.exprs.node(pattern), self.exprs.node(term)) {
            (Node::Apply(f, patterns), Node::Apply(g, terms)) if f == g => {
                patterns.iter().zip(terms).all(|(&p, &t)| self.matches(p, t, values))
            }
            _ => pattern == term,
        }
    }

    /// Drops a term if a part of it has the same variables: the part matches whenever it does.
    fn smallest(&self, candidates: Vec<Candidate>) -> Vec<Candidate> {
        let eligible: FxHashMap<Expr, &Candidate> =
            candidates.iter().map(|c| (c.term, c)).collect();
        let has_part = |whole: &Candidate| {
            let mut pending = self.exprs.node(whole.term).children().to_vec();
            while let Some(part) = pending.pop() {
                if self.covers(part) == whole.covers {
                    if eligible.get(&part).is_some_and(|part| whole.is_weak || !part.is_weak) {
                        return true;
                    }
                    pending.extend(self.exprs.node(part).children());
                }
            }
            false
        };
        candidates.iter().copied().filter(|candidate| !has_part(candidate)).collect()
    }

    /// Sets of terms that together have all the variables, each grown from a different one.
    fn combinations(&self, candidates: &[Candidate], all: u64) -> Vec<Vec<Candidate>> {
        let mut seeds = candidates.to_vec();
        seeds.sort_by_key(|seed| (seed.is_weak, seed.loops, seed.covers.count_zeros()));
        let mut found: Vec<Vec<Candidate>> = Vec::new();
        for &seed in &seeds {
            let is_used = found.iter().flatten().any(|used| used.term == seed.term);
            if found.len() < MAX_COMBINATIONS && !is_used {
                found.extend(self.complete(seed, &seeds, all));
            }
        }
        found
    }

    fn complete(&self, seed: Candidate, others: &[Candidate], all: u64) -> Option<Vec<Candidate>> {
        let (mut terms, mut missing) = (vec![seed], all & !seed.covers);
        while missing != 0 {
            let helpful = others.iter().filter(|other| other.covers & missing != 0);
            let best = *helpful.min_by_key(|other| {
                let is_alike = self.matches(seed.term, other.term, &mut FxHashMap::default());
                (other.is_weak, other.loops, (other.covers & missing).count_zeros(), !is_alike)
            })?;
            missing &= !best.covers;
            terms.push(best);
        }
        // A later term may have all the variables of the seed.
        if terms.len() > 1
            && terms[1..].iter().fold(0, |covered, term| covered | term.covers) == all
        {
            terms.remove(0);
        }
        Some(terms)
    }
}
