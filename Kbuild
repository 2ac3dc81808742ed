# SPDX-License-Identifier: GPL-2.0-only

# The one place for the release's number. tools/version adds the commit to it.
lm343x-release := 1.0.0
lm343x-script := $(wildcard $(dir $(lastword $(MAKEFILE_LIST)))tools/version)
lm343x-version := $(if $(lm343x-script),$(shell sh $(lm343x-script)),$(lm343x-release)+0.unknown)

# Out of tree, no Kconfig has been read.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_LEDS_LM343X := m
CONFIG_LEDS_LM3435 ?= m
CONFIG_LEDS_LM3431 ?= m
endif

obj-$(CONFIG_LEDS_LM343X) += leds-lm343x.o
leds-lm343x-y := $(addprefix drivers/common/, \
	ambient.o ambient-sysfs.o cooling.o core.o curve.o irq.o led.o power.o property.o \
	report.o sensor.o timer.o watchdog.o worker.o)

obj-$(CONFIG_LEDS_LM3435) += leds-lm3435.o
leds-lm3435-y := $(addprefix drivers/lm3435/, \
	actions.o apply.o balance.o board.o board-timing.o color-sysfs.o cut-off.o frame.o leds.o \
	machine.o plan.o pll.o probe.o proof.o regs.o report.o settings.o sync.o sysfs.o timing.o \
	$(addprefix sources/, external.o pwm.o pwm-channel.o pwm-request.o sync-input.o timer.o \
		waveform.o))

obj-$(CONFIG_LEDS_LM3431) += leds-lm3431.o
leds-lm3431-y := $(addprefix drivers/lm3431/, \
	apply.o backlight.o board.o diagnosis.o dim.o $(if $(CONFIG_IIO),dim-dac.o) dim-pwm.o \
	history.o led.o levels.o pins.o power.o probe.o restart.o)

# Named only when wanted: "clean" enters every directory, and an install lacks these.
obj-m += $(if $(CONFIG_LEDS_LM343X_KUNIT_TEST),kunit/) $(if $(LM343X_SIM),sim/)

# For compat.h. Stable kernels backport, so ask the headers, not the version.
lm343x-has = $(if $(shell grep -sF '$(2)' $(srctree)/include/linux/$(1)),-DLM343X_HAS_$(3))

lm343x-compat := \
	$(call lm343x-has,backlight.h,*controls_device,CONTROLS_DEVICE) \
	$(call lm343x-has,device.h,get_dev_from_fwnode,GET_DEV_FROM_FWNODE) \
	$(call lm343x-has,gpio/driver.h,gpio_device_to_device,GPIO_DEVICE_TO_DEVICE) \
	$(call lm343x-has,hrtimer.h,void hrtimer_setup,HRTIMER_SETUP) \
	$(call lm343x-has,i2c.h,*probe_new,I2C_PROBE_NEW) \
	$(call lm343x-has,led-class-multicolor.h,int max_intensity,MAX_INTENSITY) \
	$(call lm343x-has,property.h,fwnode_name_eq,FWNODE_NAME_EQ) \
	$(call lm343x-has,property.h,DEFINE_FREE,FWNODE_FREE) \
	$(call lm343x-has,pwm.h,pwm_apply_might_sleep,PWM_APPLY_MIGHT_SLEEP) \
	$(call lm343x-has,pwm.h,int pwm_get_state_hw,PWM_GET_STATE_HW) \
	$(call lm343x-has,pwm.h,pwmchip_parent,PWMCHIP_PARENT) \
	$(call lm343x-has,pwm.h,pwm_set_waveform_might_sleep,PWM_WAVEFORM) \
	$(call lm343x-has,thermal.h,of_child_cooling_device,CHILD_COOLING_DEVICE)

subdir-ccflags-y := $(lm343x-compat) -Wno-declaration-after-statement
ccflags-y := -include $(src)/drivers/common/compat.h
# For trace.h
CFLAGS_drivers/lm3435/apply.o := -I$(src)/drivers/lm3435
CFLAGS_drivers/lm3435/probe.o := -DLM343X_I2C_DRIVER

# For these alone, so that a new commit does not rebuild the rest
$(foreach object,common/core.o lm3435/probe.o lm3431/probe.o, \
	$(eval CFLAGS_drivers/$(object) += -DLM343X_VERSION='"$(lm343x-version)"'))
