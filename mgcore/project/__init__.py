"""The project: every parameter, its presets, and the TOML file that holds them."""

from mgcore.project.datafile import DataFile
from mgcore.project.root import Project
from mgcore.project.storage import dump_project, load_project, open_project, save_project

__all__ = ["DataFile", "Project", "dump_project", "load_project", "open_project", "save_project"]
