------------------------------- MODULE Toolbox -------------------------------
\* What TLC's trace explorer supplies: an error trace and a position in it.

\* Nothing follows about this value, as `key` is outside the domain of <<>>.
LOCAL Unspecified(key) == <<>>[key]

_TETrace == Unspecified(<<"_TETrace">>)
_TEPosition == Unspecified(<<"_TEPosition">>)
==============================================================================
