"""What each tab of the Dispatch page works out and shows."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from mgcore.dayahead.forecast import chosen_day
from mgcore.dayahead.generators import OPTIONS, GeneratorOption, generator_options
from mgcore.dayahead.lookahead import look_ahead
from mgcore.dayahead.plan import Plan, plan_for
from mgcore.dayahead.stress import CASES, Stress, cases_of, stress_tests
from mgcore.memo import Memo
from mgcore.parallel import Progress
from mgcore.present.common import markup, spreadsheet
from mgcore.present.common.blocks import Figure
from mgcore.present.common.units import Units, percent
from mgcore.present.dayahead import generators, instructions, lookahead, moving, stress
from mgcore.present.dayahead import plan as day_plan
from mgcore.present.dayahead.sheet import wall_sheet
from mgcore.present.dayahead.words import when
from mgcore.project import Project
from mgcore.project.work import Work
from mgcore.studies import estimates
from mgcore.ui import forms
from mgcore.ui.reports import in_report
from mgcore.ui.session import change
from mgcore.ui.shell import Page
from mgcore.ui.show import figure, file_name, later, lead, note, show, warn
from mgcore.ui.studies import on_demand
from mgcore.words import Counted, Text, say

STRENGTHS = [name for name in Project.keys() if name.startswith("dispatch.stress_")]  # noqa: SIM118
TRIAL_FRACTION = 0.2
"""Of the load, shown as movable until the user gives a share."""
PERIODS = {7: (Text("Week"), Text("Run the week")), 30: (Text("Month"), Text("Run the month"))}
"""By their days: a name, and the button that runs them."""

# Not `cached`, which would keep a copy of the project's data files with every plan.
_plans: Memo[Plan] = Memo(100)


def the_plan(page: Page) -> None:
    plan, units = _plan(page, page.project), page.units
    lead(day_plan.lead(plan, units))
    warn(plan.notices)
    if any(notice.code == "dispatch.sheds_by_choice" for notice in plan.notices):
        st.button(say("Plan with no shedding"), on_click=_shed_nothing)
    if fine_print := day_plan.fine_print(plan):
        note(fine_print)
    show(day_plan.key_figures(plan, units))
    _in_rows(day_plan.both_powers(plan), 2)
    _in_rows(day_plan.both_charges(plan), 2)
    note(str(day_plan.RULE_NOTE))

    orders = instructions.instructions_table(plan)
    hours = instructions.hours_table(plan.problem, plan.schedule)
    show(orders)
    name = say("plan for {day}", day=when(plan))
    with st.container(horizontal=True):
        st.download_button(
            say("Sheet for the wall (PDF)"),
            later(partial(wall_sheet, page.project, plan)),
            file_name(name, "pdf"),
            "application/pdf",
            on_click="ignore",
            type="primary",
        )
        for label, table in ((say("Instructions"), orders), (say("Hours"), hours)):
            st.download_button(
                say("{label} ({unit})", label=label, unit="CSV"),
                spreadsheet.csv_bytes(spreadsheet.rows_of(table.data)),
                file_name(f"{name} {label}", "csv"),
                "text/csv",
                on_click="ignore",
            )
    with st.expander(say("Totals, and the plan hour by hour")):
        show(day_plan.totals_table(plan, units), hours)
    in_report("day-plan")


def _shed_nothing() -> None:
    change({"dispatch.max_unmet": 0})


def generator_sizes(page: Page) -> None:
    def work(progress: Progress) -> list[GeneratorOption]:
        options = []
        for option in generator_options(page.project, page.outcome.design):
            options.append(option)
            progress(len(options), len(OPTIONS))
        return options

    done = on_demand(
        "generator-sizes",
        say("Compare the sizes"),
        page.project,
        work,
        estimates.day_plans(page.project, len(OPTIONS)),
        needs=Work.DAY_PLAN,
    )
    if done:
        options, units = done.result, Units.of(done.project, like=page.project)
        lead(generators.lead(options, units))
        warn(_time_limits([option.plan for option in options]))
        _in_rows(generators.figures(options, units), 3)
        show(generators.table(options, units))
        in_report("generator-sizes")


def stress_tests_tab(page: Page) -> None:
    units, status, so_far = page.units, st.container(), st.empty()

    cost = estimates.day_plans(page.project, 1 + len(CASES))
    rows = so_far if cost.is_quick else None  # the worker process cannot draw

    def work(progress: Progress) -> tuple[Plan, list[Stress]]:
        # Not the kept plan, whose project may have other strengths.
        plan, tests = plan_for(page.project, page.outcome.design), list[Stress]()
        if rows:
            rows.html(markup.table_html(stress.table(plan, tests, units)))
        for test in stress_tests(plan):
            tests.append(test)
            if rows:
                rows.html(markup.table_html(stress.table(plan, tests, units)))
            progress(len(tests), len(cases_of(plan)))
        return plan, tests

    with status:
        done = on_demand(
            "stress", say("Run the tests"), page.project, work, cost, needs=Work.STRESS
        )
    if not done:
        return
    (plan, tests), units = done.result, Units.of(done.project, like=page.project)
    with so_far.container():
        lead(stress.lead(plan, tests, units))
        warn(_time_limits([test.replanned for test in tests]))
        show(stress.table(plan, tests, units))
    with st.expander(say("Strength of the tests")):
        forms.fields(STRENGTHS, columns=5)
    ways = {"replanned": say("Re-planned"), "unforeseen": say("Unforeseen")}
    way = st.segmented_control(
        say("Show each day"),
        list(ways),
        format_func=ways.__getitem__,
        default="replanned",
        required=True,
        key="stress-way",
    )
    _in_rows(stress.figures(plan, tests, units, way == "unforeseen"), 2)
    in_report("stress-tests")


def demand_response(page: Page) -> None:
    project, trial = page.project, {"dispatch.movable_fraction": TRIAL_FRACTION}
    in_force = project.dispatch.movable_fraction > 0

    def adopt() -> None:
        change(trial)

    plan = _plan(page, project if in_force else project.with_values(trial))
    section = moving.section(plan, page.units)
    lead(section.lead)
    warn(plan.notices)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        with st.container(width=200):
            forms.field("dispatch.movable_fraction", place="response")
        if not in_force:
            share = percent(TRIAL_FRACTION)
            st.button(say("Use {share} in the plan", share=share), on_click=adopt)
            note(say("This is a trial. The plan moves no pumps or mills until you give a share."))
    show(*section.blocks)
    if in_force:
        in_report("demand-response")


def look_ahead_tab(page: Page) -> None:
    project = page.project
    names = {days: str(name) for days, (name, _) in PERIODS.items()}
    days: int = project.studies.look_ahead_days
    forms.bound(
        "look-ahead-period",
        days,
        lambda key: (
            st.segmented_control(
                say("From the chosen day, for a"),
                list(names),
                format_func=names.__getitem__,
                default=days,
                required=True,
                key=key,
            )
            or days
        ),
        lambda new: change({"studies.look_ahead_days": new}),
    )
    _, button = PERIODS[days]
    done = on_demand(
        "look-ahead",
        str(button),
        project,
        lambda told: look_ahead(
            project, page.outcome.design, chosen_day(project), days, None, told
        ),
        estimates.day_plans(project, 2 * days),
        options=days,
        needs=Work.LOOK_AHEAD,
    )
    if done:
        show(lookahead.section(done.result, Units.of(done.project, like=page.project)))
        in_report("look-ahead")
    elif unused := lookahead.forecast_unused(project):
        note(unused)


def _plan(page: Page, project: Project) -> Plan:
    with st.spinner(say("Planning the day…")):
        work = partial(plan_for, project, page.outcome.design)
        return _plans.get((project.digest(Work.DAY_PLAN), page.outcome.design), work)


def _in_rows(figures: Sequence[Figure], abreast: int) -> None:
    for first in range(0, len(figures), abreast):
        columns = st.columns(abreast, gap="medium", vertical_alignment="bottom")
        for column, item in zip(columns, figures[first:], strict=False):
            with column:
                figure(item)


def _time_limits(plans: Sequence[Plan]) -> list[Text]:
    late = sum(plan.timed_out for plan in plans)
    warning = Counted(
        "{count} of these plans reached the time limit, and may not be the best.",
        "{count} of these plans reached the time limit, and may not be the best.",
        late,
    )
    return [warning] if late else []
