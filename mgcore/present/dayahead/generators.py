"""Three generator sizes, on the day and over the year."""

from collections.abc import Sequence

from mgcore.dayahead.generators import GeneratorOption
from mgcore.present.common.blocks import Figure, Section, Table
from mgcore.present.common.units import NOTHING, Units, count, number, percent, size
from mgcore.present.dayahead.figures import power_figures
from mgcore.present.dayahead.plan import side_by_side
from mgcore.present.dayahead.words import kwh, when

NAMES = {"automatic": "Automatic", "half": "Half, same plant", "resized": "Half, re-sized"}
NOTE = (
    "The automatic rating is 5 % above the year's peak load. The day is planned; the year runs "
    "under the priority rule. Choose by the year's figures."
)


def section(options: Sequence[GeneratorOption], units: Units) -> Section:
    blocks: list[Table | Figure] = [table(options, units), *figures(options, units)]
    return Section("Generator sizes", lead(options, units), blocks)


def lead(options: Sequence[GeneratorOption], units: Units) -> str:
    automatic, half, resized = options
    full_kw, half_kw = (size(option.plan.design.generator_kw) for option in (automatic, half))
    if not half.plan.feasible:
        day = f"cannot keep the limits on {when(half.plan)}"
    elif half.plan.results.fuel or automatic.plan.results.fuel:
        day = (
            f"burns {units.fuel(half.plan.results.fuel)} on {when(half.plan)}, against "
            f"{units.fuel(automatic.plan.results.fuel)}"
        )
    else:
        day = f"makes no difference on {when(half.plan)}, when neither runs"
    own, before = half.year.results, automatic.year.results
    limit = "" if half.year.feasible else ", and the plant misses a limit"
    own_plant = (
        f"Re-sized for it, the plant's kWh costs {units.price(resized.year.results.lcoe)}."
        if resized.year.feasible
        else "No plant re-sized for it keeps the limits."
    )
    return (
        f"A generator of {half_kw} kW in place of {full_kw} kW {day}. Over the year a kWh costs "
        f"{units.price(own.lcoe)} against {units.price(before.lcoe)}, with "
        f"{percent(own.unmet_fraction)} of the load unmet{limit}. {own_plant}"
    )


def table(options: Sequence[GeneratorOption], units: Units) -> Table:
    columns = {NAMES[option.name]: _column(option, units) for option in options}
    return side_by_side("The three side by side", columns, NOTE)


def figures(options: Sequence[GeneratorOption], units: Units) -> list[Figure]:
    runs = []
    for option in options:
        plan, hours = option.plan, count(option.plan.results.generator_hours, "hour")
        use = f"{units.fuel(plan.results.fuel)} in {hours}" if plan.results.fuel else "no fuel"
        runs.append((f"{NAMES[option.name]}: {use}", plan.problem, plan.schedule))
    return power_figures(runs, 280)


def _column(option: GeneratorOption, units: Units) -> dict[str, str]:
    design, day, year = option.plan.design, option.plan.results, option.year.results
    charge = f"{percent(day.start_soc)} to {percent(day.end_soc)}"
    return {
        "Generator": f"{size(design.generator_kw)} kW",
        "Solar": f"{size(design.pv_modules * option.plan.problem.project.pv.module_kw)} kWp",
        "Wind turbines": number(design.turbines, 4),
        "Battery": f"{size(design.battery_kwh)} kWh",
        "The day: fuel": units.fuel(day.fuel),
        "The day: running cost": units.price(day.running_cost),
        "The day: load unmet": kwh(day.unmet_kwh),
        "The day: battery's charge": charge if design.battery_kwh else NOTHING,
        "The day keeps its limits": "yes" if option.plan.feasible else "no",
        "The year: cost per kWh": units.price(year.lcoe),
        "The year: fuel": units.fuel(year.fuel),
        "The year: load unmet": percent(year.unmet_fraction),
        "The year keeps its limits": "yes" if option.year.feasible else "no",
    }
