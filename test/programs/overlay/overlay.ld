SECTIONS {
  OVERLAY 0x10000000 : AT(0x10100000) {
    .red { *red.o(.text .data) . = ALIGN(0x1000); }
    .blue { *blue.o(.text .data) }
  }
} INSERT AFTER .bss;
