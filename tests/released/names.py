"""The public names, as plain data that can be recorded and compared."""

import dataclasses
import inspect
import json
from itertools import product
from numbers import Real
from operator import attrgetter
from pathlib import Path

import click
import numpy as np
import pandas as pd
from streamlit.testing.v1 import AppTest

import mgcore
from mgcore.cli.main import cli
from mgcore.project.links import to_link
from tests.released.runs import PROJECTS, SAVED

ROOT = Path(mgcore.__file__).resolve().parents[1]
DESIGNS = [[283, 0, 212, 16], [300, 1, 150, 8], [0, 0, 0, 16], [120.5, 2.5, 0, 10], [0, 0, 0, 0]]
LINKS = {
    "app.py": {"generator.fuel_price": "1.5", "name": "Côte d'Ivoire", "finance.salvage": "false"},
    "pages/technologies.py": {"battery.preset": "lead-acid", "tab-technologies": "Generator"},
    "pages/sizing.py": {"search.turbines": "[0.0,0.0]", "tab-sizing": "Limits and search"},
    "pages/report.py": {"tab-report": "Compare scenarios"},
}

_OUTCOME = "design results baseline feasible warnings missed to_dict"
_SPREADS = "lcoe npc npv unmet_fraction worst_year_unmet_fraction renewable_fraction"
_PLANT_RISK = f"design {_SPREADS} chance_beats_diesel chance_covers_costs chance_keeps_limits"
_BUILD = "stages results outgrown_year"
ATTRIBUTES = {
    "size": _OUTCOME,
    "simulate": f"{_OUTCOME} hourly",
    "report": _OUTCOME,
    "pareto": _OUTCOME,
    "compare": f"{_OUTCOME} name rank terms common_objective",
    "compare solvers": f"{_OUTCOME} name rank seconds evaluations",
    "sweep": f"{_OUTCOME} value kept",
    "sweep.kept": _OUTCOME,
    "dispatch": "day design objective rule_objective gap feasible enough_generator_kw results "
    "rule_results schedule warnings missed to_dict",
    "lifetime": f"{_OUTCOME} years stages business today single_build saving",
    "lifetime.today": _BUILD,
    "lifetime.single_build": _BUILD,
    "risk": f"{_PLANT_RISK} planned_lcoe baseline_lcoe tariff_per_kwh plants drivers draws "
    "feasible warnings missed to_dict",
    "risk.plants": f"name {_PLANT_RISK}",
    "risk.drivers": "name lcoe share",
}
"""Those that are documented. Of a list, those of its first entry."""
RECORDS = (
    "size.design size.results size.baseline dispatch.results dispatch.schedule lifetime.stages "
    "lifetime.business risk.lcoe"
)
"""Each field of these is documented."""


def plain(value):
    return json.loads(json.dumps(value, default=dict))


def signatures():
    """Of each export and each method of `Project`: [name, kind, default] for every parameter."""
    project = mgcore.Project
    functions = {name: getattr(mgcore, name) for name in mgcore.__all__ if name != "InputError"}
    functions["Project"] = project.__init__
    for name, member in vars(project).items():
        if not name.startswith("_") and (inspect.isfunction(member) or type(member) is classmethod):
            functions[f"Project.{name}"] = getattr(project, name)
    return {
        name: [
            [one.name, one.kind.name, "required" if one.default is one.empty else repr(one.default)]
            for one in inspect.signature(function).parameters.values()
        ]
        for name, function in functions.items()
    }


def commands():
    context = click.Context(cli, **cli.context_settings)
    found = {name: cli.get_command(context, name) for name in cli.list_commands(context)}
    return {name: _flags(command, context) for name, command in {"mgcore": cli, **found}.items()}


def _flags(command, context):
    """An argument is named by its place."""
    flags, places = {}, iter(range(len(command.params)))
    for one in command.get_params(context):
        info = one.to_info_dict()
        names = one.opts if isinstance(one, click.Option) else [f"argument {next(places)}"]
        facts = {key: info.get(key) for key in ("required", "is_flag", "multiple", "nargs")}
        kind = info["type"]
        facts |= {"default": info["default"], "type": kind["name"].removesuffix(" range")}
        limits = {"low": kind.get("min"), "high": kind.get("max"), "choices": kind.get("choices")}
        flags |= dict.fromkeys(names, _present(facts | limits))
    return plain(flags)


def _present(facts):
    return {key: value for key, value in facts.items() if value is not None and value != ()}


def keys():
    built_in = mgcore.Project()
    return {
        name: plain(
            {"default": built_in.value(name), "kind": key.kind.__name__}
            | _present({end: getattr(key.about, end) for end in ("low", "above", "high")})
            | _present({"choices": key.choices})
        )
        for name, key in mgcore.Project.keys().items()
    }


def presets():
    """What each choice of prices, battery and generator changes from the defaults."""
    choosers = ("prices", "battery.preset", "generator.preset")
    built_in, changes = mgcore.Project(), {}
    for chosen in product(*(mgcore.Project.key(name).choices for name in choosers)):
        project = built_in.with_values(dict(zip(choosers, chosen, strict=True)))
        changes[", ".join(chosen)] = {
            name: plain(project.value(name))
            for name in mgcore.Project.keys()  # noqa: SIM118
            if project.value(name) != built_in.value(name)
        }
    return changes


def pages():
    """A page's address is its file's name."""
    return sorted(path.stem for path in (ROOT / "pages").glob("*.py"))


def links():
    return {name: to_link(mgcore.load_project(PROJECTS / name)) for name in SAVED}


def opened(script):
    """The settings of the project once a link is opened, and the tab that is filled."""
    page = AppTest.from_file(str(ROOT / "app.py"), default_timeout=300)
    if script != "app.py":
        page.switch_page(script)
    page.query_params.update(LINKS[script])
    page.run()
    assert not page.exception
    settings = to_link(page.session_state["mgcore"].project)
    filled = [tab.label for tab in page.main.tabs if tab.children]
    return {"settings": settings, "tab": filled[:1]}


def answers():
    """In the project folder, one answer of each function. Most miss a limit, so they warn."""
    sizes = {"pv_modules": [10, 10], "turbines": [0, 0], "battery_kwh": [5, 5]}
    small = mgcore.Project(
        search=sizes,
        design={"generator_kw": 2},
        finance={"years": 3},
        risk={"draws": 4, "weather_years": 1},
    )
    staged = mgcore.load_project("staged.toml").with_values(
        {"finance.years": 2, "lifetime.build_years": [0, 1], "business.tariff_per_kwh": 2}
    )
    return {
        "size": mgcore.size(small),
        "simulate": mgcore.simulate(small),
        "report": mgcore.report(small, "report.xlsx"),
        "pareto": mgcore.pareto(small, 2),
        "compare": mgcore.compare(small),
        "compare solvers": mgcore.compare(small, "solvers"),
        "sweep": mgcore.sweep(small, "generator.fuel_price", [1, 2]),
        "dispatch": mgcore.dispatch(small, [10, 0, 5, 2]),
        "lifetime": mgcore.lifetime(staged),
        "risk": mgcore.risk(small),
        "evaluate": mgcore.evaluate(small, DESIGNS),
        "portfolio": mgcore.portfolio(pd.DataFrame({"name": ["Here"]}), small),
        "read": mgcore.read("meter.csv", "load"),
    }


def reach(found, path):
    """Such as `risk.plants.name`, by way of each list's first entry."""
    name, *attributes = path.split(".")
    value = found[name]
    for attribute in attributes:
        value = attrgetter(attribute)(value[0] if isinstance(value, list) else value)
    return value


def attributes(found):
    """The kind of each documented attribute, by its path."""
    paths = [
        *found,
        *(f"{at}.{name}" for at, names in ATTRIBUTES.items() for name in names.split()),
    ]
    for at in RECORDS.split():
        record = reach(found, at)
        fields = dataclasses.fields(record[0] if isinstance(record, list) else record)
        paths += [f"{at}.{field.name}" for field in fields]
    return {path: kind_of(reach(found, path)) for path in paths}


def kind_of(value):
    if isinstance(value, list):
        return "list of str" if all(isinstance(item, str) for item in value) else "list"
    kinds = {
        "none": type(None),
        "bool": bool,
        "number": Real,
        "str": str,
        "dict": dict,
        "array": np.ndarray,
        "DataFrame": pd.DataFrame,
        "Design": mgcore.Design,
    }
    other = "method" if callable(value) else "object"
    return next((name for name, kind in kinds.items() if isinstance(value, kind)), other)


def columns(found):
    paths = ("evaluate", "portfolio", "simulate.hourly", "lifetime.years", "risk.draws")
    return {path: list(reach(found, path).columns) for path in paths}


def tables(name):
    """What only Python gives of a saved project: `evaluate`'s rows, and the hours of its design."""
    project = mgcore.load_project(name)
    table = mgcore.evaluate(project, np.array(DESIGNS))
    hourly = mgcore.simulate(project).hourly
    # Weighted by the hour, a sum also moves when the same energy flows at another time.
    weights = np.linspace(1, 2, len(hourly)) * (1 + hourly.index.hour.to_numpy())
    return {
        "evaluate": table.astype(object).where(table.notna(), None).to_dict("list"),
        "hours": [len(hourly), hourly.index.name, str(hourly.index[0])],
        "hourly_sums": hourly.sum().to_dict(),
        "hourly_weighted_sums": hourly.mul(weights, axis=0).sum().to_dict(),
    }
