// SPDX-License-Identifier: GPL-2.0
/* Value change dumps, from PulseView, sigrok-cli, other analysers and simulators. */
#include <ctype.h>
#include <string.h>

#include "formats.h"

/* How far into a file its first keyword may be; sigrok-cli may print a line before it. */
#define TITLE_LIMIT	4096
#define MAX_ID		32

struct vcd {
	struct ctl_capture *capture;
	struct ctl_span ids[CTL_BIT_CLK + 1];
	char id_text[CTL_BIT_CLK + 1][MAX_ID];
	double unit, time;
	uint32_t pins;
	bool changed;
};

static void skip_space(struct vcd *vcd)
{
	struct ctl_span *rest = &vcd->capture->input->text;

	for (; rest->length && isspace((unsigned char)*rest->at); ctl_span_advance(rest, 1))
		vcd->capture->line += *rest->at == '\n';
}

/* Stays in the text at hand, so that earlier tokens remain valid. */
static struct ctl_span next_token(struct vcd *vcd)
{
	struct ctl_span *rest = &vcd->capture->input->text, token;

	skip_space(vcd);
	token = (struct ctl_span){ rest->at, 0 };
	while (token.length < rest->length && !isspace((unsigned char)token.at[token.length]))
		token.length++;
	ctl_span_advance(rest, token.length);
	return token;
}

/* The first token of a declaration or a change, all of which is then at hand. */
static int first_token(struct vcd *vcd, struct ctl_span *token)
{
	struct ctl_input *input = vcd->capture->input;

	do {
		int ret;

		skip_space(vcd);
		ret = ctl_input_more_text(input, vcd->capture->error);
		if (ret)
			return ret;
	} while (input->text.length && isspace((unsigned char)*input->text.at));

	*token = next_token(vcd);
	return 0;
}

/* Takes all up to the next $end. */
static int take_section(struct vcd *vcd, struct ctl_span *body)
{
	size_t line = vcd->capture->line;
	struct ctl_span token;

	body->at = vcd->capture->input->text.at;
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

/* sigrok writes "Acquisition with 8/8 channels at 8 MHz". */
static void read_comment(struct vcd *vcd, struct ctl_span body)
{
	static const char lead[] = " channels at ";
	const char *at = memmem(body.at, body.length, lead, strlen(lead));

	if (at) {
		ctl_span_advance(&body, at - body.at + strlen(lead));
		vcd->capture->sample_hz = ctl_span_rate(body);
	}
}

static int read_variable(struct vcd *vcd)
{
	struct ctl_span size, id, name;
	uint32_t signal, bit;
	int ret;

	next_token(vcd);
	size = next_token(vcd);
	id = next_token(vcd);
	ret = take_section(vcd, &name);
	if (ret)
		return ret;
	name = ctl_span_trim(name);

	signal = ctl_capture_signal(vcd->capture, name);
	if (!signal)
		return ctl_capture_claim(vcd->capture, 0, name);
	bit = __builtin_ctz(signal);
	/* A simulator lists one wire again in each scope that it passes through. */
	if (same(id, vcd->ids[bit]))
		return 0;
	if (!ctl_span_is(size, "1") || id.length > MAX_ID)
		return ctl_capture_fail(vcd->capture,
					"\"%.*s\" must be one bit wide, with a code of up to %u letters",
					ctl_span_shown(name), name.at, MAX_ID);
	vcd->ids[bit] = (struct ctl_span){ memcpy(vcd->id_text[bit], id.at, id.length), id.length };
	return ctl_capture_claim(vcd->capture, signal, name);
}

static int read_header(struct vcd *vcd)
{
	struct ctl_span token, body = {};
	int ret = 0;

	while (!ret) {
		ret = first_token(vcd, &token);
		if (ret)
			break;
		if (!token.length)
			return ctl_capture_fail(vcd->capture, "$enddefinitions is missing");
		if (ctl_span_is(token, "$timescale"))
			ret = read_timescale(vcd);
		else if (ctl_span_is(token, "$var"))
			ret = read_variable(vcd);
		else if (*token.at == '$')
			ret = take_section(vcd, &body);
		if (!ret && ctl_span_is(token, "$comment"))
			read_comment(vcd, body);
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

int ctl_read_vcd(struct ctl_capture *capture)
{
	struct vcd vcd = { .capture = capture };
	struct ctl_span token;
	int ret;

	capture->line = 1;
	ret = read_header(&vcd) ?: first_token(&vcd, &token);
	while (!ret && token.length)
		ret = read_change(&vcd, token) ?: first_token(&vcd, &token);
	return ret ?: end_time_step(&vcd);
}
