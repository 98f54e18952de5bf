"""When the utility is up, and what the river carries, in each step of the year."""

import numpy as np

from mgcore.inputs.series import DAYS, HOURS, MONTH_DAYS, Flags, Floats
from mgcore.project import Project

HOURS_A_WEEK = 168


def utility_up(project: Project, steps: int) -> Flags | None:
    """None where there is no connection."""
    utility = project.utility
    if not utility.max_import_kw:
        return None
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


def river_flow_l_s(project: Project, steps: int) -> Floats | None:
    """None where there is no river."""
    if not project.hydro.monthly_flow_l_s:
        return None
    return np.repeat(project.hydro.monthly_flow_l_s, np.multiply(MONTH_DAYS, steps // DAYS))
