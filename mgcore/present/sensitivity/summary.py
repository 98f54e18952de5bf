"""The reports' sections on sensitivity and on break-even."""

from mgcore.model.outcome import Outcome
from mgcore.present.common.blocks import Block, Figure, Section
from mgcore.present.common.units import Units
from mgcore.present.sensitivity import grid_extension, other_power, sweep_figures, tornado
from mgcore.present.sensitivity.sweeps import Sweep
from mgcore.project import Project
from mgcore.studies.settings import SweepAsked, main_price
from mgcore.studies.sweeps import spaced
from mgcore.studies.tornado import tornado as swings_of
from mgcore.words import say

STEPS = 11


def sensitivity_section(project: Project, outcome: Outcome, jobs: int | None = None) -> Section:
    """A quick tornado, and a sweep of the main price, around the design of `outcome`."""
    units = Units.of(project)
    # The default solver, as a slow one would hold up the report for the same answer.
    quick = project.with_values({"search.solver": None, **outcome.design.settings()})
    key = main_price(project)
    points, cheapest = SweepAsked(quick, key, tuple(spaced(quick, key, steps=STEPS))).run(jobs)
    swept = Sweep(quick, key, points, units, cheapest)
    swings = tornado.section(project, swings_of(project, outcome.design), units)
    figures = [block for block in swings.blocks if isinstance(block, Figure)]
    blocks: list[Block] = [*figures, swept.lead(), *sweep_figures.figures(swept, "lcoe")]
    return Section(say("Sensitivity"), swings.lead, blocks)


def break_even_section(project: Project, outcome: Outcome) -> Section:
    """The verdict, the crossing, and other ways to get power."""
    main, others = grid_extension.section(project, outcome), other_power.section(project, outcome)
    return Section(main.title, main.lead, [*main.blocks, *others.blocks])
