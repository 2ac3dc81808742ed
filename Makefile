# SPDX-License-Identifier: GPL-2.0-only
# The kernel's build reads Kbuild, not this file.

KDIR ?= /lib/modules/$(shell uname -r)/build

.PHONY: all modules clean demo shell test test-compat lint bench coverage help

all: modules

modules:
	@test -f "$(KDIR)/Makefile" || { \
		echo "No kernel headers in $(KDIR): install them, or set KDIR." >&2; exit 1; }
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules

clean:
	if test -f "$(KDIR)/Makefile"; then $(MAKE) -C "$(KDIR)" M="$(CURDIR)" clean; fi

demo shell:
	@sh tests/demo.sh $@

test:
	@sh tests/test.sh $(SUITE)

test-compat:
	@sh tests/compat.sh

lint bench coverage:
	@sh tests/$@.sh

help:
	@echo 'make              build the drivers; KDIR=, ARCH= and CROSS_COMPILE= pick a kernel'
	@echo 'make clean        remove what was built'
	@echo 'make demo         boot a real kernel with simulated chips, and show them at work'
	@echo 'make shell        the same guest, with a prompt'
	@echo 'make test         lint, KUnit and end-to-end tests; SUITE=name[.test] runs one'
	@echo 'make test-compat  other kernel versions, and packaging'
	@echo 'make lint         checkpatch, sparse, kernel-doc, shellcheck, schemas, manual'
	@echo 'make bench        costs and latencies, beside mainline drivers'
	@echo 'make coverage     the lines of drivers/ that the tests reach'
