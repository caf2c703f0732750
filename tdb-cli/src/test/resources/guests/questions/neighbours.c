/* Small variables in one word, which Alpha's first processors can only store whole. */
#define APART __attribute__((noipa))

struct {
    char first, second;
    short third;
} packed __attribute__((aligned(8)));

APART void put(char *at) { *at = 1; }

APART void put_short(short *at) { *at = 2; }

APART void set_first(void) { packed.first = 1; }

APART void set_second(void) { packed.second = 1; }

int main(void) {
    for (int i = 0; i < 2; i++) {
        put(&packed.first);
        put(&packed.second);
        put_short(&packed.third);
        set_first();
        set_second();
    }
}
