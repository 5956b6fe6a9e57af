/* SPDX-License-Identifier: GPL-2.0 */
/* The inside of a matrix. */
#ifndef DPLED_RGBMATRIX_MATRIX_H
#define DPLED_RGBMATRIX_MATRIX_H

#include <err.h>
#include <errno.h>
#include <libdrm/drm.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../include/dpled-matrix.h"

#define DPLED_REPLACEMENT_CODE	0xfffd

/* Says why, and gives false. */
#define dpled_refuse(...)	(warnx(__VA_ARGS__), false)

struct dpled_kms {
	int fd, width, height;
	uint32_t crtc, connector, pitch, framebuffers[2], front;
	uint8_t *maps[2];
	struct drm_mode_modeinfo mode;
	/* From sysfs: what the driver does to a picture. */
	char curve[16];
	double gamma;
	bool is_rotated, is_mirrored;
};

struct RGBLedMatrix {
	struct dpled_kms kms;
	int width, height;		/* as the program sees it */
	int *map;			/* for each such pixel, its place in a canvas, or -1 */
	struct LedCanvas *canvases, *shown;
	uint8_t brightness;
	double frames_per_swap, last_swap;	/* in vblanks, with fractions for steady rates */
	pthread_mutex_t lock;		/* for @kms and @shown */
	pthread_t thread;		/* shows what is drawn on @shown */
	sem_t wake;
	unsigned int swaps;
	bool is_damaged, has_thread, stops;
};

/* Finds the display and its size. dpled_kms_light() then takes it, and says why if it cannot. */
bool dpled_kms_open(struct dpled_kms *kms, bool quiet);
bool dpled_kms_light(struct dpled_kms *kms);
void dpled_kms_close(struct dpled_kms *kms);
/* These wait for a vblank, and return its number. */
uint32_t dpled_kms_flip(struct dpled_kms *kms, const uint32_t *pixels);
uint32_t dpled_kms_wait(struct dpled_kms *kms, uint32_t vblank);

/* Applies pixel mappers such as "U-mapper;Rotate:90", as far as the display has not. */
bool dpled_matrix_map_named(struct RGBLedMatrix *matrix, const char *config);
void dpled_options_size(const struct RGBLedMatrixOptions *options, int *width, int *height);

#endif
