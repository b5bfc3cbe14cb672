------------------------------ MODULE Sequences ------------------------------
\* Finite sequences: functions on 1..n. All but SelectSeq are primitive.
LOCAL INSTANCE Naturals

CONSTANTS Seq(_), Len(_), _\o_, Append(_, _), Head(_), Tail(_), SubSeq(_, _, _)

\* The items of s that pass Test, in their order.
SelectSeq(s, Test(_)) ==
  LET kept[k \in 0..Len(s)] ==
        IF k = 0 THEN <<>>
        ELSE IF Test(s[k]) THEN Append(kept[k - 1], s[k])
        ELSE kept[k - 1]
  IN kept[Len(s)]
==============================================================================
