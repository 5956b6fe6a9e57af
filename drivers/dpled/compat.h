/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The differences between the kernels that the driver builds on.
 *
 * Stable kernels take backports, so nothing here asks for a version. For what
 * the preprocessor cannot see there are lines "probe: NAME HEADER TEXT", from
 * which compat.sh defines DPLED_HAS_NAME if that header contains TEXT.
 */
#ifndef DPLED_COMPAT_H
#define DPLED_COMPAT_H

/* probe: ASM_UNALIGNED asm-generic/unaligned.h get_unaligned_le16( */
#ifdef DPLED_HAS_ASM_UNALIGNED
#include <asm/unaligned.h>
#else
#include <linux/unaligned.h>
#endif

/* probe: HEX_HEADER linux/hex.h hex_to_bin( */
#ifdef DPLED_HAS_HEX_HEADER
#include <linux/hex.h>
#endif

/* probe: HRTIMER_SETUP linux/hrtimer.h void hrtimer_setup( */
#ifdef DPLED_HAS_HRTIMER_SETUP
#define dpled_hrtimer_setup		hrtimer_setup
#else
#include <linux/hrtimer.h>

static inline void dpled_hrtimer_setup(struct hrtimer *timer,
				       enum hrtimer_restart (*function)(struct hrtimer *),
				       clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* probe: INT_REMOVE linux/platform_device.h int (*remove)( */
#ifdef DPLED_HAS_INT_REMOVE
#define DPLED_REMOVE_TYPE		int
#define DPLED_REMOVED			0
#else
#define DPLED_REMOVE_TYPE		void
#define DPLED_REMOVED			((void)0)
#endif

/* Picks the function that suits &gpio_chip.set, which used to return nothing. */
#define dpled_gpio_setter(with_result, without)						\
	__builtin_choose_expr(__same_type(typeof_member(struct gpio_chip, set),		\
					  typeof_member(struct gpio_chip, direction_output)), \
			      with_result, without)

/* probe: MUTABLE_BIN linux/sysfs.h (*read)(struct file *, struct kobject *, struct bin_attribute */
#ifdef DPLED_HAS_MUTABLE_BIN
#define DPLED_BIN_ATTRIBUTE		struct bin_attribute
#else
#define DPLED_BIN_ATTRIBUTE		const struct bin_attribute
#endif

/* probe: SPI_OPTIMIZE linux/spi/spi.h int spi_optimize_message( */
#ifdef DPLED_HAS_SPI_OPTIMIZE
#define dpled_spi_optimize_message	spi_optimize_message
#define dpled_spi_unoptimize_message	spi_unoptimize_message
#define dpled_spi_set_optimizer(spi, function)	((spi)->optimize_message = (function))
#else
static inline int dpled_spi_optimize_message(void *spi, void *message) { return 0; }
static inline void dpled_spi_unoptimize_message(void *message) { }
static inline void dpled_spi_set_optimizer(void *spi, void *function) { }
#endif

/* probe: DRIVER_DATE drm/drm_drv.h char *date; */
#ifdef DPLED_HAS_DRIVER_DATE
#define DPLED_DRIVER_DATE		.date = "0",
#else
#define DPLED_DRIVER_DATE
#endif

/* The source keeps the old name, since the new one is also that of a function. */
/* probe: ATOMIC_COMMIT drm/drm_atomic.h struct drm_atomic_commit { */
#ifdef DPLED_HAS_ATOMIC_COMMIT
#define drm_atomic_state		drm_atomic_commit
#define drm_atomic_state_alloc		drm_atomic_commit_alloc
#define drm_atomic_state_clear		drm_atomic_commit_clear
#define drm_atomic_state_put		drm_atomic_commit_put
#endif

/* probe: OLD_BRIDGE_STATE drm/drm_bridge.h struct drm_bridge_state *old_bridge_state); */
#ifdef DPLED_HAS_OLD_BRIDGE_STATE
#define DPLED_BRIDGE_ENABLE_ARGS(self)	struct drm_bridge *(self), struct drm_bridge_state *state
#else
#define DPLED_BRIDGE_ENABLE_ARGS(self)	struct drm_bridge *(self), struct drm_atomic_state *state
#endif

/* probe: BRIDGE_CREATE_STATE drm/drm_bridge.h (*atomic_create_state)( */
#ifdef DPLED_HAS_BRIDGE_CREATE_STATE
#define DPLED_BRIDGE_FIRST_STATE	.atomic_create_state = drm_atomic_helper_bridge_create_state
#else
#define DPLED_BRIDGE_FIRST_STATE	.atomic_reset = drm_atomic_helper_bridge_reset
#endif

/* probe: CREATE_DUMB drm/drm_client.h drm_client_buffer_create_dumb( */
#ifdef DPLED_HAS_CREATE_DUMB
#define dpled_client_buffer_create	drm_client_buffer_create_dumb
#define dpled_client_buffer_delete	drm_client_buffer_delete
#else
#define dpled_client_buffer_create	drm_client_framebuffer_create
#define dpled_client_buffer_delete	drm_client_framebuffer_delete
#endif

/* probe: ATTACH_ENCODER drm/drm_bridge.h (*attach)(struct drm_bridge *bridge, struct drm_encoder */
#ifdef DPLED_HAS_ATTACH_ENCODER
#define DPLED_BRIDGE_ATTACH_ARGS(self)	struct drm_bridge *(self), struct drm_encoder *encoder
#else
#define DPLED_BRIDGE_ATTACH_ARGS(self)	struct drm_bridge *(self)
#endif

/* probe: PLAIN_DETECT drm/drm_bridge.h (*detect)(struct drm_bridge *bridge); */
#ifdef DPLED_HAS_PLAIN_DETECT
#define DPLED_BRIDGE_DETECT_ARGS(self)	struct drm_bridge *(self)
#else
#define DPLED_BRIDGE_DETECT_ARGS(self)	struct drm_bridge *(self), struct drm_connector *connector
#endif

/* probe: RESTORE_FORCE drm/drm_client.h (*restore)(struct drm_client_dev *client, bool force) */
#ifdef DPLED_HAS_RESTORE_FORCE
#define DPLED_CLIENT_RESTORE_ARGS(self)	struct drm_client_dev *(self), bool force
#else
#define DPLED_CLIENT_RESTORE_ARGS(self)	struct drm_client_dev *(self)
#endif

/* probe: BRIDGE_ALLOC drm/drm_bridge.h define devm_drm_bridge_alloc( */
#ifdef DPLED_HAS_BRIDGE_ALLOC
#define dpled_devm_drm_bridge_alloc	devm_drm_bridge_alloc
#else
#define dpled_devm_drm_bridge_alloc(dev, type, member, functions) ({		\
	void *outer = devm_kzalloc(dev, sizeof(type), GFP_KERNEL);		\
	struct drm_bridge *inner = outer + offsetof(type, member);		\
										\
	if (outer)								\
		inner->funcs = (functions);					\
	outer ?: ERR_PTR(-ENOMEM);						\
})
#endif

/* probe: FBDEV_SHMEM drm/drm_fbdev_shmem.h drm_fbdev_shmem_ */
/* probe: FBDEV_GENERIC drm/drm_fbdev_generic.h drm_fbdev_generic_setup( */
#if defined(DPLED_HAS_FBDEV_SHMEM)
#include <drm/drm_fbdev_shmem.h>
#elif defined(DPLED_HAS_FBDEV_GENERIC)
#include <drm/drm_fbdev_generic.h>
#endif

/* probe: CLIENTS_SETUP drm/clients/drm_client_setup.h drm_client_setup( */
/* probe: CLIENT_SETUP drm/drm_client_setup.h drm_client_setup( */
#if defined(DPLED_HAS_CLIENTS_SETUP)
#include <drm/clients/drm_client_setup.h>
#elif defined(DPLED_HAS_CLIENT_SETUP)
#include <drm/drm_client_setup.h>
#endif

/* Some kernels have drm_client_setup() before it works for shmem. */
#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#define DPLED_FBDEV_DRIVER_OPS		DRM_FBDEV_SHMEM_DRIVER_OPS,
#define dpled_fbdev_setup(drm)		drm_client_setup(drm, NULL)
#elif defined(DPLED_HAS_FBDEV_SHMEM)
#define DPLED_FBDEV_DRIVER_OPS
#define dpled_fbdev_setup(drm)		drm_fbdev_shmem_setup(drm, 32)
#else
#define DPLED_FBDEV_DRIVER_OPS
#define dpled_fbdev_setup(drm)		drm_fbdev_generic_setup(drm, 32)
#endif

/* Without this, deferred I/O overwrites the owner of each shmem page that is mapped. */
/* probe: WRPROTECT linux/rmap.h mapping_wrprotect_range( */
#if defined(CONFIG_DRM_FBDEV_EMULATION) && defined(DPLED_HAS_FBDEV_SHMEM) && \
	!defined(DPLED_HAS_WRPROTECT)
#define DPLED_FBDEV_TAKES_PAGES
#endif

/* probe: HELPER_FBDEV drm/drm_fb_helper.h struct fb_info *fbdev; */
#ifdef DPLED_HAS_HELPER_FBDEV
#define dpled_fb_helper_info(helper)	((helper)->fbdev)
#else
#define dpled_fb_helper_info(helper)	((helper)->info)
#endif

/* These three touch the kernel's internals, as no function does their job. */

/* With DPLED_FBDEV_TAKES_PAGES: gives a page that deferred I/O has taken back to its shmem file. */
#define dpled_page_restore_owner(page, file)	(page_folio(page)->mapping = (file)->f_mapping)

/* Every kernel: fbdev's own flush can be waited for, but not brought forward. */
#define dpled_fbdev_flush_work(info)		(&(info)->deferred_work)

/*
 * Every kernel: drm_dev_register() leaves the device marked as registered if a
 * connector fails, and the core then warns of each object that it frees.
 */
#define dpled_drm_undo_register(drm)		((drm)->registered = false)

#endif
