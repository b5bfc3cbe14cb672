//! What the solver is told about a term that an operator builds.
//!
//! Axioms are TLA+ formulas, mostly made from the [rules](super::rules), so they can be
//! evaluated in tests. They are made for the term at hand, and only if it occurs.

use tlapm_logic::{Head, Op, Term};

use super::notation::*;
use super::rules;

/// `body` holds for all values of `variables` and all integer values of `integers`.
pub(super) struct Axiom {
    pub(super) variables: Vec<Term>,
    pub(super) integers: Vec<Term>,
    /// The term that the axiom is about is added to each of these that lacks it. If there are
    /// none, they are chosen from the body.
    pub(super) triggers: Vec<Vec<Term>>,
    pub(super) body: Term,
}

impl Axiom {
    fn plain(body: Term) -> Axiom {
        Axiom { variables: Vec::new(), integers: Vec::new(), triggers: vec![Vec::new()], body }
    }

    /// Binds a copy of `x`, since the encoder opens a symbol only once.
    fn for_all(x: &Term, triggers: impl IntoIterator<Item = Term>, body: Term) -> Axiom {
        let copy = unknown();
        let rename = |term: Term| {
            term.replace_symbols(&|s| (x.as_symbol() == Some(s)).then(|| copy.clone()))
        };
        let triggers = triggers.into_iter().map(|term| vec![rename(term)]).collect();
        Axiom { triggers, body: rename(body), variables: vec![copy], integers: Vec::new() }
    }

    fn for_integers(self) -> Axiom {
        Axiom { variables: Vec::new(), integers: self.variables, ..self }
    }
}

/// The axioms of `term`, in which the symbol `this` stands for it so that no rule unfolds it.
/// `eager` adds those that reason from the operands to the result, which make many new terms.
pub(super) fn of(term: &Term, this: &Term, eager: bool) -> Vec<Axiom> {
    let x = &unknown();
    let mut axioms = Vec::new();
    if let Some(meaning) = rules::membership(x, term) {
        axioms.extend(of_members(term, this, x, meaning));
    }
    if let Some(graph) = rules::graph(term, x) {
        axioms.extend(of_graph(term, this, x, graph, eager));
    }
    axioms.extend(particular(term, this, eager));
    axioms
}

fn of_members(set: &Term, this: &Term, x: &Term, meaning: Term) -> [Axiom; 2] {
    let is_member = member(x, this);
    let sources = match set.op() {
        Some(Op::Cup | Op::Cap) => set.args(),
        Some(Op::SetMinus | Op::Filter) => &set.args()[..1],
        _ => &[],
    };
    let mut upwards: Vec<Term> = sources.iter().map(|source| member(x, source)).collect();
    upwards.push(is_member.clone());
    // Membership in such a set is always unfolded, so it would never match.
    if sources.iter().any(|source| rules::membership(x, source).is_some()) {
        upwards.clear();
    }
    [
        Axiom::for_all(x, [is_member.clone()], implies(is_member.clone(), meaning.clone())),
        Axiom::for_all(x, upwards, implies(meaning, is_member.clone())),
    ]
}

fn of_graph(
    function: &Term,
    this: &Term,
    x: &Term,
    graph: rules::Graph,
    eager: bool,
) -> [Axiom; 2] {
    let rules::Graph { condition, domain, value } = graph;
    let shape = Op::And.of([is_function(this), equal(&unary(Op::Domain, this), &domain)]);
    let upwards = match function.op() {
        Some(Op::Except | Op::Append | Op::Concat) => Some(at(&function.args()[0], x)),
        Some(Op::Function) if eager => Some(member(x, &domain)),
        _ => None,
    };
    let is_inside = Op::And.of([condition.clone(), member(x, &domain)]);
    let triggers = [at(this, x)].into_iter().chain(upwards);
    let values = Axiom::for_all(x, triggers, implies(is_inside, equal(&at(this, x), &value)));
    [
        Axiom::plain(implies(condition, shape)),
        if rules::has_only_integers(&domain) { values.for_integers() } else { values },
    ]
}

fn particular(term: &Term, this: &Term, eager: bool) -> Vec<Axiom> {
    let (x, one) = (&unknown(), &Term::int(1));
    let int = &Op::Int.of([]);
    let length = |sequence: &Term| unary(Op::Len, sequence);
    let Some(op) = term.op() else { return Vec::new() };
    let body = match (op, term.args()) {
        (Op::SetEnum, members) => Term::all(members.iter().map(|e| member(e, this)).collect()),
        (Op::Booleans, _) => {
            Op::And.of([true, false].map(|value| member(&Term::boolean(value), this)))
        }
        (Op::SetMap, [sets @ .., image]) => {
            rules::over_all(Op::ForallIn, sets, member(image.strip_lambdas().1, this))
        }
        (Op::BigUnion, [sets]) => {
            let (x, set) = (&unknown(), &unknown());
            let sources = vec![member(set, sets), member(x, set)];
            let body = implies(Term::all(sources.clone()), member(x, this));
            let variables = vec![x.clone(), set.clone()];
            return vec![Axiom { variables, integers: Vec::new(), triggers: vec![sources], body }];
        }
        (Op::Int, _) => {
            let body = Op::Equiv.of([member(x, this), member(x, int)]);
            return vec![Axiom::for_all(x, [member(x, this)], body)];
        }
        (Op::Real, _) => {
            return vec![Axiom::for_all(x, [member(x, this)], member(x, this)).for_integers()];
        }
        (Op::Tuple | Op::Record, _) => {
            let domain = equal(&unary(Op::Domain, this), &rules::literal_domain(term));
            let values = keyed(term).into_iter().map(|(key, value)| equal(&at(this, &key), &value));
            Term::all([is_function(this), domain].into_iter().chain(values).collect())
        }
        (Op::Except, [f, key, value]) => {
            implies(member(key, &unary(Op::Domain, f)), equal(&at(this, key), value))
        }
        (Op::Append, [s, item]) => {
            let last = at(this, &binary(&length(s), Op::Plus, one));
            implies(member(&length(s), &Op::Nat.of([])), equal(&last, item))
        }
        (Op::Concat, [s, t]) if eager => return moved(term, this, t, Op::Plus, &length(s)),
        (Op::Tail, [s]) if eager => return moved(term, this, s, Op::Minus, one),
        (Op::SubSeq, [s, first, _]) if eager => {
            return moved(term, this, s, Op::Minus, &binary(first, Op::Minus, one));
        }
        (Op::Range, [low, high]) if eager => {
            let ends = [low, high].map(|end| implies(member(end, term), member(end, this)));
            Op::And.of(ends)
        }
        (Op::Choose, [test]) => implies(unary(Op::Exists, test), put(test, this)),
        (Op::Case, arms) => of_case(arms, this),
        _ => return Vec::new(),
    };
    vec![Axiom::plain(body)]
}

/// Names, for each item of `source`, the place where `sequence` has it. This is an instance of
/// the sequence's graph, with a trigger that the graph cannot have.
fn moved(sequence: &Term, this: &Term, source: &Term, by: Op, distance: &Term) -> Vec<Axiom> {
    let index = &unknown();
    let place = &binary(index, by, distance);
    let axiom = rules::graph(sequence, place).map(|graph| {
        let is_inside = Op::And.of([graph.condition, member(place, &graph.domain)]);
        let body = implies(is_inside, equal(&at(this, place), &graph.value));
        Axiom::for_all(index, [at(source, index)], body).for_integers()
    });
    axiom.into_iter().collect()
}

/// Says outright that a set is part of its operand, for a fact on all subsets to match.
pub(super) fn of_subset(set: &Term, this: &Term) -> Option<Axiom> {
    let wholes = match set.op()? {
        Op::Filter | Op::SetMinus => &set.args()[..1],
        Op::Cap => set.args(),
        _ => return None,
    };
    let inclusions = wholes.iter().map(|whole| binary(this, Op::Subseteq, whole));
    Some(Axiom::plain(Term::all(inclusions.collect())))
}

/// Where several guards hold, the value is that of any of them, not of the first.
fn of_case(arms: &[Term], this: &Term) -> Term {
    let guards = arms.chunks_exact(2).map(|arm| arm[0].clone());
    let taken = arms.chunks_exact(2).map(|arm| Op::And.of([arm[0].clone(), equal(this, &arm[1])]));
    let other = match arms.chunks_exact(2).remainder() {
        [other] => equal(this, other),
        _ => Term::boolean(true),
    };
    Op::If.of([Term::any(guards.collect()), Term::any(taken.collect()), other])
}

/// What a set's [`EXTENT`] is, where the set is a range or empty.
pub(super) fn of_extent() -> [Axiom; 2] {
    let (low, high, zero) = (&unknown(), &unknown(), &Term::int(0));
    let range = binary(low, Op::Range, high);
    let extent = EXTENT.of([range.clone()]);
    let count = Op::If.of([binary(zero, Op::LessEq, high), high.clone(), zero.clone()]);
    let body = implies(equal(low, &Term::int(1)), equal(&extent, &count));
    let integers = vec![low.clone(), high.clone()];
    [
        Axiom { variables: Vec::new(), integers, triggers: vec![vec![range]], body },
        Axiom::plain(equal(&EXTENT.of([Op::SetEnum.of([])]), zero)),
    ]
}

/// Two applications of `CHOOSE`, or of one symbol with operator arguments, are equal if their
/// arguments agree everywhere.
pub(super) fn of_agreement(left: &Term, right: &Term) -> Axiom {
    let relation = if *left.head() == Head::Op(Op::Choose) { Op::Equiv } else { Op::Eq };
    let agree = left.args().iter().zip(right.args()).map(|(left, right)| {
        let (binders, left) = left.strip_lambdas();
        let same = binary(left, relation, right.strip_lambdas().1);
        binders.iter().fold(same, |same, _| Op::Forall.of([lambda(same)]))
    });
    Axiom::plain(implies(Term::all(agree.collect()), equal(left, right)))
}
