"""Whether a design for today keeps its limits through the project's life."""

import numpy as np

from mgcore.model.design import Design
from mgcore.model.limits import missed_limits
from mgcore.model.operation import rows
from mgcore.project import Project
from mgcore.studies.in_force import back_to_best
from mgcore.studies.lifetime.model import LifetimeModel
from mgcore.studies.lifetime.plan import Plans
from mgcore.words import Notice


def missed_later(project: Project, design: Design) -> list[Notice]:
    """The limits that it misses in its worst year, with growth and ageing, if never enlarged."""
    model = LifetimeModel(project)
    life = model.run(Plans.of(model.conditions, design))
    return missed_limits(project.objective, rows(life.yearly, np.s_[:, 0]))


def sized_for_life(project: Project, is_wanted: bool) -> Project:
    """One build that keeps the limits in every year, or else the best design for today."""
    return back_to_best(project).with_values({"lifetime.build_years": [0] if is_wanted else None})
