package dev.tdb.linux.internal.event;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.file.Caller;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.SharedFiles;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.state.Copier;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** An epoll set. It keeps no list of ready files, but asks each when it is waited on. */
final class EpollFile extends EventFile {
    static final int ADD = 1;
    static final int DELETE = 2;
    static final int MODIFY = 3;

    private static final int READ_NORMAL = 0x40;
    private static final int WRITE_NORMAL = 0x100;
    private static final int EXCLUSIVE = 1 << 28;
    private static final int WAKE_UP = 1 << 29;
    private static final int ONE_SHOT = 1 << 30;
    private static final int EDGE_TRIGGERED = 1 << 31;
    private static final int WITH_EXCLUSIVE =
            EXCLUSIVE | WAKE_UP | EDGE_TRIGGERED | Readiness.IN | Readiness.OUT | Readiness.ERROR | Readiness.HANG_UP;
    /** {@code /dev/null}, {@code zero}, {@code full} and {@code urandom}, which cannot be waited for. */
    private static final Set<Long> MEMORY_DEVICES = Set.of(0x103L, 0x105L, 0x107L, 0x109L);

    private static final int MAX_NESTING = 4;

    /**
     * One file of the set.
     *
     * @param descriptor the number that it was added by
     * @param file the file, which the set does not keep open
     * @param events what is wanted; 0 once a one-shot has fired
     * @param data what the guest gets with an event
     * @param told the events last reported
     * @param edges the file's {@link OpenFile#edges} then
     */
    private record Interest(int descriptor, OpenFile file, int events, long data, int told, long edges) {
        Interest with(OpenFile sameFile, int newEvents, int newTold, long newEdges) {
            return new Interest(descriptor, sameFile, newEvents, data, newTold, newEdges);
        }
    }

    /**
     * What a wait reports.
     *
     * @param events those that hold
     * @param data the guest's word for the file
     */
    record Event(int events, long data) {}

    private List<Interest> interests = new ArrayList<>();

    EpollFile(SharedFiles shared, int flags) {
        super(shared, flags, "eventpoll");
    }

    void control(Caller call, int operation, int descriptor, OpenFile file, int events, long data) {
        if (file.isStorage() || (Checks.apply(call) && isMemoryDevice(file.status()))) {
            throw Errno.EPERM.exception();
        }
        Arguments.require(!file.equals(this) && operation >= ADD && operation <= MODIFY);
        if (operation != DELETE && (events & EXCLUSIVE) != 0) {
            Checks.require(call, operation == ADD && !(file instanceof EpollFile) && (events & ~WITH_EXCLUSIVE) == 0);
        }
        Interest old = null;
        for (Interest interest : interests()) {
            old = interest.descriptor() == descriptor && interest.file().equals(file) ? interest : old;
        }
        if ((operation == ADD) == (old != null)) {
            throw (old != null ? Errno.EEXIST : Errno.ENOENT).exception();
        }
        Checks.require(call, operation != MODIFY || old == null || (old.events() & EXCLUSIVE) == 0);
        if (operation == ADD && file instanceof EpollFile inner && inner.leadsTo(this, MAX_NESTING)) {
            throw Errno.ELOOP.exception();
        }
        interests.remove(old);
        if (operation != DELETE) {
            interests.add(new Interest(descriptor, file, events | Readiness.ERROR | Readiness.HANG_UP, data, 0, 0));
        }
    }

    int size() {
        return interests.size();
    }

    /** Takes at most so many events. Files that are reported go to the back, so that each gets its turn. */
    List<Event> collect(Caller call, int most) {
        List<Event> events = new ArrayList<>();
        List<Interest> quiet = new ArrayList<>();
        List<Interest> reported = new ArrayList<>();
        for (Interest interest : interests()) {
            if (events.size() == most) {
                quiet.add(interest);
                continue;
            }
            OpenFile file = interest.file();
            int holding = holding(call, interest);
            if (isNews(interest, holding)) {
                events.add(new Event(holding, interest.data()));
                int wanted = (interest.events() & ONE_SHOT) != 0 ? 0 : interest.events();
                reported.add(interest.with(file, wanted, holding, file.edges()));
            } else {
                quiet.add(interest.with(file, interest.events(), holding, interest.edges()));
            }
        }
        quiet.addAll(reported);
        interests = quiet;
        return events;
    }

    @Override
    public int ready(Caller call, int wanted) {
        for (Interest interest : interests()) {
            if (isNews(interest, holding(call, interest))) {
                return Readiness.IN;
            }
        }
        return 0;
    }

    @Override
    public long edges() {
        long sum = 0;
        for (Interest interest : interests()) {
            sum += interest.file().edges();
        }
        return sum;
    }

    @Override
    public long readyAt(Caller call) {
        long soonest = Call.FOREVER;
        for (Interest interest : interests()) {
            // A timer that has expired and been reported will not become any readier.
            boolean spent =
                    interest.told() != 0 && interest.edges() == interest.file().edges();
            if ((interest.events() & Readiness.IN) != 0 && !spent) {
                soonest = Math.min(soonest, interest.file().readyAt(call));
            }
        }
        return soonest;
    }

    @Override
    public String details() {
        StringBuilder text = new StringBuilder();
        for (Interest interest : interests) {
            if (!interest.file().isClosed()) {
                text.append(String.format(
                        "tfd: %8d events: %8x data: %16x\n",
                        interest.descriptor(), interest.events(), interest.data()));
            }
        }
        return text.toString();
    }

    @Override
    protected void adopt(Copier copier) {
        interests = new ArrayList<>(interests);
        interests.replaceAll(old -> old.with(copier.copy(old.file()), old.events(), old.told(), old.edges()));
    }

    private List<Interest> interests() {
        interests.removeIf(interest -> interest.file().isClosed());
        return interests;
    }

    private static boolean isMemoryDevice(FileStatus status) {
        return status.type() == FileStatus.CHARACTER_DEVICE && MEMORY_DEVICES.contains(status.specialDevice());
    }

    private static int holding(Caller call, Interest interest) {
        if (interest.events() == 0) {
            return 0;
        }
        int wanted = interest.events();
        int asked = wanted
                | ((wanted & READ_NORMAL) != 0 ? Readiness.IN : 0)
                | ((wanted & WRITE_NORMAL) != 0 ? Readiness.OUT : 0);
        int ready = interest.file().ready(call, asked);
        return wanted
                & (ready
                        | ((ready & Readiness.IN) != 0 ? READ_NORMAL : 0)
                        | ((ready & Readiness.OUT) != 0 ? WRITE_NORMAL : 0));
    }

    private static boolean isNews(Interest interest, int holding) {
        return holding != 0
                && ((interest.events() & EDGE_TRIGGERED) == 0
                        || (holding & ~interest.told()) != 0
                        || interest.edges() != interest.file().edges());
    }

    /** Whether this set holds the other, or sets nested too deeply to tell. */
    private boolean leadsTo(EpollFile other, int depth) {
        for (Interest interest : interests()) {
            if (interest.file() instanceof EpollFile inner
                    && (inner.equals(other) || depth == 0 || inner.leadsTo(other, depth - 1))) {
                return true;
            }
        }
        return false;
    }
}
