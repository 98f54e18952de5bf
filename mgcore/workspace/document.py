"""An open project with its Undo and Redo. Every move is on disk before it returns."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from mgcore.errors import InputError
from mgcore.project import Project
from mgcore.words import Notice, say
from mgcore.workspace.steps import Step
from mgcore.workspace.store import Overtaken, Saved, Store, new_id

UNDO_STEPS = 50


@dataclass(eq=False)
class Document:
    """Without a `store` it lives in memory alone."""

    project: Project
    opened: Project
    """What Reset returns to."""
    store: Store | None = None
    id: str = field(default_factory=new_id)
    owner: str = field(default_factory=new_id)
    drafts: Mapping[str, Any] = field(default_factory=dict)
    history: deque[Step] = field(default_factory=lambda: deque(maxlen=UNDO_STEPS))
    """What Undo returns to, latest last."""
    future: list[Step] = field(default_factory=list)
    """What Redo returns to, next last."""
    previous: Project | None = None
    """Before the last move, an Undo too: the sidebar shows the difference."""
    unsaved: Notice | None = None
    """Why the disk lacks the last move, if it does."""
    news: list[Notice] = field(default_factory=list)
    """To be told once."""
    _revision: str | None = None

    def __setattr__(self, name: str, value: Any) -> None:
        """Whatever a project came from, no visitor's edit of it may read the server's disk."""
        super().__setattr__(name, value.reading_from(()) if isinstance(value, Project) else value)

    @property
    def now(self) -> Step:
        return Step(self.project, self.drafts)

    def move(self, project: Project, drafts: Mapping[str, Any] | None = None) -> None:
        """One step that Undo takes back. The drafts stay, unless others are given."""
        now, step = self.now, Step(project, self.drafts if drafts is None else drafts)
        if not step.is_like(now):
            self.history.append(now)
            self.future.clear()
            self._arrive(step)

    def undo(self) -> None:
        # What another tab did is shown first, and not taken back unseen.
        if not self.catch_up() and self.history:
            self.future.append(self.now)
            self._arrive(self.history.pop())

    def redo(self) -> None:
        if not self.catch_up() and self.future:
            self.history.append(self.now)
            self._arrive(self.future.pop())

    def reset(self) -> None:
        """Pins stay, as they are there to be compared with whatever comes next."""
        self.catch_up()
        self.move(self.opened.with_pins(self.project.pins), {})

    def start(self, project: Project) -> None:
        """Turn to a new project. The present one stays in the store, or else behind Undo."""
        past = [*self.history, self.now] if self.unsaved or not self.store else []
        self._take(new_id(), Saved(self.owner, Step(project), Step(project), past), None)
        self.save()

    def open(self, id: str, check: Callable[[Project], object] = lambda _: None) -> None:
        """Turn to a project in the store, unless `check` refuses it."""
        assert self.store
        saved, revision = self.store.load(id)
        check(saved.now.project)
        self._take(id, saved, revision)
        self.store.mark_used(id)

    def copy(self) -> None:
        """Go on in a copy, which has the same history."""
        name = say("{name} (copy)", name=self.project.name)
        self.id, self._revision = new_id(), None
        self.project = self.project.with_values({"name": name})
        self.save()

    def catch_up(self) -> bool:
        """Take in what another tab has saved, if any has."""
        if not self.store or self.unsaved or self.store.revision(self.id) in (self._revision, None):
            return False
        before = self.project
        try:
            self._take(self.id, *self.store.load(self.id))
        except InputError:
            return False  # the next move is then saved as a copy
        self.previous = before
        self.news.append(
            Notice(
                "workspace.caught_up",
                "This project was changed in another tab. Those changes are now shown here too.",
            )
        )
        return True

    def save(self) -> None:
        if not self.store:
            return
        saved = Saved(self.owner, Step(self.opened), self.now, self.history, self.future)
        try:
            self._revision = self.store.save(self.id, saved, self._revision)
        except Overtaken:
            self.copy()
            self.news.append(
                Notice(
                    "workspace.copied",
                    "Another tab changed this project at the same time. So that neither change is "
                    "lost, this tab goes on in a copy, “{name}”.",
                    name=self.project.name,
                )
            )
        except InputError as error:
            self._fail(error.notice)
        except OSError as error:
            self._fail(
                Notice(
                    "workspace.unwritable",
                    "The data folder cannot be written ({reason}).",
                    reason=error.strerror,
                )
            )
        else:
            self.unsaved = None

    def _fail(self, cause: Notice) -> None:
        told = self.unsaved is not None
        self.unsaved = Notice(
            cause.code,
            "Your changes are not being saved. {cause} You can go on, but use “Save the project” "
            "before you close this tab.",
            cause=cause,
            **cause.values,
        )
        if not told:
            self.news.append(self.unsaved)

    def _arrive(self, step: Step) -> None:
        self.previous, self.project, self.drafts = self.project, step.project, step.drafts
        self.save()

    def _take(self, id: str, saved: Saved, revision: str | None) -> None:
        self.id, self.owner, self._revision = id, saved.owner, revision
        self.project, self.drafts = saved.now.project, saved.now.drafts
        self.opened, self.previous = saved.opened.project, None
        self.history, self.future = deque(saved.past, UNDO_STEPS), list(saved.future)
        if revision:
            self.unsaved = None
