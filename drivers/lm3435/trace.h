/* SPDX-License-Identifier: GPL-2.0-only */
/* Tracepoints of the LM3435's state machine */

#undef TRACE_SYSTEM
#define TRACE_SYSTEM lm3435

#if !defined(LM3435_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define LM3435_TRACE_H

#include <linux/device.h>
#include <linux/tracepoint.h>

#include "machine.h"

/* I2C names a device BUS-ADDRESS. */
#define LM3435_NAME_SIZE	16

TRACE_EVENT(lm3435_transition,
	    TP_PROTO(struct device *dev, enum lm3435_state from, enum lm3435_event event,
		     enum lm3435_state to),
	    TP_ARGS(dev, from, event, to),
	    TP_STRUCT__entry(__array(char, device, LM3435_NAME_SIZE)
			     __array(char, from, LM3435_NAME_SIZE)
			     __array(char, event, LM3435_NAME_SIZE)
			     __array(char, to, LM3435_NAME_SIZE)),
	    TP_fast_assign(strscpy(__entry->device, dev_name(dev), LM3435_NAME_SIZE);
			   strscpy(__entry->from, lm3435_state_names[from], LM3435_NAME_SIZE);
			   strscpy(__entry->event, lm3435_event_names[event], LM3435_NAME_SIZE);
			   strscpy(__entry->to, lm3435_state_names[to], LM3435_NAME_SIZE);),
	    TP_printk("%s %s: %s -> %s", __entry->device, __entry->event, __entry->from,
		      __entry->to)
);

/* A new fault in the latch, which a reset that is found next may still explain */
TRACE_EVENT(lm3435_fault,
	    TP_PROTO(struct device *dev, unsigned long faults),
	    TP_ARGS(dev, faults),
	    TP_STRUCT__entry(__array(char, device, LM3435_NAME_SIZE)
			     __field(unsigned long, faults)),
	    TP_fast_assign(strscpy(__entry->device, dev_name(dev), LM3435_NAME_SIZE);
			   __entry->faults = faults;),
	    TP_printk("%s %s", __entry->device,
		      __print_flags(__entry->faults, " ",
				    { 0x01, "red-open" }, { 0x02, "red-short" },
				    { 0x04, "green-open" }, { 0x08, "green-short" },
				    { 0x10, "blue-open" }, { 0x20, "blue-short" }))
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
