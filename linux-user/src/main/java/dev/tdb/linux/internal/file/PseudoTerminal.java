package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.Readiness;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.state.Copier;

/** One end of a pseudoterminal between guests. The JDK cannot unlock one of the host's. */
public final class PseudoTerminal extends OpenFile {
    /** Above the numbers of the host's usual terminals, which stay reachable. */
    private static final int FIRST_NUMBER = 200;

    private static final long MASTER_DEVICE = 0x502;
    private static final long SLAVE_MAJOR = 136;

    private final int number;
    private final boolean master;
    private LineDiscipline line;

    private PseudoTerminal(SharedFiles shared, int flags, int number, boolean master, LineDiscipline line) {
        super(shared, flags);
        this.number = number;
        this.master = master;
        this.line = line;
    }

    /** Opens {@code /dev/ptmx}. The slave's name leads to an end that is never opened itself, only again. */
    static PseudoTerminal create(SharedFiles shared, int flags) {
        int number = FIRST_NUMBER;
        while (shared.named().containsKey(slaveName(number))) {
            number++;
        }
        LineDiscipline line = new LineDiscipline();
        shared.named().put(slaveName(number), new PseudoTerminal(shared, 0, number, false, line));
        return new PseudoTerminal(shared, flags, number, true, line);
    }

    public boolean isMaster() {
        return master;
    }

    public int number() {
        return number;
    }

    @Override
    public byte[] read(Caller call, int length) {
        if (master ? line.shownBytes() > 0 : line.hasInput()) {
            call.wakeIo();
            return ByteStrings.bytes(master ? line.readShown(length) : line.readTyped(length));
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
        if (line.masterClosed) {
            throw Errno.EIO.exception();
        }
        int count = Math.min(data.length, room());
        if (count <= 0) {
            throw Errno.EAGAIN.exception();
        }
        String text = ByteStrings.of(data, count);
        for (int i = 0; master && i < count; i++) {
            Signal signal = line.type(text.charAt(i));
            if (signal != null && line.foreground() > 1) {
                call.invoke("kill", -line.foreground(), call.table().number(signal));
            }
        }
        if (!master) {
            line.show(text);
        }
        call.wakeIo();
        return count;
    }

    @Override
    public int ready(Caller call, int wanted) {
        return ((master ? line.shownBytes() > 0 : line.hasInput()) ? Readiness.IN : 0)
                | (room() > 0 ? Readiness.OUT : 0)
                | (isHungUp() ? Readiness.HANG_UP : 0);
    }

    @Override
    public long edges() {
        return line.changes;
    }

    @Override
    public long patience(boolean writing) {
        return master || writing ? Caller.FOREVER : line.patience();
    }

    @Override
    public int available() {
        return master ? line.shownBytes() : line.typedBytes();
    }

    @Override
    public Terminal terminal() {
        return line;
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
        line.slaves++;
        line.slaveWasOpen = true;
        return new PseudoTerminal(shared(), newFlags, number, false, line);
    }

    @Override
    protected void adopt(Copier copier) {
        line = copier.copy(line);
    }

    @Override
    protected void close() {
        if (master) {
            line.masterClosed = true;
            shared().named().remove(slaveName(number));
        } else {
            line.slaves--;
        }
    }

    private int room() {
        return LineDiscipline.CAPACITY - (master ? line.typedBytes() : line.shownBytes());
    }

    private boolean isHungUp() {
        return master ? line.slaveWasOpen && line.slaves == 0 : line.masterClosed;
    }

    private static String slaveName(int number) {
        return "/dev/pts/" + number;
    }
}
