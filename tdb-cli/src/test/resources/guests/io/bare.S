/* The program in recordings/version-1.tdb: it shows the file "data" and exits with 42, using no library.
   alpha-linux-gnu-gcc -nostdlib -static -s bare.S -o bare */
        .globl _start
_start: br $29, 1f
1:      ldgp $29, 0($29)
        lda $16, name
        clr $17
        lda $0, 45              /* open */
        callsys
        mov $0, $16
        lda $17, input
        lda $18, 64
        lda $0, 3               /* read */
        callsys
        lda $16, 1
        lda $17, line
        addq $0, 7, $18
        lda $0, 4               /* write */
        callsys
        lda $16, 42
        lda $0, 405             /* exit_group */
        callsys

        .data
name:   .asciz "data"
line:   .ascii "input: "
input:  .space 64
