----------------------------- MODULE FiniteSets ------------------------------
\* Finiteness and size. Proofs seldom expand these: cite FiniteSetTheorems.
LOCAL INSTANCE Naturals
LOCAL INSTANCE Sequences

\* Some sequence lists all of A.
IsFiniteSet(A) ==
  \E list \in Seq(A) : \A a \in A : \E k \in 1..Len(list) : list[k] = a

\* Counts by taking one member away at a time. Unspecified for an infinite A.
Cardinality(A) ==
  LET size[B \in SUBSET A] ==
        IF B = {} THEN 0 ELSE 1 + size[B \ {CHOOSE b : b \in B}]
  IN size[A]
==============================================================================
