// SPDX-License-Identifier: GPL-2.0

#include <kunit/device.h>
#include <linux/kmsg_dump.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "core/settings/setting.h"
#include "helper.h"

#define ADAPTER		"spi-max-frequency 50000000; "
#define DISPLAY_ID	99

enum kind {
	WORD,
	NUMBERS,
	ADAPTER_NUMBERS,
};

/**
 * struct bench - a display on an adapter, on a controller that goes nowhere
 * @controller: takes every transfer at once
 * @adapter_node: what the display's node refers to
 * @display: for the real driver to bind to
 * @log: how far the kernel's log has been read
 * @errors: messages of that level that the driver printed as it probed
 * @message: its last message of any level, from the property on
 * @error: with which the probe failed, or 0
 */
struct bench {
	struct spi_controller *controller;
	struct software_node adapter_node;
	struct platform_device *display;
	struct kmsg_dump_iter log;
	u32 errors;
	char message[512];
	int error;
};

static int swallow(struct spi_controller *controller, struct spi_device *device,
		   struct spi_transfer *transfer)
{
	return 0;
}

static void remove_controller(void *controller)
{
	spi_unregister_controller(controller);
}

static struct bench *make_bench(struct kunit *test)
{
	struct bench *bench = dpled_test_alloc(test, sizeof(*bench));
	struct device *parent = kunit_device_register(test, "dpled-test-host");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, parent);
	bench->controller = devm_spi_alloc_host(parent, 0);
	KUNIT_ASSERT_NOT_NULL(test, bench->controller);
	bench->controller->bus_num = -1;
	bench->controller->num_chipselect = 1;
	bench->controller->transfer_one = swallow;
	KUNIT_ASSERT_EQ(test, spi_register_controller(bench->controller), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_controller, bench->controller),
			0);
	kmsg_dump_rewind(&bench->log);

	return bench;
}

/* The driver core adds a line of its own to a failed probe, which tells us the error. */
static void read_log(struct bench *bench)
{
	static const char prefix[] = "dpled dp3264s." __stringify(DISPLAY_ID) ": ";
	char line[sizeof(bench->message)];
	size_t length;

	bench->errors = 0;
	bench->error = 0;
	while (kmsg_dump_get_line(&bench->log, true, line, sizeof(line), &length)) {
		char *text;

		line[length - 1] = '\0';
		text = strstr(line, prefix);
		if (!text)
			continue;

		text += strlen(prefix);
		if (sscanf(text, "probe with driver %*s failed with error %d", &bench->error) == 1)
			continue;
		if (strstarts(text, "error -"))
			text = strchr(text, ':') + 2;
		strscpy(bench->message, text, sizeof(bench->message));
		bench->errors += strstarts(line, "<3>");
	}
}

/* Without @adapter the display has no link. Returns whether the driver bound. */
static bool probe(struct kunit *test, struct bench *bench, const char *node, const char *adapter)
{
	struct spi_board_info board = { .modalias = "hub75-spi-adapter", .max_speed_hz = 50000000 };
	struct platform_device_info info = { .name = "dp3264s", .id = DISPLAY_ID };
	struct software_node_ref_args reference[] = { { .node = &bench->adapter_node } };
	struct property_entry *entry;
	struct spi_device *device;
	bool bound;

	entry = dpled_test_entries(test, dpled_test_format(test, DPLED_TEST_MODULE "%s", node));
	info.properties = entry;
	while (entry->name)
		entry++;
	if (adapter)
		*entry = PROPERTY_ENTRY_REF_ARRAY("depuw,spi-adapter", reference);

	bench->adapter_node.properties =
		dpled_test_entries(test, dpled_test_format(test, ADAPTER "%s", adapter ?: ""));
	board.swnode = &bench->adapter_node;
	device = spi_new_device(bench->controller, &board);
	KUNIT_ASSERT_NOT_NULL(test, device);

	read_log(bench);
	bench->display = platform_device_register_full(&info);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bench->display);
	wait_for_device_probe();
	bound = bench->display->dev.driver;
	read_log(bench);

	platform_device_unregister(bench->display);
	spi_unregister_device(device);

	return bound;
}

static void expect_refusal(struct kunit *test, struct bench *bench, const char *node,
			   const char *adapter, const struct dpled_test_refusal *refusal)
{
	KUNIT_EXPECT_FALSE_MSG(test, probe(test, bench, node, adapter), "%s", refusal->input);
	KUNIT_EXPECT_EQ_MSG(test, bench->errors, 1, "%s", refusal->input);
	dpled_test_expect_refusal(test, bench->error, bench->message, refusal);
}

static void good_node_binds(struct kunit *test)
{
	struct bench *bench = make_bench(test);

	KUNIT_EXPECT_TRUE(test, probe(test, bench, "chain-length 2; row-driver token", ""));
	KUNIT_EXPECT_EQ(test, bench->errors, 0);
	KUNIT_EXPECT_TRUE_MSG(test, strstarts(bench->message, "128x32 dp3264s on spi: 60 frames/s"),
			      "%s", bench->message);
}

static void missing_properties_are_named(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "-module-size", "depuw,module-size: missing", "1 to 1024" },
		{ "-scan; module-size 64 256", "depuw,scan: missing", "1 to 64" },
		{ "no link", "depuw,spi-adapter: missing", "allowed" },
		{ "-spi-max-frequency", "spi-max-frequency: missing", "1600000 to 400000000" },
	};
	struct bench *bench = make_bench(test);

	expect_refusal(test, bench, refusals[0].input, "", &refusals[0]);
	expect_refusal(test, bench, refusals[1].input, "", &refusals[1]);
	expect_refusal(test, bench, "", NULL, &refusals[2]);
	expect_refusal(test, bench, "", refusals[3].input, &refusals[3]);
}

static void impossible_displays_are_refused(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "scan 8", "depuw,scan", "depuw,multiplex" },
		{ "module-size 64 128; scan 64", "depuw,row-driver", "token" },
		{ "pwm-mode low-grey", "depuw,pwm-mode", "allowed: frame-sync" },
		{ "resistor-ohms 1000; gain-percent 150", "depuw,gain-percent", "500 to 20000" },
		{ "chain-length 100", "depuw,chain-length: up to module 99", "which is 1" },
		{ "line-change-clocks 1000; groups 64", "depuw,groups", "up to 90 ms" },
		{ "chain-length 2; module-positions 0 0 0 0 63 0 0 0",
		  "depuw,module-positions: module 1", "overlaps module 0" },
	};
	struct bench *bench = make_bench(test);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(refusals); i++)
		expect_refusal(test, bench, refusals[i].input, "", &refusals[i]);
}

/* A software node does not check types, so words and numbers are kept apart. */
static void try_absurd_values(struct kunit *test, struct bench *bench, const char *name,
			      enum kind kind)
{
	static const char *const words[] = { "", " nonsense", NULL };
	static const char *const numbers[] = {
		"", " -1", " -1 -1", " -1 -1 -1", " -1 -1 -1 -1", NULL
	};
	const char *const *value;

	for (value = kind == WORD ? words : numbers; *value; value++) {
		const char *text = dpled_test_format(test, "%s%s", name, *value);
		const struct dpled_test_refusal refusal = { text, name, "allowed: " };

		if (kind == ADAPTER_NUMBERS)
			expect_refusal(test, bench, "", text, &refusal);
		else
			expect_refusal(test, bench, text, "", &refusal);
	}
}

static void absurd_geometry_and_board_are_refused(struct kunit *test)
{
	static const char *const words[] = {
		"depuw,row-driver", "depuw,colour-sets", "depuw,colour-order", "depuw,wall-order",
	};
	static const char *const numbers[] = {
		"depuw,module-size", "depuw,scan", "depuw,colour-set-order", "depuw,multiplex",
		"depuw,pixel-runs", "depuw,unconnected-channels", "depuw,chain-length",
		"depuw,parallel-chains", "depuw,wall-size", "depuw,wall-gap",
		"depuw,module-positions", "depuw,module-gains", "depuw,resistor-ohms",
		"depuw,max-current-microamp", "depuw,max-gain-percent", "depuw,frame-rate-hz",
		"depuw,row-sequence", "depuw,registers",
	};
	struct bench *bench = make_bench(test);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(words); i++)
		try_absurd_values(test, bench, words[i], WORD);
	for (i = 0; i < ARRAY_SIZE(numbers); i++)
		try_absurd_values(test, bench, numbers[i], NUMBERS);
}

static void absurd_settings_are_refused(struct kunit *test)
{
	struct bench *bench = make_bench(test);
	size_t i;

	for (i = 0; i < dpled_setting_count(); i++)
		if (dpled_chip_has_setting(dpled_test_chip(DPLED_DP3264S), dpled_setting_at(i)))
			try_absurd_values(test, bench, dpled_setting_at(i)->property,
					  dpled_setting_at(i)->choices ? WORD : NUMBERS);
}

static void absurd_adapters_are_refused(struct kunit *test)
{
	static const char *const names[] = {
		"spi-max-frequency", "spi-tx-bus-width", "depuw,word-length", "depuw,frame-gap-us",
		"depuw,pin-map",
	};
	struct bench *bench = make_bench(test);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		try_absurd_values(test, bench, names[i], ADAPTER_NUMBERS);
}

static void missing_calibration_file_is_not_fatal(struct kunit *test)
{
	struct bench *bench = make_bench(test);

	KUNIT_EXPECT_TRUE(test, probe(test, bench, "firmware-name dpled/none.bin", ""));
	KUNIT_EXPECT_EQ(test, bench->errors, 0);
}

DPLED_TEST_SUITE(probe,
		 KUNIT_CASE(good_node_binds),
		 KUNIT_CASE(missing_properties_are_named),
		 KUNIT_CASE(impossible_displays_are_refused),
		 KUNIT_CASE(absurd_geometry_and_board_are_refused),
		 KUNIT_CASE(absurd_settings_are_refused),
		 KUNIT_CASE(absurd_adapters_are_refused),
		 KUNIT_CASE(missing_calibration_file_is_not_fatal));
