"""Weather for a position, fetched from NASA POWER or PVGIS."""

import json
import os
import time
from datetime import date
from http.client import HTTPException
from urllib.error import HTTPError, URLError
from urllib.parse import urlencode
from urllib.request import urlopen

from mgcore.errors import InputError
from mgcore.inputs.readers import read_weather
from mgcore.memo import Memo
from mgcore.project.datafile import MAX_FILE_BYTES, DataFile
from mgcore.project.sources import WeatherSource
from mgcore.words import Text

SERVICES = {"nasa": "NASA POWER", "pvgis": "PVGIS"}
ADDRESSES = {
    "nasa": "https://power.larc.nasa.gov/api/temporal/hourly/point",
    "pvgis": "https://re.jrc.ec.europa.eu/api/v5_3/tmy",
}
"""The environment variables MGCORE_NASA_URL and MGCORE_PVGIS_URL replace these."""
TIMEOUT_S = 90.0
_OTHERWISE = Text("Try the other service, upload a weather file, or type twelve monthly means.")

# NASA POWER may block a client that asks for the same place again and again.
_fetched: Memo[DataFile] = Memo(8)


def download_weather(
    service: str, latitude: float, longitude: float, timeout_s: float = TIMEOUT_S
) -> DataFile:
    """A year of hourly weather, checked fit to size on. `service` is a key of SERVICES."""
    if not (-90 <= latitude <= 90 and -180 <= longitude <= 180):
        raise InputError(
            "download.no_such_place",
            "There is no place at latitude {latitude:g}, longitude {longitude:g}. Latitude runs "
            "from -90 to 90 and longitude from -180 to 180.",
            latitude=latitude,
            longitude=longitude,
        )
    address = os.environ.get(f"MGCORE_{service.upper()}_URL") or ADDRESSES[service]
    query, label = _query(service, round(latitude, 4), round(longitude, 4))
    url = f"{address}?{urlencode(query, safe=',')}"

    def fetch() -> DataFile:
        name = f"{label}_{latitude:.3f}_{longitude:.3f}.json"
        file = DataFile(name, _get(url, SERVICES[service], timeout_s))
        _check(file, SERVICES[service])
        return file

    return _fetched.get(url, fetch)


def _query(service: str, latitude: float, longitude: float) -> tuple[dict[str, object], str]:
    if service == "pvgis":
        return {"lat": latitude, "lon": longitude, "outputformat": "json"}, "pvgis_tmy"
    # Sunshine is published many months late, so last year's may still have holes.
    year = date.today().year - 2
    query: dict[str, object] = {
        "parameters": "ALLSKY_SFC_SW_DWN,T2M,WS10M",
        "community": "re",
        "latitude": latitude,
        "longitude": longitude,
        "start": f"{year}0101",
        "end": f"{year}1231",
        "format": "json",
        "time-standard": "utc",
    }
    return query, f"nasa_power_{year}"


def _get(url: str, title: str, timeout_s: float) -> bytes:
    deadline = time.monotonic() + timeout_s
    content = bytearray()
    try:
        with urlopen(url, timeout=timeout_s) as reply:
            # The socket's time-out starts afresh with each byte; a trickle must end too.
            while len(content) <= MAX_FILE_BYTES and (part := reply.read1(1 << 16)):
                content += part
                if time.monotonic() > deadline:
                    raise TimeoutError
    except HTTPError as error:
        with error:
            raise _refusal(title, error) from None
    except (OSError, HTTPException, ValueError) as error:
        cause = error.reason if isinstance(error, URLError) else error
        if isinstance(cause, TimeoutError):
            raise InputError(
                "download.timeout",
                "{service} did not answer within {timeout_s:g} seconds. Try again later. "
                "{otherwise}",
                service=title,
                timeout_s=timeout_s,
                otherwise=_OTHERWISE,
            ) from None
        raise InputError(
            "download.unreachable",
            "{service} cannot be reached ({reason}). You may be offline: check the connection. "
            "{otherwise}",
            service=title,
            reason=str(cause),
            otherwise=_OTHERWISE,
        ) from None
    return bytes(content)


def _refusal(title: str, error: HTTPError) -> InputError:
    values = {"service": title, "status": error.code, "otherwise": _OTHERWISE}
    if error.code in (429, 503, 529):
        return InputError(
            "download.busy",
            "{service} is busy (HTTP {status}). Wait a minute and try again. {otherwise}",
            **values,
        )
    try:
        reply = json.loads(error.read(100_000))
        said = reply.get("messages") or reply.get("message") or reply.get("detail") or ""
    except (OSError, HTTPException, ValueError, AttributeError, RecursionError):
        said = ""
    text = " ".join(map(str, said)) if isinstance(said, list) else str(said)
    if not text:
        return InputError(
            "download.refused",
            "{service} refused the request (HTTP {status}). {otherwise}",
            **values,
        )
    return InputError(
        "download.refused",
        "{service} refused the request (HTTP {status}): {reason}. {otherwise}",
        reason=text[:400].rstrip(". "),
        **values,
    )


def _check(file: DataFile, title: str) -> None:
    """A reply can be a hotel's log-in page, lack a parameter, or hold only fill values."""
    if not file.content.lstrip().startswith(b"{"):
        raise InputError(
            "download.not_weather",
            "The reply was not weather data from {service}. If this network has a log-in page, log "
            "in and try again. {otherwise}",
            service=title,
            otherwise=_OTHERWISE,
        )
    try:
        read_weather(file, WeatherSource()).year()
    except InputError as error:
        raise InputError(
            "download.unusable",
            "{service} sent no usable year. {problem} {otherwise}",
            service=title,
            problem=error.notice,
            otherwise=_OTHERWISE,
        ) from None
