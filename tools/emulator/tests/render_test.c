// SPDX-License-Identifier: GPL-2.0
/* Pictures and the terminal view. */
#include "check.h"

#include <png.h>

#define HALF	"\xe2\x96\x80"

static const uint8_t red_and_black[] = { 255, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 9 };
static uint8_t pixels[1 << 16];
static char text[1 << 16];

static bool load_png(const char *path, unsigned int width, unsigned int height)
{
	png_image image = { .version = PNG_IMAGE_VERSION };

	if (!png_image_begin_read_from_file(&image, path))
		return false;
	image.format = PNG_FORMAT_RGB;
	return image.width == width && image.height == height &&
	       png_image_finish_read(&image, NULL, pixels, 0, NULL);
}

TEST(picture_undoes_the_gamma)
{
	struct host *host = new_host(PANEL(.scan = 4));

	EXPECT_STREQ("none", run(host));
	emu_picture(host->emu, 2.2, pixels);
	for (unsigned int i = 0; i < host->leds; i++)
		ASSERT_EQ(lround(255 * pow(host->picture[i] / 255.0, 1 / 2.2)), pixels[i]);
}

TEST(plain_pictures)
{
	char ppm[] = "/tmp/dpled-emu-XXXXXX.PPM", png[] = "/tmp/dpled-emu-XXXXXX.png";
	int fd = mkstemps(ppm, 4);
	struct emu_error error;

	EXPECT_EQ(0, emu_save_picture(ppm, red_and_black, 4, 1, NULL));
	EXPECT_EQ(11 + 12, read(fd, text, sizeof(text)));
	EXPECT_EQ(0, memcmp(text, "P6\n4 1\n255\n\xff\0\0", 14));
	unlink(ppm);

	close(mkstemps(png, 4));
	EXPECT_EQ(0, emu_save_picture(png, red_and_black, 2, 2, NULL));
	EXPECT_TRUE(load_png(png, 2, 2));
	EXPECT_EQ(0, memcmp(pixels, red_and_black, sizeof(red_and_black)));
	unlink(png);

	EXPECT_EQ(-ENOENT, emu_save_picture("/tmp/dpled-emu-none/a.png", pixels, 1, 1, &error));
	EXPECT_TRUE(says(error.text, "dpled-emu-none"));
}

static unsigned int red_at(unsigned int x, unsigned int y)
{
	return pixels[(y * 64 + x) * 3];
}

TEST(panel_has_round_leds_a_mask_and_a_glow)
{
	char png[] = "/tmp/dpled-emu-XXXXXX.png";

	close(mkstemps(png, 4));
	EXPECT_EQ(0, emu_save_panel(png, red_and_black, 4, 1, 0, NULL));
	EXPECT_TRUE(load_png(png, 64, 16));
	unlink(png);

	EXPECT_EQ(255U, red_at(8, 8));
	EXPECT_EQ(255U, red_at(3, 8));
	EXPECT_LT(red_at(2, 2), 64U);
	EXPECT_GT(red_at(16, 8), red_at(32, 8));
	EXPECT_GT(red_at(40, 8), red_at(32, 8));
	EXPECT_LT(red_at(40, 8), 32U);
}

static void draw(struct emu_terminal *terminal, const uint8_t *rgb, unsigned int width,
		 unsigned int height, const char *caption)
{
	terminal->out = fmemopen(text, sizeof(text), "w");
	emu_terminal_draw(terminal, rgb, width, height, caption);
	fclose(terminal->out);
}

static unsigned int count(const char *part)
{
	unsigned int found = 0;

	for (const char *at = text; (at = strstr(at, part)); at++)
		found++;
	return found;
}

TEST(terminal_redraws_in_place)
{
	struct emu_terminal terminal = { 0 };

	draw(&terminal, red_and_black, 2, 2, "hello");
	EXPECT_STREQ("\033[38;2;255;0;0m\033[48;2;0;0;0m" HALF
		     "\033[38;2;0;0;0m\033[48;2;0;0;9m" HALF "\033[0m\033[K\r\n\033[Jhello\r\n",
		     text);
	draw(&terminal, red_and_black, 2, 2, NULL);
	EXPECT_EQ(0, strncmp(text, "\r\033[2A", 5));
}

TEST(terminal_scales_down_to_fit)
{
	struct emu_terminal terminal = { .columns = 64, .rows = 50 };

	for (unsigned int i = 0; i < 128 * 64; i += 2)
		pixels[i * 3] = 200;
	draw(&terminal, pixels, 128, 64, NULL);
	EXPECT_EQ(64U * 16, count(HALF));
	EXPECT_EQ(16U, count("[38;2;100;0;0m"));

	terminal.rows = 9;
	draw(&terminal, pixels, 128, 64, NULL);
	EXPECT_EQ(32U * 8, count(HALF));
	EXPECT_EQ(8U, count("\n"));
}

TEST_HARNESS_MAIN
