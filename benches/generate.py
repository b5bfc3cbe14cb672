"""Generated modules whose proofs are right, and whose leaves mostly differ from each other."""

from collections.abc import Iterator
from pathlib import Path

STEPS_PER_LEMMA = 10
ACTIONS_PER_LEVEL = 20

_PREAMBLE = """\
EXTENDS Integers
VARIABLES count, flag
vars == <<count, flag>>
TypeOK == count \\in Nat /\\ flag \\in BOOLEAN
Set(n) == count' = n /\\ flag' = ~flag
"""


def write_module(folder: Path, name: str, body: str) -> Path:
    path = folder / f"{name}.tla"
    path.write_text(f"---- MODULE {name} ----\n{body}====\n")
    return path


def long_theorem(folder: Path, steps: int) -> Path:
    """One theorem. A tenth of its steps are at the top level, and each of those cites the last."""
    lines = ["THEOREM Long == TypeOK => count \\in Int"]
    for number in range(1, steps // STEPS_PER_LEMMA + 1):
        lines.append(f"<1>{number}. {_claim(number)}")
        lines += _proof(2, number, f"<1>{number - 1}" if number > 1 else None)
    lines.append("<1> QED BY DEF TypeOK")
    return write_module(folder, f"Long{steps}", _PREAMBLE + "\n".join(lines) + "\n")


def short_theorems(folder: Path, steps: int) -> Path:
    """Theorems of ten steps, counting the statement. Each has a definition, and cites the last."""
    lines = []
    for number in range(1, steps // STEPS_PER_LEMMA + 1):
        lines.append(f"Claim{number} == {_claim(number)}")
        lines.append(f"THEOREM Short{number} == Claim{number}")
        cited = f"Short{number - 1}" if number > 1 else None
        lines += _proof(1, number, cited, f" DEF Claim{number}")
    return write_module(folder, f"Short{steps}", _PREAMBLE + "\n".join(lines) + "\n")


def refinement_chain(folder: Path, length: int, theorems: int) -> Path:
    """Modules that each refine the one before by INSTANCE. Gives the last, which has `theorems`."""
    for level in range(length + 1):
        lines = _refinement(level, theorems if level == length else ACTIONS_PER_LEVEL)
        path = write_module(folder, f"Level{level}", "\n".join(lines) + "\n")
    return path


def _claim(number: int) -> str:
    return f"TypeOK /\\ [Set({number})]_vars => TypeOK'"


def _proof(level: int, number: int, cited: str | None, definitions: str = "") -> list[str]:
    """Nine steps that prove `_claim(number)`."""
    outer, inner = f"<{level}>", f"<{level + 1}>"
    also = f", {cited}" if cited else ""
    return [
        f"  {outer}1. {number} \\in Nat OBVIOUS",
        f"  {outer}2. ASSUME TypeOK, Set({number}) PROVE TypeOK'",
        f"    {inner}1. count' = {number} BY {outer}2 DEF Set",
        f"    {inner}2. flag' \\in BOOLEAN BY {outer}2 DEF Set",
        f"    {inner}3. count' \\in Nat BY {inner}1, {outer}1",
        f"    {inner} QED BY {inner}2, {inner}3 DEF TypeOK",
        f"  {outer}3. TypeOK /\\ UNCHANGED vars => TypeOK' BY DEF TypeOK, vars",
        f"  {outer}4. {_claim(number)} BY {outer}2, {outer}3",
        f"  {outer} QED BY {outer}4{also}{definitions}",
    ]


def _refinement(level: int, theorems: int) -> Iterator[str]:
    state = f"state{level}"
    yield f"EXTENDS Integers\nCONSTANT Limit\nASSUME Limit \\in Nat\nVARIABLE {state}"
    for action in range(ACTIONS_PER_LEVEL):
        yield f"Step{action}(n) == {state} \\in {action}..Limit /\\ {state}' = {state} + n"
    if level == 0:
        return
    yield f"Abstract == INSTANCE Level{level - 1} WITH state{level - 1} <- {state}"
    for number in range(theorems):
        step = f"Step{number % ACTIONS_PER_LEVEL}"
        yield f"THEOREM Refines{number} == {step}({number}) => Abstract!{step}({number})"
        cited = f"Abstract!Refines{number % ACTIONS_PER_LEVEL} " if level > 1 else ""
        yield f"  BY {cited}DEF {step}, Abstract!{step}"
