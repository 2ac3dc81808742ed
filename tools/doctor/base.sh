# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154
# The parameters of the Pi's base device tree, and the pins that they and the firmware take.
#
# Offers: start_base, is_documented_base_parameter, is_base_parameter, read_base_parameter,
#         claim_base_pins, $interfaces, $spi0_pins, $i2c1_pins
# Reads:  $root, $config, $filters

is_documented_base_parameter() {
	case $1 in
	act_led_trigger | act_led_activelow | act_led_gpio | ant[12] | noant | noanthogs | \
		pwr_led_trigger | pwr_led_activelow | pwr_led_gpio | audio | axiperf | bdaddr | \
		button_debounce | cam[01]_reg | cam[01]_reg_gpio | cam[01]_sync* | cooling_fan | \
		drm_fb[012]_* | eee | enable_eeprom | eth_downshift_after | eth_led[01] | \
		eth_max_speed | fan_temp[0-3]* | hdmi | i2c | i2c[01] | i2c_arm | i2c_vc | \
		i2c*_baudrate | i2c_csi_dsi* | i2s | i2s_dma4 | krnbt | krnbt_baudrate | nvme | \
		nvmem_*_rw | pcie | pcie_tperst_clk_ms | pciex1 | pciex1_* | random | rtc | \
		rtc_bbat_vchg | sd | sd_cqe | sd_debug | sd_force_pio | sd_overclock | \
		sd_pio_limit | sd_poll_once | sdio_overclock | spi | spi_dma4 | strict_gpiod | \
		suspend | uart[01] | uart0_console | uart0_dma | watchdog | wifiaddr) ;;
	*) return 1 ;;
	esac
}

# From the running tree, or else from those on the boot partition
list_base_parameters() {
	set +f
	ls "$root/sys/firmware/devicetree/base/__overrides__" 2>/dev/null && return
	for tree in "${config%/*}"/bcm27*.dtb "${config%/*}"/*/bcm27*.dtb; do
		! is_file "$tree" || read_dtb "$tree"
	done | sed -n 's/^parameters//p'
}

# A newer tree may have more than the list above. Reading the trees is slow, so it comes last.
is_base_parameter() {
	! is_documented_base_parameter "$1" || return 0
	[ -n "${base_parameters+read}" ] || base_parameters=$(list_base_parameters | tr '\n' ' ')
	has "$base_parameters" "$1"
}

start_base() {
	# The interfaces that are on, and the pins that parameters name, as NAME=GPIO
	interfaces='' base_pins=''
	# An overlay may move these.
	spi0_pins=7-11 i2c1_pins=2-3
}

# read_base_parameter NAME VALUE: also for the firmware's own enable_uart and enable_jtag_gpio
read_base_parameter() {
	case $1 in
	i2c | i2c1) set -- i2c_arm "$2" ;;
	i2c0) set -- i2c_vc "$2" ;;
	*_led_gpio | *_reg_gpio)
		! is_number "$2" || base_pins="$base_pins $1=$(($2))"
		return
		;;
	esac
	kept=
	for entry in $interfaces; do
		[ "$entry" = "$1" ] || kept="$kept $entry"
	done
	interfaces=$kept
	! is_on "$2" || interfaces="$interfaces $1"
}

claim_base_pins() {
	! has "$interfaces" spi || claim_pins "$spi0_pins" dtparam=spi=on
	! has "$interfaces" i2s || claim_pins 18-21 dtparam=i2s=on
	! has "$interfaces" i2c_vc || claim_pins 0-1 dtparam=i2c_vc=on
	! has "$interfaces" enable_uart || claim_pins 14-15 enable_uart=1
	! has "$interfaces" enable_jtag_gpio || claim_pins 22-27 enable_jtag_gpio=1
	# Before the Pi 5, UART0 serves Bluetooth.
	for entry in uart0 uart0_console; do
		! has "$filters" pi5 || ! has "$interfaces" $entry ||
			claim_pins 14-15 dtparam=$entry
	done
	for entry in $base_pins; do
		claim_pins "${entry#*=}" "dtparam=${entry%=*}"
	done
}
