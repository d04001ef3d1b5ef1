"""Guards against a Python function's variable changing after FORMULE has translated it.

code_aster runs the function at each evaluation, and so sees the variable's latest value.
"""

from collections.abc import Mapping
from typing import Any

from .errors import AsterError


class Watch:
    """One of the command file's variables, and the value that a formula took from it."""

    def __init__(self, variables: Mapping[str, Any], name: str, function: str) -> None:
        self._variables, self._name, self._function = variables, name, function
        self._value = _fingerprint(variables[name])

    def check(self) -> None:
        """Refuses to go on with a value that is out of date."""
        if (
            self._name in self._variables
            and _fingerprint(self._variables[self._name]) != self._value
        ):
            raise AsterError(
                f"{self._function} reads {self._name}, which has changed since FORMULE was called. "
                f"Call FORMULE again after changing {self._name}, or make it a parameter."
            )


def _fingerprint(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _fingerprint(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_fingerprint(item) for item in value]
    if isinstance(value, type):
        return value
    if hasattr(value, "tobytes"):
        return value.tobytes()
    return repr(value) if isinstance(value, float) else value
