# SPDX-License-Identifier: GPL-2.0
# file: drivers/gpu/drm/drm_client_modeset.c
#
# If a client cannot list the connectors, it never ends its walk. That keeps a connector for
# ever, and lockdep finds a lock held on the way back to user space.
/^int drm_client_modeset_probe\(/,/^\}/ {
	/goto free_connectors;/ i\
			drm_connector_list_iter_end(&conn_iter);
}
