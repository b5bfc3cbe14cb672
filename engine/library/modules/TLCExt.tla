------------------------------- MODULE TLCExt --------------------------------
\* Further operators of the TLC model checker. Those that report on a run of
\* TLC have no known value in a proof.

\* Nothing follows about this value, as `key` is outside the domain of <<>>.
LOCAL Unspecified(key) == <<>>[key]

AssertEq(left, right) == left = right
TLCNoOp(value) == value
TLCCache(value, key) == value
TLCDefer(effect) == TRUE

PickSuccessor(automatic) ==
  IF automatic THEN TRUE ELSE Unspecified(<<"PickSuccessor">>) = TRUE

AssertError(message, value) == Unspecified(<<"AssertError", message, value>>)

TLCGetOrDefault(register, default) ==
  Unspecified(<<"TLCGetOrDefault", register, default>>)

\* What the register held before the update.
TLCGetAndSet(register, Update(_, _), value, default) ==
  LET before == TLCGetOrDefault(register, default)
  IN Unspecified(<<"TLCGetAndSet", register, before, Update(before, value)>>)

Trace == Unspecified(<<"Trace">>)
CounterExample == Unspecified(<<"CounterExample">>)
ToTrace(graph) == Unspecified(<<"ToTrace", graph>>)
TLCModelValue(name) == Unspecified(<<"TLCModelValue", name>>)
TLCFP(value) == Unspecified(<<"TLCFP", value>>)
TLCEvalDefinition(name) == Unspecified(<<"TLCEvalDefinition", name>>)
==============================================================================
