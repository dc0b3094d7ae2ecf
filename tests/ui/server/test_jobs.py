"""The queue of heavy jobs, on a real server."""

import asyncio
import io
from functools import partial

import numpy as np
import openpyxl
import pytest

from benchmarks.visitor import visiting
from pesl1_ui.server import jobs

LONG_TABLE = "trials=300&extra=adaptive"


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for value in np.random.default_rng(0).normal(size=40):
        book.active.append([value])
    book.save(file)
    return file.getvalue()


def test_a_job_waits_its_turn_and_stops_when_its_visitor_leaves(small_server, play, eventually):
    port, server = small_server.port, small_server.process

    async def scenario():
        async with visiting(port, "Table", "trials=50&extra=bayes") as second:
            async with visiting(port, "Table", LONG_TABLE) as first:
                long_job = asyncio.create_task(first.run())
                await eventually(server.children)
                worker = server.children()[0]
                next_job = asyncio.create_task(second.run())
                await eventually(lambda: second.notices)
                assert "waiting for its turn, with 1 job ahead" in second.notices[0]
                assert server.children() == [worker]
                long_job.cancel()
            await asyncio.wait_for(next_job, 120)
            assert not worker.is_running()
            assert second.errors == []

    play(scenario())


def test_a_short_job_does_not_wait_for_a_long_one(small_server, play, eventually):
    port, server = small_server.port, small_server.process

    async def scenario():
        async with visiting(port, "Table", LONG_TABLE) as first, visiting(port, "Your_data") as second:
            await second.run()
            long_job = asyncio.create_task(first.run())
            await eventually(server.children)
            await asyncio.wait_for(second.upload("short.xlsx", workbook()), 90)
            assert not long_job.done()
            long_job.cancel()
            assert [notice for notice in second.notices if "waiting" in notice] == []
            assert (await second.download("Download CSV")).count(b"\n") == 1 + 40
        await eventually(lambda: not server.children())

    play(scenario())


def test_a_job_whose_process_was_killed_is_tried_again(small_server, play, eventually):
    port, server = small_server.port, small_server.process

    async def scenario():
        async with visiting(port, "Your_data") as visitor:
            await visitor.run()
            await eventually(lambda: not server.children())
            upload = asyncio.create_task(visitor.upload("short.xlsx", workbook()))
            await eventually(server.children)
            server.children()[0].kill()
            await upload
            assert "stopped early" in visitor.errors.pop()
            await visitor.run("Try again", trigger_value=True)
            assert visitor.errors == []
            assert (await visitor.download("Download CSV")).count(b"\n") == 1 + 40

    play(scenario())


@pytest.mark.parametrize(
    ("work", "kind", "words"),
    [
        (partial(int, "one"), ValueError, "invalid literal"),
        (partial(divmod, 1, 0), ValueError, "unforeseen"),
        (partial(bytearray, 2**60), jobs.Stopped, "short of memory"),
    ],
)
def test_only_a_lack_of_memory_is_blamed_on_memory(work, kind, words):
    with pytest.raises(ValueError, match=words) as failure:
        jobs.run(work, "The job")
    assert type(failure.value) is kind
