ENTRY(reset)
SECTIONS {
  .text 0 : { KEEP(*(.vectors)) *(.text*) }
  .ARM.exidx : { *(.ARM.exidx*) }
  .bss 0x20000000 : { *(.bss*) }
}
