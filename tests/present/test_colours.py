from itertools import combinations

from mgcore.project.parts import BATTERY, GENERATOR, PV, WIND


def lightness(colour):
    """CIE L*, which is what a greyscale print keeps."""
    channels = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
    return 116 * (0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]) ** (1 / 3) - 16


def test_the_sources_part_in_greyscale():
    sources = [part.colour for part in (PV, WIND, BATTERY, GENERATOR)]
    assert min(abs(lightness(a) - lightness(b)) for a, b in combinations(sources, 2)) > 8
