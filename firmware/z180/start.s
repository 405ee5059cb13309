; What the HD64180 runs from reset. The firmware has no initialised variables and clears its own
; state, so a stack is all that it needs.
        .module start
        .globl  _main

        .area   _RESET (ABS)
        .org    0x0000
        di
        ld      sp, #0x0000     ; the first push lands at the top of memory
        call    _main
stopped:
        halt
        jr      stopped

; The linker lays areas out in the order in which it first meets them: ROM, then RAM.
        .area   _CODE
        .area   _HOME
        .area   _INITIALIZER
        .area   _GSINIT
        .area   _GSFINAL
        .area   _DATA
        .area   _INITIALIZED
