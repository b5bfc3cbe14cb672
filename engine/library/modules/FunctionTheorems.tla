-------------------------- MODULE FunctionTheorems ---------------------------
\* The laws of the operators of Functions.
EXTENDS Functions, Integers, FiniteSets

THEOREM Fun_RestrictProperties ==
  ASSUME NEW A, NEW B, NEW h \in [A -> B], NEW Part \in SUBSET A
  PROVE  /\ Restrict(h, Part) \in [Part -> B]
         /\ \A a \in Part : Restrict(h, Part)[a] = h[a]

THEOREM Fun_RangeProperties ==
  ASSUME NEW A, NEW B, NEW h \in [A -> B]
  PROVE  /\ Range(h) \subseteq B
         /\ \A b \in Range(h) : \E a \in A : h[a] = b
         /\ h \in Surjection(A, Range(h))

------------------------------------------------------------------------------
\* Showing, and using, that a function is one-to-one or onto.

THEOREM Fun_IsInj ==
  ASSUME NEW A, NEW B, NEW h \in [A -> B], \A x, y \in A : h[x] = h[y] => x = y
  PROVE  h \in Injection(A, B)

THEOREM Fun_InjectionProperties ==
  ASSUME NEW A, NEW B, NEW h \in Injection(A, B)
  PROVE  /\ h \in [A -> B]
         /\ \A x, y \in A : h[x] = h[y] => x = y

THEOREM Fun_IsSurj ==
  ASSUME NEW A, NEW B, NEW h \in [A -> B], \A b \in B : \E a \in A : h[a] = b
  PROVE  h \in Surjection(A, B)

THEOREM Fun_SurjectionProperties ==
  ASSUME NEW A, NEW B, NEW h \in Surjection(A, B)
  PROVE  /\ h \in [A -> B]
         /\ \A b \in B : \E a \in A : h[a] = b
         /\ Range(h) = B

THEOREM Fun_IsBij ==
  ASSUME NEW A, NEW B, NEW h,
         \/ h \in Injection(A, B)
         \/ h \in [A -> B] /\ (\A x, y \in A : h[x] = h[y] => x = y),
         \/ h \in Surjection(A, B)
         \/ h \in [A -> B] /\ (\A b \in B : \E a \in A : h[a] = b)
  PROVE  h \in Bijection(A, B)

THEOREM Fun_BijectionProperties ==
  ASSUME NEW A, NEW B, NEW h \in Bijection(A, B)
  PROVE  /\ h \in [A -> B]
         /\ h \in Injection(A, B)
         /\ h \in Surjection(A, B)
         /\ \A x, y \in A : h[x] = h[y] => x = y
         /\ \A b \in B : \E a \in A : h[a] = b

THEOREM Fun_SmallestSurjectionIsBijection ==
  ASSUME NEW A, NEW B, NEW h \in Surjection(A, B),
         \A Part \in SUBSET A : Part # A => Surjection(Part, B) = {}
  PROVE  h \in Bijection(A, B)

THEOREM Fun_BijRestrict ==
  ASSUME NEW A, NEW B, NEW h \in Bijection(A, B), NEW Part \in SUBSET A
  PROVE  Restrict(h, Part) \in Bijection(Part, Range(Restrict(h, Part)))

THEOREM Fun_InjMeansBijImage ==
  ASSUME NEW A, NEW B, NEW h \in Injection(A, B)
  PROVE  h \in Bijection(A, Range(h))

------------------------------------------------------------------------------
\* Composition and inverse.

THEOREM Fun_InjTransitive ==
  ASSUME NEW A, NEW B, NEW C, NEW g \in Injection(A, B), NEW h \in Injection(B, C)
  PROVE  [a \in A |-> h[g[a]]] \in Injection(A, C)

THEOREM Fun_SurjTransitive ==
  ASSUME NEW A, NEW B, NEW C, NEW g \in Surjection(A, B), NEW h \in Surjection(B, C)
  PROVE  [a \in A |-> h[g[a]]] \in Surjection(A, C)

THEOREM Fun_BijTransitive ==
  ASSUME NEW A, NEW B, NEW C, NEW g \in Bijection(A, B), NEW h \in Bijection(B, C)
  PROVE  [a \in A |-> h[g[a]]] \in Bijection(A, C)

THEOREM Fun_InverseProperties ==
  ASSUME NEW A, NEW B, NEW h \in [A -> B]
  PROVE  /\ (A = {} => B = {}) => Inverse(h, A, B) \in [B -> A]
         /\ \A b \in Range(h) : h[Inverse(h, A, B)[b]] = b

THEOREM Fun_SurjInverse ==
  ASSUME NEW A, NEW B, NEW h \in Surjection(A, B)
  PROVE  Inverse(h, A, B) \in Injection(B, A)

THEOREM Fun_InjInverse ==
  ASSUME NEW A, NEW B, NEW h \in Injection(A, B), A = {} => B = {}
  PROVE  Inverse(h, A, B) \in Surjection(B, A)

THEOREM Fun_BijInverse ==
  ASSUME NEW A, NEW B, NEW h \in Bijection(A, B)
  PROVE  /\ Inverse(h, A, B) \in Bijection(B, A)
         /\ \A a \in A : Inverse(h, A, B)[h[a]] = a
         /\ Inverse(Inverse(h, A, B), B, A) = h

------------------------------------------------------------------------------
\* Comparing sets by the functions that exist between them.

THEOREM Fun_ExistsInj == \A A, B : ExistsInjection(A, B) <=> Injection(A, B) # {}
THEOREM Fun_ExistsSurj == \A A, B : ExistsSurjection(A, B) <=> Surjection(A, B) # {}
THEOREM Fun_ExistsBij == \A A, B : ExistsBijection(A, B) <=> Bijection(A, B) # {}

THEOREM Fun_ExistsInjReflexive == ASSUME NEW A PROVE ExistsInjection(A, A)
THEOREM Fun_ExistsSurjReflexive == ASSUME NEW A PROVE ExistsSurjection(A, A)
THEOREM Fun_ExistsBijReflexive == ASSUME NEW A PROVE ExistsBijection(A, A)

THEOREM Fun_ExistsInjTransitive ==
  ASSUME NEW A, NEW B, NEW C, ExistsInjection(A, B), ExistsInjection(B, C)
  PROVE  ExistsInjection(A, C)

THEOREM Fun_ExistsSurjTransitive ==
  ASSUME NEW A, NEW B, NEW C, ExistsSurjection(A, B), ExistsSurjection(B, C)
  PROVE  ExistsSurjection(A, C)

THEOREM Fun_ExistsBijTransitive ==
  ASSUME NEW A, NEW B, NEW C, ExistsBijection(A, B), ExistsBijection(B, C)
  PROVE  ExistsBijection(A, C)

THEOREM Fun_ExistsBijSymmetric ==
  ASSUME NEW A, NEW B, ExistsBijection(A, B)
  PROVE  ExistsBijection(B, A)

THEOREM Fun_ExistsSurjSubset ==
  ASSUME NEW A, NEW B \in SUBSET A, B # {}
  PROVE  ExistsSurjection(A, B)

THEOREM Fun_ExistsSurjMeansExistsRevInj ==
  ASSUME NEW A, NEW B, ExistsSurjection(A, B)
  PROVE  ExistsInjection(B, A)

THEOREM Fun_CantorBernsteinSchroeder_Lemma ==
  ASSUME NEW A, NEW B, B \subseteq A, ExistsInjection(A, B)
  PROVE  ExistsBijection(A, B)

THEOREM Fun_CantorBernsteinSchroeder ==
  ASSUME NEW A, NEW B, ExistsInjection(A, B), ExistsInjection(B, A)
  PROVE  ExistsBijection(A, B)

THEOREM Fun_ExistInjAndSurjThenBij ==
  ASSUME NEW A, NEW B, ExistsInjection(A, B), ExistsSurjection(A, B)
  PROVE  ExistsBijection(A, B)

THEOREM Fun_ExistSurjAndSurjThenBij ==
  ASSUME NEW A, NEW B, ExistsSurjection(A, B), ExistsSurjection(B, A)
  PROVE  ExistsBijection(A, B)

THEOREM Fun_ExistsBijEquiv ==
  ASSUME NEW A, NEW B
  PROVE  /\ ExistsBijection(A, B) <=> ExistsBijection(B, A)
         /\ ExistsBijection(A, B) <=> ExistsInjection(A, B) /\ ExistsInjection(B, A)
         /\ ExistsBijection(A, B) <=> ExistsInjection(A, B) /\ ExistsSurjection(A, B)
         /\ ExistsBijection(A, B) <=> ExistsInjection(B, A) /\ ExistsSurjection(B, A)
         /\ ExistsBijection(A, B) <=> ExistsSurjection(A, B) /\ ExistsSurjection(B, A)

------------------------------------------------------------------------------
\* Numbering the members of a set from 1.

THEOREM Fun_ExistsBijInterval ==
  ASSUME NEW lo \in Int, NEW hi \in Int, lo <= hi
  PROVE  ExistsBijection(1..(hi - lo + 1), lo..hi)

THEOREM Fun_NatInjLeq ==
  ASSUME NEW j \in Nat, NEW k \in Nat
  PROVE  ExistsInjection(1..j, 1..k) <=> j <= k

THEOREM Fun_NatSurjImpliesNatBij ==
  ASSUME NEW A, NEW k \in Nat, ExistsSurjection(1..k, A)
  PROVE  \E j \in Nat : ExistsBijection(1..j, A) /\ j <= k

THEOREM Fun_NatSurjEquivNatBij ==
  ASSUME NEW A
  PROVE  (\E k \in Nat : ExistsSurjection(1..k, A)) <=>
           (\E j \in Nat : ExistsBijection(1..j, A))

THEOREM Fun_NatBijSame ==
  ASSUME NEW A, NEW j \in Nat, ExistsBijection(1..j, A),
         NEW k \in Nat, ExistsBijection(1..k, A)
  PROVE  j = k

THEOREM Fun_NatBijEmpty ==
  ASSUME NEW A
  PROVE  ExistsBijection(1..0, A) <=> A = {}

THEOREM Fun_NatBijSingleton ==
  ASSUME NEW A
  PROVE  ExistsBijection(1..1, A) <=> \E a : A = {a}

THEOREM Fun_NatBijSubset ==
  ASSUME NEW A, NEW k \in Nat, ExistsBijection(1..k, A), NEW B \in SUBSET A
  PROVE  \E j \in Nat : ExistsBijection(1..j, B) /\ j <= k

THEOREM Fun_NatBijAddElem ==
  ASSUME NEW A, NEW k \in Nat, ExistsBijection(1..k, A), NEW a, a \notin A
  PROVE  ExistsBijection(1..(k + 1), A \cup {a})

THEOREM Fun_NatBijSubElem ==
  ASSUME NEW A, NEW k \in Nat, ExistsBijection(1..k, A), NEW a, a \in A
  PROVE  ExistsBijection(1..(k - 1), A \ {a})

------------------------------------------------------------------------------
\* Folding over a set of arguments. V is a set of values that Op stays within.
\* AC in a name: Op is associative and commutative on V, so order is irrelevant.

THEOREM FoldFunctionOnSetEmpty ==
  ASSUME NEW Op(_, _), NEW start, NEW h
  PROVE  FoldFunctionOnSet(Op, start, h, {}) = start

THEOREM FoldFunctionOnSetNonempty ==
  ASSUME NEW Op(_, _), NEW start, NEW h, NEW A, A # {}, IsFiniteSet(A)
  PROVE  \E a \in A : FoldFunctionOnSet(Op, start, h, A) =
                        Op(h[a], FoldFunctionOnSet(Op, start, h, A \ {a}))

THEOREM FoldFunctionOnSetType ==
  ASSUME NEW V, NEW Op(_, _), NEW start \in V, \A x, y \in V : Op(x, y) \in V,
         NEW A, IsFiniteSet(A), NEW h, \A a \in A : h[a] \in V
  PROVE  FoldFunctionOnSet(Op, start, h, A) \in V

THEOREM FoldFunctionOnSetEqual ==
  ASSUME NEW Op(_, _), NEW start, NEW g, NEW h,
         NEW A, IsFiniteSet(A), \A a \in A : g[a] = h[a]
  PROVE  FoldFunctionOnSet(Op, start, g, A) = FoldFunctionOnSet(Op, start, h, A)

THEOREM FoldFunctionOnSetAC ==
  ASSUME NEW V, NEW Op(_, _), NEW start \in V, \A x, y \in V : Op(x, y) \in V,
         \A x, y \in V : Op(x, y) = Op(y, x),
         \A x, y, z \in V : Op(x, Op(y, z)) = Op(Op(x, y), z),
         NEW A, IsFiniteSet(A), NEW at \in A, NEW h, \A a \in A : h[a] \in V
  PROVE  FoldFunctionOnSet(Op, start, h, A) =
           Op(h[at], FoldFunctionOnSet(Op, start, h, A \ {at}))

THEOREM FoldFunctionOnSetACAddIndex ==
  ASSUME NEW V, NEW Op(_, _), NEW start \in V, \A x, y \in V : Op(x, y) \in V,
         \A x, y \in V : Op(x, y) = Op(y, x),
         \A x, y, z \in V : Op(x, Op(y, z)) = Op(Op(x, y), z),
         NEW A, IsFiniteSet(A), NEW at, at \notin A,
         NEW h, \A a \in A \cup {at} : h[a] \in V
  PROVE  FoldFunctionOnSet(Op, start, h, A \cup {at}) =
           Op(h[at], FoldFunctionOnSet(Op, start, h, A))

THEOREM FoldFunctionOnSetACExcept ==
  ASSUME NEW V, NEW Op(_, _), NEW start \in V, \A x, y \in V : Op(x, y) \in V,
         \A x, y \in V : Op(x, y) = Op(y, x),
         \A x, y, z \in V : Op(x, Op(y, z)) = Op(Op(x, y), z),
         NEW h, NEW at, NEW new \in V,
         NEW A \in SUBSET DOMAIN h, IsFiniteSet(A), \A a \in A : h[a] \in V
  PROVE  FoldFunctionOnSet(Op, start, [h EXCEPT ![at] = new], A) =
           IF at \in A THEN Op(new, FoldFunctionOnSet(Op, start, h, A \ {at}))
           ELSE FoldFunctionOnSet(Op, start, h, A)

THEOREM FoldFunctionOnSetDisjointUnion ==
  ASSUME NEW V, NEW Op(_, _), NEW start \in V, \A x, y \in V : Op(x, y) \in V,
         \A x, y \in V : Op(x, y) = Op(y, x),
         \A x, y, z \in V : Op(x, Op(y, z)) = Op(Op(x, y), z),
         \A x \in V : Op(start, x) = x,
         NEW A, IsFiniteSet(A), NEW B, IsFiniteSet(B), A \cap B = {},
         NEW h, \A a \in A \cup B : h[a] \in V
  PROVE  FoldFunctionOnSet(Op, start, h, A \cup B) =
           Op(FoldFunctionOnSet(Op, start, h, A), FoldFunctionOnSet(Op, start, h, B))

------------------------------------------------------------------------------
\* Folding over the whole domain.

THEOREM FoldFunctionEmpty ==
  ASSUME NEW Op(_, _), NEW start, NEW h, DOMAIN h = {}
  PROVE  FoldFunction(Op, start, h) = start

THEOREM FoldFunctionNonempty ==
  ASSUME NEW Op(_, _), NEW start, NEW h, DOMAIN h # {}, IsFiniteSet(DOMAIN h)
  PROVE  \E a \in DOMAIN h :
           FoldFunction(Op, start, h) =
             Op(h[a], FoldFunctionOnSet(Op, start, h, (DOMAIN h) \ {a}))

THEOREM FoldFunctionType ==
  ASSUME NEW V, NEW Op(_, _), NEW start \in V, \A x, y \in V : Op(x, y) \in V,
         NEW h, IsFiniteSet(DOMAIN h), \A a \in DOMAIN h : h[a] \in V
  PROVE  FoldFunction(Op, start, h) \in V

THEOREM FoldFunctionAC ==
  ASSUME NEW V, NEW Op(_, _), NEW start \in V, \A x, y \in V : Op(x, y) \in V,
         \A x, y \in V : Op(x, y) = Op(y, x),
         \A x, y, z \in V : Op(x, Op(y, z)) = Op(Op(x, y), z),
         NEW h, IsFiniteSet(DOMAIN h), NEW at \in DOMAIN h,
         \A a \in DOMAIN h : h[a] \in V
  PROVE  FoldFunction(Op, start, h) =
           Op(h[at], FoldFunctionOnSet(Op, start, h, (DOMAIN h) \ {at}))

THEOREM FoldFunctionACExcept ==
  ASSUME NEW V, NEW Op(_, _), NEW start \in V, \A x, y \in V : Op(x, y) \in V,
         \A x, y \in V : Op(x, y) = Op(y, x),
         \A x, y, z \in V : Op(x, Op(y, z)) = Op(Op(x, y), z),
         NEW h, NEW at, NEW new \in V,
         IsFiniteSet(DOMAIN h), \A a \in DOMAIN h : h[a] \in V
  PROVE  FoldFunction(Op, start, [h EXCEPT ![at] = new]) =
           IF at \in DOMAIN h
           THEN Op(new, FoldFunctionOnSet(Op, start, h, (DOMAIN h) \ {at}))
           ELSE FoldFunction(Op, start, h)

------------------------------------------------------------------------------
\* Sums over a set of arguments.

THEOREM SumFunctionOnSetEmpty == ASSUME NEW h PROVE SumFunctionOnSet(h, {}) = 0

THEOREM SumFunctionOnSetNat ==
  ASSUME NEW h, NEW A, IsFiniteSet(A), \A a \in A : h[a] \in Nat
  PROVE  SumFunctionOnSet(h, A) \in Nat

THEOREM SumFunctionOnSetInt ==
  ASSUME NEW h, NEW A, IsFiniteSet(A), \A a \in A : h[a] \in Int
  PROVE  SumFunctionOnSet(h, A) \in Int

THEOREM SumFunctionOnSetEqual ==
  ASSUME NEW g, NEW h, NEW A, IsFiniteSet(A), \A a \in A : g[a] = h[a]
  PROVE  SumFunctionOnSet(g, A) = SumFunctionOnSet(h, A)

THEOREM SumFunctionOnSetNonempty ==
  ASSUME NEW h, NEW A, IsFiniteSet(A), NEW at \in A, \A a \in A : h[a] \in Int
  PROVE  SumFunctionOnSet(h, A) = h[at] + SumFunctionOnSet(h, A \ {at})

THEOREM SumFunctionOnSetAddIndex ==
  ASSUME NEW h, NEW A, IsFiniteSet(A), NEW at, at \notin A,
         \A a \in A \cup {at} : h[a] \in Int
  PROVE  SumFunctionOnSet(h, A \cup {at}) = h[at] + SumFunctionOnSet(h, A)

THEOREM SumFunctionOnSetRemoveIndex ==
  ASSUME NEW h, NEW A, IsFiniteSet(A), NEW at \in A, \A a \in A : h[a] \in Int
  PROVE  SumFunctionOnSet(h, A \ {at}) = SumFunctionOnSet(h, A) - h[at]

THEOREM SumFunctionOnSetExcept ==
  ASSUME NEW h, NEW at, NEW new \in Int,
         NEW A \in SUBSET DOMAIN h, IsFiniteSet(A), \A a \in A : h[a] \in Int
  PROVE  SumFunctionOnSet([h EXCEPT ![at] = new], A) =
           IF at \in A THEN SumFunctionOnSet(h, A) + new - h[at]
           ELSE SumFunctionOnSet(h, A)

THEOREM SumFunctionOnSetDisjointUnion ==
  ASSUME NEW A, IsFiniteSet(A), NEW B, IsFiniteSet(B), A \cap B = {},
         NEW h, \A a \in A \cup B : h[a] \in Int
  PROVE  SumFunctionOnSet(h, A \cup B) = SumFunctionOnSet(h, A) + SumFunctionOnSet(h, B)

THEOREM SumFunctionNatOnSubset ==
  ASSUME NEW A, IsFiniteSet(A), NEW B \in SUBSET A, NEW h, \A a \in A : h[a] \in Nat
  PROVE  SumFunctionOnSet(h, B) <= SumFunctionOnSet(h, A)

THEOREM SumFunctionOnSetZero ==
  ASSUME NEW A, IsFiniteSet(A), NEW h, \A a \in A : h[a] \in Nat
  PROVE  SumFunctionOnSet(h, A) = 0 <=> \A a \in A : h[a] = 0

THEOREM SumFunctionOnSetConst ==
  ASSUME NEW All, NEW A \in SUBSET All, IsFiniteSet(A),
         NEW h \in [All -> Int], NEW k \in Int, \A a \in A : h[a] = k
  PROVE  SumFunctionOnSet(h, A) = k * Cardinality(A)

THEOREM SumFunctionOnSetMonotonic ==
  ASSUME NEW A, IsFiniteSet(A),
         NEW g, \A a \in A : g[a] \in Int, NEW h, \A a \in A : h[a] \in Int,
         \A a \in A : g[a] <= h[a]
  PROVE  SumFunctionOnSet(g, A) <= SumFunctionOnSet(h, A)

THEOREM SumFunctionOnSetStrictlyMonotonic ==
  ASSUME NEW A, IsFiniteSet(A),
         NEW g, \A a \in A : g[a] \in Int, NEW h, \A a \in A : h[a] \in Int,
         \A a \in A : g[a] <= h[a], NEW at \in A, g[at] < h[at]
  PROVE  SumFunctionOnSet(g, A) < SumFunctionOnSet(h, A)

------------------------------------------------------------------------------
\* Sums over the whole domain.

THEOREM SumFunctionEmpty == ASSUME NEW h, DOMAIN h = {} PROVE SumFunction(h) = 0

THEOREM SumFunctionNat ==
  ASSUME NEW h, IsFiniteSet(DOMAIN h), \A a \in DOMAIN h : h[a] \in Nat
  PROVE  SumFunction(h) \in Nat

THEOREM SumFunctionInt ==
  ASSUME NEW h, IsFiniteSet(DOMAIN h), \A a \in DOMAIN h : h[a] \in Int
  PROVE  SumFunction(h) \in Int

THEOREM SumFunctionNonempty ==
  ASSUME NEW h, IsFiniteSet(DOMAIN h), NEW at \in DOMAIN h,
         \A a \in DOMAIN h : h[a] \in Int
  PROVE  SumFunction(h) = h[at] + SumFunctionOnSet(h, (DOMAIN h) \ {at})

THEOREM SumFunctionExcept ==
  ASSUME NEW h, NEW at, NEW new \in Int, IsFiniteSet(DOMAIN h),
         \A a \in DOMAIN h : h[a] \in Int
  PROVE  SumFunction([h EXCEPT ![at] = new]) =
           IF at \in DOMAIN h THEN SumFunction(h) + new - h[at] ELSE SumFunction(h)

THEOREM SumFunctionZero ==
  ASSUME NEW h, IsFiniteSet(DOMAIN h), \A a \in DOMAIN h : h[a] \in Nat
  PROVE  SumFunction(h) = 0 <=> \A a \in DOMAIN h : h[a] = 0

THEOREM SumFunctionConst ==
  ASSUME NEW A, IsFiniteSet(A), NEW k \in Int
  PROVE  SumFunction([a \in A |-> k]) = k * Cardinality(A)

THEOREM SumFunctionMonotonic ==
  ASSUME NEW g, IsFiniteSet(DOMAIN g), NEW h, DOMAIN h = DOMAIN g,
         \A a \in DOMAIN g : g[a] \in Int, \A a \in DOMAIN g : h[a] \in Int,
         \A a \in DOMAIN g : g[a] <= h[a]
  PROVE  SumFunction(g) <= SumFunction(h)

THEOREM SumFunctionStrictlyMonotonic ==
  ASSUME NEW g, IsFiniteSet(DOMAIN g), NEW h, DOMAIN h = DOMAIN g,
         \A a \in DOMAIN g : g[a] \in Int, \A a \in DOMAIN g : h[a] \in Int,
         \A a \in DOMAIN g : g[a] <= h[a], NEW at \in DOMAIN g, g[at] < h[at]
  PROVE  SumFunction(g) < SumFunction(h)
==============================================================================
