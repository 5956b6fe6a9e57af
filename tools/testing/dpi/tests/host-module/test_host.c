// SPDX-License-Identifier: GPL-2.0
/*
 * A DPI host for what PL111 cannot show. It shares its DRM device with a
 * monitor that has a console, makes the DPI connector itself, rounds its pixel
 * clock in silence, and records every frame that its DPI pins carry.
 *
 * With "test,like-pi4" it leaves the connector to the bridge, and hands out
 * FIFOs as vc4 does there: a CRTC gets the first that was free before the commit,
 * and the second CRTC can use only FIFO 0.
 *
 * With "test,dpi-only" it has no monitor, and also leaves the connector to the bridge.
 */

#include <linux/dma-mapping.h>
#include <linux/hrtimer.h>
#include <linux/io.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_fb_dma_helper.h>
#include <drm/drm_fbdev_dma.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_dma_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "../../tape.h"

enum { HOST_MONITOR, HOST_DPI, HOST_OUTPUTS };

struct host_pipe {
	struct drm_crtc crtc;
	struct drm_plane plane;
	struct hrtimer timer;
	struct drm_display_mode mode;
	u32 rate;
	u64 period_ns;
	ktime_t frame_start;
	bool on_dpi;
	/* The commit that stops it has begun. */
	bool stopping;
	/* Guarded by the device's event lock. */
	const u32 *next;
	const u32 *playing;
};

struct host {
	struct drm_device drm;
	struct host_pipe pipes[HOST_OUTPUTS];
	struct drm_encoder encoders[HOST_OUTPUTS];
	struct drm_connector connectors[HOST_OUTPUTS];
	struct drm_bridge *bridge;
	bool like_pi4;
	bool dpi_only;
	bool makes_connector;
	bool monitor_has_fifo0;
	struct tape *tape;
	size_t tape_size;
	struct tape_frame *last;
};

#define to_host(device)		container_of(device, struct host, drm)
#define to_pipe(base)		container_of(base, struct host_pipe, crtc)

static unsigned int flips;
module_param(flips, uint, 0600);
MODULE_PARM_DESC(flips, "Counts the changes of buffer on the DPI pins");

/* This stands for DMA. Under KASAN, memcmp() would take longer than the frame. */
static noinline __no_sanitize_address bool host_tape_matches(const struct tape_frame *frame,
							     const u32 *pixels, bool or_cleared)
{
	const u32 *taped = frame->pixels, *end = taped + frame->width * frame->height;

	while (taped < end)
		if (*taped++ != *pixels++ && !(or_cleared && !pixels[-1]))
			return false;

	return true;
}

static void host_tape_begin(struct host *host, struct host_pipe *pipe)
{
	const struct drm_display_mode *mode = &pipe->mode;
	struct tape_frame head = {
		.width = mode->hdisplay,
		.height = mode->vdisplay,
		.hblank = mode->htotal - mode->hdisplay,
		.vblank = mode->vtotal - mode->vdisplay,
		.rate = pipe->rate,
	};
	struct tape *tape = host->tape;

	pipe->playing = pipe->next;
	if (!pipe->on_dpi || (host->last && host_tape_matches(host->last, pipe->playing, false)))
		return;

	if (sizeof(*tape) + tape->bytes + tape_frame_bytes(&head) > host->tape_size)
		*tape = (struct tape){ .laps = tape->laps + 1, .last_lap_bytes = tape->bytes };

	host->last = (void *)(tape + 1) + tape->bytes;
	*host->last = head;
	memcpy(host->last->pixels, pipe->playing, tape_frame_bytes(&head) - sizeof(head));
	tape->bytes += tape_frame_bytes(&head);
}

static enum hrtimer_restart host_frame_end(struct hrtimer *timer)
{
	struct host_pipe *pipe = container_of(timer, struct host_pipe, timer);
	struct host *host = to_host(pipe->crtc.dev);

	spin_lock(&host->drm.event_lock);
	if (pipe->on_dpi) {
		host->last->plays++;
		/* The display clears the buffer when it hears that the CRTC is being taken. */
		host->last->torn |= !host_tape_matches(host->last, pipe->playing,
						       READ_ONCE(pipe->stopping));
		flips += pipe->next != pipe->playing;
	}
	if (pipe->next != pipe->playing)
		host_tape_begin(host, pipe);
	WRITE_ONCE(pipe->frame_start, hrtimer_get_expires(timer));
	spin_unlock(&host->drm.event_lock);

	hrtimer_forward_now(timer, pipe->period_ns);
	drm_crtc_handle_vblank(&pipe->crtc);

	return HRTIMER_RESTART;
}

static void host_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct host *host = to_host(crtc->dev);
	struct host_pipe *pipe = to_pipe(crtc);
	u32 divider;

	pipe->stopping = false;
	pipe->mode = crtc->state->adjusted_mode;
	divider = DIV_ROUND_UP(TAPE_PARENT_CLOCK_HZ, pipe->mode.clock * 1000);
	pipe->rate = TAPE_PARENT_CLOCK_HZ / divider;
	pipe->period_ns = div_u64((u64)pipe->mode.htotal * pipe->mode.vtotal * NSEC_PER_SEC,
				  pipe->rate);
	pipe->on_dpi = crtc->state->encoder_mask & drm_encoder_mask(&host->encoders[HOST_DPI]);

	spin_lock_irq(&host->drm.event_lock);
	host_tape_begin(host, pipe);
	pipe->frame_start = ktime_get();
	spin_unlock_irq(&host->drm.event_lock);

	hrtimer_start(&pipe->timer, pipe->frame_start + pipe->period_ns, HRTIMER_MODE_ABS);
	drm_crtc_vblank_on(crtc);
}

static void host_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct host *host = to_host(crtc->dev);
	struct host_pipe *pipe = to_pipe(crtc);
	u64 lines;

	hrtimer_cancel(&pipe->timer);
	drm_crtc_vblank_off(crtc);

	if (pipe->on_dpi) {
		lines = div64_u64((ktime_get() - pipe->frame_start) * pipe->mode.vtotal,
				  pipe->period_ns);
		host->last->cut_lines = min_t(u64, lines, pipe->mode.vdisplay);
		host->last->stopped = true;
		host->last->drained = !memchr_inv(pipe->playing, 0, tape_frame_bytes(host->last) -
							       sizeof(*host->last));
		host->last = NULL;
	}
}

static int host_crtc_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct host *host = to_host(crtc->dev);

	if (host->like_pi4 && host->monitor_has_fifo0 && crtc->index == HOST_DPI && new->enable)
		return -EINVAL;

	return new->active ? drm_atomic_helper_check_crtc_primary_plane(new) : 0;
}

static void host_crtc_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_framebuffer *fb = crtc->primary->state->fb;
	struct drm_pending_vblank_event *event = crtc->state->event;
	bool waits = event && !drm_atomic_crtc_needs_modeset(crtc->state) && crtc->state->active &&
		     !drm_crtc_vblank_get(crtc);

	spin_lock_irq(&crtc->dev->event_lock);
	if (fb)
		to_pipe(crtc)->next = drm_fb_dma_get_gem_obj(fb, 0)->vaddr;
	if (waits)
		drm_crtc_arm_vblank_event(crtc, event);
	else if (event)
		drm_crtc_send_vblank_event(crtc, event);
	crtc->state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

static int host_enable_vblank(struct drm_crtc *crtc)
{
	return 0;
}

static void host_disable_vblank(struct drm_crtc *crtc)
{
}

static bool host_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
				      bool in_vblank_irq)
{
	*time = READ_ONCE(to_pipe(crtc)->frame_start);

	return true;
}

static const struct drm_crtc_helper_funcs host_crtc_helper_funcs = {
	.atomic_check = host_crtc_check,
	.atomic_flush = host_crtc_flush,
	.atomic_enable = host_crtc_enable,
	.atomic_disable = host_crtc_disable,
};

static const struct drm_crtc_funcs host_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = host_enable_vblank,
	.disable_vblank = host_disable_vblank,
	.get_vblank_timestamp = host_get_vblank_timestamp,
};

static void host_plane_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
}

static const struct drm_plane_helper_funcs host_plane_helper_funcs = {
	.atomic_update = host_plane_update,
};

static const struct drm_plane_funcs host_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

static enum drm_connector_status host_connector_detect(struct drm_connector *connector, bool force)
{
	if (connector->index == HOST_DPI)
		return drm_bridge_detect(to_host(connector->dev)->bridge);

	return connector_status_connected;
}

static int host_connector_get_modes(struct drm_connector *connector)
{
	if (connector->index == HOST_DPI)
		return drm_bridge_get_modes(to_host(connector->dev)->bridge, connector);

	return drm_add_modes_noedid(connector, 640, 480);
}

static const struct drm_connector_helper_funcs host_connector_helper_funcs = {
	.get_modes = host_connector_get_modes,
};

static const struct drm_connector_funcs host_connector_funcs = {
	.detect = host_connector_detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_encoder_funcs host_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static bool host_will_be_enabled(struct drm_atomic_state *state, struct drm_crtc *crtc)
{
	return (drm_atomic_get_new_crtc_state(state, crtc) ?: crtc->state)->enable;
}

static int host_commit(struct drm_device *drm, struct drm_atomic_state *state, bool nonblock)
{
	struct host *host = to_host(drm);
	struct drm_crtc *monitor = &host->pipes[HOST_MONITOR].crtc;
	struct drm_crtc *dpi = &host->pipes[HOST_DPI].crtc;

	if (!host->like_pi4 || !host_will_be_enabled(state, monitor))
		host->monitor_has_fifo0 = false;
	else if (!monitor->state->enable)
		host->monitor_has_fifo0 = !dpi->state->enable && !host_will_be_enabled(state, dpi);

	return drm_atomic_helper_commit(drm, state, nonblock);
}

static void host_commit_tail(struct drm_atomic_state *state)
{
	struct drm_crtc_state *new;
	struct drm_crtc *crtc;
	int i;

	for_each_new_crtc_in_state(state, crtc, new, i)
		WRITE_ONCE(to_pipe(crtc)->stopping, drm_atomic_crtc_needs_modeset(new));
	drm_atomic_helper_commit_tail(state);
}

static const struct drm_mode_config_helper_funcs host_mode_config_helper_funcs = {
	.atomic_commit_tail = host_commit_tail,
};

static const struct drm_mode_config_funcs host_mode_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = host_commit,
};

static unsigned int fail_buffer;
module_param(fail_buffer, uint, 0600);
MODULE_PARM_DESC(fail_buffer, "Counts down with each dumb buffer; the one that finds 1 fails");

static int host_dumb_create(struct drm_file *file, struct drm_device *drm,
			    struct drm_mode_create_dumb *args)
{
	if (fail_buffer && !--fail_buffer)
		return -ENOMEM;

	return drm_gem_dma_dumb_create(file, drm, args);
}

DEFINE_DRM_GEM_DMA_FOPS(host_fops);

static const struct drm_driver host_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	.fops = &host_fops,
	.name = "test-host",
	.desc = "DPI host for tests",
	.date = "0",
	DRM_GEM_DMA_DRIVER_OPS_WITH_DUMB_CREATE(host_dumb_create),
};

/* The monitor can take either CRTC, and the DPI port only the last. */
static int host_add_output(struct host *host, unsigned int output)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888 };
	struct drm_connector *connector = &host->connectors[output];
	struct drm_encoder *encoder = &host->encoders[output];
	struct host_pipe *pipe = &host->pipes[output];
	struct drm_device *drm = &host->drm;
	bool dpi = output == HOST_DPI;
	int ret;

	hrtimer_init(&pipe->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	pipe->timer.function = host_frame_end;
	drm_plane_helper_add(&pipe->plane, &host_plane_helper_funcs);
	drm_crtc_helper_add(&pipe->crtc, &host_crtc_helper_funcs);
	drm_connector_helper_add(connector, &host_connector_helper_funcs);
	encoder->possible_crtcs = dpi ? BIT(drm->mode_config.num_crtc) : BIT(0) | BIT(1);

	ret = drm_universal_plane_init(drm, &pipe->plane, 0, &host_plane_funcs, formats,
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL) ?:
	      drm_crtc_init_with_planes(drm, &pipe->crtc, &pipe->plane, NULL, &host_crtc_funcs,
					NULL) ?:
	      drm_encoder_init(drm, encoder, &host_encoder_funcs,
			       dpi ? DRM_MODE_ENCODER_DPI : DRM_MODE_ENCODER_VIRTUAL, NULL);
	if (ret || (dpi && !host->makes_connector))
		return ret;

	return drm_connector_init(drm, connector, &host_connector_funcs,
				  dpi ? DRM_MODE_CONNECTOR_DPI : DRM_MODE_CONNECTOR_VIRTUAL) ?:
	       drm_connector_attach_encoder(connector, encoder);
}

/* The tape is outside the kernel's memory, and runs on across a reload of this module. */
static int host_map_tape(struct host *host, struct platform_device *pdev)
{
	struct resource *memory = platform_get_resource(pdev, IORESOURCE_MEM, 0);

	if (!memory)
		return -EINVAL;

	host->tape_size = resource_size(memory);
	host->tape = devm_memremap(&pdev->dev, memory->start, host->tape_size, MEMREMAP_WB);

	return PTR_ERR_OR_ZERO(host->tape);
}

static int host_probe(struct platform_device *pdev)
{
	struct drm_bridge *bridge = devm_drm_of_get_bridge(&pdev->dev, pdev->dev.of_node, 0, 0);
	struct drm_device *drm;
	struct host *host;
	int ret;

	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	host = devm_drm_dev_alloc(&pdev->dev, &host_drm_driver, struct host, drm);
	if (IS_ERR(host))
		return PTR_ERR(host);

	drm = &host->drm;
	host->bridge = bridge;
	host->like_pi4 = device_property_read_bool(&pdev->dev, "test,like-pi4");
	host->dpi_only = device_property_read_bool(&pdev->dev, "test,dpi-only");
	host->makes_connector = !host->like_pi4 && !host->dpi_only;
	platform_set_drvdata(pdev, host);
	ret = host_map_tape(host, pdev) ?: drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.max_width = 640;
	drm->mode_config.max_height = 480;
	drm->mode_config.funcs = &host_mode_config_funcs;
	drm->mode_config.helper_private = &host_mode_config_helper_funcs;
	ret = host->dpi_only ? 0 : host_add_output(host, HOST_MONITOR);
	ret = ret ?: host_add_output(host, HOST_DPI) ?:
	      drm_bridge_attach(&host->encoders[HOST_DPI], bridge, NULL,
				host->makes_connector ? DRM_BRIDGE_ATTACH_NO_CONNECTOR : 0) ?:
	      drm_vblank_init(drm, drm->mode_config.num_crtc);
	if (ret)
		return ret;

	drm_mode_config_reset(drm);
	ret = drm_dev_register(drm, 0);
	if (!ret && !host->dpi_only)
		drm_fbdev_dma_setup(drm, 32);

	return ret;
}

static void host_remove(struct platform_device *pdev)
{
	struct host *host = platform_get_drvdata(pdev);

	drm_dev_unplug(&host->drm);
	drm_atomic_helper_shutdown(&host->drm);
}

static void host_shutdown(struct platform_device *pdev)
{
	struct host *host = platform_get_drvdata(pdev);

	drm_atomic_helper_shutdown(&host->drm);
}

static int host_suspend(struct device *dev)
{
	struct host *host = dev_get_drvdata(dev);

	return drm_mode_config_helper_suspend(&host->drm);
}

static int host_resume(struct device *dev)
{
	struct host *host = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(&host->drm);
}

static DEFINE_SIMPLE_DEV_PM_OPS(host_pm_ops, host_suspend, host_resume);

static const struct of_device_id host_of_match[] = {
	{ .compatible = "test,dpi-host" },
	{ }
};

static struct platform_driver host_driver = {
	.driver = {
		.name = "test-host",
		.of_match_table = host_of_match,
		.pm = pm_sleep_ptr(&host_pm_ops),
	},
	.probe = host_probe,
	.remove = host_remove,
	.shutdown = host_shutdown,
};
module_platform_driver(host_driver);

static int host_settle(const char *value, const struct kernel_param *param)
{
	wait_for_device_probe();

	return 0;
}

module_param_call(settle, host_settle, NULL, NULL, 0200);
MODULE_PARM_DESC(settle, "A write returns when the display's probe has ended, well or badly");

MODULE_DESCRIPTION("DPI host for dpled's tests");
MODULE_LICENSE("GPL");
