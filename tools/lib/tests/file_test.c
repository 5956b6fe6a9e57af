// SPDX-License-Identifier: GPL-2.0
/* Text as people save it, settings files, and files that are written whole or not at all. */

#include "kselftest_harness.h"

#include <sys/resource.h>
#include <sys/stat.h>

#include "dpledctl/setup/settings_file.h"
#include "file.h"

#define DECODED(literal)	decoded(literal, sizeof(literal) - 1)

static struct dpled_error err;

static const char *decoded(const char *bytes, size_t length)
{
	struct dpled_bytes text;

	return dpled_file_decode_text(&text, bytes, length, &err) ? err.text : text.data;
}

static const char *contents(const char *path)
{
	struct dpled_bytes bytes;

	return dpled_file_read(&bytes, path, 100, &err) ? err.text : bytes.data;
}

TEST(encodings)
{
	EXPECT_STREQ("", DECODED(""));
	EXPECT_STREQ("x\ny\n\nz\n", DECODED("x\r\ny\r\rz\n"));
	EXPECT_STREQ("x\n", DECODED("\xef\xbb\xbfx\r\n\x1a"));
	EXPECT_STREQ("x\ny", DECODED("\xff\xfex\0\r\0\n\0y\0"));
	EXPECT_STREQ("x\ny", DECODED("\xfe\xff\0x\0\r\0\n\0y"));
	EXPECT_STREQ("xy", DECODED("x\0y\0"));
	EXPECT_STREQ("xy", DECODED("\0x\0y"));
	EXPECT_STREQ("µ€😀", DECODED("\xff\xfe\xb5\0\xac\x20\x3d\xd8\x00\xde"));
	EXPECT_STREQ("µ€😀", DECODED("µ€😀"));
	EXPECT_STREQ("µs é", DECODED("\xb5s \xe9"));
	EXPECT_STREQ("x -1 \"y\"", DECODED("x\u00a0\u22121\u202f\u201cy\u201d"));
}

TEST(what_is_no_text)
{
	EXPECT_NE(NULL, strstr(DECODED("one\r\ntwo\0"), "line 2: a NUL byte"));
	EXPECT_NE(NULL, strstr(DECODED("\xff\xfex\0y"), "cut short"));
	EXPECT_NE(NULL, strstr(contents("/dev/zero"), "too large; allowed: up to 100 bytes"));
	EXPECT_STREQ("/: Is a directory", contents("/"));
}

TEST(settings_keep_their_line_numbers)
{
	static struct dpled_settings_file file;
	static char text[20000];

	memset(text, '\n', 6000);
	memset(text + 6000, '#', 9000);
	strcpy(text + 15000, "\n  gain \t =   80  # why\n\nmode = \"low-grey\"");
	ASSERT_EQ(0, dpled_settings_file_parse(&file, text, &err));
	EXPECT_STREQ("gain = 80\nmode = low-grey\n", file.text);

	dpled_fail(&err, 0, "line 2: mode: no");
	EXPECT_EQ(6004U, dpled_settings_file_blame(&file, &err));
	EXPECT_STREQ("mode: no", err.text);
	dpled_fail(&err, 0, "line_levels: no");
	EXPECT_EQ(0U, dpled_settings_file_blame(&file, &err));
	EXPECT_STREQ("line_levels: no", err.text);
}

TEST(settings_limits)
{
	static struct dpled_settings_file file;
	static char text[DPLED_SETTINGS_MAX_TEXT + 1];

	EXPECT_EQ(-ENODATA, dpled_settings_file_parse(&file, " # nothing\n\n", &err));
	memset(text, 'x', DPLED_SETTINGS_MAX_TEXT - 1);
	EXPECT_EQ(0, dpled_settings_file_parse(&file, text, &err));
	text[DPLED_SETTINGS_MAX_TEXT - 1] = 'x';
	EXPECT_EQ(-ERANGE, dpled_settings_file_parse(&file, text, &err));
}

FIXTURE(scratch) {
	char directory[32];
};

FIXTURE_SETUP(scratch)
{
	strcpy(self->directory, "/tmp/dpled-test.XXXXXX");
	ASSERT_NE(NULL, mkdtemp(self->directory));
	ASSERT_EQ(0, chdir(self->directory));
	ASSERT_EQ(0, dpled_file_write("file", "old", 3, &err));
}

FIXTURE_TEARDOWN(scratch)
{
	unlink("file");
	unlink("link");
	/* This fails if a temporary file is left. */
	EXPECT_EQ(0, rmdir(self->directory));
}

TEST_F(scratch, failed_write_keeps_the_old_file)
{
	struct rlimit usual, tiny;
	int ret;

	getrlimit(RLIMIT_FSIZE, &usual);
	tiny = (struct rlimit){ 4, usual.rlim_max };
	signal(SIGXFSZ, SIG_IGN);
	setrlimit(RLIMIT_FSIZE, &tiny);
	ret = dpled_file_write("file", "much longer", 11, &err);
	setrlimit(RLIMIT_FSIZE, &usual);

	EXPECT_EQ(-EFBIG, ret);
	EXPECT_STREQ("old", contents("file"));
}

TEST_F(scratch, link_and_mode_stay)
{
	struct stat info;

	ASSERT_EQ(0, chmod("file", 0640));
	ASSERT_EQ(0, symlink("file", "link"));
	ASSERT_EQ(0, dpled_file_write("link", "new", 3, &err));
	EXPECT_STREQ("new", contents("file"));
	ASSERT_EQ(0, stat("file", &info));
	EXPECT_EQ(0640U, info.st_mode & 0777);
}

TEST_HARNESS_MAIN
