# Forms that gdb words in its own way. This is never run.
.globl _start
_start:
        fstsw %ax; fstcw -4(%rsp); finit; fwait; nop
        fsubp %st, %st(1); fdivr %st(2), %st; fxch; fucomi %st(3), %st; fldt (%rax)
        inb %dx, %al; outsb; pushf; popf; lretl; iretq; int3; int $0x80
        rep movsq; repz cmpsb; repnz scasb; lodsl
        movabs 0x1122334455667788, %eax; mov %fs:0x28, %rax; mov 0x10(,%rax,8), %rcx
        imul $3, %eax, %eax; shl %eax; sarq (%rax); lea -8(%rip), %rax
        pblendvb %xmm0, %xmm1, %xmm2; lddqu (%rax), %xmm0; cvtsi2sdl (%rax), %xmm0
        notrack jmp *%rax; bnd jmp _start; repz ret; lock xadd %eax, (%rdx)
        .byte 0x40, 0x53
        .byte 0x66, 0x66, 0x48, 0xe8, 0, 0, 0, 0
        .byte 0x66, 0x66, 0x2e, 0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0
        vaddpd {rn-sae}, %zmm1, %zmm2, %zmm3{%k1}{z}
        vpandq (%rax){1to8}, %zmm1, %zmm2
        vgatherdpd 8(%rax,%ymm1,8), %zmm2{%k2}
        vscatterdpd %zmm2, 8(%rax,%ymm1,8){%k2}
