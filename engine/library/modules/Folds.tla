-------------------------------- MODULE Folds --------------------------------
\* The fold from which the others are built.

\* Combine(Map(a1), Combine(Map(a2), ... start)), where Pick takes a1, a2, ...
\* from what is left of the finite set A.
MapThenFoldSet(Combine(_, _), start, Map(_), Pick(_), A) ==
  LET folded[rest \in SUBSET A] ==
        IF rest = {} THEN start
        ELSE LET next == Pick(rest)
             IN Combine(Map(next), folded[rest \ {next}])
  IN folded[A]
==============================================================================
