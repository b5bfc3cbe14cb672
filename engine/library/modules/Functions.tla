------------------------------ MODULE Functions ------------------------------
\* Everyday notions about functions. FunctionTheorems has their laws.
EXTENDS Integers, Folds

Range(f) == {f[a] : a \in DOMAIN f}

\* f on the domain A; on the arguments that pass; on those whose values pass.
Restrict(f, A) == [a \in A |-> f[a]]
RestrictDomain(f, Keep(_)) == Restrict(f, {a \in DOMAIN f : Keep(a)})
RestrictValues(f, Keep(_)) ==
  LET passing == {a \in DOMAIN f : Keep(f[a])} IN Restrict(f, passing)

IsRestriction(part, whole) ==
  /\ DOMAIN part \subseteq DOMAIN whole
  /\ \A a \in (DOMAIN part) \cap (DOMAIN whole) : part[a] = whole[a]

Pointwise(f, g, Combine(_, _)) == [a \in DOMAIN f |-> Combine(f[a], g[a])]

\* Takes each value of f back to an argument, and the rest of B anywhere in A.
Inverse(f, A, B) == [b \in B |-> CHOOSE a \in A : b \in Range(f) => f[a] = b]
AntiFunction(f) == Inverse(f, DOMAIN f, Range(f))

IsInjective(f) == \A x, y \in DOMAIN f : f[x] = f[y] => x = y

\* The functions from A to B that are one-to-one, onto, and both.
Injection(A, B) == {f \in [A -> B] : IsInjective(f)}
Surjection(A, B) == {f \in [A -> B] : \A b \in B : \E a \in A : f[a] = b}
Bijection(A, B) == Injection(A, B) \cap Surjection(A, B)

ExistsInjection(A, B) == Injection(A, B) # {}
ExistsSurjection(A, B) == Surjection(A, B) # {}
ExistsBijection(A, B) == Bijection(A, B) # {}

\* Combines the values of f on the finite set A, in a fixed but unknown order.
FoldFunctionOnSet(Combine(_, _), start, f, A) ==
  MapThenFoldSet(Combine, start,
                 LAMBDA a : f[a],
                 LAMBDA rest : CHOOSE a \in rest : TRUE,
                 A)

FoldFunction(Combine(_, _), start, f) ==
  FoldFunctionOnSet(Combine, start, f, DOMAIN f)

SumFunctionOnSet(f, A) == FoldFunctionOnSet(+, 0, f, A)
SumFunction(f) == SumFunctionOnSet(f, DOMAIN f)
==============================================================================
