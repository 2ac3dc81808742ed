# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,lm3431.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Texas Instruments LM3431 three-string LED driver

maintainers:
  - Lm343x maintainers <maintainers@users.noreply.lm343x.example>

description: |
  The LM3431 is a boost controller with three current regulators and no
  registers. Its DIM pin takes a PWM, a DAC's voltage, or a circuit on the
  board. Its DLY and LEDOFF outputs show its faults.

  With an led node the strings are an LED. Without one they are a backlight,
  which a panel can point at.

  The datasheet is TI's SNVS547F.

properties:
  compatible:
    const: ti,lm3431

  pwms:
    description: The PWM on DIM, from 20 Hz to 25 kHz.
    maxItems: 1

  io-channels:
    minItems: 1
    maxItems: 2

  io-channel-names:
    description:
      A DAC on DIM is "dim". A light sensor, or an ADC behind a photodiode, is
      "ambient".
    oneOf:
      - minItems: 1
        items:
          - const: dim
          - const: ambient
      - minItems: 1
        items:
          - const: ambient
          - const: dim

  post-init-providers:
    description: The light sensor, so that the LEDs work without it.
    maxItems: 1

  ti,dim-frequency-hz:
    description: The analog dimming frequency, set by the capacitor on MODE/F.
    minimum: 20
    maximum: 25000
    default: 200

  ti,dim-range-microvolt:
    description: The DAC's voltages for 0 % and for 100 %.
    items:
      - maximum: 5000000
        default: 370000
      - minimum: 1
        maximum: 5000000
        default: 2500000

  ti,min-on-time-ns:
    description:
      The shortest on-time at which the board regulates. No longer than the
      dimming period.
    minimum: 400
    maximum: 50000000
    default: 10000

  enable-gpios:
    description: EN. Active means enabled.
    maxItems: 1

  dly-gpios:
    description: DLY. Active means high.
    maxItems: 1

  ledoff-gpios:
    description:
      LEDOFF. Active means that the strings are off. Its pulses are too short
      for a GPIO expander.
    maxItems: 1

  ti,auto-restart:
    description: LEDOFF is grounded, so the chip restarts after a shutdown.
    type: boolean

  ti,soft-start-us:
    description: The soft-start time, which is C(SS) x 1.85 V / 19 uA.
    minimum: 1
    maximum: 1000000
    default: 20000

  ti,fault-delay-us:
    description: The fault delay, which is C(DLY) x 2.8 V / 57 uA.
    minimum: 1
    maximum: 1000000
    default: 5000

  vin-supply:
    description: The supply of the chip and the LEDs.

  brightness-levels:
    description:
      The backlight's duty cycle for each brightness, as a share of the last
      value. No value may be below the one before, and the last must not be 0.
      Without this table, 0 to 1023 follow CIE 1931's lightness.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 4096

  num-interpolated-steps:
    description:
      The steps of brightness from each of brightness-levels to the next, up to
      65535 in all. 0 is the same as 1.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535
    default: 1

  max-brightness:
    description:
      Cuts the backlight's scale off at this brightness. Without pwms, a DAC or
      brightness-levels, it widens the scale of 0 to 1 instead.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  default-brightness:
    description: The backlight's first brightness. By default, half the highest.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535

  default-brightness-level:
    description:
      The same, as an index into brightness-levels after interpolation.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535

  '#cooling-cells':
    const: 2

  led:
    type: object
    $ref: common.yaml#
    unevaluatedProperties: false

    properties:
      max-brightness:
        description:
          Cuts the scale off at this brightness. Without pwms or a DAC, it
          widens the scale of 0 to 1 instead.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 1023

      default-brightness:
        description: The brightness of default-state "on". By default, the highest.
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 1023

required:
  - compatible

dependencies:
  io-channels: [io-channel-names]
  io-channel-names: [io-channels]
  num-interpolated-steps: [brightness-levels]
  default-brightness-level: [brightness-levels]

allOf:
  - if:
      required: [led]
    then:
      properties:
        brightness-levels: false
        max-brightness: false
        default-brightness: false

  - if:
      required: [default-brightness-level]
    then:
      properties:
        default-brightness: false

  - if:
      not:
        required: [brightness-levels]
    then:
      properties:
        max-brightness:
          maximum: 1023
        default-brightness:
          maximum: 1023

  - if:
      required: [ledoff-gpios]
    then:
      properties:
        ti,auto-restart: false

  - if:
      required: [pwms]
    then:
      properties:
        ti,dim-frequency-hz: false

  - if:
      properties:
        io-channel-names:
          contains:
            const: dim
      required: [io-channel-names]
    then:
      properties:
        pwms: false
    else:
      properties:
        ti,dim-range-microvolt: false
      anyOf:
        - required: [pwms]
        - required: [enable-gpios]
          properties:
            io-channels: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>

    led-controller {
        compatible = "ti,lm3431";
        pwms = <&pwm 0 5000000 0>;
        enable-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
        dly-gpios = <&gpio 26 GPIO_ACTIVE_HIGH>;
        ledoff-gpios = <&gpio 16 GPIO_ACTIVE_HIGH>;
        ti,soft-start-us = <4576>;
        ti,fault-delay-us = <2309>;

        led {
            color = <LED_COLOR_ID_WHITE>;
            function = LED_FUNCTION_BACKLIGHT;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    backlight {
        compatible = "ti,lm3431";
        io-channels = <&dac 0>, <&light_sensor 0>;
        io-channel-names = "dim", "ambient";
        post-init-providers = <&light_sensor>;
        enable-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
        dly-gpios = <&gpio 26 GPIO_ACTIVE_HIGH>;
        ti,auto-restart;
        brightness-levels = <0 4 16 64 255>;
        num-interpolated-steps = <64>;
        default-brightness-level = <192>;
        #cooling-cells = <2>;
    };
