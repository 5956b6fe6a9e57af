# SPDX-License-Identifier: GPL-2.0

# In the tree, older kernels give $(src) relative to $(srctree).
dpled-source := $(dir $(lastword $(MAKEFILE_LIST)))
dpled-compat := $(shell $(CONFIG_SHELL) $(dpled-source)compat.sh $(srctree))

dpled-y := engine.o fwprops.o probe.o stage.o supply.o

dpled-y += \
	core/calibration.o \
	core/canvas.o \
	core/chip.o \
	core/colour.o \
	core/command.o \
	core/current.o \
	core/curve.o \
	core/encoder.o \
	core/error.o \
	core/geometry.o \
	core/knob.o \
	core/knob_table.o \
	core/layout.o \
	core/pack.o \
	core/panel.o \
	core/pattern.o \
	core/plan.o \
	core/power.o \
	core/props.o \
	core/rows.o \
	core/sequence.o \
	core/settings.o \
	core/settings_text.o \
	core/stream.o \
	core/testcard.o \
	core/text.o \
	core/wall.o \
	core/wire.o \
	core/writer.o

dpled-y += kms/backlight.o kms/connector.o kms/crtc.o kms/device.o kms/event.o kms/plane.o
dpled-y += control/sysfs.o control/trace.o
dpled-$(CONFIG_DRM_FBDEV_EMULATION) += kms/fbdev.o
dpled-$(CONFIG_DEBUG_FS) += control/debugfs.o
dpled-$(CONFIG_SPI_MASTER) += link/spi_adapter.o link/spi_message.o link/spi_play.o
dpled-$(CONFIG_DRM_DPLED_DPI) += core/dpi_wire.o link/dpi.o link/dpi_bridge.o \
	link/dpi_clock.o link/dpi_commit.o link/dpi_pipe.o link/dpi_port.o

# The tracepoints' header includes itself again, by a path from here.
ccflags-y += -I$(dpled-source)
ccflags-y += $(dpled-compat)

obj-$(CONFIG_DRM_DPLED) += dpled.o
