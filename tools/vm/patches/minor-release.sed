# SPDX-License-Identifier: GPL-2.0
# file: drivers/gpu/drm/drm_drv.c
#
# If a minor gets no device, its release takes the error pointer for one, and oopses.
/^static void drm_minor_alloc_release\(/,/^\}/ {
	/^\tput_device\(/ i\
	if (!IS_ERR(minor->kdev))
}
