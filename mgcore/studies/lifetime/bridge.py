"""From the cost of one year repeated to the cost over the lifetime, one cause at a time."""

from mgcore.model.plant import Model
from mgcore.project import Project
from mgcore.studies.lifetime.model import LifetimeModel
from mgcore.studies.lifetime.outcome import LifetimeOutcome
from mgcore.studies.lifetime.plan import Plans

_LATER = {"fuel": "lifetime.fuel_escalation", "demand": "lifetime.load_growth"}


def bridge(project: Project, life: LifetimeOutcome) -> dict[str, float]:
    """The cost per kWh of the first build with its first `year` repeated, and then as `ageing`,
    `fuel`, `demand` and later `stages` are each counted too. The last is the lifetime's."""
    costs = {"year": Model(project).simulate(life.design).results.lcoe}
    ignored = {key: 0 for key in _LATER.values() if project.value(key)}
    for cause, key in {"ageing": None, **_LATER}.items():
        if key is None or ignored.pop(key, None) is not None:
            model = LifetimeModel(project.with_values(ignored))
            run = model.run(Plans.of(model.conditions, life.design))
            costs[cause] = float(run.results["lcoe"][0])
    if len(life.stages) > 1:
        costs["stages"] = life.results.lcoe
    return costs
