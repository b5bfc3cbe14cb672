------------------------------ MODULE RealTime -------------------------------
\* Timing constraints, stated with a variable that holds the current time.
EXTENDS Reals

VARIABLE now

\* An <<Act>>_sub step happens only once it has been enabled for `least` time
\* units without a break, and is never left enabled for more than `most`.
RTBound(Act, sub, least, most) ==
  LET Tick(waited) ==
        waited' = IF <<Act>>_sub \/ ~(ENABLED <<Act>>_sub)'
                  THEN 0
                  ELSE waited + (now' - now)
      Measures(waited) == waited = 0 /\ [][Tick(waited)]_<<waited, sub, now>>
      NotLate(waited) == [](waited \leq most)
      NotEarly(waited) == [][Act => waited \geq least]_sub
  IN \EE waited : Measures(waited) /\ NotLate(waited) /\ NotEarly(waited)

\* Time only moves forward, passes every bound, and leaves `sub` alone.
RTnow(sub) ==
  LET Advance == now' \in {later \in Real : later > now} /\ UNCHANGED sub
  IN /\ now \in Real
     /\ [][Advance]_now
     /\ \A bound \in Real : WF_now(Advance /\ now' > bound)
==============================================================================
