"""The kernel's side of page/pulse.js, which tells the student when the kernel has stopped."""

from .widgets_private import PulseInBrowser


class Pulse(PulseInBrowser):
    """A widget that answers every message from the page, to show that the kernel is there."""

    def __init__(self) -> None:
        super().__init__()
        self.on_msg(_answer)


def _answer(pulse: Pulse, _: object, __: object) -> None:
    pulse.send({})
