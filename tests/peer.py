"""The same plant in Microgrids.py, by P. Haessig and others: an independent simulator."""

import microgrids as peer


def peer_microgrid(conditions, design, *, rate=0.05, years=25):
    """Lossless, with no minimum load: the limit in which the two models are the same."""
    rule = conditions.rule
    return peer.Microgrid(
        peer.Project(years, rate, rule.step_h),
        conditions.load_kw,
        peer.DispatchableGenerator(design.generator_kw, 0.08145, 0.246, 0.8454, 781.25, 0, 15000),
        peer.Battery(
            design.battery_kwh,
            investment_price=300,
            om_price=3,
            lifetime_calendar=15,
            lifetime_cycles=5475,
            charge_rate=rule.kw_per_kwh,
            discharge_rate=rule.kw_per_kwh,
            loss_factor=0,
            SoC_min=rule.soc_min,
            SoC_ini=1,
        ),
        {
            "pv": peer.Photovoltaic(
                design.pv_modules, conditions.unit_kw["pv"], 308.55, 3.0855, 25, 1
            )
        },
    )
