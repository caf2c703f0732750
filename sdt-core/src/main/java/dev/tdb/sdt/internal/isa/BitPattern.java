package dev.tdb.sdt.internal.isa;

/**
 * The instruction words whose bits under {@code mask} equal {@code bits}.
 *
 * @param mask the bits that identify the instruction
 * @param bits their values
 */
public record BitPattern(int mask, int bits) {
    /** Reads 32 characters, highest bit first: 0 and 1 are fixed, spaces are ignored, all else is an operand bit. */
    public static BitPattern parse(String text) {
        int mask = 0;
        int bits = 0;
        int length = 0;
        for (char c : text.toCharArray()) {
            if (c != ' ') {
                mask = mask << 1 | (c == '0' || c == '1' ? 1 : 0);
                bits = bits << 1 | (c == '1' ? 1 : 0);
                length++;
            }
        }
        if (length != Integer.SIZE) {
            throw new IllegalArgumentException("pattern of " + length + " bits: " + text);
        }
        return new BitPattern(mask, bits);
    }

    public boolean matches(int word) {
        return (word & mask) == bits;
    }

    public boolean overlaps(BitPattern other) {
        return ((bits ^ other.bits) & mask & other.mask) == 0;
    }

    /** The matching word that takes its operand bits from {@code operands}. */
    public int fill(int operands) {
        return bits | (operands & ~mask);
    }
}
