// SPDX-License-Identifier: GPL-2.0-only
/* A DAC on the LM3431's DIM pin, a light sensor, and an ADC behind a photodiode */

#include <linux/delay.h>
#include <linux/iio/iio.h>

#include "sim.h"

/* Both converters */
#define SIM_REFERENCE_MV	3300
#define SIM_BITS		12

static const struct iio_chan_spec sim_channels[] = {
	{
		.type = IIO_VOLTAGE,
		.output = 1,
		.info_mask_separate = BIT(IIO_CHAN_INFO_RAW) | BIT(IIO_CHAN_INFO_SCALE),
	}, {
		.type = IIO_LIGHT,
		.info_mask_separate = BIT(IIO_CHAN_INFO_PROCESSED),
	}, {
		.type = IIO_VOLTAGE,
		.info_mask_separate = BIT(IIO_CHAN_INFO_RAW) | BIT(IIO_CHAN_INFO_SCALE),
	},
};

/* The room, the lamp's own light at its present duty, and noise */
u32 sim_iio_lux(struct sim_board *board)
{
	struct sim_iio *iio = &board->iio;
	s64 lux = iio->lux + iio->lamp_lux * board->chips[0]->duty_ppm / 1000000;

	lux += (s64)sim_random(&iio->seed, 2 * iio->noise_lux + 1) - iio->noise_lux;

	return max_t(s64, lux, 0);
}

static int sim_iio_read(struct iio_dev *indio, const struct iio_chan_spec *channel,
			int *value, int *value2, long info)
{
	struct sim_board *board = iio_device_get_drvdata(indio);
	struct sim_iio *iio = &board->iio;

	if (info == IIO_CHAN_INFO_SCALE) {
		if (of_property_read_bool(indio->dev.of_node, "no-reference"))
			return -EINVAL;

		*value = SIM_REFERENCE_MV;
		*value2 = SIM_BITS;
		return IIO_VAL_FRACTIONAL_LOG2;
	}

	if (!channel->output && iio->read_ms)
		msleep(iio->read_ms);

	guard(raw_spinlock_irqsave)(&board->lock);

	if (channel->output)
		*value = iio->dac_code;
	else if (sim_fails(&iio->sensor_outage))
		return -EIO;
	else if (channel->type == IIO_LIGHT)
		*value = sim_iio_lux(board);
	else
		*value = (iio->adc_mv << SIM_BITS) / SIM_REFERENCE_MV;

	if (channel->type != IIO_LIGHT || !iio->denominator)
		return IIO_VAL_INT;

	*value *= iio->denominator;
	*value2 = iio->denominator;

	return IIO_VAL_FRACTIONAL;
}

static void sim_dac_set(struct sim_iio *iio, u32 code)
{
	iio->dac_code = code;
	iio->dac_uv = (iio->dac_code * SIM_REFERENCE_MV * 1000) >> SIM_BITS;
}

static int sim_iio_write(struct iio_dev *indio, const struct iio_chan_spec *channel,
			 int value, int value2, long info)
{
	struct sim_board *board = iio_device_get_drvdata(indio);

	if (!channel->output || info != IIO_CHAN_INFO_RAW || value >> SIM_BITS)
		return -EINVAL;

	if (board->iio.write_ms)
		msleep(board->iio.write_ms);

	guard(raw_spinlock_irqsave)(&board->lock);

	if (sim_fails(&board->iio.dac_outage))
		return -EIO;

	sim_dac_set(&board->iio, value);
	sim_sync_all(board);

	return 0;
}

static const struct iio_info sim_iio_info = {
	.read_raw = sim_iio_read,
	.write_raw = sim_iio_write,
};

/* A device for each channel, as IIO holds a device's lock over a slow read. */
static int sim_iio_add(struct sim_board *board, const char *name,
		       const struct iio_chan_spec *channel)
{
	struct device_node *node __free(device_node) =
		of_get_child_by_name(board->dev->of_node, name);
	struct iio_dev *indio;

	if (!node)
		return 0;

	indio = devm_iio_device_alloc(board->dev, 0);
	if (!indio)
		return -ENOMEM;

	indio->name = name;
	indio->info = &sim_iio_info;
	indio->channels = channel;
	indio->num_channels = 1;
	iio_device_set_drvdata(indio, board);
	device_set_node(&indio->dev, of_fwnode_handle(node));

	return devm_iio_device_register(board->dev, indio);
}

int sim_iio_init(struct sim_board *board)
{
	static const struct sim_knob_name dac_knobs[] = {
		SIM_KNOB(struct sim_iio, dac_uv),
		SIM_KNOB(struct sim_iio, write_ms),
		{ }
	};
	static const struct sim_knob_name sensor_knobs[] = {
		SIM_KNOB(struct sim_iio, lux),
		SIM_KNOB(struct sim_iio, noise_lux),
		SIM_KNOB(struct sim_iio, lamp_lux),
		SIM_KNOB(struct sim_iio, read_ms),
		SIM_KNOB(struct sim_iio, denominator),
		SIM_KNOB(struct sim_iio, adc_mv),
		{ }
	};
	struct sim_iio *iio = &board->iio;
	u32 boot_code = 0;

	of_property_read_u32(board->dev->of_node, "boot-dac-code", &boot_code);
	sim_dac_set(iio, boot_code);

	return sim_outage_init(board, "dac", &iio->dac_outage, iio, dac_knobs) ?:
	       sim_outage_init(board, "sensor", &iio->sensor_outage, iio, sensor_knobs) ?:
	       sim_iio_add(board, "dac", &sim_channels[0]) ?:
	       sim_iio_add(board, "light-sensor", &sim_channels[1]) ?:
	       sim_iio_add(board, "adc", &sim_channels[2]);
}
