-------------------------- MODULE NaturalsInduction --------------------------
\* Induction over the natural numbers, and functions defined by recursion on them.
EXTENDS Integers

THEOREM NatInduction ==
  ASSUME NEW Q(_), Q(0), \A k \in Nat : Q(k) => Q(k + 1)
  PROVE  \A k \in Nat : Q(k)

THEOREM DownwardNatInduction ==
  ASSUME NEW Q(_), NEW top \in Nat, Q(top), \A k \in 1..top : Q(k) => Q(k - 1)
  PROVE  Q(0)

\* The step may use Q at every smaller number.
THEOREM GeneralNatInduction ==
  ASSUME NEW Q(_), \A k \in Nat : (\A j \in 0..(k - 1) : Q(j)) => Q(k)
  PROVE  \A k \in Nat : Q(k)

THEOREM SmallestNatural ==
  ASSUME NEW Q(_), NEW k \in Nat, Q(k)
  PROVE  \E least \in Nat : Q(least) /\ \A j \in 0..(least - 1) : ~Q(j)

------------------------------------------------------------------------------
\* f[k \in Nat] == Body(f, k) is a CHOOSE, which says nothing until some function
\* is known to fit. One does when Body(f, k) reads f only below k.

THEOREM RecursiveFcnOfNat ==
  ASSUME NEW Body(_, _),
         ASSUME NEW k \in Nat, NEW u, NEW v, \A j \in 0..(k - 1) : u[j] = v[j]
         PROVE  Body(u, k) = Body(v, k)
  PROVE  LET rec[k \in Nat] == Body(rec, k)
         IN rec = [k \in Nat |-> Body(rec, k)]

THEOREM RecursiveFcnOfNatType ==
  ASSUME NEW rec, NEW A, NEW Body(_, _),
         rec = [k \in Nat |-> Body(rec, k)],
         ASSUME NEW k \in Nat, NEW u, \A j \in 0..(k - 1) : u[j] \in A
         PROVE  Body(u, k) \in A
  PROVE  rec \in [Nat -> A]

THEOREM RecursiveFcnOfNatUnique ==
  ASSUME NEW Body(_, _), NEW rec, NEW other,
         rec = [k \in Nat |-> Body(rec, k)],
         other = [k \in Nat |-> Body(other, k)],
         ASSUME NEW k \in Nat, NEW u, NEW v, \A j \in 0..(k - 1) : u[j] = v[j]
         PROVE  Body(u, k) = Body(v, k)
  PROVE  rec = other

------------------------------------------------------------------------------
\* Primitive recursion: a first value, and a Step from each value to the next.
\* The Hypothesis says that rec is defined so, the Conclusion that it obeys its
\* defining equation.

NatInductiveDefHypothesis(rec, first, Step(_, _)) ==
  rec = CHOOSE u : u = [k \in Nat |-> IF k = 0 THEN first ELSE Step(u[k - 1], k)]

NatInductiveDefConclusion(rec, first, Step(_, _)) ==
  rec = [k \in Nat |-> IF k = 0 THEN first ELSE Step(rec[k - 1], k)]

THEOREM NatInductiveDef ==
  ASSUME NEW Step(_, _), NEW rec, NEW first,
         NatInductiveDefHypothesis(rec, first, Step)
  PROVE  NatInductiveDefConclusion(rec, first, Step)

THEOREM NatInductiveDefType ==
  ASSUME NEW Step(_, _), NEW A, NEW rec, NEW first \in A,
         NatInductiveDefConclusion(rec, first, Step),
         first \in A,
         \A a \in A, k \in Nat \ {0} : Step(a, k) \in A
  PROVE  rec \in [Nat -> A]

THEOREM NatInductiveUnique ==
  ASSUME NEW Step(_, _), NEW rec, NEW other, NEW first,
         NatInductiveDefConclusion(rec, first, Step),
         NatInductiveDefConclusion(other, first, Step)
  PROVE  rec = other

------------------------------------------------------------------------------
\* Primitive recursion on the interval lo..hi.

FiniteNatInductiveDefHypothesis(rec, first, Step(_, _), lo, hi) ==
  rec = CHOOSE u :
          u = [k \in lo..hi |-> IF k = lo THEN first ELSE Step(u[k - 1], k)]

FiniteNatInductiveDefConclusion(rec, first, Step(_, _), lo, hi) ==
  rec = [k \in lo..hi |-> IF k = lo THEN first ELSE Step(rec[k - 1], k)]

THEOREM FiniteNatInductiveDef ==
  ASSUME NEW Step(_, _), NEW rec, NEW first, NEW lo \in Nat, NEW hi \in Nat,
         FiniteNatInductiveDefHypothesis(rec, first, Step, lo, hi)
  PROVE  FiniteNatInductiveDefConclusion(rec, first, Step, lo, hi)

THEOREM FiniteNatInductiveDefType ==
  ASSUME NEW A, NEW Step(_, _), NEW rec, NEW first \in A,
         NEW lo \in Nat, NEW hi \in Nat,
         FiniteNatInductiveDefConclusion(rec, first, Step, lo, hi),
         \A a \in A, k \in (lo + 1)..hi : Step(a, k) \in A
  PROVE  rec \in [lo..hi -> A]

THEOREM FiniteNatInductiveUnique ==
  ASSUME NEW Step(_, _), NEW rec, NEW other, NEW first,
         NEW lo \in Nat, NEW hi \in Nat,
         FiniteNatInductiveDefConclusion(rec, first, Step, lo, hi),
         FiniteNatInductiveDefConclusion(other, first, Step, lo, hi)
  PROVE  rec = other
==============================================================================
