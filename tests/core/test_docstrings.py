"""`help()` on any public name gives a NumPy-style docstring that is complete, and whose example runs."""

import dataclasses
import doctest
import inspect
import re

import pytest

import pesl1_core

each_name = pytest.mark.parametrize("name", pesl1_core.__all__)


def docstring(name):
    return inspect.cleandoc(getattr(pesl1_core, name).__doc__ or "")


def sections(name):
    """The text under each heading of a docstring."""
    _, *parts = re.split(r"(?m)^([A-Z][A-Za-z ]+)\n-{3,}\n", docstring(name))
    return dict(zip(parts[::2], parts[1::2], strict=True))


def described(name, *headings):
    """The names that have an entry, with a description below it, under any of these headings."""
    text = "\n".join(sections(name).get(heading, "") for heading in headings)
    entries = re.findall(r"(?m)^([*\w, ]+?)(?: : .*)?\n +\S", text)
    return {each.strip("* ") for entry in entries for each in entry.split(",")}


@each_name
def test_every_parameter_and_attribute_is_described(name):
    thing = getattr(pesl1_core, name)
    assert docstring(name).partition("\n")[0].endswith(".")
    if inspect.isfunction(thing):
        parameters = inspect.signature(thing).parameters.values()
        named = {each.name for each in parameters if each.kind is not each.VAR_KEYWORD}
        assert named - described(name, "Parameters", "Other Parameters") == set()
        assert sections(name).get("Returns", "").strip()
    elif dataclasses.is_dataclass(thing):
        public = {field.name for field in dataclasses.fields(thing) if not field.name.startswith("_")}
        assert public - described(name, "Parameters", "Attributes") == set()


@each_name
def test_the_example_runs_by_itself(name):
    example = doctest.DocTestParser().get_doctest(sections(name).get("Examples", ""), {}, name, None, 0)
    assert any(step.want for step in example.examples), "An example must show a result."
    assert doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example).failed == 0
