"""Zip files that do not depend on the clock, the platform or the order of their members."""

import io
import zipfile
from collections.abc import Mapping

_UNIX = 3
_READABLE_FILE = 0o100644 << 16


def zipped(files: Mapping[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name in sorted(files):
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = _UNIX, _READABLE_FILE
            archive.writestr(member, files[name], zipfile.ZIP_DEFLATED)
    return content.getvalue()
