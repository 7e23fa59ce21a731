"""Case files: TOML or keyword arguments, checked against a pydantic model."""

from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    PrivateAttr,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from fatigue.toml_file import is_unicode, read_toml
from readers.errors import InputError, suggest


class Strict(BaseModel):
    """A table of a case: unknown keys, NaN and infinity are errors. Vary one with `model_copy`."""

    model_config = ConfigDict(
        extra="forbid", allow_inf_nan=False, frozen=True, arbitrary_types_allowed=True, defer_build=True
    )
    _files: list[Path] = PrivateAttr(default_factory=list)
    _file_doubts: list[str] = PrivateAttr(default_factory=list)
    _bare_numbers: list[tuple[str, str, float]] = PrivateAttr(default_factory=list)

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, keys: Any) -> Any:
        if isinstance(keys, Mapping):
            for key, value in keys.items():
                if key not in cls.model_fields:
                    raise InputError(f"unknown key '{key}'. {suggest(str(key), cls.model_fields)}")
                # pydantic would read true as 1.
                if isinstance(value, bool) and "bool" not in str(cls.model_fields[key].annotation):
                    raise InputError(f"{key} is {str(value).lower()}. Give a value, not true or false.")
        return keys

    @property
    def files(self) -> list[Path]:
        """On a loaded case: its own file and every file it names."""
        return list(dict.fromkeys(self._files))

    def doubts(self) -> Iterator[str]:
        """Yield a warning for each number of this table that looks like another unit or convention."""
        yield from ()

    @property
    def smallest_likely_force(self) -> float:
        """In N. A smaller force without a unit was probably meant in kN. A case may go by its size."""
        return 1000.0

    def bare_numbers(self, quantity: str) -> list[tuple[str, float]]:
        """On a loaded case: each key with a "force", "length" or "travel_speed" that came without a unit."""
        return [(key, number) for kind, key, number in self._bare_numbers if kind == quantity]

    def warnings(self) -> list[str]:
        """On a loaded case: the doubts about its forces, its own keys and those of all its tables."""
        small = [bare for bare in self.bare_numbers("force") if abs(bare[1]) < self.smallest_likely_force]
        # One sentence for each key, however many blocks repeat it.
        forces = [
            f"{key} is {size:g} with no unit, so it is read as {size:g} N, which is very small here. "
            f'If you meant kilonewtons, write "{size:g}kN". If it is right, write "{size:g}N".'
            for key, size in dict(reversed(small)).items()
        ]
        return list(dict.fromkeys([*self._file_doubts, *reversed(forces), *_doubts(self)]))

    def options(self) -> dict[str, Any]:
        """Return the keys in force, in N, mm and MPa, for summary.json."""
        return self.model_dump(exclude_none=True, warnings=False)


def _doubts(value: Any) -> Iterator[str]:
    if isinstance(value, Strict):
        yield from value.doubts()
        value = list(vars(value).values())
    for item in value if isinstance(value, list) else ():
        yield from _doubts(item)


def locate(path: Path, info: ValidationInfo) -> Path:
    """Resolve a path beside the case file, unless the caller gave it, and record it."""
    context = info.context or {}
    if str(path) not in context.get("from_caller", ()):
        path = context.get("folder", Path()) / path
    if not path.is_file():
        raise InputError(f"there is no file {path}. A path in a case file starts from that file's folder.")
    context.get("files", []).append(path)
    return path


CasePath = Annotated[Path, AfterValidator(locate)]
Model = TypeVar("Model", bound=Strict)


def load_case(
    path: str | PathLike[str] | None, model: type[Model], keys: Mapping[str, Any] | None = None
) -> Model:
    """Return the case in the TOML file at `path`, if any, with `keys` laid over it. None means not given."""
    file = None if path is None else Path(path)
    context: dict[str, Any] = {
        "folder": file.parent if file else Path(),
        "files": [file] if file else [],
        "from_caller": {str(Path(text)) for text in _texts(keys)},
        "bare_numbers": [],
    }
    written = read_toml(file) if file else {}
    try:
        case = model.model_validate(_merge(written, keys or {}), context=context)
    except ValidationError as error:
        problems = " ".join(dict.fromkeys(_explain(problem, file) for problem in error.errors()[:4]))
        raise InputError(f"{file}: {problems}" if file else problems) from None
    case._files, case._bare_numbers = context["files"], context["bare_numbers"]
    if (
        file
        and (guessed := sorted(text for text in _texts(written) if not text.isascii()))
        and not is_unicode(file)
    ):
        case._file_doubts = [
            f"{file.name} is not saved as UTF-8, so its special letters were read by a guessed code page. "
            f"If '{guessed[0]}' is spelt wrongly here, save the file as UTF-8."
        ]
    return case


def _merge(base: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in over.items():
        if isinstance(value, Mapping):
            below = merged.get(key)
            if table := _merge(below if isinstance(below, Mapping) else {}, value):
                merged[key] = table
        elif value is not None:
            merged[key] = value
    return merged


def _texts(value: Any) -> set[str]:
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return set().union(*map(_texts, value))
    return {str(value)} if isinstance(value, str | PathLike) else set()


def _explain(problem: Mapping[str, Any], file: Path | None) -> str:
    place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in problem["loc"])[1:]
    if problem["type"] == "missing":
        flag = "" if file or "." in place else f" (--{place.replace('_', '-')})"
        return f"{place}{flag} is missing, and must be given."
    if problem["type"] == "value_error":
        message = str(problem["ctx"]["error"])
        return f"{place}: {message}" if place else message
    return f"{place} is {problem['input']!r}. {problem['msg'].replace('Input should', 'It should')}."
