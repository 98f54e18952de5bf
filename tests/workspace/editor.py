"""A process that edits a project until it is killed."""

from itertools import count

from mgcore.project import DataFile, Project
from mgcore.workspace.document import Document
from mgcore.workspace.store import Store


def upload_of(number):
    """Every third edit brings another."""
    return DataFile("load.csv", f"{number // 3}\n".encode() * 5000)


def edit_for_ever(folder, id, accepted):
    document = Document(Project.build({}), Project.build({}), Store(folder))
    document.open(id)
    for number in count(int(document.project.name) + 1):
        changes = {"name": str(number), "load.file": "load.csv"}
        document.move(document.project.with_values(changes, [upload_of(number)]))
        accepted.send(number)
