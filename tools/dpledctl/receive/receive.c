// SPDX-License-Identifier: GPL-2.0
/* dpledctl receive: a display for the programs that run light shows. */

#include "core/base/text.h"
#include "dpledctl/ctl.h"
#include "network.h"
#include "presenter.h"

/* The longest that a signal just before a wait, or a failed display, goes unnoticed. */
#define CTL_RECEIVE_NAP_MS	200
/* 170 whole pixels. */
#define CTL_USUAL_CHANNELS	510

struct ctl_receive {
	struct dpled_screen screen;
	struct dpled_network network;
	struct dpled_receiver receiver;
	struct dpled_presenter presenter;
};

static void ctl_receive_show(void *context, const u8 *channels)
{
	struct ctl_receive *receive = context;

	dpled_presenter_queue(&receive->presenter, channels);
}

static void ctl_receive_reply(void *context, const struct dpled_datagram *query, const u8 *bytes,
			      size_t size)
{
	struct ctl_receive *receive = context;

	dpled_network_reply(&receive->network, query, bytes, size);
}

static void ctl_receive_join(void *context, u16 universe)
{
	struct ctl_receive *receive = context;

	dpled_network_join_sync(&receive->network, universe);
}

static void ctl_receive_say(void *context, const char *text)
{
	ctl_say("%s", text);
}

static const struct dpled_receiver_ops ctl_receive_ops = {
	.show = ctl_receive_show,
	.reply = ctl_receive_reply,
	.join = ctl_receive_join,
	.say = ctl_receive_say,
};

static void ctl_receive_print_setup(const struct ctl_receive *receive)
{
	const struct dpled_patch *patch = &receive->receiver.patch;
	u32 e131 = patch->first[DPLED_E131], artnet = patch->first[DPLED_ARTNET];
	u32 more = patch->universes - 1;

	printf("address:");
	dpled_network_print_addresses(&receive->network);
	printf("\nsize: %ux%u\n", patch->width, patch->height);
	printf("pixels: %u, RGB, row by row from the top left, no zigzag\n",
	       patch->width * patch->height);
	printf("channels: %u\n", patch->channels);
	printf("universes: %u, of %u channels\n", patch->universes, patch->universe_channels);
	printf("frame-rate: %.4g at most\n", dpled_screen_rate(&receive->screen));
	printf("DDP: port %u, channels 1 to %u\n", dpled_ddp.port, patch->channels);
	printf("E1.31: port %u, universes %u to %u, unicast or multicast\n", dpled_e131.port, e131,
	       e131 + more);
	if (artnet + more <= DPLED_ARTNET_MAX_UNIVERSE)
		printf("Art-Net: port %u, universes %u to %u\n", dpled_artnet.port, artnet,
		       artnet + more);
	else
		printf("Art-Net: not usable, as its universes end at %u\n",
		       DPLED_ARTNET_MAX_UNIVERSE);
	fflush(stdout);

	if (!receive->network.filter.from_count)
		ctl_say("note: these protocols have no authentication; %s",
			"whoever reaches the ports can draw, unless --listen or --from forbids it");
}

static void ctl_receive_print_counts(const struct ctl_receive *receive)
{
	const struct dpled_receiver_counts *counts = &receive->receiver.counts;

	printf("frames: %llu\n", counts->frames);
	printf("frames-incomplete: %llu\n", counts->incomplete);
	printf("frames-skipped: %llu\n", receive->presenter.skipped);
	printf("packets: %llu\n", counts->packets + receive->network.refused);
	printf("packets-malformed: %llu\n", counts->malformed);
	printf("packets-late: %llu\n", counts->late);
	printf("packets-ignored: %llu\n", counts->ignored);
	printf("packets-refused: %llu\n", receive->network.refused);
	printf("packets-overflowed: %llu\n", receive->network.overflowed);
}

static void ctl_receive_until(struct ctl_receive *receive, u64 deadline)
{
	u64 now = ctl_now_ms(), wake;
	u32 count, i;

	while (now < deadline && !ctl_stopped() &&
	       !dpled_presenter_has_failed(&receive->presenter)) {
		wake = min(dpled_receiver_tick(&receive->receiver, now), deadline);
		count = dpled_network_read(&receive->network,
					   min_t(u64, wake - now, CTL_RECEIVE_NAP_MS));
		now = ctl_now_ms();
		for (i = 0; i < count; i++)
			dpled_receiver_take(&receive->receiver,
					    dpled_network_datagram(&receive->network, i), now);
	}
}

static int ctl_receive_run(struct ctl_receive *receive, const struct ctl_args *args,
			   struct dpled_error *err)
{
	u64 deadline;
	int ret;

	ret = dpled_network_open(&receive->network, &receive->receiver.patch, err);
	if (ret)
		return ret;

	ctl_catch_signals();
	ret = dpled_presenter_start(&receive->presenter, &receive->screen, err);
	if (!ret) {
		ctl_receive_print_setup(receive);
		ctl_deadline(args, &deadline, err);
		ctl_receive_until(receive, deadline);
		ret = dpled_presenter_stop(&receive->presenter, err);
		ctl_receive_print_counts(receive);
	}
	dpled_network_close(&receive->network);

	return ret;
}

static int ctl_receive_channels(const struct ctl_args *args, u32 *channels, struct dpled_error *err)
{
	static const char *const names[] = { "510", "512", NULL };
	const char *typed = ctl_value(args, "channels") ?: names[0];
	u32 index = 0;
	int ret = dpled_text_choose(dpled_text_of(typed), "--channels", names, &index, err);

	*channels = index ? DPLED_DMX_CHANNELS : CTL_USUAL_CHANNELS;

	return ret;
}

static int ctl_receive(const struct ctl_args *args, struct dpled_error *err)
{
	struct ctl_receive receive = {
		.network.warn = ctl_warn,
		.receiver = { .ops = &ctl_receive_ops, .context = &receive },
	};
	u32 universe = DPLED_LOWEST_UNIVERSE, channels;
	u64 deadline;
	int ret;

	ret = ctl_receive_channels(args, &channels, err) ?:
	      ctl_deadline(args, &deadline, err) ?:
	      ctl_number(args, "universe", 0, DPLED_E131_MAX_UNIVERSE, &universe, err) ?:
	      ctl_decimal(args, "blank-after", DPLED_MILLI / 10, 86400 * DPLED_MILLI,
			  &receive.receiver.blank_after_ms, err) ?:
	      dpled_network_parse_filter(&receive.network.filter, ctl_value(args, "listen"),
					 ctl_value(args, "from"), err) ?:
	      dpled_screen_open(&receive.screen, ctl_value(args, "device"), err);
	if (ret)
		return ret;

	ret = dpled_patch_init(&receive.receiver.patch, receive.screen.width, receive.screen.height,
			       channels, universe, err) ?:
	      dpled_receiver_init(&receive.receiver, err) ?:
	      ctl_receive_run(&receive, args, err);
	dpled_receiver_fini(&receive.receiver);

	if (!ret && !ctl_stopped())
		ret = dpled_screen_leave(&receive.screen, false, err);
	dpled_screen_close(&receive.screen);

	return ret;
}

const struct ctl_command ctl_receive_command = {
	.name = "receive",
	.usage = "[--listen ADDRESS] [--universe N] [--seconds N]",
	.summary = "show what xLights and the like send: DDP, E1.31 and Art-Net",
	.details = "Prints what to enter in the sender. Pixels are RGB, row by row from the top\n"
		   "left. These protocols have no authentication: whoever reaches the ports can\n"
		   "draw.\n",
	.options = {
		{ "listen", 0, "ADDRESS", "use only this address and its network [all]" },
		{ "from", 0, "ADDRESS,...", "hear only these senders, or networks (10.0.0.0/8)" },
		{ "universe", 'u', "N", "the first universe [E1.31: 1, Art-Net: 0]" },
		{ "channels", 0, "510|512", "how many of each universe hold pixels [510]" },
		{ "blank-after", 0, "SECONDS", "go black after this much silence [never]" },
		{ "seconds", 's', "N", "end after this long" },
		CTL_DEVICE_OPTION,
	},
	.run = ctl_receive,
};
