# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,lm3435.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Texas Instruments LM3435 sequential RGB LED driver

maintainers:
  - Lm343x maintainers <maintainers@users.noreply.lm343x.example>

description: |
  The LM3435 feeds a red, a green and a blue LED from one converter, one at a
  time, each while its CTRL pin is high. The host drives those pins from GPIOs
  or from PWMs, or a video processor does. A resistor sets each colour's full
  current, and I2C scales it.

  The datasheet is TI's SNVS724C.

properties:
  compatible:
    const: ti,lm3435

  reg:
    const: 0x28

  enable-gpios:
    description:
      EN. Active means enabled. With pwms it is required, and must be a pin of
      the SoC.
    maxItems: 1

  fault-gpios:
    description: FAULT. Active means that a fault is latched.
    maxItems: 1

  interrupts:
    description: FAULT, if it is not wired to a GPIO.
    maxItems: 1

  sync-gpios:
    description:
      A camera's or a display's frame signal. The edge that counts is the pin
      going active. It must be a pin of the SoC, and needs ctrl-gpios.
    maxItems: 1

  vin-supply:
    description: The supply of the converter and the LEDs.

  svdd-supply:
    description: The supply of the I2C interface.

  ti,startup-time-us:
    description: The time from EN to a settled VOUT.
    minimum: 1
    maximum: 1000000
    default: 5000

  ti,sequence:
    description:
      The slots of a frame, each as colour:weight, with a space or a + between
      them. The colour "off" is a dark slot. It needs ctrl-gpios or pwms. By
      default, each colour has one slot, and all have the same length.
    $ref: /schemas/types.yaml#/definitions/string
    pattern: '^((red|green|blue|off):([1-9][0-9]{0,2}|1000)([ +]|$)){1,8}$'

  ti,frame-rate-hz:
    description: It needs ctrl-gpios, as do all of the ti,sync properties.
    minimum: 50
    maximum: 2000
    default: 400

  ti,sync-mode:
    description: |
      What starts a frame. The default is lock with sync-gpios, and else free.
        free: the end of the one before
        lock: the period and the phase of the sync signal
        strobe: each edge of that signal
        step: the same, but each frame has only the next slot
    $ref: /schemas/types.yaml#/definitions/string
    enum: [free, lock, strobe, step]

  ti,sync-frames:
    description:
      The locked frames in each period of the signal. 0 takes the number that
      is nearest to ti,frame-rate-hz.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 200
    default: 0

  ti,sync-delay-us:
    description: The time from an edge to the start of a frame.
    maximum: 1000000
    default: 0

  ti,sync-width-us:
    description: The length of a strobe or a step.
    minimum: 1
    maximum: 1000000
    default: 1000

  ti,fault-disables-pwms:
    description:
      FAULT is also wired to an input of the PWMs' provider that takes all its
      outputs low, such as a PCA9685's /OE. The host then need not drop EN if
      it is slow to stop the PWMs after FAULT.
    type: boolean

  io-channels:
    description: A light sensor, or an ADC behind a photodiode.
    maxItems: 1

  io-channel-names:
    items:
      - const: ambient

  post-init-providers:
    description: The light sensor, so that the LEDs work without it.
    maxItems: 1

  '#cooling-cells':
    const: 2

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  multi-led:
    description: LEDs that share their optics, and so make one colour.
    type: object
    $ref: leds-class-multicolor.yaml#
    unevaluatedProperties: false
    allOf:
      - $ref: '#/$defs/led'
      - $ref: '#/$defs/colors'

    properties:
      '#address-cells':
        const: 1

      '#size-cells':
        const: 0

    patternProperties:
      '^led@[0-2]$':
        type: object
        $ref: '#/$defs/channel'
        unevaluatedProperties: false

    anyOf:
      - required: [led@0]
      - required: [led@1]
      - required: [led@2]

patternProperties:
  '^led@[0-2]$':
    type: object
    unevaluatedProperties: false
    allOf:
      - $ref: '#/$defs/channel'
      - $ref: '#/$defs/led'

required:
  - compatible
  - reg

dependencies:
  io-channels: [io-channel-names]
  io-channel-names: [io-channels]
  ti,fault-disables-pwms: [enable-gpios]

oneOf:
  - required: [multi-led]
  - anyOf:
      - required: [led@0]
      - required: [led@1]
      - required: [led@2]

allOf:
  - $ref: '#/$defs/colors'
  - if:
      required: [fault-gpios]
    then:
      properties:
        interrupts: false
        interrupts-extended: false
  - if:
      anyOf:
        - required: [sync-gpios]
        - required: ['ti,frame-rate-hz']
        - required: ['ti,sync-mode']
        - required: ['ti,sync-frames']
        - required: ['ti,sync-delay-us']
        - required: ['ti,sync-width-us']
    then:
      properties:
        multi-led:
          patternProperties:
            '^led@':
              required: [ctrl-gpios]
      patternProperties:
        '^led@':
          required: [ctrl-gpios]

additionalProperties: false

$defs:
  led:
    properties:
      max-brightness:
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 1023

      default-brightness:
        description: The brightness of default-state "on". By default, the highest.
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 1023

      retain-state-shutdown: false

  channel:
    $ref: common.yaml#

    properties:
      reg:
        description: 0 for red, 1 for green, 2 for blue.
        maximum: 2

      ti,iref-ohms:
        description:
          The resistor on the colour's IREF pin. The full current is 24750 V
          divided by it, so from 2 A down to 0.5 A.
        minimum: 12375
        maximum: 49900

      led-max-microamp:
        description:
          At most the current that the resistor sets, which is also the default.
          More than 1.5 A needs a VIN of 4.5 V and a heat sink.
        minimum: 8000
        maximum: 2000000

      ti,min-microamp:
        description:
          The least current at which the converter regulates. No more than
          led-max-microamp. By default, 1/16 of what the resistor sets.
        minimum: 8000
        maximum: 2000000

      ti,transition-delay-us:
        description: The time that VOUT needs to move to this LED's voltage.
        enum: [5, 15, 25, 35]
        default: 35

      ti,white-balance-gain:
        description:
          The part of its full light, in 1023rds, that this LED gives to the
          board's white.
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 1023
        default: 1023

      ctrl-gpios:
        description:
          The colour's CTRL pin. The output must be push-pull. Every colour has
          this, or every colour has pwms, or a video processor drives the pins.
        maxItems: 1

      pwms:
        description:
          The PWM on the colour's CTRL pin, push-pull and not inverted. Those of
          all colours must share one counter, which runs on while they change.
          Each must take an offset within its period, and be low when disabled.
          That period is the frame's, from 500000 to 20000000 ns.
        maxItems: 1

    required:
      - reg
      - color
      - ti,iref-ohms

  colors:
    properties:
      led@0:
        properties:
          reg:
            const: 0
          color:
            const: 1
      led@1:
        properties:
          reg:
            const: 1
          color:
            const: 2
      led@2:
        properties:
          reg:
            const: 2
          color:
            const: 3

    anyOf:
      - patternProperties:
          '^led@':
            required: [ctrl-gpios]
            properties:
              pwms: false
      - patternProperties:
          '^led@':
            required: [pwms]
            properties:
              ctrl-gpios: false
      - patternProperties:
          '^led@':
            properties:
              ctrl-gpios: false
              pwms: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@28 {
            compatible = "ti,lm3435";
            reg = <0x28>;
            enable-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
            fault-gpios = <&gpio 27 GPIO_ACTIVE_HIGH>;

            multi-led {
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_INDICATOR;
                #address-cells = <1>;
                #size-cells = <0>;

                led@0 {
                    reg = <0>;
                    color = <LED_COLOR_ID_RED>;
                    ti,iref-ohms = <16500>;
                    led-max-microamp = <1000000>;
                    ctrl-gpios = <&gpio 22 GPIO_ACTIVE_HIGH>;
                };

                led@1 {
                    reg = <1>;
                    color = <LED_COLOR_ID_GREEN>;
                    ti,iref-ohms = <16500>;
                    ti,min-microamp = <600000>;
                    ctrl-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
                };

                led@2 {
                    reg = <2>;
                    color = <LED_COLOR_ID_BLUE>;
                    ti,iref-ohms = <16500>;
                    ti,transition-delay-us = <15>;
                    ctrl-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
                };
            };
        };
    };
