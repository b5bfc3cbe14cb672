-------------------------------- MODULE Json ---------------------------------
\* JSON conversion and files, which TLC implements. A proof knows neither the
\* text of a value nor the content of a file.

\* Nothing follows about this value, as `key` is outside the domain of <<>>.
LOCAL Unspecified(key) == <<>>[key]

ToJson(value) == Unspecified(<<"ToJson", value>>)
ToJsonArray(value) == Unspecified(<<"ToJsonArray", value>>)
ToJsonObject(value) == Unspecified(<<"ToJsonObject", value>>)

JsonSerialize(path, value) == TRUE
JsonDeserialize(path) == Unspecified(<<"JsonDeserialize", path>>)

\* The same, with one value on each line of the file.
ndJsonSerialize(path, values) == TRUE
ndJsonDeserialize(path) == Unspecified(<<"ndJsonDeserialize", path>>)
==============================================================================
