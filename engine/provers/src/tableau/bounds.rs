//! The tightest bounds `a <= b + k` between integers that follow from given ones.

use tlapm_kernel::{Id, Literal};

/// The place of an integer in the table.
pub(super) type Node = usize;

/// Larger offsets are dropped, so that sums of them cannot overflow.
pub(super) const MAX_OFFSET: i64 = 1 << 50;

/// `total = base + addend`
#[derive(Clone, Copy, Debug)]
pub(super) struct Sum {
    pub(super) total: Node,
    pub(super) base: Node,
    pub(super) addend: Node,
    /// The sum, difference or negation that says so. With none, the base is 0.
    pub(super) term: Option<Id>,
    pub(super) is_commuted: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Why {
    Comparison(Literal),
    /// The addend is a numeral, and bounds the total from above, or from below.
    Upper(Sum),
    Lower(Sum),
    /// `a <= a + 0`
    Same,
    Chain(usize, usize),
    /// The bound on the bases of two sums with one addend holds of their totals, or conversely.
    Add(usize, Sum, Sum),
    Cancel(usize, Sum, Sum),
}

/// `low <= high + offset`
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    pub(super) low: Node,
    pub(super) high: Node,
    pub(super) offset: i64,
    pub(super) why: Why,
}

/// The number of a bound `a <= a + k` with a negative `k`.
pub(super) struct Absurd(pub(super) usize);

pub(super) struct Bounds {
    size: usize,
    /// For each pair, the least offset, and the number of the bound that has it.
    table: Vec<Option<(i64, usize)>>,
    pub(super) all: Vec<Bound>,
    pub(super) work: usize,
}

impl Bounds {
    pub(super) fn new(size: usize) -> Bounds {
        let mut table = vec![None; size * size];
        (0..size).for_each(|node| table[node * size + node] = Some((0, node)));
        let same = |node| Bound { low: node, high: node, offset: 0, why: Why::Same };
        Bounds { size, table, all: (0..size).map(same).collect(), work: size * size / 8 }
    }

    pub(super) fn best(&self, low: Node, high: Node) -> Option<(i64, usize)> {
        self.table[low * self.size + high]
    }

    pub(super) fn offset(&self, low: Node, high: Node) -> Option<i64> {
        self.best(low, high).map(|(offset, _)| offset)
    }

    fn improves(&self, low: Node, high: Node, offset: i64) -> bool {
        offset.abs() < MAX_OFFSET && self.offset(low, high).is_none_or(|known| offset < known)
    }

    fn keep(&mut self, bound: Bound) -> Result<usize, Absurd> {
        let number = self.all.len();
        self.all.push(bound);
        self.work += 2;
        self.table[bound.low * self.size + bound.high] = Some((bound.offset, number));
        if bound.low == bound.high { Err(Absurd(number)) } else { Ok(number) }
    }

    /// Keeps what two bounds give in a row, if that is news.
    fn chain(&mut self, first: usize, second: usize) -> Result<Option<usize>, Absurd> {
        let (a, b) = (self.all[first], self.all[second]);
        let (low, high, offset) = (a.low, b.high, a.offset + b.offset);
        let bound = Bound { low, high, offset, why: Why::Chain(first, second) };
        self.improves(low, high, offset).then(|| self.keep(bound)).transpose()
    }

    /// Adds a bound and all that follows by chaining.
    pub(super) fn add(&mut self, bound: Bound) -> Result<(), Absurd> {
        if !self.improves(bound.low, bound.high, bound.offset) {
            return Ok(());
        }
        let new = self.keep(bound)?;
        if let Some((_, back)) = self.best(bound.high, bound.low) {
            self.chain(new, back)?;
        }
        let mut extended = vec![new];
        for high in 0..self.size {
            if let Some((_, next)) = self.best(bound.high, high) {
                extended.extend(self.chain(new, next)?);
            }
        }
        for low in 0..self.size {
            if let Some((_, previous)) = self.best(low, bound.low)
                && self.chain(previous, new)?.is_some()
            {
                self.work += extended.len() / 2;
                extended[1..].iter().try_for_each(|&rest| self.chain(previous, rest).map(drop))?;
            }
        }
        self.work += self.size / 2;
        Ok(())
    }

    /// Carries bounds between sums that share an addend. A few passes find nearly all there is.
    pub(super) fn transfer(&mut self, sums: &[Sum]) -> Result<(), Absurd> {
        for _ in 0..3 {
            let known = self.all.len();
            for group in sums.chunk_by(|a, b| a.addend == b.addend) {
                self.work += group.len() * group.len();
                for (&s, &t) in group.iter().flat_map(|s| group.iter().map(move |t| (s, t))) {
                    if let Some((offset, of)) = self.best(s.base, t.base) {
                        let why = Why::Add(of, s, t);
                        self.add(Bound { low: s.total, high: t.total, offset, why })?;
                    }
                    if let Some((offset, of)) = self.best(s.total, t.total) {
                        let why = Why::Cancel(of, s, t);
                        self.add(Bound { low: s.base, high: t.base, offset, why })?;
                    }
                }
            }
            if self.all.len() == known {
                break;
            }
        }
        Ok(())
    }
}
