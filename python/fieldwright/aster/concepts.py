"""What commands return. Command modules give these classes code_aster's methods with `@method`."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, TypeVar

from .errors import AsterError, nearest
from .watch import Watch

if TYPE_CHECKING:
    from .session import Session

Method = TypeVar("Method", bound=Callable[..., Any])

CLASS_OF_KIND: dict[str, type["Concept"]] = {}


class NoSuchMethod(AsterError, AttributeError):
    """A method of code_aster's concepts that ours lack."""


class Concept:
    """A concept on the server. `reuse` moves the same object on to a new version."""

    noun: ClassVar[str] = "a concept"

    def __init_subclass__(cls, kind: str = "", noun: str = "") -> None:
        if kind:
            CLASS_OF_KIND[kind] = cls
            cls.noun = noun

    def __init__(self, session: "Session", handle: Any) -> None:
        self.session = session
        self.mesh: Concept | None = None
        """Keeps the mesh that it is built on alive, with its name."""
        self.watches: frozenset[Watch] = frozenset()
        """The file's variables that Python functions inside this concept read."""
        self.update(handle)

    def update(self, handle: Any) -> None:
        """Makes this object stand for another version."""
        self.handle = handle
        self.name: str = handle.name
        self.destroyed = False
        self.cache: dict[str, Any] = {}
        """For what methods have fetched. A new version empties it."""
        self._ref = {"name": self.name, "version": handle.version}

    @property
    def ref(self) -> dict[str, Any]:
        """The `Ref` that names it in a request."""
        if self.destroyed:
            raise AsterError(f"{self.name} was destroyed by DETRUIRE.")
        if self.watches:
            self.session.watches |= self.watches
        return self._ref

    def getName(self) -> str:
        """Its name on the server."""
        return self.name

    def getTitle(self) -> str:
        """Its TITRE."""
        return str(self.handle.title)

    def __repr__(self) -> str:
        return f"<{self.name}: {self.handle.description}>"

    def __copy__(self) -> "Concept":
        return self

    def __deepcopy__(self, memo: object) -> "Concept":
        return self

    def __del__(self) -> None:
        if not self.destroyed:
            self.session.names.release(self.name, self.handle.size_bytes)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> NoReturn:
            if name.startswith("_"):
                raise AttributeError(name)
            methods = [known for known in dir(type(self)) if not known.startswith("_")]
            raise NoSuchMethod(f"{self.noun} has no method {name} here.{nearest(name, methods)}")


class Mesh(Concept, kind="KIND_MESH", noun="a mesh"):
    """maillage"""


class Model(Concept, kind="KIND_MODEL", noun="a model"):
    """modele"""


class Field(Concept, kind="KIND_FIELD", noun="a field"):
    """cham_no, cham_elem or carte"""


class Result(Concept, kind="KIND_RESULT", noun="a result"):
    """resultat"""


class Function(Concept, kind="KIND_FUNCTION", noun="a function"):
    """fonction, nappe or formule"""


class RealList(Concept, kind="KIND_LIST", noun="a list of DEFI_LIST_REEL"):
    """listr8"""


class Table(Concept, kind="KIND_TABLE", noun="a table"):
    """table"""


class Numbering(Concept, kind="KIND_NUMBERING", noun="a numbering"):
    """nume_ddl"""


class Matrix(Concept, kind="KIND_MATRIX", noun="a matrix"):
    """matr_asse"""


class Crack(Concept, kind="KIND_CRACK", noun="a crack"):
    """fiss_xfem"""


class Material(Concept, kind="KIND_MATERIAL", noun="a material"):
    """mater"""


class MaterialField(Concept, kind="KIND_MATERIAL_FIELD", noun="a material field"):
    """cham_mater"""


class Characteristics(Concept, kind="KIND_CHARACTERISTICS", noun="element characteristics"):
    """cara_elem"""


class Load(Concept, kind="KIND_LOAD", noun="a load"):
    """char_meca, char_ther or char_cine"""


class File(Concept, kind="KIND_FILE", noun="an uploaded file"):
    """The content of a unit, once it is on the server."""


class CO:
    """Names a further output of a macro-command: `MAILLAGE=CO("exploded")`."""

    noun = 'CO("name")'

    def __init__(self, name: str) -> None:
        if not isinstance(name, str) or not name.strip().isidentifier():
            raise AsterError(f"CO takes the name of a variable, not {name!r}.")
        self.name = name.strip()


def method(*classes: type[Concept], name: str = "") -> Callable[[Method], Method]:
    """Makes a function a method of these classes, under its own name or `name`."""

    def attach(function: Method) -> Method:
        for owner in classes:
            setattr(owner, name or function.__name__, function)
        return function

    return attach
