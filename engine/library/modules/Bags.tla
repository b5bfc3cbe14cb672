-------------------------------- MODULE Bags ---------------------------------
\* Multisets. A bag maps each of its members to a positive number of copies.
\* Proofs about bags count on the modules extended here being in scope.
EXTENDS TLC, TLAPS, FiniteSetTheorems, SequenceTheorems

\* The sum of the values of a function with a finite domain.
LOCAL Total(counts) ==
  LET over[rest \in SUBSET DOMAIN counts] ==
        LET next == CHOOSE a \in rest : TRUE
        IN IF rest = {} THEN 0 ELSE counts[next] + over[rest \ {next}]
  IN over[DOMAIN counts]

IsABag(bag) == bag \in [DOMAIN bag -> {k \in Nat : k > 0}]

BagToSet(bag) == DOMAIN bag
SetToBag(A) == [a \in A |-> 1]
EmptyBag == SetToBag({})
BagIn(a, bag) == a \in BagToSet(bag)
CopiesIn(a, bag) == IF BagIn(a, bag) THEN bag[a] ELSE 0
BagCardinality(bag) == Total(bag)

left (+) right ==
  [a \in (DOMAIN left) \cup (DOMAIN right) |->
     (IF a \in DOMAIN left THEN left[a] ELSE 0) +
     (IF a \in DOMAIN right THEN right[a] ELSE 0)]

\* A member that has no copy left drops out.
left (-) right ==
  LET net == [a \in DOMAIN left |->
                IF a \in DOMAIN right THEN left[a] - right[a] ELSE left[a]]
  IN [a \in {b \in DOMAIN net : net[b] > 0} |-> net[a]]

left \sqsubseteq right ==
  /\ (DOMAIN left) \subseteq (DOMAIN right)
  /\ \A a \in DOMAIN left : left[a] <= right[a]

\* The (+) of a set of bags.
BagUnion(Family) ==
  [a \in UNION {BagToSet(bag) : bag \in Family} |->
     Total([bag \in Family |-> IF BagIn(a, bag) THEN bag[a] ELSE 0])]

\* The set of the bags that are \sqsubseteq this one.
SubBag(bag) ==
  {part \in UNION {[A -> {k \in Nat : k > 0}] : A \in SUBSET DOMAIN bag} :
     \A a \in DOMAIN part : part[a] <= bag[a]}

\* A copy of Map(a) for each copy of a.
BagOfAll(Map(_), bag) ==
  [b \in {Map(a) : a \in BagToSet(bag)} |->
     Total([a \in BagToSet(bag) |-> IF Map(a) = b THEN bag[a] ELSE 0])]
==============================================================================
