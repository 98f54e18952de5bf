"""Where the app keeps a user's work."""

import os
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    """The system's place for a user's data, unless MGCORE_DATA names another."""
    named = os.environ.get("MGCORE_DATA")
    return Path(named).expanduser().absolute() if named else user_data_path("mgcore", False)
