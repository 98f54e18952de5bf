"""When the utility is up, and what the river carries, in each step of the year."""

from dataclasses import replace

import numpy as np

from mgcore.inputs.series import DAYS, HOURS, MONTH_DAYS, Flags, Floats, SupplyYear
from mgcore.inputs.steps import resample
from mgcore.inputs.weather import site_weather
from mgcore.memo import Memo
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.words import Counted, Notice

HOURS_A_WEEK = 168

_files: Memo[SupplyYear] = Memo(64 * HOURS, lambda year: len(year.values))


def supply_files(project: Project) -> list[SupplyYear]:
    """Those that the site uses, with what was understood of them."""
    return [year for year in (outage_log(project), flow_record(project)) if year]


def outage_log(project: Project) -> SupplyYear | None:
    """1 in each step of the simulation in which the utility is off, and else 0."""
    if not (project.utility.max_import_kw and (name := project.utility.outage_file)):
        return None
    return _files.get(("outages", project.digest(Work.YEAR)), lambda: _logged(project, name))


def _logged(project: Project, name: str) -> SupplyYear:
    from mgcore.inputs.readers.outages import read_outages

    zone_h, minutes = site_weather(project).place.utc_offset_h, project.operation.step_minutes
    log = read_outages(project.file(name), project.utility, zone_h)
    # A step is dark or not. What rounding leaves is carried on, so the dark hours still add up.
    total = np.cumsum(resample(log.values, HOURS * 60 // minutes))
    dark = np.diff(np.floor(np.round(total, 6) + 0.5), prepend=0)
    text = Counted(
        "At {step_minutes}-minute steps, the year has {count:,} outage, of {dark_h:,.4g} hours: "
        "{share:.1%} of the time.",
        "At {step_minutes}-minute steps, the year has {count:,} outages, of {dark_h:,.4g} hours in "
        "all: {share:.1%} of the time.",
        int(np.sum(np.diff(dark, prepend=0) > 0)),
        step_minutes=minutes,
        dark_h=float(dark.sum()) * minutes / 60,
        share=float(dark.mean()),
    )
    log = replace(log, values=dark, notes=(*log.notes, Notice("outages.year", text)))
    if dark.mean() <= 0.75:
        return log
    doubt = Notice(
        "outages.mostly_dark",
        "By its log, the utility is off {share:.0%} of the time. If 1 means an outage, head that "
        'column "Outage"; if it means power, "Grid on".',
        share=float(dark.mean()),
    )
    return replace(log, warnings=(*log.warnings, doubt))


def flow_record(project: Project) -> SupplyYear | None:
    """In L/s, by the hour or by the day."""
    if not (name := project.hydro.flow_file):
        return None
    from mgcore.inputs.readers.flow import read_flow

    key = project.digest("hydro.flow_file", "hydro.flow_unit", "hydro.flow_date_order")
    return _files.get(("flow", key), lambda: read_flow(project.file(name), project.hydro))


def utility_up(project: Project, steps: int) -> Flags | None:
    """None where there is no connection."""
    utility = project.utility
    if not utility.max_import_kw:
        return None
    if log := outage_log(project):
        return np.asarray(log.values == 0)
    if utility.outages_per_week:
        return _random_outages(project, steps)
    day = ~np.isin(np.arange(24), utility.outage_hours or ())
    return np.repeat(np.tile(day, DAYS), steps // HOURS)


def _random_outages(project: Project, steps: int) -> Flags:
    """Spells of random length, scaled to make just the outages and dark hours that are given."""
    utility, rng = project.utility, np.random.default_rng(project.utility.seed)
    count = max(1, round(utility.outages_per_week * HOURS / HOURS_A_WEEK))
    dark_h = utility.outages_per_week * utility.mean_outage_h * HOURS / HOURS_A_WEEK
    spells = rng.exponential(size=(count, 2))
    ends_h = np.cumsum(spells / spells.sum(axis=0) * (HOURS - dark_h, dark_h))
    middles_h = ((np.arange(steps) + 0.5) * HOURS / steps + rng.uniform(0, HOURS)) % HOURS
    return np.asarray(np.searchsorted(ends_h, middles_h) % 2 == 0)


def monthly_flow_l_s(project: Project) -> list[float]:
    """The river's twelve means, to four digits."""
    days = river_flow_l_s(project, DAYS)
    months = [] if days is None else np.split(days, np.cumsum(MONTH_DAYS)[:-1])
    return [float(f"{month.mean():.4g}") for month in months]


def river_flow_l_s(project: Project, steps: int) -> Floats | None:
    """None where there is no river."""
    if record := flow_record(project):
        return resample(record.values, steps)
    if not project.hydro.monthly_flow_l_s:
        return None
    return np.repeat(project.hydro.monthly_flow_l_s, np.multiply(MONTH_DAYS, steps // DAYS))
