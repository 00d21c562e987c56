"""Reference data, formulas and conformance checks for European Technical Assessments of timber connectors."""

from pathlib import Path

from etaref._version import __version__

# A checkout without symlinks (Windows) holds a plain file where the link should be.
if not (Path(__file__).parent / "reference_tables").is_dir():
    __path__.append(str(Path(__file__).parents[2]))

__all__ = ["__version__"]
