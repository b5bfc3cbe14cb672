------------------------ MODULE WellFoundedInduction -------------------------
\* Induction and recursion along a well-founded relation. A relation is a set of
\* pairs, and <<a, b>> \in Rel reads "a is below b".
EXTENDS NaturalsInduction

\* No chain in A descends for ever.
IsWellFoundedOn(Rel, A) ==
  ~\E chain \in [Nat -> A] : \A k \in Nat : <<chain[k + 1], chain[k]>> \in Rel

IsTransitivelyClosedOn(Rel, A) ==
  \A a, b, c \in A : <<a, b>> \in Rel /\ <<b, c>> \in Rel => <<a, c>> \in Rel

SetLessThan(a, Rel, A) == {b \in A : <<b, a>> \in Rel}

THEOREM EmptyIsWellFounded == \A A : IsWellFoundedOn({}, A)

THEOREM IsWellFoundedOnSubset ==
  ASSUME NEW Rel, NEW A, NEW B \in SUBSET A, IsWellFoundedOn(Rel, A)
  PROVE  IsWellFoundedOn(Rel, B)

THEOREM IsWellFoundedOnSubrelation ==
  ASSUME NEW A, NEW Rel, NEW Sub,
         Sub \cap (A \X A) \subseteq Rel, IsWellFoundedOn(Rel, A)
  PROVE  IsWellFoundedOn(Sub, A)

\* Being well-founded is the same as giving each non-empty subset a minimum.
THEOREM WFMin ==
  ASSUME NEW Rel, NEW A, IsWellFoundedOn(Rel, A), NEW B, B \subseteq A, B # {}
  PROVE  \E low \in B : \A b \in B : ~(<<b, low>> \in Rel)

THEOREM MinWF ==
  ASSUME NEW Rel, NEW A,
         \A B \in SUBSET A :
           B # {} => \E low \in B : \A b \in B : ~(<<b, low>> \in Rel)
  PROVE  IsWellFoundedOn(Rel, A)

THEOREM WellFoundedIsIrreflexive ==
  ASSUME NEW Rel, NEW A, NEW a \in A, IsWellFoundedOn(Rel, A)
  PROVE  <<a, a>> \notin Rel

THEOREM WellFoundedIsAsymmetric ==
  ASSUME NEW Rel, NEW A, NEW a \in A, NEW b \in A, IsWellFoundedOn(Rel, A),
         <<a, b>> \in Rel, <<b, a>> \in Rel
  PROVE  FALSE

THEOREM WFSetLessThanIrreflexive ==
  ASSUME NEW Rel, NEW A, NEW a \in A, IsWellFoundedOn(Rel, A)
  PROVE  a \notin SetLessThan(a, Rel, A)

THEOREM SetLessTransitive ==
  ASSUME NEW Rel, NEW A, NEW a \in A, NEW b \in SetLessThan(a, Rel, A),
         IsTransitivelyClosedOn(Rel, A)
  PROVE  SetLessThan(b, Rel, A) \subseteq SetLessThan(a, Rel, A)

THEOREM WFInduction ==
  ASSUME NEW Q(_), NEW Rel, NEW A, IsWellFoundedOn(Rel, A),
         \A a \in A : (\A b \in SetLessThan(a, Rel, A) : Q(b)) => Q(a)
  PROVE  \A a \in A : Q(a)

------------------------------------------------------------------------------
\* The transitive closure: the pairs that are in every transitive relation on A
\* that includes Rel.

TransitiveClosureOn(Rel, A) ==
  {pair \in A \X A :
     \A Big \in SUBSET (A \X A) :
       Rel \cap (A \X A) \subseteq Big /\ IsTransitivelyClosedOn(Big, A)
         => pair \in Big}

THEOREM TransitiveClosureThm ==
  \A Rel, A : /\ Rel \cap (A \X A) \subseteq TransitiveClosureOn(Rel, A)
              /\ IsTransitivelyClosedOn(TransitiveClosureOn(Rel, A), A)

THEOREM TransitiveClosureMinimal ==
  ASSUME NEW Rel, NEW A, NEW Big \in SUBSET (A \X A),
         Rel \cap (A \X A) \subseteq Big, IsTransitivelyClosedOn(Big, A)
  PROVE  TransitiveClosureOn(Rel, A) \subseteq Big

\* Joining two paths, a path and an edge, an edge and a path.
THEOREM TCTCTC ==
  ASSUME NEW Rel, NEW A, NEW a \in A, NEW b \in A, NEW c \in A,
         <<a, b>> \in TransitiveClosureOn(Rel, A),
         <<b, c>> \in TransitiveClosureOn(Rel, A)
  PROVE  <<a, c>> \in TransitiveClosureOn(Rel, A)

THEOREM TCRTC ==
  ASSUME NEW Rel, NEW A, NEW a \in A, NEW b \in A, NEW c \in A,
         <<a, b>> \in TransitiveClosureOn(Rel, A), <<b, c>> \in Rel
  PROVE  <<a, c>> \in TransitiveClosureOn(Rel, A)

THEOREM RTCTC ==
  ASSUME NEW Rel, NEW A, NEW a \in A, NEW b \in A, NEW c \in A,
         <<a, b>> \in Rel, <<b, c>> \in TransitiveClosureOn(Rel, A)
  PROVE  <<a, c>> \in TransitiveClosureOn(Rel, A)

\* A path has a last edge.
THEOREM TransitiveClosureChopLast ==
  ASSUME NEW Rel, NEW A, NEW a \in A, NEW c \in A,
         <<a, c>> \in TransitiveClosureOn(Rel, A)
  PROVE  \E b \in A : /\ <<b, c>> \in Rel
                      /\ a = b \/ <<a, b>> \in TransitiveClosureOn(Rel, A)

THEOREM TransitiveClosureWF ==
  ASSUME NEW Rel, NEW A, IsWellFoundedOn(Rel, A)
  PROVE  IsWellFoundedOn(TransitiveClosureOn(Rel, A), A)

------------------------------------------------------------------------------
\* Recursive definitions rec[a \in A] == Body(rec, a).

\* Body(rec, a) reads rec only below a.
WFDefOn(Rel, A, Body(_, _)) ==
  \A u, v : \A a \in A :
    (\A b \in SetLessThan(a, Rel, A) : u[b] = v[b]) => Body(u, a) = Body(v, a)

\* rec is what the definition chooses.
OpDefinesFcn(rec, A, Body(_, _)) == rec = CHOOSE u : u = [a \in A |-> Body(u, a)]

\* rec obeys the defining equation.
WFInductiveDefines(rec, A, Body(_, _)) == rec = [a \in A |-> Body(rec, a)]

\* At most one function does.
WFInductiveUnique(A, Body(_, _)) ==
  \A u, v : WFInductiveDefines(u, A, Body) /\ WFInductiveDefines(v, A, Body) => u = v

THEOREM WFDefOnUnique ==
  ASSUME NEW Body(_, _), NEW Rel, NEW A,
         IsWellFoundedOn(Rel, A), WFDefOn(Rel, A, Body)
  PROVE  WFInductiveUnique(A, Body)

\* WFInductiveDef for a transitive relation.
THEOREM WFInductiveDefLemma ==
  ASSUME NEW Body(_, _), NEW Rel, NEW A, NEW rec,
         IsWellFoundedOn(Rel, A), IsTransitivelyClosedOn(Rel, A),
         WFDefOn(Rel, A, Body), OpDefinesFcn(rec, A, Body)
  PROVE  WFInductiveDefines(rec, A, Body)

THEOREM WFInductiveDef ==
  ASSUME NEW Body(_, _), NEW Rel, NEW A, NEW rec,
         IsWellFoundedOn(Rel, A), WFDefOn(Rel, A, Body), OpDefinesFcn(rec, A, Body)
  PROVE  WFInductiveDefines(rec, A, Body)

THEOREM WFInductiveDefType ==
  ASSUME NEW Body(_, _), NEW rec, NEW Rel, NEW A, NEW B, B # {},
         IsWellFoundedOn(Rel, A), WFDefOn(Rel, A, Body),
         WFInductiveDefines(rec, A, Body),
         \A u \in [A -> B], a \in A : Body(u, a) \in B
  PROVE  rec \in [A -> B]

------------------------------------------------------------------------------
\* Ways to get a well-founded relation.

OpToRel(Below(_, _), A) == {pair \in A \X A : Below(pair[1], pair[2])}

THEOREM NatLessThanWellFounded == IsWellFoundedOn(OpToRel(<, Nat), Nat)

\* Compares the members of A by their Measure.
PreImage(Measure(_), A, Rel) ==
  {pair \in A \X A : <<Measure(pair[1]), Measure(pair[2])>> \in Rel}

THEOREM PreImageWellFounded ==
  ASSUME NEW A, NEW B, NEW Rel, NEW Measure(_),
         \A a \in A : Measure(a) \in B, IsWellFoundedOn(Rel, B)
  PROVE  IsWellFoundedOn(PreImage(Measure, A, Rel), A)

\* Dictionary order on A \X B.
LexPairOrdering(RelA, RelB, A, B) ==
  {pair \in (A \X B) \X (A \X B) :
     \/ <<pair[1][1], pair[2][1]>> \in RelA
     \/ pair[1][1] = pair[2][1] /\ <<pair[1][2], pair[2][2]>> \in RelB}

THEOREM WFLexPairOrdering ==
  ASSUME NEW RelA, NEW RelB, NEW A, NEW B,
         IsWellFoundedOn(RelA, A), IsWellFoundedOn(RelB, B)
  PROVE  IsWellFoundedOn(LexPairOrdering(RelA, RelB, A, B), A \X B)

\* Dictionary order on the words of one length.
LexProductOrdering(Rel, A, length) ==
  {pair \in [1..length -> A] \X [1..length -> A] :
     \E at \in 1..length : /\ \A k \in 1..(at - 1) : pair[1][k] = pair[2][k]
                           /\ <<pair[1][at], pair[2][at]>> \in Rel}

THEOREM WFLexProductOrdering ==
  ASSUME NEW Rel, NEW A, NEW length \in Nat, IsWellFoundedOn(Rel, A)
  PROVE  IsWellFoundedOn(LexProductOrdering(Rel, A, length), [1..length -> A])
==============================================================================
