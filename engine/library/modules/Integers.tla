------------------------------ MODULE Integers -------------------------------
\* The integers and negation, both primitive.
EXTENDS Naturals

CONSTANTS Int, -._
==============================================================================
