/* SPDX-License-Identifier: GPL-2.0-only */
/* GPIOs, each named by a controller such as "gpiochip0" and an offset */

#ifndef LM343X_GPIO_H
#define LM343X_GPIO_H

#include "util.h"

/*
 * Returns the request of an inactive output, or -1 and errno. Closing it sets no level: the line
 * keeps its last one or becomes an input, as its controller likes.
 */
int gpio_request_output(const char *controller, unsigned int offset, bool active_low);
int gpio_set_active(int request, bool active);

/* From the text of debugfs's file "gpio": 1 if the line is active, 0 if not, or -1 */
int gpio_parse_level(const char *text, const char *controller, unsigned int offset);

#endif
