package dev.tdb.cli.sessions;

/** A test that gdb and the oracles can both make. With a modulus of 1 it always holds, and gdb is given none. */
record Condition(String variable, int modulus, int remainder) {
    static final Condition NONE = new Condition("total", 1, 0);

    boolean holdsAt(Place place) {
        return place.value(variable) % modulus == remainder;
    }

    /** What follows the location or the expression in gdb's command. */
    String clause() {
        return modulus == 1 ? "" : " if " + variable + " % " + modulus + " == " + remainder;
    }
}
