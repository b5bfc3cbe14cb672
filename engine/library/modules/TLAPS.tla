-------------------------------- MODULE TLAPS --------------------------------
\* Pragmas: facts that are plainly TRUE and that a proof cites to say how a leaf
\* should be tried. The comment in braces after each one gives its effect, and
\* an @ there stands for the next argument.

THEOREM SetExtensionality == \A A, B : (\A a : a \in A <=> a \in B) => A = B

THEOREM NoSetContainsEverything == \A A : \E a : a \notin A

\* SMT solvers. A name that ends in T takes a time limit.
SMT == TRUE (*{ by (prover:"smt3") }*)
SMTT(seconds) == TRUE (*{ by (prover:"smt3"; timeout:@) }*)
SimpleArithmetic == TRUE (*{ by (prover:"smt3") }*)
Z3 == TRUE (*{ by (prover:"z33") }*)
Z3T(seconds) == TRUE (*{ by (prover:"z33"; timeout:@) }*)
CVC3 == TRUE (*{ by (prover:"cvc33") }*)
CVC3T(seconds) == TRUE (*{ by (prover:"cvc33"; timeout:@) }*)
CVC4 == TRUE (*{ by (prover:"cvc33") }*)
CVC4T(seconds) == TRUE (*{ by (prover:"cvc33"; timeout:@) }*)
Yices == TRUE (*{ by (prover:"yices3") }*)
YicesT(seconds) == TRUE (*{ by (prover:"yices3"; timeout:@) }*)
veriT == TRUE (*{ by (prover:"verit") }*)
veriTT(seconds) == TRUE (*{ by (prover:"verit"; timeout:@) }*)

\* Propositional temporal logic.
PTL == TRUE (*{ by (prover:"ls4") }*)
LS4 == TRUE (*{ by (prover:"ls4") }*)
LS4T(seconds) == TRUE (*{ by (prover:"ls4"; timeout:@) }*)

\* First-order provers.
Zenon == TRUE (*{ by (prover:"zenon") }*)
ZenonT(seconds) == TRUE (*{ by (prover:"zenon"; timeout:@) }*)
SlowZenon == TRUE (*{ by (prover:"zenon"; timeout:20) }*)
SlowerZenon == TRUE (*{ by (prover:"zenon"; timeout:40) }*)
VerySlowZenon == TRUE (*{ by (prover:"zenon"; timeout:80) }*)
SlowestZenon == TRUE (*{ by (prover:"zenon"; timeout:160) }*)
Spass == TRUE (*{ by (prover:"spass") }*)
SpassT(seconds) == TRUE (*{ by (prover:"spass"; timeout:@) }*)
Zipper == TRUE (*{ by (prover:"zipper") }*)
ZipperT(seconds) == TRUE (*{ by (prover:"zipper"; timeout:@) }*)

\* Isabelle, with its default tactic or with one given as a string.
Isa == TRUE (*{ by (prover:"isabelle") }*)
IsaT(seconds) == TRUE (*{ by (prover:"isabelle"; timeout:@) }*)
IsaM(method) == TRUE (*{ by (prover:"isabelle"; tactic:@) }*)
IsaMT(method, seconds) == TRUE
  (*{ by (prover:"isabelle"; tactic:@; timeout:@) }*)
IsaWithSetExtensionality == TRUE
  (*{ by (prover:"isabelle"; tactic:"(auto intro: setEqualI)") }*)
AutoBlast == TRUE (*{ by (prover:"isabelle"; tactic:"auto, blast") }*)

\* Isabelle with a fixed tactic, each at four time limits.
Auto == TRUE (*{ by (prover:"isabelle"; tactic:"auto") }*)
SlowAuto == TRUE (*{ by (prover:"isabelle"; tactic:"auto"; timeout:120) }*)
SlowerAuto == TRUE (*{ by (prover:"isabelle"; tactic:"auto"; timeout:480) }*)
SlowestAuto == TRUE (*{ by (prover:"isabelle"; tactic:"auto"; timeout:960) }*)
Force == TRUE (*{ by (prover:"isabelle"; tactic:"force") }*)
SlowForce == TRUE (*{ by (prover:"isabelle"; tactic:"force"; timeout:120) }*)
SlowerForce == TRUE (*{ by (prover:"isabelle"; tactic:"force"; timeout:480) }*)
SlowestForce == TRUE
  (*{ by (prover:"isabelle"; tactic:"force"; timeout:960) }*)
Blast == TRUE (*{ by (prover:"isabelle"; tactic:"blast") }*)
SlowBlast == TRUE (*{ by (prover:"isabelle"; tactic:"blast"; timeout:120) }*)
SlowerBlast == TRUE (*{ by (prover:"isabelle"; tactic:"blast"; timeout:480) }*)
SlowestBlast == TRUE
  (*{ by (prover:"isabelle"; tactic:"blast"; timeout:960) }*)
Simplification == TRUE (*{ by (prover:"isabelle"; tactic:"clarsimp") }*)
SlowSimplification == TRUE
  (*{ by (prover:"isabelle"; tactic:"clarsimp"; timeout:120) }*)
SlowerSimplification == TRUE
  (*{ by (prover:"isabelle"; tactic:"clarsimp"; timeout:480) }*)
SlowestSimplification == TRUE
  (*{ by (prover:"isabelle"; tactic:"clarsimp"; timeout:960) }*)
SimplifyAndSolve == TRUE
  (*{ by (prover:"isabelle"; tactic:"clarsimp auto?") }*)
SlowSimplifyAndSolve == TRUE
  (*{ by (prover:"isabelle"; tactic:"clarsimp auto?"; timeout:120) }*)
SlowerSimplifyAndSolve == TRUE
  (*{ by (prover:"isabelle"; tactic:"clarsimp auto?"; timeout:480) }*)
SlowestSimplifyAndSolve == TRUE
  (*{ by (prover:"isabelle"; tactic:"clarsimp auto?"; timeout:960) }*)

\* Rules for actions, applied before a prover sees the leaf.
ExpandENABLED == TRUE (*{ by (prover:"expandenabled") }*)
ExpandCdot == TRUE (*{ by (prover:"expandcdot") }*)
AutoUSE == TRUE (*{ by (prover:"autouse") }*)
Lambdify == TRUE (*{ by (prover:"lambdify") }*)
ENABLEDaxioms == TRUE (*{ by (prover:"enabledaxioms") }*)
LevelComparison == TRUE (*{ by (prover:"levelcomparison") }*)

\* The goal is one of the known facts.
Trivial == TRUE (*{ by (prover:"trivial") }*)

\* Several attempts in turn. A time limit applies to each of them.
AllSMT == TRUE
  (*{ by (prover:"cvc33")
      by (prover:"smt3")
      by (prover:"yices3")
      by (prover:"verit")
      by (prover:"z33") }*)

AllSMTT(seconds) == TRUE
  (*{ by (prover:"cvc33"; timeout:@)
      by (prover:"smt3"; timeout:@)
      by (prover:"yices3"; timeout:@)
      by (prover:"verit"; timeout:@)
      by (prover:"z33"; timeout:@) }*)

AllIsa == TRUE
  (*{ by (prover:"isabelle"; tactic:"auto")
      by (prover:"isabelle"; tactic:"force")
      by (prover:"isabelle"; tactic:"(auto intro: setEqualI)")
      by (prover:"isabelle"; tactic:"clarsimp auto?")
      by (prover:"isabelle"; tactic:"clarsimp")
      by (prover:"isabelle"; tactic:"auto, blast") }*)

AllIsaT(seconds) == TRUE
  (*{ by (prover:"isabelle"; tactic:"auto"; timeout:@)
      by (prover:"isabelle"; tactic:"force"; timeout:@)
      by (prover:"isabelle"; tactic:"(auto intro: setEqualI)"; timeout:@)
      by (prover:"isabelle"; tactic:"clarsimp auto?"; timeout:@)
      by (prover:"isabelle"; tactic:"clarsimp"; timeout:@)
      by (prover:"isabelle"; tactic:"auto, blast"; timeout:@) }*)

AllProvers == TRUE
  (*{ by (prover:"cvc33")
      by (prover:"zenon")
      by (prover:"isabelle"; tactic:"auto")
      by (prover:"spass")
      by (prover:"smt3")
      by (prover:"yices3")
      by (prover:"verit")
      by (prover:"z33")
      by (prover:"isabelle"; tactic:"force")
      by (prover:"isabelle"; tactic:"(auto intro: setEqualI)")
      by (prover:"isabelle"; tactic:"clarsimp auto?")
      by (prover:"isabelle"; tactic:"clarsimp")
      by (prover:"isabelle"; tactic:"auto, blast") }*)

AllProversT(seconds) == TRUE
  (*{ by (prover:"cvc33"; timeout:@)
      by (prover:"zenon"; timeout:@)
      by (prover:"isabelle"; tactic:"auto"; timeout:@)
      by (prover:"spass"; timeout:@)
      by (prover:"smt3"; timeout:@)
      by (prover:"yices3"; timeout:@)
      by (prover:"verit"; timeout:@)
      by (prover:"z33"; timeout:@)
      by (prover:"isabelle"; tactic:"force"; timeout:@)
      by (prover:"isabelle"; tactic:"(auto intro: setEqualI)"; timeout:@)
      by (prover:"isabelle"; tactic:"clarsimp auto?"; timeout:@)
      by (prover:"isabelle"; tactic:"clarsimp"; timeout:@)
      by (prover:"isabelle"; tactic:"auto, blast"; timeout:@) }*)

\* Reserved names with no use in a proof.
EnabledWrapper(Body(_)) == FALSE
CdotWrapper(Body(_)) == FALSE
==============================================================================
