"""The design in force by name, and what must be said where anything else is shown."""

from mgcore.present.common.units import Units, size
from mgcore.present.outlook import stages
from mgcore.present.plant import answer
from mgcore.present.plant.sizes import plant_phrase
from mgcore.project import Project
from mgcore.studies.in_force import InForce
from mgcore.words import Text, say

_SOURCES = {
    "technologies": Text("the comparison of technologies"),
    "architectures": Text("the comparison of architectures"),
    "strategies": Text("the comparison of strategies"),
    "trade-offs": Text("the trade-offs"),
    "stages": Text("a plan in stages"),
}


def named(now: InForce) -> str:
    """Which design it is, and its plant."""
    project, plant = now.project, plant_phrase(now.project, now.outcome.design)
    if now.plan:
        return say("Plan in stages, starting with {plant}.", plant=plant)
    if source := project.adopted.source_of(project.design):
        return say("Adopted from {study}: {plant}.", study=_SOURCES[source], plant=plant)
    if project.design.is_chosen:
        return say("Your design: {plant}.", plant=plant)
    if not now.outcome.feasible:
        return say("Nearest design: {plant}.", plant=plant)
    if answer.held_generator_kw(project) is not None:
        return say("Best design for your generator rating: {plant}.", plant=plant)
    return say("Best design: {plant}.", plant=plant)


def headline(now: InForce) -> str:
    if not now.plan:
        return answer.headline(now.project, now.year)
    plan, units = now.plan, Units.of(now.project)
    cost = answer.cost_sentence(units, plan.results.lcoe, plan.baseline.lcoe)
    return f"{stages.what_to_build(now.project, plan)} {cost}"


def first_stage_only(now: InForce) -> str:
    """For work on one year or one day, while a plan is in force."""
    if not now.plan:
        return ""
    units = Units.of(now.project)
    return say(
        "This is the plan's first stage at today's demand. That year repeated would cost {year}; "
        "the whole plan costs {plan}.",
        year=units.per_kwh(now.year.results.lcoe),
        plan=units.per_kwh(now.plan.results.lcoe),
    )


def sized_anew(now: InForce, sized: Project) -> str:
    """For a study that searches in `sized`: what it sets aside, and what it holds fixed."""
    said = []
    if now.built.design.is_chosen:
        said.append(
            say(
                "These plants are sized anew, for today's demand. The design in force costs "
                "{cost}.",
                cost=Units.of(now.project).per_kwh(now.outcome.results.lcoe),
            )
        )
    if (rating_kw := answer.held_generator_kw(sized)) is not None:
        said.append(
            say(
                "In each, the generator is held at {rating} kW; another rating may do better.",
                rating=size(rating_kw),
            )
        )
    return " ".join(said)
