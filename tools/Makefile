# SPDX-License-Identifier: GPL-2.0-only
# make -C tools O=FOLDER: builds the command lm343x there, with a link for each of its other names.
# Its targets install and uninstall are the top folder's install-tools and uninstall-tools.

O ?= build
CFLAGS ?= -O2
PKG_CONFIG ?= pkg-config
export PREFIX ?= /usr
export UDEVDIR ?= $(PREFIX)/lib/udev

OTHER_NAMES := lm343x-bringup lm343x-config lm343x-doctor
NAMES := $(OTHER_NAMES) overlay-places
HELPERS := grant-access report-fault
PAGES := $(wildcard *.1)
RULES := $(wildcard *.rules)
VERSION := $(shell sh version)

# Before anything is built. udev would split a rule's command at a space.
ifneq ($(filter install uninstall,$(MAKECMDGOALS)),)
is_plain = $(shell printf '%s\n' '$(subst ',?,$(1))/' | LC_ALL=C grep -x '/[A-Za-z0-9/._+-]*')
$(foreach name,PREFIX UDEVDIR,$(if $(call is_plain,$($(name))),, \
	$(error $(name) must be an absolute path of letters, digits and . _ + -)))
endif

ifneq ($(origin PKG_CONFIG),file)
$(if $(shell $(PKG_CONFIG) --version),,$(error PKG_CONFIG=$(PKG_CONFIG) does not run))
endif

# pkg-config is optional: libi2c has no file for it, and Debian 12's libfdt has none either.
ask = $(shell $(PKG_CONFIG) $(1) 2>/dev/null)
LIBRARIES := libfdt libudev libi2c json-c
LIBRARY_FLAGS := $(foreach name,$(LIBRARIES),$(call ask,--cflags $(name)))
LDLIBS := $(foreach name,$(LIBRARIES),$(or $(call ask,--libs $(name)),-l$(name:lib%=%))) -lm

override CPPFLAGS += -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -iquote . $(LIBRARY_FLAGS) -MMD -MP
override CFLAGS += -std=gnu11 -Wall -Wextra -Wmissing-prototypes

SOURCES := $(wildcard lib/*.c verbs/*.c config/*.c doctor/*.c bringup/*.c)
OBJECTS := $(SOURCES:%.c=$(O)/%.o)
OVERLAYS := $(patsubst %,$(O)/%.dtbo,lm3435 lm3435-pca9685 lm3431 rd169)

.PHONY: all install uninstall FORCE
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

$(O)/%.o: %.c Makefile $(O)/flags
	@mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

$(O)/lib/builtin.o: $(O)/version $(OVERLAYS)
$(O)/lib/builtin.o: override CPPFLAGS += -DLM343X_VERSION='"$(VERSION)"' -Wa,-I$(O)

$(OVERLAYS) &: $(wildcard ../dt-bindings/overlays/*.dts*)
	$(MAKE) -C .. overlays OVERLAY_DIR=$(if $(filter /%,$(O)),,tools/)$(O)

# Written only when they change. A build for the host must not end up in another board's root.
$(O)/version: export TEXT := $(VERSION)
$(O)/flags: export TEXT := $(CC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(LDLIBS)
$(O)/version $(O)/flags: FORCE
	@mkdir -p $(@D)
	@printf '%s\n' "$$TEXT" | cmp -s - $@ || printf '%s\n' "$$TEXT" >$@

# From the environment, so that DESTDIR may hold any character
BIN := "$$DESTDIR$$PREFIX/bin"
LIBEXEC := "$$DESTDIR$$PREFIX/libexec/lm343x"
MAN := "$$DESTDIR$$PREFIX/share/man/man1"
COMPLETION := "$$DESTDIR$$PREFIX/share/bash-completion/completions/lm343x"
RULES_D := "$$DESTDIR$$UDEVDIR/rules.d"
TEXTS := $(HELPERS:%=$(LIBEXEC)/%) $(PAGES:%=$(MAN)/%) $(RULES:%=$(RULES_D)/%) $(COMPLETION)

install: $(O)/lm343x
	install -D -t $(BIN) $<
	for name in $(OTHER_NAMES); do ln -sf lm343x $(BIN)/$$name || exit; done
	install -D -t $(LIBEXEC) $(HELPERS)
	install -D -m 644 -t $(MAN) $(PAGES)
	install -D -m 644 -t $(RULES_D) $(RULES)
	install -D -m 644 completion.bash $(COMPLETION)
	@sed -i -E 's,/usr/(bin|libexec)/lm343x,$(PREFIX:%/=%)/\1/lm343x,g' $(TEXTS)

uninstall:
	@rm -f $(addprefix $(BIN)/,lm343x $(OTHER_NAMES)) $(TEXTS)
	@test ! -d $(LIBEXEC) || rmdir --ignore-fail-on-non-empty $(LIBEXEC)

-include $(OBJECTS:.o=.d) $(O)/main.d
