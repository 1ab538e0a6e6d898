/* Functions that begin in the ways that compilers begin them, with no call-frame information. */
#define FUNCTION(name, code) ".globl " #name "\n.type " #name ", @function\n" #name ": " code "\n"

__asm__(FUNCTION(framed, "push %rbp; mov %rsp, %rbp; nop; pop %rbp; ret")
        FUNCTION(guarded, "endbr64; push %rbp; mov %rsp, %rbp; nop; pop %rbp; ret")
        FUNCTION(other_move, "push %rbp; .byte 0x48, 0x8b, 0xec; pop %rbp; ret")
        FUNCTION(push_only, "push %rbp; push %rbx; pop %rbx; pop %rbp; ret")
        FUNCTION(guard_only, "endbr64; nop; ret")
        FUNCTION(frameless, "sub $8, %rsp; add $8, %rsp; ret"));

int puts(const char *text);

int main(void) { return puts("") < 0; }
