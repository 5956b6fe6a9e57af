// SPDX-License-Identifier: GPL-2.0
/* What the helpers' fbdev emulation needs to serve as a display for video. */

#include <linux/fb.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include <drm/drm_client.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_gem_shmem_helper.h>

#include "kms.h"

void dpled_fbdev_start(struct dpled_display *display)
{
	struct drm_fb_helper *helper;
	struct fb_info *info;

	dpled_fbdev_setup(&display->drm);
	helper = display->drm.fb_helper;
	info = helper ? dpled_fb_helper_info(helper) : NULL;
	if (!info)
		return;

	if (info->fbdefio) {
		/* Pairs with dpled_fbdev_vblank(), as frames may be going out already. */
		smp_store_release(&display->fbdev_flush, dpled_fbdev_flush_work(info));
	}

	/* Unless the console is on it, nothing else sets the mode, and writes would not show. */
	drm_client_modeset_commit(&helper->client);
}

/*
 * Left alone, mapped memory is flushed 20 times a second, which is no video. A
 * shorter delay will not do: one tick can be longer than a frame, and with none
 * the flush takes a page back before the write that faulted on it is retried.
 */
void dpled_fbdev_vblank(struct dpled_display *display)
{
	/* Pairs with dpled_fbdev_start(). */
	struct delayed_work *flush = smp_load_acquire(&display->fbdev_flush);
	int idx;

	/* fbdev lasts until the device is unplugged. */
	if (!flush || !drm_dev_enter(&display->drm, &idx))
		return;
	if (delayed_work_pending(flush))
		mod_delayed_work(system_wq, flush, 0);
	drm_dev_exit(idx);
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
			dpled_page_restore_owner(shmem->pages[i], object->filp);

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
