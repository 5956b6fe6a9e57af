// SPDX-License-Identifier: GPL-2.0
/* No stale memory gets out. */

#include <sys/mman.h>

#include "file.h"
#include "lib/selftest.h"

RIG_PANEL(plain, RIG_SMALL "--size 40x16");

FIXTURE(stale) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
};

FIXTURE_SETUP(stale)
{
	rig_start_controller(&self->rig, &plain);
}

FIXTURE_TEARDOWN(stale)
{
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

/* Leaves the pages that will be handed out next full of @byte. */
static void soil_free_pages(int byte)
{
	size_t size = 32 << 20;
	void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE,
			   MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);

	if (pages == MAP_FAILED)
		rig_die("mmap: %m");
	memset(pages, byte, size);
	munmap(pages, size);
}

static void gather_bits(const struct dpled_virt_record *record, void *data)
{
	const u16 *words = (const u16 *)(record + 1);

	for (size_t i = 0; i < record->length / sizeof(*words); i++)
		*(u16 *)data |= words[i];
}

TEST_F(stale, stream_and_dump_hold_nothing_stale)
{
	static const u16 black[40 * 16 * DPLED_COLOURS];
	/* Six colours, LE, ROW, and A to C. */
	const u16 used = BIT(11) - 1;
	struct dpled_bytes dumps[2];
	struct rig *rig = &self->rig;
	struct dpled_error err;
	static u16 bits;

	rig_hook(rig, NULL, gather_bits, &bits);
	for (int i = 0; i < 2; i++) {
		soil_free_pages(i ? 0xff : 0xaa);
		ASSERT_EQ(0, rig_bind(rig));
		ASSERT_TRUE(rig_wait_frames(rig, 20));
		ASSERT_TRUE(rig_wait_shown(rig, black));

		/* A shorter frame must not end in the tail of a longer one. */
		if (i)
			ASSERT_TRUE(rig_show_noise(rig, &self->client, &self->buffer, 1));
		rig_set(rig, "groups", "2");
		rig_buffer_unmap(&self->buffer);
		rig_client_close(&self->client);
		ASSERT_TRUE(rig_wait_shown(rig, black));

		soil_free_pages(i ? 0xff : 0xaa);
		ASSERT_EQ(0, dpled_file_read(&dumps[i], rig_path(rig, "debug/stream"), 1 << 25,
					     &err));
		for (size_t at = 0; at < dumps[i].length; at += sizeof(u16))
			ASSERT_EQ(0, get_unaligned_le16(dumps[i].data + at) & ~used);
		ASSERT_EQ(0, rig_unbind(rig));
	}

	EXPECT_EQ(used, bits);
	ASSERT_GT(dumps[0].length, 40 * 16 * 16 / 2 * sizeof(u16));
	ASSERT_EQ(dumps[0].length, dumps[1].length);
	EXPECT_EQ(0, memcmp(dumps[0].data, dumps[1].data, dumps[0].length));
}

TEST_HARNESS_MAIN
