// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chip's pins as a value change dump, for PulseView or GTKWave. A write to
 * trace.vcd starts a recording, which stops when it is full.
 */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "sim.h"

#define SIM_TRACE_EVENTS	2048
#define SIM_TRACE_SIGNALS	9

struct sim_trace {
	struct sim_board *board;
	const struct sim_signal *signals;
	u16 values[SIM_TRACE_SIGNALS];
	ktime_t start;
	unsigned int count;
	struct sim_event {
		ktime_t when;
		u16 value;
		u8 signal;
	} events[SIM_TRACE_EVENTS];
};

static void sim_trace_add(struct sim_trace *trace, ktime_t when, unsigned int signal)
{
	if (trace->count < SIM_TRACE_EVENTS)
		trace->events[trace->count++] = (struct sim_event){
			.when = when, .value = trace->values[signal], .signal = signal,
		};
}

void sim_trace(struct sim_chip *chip, ktime_t when, unsigned int signal, u16 value)
{
	struct sim_trace *trace = chip->trace;

	if (trace->values[signal] == value)
		return;

	trace->values[signal] = value;
	if (trace->start)
		sim_trace_add(trace, when, signal);
}

static void sim_trace_show_value(struct seq_file *file, const struct sim_signal *signal,
				 const struct sim_event *event)
{
	if (signal->bits > 1)
		seq_putc(file, 'b');
	for (int bit = signal->bits - 1; bit >= 0; bit--)
		seq_putc(file, '0' + ((event->value >> bit) & 1));
	seq_printf(file, "%s%c\n", signal->bits > 1 ? " " : "", 'a' + event->signal);
}

static int sim_trace_show(struct seq_file *file, void *unused)
{
	struct sim_trace *trace = file->private;
	unsigned int count = READ_ONCE(trace->count);
	s64 last = -1;

	seq_puts(file, "$timescale 1 ns $end\n$scope module chip $end\n");
	for (unsigned int i = 0; trace->signals[i].name; i++)
		seq_printf(file, "$var wire %u %c %s $end\n", trace->signals[i].bits, 'a' + i,
			   trace->signals[i].name);
	seq_puts(file, "$upscope $end\n$enddefinitions $end\n");

	for (struct sim_event *event = trace->events; event < trace->events + count; event++) {
		if (event->when - trace->start > last) {
			last = event->when - trace->start;
			seq_printf(file, "#%lld\n", last);
		}
		sim_trace_show_value(file, &trace->signals[event->signal], event);
	}

	return 0;
}

static ssize_t sim_trace_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct sim_trace *trace = file_inode(file)->i_private;

	guard(raw_spinlock_irqsave)(&trace->board->lock);

	sim_sync_all(trace->board);
	trace->start = ktime_get();
	trace->count = 0;
	for (unsigned int i = 0; trace->signals[i].name; i++)
		sim_trace_add(trace, trace->start, i);

	return count;
}
DEFINE_SHOW_STORE_ATTRIBUTE(sim_trace);

int sim_trace_init(struct sim_chip *chip, const struct sim_signal *signals)
{
	chip->trace = devm_kzalloc(chip->board->dev, sizeof(*chip->trace), GFP_KERNEL);
	if (!chip->trace)
		return -ENOMEM;

	chip->trace->board = chip->board;
	chip->trace->signals = signals;
	debugfs_create_file("trace.vcd", 0644, chip->dir, chip->trace, &sim_trace_fops);

	return 0;
}
