# SPDX-License-Identifier: GPL-2.0

dpled-virt-y := controller.o faults.o module.o power.o standalone.o stream.o

obj-$(CONFIG_DRM_DPLED_VIRT) += dpled-virt.o
