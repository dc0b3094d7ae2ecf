"""Memory when three visitors at once bring the most that a small server takes, and after they have left."""

import asyncio
import io
import os
import time
from collections.abc import Callable
from contextlib import suppress

import numpy as np
import openpyxl
import psutil
import soundfile

from pesl1_core.validation import Array
from pesl1_files.request import MB, Limits
from pesl1_ui.your_data.limits import for_upload_size

from .server import free_port, plain_command, serving
from .visitor import fetch, visiting

SMALL_SETTING = int(os.environ.get("STREAMLIT_SERVER_MAX_UPLOAD_SIZE", "5"))

_VISITORS = 3
_SAMPLING_SECONDS = 0.02
_PROMISED_SECONDS = 120


def _noisy(rows: int, columns: int, seed: int) -> Array:
    noise = np.random.default_rng(seed).normal(0, 0.05, (rows, columns))
    return 0.5 * np.sin(np.arange(rows) / 50)[:, None] + noise


def _wav(limits: Limits, seed: int, channels: int) -> bytes:
    file = io.BytesIO()
    soundfile.write(file, _noisy(limits.samples, channels, seed), 44_100, format="WAV")
    return file.getvalue()


def _text(limits: Limits, table: Array, form: str) -> bytes:
    """As many lines as fit, with a remark among them, which forces the reader's costlier way."""
    file = io.BytesIO()
    np.savetxt(file, table, form, ",")
    lines = file.getvalue()[: limits.file_bytes - MB // 100].splitlines()[:-1]
    lines.insert(len(lines) // 2, b"paused")
    return b"\n".join(lines)


def _long_text(limits: Limits, seed: int) -> bytes:
    rows = limits.samples - 1
    return _text(limits, np.column_stack([np.arange(rows) / 1000, _noisy(rows, 2, seed)]), "%.4f")


def _dense_text(limits: Limits, seed: int) -> bytes:
    return _text(limits, 50 + 50 * _noisy(limits.samples - 1, limits.cells // limits.samples, seed), "%d")


def _workbook(limits: Limits, seed: int) -> bytes:
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in _noisy(limits.samples * 4 // 5, 2, seed).round(4).tolist():  # then it unpacks to the limit
        sheet.append(row)
    book.save(file)
    return file.getvalue()


FILES: dict[str, Callable[[Limits, int], bytes]] = {
    "stereo WAV": lambda limits, seed: _wav(limits, seed, 2),
    "8-channel WAV": lambda limits, seed: _wav(limits, seed, 8),
    "text, 3 columns": _long_text,
    "text, 8 columns": _dense_text,
    "xlsx": _workbook,
}


def resident(server: psutil.Process) -> float:
    """The MB of the server and its workers. Libraries that they share are counted for each."""
    total = 0
    for process in (server, *server.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            # Until a new worker has loaded its own program, it is a view of the server's memory.
            if process is server or "pesl1_ui.server.worker" in process.cmdline():
                total += process.memory_info().rss
    return total / 1e6


async def _watch(server: psutil.Process, readings: list[float]) -> None:
    while True:
        readings.append(resident(server))
        await asyncio.sleep(_SAMPLING_SECONDS)


async def _visit(port: int, content: bytes, all_done: asyncio.Barrier) -> tuple[list[str], list[str]]:
    """Upload, take every file of the result, and stay until the others have. Returns addresses and errors."""
    async with visiting(port, "Your_data") as visitor:
        await visitor.run()
        await visitor.upload("measurements", content)
        for label in ("Download CSV", "Download WAV"):
            if label in visitor.widgets:
                await visitor.download(label)
        await all_done.wait()
    return visitor.addresses, visitor.errors


async def _class_of_three(port: int, server: psutil.Process, name: str) -> list[str]:
    """Print one row of the table, and return the addresses that were served."""
    contents = [FILES[name](for_upload_size(SMALL_SETTING), seed) for seed in range(_VISITORS)]
    readings: list[float] = []
    watch, all_done = asyncio.create_task(_watch(server, readings)), asyncio.Barrier(_VISITORS)
    visits = await asyncio.gather(*(_visit(port, content, all_done) for content in contents))
    watch.cancel()
    errors = sum(len(errors) for _, errors in visits)
    print(f"| {name} | {len(contents[0]) / MB:.1f} MB | {max(readings):.0f} MB | {errors} |", flush=True)
    return [address for addresses, _ in visits for address in addresses]


async def _after_leaving(port: int, server: psutil.Process, addresses: list[str]) -> str:
    left = time.monotonic()
    while (served := sum(fetch(port, each) is not None for each in set(addresses))) and (
        time.monotonic() < left + _PROMISED_SECONDS
    ):
        await asyncio.sleep(2)
    seconds = time.monotonic() - left
    await asyncio.sleep(2)
    return f"{seconds:.0f} s after they left, {served} of their files were served and it held {resident(server):.0f} MB"


async def measure() -> None:
    """Each kind of file meets a new server, started as Community Cloud starts it."""
    environment = os.environ | {"STREAMLIT_SERVER_MAX_UPLOAD_SIZE": str(SMALL_SETTING)}
    print(f"| {_VISITORS} visitors, maxUploadSize = {SMALL_SETTING} | file | peak, with workers | errors |")
    print("| --- | --- | --- | --- |")
    for name in reversed(FILES):
        port = free_port()
        with serving(plain_command(port), f"http://127.0.0.1:{port}", env=environment) as process:
            server = psutil.Process(process.pid)
            async with visiting(port, "Your_data") as visitor:
                await visitor.run()
            at_rest = resident(server)
            addresses = await _class_of_three(port, server, name)
            if name == next(iter(FILES)):
                later = await _after_leaving(port, server, addresses)
                print(f"\nBefore the last three came, the server held {at_rest:.0f} MB; {later}.\n")
