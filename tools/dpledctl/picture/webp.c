// SPDX-License-Identifier: GPL-2.0
/* WebP through libwebp. Its animation decoder keeps two canvases, so stills go without it. */

#include <webp/demux.h>

#include "format.h"

struct dpled_webp {
	WebPAnimDecoder *decoder;
	int elapsed_ms;
};

static int dpled_webp_fail(struct dpled_error *err)
{
	return dpled_fail_damaged(err, "WebP", "libwebp cannot decode it");
}

static int dpled_webp_decode(struct dpled_reader *reader, struct dpled_error *err)
{
	struct dpled_picture *canvas = &reader->canvas, frame = *canvas;
	struct dpled_webp *webp = reader->state;
	int end_ms;

	if (!webp) {
		if (!WebPDecodeBGRAInto(reader->data, reader->length, canvas->pixels,
					dpled_picture_bytes(canvas), canvas->width * sizeof(u32)))
			return dpled_webp_fail(err);
		dpled_picture_blend(canvas, canvas, 0, 0, false);
		return 0;
	}

	if (!reader->index || !WebPAnimDecoderHasMoreFrames(webp->decoder)) {
		WebPAnimDecoderReset(webp->decoder);
		webp->elapsed_ms = 0;
	}
	if (!WebPAnimDecoderGetNext(webp->decoder, &frame.pixels, &end_ms))
		return dpled_webp_fail(err);
	dpled_picture_blend(canvas, &frame, 0, 0, false);
	reader->delay_ms = (u32)end_ms - webp->elapsed_ms;
	webp->elapsed_ms = end_ms;

	return 0;
}

static int dpled_webp_animate(struct dpled_reader *reader, const WebPData *data,
			      struct dpled_error *err)
{
	struct dpled_webp *webp = calloc(1, sizeof(*webp));
	WebPAnimDecoderOptions options;

	reader->state = webp;
	if (!webp || !WebPAnimDecoderOptionsInit(&options))
		return dpled_fail(err, -ENOMEM, "out of memory");

	options.color_mode = MODE_BGRA;
	webp->decoder = WebPAnimDecoderNew(data, &options);

	return webp->decoder ? 0 : dpled_webp_fail(err);
}

static int dpled_webp_open(struct dpled_reader *reader, struct dpled_error *err)
{
	const WebPData data = { reader->data, reader->length };
	WebPDemuxer *demuxer = WebPDemux(&data);
	WebPChunkIterator exif;
	u32 width, height;
	bool animated;

	if (!demuxer)
		return dpled_webp_fail(err);

	width = WebPDemuxGetI(demuxer, WEBP_FF_CANVAS_WIDTH);
	height = WebPDemuxGetI(demuxer, WEBP_FF_CANVAS_HEIGHT);
	animated = WebPDemuxGetI(demuxer, WEBP_FF_FORMAT_FLAGS) & ANIMATION_FLAG;
	if (animated) {
		/* A lone frame counts as two, for it needs the memory of an animation. */
		reader->frames = max(WebPDemuxGetI(demuxer, WEBP_FF_FRAME_COUNT), 2U);
		reader->plays = WebPDemuxGetI(demuxer, WEBP_FF_LOOP_COUNT);
	}
	if (WebPDemuxGetChunk(demuxer, "EXIF", 1, &exif))
		reader->orientation = dpled_exif_orientation(exif.chunk.bytes, exif.chunk.size);
	WebPDemuxReleaseChunkIterator(&exif);
	WebPDemuxDelete(demuxer);

	return dpled_reader_set_size(reader, width, height, false, err) ?:
	       (animated ? dpled_webp_animate(reader, &data, err) : 0);
}

static void dpled_webp_close(struct dpled_reader *reader)
{
	struct dpled_webp *webp = reader->state;

	WebPAnimDecoderDelete(webp->decoder);
	free(webp);
}

static bool dpled_webp_matches(const struct dpled_reader *reader)
{
	return dpled_reader_has(reader, 0, "RIFF") && dpled_reader_has(reader, 8, "WEBP");
}

const struct dpled_file_format dpled_webp_format = {
	.matches = dpled_webp_matches,
	.open = dpled_webp_open,
	.decode = dpled_webp_decode,
	.close = dpled_webp_close,
};
