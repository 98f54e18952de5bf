"""Tables of sites for the tests."""

from datetime import datetime, timedelta


def load_file(kw):
    """A year of hours: `kw` by night, and twice that from 08:00 to 20:00."""
    hours = (datetime(2018, 1, 1) + timedelta(hours=hour) for hour in range(8760))
    rows = (f"{hour:%Y-%m-%d %H:%M},{kw * (1 + (8 <= hour.hour < 20))}" for hour in hours)
    return "\n".join(["time,load_kw", *rows])


def write_sites(folder, count, files=0):
    """Villages that differ in load and distance. The first `files` have a load file each."""
    rows = ["name,load.kwh_per_day,load.file,grid.distance_km"]
    for at in range(count):
        if at < files:
            (folder / f"load{at}.csv").write_text(load_file(2 + at), encoding="utf-8")
        load = f",load{at}.csv" if at < files else f"{50 + 20 * at},"
        rows.append(f"Site {at},{load},{at / 5}")
    path = folder / "sites.csv"
    path.write_text("\n".join(rows), encoding="utf-8")
    return path
