// SPDX-License-Identifier: GPL-2.0
/* Plays a trace or a capture of any length to the emulator, a piece at a time. */

#include "between.h"
#include "play.h"
#include "traces.h"
#include "wiring.h"

/* The rigs cut the start off a long trace. A short one without its start-up is at fault. */
#define CTL_LONG_FRAMES		100
/* With fewer samples in a period of DCLK, an uneven clock loses edges. */
#define CTL_SAMPLES_PER_CLOCK	4

enum ctl_start {
	CTL_POWER_ON,
	CTL_MID_RUN,
	CTL_START_UNKNOWN,
};

/**
 * struct ctl_player - a file that is being played
 * @args: of decode
 * @played: the result
 * @input: the file
 * @options: how it is read
 * @start: an &enum ctl_start
 * @dpi: for a .pins file, the port
 * @between: for a capture
 * @export: the file of --vcd, if it is open
 * @vcd: writes to @export
 * @live: the signals that have been high
 * @sample_hz: a capture's sample rate, or 0
 */
struct ctl_player {
	const struct ctl_args *args;
	struct ctl_played *played;
	struct ctl_input input;
	struct ctl_capture_options options;
	u32 start;
	struct emu_dpi *dpi;
	struct ctl_between between;
	struct dpled_output export;
	struct ctl_vcd_writer vcd;
	u32 live;
	double sample_hz;
};

static void ctl_play_fault(const struct emu_fault *fault, void *data)
{
	ctl_say("%s: %s", fault->warning ? "warning" : "error", fault->text);
}

static void ctl_play_tap(const u32 *words, size_t count, void *data)
{
	struct ctl_player *player = data;

	for (size_t i = 0; i < count; i++)
		player->live |= words[i];
	if (player->export.file)
		ctl_vcd_write(&player->vcd, words, count);
}

static bool ctl_dclk_was_typed(const struct dpled_desc *desc)
{
	const struct dpled_property *clock = dpled_node_find(&desc->adapter, "spi-max-frequency") ?:
					     dpled_node_find(&desc->display, "depuw,dclk-hz");

	return clock && clock->origin.rank == DPLED_RANK_TYPED;
}

static u32 ctl_play_dclk(const struct ctl_player *player, const struct ctl_trace *piece)
{
	const struct dpled_desc *desc = player->args->desc;
	u32 described = dpled_wire_dclk(&desc->wire);

	if (ctl_dclk_was_typed(desc))
		return described;
	if (!piece->dclk_hz && ctl_format_is_capture(player->options.format))
		ctl_say("warning: no sample rate or times, so DCLK is taken as %g MHz; give --dclk",
			described / 1e6);

	return piece->dclk_hz ?: described;
}

/* A short trace begins at power-on, unless it is three copies of the driver's dump of a frame. */
static int ctl_play_guess_start(struct ctl_player *player, struct dpled_error *err)
{
	const struct dpled_desc *desc = player->args->desc;
	u64 frame = desc->plan.timing.clocks * dpled_wire_words_per_clock(&desc->wire);
	u32 word_bytes = player->options.format == CTL_FORMAT_U16 ? 2 : 4;
	int is_long;

	is_long = ctl_input_is_longer(&player->input, CTL_LONG_FRAMES * frame * word_bytes, err);
	if (!is_long)
		player->start = ctl_input_is_thrice(&player->input) ? CTL_MID_RUN : CTL_POWER_ON;

	return min(is_long, 0);
}

static bool ctl_play_was_cut(struct ctl_player *player, const struct emu_config *config,
			     const struct ctl_trace *piece)
{
	const struct dpled_desc *desc = player->args->desc;
	u64 frame = desc->plan.timing.clocks * dpled_wire_words_per_clock(&desc->wire);
	struct emu *emu = emu_create(config, NULL);
	bool cut;

	if (!emu)
		return false;
	emu_feed32(emu, piece->words, min_t(u64, piece->count, 3 * frame));
	cut = emu_fault_count(emu, "unconfigured");
	emu_destroy(emu);
	if (cut)
		ctl_say("the trace has no start-up, so it is judged from its first whole frame on");

	return cut;
}

static int ctl_play_export(struct ctl_player *player, const struct ctl_trace *piece,
			   struct dpled_error *err)
{
	const struct dpled_geometry *geometry = &player->args->desc->panel.geometry;
	const char *path = ctl_value(player->args, "vcd");
	u32 signals = player->dpi ? 0 : ctl_trace_signals(piece);
	int ret;

	if (!path)
		return 0;

	for (u32 line = 0; line < geometry->sets * DPLED_COLOURS; line++)
		signals |= BIT(dpled_colour_signal(line / DPLED_COLOURS, line % DPLED_COLOURS));
	ret = dpled_output_open(&player->export, path, err);
	if (!ret)
		ctl_vcd_begin(&player->vcd, player->export.file, signals, player->played->dclk_hz,
			      piece->word_per_edge);

	return ret;
}

/* The panel is made only now, as a capture's first piece tells the rate of DCLK. */
static int ctl_play_begin(struct ctl_player *player, const struct ctl_trace *piece,
			  struct dpled_error *err)
{
	const struct dpled_desc *desc = player->args->desc;
	struct ctl_played *played = player->played;
	bool mid_run = player->start == CTL_MID_RUN;
	struct dpled_wiring wiring;
	struct emu_error why;

	played->dclk_hz = ctl_play_dclk(player, piece);
	player->sample_hz = piece->sample_hz;

	dpled_wiring_init(&wiring, &desc->panel, &desc->wire);
	wiring.config.dclk_hz = played->dclk_hz;
	wiring.config.lenient = ctl_value(player->args, "lenient");
	wiring.config.timed = true;
	wiring.config.levels = desc->plan.levels;
	wiring.dpi.tap = ctl_play_tap;
	wiring.dpi.tap_data = player;
	played->emu = emu_create(&wiring.config, &why);
	if (!played->emu)
		return dpled_fail(err, -EINVAL, "%s", why.text);
	emu_on_fault(played->emu, ctl_play_fault, NULL);
	player->between.emu = played->emu;
	player->between.word_time = 1.0 / (piece->dclk_hz ?: played->dclk_hz) /
				    (piece->word_per_edge ? 2 : 1);

	if (player->options.format == CTL_FORMAT_PINS) {
		player->dpi = emu_dpi_create(played->emu, &wiring.dpi, &why);
		if (!player->dpi)
			return dpled_fail(err, -EINVAL, "%s", why.text);
	} else if (player->start == CTL_START_UNKNOWN) {
		mid_run = ctl_play_was_cut(player, &wiring.config, piece);
	}
	if (mid_run)
		emu_resync(played->emu);

	return ctl_play_export(player, piece, err);
}

static int ctl_play_piece(const struct ctl_trace *piece, void *data, struct dpled_error *err)
{
	struct ctl_player *player = data;
	struct ctl_played *played = player->played;
	int ret = played->emu ? 0 : ctl_play_begin(player, piece, err);

	if (ret)
		return ret;

	if (player->dpi) {
		played->broken |= !!emu_dpi_feed_pins(player->dpi, piece->words, piece->count);
	} else if (piece->seconds) {
		for (size_t i = 0; i < piece->count; i++) {
			ctl_play_tap(&piece->words[i], !(piece->words[i] & CTL_CLK), player);
			played->broken |= ctl_between_play(&player->between, piece->words[i],
							   piece->seconds[i]);
		}
	} else {
		ctl_play_tap(piece->words, piece->count, player);
		played->broken |= !!emu_feed32(played->emu, piece->words, piece->count);
	}

	return 0;
}

/* Most logic analysers have too few channels for all the lines. */
static void ctl_play_note_dead_lines(const struct ctl_player *player)
{
	const struct dpled_geometry *geometry = &player->args->desc->panel.geometry;
	struct dpled_error names = {};

	for (u32 line = 0; line < geometry->sets * DPLED_COLOURS; line++) {
		u32 set = line / DPLED_COLOURS, pin = line % DPLED_COLOURS;

		if (geometry->pin_colour[pin] != DPLED_NO_COLOUR &&
		    !(player->live & BIT(dpled_colour_signal(set, pin))))
			dpled_error_append(&names, " %c%u", "RGB"[pin], set + 1);
	}
	if (names.text[0])
		ctl_say("warning: never high, so their chips' registers are not known:%s",
			names.text);
}

/* Sampled too slowly, DCLK seems slower than it is, so a sound ratio proves nothing. */
static void ctl_play_note_sample_rate(const struct ctl_player *player)
{
	const struct emu_counters *counters = emu_counters(player->played->emu);
	double ratio = player->sample_hz / player->played->dclk_hz;

	if (!ratio)
		return;

	if (ratio < CTL_SAMPLES_PER_CLOCK - 0.05)
		ctl_say("warning: the sample rate, %g MHz, is only %.1f times DCLK; it needs %u",
			player->sample_hz / 1e6, ratio, CTL_SAMPLES_PER_CLOCK);
	else if (!counters->register_writes && !counters->uploads)
		ctl_say("check that the sample rate, %g MHz, is %u times the real DCLK or more",
			player->sample_hz / 1e6, CTL_SAMPLES_PER_CLOCK);
}

static int ctl_play_file(struct ctl_player *player, const char *path, FILE *file,
			 struct dpled_error *err)
{
	int ret = ctl_input_init(&player->input, file, err) ?:
		  ctl_format_of_file(path, player->input.bytes, err);

	if (ret < 0)
		goto refuse;
	player->options.format = ret;

	if (ctl_format_is_capture(player->options.format)) {
		if (player->start == CTL_START_UNKNOWN)
			player->start = CTL_MID_RUN;
	} else if (player->options.channels) {
		return dpled_fail(err, -EINVAL,
				  "--channels: allowed only with a sigrok, VCD or CSV capture");
	} else if (ctl_check_trace_name(path, player->args->desc, err)) {
		return -EINVAL;
	}

	ret = 0;
	if (player->start == CTL_START_UNKNOWN && player->options.format != CTL_FORMAT_PINS)
		ret = ctl_play_guess_start(player, err);
	ret = ret ?:
	      ctl_capture_read(&player->input, &player->options, ctl_play_piece, player, err);
	if (ret)
		goto refuse;
	player->played->broken |= ctl_between_end(&player->between);
	ctl_play_note_dead_lines(player);
	ctl_play_note_sample_rate(player);
	if (!player->export.file)
		return 0;
	ctl_vcd_end(&player->vcd);

	return dpled_output_commit(&player->export, err);

refuse:
	dpled_error_prefix(err, "%s: ", path);

	return ret;
}

int ctl_play(const struct ctl_args *args, struct ctl_played *played, struct dpled_error *err)
{
	static const char *const starts[] = { "power-on", "mid-run", NULL };
	const char *path = args->operands[0], *start = ctl_value(args, "start");
	struct ctl_player player = {
		.args = args,
		.played = played,
		.options.channels = ctl_value(args, "channels"),
		.options.word_per_edge = args->desc->wire.word_per_edge,
		.options.timed = true,
		.start = CTL_START_UNKNOWN,
	};
	FILE *file;
	int ret;

	*played = (struct ctl_played){};
	if (start && dpled_text_choose(dpled_text_of(start), "--start", starts, &player.start, err))
		return -EINVAL;
	file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	if (!file)
		return dpled_fail_errno(err, path);

	ret = ctl_play_file(&player, path, file, err);

	dpled_output_discard(&player.export);
	if (player.dpi)
		emu_dpi_destroy(player.dpi);
	if (ret && played->emu)
		emu_destroy(played->emu);
	ctl_input_fini(&player.input);
	if (file != stdin)
		fclose(file);

	return ret;
}
