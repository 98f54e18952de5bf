"""A project, ready to score any number of designs."""

import numpy as np

from mgcore.inputs.series import Floats
from mgcore.inputs.year import build_year
from mgcore.memo import Memo
from mgcore.model.design import Design
from mgcore.model.objectives import figures, overshoots, terms, weighted_mean
from mgcore.model.operation import Columns, conditions_of, operate
from mgcore.model.outcome import Outcome, Results
from mgcore.model.renewables import curve_warnings
from mgcore.project import Project
from mgcore.project.parts import SIZES
from mgcore.project.work import Work

_baselines: Memo[Columns] = Memo(256)


class Model:
    """`operate` is the dear half and knows no prices; `score` is the cheap half."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.conditions = conditions_of(project)
        self.baseline_design = Design.of(
            np.array([0, 0, 0, self.conditions.automatic_generator_kw], dtype=float)
        )
        alone = _baselines.get(
            project.digest(Work.OPERATION), lambda: self.operate(self.baseline_design.row)
        )
        self._baseline = figures(project, alone)
        self.baseline = Results.of(self.score(alone))

    @property
    def generator_kw(self) -> float:
        """The rating when the generator is not sized: the user's, or else the automatic one."""
        given = self.project.design.generator_kw
        return self.conditions.automatic_generator_kw if given is None else given

    def operate(self, designs: Floats) -> Columns:
        return operate(self.conditions, designs)

    def score(self, operation: Columns) -> Columns:
        """Every result, for designs that were operated under this project's `OPERATING_KEYS`."""
        results = figures(self.project, operation)
        results["objective"] = weighted_mean(self.project.objective, self.terms(results))
        return results

    def terms(self, results: Columns) -> Columns:
        return terms(results, self._baseline)

    def excess(self, results: Columns) -> Floats:
        """How far each design is from keeping the limits; 0 when it keeps them."""
        return np.asarray(sum(overshoots(self.project.objective, results).values()))

    def simulate(self, design: Design) -> Outcome:
        return self.outcome(self.score(self.operate(design.row)))

    def outcome(self, results: Columns, row: int = 0) -> Outcome:
        """One row of scored results, with its warnings."""
        design = Design.of(np.array([results[name][row] for name in SIZES]))
        own = Results.of(results, row)
        missed = _missed_limits(self.project, own)
        warnings = [
            *missed,
            *map(str, build_year(self.project).warnings),
            *curve_warnings(self.project.wind),
        ]
        return Outcome(design, own, self.baseline, warnings, missed)


def _missed_limits(project: Project, results: Results) -> list[str]:
    goal = project.objective
    over = overshoots(goal, vars(results))
    missed = []
    if over["max_unmet"]:
        lacking = "is unmet or lacks its reserve" if results.reserve_short_kwh else "is unmet"
        missed.append(
            f"{in_percent(goal.max_unmet + float(over['max_unmet']))} of the load {lacking}, above "
            f"the limit of {in_percent(goal.max_unmet)} (objective.max_unmet)."
        )
    if goal.min_renewable is not None and over["min_renewable"]:
        missed.append(
            f"{in_percent(results.renewable_fraction)} of the energy generated is renewable, below "
            f"the limit of {in_percent(goal.min_renewable)} (objective.min_renewable)."
        )
    if goal.max_capex is not None and over["max_capex"]:
        missed.append(f"{over_budget(results.capex, goal.max_capex)} (objective.max_capex).")
    return missed


def over_budget(capex: float, budget: float) -> str:
    """As a share, which is right in any currency."""
    excess = f" {in_percent(capex / budget - 1)}" if budget else ""
    return f"The up-front cost is{excess} above the budget"


def in_percent(fraction: float) -> str:
    return f"{np.format_float_positional(100 * fraction, 4, fractional=False, trim='-')} %"
