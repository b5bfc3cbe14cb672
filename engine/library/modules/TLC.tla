--------------------------------- MODULE TLC ---------------------------------
\* Operators that the TLC model checker implements. A proof sees their values
\* and none of their effects.
LOCAL INSTANCE Naturals
LOCAL INSTANCE Sequences

\* A value about which nothing follows, as `key` is outside the domain of <<>>.
\* With CHOOSE v : TRUE instead, TLCGet(1) = TLCGet(2) would be a theorem.
LOCAL Unspecified(key) == <<>>[key]

\* The function that maps only `point`, to `value`.
point :> value == [p \in {point} |-> value]

\* Two functions merged; the left one wins where both are defined.
left @@ right ==
  [p \in (DOMAIN left) \cup (DOMAIN right) |->
     IF p \in DOMAIN left THEN left[p] ELSE right[p]]

\* The functions from A onto A.
Permutations(A) == {p \in [A -> A] : \A b \in A : \E a \in A : p[a] = b}

\* s rearranged so that each item is Before, or equal to, every later one.
SortSeq(s, Before(_, _)) ==
  LET order == CHOOSE p \in Permutations(1..Len(s)) :
                 \A a, b \in 1..Len(s) :
                   a < b => Before(s[p[a]], s[p[b]]) \/ s[p[a]] = s[p[b]]
  IN [k \in 1..Len(s) |-> s[order[k]]]

Print(message, value) == value
PrintT(message) == TRUE
TLCEval(value) == value
TLCSet(register, value) == TRUE

Assert(condition, message) ==
  IF condition = TRUE THEN TRUE
  ELSE Unspecified(<<"Assert", condition, message>>)

TLCGet(register) == Unspecified(<<"TLCGet", register>>)
Any == Unspecified(<<"Any">>)

\* Of the next three, only the set that holds the result is known.
JavaTime ==
  LET clock == Unspecified(<<"JavaTime">>)
  IN IF clock \in Nat THEN clock ELSE 0

ToString(value) ==
  LET text == Unspecified(<<"ToString", value>>)
  IN IF text \in STRING THEN text ELSE ""

RandomElement(A) ==
  LET drawn == Unspecified(<<"RandomElement", A>>)
  IN IF drawn \in A THEN drawn ELSE CHOOSE a \in A : TRUE
==============================================================================
