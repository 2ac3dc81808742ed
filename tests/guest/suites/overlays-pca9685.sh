# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The overlay lm3435-pca9685, loaded and removed at run time

KERNEL=6.18
EXTRAS=overlays
# shellcheck source=tests/guest/overlay.sh
. /tests/guest/overlay.sh

both_are_on() {
	on_bus $1 28 40
	# Whole frames of the PCA9685
	METER_MS=307 lamp_lights
}

t_on_the_default_bus() {
	wire pi-header-pca9685 1
	twice lm3435-pca9685 both_are_on i2c1
}

t_on_another_bus() {
	wire pi-header-pca9685 3
	twice lm3435-pca9685,bus=i2c3 both_are_on i2c3
}
