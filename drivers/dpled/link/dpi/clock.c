// SPDX-License-Identifier: GPL-2.0
/*
 * The real pixel clock. Hosts round it without saying so, and some reprogram a
 * PLL as they start, so nothing short of running the host will tell.
 */

#include <linux/clk.h>
#include <linux/sort.h>
#include <linux/units.h>

#include <drm/drm_vblank.h>

#include "pipe.h"

#define DPLED_DPI_MEASURE_WIDTH		512U
#define DPLED_DPI_MEASURE_RATE		50
#define DPLED_DPI_MEASURE_FRAMES	7
#define DPLED_DPI_MEASURE_TRIES		3
/* The rate that the host claims is used if the measured one is within 1/200 of it. */
#define DPLED_DPI_TIMING_PARTS		200

/* The rate of the host's clock, or 0 if that is unknown or may be divided on its way. */
static u32 dpled_dpi_clock_read(struct dpled_dpi_pipe *pipe)
{
	unsigned long rate;
	struct clk *clk;

	if (!pipe->host.clock_name)
		return 0;

	clk = of_clk_get_by_name(pipe->user.node, pipe->host.clock_name);
	if (IS_ERR(clk))
		return 0;

	rate = clk_get_rate(clk);
	clk_put(clk);

	/*
	 * A host with a divider of its own picks the result that is nearest to the
	 * request. From 4/3 of the request upwards, dividing by two beats not dividing.
	 */
	return rate < pipe->clock_khz * HZ_PER_KHZ * 4 / 3 ? rate : 0;
}

static int dpled_dpi_clock_compare(const void *a, const void *b)
{
	const u64 *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

/* The median is safe from an interrupt that comes late or is lost. */
static int dpled_dpi_clock_time(struct dpled_dpi_pipe *pipe, u32 *rate)
{
	u64 periods[DPLED_DPI_MEASURE_FRAMES], count, last_count = 0;
	u32 claimed = pipe->adjusted_khz * HZ_PER_KHZ;
	ktime_t time, last_time = 0;
	int i, ret;

	for (i = -1; i < DPLED_DPI_MEASURE_FRAMES; i++) {
		ret = dpled_dpi_pipe_flip(pipe, 0);
		if (ret)
			return ret;

		count = drm_crtc_vblank_count_and_time(pipe->crtc, &time);
		if (i >= 0 && (count == last_count || time <= last_time))
			return -EIO;
		if (i >= 0)
			periods[i] = div64_u64(time - last_time, count - last_count);
		last_count = count;
		last_time = time;
	}

	sort(periods, ARRAY_SIZE(periods), sizeof(*periods), dpled_dpi_clock_compare, NULL);
	*rate = div64_u64(mul_u32_u32(pipe->mode.htotal, pipe->mode.vtotal) * NSEC_PER_SEC,
			  periods[DPLED_DPI_MEASURE_FRAMES / 2] ?: 1);
	if (max(*rate, claimed) - min(*rate, claimed) <= claimed / DPLED_DPI_TIMING_PARTS)
		*rate = claimed;

	return 0;
}

static int dpled_dpi_clock_try(struct dpled_dpi_pipe *pipe, u32 *rate)
{
	int ret;

	ret = dpled_dpi_pipe_enable(pipe, 0);
	if (ret)
		return ret;

	*rate = dpled_dpi_clock_read(pipe);
	if (!*rate)
		ret = dpled_dpi_clock_time(pipe, rate);
	dpled_dpi_pipe_disable(pipe);

	return ret;
}

int dpled_dpi_pipe_measure(struct dpled_dpi_pipe *pipe, u32 *rate)
{
	u32 pixels = pipe->clock_khz * HZ_PER_KHZ / DPLED_DPI_MEASURE_RATE;
	const struct dpled_dpi_host *host = &pipe->host;
	u32 width = max(pixels / host->max_height, DPLED_DPI_MEASURE_WIDTH);
	int tries, ret;

	width = rounddown(min(width, host->max_width), host->width_step);
	ret = dpled_dpi_pipe_alloc(pipe, width, min(DIV_ROUND_UP(pixels, width), host->max_height));
	if (ret)
		return ret;

	/* The host's console or a splash screen may be starting at the same time. */
	for (tries = 0; tries < DPLED_DPI_MEASURE_TRIES; tries++) {
		ret = dpled_dpi_clock_try(pipe, rate);
		if (ret != -ENOLINK && ret != -EIO)
			break;
	}
	dpled_dpi_pipe_free(pipe);

	if (ret == -EBUSY)
		return dev_err_probe(pipe->user.display, ret,
				     "every CRTC that reaches the DPI port serves another output\n");
	if (ret)
		return dev_err_probe(pipe->user.display, ret, "the DPI host does not run\n");

	return 0;
}
