"""The Overview. Start the app with `streamlit run app.py`."""

from mgcore.present.plant import overview
from mgcore.ui.projects import example_picker
from mgcore.ui.shell import open_page
from mgcore.ui.show import note, show

with open_page("app") as page:
    show(overview.section(page.in_force))
    note(overview.small_print(page.project))
    example_picker()
