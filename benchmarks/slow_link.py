"""A slow network on loopback: a relay that delays and paces the bytes to a server on this computer.

It listens on 127.0.0.1 alone, relays only to a port of 127.0.0.1, and stops by itself.
"""

import asyncio
import contextlib
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass

LOOPBACK = "127.0.0.1"
LIFETIME = 600  # seconds; a margin over the longest benchmark, in case its caller never returns

# At most this many pieces of this many bytes wait in each direction of a connection, and then the
# sender is held up. That is 2 MB, some twenty times what the benchmark's link holds in flight.
PIECE = 8192
PIECES_WAITING = 256


@dataclass
class Link:
    """The relay's port, and its speed, which may be changed while it runs."""

    port: int = 0
    delay: float = 0.0  # seconds each way
    bits_per_second: float = float("inf")  # each way, shared by all connections
    bytes_down: int = 0  # from the server so far


class _Relay:
    def __init__(self, link: Link, server_port: int) -> None:
        self.link = link
        self.server_port = server_port
        self.free_at = {"up": 0.0, "down": 0.0}  # when the last byte so far will have been sent

    async def run(self, ready: threading.Event, over: threading.Event, lifetime: float) -> None:
        listener = await asyncio.start_server(self.connect, LOOPBACK, 0)
        self.link.port = listener.sockets[0].getsockname()[1]
        ready.set()
        await asyncio.to_thread(over.wait, lifetime)
        listener.close()

    async def connect(self, from_page: asyncio.StreamReader, to_page: asyncio.StreamWriter) -> None:
        with contextlib.suppress(OSError, asyncio.CancelledError), contextlib.closing(to_page):
            from_server, to_server = await asyncio.open_connection(LOOPBACK, self.server_port)
            with contextlib.closing(to_server):
                await asyncio.gather(
                    self.carry("up", from_page, to_server), self.carry("down", from_server, to_page)
                )

    async def carry(
        self, way: str, source: asyncio.StreamReader, sink: asyncio.StreamWriter
    ) -> None:
        waiting: asyncio.Queue[tuple[float, bytes]] = asyncio.Queue(PIECES_WAITING)
        reading = asyncio.create_task(self.take(way, source, waiting))
        try:
            while True:
                due, piece = await waiting.get()
                await asyncio.sleep(due - time.monotonic())
                if not piece:
                    sink.write_eof()
                    return
                sink.write(piece)
                await sink.drain()
        finally:
            reading.cancel()

    async def take(
        self, way: str, source: asyncio.StreamReader, waiting: asyncio.Queue[tuple[float, bytes]]
    ) -> None:
        """Queue each piece with the time at which it should arrive, and an empty one at the end."""
        with contextlib.suppress(OSError):
            while piece := await source.read(PIECE):
                start = max(self.free_at[way], time.monotonic())
                self.free_at[way] = start + 8 * len(piece) / self.link.bits_per_second
                if way == "down":
                    self.link.bytes_down += len(piece)
                await waiting.put((self.free_at[way] + self.link.delay, piece))
        await waiting.put((0, b""))


@contextlib.contextmanager
def relay(server_port: int, lifetime: float = LIFETIME) -> Iterator[Link]:
    """A link to a port of this computer. It starts at full speed, so that pages load quickly."""
    link = Link()
    ready = threading.Event()
    over = threading.Event()
    work = _Relay(link, server_port).run(ready, over, lifetime)
    thread = threading.Thread(target=asyncio.run, args=(work,), daemon=True)
    thread.start()
    try:
        if not ready.wait(lifetime):
            raise RuntimeError("The relay could not listen on loopback.")
        yield link
    finally:
        over.set()
        thread.join()
