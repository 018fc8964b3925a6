"""Runs commands, and makes a function for each from the library's own list of options."""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Any

from ._call import Listener, call
from ._inputs import Value
from ._library import InputError, encode, lib, warn
from ._results import Option, describe, result_of
from ._table import Table

_TYPES = {
    "number": "Number",
    "whole": "int",
    "list": "Numbers",
    "text": "str",
    "table": "Source",
    "list or table": "Numbers | Source",
    "switch": "bool",
}
_PROGRESS = "A function that gets each `Progress`, or True or False for the bar. None shows it to a watcher."


class _UnknownKeyword(InputError, TypeError):
    pass


def run(command: str, *, progress: Listener = None, **options: Value) -> Table:
    """Runs any command by name. The keywords are its options, with _ for -.

    `progress` is a callable that gets each `Progress`, True or False for the bar, or None for a bar on a
    terminal or in a notebook.
    """
    table, warnings = call(
        lambda handle: result_of(lib.mesopin_run, encode(command), handle), command, options, progress
    )
    for warning in warnings:
        warn(warning.removeprefix("warning: "))
    return table


def _default_of(option: Option) -> object:
    if option.kind == "switch":
        return False
    try:
        return int(option.default) if option.kind == "whole" else float(option.default)
    except ValueError:
        return option.default or None


def _parameter(keyword: str, option: Option, is_needed: bool) -> inspect.Parameter:
    kind = _TYPES.get(option.kind, "FilePath | Sequence[str]" if keyword == "pulsar" else "FilePath")
    if keyword in ("show", "model", "where"):
        kind = "str | Sequence[str]"
    if option.kind == "choice":
        kind = f"Literal[{', '.join(repr(word) for word in option.words.split('|'))}]"
        kind += " | str | Sequence[str]" if keyword in ("vortex", "lattice") else ""
    if is_needed:
        return inspect.Parameter(keyword, inspect.Parameter.POSITIONAL_OR_KEYWORD, annotation=kind)
    return inspect.Parameter(
        keyword, inspect.Parameter.KEYWORD_ONLY, default=_default_of(option), annotation=f"{kind} | None"
    )


def _entry(keyword: str, kind: str, words: str) -> str:
    return f"{keyword} : {kind}\n{textwrap.indent(textwrap.fill(words, 96), '    ')}"


def _as_keywords(words: str) -> str:
    return re.sub(r"--([a-z][a-z-]*)", lambda flag: f"`{flag[1].replace('-', '_')}`", words)


def function_for(command: str, *needed: str) -> Callable[..., Table]:
    """Only the keywords that a caller gives are passed on, since some defaults depend on the others."""
    options, about = describe(command)
    name = command.replace(" ", "_")

    def function(*arguments: Value, progress: Listener = None, **keywords: Value) -> Table:
        given = dict(zip(needed, arguments, strict=False))
        if len(arguments) > len(needed) or given.keys() & keywords or not {*given, *keywords} >= set(needed):
            raise TypeError(f"{name}() takes {' and '.join(needed) or 'nothing'}, once, and otherwise keywords")
        try:
            return run(command, progress=progress, **given, **keywords)
        except InputError as error:
            if str(error).startswith(("there is no option", f"{command} does not take")):
                raise _UnknownKeyword(str(error)) from None
            raise

    order = sorted(options, key=lambda keyword: keyword not in needed)
    parameters = [_parameter(keyword, options[keyword], keyword in needed) for keyword in order]
    entries = [
        _entry(
            p.name,
            p.annotation.removesuffix(" | None")
            + (f" [{options[p.name].unit}]" if options[p.name].unit else ""),
            options[p.name].help,
        )
        for p in parameters
    ]
    parameters.append(
        inspect.Parameter("progress", inspect.Parameter.KEYWORD_ONLY, default=None, annotation="Listener")
    )
    entries.append(_entry("progress", "Listener", _PROGRESS))
    summary = about["summary"][0].upper() + about["summary"][1:]
    made: Any = function
    made.__name__ = made.__qualname__ = name
    made.__module__ = "mesopin"
    made.__signature__ = inspect.Signature(parameters, return_annotation="Table")
    made.__annotations__ = {**{p.name: p.annotation for p in parameters}, "return": "Table"}
    made.__doc__ = _as_keywords(
        "\n".join([f"{summary}.\n", textwrap.fill(about["details"], 100), "\nParameters\n----------", *entries])
    )
    return function
