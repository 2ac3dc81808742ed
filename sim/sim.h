/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated board with LM3435 and LM3431 chips, written from their
 * datasheets. It shares nothing with the drivers, so that no mistake can
 * cancel itself out.
 */

#ifndef SIM_H
#define SIM_H

#include <linux/bitmap.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/irq_work.h>
#include <linux/kmsg_dump.h>
#include <linux/of.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

/* Socket N has the GPIOs from 8 N. The last four select the I2C mux's channel. */
#define SIM_SOCKETS	10
#define SIM_SOCKET_PINS	8
#define SIM_MUX_PIN	(SIM_SOCKETS * SIM_SOCKET_PINS)
#define SIM_MUX_PINS	4
#define SIM_PINS	(SIM_MUX_PIN + SIM_MUX_PINS)
#define SIM_POSTED_WRITES	8

#define SIM_DISPLAY_ADDRESS	0x3c

enum sim_pin {
	SIM_RCTRL,
	SIM_GCTRL,
	SIM_BCTRL,
	SIM_EN,
	SIM_FAULT,
	SIM_DLY = SIM_FAULT,
	SIM_LEDOFF,
	SIM_SYNC = SIM_LEDOFF,
	SIM_WIRES,
};

struct sim_board;
struct sim_camera;
struct sim_chip;
struct sim_pca9685;
struct sim_sync;
struct sim_trace;

/* All are called with the board's lock held. */
struct sim_chip_ops {
	/* Let the time since the last call pass, then take in the inputs and knobs. */
	void (*sync)(struct sim_chip *chip, ktime_t now);
	/* Work out the figures that only debugfs shows. */
	void (*report)(struct sim_chip *chip, ktime_t now);
	/* One I2C transfer; 0 or an error code. */
	int (*transfer)(struct sim_chip *chip, struct i2c_msg *msgs, int count);
};

struct sim_wires {
	u64 gpios;		/* a hex digit for each pin: its GPIO within the socket */
	u64 high;		/* a bit for each pin */
	u64 inverted;
	u64 off[SIM_WIRES];	/* the receiving end reads low */
	u64 vin_off;
};

struct sim_chip {
	const struct sim_chip_ops *ops;
	struct sim_board *board;
	unsigned int first_pin;
	struct sim_wires wires;
	struct dentry *dir;
	struct sim_trace *trace;
	bool switched_vin;
	bool switched_svdd;
	bool interruptible;	/* a CTRL pin was last set with interrupts on */
	u64 duty_ppm;
};

/* Failures on demand, for one kind of call */
struct sim_outage {
	u64 calls;
	u64 fail_in;	/* fail the Nth call from now, once */
	u64 dead;	/* fail all */
	u64 failed;
};

struct sim_supply {
	struct sim_board *board;
	u64 on;
	u64 stuck;		/* it cannot be switched */
};

struct sim_flicker {
	u32 window_ns;
	ktime_t window_end;
	u64 charge;		/* uA ns, in the window under way */
	u64 windows;
	u64 sum;		/* of their mean currents */
	u64 sum_of_squares;
};

/* On the middle one of the three pins that the benchmark's pwm-gpio uses */
#define SIM_PLAIN_LED_PIN	9

struct sim_plain_led {
	struct sim_flicker flicker;
	bool on;
	ktime_t since;
	u64 restart_meter;
	u64 flicker_ppm;
	u64 duty_ppm;
};

enum sim_gpio_mode {
	SIM_OUTPUT,
	SIM_INPUT,
	SIM_DISABLED,	/* an input that reads low, as a Raspberry Pi 5's does from reset */
};

struct sim_gpio {
	bool ctrl_before_en;	/* in a panic, a CTRL pin was written while EN was high */
	struct gpio_chip chip;
	struct sim_outage outage;
	struct irq_work work;
	struct work_struct nested_work;
	DECLARE_BITMAP(level, SIM_PINS);
	DECLARE_BITMAP(unmasked, SIM_PINS);
	DECLARE_BITMAP(pending, SIM_PINS);
	DECLARE_BITMAP(latched, SIM_PINS);
	u8 trigger[SIM_PINS];
	enum sim_gpio_mode en_mode;	/* of the first chip's EN, until that is driven */
	u64 latch_edges;
	u64 irqs;
	u64 detached;
	struct sim_plain_led led;

	struct regmap *regmap;	/* only for its lock, or NULL */

	/* Writes that are still on their way to the pins */
	u64 posted_us;
	struct hrtimer posted_timer;
	ktime_t arrive_at;
	unsigned int num_posted;
	struct sim_write {
		u8 pin;
		bool level;
	} posted[SIM_POSTED_WRITES];
};

struct sim_i2c {
	struct i2c_adapter adapter;
	struct sim_outage outage;
	u64 hz;
	u64 bytes;
	u64 written_bytes;
	u64 hang_ms;
	u64 fail_write;		/* the next write fails */
	u64 pca9685_late_ms;	/* its next transfer, as if another had won the bus */
	u64 written_at_ns;
	bool added;
	bool has_bh1750;
	bool has_ram;
	u8 ram[256];
};

struct sim_display {
	struct work_struct work;
	bool on;
	u64 frames;
	u8 frame[1 + 128 * 64 / BITS_PER_BYTE];
};

struct sim_pwm {
	struct sim_outage outage;
	u64 period_ns;
	u64 duty_ns;
	u64 enabled;
	u64 freeze_high;
	u64 must_stop;	/* for a suspend */
};

struct sim_iio {
	struct sim_outage dac_outage;
	struct sim_outage sensor_outage;
	u64 dac_code;
	u64 dac_uv;
	u64 write_ms;
	u64 lux;
	u64 noise_lux;
	u64 lamp_lux;
	u64 read_ms;
	u64 denominator;	/* of a light sensor that reads in fractions */
	u64 adc_mv;
	u64 seed;
};

struct sim_latency {
	struct hrtimer timer;
	u64 max_us;
	u64 gap_us;
	u64 seed;
};

struct sim_idle {
	struct irq_work work;
	bool hooked;
	u64 exits;
};

struct sim_board {
	struct device *dev;
	struct dentry *dir;
	struct kmsg_dumper dumper;

	raw_spinlock_t lock; /* guards all below, and the chips */
	struct sim_chip *chips[SIM_SOCKETS];
	struct sim_gpio gpio;
	struct sim_i2c i2c;
	struct sim_display display;
	struct sim_pwm pwm;
	struct sim_pca9685 *pca9685;	/* or NULL */
	struct sim_iio iio;
	struct sim_latency latency;
	struct sim_idle idle;
	struct sim_supply vin;
	struct sim_supply svdd;
	struct sim_outage supply_outage;
	u64 millicelsius;
	u64 busy_priority;
	u64 resume_ms;	/* how long the rest of the system takes */
	bool suspended;
};

/* plug.c */
extern struct dentry *sim_debugfs;
void sim_violation(const char *what);

/* board.c */
extern struct platform_driver sim_board_driver;
void sim_sync_all(struct sim_board *board);
int sim_timer_init(struct device *dev, struct hrtimer *timer,
		   enum hrtimer_restart (*function)(struct hrtimer *));

/* knob.c */
struct sim_knob_name {
	const char *name;
	size_t offset;
};

#define SIM_KNOB(type, field) { __stringify(field), offsetof(type, field) }

int sim_knobs(struct sim_board *board, struct dentry *dir, void *base,
	      const struct sim_knob_name *names);
int sim_outage_init(struct sim_board *board, const char *name, struct sim_outage *outage,
		    void *base, const struct sim_knob_name *names);
bool sim_fails(struct sim_outage *outage);
u32 sim_random(u64 *seed, u32 below);

/* gpio.c */
int sim_gpio_init(struct sim_board *board);
void sim_gpio_sync(struct sim_board *board, unsigned int pin);
bool sim_expander_fails(struct sim_board *board);

/* wires.c */
#define SIM_WIRE_KNOB(name, pin) { name "_wire_off", offsetof(struct sim_chip, wires.off[pin]) }

int sim_wires_init(struct sim_chip *chip, struct device_node *node);
unsigned int sim_pin_gpio(struct sim_chip *chip, enum sim_pin pin);
bool sim_pin_get(struct sim_chip *chip, enum sim_pin pin);
void sim_pin_set(struct sim_chip *chip, enum sim_pin pin, bool level);
void sim_pin_edges(struct sim_chip *chip, enum sim_pin pin, bool rose, bool fell);

static inline bool sim_pin_watched(struct sim_chip *chip, enum sim_pin pin)
{
	return test_bit(sim_pin_gpio(chip, pin), chip->board->gpio.unmasked);
}

static inline bool sim_has_vin(struct sim_chip *chip)
{
	return !chip->wires.vin_off && (!chip->switched_vin || chip->board->vin.on);
}

/* irq.c */
void sim_irq_init(struct sim_board *board);
void sim_irq_drain(void *data);
void sim_irq_check_level(struct sim_gpio *gpio, unsigned int pin);
void sim_irq_edges(struct sim_gpio *gpio, unsigned int pin, bool rose, bool fell);

/* i2c.c */
int sim_i2c_init(struct sim_board *board);
void sim_i2c_wait(struct sim_board *board);

/* pca9685.c */
int sim_pca9685_init(struct sim_board *board, struct device_node *node);
int sim_pca9685_transfer(struct sim_pca9685 *pca, struct i2c_msg *msgs, int count);
bool sim_pca9685_step(struct sim_pca9685 *pca, ktime_t now, ktime_t *when);
u32 sim_pca9685_period_ns(struct sim_pca9685 *pca);
bool sim_pca9685_lost_oe(struct sim_pca9685 *pca);
void sim_pca9685_drive(struct sim_pca9685 *pca, bool fault);

/* camera.c */
struct sim_camera *sim_camera_create(struct sim_chip *chip);
void sim_camera_expect(struct sim_camera *camera, ktime_t edge);
void sim_camera_edge(struct sim_camera *camera);
void sim_camera_add_light(struct sim_camera *camera, int color, ktime_t from, ktime_t to, u32 ua);
void sim_camera_update(struct sim_camera *camera, ktime_t now);
void sim_camera_restart_meter(struct sim_camera *camera);

/* sync.c */
struct sim_sync *sim_sync_create(struct sim_chip *chip, struct sim_camera *camera);
void sim_sync_update(struct sim_sync *sync, ktime_t now);
void sim_sync_meter_frame(struct sim_sync *sync, ktime_t when);
void sim_sync_restart_meter(struct sim_sync *sync);

/* pi.c */
extern struct platform_driver sim_pi_i2c_driver;
extern struct platform_driver sim_pi_pwm_driver;
void sim_pi_init(void);

/* stopwatch.c */
struct sim_stopwatch {
	ktime_t from;
	ktime_t to;
	u64 longest_ns;
};

u64 sim_stopwatch_add(struct sim_stopwatch *watch, ktime_t from, ktime_t to);
void sim_stopwatch_end_run(struct sim_stopwatch *watch);

/* flicker.c */
void sim_flicker_start(struct sim_flicker *flicker, ktime_t now, u32 period_ns);
void sim_flicker_add(struct sim_flicker *flicker, ktime_t from, ktime_t to, u32 ua);
u64 sim_flicker_ppm(const struct sim_flicker *flicker);
void sim_plain_led_set(struct sim_plain_led *led, bool on);
int sim_plain_led_init(struct sim_board *board);

/* trace.c */
struct sim_signal {
	const char *name;
	unsigned int bits;
};

int sim_trace_init(struct sim_chip *chip, const struct sim_signal *signals);
void sim_trace(struct sim_chip *chip, ktime_t when, unsigned int signal, u16 value);

/* The other parts, a file each */
int sim_display_init(struct sim_board *board);
int sim_idle_init(struct sim_board *board);
int sim_iio_init(struct sim_board *board);
u32 sim_iio_lux(struct sim_board *board);
int sim_latency_init(struct sim_board *board);
int sim_pwm_init(struct sim_board *board);
int sim_supply_init(struct sim_board *board);
int sim_task_init(struct sim_board *board);
int sim_thermal_init(struct sim_board *board);
int sim_video_init(struct sim_chip *chip, struct device_node *node);
extern struct platform_driver sim_floor_driver;
extern struct platform_driver sim_panel_driver;

struct sim_model {
	const char *compatible;
	size_t size;	/* of a structure that starts with a struct sim_chip */
	int (*init)(struct sim_chip *chip, struct device_node *node);
};

extern const struct sim_model sim_lm3431_model;
extern const struct sim_model sim_lm3435_model;

#endif
