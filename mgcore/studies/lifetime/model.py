"""A project, ready to judge any number of plans over its whole life."""

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.conditions import Columns
from mgcore.model.limits import overshoots
from mgcore.model.objectives import terms, weighted_mean
from mgcore.model.plant import Model
from mgcore.project import Project
from mgcore.studies.lifetime.plan import Plans, Scenarios, baseline_plans
from mgcore.studies.lifetime.run import LifetimeRun, run


class LifetimeModel:
    """What `Model` is to one year. Its baseline is a generator that keeps up with the load."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.one_year = Model(project)
        self.conditions = self.one_year.conditions
        planned = Scenarios.planned(project).load_scale
        self.load_scale: Floats = planned[:, 0]
        self.baseline = self.run(baseline_plans(project, self.conditions, planned))

    def run(self, plans: Plans, *, screening: bool = False) -> LifetimeRun:
        return run(self.project, [self.conditions], plans, screening=screening)

    def score(self, life: LifetimeRun) -> Columns:
        values = terms(life.results, self.baseline.results)
        return life.results | {"objective": weighted_mean(self.project.objective, values)}


def excess(life: LifetimeRun) -> Floats:
    """[year, plan]: how far a plan is from keeping the limits; 0 when it keeps them."""
    return np.asarray(sum(overshoots(life.project.objective, life.yearly).values()))
