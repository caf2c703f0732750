/* An atomic increment with a label on each instruction that a debugger should be able to stop at. */
#include <pthread.h>
#include <stdio.h>

long counter, retries;
volatile int go, finished;

void increment(long *where, long *failures);
asm(".text; .globl increment; .ent increment\n"
    "increment: .frame $30,0,$26; .prologue 0\n"
    "locked:    ldq_l $1,0($16)\n"
    "inside:    addq $1,1,$1\n"
    "           stq_c $1,0($16)\n"
    "stored:    bne $1,1f\n"
    "           ldq $1,0($17); addq $1,1,$1; stq $1,0($17); br locked\n"
    "1:         ret\n"
    ".end increment");

void interfered(void) { finished = 1; }

static void *other(void *unused) {
  while (!go) {}
  __atomic_fetch_add(&counter, 100, __ATOMIC_SEQ_CST);
  interfered();
  return unused;
}

int main(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, other, NULL);
  for (int i = 0; i < 3; i++) increment(&counter, &retries);
  go = 1;
  pthread_join(thread, NULL);
  printf("counter %ld, retries %ld\n", counter, retries);
}
