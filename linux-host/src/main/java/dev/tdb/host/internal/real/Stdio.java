package dev.tdb.host.internal.real;

import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.sys.Call;
import dev.tdb.host.internal.sys.Sys;
import java.io.File;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The descriptors that a guest starts with. One value may serve several guests in turn. */
public final class Stdio {
    static final int SHOWN = OpenFlags.ACCESS_MASK
            | OpenFlags.APPEND
            | OpenFlags.NON_BLOCKING
            | OpenFlags.DATA_SYNC
            | OpenFlags.SYNC
            | OpenFlags.PATH;

    /** The guest's descriptor is a stream if it has one here; else the JVM's descriptor named here; else closed. */
    private final Map<Integer, Integer> descriptors = new TreeMap<>();

    private final Map<Integer, OutputStream> outputs = new TreeMap<>();
    private @Nullable InputStream input;
    private boolean given;

    private Stdio() {}

    /** Every descriptor that tdb was started with. */
    public static Stdio inherited() {
        Stdio stdio = new Stdio();
        for (int number : launchedWith()) {
            stdio.descriptors.put(number, number);
        }
        return stdio;
    }

    /** The same for tdb's only guest, whose closing of one is its end. tdb keeps standard error. */
    public static Stdio handedOver() {
        Stdio stdio = inherited();
        stdio.given = true;
        return stdio;
    }

    /** No input, and all output on tdb's standard error: for when its other streams carry a protocol. */
    public static Stdio standardErrorOnly() {
        Stdio stdio = new Stdio();
        stdio.input = InputStream.nullInputStream();
        stdio.descriptors.put(1, 2);
        stdio.descriptors.put(2, 2);
        return stdio;
    }

    /** Streams of the caller's, which must never wait for long. They are flushed but never closed. */
    public static Stdio of(InputStream in, OutputStream out, OutputStream err) {
        Stdio stdio = new Stdio();
        stdio.input = in;
        stdio.outputs.put(1, out);
        stdio.outputs.put(2, err);
        return stdio;
    }

    Stdio copy() {
        Stdio copy = new Stdio();
        copy.descriptors.putAll(descriptors);
        copy.outputs.putAll(outputs);
        copy.input = input;
        return copy;
    }

    /** The JVM's descriptor behind one of the guest's, or null. */
    @Nullable
    Integer get(int number) {
        return descriptors.get(number);
    }

    /** Puts a descriptor of the JVM's behind one of the guest's, or with null closes that. */
    void set(int number, @Nullable Integer descriptor) {
        input = number == 0 ? null : input;
        outputs.remove(number);
        if (descriptor == null) {
            descriptors.remove(number);
        } else {
            descriptors.put(number, descriptor);
        }
    }

    /** The JVM's descriptors that would survive an exec: those it inherited, and those that the JDK opens. */
    static List<Integer> passedOn() {
        List<Integer> numbers = new ArrayList<>();
        for (String name : Objects.requireNonNullElse(new File("/proc/self/fd").list(), new String[0])) {
            numbers.add(Integer.parseInt(name));
        }
        return numbers;
    }

    /** Makes the handles, and packs them by the guest's numbers. */
    byte[] open(Descriptors handles) {
        Packer out = new Packer();
        if (input != null) {
            Captured stream = new Captured(handles, 0, input, OutputStream.nullOutputStream());
            new Opened(handles.add(stream, null), OpenFlags.READ_ONLY, stream.status()).pack(out.number(0));
        }
        for (Map.Entry<Integer, OutputStream> output : outputs.entrySet()) {
            Captured stream = new Captured(handles, output.getKey(), InputStream.nullInputStream(), output.getValue());
            new Opened(handles.add(stream, null), OpenFlags.WRITE_ONLY, stream.status())
                    .pack(out.number(output.getKey()));
        }
        for (Map.Entry<Integer, Integer> entry : descriptors.entrySet()) {
            int number = entry.getValue();
            long flags = Sys.attempt(Call.FCNTL, number, Descriptor.F_GETFL);
            if (flags >= 0) {
                Descriptor made = Descriptor.of(handles, number, (int) flags & SHOWN);
                made.setTenure(given && number != 2 ? Descriptor.Tenure.GIVEN : Descriptor.Tenure.KEPT);
                new Opened(handles.add(made, null), made.flags(), made.opened()).pack(out.number(entry.getKey()));
            }
        }
        return out.toBytes();
    }

    /** The launcher lists them, since only it can tell them from what the JVM has opened for itself. */
    private static List<Integer> launchedWith() {
        List<Integer> numbers = new ArrayList<>();
        for (String word : System.getProperty("tdb.descriptors", "0,1,2").split(",")) {
            if (!word.isEmpty()) {
                numbers.add(Integer.parseInt(word));
            }
        }
        return numbers;
    }
}
