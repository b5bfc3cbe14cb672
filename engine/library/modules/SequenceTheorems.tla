-------------------------- MODULE SequenceTheorems ---------------------------
\* The laws of the operators of Sequences.
EXTENDS Sequences, Functions

\* What a sequence is.

THEOREM SeqDef == \A A : Seq(A) = UNION {[1..k -> A] : k \in Nat}

THEOREM LenProperties ==
  ASSUME NEW A, NEW u \in Seq(A)
  PROVE  /\ Len(u) \in Nat
         /\ u \in [1..Len(u) -> A]
         /\ DOMAIN u = 1..Len(u)

THEOREM IsASeq ==
  ASSUME NEW length \in Nat, NEW Item(_), NEW A, \A k \in 1..length : Item(k) \in A
  PROVE  [k \in 1..length |-> Item(k)] \in Seq(A)

THEOREM ElementOfSeq ==
  ASSUME NEW A, NEW u \in Seq(A), NEW k \in 1..Len(u)
  PROVE  u[k] \in A

THEOREM SeqMonotonic ==
  ASSUME NEW A, NEW B, NEW u \in Seq(A), A \subseteq B
  PROVE  u \in Seq(B)

THEOREM EmptySeq ==
  ASSUME NEW A
  PROVE  /\ <<>> \in Seq(A)
         /\ Len(<<>>) = 0
         /\ \A u \in Seq(A) : u # <<>> => Len(u) \in Nat \ {0}

THEOREM SeqEqual ==
  ASSUME NEW A, NEW u \in Seq(A), NEW v \in Seq(A),
         Len(u) = Len(v), \A k \in 1..Len(u) : u[k] = v[k]
  PROVE  u = v

THEOREM ExceptSeq ==
  ASSUME NEW A, NEW u \in Seq(A), NEW at \in 1..Len(u), NEW a \in A
  PROVE  /\ [u EXCEPT ![at] = a] \in Seq(A)
         /\ Len([u EXCEPT ![at] = a]) = Len(u)
         /\ \A k \in 1..Len(u) : [u EXCEPT ![at] = a][k] = IF k = at THEN a ELSE u[k]

------------------------------------------------------------------------------
\* Concatenation.

THEOREM ConcatProperties ==
  ASSUME NEW A, NEW u \in Seq(A), NEW v \in Seq(A)
  PROVE  /\ u \o v \in Seq(A)
         /\ Len(u \o v) = Len(u) + Len(v)
         /\ \A k \in 1..(Len(u) + Len(v)) :
              (u \o v)[k] = IF k <= Len(u) THEN u[k] ELSE v[k - Len(u)]

THEOREM ConcatEmptySeq ==
  ASSUME NEW A, NEW u \in Seq(A)
  PROVE  /\ u \o <<>> = u
         /\ <<>> \o u = u

THEOREM ConcatAssociative ==
  ASSUME NEW A, NEW u \in Seq(A), NEW v \in Seq(A), NEW w \in Seq(A)
  PROVE  (u \o v) \o w = u \o (v \o w)

THEOREM ConcatEqualIffEmpty ==
  ASSUME NEW A, NEW u \in Seq(A), NEW v \in Seq(A)
  PROVE  /\ u \o v = u <=> v = <<>>
         /\ u \o v = v <=> u = <<>>
         /\ u \o v = <<>> <=> u = <<>> /\ v = <<>>

\* A proof can cite one part by its label: ConcatSimplifications!cancelLeft.
THEOREM ConcatSimplifications ==
  /\ idRight::     \A A : \A u, v \in Seq(A) : u \o v = u => v = <<>>
  /\ idLeft::      \A A : \A u, v \in Seq(A) : u \o v = v => u = <<>>
  /\ concIsEmpty:: \A A : \A u, v \in Seq(A) : u \o v = <<>> => u = <<>> /\ v = <<>>
  /\ cancelLeft::  \A A : \A u, v, w \in Seq(A) : u \o v = u \o w => v = w
  /\ cancelRight:: \A A : \A u, v, w \in Seq(A) : u \o w = v \o w => u = v

------------------------------------------------------------------------------
\* Head, Tail and Append.

THEOREM HeadTailProperties ==
  ASSUME NEW A, NEW u \in Seq(A), u # <<>>
  PROVE  /\ Head(u) \in A
         /\ Head(u) \in Range(u)
         /\ Tail(u) \in Seq(A)
         /\ Len(Tail(u)) = Len(u) - 1
         /\ \A k \in 1..Len(Tail(u)) : Tail(u)[k] = u[k + 1]
         /\ Range(Tail(u)) \subseteq Range(u)

THEOREM AppendProperties ==
  ASSUME NEW A, NEW u \in Seq(A), NEW a \in A
  PROVE  /\ Append(u, a) \in Seq(A)
         /\ Append(u, a) # <<>>
         /\ Len(Append(u, a)) = Len(u) + 1
         /\ \A k \in 1..Len(u) : Append(u, a)[k] = u[k]
         /\ Append(u, a)[Len(u) + 1] = a
         /\ Range(Append(u, a)) = Range(u) \cup {a}

THEOREM AppendIsConcat ==
  ASSUME NEW A, NEW u \in Seq(A), NEW a \in A
  PROVE  Append(u, a) = u \o <<a>>

THEOREM HeadTailAppend ==
  ASSUME NEW A, NEW u \in Seq(A), NEW a
  PROVE  /\ Head(Append(u, a)) = IF u = <<>> THEN a ELSE Head(u)
         /\ Tail(Append(u, a)) = IF u = <<>> THEN <<>> ELSE Append(Tail(u), a)

THEOREM AppendInjective ==
  ASSUME NEW A, NEW a \in A, NEW u \in Seq(A), NEW b \in A, NEW v \in Seq(A)
  PROVE  Append(u, a) = Append(v, b) <=> u = v /\ a = b

THEOREM SequenceEmptyOrAppend ==
  ASSUME NEW A, NEW u \in Seq(A), u # <<>>
  PROVE  \E front \in Seq(A), last \in A : u = Append(front, last)

------------------------------------------------------------------------------
\* SubSeq. The first two laws do not need u to be a sequence.

THEOREM SubSeqProperties ==
  ASSUME NEW A, NEW u, NEW lo \in Int, NEW hi \in Int, \A k \in lo..hi : u[k] \in A
  PROVE  /\ SubSeq(u, lo, hi) \in Seq(A)
         /\ Len(SubSeq(u, lo, hi)) = IF lo <= hi THEN hi - lo + 1 ELSE 0
         /\ \A k \in 1..(hi - lo + 1) : SubSeq(u, lo, hi)[k] = u[lo + k - 1]

THEOREM SubSeqEmpty ==
  ASSUME NEW u, NEW lo \in Int, NEW hi \in Int, hi < lo
  PROVE  SubSeq(u, lo, hi) = <<>>

THEOREM SubSeqRestrict ==
  ASSUME NEW A, NEW u \in Seq(A), NEW hi \in 0..Len(u)
  PROVE  SubSeq(u, 1, hi) = Restrict(u, 1..hi)

THEOREM TailIsSubSeq ==
  ASSUME NEW A, NEW u \in Seq(A), u # <<>>
  PROVE  Tail(u) = SubSeq(u, 2, Len(u))

THEOREM HeadTailOfSubSeq ==
  ASSUME NEW A, NEW u \in Seq(A), NEW lo \in 1..Len(u), NEW hi \in lo..Len(u)
  PROVE  /\ Head(SubSeq(u, lo, hi)) = u[lo]
         /\ Tail(SubSeq(u, lo, hi)) = SubSeq(u, lo + 1, hi)

THEOREM SubSeqRecursive ==
  ASSUME NEW A, NEW u \in Seq(A), NEW lo \in 1..Len(u), NEW hi \in lo..Len(u)
  PROVE  /\ SubSeq(u, lo, hi) = <<u[lo]>> \o SubSeq(u, lo + 1, hi)
         /\ SubSeq(u, lo, hi) = SubSeq(u, lo, hi - 1) \o <<u[hi]>>

THEOREM SubSeqOfSubSeq ==
  ASSUME NEW A, NEW u \in Seq(A), NEW unused \in Seq(A),
         NEW lo \in 1..Len(u), NEW hi \in 1..Len(u),
         NEW from \in 1..(hi - lo + 1), NEW to \in 1..(hi - lo + 1)
  PROVE  SubSeq(SubSeq(u, lo, hi), from, to) = SubSeq(u, lo + from - 1, lo + to - 1)

THEOREM ConcatAdjacentSubSeq ==
  ASSUME NEW A, NEW u \in Seq(A), NEW lo \in 1..(Len(u) + 1),
         NEW mid \in (lo - 1)..Len(u), NEW hi \in mid..Len(u)
  PROVE  SubSeq(u, lo, mid) \o SubSeq(u, mid + 1, hi) = SubSeq(u, lo, hi)

THEOREM SubSeqOfConcat1 ==
  ASSUME NEW A, NEW u \in Seq(A), NEW v \in Seq(A),
         NEW lo \in 1..Len(u), NEW hi \in 1..Len(u)
  PROVE  SubSeq(u \o v, lo, hi) = SubSeq(u, lo, hi)

THEOREM SubSeqOfConcat2 ==
  ASSUME NEW A, NEW u \in Seq(A), NEW v \in Seq(A),
         NEW lo \in (Len(u) + 1)..(Len(u) + Len(v)),
         NEW hi \in (Len(u) + 1)..(Len(u) + Len(v))
  PROVE  SubSeq(u \o v, lo, hi) = SubSeq(v, lo - Len(u), hi - Len(u))

------------------------------------------------------------------------------
\* The set of the items.

THEOREM RangeOfSeq ==
  ASSUME NEW A, NEW u \in Seq(A)
  PROVE  Range(u) \in SUBSET A

THEOREM RangeEquality ==
  ASSUME NEW A, NEW u \in Seq(A)
  PROVE  Range(u) = {u[k] : k \in 1..Len(u)}

THEOREM SeqOfRange ==
  ASSUME NEW A, NEW u \in Seq(A)
  PROVE  u \in Seq(Range(u))

THEOREM RangeConcatenation ==
  ASSUME NEW A, NEW u \in Seq(A), NEW v \in Seq(A)
  PROVE  Range(u \o v) = Range(u) \cup Range(v)

THEOREM SubSeqRange ==
  ASSUME NEW A, NEW u \in Seq(A), NEW lo \in 1..Len(u), NEW hi \in 1..Len(u)
  PROVE  Range(SubSeq(u, lo, hi)) \subseteq Range(u)

------------------------------------------------------------------------------
\* Sequences in which no item repeats.

THEOREM EmptySingletonIsInjective ==
  /\ IsInjective(<<>>)
  /\ \A a : IsInjective(<<a>>)

THEOREM ConcatInjectiveSeq ==
  ASSUME NEW A, NEW u \in Seq(A), NEW v \in Seq(A)
  PROVE  IsInjective(u \o v) <=>
           IsInjective(u) /\ IsInjective(v) /\ Range(u) \cap Range(v) = {}

THEOREM AppendInjectiveSeq ==
  ASSUME NEW A, NEW u \in Seq(A), NEW a \in A
  PROVE  IsInjective(Append(u, a)) <=> IsInjective(u) /\ a \notin Range(u)

THEOREM TailInjectiveSeq ==
  ASSUME NEW A, NEW u \in Seq(A), IsInjective(u), u # <<>>
  PROVE  /\ IsInjective(Tail(u))
         /\ Range(Tail(u)) = Range(u) \ {Head(u)}

------------------------------------------------------------------------------
\* Induction: growing at the end, or at the front.

THEOREM SequencesInductionAppend ==
  ASSUME NEW Q(_), NEW A, Q(<<>>),
         \A u \in Seq(A), a \in A : Q(u) => Q(Append(u, a))
  PROVE  \A u \in Seq(A) : Q(u)

THEOREM SequencesInductionTail ==
  ASSUME NEW A, NEW Q(_), Q(<<>>),
         \A u \in Seq(A) : u # <<>> /\ Q(Tail(u)) => Q(u)
  PROVE  \A u \in Seq(A) : Q(u)
==============================================================================
