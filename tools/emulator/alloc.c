// SPDX-License-Identifier: GPL-2.0
/* Memory that lasts as long as the model. */
#include <stdlib.h>

#include "model.h"

struct emu_block {
	struct emu_block *next;
	double data[];
};

/* Returns zeros, or NULL after setting emu->out_of_memory, so that many calls need one check. */
void *emu_alloc(struct emu *emu, size_t count, size_t size)
{
	struct emu_block *block = calloc(1, sizeof(*block) + count * size);

	if (!block) {
		emu->out_of_memory = true;
		return NULL;
	}
	block->next = emu->blocks;
	emu->blocks = block;

	return block->data;
}

void emu_free_all(struct emu *emu)
{
	for (struct emu_block *block; (block = emu->blocks); free(block))
		emu->blocks = block->next;
}
