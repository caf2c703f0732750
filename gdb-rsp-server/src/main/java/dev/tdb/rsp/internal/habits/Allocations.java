package dev.tdb.rsp.internal.habits;

import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.system.Edit;
import dev.tdb.sdt.internal.system.GuestThread;
import java.util.HashSet;
import java.util.Set;

/**
 * gdb makes room for a string by calling malloc, and then writes to the result. If another call follows, the string was
 * its argument. If none does, an assignment may have stored the pointer, and needs the call of malloc too.
 */
final class Allocations {
    /** What the registers held as the calls stopped. */
    private final Set<Long> results = new HashSet<>();

    void callStopped(GuestThread thread) {
        DebugView view = thread.process().machine().isa().debugView();
        for (int number = 0; number < view.registers().size(); number++) {
            results.add(view.read(thread.cpu(), number));
        }
    }

    /** Whether an edit fills memory that a call has returned. */
    boolean fills(Edit edit) {
        return edit instanceof Edit.WriteMemory write && results.contains(write.address());
    }

    void clear() {
        results.clear();
    }
}
