package dev.tdb.sdt.internal.memory;

/**
 * A range whose accesses are reported.
 *
 * @param start the first address
 * @param length its bytes
 * @param reads whether reads count
 * @param writes whether writes count
 * @param silentWrites whether a write counts even if it leaves the range as it was
 */
public record Watch(long start, long length, boolean reads, boolean writes, boolean silentWrites) {
    /** Judges an access, with memory as it is just after it. It may be asked twice, so it must have no effect. */
    @FunctionalInterface
    public interface Monitor {
        /** Whether to stop for the watch at this index of the list. */
        boolean stops(int index);
    }

    /**
     * An access to stop for.
     *
     * @param watch the range that it touched
     * @param address the first byte of that range that it touched
     * @param write whether it was a write
     */
    public record Hit(Watch watch, long address, boolean write) {}
}
