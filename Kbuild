# SPDX-License-Identifier: GPL-2.0
# Out of tree there is no Kconfig pass, so both modules are switched on here.

export CONFIG_DRM_DPLED ?= m
export CONFIG_DRM_DPLED_VIRT ?= $(if $(CONFIG_SPI_MASTER),m)
# DRM clients became optional when this header came.
drm-clients := $(if $(wildcard $(srctree)/include/drm/drm_client_event.h),$(CONFIG_DRM_CLIENT),y)
export CONFIG_DRM_DPLED_DPI ?= $(if $(drm-clients),$(CONFIG_OF))

subdir-ccflags-$(CONFIG_DRM_DPLED_DPI) += -DCONFIG_DRM_DPLED_DPI=1

obj-y += $(patsubst $(src)/%Makefile,%,$(wildcard $(src)/drivers/*/Makefile))
obj-$(CONFIG_DRM_DPLED_KUNIT_TEST) += kunit/
