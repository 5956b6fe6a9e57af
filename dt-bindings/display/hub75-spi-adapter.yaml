# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/hub75-spi-adapter.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: SPI to HUB75 adapter

maintainers:
  - The dpled developers <dpled@example.org>

description:
  Shift registers that gather a word from the SPI data lanes, and a counter,
  reset by chip select, that latches each word and makes one DCLK for it. The
  first byte of a word is its bits 0 to 7, and each byte is sent high bit first.

properties:
  compatible:
    const: hub75-spi-adapter

  reg:
    maxItems: 1

  spi-max-frequency:
    description:
      DCLK is this, times the lanes, divided by the word length. It must come to
      between 100 kHz and 25 MHz.

  spi-tx-bus-width:
    enum: [1, 2, 4, 8]

  depuw,word-length:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [16, 32]
    description:
      Bits in a word. The default is 16 for up to two colour sets, else 32.

  depuw,pin-map:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 31
    items:
      minimum: 0
      maximum: 255
    description:
      The word's bit for R1, G1, B1, R2, G2, B2, LE, ROW, A, B, C, D and E, then
      for R3, G3, B3 and so on. 0xff means not wired. The default is 0, 1, 2 and
      so on.

  depuw,word-per-edge:
    type: boolean
    description:
      DCLK makes one edge for each word, the rising one first, and so runs at
      half the rate.

  depuw,frame-gap-us:
    minimum: 0
    maximum: 20000
    default: 250
    description:
      Time in each frame that is left for the controller's pauses between
      transfers.

required:
  - compatible
  - reg
  - spi-max-frequency

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        hub75@0 {
            compatible = "hub75-spi-adapter";
            reg = <0>;
            spi-max-frequency = <50000000>;
        };
    };
