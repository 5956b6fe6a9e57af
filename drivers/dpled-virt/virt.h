/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_VIRT_H
#define DPLED_VIRT_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/miscdevice.h>
#include <linux/wait.h>

#include "uapi.h"

#define DPLED_VIRT_NAME		"dpled-virt"
#define DPLED_VIRT_COMPATIBLE	"dpled,virtual-spi"

struct dpled_virt_stream;
struct platform_driver;
struct spi_controller;

/**
 * struct dpled_virt_faults - what debugfs has asked to go wrong
 * @fail: messages still to fail
 * @fail_skip: messages that go through before those
 * @fail_after: bytes of each that are sent first
 * @refuse: messages that are still to be refused as they are prepared
 * @late_us: by which every message is reported done too late
 * @stalled_until: no message starts before this time, in nanoseconds
 * @stall_changed: wakes the message that waits for it
 * @verify: look for writes to a buffer that is on the wire
 */
struct dpled_virt_faults {
	atomic_t fail;
	atomic_t fail_skip;
	u32 fail_after;
	atomic_t refuse;
	u32 late_us;
	atomic64_t stalled_until;
	wait_queue_head_t stall_changed;
	bool verify;
};

/**
 * struct dpled_virt - one virtual SPI controller
 * @dev: its platform device
 * @spi: its SPI side
 * @misc: /dev/dpled-virtN
 * @id: that N
 * @stream: what it has sent
 * @faults: to be injected
 * @clock_hz: SCLK is this over a whole number; 0 if any rate can be made
 * @max_transfer: in bytes
 * @wire_free: when the last message ended
 * @backlog: another was waiting then
 * @messages: sent so far, whole or not
 * @supply_on: state of the regulator
 * @enable_on: state of the GPIO line
 */
struct dpled_virt {
	struct device *dev;
	struct spi_controller *spi;
	struct miscdevice misc;
	int id;
	struct dpled_virt_stream *stream;
	struct dpled_virt_faults faults;
	u32 clock_hz;
	u32 max_transfer;
	ktime_t wire_free;
	bool backlog;
	unsigned long messages;
	bool supply_on;
	bool enable_on;
};

extern struct platform_driver dpled_virt_driver;

/* Whatever the init functions set up is undone by devres. */

int dpled_virt_stream_init(struct dpled_virt *virt);
/* Readers see the records that are added between these two all at once. */
void dpled_virt_stream_begin(struct dpled_virt_stream *stream);
void dpled_virt_stream_end(struct dpled_virt_stream *stream);
void dpled_virt_stream_add(struct dpled_virt_stream *stream, const struct dpled_virt_record *record,
			   const void *bytes);
/* Adds one record without bytes, by itself. */
void dpled_virt_stream_event(struct dpled_virt_stream *stream, u16 type, u16 flags);
/* Ends the stream, and gives its readers a while to finish. */
void dpled_virt_stream_drain(struct dpled_virt_stream *stream);

int dpled_virt_faults_init(struct dpled_virt *virt);
/* Waits out a stall. Returns whether there was one. */
bool dpled_virt_faults_stall(struct dpled_virt_faults *faults);
/* Whether the next message is to fail. */
bool dpled_virt_faults_fail(struct dpled_virt_faults *faults);

int dpled_virt_power_init(struct dpled_virt *virt);

/* Displays made from module parameters. */
int dpled_virt_standalone_register(void);
void dpled_virt_standalone_unregister(void);
int dpled_virt_standalone_init(struct dpled_virt *virt);
int dpled_virt_standalone_describe(struct dpled_virt *virt, char *page);

#endif
