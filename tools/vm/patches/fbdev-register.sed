# SPDX-License-Identifier: GPL-2.0
# file: drivers/gpu/drm/drm_fbdev_shmem.c
#
# If the framebuffer cannot be registered, its buffer and its deferred I/O are never freed.
/^err_drm_fb_helper_fini:/ a\
	if (fb_helper->buffer) {\
		fb_deferred_io_cleanup(fb_helper->info);\
		drm_client_buffer_vunmap(fb_helper->buffer);\
		drm_client_framebuffer_delete(fb_helper->buffer);\
		fb_helper->buffer = NULL;\
		fb_helper->fb = NULL;\
	}
