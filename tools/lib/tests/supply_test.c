// SPDX-License-Identifier: GPL-2.0
/*
 * The supply limit holds in every frame, whatever the other settings are. The values
 * come from the tables of settings, so a new setting is covered as it is added.
 */

#include <math.h>

#include "core/chips/power.h"
#include "core/settings/setting.h"
#include "desc/desc.h"
#include "recorder.h"
#include "wiring.h"

#undef ARRAY_SIZE
#include "kselftest_harness.h"

#define PANEL		"--size 16x8 --dclk 1M --fps 100 --refresh 100 "
/* The emulator takes 18 mA for granted where it has no formula. */
#define BY_FORMULA	"--resistor 2000 --max-gain 200 --max-current 40000 "
#define STATED		"--led-current 18000 "
#define LEDS		(16 * 8 * DPLED_COLOURS)

/* A range of up to this many values is tried whole; of a larger one, its ends and a sample. */
#define MOST_VALUES	32
#define LONG_ENOUGH	600

/**
 * struct bench - the driver's core, and an emulator that measures its frames
 * @desc: the display
 * @wiring: the emulator's copy of it
 * @recorder: the core
 * @emu: the panel
 * @spi: its adapter, or NULL
 * @dpi: its port, or NULL
 * @base: the settings that each change is made to
 * @most: microamps that the LEDs have drawn in a frame of the present change
 * @allowed: what the limit leaves for them
 * @taken: changes that were not refused
 * @pressed: those of them that drew most of @allowed
 * @overdrawn: those that drew more
 * @seed: of the samples
 */
struct bench {
	struct dpled_desc *desc;
	struct dpled_wiring wiring;
	struct dpled_recorder recorder;
	struct emu *emu;
	struct emu_spi *spi;
	struct emu_dpi *dpi;
	struct dpled_settings base;
	double most;
	double allowed;
	u32 taken;
	u32 pressed;
	u32 overdrawn;
	unsigned int seed;
};

static void measure(struct emu *emu, const struct emu_frame *frame, void *data)
{
	struct bench *bench = data;
	const float *microamps = emu_brightness(emu);
	double sum = 0;

	for (u32 i = 0; i < LEDS; i++)
		sum += microamps[i];

	/* The emulator does not see the pause that ends a period on SPI. */
	sum *= frame->ns / fmax(frame->ns, bench->desc->plan.timing.period_ns);
	bench->most = fmax(bench->most, sum);
}

static void transfer(void *data, const void *words, size_t bytes)
{
	struct bench *bench = data;
	const struct dpled_desc *desc = bench->desc;

	if (bench->dpi) {
		emu_dpi_scan_out(bench->dpi, &(struct emu_raster){
			.pixels = words,
			.width = desc->plan.timing.width,
			.height = desc->plan.timing.height,
			.hblank = desc->wire.raster.hblank,
			.vblank = desc->wire.raster.vblank,
		});
	} else {
		emu_spi_write(bench->spi, words, bytes);
		emu_spi_deselect(bench->spi);
	}
}

static void draw_flat(struct bench *bench, u8 value)
{
	u32 pixels[LEDS / DPLED_COLOURS];
	const struct dpled_image image = { (u8 *)pixels, 4, 16 * 4, DPLED_XRGB8888 };

	memset(pixels, value, sizeof(pixels));
	dpled_encoder_draw(&bench->recorder.encoder, &image, NULL);
}

/* Changes the settings as the engine does, and shows white and then a grey. */
static void try(struct bench *bench, const char *text)
{
	struct dpled_recorder *recorder = &bench->recorder;
	struct dpled_settings settings = bench->base;
	const struct dpled_desc *desc = bench->desc;
	enum dpled_change change;
	struct dpled_error err;
	struct dpled_plan plan;

	if (dpled_settings_read(&settings, &desc->panel, dpled_text_of(text), &err) ||
	    dpled_plan_make(&plan, &desc->panel, &desc->wire, &settings, &desc->plan.timing, &err))
		return;

	change = dpled_encoder_change(&recorder->encoder, &settings, &plan);
	if (change == DPLED_CHANGE_RESTART) {
		dpled_recorder_frames(recorder, DPLED_FRAME_BLACK, 2);
		dpled_recorder_sequence(recorder, DPLED_SEQUENCE_STOP);
	}
	dpled_encoder_configure(&recorder->encoder, &settings, &plan);
	if (change == DPLED_CHANGE_RESTART)
		dpled_recorder_sequence(recorder, DPLED_SEQUENCE_RESTART);
	if (change != DPLED_CHANGE_SEAMLESS)
		dpled_recorder_frames(recorder, DPLED_FRAME_UNLIT, 1);

	/* The limiter would otherwise stay as low as any earlier change has pushed it. */
	dpled_limiter_reset(&recorder->encoder.limiter);
	bench->most = 0;
	draw_flat(bench, 100 + rand_r(&bench->seed) % 155);
	dpled_recorder_frames(recorder, DPLED_FRAME_LIT, 1);
	draw_flat(bench, U8_MAX);
	dpled_recorder_frames(recorder, DPLED_FRAME_LIT, 3);

	bench->taken++;
	bench->pressed += bench->most > 0.7 * bench->allowed;
	if (bench->most > 1.005 * bench->allowed && bench->overdrawn++ < 5)
		printf("# %s on %s, %s: the LEDs draw %.0f uA of %.0f\n", desc->panel.chip->name,
		       desc->is_dpi ? "DPI" : "SPI", text, bench->most, bench->allowed);
}

static void try_setting(struct bench *bench, const struct dpled_setting *setting)
{
	u32 span = setting->max - setting->min, i;
	char text[128];
	int length = sprintf(text, "%s = ", setting->name);

	for (i = 0; setting->choices && setting->choices[i]; i++) {
		strcpy(text + length, setting->choices[i]);
		try(bench, text);
	}

	for (i = 0; !setting->choices && i <= min(span, MOST_VALUES - 1U); i++) {
		/* Small values matter most, so the sample leans to them. */
		double share = pow((double)rand_r(&bench->seed) / RAND_MAX, 2);
		u32 sample = i < 2 ? i * span : share * span;
		u32 value = setting->min + (span < MOST_VALUES ? i : sample);

		if (setting->type == DPLED_SETTING_DECIMAL)
			dpled_text_print_milli(text + length, sizeof(text) - length, value);
		else
			sprintf(text + length, "%u", value);
		try(bench, text);
	}
}

/* Turns each bit over. */
static void try_registers(struct bench *bench)
{
	const struct dpled_chip *chip = bench->desc->panel.chip;
	u32 most = dpled_register_max(chip);
	char text[64];

	for (u32 slot = 0; slot < DPLED_REGISTER_SLOTS; slot++) {
		for (u32 bit = 1; (chip->slots & BIT_ULL(slot)) && bit < most; bit *= 2) {
			sprintf(text, "register_%02x = %u", dpled_register_address(slot),
				dpled_register_get(chip, &bench->base.registers, slot, 0) ^ bit);
			try(bench, text);
		}
	}
}

static bool bench_start(struct bench *bench, const struct dpled_chip *chip, const char *link)
{
	struct dpled_desc *desc;
	struct emu_error error;
	struct dpled_error err;
	char options[256];
	u32 idle;

	snprintf(options, sizeof(options), PANEL "--chip %s %s%s", chip->name,
		 dpled_chip_has_property(chip, "depuw,resistor-ohms") ? BY_FORMULA : STATED, link);
	desc = dpled_desc_from_string(options, &err);
	if (!desc) {
		printf("# %s: %s\n", options, err.text);
		return false;
	}

	/* A limit of 20% to 40% of what white would draw at the lower of those currents. */
	*bench = (struct bench){ .desc = desc, .base = desc->panel.defaults, .seed = bench->seed };
	idle = dpled_power_idle_microamp(&desc->panel);
	bench->base.supply_limit_ma = (idle + (20 + rand_r(&bench->seed) % 20) / 100.0 * LEDS / 4 *
					      9000 * desc->plan.lit_ppm / 1e6) / 1000;
	bench->allowed = bench->base.supply_limit_ma * 1000.0 - idle;

	dpled_wiring_init(&bench->wiring, &desc->panel, &desc->wire);
	bench->wiring.config.lenient = true;
	bench->emu = emu_create(&bench->wiring.config, &error);
	if (desc->is_dpi)
		bench->dpi = emu_dpi_create(bench->emu, &bench->wiring.dpi, &error);
	else
		bench->spi = emu_spi_create(bench->emu, &bench->wiring.spi, &error);
	emu_on_frame(bench->emu, measure, bench);

	dpled_recorder_init(&bench->recorder, &desc->panel, &desc->wire, &bench->base, &err);
	bench->recorder.transfer = transfer;
	bench->recorder.context = bench;
	dpled_recorder_start(&bench->recorder);

	return true;
}

static void bench_free(struct bench *bench)
{
	if (bench->dpi)
		emu_dpi_destroy(bench->dpi);
	emu_spi_destroy(bench->spi);
	emu_destroy(bench->emu);
	dpled_recorder_fini(&bench->recorder);
	dpled_desc_free(bench->desc);
}

static void try_chip(struct __test_metadata *_metadata, const struct dpled_chip *chip,
		     const char *link)
{
	static struct bench bench;
	const struct dpled_setting *setting;

	bench.seed = bench.seed ?: (u32)atoi(getenv("SEED") ?: "1");
	ASSERT_TRUE(bench_start(&bench, chip, link));
	for (u32 i = 0; (setting = dpled_setting_at(i)); i++)
		if (dpled_chip_has_setting(chip, setting) &&
		    strcmp(setting->name, "supply_limit_amps"))
			try_setting(&bench, setting);
	try_registers(&bench);

	EXPECT_EQ(0U, bench.overdrawn);
	/* A dark panel would keep any limit. */
	EXPECT_GT(bench.pressed, bench.taken / 3) TH_LOG("on the %s", chip->name);
	bench_free(&bench);
}

FIXTURE(limit) {};

FIXTURE_SETUP(limit)
{
	setlinebuf(stdout);
}

FIXTURE_TEARDOWN(limit)
{
}

TEST_F_TIMEOUT(limit, holds_for_every_chip_on_spi, LONG_ENOUGH)
{
	for (u32 i = 0; dpled_chip_at(i); i++)
		try_chip(_metadata, dpled_chip_at(i), "");
}

TEST_F_TIMEOUT(limit, holds_for_each_family_on_dpi, LONG_ENOUGH)
{
	for (u32 i = 0; dpled_families[i]; i++)
		try_chip(_metadata, dpled_families[i]->chips, "--board regular");
}

TEST_HARNESS_MAIN
