"""A worker that ends its own process, as a crash in a PDF library would. A new process must be able to import it."""

import os

from etaref.api.extraction import ExtractedFile


def die_on_fatal(source, out):
    if source.name == "fatal":
        os._exit(1)
    return ExtractedFile(source, out)
