// SPDX-License-Identifier: GPL-2.0
/* Value change dumps, from PulseView, sigrok-cli, other analysers and simulators. */
#include <ctype.h>
#include <string.h>

#include "formats.h"

/* How far into a file its first keyword may be; sigrok-cli may print a line before it. */
#define TITLE_LIMIT	4096

struct vcd {
	struct ctl_capture *capture;
	struct ctl_span rest;
	struct ctl_span ids[CTL_BIT_CLK + 1];
	double unit, time;
	uint32_t pins;
	bool changed;
};

static struct ctl_span next_token(struct vcd *vcd)
{
	const char *at = vcd->rest.at, *end = at + vcd->rest.length, *start;

	for (; at < end && isspace((unsigned char)*at); at++)
		if (*at == '\n' || (*at == '\r' && (at + 1 == end || at[1] != '\n')))
			vcd->capture->line++;
	for (start = at; at < end && !isspace((unsigned char)*at);)
		at++;
	vcd->rest = (struct ctl_span){ at, end - at };
	return (struct ctl_span){ start, at - start };
}

/* Takes all up to the next $end. */
static int take_section(struct vcd *vcd, struct ctl_span *body)
{
	size_t line = vcd->capture->line;
	struct ctl_span token;

	body->at = vcd->rest.at;
	do {
		token = next_token(vcd);
		body->length = token.at - body->at;
		if (ctl_span_is(token, "$end"))
			return 0;
	} while (token.length);
	vcd->capture->line = line;
	return ctl_capture_fail(vcd->capture, "this section has no $end");
}

static bool same(struct ctl_span a, struct ctl_span b)
{
	return a.length == b.length && a.length && !memcmp(a.at, b.at, a.length);
}

static int read_timescale(struct vcd *vcd)
{
	struct ctl_span body;
	int ret = take_section(vcd, &body);
	double count;

	if (ret)
		return ret;
	body = ctl_span_trim(body);
	if (!ctl_span_number(&body, &count) || count <= 0 || !ctl_span_unit(body, "s"))
		return ctl_capture_fail(vcd->capture, "$timescale must be a time such as 1 ns");
	vcd->unit = count * ctl_span_unit(body, "s");
	return 0;
}

static int read_variable(struct vcd *vcd)
{
	struct ctl_span size, id, name;
	uint32_t signal;
	int ret;

	next_token(vcd);
	size = next_token(vcd);
	id = next_token(vcd);
	ret = take_section(vcd, &name);
	if (ret)
		return ret;
	name = ctl_span_trim(name);

	signal = ctl_capture_signal(vcd->capture, name);
	/* A simulator lists one wire again in each scope that it passes through. */
	if (!signal || same(id, vcd->ids[__builtin_ctz(signal)]))
		return 0;
	if (!ctl_span_is(size, "1"))
		return ctl_capture_fail(vcd->capture, "\"%.*s\" must be one bit wide",
					ctl_span_shown(name), name.at);
	vcd->ids[__builtin_ctz(signal)] = id;
	return ctl_capture_claim(vcd->capture, signal, name);
}

static int read_header(struct vcd *vcd)
{
	struct ctl_span token, body;
	int ret = 0;

	while (!ret) {
		token = next_token(vcd);
		if (!token.length)
			return ctl_capture_fail(vcd->capture, "$enddefinitions is missing");
		if (ctl_span_is(token, "$timescale"))
			ret = read_timescale(vcd);
		else if (ctl_span_is(token, "$var"))
			ret = read_variable(vcd);
		else if (*token.at == '$')
			ret = take_section(vcd, &body);
		if (!ret && ctl_span_is(token, "$enddefinitions"))
			return ctl_capture_check_channels(vcd->capture);
	}
	return ret;
}

static int end_time_step(struct vcd *vcd)
{
	if (!vcd->changed)
		return 0;
	vcd->changed = false;
	return ctl_capture_sample(vcd->capture, vcd->time * vcd->unit, vcd->pins);
}

static int read_time(struct vcd *vcd, struct ctl_span token)
{
	struct ctl_span digits = { token.at + 1, token.length - 1 };
	double time;
	int ret;

	if (!ctl_span_number(&digits, &time) || digits.length || time < vcd->time)
		return ctl_capture_fail(vcd->capture, "\"%.*s\" is not a time after the last one",
					ctl_span_shown(token), token.at);
	if (time == vcd->time)
		return 0;
	ret = end_time_step(vcd);
	vcd->time = time;
	return ret;
}

/* Unknown and floating levels read as low. */
static void set_level(struct vcd *vcd, struct ctl_span id, bool high)
{
	for (uint32_t found = vcd->capture->found; found; found &= found - 1) {
		unsigned int bit = __builtin_ctz(found);

		if (id.length && *id.at == *vcd->ids[bit].at && same(id, vcd->ids[bit]))
			vcd->pins = (vcd->pins & ~(1U << bit)) | (uint32_t)high << bit;
	}
	vcd->changed = true;
}

static int read_change(struct vcd *vcd, struct ctl_span token)
{
	struct ctl_span rest = { token.at + 1, token.length - 1 };

	switch (tolower((unsigned char)*token.at)) {
	case '#':
		return read_time(vcd, token);
	case '$':
		return ctl_span_is(token, "$comment") ? take_section(vcd, &rest) : 0;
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
	return ctl_capture_fail(vcd->capture, "\"%.*s\" is neither a time nor a value change",
				ctl_span_shown(token), token.at);
}

bool ctl_is_vcd(struct ctl_span text)
{
	static const char *const keywords[] = {
		"$date", "$version", "$comment", "$timescale", "$scope", "$var",
	};

	for (size_t i = 0; i < text.length && i < TITLE_LIMIT; i++) {
		for (size_t k = 0; text.at[i] == '$' && k < ARRAY_SIZE(keywords); k++) {
			struct ctl_span rest = { text.at + i, text.length - i };

			if (ctl_span_skip(&rest, keywords[k]))
				return true;
		}
	}
	return false;
}

int ctl_read_vcd(struct ctl_capture *capture, struct ctl_span text)
{
	struct vcd vcd = { .capture = capture, .rest = text };
	int ret;

	capture->line = 1;
	ret = read_header(&vcd);
	while (!ret) {
		struct ctl_span token = next_token(&vcd);

		if (!token.length)
			return end_time_step(&vcd);
		ret = read_change(&vcd, token);
	}
	return ret;
}
