/* run_snippet(registers, code): the slots are $0 to $31, $f0 to $f30 and the FPCR.
   The snippet leaves $28 (the way back), $29 (the slots) and $30 alone. */
    .set noat
    .set noreorder
    .set nomacro

    .macro each op, bank, base, first, last
    \op \bank\first, 8 * \first + \base
    .if \last - \first
    each \op, \bank, \base, %(\first + 1), \last
    .endif
    .endm
    .altmacro

    .text
    .globl run_snippet
    .ent run_snippet
run_snippet:
    lda $30, -256($30)
    stq $26, 0($30)
    stq $29, 8($30)
    each stq, $, 0($30), 9, 15
    each stt, $f, 128($30), 2, 9
    mov $16, $29
    mov $17, $28
    ldt $f0, 504($29)
    mt_fpcr $f0
    each ldt, $f, 256($29), 0, 30
    each ldq, $, 0($29), 0, 27
    jsr $28, ($28)
    each stq, $, 0($29), 0, 27
    each stt, $f, 256($29), 0, 30
    mf_fpcr $f0
    stt $f0, 504($29)
    each ldt, $f, 128($30), 2, 9
    each ldq, $, 0($30), 9, 15
    ldq $29, 8($30)
    ldq $26, 0($30)
    lda $30, 256($30)
    ret
    .end run_snippet

    .section .note.GNU-stack, "", @progbits
