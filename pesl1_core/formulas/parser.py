"""Read a formula into a tree, or say where it is wrong.

The grammar is that of school arithmetic, with a power written ^ or **:

    sum     = product {("+" | "-") product}
    product = signed {("*" | "/") signed}
    signed  = ("+" | "-") signed | atom ["^" signed]
    atom    = number | variable | function "(" sum {"," sum} ")" | "(" sum ")"
"""

import difflib
import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from .operations import FUNCTIONS, VARIABLES, Node, evaluate

MAX_LENGTH = 200
"""In characters."""
MAX_DEPTH = 20
"""How many brackets, signs and powers may stand inside one another."""

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>[A-Za-z_][A-Za-z0-9_]*|[σπ])"
    r"|(?P<sign>\*\*|[-+*/^(),−×·])|(?P<blank> )"
)
_OTHER_SPELLINGS = {"**": "^", "−": "-", "×": "*", "·": "*", "σ": "sigma", "π": "pi", "ln": "log"}
_END = ""


class FormulaError(ValueError):
    """A formula that cannot be used. `place` is the index of the character in `text` at which it goes wrong."""

    def __init__(self, reason: str, text: str, place: int) -> None:
        super().__init__(reason, text, place)
        self.reason, self.text, self.place = reason, text, place

    def __str__(self) -> str:
        marked = f"{self.text[: self.place]}▸{self.text[self.place :]}"
        return f"The formula goes wrong at character {self.place + 1}, marked in “{marked}”. {self.reason}"

    def pointer(self) -> str:
        """The formula, and under it a caret at the place, for a font of fixed width."""
        return f"{self.text}\n{' ' * self.place}^"


class Formula(NamedTuple):
    """A formula that has been read. Its `text` is as it was given, on one line."""

    text: str
    tree: Node


class _Token(NamedTuple):
    kind: str
    text: str
    place: int


class _Part(NamedTuple):
    """A tree, and what is known of its value before any band is seen."""

    tree: Node
    is_constant: bool
    varies_with_w: bool  # it has a value for each coefficient


@lru_cache(maxsize=256)
def parse(text: str) -> Formula:
    """Read a formula, or raise a `FormulaError`."""
    text = re.sub(r"\s", " ", text).strip()
    if len(text) > MAX_LENGTH:
        reason = f"A formula may have {MAX_LENGTH} characters, and this one has {len(text):,}."
        raise FormulaError(reason, _printable(text[:MAX_LENGTH]), MAX_LENGTH)
    return Formula(text, _Parser(text).whole())


def _printable(text: str) -> str:
    return "".join(each if each.isprintable() else "?" for each in text)


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.depth = text, 0
        self.token = self._token_at(0)
        self.previous = self.token

    def _error(self, reason: str, place: int) -> FormulaError:
        return FormulaError(reason, _printable(self.text), place)

    def _token_at(self, place: int) -> _Token:
        while place < len(self.text):
            if not (found := _TOKEN.match(self.text, place)):
                character = _printable(self.text[place])
                allowed = "numbers, names, brackets, commas and + - * / ^"
                raise self._error(f"A formula has no use for “{character}” here. It takes {allowed}.", place)
            if found.lastgroup != "blank":
                return _Token(found.lastgroup or "", found[0], place)
            place = found.end()
        return _Token("end", _END, place)

    def _take(self) -> _Token:
        self.previous = self.token
        self.token = self._token_at(self.token.place + len(self.token.text))
        return self.previous

    def _is_at(self, *signs: str) -> bool:
        return _OTHER_SPELLINGS.get(self.token.text, self.token.text) in signs

    def _expect(self, sign: str) -> None:
        """After a value comes an operator, or else the `sign` that closes what is being read."""
        if self._is_at(sign):
            return
        if self._is_at(_END):
            reason = "A closing bracket is missing."
        elif self._is_at(")"):
            reason = "This bracket closes none."
        elif self._is_at(","):
            reason = (
                "A comma belongs between the arguments of a function. A decimal takes a point, as in 2.5."
            )
        else:
            reason = "An operator is missing, such as * for a product."
            if self.token.place > self.previous.place + len(self.previous.text):
                reason += " In a link, a + must be written %2B, or it becomes a blank."
        raise self._error(reason, self.token.place)

    def whole(self) -> Node:
        part = self._sum()
        self._expect(_END)
        return part.tree

    def _sum(self) -> _Part:
        return self._chain(self._product, "+", "-")

    def _product(self) -> _Part:
        return self._chain(self._signed, "*", "/")

    def _chain(self, operand: Callable[[], _Part], *signs: str) -> _Part:
        part = operand()
        while self._is_at(*signs):
            part = self._operation(self._take(), part, operand())
        return part

    def _signed(self) -> _Part:
        if self.depth > MAX_DEPTH:
            reason = f"Brackets, signs and powers may stand only {MAX_DEPTH} deep inside one another."
            raise self._error(reason, self.token.place)
        self.depth += 1
        if self._is_at("+", "-"):
            sign, part = self._take(), self._signed()
            part = part if sign.text == "+" else self._operation(sign._replace(text="negative"), part)
        else:
            part = self._atom()
            if self._is_at("^"):
                part = self._operation(self._take(), part, self._signed())
        self.depth -= 1
        return part

    def _atom(self) -> _Part:
        if self.token.kind == "number":
            token = self._take()
            return self._checked(_Part(Node("number", number=float(token.text)), True, False), token)
        if self.token.kind == "name":
            return self._named()
        if not self._is_at("("):
            raise self._error("A number or a name must come here, such as 2 or sigma.", self.token.place)
        self._take()
        part = self._sum()
        self._expect(")")
        self._take()
        return part

    def _named(self) -> _Part:
        name = _OTHER_SPELLINGS.get(self.token.text, self.token.text)
        if name not in VARIABLES and name not in FUNCTIONS:
            raise self._error(_unknown(name), self.token.place)
        token = self._take()
        if name in VARIABLES:
            return _Part(Node(name), name == "pi", name == "w")
        function = FUNCTIONS[name]
        misuse = f"Write it as in {function.usage}."
        if not self._is_at("("):
            raise self._error(f"{name} is a function, and needs brackets. {misuse}", token.place)
        arguments, places = list[_Part](), []
        while not arguments or self._is_at(","):
            self._take()
            places.append(self.token.place)
            arguments.append(self._sum())
        self._expect(")")
        self._take()
        if (form := function.form(len(arguments))) is None:
            raise self._error(f"{name} has the wrong number of arguments. {misuse}", token.place)
        for letter, argument, place in zip(form, arguments, places, strict=True):
            if letter == "w" and not argument.varies_with_w:
                raise self._error(f"{name} goes over the band, so it needs w here. {misuse}", place)
            if letter == "1" and argument.varies_with_w:
                raise self._error(f"{name} needs one number here, not one for each coefficient.", place)
        if set(form) == {"x"}:
            return self._operation(token, *arguments)
        return _Part(Node(name, tuple(each.tree for each in arguments)), False, False)

    def _operation(self, token: _Token, *parts: _Part) -> _Part:
        """An operator or a function that works on each value."""
        tree = Node(_OTHER_SPELLINGS.get(token.text, token.text), tuple(part.tree for part in parts))
        if tree.name == "/" and parts[1].is_constant and evaluate(parts[1].tree, None) == 0:
            raise self._error("This divides by zero.", token.place)
        part = _Part(tree, all(p.is_constant for p in parts), any(p.varies_with_w for p in parts))
        return self._checked(part, token)

    def _checked(self, part: _Part, token: _Token) -> _Part:
        """What does not depend on the band is worked out now, so that a fault in it has a place."""
        value = float(evaluate(part.tree, None)) if part.is_constant else 0.0
        if math.isnan(value):
            raise self._error(
                "This has no real value, as the root of a negative number has none.", token.place
            )
        if math.isinf(value):
            raise self._error("This is too large: a number must lie within ±1.8e308.", token.place)
        return part


def _unknown(name: str) -> str:
    known = {each.lower(): each for each in (*VARIABLES, *FUNCTIONS)}
    similar = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.7)
    guess = f" Did you mean {known[similar[0]]}?" if similar else ""
    return (
        f"The name “{name}” is unknown.{guess} A formula knows {', '.join(VARIABLES)}, "
        f"and the functions {', '.join(FUNCTIONS)}."
    )
