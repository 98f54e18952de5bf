"""A project, ready to judge any number of plans over its whole life."""

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.model.objectives import terms, weighted_mean
from mgcore.model.operation import Columns
from mgcore.model.plant import Model
from mgcore.project import Project
from mgcore.studies.lifetime.course import Course, run
from mgcore.studies.lifetime.plan import Futures, Plans, generator_alone


class Horizon:
    """What `Model` is to one year. Its baseline is a generator that keeps up with the load."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.model = Model(project)
        self.conditions = self.model.conditions
        planned = Futures.planned(project).load_scale
        self.load_scale: Floats = planned[:, 0]
        self.baseline = self.run(generator_alone(self.conditions, planned))
        self._baseline_results = self.baseline.results()

    def run(self, plans: Plans) -> Course:
        return run(self.project, [self.conditions], plans)

    def score(self, course: Course) -> Columns:
        results = course.results()
        values = terms(results, self._baseline_results)
        return results | {"objective": weighted_mean(self.project.objective, values)}

    def excess(self, course: Course) -> Floats:
        """How far each plan is from keeping the limits in every year; 0 when it keeps them."""
        return np.asarray(sum(over.sum(axis=0) for over in course.overshoots().values()))
