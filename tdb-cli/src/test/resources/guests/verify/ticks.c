/* Five ticks. What they add up depends on the input, the clock and chance, which both sides must see alike. */
#include <stdio.h>
#include <sys/random.h>
#include <time.h>

int total;
long noise;

int rare(void) { return 1234; }

void tick(int sum, long salt) { printf("%d %ld\n", sum, salt); }

int main(void) {
    for (int i = 0; i < 5; i++) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        if (getrandom(&noise, sizeof noise, 0) < 0) return 2;
        total += i == 3 ? rare() : getchar();
        tick(total, noise ^ now.tv_nsec);
    }
    return 3;
}
