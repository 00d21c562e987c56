import sys
from pathlib import Path

from etaref.docs.generator import generate

if __name__ == "__main__":
    generate(Path(sys.argv[1]))
