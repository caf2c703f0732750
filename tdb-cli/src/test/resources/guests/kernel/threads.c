#include "check.h"
#include <semaphore.h>

enum { WORKERS = 4, ROUNDS = 500 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_barrier_t barrier;
static long total, atomic_total, turn;
static volatile int flag;
static __thread long own = 100;
static pthread_t taker;

static pthread_t start(void *(*body)(void *), void *argument) {
    pthread_t thread;
    pthread_create(&thread, NULL, body, argument);
    return thread;
}

static long join(pthread_t thread) {
    void *result;
    pthread_join(thread, &result);
    return (long) result;
}

static void *work(void *id) {
    own += (long) id;
    pthread_barrier_wait(&barrier);
    for (int i = 0; i < ROUNDS; i++) {
        pthread_mutex_lock(&lock);
        long seen = total;
        if (i % 50 == 0) sched_yield();
        total = seen + 1;
        pthread_mutex_unlock(&lock);
        __atomic_fetch_add(&atomic_total, 1, __ATOMIC_SEQ_CST);
    }
    pthread_mutex_lock(&lock);
    while (turn % WORKERS != (long) id) pthread_cond_wait(&changed, &lock);
    turn++;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
    return (void *) own;
}

static void contend(void) {
    pthread_t threads[WORKERS];
    long sum = 0;
    pthread_barrier_init(&barrier, NULL, WORKERS);
    for (long id = 0; id < WORKERS; id++) threads[id] = start(work, (void *) id);
    for (int id = 0; id < WORKERS; id++) sum += join(threads[id]);
    printf("total %ld %ld, own %ld %ld\n", total, atomic_total, sum, own);
}

static void *spin(void *unused) { flag = 1; while (flag != 2); return NULL; }
static void *die_holding(void *mutex) { pthread_mutex_lock(mutex); flag = 1; usleep(10000); return NULL; }
static void cleaned(void *unused) { flag = 3; }
static void take(int signal, siginfo_t *info, void *context) { taker = pthread_self(); flag = 2; }
static void *outlive(void *unused) { usleep(5000); exit(4); }

static void *block(void *unused) {
    pthread_cleanup_push(cleaned, NULL);
    for (;;) pause();
    pthread_cleanup_pop(0);
}

static void robust(int protocol) {
    pthread_mutexattr_t kind;
    pthread_mutex_t mutex;
    pthread_mutexattr_init(&kind);
    pthread_mutexattr_setrobust(&kind, PTHREAD_MUTEX_ROBUST);
    pthread_mutexattr_setprotocol(&kind, protocol);
    RETURNS(pthread_mutex_init(&mutex, &kind));
    flag = 0;
    pthread_t thread = start(die_holding, &mutex);
    while (!flag) sched_yield();
    RETURNS(pthread_mutex_lock(&mutex));
    RETURNS(pthread_mutex_consistent(&mutex));
    RETURNS(pthread_mutex_unlock(&mutex));
    join(thread);
    pthread_mutex_init(&lock, &kind);
    contend();
}

static void timeouts(void) {
    struct timespec until = soon(CLOCK_REALTIME, 5);
    pthread_mutex_lock(&lock);
    RETURNS(pthread_cond_timedwait(&changed, &lock, &until));
    pthread_mutex_unlock(&lock);
    sem_t *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    sem_init(shared, 1, 0);
    until = soon(CLOCK_MONOTONIC, 5);
    FAILS(sem_clockwait(shared, CLOCK_MONOTONIC, &until));
    pid_t child = fork();
    if (!child) usleep(5000), sem_post(shared), _exit(0);
    FAILS(sem_wait(shared));
    reap("poster", child);
}

void thread_family(void) {
    contend();
    timeouts();

    char name[16];
    handle(SIGUSR1, take, 0);
    pthread_t thread = start(spin, NULL);
    while (flag != 1);
    pthread_setname_np(pthread_self(), "first");
    pthread_getname_np(pthread_self(), name, sizeof name);
    puts(name);
    pthread_kill(thread, SIGUSR1);
    join(thread);
    SHOW(pthread_equal(taker, thread) != 0);
    thread = start(spin, NULL);
    while (flag != 1);
    mask(SIG_BLOCK, SIGUSR1);
    kill(getpid(), SIGUSR1);
    join(thread);
    SHOW(pthread_equal(taker, thread) != 0);

    thread = start(block, NULL);
    usleep(2000);
    pthread_cancel(thread);
    SHOW((join(thread) == (long) PTHREAD_CANCELED) + flag);

    robust(PTHREAD_PRIO_NONE);
    robust(PTHREAD_PRIO_INHERIT);
    IN_CHILD("main thread ends first", start(outlive, NULL); pthread_exit(NULL));
    IN_CHILD("exit ends a blocked thread", start(block, NULL); exit(5));
}
