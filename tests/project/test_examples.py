import mgcore
from mgcore.inputs.year import build_year
from mgcore.project.examples import examples

BY_KEY = {example.key: example for example in examples()}


def test_the_built_in_case_comes_first():
    assert examples()[0].project.digest() == mgcore.Project().digest()


def test_every_example_is_described_and_raises_no_doubt():
    for example in examples():
        assert example.title and example.sentence.endswith(".")
        assert build_year(example.project).warnings == ()


def test_made_up_sites_say_so():
    elsewhere = [example for example in examples() if example.project.site.monthly_ghi_kwh_m2_day]
    assert len(elsewhere) >= 4
    assert all("illustrative" in example.title for example in elsewhere)


def test_the_examples_contrast():
    coast, clinic, highland = (
        mgcore.size(BY_KEY[key].project) for key in ("windy_coast", "clinic", "cloudy_highland")
    )
    assert coast.design.turbines > 0 == highland.design.turbines
    assert clinic.results.unmet_kwh < 1e-6
    assert highland.results.lcoe > coast.results.lcoe


def test_the_island_buys_whole_strings_racks_and_inverters():
    design = mgcore.size(BY_KEY["three_sets"].project).design
    for size, unit in (
        (design.pv_modules, 18),
        (design.battery_kwh, 100),
        (design.converter_kw, 100),
    ):
        assert size > 0 == size % unit
