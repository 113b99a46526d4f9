"""The Python callable of each declaration, and its registration with xlwings."""

import inspect
import sys
from collections.abc import Callable

from udfs.cells import Value
from udfs.declare import Function
from udfs.evaluate import evaluate


def make_callable(function: Function) -> Callable[..., Value]:
    names = [argument.python_name for argument in function.arguments]

    def call(*args: object, **kwargs: object) -> Value:
        named = [kwargs.pop(name, None) for name in names[len(args) :]]
        if kwargs:
            raise TypeError(
                f"{function.name}() got an unexpected or repeated argument {next(iter(kwargs))!r}"
            )
        return evaluate(function, [*args, *named]).value

    parameter = inspect.Parameter
    call.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            parameter(
                a.python_name,
                parameter.POSITIONAL_OR_KEYWORD,
                default=None if a.optional else parameter.empty,
            )
            for a in function.arguments
        ]
    )
    call.__annotations__ = {}  # xlwings would take type hints for converters.
    call.__name__ = call.__qualname__ = function.name
    call.__module__ = "udfs"
    call.__doc__ = function.help
    return _register(call, function)


def _register(call: Callable[..., Value], function: Function) -> Callable[..., Value]:
    """Inside Excel xlwings is already loaded, since it is what imports us.

    Anywhere else it must stay unloaded: on Windows its import installs an exit hook that ends Excel
    processes without a window.
    """
    xlwings = sys.modules.get("xlwings")
    if xlwings is None:
        return call
    xlwings.func(category="Cannibal")(call)  # These decorators mark the function in place.
    for argument in function.arguments:
        xlwings.arg(argument.python_name, ndim=2, err_to_str=True, doc=argument.description)(call)
    return call
