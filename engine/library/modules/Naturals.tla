------------------------------ MODULE Naturals -------------------------------
\* The natural numbers. These names are primitive: the provers know their laws,
\* so they are declared here and no proof has to expand them.

CONSTANTS Nat,
          _+_, _-_, _*_, _^_,
          _<_, _>_, _\leq_, _\geq_,
          _%_, _\div_,
          _.._
==============================================================================
