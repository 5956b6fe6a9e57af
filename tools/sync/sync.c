// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a GStreamer pipeline on a network clock, which gst-launch-1.0 cannot do.
 *
 * The leader sets its clock to read START_TIME when the video is to start, so
 * the hosts need to share nothing but that clock.
 */
#include <gst/gst.h>
#include <gst/net/net.h>
#include <locale.h>
#include <stdlib.h>

#define DEFAULT_PORT	5637
#define MAX_DELAY_S	3600
#define START_TIME	((MAX_DELAY_S + 1) * GST_SECOND)

/* Hosts with different pipelines would each work out a different one. */
#define LATENCY		(100 * GST_MSECOND)

/* A host that is late aims this far ahead, to have time for the seek. */
#define SEEK_MARGIN	GST_SECOND

static char *lead_address;
static char *follow_address;
static int port = DEFAULT_PORT;
static int delay_s = 5;
static char **pipeline_words;

static const GOptionEntry options[] = {
	{ "lead", 0, 0, G_OPTION_ARG_STRING, &lead_address,
	  "Serve the clock on this address of this host", "ADDRESS" },
	{ "follow", 0, 0, G_OPTION_ARG_STRING, &follow_address,
	  "Take the clock from the leader", "ADDRESS" },
	{ "port", 0, 0, G_OPTION_ARG_INT, &port, "The leader's UDP port (5637)", "PORT" },
	{ "delay", 0, 0, G_OPTION_ARG_INT, &delay_s,
	  "How long the leader gives the others to start (5)", "SECONDS" },
	{ G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_STRING_ARRAY, &pipeline_words, NULL, "PIPELINE" },
	{ }
};

#define die(status, format, ...) do {					\
	g_printerr("dpled-sync: " format "\n", ##__VA_ARGS__);		\
	exit(status);							\
} while (0)

static void parse_options(int argc, char **argv)
{
	g_autoptr(GOptionContext) context = g_option_context_new(NULL);
	GError *error = NULL;

	g_option_context_set_summary(context,
				     "Plays PIPELINE, as for gst-launch-1.0, in step with other hosts.");
	g_option_context_add_main_entries(context, options, NULL);
	g_option_context_add_group(context, gst_init_get_option_group());
	if (!g_option_context_parse(context, &argc, &argv, &error))
		die(2, "%s", error->message);
	if (!lead_address == !follow_address)
		die(2, "give either --lead or --follow");
	if (port < 1 || port > G_MAXUINT16)
		die(2, "--port %d: allowed: 1 to %d", port, G_MAXUINT16);
	if (delay_s < 0 || delay_s > MAX_DELAY_S)
		die(2, "--delay %d: allowed: 0 to %d", delay_s, MAX_DELAY_S);
	if (!pipeline_words)
		die(2, "no pipeline; see --help");
}

static GstClock *lead(void)
{
	GstClock *clock = g_object_new(GST_TYPE_SYSTEM_CLOCK, NULL);

	gst_clock_set_calibration(clock, gst_clock_get_internal_time(clock),
				  START_TIME - delay_s * GST_SECOND, 1, 1);
	if (!gst_net_time_provider_new(clock, lead_address, port))
		die(1, "cannot serve on %s port %d; allowed: a free port on this host's address",
		    lead_address, port);
	return clock;
}

static GstClock *follow(void)
{
	GstClock *clock = gst_net_client_clock_new(NULL, follow_address, port, 0);

	if (!gst_clock_wait_for_sync(clock, 3 * GST_SECOND)) {
		g_printerr("dpled-sync: waiting for the leader at %s port %d\n",
			   follow_address, port);
		gst_clock_wait_for_sync(clock, GST_CLOCK_TIME_NONE);
	}
	return clock;
}

/* The end of the video also ends the wait, and an error ends the program. */
static void wait_for(GstElement *pipeline, GstMessageType wanted)
{
	g_autoptr(GstMessage) message = NULL;
	GError *error;

	message = gst_bus_timed_pop_filtered(GST_ELEMENT_BUS(pipeline), GST_CLOCK_TIME_NONE,
					     wanted | GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
	if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR) {
		gst_message_parse_error(message, &error, NULL);
		die(1, "%s: %s", GST_MESSAGE_SRC_NAME(message), error->message);
	}
}

static void hide_preroll(const GValue *item, gpointer unused)
{
	GObject *element = g_value_get_object(item);

	if (g_object_class_find_property(G_OBJECT_GET_CLASS(element), "show-preroll-frame"))
		g_object_set(element, "show-preroll-frame", FALSE, NULL);
}

static void preroll(GstElement *pipeline)
{
	g_autoptr(GstIterator) elements = gst_bin_iterate_recurse(GST_BIN(pipeline));

	/* A sink shows its first frame at once, and on a host that is late that is out of step. */
	gst_iterator_foreach(elements, hide_preroll, NULL);

	switch (gst_element_set_state(pipeline, GST_STATE_PAUSED)) {
	case GST_STATE_CHANGE_FAILURE:
	case GST_STATE_CHANGE_ASYNC:
		wait_for(pipeline, GST_MESSAGE_ASYNC_DONE);
		break;
	default:
		break;
	}
}

/* Returns the position reached. What cannot seek catches up by dropping frames. */
static GstClockTime catch_up(GstElement *pipeline, GstClock *clock)
{
	GstClockTime now = gst_clock_get_time(clock);
	GstClockTime position = now - START_TIME + SEEK_MARGIN;

	if (now < START_TIME + SEEK_MARGIN ||
	    !gst_element_seek_simple(pipeline, GST_FORMAT_TIME,
				     GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_ACCURATE, position))
		return 0;

	wait_for(pipeline, GST_MESSAGE_ASYNC_DONE);
	return position;
}

int main(int argc, char **argv)
{
	GError *error = NULL;
	GstElement *pipeline;
	GstClock *clock;

	setlocale(LC_ALL, "");
	parse_options(argc, argv);

	pipeline = gst_parse_launchv_full((const char **)pipeline_words, NULL,
					  GST_PARSE_FLAG_FATAL_ERRORS, &error);
	if (!pipeline)
		die(2, "%s", error->message);
	if (!GST_IS_PIPELINE(pipeline))
		die(2, "the pipeline needs a source and a sink");

	/* Otherwise each host would count from when it began to play. */
	gst_element_set_start_time(pipeline, GST_CLOCK_TIME_NONE);
	gst_pipeline_set_latency(GST_PIPELINE(pipeline), LATENCY);
	preroll(pipeline);

	clock = lead_address ? lead() : follow();
	gst_pipeline_use_clock(GST_PIPELINE(pipeline), clock);
	gst_element_set_base_time(pipeline, START_TIME + catch_up(pipeline, clock));
	gst_element_set_state(pipeline, GST_STATE_PLAYING);
	wait_for(pipeline, GST_MESSAGE_EOS);

	gst_element_set_state(pipeline, GST_STATE_NULL);
	gst_object_unref(pipeline);
	return 0;
}
