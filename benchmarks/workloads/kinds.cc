// kinds KIND COUNT: does one kind of work that is hard on a translator, over and over.
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>
#include <array>
#include <utility>
#include "workload.h"

static volatile uint32_t checksum;

static void signals(int count) {
    signal(SIGUSR1, [](int) { checksum = checksum + 1; });
    while (count--) raise(SIGUSR1);
}

__attribute__((noipa)) static int descend(int depth) {
    if (depth == 0) throw 3;
    return descend(depth - 1) * descend(depth - 2);
}

static void exceptions(int count) {
    while (count--) try {
            descend(4);
        } catch (int thrown) {
            checksum = mix(checksum, thrown);
        }
}

static jmp_buf landing;

__attribute__((noipa)) static void leap() { longjmp(landing, 1); }

static void jumps(int count) {
    for (volatile int left = count; left > 0; left = left - 1)
        if (!setjmp(landing)) leap();
}

static void threads(int count) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    while (count--) {
        pthread_t all[4];
        for (pthread_t &thread : all)
            pthread_create(&thread, nullptr, [](void *) -> void * {
                for (int i = 0; i < 200; i++) {
                    pthread_mutex_lock(&lock);
                    checksum = checksum + 1;
                    pthread_mutex_unlock(&lock);
                }
                return nullptr;
            }, nullptr);
        for (pthread_t thread : all) pthread_join(thread, nullptr);
    }
}

static void forks(int count) {
    while (count--) {
        int status;
        if (fork() == 0) _exit(count & 7);
        wait(&status);
        checksum = mix(checksum, WEXITSTATUS(status));
    }
}

static char *self;

// qemu-user cannot start a guest by itself, so RUNNER names it.
static void execs(int count) {
    while (count--) {
        int status;
        const char *words[] = {getenv("RUNNER"), self, "nothing", nullptr};
        char **command = (char **)words + (words[0] == nullptr);
        if (fork() == 0) _exit(execvp(*command, command));
        wait(&status);
        checksum = mix(checksum, status);
    }
}

static void long_doubles(int count) {
    long double sum = 0;
    for (int i = 1; i <= count; i++) sum += 1 / ((long double)i * i);
    checksum = sum * 1000;
}

template <uint32_t N> static uint32_t stage(uint32_t value) {
    return value & 1 << N % 13 ? value * (2 * N + 1) + N : (value >> N % 7) ^ N * 40503u;
}

template <uint32_t... N> static constexpr auto stages(std::integer_sequence<uint32_t, N...>) {
    return std::array{stage<N>...};
}

static void functions(int count) {
    static constexpr auto all = stages(std::make_integer_sequence<uint32_t, 3000>());
    uint32_t value = 1;
    while (count--)
        for (auto function : all) value = function(value);
    checksum = value;
}

int main(int argc, char **argv) {
    static const struct { const char *name; void (*run)(int); } kinds[] = {
        {"signals", signals}, {"exceptions", exceptions}, {"jumps", jumps}, {"threads", threads},
        {"forks", forks}, {"execs", execs}, {"long-doubles", long_doubles}, {"functions", functions}};
    self = argv[0];
    if (argc == 2 && strcmp(argv[1], "nothing") == 0) return 0;
    for (auto &kind : kinds) {
        if (argc != 3 || strcmp(argv[1], kind.name) != 0) continue;
        kind.run(atoi(argv[2]));
        printf("%08x\n", checksum);
        return 0;
    }
    fail("usage: kinds KIND COUNT");
}
