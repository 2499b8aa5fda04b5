"""Where the style sheets, scripts, lessons and glossary are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
# The wheel puts the assets inside this package; in a checkout they lie beside it.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent / "assets"
