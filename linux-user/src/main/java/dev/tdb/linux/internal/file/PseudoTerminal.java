package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.HostPath;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.state.Copyable;
import org.jspecify.annotations.Nullable;

/** One end of a pseudoterminal. It is the guest's own until a host program has to share it. */
public final class PseudoTerminal extends OpenFile {
    /** Above the numbers of the host's usual terminals, which stay reachable. */
    private static final int FIRST_NUMBER = 200;

    private static final long MASTER_DEVICE = 0x502;
    private static final long SLAVE_MAJOR = 136;
    private static final int MASTER = 0;
    private static final int SLAVE = 1;

    /** What both ends share. */
    private static final class Pair implements Copyable<Pair> {
        LineDiscipline line = new LineDiscipline();
        Jobs jobs = new Jobs();
        int slaves;
        boolean slaveWasOpen;
        boolean masterClosed;
        boolean locked;
        long transfers;

        @Nullable
        HostEnds host;

        String hostName = "";

        @Override
        public Pair copy(Copier copier) {
            Pair copy = new Pair();
            copy.line = copier.copy(line);
            copy.jobs = copier.copy(jobs);
            copy.slaves = slaves;
            copy.slaveWasOpen = slaveWasOpen;
            copy.masterClosed = masterClosed;
            copy.locked = locked;
            copy.transfers = transfers;
            copy.host = copier.copyOrNull(host);
            copy.hostName = hostName;
            return copy;
        }
    }

    private final int number;
    private final boolean master;
    private Pair pair;

    private PseudoTerminal(SharedFiles shared, int flags, int number, boolean master, Pair pair) {
        super(shared, flags);
        this.number = number;
        this.master = master;
        this.pair = pair;
    }

    /** Opens {@code /dev/ptmx}. The slave's name leads to an end that is never opened itself, only again. */
    static PseudoTerminal create(SharedFiles shared, int flags) {
        int number = FIRST_NUMBER;
        while (shared.named().containsKey(slaveName(number))) {
            number++;
        }
        Pair pair = new Pair();
        pair.locked = !shared.has(Quirk.PLAIN_TERMINALS);
        shared.named().put(slaveName(number), new PseudoTerminal(shared, 0, number, false, pair));
        return new PseudoTerminal(shared, flags, number, true, pair);
    }

    /** The one that is a session's terminal, if any is. */
    public static @Nullable PseudoTerminal ofSession(SharedFiles shared, int session) {
        for (OpenFile file : shared.named().values()) {
            if (file instanceof PseudoTerminal slave && slave.pair.jobs.session == session) {
                return slave;
            }
        }
        return null;
    }

    public boolean isMaster() {
        return master;
    }

    public int number() {
        return number;
    }

    public boolean isLocked() {
        return pair.locked;
    }

    public void setLocked(boolean locked) {
        pair.locked = locked && !shared().has(Quirk.PLAIN_TERMINALS);
    }

    @Override
    public Jobs jobs() {
        return pair.jobs;
    }

    @Override
    public byte[] read(Caller call, int length) {
        LineDiscipline line = pair.line;
        if (master ? line.shownBytes() > 0 : line.hasInput()) {
            call.wakeIo();
            return ByteStrings.bytes(master ? line.readShown(length) : line.readTyped(length));
        }
        if (pair.host != null) {
            pair.transfers++;
            return outside().handles().read(handle(), length);
        }
        if (master && isHungUp()) {
            throw Errno.EIO.exception();
        }
        if (!master && (isHungUp() || line.patience() == 0 || call.timedOut())) {
            return new byte[0];
        }
        throw Errno.EAGAIN.exception();
    }

    @Override
    public int write(Caller call, byte[] data) {
        if (pair.masterClosed) {
            throw Errno.EIO.exception();
        }
        if (pair.host != null) {
            pair.transfers++;
            return outside().handles().write(handle(), data, 0);
        }
        int count = Math.min(data.length, room());
        if (count <= 0) {
            throw Errno.EAGAIN.exception();
        }
        String text = ByteStrings.of(data, count);
        for (int i = 0; master && i < count; i++) {
            Signal signal = pair.line.type(text.charAt(i));
            if (signal != null && pair.jobs.foreground > 1) {
                call.invoke("kill", -pair.jobs.foreground, call.table().number(signal));
            }
        }
        if (!master) {
            pair.line.show(text);
        }
        call.wakeIo();
        return count;
    }

    @Override
    public int ready(Caller call, int wanted) {
        int input = (master ? pair.line.shownBytes() > 0 : pair.line.hasInput()) ? Readiness.IN : 0;
        if (pair.host != null) {
            return input | outside().handles().ready(handle(), wanted);
        }
        return input | (room() > 0 ? Readiness.OUT : 0) | (isHungUp() ? Readiness.HANG_UP : 0);
    }

    @Override
    public long edges() {
        return pair.line.changes + pair.transfers;
    }

    @Override
    public long patience(boolean writing) {
        return master || writing ? Caller.FOREVER : pair.line.patience();
    }

    @Override
    public int available() {
        return (master ? pair.line.shownBytes() : pair.line.typedBytes())
                + (pair.host == null ? 0 : outside().handles().available(handle()));
    }

    @Override
    public Terminal terminal() {
        return pair.host == null ? pair.line : new HostTerminal(outside(), handle());
    }

    /** Tells the foreground that the window has changed. */
    public void resized() {
        if (!shared().has(Quirk.PLAIN_TERMINALS) && pair.host == null) {
            shared().signals().raise(Owner.Kind.GROUP, pair.jobs.foreground, Signal.SIGWINCH);
        }
    }

    @Override
    public int handle() {
        return pair.host == null ? Opened.NO_HANDLE : pair.host.handle(master ? MASTER : SLAVE);
    }

    /** What has been typed is typed again on the host, with no second echo. */
    @Override
    public int lend() {
        if (pair.host == null) {
            HostEnds host = new HostEnds(outside(), outside().channels().pseudoterminal());
            pair.host = host;
            pair.hostName = outside().handles().path(host.handle(SLAVE));
            Terminal terminal = new HostTerminal(outside(), host.handle(SLAVE));
            terminal.resize(pair.line.window());
            String typed = pair.line.takeKeys();
            if (!typed.isEmpty()) {
                terminal.change(pair.line.silentSettings());
                outside().handles().write(host.handle(MASTER), ByteStrings.bytes(typed), 0);
                // Asking makes Linux take the keys in before the settings change.
                outside().handles().ready(host.handle(SLAVE), Readiness.IN);
            }
            terminal.change(pair.line.settings());
            if (pair.slaves == 0 && pair.slaveWasOpen) {
                host.close(SLAVE);
            }
            if (pair.masterClosed) {
                host.close(MASTER);
            }
        }
        return handle();
    }

    @Override
    public FileStatus status() {
        long device = master ? MASTER_DEVICE : SLAVE_MAJOR << 8 | (number & 0xff) | (number & ~0xffL) << 12;
        int mode = FileStatus.CHARACTER_DEVICE | 0620;
        return FileStatus.virtual(
                GUEST_DEVICE + 2, master ? 2 : number, mode, shared().system().identity(), device, 0);
    }

    @Override
    public String name() {
        return master ? "/dev/ptmx" : slaveName(number);
    }

    /** Opens the slave. */
    @Override
    public PseudoTerminal reopen(int newFlags) {
        if (pair.locked) {
            throw Errno.EIO.exception();
        }
        if (pair.host != null && !pair.host.isOpen(SLAVE)) {
            pair.host.reopen(SLAVE, HostPath.of(pair.hostName), OpenFlags.READ_WRITE);
        }
        pair.slaves++;
        pair.slaveWasOpen = true;
        return new PseudoTerminal(shared(), newFlags, number, false, pair);
    }

    /** Ends its time as a session's terminal, because the session's leader has gone or has given it up. */
    public void leaveSession() {
        shared().signals().raise(Owner.Kind.GROUP, pair.jobs.foreground, Signal.SIGHUP);
        shared().signals().raise(Owner.Kind.GROUP, pair.jobs.foreground, Signal.SIGCONT);
        pair.jobs = new Jobs();
    }

    @Override
    protected void adopt(Copier copier) {
        pair = copier.copy(pair);
    }

    @Override
    protected void close() {
        if (master) {
            pair.masterClosed = true;
            shared().named().remove(slaveName(number));
            shared().signals().raise(Owner.Kind.PROCESS, pair.jobs.session, Signal.SIGHUP);
            shared().signals().raise(Owner.Kind.PROCESS, pair.jobs.session, Signal.SIGCONT);
        } else {
            pair.slaves--;
        }
        if (pair.host != null && master) {
            pair.host.close(MASTER);
        }
        if (pair.host != null && pair.slaves == 0) {
            pair.host.close(SLAVE);
        }
    }

    private int room() {
        return LineDiscipline.CAPACITY - (master ? pair.line.typedBytes() : pair.line.shownBytes());
    }

    private boolean isHungUp() {
        return master ? pair.slaveWasOpen && pair.slaves == 0 : pair.masterClosed;
    }

    private static String slaveName(int number) {
        return "/dev/pts/" + number;
    }
}
