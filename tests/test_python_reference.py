"""The public functions are documented in full, and the reference says what their docstrings do."""

import inspect

import pytest

import pyzrl
from scripts.python_reference import PAGE, page, read_docstring


@pytest.mark.parametrize("name", [name for name in pyzrl.__all__ if name.islower()])
def test_a_docstring_has_the_parameters_the_result_and_the_errors(name):
    function = getattr(pyzrl, name)
    docstring = read_docstring(function)
    assert list(docstring.parameters) == list(inspect.signature(function).parameters)
    assert docstring.description and docstring.returns and docstring.raises
    assert all(issubclass(getattr(pyzrl, error), pyzrl.PyzrlError) for error in docstring.raises)


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "run scripts/python_reference.py"
