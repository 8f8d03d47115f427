import asyncio
from types import SimpleNamespace

from foodweb_kit.explorer import ahead


def test_two_explorers_do_not_fill_each_others_gaps(monkeypatch):
    """With the clock stopped no gap ever ends, so only one frame may be drawn between the two."""
    monkeypatch.setattr(ahead, "time", SimpleNamespace(monotonic=lambda: 100.0))
    monkeypatch.setattr(ahead, "cells", SimpleNamespace(running=False, last_end=0.0))
    monkeypatch.setattr(ahead.IdleWork, "_resume_at", 0.0)
    served = []

    async def work():
        for name in ["first", "second"]:
            ahead.IdleWork(served.append).add([name])
        await asyncio.sleep(10 * ahead._GAP)

    asyncio.run(work())
    assert len(served) == 1
