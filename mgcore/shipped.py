"""Where the files beside the package are: at the top of a checkout, or inside an installed copy."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
TOP = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
DATA = TOP / "data"
