"""Time and memory to refuse a gzip file that unpacks past the limit: `python -m benchmarks.gzip_refusal`.

Each figure is that of a new process, so it includes Python's start and the imports. The peer is Python's own
gzip module, which unpacks the same file up to the limit and keeps nothing. This needs Linux.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from zlib_ng import gzip_ng

from pesl1_files.request import MB, Limits

LIMIT = Limits().unpacked_bytes
PEER = f"""
import gzip, sys
with gzip.open(sys.argv[1]) as file:
    while file.read({MB}) and file.tell() <= {LIMIT}:
        pass
"""
# description: (the line that the file repeats, how many parts it has, the megabytes in each)
FILES = {
    "rows of two numbers, 2100 MB": (b"1.5,2.5\n", 1, 2100),
    "rows of one digit, 4200 MB, of which the file states 104": (b"0\n", 1, 4200),
    "21 parts of 100 MB": (b"1.5,2.5\n", 21, 100),
}


def _write(path: Path, line: bytes, parts: int, megabytes: int) -> None:
    megabyte = line * (MB // len(line))
    path.unlink(missing_ok=True)
    for _ in range(parts):
        with gzip_ng.open(path, "ab", compresslevel=6) as file:
            for _ in range(megabytes):
                file.write(megabyte)


def _run(*arguments: str) -> tuple[float, float, float, str]:
    """Run Python, and return the elapsed seconds, the CPU seconds, the peak megabytes and what it complained of."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        complaint = process.stderr.read()
        usage = os.wait4(process.pid, 0)[2]
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, complaint


def main() -> None:
    print(f"## `pesl1 denoise` on a gzip file that unpacks past {LIMIT // MB} MB\n")
    print("| file | elapsed | CPU | peak memory | CPU over that of `gzip` |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "samples.csv.gz"
        for description, content in FILES.items():
            _write(path, *content)
            elapsed, cpu, megabytes, complaint = _run("-m", "pesl1_core", "denoise", str(path))
            assert "unpacks to more than the limit" in complaint, complaint
            ratio = cpu / _run("-c", PEER, str(path))[1]
            figures = f"{elapsed:.1f} s | {cpu:.1f} s | {megabytes:.0f} MB | {ratio:.2f}×"
            print(f"| {description} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
