"""Words that are defined as data, and so are listed for translators from their definitions."""

from mgcore.words import Text, translated


class Label(Text):
    """A `Text` with no fields, in which a brace is only a brace. `template` is its English."""

    def __str__(self) -> str:
        return translated(self.template)


_WORD_UNITS = {
    text.template: text
    for text in (
        Text("years"),
        Text("days"),
        Text("a year"),
        Text("cycles"),
        Text("h from UTC"),
        Text("kWh/day"),
        Text("kWh/month"),
        Text("kWh/m²/day"),
        Text("$/year"),
        Text("$/connection"),
        Text("$/fuel"),
        Text("fuel/kWh"),
        Text("kg/fuel"),
    )
}


def unit_label(unit: str) -> Text | str:
    """A unit for showing, translated if it has a word in it. Replace the token "fuel" first."""
    return _WORD_UNITS.get(unit, unit)
