# SPDX-License-Identifier: GPL-2.0
"""The thread that owns the display, and flips for all others.

Programs swap from several threads and from signal handlers, and Ctrl-C can land anywhere.
So callers make no ioctl: they only put requests on a SimpleQueue, which is reentrant.
Nothing runs at exit either, as the kernel frees the display.
"""

from __future__ import annotations

import errno
import os
import threading
import time
from queue import Empty, SimpleQueue
from typing import Callable, NamedTuple

from ._canvas import Surface
from ._kms import Display


class _Swap(NamedTuple):
    surface: Surface
    frames: float
    done: SimpleQueue[None]


class Presenter:
    """Every matrix in a process shares one, as a display has only one DRM master."""

    _shared: Presenter | None = None
    _sharing = threading.RLock()

    def __init__(self) -> None:
        self.display = Display()
        self._users = 0
        self._pid = os.getpid()
        # None only wakes the thread.
        self._requests: SimpleQueue[_Swap | None] = SimpleQueue()
        self._failure: OSError | None = None
        # A surface that was drawn on while shown, and the time at which to show it again.
        self._damage: tuple[Surface, float] | None = None
        # The vblank that the last swap was meant for. Its fraction keeps errors from adding up.
        self._last_swap: float | None = None
        self._thread: threading.Thread | None = None

    @classmethod
    def acquire(cls) -> Presenter:
        with cls._sharing:
            shared = cls._shared
            if shared is None or shared._failure or shared._pid != os.getpid():
                shared = cls._shared = cls()
            shared._users += 1
            return shared

    def start(self) -> None:
        """This is apart from acquire(), as a thread would not survive a daemon's fork()."""
        with self._sharing:
            if self._thread is None or not self._thread.is_alive():
                self._pid = os.getpid()
                self._thread = threading.Thread(target=self._run, name="rgbmatrix", daemon=True)
                self._thread.start()

    def release(self) -> None:
        """The last user frees the display for other programs."""
        with self._sharing:
            self._users -= 1
            if self._users:
                return
            if Presenter._shared is self:
                Presenter._shared = None
            self._requests.put(None)
        if self._thread is None:
            self.display.close()
        # The garbage collector may call this on any thread, even ours.
        elif self._thread is not threading.current_thread():
            self._thread.join()

    def damage(self, surface: Surface, delay_frames: float) -> None:
        """Show a surface that was just drawn on, after a delay in which more may be drawn."""
        pending = self._damage
        if pending is None or pending[0] is not surface:
            self._check()
            self._damage = (surface, time.monotonic() + delay_frames * self.display.period)
            self._requests.put(None)

    def swap(self, surface: Surface, frames: float) -> Callable[[], None]:
        """Show a surface no sooner than so many frames after the last swap.

        Return a function that waits until it is shown.
        """
        def wait() -> None:
            request.done.get()
            self._check()

        self._check()
        request = _Swap(surface, frames, SimpleQueue())
        self._requests.put(request)
        return wait

    def _check(self) -> None:
        if self._failure:
            raise OSError(self._failure.errno, f"{self.display.path}: {self._failure.strerror}")
        if self._pid != os.getpid():
            raise OSError(errno.EBUSY, "a matrix works only in the process that made it")

    def _run(self) -> None:
        while self._users:
            pending = self._damage
            try:
                request = self._requests.get(
                    timeout=max(pending[1] - time.monotonic(), 0) if pending else None)
            except Empty:
                request = None
            try:
                if request:
                    self._swap(request)
                elif pending and time.monotonic() >= pending[1]:
                    self._flip(pending[0])
            except OSError as error:
                self._failure = error
                self._damage = None
            if request:
                request.done.put(None)
        self.display.close()

    def _swap(self, request: _Swap) -> None:
        due = None if self._last_swap is None else self._last_swap + request.frames
        if due is not None and request.frames > 1:
            self.display.wait_for_vblank(round(due) - 1)
        shown = self._flip(request.surface)
        self._last_swap = due if due is not None and round(due) == shown else shown

    def _flip(self, surface: Surface) -> int:
        # In this order, whatever is drawn is either in the copy or reported anew.
        self._damage = None
        return self.display.flip(surface.snapshot())
