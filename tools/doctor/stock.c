// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pins of Raspberry Pi's own overlays, as of Linux 6.18, for when the base tree or their
 * files are not at hand.
 */

#include "boot.h"

#define PCA9685_ADDRESS	0x40
#define USUAL_ROLES	"gpio gpiopin pin *[_-]pin *[_-]gpio penirq interrupt"

/*
 * A pin is a GPIO or a range, after the name of the parameter that moves it, if any. "i2c" and
 * "spi" are the shared I2C1 and SPI0, "uart" is the console's, and "?" means that parameters may
 * take any others. The first row for the family counts, and a Pi 5 reads NAME-pi5 as NAME.
 */
static const struct stock {
	const char *pins, *names;
	enum pi_family families;
} stocks[] = {
	/* Buses */
	{ "0-1", "i2c0", ANY_PI },
	{ "2-3", "i2c1", ANY_PI },
	{ "4-5", "i2c3", PI4 },
	{ "8-9", "i2c4", PI4 },
	{ "12-13", "i2c5", PI4 },
	{ "22-23", "i2c6", PI4 },
	{ "4-5", "i2c2", PI5 },
	{ "6-7", "i2c3", PI5 },
	{ "i2c_gpio_sda=23 i2c_gpio_scl=24", "i2c-gpio i2c-rtc-gpio", ANY_PI },
	{ "txd0_pin=14 rxd0_pin=15", "uart0", PI3 | PI4 },
	{ "txd1_pin=14 rxd1_pin=15", "uart1", PI3 | PI4 },
	{ "uart", "disable-bt pi3-disable-bt miniuart-bt", PI3 | PI4 },
	{ "0-1", "uart2", PI4 },
	{ "4-5", "uart3", PI4 },
	{ "8-9", "uart4", PI4 },
	{ "12-13", "uart5", PI4 },
	{ "14-15", "uart0 midi-uart0", PI5 },
	{ "0-1", "uart1", PI5 },
	{ "4-5", "uart2", PI5 },
	{ "8-9", "uart3", PI5 },
	{ "12-13", "uart4", PI5 },
	{ "txd0_pin=20 rxd0_pin=21", "rpi-fw-uart", ANY_PI },
	{ "7-8 miso=9 10-11", "spi0-0cs spi-gpio40-45", PI5 },
	{ "7 miso=9 10-11 cs0_pin=8", "spi0-1cs*", PI5 },
	{ "miso=9 10-11", "spi0-0cs", ANY_PI },
	{ "miso=9 10-11 cs0_pin=8", "spi0-1cs*", ANY_PI },
	{ "miso=9 10-11 cs0_pin=8 cs1_pin=7", "spi0-2cs spi0-cs", ANY_PI },
	/* Of these, each takes as many chip selects as its name says. */
	{ "19-21 cs0_pin=18 cs1_pin=17 cs2_pin=16", "spi1-[123]cs", ANY_PI },
	{ "40-42 cs0_pin=43 cs1_pin=44 cs2_pin=45", "spi2-[123]cs", PI3 | PI4 },
	{ "1-3 cs0_pin=0 cs1_pin=24", "spi3-[12]cs", PI4 },
	{ "5-7 cs0_pin=4 cs1_pin=25", "spi4-[12]cs", PI4 },
	{ "13-15 cs0_pin=12 cs1_pin=26", "spi5-[12]cs", PI4 | PI5 },
	{ "19-21 cs0_pin=18 cs1_pin=27", "spi6-[12]cs", PI4 },
	{ "1-3 cs0_pin=0 cs1_pin=24", "spi2-[12]cs", PI5 },
	{ "5-7 cs0_pin=4 cs1_pin=25", "spi3-[12]cs", PI5 },
	{ "22-27", "sdio", ANY_PI },
	{ "2-25", "smi", PI3 | PI4 },
	{ "0-15", "smi-nand", PI3 | PI4 },

	/* Single GPIOs */
	{ "gpio=0", "act-led", ANY_PI },
	{ "gpio=3", "gpio-key", ANY_PI },
	{ "gpio_pin=3", "gpio-shutdown", ANY_PI },
	{ "gpio=4", "gpio-charger pwm-gpio ws2812-pio", ANY_PI },
	{ "gpio=4", "pwm-pio", PI5 },
	{ "gpiopin=4", "w1-gpio dht11", ANY_PI },
	{ "gpiopin=4 extpullup=5", "w1-gpio-pullup", ANY_PI },
	{ "pin_a=4 pin_b=17", "rotary-encoder", ANY_PI },
	{ "6-8 25", "fsm-demo", ANY_PI },
	{ "gpiopin=12", "gpio-fan", ANY_PI },
	{ "gpio_pin=17", "hdmi-backlight-hwhack-gpio", ANY_PI },
	{ "led_gpio=17", "wittypi", ANY_PI },
	{ "gpiopin=18", "pps-gpio", ANY_PI },
	{ "gpio_pin=18", "gpio-ir gpio-ir-tx pwm-ir-tx", ANY_PI },
	{ "fan_gpio=18", "pwm-gpio-fan", ANY_PI },
	{ "pin=18", "pwm pps-rp1", ANY_PI },
	{ "pin=18 pin2=19", "pwm-2chan", ANY_PI },
	{ "gpio=19", "gpio-led", ANY_PI },
	{ "gpio=26", "gpio-hog", ANY_PI },
	{ "gpiopin=26", "gpio-poweroff", ANY_PI },

	/* Sound */
	{ "12-13", "audremap", ANY_PI },
	{ "18-21", "adau7002-simple applepi-dac audioinjector-bare-i2s dionaudio-kiwi", ANY_PI },
	{ "18-21", "dionaudio-loco hifiberry-dac hifiberry-dacplusdsp i2s-dac", ANY_PI },
	{ "18-21", "i2s-master-dac pibell pifi-dac-zero tc358743-audio ugreen-dabboard", ANY_PI },
	{ "18-21 sdmode-pin=4", "max98357a", ANY_PI },
	{ "18-21 16", "googlevoicehat-*", ANY_PI },
	{ "18-21 4-6 12-13 24 27", "chipdip-dac", ANY_PI },
	{ "18-20 22 24 26", "hifiberry-adc8x", PI5 },
	{ "18-27 5", "hifiberry-dac8x", PI5 },
	{ "", "hifiberry-adc8x hifiberry-dac8x", ANY_PI },
	{ "18-27", "ezsound-6x8iso", PI5 },
	{ "18-21 spi 12-13 16-17 24-26", "pisound", ANY_PI },
	{ "18-21 i2c spi 17 22 27", "cirrus-wm5102", ANY_PI },
	{ "18-21 i2c 4", "hifiberry-amp4pro", ANY_PI },
	{ "18-21 i2c 4 7 13 17", "draws", ANY_PI },
	{ "18-21 i2c 4 13", "udrc", ANY_PI },
	{ "18-21 i2c 4 17", "hifiberry-amp100", ANY_PI },
	{ "18-21 i2c 5", "adau1977-adc audioinjector-ultra", ANY_PI },
	{ "18-21 i2c 5 17", "audioinjector-isolated-soundcard", ANY_PI },
	{ "18-21 i2c 5 22-24", "ghost-amp", ANY_PI },
	{ "18-21 i2c 5 22-24 27", "audioinjector-addons", ANY_PI },
	{ "18-21 i2c 5-6", "allo-boss2-dac-audio hifiberry-digi-pro", ANY_PI },
	{ "18-21 i2c 5-6 17", "allo-digione", ANY_PI },
	{ "18-21 i2c 6", "allo-boss-dac-pcm512x-audio", ANY_PI },
	{ "18-21 i2c 6 12-13 22-23 27", "interludeaudio-digital", ANY_PI },
	{ "18-21 i2c 6 25", "allo-piano-dac-plus-pcm512x-audio", ANY_PI },
	{ "18-21 i2c 8 14-15 17 23", "merus-amp", ANY_PI },
	{ "18-21 i2c 16", "hifiberry-dacplushd", ANY_PI },
	{ "18-21 i2c 16 26", "pisound-micro", ANY_PI },
	{ "18-21 i2c 17 23", "hifiberry-amp3", ANY_PI },
	{ "18-21 i2c 22", "iqaudio-dacplus rpi-digiampplus", ANY_PI },
	{ "18-21 i2c 22-27", "hifiberry-studio-dac8x*", ANY_PI },
	{ "18-21 i2c 23", "pifi-40", ANY_PI },
	{ "18-21 i2c 23-24", "pifi-mini-210", ANY_PI },
	{ "18-21 i2c 24", "interludeaudio-analog", ANY_PI },
	{ "18-21 i2c 26", "audiosense-pi dacberry400 superaudioboard", ANY_PI },
	{ "18-21 i2c", "akkordion-iqdacplus allo-* audioinjector-* dionaudio-*", ANY_PI },
	{ "18-21 i2c", "fe-pi-audio hifiberry-* i-sabre-q2m iqaudio-* justboom-*", ANY_PI },
	{ "18-21 i2c", "mbed-dac pifi-dac-hd proto-codec rpi-codeczero rpi-dac*", ANY_PI },
	{ "18-21 i2c", "rra-digidac1-wm8741-audio wm8960-soundcard", ANY_PI },

	/* Displays and cameras */
	{ "0-21", "dpi18 vc4-kms-dpi-generic vc4-kms-kippah-7inch", ANY_PI },
	{ "0-9 12-17 20-25", "dpi18cpadhi", ANY_PI },
	{ "0-27", "dpi24 vc4-kms-dpi-hyperpixel*", ANY_PI },
	{ "2-21", "vga666 vc4-kms-vga666", ANY_PI },
	{ "12 20-23 26", "cutiepi-panel", PI4 },
	{ "pin_d4=6 pin_d5=13 pin_d6=19 pin_d7=26 pin_rs=20 pin_en=21", "hd44780-lcd", ANY_PI },
	{ "4-5 17", "vc4-kms-dsi-lt070me05000", ANY_PI },
	{ "i2c0 4 17", "camera-mux-2port", ANY_PI },
	{ "i2c0 4 17-18", "camera-mux-4port", ANY_PI },
	{ "i2c0 5", "irs1125", ANY_PI },
	{ "i2c0", "adv728* arducam-* edt-ft5406 imx[0-9]* mira220 ov[0-9]* tc358743", ANY_PI },
	{ "i2c0", "vd[56]?g? vc4-kms-dsi-7inch vc4-kms-dsi-ili* vc4-kms-dsi-tdo-panel", ANY_PI },
	{ "i2c0", "vc4-kms-dsi-waveshare-*", ANY_PI },

	/* Other devices on SPI0 */
	{ "spi", "ads7846 maxtherm mipi-dbi-spi rpi-tv spi-rtc tpm-slb9670 jedec-spi-nor", ANY_PI },
	{ "spi ?", "fbtft", ANY_PI },
	{ "spi 4 15 18 25", "mz61581", ANY_PI },
	{ "spi 4 25", "rootmaster", ANY_PI },
	{ "spi 12 23-25", "media-center", ANY_PI },
	{ "spi 16 19-21 25-26", "waveshare-can-fd-hat-mode-a", ANY_PI },
	{ "spi 16 25", "waveshare-can-fd-hat-mode-b", ANY_PI },
	{ "spi 17 22 24-25", "piscreen piscreen2r", ANY_PI },
	{ "spi 17-18 25", "hy28a hy28b*", ANY_PI },
	{ "spi 18 23-25", "watterott-display", ANY_PI },
	{ "spi 18 24-25", "tinylcd35", ANY_PI },
	{ "spi 18-21 24-25", "seeed-can-fd-hat-v1", ANY_PI },
	{ "spi 24-25", "pitft28-* pitft35-resistive", ANY_PI },
	{ "spi 25", "pifacedigital pitft22", ANY_PI },
	{ "spi 25-26", "minipitft13", ANY_PI },
	{ "spi int_pin=17 reset_pin=27", "si446x-spi0", ANY_PI },
	{ "spi int_pin=23", "qca7000", ANY_PI },
	{ "spi int_pin=24", "sc16is75x-spi", ANY_PI },
	{ "spi int_pin=25", "enc28j60 w5500", ANY_PI },
	{ "spi interrupt=25", "mcp2515 mcp2515-can[01] mcp251xfd", ANY_PI },
	{ "spi interrupt=23 reset=24 sleep=25", "at86rf233", ANY_PI },
	{ "spi dc_pin=24 reset_pin=25 led_pin=18", "adafruit18 adafruit-st7735r", ANY_PI },
	{ "spi dc_pin=24 reset_pin=25", "sainsmart18 sh1106-spi ssd13*-spi", ANY_PI },
	{ "spi dc=25 rst=27 bl=18", "gc9a01", ANY_PI },
	{ "spi i2c 13", "sunfounder-pironman5", ANY_PI },
	{ "spi i2c 14-15 23-25", "papirus", ANY_PI },
	{ "spi i2c 24-25", "seeed-can-fd-hat-v2", ANY_PI },

	/* Other devices on I2C1 */
	{ "i2c", "ads1[01]15 hd44780-i2c-lcd i2c-fan i2c-mux i2c-pwm-pca9685a i2c-rtc", ANY_PI },
	{ "i2c", "i2c-sensor mlx90640 pca953x pcf857x piglow rpi-power-hat-[bt] ssd1306", ANY_PI },
	{ "i2c", "tpm-slb9673", ANY_PI },
	{ "i2c gpiopin=4", "apds9960 mcp23017", ANY_PI },
	{ "i2c int_pin=4", "cap1106", ANY_PI },
	{ "i2c interrupt=4", "exc3000 ilitek-ts-i2c ilitek251x iqs550", ANY_PI },
	{ "i2c interrupt=4 reset=17", "goodix", ANY_PI },
	{ "i2c 4-6 26", "chipcap2", ANY_PI },
	{ "i2c 22-23", "pimidi", ANY_PI },
	{ "i2c 23", "rpi-sense rpi-sense-v2", ANY_PI },
	{ "i2c int_pin=24", "sc16is75[02]-i2c", ANY_PI },
	{ "i2c 26", "sunfounder-pipower3", ANY_PI },

	{ "14-15", "qca7000-uart0", ANY_PI },
	{ "1-3", "enc28j60-spi2", PI5 },
	{ "", "bcm2712d0 cma disable-* dwc* enc28j60-spi2 gpio-no-* highperi midi-uart?", ANY_PI },
	{ "", "mmc nospi10 pcie* pineboards-* ramoops* rpi-backlight rpi-ft5406 rpi-poe*", ANY_PI },
	{ "", "sdhost spi-gpio* upstream* vc4-fkms-v3d* vc4-kms-v3d* vc4-kms-dsi-generic", ANY_PI },
	{ "", "vc4-kms-dsi-lt070me05000-v2 vl805", ANY_PI },
};

/* Parameters that take one of the pins above away, or with no role replace them all */
static const struct {
	const char *names, *parameters, *role, *pins;
} switches[] = {
	{ "spi0-*", "no_miso", "miso", "" },
	{ "max98357a", "no-sdmode", "sdmode-pin", "" },
	{ "apds9960 mcp23017", "noints", "gpiopin", "" },
	{ "*", "spi[1-6]*", "spi", "?" },
	{ "audremap", "pins_none pins_4*", NULL, "" },
	{ "vc4-kms-dpi-generic", "rgb565", NULL, "0-19" },
	{ "vc4-kms-dpi-generic", "rgb565-padhi", NULL, "0-8 12-17 20-24" },
	{ "vc4-kms-dpi-generic", "???666-padhi", NULL, "0-9 12-17 20-25" },
	{ "vc4-kms-dpi-generic", "???888", NULL, "0-27" },
};

/* "17" or "17-19". None for anything else. */
uint64_t parse_gpios(const char *range)
{
	uint64_t gpios = 0;
	uint32_t first, last;

	if (parse_number(before(range, "-"), &first) &&
	    parse_number(strchr(range, '-') ? after(range, "-") : range, &last))
		for (; first <= last && first < GPIOS; first++)
			gpios |= gpio_bit(first);
	return gpios;
}

uint64_t stock_gpios(const struct overlay *overlay)
{
	uint64_t gpios = 0;

	list_for_each(pin, &overlay->pins)
		gpios |= parse_gpios(strchr(*pin, '=') ? after(*pin, "=") : *pin);
	return gpios;
}

/* Returns whether the overlay had a pin for the role. */
static bool drop_role(struct overlay *overlay, const char *role)
{
	struct strings all = overlay->pins;

	overlay->pins = (struct strings){};
	list_for_each(pin, &all)
		if (!streq(before(*pin, "="), role))
			strings_add(&overlay->pins, *pin);
	return overlay->pins.count < all.count;
}

void find_stock(struct overlay *overlay, const struct pi_model *model)
{
	size_t length = strlen(overlay->name) - (ends_with(overlay->name, "-pi5") ? 4 : 0);
	const char *name = pool_copy(overlay->name, length);
	bool is_lacking = overlay->name[length] && model->family != PI5;

	for (size_t i = 0; i < ARRAY_SIZE(stocks) && !overlay->stock; i++) {
		if (!matches_any(name, stocks[i].names))
			continue;
		overlay->is_listed = true;
		if (stocks[i].families & model->family && !is_lacking) {
			overlay->stock = name;
			overlay->pins = split(stocks[i].pins, " ");
		}
	}
	if (!overlay->is_listed && !is_lacking)
		overlay->stock = name;
	if (matches(name, "spi?-1cs"))
		drop_role(overlay, "cs1_pin");
	if (matches(name, "spi?-[12]cs"))
		drop_role(overlay, "cs2_pin");
	/* The cameras' bus has a second branch on these pins, but not on a Pi 5. */
	if (drop_role(overlay, "i2c0") && model->family != PI5)
		strings_add(&overlay->pins, "0-1");
	overlay->bus = strings_has(&overlay->pins, "i2c") ? "i2c1" : NULL;
	overlay->address = streq(name, "i2c-pwm-pca9685a") ? PCA9685_ADDRESS :
			   streq(name, "i2c-mux") ? PCA9685_ALL_CALL : 0;
}

static void read_switch(struct overlay *overlay, const char *name, bool is_pi5)
{
	const char *pair = after(name, "_"), *stock = overlay->stock;

	if (matches(name, "pins_*_*") && matches_any(stock, "audremap i2c?"))
		overlay->pins = split(is_pi5 && streq(pair, "18_19") ? "" : pair, "_");
	else if (matches(name, "gpios_*_*") && streq(stock, "sdio"))
		overlay->pins = split(format("%s-%s", before(pair, "_"), after(pair, "_")), " ");
	/* CTS and RTS follow TXD and RXD. */
	else if (matches_any(name, "ctsrts rs485") && matches(stock, "uart?") &&
		 overlay->pins.count == 1 && stock_gpios(overlay))
		strings_add(&overlay->pins, format("%d-%d", __builtin_ctzll(stock_gpios(overlay)),
						   __builtin_ctzll(stock_gpios(overlay)) + 3));

	for (size_t i = 0; i < ARRAY_SIZE(switches); i++) {
		if (!matches_any(stock, switches[i].names) ||
		    !matches_any(name, switches[i].parameters))
			continue;
		if (!switches[i].role)
			overlay->pins = split(switches[i].pins, " ");
		else if (drop_role(overlay, switches[i].role))
			strings_add(&overlay->pins, switches[i].pins);
	}
}

void read_stock_parameter(struct boot *boot, const char *name, const char *value)
{
	struct overlay *overlay = &boot->overlay;
	uint32_t number = 0;
	bool is_number = parse_number(value, &number);

	if (!overlay->stock)
		return;
	if (overlay->bus && matches_any(name, "i2c[0-6] i2c_csi_dsi*"))
		overlay->bus = name;
	else if (overlay->bus && streq(name, "i2c-path") && *value)
		overlay->bus = value;
	else if (streq(name, "addr") && is_number)
		overlay->given_address = number;
	/* The sensors whose default is also the PCA9685's */
	else if (matches_any(name, "hdc100x htu21 si7020") && overlay_is_on(value))
		overlay->address = PCA9685_ADDRESS;
	/* The usual names serve for a pin with no default, and for an unlisted overlay. */
	else if (is_number && (drop_role(overlay, name) || matches_any(name, USUAL_ROLES)))
		strings_add(&overlay->pins, format("%s=%u", name, number));
	else if (overlay_is_on(value))
		read_switch(overlay, name, boot->model->family == PI5);
}
