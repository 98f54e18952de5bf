"""A meter's running total, as the energy of each step."""

import numpy as np

from mgcore.inputs.readers.ambiguous import Ambiguous
from mgcore.inputs.readers.gaps import LONGEST_GAP_H, missing_readings
from mgcore.inputs.readers.remarks import Remarks
from mgcore.inputs.series import Floats
from mgcore.project.sources import LoadSource
from mgcore.words import Counted, Notice


def is_running_total(values: Floats, unit: str, load: LoadSource, remarks: Remarks) -> bool:
    is_energy = unit.endswith("h")
    if load.readings == "running-total" and not is_energy:
        question = Notice(
            "load.total_is_energy", "A running total is energy, not {unit}.", unit=unit
        )
        raise Ambiguous("load.unit", question, ("Wh", "kWh"))
    if load.readings:
        return load.readings == "running-total"
    known = values[~np.isnan(values)] if np.isnan(values).any() else values
    is_fall = known[1:] < known[:-1]
    falls, rises = np.count_nonzero(is_fall), np.count_nonzero(known[1:] > known[:-1])
    if rises < 12 or falls > 0.1 * rises:
        return False
    if falls <= 0.01 * rises and (len(known) > 24 or not is_energy):
        if not is_energy:
            remarks.warnings.append(
                Notice(
                    "load.only_rises",
                    "The load only ever rises, as a meter's total does, but is read as power in "
                    '{unit}. If it is a total, set load.unit to "kWh" or "Wh".',
                    unit=unit,
                )
            )
        return is_energy
    if is_energy and (not falls or np.median(known[1:][is_fall] / known[:-1][is_fall]) < 0.2):
        raise Ambiguous(
            "load.readings",
            Notice(
                "load.which_readings",
                "Its numbers climb as a meter's total does, but only for a while. Which are they?",
            ),
            ("running-total", "each-step"),
        )
    return False


def differences(totals: Floats, step_s: int, remarks: Remarks) -> Floats:
    """The energy of each step. What is used across a short gap is spread over it."""
    at = np.flatnonzero(~np.isnan(totals))
    known = totals[at]
    # A total that drops and then carries on where it was is a failed reading, not a reset.
    for drop in np.flatnonzero(known[1:] < known[:-1])[:10_000] + 1:
        ahead = known[drop : drop + max(1, LONGEST_GAP_H * 3600 // step_s)]
        back = int(np.argmax(ahead != ahead[0]))
        if back and ahead[back] >= known[drop - 1] > 0 and ahead[back] < 2 * known[drop - 1]:
            known[drop : drop + back] = np.nan
    at, known = at[~np.isnan(known)], known[~np.isnan(known)]
    if len(at) < 2:
        return np.zeros(0)
    lengths, used = np.diff(at), np.diff(known)
    each = np.where(
        (used < 0) | (lengths * step_s > (LONGEST_GAP_H + 1) * 3600), np.nan, used / lengths
    )
    if resets := int(np.sum(used < 0)):
        note = Counted(
            "The load file's total starts again {count:,} time.",
            "The load file's total starts again {count:,} times.",
            resets,
        )
        remarks.notes.append(Notice("load.total_resets", note))
    if spread := int(np.sum(lengths[~np.isnan(each)] - 1)):
        remarks.notes.append(
            Notice(
                "load.total_gaps",
                "The load file's total has gaps, filled evenly: {missing}.",
                missing=missing_readings(spread),
            )
        )
    return np.concatenate([np.full(at[0], np.nan), np.repeat(each, lengths)])
