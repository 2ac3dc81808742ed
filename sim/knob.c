// SPDX-License-Identifier: GPL-2.0-only
/* Numbers in debugfs: what the tests set, and what the board saw */

#include <linux/debugfs.h>
#include <linux/math64.h>

#include "sim.h"

struct sim_knob {
	struct sim_board *board;
	u64 *value;
};

static int sim_knob_get(void *data, u64 *value)
{
	struct sim_knob *knob = data;
	struct sim_board *board = knob->board;

	guard(raw_spinlock_irqsave)(&board->lock);

	sim_sync_all(board);
	for (unsigned int i = 0; i < SIM_SOCKETS; i++)
		if (board->chips[i])
			board->chips[i]->ops->report(board->chips[i], ktime_get());

	*value = *knob->value;

	return 0;
}

static int sim_knob_set(void *data, u64 value)
{
	struct sim_knob *knob = data;

	guard(raw_spinlock_irqsave)(&knob->board->lock);

	sim_sync_all(knob->board);
	*knob->value = value;
	sim_sync_all(knob->board);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(sim_knob_fops, sim_knob_get, sim_knob_set, "%llu\n");

/* A file for each u64 that @names lists, up to an empty entry */
int sim_knobs(struct sim_board *board, struct dentry *dir, void *base,
	      const struct sim_knob_name *names)
{
	for (; names && names->name; names++) {
		struct sim_knob *knob = devm_kzalloc(board->dev, sizeof(*knob), GFP_KERNEL);

		if (!knob)
			return -ENOMEM;

		knob->board = board;
		knob->value = base + names->offset;
		debugfs_create_file_unsafe(names->name, 0644, dir, knob, &sim_knob_fops);
	}

	return 0;
}

/* The directory of a part whose calls can be made to fail, with its other knobs */
int sim_outage_init(struct sim_board *board, const char *name, struct sim_outage *outage,
		    void *base, const struct sim_knob_name *names)
{
	static const struct sim_knob_name knobs[] = {
		SIM_KNOB(struct sim_outage, calls),
		SIM_KNOB(struct sim_outage, fail_in),
		SIM_KNOB(struct sim_outage, dead),
		SIM_KNOB(struct sim_outage, failed),
		{ }
	};
	struct dentry *dir = debugfs_create_dir(name, board->dir);

	return sim_knobs(board, dir, outage, knobs) ?: sim_knobs(board, dir, base, names);
}

bool sim_fails(struct sim_outage *outage)
{
	bool fails = (outage->fail_in && !--outage->fail_in) || outage->dead;

	outage->calls++;
	outage->failed += fails;

	return fails;
}

/* Knuth's MMIX generator: the same numbers on every run */
u32 sim_random(u64 *seed, u32 below)
{
	*seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;

	return mul_u32_u32(*seed >> 32, below) >> 32;
}
