MEMORY {
  flash : ORIGIN = 0x1000, LENGTH = 0x4000
  ram : ORIGIN = 0x8000, LENGTH = 0x1000
}

SECTIONS {
  .text : { *(.text*) } > flash
  .data : { *(.data*) } > ram AT > flash
  /DISCARD/ : { *(.eh_frame*) *(.note*) }
}
