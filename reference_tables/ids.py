"""Permanent ids: `ETA-26/0028@2026-03-11:B.1.1`. Input may leave out `@date` and use any letter case."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from etaref.reference_tables.errors import InputError, did_you_mean


@dataclass(frozen=True, order=True)
class Issue:
    """One dated issue of an ETA, or one edition of a standard."""

    number: str
    date: str

    @property
    def id(self) -> str:
        return f"{self.number}@{self.date}"

    @property
    def package(self) -> str:
        """The name of its Python packages. Those of a later issue add the date to it."""
        return slug(self.number).replace("-", "_")

    @property
    def folder(self) -> Path:
        return Path(slug(self.number), self.date)

    @classmethod
    def of(cls, any_id: str) -> "Issue":
        """The issue that a full id belongs to."""
        number, _, date = any_id.partition(":")[0].partition("@")
        return cls(number, date)


def slug(text: str) -> str:
    """The form of an id in file names and URLs."""
    return re.sub(r"[^a-z0-9]+", "-", text.lower().replace("ø", "d")).strip("-")


def local_name(any_id: str) -> str:
    """What follows the issue: `B.1.1`, `table:B.1`, `F01`."""
    return any_id.partition(":")[2]


def without_date(any_id: str) -> str:
    return re.sub(r"@[^:]*", "", any_id, count=1)


def matches(any_id: str, pattern: str) -> bool:
    """Whether a glob matches the id, with or without its date."""
    return any(fnmatchcase(form.lower(), pattern.lower()) for form in (any_id, without_date(any_id)))


def choose_issue(given: str, known: Iterable[Issue]) -> Issue:
    """The issue that an id or an ETA number names: the newest one where it has no date."""
    issues = sorted(known)
    number, _, date = given.strip().partition(":")[0].partition("@")
    spellings = {slug(number), slug(f"ETA-{number}")}
    found = [issue for issue in issues if slug(issue.number) in spellings and date in ("", issue.date)]
    if not found:
        name = given.partition(":")[0]
        raise InputError(f"unknown document {name!r}: {did_you_mean(name, (issue.id for issue in issues))}")
    return found[-1]


def choose_name(given: str, names: Iterable[str], *, what: str, issue: Issue) -> str:
    """The one of `names` that is meant. Letter case is ignored unless it tells two names apart."""
    known = list(names)
    wanted = given.strip()
    found = [name for name in known if name == wanted] or [name for name in known if name.lower() == wanted.lower()]
    if len(found) != 1:
        raise InputError(f"{issue.number} has no {what} {wanted!r}: {did_you_mean(wanted, found or known)}")
    return found[0]
