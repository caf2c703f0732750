package dev.tdb.sdt.internal.memory;

/**
 * A range whose accesses are reported.
 *
 * @param start the first address
 * @param length its bytes
 * @param reads whether reads count
 * @param writes whether writes count
 * @param silentWrites whether a write counts even if it leaves the range as it was
 * @param judgeBefore whether the monitor sees memory as it was before a write, as gdb does going backwards
 */
public record Watch(long start, long length, boolean reads, boolean writes, boolean silentWrites, boolean judgeBefore) {
    /** Judges an access. It may be asked twice, so it must have no effect. */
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
     * @param before the bytes of the range that a write replaced, from {@code address} on
     * @param after what it put there
     */
    public record Hit(
            Watch watch,
            long address,
            boolean write,
            @SuppressWarnings("ArrayRecordComponent") byte[] before,
            @SuppressWarnings("ArrayRecordComponent") byte[] after) {}
}
