"""The solvers side by side: what each finds, and how soon."""

from collections.abc import Sequence

import altair as alt
import pandas as pd

from mgcore.present.common import colours
from mgcore.present.common.blocks import Block, Figure, Section, Table
from mgcore.present.common.marks import line_styles
from mgcore.present.common.units import Units, fixed, number, percent
from mgcore.present.explore.comparisons import ranked
from mgcore.present.plant.design_rows import design_rows
from mgcore.project import Project
from mgcore.project.labels import Label
from mgcore.studies.comparisons import Alternative, SolverRun
from mgcore.words import Text, say, say_count

TITLE = Text("Solvers compared")
_SOLVER = Project.key("search.solver")
LABELS = dict(zip(_SOLVER.choices, map(Label, _SOLVER.about.choice_labels), strict=True))
FLOOR = 1e-4
"""The foot of the logarithmic axis."""
CLOSE = 0.01


def section(project: Project, rows: Sequence[Alternative], units: Units) -> Section:
    runs = [row for row in ranked(rows) if isinstance(row, SolverRun)]
    found = [run for run in runs if run.feasible and run.history]
    if not found:
        lead = say("No solver finds a design that keeps the limits.")
        return Section(str(TITLE), lead, [_table(project, runs, units)])
    best, first = min(run.results.objective for run in found), found[0]
    gap = percent(max(FLOOR, *(_gap(run.results.objective, best) for run in found)))
    if len(found) == len(runs):
        near = say(
            "All {total} solvers end within {gap} of the best score.", total=len(runs), gap=gap
        )
    else:
        near = say_count(
            "{count} of the {total} solvers ends within {gap} of the best score.",
            "{count} of the {total} solvers end within {gap} of the best score.",
            len(found),
            total=len(runs),
            gap=gap,
        )
    winner = say_count(
        "{solver} ranks first by score × time, with {count:,} design tried in {seconds} s.",
        "{solver} ranks first by score × time, with {count:,} designs tried in {seconds} s.",
        first.evaluations,
        solver=LABELS[first.name],
        seconds=number(first.seconds, 2),
    )
    blocks: list[Block] = [_convergence(found), _table(project, runs, units)]
    return Section(str(TITLE), f"{near} {winner}", blocks)


def _gap(score: float, best: float) -> float:
    """As a share of the best score; where that is zero, the score itself."""
    return (score - best) / (best if best > 1e-6 else 1.0)


def _convergence(runs: Sequence[SolverRun]) -> Figure:
    best = min(run.history[-1][1] for run in runs)
    rows = pd.DataFrame(
        {"name": str(LABELS[run.name]), "tried": tried, "gap": 100 * _gap(score, best)}
        for run in runs
        for tried, score in (*run.history, (run.evaluations, run.history[-1][1]))
    )
    soonest = rows[rows.gap <= 100 * CLOSE].sort_values("tried", kind="stable").iloc[0]
    headings = [say("Solver"), say("Designs tried"), say("Above the best score (%)")]
    ticks = alt.Axis(format=",~r", values=[10.0**power for power in range(-2, 7)])
    log = alt.Scale(type="log", nice=False, padding=6)
    drawn = {run.name for run in runs}
    chart = (
        alt.Chart(rows.assign(gap=rows.gap.clip(lower=100 * FLOOR)))
        .mark_line(interpolate="step-after")
        .encode(
            x=alt.X("tried:Q", title=say("Designs tried, logarithmic"), scale=log, axis=ticks),
            y=alt.Y("gap:Q", title=headings[2], scale=log, axis=ticks),
            tooltip=[alt.Tooltip("name:N", title=headings[0])],
            **line_styles("name", colours.in_turn(LABELS[n] for n in LABELS if n in drawn)),
        )
        .properties(height=380)
    )
    title = say_count(
        "{solver} is the first within {gap} of the best score, after {count:,} design",
        "{solver} is the first within {gap} of the best score, after {count:,} designs",
        soonest.tried,
        solver=soonest["name"],
        gap=percent(CLOSE),
    )
    note = say("The foot of the axis stands for {gap} or less.", gap=percent(FLOOR))
    return Figure(title, chart, rows.set_axis(headings, axis=1), note)


def _table(project: Project, runs: Sequence[SolverRun], units: Units) -> Table:
    first = {say("Solver"): [f"{run.rank}. {LABELS[run.name]}" for run in runs]}
    last: dict[str, Sequence[object]] = {
        say("Score"): [fixed(run.results.objective, 5) for run in runs],
        say("Designs tried"): [run.evaluations for run in runs],
        say("Time (s)"): [run.seconds for run in runs],
        say("Score × time"): [run.score for run in runs],
    }
    data = design_rows(project, units, runs, first, last, brief=True)
    note = say(
        "The score is your goal; lower is better. The order is the study's, by score × time, and "
        "times vary from run to run. Each solver is shown as it is: a sizing adds a local finish."
    )
    return Table(say("What each solver found"), data, note)
