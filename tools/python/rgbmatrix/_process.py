# SPDX-License-Identifier: GPL-2.0
"""The options that act on the process: daemon and drop_privileges."""

from __future__ import annotations

import grp
import os
import pwd
import sys

from ._options import RGBMatrixOptions


def become_daemon() -> None:
    """As daemon(3) does, but staying in the working directory."""
    sys.stdout.flush()
    sys.stderr.flush()
    if os.fork():
        os._exit(0)
    os.setsid()
    null = os.open(os.devnull, os.O_RDWR)
    for fd in range(3):
        os.dup2(null, fd)
    if null > 2:
        os.close(null)


def wanted_identity(options: RGBMatrixOptions) -> tuple[int, int] | None:
    """Return the user and group IDs to change to, if the program is root and asks for it.

    The original drops root by default, because it forces every program to start as root.
    Here nothing does, so a program that is root and does not ask is taken to need it.
    """
    asked = vars(options).keys() & {"drop_privileges", "drop_priv_user", "drop_priv_group"}
    if not asked or options.drop_privileges <= 0 or os.geteuid() != 0:
        return None

    user, group = options.drop_priv_user or "daemon", options.drop_priv_group or "daemon"
    try:
        uid = int(user) if user.isdecimal() else pwd.getpwnam(user).pw_uid
    except KeyError:
        raise ValueError(f"drop_priv_user is {user!r}; allowed: a user's name or ID") from None
    try:
        gid = int(group) if group.isdecimal() else grp.getgrnam(group).gr_gid
    except KeyError:
        raise ValueError(f"drop_priv_group is {group!r}; allowed: a group's name or ID") from None
    return uid, gid


def change_identity(uid: int, gid: int) -> None:
    os.setgroups([])
    os.setresgid(gid, gid, gid)
    os.setresuid(uid, uid, uid)
