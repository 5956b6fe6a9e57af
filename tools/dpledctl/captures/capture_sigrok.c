// SPDX-License-Identifier: GPL-2.0
/*
 * sigrok's session files: a ZIP archive in which "metadata" names the channels,
 * and "logic-1-1", "logic-1-2" and so on hold a bit of each for every sample.
 */
#include <unistd.h>
#include <zip.h>

#include "formats.h"

#define MAX_METADATA	65536
#define MAX_UNIT_SIZE	(CTL_MAX_CHANNELS / 8)

struct session {
	struct ctl_capture *capture;
	zip_t *zip;
	char data_name[64];
	unsigned int unit_size;		/* bytes in a sample */
	unsigned int last_channel;	/* that carries a signal, from 0 */
	/* The signals that each value of each byte of a sample sets. */
	uint32_t signals[MAX_UNIT_SIZE][256];

	/* A sample may be split between two members. */
	unsigned int bytes_in;
	uint32_t pins;
	uint64_t samples;
};

static int damaged(struct session *session, const char *name, zip_error_t *why)
{
	return dpled_fail(session->capture->error, -EINVAL, "%s in the archive: %s", name,
			  zip_error_strerror(why));
}

static bool whole_number(struct ctl_span text, unsigned int most, unsigned int *number)
{
	double value;

	if (!ctl_span_number(&text, &value) || text.length || value < 1 || value > most)
		return false;
	*number = value;

	return *number == value;
}

static int read_channel(struct session *session, unsigned int channel, struct ctl_span name)
{
	uint32_t signal = ctl_capture_signal(session->capture, name);

	if (signal)
		session->last_channel = max(session->last_channel, channel);
	for (unsigned int value = 0; value < 256; value++)
		if (value >> channel % 8 & 1)
			session->signals[channel / 8][value] |= signal;

	return ctl_capture_claim(session->capture, signal, name);
}

static int read_key(struct session *session, struct ctl_span key, struct ctl_span value)
{
	unsigned int number;

	if (ctl_span_is(key, "samplerate"))
		session->capture->sample_hz = ctl_span_rate(value);
	else if (ctl_span_is(key, "capturefile"))
		snprintf(session->data_name, sizeof(session->data_name), "%.*s",
			 ctl_span_shown(value), value.at);
	else if (ctl_span_is(key, "unitsize"))
		whole_number(value, MAX_UNIT_SIZE, &session->unit_size);
	else if (ctl_span_skip(&key, "probe") && whole_number(key, CTL_MAX_CHANNELS, &number))
		return read_channel(session, number - 1, value);

	return 0;
}

static int read_metadata(struct session *session)
{
	struct ctl_capture *capture = session->capture;
	zip_file_t *file = zip_fopen(session->zip, "metadata", 0);
	char text[MAX_METADATA];
	struct ctl_span rest;
	zip_int64_t length;
	int ret;

	if (!file)
		return dpled_fail(capture->error, -EINVAL,
				  "this archive is no sigrok session; export the capture as VCD or CSV");
	length = zip_fread(file, text, sizeof(text));
	ret = length < 0 ? damaged(session, "metadata", zip_file_get_error(file)) : 0;
	zip_fclose(file);

	for (rest = (struct ctl_span){ text, length }; !ret && rest.length;) {
		struct ctl_span line = ctl_span_line(&rest), key = ctl_span_cut(&line, '=');

		if (ctl_span_is(key, "[device 2]"))
			break;
		ret = read_key(session, key, ctl_span_trim(line));
	}
	ret = ret ?: ctl_capture_check_channels(capture);
	if (!ret && session->last_channel >= 8 * session->unit_size)
		return ctl_capture_fail(capture, "the unitsize does not hold channel %u",
					session->last_channel + 1);

	return ret;
}

static int take_byte(struct session *session, uint8_t byte)
{
	struct ctl_capture *capture = session->capture;
	uint32_t pins = session->pins | session->signals[session->bytes_in][byte];
	double seconds;

	if (++session->bytes_in < session->unit_size) {
		session->pins = pins;
		return 0;
	}
	seconds = capture->sample_hz ? session->samples / capture->sample_hz : 0;
	session->samples++;
	session->bytes_in = 0;
	session->pins = 0;

	return ctl_capture_sample(capture, seconds, pins);
}

static int read_member(struct session *session, const char *name)
{
	zip_file_t *file = zip_fopen(session->zip, name, 0);
	uint8_t bytes[65536];
	zip_int64_t length;
	int ret = 0;

	if (!file)
		return damaged(session, name, zip_get_error(session->zip));

	do {
		length = zip_fread(file, bytes, sizeof(bytes));
		for (zip_int64_t i = 0; i < length && !ret; i++)
			ret = take_byte(session, bytes[i]);
	} while (length > 0 && !ret);
	if (length < 0)
		ret = damaged(session, name, zip_file_get_error(file));
	zip_fclose(file);

	return ret;
}

static int read_members(struct session *session)
{
	char name[sizeof(session->data_name) + 16];
	int ret = 0;

	/* The format's first version has one member, without a number. */
	if (zip_name_locate(session->zip, session->data_name, 0) >= 0)
		return read_member(session, session->data_name);

	for (unsigned int number = 1; !ret; number++) {
		snprintf(name, sizeof(name), "%s-%u", session->data_name, number);
		if (number > 1 && zip_name_locate(session->zip, name, 0) < 0)
			break;
		ret = read_member(session, name);
	}

	return ret;
}

int ctl_read_sigrok(struct ctl_capture *capture)
{
	struct session session = { .capture = capture, .data_name = "logic-1" };
	int fd = ctl_input_seekable(capture->input, capture->error), ret;

	if (fd < 0)
		return fd;
	session.zip = zip_fdopen(fd, 0, NULL);
	if (!session.zip) {
		close(fd);
		return dpled_fail(capture->error, -EINVAL,
				  "this is no sigrok session, or one that is cut short");
	}

	ret = read_metadata(&session) ?: read_members(&session);
	zip_discard(session.zip);

	return ret;
}
