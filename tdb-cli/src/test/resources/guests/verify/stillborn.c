/* Dies in a constructor, before any line of its own. */
#include <stdlib.h>

__attribute__((section(".init_array"), used)) static void (*const first)(void) = abort;

int main(void) { return 0; }
