package dev.tdb.rsp.internal.habits;

import dev.tdb.engine.internal.stop.Direction;
import dev.tdb.sdt.internal.memory.Watch;
import java.util.List;

/**
 * gdb takes a watchpoint's old value from its last stop, and filters have dropped the writes since. So tdb's Python
 * file has it read the watched bytes as they were on the other side of the access.
 *
 * @param hits those of the access, in the order in which they were made
 * @param direction the thread stands after the access if it was going forwards, and before it otherwise
 */
record OtherSide(List<Watch.Hit> hits, Direction direction) {
    /** Changes bytes that have just been read at an address. */
    void overlay(long address, byte[] bytes) {
        boolean forwards = direction == Direction.FORWARDS;
        for (Watch.Hit hit : forwards ? hits.reversed() : hits) {
            byte[] other = forwards ? hit.before() : hit.after();
            long from = Math.max(address, hit.address());
            long to = Math.min(address + bytes.length, hit.address() + other.length);
            if (from < to) {
                System.arraycopy(other, (int) (from - hit.address()), bytes, (int) (from - address), (int) (to - from));
            }
        }
    }
}
