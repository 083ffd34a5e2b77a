# The devices that rulefab knows. docs/choosing.md describes the keys; a file for --device-file has the same form.
devices:
  # AMD. Block RAMs are 18 Kb halves.
  - { name: xc7a35t,   series: Artix-7,  family: xc7, luts: 20800,  ffs: 41600,  block_rams: 100,  part: xc7a35tcsg324-1 }
  - { name: xc7a100t,  series: Artix-7,  family: xc7, luts: 63400,  ffs: 126800, block_rams: 270,  part: xc7a100tcsg324-1 }
  - { name: xc7a200t,  series: Artix-7,  family: xc7, luts: 134600, ffs: 269200, block_rams: 730,  part: xc7a200tfbg484-2 }
  - { name: xc7s50,    series: Spartan-7, family: xc7, luts: 32600, ffs: 65200,  block_rams: 150,  part: xc7s50csga324-1 }
  - { name: xc7k325t,  series: Kintex-7, family: xc7, luts: 203800, ffs: 407600, block_rams: 890,  part: xc7k325tffg900-2 }
  - { name: xc7vx690t, series: Virtex-7, family: xc7, luts: 433200, ffs: 866400, block_rams: 2940, part: xc7vx690tffg1761-3 }
  - { name: xc7z010,   series: Zynq-7000, family: xc7, luts: 17600, ffs: 35200,  block_rams: 120,  part: xc7z010clg400-1 }
  - { name: xc7z020,   series: Zynq-7000, family: xc7, luts: 53200, ffs: 106400, block_rams: 280,  part: xc7z020clg400-1 }
  - { name: xcku5p, series: Kintex UltraScale+, family: xcup, part: xcku5p-ffvb676-2-e,
      luts: 216960, ffs: 433920, block_rams: 960, ultra_rams: 64 }
  - { name: xczu9eg, series: Zynq UltraScale+, family: xcup, part: xczu9eg-ffvb1156-2-e,
      luts: 274080, ffs: 548160, block_rams: 1824 }
  - { name: xcvu9p, series: Virtex UltraScale+, family: xcup, part: xcvu9p-flga2104-2L-e,
      luts: 1182240, ffs: 2364480, block_rams: 4320, ultra_rams: 960 }
  - { name: xcu50, series: Alveo U50, family: xcup, part: xcu50-fsvh2104-2-e,
      luts: 871680, ffs: 1743360, block_rams: 2688, ultra_rams: 640 }
  - { name: xcu55c, series: Alveo U55C, family: xcup, part: xcu55c-fsvh2892-2L-e,
      luts: 1303680, ffs: 2607360, block_rams: 4032, ultra_rams: 960 }
  - { name: xcu200, series: Alveo U200, family: xcup, part: xcu200-fsgd2104-2-e,
      luts: 1182240, ffs: 2364480, block_rams: 4320, ultra_rams: 960 }
  - { name: xcu250, series: Alveo U250, family: xcup, part: xcu250-figd2104-2L-e,
      luts: 1728000, ffs: 3456000, block_rams: 5376, ultra_rams: 1280 }
  - { name: xcu280, series: Alveo U280, family: xcup, part: xcu280-fsvh2892-2L-e,
      luts: 1303680, ffs: 2607360, block_rams: 4032, ultra_rams: 960 }

  # Altera. An ALM counts as one 6-input LUT and four flip-flops, though it can hold two smaller LUTs.
  - { name: ep4ce22,  series: Cyclone IV E,  family: cycloneiv, luts: 22320,  ffs: 22320,   block_rams: 66,    part: EP4CE22F17C6 }
  - { name: ep4ce115, series: Cyclone IV E,  family: cycloneiv, luts: 114480, ffs: 114480,  block_rams: 432,   part: EP4CE115F29C7 }
  - { name: 10cl025,  series: Cyclone 10 LP, family: cycloneiv, luts: 24624,  ffs: 24624,   block_rams: 66,    part: 10CL025YU256C8G }
  - { name: 5ceba4,   series: Cyclone V,     family: cyclonev,  luts: 18480,  ffs: 73920,   block_rams: 308,   part: 5CEBA4F23C8 }
  - { name: 5csema5,  series: Cyclone V,     family: cyclonev,  luts: 32070,  ffs: 128280,  block_rams: 397,   part: 5CSEMA5F31C6 }
  - { name: 5cseba6,  series: Cyclone V,     family: cyclonev,  luts: 41910,  ffs: 167640,  block_rams: 553,   part: 5CSEBA6U23I7 }
  - { name: 10ax115,  series: Arria 10,      family: arria10,   luts: 427200, ffs: 1708800, block_rams: 2713,  part: 10AX115N2F40E2LG }
  - { name: 1sx280,   series: Stratix 10,    family: stratix10, luts: 933120, ffs: 3732480, block_rams: 11721, part: 1SX280HN2F43E2VG }

  # Lattice. The single-port RAM of the UltraPlus is left out, as it cannot be preloaded.
  - { name: ice40hx1k, series: iCE40 HX,        family: ice40, luts: 1280,  ffs: 1280,  block_rams: 16 }
  - { name: ice40hx8k, series: iCE40 HX,        family: ice40, luts: 7680,  ffs: 7680,  block_rams: 32 }
  - { name: ice40up5k, series: iCE40 UltraPlus, family: ice40, luts: 5280,  ffs: 5280,  block_rams: 30, clock_mhz: 48 }
  - { name: lfe5u-25f, series: ECP5,            family: ecp5,  luts: 24288, ffs: 24288, block_rams: 56 }
  - { name: lfe5u-45f, series: ECP5,            family: ecp5,  luts: 43848, ffs: 43848, block_rams: 108 }
  - { name: lfe5u-85f, series: ECP5,            family: ecp5,  luts: 83640, ffs: 83640, block_rams: 208 }
