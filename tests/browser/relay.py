"""A slow line on loopback: it passes bytes between a browser and a server, each way after a delay."""

import asyncio
import threading
import time
from contextlib import suppress

from benchmarks.server import free_port


class Relay:
    """Listens at `url` for as long as its `with` block. `delay`, in seconds, may be changed at any time."""

    def __init__(self, server_port, delay=0.0):
        self.delay, self._server_port, self._port = delay, server_port, free_port()
        self.url = f"http://127.0.0.1:{self._port}"
        self._listening = threading.Event()

    def __enter__(self):
        self._thread = threading.Thread(target=asyncio.run, args=[self._serve()], daemon=True)
        self._thread.start()
        self._listening.wait()
        return self

    def __exit__(self, *_):
        self._loop.call_soon_threadsafe(self._closing.set)
        self._thread.join(10)

    async def _serve(self):
        self._loop, self._closing = asyncio.get_running_loop(), asyncio.Event()
        listener = await asyncio.start_server(self._connect, "127.0.0.1", self._port)
        self._listening.set()
        await self._closing.wait()
        listener.close()

    async def _connect(self, from_browser, to_browser):
        with suppress(OSError, asyncio.CancelledError):
            from_server, to_server = await asyncio.open_connection("127.0.0.1", self._server_port)
            await asyncio.gather(self._pass(from_browser, to_server), self._pass(from_server, to_browser))
        to_browser.close()

    async def _pass(self, reader, writer):
        """Bytes are late, but as many flow each second as ever."""
        on_the_way = asyncio.Queue()

        async def receive():
            with suppress(OSError):
                while data := await reader.read(2**16):
                    on_the_way.put_nowait((time.monotonic() + self.delay, data))
            on_the_way.put_nowait((0, b""))

        receiving = asyncio.create_task(receive())
        with suppress(OSError):
            while (piece := await on_the_way.get())[1]:
                await asyncio.sleep(piece[0] - time.monotonic())
                writer.write(piece[1])
                await writer.drain()
        receiving.cancel()
        writer.close()
