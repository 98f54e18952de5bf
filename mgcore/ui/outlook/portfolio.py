"""The Portfolio tab: a table of sites in, a ranking out."""

from functools import partial
from typing import Any

import streamlit as st

from mgcore.memo import Memo
from mgcore.parallel import Progress
from mgcore.present.outlook import portfolio
from mgcore.present.outlook.site_results import FORMATS, results_file
from mgcore.project.work import Work
from mgcore.studies import estimates
from mgcore.studies.estimates import Cost
from mgcore.studies.portfolio.sites import Sites, example_file
from mgcore.studies.portfolio.study import Run, table_warnings
from mgcore.studies.portfolio.workers import Workers
from mgcore.ui.outlook.uploads import STUDY, Uploads, uploaders
from mgcore.ui.reports import in_report
from mgcore.ui.shell import Page
from mgcore.ui.show import lead, note, plain, show
from mgcore.ui.studies import on_demand
from mgcore.words import say, spoken


def portfolio_tab(page: Page) -> None:
    answer = st.container()
    held = uploaders()
    with answer:
        _answer(page, held)


def _answer(page: Page, held: Uploads) -> None:
    project, table = page.project, held.table or example_file()
    sites = Sites.uploaded(table, list(held.files.values()))

    cost = Cost(len(sites) * estimates.sizing(project).seconds)

    def size(progress: Progress) -> list[list[Any]]:
        run = Run(sites, project, Memo(len(sites)))
        run.finish(Workers(processes=False), progress)
        return list(run.rows())

    files = tuple((file.name, file.digest) for file in (table, *held.files.values()))
    done = on_demand(
        STUDY,
        say("Size the sites again"),
        project,
        size,
        cost,
        options=(files, spoken().locale),  # the rows hold their warnings and errors in words
        needs=Work.BEST_OUTCOME,
    )
    if done is None:
        return
    present = partial(portfolio.section, portfolio.summary_of(done.result))
    section = present(page.units)
    lead(section.lead)
    if held.table is None:
        note(
            say("These sites are made up, and share this project's weather. Upload your own below.")
        )
    else:
        in_report("portfolio")
    # Not `show.warn`, which puts labels in place of keys: here the keys are the table's headings.
    for warning in (*table_warnings(sites, project), *portfolio.site_warnings(done.result)):
        st.warning(plain(str(warning)), icon=":material/warning:")
    show(*section.blocks)
    with st.container(horizontal=True):
        for suffix in FORMATS:
            st.download_button(
                say("All results as {suffix}", suffix=suffix),
                partial(results_file, done.result, suffix),
                f"portfolio{suffix}",
                help=say("Each site's design and results, in US dollars, litres and fractions."),
                on_click="ignore",
                icon=":material/download:",
            )
