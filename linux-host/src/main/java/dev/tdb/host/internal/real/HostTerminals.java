package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import dev.tdb.host.internal.Unpacker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads and sets terminals through {@code stty}, and puts back at the end what the guest has changed. */
final class HostTerminals {
    /** Starting a tool takes milliseconds and programs ask in bursts, so an answer is good for this long. */
    private static final long FRESH_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private record Seen(String settings, long at) {}

    private final Map<FileId, Seen> seen = new HashMap<>();
    /** For each changed terminal, the command that restores it. */
    private final Map<FileId, String> restorers = new ConcurrentHashMap<>();

    private @Nullable Thread hook;

    Reply perform(Request request, FileId id, int inheritedAs, Undo.@Nullable Log undos) throws IOException {
        Path link = inheritedAs >= 0 ? HostNames.descriptor(inheritedAs) : HostNames.reach(id);
        // By name, since the descriptor may be closed by the time that the terminal is restored.
        String stty = inheritedAs == 0
                ? "exec stty "
                : "exec stty -F " + Tools.word(HostNames.bytes(Files.readSymbolicLink(link))) + " ";
        return switch (request.op()) {
            case GET_TERMINAL -> Reply.of(numbers(settings(id, stty), ":", 16));
            case GET_WINDOW -> Reply.of(numbers(run(stty + "size"), " ", 10));
            case SET_WINDOW -> {
                run(stty + "rows " + request.number(1) + " cols " + request.number(2));
                yield Reply.DONE;
            }
            default -> change(id, stty, new Unpacker(request.data()), undos);
        };
    }

    void restore() {
        for (String command : restorers.values()) {
            try {
                Tools.shell(command);
            } catch (IOException e) {
                System.err.println("tdb: cannot restore the terminal: " + e.getMessage());
            }
        }
        restorers.clear();
    }

    private Reply change(FileId id, String stty, Unpacker wanted, Undo.@Nullable Log undos) throws IOException {
        String before = settings(id, stty);
        String[] words = before.split(":", -1);
        for (int i = 0; i < words.length && wanted.hasMore(); i++) {
            words[i] = Long.toHexString(wanted.number());
        }
        restorers.putIfAbsent(id, stty + before);
        if (hook == null) {
            hook = new Thread(this::restore, "tdb-terminal");
            Runtime.getRuntime().addShutdownHook(hook);
        }
        set(id, stty + String.join(":", words));
        if (undos != null) {
            undos.add(remaining -> set(id, stty + before));
        }
        return Reply.DONE;
    }

    /** As with {@code tcsetattr}, a setting that the terminal does not take is no error. */
    private void set(FileId id, String command) throws IOException {
        seen.remove(id);
        Tools.shell(command);
    }

    private String settings(FileId id, String stty) throws IOException {
        Seen last = seen.get(id);
        if (last == null || System.nanoTime() - last.at() > FRESH_NANOS) {
            last = new Seen(run(stty + "-g"), System.nanoTime());
            seen.put(id, last);
        }
        return last.settings();
    }

    private static String run(String command) throws IOException {
        String output = Tools.shell(command);
        if (output == null) {
            throw Errno.ENOTTY.exception();
        }
        return output;
    }

    private static byte[] numbers(String text, String separator, int radix) {
        Packer out = new Packer();
        try {
            for (String word : text.split(separator, -1)) {
                out.number(Long.parseLong(word, radix));
            }
        } catch (NumberFormatException e) {
            throw Errno.ENOTTY.exception();
        }
        return out.toBytes();
    }
}
