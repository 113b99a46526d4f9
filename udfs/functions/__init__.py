"""The declarations. Every module in this folder is loaded, so a new one needs no other edit."""

import importlib
import pkgutil

from udfs.declare import CATEGORIES, FUNCTIONS

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")

# The wizard, the help sheets and the reference list the functions in this order.
for _function in sorted(FUNCTIONS.values(), key=lambda function: CATEGORIES.index(function.category)):
    FUNCTIONS[_function.name] = FUNCTIONS.pop(_function.name)
