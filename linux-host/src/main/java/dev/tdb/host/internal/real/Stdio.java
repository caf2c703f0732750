package dev.tdb.host.internal.real;

import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.FileStatus;
import dev.tdb.host.internal.OpenFlags;
import dev.tdb.host.internal.Opened;
import dev.tdb.host.internal.Packer;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The descriptors that a guest starts with. One value may serve several guests in turn. */
public final class Stdio {
    private static final int STANDARD = 3;

    /** The guest's descriptor is a stream if it has one here; else the JVM's descriptor named here; else closed. */
    private final Map<Integer, Integer> descriptors = new TreeMap<>();

    private final Map<Integer, OutputStream> outputs = new TreeMap<>();
    private @Nullable Inlet capturedInput;
    private @Nullable Inlet standardInput;

    private Stdio() {}

    /** Every descriptor that tdb was started with. Call it before tdb opens a file of its own. */
    public static Stdio inherited() {
        Stdio stdio = new Stdio();
        for (int number : HostNames.descriptors()) {
            if (wasInherited(number)) {
                stdio.descriptors.put(number, number);
            }
        }
        return stdio;
    }

    /** No input, and all output on tdb's standard error: for when its other streams carry a protocol. */
    public static Stdio standardErrorOnly() {
        Stdio stdio = new Stdio();
        stdio.capturedInput = new Inlet(InputStream.nullInputStream(), false);
        stdio.descriptors.put(1, 2);
        stdio.descriptors.put(2, 2);
        return stdio;
    }

    /** Streams of the caller's, which the guest sees as pipes. They are flushed but never closed. */
    public static Stdio of(InputStream in, OutputStream out, OutputStream err) {
        Stdio stdio = new Stdio();
        stdio.capturedInput = new Inlet(in, false);
        stdio.outputs.put(1, out);
        stdio.outputs.put(2, err);
        return stdio;
    }

    /** Makes the handles, and packs them by the guest's numbers. */
    byte[] open(Handles handles) throws IOException {
        Packer out = new Packer();
        if (capturedInput != null) {
            capture(0, capturedInput, null, handles).pack(out.number(0));
        }
        for (Map.Entry<Integer, OutputStream> output : outputs.entrySet()) {
            Outlet outlet = new Outlet(output.getValue(), null, handles.doorbell());
            capture(output.getKey(), null, outlet, handles).pack(out.number(output.getKey()));
        }
        Map<FileId, Outlet> outlets = new HashMap<>();
        for (Map.Entry<Integer, Integer> descriptor : descriptors.entrySet()) {
            int number = descriptor.getValue();
            FileStatus status = HostNames.find(HostNames.descriptor(number), true);
            if (status != null) {
                String info = HostSelf.read("/proc/self/fdinfo/".concat(Integer.toString(number)));
                int flags =
                        Integer.parseInt(HostSelf.field(info, "flags"), 8) & (OpenFlags.ACCESS_MASK | OpenFlags.APPEND);
                Handle handle = number < STANDARD
                        ? standard(number, status, flags, handles, outlets)
                        : reopen(number, status, flags, Long.parseLong(HostSelf.field(info, "pos")), handles);
                if (handle != null) {
                    new Opened(handles.add(handle, null), flags, status).pack(out.number(descriptor.getKey()));
                }
            }
        }
        return out.toBytes();
    }

    private static Opened capture(int number, @Nullable Inlet in, @Nullable Outlet out, Handles handles) {
        FileStatus status = HostStream.pipeStatus(number);
        int handle = handles.add(new HostStream(status, handles, -1, false).connect(in, out), null);
        return new Opened(handle, in != null ? OpenFlags.READ_ONLY : OpenFlags.WRITE_ONLY, status);
    }

    private Handle standard(int number, FileStatus status, int flags, Handles handles, Map<FileId, Outlet> outlets) {
        FileDescriptor descriptor =
                number == 0 ? FileDescriptor.in : number == 1 ? FileDescriptor.out : FileDescriptor.err;
        FileInputStream in = new FileInputStream(descriptor);
        FileOutputStream out = new FileOutputStream(descriptor);
        if (HostFile.suits(status)) {
            return new HostFile(HostNames.descriptor(number), status, flags, in.getChannel(), out.getChannel(), number);
        }
        boolean terminal = status.type() == FileStatus.CHARACTER_DEVICE;
        if (number == 0 && standardInput == null) {
            // A thread may be left waiting in it, whose byte belongs to the next guest.
            standardInput = new Inlet(in, terminal, terminal || isUnnamedPipe(0) ? HostNames.descriptor(0) : null);
        }
        // Output and error on one pipe share an outlet, which keeps them in order.
        Outlet outlet = OpenFlags.writes(flags) ? outlets.get(status.id()) : null;
        if (outlet == null && OpenFlags.writes(flags)) {
            Outlet.Gauge gauge =
                    terminal ? null : status.type() == FileStatus.FIFO ? new Outlet.PipeGauge(in) : length -> false;
            outlet = new Outlet(out, gauge, handles.doorbell());
            outlets.put(status.id(), outlet);
        }
        Inlet inlet = number == 0
                ? standardInput
                : OpenFlags.reads(flags)
                        ? new Inlet(in, terminal, terminal ? HostNames.descriptor(number) : null)
                        : null;
        return new HostStream(status, handles, number, false).connect(inlet, outlet);
    }

    /** The JDK reaches a descriptor above 2 only by opening its file again, which a socket does not allow. */
    private static @Nullable Handle reopen(int number, FileStatus status, int flags, long position, Handles handles) {
        Path path = HostNames.descriptor(number);
        try {
            if (status.type() == FileStatus.FIFO) {
                return new HostFifo(path, status, flags, handles);
            }
            Set<OpenOption> options = HostFile.access(flags);
            if (flags == (OpenFlags.WRITE_ONLY | OpenFlags.APPEND)) {
                options.add(StandardOpenOption.APPEND);
            }
            FileChannel channel = FileChannel.open(path, options);
            if (!HostFile.suits(status)) {
                return HostStream.device(path, status, flags, channel, handles);
            }
            return new HostFile(path, status, flags, channel.position(position), channel, -1);
        } catch (IOException e) {
            return null;
        }
    }

    /** Such a pipe can be opened again at once, where a FIFO would wait for a writer. */
    private static boolean isUnnamedPipe(int number) {
        try {
            return Files.readSymbolicLink(HostNames.descriptor(number))
                    .toString()
                    .startsWith("pipe:");
        } catch (IOException e) {
            return false;
        }
    }

    /**
     * Tells tdb's inheritance from what the JVM opened for itself, which may even fill a closed standard descriptor.
     */
    private static boolean wasInherited(int number) {
        try {
            String target = Files.readSymbolicLink(HostNames.descriptor(number)).toString();
            if (target.startsWith(System.getProperty("java.home").concat("/"))) {
                return false;
            }
            return number < STANDARD
                    || target.startsWith("pipe:")
                    || (target.startsWith("/")
                            && !target.endsWith(".jar")
                            && !target.endsWith(".jsa")
                            && !target.endsWith("random")
                            && !target.contains("/hsperfdata_")
                            && !target.startsWith("/sys/fs/cgroup/")
                            && !new File(target).isDirectory());
        } catch (IOException e) {
            return false;
        }
    }
}
