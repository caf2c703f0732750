package dev.tdb.analysis.internal.symbols;

/**
 * What is known of an instruction.
 *
 * @param address its address in the process
 * @param function the demangled name of the function that holds it, or empty
 * @param offset its distance from the start of that function, or if there is none, its address in the object's file
 * @param file the path of its source file, or empty
 * @param line its line there, or 0
 * @param object the path of the file that is mapped there, or empty
 */
public record Place(long address, String function, long offset, String file, int line, String object) {
    /** {@code name} or {@code name+0x10}; or empty. */
    public String symbol() {
        return function.isEmpty() || offset == 0 ? function : function + "+0x" + Long.toHexString(offset);
    }

    /** {@code p.c:5}, without the folder; or empty. */
    public String source() {
        return line == 0 ? "" : Names.lastPart(file) + ":" + line;
    }

    /** The same with the arguments of templates left out of a long name, which would not fit in a table. */
    public Place brief() {
        return new Place(address, Names.brief(function), offset, file, line, object);
    }

    /** The best that can be said of it on one line, ready to print: {@code main at p.c:5}, say. */
    public String describe() {
        String name = function.isEmpty() ? "??" : function;
        if (line != 0) {
            return Names.printable(name + " at " + source());
        } else if (object.isEmpty()) {
            return name;
        }
        String where = Names.lastPart(object);
        return Names.printable(
                function.isEmpty()
                        ? "?? (" + where + "+0x" + Long.toHexString(offset) + ")"
                        : symbol() + " (" + where + ")");
    }
}
