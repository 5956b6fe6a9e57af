# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/spi/dpled,virtual-spi.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Virtual SPI controller for testing LED displays

maintainers:
  - The dpled developers <dpled@example.org>

description:
  A controller with one chip select and no hardware behind it. It sends 8-bit
  words on 1, 2, 4 or 8 lanes, takes as long as a wire would, and hands what it
  is sent to user space.

allOf:
  - $ref: /schemas/spi/spi-controller.yaml#

properties:
  compatible:
    const: dpled,virtual-spi

  clock-frequency:
    description:
      SCLK is this divided by a whole number. Without it, any rate can be made.

  dpled,max-transfer-size:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 16
    default: 65532
    description: The longest transfer, in bytes.

  gpio-controller:
    description: There is one output line, whose changes are recorded.

  '#gpio-cells':
    const: 2

  regulator-name:
    $ref: /schemas/types.yaml#/definitions/string
    description: The node is also a supply, whose changes are recorded.

  regulator-enable-ramp-delay:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The microseconds that this supply takes to come up.

required:
  - compatible

unevaluatedProperties: false

examples:
  - |
    spi {
        compatible = "dpled,virtual-spi";
        #address-cells = <1>;
        #size-cells = <0>;
        clock-frequency = <250000000>;
        gpio-controller;
        #gpio-cells = <2>;
        regulator-name = "panel";
    };
