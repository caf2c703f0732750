/* Changes every page of a large array, over and over. */
volatile char field[160 << 20];
int rounds;

__attribute__((noipa)) void rested(void) {}

int main(void) {
    while (rounds < 4) {
        for (unsigned long at = 0; at < sizeof field; at += 64) field[at]++;
        if (++rounds % 2 == 0) rested();
    }
    return 0;
}
