//! Claims that are one slip away from a law.

use tlapm_logic::{Head, Leaf, Level, Logic, Op, Symbol, Term};

use crate::models::some_model;
use crate::random::Random;

/// Operators that are easily taken for each other.
const CONFUSED: &[&[Op]] = &[
    &[Op::And, Op::Or],
    &[Op::Implies, Op::Equiv],
    &[Op::Equiv, Op::Eq],
    &[Op::ForallIn, Op::ExistsIn],
    &[Op::Less, Op::LessEq],
    &[Op::Nat, Op::Int],
    &[Op::Plus, Op::Minus, Op::Times],
    &[Op::Div, Op::Mod],
    &[Op::Cup, Op::Cap, Op::SetMinus],
    &[Op::In, Op::Subseteq],
    &[Op::Subseteq, Op::Eq],
    &[Op::True, Op::False],
    &[Op::Append, Op::Concat],
];

/// The law without one of its hypotheses, in each way that makes it false in some model.
pub(crate) fn false_generalisations(law: &Term) -> Vec<Term> {
    let is_false = |claim: &Term| {
        (0..8).any(|seed| some_model(&Random::new(seed)).truth(claim) == Some(false))
    };
    generalisations(law).into_iter().filter(is_false).collect()
}

fn generalisations(claim: &Term) -> Vec<Term> {
    let mut found = match (claim.head(), claim.args()) {
        (Head::Op(Op::ForallIn), [_, lambda]) => vec![Op::Forall.of([lambda.clone()])],
        (Head::Op(Op::Implies), [premise, rest]) => {
            let conjuncts = if premise.is(Op::And) { premise.args() } else { &[] };
            let under_one = conjuncts.iter().map(|it| Op::Implies.of([it.clone(), rest.clone()]));
            under_one.chain([rest.clone()]).collect()
        }
        (Head::Op(Op::Forall) | Head::Lambda(_), _) => Vec::new(),
        _ => return Vec::new(),
    };
    let (rest, before) = claim.args().split_last().expect("each of those has an argument");
    let around = |rest: Term| Term::new(claim.head().clone(), [before, &[rest]].concat());
    found.extend(generalisations(rest).into_iter().map(around));
    found
}

/// Each conjunct of the conclusion as a claim, since a prover may be wrong about just one.
pub(crate) fn separated(claim: &Term) -> Vec<Term> {
    match (claim.head(), claim.args()) {
        (Head::Op(Op::And), conjuncts) => conjuncts.iter().flat_map(separated).collect(),
        (
            Head::Op(Op::Forall | Op::ForallIn | Op::Implies) | Head::Lambda(_),
            [before @ .., rest],
        ) => {
            let around = |rest: Term| Term::new(claim.head().clone(), [before, &[rest]].concat());
            separated(rest).into_iter().map(around).collect()
        }
        _ => vec![claim.clone()],
    }
}

/// A slip or two away from the law, and false in some model.
pub(crate) fn false_variant(law: &Term, random: &Random) -> Option<Term> {
    let variant = |_| (0..random.pick(&[1, 1, 2])).fold(law.clone(), |it, _| mutated(&it, random));
    let is_false = |claim: &Term| some_model(random).truth(claim) == Some(false);
    (0..20).map(variant).filter(is_well_formed).find(is_false)
}

/// The term with one change, at a random place.
fn mutated(term: &Term, random: &Random) -> Term {
    // Slips near the top, which lose a hypothesis, are the ones that a prover may share.
    let here = if term.as_lambda().is_some() { 0 } else { term.size().div_ceil(4) as usize };
    let mut place = random.below(here + term.size() as usize - 1);
    let mut args = term.args().to_vec();
    for arg in &mut args {
        match place.checked_sub(arg.size() as usize) {
            Some(later) => place = later,
            None => {
                *arg = mutated(arg, random);
                return Term::new(term.head().clone(), args);
            }
        }
    }
    random.pick(&slips(term))
}

fn slips(term: &Term) -> Vec<Term> {
    let args = term.args();
    let mut slips = match (term.head(), args) {
        (Head::Int(value), _) => {
            vec![Term::int(&**value + 1), Op::Minus.of([term.clone(), Term::int(1)])]
        }
        (Head::Str(_), _) => vec![Term::string("b"), Term::string("c")],
        (Head::Bound { index, .. }, _) => vec![Term::bound(index.saturating_sub(1)), Term::int(0)],
        (Head::Op(Op::ForallIn), [set, lambda]) => {
            let wider = Op::Cup.of([set.clone(), Op::SetEnum.of([Term::string("a")])]);
            vec![Op::Forall.of([lambda.clone()]), Op::ForallIn.of([wider, lambda.clone()])]
        }
        (Head::Op(op), _) if op.binds(args.len()) > 0 => vec![term.clone()],
        (Head::Op(Op::Record | Op::RecordSet), _) => vec![term.clone()],
        (Head::Op(op), [left, right]) => {
            vec![left.clone(), right.clone(), op.of([right.clone(), left.clone()])]
        }
        _ => [args, std::slice::from_ref(term)].concat(),
    };
    let classes = CONFUSED.iter().filter(|class| class.iter().any(|&op| term.is(op)));
    slips.extend(classes.copied().flatten().filter(|&&op| !term.is(op)).map(|op| op.of(args)));
    slips
}

/// Whether the fields of each record are still distinct strings in order, as in any leaf.
fn is_well_formed(term: &Term) -> bool {
    let fields = || term.args().iter().step_by(2).map(Term::as_str);
    let has_fields = matches!(term.op(), Some(Op::Record | Op::RecordSet));
    (!has_fields || (fields().all(|it| it.is_some()) && fields().is_sorted_by(|a, b| a < b)))
        && term.args().iter().all(is_well_formed)
}

/// The claim as `ASSUME NEW x \in S, ... PROVE ...`, which provers take by another way.
pub(crate) fn opened(claim: &Term) -> Leaf {
    let (mut facts, mut goal) = (Vec::new(), claim.clone());
    loop {
        goal = match (goal.op(), goal.args()) {
            (Some(Op::Implies), [premise, rest]) => {
                facts.push(premise.clone());
                rest.clone()
            }
            (Some(Op::Forall | Op::ForallIn), [bound @ .., lambda]) => {
                let name = lambda.as_lambda().map_or("x", |(binder, _)| &binder.name);
                let constant = Symbol::fresh(name, 0, Level::Constant).of([]);
                facts.extend(bound.iter().map(|set| Op::In.of([constant.clone(), set.clone()])));
                lambda.apply(&[constant])
            }
            _ => return Leaf::new(Logic::FirstOrder, facts, goal),
        };
    }
}
