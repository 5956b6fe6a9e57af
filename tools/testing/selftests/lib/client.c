// SPDX-License-Identifier: GPL-2.0

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "client.h"

void rig_client_open(struct rig_client *client, const struct rig *rig)
{
	drmModeConnector *connector;
	drmModePlaneRes *planes;
	drmModeRes *resources;

	*client = (struct rig_client){ .fd = open(rig_path(rig, "card"), O_RDWR | O_CLOEXEC) };
	if (client->fd < 0 || drmSetClientCap(client->fd, DRM_CLIENT_CAP_ATOMIC, 1))
		rig_die("cannot open the card: %m");

	resources = drmModeGetResources(client->fd);
	planes = drmModeGetPlaneResources(client->fd);
	connector = resources ? drmModeGetConnector(client->fd, resources->connectors[0]) : NULL;
	if (!planes || !connector || connector->count_modes != 1)
		rig_die("the card has no connector with one mode");

	client->connector = connector->connector_id;
	client->crtc = resources->crtcs[0];
	client->plane = planes->planes[0];
	client->mode = connector->modes[0];
	drmModeFreeConnector(connector);
	drmModeFreePlaneResources(planes);
	drmModeFreeResources(resources);
}

void rig_client_close(struct rig_client *client)
{
	if (client->fd > 0)
		close(client->fd);
	client->fd = -1;
}

int rig_client_show(struct rig_client *client, const struct rig_buffer *buffer)
{
	return drmModeSetCrtc(client->fd, client->crtc, buffer->id, 0, 0, &client->connector, 1,
			      &client->mode);
}

int rig_client_queue(struct rig_client *client, const struct rig_buffer *buffer)
{
	return drmModePageFlip(client->fd, client->crtc, buffer->id, DRM_MODE_PAGE_FLIP_EVENT,
			       NULL);
}

int rig_client_finish(struct rig_client *client)
{
	struct pollfd card = { .fd = client->fd, .events = POLLIN };
	struct drm_event_vblank event;

	if (poll(&card, 1, RIG_PATIENCE_MS) != 1)
		return -ETIMEDOUT;
	if (read(client->fd, &event, sizeof(event)) != sizeof(event) ||
	    event.base.type != DRM_EVENT_FLIP_COMPLETE)
		return -EPROTO;

	client->flips++;
	client->sequence = event.sequence;
	client->time_ns = (u64)event.tv_sec * NSEC_PER_SEC + event.tv_usec * NSEC_PER_USEC;

	return 0;
}

int rig_client_flip(struct rig_client *client, const struct rig_buffer *buffer)
{
	return rig_client_queue(client, buffer) ?: rig_client_finish(client);
}

u32 rig_client_property(struct rig_client *client, u32 object, const char *name)
{
	drmModeObjectProperties *all;
	u32 id = 0, i;

	all = drmModeObjectGetProperties(client->fd, object, DRM_MODE_OBJECT_ANY);
	for (i = 0; all && i < all->count_props && !id; i++) {
		drmModePropertyRes *property = drmModeGetProperty(client->fd, all->props[i]);

		if (property && !strcmp(property->name, name))
			id = property->prop_id;
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(all);
	if (!id)
		rig_die("there is no property %s", name);

	return id;
}

int rig_client_dpms(struct rig_client *client, bool on)
{
	return drmModeConnectorSetProperty(client->fd, client->connector,
					   rig_client_property(client, client->connector, "DPMS"),
					   on ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF);
}

int rig_client_set(struct rig_client *client, u32 object, const char *name, u64 value)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int ret;

	drmModeAtomicAddProperty(request, object, rig_client_property(client, object, name), value);
	ret = drmModeAtomicCommit(client->fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
	drmModeAtomicFree(request);

	return ret;
}

bool rig_show_noise(struct rig *rig, struct rig_client *client, struct rig_buffer *buffer, u32 seed)
{
	int ret;

	rig_client_open(client, rig);
	rig_buffer_create(buffer, client, DRM_FORMAT_XRGB8888);
	rig_buffer_noise(buffer, seed);
	ret = rig_client_show(client, buffer);
	if (ret)
		return rig_complain("cannot set the mode: %s", strerror(-ret));

	return rig_wait_buffer(rig, buffer);
}

static void *rig_flipper_run(void *data)
{
	struct rig_flipper *flipper = data;
	struct rig_client *client = &flipper->client;

	/*
	 * This goes on after an unplug. A thread that ends unmaps its stack, and UML
	 * takes no lock for a TLB flush that overlaps with the unplug's own.
	 */
	while (!flipper->stop && !flipper->missed) {
		flipper->error = rig_client_queue(client, &flipper->buffers[client->flips % 2]);
		if (flipper->error)
			usleep(2000);
		else if (rig_client_finish(client))
			flipper->missed = true;
	}

	return NULL;
}

void rig_flipper_start(struct rig_flipper *flipper, const struct rig *rig)
{
	u32 i;

	memset(flipper, 0, sizeof(*flipper));
	rig_client_open(&flipper->client, rig);
	for (i = 0; i < ARRAY_SIZE(flipper->buffers); i++) {
		rig_buffer_create(&flipper->buffers[i], &flipper->client, DRM_FORMAT_XRGB8888);
		rig_buffer_noise(&flipper->buffers[i], 100 + i);
	}

	/* The console has set the mode, with a buffer of the same format. */
	if (rig_client_flip(&flipper->client, &flipper->buffers[0]) ||
	    pthread_create(&flipper->thread, NULL, rig_flipper_run, flipper))
		rig_die("cannot start flipping: %m");
}

bool rig_flipper_stop(struct rig_flipper *flipper)
{
	flipper->stop = true;
	pthread_join(flipper->thread, NULL);
	if (flipper->missed)
		return rig_complain("a flip had no event");
	rig_client_flip(&flipper->client, &flipper->buffers[0]);

	return true;
}

void rig_flipper_close(struct rig_flipper *flipper)
{
	rig_buffer_unmap(&flipper->buffers[0]);
	rig_buffer_unmap(&flipper->buffers[1]);
	rig_client_close(&flipper->client);
}
