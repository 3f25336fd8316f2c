"""What a CODE argument can be: a file, a pair or a folder of them, standard input, or a family."""

from __future__ import annotations

import argparse
import difflib
import inspect
import os
import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ecc_sym.algebra.inner import inner, is_linear
from ecc_sym.cli.console import note, time_left
from ecc_sym.errors import InputError
from ecc_sym.io.building import Loaded
from ecc_sym.io.folders import files_in
from ecc_sym.io.reading import in_pairs, load_file, name_of, request_for
from ecc_sym.limits import Budget

_FAMILY = re.compile(r"([A-Za-z][A-Za-z_-]+)(?::(.*))?")
_NEED_LISTS = ("generalised_reed_solomon", "quasi_cyclic")


def load_codes(source: str, args: argparse.Namespace) -> list[Any]:
    """The codes that an argument names. Says which role its matrices took."""
    if os.path.isdir(source):
        codes, role = [code for _, code in load_many([source], args)], None
    else:
        codes, role = _load(source, args, shared="second" in args)
    if "roles" in args:
        args.roles.append(role)
    elif reading := _reading(codes, role):
        note(f"{source}: {reading}")
    return codes


def load_many(sources: Sequence[str], args: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    """Each code of each argument, with a name for it. A file is read when its turn comes."""
    files = [
        file for name in sources for file in (files_in(name) if os.path.isdir(name) else [name])
    ]
    readings: Counter[str | None] = Counter()
    for source in in_pairs(files, args.role):
        name, (codes, role) = name_of(source), _load(source, args, shared=len(files) > 1)
        reading = _reading(codes, role)
        if reading and not readings[reading]:
            note(f"{name}: {reading}")
        readings[reading] += 1
        for number, code in enumerate(codes, 1):
            yield name if len(codes) == 1 else f"{name}#{number}", code
    for reading, count in readings.items():
        if reading and count > 1:
            note(f"{count} files in all: {reading}")


def _reading(codes: list[Any], role: str | None) -> str | None:
    if role is None or not codes:
        return None
    fields = " and ".join(sorted({str(inner(code).field) for code in codes if is_linear(code)}))
    return f"read as a {role} matrix over {fields}" if fields else None


def _load(source: Any, args: argparse.Namespace, shared: bool) -> Loaded:
    """A file that exists comes before any other meaning of its name."""
    if not isinstance(source, str) or os.path.exists(source):
        return _file(source, args, shared)
    if found := re.fullmatch(r"(.+)#([0-9]{1,9})", source):
        (codes, role), number = _load(found[1], args, shared), int(found[2])
        if not 1 <= number <= len(codes):
            raise InputError(f"{found[1]} holds {len(codes)} codes, so there is no number {number}")
        return Loaded([codes[number - 1]], role)
    for comma in re.finditer(",", source):
        halves = source[: comma.start()], source[comma.end() :]
        if all(map(os.path.exists, halves)) or (
            source.count(",") == 1 and any(map(os.path.isfile, halves))
        ):
            return _file(halves, args, shared)
    if family := _FAMILY.fullmatch(source):
        return _family(family[1], family[2], args)
    return _file(source, args, shared)


def _file(source: Any, args: argparse.Namespace, shared: bool) -> Loaded:
    request = request_for(args.q, args.role, args.header, args.entries, args.lifting)
    budget = Budget(time_left(args), task=f"reading {name_of(source)}")
    file = standard_input(args) if source == "-" else source
    return load_file(file, replace(request, shared=shared, budget=budget), args.format)


def standard_input(args: argparse.Namespace) -> Any:
    """The stream, as bytes if it has them. It can be used once."""
    if vars(args).get("input_used"):
        raise InputError("standard input can be read only once; put one of the two in a file")
    if sys.stdin is None:
        raise InputError("standard input is closed; name a file in place of -")
    args.input_used = True
    return getattr(sys.stdin, "buffer", sys.stdin)


def _family(written: str, arguments: str | None, args: argparse.Namespace) -> Loaded:
    from ecc_sym import families

    name = written.lower().replace("-", "_")
    names = [known for known in families.__all__ if known not in _NEED_LISTS]
    if name in _NEED_LISTS:
        raise InputError(f"{name} takes lists, so build it in Python and save it with ecc.write")
    if name not in names:
        close = difflib.get_close_matches(name, names, 1)
        hint = f"did you mean {close[0]}?" if close else f"the families are {', '.join(names)}"
        raise InputError(f"there is no file or family named {written!r}; {hint}")
    build = getattr(families, name)
    signature = inspect.signature(build)
    given = [part.strip().rpartition("=") for part in arguments.split(",")] if arguments else []
    ordered = [_value(text) for key, _, text in given if not key]
    named = {key: _value(text) for key, _, text in given if key}
    try:
        known = signature.bind_partial(*ordered, **named).arguments
        if args.q is not None and "q" in signature.parameters and "q" not in known:
            named["q"] = args.q
        signature.bind(*ordered, **named)
    except TypeError:
        raise InputError(f"write this family as {_usage(name, signature)}") from None
    built = build(*ordered, **named)
    codes = list(built) if name == "cyclic_codes" else [built]
    if codes and args.q is not None:
        q = inner(codes[0]).q
        if args.q not in (q, inner(codes[0]).sizes()["q"]):  # these differ for qubits: 4 and 2
            raise InputError(f"this {name} code has q = {q}, but -q says {args.q}")
    return Loaded(codes, None)


def _value(text: str) -> int | str:
    return int(text) if re.fullmatch(r"-?[0-9]{1,150}", text) else text


def _usage(name: str, signature: inspect.Signature) -> str:
    """As in hamming:r[,q]."""
    text = ""
    for p in signature.parameters.values():
        word = ("," if text else ":") + p.name + ("=…" if p.kind is p.KEYWORD_ONLY else "")
        text += word if p.default is p.empty else f"[{word}]"
    return name + text
