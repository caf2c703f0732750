/* What every program here has, for a session to print, watch and call.
 *
 * Lines are compared with the host's build, so write one statement on a line, give each local variable a value where
 * it is declared, and depend on neither the size of a long nor the order of operands. An argument named n may be
 * used in conditions. The first and last statements of main run once. */
unsigned total;
int cells[4];

__attribute__((noipa, used)) int probe(int x)
{
    return x * 3 + (int) (total % 100) + cells[x & 3];
}

#define APART __attribute__((noipa))
