// SPDX-License-Identifier: GPL-2.0
/* Raw registers, counters, test patterns and the stream itself, in debugfs. */

#include <linux/debugfs.h>
#include <linux/math64.h>
#include <linux/seq_file.h>
#include <linux/uaccess.h>

#include <drm/drm_file.h>
#include <drm/drm_managed.h>

#include "control.h"
#include "core/settings/setting.h"
#include "display.h"

#define DPLED_DEBUGFS_MAX_WRITE	64

/* What a file is about. The address and colour are for a register's file. */
struct dpled_debugfs_file {
	struct dpled_engine *engine;
	int (*show)(struct seq_file *m, const struct dpled_debugfs_file *file);
	int (*store)(const struct dpled_debugfs_file *file, struct dpled_text text);
	u32 address;
	u32 colour;
};

/* A frame's body and all of its register writes, as trace words. Sizes are in bytes. */
struct dpled_dump {
	size_t body;
	size_t write;
	u32 frames;
	u8 words[];
};

static int dpled_debugfs_show(struct seq_file *m, void *unused)
{
	const struct dpled_debugfs_file *file = m->private;
	int ret;

	if (!dpled_engine_enter(file->engine))
		return -ENODEV;
	ret = file->show(m, file);
	dpled_engine_exit(file->engine);

	return ret;
}

static int dpled_debugfs_open(struct inode *inode, struct file *filp)
{
	return single_open(filp, dpled_debugfs_show, inode->i_private);
}

static ssize_t dpled_debugfs_write(struct file *filp, const char __user *from, size_t count,
				   loff_t *position)
{
	const struct dpled_debugfs_file *file = file_inode(filp)->i_private;
	char buf[DPLED_DEBUGFS_MAX_WRITE];
	struct dpled_error err;
	int ret;

	if (!file->store)
		return -EINVAL;
	if (copy_from_user(buf, from, min(count, sizeof(buf))))
		return -EFAULT;
	if (!dpled_engine_enter(file->engine))
		return -ENODEV;

	if (count > sizeof(buf)) {
		ret = dpled_fail(&err, -EINVAL, "%pD: %zu bytes written; allowed: up to %zu", filp,
				 count, sizeof(buf));
		dpled_engine_refuse(file->engine, ret, &err);
	} else {
		ret = file->store(file, dpled_text_trim((struct dpled_text){ buf, count }));
	}
	dpled_engine_exit(file->engine);

	return ret ?: count;
}

static const struct file_operations dpled_debugfs_fops = {
	.owner = THIS_MODULE,
	.open = dpled_debugfs_open,
	.read = seq_read,
	.write = dpled_debugfs_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static void dpled_register_print(struct seq_file *m, const struct dpled_encoder *encoder, u32 slot,
				 u32 colour)
{
	const struct dpled_chip *chip = encoder->panel->chip;
	const char *separator = "";
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++) {
		if (colour != c && colour != DPLED_ALL_COLOURS)
			continue;

		seq_printf(m, "%s0x%0*x", separator, chip->family->wide_registers ? 4 : 2,
			   dpled_register_get(chip, &encoder->setpoint.registers, slot, c));
		separator = " ";
	}
	seq_putc(m, '\n');
}

static int dpled_register_show(struct seq_file *m, const struct dpled_debugfs_file *file)
{
	dpled_register_print(m, &file->engine->encoder,
			     dpled_register_slot(file->engine->panel->chip, file->address),
			     file->colour);

	return 0;
}

static int dpled_register_store(const struct dpled_debugfs_file *file, struct dpled_text text)
{
	struct dpled_engine *engine = file->engine;
	struct dpled_error err;
	int ret;

	ret = dpled_settings_parse_register(dpled_engine_draft(engine), engine->panel,
					    file->address, file->colour, text, &err);

	return dpled_engine_commit(engine, ret, &err);
}

static int dpled_decoded_show(struct seq_file *m, const struct dpled_debugfs_file *file)
{
	struct dpled_engine *engine = file->engine;
	struct dpled_settings *sent = dpled_engine_draft(engine);
	const struct dpled_register_map *map = engine->panel->chip->family->map;
	const struct dpled_setting *setting;
	u32 slot, i;
	char text[48];

	sent->registers = engine->encoder.setpoint.registers;
	for (slot = 0; slot < DPLED_REGISTER_SLOTS; slot++) {
		u32 address = dpled_register_address(slot);

		if (!(sent->registers.written & BIT_ULL(slot)))
			continue;

		seq_printf(m, "%02x: ", address);
		dpled_register_print(m, &engine->encoder, slot, DPLED_ALL_COLOURS);
		if (map->print_planned &&
		    map->print_planned(&engine->encoder.plan, engine->panel, sent, address, text,
					  sizeof(text)))
			seq_printf(m, "\t%s\n", text);

		for (i = 0; (setting = dpled_setting_at(i)); i++) {
			if (!address || setting->address != address ||
			    !dpled_chip_has_setting(engine->panel->chip, setting))
				continue;
			dpled_setting_print(setting, sent, engine->panel, DPLED_ALL_COLOURS, text,
					    sizeof(text));
			seq_printf(m, "\t%s: %s\n", setting->name, text);
		}
	}

	return 0;
}

static int dpled_counters_show(struct seq_file *m, const struct dpled_debugfs_file *file)
{
	struct dpled_engine *engine = file->engine;

	seq_printf(m, "frames: %lu\n", atomic_long_read(&engine->link->frames));
	seq_printf(m, "late_frames: %lu\n", atomic_long_read(&engine->link->late_frames));
	seq_printf(m, "link_errors: %lu\n", atomic_long_read(&engine->link->errors));
	seq_printf(m, "restarts: %llu\n", engine->scanout.restarts);
	seq_printf(m, "flips: %llu\n", engine->flips);
	seq_printf(m, "tiles_encoded: %llu\n", engine->encoder.tiles_encoded);
	seq_printf(m, "supply_scale_percent: %u\n",
		   engine->encoder.limiter.scale * 100 / DPLED_ONE);

	return 0;
}

static int dpled_state_show(struct seq_file *m, const struct dpled_debugfs_file *file)
{
	seq_printf(m, "%s\n", dpled_state_name(file->engine->scanout.state));

	return 0;
}

static int dpled_testcard_show(struct seq_file *m, const struct dpled_debugfs_file *file)
{
	seq_printf(m, "%s\n", dpled_testcard_names[file->engine->testcard]);

	return 0;
}

static int dpled_testcard_store(const struct dpled_debugfs_file *file, struct dpled_text text)
{
	struct dpled_error err;
	u32 card;
	int ret;

	ret = dpled_text_choose(text, "test_pattern", dpled_testcard_names, &card, &err);
	if (ret)
		return dpled_engine_refuse(file->engine, ret, &err);

	return dpled_engine_set_testcard(file->engine, card);
}

static struct dpled_dump *dpled_dump_frame(struct dpled_engine *engine)
{
	const struct dpled_frame *frame = dpled_engine_front(engine);
	size_t width = engine->panel->geometry.sets > 2 ? sizeof(u32) : sizeof(u16);
	const struct dpled_wire *wire = &engine->link->wire;
	size_t word_bytes = dpled_wire_word_bytes(wire), words, i;
	struct dpled_dump *dump;

	if (!frame)
		return ERR_PTR(-ENODATA);

	if (dpled_wire_is_raster(wire))
		words = engine->encoder.waveform.capacity;
	else
		words = (frame->body + frame->writes * frame->write_bytes) / word_bytes;

	dump = kvmalloc(struct_size(dump, words, words * width), GFP_KERNEL);
	if (!dump)
		return ERR_PTR(-ENOMEM);

	dump->frames = dpled_wire_is_raster(wire) ? 1 : max_t(u32, frame->writes, 1);
	dump->write = dump->frames > 1 ? frame->write_bytes / word_bytes * width : 0;
	dump->body = words * width - dump->frames * dump->write;
	for (i = 0; i < words; i++) {
		__le32 word = cpu_to_le32(dpled_wire_to_trace(wire, frame->words + i * word_bytes));

		memcpy(&dump->words[i * width], &word, width);
	}

	return dump;
}

static int dpled_stream_open(struct inode *inode, struct file *filp)
{
	struct dpled_engine *engine = inode->i_private;

	if (!dpled_engine_enter(engine))
		return -ENODEV;
	filp->private_data = dpled_dump_frame(engine);
	dpled_engine_exit(engine);

	return PTR_ERR_OR_ZERO(filp->private_data);
}

/* As on the wire, the body comes before each write. */
static ssize_t dpled_stream_read(struct file *filp, char __user *to, size_t count, loff_t *position)
{
	const struct dpled_dump *dump = filp->private_data;
	size_t end = dump->body;
	u64 frame, within;
	ssize_t copied;
	loff_t at;

	frame = div64_u64_rem(*position, dump->body + dump->write, &within);
	if (frame >= dump->frames)
		return 0;

	at = within;
	if (within >= dump->body) {
		at += frame * dump->write;
		end += (frame + 1) * dump->write;
	}
	copied = simple_read_from_buffer(to, count, &at, dump->words, end);
	if (copied > 0)
		*position += copied;

	return copied;
}

static int dpled_stream_release(struct inode *inode, struct file *filp)
{
	kvfree(filp->private_data);

	return 0;
}

static const struct file_operations dpled_stream_fops = {
	.owner = THIS_MODULE,
	.open = dpled_stream_open,
	.read = dpled_stream_read,
	.llseek = default_llseek,
	.release = dpled_stream_release,
};

static void dpled_debugfs_add(struct dpled_display *display, struct dentry *parent,
			      const char *name, struct dpled_debugfs_file template)
{
	struct dpled_debugfs_file *file = drmm_kmalloc(&display->drm, sizeof(*file), GFP_KERNEL);

	if (!file)
		return;

	*file = template;
	file->engine = &display->engine;
	debugfs_create_file(name, file->store ? 0600 : 0400, parent, file, &dpled_debugfs_fops);
}

static void dpled_debugfs_add_registers(struct dpled_display *display, struct dentry *parent)
{
	struct dpled_debugfs_file file = {
		.show = dpled_register_show,
		.store = dpled_register_store,
	};
	char name[16];

	for (file.address = 0; file.address <= U8_MAX; file.address++) {
		if (dpled_register_slot(display->engine.panel->chip, file.address) < 0)
			continue;

		for (file.colour = 0; file.colour < DPLED_COLOURS; file.colour++) {
			snprintf(name, sizeof(name), "%02x_%s", file.address,
				 dpled_colour_names[file.colour]);
			dpled_debugfs_add(display, parent, name, file);
		}
		file.colour = DPLED_ALL_COLOURS;
		snprintf(name, sizeof(name), "%02x", file.address);
		dpled_debugfs_add(display, parent, name, file);
	}
}

void dpled_debugfs_init(struct drm_minor *minor)
{
	struct dpled_display *display = to_dpled_display(minor->dev);
	struct dentry *root = minor->debugfs_root;

	dpled_debugfs_add_registers(display, debugfs_create_dir("registers", root));
	dpled_debugfs_add(display, root, "registers_decoded",
			  (struct dpled_debugfs_file){ .show = dpled_decoded_show });
	dpled_debugfs_add(display, root, "counters",
			  (struct dpled_debugfs_file){ .show = dpled_counters_show });
	dpled_debugfs_add(display, root, "engine_state",
			  (struct dpled_debugfs_file){ .show = dpled_state_show });
	dpled_debugfs_add(display, root, "test_pattern", (struct dpled_debugfs_file){
		.show = dpled_testcard_show,
		.store = dpled_testcard_store,
	});
	debugfs_create_file("stream", 0400, root, &display->engine, &dpled_stream_fops);
}
