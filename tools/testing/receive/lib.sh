# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the receiver's test and benchmark share, in the guest.

# shellcheck source=tools/dpledctl/tests/display.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../dpledctl/tests/display.sh"

# Starts a receiver, and returns when it listens.
start() {
	: >held
	hold_program "$@" 2>said
	eventually has held Art-Net:
}

# Becomes a command that has the video group and nothing else. There is no udev to give it the cards.
as_video() {
	chgrp video /dev/dri/card*
	chmod 660 /dev/dri/card*
	cp "$(command -v dpledctl)" /dev/shm/dpledctl
	PATH=/dev/shm:$PATH exec setpriv --reuid nobody --regid nogroup --groups video "$@"
}

# One of the counts of a receiver that has ended.
count() {
	value "$1" <held
}
