"""A function for each command. _commands.pyi has their signatures, for editors and type checkers."""

from ._run import function_for

zones = function_for("zones")
sweep = function_for("sweep", "length", "radius")
force = function_for("force")
depin = function_for("depin")
drift = function_for("drift", "drive", "drag")
fit_radius = function_for("fit radius")
fit_length = function_for("fit length")
converge = function_for("converge")
star = function_for("star", "eos")
glitch = function_for("glitch", "eos")
friction = function_for("friction")
rise = function_for("rise", "eos", "friction")
selftest = function_for("selftest")
bench = function_for("bench")
