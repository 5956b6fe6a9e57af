// SPDX-License-Identifier: GPL-2.0
/* What the helpers' fbdev emulation needs to serve as a display for video. */

#include <linux/fb.h>
#include <linux/slab.h>

#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_gem_shmem_helper.h>

#include "kms.h"

void dpled_fbdev_start(struct dpled_display *display)
{
	u32 period_ns = display->engine.encoder.plan.timing.period_ns;
	/* This can be 0, as one tick of a 100 Hz kernel would allow only 50 frames a second. */
	unsigned long delay = nsecs_to_jiffies(period_ns / 4);
	struct drm_fb_helper *helper;
	struct fb_info *info;

	dpled_fbdev_setup(&display->drm);
	helper = display->drm.fb_helper;
	info = helper ? dpled_fb_helper_info(helper) : NULL;
	if (!info)
		return;

	/*
	 * Mapped memory is flushed 20 times a second by default, which is no
	 * video. Older kernels have one delay for all devices, so never raise it.
	 */
	if (info->fbdefio)
		info->fbdefio->delay = min(info->fbdefio->delay, delay);

	/* Unless the console is on it, nothing else sets the mode, and writes would not show. */
	drm_client_modeset_commit(&helper->client);
}

#ifdef DPLED_FBDEV_TAKES_PAGES

/*
 * fbdev keeps its buffer mapped until it is destroyed, and that is when to give
 * the pages back. Otherwise shmem would look for them for ever.
 */
static void dpled_gem_vunmap(struct drm_gem_object *object, struct iosys_map *map)
{
	struct drm_gem_shmem_object *shmem = to_drm_gem_shmem_obj(object);
	size_t i;

	if (!object->import_attach && shmem->vmap_use_count == 1)
		for (i = 0; i < object->size >> PAGE_SHIFT; i++)
			page_folio(shmem->pages[i])->mapping = object->filp->f_mapping;

	drm_gem_shmem_object_vunmap(object, map);
}

static const struct drm_gem_object_funcs dpled_gem_funcs = {
	.free = drm_gem_shmem_object_free,
	.print_info = drm_gem_shmem_object_print_info,
	.pin = drm_gem_shmem_object_pin,
	.unpin = drm_gem_shmem_object_unpin,
	.get_sg_table = drm_gem_shmem_object_get_sg_table,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = dpled_gem_vunmap,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
};

struct drm_gem_object *dpled_gem_create_object(struct drm_device *drm, size_t size)
{
	struct drm_gem_shmem_object *shmem = kzalloc(sizeof(*shmem), GFP_KERNEL);

	if (!shmem)
		return ERR_PTR(-ENOMEM);
	shmem->base.funcs = &dpled_gem_funcs;

	return &shmem->base;
}

#endif
