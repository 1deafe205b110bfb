"""Rational points on y^2 + h(x) y = f(x), with certificates, from Python and Sage.

    >>> import twocover
    >>> result = twocover.prove("y^2 = 2x^6 + x + 2")
    >>> result.outcome, twocover.verify(result).valid
    ('descent', True)

A curve is text in any form that the command reads, a list of coefficients with the
constant first, or a pair (f, h) of such lists. The results then hold the command's JSON
as it is. In Sage a curve may also be a HyperellipticCurve, an EllipticCurve, a polynomial
or a pair of polynomials, and the results then hold Sage's objects.

Keywords are the command's options: timeout=30, no_cache=True, output="c.cbor".
The command is $TWOCOVER, or else twocover on the path.
"""

from __future__ import annotations

import atexit
import base64
import contextlib
import decimal
import importlib
import json
import numbers
import os
import re
import signal
import subprocess
import tempfile
import threading
import warnings
from typing import Any, Dict, Iterator, Mapping, Sequence, TypeVar, Union

__all__ = [
    "prove", "selmer", "rank", "points", "verify", "verify_all", "close",
    "Result", "Proof", "Selmer", "Rank", "Points", "Verdict", "Error", "InputError",
]

SageObject = Any  # Sage publishes no types
Json = Dict[str, Any]
Curve = Union[str, Sequence[object], SageObject]
Point = SageObject  # or a list of strings
Polynomial = SageObject  # or a string
Certificate = Union["Result", bytes, str, "os.PathLike[str]"]


class Error(Exception):
    """The command failed, or could not be run."""


class InputError(Error, ValueError):
    """The curve or an option was refused."""


# Results. A field that the command left out is None.


class Result:
    """The fields of the command's JSON, as attributes."""

    curve: str = ""
    field: str | None = None
    label: str | None = None
    outcome: str | None = None
    reason: str | None = None
    assumes: list[str] | None = None
    cached: bool | None = None
    certificate: str | None = None  # the file that output= wrote
    cbor: bytes | None = None  # the certificate itself

    def __init__(self, fields: Json, cbor: bytes | None = None) -> None:
        self.json = fields  # as the command printed it
        vars(self).update(fields, cbor=cbor)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in self.json)})"

    def _finding(self) -> str:
        """What is known of C, in LaTeX."""
        return r"\text{undecided}"

    def _base(self) -> str:
        return r"\mathbf{Q}(a)" if self.field else r"\mathbf{Q}"

    def _latex_(self) -> str:
        """Sage's name for the LaTeX of an object. It has no text of the user's."""
        lines = []
        if self.curve:
            f, _, h = self.curve.strip("[]").partition(",")
            lines.append(r"C\colon y^2" + (f" + ({_tex(h)})y" if h else "") + " = " + _tex(f))
        if self.field:
            lines.append(_tex(self.field) + " = 0")
        lines.append(self._finding() + (r"\quad\text{(under GRH)}" if "GRH" in (self.assumes or []) else ""))
        return r"\begin{array}{l}" + r" \\ ".join(lines) + r"\end{array}"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"


class Proof(Result):
    """The answer of prove."""

    point: Point | None = None
    place: str | None = None
    places: list[str] | None = None
    places_complete: bool | None = None
    places_reason: str | None = None
    places_with_points: list[str] | None = None
    soluble: bool | None = None

    def _finding(self) -> str:
        if self.outcome == "point":
            return rf"{_tex_point(self.json['point'])} \in C({self._base()})"
        if self.outcome in ("local", "descent", "sieve"):
            return rf"C({self._base()}) = \emptyset \quad\text{{({self.outcome})}}"
        return super()._finding()


class Selmer(Result):
    """The answer of selmer."""

    size: int | None = None
    classes: list[Polynomial] | None = None
    exact: bool | None = None
    prime_bound: int | None = None
    known_points: list[list[Point]] | None = None
    unexplained: int | None = None
    points: list[Json] | None = None

    def _finding(self) -> str:
        if self.size is None:
            return super()._finding()
        relation = "=" if self.exact else r"\subseteq"
        return rf"\mathrm{{Sel}}^{{(2)}}_{{\mathrm{{fake}}}}(C) {relation} " + _tex_set([_tex(c) for c in self.json["classes"]])


class Rank(Result):
    """The answer of rank."""

    rank_lower: int | None = None
    rank_upper: int | None = None
    selmer_rank: int | None = None
    divisors: list[Sequence[Polynomial]] | None = None
    jacobian: str | None = None

    def _finding(self) -> str:
        return super()._finding() if self.rank_upper is None else _tex_rank(self.json)


class Points(Result):
    """The answer of points. The list is all the points only if complete is true."""

    points: list[Point] | None = None
    complete: bool = False
    infinite: bool = False
    method: str | None = None

    def _finding(self) -> str:
        if self.points is None:
            return super()._finding()
        known = _tex_set([_tex_point(p) for p in self.json["points"]])
        if self.complete:
            return f"C({self._base()}) = {known}"
        return rf"C({self._base()}) \supseteq {known} \quad\text{{({'infinite' if self.infinite else 'not proved complete'})}}"


class Verdict(Result):
    """The answer of verify. It is true only if the certificate is accepted."""

    valid: bool = False
    file: str | None = None
    index: int | None = None
    claim: str | None = None
    place: str | None = None
    size: int | None = None
    rank_lower: int | None = None
    rank_upper: int | None = None
    points: list[list[str]] | None = None
    method: str | None = None
    proved: str | None = None
    conditional: str | None = None
    kind: str | None = None
    error: str | None = None

    def __bool__(self) -> bool:
        return self.valid

    def _finding(self) -> str:
        if not self.valid:
            return r"\text{The certificate is rejected.}"
        if self.claim == "rank":
            return _tex_rank(self.json)
        if self.claim in ("points", "no-points"):
            return f"C({self._base()}) = " + _tex_set([_tex_point(p) for p in self.points or []])
        if self.claim == "point":
            return rf"C({self._base()}) \neq \emptyset"
        return r"\text{The certificate is accepted: see its fields proved and conditional.}"


def _tex(formula: str) -> str:
    if not re.fullmatch(r"[0-9axt+*/^() -]*", formula):  # a rejected curve may be abridged
        return r"\ldots"
    formula = re.sub(r"\^(\d+)", r"^{\1}", formula)
    return re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", formula).replace("*", " ").strip()


def _tex_point(point: Sequence[str]) -> str:
    return "(" + (" : " if len(point) == 3 else ", ").join(map(_tex, point)) + ")"


def _tex_set(items: Sequence[str]) -> str:
    return r"\{" + r",\ ".join(items) + r"\}" if items else r"\emptyset"


def _tex_rank(fields: Json) -> str:
    lower, upper, name = fields["rank_lower"], fields["rank_upper"], r"\operatorname{rank} J(\mathbf{Q})"
    return f"{name} = {lower}" if lower == upper else rf"{lower} \le {name} \le {upper}"


# The questions.


def prove(curve: Curve, **options: object) -> Proof:
    """Decide whether the curve has a rational point: see outcome."""
    return _ask(Proof, "prove", curve, options)


def selmer(curve: Curve, **options: object) -> Selmer:
    """Compute the fake 2-Selmer set. With point=[P, ...], give the class of each P too."""
    return _ask(Selmer, "selmer", curve, options)


def rank(curve: Curve, **options: object) -> Rank:
    """Bound the rank of the Jacobian over Q. With divisor=[D, ...], start from those."""
    return _ask(Rank, "rank", curve, options)


def points(curve: Curve, **options: object) -> Points:
    """List the rational points, and prove the list complete where that is in reach."""
    return _ask(Points, "points", curve, options)


def verify(certificate: Certificate, **options: object) -> Verdict:
    """Check one certificate: that of a result, or bytes, a file, or the text form."""
    verdicts = verify_all(certificate, **options)
    if len(verdicts) != 1:
        raise InputError(f"there are {len(verdicts)} certificates, not one: use verify_all")
    return verdicts[0]


def verify_all(certificates: Certificate, **options: object) -> list[Verdict]:
    """Check each certificate of a sequence."""
    file, data = "-", b""
    if isinstance(certificates, Result):
        if certificates.cbor is None:
            raise InputError("this result has no certificate")
        data = certificates.cbor
    elif isinstance(certificates, bytes):
        data = certificates
    elif isinstance(certificates, str) and re.fullmatch(r"\s*TC[^/.]{16,}\.?\s*", certificates) and not os.path.exists(certificates):
        data = certificates.encode()
    else:
        file = os.fspath(certificates)
    with _Child(("verify", "--json", *_flags(options, _Plain()), "--", file)) as child:
        lines = child.process.communicate(data)[0].splitlines()
        if child.process.returncode not in (0, 1) or not lines:
            raise child.failure()
    return [Verdict(json.loads(line)) for line in lines]


_R = TypeVar("_R", bound=Result)


def _ask(kind: type[_R], command: str, curve: Curve, options: Mapping[str, object]) -> _R:
    parts = curve if isinstance(curve, (list, tuple)) else [curve]
    if _from_sage(options.get("field")) or any(_from_sage(p) and not isinstance(p, numbers.Number) and _is_sage_curve(p) for p in parts):
        model: _Plain = _Sage(curve, options.get("field"))
        options = {**options, "field": model.field}
    else:
        model = _Plain()
    reply = _pool.ask((command, "--serve", "--quiet", *_flags(options, model)), model.curve_text(curve))
    if "error" in reply:
        raise (InputError if reply["status"] == 2 else Error)(reply["error"])
    result = kind(reply["result"], base64.b64decode(reply["cbor"]) if "cbor" in reply else None)
    model.convert(result)
    return result


def _flags(options: Mapping[str, object], model: _Plain) -> Iterator[str]:
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            yield flag
        elif value is None or value is False:
            continue
        elif name in ("point", "divisor"):
            yield from (f"{flag}={model.item_text(item)}" for item in _several(value))
        elif isinstance(value, os.PathLike):
            yield f"{flag}={os.fspath(value)}"
        elif name in ("timeout", "effort") and not isinstance(value, str):
            yield f"{flag}={float(value):.9f}"  # type: ignore[arg-type]
        else:
            yield f"{flag}={value}"


def _several(value: object) -> Sequence[object]:
    """Tell a list of points or divisors from one of them: [0, 1] is one point, as in the JSON."""

    def is_whole(item: object) -> bool:
        return isinstance(item, (list, tuple)) or hasattr(item, "scheme") or isinstance(item, str) and ("," in item or ":" in item or "inf" in item)

    return value if isinstance(value, (list, tuple)) and (not value or any(map(is_whole, value))) else [value]


# Curves in, and points out.


class _Plain:
    """Writes Python's own values for the command, and leaves its answers as they are."""

    field: str | None = None

    def text(self, value: object) -> str:
        if isinstance(value, str):
            return value
        if isinstance(value, (list, tuple)):
            return "[" + ",".join(map(self.text, value)) + "]"
        if isinstance(value, numbers.Integral) and not isinstance(value, bool):
            return str(decimal.Decimal(int(value)))  # str(int) has a limit on digits
        if isinstance(value, numbers.Rational) and not isinstance(value, bool):
            return str(value)
        raise InputError(f"{value!r} is not a curve, nor an exact rational number")

    def curve_text(self, curve: Curve) -> str:
        return self.text(curve)

    def item_text(self, item: object) -> str:
        if isinstance(item, (list, tuple)) and len(item) == 3:
            return "(" + " : ".join(map(self.text, item)) + ")"
        return self.text(item)

    def convert(self, result: Result) -> None:
        pass


def _from_sage(value: object) -> bool:
    return any(kind.__module__.startswith("sage.") for kind in type(value).__mro__)


def _is_sage_curve(value: object) -> bool:
    return hasattr(value, "hyperelliptic_polynomials") or hasattr(value, "is_monic")


class _Sage(_Plain):
    """A curve of Sage's. The command works in an absolute field, whose generator it calls a."""

    def __init__(self, curve: SageObject, field: SageObject) -> None:
        self.sage = sage = importlib.import_module("sage.all")
        self.curve = curve if hasattr(curve, "hyperelliptic_polynomials") else None
        if self.curve is not None:
            f, h = curve.hyperelliptic_polynomials()
        else:
            f, h = curve if isinstance(curve, (list, tuple)) and len(curve) == 2 else (curve, 0)
        ring = sage.parent(f + h) if _is_sage_curve(f) and not isinstance(h, str) else None
        if ring is None or not hasattr(ring.gen(), "is_monic") or not (field is None or _from_sage(field)):
            raise InputError("give a curve, a polynomial in one variable or a pair of them, and as field= a field of Sage's")
        base = ring.base_ring() if field is None else field
        self.k = base.fraction_field() if base.is_integral_domain() else base
        if self.k not in importlib.import_module("sage.categories.number_fields").NumberFields():
            raise InputError(f"the curve is over {base}, which is neither Q nor a number field")
        if not self.k.has_coerce_map_from(ring.base_ring()):
            raise InputError(f"{self.k} does not contain {ring.base_ring()}")
        self.ring = ring.change_ring(self.k)
        self.f, self.h = self.ring(f), self.ring(h)
        if self.curve is not None and self.curve.base_ring() is not self.k:
            self.curve = self.curve.change_ring(self.k)
        self.a, self.to_absolute = self.k(0), self.k
        if self.k.absolute_degree() > 1:
            absolute = self.k if self.k.is_absolute() else self.k.absolute_field("a")
            from_absolute, self.to_absolute = (self.k, self.k) if absolute is self.k else absolute.structure()
            self.a, self.field = from_absolute(absolute.gen()), _sum(list(map(str, absolute.defining_polynomial())), "a")

    def text(self, value: SageObject) -> str:
        if isinstance(value, (str, list, tuple)):
            return super().text(value)
        if hasattr(value, "is_monic"):
            return _sum([self.text(c) for c in value.list()], "x")
        if not self.k.has_coerce_map_from(self.sage.parent(value)) and not isinstance(value, numbers.Rational):
            raise InputError(f"{value!r} is not an exact element of {self.k}")
        if self.field is None:
            return str(self.sage.QQ(value))
        return _sum(list(map(str, self.to_absolute(self.k(value)).list())), "a")

    def curve_text(self, curve: Curve) -> str:
        return f"y^2 + ({self.text(self.h)})*y = {self.text(self.f)}"

    def item_text(self, item: SageObject) -> str:
        if hasattr(item, "scheme"):  # a point of a curve, or of its Jacobian
            item = tuple(item)
            if len(item) == 3:
                return "infinity" if item[2] == 0 else self.text((item[0] / item[2], item[1] / item[2]))
        return super().item_text(item)

    def value(self, text: str, variable: SageObject = None) -> SageObject:
        """Read a sum of products, as the command prints one. Nothing is evaluated as code."""
        tokens = re.findall(r"\d+(?:/\d+)?|\S", text)[::-1]

        def take(*wanted: str) -> str:
            return str(tokens.pop()) if tokens and tokens[-1] in wanted else ""

        def factor() -> SageObject:
            if take("("):
                base, _ = total(), take(")")
            else:
                base = self.a if take("a") else variable if take("x", "t") else self.sage.QQ(tokens.pop())
            return base ** int(tokens.pop()) if take("^") else base

        def total() -> SageObject:
            result, sign = self.k(0), take("-") or "+"
            while sign:
                term = factor()
                while take("*"):
                    term = term * factor()
                result, sign = result + (term if sign == "+" else -term), take("+", "-")
            return result

        result = total()
        if tokens:
            raise Error(f"cannot read {text!r} in the command's answer")
        return result if variable is None else variable.parent()(result)

    def point(self, coordinates: Sequence[str]) -> Point:
        """Sage's plane model merges two points at infinity, so each of those is a tuple (1, Y, 0)."""
        values = tuple(map(self.value, coordinates))
        degree = (4 * self.f + self.h**2).degree()
        if 2 * self.h.degree() > degree + 1 or len(values) == 3 and degree % 2 == 0:
            return values if self.curve is None or len(values) == 3 else self.curve(*values)
        if self.curve is None:
            self.curve = self.sage.HyperellipticCurve(self.f, self.h)
        if len(values) == 2:
            return self.curve(*values)
        try:
            return self.curve(0, 1, 0)
        except (TypeError, ValueError):  # it is not on this plane model
            return values

    def convert(self, result: Result) -> None:
        fields = result.json
        if isinstance(result, Proof) and "point" in fields:
            result.point = self.point(fields["point"])
        elif isinstance(result, Points) and "points" in fields:
            result.points = [self.point(p) for p in fields["points"]]
        elif isinstance(result, Rank) and "divisors" in fields:
            result.divisors = [tuple(self.value(u, self.ring.gen()) for u in pair) for pair in fields["divisors"]]
        elif isinstance(result, Selmer) and "classes" in fields:
            t = self.ring.quotient((4 * self.f + self.h**2).monic(), "t").gen()
            result.classes = [self.value(c, t) for c in fields["classes"]]
            result.known_points = [[self.point(p) for p in known] for known in fields["known_points"]]
            if "points" in fields:
                result.points = [{**p, "point": self.point(p["point"]), "class": self.value(p["class"], t)} for p in fields["points"]]


def _sum(coefficients: Sequence[str], variable: str) -> str:
    return " + ".join(f"({c})*{variable}^{i}" for i, c in enumerate(coefficients) if c != "0") or "0"


# The command's processes.


class _Child:
    """One run of the command. No shell stands between."""

    def __init__(self, arguments: Sequence[str]) -> None:
        program = os.environ.get("TWOCOVER") or "twocover"
        self.notes = tempfile.TemporaryFile()  # a pipe could fill up
        self.noted = 0
        try:
            self.process = subprocess.Popen([program, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.notes)
        except OSError as error:
            self.notes.close()
            raise Error(f"cannot run {program}: {error.strerror}. Put twocover on the path, or name it in $TWOCOVER.") from error

    def __enter__(self) -> _Child:
        return self

    def __exit__(self, *_: object) -> None:
        self.end(stop=True)

    def ask(self, curve: str) -> bytes:
        """Return the line of the reply, which is not whole if the process has ended."""
        assert self.process.stdin and self.process.stdout
        with contextlib.suppress(BrokenPipeError):
            self.process.stdin.write(json.dumps(curve).encode() + b"\n")
            self.process.stdin.flush()
        return self.process.stdout.readline()

    def news(self) -> str:
        """Return what has come on standard error since the last call."""
        text = os.pread(self.notes.fileno(), 1 << 14, self.noted)
        self.noted += len(text)
        return re.sub("(?m)^twocover: ", "", text.decode(errors="replace")).strip() if text else ""

    def failure(self) -> Error:
        status = self.process.wait()
        return (InputError if status == 2 else Error)(self.news() or f"twocover ended with status {status}")

    def end(self, stop: bool = False) -> None:
        """Wait for the process, which first saves what it has finished."""
        if stop:
            self.process.terminate()
        self.let_go()
        try:
            self.process.wait(5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def let_go(self) -> None:
        for file in (self.process.stdin, self.process.stdout, self.notes):
            with contextlib.suppress(OSError):
                if file:
                    file.close()


class _Pool:
    """The idle processes, each under all that it was started with. A busy one belongs to its thread."""

    SIZE = 4

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.idle: list[tuple[object, _Child]] = []

    def ask(self, arguments: Sequence[str], curve: str) -> Json:
        key = (arguments, os.getcwd(), os.environ.get("TWOCOVER"), os.environ.get("TWOCOVER_CACHE"))
        with self.lock:
            found = next((entry for entry in self.idle if entry[0] == key), None)
            if found:
                self.idle.remove(found)
        child = found[1] if found else _Child(arguments)
        try:
            line = child.ask(curve)
            if not line.endswith(b"\n") and found and child.process.wait() == -signal.SIGINT:
                child.end()  # Ctrl-C at the prompt has reached it
                child = _Child(arguments)
                line = child.ask(curve)
            if not line.endswith(b"\n"):
                raise child.failure()
            note = child.news()
        except BaseException:  # an interrupt too
            child.end(stop=True)
            raise
        with self.lock:
            self.idle.append((key, child))
        self.trim(self.SIZE)
        if note:
            warnings.warn(note, stacklevel=4)
        reply: Json = json.loads(line)
        return reply

    def trim(self, size: int) -> None:
        with self.lock:
            surplus = [self.idle.pop(0) for _ in range(len(self.idle) - size)]
        for _, child in surplus:
            child.end()

    def disown(self) -> None:
        """After a fork, the processes are the parent's alone."""
        for _, child in self.idle:
            child.let_go()
            child.process.returncode = 0
        self.lock, self.idle = threading.Lock(), []


def close() -> None:
    """End the idle processes of the command, as the end of Python does. Later calls start new ones."""
    _pool.trim(0)


_pool = _Pool()
atexit.register(close)
os.register_at_fork(after_in_child=_pool.disown)
