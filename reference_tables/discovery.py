"""Finding the packages of an ETA by their name, so that adding one edits no shared code."""

import pkgutil
from importlib import import_module
from types import ModuleType

from etaref.reference_tables.errors import InputError
from etaref.reference_tables.ids import Issue


def subpackages(parent: str) -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(import_module(parent).__path__) if module.ispkg)


def package_of(parent: str, issue: Issue) -> ModuleType:
    """`eta_26_0028`, or `eta_26_0028_2031_01_31` where a later issue has a package of its own."""
    names = subpackages(parent)
    for name in (f"{issue.package}_{issue.date.replace('-', '_')}", issue.package):
        if name in names:
            return import_module(f"{parent}.{name}")
    raise InputError(f"{parent} has no package for {issue.id}")
