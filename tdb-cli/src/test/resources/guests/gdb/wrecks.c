/* Wrecks its stack in the way that its first word names. A second word has it run hot first. */
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void (*volatile callback)(void);
static volatile size_t length = 8;
static volatile long total;

void stop_here(void) {}

void nothing(void) {}

/* It has no unwinding rules, and keeps its return address where no compiler would. */
void by_hand(void (*function)(void));
#ifdef __alpha__
__asm__(".text; .globl by_hand; by_hand: subq $30, 64, $30; addq $26, 1, $26; stq $26, 40($30); mov $16, $27;"
        "jsr $26, ($27); ldq $26, 40($30); subq $26, 1, $26; addq $30, 64, $30; ret");
#else
__asm__(".text; .align 4; .globl by_hand; by_hand: save %sp, -192, %sp; mov %i7, %l3; clr %i7; call %i0; nop;"
        "jmp %l3 + 8; restore");
#endif

void overflow(void) {
    char buffer[8];
    memset(buffer, 0x40, length);
    callback();
}

void victim(void) {
    overflow();
}

void flush_and_stop(void) {
    kill(getpid(), 0);
    stop_here();
}

void *wait_and_abort(void *unused) {
    usleep(50000);
    abort();
}

void wreck(char how) {
    pthread_t thread;
    void *volatile block = malloc(8);
    switch (how) {
    case 'w':
        callback(); /* wild */
        break;
    case 's':
        victim();
        break;
    case 'h':
        by_hand(callback);
        break;
    case 't':
        pthread_create(&thread, 0, wait_and_abort, 0);
        pthread_join(thread, 0);
        break;
    case 'd':
        free(block);
    }
    free(block);
}

int main(int count, char **words) {
    volatile long mark = 1234;
    callback = nothing;
    for (long lap = 0; lap < (count > 2 ? 300000 : 0) + 1; lap++) {
        int last = lap == (count > 2 ? 300000 : 0);
        callback = !last ? nothing : *words[1] == 'w' ? 0 : flush_and_stop;
        length = last ? 96 : 8;
        wreck(last || strchr("wsh", *words[1]) ? *words[1] : 0);
    }
    return mark != 1234;
}
