/* SPDX-License-Identifier: GPL-2.0 */
/* The pictures that the guest draws and the tests expect. */
#ifndef DPLED_RIG_NOISE_H
#define DPLED_RIG_NOISE_H

#include <stdint.h>

/* XRGB8888, for the pixel at @index in reading order. */
static inline uint32_t rig_noise(uint32_t seed, uint32_t index)
{
	uint32_t x = seed * 0x9e3779b9U + index;

	x = (x ^ x >> 16) * 0x85ebca6bU;
	x = (x ^ x >> 13) * 0xc2b2ae35U;

	return (x ^ x >> 16) & 0xffffff;
}

#endif
