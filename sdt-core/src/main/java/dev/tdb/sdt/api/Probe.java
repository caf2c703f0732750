package dev.tdb.sdt.api;

/** Java code that runs before matching instructions, unseen by the guest and by gdb. */
@FunctionalInterface
public interface Probe {
    /** How a probe gets into translated code. */
    enum Style {
        /** Matching code is translated again with the call in it. */
        INLINE,
        /** One op of each translation is replaced by a jump to the call, and put back on removal. */
        FAST_BREAKPOINT
    }

    /** The guest as a probe sees it, valid during {@link Probe#hit}. */
    interface Context {
        /** The address of the instruction about to run. */
        long address();

        long read(Register register);

        /** Copies guest memory and returns how many leading bytes were readable. */
        int readMemory(long address, byte[] into);

        /** Removes the probe that is running. */
        void remove();
    }

    void hit(Context context);
}
