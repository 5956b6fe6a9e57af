// SPDX-License-Identifier: GPL-2.0
/*
 * Text that waits between new_description and apply, apart for each writer.
 *
 * A script writes the two files from different processes, as in
 * "cat text > new_description; echo display > apply". So a text belongs to its
 * writer while that lives, and then to the nearest ancestor that does: the
 * script. That process and its descendants may apply it.
 */

#include <linux/list.h>
#include <linux/pid.h>
#include <linux/sched.h>
#include <linux/sched/signal.h>

#include "staging.h"

#define DPLED_MAX_STAGED	16
#define DPLED_GENERATIONS	16

/* A thread, its process, that one's parent, and so on; NULL beyond the first process. */
struct dpled_lineage {
	struct pid *pids[DPLED_GENERATIONS];
};

/**
 * struct dpled_staged - one writer's text
 * @node: in the list of them, the newest first
 * @file: through which it was written; only ever compared
 * @writer: of its start
 * @length: of @text
 * @text: has room for DPLED_MAX_DESCRIPTION bytes
 */
struct dpled_staged {
	struct list_head node;
	const struct file *file;
	struct dpled_lineage writer;
	size_t length;
	char *text;
};

static LIST_HEAD(dpled_staged_texts);

static void dpled_lineage_get(struct dpled_lineage *lineage)
{
	struct task_struct *task = current;
	u32 i;

	*lineage = (struct dpled_lineage){ { get_task_pid(task, PIDTYPE_PID) } };

	rcu_read_lock();
	for (i = 1; i < DPLED_GENERATIONS && task->pid && pid_alive(task); i++) {
		lineage->pids[i] = get_task_pid(task, PIDTYPE_TGID);
		task = rcu_dereference(task->real_parent);
	}
	rcu_read_unlock();
}

static void dpled_lineage_put(struct dpled_lineage *lineage)
{
	u32 i;

	for (i = 0; i < DPLED_GENERATIONS; i++)
		put_pid(lineage->pids[i]);
}

/* NULL if the whole lineage has ended. */
static const struct pid *dpled_staged_owner(const struct dpled_staged *staged)
{
	const struct pid *owner = NULL;
	u32 i;

	rcu_read_lock();
	for (i = 0; i < DPLED_GENERATIONS && !owner; i++) {
		struct task_struct *task = pid_task(staged->writer.pids[i], PIDTYPE_PID);

		if (task && !(READ_ONCE(task->flags) & PF_EXITING))
			owner = staged->writer.pids[i];
	}
	rcu_read_unlock();

	return owner;
}

static struct dpled_staged *dpled_staged_find(const struct pid *owner)
{
	struct dpled_staged *staged;

	list_for_each_entry(staged, &dpled_staged_texts, node)
		if (dpled_staged_owner(staged) == owner)
			return staged;

	return NULL;
}

static void dpled_staged_free(struct dpled_staged *staged)
{
	list_del(&staged->node);
	dpled_lineage_put(&staged->writer);
	kvfree(staged->text);
	kfree(staged);
}

static void dpled_staging_drop(const struct pid *owner)
{
	struct dpled_staged *staged;

	while ((staged = dpled_staged_find(owner)))
		dpled_staged_free(staged);
}

static struct dpled_staged *dpled_staging_start(const struct file *file)
{
	struct dpled_staged *staged;
	u32 count = 0;

	dpled_staging_drop(task_pid(current));
	list_for_each_entry(staged, &dpled_staged_texts, node)
		count++;
	if (count == DPLED_MAX_STAGED)
		dpled_staged_free(list_last_entry(&dpled_staged_texts, struct dpled_staged, node));

	staged = kzalloc(sizeof(*staged), GFP_KERNEL);
	if (!staged)
		return ERR_PTR(-ENOMEM);

	staged->file = file;
	dpled_lineage_get(&staged->writer);
	list_add(&staged->node, &dpled_staged_texts);
	staged->text = kvmalloc(DPLED_MAX_DESCRIPTION, GFP_KERNEL);
	if (staged->text)
		return staged;

	dpled_staged_free(staged);

	return ERR_PTR(-ENOMEM);
}

/* The newest text of the nearest owner in the current task's lineage. */
static struct dpled_staged *dpled_staging_find_own(void)
{
	struct dpled_staged *staged = NULL;
	struct dpled_lineage lineage;
	u32 i;

	dpled_lineage_get(&lineage);
	for (i = 0; i < DPLED_GENERATIONS && !staged; i++)
		staged = dpled_staged_find(lineage.pids[i]);
	dpled_lineage_put(&lineage);

	return staged;
}

static struct dpled_staged *dpled_staging_resume(const struct file *file, size_t at)
{
	struct dpled_staged *staged;

	list_for_each_entry(staged, &dpled_staged_texts, node)
		if (staged->file == file && staged->length == at)
			return staged;

	staged = dpled_staging_find_own();

	return staged && at <= staged->length ? staged : ERR_PTR(-EINVAL);
}

int dpled_staging_write(const struct file *file, const char *buf, size_t at, size_t count)
{
	struct dpled_staged *staged;

	staged = at ? dpled_staging_resume(file, at) : dpled_staging_start(file);
	if (IS_ERR(staged))
		return PTR_ERR(staged);

	memcpy(staged->text + at, buf, count);
	staged->length = at + count;

	return 0;
}

struct dpled_description *dpled_staging_take(void)
{
	struct dpled_staged *staged = dpled_staging_find_own();
	struct dpled_description *description;

	if (!staged)
		return list_empty(&dpled_staged_texts) ? NULL : ERR_PTR(-EBUSY);

	description = dpled_description_create(staged->text, staged->length);
	dpled_staging_drop(dpled_staged_owner(staged));

	return description ?: ERR_PTR(-ENOMEM);
}

void dpled_staging_exit(void)
{
	struct dpled_staged *staged, *next;

	list_for_each_entry_safe(staged, next, &dpled_staged_texts, node)
		dpled_staged_free(staged);
}
