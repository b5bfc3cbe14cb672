-------------------------------- MODULE Reals --------------------------------
\* The real numbers, division, and a value above them all. All are primitive.
EXTENDS Integers

CONSTANTS Real, _/_, Infinity
==============================================================================
