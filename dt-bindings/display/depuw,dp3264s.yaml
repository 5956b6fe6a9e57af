# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/depuw,dp3264s.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: LED matrix display of HUB75 modules

maintainers:
  - The dpled developers <dpled@example.org>

description:
  One or more HUB75 modules of one kind, on one link. The link is either an SPI
  adapter or the DPI port of a display controller. A property with one to three
  cells holds one value for all colours, or one each for red, green and blue.
  Properties have the prefix "depuw," whoever made the chips, and so has
  "depuw,plain", which stands for ordinary shift registers of any make.

properties:
  compatible:
    enum:
      - chipone,icn2037
      - chipone,icn2038s
      - chipone,icn2053
      - chipone,icnd1065l
      - chipone,icnd2055
      - chipone,icnd2153
      - depuw,dp3246
      - depuw,dp3252
      - depuw,dp3254
      - depuw,dp3264s
      - depuw,dp3265s
      - depuw,dp3364s
      - depuw,dp3369s
      - depuw,plain
      - finemade,fm6124
      - finemade,fm6126a
      - finemade,fm6127
      - finemade,fm6353
      - finemade,fm6363
      - finemade,fm6373
      - macroblock,mbi5124
      - ruichips,rul6024
      - sunmoon,sm16380sc
      - sunmoon,sm16380sh

  depuw,chip:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The chips' marking, in any letter case and with or without its suffix. It
      overrides the compatible string, and is meant for an overlay's parameter.
      "unknown" says that the compatible string is a guess.

  power-supply:
    description: The modules' supply.

  enable-gpios:
    maxItems: 1
    description: Enables the buffers that drive the modules' inputs.

  firmware-name:
    maxItems: 1
    description: A file with a brightness factor for each LED.

  # The link

  depuw,spi-adapter:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The SPI adapter that the modules are plugged into.

  port:
    $ref: /schemas/graph.yaml#/properties/port
    description: The DPI port that the modules are wired to.

  connector:
    type: object
    additionalProperties: false
    description:
      Holds the port instead, for a host that waits for all its outputs. While
      it is reserved the host starts without it, and the driver enables it.
    properties:
      status: true
      port:
        $ref: /schemas/graph.yaml#/properties/port
    required:
      - port

  pinctrl-names:
    minItems: 1
    maxItems: 6
    description:
      The driver selects the state that is named after its board and chains. If
      the modules do not use address line E, it prefers the one ending in -no-e.
    items:
      enum: [regular, regular-no-e, regular-2-chains, regular-2-chains-no-e,
             adafruit-hat, adafruit-hat-pwm]

  depuw,board:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [regular, adafruit-hat, adafruit-hat-pwm]
    description: The Raspberry Pi adapter board on the DPI port.

  depuw,pin-map:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 31
    items:
      minimum: 0
      maximum: 255
    description:
      For any other board, the DPI data bit of R1, G1, B1, R2, G2, B2, LE, ROW,
      A, B, C, D and E, then of R3, G3, B3 and so on. 0xff means not wired.

  depuw,clock-pin:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 23
    description:
      With depuw,pin-map, the DPI data bit that carries DCLK. Without it DCLK is
      the pixel clock itself.

  depuw,dclk-hz:
    minimum: 100000
    maximum: 25000000
    description:
      The DCLK to ask of the DPI host. The default is a whole division of a
      Raspberry Pi's crystal, and 12.5 MHz on other hosts.

  depuw,word-per-edge:
    type: boolean
    description:
      Spend four pixels on each DCLK, not two, so that data can change for both
      of its edges.

  depuw,hblank:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 3
    maxItems: 3
    items:
      minimum: 0
      maximum: 255
    description:
      Front porch, sync and back porch after each line of the DPI host, in
      pixels. The default suits the host.

  depuw,vblank:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 3
    maxItems: 3
    items:
      minimum: 0
      maximum: 255
    description: The same after each frame, in lines.

  depuw,max-raster-size:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 2
    items:
      minimum: 64
      maximum: 4096
    description:
      The largest width and height to ask of the DPI host. Without it, a long
      chain of plain shift registers on a Raspberry Pi 4 gets a width of up to
      4096.

  # One module

  depuw,module-size:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 2
    items:
      minimum: 1
      maximum: 1024
    description: Width and height in pixels.

  depuw,scan:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 64
    description:
      Lines that are lit in turn; 32 on a 1/32 module. The default is half the
      height, or what the scan pattern implies.

  depuw,row-driver:
    $ref: /schemas/types.yaml#/definitions/string
    anyOf:
      - enum: [binary, token, sm5266, dp32129, direct, ab-shift, ac-reload,
               token-no-blank, latched-595]
      - pattern: '^[0-9A-Za-z]+[0-9]{3}[A-Za-z]*$'
    default: binary
    description: How A to E select a line, or the marking of the row chips.

  depuw,colour-sets:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [single, stacked, side-by-side, quadrants, thirds]
    description:
      How the sets of R, G and B inputs divide the module into regions. The
      default is stacked, or single where the module is as high as its scan or
      the scan pattern uses one set, or thirds where it is three times as high.

  depuw,colour-set-order:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 4
    items:
      minimum: 0
      maximum: 3
    description:
      The region that each set drives, with regions counted in reading order.
      The defaults are <0 1> when stacked, <1 0> side by side, <1 3 0 2> in
      quadrants and <0 1 2> in thirds.

  depuw,colour-order:
    $ref: /schemas/types.yaml#/definitions/string
    pattern: '^[rgbxRGBX]{1,3}(,[rgbxRGBX]{1,3})*$'
    default: rgb
    description:
      The LED colour on the R, G and B input of each set. An x, or a letter left
      out at the end, means that the input has no LEDs. Where modules differ,
      give an order for each, with commas between.

  depuw,multiplex:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 24
    default: 0
    description:
      A numbered scan pattern, for a region that is higher than the scan.

  depuw,pixel-runs:
    $ref: /schemas/types.yaml#/definitions/int32-matrix
    minItems: 1
    maxItems: 256
    items:
      items:
        - description: band, counted from the top of the region
        - description: first x
        - description: length; negative to go leftwards
    description:
      Any other scan pattern, as the pixels of one line in the order that they
      are sent. A band is as many rows as the scan.

  depuw,unconnected-channels:
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    minItems: 1
    maxItems: 32
    items:
      items:
        - description: first position
        - description: number of positions
    description:
      Positions in a module's chain that have no LED. Those left over at the end
      need not be listed.

  depuw,reverse-channels:
    type: boolean
    description: OUT0 is each chip's leftmost output, not OUT15.

  # The wall

  depuw,chain-length:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 256
    default: 1
    description: Modules on each chain.

  depuw,parallel-chains:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 8
    default: 1
    description:
      Chains, each on colour sets of its own. There are at most 8 sets.

  depuw,wall-size:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 2
    items:
      minimum: 1
      maximum: 256
    description:
      Columns and rows of modules. The default is a row for each chain. Modules
      are numbered from 0, chain by chain, starting at the far end from the
      link.

  depuw,wall-order:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rows, serpentine-rows, columns, serpentine-columns]
    default: rows
    description:
      The order in which modules fill the wall from its top left, seen from the
      front. In serpentine-rows every second row runs back, upside down. In
      serpentine-columns every second column runs upwards, the right way up.

  depuw,wall-gap:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 2
    items:
      minimum: 0
      maximum: 1024
    description:
      Pixels of the picture that are lost between columns and between rows.

  depuw,module-positions:
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    minItems: 1
    maxItems: 256
    items:
      items:
        - description: x of its top left corner
        - description: y of its top left corner
        - description: clockwise rotation in degrees
          enum: [0, 90, 180, 270]
        - description: 1 if it is mirrored left to right before that
          maximum: 1
    description:
      Places each module, instead of the three wall properties. One whose x and
      y are 0xffffffff is left out, as on a chain that is shorter than the rest.

  depuw,trial-light:
    type: boolean
    description:
      The wiring is a guess, so no setting may give more than 1% of full light.
      That is safe even if one row stays selected for every line of the scan.

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 90, 180, 270]
    description:
      How far the whole wall hangs anticlockwise, in degrees. The driver turns
      the picture clockwise by as much.

  depuw,mirror:
    type: boolean
    description: Swap the picture's left and right, before it is turned.

  depuw,module-gains:
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    minItems: 1
    maxItems: 256
    items:
      items:
        - description: module
        - description: red
          maximum: 100
        - description: green
          maximum: 100
        - description: blue
          maximum: 100
    description:
      Dims some modules to match the rest, in percent of full light.

  # Current and its limits

  depuw,resistor-ohms:
    minItems: 1
    maxItems: 3
    items:
      minimum: 100
      maximum: 100000
    description:
      The resistor on the chips' REXT pin. Only for Depuw's PWM chips.

  depuw,led-current-microamp:
    minItems: 1
    maxItems: 3
    items:
      minimum: 500
      maximum: 100000
    description:
      The current of a lit LED, for the other chips. The supply limit needs it.

  depuw,max-current-microamp:
    minItems: 1
    maxItems: 3
    items:
      minimum: 500
      maximum: 100000
    description: The most that the LEDs may be driven with.

  depuw,max-gain-percent:
    minItems: 1
    maxItems: 3
    items:
      minimum: 13
      maximum: 200
    description:
      The most gain that may be set. Without this or the resistor, it is the
      gain that this node sets.

  depuw,supply-limit-microamp:
    items:
      - minimum: 1000
        maximum: 4000000000
    description: Bright pictures are dimmed to draw no more than this.

  depuw,detect-open-at-start:
    type: boolean
    description: Look for open LEDs three seconds after power-on.

  # Settings at start-up; each can be changed later, except the frame rate

  depuw,frame-rate-hz:
    minimum: 11
    maximum: 480
    description:
      The frame rate wanted. By default it is 60, or more where that gives
      steadier light.

  depuw,min-refresh-rate-hz:
    minimum: 1
    maximum: 500000
    description:
      The least refresh rate wanted. The default is 1920, or 240 for plain
      shift registers.

  depuw,grey-bits:
    minimum: 1
    maximum: 16
    description:
      The bits of grey. Not for Depuw's PWM chips. By default the driver chooses.

  depuw,min-pulse-ns:
    minimum: 20
    maximum: 3000
    default: 40
    description: The shortest pulse of OE that plain shift registers are given.

  depuw,dead-time-ns:
    minimum: 1
    maximum: 20000
    description:
      The least time for which the LEDs are dark round a change of row, against
      ghosts. By default the driver chooses.

  depuw,pwm-mode:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [frame-sync, low-grey, high-grey-sync, high-grey-async]
    default: frame-sync
    description: The chips' PWM mode.

  depuw,limits:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [proven, datasheet]
    default: proven
    description:
      Whether the timing keeps to what is known to light real modules, or uses
      all that the datasheets allow.

  depuw,line-change-clocks:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 17
    maximum: 1000
    description: Least dark time between lines; 32 on the DP3364S, and 25 on the others.

  depuw,groups:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 128
    description: PWM groups, if the driver is not to choose.

  depuw,line-levels:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 512
    description: Grey levels a line, likewise. A multiple of 4.

  depuw,multiplier:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 4
    description: PWM clocks per DCLK, likewise.

  depuw,repeats:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 64
    description: PWM cycles a frame, likewise.

  depuw,clock-edge:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [single, double]
    default: single
    description: Double needs a link with depuw,word-per-edge.

  depuw,sdr-command:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [clocks, edges, none]
    default: clocks
    description: What the length of the single-edge command is counted in.

  depuw,row-order:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [progressive, interlaced]
    default: progressive
    description: The order in which a DP32129 scans.

  depuw,row-sequence:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 64
    items:
      minimum: 0
      maximum: 63
    description: Any other order, as each row once.

  depuw,row-blanking-microvolt:
    items:
      - minimum: 1750000
        maximum: 3500000
    description: The DP32129's blanking voltage, in steps of 0.25 V.

  depuw,current-source:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [resistor, internal]
    default: resistor
    description: Internal is for boards without the resistor.

  depuw,gain-percent:
    minItems: 1
    maxItems: 3
    items:
      minimum: 13
      maximum: 200
    description: Current gain; 100 by default.

  depuw,current-trim:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 3
    items:
      minimum: 0
      maximum: 127
    description: Trim of the internal current source.

  depuw,knee:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 3
    items:
      minimum: 0
      maximum: 4
    description: Knee level of the outputs.

  depuw,power-saving:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [dynamic, performance, low-power, lowest-power]
    description: How far the chips power down on black.

  depuw,remove-bad-pixels:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 1
    default: 0
    description: 1 blanks the LEDs that were found open.

  depuw,registers:
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    minItems: 1
    maxItems: 64
    items:
      items:
        - description: address
          maximum: 0xf7
        - description: red
          maximum: 0xffff
        - description: green
          maximum: 0xffff
        - description: blue
          maximum: 0xffff
    description:
      Raw register values, such as a module's factory set. Named properties
      override them. On Depuw's PWM chips, values for 0x03, 0x04, 0x06 and 0x0c
      also set the groups, line levels, multiplier and PWM mode. A plain chip's
      address is the width of LE that selects the register. For a ROW-pulse
      chip, 16 entries or more replace the driver's set.

  depuw,curve:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [gamma, srgb, cie1931, linear]
    default: gamma
    description: From pixel value to light.

  depuw,gamma-milli:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1000
    maximum: 5000
    default: 2200
    description: The gamma curve's exponent, times 1000.

  depuw,white-balance-percent:
    minItems: 1
    maxItems: 3
    items:
      minimum: 0
      maximum: 100
    description: Share of full light that white uses.

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0
    maximum: 1000
    default: 1000
    description: Backlight level.

# The tuning of Depuw's PWM chips, for each colour
patternProperties:
  '^depuw,((blanking|coupling[12]?|chip-gamma-(coarse|fine))-enable|low-grey-enhance)$':
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 3
    items:
      minimum: 0
      maximum: 1
    description:
      1 switches on ghost blanking, coupling compensation and its two extra
      stages, a stage of the on-chip gamma, or low-grey enhancement.

  '^depuw,((blanking|coupling[12]?)-level|coupling-ratio)$':
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 3
    items:
      minimum: 0
      maximum: 31
    description:
      The level of the blanking or of a compensation, and the latter's
      coefficient.

  '^depuw,blanking-(start|time)$':
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 3
    items:
      minimum: 0
      maximum: 15
    description:
      The blanking's first and second phase, in pairs of PWM clocks less one.

  '^depuw,chip-gamma-(coarse|fine)$':
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 3
    items:
      minimum: 0
      maximum: 7
    description:
      The level of a stage of the on-chip gamma.

  '^depuw,(coupling-enhance|low-grey-spot)$':
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 3
    items:
      minimum: 0
      maximum: 3
    description:
      The compensation's boost, where 0 is the strongest; the level of low-grey
      speckle correction.

required:
  - compatible
  - depuw,module-size

oneOf:
  - required:
      - depuw,spi-adapter
  - oneOf:
      - required:
          - port
      - required:
          - connector

allOf:
  - if:
      required:
        - depuw,spi-adapter
    then:
      properties:
        depuw,board: false
        depuw,pin-map: false
        depuw,dclk-hz: false
        depuw,word-per-edge: false
        depuw,hblank: false
        depuw,vblank: false
        depuw,max-raster-size: false
    else:
      oneOf:
        - required:
            - depuw,board
        - required:
            - depuw,pin-map
  - if:
      properties:
        compatible:
          pattern: '^depuw,dp3(25|26|36)'
        depuw,chip: false
    then:
      properties:
        depuw,grey-bits: false
        depuw,led-current-microamp: false
        depuw,min-pulse-ns: false
        depuw,registers:
          maxItems: 22
          items:
            items:
              - minimum: 0x02
                maximum: 0x17
              - maximum: 0xff
              - maximum: 0xff
              - maximum: 0xff

dependencies:
  depuw,clock-pin: ['depuw,pin-map']

additionalProperties: false

examples:
  - |
    display {
        compatible = "depuw,dp3264s";
        depuw,spi-adapter = <&hub75>;
        depuw,module-size = <64 32>;
        depuw,scan = <16>;
        depuw,chain-length = <2>;
        depuw,resistor-ohms = <2200 3300 3300>;
        depuw,gain-percent = <80>;
        depuw,supply-limit-microamp = <4000000>;
        depuw,registers = <0x05 0x05 0x04 0x04>, <0x0b 0x28 0x2b 0x31>;
    };

  - |
    display {
        compatible = "depuw,dp3364s";
        depuw,board = "adafruit-hat";
        depuw,module-size = <128 64>;
        depuw,scan = <32>;
        depuw,row-driver = "token";

        port {
            endpoint {
                remote-endpoint = <&dpi_out>;
            };
        };
    };

  - |
    display {
        compatible = "depuw,dp3254";
        depuw,pin-map = <0 1 2 3 4 5 6 7 8 9 10 11 0xff>;
        depuw,dclk-hz = <25000000>;
        depuw,hblank = <2 4 2>;
        depuw,vblank = <1 1 1>;
        depuw,max-raster-size = <1280 800>;
        depuw,module-size = <64 32>;
        depuw,scan = <16>;
        depuw,chain-length = <4>;
        depuw,wall-size = <2 2>;
        depuw,wall-order = "serpentine-rows";

        port {
            endpoint {
                remote-endpoint = <&lcd_out>;
            };
        };
    };
