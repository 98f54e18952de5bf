"""How a parameter is defined. Forms, error messages and the reference page all read this."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, Self, get_args, get_origin

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ModelWrapValidatorHandler,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic.fields import FieldInfo
from pydantic_core import PydanticKnownError

from mgcore.project.labels import Label
from mgcore.project.work import Work

FRACTION = "fraction"
"""The unit of a share: a fraction in files, percent on screen."""


@dataclass(frozen=True)
class About:
    """What people are told about a parameter.

    `label`, `help` and `unset` come in the language of the call; their `_text` twins wait, for
    anything that is kept. `unset` says what an optional parameter means when it is left out.
    `unit` is a code, shown through `unit_label`. In it "$" stands for money and "fuel" for the
    generator's unit of fuel; the screen converts both.
    """

    label_text: Label
    help_text: Label
    unset_text: Label
    unit: str
    low: float | None
    high: float | None
    above: float | None
    common: bool
    choice_labels: tuple[str, ...]

    @property
    def label(self) -> str:
        return str(self.label_text)

    @property
    def help(self) -> str:
        return str(self.help_text)

    @property
    def unset(self) -> str:
        return str(self.unset_text)


def param(
    default: Any,
    label: str,
    help: str,
    unit: str = "",
    *,
    low: float | None = None,
    high: float | None = None,
    above: float | None = None,
    common: bool = False,
    unset: str = "",
    choice_labels: tuple[str, ...] = (),
    feeds: Work | None = None,
) -> Any:
    """A field of a `Table`. `low` and `high` are inclusive limits; `above` is exclusive.

    `choice_labels` go with a `Literal`'s values, in order; without them, those show as typed.
    `feeds` is the first work that reads it, if that is later than its table's.
    """
    field = Field(default, ge=low, le=high, gt=above)
    words = Label(label), Label(help), Label(unset)
    field.metadata.append(About(*words, unit, low, high, above, common, choice_labels))
    if feeds:
        field.metadata.append(feeds)
    return field


def share(default: float | None, label: str, help: str, **options: Any) -> Any:
    """A fraction, from 0 to 1 unless told otherwise."""
    limits: dict[str, Any] = {"high": 1} if "above" in options else {"low": 0, "high": 1}
    return param(default, label, help, FRACTION, **(limits | options))


def price(default: float | None, label: str, help: str, unit: str, **options: Any) -> Any:
    """An amount of money, never negative."""
    return param(default, label, help, unit, low=0, high=1e12, **options)


def about(field: FieldInfo) -> About | None:
    return next((item for item in field.metadata if isinstance(item, About)), None)


def choices(annotation: Any) -> tuple[Any, ...]:
    """The values that a `Literal`, or an optional one, allows."""
    for option in (annotation, *get_args(annotation)):
        if get_origin(option) is Literal:
            return get_args(option)
    return ()


def plain(value: Any) -> Any:
    """A value as TOML or JSON would hold it; of a table, only the keys that were given."""
    if isinstance(value, Table):
        return value.given()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return value


class Table(BaseModel):
    """A frozen, validated group of parameters that remembers which of them the user gave."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    feeds: ClassVar[Work] = Work.WEATHER_FILE
    """The first work that reads any of its keys. Too early costs time; too late, a stale answer."""
    bookkeeping: ClassVar[bool] = False
    """Whether the app keeps its keys for itself, so that no list of inputs shows them."""

    @classmethod
    def preset_values(cls, given: Mapping[str, Any]) -> Mapping[str, Any]:
        """Values that stand in for keys that are not given."""
        return {}

    @model_validator(mode="wrap")
    @classmethod
    def _fill_from_preset(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(data, Mapping):
            return validate(data)
        given = {key: value for key, value in data.items() if value is not None}
        filled = cls.preset_values(given)
        table = validate({**filled, **given})
        table.model_fields_set.difference_update(filled.keys() - given.keys())
        return table

    @field_validator("*", mode="before")
    @classmethod
    def _tidy(cls, value: Any, info: ValidationInfo) -> Any:
        annotation = cls.model_fields[info.field_name or ""].annotation
        if isinstance(value, bool) and annotation is not bool:
            raise PydanticKnownError("float_type")  # pydantic would take it for 0 or 1
        if isinstance(value, str):
            for choice in choices(annotation):
                if str(choice).lower() == value.strip().lower():
                    return choice
        return value

    def is_given(self, key: str) -> bool:
        return key in self.model_fields_set

    def given(self) -> dict[str, Any]:
        """The keys that the user gave, as plain values, in the order of their definition."""
        return {
            key: plain(getattr(self, key)) for key in type(self).model_fields if self.is_given(key)
        }
