/* SPDX-License-Identifier: GPL-2.0 */
/* Tracepoints along a frame's way, in the order in which it passes them. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM dpled

#if !defined(DPLED_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define DPLED_TRACE_H

#include <linux/device.h>
#include <linux/tracepoint.h>

#include "core/stream/plan.h"

/* Not __string(), as the macro that fills one differs between kernels. */
#define DPLED_TRACE_NAME	32

TRACE_EVENT(dpled_flip,
	    TP_PROTO(const struct device *dev, u64 number),
	    TP_ARGS(dev, number),
	    TP_STRUCT__entry(__array(char, dev, DPLED_TRACE_NAME)
			     __field(u64, number)),
	    TP_fast_assign(strscpy_pad(__entry->dev, dev_name(dev), DPLED_TRACE_NAME);
			   __entry->number = number;),
	    TP_printk("%s number=%llu", __entry->dev, __entry->number));

TRACE_EVENT(dpled_settings,
	    TP_PROTO(const struct device *dev, u32 change, const struct dpled_plan *plan),
	    TP_ARGS(dev, change, plan),
	    TP_STRUCT__entry(__array(char, dev, DPLED_TRACE_NAME)
			     __field(u32, change)
			     __field(u32, refresh)
			     __field(u32, levels)),
	    TP_fast_assign(strscpy_pad(__entry->dev, dev_name(dev), DPLED_TRACE_NAME);
			   __entry->change = change;
			   __entry->refresh = plan->refresh_hz;
			   __entry->levels = plan->levels;),
	    TP_printk("%s change=%s refresh=%u levels=%u", __entry->dev,
		      __print_symbolic(__entry->change, { 0, "restart" }, { 1, "unlit-frame" },
				       { 2, "seamless" }),
		      __entry->refresh, __entry->levels));

TRACE_EVENT(dpled_encode,
	    TP_PROTO(const struct device *dev, u32 tiles, ktime_t start),
	    TP_ARGS(dev, tiles, start),
	    TP_STRUCT__entry(__array(char, dev, DPLED_TRACE_NAME)
			     __field(u32, tiles)
			     __field(s64, ns)),
	    TP_fast_assign(strscpy_pad(__entry->dev, dev_name(dev), DPLED_TRACE_NAME);
			   __entry->tiles = tiles;
			   __entry->ns = ktime_get() - start;),
	    TP_printk("%s tiles=%u ns=%lld", __entry->dev, __entry->tiles, __entry->ns));

TRACE_EVENT(dpled_vblank,
	    TP_PROTO(const struct device *dev, ktime_t time),
	    TP_ARGS(dev, time),
	    TP_STRUCT__entry(__array(char, dev, DPLED_TRACE_NAME)
			     __field(s64, time)),
	    TP_fast_assign(strscpy_pad(__entry->dev, dev_name(dev), DPLED_TRACE_NAME);
			   __entry->time = time;),
	    TP_printk("%s time=%lld", __entry->dev, __entry->time));

DECLARE_EVENT_CLASS(dpled_buffer,
		    TP_PROTO(const struct device *dev, u32 buffer, int status),
		    TP_ARGS(dev, buffer, status),
		    TP_STRUCT__entry(__array(char, dev, DPLED_TRACE_NAME)
				     __field(u32, buffer)
				     __field(int, status)),
		    TP_fast_assign(strscpy_pad(__entry->dev, dev_name(dev), DPLED_TRACE_NAME);
				   __entry->buffer = buffer;
				   __entry->status = status;),
		    TP_printk("%s buffer=%u status=%d", __entry->dev, __entry->buffer,
			      __entry->status));

DEFINE_EVENT(dpled_buffer, dpled_show,
	     TP_PROTO(const struct device *dev, u32 buffer, int status),
	     TP_ARGS(dev, buffer, status));

DEFINE_EVENT(dpled_buffer, dpled_sent,
	     TP_PROTO(const struct device *dev, u32 buffer, int status),
	     TP_ARGS(dev, buffer, status));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH control
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
