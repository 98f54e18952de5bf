"""The solvers side by side: what each finds, and how soon."""

from collections.abc import Sequence

import altair as alt
import pandas as pd

from mgcore.present.common.blocks import Block, Figure, Section, Table
from mgcore.present.common.marks import line_styles
from mgcore.present.common.units import Units, fixed, number, percent
from mgcore.present.explore.comparisons import ranked
from mgcore.present.plant.design_rows import design_rows
from mgcore.project import Project
from mgcore.studies.comparisons import Alternative, SolverRun

NAMES = {
    "pso": "Particle swarm",
    "ga": "Genetic algorithm",
    "multistart": "Multistart",
    "annealing": "Simulated annealing",
    "global": "Global search",
    "pattern": "Pattern search",
    "surrogate": "Surrogate",
    "grid": "Exhaustive grid",
}
FLOOR = 1e-4
"""The foot of the logarithmic axis."""
CLOSE = 0.01


def section(project: Project, rows: Sequence[Alternative], units: Units) -> Section:
    runs = [row for row in ranked(rows) if isinstance(row, SolverRun)]
    found = [run for run in runs if run.feasible and run.history]
    title = "Solvers compared"
    if not found:
        lead = "No solver finds a design that keeps the limits."
        return Section(title, lead, [_table(project, runs, units)])
    best, first = min(run.results.objective for run in found), found[0]
    worst = max(_gap(run.results.objective, best) for run in found)
    who = f"All {len(runs)}" if len(found) == len(runs) else f"{len(found)} of the {len(runs)}"
    near = f"end within {percent(max(worst, FLOOR))} of the best score"
    lead = (
        f"{who} solvers {near}. {NAMES[first.name]} ranks first by score × time, with "
        f"{first.evaluations:,} designs tried in {number(first.seconds, 2)} s."
    )
    blocks: list[Block] = [_convergence(found), _table(project, runs, units)]
    return Section(title, lead, blocks)


def _gap(score: float, best: float) -> float:
    """As a share of the best score; where that is zero, the score itself."""
    return (score - best) / (best if best > 1e-6 else 1.0)


def _convergence(runs: Sequence[SolverRun]) -> Figure:
    best = min(run.history[-1][1] for run in runs)
    rows = pd.DataFrame(
        {"name": NAMES[run.name], "tried": tried, "gap": 100 * _gap(score, best)}
        for run in runs
        for tried, score in (*run.history, (run.evaluations, run.history[-1][1]))
    )
    soonest = rows[rows.gap <= 100 * CLOSE].sort_values("tried", kind="stable").iloc[0]
    headings = ["Solver", "Designs tried", "Above the best score (%)"]
    ticks = alt.Axis(format=",~r", values=[10.0**power for power in range(-2, 7)])
    log = alt.Scale(type="log", nice=False, padding=6)
    chart = (
        alt.Chart(rows.assign(gap=rows.gap.clip(lower=100 * FLOOR)))
        .mark_line(interpolate="step-after")
        .encode(
            x=alt.X("tried:Q", title=f"{headings[1]}, logarithmic", scale=log, axis=ticks),
            y=alt.Y("gap:Q", title=headings[2], scale=log, axis=ticks),
            tooltip=[alt.Tooltip("name:N", title="Solver")],
            **line_styles("name", [NAMES[name] for name in NAMES if NAMES[name] in set(rows.name)]),
        )
        .properties(height=380)
    )
    title = (
        f"{soonest['name']} is the first within {percent(CLOSE)} of the best score, after "
        f"{soonest.tried:,} designs"
    )
    note = f"The foot of the axis stands for {percent(FLOOR)} or less."
    return Figure(title, chart, rows.set_axis(headings, axis=1), note)


def _table(project: Project, runs: Sequence[SolverRun], units: Units) -> Table:
    first = {"Solver": [f"{run.rank}. {NAMES[run.name]}" for run in runs]}
    last: dict[str, Sequence[object]] = {
        "Score": [fixed(run.results.objective, 5) for run in runs],
        "Designs tried": [run.evaluations for run in runs],
        "Time (s)": [run.seconds for run in runs],
        "Score × time": [run.score for run in runs],
    }
    data = design_rows(project, units, runs, first, last, brief=True)
    note = (
        "The score is your goal; lower is better. The order is the study's, by score × time, and "
        "times vary from run to run. Each solver is shown as it is: a sizing adds a local finish."
    )
    return Table("What each solver found", data, note)
