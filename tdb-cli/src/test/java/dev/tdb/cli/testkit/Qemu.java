package dev.tdb.cli.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;

/** qemu-user, the peer. */
public final class Qemu {
    private Qemu() {}

    /** {@code qemu-ARCH WORDS}, set up to find the ABI's shared libraries. */
    public static Command command(Abi abi, Object... words) {
        return Command.of(abi.qemu(), "-L", sysroot(abi), words);
    }

    public static Result run(Abi abi, Object... words) {
        return command(abi, words).run();
    }

    /** A port for qemu's gdb stub, which cannot pick one itself. */
    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * A sysroot whose {@code lib} is the ABI's own, which Debian's is not for sparc32. The
     * empty cache keeps the loader from reading the host's, which has another byte order.
     */
    public static Path sysroot(Abi abi) {
        return Checkout.cached("sysroots/" + abi, root -> {
            Files.createSymbolicLink(root.resolve("lib"), abi.libraries());
            Files.createSymbolicLink(root.resolve("lib32"), abi.libraries());
            Files.createSymbolicLink(root.resolve("lib64"), abi.sysroot().resolve("lib64"));
            Files.createFile(Files.createDirectory(root.resolve("etc")).resolve("ld.so.cache"));
        });
    }
}
