---------------------------- MODULE BagsTheorems -----------------------------
\* The laws of the operators of Bags, and two more operators.
EXTENDS Bags

\* `times` copies for each copy in the bag.
Scaling(times, bag) ==
  IF times > 0 THEN [a \in DOMAIN bag |-> times * bag[a]] ELSE EmptyBag

\* The items of a sequence with their order forgotten.
SeqToBag(u) == [a \in Range(u) |-> Cardinality({k \in DOMAIN u : u[k] = a})]

------------------------------------------------------------------------------
\* Making bags.

THEOREM Bags_EmptyBag ==
  ASSUME NEW X, IsABag(X)
  PROVE  /\ IsABag(EmptyBag)
         /\ X = EmptyBag <=> DOMAIN X = {}
         /\ DOMAIN EmptyBag = {}
         /\ EmptyBag \sqsubseteq X
         /\ \A a : ~BagIn(a, EmptyBag)

THEOREM Bags_SetToBagIsABag ==
  ASSUME NEW A
  PROVE  IsABag(SetToBag(A))

THEOREM Bags_CopiesInSetToBag ==
  ASSUME NEW A, NEW a
  PROVE  CopiesIn(a, SetToBag(A)) = IF a \in A THEN 1 ELSE 0

THEOREM Bags_SetToBagEquality ==
  ASSUME NEW A, NEW B
  PROVE  A = B <=> SetToBag(A) = SetToBag(B)

THEOREM Bags_Inverse ==
  ASSUME NEW A
  PROVE  BagToSet(SetToBag(A)) = A

THEOREM Bags_Inverse1 ==
  ASSUME NEW X, IsABag(X)
  PROVE  SetToBag(BagToSet(X)) \sqsubseteq X

THEOREM Bags_IsABagSeqToBag ==
  ASSUME NEW A, NEW u \in Seq(A)
  PROVE  IsABag(SeqToBag(u))

------------------------------------------------------------------------------
\* Inclusion is a partial order.

THEOREM Bags_SqsubsetPO_Reflexivity ==
  ASSUME NEW X, IsABag(X)
  PROVE  X \sqsubseteq X

THEOREM Bags_SqsubseteqPO_AntiSymmetry ==
  ASSUME NEW X, NEW Y, IsABag(X), IsABag(Y), X \sqsubseteq Y, Y \sqsubseteq X
  PROVE  X = Y

THEOREM Bags_SqsubseteqPO_Transitivity ==
  ASSUME NEW X, NEW Y, NEW Z, IsABag(X), IsABag(Y), IsABag(Z),
         X \sqsubseteq Y, Y \sqsubseteq Z
  PROVE  X \sqsubseteq Z

THEOREM Bags_CopiesInBagsInMonotone ==
  ASSUME NEW X, NEW Y, NEW a, IsABag(X), IsABag(Y), X \sqsubseteq Y
  PROVE  /\ BagIn(a, X) => BagIn(a, Y)
         /\ CopiesIn(a, X) <= CopiesIn(a, Y)

------------------------------------------------------------------------------
\* Sum and difference.

THEOREM Bags_Union ==
  ASSUME NEW X, NEW Y, IsABag(X), IsABag(Y)
  PROVE  /\ IsABag(X (+) Y)
         /\ DOMAIN (X (+) Y) = (DOMAIN X) \cup (DOMAIN Y)
         /\ \A a : CopiesIn(a, X (+) Y) = CopiesIn(a, X) + CopiesIn(a, Y)

THEOREM Bags_UnionCommutative ==
  ASSUME NEW X, NEW Y, IsABag(X), IsABag(Y)
  PROVE  X (+) Y = Y (+) X

THEOREM Bags_UnionAssociative ==
  ASSUME NEW X, NEW Y, NEW Z, IsABag(X), IsABag(Y), IsABag(Z)
  PROVE  (X (+) Y) (+) Z = X (+) (Y (+) Z)

THEOREM Bags_UnionSqSubset ==
  ASSUME NEW X, NEW Y, IsABag(X), IsABag(Y)
  PROVE  X \sqsubseteq X (+) Y

THEOREM Bags_Difference ==
  ASSUME NEW X, NEW Y, IsABag(X), IsABag(Y)
  PROVE  /\ IsABag(X (-) Y)
         /\ DOMAIN (X (-) Y) = {a \in DOMAIN X : a \notin DOMAIN Y \/ X[a] > Y[a]}
         /\ \A a : CopiesIn(a, X (-) Y) =
              IF BagIn(a, X (-) Y) THEN CopiesIn(a, X) - CopiesIn(a, Y) ELSE 0

THEOREM Bags_DifferenceSqsubset ==
  ASSUME NEW X, NEW Y, IsABag(X), IsABag(Y)
  PROVE  X (-) Y \sqsubseteq X

THEOREM Bags_EmptyBagOperations ==
  ASSUME NEW X, IsABag(X)
  PROVE  /\ X (+) EmptyBag = X
         /\ X (-) EmptyBag = X

------------------------------------------------------------------------------
\* Scaling.

THEOREM Bags_Scaling ==
  ASSUME NEW X, IsABag(X), NEW k \in Nat, NEW j \in Nat
  PROVE  /\ IsABag(Scaling(k, X))
         /\ Scaling(k, EmptyBag) = EmptyBag
         /\ Scaling(0, X) = EmptyBag
         /\ Scaling(1, X) = X
         /\ Scaling(k * j, X) = Scaling(k, Scaling(j, X))
         /\ k > 0 => DOMAIN Scaling(k, X) = DOMAIN X

THEOREM Bags_ScalingMonotonic ==
  ASSUME NEW X, IsABag(X), NEW k \in Nat, NEW j \in Nat, j <= k
  PROVE  Scaling(j, X) \sqsubseteq Scaling(k, X)

THEOREM Bags_CopiesInScaling ==
  ASSUME NEW X, IsABag(X), NEW k \in Nat, NEW a
  PROVE  CopiesIn(a, Scaling(k, X)) = k * CopiesIn(a, X)
==============================================================================
