//! The facts that a proof had, so that a leaf that has gained some can be cut back to them.
//!
//! Lists are filed under the shape of the goal, and describe each fact by its shape and by which
//! symbols it shares with the goal and with the facts before it. No name, label or position comes
//! into it, so a list still fits after renaming, renumbering and reordering.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use tlapm_logic::{Leaf, Symbol, Term};
use tlapm_store::Key;

use crate::task::Variant;

/// How many wrong choices the search for one list may make. A guess.
const MAX_RETREATS: usize = 64;

pub(crate) fn goal_key(module: &str, primary: &Leaf) -> Key {
    super::key(&[b"facts 1", module.as_bytes(), &primary.goal().shape_digest()])
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FactList {
    variant: u16,
    /// Largest first: those are rarely alike, and their symbols then tell the small ones apart.
    facts: Vec<Fact>,
}

/// The digests are short, as a false match only leads to a leaf that the store does not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Fact {
    position: u16,
    shape: u16,
    symbols: u16,
}

impl FactList {
    pub(crate) fn of(leaf: &Leaf, variant: Variant) -> Option<FactList> {
        let count = u16::try_from(leaf.facts().len()).ok()?;
        let mut facts: Vec<(u16, &Term)> = (0..count).zip(leaf.facts()).collect();
        facts.sort_by_key(|(_, fact)| Reverse(fact.size()));
        let mut numbering = Numbering::after(leaf.goal());
        let describe =
            |(position, fact)| Fact { position, shape: shape(fact), symbols: numbering.add(fact) };
        Some(FactList { variant: variant as u16, facts: facts.into_iter().map(describe).collect() })
    }

    pub(crate) fn is_for(&self, variant: Variant) -> bool {
        self.variant == variant as u16
    }

    /// The leaves with fewer facts than `leaf`, or in another order, that these lists describe.
    pub(crate) fn restrictions<'a>(
        lists: impl Iterator<Item = &'a FactList>,
        leaf: &Leaf,
    ) -> impl Iterator<Item = Leaf> {
        let mut shapes: Vec<(u16, usize)> = leaf.facts().iter().map(shape).zip(0..).collect();
        shapes.sort_unstable();
        lists.filter_map(move |list| list.restrict(leaf, &shapes))
    }

    fn restrict(&self, leaf: &Leaf, shapes: &[(u16, usize)]) -> Option<Leaf> {
        if self.facts.iter().any(|fact| with_shape(shapes, fact.shape).is_empty()) {
            return None;
        }
        let numbering = Numbering::after(leaf.goal());
        let mut search = Search { leaf, shapes, numbering, chosen: Vec::new(), retreats: 0 };
        search.find(&self.facts).then(|| {
            let mut pairs: Vec<_> = self.facts.iter().zip(search.chosen).collect();
            pairs.sort_by_key(|(fact, _)| fact.position);
            leaf.restricted(pairs.into_iter().map(|(_, position)| position))
        })
    }

    /// Each list is a hint of its own, so that those of shards and teammates merge.
    pub(crate) fn encode(&self) -> Vec<u8> {
        let facts = self.facts.iter().flat_map(|it| [it.position, it.shape, it.symbols]);
        let words = [self.variant, self.facts.len() as u16].into_iter().chain(facts);
        words.flat_map(u16::to_le_bytes).collect()
    }

    /// The different lists in these hints. What is malformed is left out.
    pub(crate) fn decode(hints: &[Vec<u8>]) -> Vec<FactList> {
        let (mut lists, mut seen) = (Vec::new(), FxHashSet::default());
        for hint in hints {
            let mut words = hint.as_chunks().0.iter().copied().map(u16::from_le_bytes);
            let read = std::iter::from_fn(|| FactList::read(&mut words));
            lists.extend(read.filter(|list| seen.insert(list.clone())));
        }
        lists
    }

    fn read(words: &mut impl Iterator<Item = u16>) -> Option<FactList> {
        let (variant, count) = (words.next()?, words.next()?);
        let read_fact = |_| {
            Some(Fact { position: words.next()?, shape: words.next()?, symbols: words.next()? })
        };
        Some(FactList { variant, facts: (0..count).map(read_fact).collect::<Option<_>>()? })
    }
}

fn shape(fact: &Term) -> u16 {
    let [low, high, ..] = fact.shape_digest();
    u16::from_le_bytes([low, high])
}

fn with_shape(shapes: &[(u16, usize)], shape: u16) -> &[(u16, usize)] {
    let rest = &shapes[shapes.partition_point(|it| it.0 < shape)..];
    &rest[..rest.partition_point(|it| it.0 == shape)]
}

/// Looks for facts of a leaf that answer to a list.
struct Search<'a> {
    leaf: &'a Leaf,
    shapes: &'a [(u16, usize)],
    numbering: Numbering,
    chosen: Vec<usize>,
    retreats: usize,
}

impl Search<'_> {
    fn find(&mut self, wanted: &[Fact]) -> bool {
        let Some((fact, rest)) = wanted.split_first() else { return true };
        let known = self.numbering.len();
        for &(_, position) in with_shape(self.shapes, fact.shape) {
            if self.numbering.add(&self.leaf.facts()[position]) == fact.symbols {
                self.chosen.push(position);
                if self.find(rest) {
                    return true;
                }
                self.chosen.pop();
                self.retreats += 1;
                if self.retreats > MAX_RETREATS {
                    return false;
                }
            }
            self.numbering.truncate(known);
        }
        false
    }
}

/// Numbers symbols in order of first occurrence.
#[derive(Default)]
struct Numbering {
    symbols: Vec<Symbol>,
    numbers: FxHashMap<Symbol, u32>,
}

impl Numbering {
    fn after(goal: &Term) -> Numbering {
        let mut numbering = Numbering::default();
        numbering.add(goal);
        numbering
    }

    fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Numbers the term's symbols, and gives a digest of their numbers.
    fn add(&mut self, term: &Term) -> u16 {
        let mut digest = 0u32;
        for symbol in term.shape_symbols() {
            let number = *self.numbers.entry(symbol.clone()).or_insert_with(|| {
                self.symbols.push(symbol.clone());
                self.symbols.len() as u32
            });
            digest = (digest.rotate_left(5) ^ number).wrapping_mul(0x9e37_79b1);
        }
        (digest >> 16) as u16
    }

    fn truncate(&mut self, len: usize) {
        for symbol in self.symbols.drain(len..) {
            self.numbers.remove(&symbol);
        }
    }
}

#[cfg(test)]
mod tests {
    use tlapm_analysis::testing::leaf;

    use super::*;

    #[test]
    fn any_bytes_give_only_restrictions() {
        let leaf = leaf("ASSUME NEW A, NEW B, A, B, A => B PROVE A /\\ B");
        let good = FactList::of(&leaf, Variant::Primary).unwrap().encode();
        let mut hints = vec![Vec::new(), vec![0xff; 999]];
        for place in 0..good.len() {
            hints.push(good[..place].to_vec());
            hints.push([&good[..place], &[!good[place]], &good[place + 1..]].concat());
        }
        let lists = FactList::decode(&hints);
        let restrictions: Vec<Leaf> = FactList::restrictions(lists.iter(), &leaf).collect();
        assert!(restrictions.contains(&leaf));
        for restriction in restrictions {
            assert_eq!(restriction.goal(), leaf.goal());
            assert!(restriction.facts().iter().all(|fact| leaf.facts().contains(fact)));
        }
    }
}
