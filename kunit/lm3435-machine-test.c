// SPDX-License-Identifier: GPL-2.0-only
/* The LM3435's state machine: every reachable state against every event, and random runs */

#include <linux/vmalloc.h>

#include "../drivers/lm3435/machine.c"
#include "seeded.h"

#define STARTUP_US	5000
#define RED		BIT(LM3435_RED)
#define MAX_NODES	16000
#define NUM_BUCKETS	32749

#define TIMER		LM3435_STOPS
#define PWMS		(LM3435_STOPS | LM3435_HAS_PWMS)
#define EN		(LM3435_HAS_EN | LM3435_CUTS_POWER)
#define VIN		LM3435_CUTS_POWER
#define IRQ		LM3435_HAS_IRQ

static const struct wiring {
	const char *name;
	unsigned int abilities;
} wirings[] = {
	{ "timer", TIMER | EN | IRQ },
	{ "timer, polled", TIMER | EN },
	{ "timer, no EN", TIMER | IRQ },
	{ "PWMs", PWMS | EN | IRQ },
	{ "PWMs, polled", PWMS | EN },
	{ "external", EN | IRQ },
	{ "external, overdriven", EN | IRQ | LM3435_OVERDRIVES },
	{ "external, polled", EN | LM3435_OVERDRIVES },
	{ "external, VIN", VIN | IRQ | LM3435_OVERDRIVES },
	{ "external, always on", IRQ | LM3435_OVERDRIVES },
};

/* The machine, and what its actions have done to a board */
struct world {
	struct lm3435_machine m;
	ktime_t now;
	unsigned int asked;	/* the colours that the user wants */
	bool suspended;
	bool enabled;
	bool written;		/* the codes, since the last reset */
	bool reporting;
	bool lowest;
	unsigned int pulsed;	/* by the driver */
	ktime_t ready_at;
	ktime_t checked_at;	/* for a reset, or 0 since a failure */
	ktime_t failed_at;	/* first, since the last try */
	unsigned int restarts;	/* without light or a pause */
	const char *broken;	/* the first rule that was */
};

static void rule(struct world *w, bool holds, const char *text)
{
	if (!holds && !w->broken)
		w->broken = text;
}

static bool is_ours(const struct world *w)
{
	return w->m.abilities & LM3435_STOPS;
}

static unsigned int colors_with(unsigned long faults)
{
	return (faults & 0x03 ? 1 : 0) | (faults & 0x0c ? 2 : 0) | (faults & 0x30 ? 4 : 0);
}

static bool feeds_a_known_short(const struct world *w)
{
	unsigned int shorted = colors_with(w->m.faults & LM3435_ANY_SHORT);

	if (is_ours(w))
		return w->enabled && (w->pulsed & shorted);

	return shorted && w->enabled && (w->m.abilities & LM3435_CUTS_POWER);
}

static bool is_lit(const struct world *w)
{
	return w->enabled && (is_ours(w) ? w->pulsed : !w->lowest);
}

static void begin_a_try(struct world *w)
{
	rule(w, !w->failed_at || ktime_ms_delta(w->now, w->failed_at) >= 20, "a retry came early");
	w->failed_at = 0;
}

static void start_or_change(struct world *w)
{
	if (!is_ours(w))
		return;

	if (!w->pulsed) {
		begin_a_try(w);
		rule(w, w->checked_at && ktime_ms_delta(w->now, w->checked_at) <= 104,
		     "a pulse with unchecked registers");
	}

	rule(w, w->enabled && w->now >= w->ready_at, "a pulse during the start-up");
	rule(w, w->written && w->reporting, "a pulse without codes or fault reporting");
	w->pulsed = w->m.wanted | w->m.held;
	rule(w, !feeds_a_known_short(w), "a pulse into a known short");
}

/* The action has succeeded. */
static void act(struct world *w, enum lm3435_action action)
{
	switch (action) {
	case LM3435_A_REPORT:
		rule(w, !is_ours(w) || !(w->m.wanted & colors_with(w->m.faults)),
		     "a faulty colour is reported as lit");
		break;
	case LM3435_A_ENABLE:
		begin_a_try(w);
		w->enabled = true;
		w->ready_at = ktime_add_us(w->now, STARTUP_US);
		rule(w, !w->pulsed, "EN rose under pulses");
		rule(w, !feeds_a_known_short(w), "a power-up into a known short");
		break;
	case LM3435_A_SET_UP:
		w->checked_at = w->now;
		fallthrough;
	case LM3435_A_LIMIT:
	case LM3435_A_WRITE:
		w->written = true;
		w->lowest = false;
		break;
	case LM3435_A_CHECK_RESET:
		w->checked_at = w->now;
		break;
	case LM3435_A_REST:
	case LM3435_A_LOWER:
		w->lowest = true;
		break;
	case LM3435_A_CLEAR:
	case LM3435_A_WATCH:
		w->reporting = action == LM3435_A_WATCH;
		break;
	case LM3435_A_PULSE:
		start_or_change(w);
		w->restarts = 0;
		break;
	case LM3435_A_STOP:
		w->pulsed = 0;
		break;
	case LM3435_A_POWER_OFF:
		w->enabled = false;
		w->written = false;
		w->reporting = false;
		break;
	default:
		break;
	}
}

/* What the event itself tells of the board */
static void befall(struct world *w, enum lm3435_event event)
{
	if (event == LM3435_E_RESET) {
		w->written = false;
		w->lowest = false;
		w->ready_at = ktime_add_us(w->now, STARTUP_US);
	} else if (event == LM3435_E_KEEP) {
		w->enabled = true;
	} else if (event == LM3435_E_FAULT_CLEAR) {
		w->failed_at = 0;
	}
}

static bool can_happen(const struct world *w, enum lm3435_event event)
{
	enum lm3435_action action = lm3435_machine_action(&w->m);
	bool has_en = w->m.abilities & LM3435_HAS_EN;

	switch (event) {
	case LM3435_E_KEEP:
		return !is_ours(w) && w->m.state == LM3435_S_UNKNOWN;
	case LM3435_E_NEW_FAULT:
		return false;
	case LM3435_E_DONE:
		return action;
	case LM3435_E_RESET:
		return action == LM3435_A_SET_UP || action == LM3435_A_CHECK_RESET ||
		       action == LM3435_A_READ_BACK;
	case LM3435_E_CUT_OFF:
	case LM3435_E_LATE:
		return has_en && (!is_ours(w) || (w->m.abilities & LM3435_HAS_PWMS));
	case LM3435_E_FAILED:
		/* The timer's pulses stop without I/O. */
		return action != LM3435_A_STOP || (w->m.abilities & LM3435_HAS_PWMS);
	default:
		return !action;
	}
}

static DECLARE_BITMAP(rows_taken, ARRAY_SIZE(lm3435_transitions));

/* @faults is what a read of the latch finds. With others, it makes the FAULT pin rise. */
static bool step(struct world *w, enum lm3435_event event, unsigned long faults)
{
	struct lm3435_input in = {
		.event = event,
		.now = w->now,
		.fault_rose = faults,
		.irq_reliable = true,
		.colors = w->asked & ~colors_with(w->m.faults),
		.faults = faults,
		.pulses = { w->m.wanted | w->m.held, 0, is_ours(w) ? 400 : 0 },
	};
	bool was_lit = w->m.state == LM3435_S_LIT, moved;

	if (event == LM3435_E_DONE)
		act(w, lm3435_machine_action(&w->m));
	befall(w, event);

	moved = lm3435_machine_step(&w->m, &in);
	/* The next request for light is the user's own start. */
	if (event <= LM3435_E_SUSPEND && !w->m.wanted)
		w->restarts = 0;
	rule(w, moved || !w->enabled || event < LM3435_E_RESET, "a failure was ignored");
	rule(w, moved || !was_lit || event != LM3435_E_FAULT_PIN, "FAULT was ignored");
	rule(w, event != LM3435_E_FAULT_CLEAR || w->m.state != LM3435_S_LOCKED_OUT, "no way out");
	if (!moved)
		return false;

	__set_bit(((const u8 *)w->m.actions - (const u8 *)lm3435_transitions) /
		  sizeof(lm3435_transitions[0]), rows_taken);

	if (in.event == LM3435_E_FAILED || in.event == LM3435_E_CUT_OFF) {
		w->failed_at = w->failed_at ?: w->now;
		w->checked_at = 0;
	}
	if (lm3435_machine_has_given_up(&w->m))
		w->restarts = 0;
	if (in.event == LM3435_E_RESET || in.event == LM3435_E_LATE)
		rule(w, ++w->restarts <= 1, "two restarts without a pause");
	if (w->failed_at)
		w->restarts = 0;

	return true;
}

/* With @random, an action may have any outcome. */
static bool handle(struct world *w, enum lm3435_event event, struct rnd_state *random)
{
	static const enum lm3435_event mishaps[] = {
		LM3435_E_FAILED, LM3435_E_RESET, LM3435_E_CUT_OFF, LM3435_E_LATE,
	};
	bool moved = event != LM3435_E_DONE && step(w, event, 0);

	for (int left = 200; lm3435_machine_action(&w->m) && !w->broken; left--) {
		u32 lot = random ? pick(random, 0, 99) : 99;
		bool mishap = lot < ARRAY_SIZE(mishaps) && can_happen(w, mishaps[lot]);

		/* A busy bus */
		if (lot / 10 == 5 && lm3435_machine_action(&w->m) == LM3435_A_WRITE)
			w->now = ktime_add_ms(w->now, 200);

		step(w, mishap ? mishaps[lot] : LM3435_E_DONE, lot % 16 == 1 ? BIT(lot / 17) : 0);
		rule(w, left, "actions without end");
	}

	return moved;
}

/* As the apply step does it. Then the rules for a machine at rest hold. */
static void settle(struct world *w, struct rnd_state *random)
{
	enum lm3435_event request = w->suspended ? LM3435_E_SUSPEND : LM3435_E_LIGHT;
	bool again = true;
	ktime_t deadline;

	handle(w, LM3435_E_DONE, random);

	for (int left = 200; again && !w->broken; left--) {
		deadline = lm3435_machine_deadline(&w->m);
		if (lm3435_machine_is_busy(&w->m)) {
			w->now = max(w->now, deadline);
			handle(w, LM3435_E_DEADLINE, random);
		} else if (!handle(w, request, random) || lm3435_machine_is_settled(&w->m)) {
			again = w->now >= lm3435_machine_deadline(&w->m) &&
				handle(w, LM3435_E_DEADLINE, random);
		}
		rule(w, left, "transitions without end");
	}

	deadline = lm3435_machine_deadline(&w->m);
	rule(w, deadline > w->now, "a deadline that has passed");

	if (w->m.state == LM3435_S_STUCK) {
		rule(w, ktime_ms_delta(deadline, w->now) <= 60000, "no further try to switch off");
		return;
	}

	rule(w, !feeds_a_known_short(w), "a known short is left powered");
	if (w->m.wanted && !lm3435_machine_has_failed(&w->m))
		rule(w, is_lit(w) && (!is_ours(w) || w->pulsed == (w->m.wanted | w->m.held)),
		     "not the light that was asked for");
	if (is_lit(w))
		rule(w, ktime_ms_delta(deadline, w->now) <= 104, "light without a deadline");
	if (is_lit(w) && (w->m.abilities & (LM3435_STOPS | LM3435_HAS_EN)))
		rule(w, lm3435_machine_checked_at(&w->m), "light without the watchdog");
}

/* Once the actions succeed, both ways lead to the dark. */
static const char *go_dark(const struct world *from, bool suspend)
{
	struct world w = *from;
	ktime_t start = w.now;

	w.asked = 0;
	w.suspended = suspend;
	settle(&w, NULL);

	while (!suspend && w.m.state != LM3435_S_OFF && !w.broken) {
		w.now = lm3435_machine_deadline(&w.m);
		rule(&w, ktime_ms_delta(w.now, start) <= 1200, "no way back to dark");
		settle(&w, NULL);
	}

	rule(&w, !w.enabled && (!w.pulsed || suspend), "left on");
	rule(&w, w.m.state == (suspend ? LM3435_S_SUSPENDED : LM3435_S_OFF), "not off");

	return w.broken;
}

static struct world new_world(const struct wiring *wiring)
{
	struct world w = { .now = ms_to_ktime(1) };

	lm3435_machine_init(&w.m, wiring->abilities, STARTUP_US);

	return w;
}

struct walk {
	struct kunit *test;
	unsigned int count;
	u64 keys[NUM_BUCKETS];
	struct node {
		struct world world;
		const struct node *parent;
		enum lm3435_event event;
	} nodes[MAX_NODES];
};

/* Two worlds count as one if they differ only in times that decide nothing now. */
static u64 key_of(const struct world *w)
{
	u32 ignored = LM3435_LATCH_DUE | LM3435_READ_BACK_DUE | LM3435_PWMS_DUE | LM3435_STOPPING |
		      LM3435_RELATCH_OVER | LM3435_READY | LM3435_RESET_DUE | LM3435_IDLE;
	const struct lm3435_machine *m = &w->m;
	u64 key = (u32)lm3435_conditions(m, w->now) & ~ignored;

	key = key << 4 | m->state;
	key = key << 12 | (*m->actions ? m->actions - (const u8 *)lm3435_transitions : 0);
	key = key << 3 | m->faulty_tries;
	key = key << 3 | (m->state == LM3435_S_LIT ? min_t(u8, m->repeats, 4) : 0);
	key = key << 3 | m->restarted << 2 | (m->held ? 2 : 0) | (m->suspected ? 1 : 0);

	return key << 4 | w->enabled << 3 | !!w->pulsed << 2 | w->written << 1 | 1;
}

static void tell_path(struct kunit *test, const struct node *node)
{
	for (; node; node = node->parent)
		kunit_info(test, "in %s before action %d at %lld us, after %s\n",
			   lm3435_state_names[node->world.m.state], *node->world.m.actions,
			   ktime_to_us(node->world.now), lm3435_event_names[node->event]);
}

static void visit(struct walk *walk, const struct node *node)
{
	const char *broken = node->world.broken;
	u64 key = key_of(&node->world);
	struct world rested;
	u32 bucket;

	div_u64_rem(key, NUM_BUCKETS, &bucket);
	while (walk->keys[bucket] && walk->keys[bucket] != key)
		bucket = (bucket + 1) % NUM_BUCKETS;

	if (!broken && walk->keys[bucket])
		return;

	rested = node->world;
	settle(&rested, NULL);
	broken = rested.broken ?: go_dark(&node->world, false) ?: go_dark(&node->world, true);
	if (broken)
		tell_path(walk->test, node);
	KUNIT_ASSERT_NULL_MSG(walk->test, broken, "%s", broken);
	KUNIT_ASSERT_LT(walk->test, walk->count, MAX_NODES);

	walk->keys[bucket] = key;
	walk->nodes[walk->count++] = *node;
}

/* Each event, with each thing that may go with it. Time passes only between transitions. */
static void expand(struct walk *walk, const struct node *from, enum lm3435_event event)
{
	static const unsigned int requests[] = { 0, RED, LM3435_ALL_COLORS, 0 };
	static const unsigned long latches[] = { 0, LM3435_SHORT(LM3435_RED), LM3435_OPEN(1) };
	enum lm3435_action action = lm3435_machine_action(&from->world.m);
	ktime_t now = from->world.now, deadline = lm3435_machine_deadline(&from->world.m);
	ktime_t times[] = { now, deadline == KTIME_MAX ? now : max(now, deadline),
			    ktime_add_ms(now, 70000) };
	int variants = event == LM3435_E_DONE ? (action == LM3435_A_READ_LATCH ? 3 : 1) :
		       event == LM3435_E_LIGHT ? 4 : event >= LM3435_E_FAILED ? 2 : 1;

	for (int i = 0; i < variants * (action ? 1 : ARRAY_SIZE(times)); i++) {
		struct node next = { from->world, from, event };

		next.world.now = times[i / variants];
		if (event == LM3435_E_LIGHT)
			next.world.asked = requests[i % variants];
		/* The last request comes after many flashes that proved nothing. */
		if (i % variants == 3)
			next.world.m.proof.unproved[LM3435_RED] = U8_MAX;

		step(&next.world, event, event == LM3435_E_LIGHT ? 0 : latches[i % variants]);
		/* The tries from the second to the last but one act alike. */
		if (next.world.m.faulty_tries == 2)
			next.world.m.faulty_tries = LM3435_MAX_FAULTY_TRIES - 1;
		visit(walk, &next);
	}
}

static void every_state_against_every_event(struct kunit *test)
{
	struct walk *walk = vmalloc(sizeof(*walk));

	KUNIT_ASSERT_NOT_NULL(test, walk);
	test->priv = walk;
	walk->test = test;

	for (int i = 0; i < ARRAY_SIZE(wirings); i++) {
		walk->count = 0;
		memset(walk->keys, 0, sizeof(walk->keys));
		visit(walk, &(struct node){ new_world(&wirings[i]) });

		for (struct node *node = walk->nodes; node < walk->nodes + walk->count; node++) {
			for (int event = 0; event < LM3435_NUM_EVENTS; event++)
				if (can_happen(&node->world, event))
					expand(walk, node, event);
			cond_resched();
		}

		kunit_info(test, "%s: %u states\n", wirings[i].name, walk->count);
	}

	for (int row = 0; row < ARRAY_SIZE(lm3435_transitions); row++)
		KUNIT_EXPECT_TRUE_MSG(test, test_bit(row, rows_taken), "row %d is dead", row);
}

static void random_runs_with_failing_actions(struct kunit *test)
{
	static const enum lm3435_event events[] = {
		LM3435_E_FAULT_CLEAR, LM3435_E_FAULT_PIN, LM3435_E_FAULT_PIN, LM3435_E_FAILED,
		LM3435_E_LATE, LM3435_E_CUT_OFF,
	};
	struct rnd_state random = seeded();

	for (int i = 0; i < ARRAY_SIZE(wirings); i++) {
		struct world w = new_world(&wirings[i]);

		for (int turn = 0; turn < 3000; turn++) {
			u32 lot = pick(&random, 0, 23);

			w.now = min(lm3435_machine_deadline(&w.m),
				    ktime_add_us(w.now, 1 << pick(&random, 6, 22)));
			if (lot < ARRAY_SIZE(events) && can_happen(&w, events[lot]))
				handle(&w, events[lot], &random);
			else if (lot > 12)
				w.asked = pick(&random, 0, 7) & -pick(&random, 0, 1);
			w.suspended = lot == 12;

			settle(&w, &random);
			w.broken = w.broken ?: go_dark(&w, turn % 2);
			KUNIT_ASSERT_NULL_MSG(test, w.broken, "%s, turn %d, in %s: %s",
					      wirings[i].name, turn, lm3435_state_names[w.m.state],
					      w.broken);
		}
		cond_resched();
	}
}

static void free_walk(struct kunit *test)
{
	vfree(test->priv);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_SLOW(every_state_against_every_event),
	KUNIT_CASE(random_runs_with_failing_actions),
	{ }
};

static struct kunit_suite suite = {
	.name = "lm3435-machine",
	.exit = free_walk,
	.test_cases = cases,
};

kunit_test_suite(suite);
