"""Time and memory of `etaref extract` beside camelot with its defaults, and on ten times the pages.

    python benchmarks/extract.py [PDF] [--runs N]

Each figure is of a whole process, and the best of the runs, which take turns. Memory is measured on POSIX only.
"""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdfium2

DEFAULT_PDF = Path(__file__).resolve().parents[2] / "shared" / "pdfs" / "ETA-20-0831.pdf"
CAMELOT = "import sys, camelot; camelot.read_pdf(sys.argv[1], pages='all')"


def measure(command: list[str]) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of processor time, and the peak memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    processor = memory = float("nan")
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        processor = usage.ru_utime + usage.ru_stime
        memory = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    if process.wait():
        sys.exit(f"exit {process.returncode}: {' '.join(command)}")
    return time.perf_counter() - start, processor, memory


def repeat(source: Path, times: int, target: Path) -> int:
    """Write the document so many times over, each copy with its own fonts, and return the pages of one."""
    original, book = pypdfium2.PdfDocument(source), pypdfium2.PdfDocument.new()
    for _ in range(times):
        book.import_pages(original)
    book.save(target)
    return len(original)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pdf", nargs="?", type=Path, default=DEFAULT_PDF)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    if not options.pdf.is_file():
        sys.exit(f"{options.pdf}: no such file; name a PDF with tables")
    with tempfile.TemporaryDirectory() as folder:
        long = Path(folder, "long.pdf")
        pages = repeat(options.pdf, 10, long)
        extract = [sys.executable, "-m", "etaref", "extract", "--out"]
        commands = {
            f"camelot.read_pdf, {pages} pages": [sys.executable, "-c", CAMELOT, str(options.pdf)],
            f"etaref extract, {pages} pages": [*extract, str(Path(folder, "once")), str(options.pdf)],
            f"etaref extract, {10 * pages} pages": [*extract, str(Path(folder, "tenfold")), str(long)],
        }
        rounds = [[measure(command) for command in commands.values()] for _ in range(options.runs)]
    peer, once, tenfold = best = [min(runs) for runs in zip(*rounds, strict=True)]
    print(f"{options.pdf.name}, best of {options.runs}; {os.cpu_count()} cores, Python {platform.python_version()}")
    for name, (clock, processor, memory) in zip(commands, best, strict=True):
        print(f"{name:32}{clock:7.1f} s {processor:7.1f} s of processor {memory:6.0f} MB")
    print(f"{peer[0] / once[0]:.1f} times as fast as camelot ({peer[1] / once[1]:.1f} by processor time)")
    print(f"ten times the pages take {tenfold[0] / once[0]:.1f} times as long ({tenfold[1] / once[1]:.1f})")


if __name__ == "__main__":
    main()
