package dev.tdb.host.internal;

/** The host's terminals. A handle that is none gives ENOTTY. */
public final class OutsideTerminals {
    private final Journal journal;

    OutsideTerminals(Journal journal) {
        this.journal = journal;
    }

    /** The input, output, control and local flags, and then the control characters, all with generic values. */
    public long[] settings(int handle, int count) {
        return numbers(Request.of(HostOp.GET_TERMINAL, handle), count);
    }

    public void change(int handle, long[] settings) {
        Packer out = new Packer();
        for (long setting : settings) {
            out.number(setting);
        }
        journal.exchange(Request.of(HostOp.SET_TERMINAL, handle).with(out.toBytes()))
                .orThrow();
    }

    /** The rows and the columns, and then the width and the height in pixels. */
    public long[] window(int handle) {
        return numbers(Request.of(HostOp.GET_WINDOW, handle), 4);
    }

    public void resize(int handle, long[] size) {
        Request request = size[2] == 0 && size[3] == 0
                ? Request.of(HostOp.SET_WINDOW, handle, size[0], size[1])
                : Request.of(HostOp.SET_WINDOW, handle, size[0], size[1], size[2], size[3]);
        journal.exchange(request).orThrow();
    }

    private long[] numbers(Request request, int count) {
        Unpacker in = new Unpacker(journal.exchange(request).orThrow().data());
        long[] numbers = new long[count];
        for (int i = 0; i < count && in.hasMore(); i++) {
            numbers[i] = in.number();
        }
        return numbers;
    }
}
