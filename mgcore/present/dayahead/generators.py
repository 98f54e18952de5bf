"""Three generator sizes, on the day and over the year."""

from collections.abc import Iterator, Sequence

from mgcore.dayahead.generators import GeneratorOption
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.units import NOTHING, Units, in_hours, percent, size, yes_or_no
from mgcore.present.dayahead.figures import power_figures
from mgcore.present.dayahead.plan import Rows, side_by_side
from mgcore.present.dayahead.words import kwh, when
from mgcore.present.plant.sizes import size_cell
from mgcore.project.parts import GENERATOR, chosen_parts
from mgcore.words import Text, say

TITLE = Text("Generator sizes")
NAMES = {
    "full": Text("Full size"),
    "half": Text("Half, same plant"),
    "resized": Text("Half, re-sized"),
}


def section(options: Sequence[GeneratorOption], units: Units) -> Section:
    blocks: list[Table | Figure] = [table(options, units), *figures(options, units)]
    return Section(str(TITLE), lead(options, units), blocks)


def lead(options: Sequence[GeneratorOption], units: Units) -> str:
    return " ".join(_findings(options, units))


def _findings(options: Sequence[GeneratorOption], units: Units) -> Iterator[str]:
    full, half, resized = options
    day = {
        "half_kw": size(half.plan.design.generator_kw),
        "full_kw": size(full.plan.design.generator_kw),
        "day": when(half.plan),
    }
    if not half.plan.feasible:
        yield say(
            "A generator of {half_kw} kW in place of {full_kw} kW cannot keep the limits on {day}.",
            **day,
        )
    elif half.plan.results.fuel or full.plan.results.fuel:
        yield say(
            "A generator of {half_kw} kW in place of {full_kw} kW burns {fuel} on {day}, against "
            "{full_fuel}.",
            fuel=units.fuel(half.plan.results.fuel),
            full_fuel=units.fuel(full.plan.results.fuel),
            **day,
        )
    else:
        yield say(
            "A generator of {half_kw} kW in place of {full_kw} kW makes no difference on {day}, "
            "when neither runs.",
            **day,
        )
    year = {
        "cost": units.price(half.year.results.lcoe),
        "full_cost": units.price(full.year.results.lcoe),
        "share": percent(half.year.results.unmet_fraction),
    }
    if half.year.feasible:
        yield say(
            "Over the year a kWh costs {cost} against {full_cost}, with {share} of the load unmet.",
            **year,
        )
    else:
        yield say(
            "Over the year a kWh costs {cost} against {full_cost}, with {share} of the load unmet, "
            "and the plant misses a limit.",
            **year,
        )
    if resized.year.feasible:
        cost = units.price(resized.year.results.lcoe)
        yield say("Re-sized for it, the plant's kWh costs {cost}.", cost=cost)
    else:
        yield say("No plant re-sized for it keeps the limits.")


def table(options: Sequence[GeneratorOption], units: Units) -> Table:
    columns = [(NAMES[option.name], _column(option, units)) for option in options]
    note = say(
        "Full size is the generator of the design in force, or the automatic rating if it has "
        "none. The day is planned; the year runs under the priority rule. Choose by the year's "
        "figures."
    )
    return side_by_side(say("The three side by side"), columns, note)


def figures(options: Sequence[GeneratorOption], units: Units) -> list[Figure]:
    runs = [(_title(one, units), one.plan.problem, one.plan.schedule) for one in options]
    return power_figures(runs, 280)


def _title(option: GeneratorOption, units: Units) -> str:
    name, day = NAMES[option.name], option.plan.results
    if not day.fuel:
        return say("{name}: no fuel", name=name)
    fuel, hours = units.fuel(day.fuel), in_hours(day.generator_hours)
    return say("{name}: {fuel} in {hours}", name=name, fuel=fuel, hours=hours)


def _column(option: GeneratorOption, units: Units) -> Rows:
    design, day, year = option.plan.design, option.plan.results, option.year.results
    project = option.plan.problem.project
    parts = sorted(chosen_parts(project), key=lambda part: part is not GENERATOR)
    charge = say("{start} to {end}", start=percent(day.start_soc), end=percent(day.end_soc))
    return [
        *((str(part.label), size_cell(project, part, design.size(part))) for part in parts),
        (say("The day: fuel"), units.fuel(day.fuel)),
        (say("The day: running cost"), units.price(day.running_cost)),
        (say("The day: load unmet"), kwh(day.unmet_kwh)),
        (say("The day: battery's charge"), charge if design.battery_kwh else NOTHING),
        (say("The day keeps its limits"), yes_or_no(option.plan.feasible)),
        (say("The year: cost per kWh"), units.price(year.lcoe)),
        (say("The year: fuel"), units.fuel(year.fuel)),
        (say("The year: load unmet"), percent(year.unmet_fraction)),
        (say("The year keeps its limits"), yes_or_no(option.year.feasible)),
    ]
