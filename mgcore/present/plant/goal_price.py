"""What a goal other than cost buys with the money that it adds, and what it loses."""

from collections.abc import Callable

from mgcore.model.outcome import Results
from mgcore.present.common.units import mass, percent
from mgcore.project import Project
from mgcore.words import Text, say


def what_it_buys(project: Project, own: Results, cheapest: Results) -> list[str]:
    """For a best design that is dearer than the cheapest: what shows in the rounded figures."""

    def pair(name: str, shown: Callable[[float], str]) -> dict[str, str]:
        return {"own": shown(getattr(own, name)), "other": shown(getattr(cheapest, name))}

    co2 = pair("co2_kg", mass)
    gains = {
        "co2_kg": Text("It emits {own} of CO₂ a year, against {other}.", **co2),
        "dump_fraction": Text(
            "It dumps {own} of its energy, against {other}.", **pair("dump_fraction", percent)
        ),
        "unmet_fraction": Text(
            "It leaves {own} of the load unmet, against {other}.", **pair("unmet_fraction", percent)
        ),
    }
    better = {
        name: str(gain)
        for name, gain in gains.items()
        if getattr(own, name) < getattr(cheapest, name)
        and gain.values["own"] != gain.values["other"]
    }
    if own.co2_kg <= cheapest.co2_kg or co2["own"] == co2["other"]:
        return list(better.values())
    said = [say("It is dirtier too: {own} of CO₂ a year, against {other}.", **co2)]
    if "dump_fraction" in better and project.objective.dump:
        said.append(
            say("The goal counts dumped energy against a plant, though spare sunshine is harmless.")
        )
    return [*said, *better.values(), say("Least cost gives a cheaper and cleaner plant.")]
