-------------------------- MODULE FiniteSetTheorems --------------------------
\* The laws of IsFiniteSet and Cardinality.
EXTENDS FiniteSets, Integers, Functions, WellFoundedInduction

\* Small sets, and one member more or less.

THEOREM FS_EmptySet ==
  /\ IsFiniteSet({})
  /\ Cardinality({}) = 0
  /\ \A A : IsFiniteSet(A) => (Cardinality(A) = 0 <=> A = {})

THEOREM FS_Singleton ==
  /\ \A a : IsFiniteSet({a}) /\ Cardinality({a}) = 1
  /\ \A A : IsFiniteSet(A) => (Cardinality(A) = 1 <=> \E a : A = {a})

THEOREM FS_AddElement ==
  ASSUME NEW A, NEW a, IsFiniteSet(A)
  PROVE  /\ IsFiniteSet(A \cup {a})
         /\ Cardinality(A \cup {a}) =
              IF a \in A THEN Cardinality(A) ELSE Cardinality(A) + 1

THEOREM FS_RemoveElement ==
  ASSUME NEW A, NEW a, IsFiniteSet(A)
  PROVE  /\ IsFiniteSet(A \ {a})
         /\ Cardinality(A \ {a}) =
              IF a \in A THEN Cardinality(A) - 1 ELSE Cardinality(A)

------------------------------------------------------------------------------
\* Counting is numbering the members from 1.

THEOREM FS_NatSurjection ==
  ASSUME NEW A
  PROVE  IsFiniteSet(A) <=> \E k \in Nat : ExistsSurjection(1..k, A)

THEOREM FS_NatBijection ==
  ASSUME NEW A
  PROVE  IsFiniteSet(A) <=> \E k \in Nat : ExistsBijection(1..k, A)

THEOREM FS_CountingElements ==
  ASSUME NEW A, NEW k \in Nat, ExistsBijection(1..k, A)
  PROVE  Cardinality(A) = k

THEOREM FS_SurjCardinalityBound ==
  ASSUME NEW A, NEW k \in Nat, ExistsSurjection(1..k, A)
  PROVE  Cardinality(A) <= k

THEOREM FS_CardinalityType ==
  ASSUME NEW A, IsFiniteSet(A)
  PROVE  /\ Cardinality(A) \in Nat
         /\ ExistsBijection(1..Cardinality(A), A)

THEOREM FS_Interval ==
  ASSUME NEW lo \in Int, NEW hi \in Int
  PROVE  /\ IsFiniteSet(lo..hi)
         /\ Cardinality(lo..hi) = IF lo > hi THEN 0 ELSE hi - lo + 1

THEOREM FS_BoundedSetOfNaturals ==
  ASSUME NEW A \in SUBSET Nat, NEW top \in Nat, \A a \in A : a <= top
  PROVE  /\ IsFiniteSet(A)
         /\ Cardinality(A) <= top + 1

------------------------------------------------------------------------------
\* The set operators.

THEOREM FS_Subset ==
  ASSUME NEW A, IsFiniteSet(A), NEW B \in SUBSET A
  PROVE  /\ IsFiniteSet(B)
         /\ Cardinality(B) <= Cardinality(A)
         /\ Cardinality(A) = Cardinality(B) => A = B

THEOREM FS_Union ==
  ASSUME NEW A, IsFiniteSet(A), NEW B, IsFiniteSet(B)
  PROVE  /\ IsFiniteSet(A \cup B)
         /\ Cardinality(A \cup B) =
              Cardinality(A) + Cardinality(B) - Cardinality(A \cap B)

THEOREM FS_Intersection ==
  ASSUME NEW A, IsFiniteSet(A), NEW B
  PROVE  /\ IsFiniteSet(A \cap B)
         /\ IsFiniteSet(B \cap A)
         /\ Cardinality(A \cap B) <= Cardinality(A)
         /\ Cardinality(B \cap A) <= Cardinality(A)

THEOREM FS_Difference ==
  ASSUME NEW A, NEW B, IsFiniteSet(A)
  PROVE  /\ IsFiniteSet(A \ B)
         /\ Cardinality(A \ B) = Cardinality(A) - Cardinality(A \cap B)

THEOREM FS_Product ==
  ASSUME NEW A, IsFiniteSet(A), NEW B, IsFiniteSet(B)
  PROVE  /\ IsFiniteSet(A \X B)
         /\ Cardinality(A \X B) = Cardinality(A) * Cardinality(B)

THEOREM FS_SUBSET ==
  ASSUME NEW A, IsFiniteSet(A)
  PROVE  /\ IsFiniteSet(SUBSET A)
         /\ Cardinality(SUBSET A) = 2^Cardinality(A)

THEOREM FS_UNION ==
  ASSUME NEW Family, IsFiniteSet(Family), \A A \in Family : IsFiniteSet(A)
  PROVE  IsFiniteSet(UNION Family)

THEOREM FS_Image ==
  ASSUME NEW A, IsFiniteSet(A), NEW Map(_)
  PROVE  LET Image == {Map(a) : a \in A}
         IN /\ IsFiniteSet(Image)
            /\ Cardinality(Image) <= Cardinality(A)

\* The reason why two quorums overlap.
THEOREM FS_MajoritiesIntersect ==
  ASSUME NEW All, NEW A, NEW B, IsFiniteSet(All),
         A \subseteq All, B \subseteq All,
         Cardinality(A) + Cardinality(B) > Cardinality(All)
  PROVE  A \cap B # {}

------------------------------------------------------------------------------
\* Comparing sizes by a function.

THEOREM FS_Bijection ==
  ASSUME NEW A, NEW B, IsFiniteSet(A), ExistsBijection(A, B)
  PROVE  /\ IsFiniteSet(B)
         /\ Cardinality(B) = Cardinality(A)

THEOREM FS_SameCardinalityBij ==
  ASSUME NEW A, NEW B, IsFiniteSet(A), IsFiniteSet(B),
         Cardinality(A) = Cardinality(B)
  PROVE  ExistsBijection(A, B)

THEOREM FS_Injection ==
  ASSUME NEW A, NEW B, NEW h \in Injection(A, B), IsFiniteSet(B)
  PROVE  /\ IsFiniteSet(A)
         /\ Cardinality(A) <= Cardinality(B)
         /\ Cardinality(A) = Cardinality(B) <=> h \in Surjection(A, B)

THEOREM FS_Surjection ==
  ASSUME NEW A, NEW B, NEW h \in Surjection(A, B), IsFiniteSet(A)
  PROVE  /\ IsFiniteSet(B)
         /\ Cardinality(B) <= Cardinality(A)
         /\ Cardinality(B) = Cardinality(A) <=> h \in Injection(A, B)

THEOREM FS_SurjSameCardinalityImpliesInj ==
  ASSUME NEW A, NEW B, IsFiniteSet(A), Cardinality(A) = Cardinality(B),
         NEW h \in Surjection(A, B)
  PROVE  h \in Injection(A, B)

THEOREM FS_PigeonHole ==
  ASSUME NEW Pigeons, IsFiniteSet(Pigeons), NEW Holes, IsFiniteSet(Holes),
         Cardinality(Holes) < Cardinality(Pigeons),
         NEW home \in [Pigeons -> Holes]
  PROVE  \E p, q \in Pigeons : p # q /\ home[p] = home[q]

------------------------------------------------------------------------------
\* Induction: by adding one member, or from all the strict subsets.

THEOREM FS_Induction ==
  ASSUME NEW A, IsFiniteSet(A), NEW Q(_), Q({}),
         ASSUME NEW B \in SUBSET A, IsFiniteSet(B), Q(B), NEW a \in A \ B
         PROVE  Q(B \cup {a})
  PROVE  Q(A)

THEOREM FS_WFInduction ==
  ASSUME NEW Q(_), NEW A, IsFiniteSet(A),
         ASSUME NEW B \in SUBSET A, \A C \in (SUBSET B) \ {B} : Q(C)
         PROVE  Q(B)
  PROVE  Q(A)

FiniteSubsetsOf(A) == {B \in SUBSET A : IsFiniteSet(B)}

StrictSubsetOrdering(A) ==
  {pair \in (SUBSET A) \X (SUBSET A) : pair[1] \subseteq pair[2] /\ pair[1] # pair[2]}

THEOREM FS_FiniteSubsetsOfFinite ==
  ASSUME NEW A, IsFiniteSet(A)
  PROVE  FiniteSubsetsOf(A) = SUBSET A

THEOREM FS_StrictSubsetOrderingWellFounded ==
  ASSUME NEW A
  PROVE  IsWellFoundedOn(StrictSubsetOrdering(A), FiniteSubsetsOf(A))
==============================================================================
