// SPDX-License-Identifier: GPL-2.0

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "file.h"
#include "virt_reader.h"

/* System calls are dear in UML, so one read takes a whole frame or more. */
#define DPLED_VIRT_READ_BYTES	(16 * DPLED_VIRT_MAX_RECORD)

int dpled_virt_reader_open(struct dpled_virt_reader *reader, const char *path,
			   struct dpled_error *err)
{
	*reader = (struct dpled_virt_reader){ .fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) };
	if (reader->fd < 0)
		return dpled_fail_errno(err, path);

	reader->buffer = malloc(DPLED_VIRT_READ_BYTES);
	if (reader->buffer)
		return 0;
	close(reader->fd);

	return dpled_fail(err, -ENOMEM, "out of memory");
}

void dpled_virt_reader_close(struct dpled_virt_reader *reader)
{
	if (reader->buffer)
		close(reader->fd);
	free(reader->buffer);
	reader->buffer = NULL;
}

static bool dpled_virt_reader_fill(struct dpled_virt_reader *reader, int timeout_ms)
{
	struct pollfd wait = { .fd = reader->fd, .events = POLLIN };
	ssize_t length;

	if (timeout_ms && poll(&wait, 1, timeout_ms) <= 0)
		return false;

	length = read(reader->fd, reader->buffer, DPLED_VIRT_READ_BYTES);
	reader->ended = !length || (length < 0 && errno != EAGAIN && errno != EINTR);
	reader->length = length > 0 ? length : 0;
	reader->at = 0;

	return length > 0;
}

const struct dpled_virt_record *dpled_virt_reader_next(struct dpled_virt_reader *reader,
						       int timeout_ms)
{
	const struct dpled_virt_record *record;

	if (reader->at == reader->length && !dpled_virt_reader_fill(reader, timeout_ms))
		return NULL;

	record = (const void *)(reader->buffer + reader->at);
	reader->at += DPLED_VIRT_RECORD_SIZE(record->length);

	return record;
}

void dpled_virt_reader_skip(struct dpled_virt_reader *reader)
{
	struct dpled_virt_record lost = { .type = DPLED_VIRT_LOST };

	ioctl(reader->fd, DPLED_VIRT_SKIP);

	/* The kernel does not know of the records that are dropped here. */
	if (reader->at < reader->length) {
		memcpy(reader->buffer, &lost, sizeof(lost));
		reader->length = sizeof(lost);
		reader->at = 0;
	}
}

int dpled_virt_panel_init(struct dpled_virt_panel *panel, const struct dpled_desc *desc,
			  bool lenient, struct dpled_error *err)
{
	struct emu_error why;

	memset(panel, 0, sizeof(*panel));
	if (desc->is_dpi)
		return dpled_fail(err, -EINVAL, "the panel is on DPI; allowed: one on SPI");

	dpled_wiring_init(&panel->wiring, &desc->panel, &desc->wire);
	panel->wiring.config.lenient = lenient;
	panel->wiring.config.levels = desc->plan.levels;
	panel->wiring.spi.lanes = desc->bus.lanes;
	panel->emu = emu_create(&panel->wiring.config, &why);
	if (panel->emu)
		panel->spi = emu_spi_create(panel->emu, &panel->wiring.spi, &why);
	if (panel->spi)
		return 0;
	dpled_virt_panel_fini(panel);

	return dpled_fail(err, -EINVAL, "%s", why.text);
}

void dpled_virt_panel_fini(struct dpled_virt_panel *panel)
{
	emu_spi_destroy(panel->spi);
	if (panel->emu)
		emu_destroy(panel->emu);
	panel->spi = NULL;
	panel->emu = NULL;
}

static void dpled_virt_panel_send(struct dpled_virt_panel *panel,
				  const struct dpled_virt_record *record)
{
	u32 word_bits = panel->wiring.spi.word_bits;
	u32 clock_bits = word_bits * (panel->wiring.config.word_per_edge ? 2 : 1);

	if (record->speed_hz != panel->speed_hz)
		emu_set_dclk(panel->emu, (u64)record->speed_hz * record->lanes / clock_bits);
	panel->speed_hz = record->speed_hz;

	/* Where a controller breaks off is not the sender's doing, so it is not judged. */
	if (record->flags & DPLED_VIRT_FAILED) {
		emu_spi_write(panel->spi, record + 1, rounddown(record->length, clock_bits / 8));
		emu_resync(panel->emu);
		return;
	}

	emu_spi_write(panel->spi, record + 1, record->length);
	if (record->flags & DPLED_VIRT_DESELECT)
		emu_spi_deselect(panel->spi);
	else if (record->flags & DPLED_VIRT_TRANSFER_END)
		emu_pause(panel->emu);
}

void dpled_virt_panel_play(struct dpled_virt_panel *panel, const struct dpled_virt_record *record)
{
	switch (record->type) {
	case DPLED_VIRT_DATA:
		dpled_virt_panel_send(panel, record);
		break;
	case DPLED_VIRT_LOST:
		emu_resync(panel->emu);
		break;
	case DPLED_VIRT_SUPPLY:
		if (!(record->flags & DPLED_VIRT_ON)) {
			emu_stop(panel->emu);
			emu_power_loss(panel->emu);
		}
		break;
	case DPLED_VIRT_POWER_LOSS:
		emu_power_loss(panel->emu);
		break;
	}
}
