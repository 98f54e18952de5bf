"""Edits that keep each price in the currency that it was typed in.

The engine's keys hold US dollars, and `typed.prices` the local amounts behind them. An amount whose
currency has no rate waits, and the key keeps its last value. A key that has been changed by another
road, such as `--set`, overrules its amount.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from mgcore.errors import InputError
from mgcore.project.money import is_dollar
from mgcore.project.root import Project
from mgcore.project.typed import LocalPrice

CURRENCY, RATE = "display.currency", "display.exchange_rate"


def with_price(project: Project, name: str, amount: float | None) -> Project:
    """`amount` is in the currency on screen. None returns the key to its default."""
    currency, preset = _code(project.display.currency), _preset_of(project, name)
    prices = [price for price in _held(project) if (price.key, price.preset) != (name, preset)]
    if amount is None and waiting_amount(project, name) is not None:
        return project.with_values({"typed.prices": prices or None})
    if amount is None or _is_us(project):
        return project.with_values({name: amount, "typed.prices": prices or None})
    place = {"key": name} | ({"preset": preset} if preset else {})
    typed = LocalPrice.model_validate(place | {"amount": amount, "currency": currency})
    return _converted(project, [*prices, typed])


def with_price_in(project: Project, name: str, amount: float, currency: str) -> Project:
    """As `with_price`, for an amount in any currency whose rate the project knows."""
    rate = _rates(project).get(code := _code(currency), 1 if is_dollar(currency) else None)
    if rate is None:
        raise InputError(
            "display.unknown_rate",
            "The price is in {currency}, which has no exchange rate. Choose it as {key}, and give "
            "its rate.",
            currency=currency,
            key=CURRENCY,
        )
    if code == _code(project.display.currency):
        return with_price(project, name, amount)
    return project.with_values({name: amount / rate})


def with_exchange_rate(project: Project, rate: float | None) -> Project:
    """Prices typed in this currency stay as typed, so their worth in dollars changes."""
    return _converted(project.with_values({RATE: rate}), _held(project))


def with_currency(project: Project, currency: str | None) -> Project:
    """Each currency has its own rate, and prices typed in the last one keep their worth."""
    renamed = project.with_values({CURRENCY: currency})
    old, new = _code(project.display.currency), _code(renamed.display.currency)
    if old == new:
        return renamed
    rates, prices = _rates(project), _held(project)
    if is_dollar(old):
        rate = rates.pop(old)
        if rate != 1:  # it was typed ahead of its currency's name
            rates[new] = rate
            prices = [
                price.model_copy(update={"currency": new}) if price.currency == old else price
                for price in prices
            ]
    changes = {RATE: rates.pop(new, None), "typed.exchange_rates": rates or None}
    return _converted(renamed.with_values(changes), prices)


def waiting_prices(project: Project) -> list[LocalPrice]:
    """Those of the parts in use that do not count yet, as their currency has no rate."""
    rates = _rates(project)
    return [
        price
        for price in project.typed.prices or ()
        if price.currency not in rates and _is_in_use(project, price)
    ]


def waiting_amount(project: Project, name: str) -> float | None:
    """What was typed for this key in the currency on screen, while that has no rate."""
    wanted = name, _code(project.display.currency)
    return next((p.amount for p in waiting_prices(project) if (p.key, p.currency) == wanted), None)


def _code(currency: str) -> str:
    return currency.strip().upper()


def _is_us(project: Project) -> bool:
    return is_dollar(project.display.currency) and project.display.exchange_rate == 1


def _rates(project: Project) -> dict[str, float]:
    display, rates = project.display, dict(project.typed.exchange_rates or {})
    rates.pop(_code(display.currency), None)
    return rates | ({_code(display.currency): display.exchange_rate} if display.has_rate else {})


def _preset_of(project: Project, name: str) -> str:
    return str(getattr(getattr(project, project.key(name).table, None), "preset", ""))


def _is_in_use(project: Project, price: LocalPrice) -> bool:
    return price.preset == _preset_of(project, price.key)


def _held(project: Project) -> list[LocalPrice]:
    """The amounts that their keys have not overruled."""
    rates, shelved = _rates(project), project.typed.presets or {}

    def holds(price: LocalPrice) -> bool:
        if price.currency not in rates:
            return True
        if _is_in_use(project, price):
            dollars = project.value(price.key)
        else:
            dollars = shelved.get(price.preset, {}).get(project.key(price.key).field)
        return dollars is not None and math.isclose(dollars, price.amount / rates[price.currency])

    return [price for price in project.typed.prices or () if holds(price)]


def _converted(project: Project, prices: Sequence[LocalPrice]) -> Project:
    """With these as its local prices, and each that has a rate put into its key."""
    rates = _rates(project)
    shelved: dict[str, Mapping[str, Any]] = dict(project.typed.presets or {})
    changes: dict[str, Any] = {}
    for price in prices:
        if price.currency not in rates:
            continue
        dollars = price.amount / rates[price.currency]
        if _is_in_use(project, price):
            changes[price.key] = dollars
        else:
            field = project.key(price.key).field
            shelved[price.preset] = {**shelved.get(price.preset, {}), field: dollars}
    local = [p for p in prices if not (is_dollar(p.currency) and rates.get(p.currency) == 1)]
    return project.with_values(
        changes | {"typed.prices": local or None, "typed.presets": shelved or None}
    )
