---------------------------- MODULE Randomization ----------------------------
\* Samples that TLC draws. A proof knows what a sample is drawn from, and
\* neither its size nor which one it is.
LOCAL INSTANCE Naturals
LOCAL INSTANCE FiniteSets

\* Nothing follows about this value, as `key` is outside the domain of <<>>.
LOCAL Unspecified(key) == <<>>[key]

RandomSubset(size, A) == A \cap Unspecified(<<"RandomSubset", size, A>>)

RandomSetOfSubsets(draws, size, A) ==
  (SUBSET A) \cap Unspecified(<<"RandomSetOfSubsets", draws, size, A>>)

\* The sizes of five samples.
TestRandomSetOfSubsets(draws, size, A) ==
  [run \in 1..5 |->
     Cardinality((SUBSET A) \cap
                 Unspecified(<<"TestRandomSetOfSubsets", draws, size, A, run>>))]
==============================================================================
