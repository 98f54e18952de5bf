import errno
import multiprocessing
import os
import random
import signal
import sys
import time
from contextlib import suppress
from dataclasses import replace
from types import ModuleType

import pytest

from mgcore.project import DataFile, Project
from mgcore.project.root import Pin
from mgcore.words import speaking
from mgcore.workspace.document import UNDO_STEPS, Document
from mgcore.workspace.folder import data_folder
from mgcore.workspace.store import DAY_S, STEPS, WORKSHOP, Store
from tests.words import PSEUDO, codes, refused
from tests.workspace.editor import edit_for_ever, upload_of

BUILT_IN = Project.build({})
METER = DataFile("meter.csv", b"5\n" * 24)


@pytest.fixture
def store():
    return Store.of(shared=False)


def started(store, **changes):
    document = Document(BUILT_IN, BUILT_IN, store)
    document.start(BUILT_IN.with_values(changes))
    return document


def reopened(document):
    other = Document(BUILT_IN, BUILT_IN, document.store)
    other.open(document.id)
    return other


def set_fuel(document, price):
    document.move(document.project.with_values({"generator.fuel_price": price}))


def upload(document, file):
    document.move(document.project.with_values({"load.file": file.name}, [file]))


def make_idle(document, days):
    then = time.time() - days * DAY_S
    os.utime(document.store.folder / document.id / STEPS, (then, then))


def test_the_data_folder_is_the_systems_unless_one_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("MGCORE_DATA", str(tmp_path))
    assert data_folder() == tmp_path
    monkeypatch.delenv("MGCORE_DATA")
    assert data_folder().name == "mgcore"


def test_everything_is_back_with_undo_redo_and_reset(store):
    document = started(store, name="Côte\u2028d'Ivoire\n")
    upload(document, METER)
    document.move(document.project.with_pins([Pin("Cheap", document.project)]))
    document.move(document.project, {"site": {"upload": METER, "pending": {"site.latitude": None}}})
    set_fuel(document, 2)
    set_fuel(document, 3)
    document.undo()
    again = reopened(document)
    assert (again.project, again.drafts) == (document.project, document.drafts)
    assert again.project.pins[0].project.files[0].content == METER.content
    again.redo()
    assert again.project.generator.fuel_price == 3
    again.reset()
    assert again.project.settings() == {"name": "Côte\u2028d'Ivoire\n"}
    assert (again.drafts, len(again.project.pins)) == ({}, 1)
    for _ in range(5):
        again.undo()
    assert (again.project.pins, again.project.files) == ((), (METER,))
    set_fuel(again, 4)
    assert not reopened(again).future


def test_an_upload_is_written_once_and_goes_with_the_last_step_that_names_it(store):
    document = started(store)
    upload(document, METER)
    path = store.folder / document.id / METER.digest
    os.utime(path, (1, 1))
    set_fuel(document, 2)
    upload(document, DataFile("same.csv", METER.content))
    assert path.stat().st_mtime == 1
    document.move(BUILT_IN)
    for step in range(UNDO_STEPS):
        assert path.exists()
        set_fuel(document, step)
    assert [path.name for path in path.parent.iterdir()] == [STEPS]


def test_data_then_steps_are_flushed_before_they_take_their_names(store, monkeypatch):
    """A kill cannot show this, as the system's buffers outlive it. A power cut would."""
    document, events, rename = started(store), [], os.replace
    monkeypatch.setattr(os, "fsync", lambda file: events.append(os.fstat(file).st_ino))
    monkeypatch.setattr(os, "replace", lambda old, new: events.append(new) or rename(old, new))
    upload(document, METER)
    folder = store.folder / document.id
    data, steps, directory = folder / METER.digest, folder / STEPS, folder.stat().st_ino
    assert events[-6:] == [
        data.stat().st_ino,
        data,
        directory,
        steps.stat().st_ino,
        steps,
        directory,
    ]


def test_fifty_kills_lose_at_most_the_edit_in_flight(store, monkeypatch):
    # Each process would first run the main module, which may be a page that Streamlit left there.
    monkeypatch.setitem(sys.modules, "__main__", ModuleType("__main__"))
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload(["mgcore.workspace.document"])
    document, moments = started(store, name="0"), random.Random(1)
    for _ in range(50):
        heard, told = processes.Pipe(duplex=False)
        editor = processes.Process(target=edit_for_ever, args=(store.folder, document.id, told))
        editor.start()
        told.close()
        accepted = heard.recv()
        time.sleep(moments.uniform(0, 0.02))  # the moment of the kill
        editor.kill()
        editor.join()
        assert editor.exitcode == -signal.SIGKILL
        with suppress(EOFError), heard:
            while True:
                accepted = heard.recv()
        document = reopened(document)
        number = int(document.project.name)
        assert number in (accepted, accepted + 1)
        assert document.project.files == (upload_of(number),)
        assert document.history[-1].project.name == str(number - 1)


def test_a_tab_takes_in_anothers_edit_and_does_not_undo_it_unseen(store):
    one = started(store)
    set_fuel(one, 2)
    two = reopened(one)
    set_fuel(one, 3)
    two.undo()
    assert (two.project.generator.fuel_price, codes(two.news)) == (3, ["workspace.caught_up"])
    assert not two.catch_up()


def test_two_edits_at_once_are_both_kept(store):
    one = started(store)
    two = reopened(one)
    set_fuel(one, 2)
    set_fuel(two, 3)
    assert [reopened(tab).project.generator.fuel_price for tab in (one, two)] == [2, 3]
    assert (codes(one.news), codes(two.news)) == ([], ["workspace.copied"])


def test_a_full_disk_is_told_once_and_the_work_is_saved_when_there_is_room(store, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    document = started(store)
    set_fuel(document, 2)
    with monkeypatch.context() as patch, speaking(PSEUDO):
        patch.setattr(os, "fsync", full)
        upload(document, METER)
        set_fuel(document, 3)
    assert codes(document.news) == ["workspace.unwritable"]
    assert document.project.generator.fuel_price == 3
    assert reopened(document).project.settings() == {"generator.fuel_price": 2}
    set_fuel(document, 4)
    assert (document.unsaved, reopened(document).project) == (None, document.project)


def test_with_no_disk_a_project_that_was_left_is_behind_undo(tmp_path):
    (tmp_path / "file").touch()
    document = started(Store(tmp_path / "file" / "projects"))
    set_fuel(document, 2)
    document.start(BUILT_IN)
    document.undo()
    assert document.project.generator.fuel_price == 2
    assert (codes(document.news), document.store.recent()) == (["workspace.unwritable"], [])


@pytest.mark.parametrize("name", [STEPS, METER.digest])
@pytest.mark.parametrize("content", [b"", b"[]\n", b"\xff", b'{"layout": 2}'])
def test_a_damaged_project_is_refused_and_left_alone(store, name, content):
    document = started(store)
    upload(document, METER)
    (path := store.folder / document.id / name).write_bytes(content)
    with refused("workspace.unreadable"):
        reopened(document)
    started(store)
    assert path.read_bytes() == content


def test_a_workshop_keeps_everyone_apart(store):
    room = Store.of(shared=True)
    trainer, one, two = started(store), started(room, name="One"), started(room, name="Two")
    one.copy()
    assert {listed.name for listed in room.recent(one.owner)} == {"One", "One (copy)"}
    assert [listed.name for listed in room.recent(reopened(two).owner)] == ["Two"]
    assert room.recent() == []
    for id in (trainer.id, f"../projects/{trainer.id}", "", two.id[:-1]):
        with refused("workspace.missing"):
            one.open(id)


def test_only_a_workshops_projects_and_untouched_ones_expire(store):
    room = Store.of(shared=True)
    own, blank = started(store, name="Own"), started(store)
    old, young = started(room, name="Old"), started(room, name="Young")
    for document, days in ((own, 900), (blank, 2), (old, 14.1), (young, 13.9)):
        make_idle(document, days)
    with refused("workspace.missing", days=14):
        reopened(old)
    started(room), started(store)
    kept = [(one.store.folder / one.id).exists() for one in (own, blank, old, young)]
    assert kept == [True, False, False, True]


def test_a_workshops_project_sheds_old_steps_and_then_is_told_that_it_is_too_large(tmp_path):
    document = started(Store(tmp_path, replace(WORKSHOP, project_mb=0.1)))
    for letter in (b"a", b"b", b"c"):
        upload(document, DataFile("load.csv", letter * 40_000))
    assert (document.news, len(reopened(document).history)) == ([], 1)
    upload(document, DataFile("load.csv", b"d" * 100_001))
    assert codes(document.news) == ["workspace.too_large"]
    assert reopened(document).project.files[0].content[:1] == b"c"
    assert sum(path.stat().st_size for path in tmp_path.glob("*/*")) < 100_000


@pytest.mark.parametrize("limit", [{"projects": 1}, {"total_mb": 0.0004}])
def test_a_full_workshop_says_so_and_drops_nobodys_work(tmp_path, limit):
    room = Store(tmp_path, replace(WORKSHOP, **limit))
    first, second = started(room), started(room)
    set_fuel(first, 2)
    assert (codes(first.news), codes(second.news)) == ([], ["workspace.full"])
    assert reopened(first).project.generator.fuel_price == 2
