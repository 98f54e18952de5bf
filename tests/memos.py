"""A cold start, without a new process."""

import sys

from mgcore.memo import Memo


def empty_memos():
    for name, module in list(sys.modules.items()):
        if name.startswith("mgcore."):
            for value in vars(module).values():
                if isinstance(value, Memo):
                    value._values.clear()
