// SPDX-License-Identifier: GPL-2.0
/* The work that is measured. It is compiled as the core is. */

#include "subject.h"

void bench_still(struct bench_subject *subject)
{
	struct dpled_recorder *recorder = &subject->recorder;

	dpled_encoder_render(&recorder->encoder,
			     &recorder->encoder.frames[recorder->back++ % DPLED_FRAMES],
			     DPLED_FRAME_LIT, 0);
}

/* All that the driver does for a flip: copy, gamma, layout and stream. */
void bench_encode(struct bench_subject *subject)
{
	dpled_encoder_draw(&subject->recorder.encoder, &subject->noise, NULL);
	bench_still(subject);
}

void bench_damage(struct bench_subject *subject)
{
	const struct dpled_rect rect = { 16, 8, 16 + BENCH_DAMAGE_SIDE, 8 + BENCH_DAMAGE_SIDE };

	dpled_encoder_draw(&subject->recorder.encoder, &subject->noise, &rect);
	bench_still(subject);
}

void bench_memcpy(struct bench_subject *subject)
{
	memcpy(subject->copy_to, subject->copy_from, subject->upload_bytes);
}

/* The simple way to the same words for one DP3264S module: each bit on its own. */
void bench_bitwise(struct bench_subject *subject)
{
	const struct dpled_geometry *geometry = &subject->panel.geometry;
	const struct dpled_waveform *waveform = &subject->recorder.encoder.waveform;
	const __le16 *control = &waveform->control[*(u32 *)waveform->data_at];
	const u32 *pixels = subject->noise.origin;
	u32 latch, chip, line, bit;
	__le16 *words = subject->copy_to;

	for (latch = 0; latch < geometry->scan * DPLED_CHANNELS; latch++) {
		for (chip = 0; chip < geometry->chips; chip++) {
			u32 x = chip * DPLED_CHANNELS + latch % DPLED_CHANNELS;
			u16 codes[DPLED_PAIR_PINS];

			for (line = 0; line < DPLED_PAIR_PINS; line++) {
				u32 y = latch / DPLED_CHANNELS + line / 3 * geometry->scan;
				u32 pixel = pixels[y * geometry->width + x];

				codes[line] = subject->gamma[(u8)(pixel >> (16 - line % 3 * 8))];
			}

			for (bit = DPLED_CODE_BITS; bit--;) {
				u16 word = 0;

				for (line = 0; line < DPLED_PAIR_PINS; line++)
					word |= (codes[line] >> bit & 1) << line;
				*words++ = *control++ | cpu_to_le16(word);
			}
		}
	}
}
