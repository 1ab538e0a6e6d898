        .text
        .globl _start
        .type _start, @function
_start:
        nop
        nop
        .size _start, . - _start
label:
        nop
        ret
