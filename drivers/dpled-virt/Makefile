# SPDX-License-Identifier: GPL-2.0

dpled-virt-y := controller.o faults.o module.o power.o standalone.o stream.o

ccflags-y += $(shell $(CONFIG_SHELL) $(dir $(lastword $(MAKEFILE_LIST)))../dpled/compat.sh $(srctree))

obj-$(CONFIG_DRM_DPLED_VIRT) += dpled-virt.o
