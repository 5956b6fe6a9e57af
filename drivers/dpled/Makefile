# SPDX-License-Identifier: GPL-2.0

# In the tree, older kernels give $(src) relative to $(srctree).
dpled-source := $(dir $(lastword $(MAKEFILE_LIST)))
dpled-compat := $(shell $(CONFIG_SHELL) $(dpled-source)compat.sh $(srctree))

dpled-y := engine.o fwprops.o override.o probe.o scanout.o state.o supply.o

dpled-y += \
	core/base/error.o \
	core/base/markings.o \
	core/base/part.o \
	core/base/props.o \
	core/base/text.o \
	core/chips/chip.o \
	core/chips/command.o \
	core/chips/depuw/command.o \
	core/chips/depuw/current.o \
	core/chips/depuw/family.o \
	core/chips/depuw/sequence.o \
	core/chips/depuw/setting_table.o \
	core/chips/depuw/settings.o \
	core/chips/depuw/timing.o \
	core/chips/gclk/family.o \
	core/chips/opaque_registers.o \
	core/chips/plain/family.o \
	core/chips/plain/flicker.o \
	core/chips/plain/pack.o \
	core/chips/plain/planes.o \
	core/chips/plain/schedule.o \
	core/chips/plain/search.o \
	core/chips/power.o \
	core/chips/pwm/frame.o \
	core/chips/pwm/pack.o \
	core/chips/pwm/planner.o \
	core/chips/row_pulse/family.o \
	core/colour/canvas.o \
	core/colour/colour.o \
	core/colour/curve.o \
	core/colour/limiter.o \
	core/colour/testcard.o \
	core/panel/calibration.o \
	core/panel/geometry.o \
	core/panel/layout.o \
	core/panel/pattern.o \
	core/panel/wall.o \
	core/settings/description.o \
	core/settings/properties.o \
	core/settings/property_table.o \
	core/settings/setting.o \
	core/settings/setting_table.o \
	core/settings/settings.o \
	core/settings/settings_text.o \
	core/stream/carry_properties.o \
	core/stream/carry_settings.o \
	core/stream/choice.o \
	core/stream/encoder.o \
	core/stream/plan.o \
	core/stream/remarks.o \
	core/stream/setup.o \
	core/wire/packer.o \
	core/wire/rows.o \
	core/wire/waveform.o \
	core/wire/wire.o \
	core/wire/writer.o

dpled-y += kms/backlight.o kms/connector.o kms/crtc.o kms/device.o kms/event.o kms/plane.o
dpled-y += control/apply.o control/staging.o control/sysfs.o control/trace.o
dpled-$(CONFIG_DRM_FBDEV_EMULATION) += kms/fbdev.o
dpled-$(CONFIG_DEBUG_FS) += control/debugfs.o
dpled-$(CONFIG_SPI_MASTER) += link/spi/adapter.o link/spi/message.o link/spi/play.o
dpled-$(CONFIG_DRM_DPLED_DPI) += core/wire/dpi_wire.o link/dpi/dpi.o link/dpi/bridge.o \
	link/dpi/clock.o link/dpi/commit.o link/dpi/console.o link/dpi/pins.o link/dpi/pipe.o link/dpi/port.o

# Headers of other folders are included by their path from here.
ccflags-y += -I$(dpled-source)
ccflags-y += $(dpled-compat)

obj-$(CONFIG_DRM_DPLED) += dpled.o
