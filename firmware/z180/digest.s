; port_digest, as port.h defines it. In C it would take ucsim longer than the effects themselves.
; It reads through the stack pointer, which is safe because interrupts are never enabled.
        .module digest
        .globl  _port_digest

BLOCK_WORDS = 14                ; PORT_BLOCK_SIZE / 2

        .area   _CODE
; SDCC passes the first argument in a and the second in de, and takes the result from hl and de.
_port_digest:
        ld      iy, #0
        add     iy, sp
        ex      de, hl
        ld      sp, hl
        ld      hl, #0          ; the older sum
        ld      de, #0          ; the newer
next_block:
        .rept   BLOCK_WORDS
        pop     bc
        add     hl, bc
        add     hl, de
        ex      de, hl
        .endm
        dec     a
        jr      nz, next_block
        ld      sp, iy
        ret
