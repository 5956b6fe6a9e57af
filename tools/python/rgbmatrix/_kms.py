# SPDX-License-Identifier: GPL-2.0
"""A dpled display through the kernel's DRM ioctls: two dumb buffers and page flips."""

from __future__ import annotations

import ctypes
import errno
import fcntl
import glob
import mmap
import os
import struct
from ctypes import c_char, c_char_p, c_int, c_size_t, c_uint16, c_uint32, c_uint64
from typing import Any, NamedTuple

from ._light import Curve

DRIVER = "dpled"
PIXEL_BYTES = 4

DRM_MODE_PAGE_FLIP_EVENT = 1
DRM_EVENT_BYTES = 32


def _fields(kind: type, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


# The structures of <drm/drm.h> and <drm/drm_mode.h>, each with the number of its ioctl.

class _Version(ctypes.Structure):
    NUMBER = 0x00
    _fields_ = _fields(c_int, "major minor patchlevel") + [
        ("name_len", c_size_t), ("name", c_char_p),
        ("date_len", c_size_t), ("date", c_char_p),
        ("desc_len", c_size_t), ("desc", c_char_p)]


class _QueueSequence(ctypes.Structure):
    NUMBER = 0x3C
    _fields_ = _fields(c_uint32, "crtc_id flags") + _fields(c_uint64, "sequence user_data")


class _GetResources(ctypes.Structure):
    NUMBER = 0xA0
    _fields_ = (
        _fields(c_uint64, "fb_id_ptr crtc_id_ptr connector_id_ptr encoder_id_ptr") +
        _fields(c_uint32, "count_fbs count_crtcs count_connectors count_encoders "
                          "min_width max_width min_height max_height"))


class _Mode(ctypes.Structure):
    _fields_ = (
        _fields(c_uint32, "clock") +
        _fields(c_uint16, "hdisplay hsync_start hsync_end htotal hskew "
                          "vdisplay vsync_start vsync_end vtotal vscan") +
        _fields(c_uint32, "vrefresh flags type") + _fields(c_char * 32, "name"))


class _SetCrtc(ctypes.Structure):
    NUMBER = 0xA2
    _fields_ = (
        _fields(c_uint64, "set_connectors_ptr") +
        _fields(c_uint32, "count_connectors crtc_id fb_id x y gamma_size mode_valid") +
        _fields(_Mode, "mode"))


class _GetConnector(ctypes.Structure):
    NUMBER = 0xA7
    _fields_ = (
        _fields(c_uint64, "encoders_ptr modes_ptr props_ptr prop_values_ptr") +
        _fields(c_uint32, "count_modes count_props count_encoders encoder_id connector_id "
                          "connector_type connector_type_id connection mm_width mm_height "
                          "subpixel pad"))


class _AddFb(ctypes.Structure):
    NUMBER = 0xAE
    _fields_ = _fields(c_uint32, "fb_id width height pitch bpp depth handle")


class _PageFlip(ctypes.Structure):
    NUMBER = 0xB0
    _fields_ = _fields(c_uint32, "crtc_id fb_id flags reserved") + _fields(c_uint64, "user_data")


class _CreateDumb(ctypes.Structure):
    NUMBER = 0xB2
    _fields_ = _fields(c_uint32, "height width bpp flags handle pitch") + _fields(c_uint64, "size")


class _MapDumb(ctypes.Structure):
    NUMBER = 0xB3
    _fields_ = _fields(c_uint32, "handle pad") + _fields(c_uint64, "offset")


def _ioctl(fd: int, argument: Any) -> Any:
    """Call the ioctl that takes this structure, and return the structure filled in."""
    request = 3 << 30 | ctypes.sizeof(argument) << 16 | ord("d") << 8 | argument.NUMBER
    while True:
        try:
            fcntl.ioctl(fd, request, argument)
            return argument
        except (InterruptedError, BlockingIOError):
            continue


def _open_card(path: str) -> int | None:
    """Open a device node, or return None if it is not dpled's."""
    try:
        fd = os.open(path, os.O_RDWR)
    except PermissionError as error:
        raise PermissionError(error.errno, f"{path}: {error.strerror}; "
                              "join the group video, and log in again") from None
    name = ctypes.create_string_buffer(32)
    try:
        _ioctl(fd, _Version(name_len=len(name), name=ctypes.addressof(name)))
    except OSError:
        pass
    if name.value == DRIVER.encode():
        return fd
    os.close(fd)
    return None


def _open_display() -> tuple[str, int]:
    """Open the display that DPLED_DEVICE names, or else the first that this user may open."""
    wanted = os.environ.get("DPLED_DEVICE")
    if wanted:
        path = wanted if "/" in wanted else f"/dev/dri/{wanted}"
        fd = _open_card(path) if os.path.exists(path) else None
        if fd is None:
            raise OSError(errno.ENODEV, f"DPLED_DEVICE: {path} is no dpled display; "
                          "allowed: a device such as /dev/dri/card1")
        return path, fd

    failure = OSError(errno.ENODEV, "there is no dpled display; "
                      "is the module loaded, and what does dmesg say?")
    for path in sorted(glob.glob("/dev/dri/card*"), key=lambda path: (len(path), path)):
        # Opening a monitor's card could take it from a desktop that is just starting.
        driver = f"/sys/class/drm/{os.path.basename(path)}/device/driver"
        if os.path.islink(driver) and os.path.basename(os.readlink(driver)) != DRIVER:
            continue
        try:
            fd = _open_card(path)
        except OSError as error:
            failure = error
            continue
        if fd is not None:
            return path, fd
    raise failure


class _Buffer(NamedTuple):
    fb_id: int
    pitch: int
    memory: mmap.mmap


class Display:
    """Holds the display from creation to close(). Only one thread may use it at a time."""

    def __init__(self) -> None:
        self.path, self._fd = _open_display()
        self._crtc = c_uint32()
        self._connector = c_uint32()
        self._buffers: list[_Buffer] = []
        try:
            mode = self._find_mode()
            self.width: int = mode.hdisplay
            self.height: int = mode.vdisplay
            self.period: float = mode.htotal * mode.vtotal / (mode.clock * 1000)
            self.curve = Curve(self._read("curve", "gamma"), float(self._read("gamma", "2.2")))
            self.is_rotated = self._read("nearest_rotation", "0") != "0"
            self.is_mirrored = self._read("nearest_mirror", "0") != "0"
            for _ in range(2):
                self._buffers.append(self._create_buffer())
            self._set_mode(mode)
        except BaseException:
            self.close()
            raise

    def _read(self, name: str, usual: str) -> str:
        """Read a file in the display's folder. A container may have no /sys."""
        card = os.fstat(self._fd).st_rdev
        try:
            with open(f"/sys/dev/char/{os.major(card)}:{os.minor(card)}/device/{name}") as file:
                return file.read().strip()
        except OSError:
            return usual

    def _find_mode(self) -> _Mode:
        """dpled has one CRTC, one connector and one mode."""
        mode = _Mode()
        _ioctl(self._fd, _GetResources(
            crtc_id_ptr=ctypes.addressof(self._crtc), count_crtcs=1,
            connector_id_ptr=ctypes.addressof(self._connector), count_connectors=1))
        # Asking for no modes makes the kernel probe, which it does only for the DRM master.
        _ioctl(self._fd, _GetConnector(connector_id=self._connector))
        _ioctl(self._fd, _GetConnector(connector_id=self._connector,
                                       modes_ptr=ctypes.addressof(mode), count_modes=1))
        if not mode.clock:
            raise self._busy()
        return mode

    def _busy(self) -> OSError:
        return OSError(errno.EBUSY, f"{self.path}: another program is using the display")

    def _create_buffer(self) -> _Buffer:
        size = {"width": self.width, "height": self.height, "bpp": 8 * PIXEL_BYTES}
        dumb = _ioctl(self._fd, _CreateDumb(**size))
        fb = _ioctl(self._fd, _AddFb(**size, depth=24, pitch=dumb.pitch, handle=dumb.handle))
        offset = _ioctl(self._fd, _MapDumb(handle=dumb.handle)).offset
        return _Buffer(fb.fb_id, dumb.pitch, mmap.mmap(self._fd, dumb.size, offset=offset))

    def _set_mode(self, mode: _Mode) -> None:
        try:
            _ioctl(self._fd, _SetCrtc(
                set_connectors_ptr=ctypes.addressof(self._connector), count_connectors=1,
                crtc_id=self._crtc, fb_id=self._buffers[0].fb_id, mode_valid=1, mode=mode))
        except PermissionError:
            raise self._busy() from None

    def flip(self, pixels: bytes) -> int:
        """Show rows of XRGB8888. Wait for the vblank that takes them, and return its number."""
        back = self._buffers[1]
        row = self.width * PIXEL_BYTES
        if back.pitch == row:
            back.memory[:len(pixels)] = pixels
        else:
            for y in range(self.height):
                back.memory[y * back.pitch:y * back.pitch + row] = pixels[y * row:(y + 1) * row]
        _ioctl(self._fd, _PageFlip(crtc_id=self._crtc, fb_id=back.fb_id,
                                   flags=DRM_MODE_PAGE_FLIP_EVENT))
        self._buffers.reverse()
        # This is struct drm_event_vblank. Its 32-bit count lasts two years at 60 Hz.
        sequence: int = struct.unpack_from("I", os.read(self._fd, DRM_EVENT_BYTES), 24)[0]
        return sequence

    def wait_for_vblank(self, sequence: int) -> None:
        """Return at that vblank, or at once if it has passed."""
        _ioctl(self._fd, _QueueSequence(crtc_id=self._crtc, sequence=sequence))
        os.read(self._fd, DRM_EVENT_BYTES)

    def close(self) -> None:
        """Closing the device frees all that was made on it, as the end of the process does."""
        for buffer in self._buffers:
            buffer.memory.close()
        os.close(self._fd)
