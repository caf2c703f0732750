package dev.tdb.cli.internal.verify;

/**
 * An instruction that the program was seen to reach.
 *
 * @param address where it is
 * @param kind what it does
 * @param symbol as {@code name+0x10}, or empty
 */
record Site(long address, SiteKind kind, String symbol) {
    /** Code without symbols is taken in pieces of this many address bits. */
    private static final int PIECE_BITS = 10;

    String function() {
        return symbol.isEmpty() ? Long.toHexString(address >>> PIECE_BITS) : symbol.replaceFirst("\\+0x\\w+$", "");
    }

    /** As gdb's {@code break} takes it. */
    String location() {
        return "*0x" + Long.toHexString(address);
    }

    /** The same, wherever the program is loaded. It needs a symbol. */
    String symbolicLocation() {
        return "*((char *) &'" + function() + "'" + symbol.substring(function().length()) + ")";
    }
}
