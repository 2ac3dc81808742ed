# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The doctor on conditional filters, and on its limits. The helpers are in doctor.sh.

doctor_keeps_apart_filters_that_exclude_each_other() {
	while read -r first second verdict; do
		printf '%s\\n' "[$first]" dtoverlay=lm3435 '[all]' "[$second]" dtoverlay=lm3435
		echo "|$verdict"
	done <<-'END' | verdicts
		pi3 pi4
		cm4 pi400
		gpio4=0 gpio4=1
		0x1234abcd 0x5678abcd
		partition=1 partition=2
		board-type=0x17 pi4
		pi4 cm4 It arises with [cm4].
		gpio4=1 gpio5=1 It arises with [pi4] [gpio4=1] [gpio5=1].
		pi5 tryboot It arises with [pi5] [tryboot].
		EDID=ABC-1 EDID=ABC-2 a second time
	END
}

doctor_checks_each_boot_that_the_filters_allow() {
	verdicts <<-'END'
		[pi5]\ndtoverlay=gpio-fan\n[pi4]\ndtoverlay=lm3431
		[gpio4=1]\ndtparam=audio=on\n[gpio4=0]\ndtoverlay=lm3431
		[pi5]\ndtoverlay=lm3435\n[all]\ndtparam=max_ua=200000
		dtparam=audio\n[gpio4=1]\ndtparam=audio=off\n[all]\ndtoverlay=lm3431|needs the PWM
		dtoverlay=lm3435\n[cm5]\ndtoverlay=dwc2\n[all]\ndtparam=max_ua=200000|with [cm5].
		[pi5]\n[gpio4=1]\ndtoverlay=lm3431,pwm_pin=18|Put pwm_channel=2
		dtoverlay=lm3431\n[none]\n[pi5]\ndtparam=nonsense
	END
}

doctor_only_notes_a_pwm_channel_that_suits_some_model() {
	for line in pwm_pin=18 pwm_pin=18,pwm_channel=2; do
		echo "dtoverlay=lm3431,$line" | verdicts
		said 'Pi 5, GPIO 18'
	done
	echo 'dtoverlay=lm3431,pwm_pin=18|Put pwm_channel=2' | verdicts --model cm5
}

doctor_notes_a_limit_that_a_filter_skips() {
	config 'dtoverlay=lm3435\n[cm5]\ndtparam=max_ua=200000\n'
	healthy 'config.txt:3 sets a current, but is under [cm5]'
	config 'dtoverlay=lm3435\n[cm5]\ndtoverlay=mine\ndtparam=max_ua=200000\n'
	healthy
	never_said 'sets a current'
}

doctor_expects_no_device_of_a_section_that_may_not_apply() {
	config '[gpio4=1]\ndtoverlay=lm3435\n'
	mkdir pi/sys/bus
	healthy
}

doctor_passes_the_sections_of_a_stock_file() {
	printf '%s\n' dtparam=audio=on auto_initramfs=1 dtoverlay=vc4-kms-v3d max_framebuffers=2 \
		'[cm4]' otg_mode=1 '[cm5]' dtoverlay=dwc2,dr_mode=host '[pi5]' dtoverlay=nospi10 \
		'[all]' dtoverlay=lm3435,iref_ohms=16500,max_ua=1500000,min_ua=595000 \
		dtparam=red_max_ua=1000000 >config.txt
	exits 0 "$TOOLS/lm343x-doctor" --config config.txt
	never_said note
}

# limit WORD: the number before that word in the man page, which the help must give too
limit() {
	number=$(grep -oE "[0-9]+ $1" "$TOP/tools/lm343x-doctor.1" | sed -n '1s/ .*//p')
	"$TOOLS/lm343x-doctor" --help | grep -q "$number $1" || die "the help lacks $number $1"
	echo "$number"
}

# quickly STATUS TEXT: limits the CPU time of each process, which a busy host does not change.
quickly() (
	# shellcheck disable=SC3045 # dash has it
	ulimit -t 3
	exits "$1" "$TOOLS/lm343x-doctor" --config config.txt
	said "$2"
	never_said Killed
)

doctor_refuses_more_bytes_than_the_manual_states() {
	kib=$(limit KiB)
	{ echo dtoverlay=lm3435; yes '# a comment'; } | head -c $((kib * 1024)) >config.txt
	quickly 0 'loads lm3435'
	echo >>config.txt
	quickly 1 "past $kib KiB"
	truncate -s 50G config.txt
	quickly 1 "past $kib KiB"

	printf 'dtoverlay=lm3435\n%200000s\n' x >config.txt
	quickly 0 'loads lm3435'

	yes '#' | head -c $((kib * 512)) >half.txt
	printf '%s\n' dtoverlay=lm3435 'include half.txt' 'include half.txt' >config.txt
	quickly 1 "half.txt takes the configuration past $kib KiB"
}

doctor_refuses_more_settings_than_the_manual_states() {
	settings=$(limit settings)
	{ echo dtoverlay=lm3435; yes arm_boost=1; } | head -n "$settings" >config.txt
	quickly 0 'loads lm3435'
	echo dtparam=spi >>config.txt
	quickly 1 "past $settings settings"
	overlays=$(limit overlays)
	yes dtoverlay=dwc2 | head -n "$overlays" >config.txt
	quickly 1 'loads no lm343x overlay'
	echo 'include more.txt' >>config.txt
	quickly 1 "past $overlays overlays"
	yes 'include config.txt' | head -n 30 >config.txt
	quickly 1 loop
}

doctor_refuses_too_many_boots_but_not_sections_that_do_not_matter() {
	echo dtoverlay=lm3435 >config.txt
	printf '[EDID=%s]\nhdmi_mode=4\n' $(seq 40) >>config.txt
	quickly 0 'loads lm3435'
	printf '[all]\n[gpio%s=1]\ndtparam=spi\n' $(seq 27) >>config.txt
	quickly 1 'combine in too many ways'
}

doctor_approves_nothing_if_its_check_breaks_off() {
	make_pi
	cp "$TOOLS/lm343x" .
	echo 'kill $$' >check-kernel
	exits 2 ./lm343x doctor --root pi
	said 'broke off'
	never_said 'No problem'
}
