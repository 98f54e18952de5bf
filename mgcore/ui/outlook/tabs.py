"""The tabs of the page Lifetime and finance, but for the portfolio."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mgcore.present.common.blocks import Section
from mgcore.present.common.units import Units
from mgcore.present.outlook import business, risk, stages, years
from mgcore.present.outlook.verdict import grows
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.studies import estimates
from mgcore.studies.lifetime.outcome import LifetimeOutcome
from mgcore.studies.lifetime.planning import (
    build_years_of,
    planning_of,
    usual_build_years,
)
from mgcore.studies.lifetime.study import appraise, lifetime
from mgcore.studies.risk import study as risk_study
from mgcore.studies.risk.outcome import RiskOutcome
from mgcore.ui import forms
from mgcore.ui.cache import cached
from mgcore.ui.session import change, session
from mgcore.ui.shell import Page
from mgcore.ui.show import lead, note, show, warn
from mgcore.ui.studies import Done, keep_for_report, on_demand
from mgcore.words import Text, say

BUILD_YEARS = "lifetime.build_years"
GROWTH = ["lifetime.load_growth", "lifetime.growth_years", "lifetime.fuel_escalation"]
BUSINESS = [
    f"business.{name}"
    for name in ("tariff_per_kwh", "collection_rate", "grant_fraction", "household_kwh_per_month")
]
RANGES = [name for name in Project.keys() if name.startswith("risk.")]  # noqa: SIM118


def years_tab(page: Page) -> None:
    top, rest = _around(lambda: forms.fields([*GROWTH, "lifetime.pv_degradation"], 4))
    with top:
        section = _lifetime_section(page, page.project, years.TITLE, years.section, Work.BUSINESS)
    with rest:
        _blocks("years", section, 1, say("Renewable share, unmet load and cash flow, year by year"))


def stages_tab(page: Page) -> None:
    """Until the project has stages of its own, it tries the usual ones."""
    adopted = bool(page.project.lifetime.build_years)
    build_years = page.project.lifetime.build_years or usual_build_years(page.project)
    staged = page.project.with_values({BUILD_YEARS: build_years})
    top, rest = _around(lambda: _stage_inputs(build_years, adopted))
    with top:
        section = _lifetime_section(page, staged, stages.TITLE, stages.section, Work.PLAN)
    with rest:
        if not grows(page.project):
            note(
                say(
                    "With no growth, later stages only make up for ageing. Enter the growth you "
                    "expect."
                )
            )
        elif not adopted:
            note(
                say("Until you use this plan, the other tabs show today's design, never enlarged.")
            )
        _blocks("stages", section, 2, say("Costs, limits and emissions, side by side"))


def business_tab(page: Page) -> None:
    top, rest = _around(lambda: forms.fields(BUSINESS, 4))
    with top:
        section = _lifetime_section(
            page, page.project, business.TITLE, business.section, Work.BUSINESS
        )
    with rest:
        if page.project.business.tariff_per_kwh is None:
            note(
                say("Enter the tariff that people can pay, to see the return or the grant needed.")
            )
        _blocks(
            "business",
            section,
            2,
            say("Grants at other tariffs, real and nominal, and what is counted"),
        )


def risk_tab(page: Page) -> None:
    project = page.project
    top, rest = _around(_ranges)
    with top:
        done = on_demand(
            "risk",
            say("Draw the futures"),
            project,
            lambda progress: risk_study.risk(project, progress=progress),
            estimates.risk(project),
            needs=Work.RISK,
        )
        if done is None:
            return
        present = partial(risk.section, done.project, done.result)
        section = _announce(page, done, risk.TITLE, present, Work.RISK)
    with rest:
        more = say("What drives the spread, percentiles, and a smaller and a larger plant")
        _blocks("risk", section, 2, more)


def _around(inputs: Callable[[], None]) -> tuple[DeltaGenerator, DeltaGenerator]:
    """A place above the inputs and one below. They are drawn first, so a failure can be undone."""
    top = st.container()
    inputs()
    return top, st.container()


def _lifetime_section(
    page: Page,
    project: Project,
    title: Text,
    present: Callable[[Project, LifetimeOutcome, Units], Section],
    needs: Work,
) -> Section | None:
    done = _lifetime(project)
    return done and _announce(page, done, title, partial(present, done.project, done.result), needs)


def _lifetime(project: Project) -> Done[LifetimeOutcome] | None:
    """Only the search for stages is long. A new tariff needs none, even when the plan is stale."""
    if not build_years_of(project):
        return Done(cached(lifetime, project, cost=estimates.lifetime), project, (), False)
    done = on_demand(
        "plan",
        say("Plan the stages"),
        project,
        lambda progress: planning_of(project, progress),
        estimates.lifetime(project),
        needs=Work.PLAN,
    )
    if done is None:
        return None
    planned = done.project.with_values({name: project.value(name) for name in BUSINESS})
    return Done(appraise(planned, done.result), planned, (), done.stale)


def _announce(
    page: Page,
    done: Done[LifetimeOutcome] | Done[RiskOutcome],
    title: Text,
    present: Callable[[Units], Section],
    needs: Work,
) -> Section:
    """Show the lead and the study's own warnings, and keep it for the report."""
    section = present(Units.of(done.project, like=page.project))
    lead(section.lead)
    told = page.outcome.notices
    if isinstance(done.result, LifetimeOutcome) and done.result.feasible:
        told = told + done.result.today.limits_missed  # the lead says when it is outgrown
    warn(notice for notice in done.result.notices if notice not in told)
    if not done.stale:
        keep_for_report(title, page.project, present, needs)
    return section


def _blocks(tab: str, section: Section | None, shown: int, more: str) -> None:
    if section is None:
        return
    show(*section.blocks[:shown])
    folded = st.expander(more, key=f"more-{tab}-results", on_change="rerun")
    if folded.open:
        with folded:
            show(*section.blocks[shown:])


def _ranges() -> None:
    folded = st.expander(say("What is uncertain, and by how much"), key="ranges", on_change="rerun")
    if folded.open:
        with folded:
            note(say("Each input is most likely to be as planned, and never beyond these ends."))
            forms.fields(RANGES, 4)


def _stage_inputs(build_years: tuple[int, ...], adopted: bool) -> None:
    growth, duration, when, use = st.columns(4, vertical_alignment="bottom")
    with growth:
        forms.field(GROWTH[0])
    with duration:
        forms.field(GROWTH[1])
    with when:
        text = ", ".join(map(str, build_years))
        help = say("0 is the start. Leave it out to keep a design of your own as the first stage.")
        forms.bound(
            "build-years",
            text,
            lambda key: st.text_input(say("Build after (years)"), text, key=key, help=help),
            lambda new: change({BUILD_YEARS: new.strip() or None}),
        )

    def switch() -> None:
        change({BUILD_YEARS: None if adopted else build_years})
        session().results.pop("plan", None)  # one that is out of date is then made again

    use.button(
        say("Back to one build") if adopted else say("Use this plan"),
        key="adopt-plan",
        on_click=switch,
        help=say("The years, the business case and the risk follow the plan that is in use."),
        width="stretch",
    )
