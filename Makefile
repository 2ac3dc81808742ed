# SPDX-License-Identifier: GPL-2.0-only
# The kernel's build reads Kbuild, not this file.

# KERNEL_SRC is Yocto's name for it.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)
OVERLAY_DIR ?= dt-bindings/overlays
OVERLAYS := $(patsubst %,$(OVERLAY_DIR)/%.dtbo,lm3435 lm3435-pca9685 lm3431 rd169)
# dtc knows neither dormant fragments nor parameters.
DTC_FLAGS := -Wno-unit_address_vs_reg -Wno-label_is_string
# An O= from the caller is the kernel's. make's own default for CC would build for the host.
TOOLS_FLAGS := O=build
ifeq ($(origin CC),default)
TOOLS_FLAGS += $(if $(CROSS_COMPILE),CC="$(CROSS_COMPILE)gcc" AR="$(CROSS_COMPILE)ar")
endif

.PHONY: all modules clean demo shell test test-compat lint bench coverage help
.PHONY: check-headers modules_install tools install-tools uninstall-tools
.PHONY: overlays install uninstall deb
.DELETE_ON_ERROR:

all: modules

check-headers:
	@test -f "$(KDIR)/Makefile" || { \
		echo "No kernel headers in $(KDIR): install them, or set KDIR." >&2; exit 1; }

modules: check-headers
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules

# The kernel's make would take a relative path from its own folder, and split one at a space.
modules_install: check-headers $(filter all modules,$(MAKECMDGOALS))
	@test -f modules.order || { echo "The drivers are not built: run make first." >&2; exit 1; }
	@set -e; root=$${INSTALL_MOD_PATH:-$$DESTDIR}; root=$${root:+$$(realpath -m -- "$$root")}; \
	case $$root in *[!A-Za-z0-9/._+-]*) \
		links=$$(mktemp -d /tmp/lm343x.XXXXXX); trap 'rm -r $$links' EXIT; \
		mkdir -p "$$root"; ln -s "$$root" $$links/root; root=$$links/root ;; \
	esac; \
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" INSTALL_MOD_PATH=$$root modules_install

tools:
	$(MAKE) -C tools $(TOOLS_FLAGS)

install-tools uninstall-tools: %-tools: $(filter tools,$(MAKECMDGOALS))
	@test ! -e "$$DESTDIR$${PREFIX-/usr}/libexec/lm343x/dkms-modules" || { \
		echo "These files belong to 'make install', or to lm343x-dkms." >&2; exit 1; }
	@$(MAKE) -C tools $(TOOLS_FLAGS) $* DESTDIR="$${DESTDIR:+$$(realpath -m -- "$$DESTDIR")}"

overlays: $(OVERLAYS)

# Through a variable, as a pipe would hide a failure of cpp.
$(OVERLAY_DIR)/%.dtbo: dt-bindings/overlays/%-overlay.dts $(wildcard dt-bindings/overlays/*.dtsi)
	@command -v dtc >/dev/null || { \
		echo "No dtc: install device-tree-compiler." >&2; exit 1; }
	@mkdir -p $(@D)
	source=$$(cpp -nostdinc -undef -x assembler-with-cpp $<) && \
		printf '%s\n' "$$source" | dtc -@ $(DTC_FLAGS) -I dts -O dtb -o $@ -

install uninstall:
	@test "$(origin PREFIX)" != "command line" || test "$$PREFIX" = /usr || \
		echo "PREFIX is ignored, as DKMS needs /usr. See make $@-tools." >&2
	@sh tools/install.sh $@

deb:
	@sh tools/deb.sh

clean:
	rm -rf $(OVERLAYS) lm343x-dkms_*.deb tools/build
	if test -f "$(KDIR)/Makefile"; then $(MAKE) -C "$(KDIR)" M="$(CURDIR)" clean; fi

demo shell:
	@sh tests/host/demo.sh $@

test:
	@sh tests/host/test.sh $(SUITE)

test-compat:
	@sh tests/host/compat.sh

lint bench coverage:
	@sh tests/host/$@.sh

help:
	@echo 'make              build the drivers; KDIR=, ARCH= and CROSS_COMPILE= pick a kernel'
	@echo 'make overlays     build the Raspberry Pi overlays'
	@echo 'make install      as root: drivers through DKMS, overlays, udev rules, tools'
	@echo 'make uninstall    as root: remove all of that'
	@echo 'make deb          build a Debian package that installs the same'
	@echo 'make clean        remove what was built'
	@echo 'make demo         boot a real kernel with simulated chips, and show them at work'
	@echo 'make shell        the same guest, with a prompt'
	@echo 'make test         lint, KUnit and end-to-end tests; SUITE=name[.test] runs one'
	@echo 'make test-compat  other kernels, emulated Pis, packaging, fresh hosts'
	@echo 'make lint         checkpatch, sparse, kernel-doc, shellcheck, schemas, manual'
	@echo 'make bench        costs and latencies, beside mainline drivers'
	@echo 'make coverage     the lines of drivers/ that the tests reach'
	@echo
	@echo 'For other boards, with neither DKMS nor apt:'
	@echo 'make modules_install  install the built drivers under INSTALL_MOD_PATH= or DESTDIR='
	@echo 'make tools            build the command; takes CC=, PKG_CONFIG=, CFLAGS=, LDFLAGS='
	@echo 'make install-tools    and install it and its rules; DESTDIR=, PREFIX=, UDEVDIR='
	@echo 'make uninstall-tools  remove those'
