# SPDX-License-Identifier: GPL-2.0
# file: drivers/video/fbdev/core/fbmem.c
#
# A framebuffer is registered even if it gets no pixmap, and the console then draws on it no
# characters at a time, for ever.
/^static int do_register_framebuffer\(/,/^\}/ {
	/^\tfb_info->pixmap.offset = 0;/ i\
	if (!fb_info->pixmap.addr) {\
		fb_device_destroy(fb_info);\
		fb_destroy_modelist(&fb_info->modelist);\
		refcount_set(&fb_info->count, 0);\
		return -ENOMEM;\
	}
}
#
# If the console cannot take a framebuffer over, that stays registered, but its owner is told
# otherwise and frees it.
s/^\treturn (fbcon_fb_registered\(fb_info\));/\t\1;\n\treturn 0;/
