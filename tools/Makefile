# SPDX-License-Identifier: GPL-2.0-only
# make -C tools O=FOLDER: builds the command lm343x there, with a link for each of its other names.

O ?= build
CFLAGS ?= -O2
LDLIBS := -lfdt -ludev -li2c -ljson-c -lm
NAMES := lm343x-bringup lm343x-config lm343x-doctor overlay-places
VERSION := $(shell sh version)

override CPPFLAGS += -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -iquote . -MMD -MP
override CFLAGS += -std=gnu11 -Wall -Wextra -Wmissing-prototypes

SOURCES := $(wildcard lib/*.c verbs/*.c config/*.c doctor/*.c bringup/*.c)
OBJECTS := $(SOURCES:%.c=$(O)/%.o)
OVERLAYS := $(patsubst %,$(O)/%.dtbo,lm3435 lm3435-pca9685 lm3431 rd169)

.PHONY: all FORCE
.DELETE_ON_ERROR:

all: $(O)/lm343x $(NAMES:%=$(O)/%) $(O)/check-kernel

$(O)/lm343x: $(O)/main.o $(O)/liblm343x.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LDLIBS)

$(NAMES:%=$(O)/%): | $(O)/lm343x
	ln -sf lm343x $@

# The doctor runs it.
$(O)/check-kernel: check-kernel
	install -D $< $@

$(O)/liblm343x.a: $(OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(O)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

$(O)/lib/builtin.o: $(O)/version $(OVERLAYS)
$(O)/lib/builtin.o: override CPPFLAGS += -DLM343X_VERSION='"$(VERSION)"' -Wa,-I$(O)

$(OVERLAYS) &: $(wildcard ../dt-bindings/overlays/*.dts*)
	$(MAKE) -C .. overlays OVERLAY_DIR=$(if $(filter /%,$(O)),,tools/)$(O)

# Written only when the version changes
$(O)/version: FORCE
	@mkdir -p $(@D)
	@echo $(VERSION) | cmp -s - $@ || echo $(VERSION) >$@

-include $(OBJECTS:.o=.d) $(O)/main.d
