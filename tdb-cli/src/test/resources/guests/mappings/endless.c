/* Runs for ever from start(), with no system call: loops, recursion, a switch, leaf calls and calls through pointers. */
static unsigned state = 1;
static unsigned char bytes[4096];
static volatile long sink;

static __attribute__((noinline)) unsigned next(void) {
    state ^= state << 13;
    state ^= state >> 17;
    return state ^= state << 5;
}

static __attribute__((noinline)) long depth(int n) {
    if (n == 0) return next() & 7;
    long below = depth(n - 1);
    sink = below;
    return below + (n & 1);
}

static __attribute__((noinline)) long fill(int n) {
    for (int i = 0; i < n; i++) bytes[(i * 37 + n) % sizeof bytes] += i;
    return bytes[n];
}

static __attribute__((noinline)) long choose(int n) {
    long total = 0;
    while (n--) switch (next() & 7) {
        case 0: total += n; break;
        case 1: total ^= bytes[n]; break;
        case 2: total *= 3; break;
        case 3: sink = total; break;
        case 4: total -= 9; break;
        case 5: total += fill(2); break;
        default: total >>= 1;
    }
    return total;
}

static __attribute__((noinline)) long forward(int n) { return fill(n + 1); }

static long (*volatile actions[])(int) = {depth, fill, choose, forward};

void run(void) {
    for (;;) sink = actions[next() & 3](next() % 64 == 0 ? 200 : next() & 15);
}

int main(void) { run(); }

#ifdef __alpha__
/* A function finds its globals through the register that it was called by. */
__asm__(".text\n.globl start\nstart: br $29, 1f\n1: ldgp $29, 0($29)\njsr $26, run");
#else
void start(void) { run(); }
#endif
