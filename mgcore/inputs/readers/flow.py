"""A river's flow file, at any step, as a year of L/s."""

import numpy as np

from mgcore.errors import InputError
from mgcore.inputs.readers.ambiguous import Ambiguous
from mgcore.inputs.readers.cells import Cells, Ints
from mgcore.inputs.readers.date_order import OrderKey, date_of
from mgcore.inputs.readers.dates import DAY_S
from mgcore.inputs.readers.gaps import filled
from mgcore.inputs.readers.headings import says
from mgcore.inputs.readers.held import by_count, held, in_order, last_year, only_table
from mgcore.inputs.readers.numbers import FILL_VALUES, read_numbers
from mgcore.inputs.readers.opening import naming
from mgcore.inputs.readers.remarks import Remarks
from mgcore.inputs.readers.stamps import Stamps, find_stamps
from mgcore.inputs.readers.table import Kind, Table, counts_rows, rows_of_readings
from mgcore.inputs.readers.timeline import usual_step_s
from mgcore.inputs.series import DAYS, Floats, SupplyYear
from mgcore.project.datafile import DataFile
from mgcore.project.supply import LARGEST_FLOW_L_S, Hydro
from mgcore.words import Counted, Notice, Text

LONGEST_GAP_DAYS = 31
_MONTH_S = DAYS * DAY_S // 12
_LITRE, _CUBE = "(l|lit(re|er|ro)s?)", "(m ?3|cubic met(re|er)s?)"
_SECOND = "(per )?(s|secs?|seconds?)"
_UNITS = {
    "L/s": (1.0, f"{_LITRE} {_SECOND}|lps"),
    "m3/s": (1000.0, f"{_CUBE} ?{_SECOND}|cumecs?|cms"),
    "L/min": (1 / 60, f"{_LITRE} (per )?min(ute)?|lpm"),
    "m3/h": (1 / 3.6, f"{_CUBE} ?(per )?(h|hr|hour)"),
    "ft3/s": (28.316846592, f"(ft ?3|cubic feet) ?{_SECOND}|cfs|cusecs?"),
}
"""The litres a second in each, and how headings write it."""
_FLOW = r"(stream ?)?flows?|discharge|q|debit|caudal|vazao|abfluss|durchfluss"


def read_flow(file: DataFile, hydro: Hydro) -> SupplyYear:
    with naming(file):
        remarks, table = Remarks(Text("flow")), only_table(file)
        order = OrderKey("hydro.flow_date_order", hydro.flow_date_order)
        stamps = find_stamps(table, order, remarks)
        column = _column(table, stamps)
        if stamps is None:
            rows = rows_of_readings(table, column)
            stamps = by_count(rows, {12: _MONTH_S, DAYS: DAY_S, DAYS + 1: DAY_S})
        unit = _unit(table, column, hydro, remarks)
        values = _readings(table.cells(column, rows=stamps.rows), unit)
        step_s = usual_step_s(stamps.seconds)
        if not step_s or np.isnan(values).all():
            raise InputError(
                "flow.no_series",
                "It has no series of flows. Give readings through a year, each with its date.",
            )
        is_monthly = 28 <= step_s / DAY_S <= 31
        seconds, values = in_order(stamps, values)
        edges_s = _month_edges_s(seconds, stamps) if is_monthly else None
        if edges_s is None:
            edges_s = np.r_[seconds, seconds[-1] + step_s]
        year = _year(edges_s, values, step_s, stamps.has_years, remarks)
        note = Notice(
            "flow.read",
            "The flow is read in {unit}, {step}. Its mean is {mean_l_s:,.1f} L/s, and its lowest "
            "{least_l_s:,.1f} L/s.",
            unit=unit,
            step=Text("by month") if is_monthly else _step_text(step_s),
            mean_l_s=float(year.mean()),
            least_l_s=float(year.min()),
        )
        remarks.notes.insert(0, note)
        return SupplyYear(year, *remarks.said())


def _step_text(step_s: int) -> Text:
    if step_s < DAY_S:
        return Text("at {minutes:.4g}-minute steps", minutes=step_s / 60)
    return Text("at {days:.3g}-day steps", days=step_s / DAY_S)


def _stated_unit(text: str) -> str | None:
    found = [unit for unit, (_, pattern) in _UNITS.items() if says(text, pattern)]
    return found[0] if len(found) == 1 else None


def _column(table: Table, stamps: Stamps | None) -> int:
    numeric = [c for c in table.columns(Kind.NUMBER) if not stamps or c not in stamps.columns]
    numeric += table.mistyped_columns()
    named = [c for c in numeric if says(table.names[c], _FLOW) or _stated_unit(table.names[c])]
    options = named or [c for c in numeric if not counts_rows(table, c)] or numeric
    if not options:
        raise InputError(
            "flow.no_column", "It has no column of numbers beside its dates. Add the flow's column."
        )
    if len(options) > 1:
        raise InputError(
            "flow.which_column",
            'The flow could be {columns:or}. Keep one of these columns, headed "Flow (L/s)" or '
            '"Flow (m3/s)".',
            columns=[table.names[c] for c in options[:12]],
        )
    return options[0]


def _unit(table: Table, column: int, hydro: Hydro, remarks: Remarks) -> str:
    beside = [table.cells(c).text(0) for c in table.columns(Kind.TEXT)]
    texts = [table.headings[column], *beside, " ; ".join(map(" ".join, table.titles))]
    stated = next(filter(None, map(_stated_unit, texts)), None)
    if hydro.flow_unit and stated and stated != hydro.flow_unit:
        remarks.warnings.append(
            Notice(
                "flow.unit_overruled",
                "The flow file says {stated}, but is read in {unit} because hydro.flow_unit is "
                "set.",
                stated=stated,
                unit=hydro.flow_unit,
            )
        )
    if unit := hydro.flow_unit or stated:
        return unit
    question = Notice("flow.which_unit", "It does not say what unit the flow is in.")
    raise Ambiguous("hydro.flow_unit", question, list(_UNITS))


def _readings(cells: Cells, unit: str) -> Floats:
    def refuse(mark: str, at: int) -> None:
        if mark == "," or unit != "m3/s":  # in which three decimals are usual
            raise InputError(
                "flow.which_decimal_mark",
                'Row {row} has "{cell}", and no number shows whether that is decimals or '
                "thousands. Save the file with no mark between thousands, and two decimals.",
                row=cells.row_number(at),
                cell=cells.text(at),
            )

    values = read_numbers(cells, ask=refuse).values
    values = np.where(np.isin(values, FILL_VALUES), np.nan, values * _UNITS[unit][0])
    if len(wrong := np.flatnonzero((values < 0) | (values > LARGEST_FLOW_L_S))):
        raise InputError(
            "flow.impossible",
            'Row {row} has "{cell}", which no river carries. Correct it, or leave the cell empty.',
            row=cells.row_number(wrong[0]),
            cell=cells.text(wrong[0]),
        )
    return values


def _month_edges_s(seconds: Ints, stamps: Stamps) -> Ints | None:
    """A month's reading holds from its first day, whichever day it is stamped."""
    moments = seconds if stamps.columns else seconds + _MONTH_S // 2
    months = moments.astype("datetime64[s]").astype("datetime64[M]")
    if len(np.unique(months)) < len(months):
        return None
    return np.append(months, months[-1] + 1).astype("datetime64[s]").astype(np.int64)


def _year(edges_s: Ints, values: Floats, step_s: int, has_years: bool, remarks: Remarks) -> Floats:
    """The dry season decides a hydro plant, so no season is made up from another."""
    covered = {"start": date_of(edges_s[0] // DAY_S), "end": date_of((edges_s[-1] - 1) // DAY_S)}
    if (lacking_s := edges_s[0] + DAYS * DAY_S - edges_s[-1]) >= 28 * DAY_S:
        raise InputError(
            "flow.part_year",
            "It runs only from {start:d MMM y} to {end:d MMM y}, and the other seasons cannot be "
            "guessed. Give a whole year, or twelve monthly means in hydro.monthly_flow_l_s.",
            **covered,
        )
    if lacking_s > 0:
        edges_s = np.r_[edges_s[:-1], edges_s[-1] + lacking_s]
    gaps_s = np.diff(edges_s) - step_s
    is_long = gaps_s > LONGEST_GAP_DAYS * DAY_S
    slot_s = 3600 if step_s < DAY_S else DAY_S
    series = held(edges_s, np.where(is_long, np.nan, values), slot_s, has_years)
    at = int(gaps_s.argmax())
    longest = {"start": date_of(edges_s[at] // DAY_S), "end": date_of(edges_s[at + 1] // DAY_S)}
    if (year := last_year(series, remarks)) is None:
        raise InputError(
            "flow.long_gap",
            "It has no flow between {start:d MMM y} and {end:d MMM y}. Only gaps of up to "
            "{most_days} days are filled. Fill it in, or give twelve monthly means in "
            "hydro.monthly_flow_l_s.",
            most_days=LONGEST_GAP_DAYS,
            **longest,
        )
    if len(bridged_s := gaps_s[(gaps_s > step_s / 2) & ~is_long]):
        note = Counted(
            "The flow file has {count:,} gap, of {days:.3g} days. The reading before it is held.",
            "The flow file has {count:,} gaps, of {days:.3g} days in all. The reading before each "
            "is held.",
            len(bridged_s),
            days=float(bridged_s.sum()) / DAY_S,
        )
        is_much = bridged_s.sum() > 0.05 * (edges_s[-1] - edges_s[0])
        (remarks.warnings if is_much else remarks.notes).append(Notice("flow.gaps_filled", note))
    return filled(year).from_january()
