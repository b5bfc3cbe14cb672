-------------------------- MODULE SelectSeqTheorems --------------------------
\* A step that mentions SelectSeq may use this theorem without citing it.
EXTENDS Naturals, Sequences

THEOREM SelectSeqLaws ==
  ASSUME NEW Test(_)
  PROVE  /\ SelectSeq(<<>>, Test) = <<>>
         /\ \A A : \A u \in Seq(A) :
              /\ SelectSeq(u, Test) \in Seq(A)
              /\ Len(SelectSeq(u, Test)) <= Len(u)
              /\ \A k \in DOMAIN SelectSeq(u, Test) : Test(SelectSeq(u, Test)[k])
              /\ \A a : SelectSeq(Append(u, a), Test) =
                          IF Test(a) THEN Append(SelectSeq(u, Test), a)
                                     ELSE SelectSeq(u, Test)
==============================================================================
