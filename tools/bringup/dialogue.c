// SPDX-License-Identifier: GPL-2.0-only
/* Questions to the user, and the findings so far */

#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "bringup.h"

/* The longest line that a terminal takes */
#define ANSWER_LIMIT	4096
#define DIGITS		"0123456789"

/* The text of a function's "fmt, ..." */
#define TEXT_OF_ARGUMENTS() ({		\
	const char *text_;		\
	va_list args_;			\
					\
	va_start(args_, fmt);		\
	text_ = vformat(fmt, args_);	\
	va_end(args_);			\
	text_;				\
})

struct findings bringup_findings;

/* A terminal that takes no output must not keep a signal waiting. */
static void show(const char *text, char end)
{
	wait_for_file(STDOUT_FILENO, POLLOUT, -1);
	printf("%s%c", printable(text), end);
	fflush(stdout);
}

void tell(const char *fmt, ...)
{
	show(TEXT_OF_ARGUMENTS(), '\n');
}

/* In lower case and without blanks. Unbuffered, or poll() would miss what was typed ahead. */
static const char *read_answer(const char *question, const char *choices)
{
	char *answer = pool_alloc(ANSWER_LIMIT + 1), *end = answer, c = 0;

	show(format("%s [%s/q]", question, choices), ' ');
	for (int length = 0; c != '\n'; length++) {
		if (length == ANSWER_LIMIT) {
			tell("\nThat answer is too long. Run this again, and type one word.");
			exit(EXIT_FAILURE);
		}
		wait_for_file(STDIN_FILENO, POLLIN, -1);
		if (read(STDIN_FILENO, &c, 1) != 1)
			exit(EXIT_FAILURE);
		if (!strchr(" \t\r\n", c))
			*end++ = c;
	}
	answer = lower(answer);
	if (streq(answer, "q") || streq(answer, "quit"))
		exit(EXIT_FAILURE);
	return answer;
}

/* There is no default, so that a stray Enter starts nothing. */
bool ask(const char *fmt, ...)
{
	const char *question = TEXT_OF_ARGUMENTS();

	for (;;) {
		const char *answer = read_answer(question, "y/n");

		if (streq(answer, "y") || streq(answer, "yes"))
			return true;
		if (streq(answer, "n") || streq(answer, "no"))
			return false;
		tell("Type y for yes, n for no or q to quit.");
	}
}

/* Such as "3.1" or "7.68kohm", into thousandths of the unit */
bool parse_reading(const char *text, const char *unit, int least, int most, long long *milli)
{
	const char *rest = text + strspn(text, DIGITS);
	double value = strtod(text, NULL);

	if (rest == text)
		return false;
	if (*rest == '.' && strspn(rest + 1, DIGITS))
		rest += 1 + strspn(rest + 1, DIGITS);
	if (*rest == 'k') {
		value *= 1000;
		rest++;
	}
	if ((*rest && strcasecmp(rest, unit)) || value < least || value > most)
		return false;
	*milli = llrint(1000 * value);
	return true;
}

long long ask_reading(const char *question, const char *unit, int least, int most,
		      const char *example)
{
	long long milli;

	while (!parse_reading(read_answer(question, unit), unit, least, most, &milli))
		tell("Type a number from %d to %d %s, such as %s, or q to quit.", least, most, unit,
		     example);
	return milli;
}

bool offer_step(const char *title, const char *text)
{
	tell("\n== %s ==\n%s", title, text);
	if (ask("Go on?"))
		return true;
	verdict(SKIPPED, "%s", title);
	return false;
}

void require_step(const char *title, const char *text)
{
	if (!offer_step(title, text))
		exit(EXIT_FAILURE);
}

void verdict(enum verdict kind, const char *fmt, ...)
{
	static const char *const labels[] = { "ok", "differs", "skipped", "PROBLEM" };
	struct strings lines = split(TEXT_OF_ARGUMENTS(), "\n");
	const char *text = format("%-8s %s", labels[kind], join(&lines, "\n         "));

	bringup_findings.has_problem |= kind == PROBLEM;
	strings_add(&bringup_findings.lines, text);
	show(text, '\n');
}

void give_up(const char *fmt, ...)
{
	verdict(PROBLEM, "%s", TEXT_OF_ARGUMENTS());
	exit(EXIT_FAILURE);
}

void stop_on_problem(void)
{
	if (bringup_findings.has_problem)
		exit(EXIT_FAILURE);
}

void recommend(const char *fmt, ...)
{
	strings_add(&bringup_findings.parameters, TEXT_OF_ARGUMENTS());
}
