/* SPDX-License-Identifier: GPL-2.0 */
/* What every selftest program includes. */
#ifndef RIG_SELFTEST_H
#define RIG_SELFTEST_H

#include "client.h"
#include "settings.h"

/* The harness has its own. */
#undef ARRAY_SIZE
#undef __printf

/* Failures belong among the TAP lines. */
#define TH_LOG_STREAM stdout
#include "kselftest_harness.h"

/* Only a hang should reach this, however slow the host. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	600

#endif
