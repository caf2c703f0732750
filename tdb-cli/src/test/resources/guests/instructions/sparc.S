/* run_snippet for SPARC. The slots are r0 to r31, 32 doubles, %ccr, %y, %asi, %gsr and %fsr.
   A snippet starts with its own address in %i7 and ends by jumping to %g5. It leaves %g5 to %g7, %sp and %fp alone. */
#define FREE 1, 2, 3, 4, 8, 9, 10, 11, 12, 13, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29
#define DOUBLES 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, \
                32, 34, 36, 38, 40, 42, 44, 46, 48, 50, 52, 54, 56, 58, 60, 62
#ifdef __arch64__
#define SAVED_RETURN [%fp + 2047 - 8]
#else
#define SAVED_RETURN [%fp - 8]
#endif
        .register %g2, #scratch
        .register %g3, #scratch
        .register %g6, #scratch
        .text
        .align  4
        .global run_snippet
run_snippet:
        save    %sp, -208, %sp
        stx     %i7, SAVED_RETURN
        mov     %i0, %g6
        srl     %i1, 0, %i7
        ldx     [%g6 + 512], %g1
        wr      %g1, 0, %ccr
        ldx     [%g6 + 520], %g1
        wr      %g1, 0, %y
        ldx     [%g6 + 528], %g1
        wr      %g1, 0, %asi
        ldx     [%g6 + 536], %g1
        wr      %g1, 0, %asr19           ! %gsr
        ldx     [%g6 + 544], %fsr
        .irp    n, DOUBLES
        ldd     [%g6 + 256 + 4 * \n], %f\n
        .endr
        .irp    n, FREE
        ldx     [%g6 + 8 * \n], %r\n
        .endr
        rd      %pc, %g5
        jmp     %i7
         add    %g5, 12, %g5

        .irp    n, FREE
        stx     %r\n, [%g6 + 8 * \n]
        .endr
        .irp    n, DOUBLES
        std     %f\n, [%g6 + 256 + 4 * \n]
        .endr
        rd      %ccr, %g1
        stx     %g1, [%g6 + 512]
        rd      %y, %g1
        stx     %g1, [%g6 + 520]
        rd      %asi, %g1
        stx     %g1, [%g6 + 528]
        rd      %asr19, %g1
        stx     %g1, [%g6 + 536]
        stx     %fsr, [%g6 + 544]
        ldx     SAVED_RETURN, %i7
        ret
         restore

        .section .note.GNU-stack, "", @progbits
