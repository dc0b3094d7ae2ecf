"""Add the rules of a Python file to the methods of this process, for the flag `--rules`.

The file is code, and it is run. So its path comes only from whoever starts the process, never from a link or an upload.
"""

import os
import sys
import tokenize
import traceback
from contextlib import redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from .methods.registry import METHODS
from .methods.threshold_rule import ThresholdRule

ENVIRONMENT_VARIABLE = "PESL1_RULES"
"""Tells the app's server which files `pesl1 app --rules` named, with `os.pathsep` between them."""


class RuleFile(NamedTuple):
    """A file as it was when it was read. Other processes get this, so an edit cannot make them disagree."""

    path: Path
    source: str


LOADED: dict[RuleFile, tuple[ThresholdRule, ...]] = {}
"""The files that this process has run, with their rules."""


def load(path: str | Path) -> tuple[ThresholdRule, ...]:
    """Run the file, and add its rules to `METHODS`. Returns them in the file's order."""
    try:
        with tokenize.open(path) as file:
            source = file.read()
    except OSError as error:
        raise ValueError(f"The rules in {path} cannot be read: {error.strerror}.") from None
    except (SyntaxError, UnicodeError):
        raise ValueError(f"{path} is not Python source in UTF-8. Save it as plain text.") from None
    return register(RuleFile(Path(path).resolve(), source))


def load_named_in_environment() -> None:
    for path in filter(None, os.environ.get(ENVIRONMENT_VARIABLE, "").split(os.pathsep)):
        load(path)


def loaded_names() -> tuple[str, ...]:
    return tuple(rule.name for rules in LOADED.values() for rule in rules)


def register(file: RuleFile) -> tuple[ThresholdRule, ...]:
    """`load` for a file that has been read. A file that was loaded before is not run again."""
    if file in LOADED:
        return LOADED[file]
    found = (each for each in vars(_run(file)).values() if isinstance(each, ThresholdRule))
    rules = tuple(each for each in dict.fromkeys(found) if not _is_in_the_registry(each))
    if not rules:
        raise ValueError(
            f"{file.path.name} defines no rule. Put @threshold_rule, from pesl1_core, above a function of a band."
        )
    names = [*METHODS, "input"]  # the latter is a column of Table 1
    for rule in rules:
        if rule.name in names:
            raise ValueError(
                f"{file.path.name} has a rule named {rule.name}, and that name is taken. "
                'Rename it, or give it another name with threshold_rule(name="…").'
            )
        names.append(rule.name)
    METHODS.update({rule.name: rule for rule in rules})
    LOADED[file] = rules
    return rules


def _is_in_the_registry(rule: ThresholdRule) -> bool:
    """A file may import a rule that is a method already, to build on it."""
    return getattr(METHODS.get(rule.name), "rule", None) is rule.rule


def _run(file: RuleFile) -> ModuleType:
    module = ModuleType(f"pesl1_rules_{len(LOADED)}")
    sys.modules[module.__name__] = module
    module.__file__ = str(file.path)
    sys.path.append(str(file.path.parent))  # so that it can import its neighbours
    try:
        with redirect_stdout(sys.stderr):  # standard output may be carrying a result
            exec(compile(file.source, file.path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        lines = [n for frame, n in traceback.walk_tb(error.__traceback__) if frame.f_globals is vars(module)]
        line, reason = (lines[-1] if lines else None), str(error)
        if isinstance(error, SyntaxError) and not lines:
            line, reason = error.lineno, error.msg
        place = f"{file.path.name}, line {line}," if line else file.path.name
        raise ValueError(f"{place} raised {type(error).__name__}: {reason.rstrip('.')}.") from error
    return module
