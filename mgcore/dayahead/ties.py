"""Of the many schedules that tie, the one that is easiest to run."""

from collections.abc import Iterator
from itertools import pairwise

from mgcore.dayahead.program import Linear, total
from mgcore.dayahead.ratio import Terms
from mgcore.dayahead.schedule import Schedule
from mgcore.inputs.series import Floats

OBJECTIVE_FIRST = 1e6
"""The objective's weight against everything else, so that the rest only breaks ties."""


def without_idle_shedding(terms: Terms, values: Floats, seconds: float) -> Floats:
    """Where nothing is bought, shedding often gains nothing, but only other modes can end it."""
    form = terms.form
    if form.bought.at(values) > 1e-9 or form.unmet.at(values) < 1e-9:
        return values
    program, slope = form.program.copy(), terms.slope(values)
    program.at_most(form.bought, 0)
    program.at_most(1e3 * slope, 1e3 * slope.at(values) + 1e-6)
    found = program.minimise(form.unmet, seconds=seconds).values
    return values if found is None or form.unmet.at(found) > form.unmet.at(values) - 1e-6 else found


def ties_broken(terms: Terms, values: Floats) -> Iterator[Schedule]:
    """Schedules with the same modes as a solution, the most desirable first.

    Each sheds and moves as little load, and changes the settings of sets and pumps as little, as
    its objective allows. The first also keeps self-discharge from taking the battery below its
    floor.
    """
    form, day = terms.form, terms.form.day
    program = form.program.fixed(values)

    def size_of(change: Linear) -> Linear:
        size = program.variable()
        program.at_least(size, change)
        program.at_least(size, 0 - change)
        return size

    penalties = [4 * form.unmet, 0.2 * form.bought, 0.01 * form.dumped, -0.01 * form.stored[-1]]
    for before, hour in pairwise(form.hours):
        if min(before.on.at(values), hour.on.at(values)) > 0.5:
            penalties.append(size_of(hour.generator - before.generator))
        if day.extras.drip_kw:
            penalties.append(0.5 * size_of(hour.deferrable - before.deferrable))
        if day.has_utility:  # the battery is not cycled where the utility would do as well
            penalties.append(0.1 * hour.discharge)
    if day.movable_fraction:
        for hour, given_kw in zip(form.hours, day.load_kw.tolist(), strict=True):
            penalties.append(size_of(hour.load - given_kw / day.scale_kw))
    goal = OBJECTIVE_FIRST * terms.slope(values) + total(penalties)

    above_floor, same_energy = program.copy(), program.copy()
    for stored in form.stored:
        above_floor.at_least(stored, 0)
    # The objective is curved in the generator's energy, so its tangent can lead too far.
    same_energy.equal(form.bought, form.bought.at(values))
    for variant in (above_floor, program, same_energy):
        if (found := variant.minimise(goal).values) is not None:
            yield form.schedule(found)
