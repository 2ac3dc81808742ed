// SPDX-License-Identifier: GPL-2.0-only
/* What the tests on a card's files cannot reach: the kernel's log, and any text in one process */

#include <fcntl.h>
#include <libfdt.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "doctor/doctor.h"
#include "lib/builtin.h"
#include "unit.h"

/* In a child, as the findings of a process add up */
static const char *output_of(void (*check)(void))
{
	int status;

	fflush(stdout);
	if (!fork()) {
		dup2(creat("said", 0644), STDOUT_FILENO);
		check();
		report_print();
		fflush(stdout);
		_exit(EXIT_SUCCESS);
	}
	assert_true(wait(&status) > 0 && !status);
	return read_attr(".", "said") ?: "";
}

static void check_unbound_pca9685(void)
{
	check_pca9685(&(struct device){ .id = "1-0028", .pca9685 = "pi/1-0041" });
}

TEST(the_log_tells_that_a_pca9685_did_not_answer)
{
	static const char error[] = "regmap_write to register 0x1 failed: -EREMOTEIO";

	assert_int_equal(system("mkdir -p pi/sys/bus/i2c/drivers/pca9685-pwm"), 0);
	sys.root = "pi";
	sys.log = split(format("pca9685-pwm 1-0041: %s", error), "\n");
	assert_true(matches(output_of(check_unbound_pca9685),
			    "*did not answer at 0x41 on bus 1*register 0x1 failed*"));
	sys.log = split(format("pca9685-pwm 1-0040: %s", error), "\n");
	assert_non_null(strstr(output_of(check_unbound_pca9685), "is not bound"));
}

static void check_anything(const char *data, size_t size)
{
	write_file("config.txt", data, size);
	sys = (struct system){ .root = "", .config = "./config.txt", .model = "" };
	sys.models = pi_models_named(size % 2 ? "pi4" : "pi5");
	assert_non_null(strchr(output_of(check_config), '.'));
}

TEST(any_config_txt_gets_a_verdict)
{
	static const char *const samples[] = {
		"dtoverlay=lm3435,sequence=red:2+off:1,sync_mode=step,iref_ohms=16500,bus=i2c3\n",
		"dtoverlay=lm3435-pca9685,red_channel=2,delay_us=5\ndtoverlay=i2c-mux,addr=0x70\n",
		"dtparam=audio,spi\n[gpio4=1]\ndtoverlay=rd169,pwm_pin=18\ngpio=9-27=op,dh\n",
		"dtoverlay=uart3,ctsrts\ndtoverlay=sdio,gpios_22_25\ndtoverlay=lm3431\nmax_ua=1\n",
	};

	fuzz(samples, ARRAY_SIZE(samples), 400, check_anything);
}

static void check_any_overlay(const char *data, size_t size)
{
	static const char config[] = "dtoverlay=mine,red_pin=5,bus=i2c3\ndtoverlay=lm3431\n";

	write_file("overlays/mine.dtbo", data, size);
	check_anything(config, strlen(config));
}

TEST(any_overlay_gets_a_verdict)
{
	const void *blob = builtin_overlay("lm3435");

	assert_int_equal(system("mkdir overlays"), 0);
	fuzz_binary(blob, fdt_totalsize(blob), 400, check_any_overlay);
}

int main(void)
{
	return RUN_TESTS(cmocka_unit_test(the_log_tells_that_a_pca9685_did_not_answer),
			 cmocka_unit_test(any_config_txt_gets_a_verdict),
			 cmocka_unit_test(any_overlay_gets_a_verdict));
}
