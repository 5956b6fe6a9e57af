// SPDX-License-Identifier: GPL-2.0
/* A matrix's life: taking the display, swapping, and showing what is drawn without a swap. */

#include <grp.h>
#include <math.h>
#include <pwd.h>
#include <signal.h>

#include "matrix.h"

/* Frames that damage waits: for what follows a Clear(), or for a swap if the program swaps. */
#define DPLED_DIRECT_DELAY	(1.0 / 3)
#define DPLED_SWAPPING_DELAY	3.0

static double dpled_matrix_period(const struct RGBLedMatrix *m)
{
	return m->kms.mode.htotal * m->kms.mode.vtotal / (m->kms.mode.clock * 1e3);
}

/* In this order, whatever is drawn is either in the copy or reported anew. */
static uint32_t dpled_matrix_flip(struct RGBLedMatrix *m)
{
	(void)__atomic_exchange_n(&m->is_damaged, false, __ATOMIC_SEQ_CST);
	return dpled_kms_flip(&m->kms, m->shown->pixels);
}

static void *dpled_matrix_refresh(void *matrix)
{
	struct RGBLedMatrix *m = matrix;
	unsigned int swaps_at_flip = 0, swaps;

	while (!m->stops && !TEMP_FAILURE_RETRY(sem_wait(&m->wake))) {
		swaps = __atomic_load_n(&m->swaps, __ATOMIC_SEQ_CST);
		if (!__atomic_load_n(&m->is_damaged, __ATOMIC_SEQ_CST))
			continue;
		usleep(1e6 * dpled_matrix_period(m) *
		       (swaps == swaps_at_flip ? DPLED_DIRECT_DELAY : DPLED_SWAPPING_DELAY));
		pthread_mutex_lock(&m->lock);
		if (m->swaps == swaps && m->is_damaged) {
			dpled_matrix_flip(m);
			swaps_at_flip = swaps;
		}
		pthread_mutex_unlock(&m->lock);
	}
	return NULL;
}

/* Signals belong to the program's threads, and a handler may well delete the matrix. */
static sigset_t dpled_block_signals(void)
{
	sigset_t all, before;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	return before;
}

bool dpled_matrix_start(struct RGBLedMatrix *m)
{
	sigset_t signals = dpled_block_signals();

	if (!m->has_thread && m->kms.fd >= 0)
		m->has_thread = !pthread_create(&m->thread, NULL, dpled_matrix_refresh, m);
	pthread_sigmask(SIG_SETMASK, &signals, NULL);
	return m->has_thread;
}

struct LedCanvas *dpled_matrix_swap(struct RGBLedMatrix *m, struct LedCanvas *canvas,
				    unsigned int frames)
{
	double step = MAX(frames, 1) * m->frames_per_swap, due, shown_at;
	sigset_t signals = dpled_block_signals();
	struct LedCanvas *previous;

	pthread_mutex_lock(&m->lock);
	previous = m->shown;
	m->shown = canvas ?: previous;
	m->swaps++;
	due = m->last_swap + step;
	if (m->kms.fd >= 0) {
		if (m->last_swap && step > 1)
			dpled_kms_wait(&m->kms, llround(due) - 1);
		shown_at = dpled_matrix_flip(m);
		m->last_swap = round(due) == shown_at ? due : shown_at;
	}
	pthread_mutex_unlock(&m->lock);
	pthread_sigmask(SIG_SETMASK, &signals, NULL);
	return previous;
}

static bool dpled_drop_root(const char *user_name, const char *group_name)
{
	const struct passwd *user = getpwnam(user_name);
	const struct group *group = getgrnam(group_name);
	unsigned int uid = user ? user->pw_uid : 0, gid = group ? group->gr_gid : 0;
	char more;

	if ((!user && sscanf(user_name, "%u%c", &uid, &more) != 1) ||
	    (!group && sscanf(group_name, "%u%c", &gid, &more) != 1))
		return dpled_refuse("cannot become %s:%s; allowed: the names or IDs of both",
				    user_name, group_name);
	return !(setgroups(0, NULL) || setgid(gid) || setuid(uid)) ||
	       dpled_refuse("cannot give up root: %m");
}

static bool dpled_matrix_init(struct RGBLedMatrix *m, const struct RGBLedMatrixOptions *options,
			      const struct RGBLedRuntimeOptions *runtime)
{
	struct RGBLedMatrixOptions unturned = *options;
	bool shows = runtime->do_gpio_init;
	int width, height;

	/* A stream may be written where there is no display, so the options then give the size. */
	unturned.pixel_mapper_config = NULL;
	if (!dpled_kms_open(&m->kms, !shows) && !shows)
		dpled_options_size(&unturned, &m->kms.width, &m->kms.height);
	if (!shows)
		dpled_kms_close(&m->kms);
	else if (m->kms.fd < 0 || !dpled_kms_light(&m->kms))
		return false;

	m->brightness = options->brightness;
	m->frames_per_swap = shows && options->limit_refresh_rate_hz > 0 ?
		1 / (options->limit_refresh_rate_hz * dpled_matrix_period(m)) : 1;
	if (!dpled_matrix_map(m, m->kms.width, m->kms.height, NULL, NULL) ||
	    !dpled_matrix_map_named(m, options->pixel_mapper_config))
		return false;
	m->shown = led_matrix_create_offscreen_canvas(m);

	dpled_options_size(options, &width, &height);
	if ((width != m->width || height != m->height) && (width != 32 || height != 32))
		warnx("warning: the options describe %dx%d; using the display's size, %dx%d",
		      width, height, m->width, m->height);

	return m->shown && (runtime->daemon <= 0 || !daemon(1, 0)) &&
	       (runtime->drop_privileges <= 0 || geteuid() ||
		dpled_drop_root(runtime->drop_priv_user ?: "daemon",
				runtime->drop_priv_group ?: "daemon")) &&
	       (runtime->daemon < 0 || !shows || dpled_matrix_start(m));
}

struct RGBLedMatrix *dpled_matrix_create(const struct RGBLedMatrixOptions *options,
					 const struct RGBLedRuntimeOptions *runtime)
{
	bool valid = (unsigned int)options->brightness <= 100 ||
		     dpled_refuse("brightness is %d; allowed: 0 to 100", options->brightness);
	struct RGBLedMatrix *m = valid ? calloc(1, sizeof(*m)) : NULL;

	if (!m)
		return NULL;
	pthread_mutex_init(&m->lock, NULL);
	sem_init(&m->wake, 0, 0);
	if (dpled_matrix_init(m, options, runtime))
		return m;
	led_matrix_delete(m);
	return NULL;
}

void led_matrix_delete(struct RGBLedMatrix *m)
{
	if (!m)
		return;
	m->stops = true;
	sem_post(&m->wake);
	if (m->has_thread)
		pthread_join(m->thread, NULL);
	dpled_kms_close(&m->kms);
	for (struct LedCanvas *canvas; (canvas = m->canvases); free(canvas))
		m->canvases = canvas->next;
	free(m->map);
	free(m);
}
