"""The app with short searches, for tests of what is shown rather than of how good it is."""

import sys
from importlib import import_module

from streamlit.web.cli import main

from tests.ui.studies import SHORT_SEARCHES

if __name__ == "__main__":
    for module, values in SHORT_SEARCHES.items():
        for name, value in values.items():
            if name != "QUICK_S":  # heavy studies keep their buttons
                setattr(import_module(f"mgcore.{module}"), name, value)
    main(["run", "app.py", *sys.argv[1:]])
