"""Prints python/mesopin/_commands.pyi, from the functions that the package makes of the library's options."""

import inspect

from mesopin import _commands

HEAD = """# Made by `make generate`.
from collections.abc import Sequence
from typing import Literal

from ._call import Listener
from ._inputs import FilePath, Number, Numbers, Source
from ._table import Table
"""


def declaration(parameter: inspect.Parameter) -> str:
    default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
    return f"{parameter.name}: {parameter.annotation}{default}"


print(HEAD)
for name, function in vars(_commands).items():
    if hasattr(function, "__signature__"):
        parameters = list(inspect.signature(function).parameters.values())
        words = [declaration(parameter) for parameter in parameters]
        words.insert(sum(parameter.default is parameter.empty for parameter in parameters), "*")
        print(f'def {name}({", ".join(words)}) -> Table:\n    """{function.__doc__.splitlines()[0]}"""')
