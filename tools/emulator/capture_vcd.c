// SPDX-License-Identifier: GPL-2.0
/* Value change dumps, from PulseView, sigrok-cli, other analysers and simulators. */
#include <ctype.h>
#include <string.h>

#include "capture.h"

/* How far into a file its first keyword may be; sigrok-cli may print a line before it. */
#define TITLE_LIMIT	4096

struct vcd {
	struct emu_capture *capture;
	struct emu_text rest;
	struct emu_text ids[EMU_BIT_CLK + 1];
	double unit, time;
	uint32_t pins;
	bool changed;
};

static struct emu_text next_token(struct vcd *vcd)
{
	const char *at = vcd->rest.at, *end = at + vcd->rest.length, *start;

	for (; at < end && isspace((unsigned char)*at); at++)
		if (*at == '\n' || (*at == '\r' && (at + 1 == end || at[1] != '\n')))
			vcd->capture->line++;
	for (start = at; at < end && !isspace((unsigned char)*at);)
		at++;
	vcd->rest = (struct emu_text){ at, end - at };
	return (struct emu_text){ start, at - start };
}

/* Takes all up to the next $end. */
static int take_section(struct vcd *vcd, struct emu_text *body)
{
	size_t line = vcd->capture->line;
	struct emu_text token;

	body->at = vcd->rest.at;
	do {
		token = next_token(vcd);
		body->length = token.at - body->at;
		if (emu_text_is(token, "$end"))
			return 0;
	} while (token.length);
	vcd->capture->line = line;
	return emu_capture_fail(vcd->capture, "this section has no $end");
}

static bool same(struct emu_text a, struct emu_text b)
{
	return a.length == b.length && a.length && !memcmp(a.at, b.at, a.length);
}

static int read_timescale(struct vcd *vcd)
{
	struct emu_text body;
	int ret = take_section(vcd, &body);
	double count;

	if (ret)
		return ret;
	body = emu_text_trim(body);
	if (!emu_text_number(&body, &count) || count <= 0 || !emu_text_unit(body, "s"))
		return emu_capture_fail(vcd->capture, "$timescale must be a time such as 1 ns");
	vcd->unit = count * emu_text_unit(body, "s");
	return 0;
}

static int read_variable(struct vcd *vcd)
{
	struct emu_text size, id, name;
	uint32_t signal;
	int ret;

	next_token(vcd);
	size = next_token(vcd);
	id = next_token(vcd);
	ret = take_section(vcd, &name);
	if (ret)
		return ret;
	name = emu_text_trim(name);

	signal = emu_capture_signal(vcd->capture, name);
	/* A simulator lists one wire again in each scope that it passes through. */
	if (!signal || same(id, vcd->ids[__builtin_ctz(signal)]))
		return 0;
	if (!emu_text_is(size, "1"))
		return emu_capture_fail(vcd->capture, "\"%.*s\" must be one bit wide",
					emu_text_shown(name), name.at);
	vcd->ids[__builtin_ctz(signal)] = id;
	return emu_capture_claim(vcd->capture, signal, name);
}

static int read_header(struct vcd *vcd)
{
	struct emu_text token, body;
	int ret = 0;

	while (!ret) {
		token = next_token(vcd);
		if (!token.length)
			return emu_capture_fail(vcd->capture, "$enddefinitions is missing");
		if (emu_text_is(token, "$timescale"))
			ret = read_timescale(vcd);
		else if (emu_text_is(token, "$var"))
			ret = read_variable(vcd);
		else if (*token.at == '$')
			ret = take_section(vcd, &body);
		if (!ret && emu_text_is(token, "$enddefinitions"))
			return emu_capture_check_channels(vcd->capture);
	}
	return ret;
}

static int end_time_step(struct vcd *vcd)
{
	if (!vcd->changed)
		return 0;
	vcd->changed = false;
	return emu_capture_sample(vcd->capture, vcd->time * vcd->unit, vcd->pins);
}

static int read_time(struct vcd *vcd, struct emu_text token)
{
	struct emu_text digits = { token.at + 1, token.length - 1 };
	double time;
	int ret;

	if (!emu_text_number(&digits, &time) || digits.length || time < vcd->time)
		return emu_capture_fail(vcd->capture, "\"%.*s\" is not a time after the last one",
					emu_text_shown(token), token.at);
	if (time == vcd->time)
		return 0;
	ret = end_time_step(vcd);
	vcd->time = time;
	return ret;
}

/* Unknown and floating levels read as low. */
static void set_level(struct vcd *vcd, struct emu_text id, bool high)
{
	for (uint32_t found = vcd->capture->found; found; found &= found - 1) {
		unsigned int bit = __builtin_ctz(found);

		if (id.length && *id.at == *vcd->ids[bit].at && same(id, vcd->ids[bit]))
			vcd->pins = (vcd->pins & ~(1U << bit)) | (uint32_t)high << bit;
	}
	vcd->changed = true;
}

static int read_change(struct vcd *vcd, struct emu_text token)
{
	struct emu_text rest = { token.at + 1, token.length - 1 };

	switch (tolower((unsigned char)*token.at)) {
	case '#':
		return read_time(vcd, token);
	case '$':
		return emu_text_is(token, "$comment") ? take_section(vcd, &rest) : 0;
	case 'b':
	case 'r':
		set_level(vcd, next_token(vcd), token.at[token.length - 1] == '1');
		return 0;
	case '0':
	case '1':
	case 'x':
	case 'z':
		set_level(vcd, rest.length ? rest : next_token(vcd), *token.at == '1');
		return 0;
	}
	return emu_capture_fail(vcd->capture, "\"%.*s\" is neither a time nor a value change",
				emu_text_shown(token), token.at);
}

bool emu_is_vcd(struct emu_text text)
{
	static const char *const keywords[] = {
		"$date", "$version", "$comment", "$timescale", "$scope", "$var",
	};

	for (size_t i = 0; i < text.length && i < TITLE_LIMIT; i++) {
		for (size_t k = 0; text.at[i] == '$' && k < EMU_COUNT(keywords); k++) {
			struct emu_text rest = { text.at + i, text.length - i };

			if (emu_text_skip(&rest, keywords[k]))
				return true;
		}
	}
	return false;
}

int emu_read_vcd(struct emu_capture *capture, struct emu_text text)
{
	struct vcd vcd = { .capture = capture, .rest = text };
	int ret;

	capture->line = 1;
	ret = read_header(&vcd);
	while (!ret) {
		struct emu_text token = next_token(&vcd);

		if (!token.length)
			return end_time_step(&vcd);
		ret = read_change(&vcd, token);
	}
	return ret;
}
