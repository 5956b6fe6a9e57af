// SPDX-License-Identifier: GPL-2.0
/* Displays from short descriptions, and ways to read their frames. */

#include <linux/module.h>

#include "helper.h"

#define DPLED_TEST_ENTRIES	24
#define DPLED_TEST_DCLK_HZ	12500000

struct dpled_test_node {
	struct dpled_props props;
	const struct property_entry *entries;
};

static void dpled_test_free(void *memory)
{
	kvfree(memory);
}

void *dpled_test_alloc(struct kunit *test, size_t size)
{
	void *memory = kvzalloc(size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, dpled_test_free, memory), 0);

	return memory;
}

char *dpled_test_format(struct kunit *test, const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = kvasprintf(GFP_KERNEL, format, args);
	va_end(args);
	KUNIT_ASSERT_NOT_NULL(test, text);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, dpled_test_free, text), 0);

	return text;
}

static struct property_entry dpled_test_entry(struct kunit *test, const char *name, char *value)
{
	u32 *cells, count = 0;
	s64 cell;

	if (!value)
		return PROPERTY_ENTRY_BOOL(name);
	if (isalpha(*value))
		return PROPERTY_ENTRY_STRING(name, value);

	cells = dpled_test_alloc(test, strlen(value) * sizeof(*cells));
	while (value) {
		KUNIT_ASSERT_EQ(test, kstrtos64(strsep(&value, " "), 0, &cell), 0);
		cells[count++] = cell;
	}

	return PROPERTY_ENTRY_U32_ARRAY_LEN(name, cells, count);
}

static const struct property_entry *dpled_test_find(const struct property_entry *entry,
						    const char *name)
{
	while (entry->name && strcmp(entry->name, name))
		entry++;

	return entry;
}

struct property_entry *dpled_test_entries(struct kunit *test, const char *node)
{
	struct property_entry *entries =
		dpled_test_alloc(test, DPLED_TEST_ENTRIES * sizeof(*entries));
	char *rest = dpled_test_format(test, "%s", node);

	while (rest) {
		char *value = strim(strsep(&rest, ";")), *name = strsep(&value, " ");
		bool remove = *name == '-';
		size_t i;

		name += remove;
		if (!*name)
			continue;
		if (!strstarts(name, "depuw,") && !strstarts(name, "spi-") &&
		    !strstarts(name, "default-") && !strstarts(name, "firmware-"))
			name = dpled_test_format(test, "depuw,%s", name);

		i = dpled_test_find(entries, name) - entries;
		KUNIT_ASSERT_LT(test, i, DPLED_TEST_ENTRIES - 2);
		if (remove)
			memmove(&entries[i], &entries[i + 1],
				(DPLED_TEST_ENTRIES - 1 - i) * sizeof(*entries));
		else
			entries[i] = dpled_test_entry(test, name, value);
	}

	return entries;
}

static const struct property_entry *dpled_test_get(const struct dpled_props *props,
						   const char *name)
{
	return dpled_test_find(container_of(props, struct dpled_test_node, props)->entries, name);
}

static bool dpled_test_present(const struct dpled_props *props, const char *name)
{
	return dpled_test_get(props, name)->name;
}

static int dpled_test_count_cells(const struct dpled_props *props, const char *name)
{
	const struct property_entry *entry = dpled_test_get(props, name);

	return entry->type == DEV_PROP_U32 ? entry->length / sizeof(u32) : -EINVAL;
}

static int dpled_test_read_cells(const struct dpled_props *props, const char *name, u32 *cells,
				 size_t count)
{
	if (dpled_test_count_cells(props, name) < (int)count)
		return -EINVAL;
	memcpy(cells, dpled_test_get(props, name)->pointer, count * sizeof(*cells));

	return 0;
}

static int dpled_test_read_string(const struct dpled_props *props, const char *name,
				  const char **value)
{
	const struct property_entry *entry = dpled_test_get(props, name);

	if (entry->type != DEV_PROP_STRING)
		return -EINVAL;
	*value = entry->value.str[0];

	return 0;
}

const struct dpled_props *dpled_test_props(struct kunit *test, const char *text)
{
	struct dpled_test_node *node = dpled_test_alloc(test, sizeof(*node));

	node->props.present = dpled_test_present;
	node->props.count_cells = dpled_test_count_cells;
	node->props.read_cells = dpled_test_read_cells;
	node->props.read_string = dpled_test_read_string;
	node->entries = dpled_test_entries(test, text);

	return &node->props;
}

const struct dpled_chip *dpled_test_chip(enum dpled_chip_id chip)
{
	static const char *const names[] = {
		[DPLED_DP3252] = "dp3252", [DPLED_DP3254] = "dp3254", [DPLED_DP3264S] = "dp3264s",
		[DPLED_DP3265S] = "dp3265s", [DPLED_DP3364S] = "dp3364s",
		[DPLED_DP3369S] = "dp3369s", [DPLED_ICN2037] = "icn2037",
		[DPLED_FM6126A] = "fm6126a", [DPLED_FM6373] = "fm6373", [DPLED_FM6353] = "fm6353",
	};
	struct dpled_error err;

	return dpled_chip_find(names[chip], &err);
}

static int dpled_test_parse(struct kunit *test, struct dpled_test_display *display,
			    enum dpled_chip_id chip, const char *node)
{
	node = dpled_test_format(test, DPLED_TEST_MODULE "%s", node);

	return dpled_panel_parse(&display->panel, dpled_test_chip(chip),
				 dpled_test_props(test, node), &display->err);
}

struct dpled_test_display *dpled_test_display(struct kunit *test, enum dpled_chip_id chip,
					      const char *node)
{
	struct dpled_test_display *display = dpled_test_alloc(test, sizeof(*display));

	KUNIT_ASSERT_EQ_MSG(test, dpled_test_parse(test, display, chip, node), 0, "%s: %s", node,
			    display->err.text);
	display->settings = display->panel.defaults;
	dpled_wire_init(&display->wire, display->panel.geometry.sets > 2 ? 32 : 16,
			DPLED_TEST_DCLK_HZ);

	return display;
}

int dpled_test_set(struct dpled_test_display *display, const char *text)
{
	struct dpled_encoder *encoder = display->encoder.panel ? &display->encoder : NULL;
	struct dpled_settings settings = display->settings;
	struct dpled_plan plan;
	int ret;

	ret = dpled_settings_read(&settings, &display->panel, dpled_text_of(text), &display->err) ?:
	      dpled_plan_make(&plan, &display->panel, &display->wire, &settings,
			      encoder ? &encoder->plan.timing : NULL, &display->err);
	if (ret)
		return ret;

	display->settings = settings;
	display->plan = plan;
	if (encoder)
		dpled_encoder_configure(encoder, &settings, &plan);

	return 0;
}

void dpled_test_expect_refusal(struct kunit *test, int ret, const char *message,
			       const struct dpled_test_refusal *refusal)
{
	if (ret != -EINVAL && ret != -ERANGE)
		KUNIT_FAIL(test, "\"%s\" gives %d", refusal->input, ret);
	else if (!strstarts(message, refusal->starts) || !strstr(message, refusal->says))
		KUNIT_FAIL(test, "\"%s\" gives \"%s\", not \"%s ... %s\"", refusal->input, message,
			   refusal->starts, refusal->says);
	else if (strchr(message, '\n') || strlen(message) >= sizeof(struct dpled_error) - 1)
		KUNIT_FAIL(test, "\"%s\" is not one whole line", message);
}

void dpled_test_refuse_nodes(struct kunit *test, enum dpled_chip_id chip,
			     const struct dpled_test_refusal *refusal, size_t count)
{
	struct dpled_test_display *display = dpled_test_alloc(test, sizeof(*display));

	for (; count--; refusal++)
		dpled_test_expect_refusal(test,
					  dpled_test_parse(test, display, chip, refusal->input),
					  display->err.text, refusal);
}

void dpled_test_refuse_settings(struct kunit *test, struct dpled_test_display *display,
				const struct dpled_test_refusal *refusal, size_t count)
{
	for (; count--; refusal++)
		dpled_test_expect_refusal(test, dpled_test_set(display, refusal->input),
					  display->err.text, refusal);
}

static void dpled_test_finish(void *encoder)
{
	dpled_encoder_fini(encoder);
}

static size_t dpled_test_bytes(const struct dpled_test_display *display)
{
	return dpled_frame_capacity(&display->panel, &display->wire, &display->plan.timing);
}

void dpled_test_start(struct kunit *test, struct dpled_test_display *display)
{
	struct dpled_encoder *encoder = &display->encoder;
	int i;

	KUNIT_ASSERT_EQ_MSG(test, dpled_test_set(display, ""), 0, "%s", display->err.text);
	KUNIT_ASSERT_EQ(test, dpled_encoder_init(encoder, &display->panel, &display->wire,
						 &display->settings, &display->plan), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, dpled_test_finish, encoder), 0);
	for (i = 0; i < DPLED_FRAMES; i++)
		encoder->frames[i].words = dpled_test_alloc(test, dpled_test_bytes(display));
}

void dpled_test_fill(struct dpled_test_display *display, enum dpled_format format, u64 pixel,
		     const struct dpled_rect *rect)
{
	__le64 bytes = cpu_to_le64(pixel);
	const struct dpled_image image = { .origin = &bytes, .format = format };

	dpled_encoder_draw(&display->encoder, &image, rect);
}

struct dpled_frame *dpled_test_render(struct dpled_test_display *display)
{
	dpled_encoder_render(&display->encoder, display->encoder.frames, DPLED_FRAME_LIT, 0);

	return display->encoder.frames;
}

bool dpled_test_sequence(struct dpled_test_display *display, enum dpled_sequence sequence,
			 u32 piece)
{
	return dpled_encoder_sequence(&display->encoder, display->encoder.frames, sequence, piece);
}

u32 dpled_test_words(const struct dpled_test_display *display)
{
	const struct dpled_frame *frame = display->encoder.frames;
	u32 bytes = frame->body + frame->writes * frame->write_bytes;

	if (dpled_wire_is_raster(&display->wire))
		bytes = dpled_test_bytes(display);

	return bytes / dpled_wire_word_bytes(&display->wire);
}

static bool dpled_test_is_high(const struct dpled_test_display *display, u32 signal, u32 word)
{
	const u8 *bytes = display->encoder.frames->words;
	u32 pin = display->wire.pins[signal];

	bytes += word * dpled_wire_word_bytes(&display->wire);

	return pin != DPLED_NO_PIN && (bytes[pin / BITS_PER_BYTE] & BIT(pin % BITS_PER_BYTE));
}

u32 dpled_test_trace(const struct dpled_test_display *display, u32 word)
{
	u32 trace = 0, signal;

	for (signal = 0; signal < DPLED_SIGNALS; signal++)
		trace |= dpled_test_is_high(display, signal, word) << signal;

	return trace;
}

bool dpled_test_next_pulse(const struct dpled_test_display *display, u32 signal,
			   struct dpled_test_pulse *pulse)
{
	u32 end = dpled_test_words(display), at = pulse->start + pulse->length;

	while (at < end && !dpled_test_is_high(display, signal, at))
		at++;
	pulse->start = at;
	while (at < end && dpled_test_is_high(display, signal, at))
		at++;
	pulse->length = at - pulse->start;

	return pulse->length;
}

u32 dpled_test_bits(const struct dpled_test_display *display, u32 signal, u32 end)
{
	u32 bits = 0, at;

	for (at = end - DPLED_CODE_BITS; at < end; at++)
		bits = bits << 1 | dpled_test_is_high(display, signal, at);

	return bits;
}

u32 dpled_test_code(const struct dpled_test_display *display, u32 signal, u32 line, u32 position)
{
	u32 latches = line * DPLED_CHANNELS + position % DPLED_CHANNELS + 1;
	u32 later = display->panel.geometry.chips - 1 - position / DPLED_CHANNELS;
	struct dpled_test_pulse le = {};

	while (latches--)
		if (!dpled_test_next_pulse(display, DPLED_SIGNAL_LE, &le))
			return U32_MAX;

	return dpled_test_bits(display, signal, le.start + 1 - later * DPLED_CODE_BITS);
}

MODULE_DESCRIPTION("KUnit tests for the dpled driver");
MODULE_LICENSE("GPL");
MODULE_SOFTDEP("pre: dpled");
