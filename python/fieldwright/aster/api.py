"""All that a command module needs to declare and run its commands."""

from .call import Call
from .concepts import (
    CO,
    Characteristics,
    Concept,
    Crack,
    Field,
    File,
    Function,
    Load,
    Material,
    MaterialField,
    Matrix,
    Mesh,
    Model,
    Numbering,
    RealList,
    Result,
    Table,
    method,
)
from .errors import AsterError
from .keywords import (
    Code,
    Complex,
    Either,
    Ignored,
    Integer,
    Keyword,
    Of,
    Real,
    Unsupported,
    Word,
    YesNo,
    each,
)
from .registry import command
from .rules import at_least_one, at_most_one, exactly_one, excludes, needs, together
from .syntax import ABSENT, GIVEN, Factor, Keywords, Syntax, When

__all__ = [
    "ABSENT", "CO", "GIVEN", "AsterError", "Call", "Characteristics", "Code", "Complex", "Concept",
    "Crack", "Either", "Factor", "Field", "File", "Function", "Ignored", "Integer", "Keyword",
    "Keywords", "Load", "Material", "MaterialField", "Matrix", "Mesh", "Model", "Numbering", "Of",
    "Real", "RealList", "Result", "Syntax", "Table", "Unsupported", "When", "Word", "YesNo",
    "at_least_one", "at_most_one", "command", "each", "exactly_one", "excludes", "method", "needs",
    "together",
]  # fmt: skip
