/* Things to watch, and places to come back to: before a second thread, inside it, and at a signal. */
#include <pthread.h>
#include <signal.h>

unsigned long long seal;
int balance, stage, caught;

static void note(int signal) { caught += signal != 0; }

static void *audit(void *unused) {
    stage = 3; /* audits */
    return unused;
}

int main(void) {
    pthread_t auditor;
    signal(SIGUSR1, note);
    for (int day = 0; day < 400; day++)
        balance += 2; /* earns */
    for (int day = 0; day < 400; day++)
        seal++;
    seal = 0xfeedfacecafef00dULL;
    stage = 1; /* opens */
    stage = 2; /* follows */
    pthread_create(&auditor, 0, audit, 0);
    pthread_join(auditor, 0);
    raise(SIGUSR1);
    return 0; /* closes */
}
